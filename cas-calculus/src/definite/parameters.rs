//! Values that depend on the parameters by cases.

use cas_core::{Expr, Property, functions as f};
use cas_simplify::polish::expand;
use cas_simplify::{decide, polish, univariate};

use super::regions::Region;
use super::{Conditional, Primitive, checked, conditional, regions, variable_between};

pub(super) fn parameters(f: &Expr, x: &Expr, low: &Expr, high: &Expr) -> Vec<cas_core::Symbol> {
    Expr::list([f, low, high])
        .free_symbols()
        .into_iter()
        .filter(|symbol| Some(*symbol) != x.as_symbol())
        .collect()
}

pub(super) fn has_real_parameter(f: &Expr, x: &Expr, low: &Expr, high: &Expr) -> bool {
    parameters(f, x, low, high).into_iter().any(|symbol| Expr::from(symbol).is(Property::Real).is_yes())
}

/// The value where exponents let the integral converge and other parameters of unknown sign are positive, or
/// else where all are positive.
pub(super) fn for_some_parameters(
    f: &Expr,
    x: &Expr,
    low: &Expr,
    high: &Expr,
    primitive: Primitive,
) -> Option<Conditional> {
    let value_in = |regions: &[Region]| {
        let pairs: Vec<_> = regions.iter().map(|r| (r.parameter.clone(), r.image.clone())).collect();
        let [f, low, high] = [f, low, high].map(|part| part.subs_all(&pairs));
        let t = variable_between(&low, &high, &Expr::list([&f, &low, &high]));
        let found = conditional(&f.subs(x, &t), &t, &low, &high, primitive).ok().flatten()?;
        (!found.value.has_infinity()).then_some(found)
    };
    let in_fewest = |mut regions: Vec<Region>| {
        let mut found = (!regions.is_empty()).then(|| value_in(&regions))??;
        for place in (0..regions.len()).rev() {
            let fewer = [&regions[..place], &regions[place + 1..]].concat();
            let wider = (!fewer.is_empty()).then(|| value_in(&fewer)).flatten();
            if let Some(wider) = wider.filter(|wider| wider.condition == Expr::from(true)) {
                (regions, found) = (fewer, wider);
            }
        }
        let [value, condition] =
            [&found.value, &found.condition].map(|part| regions::restored(part, &regions));
        let conditions = regions.into_iter().map(|region| region.condition).chain([condition]);
        Some(Conditional { value, condition: f::AND.call(conditions) })
    };
    let (symbols, margins) = (parameters(f, x, low, high), regions::margins(f, x, low, high));
    let positive: Vec<_> = symbols.iter().copied().filter_map(Region::positive).collect();
    let convergent: Vec<_> = symbols
        .iter()
        .filter_map(|p| Region::within(*p, &margins).or_else(|| Region::positive(*p)))
        .collect();
    (convergent != positive).then(|| in_fewest(convergent)).flatten().or_else(|| in_fewest(positive))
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
    for divisor in polish::factor(&Expr::product(divisors.map(|power| power.0))).factors() {
        let divisor = divisor.base_and_exponent().0;
        let is_special = |symbol: cas_core::Symbol| whole.contains(&symbol.into());
        let symbols = divisor.free_symbols();
        if symbols.is_empty()
            || !symbols.into_iter().all(is_special)
            || divisor.is(Property::Nonzero).is_yes()
        {
            continue;
        }
        let root_in = |n: &Expr| {
            let (rest, slope) = univariate::linear(divisor, n).filter(|(_, slope)| slope.is_number())?;
            Some((n.clone(), expand(&(-rest / slope))))
        };
        let roots = whole.iter().filter_map(root_in);
        let undone = || f::INTEGRAL.call([f, &Expr::tuple([x, low, high])]);
        match roots.min_by_key(|(_, root)| !root.is(Property::Integer).is_yes()) {
            Some((n, root)) if cas_solve::is_allowed(&n, &root) => {
                let [hidden, f, low, high] = [&value, f, low, high].map(|part| part.subs(&n, &root));
                if hidden.has_infinity() {
                    continue;
                }
                let special = checked(&f, x, &low, &high, primitive).ok().flatten().unwrap_or_else(undone);
                if !decide::is_zero(&(&special - hidden)).is_yes() {
                    pieces.push(Expr::tuple([special, f::EQUAL.call([n, root])]));
                }
            }
            Some(_) => {}
            None if value.has(divisor) => {}
            None => pieces.push(Expr::tuple([undone(), f::EQUAL.call([divisor, &Expr::zero()])])),
        }
    }
    pieces.push(Expr::tuple([value, true.into()]));
    f::PIECEWISE.call(pieces)
}
