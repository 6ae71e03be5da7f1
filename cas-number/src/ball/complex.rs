//! Complex balls: a real ball for each part, so that a real value stays exactly real.

use std::ops::{Add, Div, Mul, Neg, Sub};

use num_complex::Complex64;

use super::{Magnitude, Real, ball_operators};

/// `==` compares the balls, not the numbers in them.
#[derive(Clone, Debug, PartialEq)]
pub struct Complex {
    pub re: Real,
    pub im: Real,
}

impl Complex {
    pub const ZERO: Self = Self::new(Real::ZERO, Real::ZERO);
    pub const ONE: Self = Self::new(Real::ONE, Real::ZERO);
    pub const I: Self = Self::new(Real::ZERO, Real::ONE);
    /// The ball that says nothing.
    pub const UNKNOWN: Self = Self::new(Real::UNKNOWN, Real::UNKNOWN);

    pub const fn new(re: Real, im: Real) -> Self {
        Self { re, im }
    }

    pub fn half() -> Self {
        Real::ONE.shift(-1).into()
    }

    pub fn pi() -> Self {
        Real::pi().into()
    }

    pub fn euler_gamma() -> Self {
        Real::euler_gamma().into()
    }

    fn map(&self, part: impl Fn(&Real) -> Real) -> Self {
        Self::new(part(&self.re), part(&self.im))
    }

    pub fn to_complex64(&self) -> Complex64 {
        Complex64::new(self.re.to_f64(), self.im.to_f64())
    }

    pub fn midpoint(&self) -> Self {
        self.map(Real::midpoint)
    }

    /// A bound on the distance of any point from the midpoint.
    pub fn radius(&self) -> Magnitude {
        self.re.radius() + self.im.radius()
    }

    pub fn widen(self, error: Magnitude) -> Self {
        Self::new(self.re.widen(error), self.im.widen(error))
    }

    /// Drops the imaginary part of a value that is known to be `real`.
    pub fn real_if(self, real: bool) -> Self {
        if real && self.is_finite() { self.re.into() } else { self }
    }

    /// An upper bound on the absolute value.
    pub fn upper(&self) -> Magnitude {
        let (re, im) = (self.re.upper(), self.im.upper());
        if im.is_zero() { re } else { (re * re + im * im).sqrt() }
    }

    /// A lower bound on the absolute value.
    pub fn lower(&self) -> Magnitude {
        let (re, im) = (self.re.lower(), self.im.lower());
        if im.is_zero() { re } else { (re * re + im * im).sqrt() }
    }

    /// An upper bound on the absolute value, as a double.
    pub fn size(&self) -> f64 {
        self.upper().to_f64()
    }

    /// About how many leading bits are certain, relative to the larger part.
    pub fn accuracy(&self) -> i64 {
        if self.is_zero() { i64::MAX } else { self.lower().exponent() - self.radius().exponent() - 1 }
    }

    pub fn is_finite(&self) -> bool {
        self.re.is_finite() && self.im.is_finite()
    }

    /// Whether this is exactly zero.
    pub fn is_zero(&self) -> bool {
        self.re.is_zero() && self.im.is_zero()
    }

    /// Whether this is exactly real.
    pub fn is_real(&self) -> bool {
        self.im.is_zero()
    }

    /// Whether every point is real and positive.
    pub fn is_positive(&self) -> bool {
        self.is_real() && self.re.is_positive()
    }

    pub fn contains_zero(&self) -> bool {
        self.re.contains_zero() && self.im.contains_zero()
    }

    /// The value, if it is exactly an integer well within a word.
    pub fn to_i64(&self) -> Option<i64> {
        self.re.to_i64().filter(|_| self.is_real())
    }

    /// `n`, if this is exactly `-n` for a natural number or zero.
    pub fn as_nonpositive_integer(&self) -> Option<i64> {
        self.to_i64().filter(|n| *n <= 0).map(|n| -n)
    }

    /// This times `2^bits`.
    pub fn shift(&self, bits: i64) -> Self {
        self.map(|part| part.shift(bits))
    }

    pub fn scale(&self, factor: &Real) -> Self {
        self.map(|part| part * factor)
    }

    pub fn times_i(&self) -> Self {
        Self::new(-&self.im, self.re.clone())
    }

    pub fn over_i(&self) -> Self {
        Self::new(self.im.clone(), -&self.re)
    }

    pub fn conjugate(&self) -> Self {
        Self::new(self.re.clone(), -&self.im)
    }

    pub fn square(&self) -> Self {
        Self::new(self.re.square() - self.im.square(), (&self.re * &self.im).shift(1))
    }

    fn norm(&self) -> Real {
        self.re.square() + self.im.square()
    }

    pub fn abs(&self) -> Real {
        match (self.re.is_zero(), self.im.is_zero()) {
            (_, true) => self.re.abs(),
            (true, _) => self.im.abs(),
            _ => self.norm().sqrt(),
        }
    }

    pub fn arg(&self) -> Real {
        self.im.atan2(&self.re)
    }

    /// A ball that holds both.
    pub fn union(&self, other: &Self) -> Self {
        Self::new(self.re.union(&other.re), self.im.union(&other.im))
    }

    pub fn log(&self) -> Self {
        let on_axis = self.re.is_zero() || self.im.is_zero();
        Self::new(if on_axis { self.abs().log() } else { self.norm().log().shift(-1) }, self.arg())
    }
}

impl Add for &Complex {
    type Output = Complex;
    fn add(self, other: Self) -> Complex {
        Complex::new(&self.re + &other.re, &self.im + &other.im)
    }
}

impl Sub for &Complex {
    type Output = Complex;
    fn sub(self, other: Self) -> Complex {
        Complex::new(&self.re - &other.re, &self.im - &other.im)
    }
}

impl Mul for &Complex {
    type Output = Complex;
    fn mul(self, other: Self) -> Complex {
        if other.is_real() {
            return self.scale(&other.re);
        }
        if self.is_real() {
            return other.scale(&self.re);
        }
        let re = &self.re * &other.re - &self.im * &other.im;
        Complex::new(re, &self.re * &other.im + &self.im * &other.re)
    }
}

impl Div for &Complex {
    type Output = Complex;
    fn div(self, divisor: Self) -> Complex {
        if divisor.is_real() {
            return self.map(|part| part / &divisor.re);
        }
        let norm = divisor.norm();
        self.mul(divisor.conjugate()).map(|part| part / &norm)
    }
}

impl Neg for &Complex {
    type Output = Complex;
    fn neg(self) -> Complex {
        self.map(|part| -part)
    }
}

ball_operators!(Complex: Add add, Sub sub, Mul mul, Div div);

impl From<Real> for Complex {
    fn from(re: Real) -> Self {
        Self::new(re, Real::ZERO)
    }
}

impl From<i64> for Complex {
    fn from(n: i64) -> Self {
        Real::from(n).into()
    }
}

impl From<Complex64> for Complex {
    fn from(z: Complex64) -> Self {
        Self::new(Real::from_f64(z.re), Real::from_f64(z.im))
    }
}

impl std::iter::Sum for Complex {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.reduce(|sum, term| sum + term).unwrap_or(Self::ZERO)
    }
}

impl std::iter::Product for Complex {
    fn product<I: Iterator<Item = Self>>(factors: I) -> Self {
        factors.reduce(|product, factor| product * factor).unwrap_or(Self::ONE)
    }
}
