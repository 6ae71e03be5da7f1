//! Products over a range.

use cas_core::decimals::as_exact_as;
use cas_core::effort::tried;
use cas_core::functions::{FACTORIAL, GAMMA, PRODUCT, SUM};
use cas_core::parts::{dummy, i, infinite_sign, pi};
use cas_core::{Error, Expr, Property, Result, View, budget, decimals};
use cas_simplify::polish::normal;

use super::{
    FEW_TERMS, MOST_TERMS, agrees, each_term, index, rational, require_no_pole, require_range, shortest,
    split_rational, summation, whole_roots,
};
use crate::limit::{Approach, Side, approach};

/// The product of `term` for `k` from `low` to `high`, or an unevaluated `Product`.
pub fn product(term: &Expr, k: &Expr, low: &Expr, high: &Expr) -> Result<Expr> {
    let count = require_range(term, k, low, high)?;
    budget::guard(|| {
        let unevaluated = || PRODUCT.call([term, &Expr::tuple([k, low, high])]);
        let directly = |count| Ok(Expr::product(each_term(term, k, low, count)?));
        match count {
            Some(..0) => return Ok(product(term, k, &(high + 1), &(low - 1))?.recip()),
            Some(count @ 0..=FEW_TERMS) => return directly(count),
            _ if low.has_infinity() || infinite_sign(high) == Some(-1) => return Ok(unevaluated()),
            _ => {}
        }
        let j = index(term, low, high);
        let exact = decimals::exact(term).subs(k, &j);
        let is_regular = require_no_pole(&exact, &j, low, high, k)?;
        if whole_roots(&exact, &j, low, high).iter().flatten().any(|root| exact.subs(&j, root).is_zero()) {
            return Ok(Expr::zero());
        }
        let last = if high.has_infinity() {
            dummy(&[Property::Integer, Property::Positive], &[&exact, low, &j])
        } else {
            high.clone()
        };
        let found = tried(|| is_regular.then(|| finite(&exact, &j, low, &last))?)
            .filter(|value| agrees(value, &exact, &j, low, &last, Expr::product));
        let value = match (found, count) {
            (Some(value), _) if high.has_infinity() => match approach(&value, &last, high, Side::Left) {
                Some(Approach::Tends(value)) => reflected(&value),
                Some(Approach::Oscillates) => return Err(Error::domain("the product diverges")),
                None => return Ok(unevaluated()),
            },
            (Some(value), _) => value,
            (None, Some(count @ ..=MOST_TERMS)) => return directly(count),
            (None, _) => return Ok(unevaluated()),
        };
        let by_factorials = shortest(&value).map_bottom_up(|part| match part.args_of(GAMMA) {
            Some([z]) if z.terms()[0].as_i64().is_some_and(|n| n > 0) && z.has(high) => {
                FACTORIAL.call([z - 1])
            }
            _ => part,
        });
        as_exact_as(by_factorials, term)
    })
}

fn finite(term: &Expr, k: &Expr, low: &Expr, high: &Expr) -> Option<Expr> {
    let (rational, rest) = split_rational(term, k);
    let of_factor = |part: &Expr| match part.view() {
        _ if part.is_one() => Some(Expr::one()),
        View::Pow(base, exponent) if !base.has(k) => {
            Some(base.pow(summation(exponent, k, low, high).ok().filter(|sum| !sum.calls(SUM))?))
        }
        View::Pow(base, exponent)
            if !exponent.has(k) && (exponent.is_integer() || base.is(Property::Positive).is_yes()) =>
        {
            Some(budget::deeper(|| finite(base, k, low, high))?.pow(exponent))
        }
        _ => None,
    };
    Some(
        rational::product(&rational, k, low, high)?
            * rest.factors().iter().map(of_factor).product::<Option<Expr>>()?,
    )
}

/// Writes `gamma(1 + z)*gamma(1 - z)` by the sine.
fn reflected(value: &Expr) -> Expr {
    use cas_core::functions::{SIN, SINH};
    let gammas = value
        .factors()
        .iter()
        .map(Expr::base_and_exponent)
        .filter_map(|(base, power)| Some((base, &base.args_of(GAMMA)?[0], power)));
    let gammas: Vec<_> = gammas.collect();
    for (place, (first, a, power)) in gammas.iter().enumerate() {
        for (second, b, _) in gammas[place + 1..].iter().filter(|other| other.2 == *power) {
            let Some(total @ 2..=20) = (*a + *b).as_i64().filter(|total| total % 2 == 0) else { continue };
            let z = *a - total / 2;
            let y = normal(&(&z / i()));
            let pair = if z.has(&i()) {
                pi() * &y / SINH.call([pi() * y])
            } else {
                pi() * &z / SIN.call([pi() * &z])
            };
            let steps = Expr::product((1..total / 2).map(|j| normal(&(j * j - z.pow(2)))));
            return reflected(&(value * (pair * steps / *first / *second).pow(*power)));
        }
    }
    value.clone()
}
