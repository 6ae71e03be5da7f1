//! The values of real parameters for which no pole or branch point lies in the range.

use cas_core::effort::{briefly, tried};
use cas_core::parts::infinity;
use cas_core::sample::sample;
use cas_core::{Expr, Property, Symbol, functions as f};
use cas_simplify::decide::{compare, real_number};
use cas_simplify::polish::normal;
use cas_solve::breaks::break_points;
use cas_solve::inequality::intervals;

use super::check::{ROUNDS, at_sample};
use super::parameters::parameters;
use super::pieces::has_inner_pole;

/// How many samples are searched for those that put a point inside, and how many of these are checked.
const SEARCHED: usize = 64;
const CHECKED: usize = 3;

/// The condition under which `value` is the integral, or `None` if it needs one that cannot be written.
/// Points whose place depends on undeclared parameters are taken to lie outside.
pub(super) fn condition(value: &Expr, integrand: &Expr, x: &Expr, low: &Expr, high: &Expr) -> Option<Expr> {
    let symbols = parameters(integrand, x, low, high);
    let is_real = |symbol: &Symbol| Expr::from(*symbol).is(Property::Real).is_yes();
    if !symbols.iter().any(is_real) {
        return Some(true.into());
    }
    let whole_line = (&-infinity(), &infinity());
    let (least, most) =
        if compare(low, high).is_some_and(|order| order.is_lt()) { (low, high) } else { whole_line };
    let Some(mut points) = tried(|| break_points(integrand, x, least, most)) else {
        let diverges = |round: &usize| {
            let [integrand, low, high] =
                [integrand, low, high].map(|part| part.subs_all(&sample(&symbols, *round)));
            has_inner_pole(&integrand, x, &low, &high)
        };
        return (!symbols.iter().all(is_real) || !ROUNDS.iter().any(diverges)).then(|| true.into());
    };
    points.retain(|point| {
        let all = Expr::list([low, point, high]);
        let is_inside = |round: &usize| {
            let values: Option<Vec<f64>> =
                all.subs_all(&sample(&symbols, *round)).args().iter().map(real_number).collect();
            values.is_some_and(|v| (v[1] - v[0]) * (v[2] - v[1]) > 0.0)
        };
        let is_harmless = || {
            let rounds: Vec<_> = (0..SEARCHED).filter(is_inside).take(CHECKED).collect();
            !rounds.is_empty()
                && rounds.iter().all(|round| at_sample(value, integrand, x, low, high, *round).is_yes())
        };
        all.free_symbols().iter().all(is_real) && !is_placed(point, low, high) && !is_harmless()
    });
    let involved = Expr::list(points.iter().chain([low, high])).free_symbols();
    let solved = || {
        let [parameter] = involved[..] else { return None };
        let inside = f::OR.call(points.iter().map(|point| inside(point, low, high)));
        briefly(|| intervals(&f::NOT.call([inside]), &parameter.into()))
    };
    let each = || f::AND.call(points.iter().map(|point| outside(point, low, high)).chain([true.into()]));
    Some(if points.is_empty() { each() } else { solved().unwrap_or_else(each) })
        .filter(|found| *found != Expr::from(false))
}

/// Whether it is known on which side of the range `point` lies, or that it lies within.
fn is_placed(point: &Expr, low: &Expr, high: &Expr) -> bool {
    let sides = [compare(low, point), compare(point, high)];
    let is_decisive =
        |side: &std::cmp::Ordering| side.is_eq() || side.is_gt() && compare(low, high).is_some();
    sides.iter().all(Option::is_some) && point.is(Property::Real).is_yes()
        || sides.iter().flatten().any(is_decisive)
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
