//! The values of real parameters for which no pole or branch point lies in the range.

use std::cell::LazyCell;

use cas_core::effort::{briefly, tried};
use cas_core::{Expr, Property, functions as f};
use cas_series::limit::{Side, one_sided};
use cas_simplify::decide::{compare, is_zero};
use cas_simplify::polish::normal;
use cas_solve::inequality::intervals;

use super::Primitive;
use super::antiderivative::plain_antiderivative;
use super::kinks::Breaks;

/// The condition under which no break point of the integrand has moved into the range, or `None` if it always
/// has. Where the points cannot be listed, no value was found that needs one.
pub(super) fn condition(
    value: &Expr,
    integrand: &Expr,
    x: &Expr,
    low: &Expr,
    high: &Expr,
    primitive: Primitive,
) -> Option<Expr> {
    let antiderivative = LazyCell::new(|| {
        let found = plain_antiderivative(integrand, x, primitive)?;
        let at = |end: &Expr, side| one_sided(&found, x, end, side);
        is_zero(&(at(high, Side::Left)? - at(low, Side::Right)? - value)).is_yes().then_some(found)
    });
    // A point does no harm if the antiderivative that gave the value passes it without a jump.
    let is_harmless = |point: &Expr| {
        let sides = [Side::Left, Side::Right].map(|side| one_sided(antiderivative.as_ref()?, x, point, side));
        let [Some(left), Some(right)] = sides else { return None };
        (!left.has_infinity() && point.is(Property::Real).is_yes() && is_zero(&(left - right)).is_yes())
            .then_some(())
    };
    let (low, high) =
        if compare(low, high).is_some_and(|order| order.is_gt()) { (high, low) } else { (low, high) };
    let has_real_parameter = super::parameters::has_real_parameter(integrand, x, low, high);
    let breaks = has_real_parameter.then(|| tried(|| Breaks::of(integrand, x, low, high))).flatten();
    let mut points = breaks.map_or_else(Vec::new, |breaks| breaks.unplaced);
    points.retain(|point| tried(|| is_harmless(point)).is_none());
    let solved = || {
        let inside = f::OR.call(points.iter().map(|point| inside(point, low, high)));
        in_one_parameter(&f::NOT.call([inside]))
    };
    let each = || f::AND.call(points.iter().map(|point| outside(point, low, high)).chain([true.into()]));
    Some(if points.is_empty() { each() } else { solved().unwrap_or_else(each) })
        .filter(|found| *found != Expr::from(false))
}

/// The intervals on which a condition holds, if it has one parameter and that is real.
fn in_one_parameter(condition: &Expr) -> Option<Expr> {
    match condition.free_symbols()[..] {
        [] => condition.as_constant().map(Expr::from),
        [parameter] if Expr::from(parameter).is(Property::Real).is_yes() => {
            briefly(|| intervals(condition, &parameter.into()))
        }
        _ => None,
    }
}

/// Whether it is proven that no values of the parameters put `point` strictly between the ends.
pub(super) fn is_never_inside(point: &Expr, low: &Expr, high: &Expr) -> bool {
    let is_no_end =
        [low, high].map(|end| if end.has_infinity() { true.into() } else { f::UNEQUAL.call([point, end]) });
    in_one_parameter(&f::AND.call(is_no_end.into_iter().chain([inside(point, low, high)])))
        == Some(false.into())
}

/// False also where `point` is not real.
fn inside(point: &Expr, low: &Expr, high: &Expr) -> Expr {
    let at_most = |a: &Expr, b: &Expr| match a.has_infinity() || b.has_infinity() {
        true => compare(a, b).is_some_and(|order| order.is_lt()).into(),
        false => f::LESS_EQUAL.call([a, b]),
    };
    let between = |a, b| f::AND.call([at_most(a, point), at_most(point, b)]);
    let is_real = f::OR.call([at_most(point, &Expr::zero()), at_most(&Expr::zero(), point)]);
    f::AND.call([is_real, f::OR.call([between(low, high), between(high, low)])])
}

fn outside(point: &Expr, low: &Expr, high: &Expr) -> Expr {
    let (re, im) = (f::RE.call([point]), f::IM.call([point]));
    let side = |end: &Expr| if end.has_infinity() { -f::SIGN.call([end]) } else { normal(&(&re - end)) };
    let product = side(low) * side(high);
    let (size, relation) = if product.has_minus_sign() { (-product, f::LESS) } else { (product, f::GREATER) };
    f::OR.call([relation.call([size, Expr::zero()]), f::UNEQUAL.call([im, Expr::zero()])])
}
