//! Numeric sums: directly, by Levin's u transformation (1973), or by the Euler-Maclaurin formula.

use cas_core::effort::tried;
use cas_core::functions::{COS, SIN};
use cas_core::number_theory::{bernoulli, binomial, factorial};
use cas_core::parts::{dummy, infinite_sign, infinity};
use cas_core::{Expr, Result};
use cas_number::ball::{Complex, Real, with_precision};
use cas_number::decimal::to_float;
use cas_series::limit::{Side, one_sided};
use cas_simplify::polish;

use super::{approximate, magnitude, rounded, unsettled, warn_of_estimate};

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
    if let Some(value) = tried(|| with_bounded_tail(term, k, low, digits)) {
        return rounded(&value, digits);
    }
    warn_of_estimate("sum");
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

/// The sum of the first terms, if the others are proven to be negligible: a ball shows that the ratio of
/// neighbours stays below 1 from some term on.
fn with_bounded_tail(term: &Expr, k: &Expr, low: &Expr, digits: u32) -> Option<Expr> {
    const MOST_ADDED: i64 = 1 << 13;
    let (x, start) = (dummy(&[cas_core::Property::Positive], &[term]), low.as_i64()?);
    let bound = majorant(&term.subs(k, &x), &x)?;
    let ratio = polish::simplify(&(bound.subs(&x, &(&x + 1)) / &bound));
    let in_reciprocal = polish::normal(
        &ratio
            .subs(&x, x.recip())
            .map_bottom_up(|part| if part.is_sum() { part } else { part.map_args(polish::normal) }),
    );
    let mut last = start.max(0) + 32;
    with_precision(4 * i64::from(digits) + 100, || {
        let (symbol, own) = (x.as_symbol()?, k.as_symbol()?);
        let (mut sum, mut next) = (Complex::ZERO, start);
        let ratio_beyond = |last: i64| {
            let far = Real::ZERO.union(&(Real::ONE / last));
            Some(in_reciprocal.enclosure(symbol, &far.into())?.upper().to_f64()).filter(|most| *most < 0.99)
        };
        ratio_beyond(start + MOST_ADDED)?;
        while last - start < MOST_ADDED {
            sum = sum
                + (next..last)
                    .map(|j| term.subs(k, j).enclosure(own, &Complex::UNKNOWN))
                    .sum::<Option<Complex>>()?;
            let first = bound.subs(&x, last).enclosure(symbol, &Complex::UNKNOWN)?.upper();
            if ratio_beyond(last).is_some()
                && first.shift(7) <= sum.lower().shift(-4 * i64::from(digits) - 8)
                && sum.accuracy() > 4 * i64::from(digits)
            {
                let part = |part: &Real| {
                    if part.contains_zero() { Expr::zero() } else { to_float(part, digits + 3).into() }
                };
                return Some(part(&sum.re) + part(&sum.im) * cas_core::parts::i());
            }
            (next, last) = (last, 2 * last);
        }
        None
    })
}

/// A function that is at least as large in size: the term without its real waves, and with whole powers of `x`.
fn majorant(term: &Expr, x: &Expr) -> Option<Expr> {
    let is_bounded = |factor: &&Expr| {
        let (base, power) = factor.base_and_exponent();
        let angle = base.args_of(SIN).or(base.args_of(COS));
        angle.is_some_and(|angle| angle[0].is(cas_core::Property::Real).is_yes())
            && power.as_i64().is_some_and(|n| n > 0)
    };
    let raised = |factor: &Expr| match factor.base_and_exponent() {
        (base, power)
            if base == x
                && let Some(power) = power.as_rational() =>
        {
            x.pow(power.ceiling())
        }
        _ => factor.clone(),
    };
    Some(Expr::product(term.factors().iter().filter(|factor| !is_bounded(factor)).map(raised)))
        .filter(|bound| bound.has(x))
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
