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
        let slopes = self.vanishing()?.slopes();
        let mut rows = Recurrence::new([Rational::ONE], self.degree(), &slopes.denominator);
        (1..self.0.len()).for_each(|n| rows.push_integral(0, &slopes, 0, false, n));
        Some(rows.first)
    }

    /// The sine, or the hyperbolic one, of a series that starts with 0.
    pub fn sine(&self, hyperbolic: bool) -> Option<Self> {
        self.wave([Rational::ZERO, Rational::ONE], hyperbolic)
    }

    /// The cosine, or the hyperbolic one, of a series that starts with 0.
    pub fn cosine(&self, hyperbolic: bool) -> Option<Self> {
        self.wave([Rational::ONE, Rational::ZERO], hyperbolic)
    }

    /// The function with this value and derivative at 0, whose second derivative is itself or its negative.
    fn wave(&self, start: [Rational; 2], hyperbolic: bool) -> Option<Self> {
        let slopes = self.vanishing()?.slopes();
        let mut rows = Recurrence::new(start, self.degree() + 1, &slopes.denominator);
        for n in 1..self.0.len() {
            rows.push_integral(0, &slopes, 1, false, n);
            rows.push_integral(1, &slopes, 0, !hyperbolic, n);
        }
        Some(rows.first)
    }

    /// The tangent, or the hyperbolic one, of a series that starts with 0.
    pub fn tangent(&self, hyperbolic: bool) -> Option<Self> {
        let slopes = self.vanishing()?.slopes();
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
        Some(rows.first)
    }

    /// `f(self) - f(self(0))`, given `derivative`, which is `f'(self)`.
    #[must_use]
    pub fn integral_of(&self, derivative: &Self) -> Self {
        self.slopes().product(&Cleared::of(&derivative.0), |n| n.max(1))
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

/// Coefficients over one denominator, so that a sum of their products is reduced only once.
struct Cleared {
    numerators: Vec<Integer>,
    denominator: Integer,
}

impl Cleared {
    fn of(coefficients: &[Rational]) -> Self {
        let including = |common: Integer, c: &Rational| match common.div_exact(c.denominator()) {
            Some(_) => common,
            None => common.lcm(c.denominator()),
        };
        let denominator = coefficients.iter().rev().filter(|c| !c.is_zero()).fold(Integer::ONE, including);
        Self { numerators: coefficients.iter().map(|c| over(&denominator, c)).collect(), denominator }
    }

    /// The coefficient of `x^n` in the product of the numerators with `other`, which may end before it.
    fn dot(&self, other: &[Integer], n: usize) -> Integer {
        budget::spend(n as u64);
        limbs::dot(self.numerators[..=n].iter().rev().zip(other))
    }

    /// The product, with the coefficient of `x^n` divided by `divisor(n)`.
    fn product(&self, other: &Self, divisor: impl Fn(usize) -> usize) -> PowerSeries {
        let denominator = &self.denominator * &other.denominator;
        let coefficient =
            |n| Rational::new(self.dot(&other.numerators, n), &denominator * Integer::from(divisor(n)));
        PowerSeries((0..self.numerators.len().min(other.numerators.len())).map(coefficient).collect())
    }
}

/// The numerator of `fraction` over a multiple of its denominator.
fn over(denominator: &Integer, fraction: &Rational) -> Integer {
    if fraction.is_zero() {
        Integer::ZERO
    } else {
        denominator / fraction.denominator() * fraction.numerator()
    }
}

/// Series over one denominator, whose next coefficients depend on the `reach` before them. Only those follow
/// the denominator as it grows.
struct Recurrence<const ROWS: usize> {
    rows: [Vec<Integer>; ROWS],
    denominator: Integer,
    reach: usize,
    /// The first row in lowest terms.
    first: PowerSeries,
}

impl<const ROWS: usize> Recurrence<ROWS> {
    /// `likely` is a guess at the last denominator. The better it is, the fewer gcds are needed.
    fn new(start: [Rational; ROWS], reach: usize, likely: &Integer) -> Self {
        let denominator = start.iter().fold(likely.clone(), |common, c| common * c.denominator());
        let rows = start.each_ref().map(|c| vec![over(&denominator, c)]);
        Self { rows, denominator, reach, first: PowerSeries(start[..1].to_vec()) }
    }

    fn row(&self, row: usize) -> &[Integer] {
        &self.rows[row]
    }

    /// Appends the numerator `sum/divisor`, and makes the denominator grow if that is no integer.
    fn push(&mut self, row: usize, sum: Integer, divisor: Integer) {
        let numerator = if sum.is_zero() { Some(Integer::ZERO) } else { sum.div_exact(&divisor) };
        let numerator = numerator.unwrap_or_else(|| {
            let quotient = Rational::new(sum, divisor);
            let needed = self.rows.iter_mut().flat_map(|row| row.iter_mut().rev().take(self.reach));
            needed
                .chain([&mut self.denominator])
                .filter(|part| !part.is_zero())
                .for_each(|part| *part *= quotient.denominator());
            quotient.numerator().clone()
        });
        if row == 0 {
            let is_zero = numerator.is_zero();
            self.first.0.push(if is_zero {
                Rational::ZERO
            } else {
                Rational::new(numerator.clone(), self.denominator.clone())
            });
        }
        self.rows[row].push(numerator);
    }

    /// Appends the coefficient of `x^n` in the integral of `slopes/x` times the row `source`, or its negative.
    fn push_integral(&mut self, row: usize, slopes: &Cleared, source: usize, is_negated: bool, n: usize) {
        let sum = slopes.dot(self.row(source), n);
        let divisor = if sum.is_zero() { Integer::ONE } else { &slopes.denominator * Integer::from(n) };
        self.push(row, if is_negated { -sum } else { sum }, divisor);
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
