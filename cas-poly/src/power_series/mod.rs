//! Truncated power series in one variable over the rationals.
//!
//! Each function solves its differential equation term by term, which takes a quadratic number of operations.

mod cleared;
mod short;

use std::ops::{Add, Mul};

use cas_core::{Integer, Rational, budget};

use crate::limbs;
use cleared::{Cleared, Recurrence};
use short::Derivatives;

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
        let (base, slopes, start) = (Cleared::of(&self.0), self.slopes(), first.pow(start.into()));
        // With p the power, self*p' = exponent*self'*p. The second row is x*p'.
        let mut rows = Recurrence::new([start, Rational::ZERO], self.degree(), &Integer::ONE);
        let (above, below) = (exponent.numerator(), exponent.denominator());
        let weights = [above * &base.denominator, below * &slopes.denominator];
        let divisor = &weights[1] * &base.numerators[0];
        for n in 1..self.0.len() {
            let sum = &weights[0] * slopes.dot(rows.row(0), n) - &weights[1] * base.dot(rows.row(1), n);
            rows.push(0, sum, &divisor * Integer::from(n));
            rows.push(1, &rows.row(0)[n] * Integer::from(n), Integer::ONE);
        }
        Some(rows.first)
    }

    /// The exponential of a series that starts with 0.
    pub fn exp(&self) -> Option<Self> {
        Some(self.vanishing()?.in_words(Derivatives::exp).unwrap_or_else(|| self.long_exp()))
    }

    fn long_exp(&self) -> Self {
        let slopes = self.slopes();
        let mut rows = Recurrence::new([Rational::ONE], self.degree(), &slopes.denominator);
        (1..self.0.len()).for_each(|n| rows.push_integral(0, &slopes, 0, false, n));
        rows.first
    }

    /// The sine, or the hyperbolic one, of a series that starts with 0.
    pub fn sine(&self, hyperbolic: bool) -> Option<Self> {
        self.wave([0, 1], hyperbolic)
    }

    /// The cosine, or the hyperbolic one, of a series that starts with 0.
    pub fn cosine(&self, hyperbolic: bool) -> Option<Self> {
        self.wave([1, 0], hyperbolic)
    }

    /// The function with this value and derivative at 0, whose second derivative is itself or its negative.
    fn wave(&self, start: [i32; 2], hyperbolic: bool) -> Option<Self> {
        let short = self.vanishing()?.in_words(|z| z.wave(start, hyperbolic));
        Some(short.unwrap_or_else(|| self.long_wave(start, hyperbolic)))
    }

    fn long_wave(&self, start: [i32; 2], hyperbolic: bool) -> Self {
        let slopes = self.slopes();
        let mut rows = Recurrence::new(start.map(Rational::from), self.degree() + 1, &slopes.denominator);
        for n in 1..self.0.len() {
            rows.push_integral(0, &slopes, 1, false, n);
            rows.push_integral(1, &slopes, 0, !hyperbolic, n);
        }
        rows.first
    }

    /// The tangent, or the hyperbolic one, of a series that starts with 0.
    pub fn tangent(&self, hyperbolic: bool) -> Option<Self> {
        let short = self.vanishing()?.in_words(|z| z.tangent(hyperbolic));
        Some(short.unwrap_or_else(|| self.long_tangent(hyperbolic)))
    }

    fn long_tangent(&self, hyperbolic: bool) -> Self {
        let slopes = self.slopes();
        // The second row is the derivative of the function: 1 plus or minus its square.
        let mut rows = Recurrence::new([Rational::ZERO, Rational::ONE], self.0.len(), &slopes.denominator);
        for n in 1..self.0.len() {
            rows.push_integral(0, &slopes, 1, false, n);
            let (low, high) = rows.row(0).split_at(n.div_ceil(2));
            let mut square = limbs::dot(low.iter().zip(high.iter().rev())) * Integer::from(2);
            if n % 2 == 0 && !high[0].is_zero() {
                square += &high[0] * &high[0];
            }
            rows.push(1, if hyperbolic { -square } else { square }, rows.denominator.clone());
        }
        rows.first
    }

    /// `f(self) - f(self(0))`, given `derivative`, which is `f'(self)`.
    #[must_use]
    pub fn integral_of(&self, derivative: &Self) -> Self {
        self.slopes().product(&Cleared::of(&derivative.0), |n| n.max(1))
    }

    fn in_words(&self, function: impl FnOnce(&Derivatives) -> Option<Derivatives>) -> Option<Self> {
        Some(function(&Derivatives::of(self)?)?.to_series())
    }

    fn degree(&self) -> usize {
        self.0.iter().rposition(|c| !c.is_zero()).unwrap_or(0)
    }

    fn vanishing(&self) -> Option<&Self> {
        self.0[0].is_zero().then_some(self)
    }

    /// The coefficients of `x` times the derivative.
    fn slopes(&self) -> Cleared {
        Cleared::of(&self.0.iter().enumerate().map(|(n, c)| c * Rational::from(n)).collect::<Vec<_>>())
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
        Cleared::of(&self.0).product(&Cleared::of(&other.0), |_| 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_agree_with_long_arithmetic() {
        let (mut rng, mut compared) = (fastrand::Rng::with_seed(5), 0);
        for _ in 0..200 {
            let (length, degree, hyperbolic) = (rng.usize(1..40), rng.usize(1..6), rng.bool());
            let coefficient =
                |n| Rational::new(if (1..=degree).contains(&n) { rng.i64(-3..4) } else { 0 }, n.max(1));
            let z = PowerSeries((0..length).map(coefficient).collect());
            assert_eq!(z.exp(), Some(z.long_exp()));
            assert_eq!(z.sine(hyperbolic), Some(z.long_wave([0, 1], hyperbolic)));
            assert_eq!(z.cosine(hyperbolic), Some(z.long_wave([1, 0], hyperbolic)));
            assert_eq!(z.tangent(hyperbolic), Some(z.long_tangent(hyperbolic)));
            compared += usize::from(z.in_words(|z| z.tangent(hyperbolic)).is_some());
        }
        assert!((50..190).contains(&compared), "{compared} fit words");
    }
}
