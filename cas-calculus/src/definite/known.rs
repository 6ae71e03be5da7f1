//! Integrals that need no antiderivative: the table, Mellin transforms, residues and symmetries.

use std::cmp::Ordering;

use cas_core::functions::{ABS, COS, GAMMA, IM, LOG, POLYGAMMA, ROOT_OF, SIN, ZETA};
use cas_core::parts::{exponent_of, i, infinite_sign, pi, split_factors};
use cas_core::{Expr, number_theory};
use cas_series::limit::{Side, one_sided};
use cas_series::sum::rational::{Pole, poles};
use cas_simplify::decide::{compare, sign};
use cas_simplify::polish::normal;
use cas_simplify::tables::NAMES;
use cas_simplify::univariate::linear;
use cas_simplify::{complex_parts, decide};

use crate::packs::DEFINITE;

pub(super) fn known(f: &Expr, x: &Expr, low: &Expr, high: &Expr) -> Option<Expr> {
    let (constant, f) = split_factors(&with_powers_apart(f, x), x);
    let value = DEFINITE.call("over", &[&f.subs(x, &NAMES.variable), low, high]).or_else(|| {
        match (infinite_sign(low), infinite_sign(high)) {
            (Some(_), Some(_)) => by_residues(&f, x),
            (None, Some(_)) if low.is_zero() => by_mellin(&f, x).or_else(|| over_unnamed_poles(&f, x)),
            (None, None) if low.is_zero() && high.is_one() => on_unit_interval(&f, x),
            _ => None,
        }
    })?;
    (!value.has_infinity()).then(|| constant * value)
}

/// Writes `(x*(1 - x))^p` as two powers where `x` is positive.
fn with_powers_apart(f: &Expr, x: &Expr) -> Expr {
    let apart = |part: &Expr| match part.base_and_exponent() {
        (base, power) if base.is_product() && x.is(cas_core::Property::Positive).is_yes() => {
            let (powers, others): (Vec<_>, Vec<_>) =
                base.factors().iter().partition(|factor| factor.base_and_exponent().0 == x);
            Expr::product(powers).pow(power) * Expr::product(others).pow(power)
        }
        _ => part.clone(),
    };
    Expr::product(f.factors().iter().map(apart))
}

/// `s`, `n` and `g` of `x^(s - 1)*log(x)^n*g`.
fn power_and_logarithm(f: &Expr, x: &Expr) -> (Expr, u32, Expr) {
    let (mut s, mut logarithms, mut rest) = (Expr::one(), 0, Expr::one());
    for part in f.factors() {
        match part.base_and_exponent() {
            (base, power) if base == x && !power.has(x) => s += power,
            (base, power)
                if *base == LOG.call([x])
                    && let Some(n @ 1..=8) = power.as_i64() =>
            {
                logarithms = n as u32
            }
            _ => rest *= part,
        }
    }
    (s, logarithms, rest.subs(x, &NAMES.variable))
}

/// A derivative of a transform in `_s`, at a point that may be a removable singularity.
fn derivative_at(transform: &Expr, order: u32, point: &Expr) -> Option<Expr> {
    let s = Expr::symbol("_s");
    let derivative = (0..order).fold(transform.clone(), |derivative, _| derivative.diff(&s));
    let is_singular = |part: &Expr| {
        let is_divisor = part.base_and_exponent().1.has_minus_sign()
            || [GAMMA, POLYGAMMA, ZETA].iter().any(|g| part.args_of(*g).is_some());
        is_divisor && part.subs(&s, point).has_infinity()
    };
    let value = if derivative.any(is_singular) {
        one_sided(&derivative, &s, point, Side::Right)?
    } else {
        derivative.subs(&s, point)
    };
    (!value.calls(cas_core::functions::DERIVED))
        .then(|| cas_series::sum::rational::with_standard_polygammas(&value))
}

fn by_mellin(f: &Expr, x: &Expr) -> Option<Expr> {
    let (point, logarithms, g) = power_and_logarithm(f, x);
    let entry = DEFINITE.call("mellin", &[&g])?;
    let [transform, low, high, a, m] = entry.args() else { return None };
    let (s, scaled) = (Expr::symbol("_s"), cas_core::functions::RE.call([&point / m]));
    let is_inside = compare(low, &scaled)?.is_lt() && compare(&scaled, high)?.is_lt() && sign(m).is_some();
    let transform = transform.subs(&s, &(&s / m)) * a.pow(-&s / m) / ABS.call([m]);
    is_inside.then(|| derivative_at(&transform, logarithms, &point))?
}

/// The Mellin transform in `_s` of a function of `_x` from the table, and the ends of its strip.
pub(crate) fn mellin_entry(f: &Expr) -> Option<(Expr, [Expr; 2])> {
    let (point, logarithms, g) = power_and_logarithm(f, &NAMES.variable);
    let entry = DEFINITE.call("mellin", &[&g])?;
    let [transform, low, high, a, m] = entry.args() else { return None };
    let (s, shift) = (Expr::symbol("_s"), point - 1);
    let scaled = transform.subs(&s, &(&s / m)) * a.pow(-&s / m) / ABS.call([m]);
    let value = (0..logarithms).fold(scaled, |last, _| last.diff(&s)).subs(&s, &(&s + &shift));
    let ends = if sign(m)?.is_gt() { [low, high] } else { [high, low] };
    Some((
        value,
        ends.map(|end| {
            end * m - if end.has_infinity() { Expr::zero() } else { cas_core::functions::RE.call([&shift]) }
        }),
    ))
}

/// What is positive inside the strip of a Mellin transform from the table.
pub(super) fn mellin_margins(f: &Expr, x: &Expr) -> Option<Vec<Expr>> {
    let (point, _, g) = power_and_logarithm(f, x);
    let entry = DEFINITE.call("mellin", &[&g])?;
    let [_, low, high, _, m] = entry.args() else { return None };
    Some([&point / m - low, high - &point / m].into_iter().filter(|margin| !margin.has_infinity()).collect())
}

fn on_unit_interval(f: &Expr, x: &Expr) -> Option<Expr> {
    let (point, logarithms, g) = power_and_logarithm(f, x);
    let entry = DEFINITE.call("on_unit", &[&g])?;
    let [transform, low] = entry.args() else { return None };
    compare(low, &point)?.is_lt().then(|| derivative_at(transform, logarithms, &point))?
}

/// A rational function on the positive axis, whose poles are simple and have no form in radicals.
fn over_unnamed_poles(f: &Expr, x: &Expr) -> Option<Expr> {
    let (poles, _) = poles(f, x).filter(|(_, decay)| *decay > 1)?;
    let is_clear = |pole: &Pole| {
        pole.order == 1 && decide::number(&pole.root).is_some_and(|z| z.im != 0.0 || z.re < 0.0)
    };
    (poles.iter().any(|pole| pole.root.calls(ROOT_OF)) && poles.iter().all(is_clear))
        .then(|| -Expr::sum(poles.iter().map(|pole| &pole.coefficient * LOG.call([-&pole.root]))))
}

/// A rational function without real poles, perhaps times a wave, over the whole line.
fn by_residues(f: &Expr, x: &Expr) -> Option<Expr> {
    let is_wave =
        |part: &&Expr| part.args_of(SIN).or(part.args_of(COS)).is_some() || exponent_of(part).is_some();
    let wave = f.factors().iter().find(is_wave).cloned().unwrap_or_else(Expr::one);
    let (poles, decay) = poles(&(f / &wave), x)?;
    let sides = poles.iter().map(|pole| match decide::number(&pole.root) {
        Some(z) => z.im.partial_cmp(&0.0),
        None => sign(&IM.call([&pole.root])),
    });
    let sides: Vec<Ordering> = sides.collect::<Option<_>>()?;
    // A sine may cancel a simple pole on the line, which then counts half on either side.
    let is_removable = |pole: &Pole| pole.order == 1 && wave.subs(x, &pole.root).is_zero();
    if decay < if wave.is_one() { 2 } else { 1 }
        || poles.iter().zip(&sides).any(|(pole, side)| side.is_eq() && !is_removable(pole))
    {
        return None;
    }
    let with_exponential = |angle: &Expr| {
        let (phase, rate) = if angle.has(x) { linear(angle, x)? } else { (angle.clone(), Expr::zero()) };
        let way = if sign(&rate)?.is_lt() { Ordering::Less } else { Ordering::Greater };
        let residues =
            poles.iter().zip(&sides).filter(|(_, side)| **side != way.reverse()).map(|(pole, side)| {
                let slope =
                    (i() * &rate).pow(pole.order - 1) / number_theory::factorial((pole.order - 1).into());
                let (re, im) = complex_parts(&(&phase + &rate * &pole.root), x)?;
                let turn = (-im).exp() * (COS.call([&re]) + i() * SIN.call([&re]));
                Some(&pole.coefficient * slope * turn * if side.is_eq() { 1 } else { 2 })
            });
        Some(pi() * i() * way as i32 * residues.sum::<Option<Expr>>()?)
    };
    let value = match wave.args() {
        [] => with_exponential(&Expr::zero())?,
        [z] if wave.args_of(COS).is_some() => (with_exponential(z)? + with_exponential(&-z)?) / 2,
        [z] => (with_exponential(z)? - with_exponential(&-z)?) / 2 / i(),
        [_, exponent] => with_exponential(&normal(&(exponent / i())))?,
        _ => return None,
    };
    Some(normal(&value))
}
