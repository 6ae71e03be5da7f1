//! Real balls and their field operations.

use std::ops::{Add, Div, Mul, Neg, Sub};

use dashu_int::ops::{BitTest, DivRem, SquareRootRem, UnsignedAbs};
use dashu_int::{IBig, Sign};
use num_bigint::BigInt;

use super::magnitude::MAX_EXPONENT;
use super::{Magnitude, ball_operators, precision};
use crate::{Integer, Rational, budget};

/// The numbers within `radius` of `mantissa * 2^exponent`. An exact mantissa is odd or zero.
#[derive(Clone, Debug, PartialEq)]
pub struct Real {
    mantissa: IBig,
    exponent: i64,
    radius: Magnitude,
}

/// The leading bits of `|n|` as `value * 2^exponent`, and the length of `|n|`.
#[inline]
fn leading(n: &IBig) -> (f64, i64, i64) {
    const WORD: i64 = dashu_int::Word::BITS as i64;
    const BASE: f64 = (1u128 << WORD) as f64;
    let words = n.as_sign_words().1;
    let Some(top) = words.last() else { return (0.0, 0, 0) };
    let skipped = words.len().saturating_sub(1 + 64 / WORD as usize);
    let value = words[skipped..].iter().rev().fold(0.0, |sum, &word| sum * BASE + word as f64);
    (value, skipped as i64 * WORD, words.len() as i64 * WORD - i64::from(top.leading_zeros()))
}

#[inline]
pub(super) fn on_long<T: Send + 'static>(a: &IBig, b: &IBig, operation: fn(&IBig, &IBig) -> T) -> T {
    let bits = |n: &IBig| (n.as_sign_words().1.len() * dashu_int::Word::BITS as usize) as u64;
    budget::on_long_numbers([a, b], [bits(a), bits(b)], operation)
}

fn length(n: &IBig) -> i64 {
    leading(n).2
}

impl Real {
    pub const ZERO: Self = Self::around_zero(Magnitude::ZERO);
    pub const ONE: Self = Self { mantissa: IBig::ONE, exponent: 0, radius: Magnitude::ZERO };
    /// The ball that says nothing.
    pub const UNKNOWN: Self = Self::around_zero(Magnitude::INFINITE);

    pub const fn around_zero(radius: Magnitude) -> Self {
        Self { mantissa: IBig::ZERO, exponent: 0, radius }
    }

    /// Rounds a midpoint to the working precision.
    pub(super) fn new(mut mantissa: IBig, mut exponent: i64, mut radius: Magnitude) -> Self {
        let bits = length(&mantissa);
        if bits == 0 || !radius.is_finite() {
            return Self::around_zero(radius);
        }
        if exponent.abs() > MAX_EXPONENT / 2 {
            let size = Magnitude::new(1.0, exponent + bits);
            return if exponent > 0 { Self::UNKNOWN } else { Self::around_zero(radius + size) };
        }
        // A product of n words costs about n^1.5 steps.
        let words = (bits.min(2 * precision()) / 192) as u64;
        budget::spend(1 + words * words.isqrt());
        let excess = bits - precision();
        let zeros = if radius.is_zero() { mantissa.trailing_zeros().unwrap_or(0) as i64 } else { 0 };
        let dropped = excess.max(zeros);
        if dropped > 0 {
            mantissa >>= dropped as usize;
            exponent += dropped;
        }
        if excess > zeros {
            radius = radius + Magnitude::power_of_two(exponent);
        }
        Self { mantissa, exponent, radius }
    }

    /// This at the working precision, in a time that does not depend on how much longer it is.
    pub(super) fn rounded(&self) -> Self {
        let excess = (length(&self.mantissa) - precision()).max(0);
        let (exponent, radius) = (self.exponent + excess, self.radius);
        let radius = if excess > 0 { radius + Magnitude::power_of_two(exponent) } else { radius };
        Self { mantissa: &self.mantissa >> excess as usize, exponent, radius }
    }

    pub fn from_f64(value: f64) -> Self {
        if !value.is_finite() {
            return Self::UNKNOWN;
        }
        let (mantissa, exponent, sign) = num_traits::Float::integer_decode(value);
        Self::new(IBig::from(mantissa as i64 * i64::from(sign)), exponent.into(), Magnitude::ZERO)
    }

    /// The midpoint as a double, which may overflow or underflow.
    pub fn to_f64(&self) -> f64 {
        let (value, skipped, _) = leading(&self.mantissa);
        let exponent = (self.exponent + skipped).clamp(-2000, 2000) as i32;
        let size = value * 2f64.powi(exponent / 2) * 2f64.powi(exponent - exponent / 2);
        if self.leans_negative() { -size } else { size }
    }

    pub fn midpoint(&self) -> Self {
        let zeros = self.mantissa.trailing_zeros().unwrap_or(0);
        let exponent = self.exponent + zeros as i64;
        Self { mantissa: &self.mantissa >> zeros, exponent, radius: Magnitude::ZERO }
    }

    pub fn radius(&self) -> Magnitude {
        self.radius
    }

    pub fn widen(mut self, error: Magnitude) -> Self {
        self.radius = self.radius + error;
        if self.is_finite() { self } else { Self::UNKNOWN }
    }

    #[inline]
    fn midpoint_size(&self) -> Magnitude {
        let (value, skipped, _) = leading(&self.mantissa);
        Magnitude::new(value * (1.0 + 4.0 * f64::EPSILON), self.exponent + skipped)
    }

    /// An upper bound on the absolute value.
    pub fn upper(&self) -> Magnitude {
        self.midpoint_size() + self.radius
    }

    /// A lower bound on the absolute value.
    pub fn lower(&self) -> Magnitude {
        self.midpoint_size().minus(self.radius)
    }

    pub fn is_finite(&self) -> bool {
        self.radius.is_finite()
    }

    pub fn is_exact(&self) -> bool {
        self.radius.is_zero()
    }

    /// Whether this is exactly zero.
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.mantissa.is_zero() && self.is_exact()
    }

    pub fn contains_zero(&self) -> bool {
        self.lower().is_zero()
    }

    /// Whether the midpoint is negative.
    pub fn leans_negative(&self) -> bool {
        self.mantissa.sign() == Sign::Negative
    }

    /// Whether every point is positive.
    pub fn is_positive(&self) -> bool {
        !self.leans_negative() && !self.contains_zero()
    }

    /// Whether every point is negative.
    pub fn is_negative(&self) -> bool {
        self.leans_negative() && !self.contains_zero()
    }

    /// Whether this is exactly an integer.
    pub fn is_integer(&self) -> bool {
        self.is_exact() && self.exponent >= 0
    }

    /// The value, if it is exactly an integer well within a word.
    pub fn to_i64(&self) -> Option<i64> {
        let fits = self.is_integer() && self.exponent + length(&self.mantissa) < 60;
        fits.then(|| i64::try_from(self.floor_of_midpoint()).ok())?
    }

    /// The caller makes sure that the midpoint is not huge.
    pub(super) fn floor_of_midpoint(&self) -> IBig {
        match self.exponent {
            up @ 0.. => &self.mantissa << up as usize,
            down => &self.mantissa >> (-down).min(length(&self.mantissa) + 1) as usize,
        }
    }

    /// The greatest integer not above the midpoint, as an exact ball.
    pub fn whole_part(&self) -> Self {
        if self.exponent >= 0 { self.midpoint() } else { Self::from(self.floor_of_midpoint()).midpoint() }
    }

    /// An integer nearest to the midpoint, as an exact ball.
    pub fn nearest_whole(&self) -> Self {
        if self.exponent >= 0 { self.midpoint() } else { (self + Self::ONE.shift(-1)).whole_part() }
    }

    /// The floor, if all points share it and it has no more bits than the working precision.
    pub fn floor(&self) -> Option<Integer> {
        let whole = self.whole_part();
        let rest = self - &whole;
        let certain = self.is_exact() || rest.is_positive() && (self - (&whole + 1)).is_negative();
        (certain && whole.upper().exponent() <= precision()).then(|| {
            let n = whole.floor_of_midpoint();
            i64::try_from(&n)
                .map_or_else(|_| BigInt::from_signed_bytes_le(&n.to_le_bytes()).into(), Integer::from)
        })
    }

    /// This times `2^bits`.
    pub fn shift(&self, bits: i64) -> Self {
        Self::new(self.mantissa.clone(), self.exponent + bits, self.radius.shift(bits))
    }

    pub fn abs(&self) -> Self {
        if self.leans_negative() { -self } else { self.clone() }
    }

    pub fn square(&self) -> Self {
        self * self
    }

    /// The square root of the points that are not negative.
    pub fn sqrt(&self) -> Self {
        if !self.is_positive() {
            return Self::around_zero(self.upper().sqrt());
        }
        let mut up = (2 * precision() + 2 - length(&self.mantissa)).max(0);
        up += (self.exponent - up) & 1;
        let square = &self.mantissa << up as usize;
        let (root, rest) = on_long(&square, &square, |square, _| square.unsigned_abs().sqrt_rem());
        let exponent = (self.exponent - up) / 2;
        let rounding = if rest.is_zero() { Magnitude::ZERO } else { Magnitude::power_of_two(exponent) };
        Self::new(root.into(), exponent, rounding + self.radius / self.lower().sqrt())
    }

    /// A ball that holds both.
    pub fn union(&self, other: &Self) -> Self {
        self.clone().widen((self.midpoint() - other).upper())
    }

    fn add_signed(&self, other: &Self, sign: Sign) -> Self {
        let radius = self.radius + other.radius;
        let (bits, other_bits) = (length(&self.mantissa), length(&other.mantissa));
        let lead = (self.exponent + bits) - (other.exponent + other_bits);
        let reach = precision() + 4;
        if other_bits == 0 || bits != 0 && lead > reach {
            return Self::new(self.mantissa.clone(), self.exponent, radius + other.midpoint_size());
        }
        if bits == 0 || -lead > reach {
            return Self::new(other.mantissa.clone() * sign, other.exponent, radius + self.midpoint_size());
        }
        let gap = self.exponent - other.exponent;
        let sum = match (gap >= 0, sign) {
            (true, Sign::Positive) => (&self.mantissa << gap as usize) + &other.mantissa,
            (true, Sign::Negative) => (&self.mantissa << gap as usize) - &other.mantissa,
            (false, _) => (&other.mantissa << -gap as usize) * sign + &self.mantissa,
        };
        Self::new(sum, self.exponent.min(other.exponent), radius)
    }

    /// This to a power that is not negative.
    pub fn pow(&self, exponent: u64) -> Self {
        (0..exponent.bit_len()).rev().fold(Self::ONE, |power, bit| {
            if exponent.bit(bit) { power.square() * self } else { power.square() }
        })
    }
}

impl Add for &Real {
    type Output = Real;
    fn add(self, other: Self) -> Real {
        self.add_signed(other, Sign::Positive)
    }
}

impl Sub for &Real {
    type Output = Real;
    fn sub(self, other: Self) -> Real {
        self.add_signed(other, Sign::Negative)
    }
}

impl Mul for &Real {
    type Output = Real;
    fn mul(self, other: Self) -> Real {
        if self.is_zero() || other.is_zero() {
            return if self.is_finite() && other.is_finite() { Real::ZERO } else { Real::UNKNOWN };
        }
        let radius = self.midpoint_size() * other.radius + other.upper() * self.radius;
        Real::new(
            on_long(&self.mantissa, &other.mantissa, |a, b| a * b),
            self.exponent + other.exponent,
            radius,
        )
    }
}

impl Div for &Real {
    type Output = Real;
    fn div(self, divisor: Self) -> Real {
        let least = divisor.lower();
        if least.is_zero() {
            return Real::UNKNOWN;
        }
        if self.is_zero() {
            return Real::ZERO;
        }
        let up = (precision() + length(&divisor.mantissa) - length(&self.mantissa)).max(0);
        let (quotient, rest) =
            on_long(&(&self.mantissa << up as usize), &divisor.mantissa, |a, b| a.div_rem(b));
        let exponent = self.exponent - up - divisor.exponent;
        let rounding = if rest.is_zero() { Magnitude::ZERO } else { Magnitude::new(1.0, exponent) };
        let spread = (self.radius + self.midpoint_size() / least * divisor.radius) / least;
        Real::new(quotient, exponent, rounding + spread)
    }
}

impl Neg for &Real {
    type Output = Real;
    fn neg(self) -> Real {
        Real { mantissa: -&self.mantissa, exponent: self.exponent, radius: self.radius }
    }
}

ball_operators!(Real: Add add, Sub sub, Mul mul, Div div);

impl From<i64> for Real {
    #[inline]
    fn from(n: i64) -> Self {
        let zeros = n.trailing_zeros() % 64;
        Self { mantissa: (n >> zeros).into(), exponent: zeros.into(), radius: Magnitude::ZERO }
    }
}

impl From<IBig> for Real {
    fn from(n: IBig) -> Self {
        Self::new(n, 0, Magnitude::ZERO)
    }
}

impl From<&Integer> for Real {
    fn from(n: &Integer) -> Self {
        n.to_i64().map_or_else(|| IBig::from_le_bytes(&n.to_big().to_signed_bytes_le()).into(), Self::from)
    }
}

impl From<&Rational> for Real {
    fn from(q: &Rational) -> Self {
        let numerator = Self::from(q.numerator());
        if q.is_integer() { numerator } else { numerator / Self::from(q.denominator()) }
    }
}
