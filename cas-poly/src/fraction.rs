//! Rational functions, always in lowest terms.

use std::iter::{Product, Sum};
use std::ops::{Add, Mul, Neg, Sub};

use cas_core::{Integer, Rational};

use crate::Poly;

/// A quotient of coprime polynomials, whose denominator has a positive leading coefficient.
///
/// With a constant denominator this is a polynomial over the rationals.
///
/// ```
/// use cas_poly::{Poly, RationalFunction};
///
/// let (x, one) = (Poly::variable(0), Poly::one());
/// let quotient = RationalFunction::new(x.pow(2) - &one, &x - &one).unwrap();
/// assert_eq!(quotient, RationalFunction::from(x + one));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct RationalFunction {
    numerator: Poly,
    denominator: Poly,
}

impl RationalFunction {
    /// The quotient in lowest terms, unless the denominator is 0.
    pub fn new(numerator: Poly, denominator: Poly) -> Option<Self> {
        if denominator.is_one() {
            return Some(numerator.into());
        }
        (!denominator.is_zero()).then(|| {
            let (_, numerator, denominator) = numerator.gcd_cofactors(&denominator);
            Self::coprime(numerator, denominator)
        })
    }

    fn coprime(numerator: Poly, denominator: Poly) -> Self {
        if denominator.leading_coefficient().is_negative() {
            Self { numerator: -numerator, denominator: -denominator }
        } else {
            Self { numerator, denominator }
        }
    }

    /// The numerator.
    pub fn numerator(&self) -> &Poly {
        &self.numerator
    }

    /// The denominator.
    pub fn denominator(&self) -> &Poly {
        &self.denominator
    }

    /// The numerator and the denominator.
    pub fn into_parts(self) -> (Poly, Poly) {
        (self.numerator, self.denominator)
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    /// The value, if no variable occurs.
    pub fn as_constant(&self) -> Option<Rational> {
        Some(Rational::new(self.numerator.as_constant()?.clone(), self.denominator.as_constant()?.clone()))
    }

    /// The reciprocal, unless this is 0.
    pub fn recip(&self) -> Option<Self> {
        (!self.is_zero()).then(|| Self::coprime(self.denominator.clone(), self.numerator.clone()))
    }

    /// This to the power `exponent`.
    pub fn pow(&self, exponent: u32) -> Self {
        Self { numerator: self.numerator.pow(exponent), denominator: self.denominator.pow(exponent) }
    }
}

/// Henrici's method: only the common part of the denominators can cancel.
impl Add for &RationalFunction {
    type Output = RationalFunction;
    fn add(self, other: Self) -> RationalFunction {
        if self.denominator.is_one() && other.denominator.is_one() {
            return (&self.numerator + &other.numerator).into();
        }
        let (common, left, right) = self.denominator.gcd_cofactors(&other.denominator);
        let (_, numerator, common) =
            (&self.numerator * &right + &other.numerator * &left).gcd_cofactors(&common);
        RationalFunction { numerator, denominator: left * right * common }
    }
}

impl Sub for &RationalFunction {
    type Output = RationalFunction;
    fn sub(self, other: Self) -> RationalFunction {
        self + &-other
    }
}

impl Mul for &RationalFunction {
    type Output = RationalFunction;
    fn mul(self, other: Self) -> RationalFunction {
        if self.denominator.is_one() && other.denominator.is_one() {
            return (&self.numerator * &other.numerator).into();
        }
        let (_, a, d) = self.numerator.gcd_cofactors(&other.denominator);
        let (_, c, b) = other.numerator.gcd_cofactors(&self.denominator);
        RationalFunction { numerator: a * c, denominator: b * d }
    }
}

cas_core::forward_operators!(RationalFunction: Add add AddAssign add_assign, Sub sub SubAssign sub_assign, Mul mul MulAssign mul_assign);

impl Neg for &RationalFunction {
    type Output = RationalFunction;
    fn neg(self) -> RationalFunction {
        RationalFunction { numerator: -&self.numerator, denominator: self.denominator.clone() }
    }
}

impl Sum for RationalFunction {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        let mut parts: Vec<_> = parts.collect();
        while parts.len() > 1 {
            let mut rest = parts.into_iter();
            parts = std::iter::from_fn(|| rest.by_ref().take(2).reduce(|a, b| a + b)).collect();
        }
        parts.pop().unwrap_or_else(|| Poly::zero().into())
    }
}

impl Product for RationalFunction {
    fn product<I: Iterator<Item = Self>>(factors: I) -> Self {
        factors.reduce(|product, factor| product * factor).unwrap_or_else(|| Poly::one().into())
    }
}

impl From<Poly> for RationalFunction {
    fn from(numerator: Poly) -> Self {
        Self { numerator, denominator: Poly::one() }
    }
}

impl From<&Rational> for RationalFunction {
    fn from(value: &Rational) -> Self {
        let [numerator, denominator] =
            [value.numerator(), value.denominator()].map(Integer::clone).map(Poly::from);
        Self { numerator, denominator }
    }
}
