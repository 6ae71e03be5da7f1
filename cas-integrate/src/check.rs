//! Checks an antiderivative by differentiating it and comparing values.

use cas_core::functions::{ATAN, ATANH, LOG};
use cas_core::sample::{Sample, with_known_functions};
use cas_core::{Complex64, Expr, Truth, View, budget};

/// The work allowed for one point, beyond which it decides nothing.
const STEPS_PER_POINT: u64 = 20_000_000;

/// A point where every symbol is positive, and then points where all are complex.
pub(crate) fn points() -> impl Iterator<Item = Sample> {
    std::iter::once(Sample::real(0)).chain([0, 1, 3, 4, 2, 5, 8].map(Sample::complex))
}

/// Whether the derivative of `antiderivative` is `integrand`, judged at a point where every symbol is
/// positive and at several where all are complex. It is unknown if fewer than two points can be evaluated.
pub fn check(integrand: &Expr, antiderivative: &Expr, variable: &Expr) -> Truth {
    let (wanted, slope) =
        (with_known_functions(integrand), with_known_functions(antiderivative).diff(variable));
    let verdicts: Vec<bool> = points().filter_map(|point| agrees(&wanted, &slope, point)).take(4).collect();
    match verdicts.len() {
        _ if verdicts.contains(&false) => Truth::No,
        2.. => Truth::Yes,
        _ => Truth::Unknown,
    }
}

/// Whether ball arithmetic shows that the derivative of `answer` is not `integrand` at this point.
pub(crate) fn differs_at(integrand: &Expr, answer: &Expr, point: Sample) -> bool {
    let slope = with_known_functions(answer).diff(crate::names::x());
    agrees(&with_known_functions(integrand), &slope, point) == Some(false)
}

/// Whether `answer` has a value at the sample points where `integrand` has one. It has none where a quantity
/// that was taken to be in general position makes a divisor zero, or a logarithm infinite.
pub(crate) fn is_defined_with(answer: &Expr, integrand: &Expr) -> bool {
    let is_singular = |part: &Expr, point: Sample| {
        let size = |expr: &Expr| expr.to_complex(|symbol| point.double(symbol)).map(Complex64::norm);
        let is_nil = |expr: &Expr| {
            !crate::shape::is_rational(expr) && size(expr).is_some_and(|own| own < 1e-7 * scale(expr, &size))
        };
        match part.view() {
            View::Pow(base, exponent) => base.is_sum() && exponent.has_minus_sign() && is_nil(base),
            View::Call(function, [z]) if function == LOG => is_nil(z),
            View::Call(function, [z]) if function == ATAN => is_nil(&(z.pow(2) + 1)),
            View::Call(function, [z]) if function == ATANH => is_nil(&(z.pow(2) - 1)),
            _ => false,
        }
    };
    let lacks_value = |expr: &Expr, point| expr.any(|part| is_singular(part, point));
    points().take(3).all(|point| !lacks_value(answer, point) || lacks_value(integrand, point))
}

/// The size of the terms of a sum, up to 1.
fn scale(expr: &Expr, size: &dyn Fn(&Expr) -> Option<f64>) -> f64 {
    if expr.is_sum() { expr.args().iter().filter_map(size).sum::<f64>().clamp(1e-7, 1.0) } else { 1.0 }
}

/// Double precision settles most points; only a difference has to be confirmed in ball arithmetic.
fn agrees(wanted: &Expr, slope: &Expr, point: Sample) -> Option<bool> {
    let value_of = |symbol| point.double(symbol);
    let is_close = |a: Complex64, b: Complex64| (a - b).norm() <= 1e-10 * a.norm() + 1e-25;
    if wanted.to_complex(value_of).zip(slope.to_complex(value_of)).is_some_and(|(a, b)| is_close(a, b)) {
        return Some(true);
    }
    budget::attempt(STEPS_PER_POINT, || {
        Some(is_close(wanted.evaluate_at(value_of)?, slope.evaluate_at(value_of)?))
    })?
}
