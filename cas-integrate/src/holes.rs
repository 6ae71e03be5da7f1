//! Removes the tangents and secants that are undefined where the expression that holds them is smooth.

use std::f64::consts::FRAC_PI_2;

use cas_core::functions::{COS, LOG, TAN};
use cas_core::{Expr, View};

use crate::field::sample_of;
use crate::measure::weighted_size;
use crate::names::{NAMES, split_constant, varies, x};
use crate::polynomial::{coefficients, multiply_out, normal};
use crate::shape::{degree, has_higher_function};
use crate::trig::{Ratio, shorten, sine_and_cosine};

/// Longer expressions are left as they are.
const LARGEST: usize = 150;

fn size(expr: &Expr) -> usize {
    weighted_size(expr, 1)
}

/// The angle of a circular function with poles in `expr`.
fn angle_with_poles(expr: &Expr) -> Option<&Expr> {
    let has_poles = |(ratio, _): &(Ratio, &Expr)| !ratio.hyperbolic && ratio.powers.0 + ratio.powers.1 < 1;
    expr.preorder().filter_map(Ratio::call).find(has_poles).map(|(_, angle)| angle)
}

fn in_sine_and_cosine(expr: &Expr, angle: &Expr) -> Expr {
    expr.replace(|part| {
        let (ratio, _) = Ratio::call(part).filter(|(ratio, own)| *own == angle && !ratio.hyperbolic)?;
        Some(ratio.at(&NAMES.sine, &NAMES.cosine))
    })
}

pub(crate) fn without_holes(answer: &Expr) -> Expr {
    let Some(angle) = angle_with_poles(answer) else { return answer.clone() };
    mended(&joined_logarithms(answer, angle), angle)
}

/// Mends the terms that are rational in the waves together, and the others factor by factor.
fn mended(expr: &Expr, angle: &Expr) -> Expr {
    if angle_with_poles(expr).is_none() {
        return expr.clone();
    }
    let is_plain = |part: &Expr| {
        !has_higher_function(part)
            && !part.any(|own| {
                own.base_and_exponent().1.as_rational().is_some_and(|e| !e.is_integer()) && varies(own)
            })
    };
    let (plain, others): (Vec<&Expr>, Vec<&Expr>) = match expr.view() {
        View::Add(parts) | View::Mul(parts) => parts.iter().partition(|part| {
            is_plain(part) && angle_with_poles(part).is_some() || is_plain(part) && expr.is_product()
        }),
        _ if is_plain(expr) => (vec![expr], Vec::new()),
        _ => return expr.map_args(|arg| mended(arg, angle)),
    };
    let join = |parts: Vec<Expr>| if expr.is_sum() { Expr::sum(parts) } else { Expr::product(parts) };
    let plain = join(plain.into_iter().cloned().collect());
    let whole = smooth_form(&plain, angle);
    let plain = whole.unwrap_or_else(|| {
        plain.terms().iter().map(|term| smooth_form(term, angle).unwrap_or_else(|| term.clone())).sum()
    });
    join(others.into_iter().map(|other| mended(other, angle)).chain([plain]).collect())
}

/// The quarters of the circle at which a form in the sine and cosine divides by zero although it stays bounded.
fn hole_count(form: &Expr) -> usize {
    let size_at = |expr: &Expr, angle: f64| {
        let value_of = |symbol| {
            let own = Expr::from(symbol);
            Some(if own == NAMES.sine {
                angle.sin().into()
            } else if own == NAMES.cosine {
                angle.cos().into()
            } else {
                sample_of(symbol)
            })
        };
        expr.to_complex(value_of).map_or(f64::INFINITY, |value| value.norm())
    };
    let is_hole = |quarter: &u8| {
        let at = f64::from(*quarter) * FRAC_PI_2;
        let divides = |part: &Expr| {
            part.base_and_exponent().1.has_minus_sign() && size_at(part.base_and_exponent().0, at) < 1e-9
        };
        form.any(divides) && size_at(form, at + 1e-3) < 3.0 * size_at(form, at + 1e-2) + 1e-3
    };
    (0..4).filter(is_hole).count()
}

/// A form of a rational function of the waves with fewer holes.
fn smooth_form(expr: &Expr, angle: &Expr) -> Option<Expr> {
    let written = Some(in_sine_and_cosine(expr, angle)).filter(|written| written.size() < LARGEST)?;
    let holes = Some(hole_count(&written)).filter(|holes| *holes > 0)?;
    let (s, c) = (&NAMES.sine, &NAMES.cosine);
    let fraction = normal(&written);
    // Each factor may lose the squares of either wave, by Pythagoras.
    let shortest = |base: &Expr| {
        let reduced = [(s, c), (c, s)].map(|(own, other)| normal(&without_squares(base, own, other)));
        reduced.into_iter().fold(base.clone(), |best, form| std::cmp::min_by_key(best, form, size))
    };
    let power = |factor: &Expr| match factor.base_and_exponent() {
        (base, exponent) if base.is_sum() => shortest(base).pow(exponent),
        _ => factor.clone(),
    };
    let reduced: Expr = fraction.factors().iter().map(power).product();
    let mut forms = vec![reduced.clone(), multiply_out_waves(&reduced)];
    for (own, other) in [(s, c), (c, s)] {
        for sum in [1 + own, 1 - own] {
            forms.push(
                normal(&(&reduced * other.pow(2) / (&sum * (2 - &sum))))
                    .subs(&(1 - own.pow(2)), &(&sum * (2 - &sum))),
            );
        }
    }
    let best = forms.into_iter().map(|form| (hole_count(&form), size(&form), form)).min()?;
    let [sine, cosine] = sine_and_cosine(false, angle);
    (best.0 < holes).then(|| shorten(&best.2.subs(s, &sine).subs(c, &cosine)))
}

fn multiply_out_waves(expr: &Expr) -> Expr {
    let hidden = expr
        .subs(x(), &NAMES.h)
        .subs(&NAMES.sine, &(x() * &NAMES.sine))
        .subs(&NAMES.cosine, &(x() * &NAMES.cosine));
    multiply_out(&hidden, &|_| true).subs(x(), Expr::one()).subs(&NAMES.h, x())
}

fn without_squares(poly: &Expr, wave: &Expr, other: &Expr) -> Expr {
    poly.replace(|part| {
        let count = part
            .base_and_exponent()
            .1
            .as_i64()
            .filter(|count| *count > 1 && part.base_and_exponent().0 == wave)?;
        Some((1 - other.pow(2)).pow(count / 2) * wave.pow(count % 2))
    })
}

/// The logarithms of polynomials in the tangent as those of forms in the sine and cosine, if the logarithm of
/// the cosine then cancels.
fn joined_logarithms(answer: &Expr, angle: &Expr) -> Expr {
    let (tangent, of_cosine) = (TAN.call([angle]), LOG.call([COS.call([angle])]));
    let [sine, cosine] = sine_and_cosine(false, angle);
    let homogeneous = |part: &Expr| {
        let [argument] = part.args_of(LOG)? else { return None };
        let marked = Some(argument.subs(&tangent, &NAMES.h))
            .filter(|marked| !varies(marked) && marked.has(&NAMES.h))?;
        let poly = marked.subs(&NAMES.h, x());
        let all = degree(&poly).and_then(|_| coefficients(&poly))?;
        let term = |(k, own): (usize, &Expr)| own * sine.pow(k) * cosine.pow(all.len() - 1 - k);
        Some(LOG.call([all.iter().enumerate().map(term).sum::<Expr>()]) - &of_cosine * (all.len() - 1))
    };
    let is_linear = |term: &Expr| !term.calls(LOG) || split_constant(term).1.args_of(LOG).is_some();
    let (constant, sum) = split_constant(answer);
    if !sum.calls(LOG) || !sum.terms().iter().all(is_linear) {
        return answer.clone();
    }
    let term = |term: &Expr| {
        let (scale, part) = split_constant(term);
        homogeneous(&part).map_or(term.clone(), |parts| parts.terms().iter().map(|own| own * &scale).sum())
    };
    let joined: Expr = sum.terms().iter().map(term).sum();
    if joined.has(&of_cosine) || !sum.has(&of_cosine) { answer.clone() } else { constant * joined }
}
