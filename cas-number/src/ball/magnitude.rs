//! Upper bounds: doubles with a wide exponent, whose arithmetic rounds up.

use std::ops::{Add, Div, Mul};

/// Exponents beyond this count as an overflow.
pub(super) const MAX_EXPONENT: i64 = 1 << 58;
/// Covers the rounding of one operation on doubles.
const UP: f64 = 1.0 + 2.0 * f64::EPSILON;

/// `fraction * 2^exponent`, with the fraction in [1, 2) except in zero and infinity.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Magnitude {
    exponent: i64,
    fraction: f64,
}

/// `2^-gap`, or an upper bound where that is negligible.
#[inline]
fn shrink(gap: i64) -> f64 {
    f64::from_bits((1023 - gap.min(100) as u64) << 52)
}

impl Magnitude {
    pub const ZERO: Self = Self { exponent: -4 * MAX_EXPONENT, fraction: 0.0 };
    pub const ONE: Self = Self::power_of_two(0);
    pub const INFINITE: Self = Self { exponent: 4 * MAX_EXPONENT, fraction: f64::INFINITY };

    pub const fn power_of_two(exponent: i64) -> Self {
        Self { exponent, fraction: 1.0 }
    }

    /// `|value| * 2^exponent`.
    #[inline]
    pub fn new(value: f64, exponent: i64) -> Self {
        if value == 0.0 {
            return Self::ZERO;
        }
        let bits = value.abs().to_bits();
        let exponent = exponent + (bits >> 52).max(1) as i64 - 1023;
        if !value.is_finite() || exponent > MAX_EXPONENT {
            return Self::INFINITE;
        }
        let fraction = f64::from_bits(bits & ((1 << 52) - 1) | (1023 << 52));
        Self { exponent: exponent.max(-MAX_EXPONENT), fraction }
    }

    /// A bound on `e^power`.
    pub fn exp(power: f64) -> Self {
        let bits = power * std::f64::consts::LOG2_E;
        let bits = (bits + bits.abs() * 1e-12).clamp(-1e18, 1e18);
        Self::new((bits - bits.floor()).exp2() * UP, bits.floor() as i64)
    }

    #[inline]
    pub fn is_zero(self) -> bool {
        self.fraction == 0.0
    }

    #[inline]
    pub fn is_finite(self) -> bool {
        self.fraction.is_finite()
    }

    /// The logarithm to base 2, rounded down.
    pub fn exponent(self) -> i64 {
        self.exponent
    }

    pub fn to_f64(self) -> f64 {
        if self.is_zero() { 0.0 } else { self.fraction * 2f64.powi(self.exponent.clamp(-1000, 1100) as i32) }
    }

    /// This times `2^bits`.
    #[inline]
    pub fn shift(self, bits: i64) -> Self {
        Self::new(self.fraction, self.exponent + bits)
    }

    pub fn max(self, other: Self) -> Self {
        if self < other { other } else { self }
    }

    pub fn sqrt(self) -> Self {
        let odd = self.exponent & 1;
        Self::new((self.fraction * (1 + odd) as f64).sqrt() * UP, (self.exponent - odd) / 2)
    }

    /// A lower bound on `self - other`, and at least zero. It allows for `self` having been rounded up.
    pub fn minus(self, other: Self) -> Self {
        if self <= other {
            return Self::ZERO;
        }
        let rest = self.fraction * (1.0 - 1e-14) - other.fraction * shrink(self.exponent - other.exponent);
        Self::new(rest.max(0.0), self.exponent)
    }
}

impl From<f64> for Magnitude {
    fn from(value: f64) -> Self {
        Self::new(value * UP, 0)
    }
}

impl Add for Magnitude {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        let (large, small) = if self.exponent < other.exponent { (other, self) } else { (self, other) };
        if small.is_zero() {
            return large;
        }
        let sum = large.fraction + small.fraction * shrink(large.exponent - small.exponent);
        Self::new(sum * UP, large.exponent)
    }
}

impl Mul for Magnitude {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        Self::new(self.fraction * other.fraction * UP, self.exponent + other.exponent)
    }
}

impl Mul<f64> for Magnitude {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self::new(self.fraction * factor * UP, self.exponent)
    }
}

impl Div for Magnitude {
    type Output = Self;
    /// The divisor must be a lower bound.
    #[inline]
    fn div(self, divisor: Self) -> Self {
        Self::new(self.fraction / divisor.fraction * UP, self.exponent - divisor.exponent)
    }
}
