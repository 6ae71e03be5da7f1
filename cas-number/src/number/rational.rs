//! Fractions in lowest terms.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};

use num_rational::BigRational;
use num_traits::ToPrimitive;

use super::Integer;

/// A fraction in lowest terms with a positive denominator. Both parts are inline while they are small.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Rational {
    numerator: Integer,
    denominator: Integer,
}

impl Rational {
    /// Zero.
    pub const ZERO: Self = Self { numerator: Integer::ZERO, denominator: Integer::ONE };
    /// One.
    pub const ONE: Self = Self { numerator: Integer::ONE, denominator: Integer::ONE };

    /// The fraction, reduced. Panics on a zero denominator, as integer division does.
    #[inline]
    pub fn new(numerator: impl Into<Integer>, denominator: impl Into<Integer>) -> Self {
        let (numerator, denominator) = (numerator.into(), denominator.into());
        if denominator.is_one() {
            return Self { numerator, denominator };
        }
        Self::reduced(numerator, denominator)
    }

    fn reduced(numerator: Integer, denominator: Integer) -> Self {
        assert!(!denominator.is_zero(), "a fraction's denominator is zero");
        let common = numerator.gcd(&denominator);
        let common = if denominator.is_negative() { -common } else { common };
        if common.is_one() {
            return Self { numerator, denominator };
        }
        Self { numerator: numerator / &common, denominator: denominator / &common }
    }

    /// The numerator, which carries the sign.
    pub fn numerator(&self) -> &Integer {
        &self.numerator
    }

    /// The denominator.
    pub fn denominator(&self) -> &Integer {
        &self.denominator
    }

    /// Whether the denominator is 1.
    #[inline]
    pub fn is_integer(&self) -> bool {
        self.denominator.is_one()
    }

    /// Whether this is 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    /// Whether this is 1.
    #[inline]
    pub fn is_one(&self) -> bool {
        self.numerator.is_one() && self.is_integer()
    }

    /// Whether this is below 0.
    pub fn is_negative(&self) -> bool {
        self.numerator.is_negative()
    }

    /// Whether this is above 0.
    pub fn is_positive(&self) -> bool {
        self.numerator.is_positive()
    }

    /// The value, if it is an integer that fits.
    pub fn to_i64(&self) -> Option<i64> {
        self.numerator.to_i64().filter(|_| self.is_integer())
    }

    /// The nearest double, or an infinity.
    pub fn to_f64(&self) -> f64 {
        match (self.numerator.to_i64(), self.denominator.to_i64()) {
            (Some(numerator), Some(denominator)) => numerator as f64 / denominator as f64,
            _ => BigRational::from(self).to_f64().unwrap_or(f64::NAN),
        }
    }

    /// The absolute value.
    pub fn abs(&self) -> Self {
        Self { numerator: self.numerator.abs(), denominator: self.denominator.clone() }
    }

    /// The greatest integer that is not above this.
    pub fn floor(&self) -> Integer {
        self.numerator.div_mod_floor(&self.denominator).0
    }

    /// The least integer that is not below this.
    pub fn ceiling(&self) -> Integer {
        -(-self).floor()
    }

    /// What is left above the floor, in `[0, 1)`.
    pub fn fraction(&self) -> Self {
        self - Self::from(self.floor())
    }

    /// The reciprocal. Panics on 0.
    pub fn recip(&self) -> Self {
        assert!(!self.is_zero(), "0 has no reciprocal");
        let numerator = if self.is_negative() { -&self.denominator } else { self.denominator.clone() };
        Self { numerator, denominator: self.numerator.abs() }
    }

    /// This to the power `exponent`. Panics on a negative power of 0.
    pub fn pow(&self, exponent: i32) -> Self {
        let size = exponent.unsigned_abs();
        let power = Self { numerator: self.numerator.pow(size), denominator: self.denominator.pow(size) };
        if exponent < 0 { power.recip() } else { power }
    }

    /// The largest fraction of which both are integer multiples.
    pub fn gcd(&self, other: &Self) -> Self {
        Self {
            numerator: self.numerator.gcd(&other.numerator),
            denominator: self.denominator.lcm(&other.denominator),
        }
    }
}

/// Both operands are in lowest terms, so few factors can cancel, and gcds of shorter numbers find them.
impl Rational {
    #[inline]
    fn is_long(&self) -> bool {
        self.denominator.bits() > 128
    }

    #[cold]
    fn long_sum(&self, other: &Self) -> Self {
        let shared = self.denominator.gcd(&other.denominator);
        let (left, right) = (&self.denominator / &shared, &other.denominator / &shared);
        let part = Self::new(&self.numerator * &right + &other.numerator * &left, shared);
        Self { numerator: part.numerator, denominator: part.denominator * left * right }
    }

    #[cold]
    fn long_product(&self, other: &Self) -> Self {
        let [a, b] = [(self, other), (other, self)]
            .map(|(a, b)| Self::new(a.numerator.clone(), b.denominator.clone()));
        Self { numerator: a.numerator * b.numerator, denominator: a.denominator * b.denominator }
    }
}

impl Add for &Rational {
    type Output = Rational;
    #[inline]
    fn add(self, other: Self) -> Rational {
        if self.denominator == other.denominator {
            return Rational::new(&self.numerator + &other.numerator, self.denominator.clone());
        }
        if self.is_long() || other.is_long() {
            return self.long_sum(other);
        }
        let numerator = &self.numerator * &other.denominator + &other.numerator * &self.denominator;
        Rational::new(numerator, &self.denominator * &other.denominator)
    }
}

impl Sub for &Rational {
    type Output = Rational;
    #[inline]
    fn sub(self, other: Self) -> Rational {
        self + &-other
    }
}

impl Mul for &Rational {
    type Output = Rational;
    #[inline]
    fn mul(self, other: Self) -> Rational {
        if self.is_long() || other.is_long() {
            return self.long_product(other);
        }
        Rational::new(&self.numerator * &other.numerator, &self.denominator * &other.denominator)
    }
}

impl Div for &Rational {
    type Output = Rational;
    fn div(self, other: Self) -> Rational {
        if self.is_long() || other.is_long() {
            return self.long_product(&other.recip());
        }
        Rational::new(&self.numerator * &other.denominator, &self.denominator * &other.numerator)
    }
}

crate::forward_operators!(Rational: Add add AddAssign add_assign, Sub sub SubAssign sub_assign,
    Mul mul MulAssign mul_assign, Div div DivAssign div_assign);

impl Neg for &Rational {
    type Output = Rational;
    fn neg(self) -> Rational {
        Rational { numerator: -&self.numerator, denominator: self.denominator.clone() }
    }
}

impl Neg for Rational {
    type Output = Rational;
    fn neg(self) -> Rational {
        -&self
    }
}

impl Ord for Rational {
    fn cmp(&self, other: &Self) -> Ordering {
        if self.denominator == other.denominator {
            return self.numerator.cmp(&other.numerator);
        }
        (&self.numerator * &other.denominator).cmp(&(&other.numerator * &self.denominator))
    }
}

impl PartialOrd for Rational {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Default for Rational {
    fn default() -> Self {
        Self::ZERO
    }
}

impl<T: Into<Integer>> From<T> for Rational {
    fn from(n: T) -> Self {
        Self { numerator: n.into(), denominator: Integer::ONE }
    }
}

impl From<&Rational> for BigRational {
    fn from(q: &Rational) -> Self {
        Self::new_raw(q.numerator.to_big().into_owned(), q.denominator.to_big().into_owned())
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_integer() {
            self.numerator.fmt(f)
        } else {
            write!(f, "{}/{}", self.numerator, self.denominator)
        }
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::super::integer::tests::awkward;
    use super::*;

    #[test]
    fn agrees_with_big_rationals() {
        let mut rng = fastrand::Rng::with_seed(2);
        let mut random =
            || Rational::new(awkward(&mut rng), (awkward(&mut rng) * 2 + 1) * 6i64.pow(rng.u32(..3) * 10));
        for _ in 0..2000 {
            let (x, y) = (random(), random());
            let (a, b) = (BigRational::from(&x), BigRational::from(&y));
            let ours = [&x + &y, &x - &y, &x * &y, x.floor().into()].map(|q| q.to_string());
            assert_eq!(ours, [&a + &b, &a - &b, &a * &b, a.floor()].map(|q| q.to_string()));
            assert_eq!(x.cmp(&y), a.cmp(&b));
            assert!(y.is_zero() || (&x / &y).to_string() == (&a / &b).to_string());
        }
    }
}
