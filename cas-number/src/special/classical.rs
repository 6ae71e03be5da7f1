//! The solutions of Airy's, Kummer's, Hermite's and Legendre's equations, by hypergeometric and Bessel functions.

use super::bessel::{bessel_i, bessel_j, bessel_k};
use super::gamma::{digamma, factorial, gamma, reciprocal_gamma};
use super::series::{convergent, degree};
use super::{MAX_TERMS, hypergeometric};
use crate::ball::{Complex, Magnitude, precision};

/// Beyond this size, Airy's functions go by Bessel's, which have asymptotic series.
const AIRY_SERIES_REACH: f64 = 8.0;

fn third(count: i64) -> Complex {
    Complex::from(count) / 3
}

/// Ai, or Bi if `second`, or the derivative of that (DLMF 9.4.1-4 and 9.6.1-9).
pub fn airy(z: &Complex, second: bool, derived: bool) -> Complex {
    let (three, order) = (Complex::from(3), third(1 + i64::from(derived)));
    let value = if z.size() <= AIRY_SERIES_REACH {
        let series = |lower: i64| convergent(&[], &[third(lower)], &(z.powi(3) / 9));
        let (even, odd) =
            if derived { (z.square().shift(-1) * series(5), series(1)) } else { (series(2), z * series(4)) };
        let [even, odd] =
            [(even, 2), (odd, 1)].map(|(sum, k)| sum * reciprocal_gamma(&third(k)) / three.pow(&third(k)));
        if second { (even + odd) * three.sqrt() } else { even - odd }
    } else {
        let is_left = z.re.leans_negative();
        let w = if is_left { -z } else { z.clone() };
        let (zeta, scale) =
            (&w * w.sqrt() * third(2), if derived { w.clone() } else { w.sqrt() } / three.sqrt());
        let sign = if derived { -1 } else { 1 };
        match (is_left, second) {
            (false, false) => scale * bessel_k(&order, &zeta) * sign / Complex::pi(),
            (false, true) => scale * (bessel_i(&-&order, &zeta) + bessel_i(&order, &zeta)),
            (true, false) => {
                scale * (bessel_j(&order, &zeta) + bessel_j(&-&order, &zeta) * sign) / three.sqrt()
            }
            (true, true) => scale * (bessel_j(&-&order, &zeta) - bessel_j(&order, &zeta) * sign),
        }
    };
    value.real_if(z.is_real())
}

fn kummer(a: Complex, b: Complex, z: &Complex) -> Complex {
    hypergeometric(&[a], &[b], z)
}

/// Tricomi's function U (DLMF 13.2.7, 13.2.40 and 13.2.42).
pub fn tricomi(a: &Complex, b: &Complex, z: &Complex) -> Complex {
    let upper = [a.clone(), a - b + 1];
    let value = match b.to_i64() {
        _ if degree(&upper).is_some() => z.pow(&-a) * convergent(&upper, &[], &(-1 / z)),
        Some(n @ 1..) => logarithmic_tricomi(a, n - 1, z),
        Some(n) if n > -MAX_TERMS => z.powi(1 - n) * logarithmic_tricomi(&upper[1], 1 - n, z),
        _ => {
            let regular = gamma(&(1 - b)) * reciprocal_gamma(&upper[1]) * kummer(a.clone(), b.clone(), z);
            regular
                + gamma(&(b - 1)) * reciprocal_gamma(a) * z.pow(&(1 - b)) * kummer(upper[1].clone(), 2 - b, z)
        }
    };
    value.real_if(a.is_real() && b.is_real() && z.is_positive())
}

/// `U(a, n + 1, z)` (DLMF 13.2.9).
fn logarithmic_tricomi(a: &Complex, n: i64, z: &Complex) -> Complex {
    // From this term on each is at most a quarter of the last, and its weight grows by less than 4.
    let settled = (2.0 * a.size()).max(8.0 * z.size()) + 1.0;
    if n > MAX_TERMS || settled > MAX_TERMS as f64 || !z.is_finite() {
        return Complex::UNKNOWN;
    }
    let (mut polar, mut rising) = (Complex::ZERO, Complex::ONE);
    for k in (1..=n).rev() {
        polar = polar + &rising * factorial(k - 1) / z.powi(k);
        rising = rising * (k - a) / (n - k + 1);
    }
    let mut weight = z.log() + digamma(a) + Complex::euler_gamma() - digamma(&(n + 1).into());
    let (mut term, mut sum, mut largest) = (Complex::ONE, weight.clone(), Magnitude::ONE);
    for k in 1.. {
        term = term * (a + (k - 1)) * z / (k * (n + k));
        weight = weight + 1 / (a + (k - 1)) - Complex::from(n + 2 * k) / (k * (n + k));
        sum = sum + &term * &weight;
        largest = largest.max(term.upper());
        if k as f64 > settled && term.upper() <= largest.shift(-precision()) || !term.is_finite() {
            break;
        }
    }
    let (tail, sign) = (term.upper() * (weight.size() + 4.0), if n % 2 == 0 { -1 } else { 1 });
    polar * reciprocal_gamma(a) + sum.widen(tail) * sign * reciprocal_gamma(&(a - n)) / factorial(n)
}

/// Hermite's function, by its even and odd parts.
pub fn hermite(n: &Complex, z: &Complex) -> Complex {
    let (low, high, square) = (-n.shift(-1), (1 - n).shift(-1), z.square());
    let even = reciprocal_gamma(&high) * kummer(low.clone(), Complex::half(), &square);
    let odd = reciprocal_gamma(&low) * z.shift(1) * kummer(high, Complex::half() + 1, &square);
    (Complex::from(2).pow(n) * Complex::pi().sqrt() * (even - odd)).real_if(n.is_real() && z.is_real())
}

/// Legendre's function P (DLMF 14.3.1).
pub fn legendre_p(n: &Complex, z: &Complex) -> Complex {
    hypergeometric(&[-n, n + 1], &[Complex::ONE], &(1 - z).shift(-1))
}

/// Ferrers's function Q, by its even and odd parts (DLMF 14.3.12).
pub fn legendre_q(n: &Complex, z: &Complex) -> Complex {
    let (half, square) = (n.shift(-1), z.square());
    let ((sin, cos), low, high) = (half.sin_cos_pi(), &half + Complex::half(), &half + 1);
    let even = sin.shift(-1)
        * gamma(&low)
        * reciprocal_gamma(&high)
        * hypergeometric(&[-half, low.clone()], &[Complex::half()], &square);
    let odd = cos
        * gamma(&high)
        * reciprocal_gamma(&low)
        * z
        * hypergeometric(&[1 - low, high], &[Complex::half() + 1], &square);
    Complex::pi().sqrt() * (odd - even)
}
