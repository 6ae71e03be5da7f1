//! Bessel functions: Hankel's expansions for large arguments, and power series otherwise.

use super::MAX_TERMS;
use super::gamma::{digamma, factorial, reciprocal_gamma};
use super::series::{asymptotic, convergent};
use crate::ball::{Complex, Magnitude, precision};

/// The sign of `z^2` in the series of J and Y.
const OSCILLATING: i64 = -1;
/// The sign of `z^2` in the series of I and K.
const MODIFIED: i64 = 1;

/// `K(z) e^z sqrt(2 z / pi)`, with Olver's bound on the remainder, if `z` is large enough.
fn hankel_series(order: &Complex, z: &Complex) -> Option<Complex> {
    let factor = Magnitude::exp(1.6 * (order.size().powi(2) + 0.25) / z.lower().to_f64());
    let parameters = [Complex::half() + order, Complex::half() - order];
    let sum = asymptotic(&parameters, &(-1 / z.shift(1)), 1.0, factor)?;
    let error = sum.radius();
    Some(sum.widen(error))
}

/// J and Y for a large `z` in the right half-plane.
fn hankel_pair(order: &Complex, z: &Complex) -> Option<(Complex, Complex)> {
    let (outward, inward) = (hankel_series(order, &z.over_i())?, hankel_series(order, &z.times_i())?);
    let phase = (z - (order.shift(1) + 1) * Complex::pi().shift(-2)).times_i();
    let (first, second) = (outward * phase.exp(), inward * (-phase).exp());
    let scale = (z * Complex::pi().shift(1)).sqrt();
    Some(((&first + &second) / &scale, (first - second).over_i() / scale))
}

/// J or I, by `sign`.
fn first_kind(order: &Complex, z: &Complex, sign: i64) -> Complex {
    if let Some(n @ 1..) = order.as_nonpositive_integer() {
        return first_kind(&-order, z, sign) * sign.pow((n % 2) as u32);
    }
    let turned = if sign == MODIFIED { z.times_i() } else { z.clone() };
    let turned = if turned.re.leans_negative() { -turned } else { turned };
    let value = match hankel_pair(order, &turned) {
        Some((j, _)) => j * z.pow(order) / turned.pow(order),
        None => {
            let (half, next) = (z.shift(-1), order + 1);
            half.pow(order) * reciprocal_gamma(&next) * convergent(&[], &[next], &(half.square() * sign))
        }
    };
    value.real_if(order.is_real() && z.is_positive() || order.to_i64().is_some() && z.is_real())
}

pub fn bessel_j(order: &Complex, z: &Complex) -> Complex {
    first_kind(order, z, OSCILLATING)
}

pub fn bessel_i(order: &Complex, z: &Complex) -> Complex {
    first_kind(order, z, MODIFIED)
}

/// The limit at an integer order `n >= 0`: `2 K` for the modified sign, and `-pi Y` for the other.
fn logarithmic_series(n: i64, z: &Complex, sign: i64) -> Complex {
    if n > MAX_TERMS || z.size() > MAX_TERMS as f64 {
        return Complex::UNKNOWN;
    }
    let half = z.shift(-1);
    let step = half.square() * sign;
    let mut polar = Complex::ZERO;
    if n > 0 {
        let sum = (1..n).rev().fold(Complex::ONE, |inner, k| 1 - inner * &step / (k * (n - k)));
        polar = sum * factorial(n - 1) / half.powi(n);
    }
    let mut weight = digamma(&(n + 1).into()) - Complex::euler_gamma() - half.log().shift(1);
    let (mut term, mut sum, mut largest) = (Complex::ONE, weight.clone(), Magnitude::ONE);
    for k in 1.. {
        term = term * &step / (k * (n + k));
        weight = weight + Complex::from(n + 2 * k) / (k * (n + k));
        sum = sum + &term * &weight;
        largest = largest.max(term.upper());
        let shrinking = 4.0 * step.size() < (k * (n + k)) as f64;
        if shrinking && term.upper() <= largest.shift(-precision()) || !term.is_finite() {
            break;
        }
    }
    let tail = term.upper() * (weight.size() + 4.0);
    polar + sum.widen(tail) * (&half * -sign).powi(n) / factorial(n)
}

pub fn bessel_y(order: &Complex, z: &Complex) -> Complex {
    let value = if z.re.leans_negative() {
        if let Some((j, y)) = hankel_pair(order, &-z) {
            let half_turn = z.log() - (-z).log();
            let jump = (&half_turn / Complex::pi()).shift(1) * order.sin_cos_pi().1;
            return y * (-(half_turn * order)).exp() + jump * j;
        }
        y_series(order, z)
    } else {
        hankel_pair(order, z).map_or_else(|| y_series(order, z), |(_, y)| y)
    };
    value.real_if(order.is_real() && z.is_positive())
}

fn y_series(order: &Complex, z: &Complex) -> Complex {
    if let Some(n) = order.to_i64() {
        let sign = if n < 0 && n % 2 != 0 { 1 } else { -1 };
        return logarithmic_series(n.abs(), z, OSCILLATING) * sign / Complex::pi();
    }
    let (sin, cos) = order.sin_cos_pi();
    (bessel_j(order, z) * cos - bessel_j(&-order, z)) / sin
}

pub fn bessel_k(order: &Complex, z: &Complex) -> Complex {
    let right_angle = Complex::pi().shift(-1);
    let value = match (hankel_series(order, z), order.to_i64()) {
        (Some(sum), _) => sum * (-z).exp() * right_angle.sqrt() / z.sqrt(),
        (None, Some(n)) => logarithmic_series(n.abs(), z, MODIFIED).shift(-1),
        (None, None) => (bessel_i(&-order, z) - bessel_i(order, z)) * right_angle / order.sin_cos_pi().0,
    };
    value.real_if(order.is_real() && z.is_positive())
}
