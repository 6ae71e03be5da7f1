//! The gamma function by Stirling's series, with its logarithm, derivatives and repeated integrals.

use std::f64::consts::TAU;

use super::MAX_TERMS;
use super::zeta::{euler_maclaurin, hurwitz_zeta};
use crate::ball::{Complex, Real, precision, with_guard_bits};
use crate::number_theory::even_bernoulli;

/// `log gamma(z)` for a large `z` in the right half-plane, where the remainder after `k` terms is at
/// most `2^k` times the next.
fn stirling(z: &Complex) -> Complex {
    let mut sum = (z - Complex::half()) * z.log() - z + Complex::from(Real::pi().shift(1).log().shift(-1));
    let mut power = 1 / z;
    let step = power.square();
    for k in 1..precision() {
        let term = power.scale(&(Real::from(&even_bernoulli(k as usize)) / (2 * k * (2 * k - 1))));
        let error = term.upper().shift(if z.is_real() { 0 } else { k });
        if error.exponent() < -precision() || !error.is_finite() {
            return sum.widen(error).real_if(z.is_real());
        }
        sum = sum + term;
        power = power * &step;
    }
    Complex::UNKNOWN
}

/// How far to the right `z` must move for Stirling's series. High precision moves far, to spare Bernoulli
/// numbers.
fn distance_to_stirling(z: &Complex) -> i64 {
    let needed = (precision() as f64 * (0.3 + precision() as f64 / 5000.0).min(4.0)).max(10.0);
    if z.lower().to_f64() > needed { 1 } else { (needed - z.re.to_f64()) as i64 + 1 }
}

/// `z (z + 1) ... (z + count - 1)`, by halves so that few rotations widen the ball.
fn rising(z: &Complex, count: i64) -> Complex {
    match count {
        0 => Complex::ONE,
        1 => z.clone(),
        _ => rising(z, count / 2) * rising(&(z + count / 2), count - count / 2),
    }
}

pub(super) fn factorial(n: i64) -> Complex {
    gamma(&(n + 1).into())
}

fn is_too_wide(z: &Complex) -> bool {
    z.radius().to_f64() > 0.25
}

pub fn gamma(z: &Complex) -> Complex {
    if is_too_wide(z) {
        return Complex::UNKNOWN;
    }
    if let Some(n) = z.to_i64().filter(|n| (1..precision()).contains(n)) {
        return rising(&Complex::ONE, n - 1);
    }
    if z.re.leans_negative() {
        return Complex::pi() / (z.sin_cos_pi().0 * gamma(&(1 - z)));
    }
    with_guard_bits(12, || {
        let count = distance_to_stirling(z);
        stirling(&(z + count)).exp() / rising(z, count)
    })
}

/// `1 / gamma(z)`, which has no poles.
pub(super) fn reciprocal_gamma(z: &Complex) -> Complex {
    if z.re.to_f64() < 0.25 { z.sin_cos_pi().0 * gamma(&(1 - z)) / Complex::pi() } else { 1 / gamma(z) }
}

/// The continuation of `log gamma` from the positive axis, continuous from above on the negative one.
pub fn log_gamma(z: &Complex) -> Complex {
    if is_too_wide(z) || z.im.contains_zero() && !z.is_real() && !z.re.is_positive() {
        return Complex::UNKNOWN;
    }
    if z.re.leans_negative() {
        let whole = Complex::from(z.re.whole_part());
        let turns = (&whole * Complex::pi()).times_i() * if z.im.leans_negative() { -1 } else { 1 };
        return Complex::pi().log() - (z - whole).sin_cos_pi().0.log() + turns - log_gamma(&(1 - z));
    }
    let count = distance_to_stirling(z);
    if z.is_real() {
        return stirling(&(z + count)) - rising(z, count).log();
    }
    // Turning the product back by its rough angle keeps its logarithm on the right sheet.
    let angle: f64 = (0..count).map(|k| (z + k).to_complex64().arg()).sum();
    let turn = Complex::new(Real::ZERO, Real::from_f64(angle));
    stirling(&(z + count)) - (rising(z, count) * (-&turn).exp()).log() - turn
}

pub fn beta(a: &Complex, b: &Complex) -> Complex {
    gamma(a) * gamma(b) * reciprocal_gamma(&(a + b))
}

pub fn binomial(n: &Complex, k: &Complex) -> Complex {
    match k.to_i64() {
        Some(k @ 0..=1000) => rising(&(n - k + 1), k) / factorial(k),
        _ => gamma(&(n + 1)) * reciprocal_gamma(&(k + 1)) * reciprocal_gamma(&(n - k + 1)),
    }
}

pub(super) fn digamma(z: &Complex) -> Complex {
    if z.re.is_negative() {
        let (sin, cos) = z.sin_cos_pi();
        return digamma(&(1 - z)) - Complex::pi() * cos / sin;
    }
    -euler_maclaurin(&Complex::ONE, z, |end| -end.log())
}

/// Order -1 is `log_gamma`, and each lower order is the integral from 0 of the one above.
pub fn polygamma(order: &Complex, z: &Complex) -> Complex {
    match order.to_i64() {
        Some(0) => digamma(z),
        Some(-1) => log_gamma(z),
        Some(n @ 1..) => factorial(n) * hurwitz_zeta(&(n + 1).into(), z) * (n % 2 * 2 - 1),
        Some(n @ -1000..) => integrated_log_gamma(-n - 1, z),
        _ => Complex::UNKNOWN,
    }
}

/// Integrates `log_gamma(t) = log_gamma(n + t) - sum(log(t + k), k < n)`, the first part as a Taylor series.
fn integrated_log_gamma(times: i64, z: &Complex) -> Complex {
    if z.size() * TAU > MAX_TERMS as f64 {
        return Complex::UNKNOWN;
    }
    let n = (z.size() * TAU) as i64 + 16;
    let centre = Complex::from(n);
    let mut power = z.powi(times) / factorial(times);
    let negligible = power.upper().shift(-precision());
    let mut sum = &power * log_gamma(&centre);
    for j in 1.. {
        power = power * z * j / (j + times);
        let coefficient = if j == 1 { -digamma(&centre) } else { hurwitz_zeta(&j.into(), &centre) / j };
        let term = &power * coefficient * (1 - j % 2 * 2);
        sum = sum + &term;
        if j > 1 && (term.upper() <= negligible || !term.is_finite()) {
            sum = sum.widen(term.upper());
            break;
        }
    }
    let integrated_log = |times: i64, x: &Complex| {
        let harmonic: Complex = (1..=times).map(|k| Complex::ONE / k).sum();
        if x.is_zero() { Complex::ZERO } else { x.powi(times) / factorial(times) * (x.log() - harmonic) }
    };
    for k in 0..n {
        let at_zero = (0..times).map(|i| integrated_log(times - i, &k.into()) * z.powi(i) / factorial(i));
        sum = sum - integrated_log(times, &(z + k)) + at_zero.sum::<Complex>();
    }
    sum.real_if(z.is_positive())
}
