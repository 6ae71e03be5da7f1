//! Truncated power series in one variable over the rationals.
//!
//! Each function solves its differential equation term by term, which takes a quadratic number of operations.

use std::ops::{Add, Mul};

use cas_core::{Integer, Rational, budget};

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
        let (mut power, slopes) = (vec![first.pow(start.into())], self.slopes());
        let mut power_slopes = vec![Rational::ZERO];
        for n in 1..self.0.len() {
            let slope =
                (exponent * convolve(&slopes, &power, n) - convolve(&self.0, &power_slopes, n)) / first;
            power.push(&slope / Rational::from(n));
            power_slopes.push(slope);
        }
        Some(Self(power))
    }

    /// The exponential of a series that starts with 0.
    pub fn exp(&self) -> Option<Self> {
        let (mut value, slopes) = (vec![Rational::ONE], self.vanishing()?.slopes());
        for n in 1..self.0.len() {
            value.push(convolve(&slopes, &value, n) / Rational::from(n));
        }
        Some(Self(value))
    }

    /// The sine and cosine, or the hyperbolic ones, of a series that starts with 0.
    pub fn sine_and_cosine(&self, hyperbolic: bool) -> Option<(Self, Self)> {
        let slopes = self.vanishing()?.slopes();
        let (mut sine, mut cosine) = (vec![Rational::ZERO], vec![Rational::ONE]);
        for n in 1..self.0.len() {
            let change = convolve(&slopes, &sine, n) / Rational::from(n);
            sine.push(convolve(&slopes, &cosine, n) / Rational::from(n));
            cosine.push(if hyperbolic { change } else { -change });
        }
        Some((Self(sine), Self(cosine)))
    }

    /// `f(self) - f(self(0))`, given `derivative`, which is `f'(self)`.
    #[must_use]
    pub fn integral_of(&self, derivative: &Self) -> Self {
        let product = &Self(self.slopes()) * derivative;
        Self(product.0.iter().enumerate().map(|(n, c)| c / Rational::from(n.max(1))).collect())
    }

    fn vanishing(&self) -> Option<&Self> {
        self.0[0].is_zero().then_some(self)
    }

    /// The coefficients of `x` times the derivative.
    fn slopes(&self) -> Vec<Rational> {
        self.0.iter().enumerate().map(|(n, c)| c * Rational::from(n)).collect()
    }
}

/// The coefficient of `x^n` in a product, summed over a common denominator so as to reduce only once.
fn convolve(a: &[Rational], b: &[Rational], n: usize) -> Rational {
    let (mut above, mut below) = (Integer::ZERO, Integer::ONE);
    budget::spend(n as u64);
    for (a, b) in b.iter().take(n + 1).enumerate().map(|(k, b)| (&a[n - k], b)) {
        if !a.is_zero() && !b.is_zero() {
            let denominator = a.denominator() * b.denominator();
            let multiplier = below.div_exact(&denominator).unwrap_or_else(|| {
                let common = below.gcd(&denominator);
                let (missing, multiplier) =
                    (denominator.div_mod_floor(&common).0, below.div_mod_floor(&common).0);
                (above, below) = (&above * &missing, &below * &missing);
                multiplier
            });
            above += a.numerator() * b.numerator() * multiplier;
        }
    }
    Rational::new(above, below)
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
        PowerSeries((0..self.0.len().min(other.0.len())).map(|n| convolve(&self.0, &other.0, n)).collect())
    }
}
