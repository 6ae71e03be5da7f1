//! Among antiderivatives that differ by locally constant amounts, the one that is real and has no jumps.
//!
//! Every form here has the same derivative for all complex values. So values on a grid, which prove nothing,
//! may choose between them.

use cas_core::functions::{ACOTH, ATAN, ATANH, LOG};
use cas_core::{Complex64, Expr, Function, View};

use crate::measure::weighted_size;
use crate::names::{split_constant, varies};
use crate::polynomial::compact;
use crate::trig::shorten;

/// The grid reaches from about -7 to 7, and misses round numbers.
const POINTS: usize = 48;
const STEP: f64 = 0.2903;
const BISECTIONS: usize = 12;

/// The value at a real point, if it is real.
fn real_value(expr: &Expr, point: f64) -> Option<f64> {
    let value = expr.to_complex(|_| Some(Complex64::from(point)))?;
    (value.im.abs() <= 1e-10 * value.re.abs()).then_some(value.re)
}

/// The calls of logarithms and inverse tangents that have constant coefficients.
fn free_calls(answer: &Expr, found: &mut Vec<(Function, Expr)>) {
    for part in answer.terms().iter().map(|term| split_constant(term).1) {
        match part.view() {
            View::Add(_) => free_calls(&part, found),
            View::Call(function, [z]) if [LOG, ATAN, ATANH].contains(&function) => {
                found.push((function, z.clone()))
            }
            _ => {}
        }
    }
}

/// `new` is told the call, and whether it is subtracted.
fn with_free_calls(answer: &Expr, is_subtracted: bool, new: &dyn Fn(&Expr, bool) -> Option<Expr>) -> Expr {
    let term = |term: &Expr| {
        let (constant, part) = split_constant(term);
        let is_subtracted = is_subtracted != constant.has_minus_sign();
        if part.is_sum() {
            return constant * with_free_calls(&part, is_subtracted, new);
        }
        new(&part, is_subtracted).map_or(term.clone(), |new| constant * new)
    };
    answer.terms().iter().map(term).sum()
}

/// `answer` with the logarithms and inverse tangents that suit the real domain of `integrand`, which has no
/// parameters.
pub(crate) fn on_real_domain(answer: &Expr, integrand: &Expr) -> Expr {
    let mut calls = Vec::new();
    free_calls(answer, &mut calls);
    calls.retain(|(function, z)| *function != ATAN || crate::shape::degree(z).is_none());
    if calls.is_empty() {
        return answer.clone();
    }
    let grid = (0..POINTS).map(|k| (k as f64 - 23.37) * STEP);
    let domain: Vec<f64> = grid.filter(|point| real_value(integrand, *point).is_some()).collect();
    let (turning, signed): (Vec<_>, Vec<_>) = calls.into_iter().partition(|call| call.0 == ATAN);
    let mut flipped = best_signs(&signed, &domain, integrand);
    flipped.extend(turning.into_iter().filter(|(_, z)| has_only_poles(z, &domain, integrand)));
    with_free_calls(answer, false, &|part, is_subtracted| {
        let (function, z) =
            flipped.iter().find(|(function, z)| part.args_of(*function) == Some(std::slice::from_ref(z)))?;
        let reciprocal = std::cmp::min_by_key(shorten(&z.recip()), shorten(&compact(&z.recip())), |form| {
            weighted_size(form, 1)
        });
        Some(match *function {
            function if function == LOG => LOG.call([-z]),
            function if function == ATAN => -ATAN.call([reciprocal]),
            _ if crate::shape::degree(z).is_some() => {
                let ((scale, base), sign) = (split_constant(z), if is_subtracted { -1 } else { 1 });
                let root = scale.recip() * sign;
                LOG.call([(&base + &root) / (base - root)]) * sign / 2
            }
            _ if has_denominator(z) => ATANH.call([reciprocal]),
            _ => ACOTH.call([z]),
        })
    })
}

fn has_denominator(expr: &Expr) -> bool {
    expr.factors().iter().any(|factor| {
        let (base, exponent) = factor.base_and_exponent();
        let is_ratio =
            crate::trig::Ratio::call(base).is_some_and(|(ratio, _)| ratio.powers.0 + ratio.powers.1 < 1);
        varies(base) && (exponent.has_minus_sign() || is_ratio)
    })
}

/// The calls to change so that all are real on as much of the domain as can be. Where the integrand's
/// denominators are positive, as its author wrote them, counts first.
fn best_signs(calls: &[(Function, Expr)], domain: &[f64], integrand: &Expr) -> Vec<(Function, Expr)> {
    let needs_change = |point: &f64| -> Option<Vec<bool>> {
        let own = |(function, z): &(Function, Expr)| {
            real_value(z, *point).map(|z| if *function == LOG { z < 0.0 } else { z.abs() > 1.0 })
        };
        calls.iter().map(own).collect()
    };
    let powers = integrand.terms().iter().flat_map(Expr::factors).map(Expr::base_and_exponent);
    let below: Vec<&Expr> =
        powers.filter(|(base, e)| e.has_minus_sign() && !crate::trig::has_ratio(base)).map(|p| p.0).collect();
    let is_natural =
        |point: &&f64| below.iter().all(|base| real_value(base, **point).is_some_and(|value| value > 0.0));
    let mut patterns: Vec<Vec<bool>> = domain.iter().filter(is_natural).filter_map(needs_change).collect();
    if patterns.is_empty() {
        patterns = domain.iter().filter_map(needs_change).collect();
    }
    let count = |pattern: &[bool]| patterns.iter().filter(|other| *other == pattern).count();
    let best = patterns.iter().max_by_key(|pattern| count(pattern));
    let best = best.filter(|best| count(best) > 2 * count(&vec![false; calls.len()]));
    calls.iter().zip(best.into_iter().flatten()).filter(|pair| *pair.1).map(|pair| pair.0.clone()).collect()
}

/// Whether `z` changes sign where the integrand is finite, and only through poles.
fn has_only_poles(z: &Expr, domain: &[f64], integrand: &Expr) -> bool {
    let values: Vec<Option<f64>> = domain.iter().map(|point| real_value(z, *point)).collect();
    let is_pole = |(ends, values): (&[f64], &[Option<f64>])| {
        let (mut low, mut high, first) = (ends[0], ends[1], values[0]?);
        (high - low < 1.5 * STEP && first * values[1]? < 0.0).then_some(())?;
        for _ in 0..BISECTIONS {
            let middle = (low + high) / 2.0;
            *if real_value(z, middle)? * first > 0.0 { &mut low } else { &mut high } = middle;
        }
        real_value(integrand, low).filter(|value| value.abs() < 1e3)?;
        Some(real_value(z, low)?.abs() > 1.0)
    };
    let changes: Vec<bool> = domain.windows(2).zip(values.windows(2)).filter_map(is_pole).collect();
    !changes.is_empty() && !changes.contains(&false)
}
