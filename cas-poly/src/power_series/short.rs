//! The fast path for series whose derivatives at 0 are integers of two words, as those of most short ones are.
//!
//! Products follow Leibniz's rule, and need no division. Each function gives `None` on overflow.

use cas_core::Rational;

use super::PowerSeries;

/// The derivatives at 0, the value first.
pub(super) struct Derivatives(Vec<i128>);

/// 0!, 1! and so on, as far as they fit.
fn factorials() -> impl Iterator<Item = i128> {
    let first = Some((1i128, 1));
    std::iter::successors(first, |&(factorial, n)| Some((factorial.checked_mul(n)?, n + 1)))
        .map(|pair| pair.0)
}

/// The derivative of order `n` of a product.
fn leibniz(a: &[i128], b: &[i128], n: usize) -> Option<i128> {
    let (mut sum, mut binomial) = (0i128, 1u64);
    for k in 0..=n {
        if a[k] != 0 && b[n - k] != 0 {
            sum = sum.checked_add(a[k].checked_mul(b[n - k])?.checked_mul(binomial.into())?)?;
        }
        binomial = binomial * (n - k) as u64 / (k + 1) as u64;
    }
    Some(sum)
}

impl Derivatives {
    pub fn of(series: &PowerSeries) -> Option<Self> {
        let mut factorials = factorials();
        let derivative = |c: &Rational| {
            let (factorial, denominator) = (factorials.next()?, c.denominator().to_i128()?);
            let quotient = factorial / denominator;
            c.numerator().to_i128()?.checked_mul(quotient).filter(|_| quotient * denominator == factorial)
        };
        series.0.iter().map(derivative).collect::<Option<_>>().map(Self)
    }

    pub fn to_series(&self) -> PowerSeries {
        let coefficient = |(&derivative, factorial): (&i128, i128)| {
            if derivative == 0 { Rational::ZERO } else { Rational::new(derivative, factorial) }
        };
        PowerSeries(self.0.iter().zip(factorials()).map(coefficient).collect())
    }

    /// The derivative of order `n` of `f(self)`, from the lower ones of `f'(self)`.
    fn chain(&self, outer: &[i128], n: usize) -> Option<i128> {
        leibniz(&self.0[1..], outer, n - 1)
    }

    pub fn exp(&self) -> Option<Self> {
        let mut value = vec![1];
        for n in 1..self.0.len() {
            value.push(self.chain(&value, n)?);
        }
        Some(Self(value))
    }

    pub fn wave(&self, start: [i32; 2], hyperbolic: bool) -> Option<Self> {
        let [mut value, mut slope] = start.map(|first| vec![i128::from(first)]);
        for n in 1..self.0.len() {
            value.push(self.chain(&slope, n)?);
            slope.push(self.chain(&value, n)?.checked_mul(if hyperbolic { 1 } else { -1 })?);
        }
        Some(Self(value))
    }

    pub fn tangent(&self, hyperbolic: bool) -> Option<Self> {
        let (mut value, mut slope) = (vec![0], vec![1]);
        for n in 1..self.0.len() {
            value.push(self.chain(&slope, n)?);
            slope.push(leibniz(&value, &value, n)?.checked_mul(if hyperbolic { -1 } else { 1 })?);
        }
        Some(Self(value))
    }
}
