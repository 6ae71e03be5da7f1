//! Values that depend on the parameters by cases.

use cas_core::functions as f;
use cas_core::{Expr, Property, Truth};

use super::{Conditional, Primitive, checked, conditional, variable_between};
use crate::algebra::{self, expand};

pub(super) fn parameters(f: &Expr, x: &Expr, low: &Expr, high: &Expr) -> Vec<cas_core::Symbol> {
    Expr::list([f, low, high])
        .free_symbols()
        .into_iter()
        .filter(|symbol| Some(*symbol) != x.as_symbol())
        .collect()
}

/// The value where the parameters of unknown sign are positive.
pub(super) fn for_positive_parameters(
    f: &Expr,
    x: &Expr,
    low: &Expr,
    high: &Expr,
    primitive: Primitive,
) -> Option<Conditional> {
    let unsigned = parameters(f, x, low, high)
        .into_iter()
        .filter(|p| Expr::from(*p).is(Property::Positive) == Truth::Unknown);
    let positive =
        |p: cas_core::Symbol| Some((p.into(), p.assuming(p.assumptions().and(Property::Positive)?).into()));
    let mut pairs: Vec<(Expr, Expr)> =
        unsigned.map(positive).collect::<Option<_>>().filter(|pairs: &Vec<_>| !pairs.is_empty())?;
    let value_with = |pairs: &[(Expr, Expr)]| {
        let [f, low, high] = [f, low, high].map(|part| part.subs_all(pairs));
        let t = variable_between(&low, &high, &Expr::list([&f, &low, &high]));
        conditional(&f.subs(x, &t), &t, &low, &high, primitive)
            .ok()
            .flatten()
            .filter(|found| !found.value.has_infinity())
    };
    let mut found = value_with(&pairs)?;
    for place in (0..pairs.len()).rev() {
        let fewer = [&pairs[..place], &pairs[place + 1..]].concat();
        let wider = (!fewer.is_empty()).then(|| value_with(&fewer)).flatten();
        if let Some(wider) = wider.filter(|wider| wider.condition == Expr::from(true)) {
            (pairs, found) = (fewer, wider);
        }
    }
    let signs = f::AND.call(pairs.iter().map(|(p, _)| f::GREATER.call([p, &Expr::zero()])));
    let back: Vec<_> = pairs.into_iter().map(|(p, positive)| (positive, p)).collect();
    let condition = f::AND.call([signs, found.condition.subs_all(&back)]);
    Some(Conditional { value: found.value.subs_all(&back), condition })
}

/// The value, with cases for the whole parameters at which the antiderivative divides by 0 and the value hides
/// this: a product of waves has the integral 0 over a period, unless the frequencies agree.
pub(super) fn with_resonances(
    value: Expr,
    f: &Expr,
    x: &Expr,
    low: &Expr,
    high: &Expr,
    primitive: Primitive,
) -> Expr {
    let mut whole: Vec<Expr> = parameters(f, x, low, high).into_iter().map(Expr::from).collect();
    whole.retain(|n| n.is(Property::Integer).is_yes());
    let Some(Ok(antiderivative)) = (!whole.is_empty()).then(|| primitive(f, x)) else { return value };
    let powers = antiderivative.postorder().map(Expr::base_and_exponent);
    let divisors = powers.filter(|(base, exponent)| exponent.has_minus_sign() && !base.has(x));
    let mut pieces: Vec<Expr> = Vec::new();
    for divisor in algebra::factor(&Expr::product(divisors.map(|power| power.0))).factors() {
        let divisor = divisor.base_and_exponent().0;
        let piece = |n: &Expr| {
            let (rest, slope) = algebra::linear(divisor, n).filter(|(_, slope)| !slope.is_zero())?;
            let root = Some(expand(&(-rest / slope))).filter(|root| root.is(Property::Integer).is_yes())?;
            let [hidden, f, low, high] = [&value, f, low, high].map(|part| part.subs(n, &root));
            let is_possible = !divisor.is(Property::Nonzero).is_yes() && !hidden.has_infinity();
            let special = is_possible.then(|| checked(&f, x, &low, &high, primitive).ok())???;
            (!algebra::is_zero(&(&special - hidden)).is_yes())
                .then(|| Expr::tuple([special, f::EQUAL.call([n, &root])]))
        };
        pieces.extend(whole.iter().find_map(piece));
    }
    pieces.push(Expr::tuple([value, true.into()]));
    f::PIECEWISE.call(pieces)
}
