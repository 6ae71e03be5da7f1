//! Numeric sums: directly, by Levin's u transformation (1973), or by the Euler-Maclaurin formula.

use cas_core::effort::tried;
use cas_core::number_theory::{bernoulli, binomial, factorial};
use cas_core::parts::{dummy, infinite_sign, infinity};
use cas_core::{Expr, Result};
use cas_series::limit::{Side, one_sided};
use cas_simplify::polish;

use super::{approximate, magnitude, rounded, unsettled};

const MOST_TERMS: i64 = 1_000_000;

pub(super) fn sum(term: &Expr, k: &Expr, low: &Expr, high: &Expr, digits: u32) -> Result<Expr> {
    let work = 3 * digits + 30;
    let terms = |from: i64, to: i64| {
        (from..to).map(|j| approximate(&term.subs(k, &(low + j)), work)).collect::<Result<Vec<_>>>()
    };
    if infinite_sign(low) == Some(-1) {
        let middle = if high.has_infinity() { Expr::zero() } else { high.clone() };
        let left = sum(&term.subs(k, &-k), k, &-&middle, &infinity(), digits + 10)?;
        return rounded(&(left + sum(term, k, &(middle + 1), high, digits + 10)?), digits);
    }
    if let Some(count @ 0..=MOST_TERMS) = (high - low + 1).as_i64() {
        return rounded(&Expr::sum(terms(0, count)?), digits);
    }
    // The transformation would also give a value to a series whose terms do not vanish.
    if !high.has_infinity() || !one_sided(term, k, high, Side::Left).is_some_and(|limit| limit.is_zero()) {
        return Err(unsettled("sum"));
    }
    let count = i64::from(digits) * 3 / 2 + 12;
    let first = terms(0, 2 * count + 10)?;
    let agreed = |a: Option<Expr>, b: Option<Expr>| {
        let (a, b) = (a?.approximate(work).ok()?, b?.approximate(work).ok()?);
        (magnitude(&(a - &b)) < magnitude(&b) - f64::from(digits) - 2.0).then_some(b)
    };
    let tail = |start: i64| {
        let head = Expr::sum(&first[..start as usize]);
        Some(head + euler_maclaurin(term, k, &(low + start), digits + 4)?)
    };
    let count = count as usize;
    let value = agreed(Some(Expr::sum(&first[..count])), Some(Expr::sum(&first)))
        .filter(|_| !first[first.len() - 1].is_zero())
        .or_else(|| agreed(levin(&first, 2, count), levin(&first, count, count + 10)))
        .or_else(|| agreed(levin(&first, 2, count), levin(&first, 5, count + 5)))
        .or_else(|| agreed(tail(2 * count as i64), tail(2 * count as i64 + 7)));
    rounded(&value.ok_or_else(|| unsettled("sum"))?, digits)
}

/// The estimate from `count` terms after the first `skipped`.
fn levin(terms: &[Expr], skipped: usize, count: usize) -> Option<Expr> {
    let (mut partial, mut above, mut below) = (Expr::sum(&terms[..skipped]), Expr::zero(), Expr::zero());
    for (j, term) in terms[skipped..skipped + count].iter().enumerate() {
        partial += term;
        let weight = Expr::from(-1).pow(j)
            * binomial(&(count - 1).into(), j as u64)
            * Expr::from(skipped + j + 1).pow(count - 3);
        let weight = weight / Some(term).filter(|term| !term.is_zero())?;
        above += &weight * &partial;
        below += weight;
    }
    Some(above / below).filter(|value| !value.has_infinity())
}

/// The sum from `start` on, for a smooth term.
fn euler_maclaurin(term: &Expr, k: &Expr, start: &Expr, digits: u32) -> Option<Expr> {
    let x = dummy(&[cas_core::Property::Positive], &[term]);
    let term = term.subs(k, &x);
    let area = cas_core::functions::INTEGRAL.call([&term, &Expr::tuple([&x, start, &infinity()])]);
    let mut sum = approximate(&area, digits + 4).ok().filter(|area| !area.has_infinity())?
        + term.subs(&x, start).approximate(digits + 4).ok()? / 2;
    let mut derivative = term.diff(&x);
    for order in (2..=4 * u64::from(digits)).step_by(2) {
        let correction = (derivative.subs(&x, start) * bernoulli(order) / factorial(order))
            .approximate(digits + 4)
            .ok()?;
        sum -= &correction;
        if magnitude(&correction) < magnitude(&sum) - f64::from(digits) {
            return Some(sum);
        }
        derivative = tried(|| Some(polish::expand(&derivative.diff(&x).diff(&x))))?;
    }
    None
}
