//! Sums that are found from others over related ranges.

use cas_core::functions::{
    AND, CEILING, FLOOR, HURWITZ_ZETA, KRONECKER_DELTA, LESS_EQUAL, LOG, LOG_GAMMA, MOD, PIECEWISE,
};
use cas_core::parts::{dummy, infinity};
use cas_core::{Expr, Integer, Property, budget};
use cas_simplify::polish::expand;
use cas_simplify::univariate::linear;

use super::{closed_form, hypergeometric};

const LONGEST_PERIOD: i64 = 24;

/// A series with steps such as `floor(k/3)`, as one series for each remainder of `k`. Each must converge by itself.
pub(super) fn by_residue_classes(term: &Expr, k: &Expr, low: &Expr, high: &Expr) -> Option<Expr> {
    let plain = term.map_bottom_up(|part| match part.args_of(MOD) {
        Some([a, b]) => a - b * FLOOR.call([a / b]),
        _ => part,
    });
    let step_of = |part: &Expr| {
        part.args_of(FLOOR).or(part.args_of(CEILING)).map(|z| z[0].clone()).filter(|z| z.has(k))
    };
    let slopes = plain
        .postorder()
        .filter_map(step_of)
        .map(|z| Some(linear(&z, k)?.1.as_rational()?.denominator().clone()));
    let period = slopes.collect::<Option<Vec<Integer>>>()?.into_iter().reduce(|a, b| a.lcm(&b))?.to_i64()?;
    (high.has_infinity() && low.is_integer() && period <= LONGEST_PERIOD).then_some(())?;
    let j = dummy(&[Property::Integer, Property::Nonnegative], &[term]);
    let class = |offset: i64| {
        let moved = plain.subs(k, &(&j * period + low + offset));
        let opened = moved.map_bottom_up(|part| {
            if part.args_of(FLOOR).or(part.args_of(CEILING)).is_some() { part.map_args(expand) } else { part }
        });
        (!opened.any(|part| part.has(&j) && part.is_by_cases())).then_some(())?;
        let (value, condition) = budget::deeper(|| closed_form(&opened, &j, &Expr::zero(), high))?;
        (condition == true.into()).then_some(value)
    };
    (0..period).map(class).sum()
}

/// A finite sum as the difference of two tails: hypergeometric series, or the functions that continue the sums of
/// powers and logarithms.
pub(super) fn by_tails(term: &Expr, k: &Expr, low: &Expr, high: &Expr) -> Option<Expr> {
    (!high.has_infinity() && low.is_integer() && !high.is_integer()).then_some(())?;
    let (base, power) = term.base_and_exponent();
    if let Some((start, slope)) = linear(base, k).filter(|_| !power.has(k)) {
        let shift = start / &slope;
        let is_positive =
            slope.is(Property::Positive).is_yes() && (low + &shift).is(Property::Positive).is_yes();
        let tail = |from: &Expr| HURWITZ_ZETA.call([-power, from + &shift]);
        return is_positive.then(|| slope.pow(power) * (tail(low) - tail(&(high + 1))));
    }
    if let Some((start, slope)) = term.args_of(LOG).and_then(|z| linear(&z[0], k)) {
        let shift = start / &slope;
        let is_positive =
            slope.is(Property::Positive).is_yes() && (low + &shift).is(Property::Positive).is_yes();
        let whole = LOG_GAMMA.call([high + 1 + &shift]) - LOG_GAMMA.call([low + shift]);
        return is_positive.then(|| whole + (high - low + 1) * LOG.call([slope]));
    }
    let bound = high.free_symbols();
    (bound.iter().all(|n| !term.has(&(*n).into()))).then_some(())?;
    let tail = |from: &Expr| {
        let (value, condition) = hypergeometric::sum(term, k, from, &infinity())?;
        (condition == true.into()).then_some(value)
    };
    Some(tail(low)? - tail(&(high + 1))?)
}

/// The one term that a `KroneckerDelta` leaves, if its place is whole and lies in the range.
pub(super) fn by_delta(term: &Expr, k: &Expr, low: &Expr, high: &Expr) -> Option<Expr> {
    let place = term.factors().iter().find_map(|factor| {
        let [a, b] = factor.args_of(KRONECKER_DELTA)? else { return None };
        let (start, slope) = linear(&(a - b), k)?;
        Some(-start / slope).filter(|place| place.is(Property::Integer).is_yes())
    })?;
    let is_inside = AND.call([LESS_EQUAL.call([low, &place]), LESS_EQUAL.call([&place, high])]);
    Some(
        PIECEWISE
            .call([Expr::tuple([term.subs(k, &place), is_inside]), Expr::tuple([Expr::zero(), true.into()])]),
    )
}
