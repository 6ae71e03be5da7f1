//! The incomplete gamma functions and their special cases: error functions and exponential integrals.

use std::f64::consts::LOG2_E;

use super::MAX_TERMS;
use super::gamma::gamma;
use super::series::{asymptotic, convergent};
use crate::ball::{Complex, Magnitude, precision, with_guard_bits};

/// `upper_gamma(a, z) e^z z^(1 - a)`, if `z` is large enough for its asymptotic series.
///
/// The remainder is the first term left out times the integral of `e^-t (1 + t/z)^(a - n - 1)`, and a ray
/// that keeps away from `-z` bounds that.
fn scaled_tail(a: &Complex, z: &Complex) -> Option<Complex> {
    let factor = Magnitude::exp(3.2 * a.im.upper().to_f64()) * (1.0 + a.size()).sqrt();
    asymptotic(&[1 - a, Complex::ONE], &(-1 / z), a.re.to_f64() + 1.0, factor)
}

fn asymptotic_upper_gamma(a: &Complex, z: &Complex) -> Option<Complex> {
    // On the cut the series is real but the function is not: the difference lies within the error.
    let sum = scaled_tail(a, z)?;
    let error = sum.radius();
    Some(if z.is_positive() { sum } else { sum.widen(error) } * z.pow(&(a - 1)) * (-z).exp())
}

fn lower_gamma_series(a: &Complex, z: &Complex) -> Complex {
    // Kummer's transformation chooses the series whose terms do not alternate.
    let sum = if z.re.leans_negative() {
        convergent(std::slice::from_ref(a), &[a + 1], &-z)
    } else {
        convergent(&[Complex::ONE], &[a + 1], z) * (-z).exp()
    };
    sum * z.pow(a) / a
}

pub fn lower_gamma(a: &Complex, z: &Complex) -> Complex {
    asymptotic_upper_gamma(a, z).map_or_else(|| lower_gamma_series(a, z), |upper| gamma(a) - upper)
}

pub fn upper_gamma(a: &Complex, z: &Complex) -> Complex {
    asymptotic_upper_gamma(a, z).unwrap_or_else(|| match a.as_nonpositive_integer() {
        None => gamma(a) - lower_gamma_series(a, z),
        Some(MAX_TERMS..) => Complex::UNKNOWN,
        Some(n) => {
            let decay = (-z).exp();
            let first = entire_integral_series(z) - z.log() - Complex::euler_gamma();
            (1..=n).fold(first, |above, k| (&decay * z.powi(-k) - above) / k)
        }
    })
}

/// The generalised exponential integral `E_n(z)`.
pub fn expint(n: &Complex, z: &Complex) -> Complex {
    if z.is_zero() && (&n.re - 1).is_positive() {
        return 1 / (n - 1);
    }
    z.pow(&(n - 1)) * upper_gamma(&(1 - n), z)
}

fn entire_integral_series(z: &Complex) -> Complex {
    z * convergent(&[Complex::ONE, Complex::ONE], &[2.into(), 2.into()], &-z)
}

/// The integral of `(1 - e^-t) / t` from 0 to `z`.
fn entire_integral(z: &Complex) -> Complex {
    asymptotic_upper_gamma(&Complex::ZERO, z)
        .map_or_else(|| entire_integral_series(z), |tail| tail + z.log() + Complex::euler_gamma())
        .real_if(z.is_real())
}

/// Real on the negative axis, as the mean of the two sides of its cut.
pub fn ei(z: &Complex) -> Complex {
    let value = match asymptotic_upper_gamma(&Complex::ZERO, &-z) {
        Some(tail) if z.is_real() => -tail,
        Some(tail) => z.log() - (-z).log() - tail,
        None => Complex::euler_gamma() + z.log() - entire_integral_series(&-z),
    };
    value.real_if(z.is_real())
}

pub fn li(z: &Complex) -> Complex {
    if z.is_zero() { Complex::ZERO } else { ei(&z.log()) }
}

pub fn shi(z: &Complex) -> Complex {
    (entire_integral(z) - entire_integral(&-z)).shift(-1)
}

pub fn si(z: &Complex) -> Complex {
    shi(&z.times_i()).over_i().real_if(z.is_real())
}

/// The part of `chi(z)` that is entire.
fn even_integral(z: &Complex) -> Complex {
    let sum = entire_integral(z) + entire_integral(&-z);
    Complex::euler_gamma() - sum.shift(-1).real_if(z.re.is_zero())
}

pub fn chi(z: &Complex) -> Complex {
    z.log() + even_integral(z)
}

pub fn ci(z: &Complex) -> Complex {
    z.log() + even_integral(&z.times_i())
}

/// For `z` in the right half-plane.
fn asymptotic_erfc(z: &Complex) -> Option<Complex> {
    let square = z.square();
    let sum = scaled_tail(&Complex::half(), &square)?;
    let error = sum.radius();
    Some((sum.widen(error) * (-square).exp() / (z * Complex::pi().sqrt())).real_if(z.is_real()))
}

fn erf_series(z: &Complex) -> Complex {
    let (square, lower) = (z.square(), [Complex::half() + 1]);
    let sum = if square.re.leans_negative() {
        convergent(&[Complex::half()], &lower, &-square)
    } else {
        convergent(&[Complex::ONE], &lower, &square) * (-square).exp()
    };
    sum * z.shift(1) / Complex::pi().sqrt()
}

pub fn erf(z: &Complex) -> Complex {
    if z.re.leans_negative() {
        return -erf(&-z);
    }
    // The complement is about e^(-z^2), so that many of its bits never reach the result.
    let spared = (z.square().re.to_f64() * LOG2_E).clamp(0.0, (precision() - 16).max(0) as f64) as i64;
    with_guard_bits(-spared, || asymptotic_erfc(z)).map_or_else(|| erf_series(z), |rest| 1 - rest)
}

pub fn erfc(z: &Complex) -> Complex {
    if z.re.leans_negative() {
        return 2 - erfc(&-z);
    }
    asymptotic_erfc(z).unwrap_or_else(|| 1 - erf_series(z))
}

pub fn erfi(z: &Complex) -> Complex {
    erf(&z.times_i()).over_i().real_if(z.is_real())
}

/// `C(z) + i S(z)` and `C(z) - i S(z)`.
fn fresnel_spirals(z: &Complex) -> [Complex; 2] {
    let scaled = z * Complex::pi().sqrt();
    let diagonal = (Complex::ONE + Complex::I).shift(-1);
    [diagonal.clone(), diagonal.conjugate()].map(|turn| erf(&(&scaled * turn.conjugate())) * turn)
}

pub fn fresnel_s(z: &Complex) -> Complex {
    let [forward, backward] = fresnel_spirals(z);
    (forward - backward).shift(-1).over_i().real_if(z.is_real())
}

pub fn fresnel_c(z: &Complex) -> Complex {
    let [forward, backward] = fresnel_spirals(z);
    (forward + backward).shift(-1).real_if(z.is_real())
}
