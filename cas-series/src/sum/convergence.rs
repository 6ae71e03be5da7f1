//! Whether a series or an infinite product converges.
//!
//! A term without oscillation has a sign in the end, and is compared with Bertrand's scale `1/k`, `1/(k*log(k))`
//! and so on. A wave times such a term converges if that tends to 0, by Dirichlet's test.

use std::cmp::Ordering;

use cas_core::effort::tried;
use cas_core::functions::{ABS, COS, PRODUCT, SIGN, SIN, SUM};
use cas_core::parts::{dummy, infinite_sign, infinity, log, pi, split_factors};
use cas_core::{Error, Expr, Property, Result, Truth, budget};
use cas_simplify::decide::{compare, is_real, is_zero};
use cas_simplify::polish::{expand, normal};
use cas_simplify::univariate::linear;

use super::{product, require_no_pole, summation};
use crate::limit::{Approach, Side, approach, one_sided};

const SCALES: usize = 4;

/// Whether a `Sum` or a `Product` converges. A product that tends to 0 diverges.
///
/// ```
/// use cas_core::Truth;
///
/// assert_eq!(cas_series::is_convergent(&"Sum(1/(k*log(k)^2), (k, 2, oo))".parse()?)?, Truth::Yes);
/// # Ok::<(), cas_core::Error>(())
/// ```
pub fn is_convergent(series: &Expr) -> Result<Truth> {
    let malformed = || Error::domain(format!("expected a Sum or a Product over a range, found {series}"));
    let [term, range] = series.args_of(SUM).or(series.args_of(PRODUCT)).ok_or_else(malformed)? else {
        return Err(malformed());
    };
    let [k, low, high] = range.args() else { return Err(malformed()) };
    budget::guard(|| {
        let j = super::index(term, low, high);
        let exact = cas_core::decimals::exact(term).subs(k, &j).replace(|part| {
            let [inner, range] = part.args_of(SUM).or(part.args_of(PRODUCT))? else { return None };
            let [i, low, high] = range.args() else { return None };
            (if part.args_of(SUM).is_some() { summation } else { product })(inner, i, low, high).ok()
        });
        let starts = match (infinite_sign(low), infinite_sign(high)) {
            (None, None) => return Ok(Truth::Yes),
            (None, Some(_)) => vec![(exact, low.clone())],
            (Some(_), None) => vec![(exact.subs(&j, &-&j), -high)],
            (Some(_), Some(_)) => vec![(exact.subs(&j, &-&j), Expr::zero()), (exact, Expr::zero())],
        };
        let mut verdict = Truth::Yes;
        for (term, start) in starts {
            require_no_pole(&term, &j, &start, &infinity(), k)?;
            let n = dummy(&[Property::Integer, Property::Positive], &[&term]);
            let term = if series.args_of(SUM).is_some() { term } else { log(&term) };
            verdict = verdict & converges(&term.subs(&j, &n), &n);
        }
        Ok(verdict)
    })
}

fn far(f: &Expr, k: &Expr) -> Option<Expr> {
    let x = dummy(&[Property::Positive], &[f]);
    one_sided(&f.subs(k, &x), &x, &infinity(), Side::Left)
}

fn converges(term: &Expr, k: &Expr) -> Truth {
    let (constant, term) = split_factors(term, k);
    if is_zero(&constant).is_yes() {
        return Truth::Yes;
    }
    // A negative base is an alternating sign times a positive one.
    let term = term.map_bottom_up(|part| match part.base_and_exponent() {
        (base, power)
            if power.is(Property::Integer).is_yes()
                && power.has(k)
                && base.is(Property::Negative).is_yes()
                && *base != (-1).into() =>
        {
            Expr::from(-1).pow(power) * (-base).pow(power)
        }
        _ => part,
    });
    let tests = [by_scale, by_waves, by_terms, by_limit];
    tests.into_iter().find_map(|test| tried(|| test(&term, k))).map_or(Truth::Unknown, Truth::from)
}

/// The terms of a convergent series tend to 0.
fn by_limit(term: &Expr, k: &Expr) -> Option<bool> {
    let stays_away = |f: &Expr| match approach(f, k, &infinity(), Side::Left)? {
        Approach::Oscillates => Some(false),
        Approach::Tends(value) => {
            (!value.has_symbols() && (value.has_infinity() || is_zero(&value).is_no())).then_some(false)
        }
    };
    let on_even = expand(&term.subs(k, &(2 * k)));
    stays_away(term).or_else(|| stays_away(&on_even))
}

/// The term is `exp(-p*log(k))` on the first scale, `exp(-p*log(log(k)))/k` on the second, and so on.
fn by_scale(term: &Expr, k: &Expr) -> Option<bool> {
    let has_wave = term.any(|part| {
        part.has(k)
            && part.base_and_exponent().0.is(Property::Negative).is_yes()
            && part.base_and_exponent().1.has(k)
    });
    let side = far(&SIGN.call([term]), k).filter(|side| !has_wave && !side.has_infinity())?;
    if side.is_zero() {
        return Some(true);
    }
    let (mut scaled, mut scale) = (term.clone(), log(k));
    for _ in 0..SCALES {
        let power = far(&(-log(&ABS.call([&scaled])) / &scale), k)?;
        match compare(&power, &Expr::one())? {
            Ordering::Equal => {}
            order => return Some(order.is_gt()),
        }
        scaled *= if scale == log(k) { k.clone() } else { scale.args()[0].clone() };
        scale = log(&scale);
    }
    None
}

/// The angle by which a factor turns at each step, if it is a wave or an alternating sign.
fn frequency(factor: &Expr, k: &Expr) -> Option<Expr> {
    let (angle, unit) = match factor.base_and_exponent() {
        (base, power) if base.as_i64() == Some(-1) => (power, pi()),
        _ => (&factor.args_of(SIN).or(factor.args_of(COS))?[0], Expr::one()),
    };
    linear(angle, k).map(|(_, slope)| slope * unit).filter(|_| is_real(angle).is_yes())
}

fn by_waves(term: &Expr, k: &Expr) -> Option<bool> {
    let is_bounded = |factor: &&Expr| {
        let (base, power) = factor.base_and_exponent();
        let angle = base.args_of(SIN).or(base.args_of(COS)).filter(|_| power.as_i64().is_some_and(|n| n > 0));
        frequency(factor, k).is_some() || angle.is_some_and(|angle| is_real(&angle[0]).is_yes())
    };
    let (waves, rest): (Vec<_>, Vec<_>) = term.factors().iter().partition(is_bounded);
    let size = Expr::product(rest);
    let is_absolute =
        (!waves.is_empty()).then(|| if size.has(k) { by_scale(&size, k) } else { Some(false) })??;
    if is_absolute {
        return Some(true);
    }
    // The partial sums of the waves are bounded unless some sum of their frequencies is a whole number of turns.
    let mut sums = vec![Expr::zero()];
    for wave in &waves {
        let own = frequency(wave, k)?;
        sums = sums.iter().flat_map(|sum| [sum + &own, sum - &own]).collect();
    }
    let is_off = |sum: &Expr| is_zero(&SIN.call([sum / 2])).is_no() && !sum.has_symbols();
    sums.iter().all(is_off).then_some(())?;
    // A wave with such frequencies comes near its extremes again and again.
    let never_vanishes = waves.len() == 1 && !SIN.call([frequency(waves[0], k)?]).is_zero()
        || waves.iter().all(|wave| !wave.calls(SIN) && !wave.calls(COS));
    match far(&size, k)? {
        limit if limit.is_zero() => Some(true),
        limit => (never_vanishes && !limit.has_symbols()).then_some(false),
    }
}

/// A sum of convergent series converges, and diverges if just one of them does not.
fn by_terms(term: &Expr, k: &Expr) -> Option<bool> {
    let opened =
        Some(if term.is_sum() { term.clone() } else { expand(&normal(term)) }).filter(Expr::is_sum)?;
    let verdicts: Vec<Truth> =
        opened.terms().iter().map(|part| budget::deeper(|| converges(part, k))).collect();
    let open = verdicts.iter().filter(|verdict| !verdict.is_yes()).collect::<Vec<_>>();
    match open[..] {
        [] => Some(true),
        [Truth::No] => Some(false),
        _ => None,
    }
}
