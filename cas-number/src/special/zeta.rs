//! The zeta functions of Riemann and Hurwitz, by Euler-Maclaurin summation.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::MAX_TERMS;
use super::gamma::gamma;
use crate::ball::{Complex, Magnitude, Real, precision};
use crate::number_theory::even_bernoulli;

pub fn zeta(s: &Complex) -> Complex {
    if (&s.re + 1).is_negative() {
        let factor = Complex::pi().shift(1).pow(s) / Complex::pi() * s.shift(-1).sin_cos_pi().0;
        return factor * gamma(&(1 - s)) * zeta(&(1 - s));
    }
    hurwitz_zeta(s, &Complex::ONE)
}

/// The continuation of the sum of `(a + k)^-s` over `k >= 0`.
pub fn hurwitz_zeta(s: &Complex, a: &Complex) -> Complex {
    euler_maclaurin(s, a, |end| end.pow(&(1 - s)) / (s - 1))
}

/// Sums `(a + k)^-s`, given the `integral` of `t^-s` from a point to infinity.
///
/// After `m` corrections at `x = a + n`, the remainder is at most `4 |(s)_2m| / (2 pi)^2m` times the
/// integral of `|t^(-s - 2m)|` from `x` on.
pub(super) fn euler_maclaurin(s: &Complex, a: &Complex, integral: impl Fn(&Complex) -> Complex) -> Complex {
    let bits = precision() as f64;
    let decay = if s.re.is_positive() { s.re.lower().to_f64() } else { -s.re.upper().to_f64() };
    let reach = bits * (0.25 + bits / 20_000.0).min(1.0) + s.im.upper().to_f64() / 2.0 + (-decay).max(0.0);
    let count = (reach - a.re.to_f64()).max(0.0) + 2.0;
    if count > MAX_TERMS as f64 || !s.is_finite() || a.radius() > Magnitude::ONE && count > 2.0 {
        return Complex::UNKNOWN;
    }
    let exponent = -s;
    let end = a + count as i64;
    let last = end.pow(&exponent);
    let head: Complex = (0..count as i64).map(|k| (a + k).pow(&exponent)).sum();
    let mut sum = head + integral(&end) + last.shift(-1);
    let negligible = sum.upper().max(last.upper()).shift(-precision());

    let angle = (end.im.upper() / end.re.lower()).to_f64().min(FRAC_PI_2);
    let twist = Magnitude::exp(angle * s.im.upper().to_f64().min(1e300));
    let mut bound = (Complex::from(end.re.clone()).pow(&(1 - Complex::from(s.re.clone())))).upper() * twist;
    let shrink = Magnitude::ONE / (end.re.lower() * (TAU - 1e-9));
    let (mut factor, step) = (last * s / &end / 2, 1 / end.square());
    for m in 1.. {
        sum = sum + factor.scale(&Real::from(&even_bernoulli(m as usize)));
        let growth = (s + (2 * m - 2)).upper() * (s + (2 * m - 1)).upper() * shrink * shrink;
        bound = bound * growth;
        let converges = decay + (2 * m) as f64 >= 2.0;
        if converges && (bound <= negligible || growth > Magnitude::ONE) || !bound.is_finite() {
            break;
        }
        factor = factor * (s + (2 * m - 1)) * (s + 2 * m) * &step / ((2 * m + 1) * (2 * m + 2));
    }
    let real = s.is_real() && a.is_real() && (a.is_positive() || s.to_i64().is_some());
    sum.widen(bound.shift(2)).real_if(real)
}
