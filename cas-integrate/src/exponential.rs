//! Writes exponentials, and circular and hyperbolic functions, as powers of one exponential.

use cas_core::functions::LOG;
use cas_core::{Constant, Expr, Rational, View};

use crate::field::small_primes;
use crate::names::{NAMES, varies, x};
use crate::polynomial::{compact, multiply_out, normal};
use crate::trig::{Ratio, sine_and_cosine};

const HIGHEST_POWER: i64 = 1000;

/// The logarithm, with that of a small integer as a sum over its primes, so that `4^x` is seen to be `(2^x)^2`.
pub(crate) fn logarithm(base: &Expr) -> Expr {
    small_primes(base).into_iter().map(|prime| LOG.call([prime])).sum()
}

/// `product` with each exponential of an integer as a product over its primes, if there are several.
pub(crate) fn prime_bases(product: &Expr) -> Option<Expr> {
    let is_split = |factor: &&Expr| factor.base_and_exponent().0.is_integer() && varies(factor);
    product.factors().iter().filter(is_split).nth(1)?;
    let split = |factor: &Expr| -> Expr {
        let (base, exponent) = factor.base_and_exponent();
        small_primes(base).iter().map(|prime| prime.pow(exponent)).product()
    };
    Some(product.factors().iter().map(split).product())
}

/// The base and exponent of the exponential that `expr` is, or of which it is a rational function.
fn kernel(expr: &Expr) -> Option<(Expr, Expr)> {
    match (expr.view(), Ratio::call(expr)) {
        (View::Pow(base, exponent), _) if varies(exponent) && !varies(base) => {
            Some((base.clone(), exponent.clone()))
        }
        (_, Some((ratio, angle))) => {
            Some((Constant::E.into(), if ratio.hyperbolic { angle.clone() } else { angle * Constant::I }))
        }
        _ => None,
    }
}

fn from_exponential(ratio: Ratio, value: &Expr) -> Expr {
    let unit = if ratio.hyperbolic { Expr::one() } else { Constant::I.into() };
    let square = value.pow(2);
    ratio.at(&((&square - 1) / (value * unit * 2)), &((square + 1) / (value * 2)))
}

/// `[g, t, t'/t]`, where `g` is `expr` with the symbol `h` for `t`, its innermost exponential.
pub(crate) fn in_one_exponential(expr: &Expr) -> Option<Expr> {
    let mut kernels: Vec<(Expr, Expr)> = expr.preorder().filter_map(kernel).collect();
    kernels.retain(|(_, exponent)| !exponent.any(|part| kernel(part).is_some()));
    kernels.sort();
    kernels.dedup();
    let rate = |(base, exponent): &(Expr, Expr)| logarithm(base) * exponent.diff(x());
    let first = rate(kernels.first()?);
    let ratios: Vec<Rational> = kernels
        .iter()
        .map(|kernel| normal(&(rate(kernel) / &first)).as_rational().cloned())
        .collect::<Option<_>>()?;
    let unit = ratios.iter().fold(Rational::ZERO, |unit, ratio| unit.gcd(ratio));
    let candidates = kernels.iter().zip(&ratios).filter(|(_, ratio)| !ratio.is_zero());
    let ((base, exponent), ratio) = candidates
        .min_by_key(|((_, exponent), ratio)| (ratio.abs(), exponent.has_minus_sign(), exponent.size()))?;
    let unit = if ratio.is_negative() { -unit } else { unit };
    let exponent = exponent * (&unit / ratio);
    let mut values = Vec::new();
    for ((own_base, own), ratio) in kernels.iter().zip(&ratios) {
        let count = (ratio / &unit).to_i64().filter(|count| count.abs() <= HIGHEST_POWER)?;
        let scale = if own_base == base {
            base.pow(normal(&(own - &exponent * count)))
        } else {
            normal(&(own * logarithm(own_base) - &exponent * logarithm(base) * count)).exp()
        };
        values.push(Some(scale).filter(|scale| !varies(scale))? * NAMES.h.pow(count));
    }
    let g = expr.replace(|part| {
        let own = kernel(part)?;
        let value = &values[kernels.iter().position(|known| *known == own)?];
        Some(Ratio::call(part).map_or_else(|| value.clone(), |(ratio, _)| from_exponential(ratio, value)))
    });
    Some(Expr::list([g, base.pow(&exponent), compact(&(LOG.call([base]) * exponent.diff(x())))]))
}

/// Writes sines and cosines, circular or hyperbolic, with exponentials.
pub(crate) fn to_exponentials(expr: &Expr) -> Expr {
    expr.replace(|part| {
        let ((ratio, _), (_, exponent)) = (Ratio::call(part)?, kernel(part)?);
        let unit = if ratio.hyperbolic { Expr::one() } else { Constant::I.into() };
        let (rising, falling) = (exponent.exp(), (-exponent).exp());
        Some(ratio.at(&((&rising - &falling) / (unit * 2)), &((rising + falling) / 2)))
    })
}

/// A logarithm of `expr`, if that is a product of constant powers of exponentials, up to a local constant.
pub(crate) fn growth(expr: &Expr) -> Option<Expr> {
    match expr.view() {
        _ if !varies(expr) => Some(Expr::zero()),
        View::Mul(factors) => factors.iter().map(growth).sum(),
        View::Pow(base, exponent) if !varies(base) => Some(LOG.call([base]) * exponent),
        View::Pow(base, exponent) if !varies(exponent) => Some(growth(base)? * exponent),
        _ => None,
    }
}

/// A power inside `expr` whose base is an exponential, such as `(2^x)^n`.
pub(crate) fn inner_power(expr: &Expr) -> Option<Expr> {
    expr.preorder()
        .find(|part| matches!(part.view(), View::Pow(base, _) if varies(base) && growth(part).is_some()))
        .cloned()
}

/// A sum of exponentials with sines and cosines for the imaginary parts of its exponents, if `I` then cancels.
pub(crate) fn to_waves(expr: &Expr) -> Option<Expr> {
    let unit = Expr::from(Constant::I);
    let open = |sum: &Expr| -> Expr { sum.terms().iter().map(|term| multiply_out(term, &|_| true)).sum() };
    let waves = open(expr).replace(|part| {
        let (_, exponent) =
            kernel(part).filter(|(base, _)| *base == Constant::E.into() && Ratio::call(part).is_none())?;
        let opened = open(&exponent);
        let (imaginary, real): (Vec<&Expr>, Vec<&Expr>) =
            opened.terms().iter().partition(|term| term.has(&unit));
        let [sine, cosine] = sine_and_cosine(false, &imaginary.into_iter().map(|term| term / &unit).sum());
        Some(Expr::sum(real).exp() * (cosine + sine * &unit))
    });
    Some(compact(&open(&waves))).filter(|waves| !waves.has(&unit))
}
