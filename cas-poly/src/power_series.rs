//! Truncated power series in one variable over the rationals.
//!
//! Each function solves its differential equation term by term, which takes a quadratic number of operations.

use std::ops::{Add, Mul};

use cas_core::{Integer, Rational, budget};

use crate::limbs;

/// The first coefficients of a power series. Operands have one length, which results keep.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PowerSeries(Vec<Rational>);

impl PowerSeries {
    /// `constant + slope*x`, to `length` coefficients, but at least one.
    pub fn linear(constant: Rational, slope: Rational, length: usize) -> Self {
        budget::reserve(length as f64 * 64.0, "the series");
        let zeros = std::iter::repeat(Rational::ZERO);
        Self([constant, slope].into_iter().chain(zeros).take(length.max(1)).collect())
    }

    /// The coefficients, lowest first.
    pub fn coefficients(&self) -> &[Rational] {
        &self.0
    }

    /// The product with a number.
    #[must_use]
    pub fn scale(&self, factor: &Rational) -> Self {
        Self(self.0.iter().map(|c| c * factor).collect())
    }

    /// Any power of a series that starts with 1, or a whole power of one that does not start with 0.
    pub fn pow(&self, exponent: &Rational) -> Option<Self> {
        let first = Some(&self.0[0]).filter(|first| !first.is_zero())?;
        let start = if first.is_one() { 0 } else { i16::try_from(exponent.to_i64()?).ok()? };
        let (base, slopes) = (Cleared::of(&self.0), self.slopes());
        let (mut power, mut power_slopes) =
            (self.growing(first.pow(start.into())), self.growing(Rational::ZERO));
        for n in 1..self.0.len() {
            let slope = (exponent * slopes.convolve(&power.cleared, n)
                - base.convolve(&power_slopes.cleared, n))
                / first;
            power.push(&slope / Rational::from(n));
            power_slopes.push(slope);
        }
        Some(power.series)
    }

    /// The exponential of a series that starts with 0.
    pub fn exp(&self) -> Option<Self> {
        let (mut value, slopes) = (self.growing(Rational::ONE), self.vanishing()?.slopes());
        for n in 1..self.0.len() {
            value.push(slopes.integrate(&value.cleared, n));
        }
        Some(value.series)
    }

    /// The sine and cosine, or the hyperbolic ones, of a series that starts with 0.
    pub fn sine_and_cosine(&self, hyperbolic: bool) -> Option<(Self, Self)> {
        let slopes = self.vanishing()?.slopes();
        let (mut sine, mut cosine) = (self.growing(Rational::ZERO), self.growing(Rational::ONE));
        for n in 1..self.0.len() {
            let change = slopes.integrate(&sine.cleared, n);
            sine.push(slopes.integrate(&cosine.cleared, n));
            cosine.push(if hyperbolic { change } else { -change });
        }
        Some((sine.series, cosine.series))
    }

    /// The tangent, or the hyperbolic one, of a series that starts with 0.
    pub fn tangent(&self, hyperbolic: bool) -> Option<Self> {
        let slopes = self.vanishing()?.slopes();
        let (mut tangent, mut derivative) =
            (Growing::new(Rational::ZERO, self.0.len()), self.growing(Rational::ONE));
        for n in 1..self.0.len() {
            tangent.push(slopes.integrate(&derivative.cleared, n));
            let square = tangent.cleared.convolve(&tangent.cleared, n);
            derivative.push(if hyperbolic { -square } else { square });
        }
        Some(tangent.series)
    }

    /// `f(self) - f(self(0))`, given `derivative`, which is `f'(self)`.
    #[must_use]
    pub fn integral_of(&self, derivative: &Self) -> Self {
        let (slopes, derivative) = (self.slopes(), Cleared::of(&derivative.0));
        Self((0..self.0.len()).map(|n| slopes.integrate(&derivative, n)).collect())
    }

    /// The start of a series that is only ever multiplied by this one and its slopes.
    fn growing(&self, first: Rational) -> Growing {
        Growing::new(first, self.0.iter().rposition(|c| !c.is_zero()).unwrap_or(0))
    }

    fn vanishing(&self) -> Option<&Self> {
        self.0[0].is_zero().then_some(self)
    }

    /// The coefficients of `x` times the derivative.
    fn slopes(&self) -> Cleared {
        Cleared::of(&self.0.iter().enumerate().map(|(n, c)| c * Rational::from(n)).collect::<Vec<_>>())
    }
}

/// Coefficients over one denominator, so that a sum of their products is reduced only once.
struct Cleared {
    numerators: Vec<Integer>,
    denominator: Integer,
}

impl Cleared {
    fn of(coefficients: &[Rational]) -> Self {
        let missed = |common: Integer, coefficient| match missing(&common, coefficient) {
            missing if missing.is_one() => common,
            missing => common * missing,
        };
        let denominator = coefficients.iter().rev().fold(Integer::ONE, missed);
        Self { numerators: coefficients.iter().map(|c| over(&denominator, c)).collect(), denominator }
    }

    /// The coefficient of `x^n` in the product. `other` may end before it.
    fn convolve(&self, other: &Self, n: usize) -> Rational {
        self.convolve_and_divide(other, n, 1)
    }

    /// The coefficient of `x^n` in the integral of the product over `x`.
    fn integrate(&self, other: &Self, n: usize) -> Rational {
        self.convolve_and_divide(other, n, n.max(1))
    }

    fn convolve_and_divide(&self, other: &Self, n: usize, divisor: usize) -> Rational {
        budget::spend(n as u64);
        let pairs = self.numerators[..=n].iter().rev().zip(&other.numerators);
        let sum = limbs::dot(pairs);
        if sum.is_zero() {
            return Rational::ZERO;
        }
        Rational::new(sum, &self.denominator * &other.denominator * Integer::from(divisor))
    }
}

/// What `denominator` must be multiplied by to clear `fraction`.
fn missing(denominator: &Integer, fraction: &Rational) -> Integer {
    fraction.denominator() / denominator.gcd(fraction.denominator())
}

/// The numerator of `fraction` over a multiple of its denominator.
fn over(denominator: &Integer, fraction: &Rational) -> Integer {
    if fraction.is_zero() {
        Integer::ZERO
    } else {
        denominator / fraction.denominator() * fraction.numerator()
    }
}

/// A series whose next coefficient depends on the `reach` before it. Only those stay cleared.
struct Growing {
    series: PowerSeries,
    cleared: Cleared,
    reach: usize,
}

impl Growing {
    fn new(first: Rational, reach: usize) -> Self {
        let series = PowerSeries(vec![first]);
        Self { cleared: Cleared::of(&series.0), series, reach }
    }

    fn push(&mut self, coefficient: Rational) {
        let Cleared { numerators, denominator } = &mut self.cleared;
        let missing = missing(denominator, &coefficient);
        if !missing.is_one() {
            let needed = numerators.iter_mut().rev().take(self.reach).filter(|part| !part.is_zero());
            needed.for_each(|numerator| *numerator *= &missing);
            *denominator *= missing;
        }
        numerators.push(over(denominator, &coefficient));
        self.series.0.push(coefficient);
    }
}

impl Add for &PowerSeries {
    type Output = PowerSeries;
    fn add(self, other: Self) -> PowerSeries {
        PowerSeries(self.0.iter().zip(&other.0).map(|(a, b)| a + b).collect())
    }
}

impl Mul for &PowerSeries {
    type Output = PowerSeries;
    fn mul(self, other: Self) -> PowerSeries {
        let (left, right) = (Cleared::of(&self.0), Cleared::of(&other.0));
        PowerSeries((0..self.0.len().min(other.0.len())).map(|n| left.convolve(&right, n)).collect())
    }
}
