//! Series over one denominator, on which a convolution is a plain dot product.

use cas_core::{Integer, Rational, budget};

use super::PowerSeries;
use crate::limbs;

/// Coefficients over one denominator, so that a sum of their products is reduced only once.
pub(super) struct Cleared {
    pub numerators: Vec<Integer>,
    pub denominator: Integer,
}

impl Cleared {
    pub fn of(coefficients: &[Rational]) -> Self {
        let including = |common: Integer, c: &Rational| match common.div_exact(c.denominator()) {
            Some(_) => common,
            None => common.lcm(c.denominator()),
        };
        let denominator = coefficients.iter().rev().filter(|c| !c.is_zero()).fold(Integer::ONE, including);
        Self { numerators: coefficients.iter().map(|c| over(&denominator, c)).collect(), denominator }
    }

    /// The coefficient of `x^n` in the product of the numerators with `other`, which may end before it.
    pub fn dot(&self, other: &[Integer], n: usize) -> Integer {
        budget::spend(n as u64);
        limbs::dot(self.numerators[..=n].iter().rev().zip(other))
    }

    /// The product, with the coefficient of `x^n` divided by `divisor(n)`.
    pub fn product(&self, other: &Self, divisor: impl Fn(usize) -> usize) -> PowerSeries {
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
pub(super) struct Recurrence<const ROWS: usize> {
    rows: [Vec<Integer>; ROWS],
    pub denominator: Integer,
    reach: usize,
    /// The first row in lowest terms.
    pub first: PowerSeries,
}

impl<const ROWS: usize> Recurrence<ROWS> {
    /// `likely` is a guess at the last denominator. The better it is, the fewer gcds are needed.
    pub fn new(start: [Rational; ROWS], reach: usize, likely: &Integer) -> Self {
        let denominator = start.iter().fold(likely.clone(), |common, c| common * c.denominator());
        let rows = start.each_ref().map(|c| vec![over(&denominator, c)]);
        Self { rows, denominator, reach, first: PowerSeries(start[..1].to_vec()) }
    }

    pub fn row(&self, row: usize) -> &[Integer] {
        &self.rows[row]
    }

    /// Appends the numerator `sum/divisor`, and makes the denominator grow if that is no integer.
    pub fn push(&mut self, row: usize, sum: Integer, divisor: Integer) {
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
    pub fn push_integral(&mut self, row: usize, slopes: &Cleared, source: usize, is_negated: bool, n: usize) {
        let sum = slopes.dot(self.row(source), n);
        let divisor = if sum.is_zero() { Integer::ONE } else { &slopes.denominator * Integer::from(n) };
        self.push(row, if is_negated { -sum } else { sum }, divisor);
    }
}
