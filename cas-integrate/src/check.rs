//! Checks an antiderivative by differentiating it and comparing values.

use std::hash::BuildHasher;

use cas_core::functions::{ATAN, ATANH, DERIVED, LOG};
use cas_core::{Complex64, Expr, Symbol, Truth, View, budget};
use rustc_hash::FxBuildHasher;

/// The work allowed for one point, beyond which it decides nothing.
const STEPS_PER_POINT: u64 = 20_000_000;

/// Whether the derivative of `antiderivative` is `integrand`, judged at a point where every symbol is
/// positive and at several where all are complex. It is unknown if fewer than two points can be evaluated.
pub fn check(integrand: &Expr, antiderivative: &Expr, variable: &Expr) -> Truth {
    let (wanted, slope) = (concrete(integrand), concrete(antiderivative).diff(variable));
    let mut agreed = 0;
    for point in 0..8 {
        match agrees(&wanted, &slope, point) {
            Some(false) => return Truth::No,
            Some(true) => agreed += 1,
            None => {}
        }
        if agreed == 4 {
            break;
        }
    }
    if agreed >= 2 { Truth::Yes } else { Truth::Unknown }
}

/// Whether `answer` has a value at the sample points where `integrand` has one. It has none where a quantity
/// that was taken to be in general position makes a divisor zero, or a logarithm infinite.
pub(crate) fn is_defined_with(answer: &Expr, integrand: &Expr) -> bool {
    let is_singular = |part: &Expr, point: u32| {
        let size =
            |expr: &Expr| expr.to_complex(|symbol| Some(coordinate(symbol, point))).map(Complex64::norm);
        let is_nil = |expr: &Expr| size(expr).is_some_and(|size| size < 1e-7);
        match part.view() {
            View::Pow(base, exponent) => base.is_sum() && exponent.has_minus_sign() && is_nil(base),
            View::Call(function, [z]) if function == LOG => is_nil(z),
            View::Call(function, [z]) if function == ATAN => is_nil(&(z.pow(2) + 1)),
            View::Call(function, [z]) if function == ATANH => is_nil(&(z.pow(2) - 1)),
            _ => false,
        }
    };
    let lacks_value = |expr: &Expr, point| expr.any(|part| is_singular(part, point));
    [0, 1, 2].into_iter().all(|point| !lacks_value(answer, point) || lacks_value(integrand, point))
}

/// Double precision settles most points; only a difference has to be confirmed in ball arithmetic.
fn agrees(wanted: &Expr, slope: &Expr, point: u32) -> Option<bool> {
    let value_of = |symbol| Some(coordinate(symbol, point));
    let is_close = |a: Complex64, b: Complex64| (a - b).norm() <= 1e-10 * a.norm() + 1e-25;
    if wanted.to_complex(value_of).zip(slope.to_complex(value_of)).is_some_and(|(a, b)| is_close(a, b)) {
        return Some(true);
    }
    budget::attempt(STEPS_PER_POINT, || {
        Some(is_close(wanted.evaluate_at(value_of)?, slope.evaluate_at(value_of)?))
    })?
}

/// Later points lie closer to 0, where series converge.
fn coordinate(symbol: Symbol, point: u32) -> Complex64 {
    let bits = FxBuildHasher.hash_one((symbol.name(), point)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let [size, turn] = [44, 24].map(|shift| ((bits >> shift) & 0xf_ffff) as f64 / f64::from(1 << 20));
    Complex64::from_polar(
        (0.3 + 1.4 * size) * if point < 5 { 1.0 } else { 0.3 },
        if point == 0 { 0.0 } else { 6.2 * turn - 3.1 },
    )
}

/// An undefined function of one argument stands for a sum of two exponentials, whose derivatives of every
/// order are known.
fn concrete(expr: &Expr) -> Expr {
    let sample = |name: &str, order: &Expr, argument: &Expr| -> Expr {
        let rate = |shift: u64| Expr::fraction((FxBuildHasher.hash_one(name) % 7 + shift) as i64, 11);
        [rate(2), rate(12)].iter().map(|rate| rate.pow(order) * (rate * argument).exp()).sum()
    };
    expr.map_bottom_up(|part| match part.view() {
        View::Call(function, [argument]) if function.is_undefined() => {
            sample(function.name(), &Expr::zero(), argument)
        }
        View::Call(function, [name, orders, argument]) if function == DERIVED && orders.args().len() == 1 => {
            sample(name.as_text().unwrap_or_default(), &orders.args()[0], argument)
        }
        _ => part,
    })
}
