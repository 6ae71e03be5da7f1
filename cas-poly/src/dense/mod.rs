//! Dense polynomials in one variable over any [`Ring`].

mod finite_field;
mod ring;

use std::ops::{Add, Mul, Neg, Sub};

use cas_core::{Integer, budget};

pub(crate) use finite_field::ByDegree;
pub(crate) use ring::Modular;
pub use ring::{GaussianRationals, Integers, Rationals, Residues, Ring};

use crate::Poly;

/// A polynomial in one variable, as the list of its coefficients.
///
/// Division, and all that builds on it, panics unless the divisor's leading coefficient has an inverse.
///
/// ```
/// use cas_poly::{Dense, Residues};
///
/// let field = Residues::new(5.into()).unwrap();
/// let poly = Dense::from_integers(field, &[1.into(), 0.into(), 1.into()]);
/// assert_eq!(poly.factor().len(), 2); // x^2 + 1 = (x + 2)(x + 3) modulo 5
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Dense<R: Ring> {
    ring: R,
    coefficients: Vec<R::Element>,
}

impl<R: Ring> Dense<R> {
    /// The polynomial with these coefficients, the constant one first.
    pub fn new(ring: R, mut coefficients: Vec<R::Element>) -> Self {
        while coefficients.pop_if(|last| ring.is_zero(last)).is_some() {}
        Self { ring, coefficients }
    }

    /// The image of the polynomial with these integer coefficients, the constant one first.
    pub fn from_integers(ring: R, coefficients: &[Integer]) -> Self {
        let coefficients = coefficients.iter().map(|c| ring.element(c)).collect();
        Self::new(ring, coefficients)
    }

    /// The image of `poly` as a polynomial in `variable`, with 1 for any other variable.
    pub fn from_poly(ring: R, poly: &Poly, variable: usize) -> Self {
        let mut coefficients = zeros(&ring, poly.degree(variable) as usize + 1);
        for term in poly.terms() {
            let slot = &mut coefficients[term.exponent(variable) as usize];
            *slot = ring.add(slot, &ring.element(term.coefficient()));
        }
        Self::new(ring, coefficients)
    }

    /// `coefficient * x^degree`.
    pub fn monomial(ring: R, coefficient: R::Element, degree: usize) -> Self {
        let mut coefficients = zeros(&ring, degree + 1);
        coefficients[degree] = coefficient;
        Self::new(ring, coefficients)
    }

    /// The ring of the coefficients.
    pub fn ring(&self) -> &R {
        &self.ring
    }

    /// The coefficients, from the constant one to the leading one; none for the polynomial 0.
    pub fn coefficients(&self) -> &[R::Element] {
        &self.coefficients
    }

    /// The coefficient of `x^exponent`.
    pub fn coefficient(&self, exponent: usize) -> R::Element {
        self.coefficients.get(exponent).cloned().unwrap_or_else(|| self.ring.zero())
    }

    /// The degree; 0 for the polynomial 0.
    pub fn degree(&self) -> usize {
        self.coefficients.len().saturating_sub(1)
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }

    /// The coefficient of the highest power, or 0.
    pub fn leading_coefficient(&self) -> R::Element {
        self.coefficient(self.degree())
    }

    pub(crate) fn with(&self, coefficients: Vec<R::Element>) -> Self {
        Self::new(self.ring.clone(), coefficients)
    }

    pub(crate) fn power_of_x(&self, degree: usize) -> Self {
        Self::monomial(self.ring.clone(), self.ring.one(), degree)
    }

    /// This times an element of the ring.
    pub fn scale(&self, factor: &R::Element) -> Self {
        self.with(self.coefficients.iter().map(|c| self.ring.mul(c, factor)).collect())
    }

    /// Adds `factor * other`.
    pub(crate) fn add_scaled(&mut self, other: &Self, factor: &R::Element) {
        budget::spend(1 + other.coefficients.len() as u64 / 8);
        let mut sum = std::mem::take(&mut self.coefficients);
        sum.resize(sum.len().max(other.coefficients.len()), self.ring.zero());
        for (slot, c) in sum.iter_mut().zip(&other.coefficients) {
            *slot = self.ring.add(slot, &self.ring.mul(c, factor));
        }
        *self = self.with(sum);
    }

    fn inverse_of_lead(&self) -> R::Element {
        self.ring.inverse(&self.leading_coefficient()).expect("the leading coefficient has an inverse")
    }

    /// This over its leading coefficient; 0 stays 0.
    pub fn monic(&self) -> Self {
        if self.is_zero() { self.clone() } else { self.scale(&self.inverse_of_lead()) }
    }

    /// The value at `point`.
    pub fn evaluate(&self, point: &R::Element) -> R::Element {
        let ring = &self.ring;
        self.coefficients.iter().rev().fold(ring.zero(), |sum, c| ring.add(&ring.mul(&sum, point), c))
    }

    /// The derivative.
    pub fn derivative(&self) -> Self {
        let terms = self.coefficients.iter().enumerate().skip(1);
        self.with(terms.map(|(k, c)| self.ring.mul(c, &self.ring.element(&k.into()))).collect())
    }

    /// The coefficient of `x^k` in the product of two lists that are not empty.
    #[inline]
    fn product_coefficient(&self, a: &[R::Element], b: &[R::Element], k: usize) -> R::Element {
        let (low, high) = ((k + 1).saturating_sub(b.len()), k.min(a.len() - 1));
        self.ring.convolve(&a[low..=high], &b[k - high..=k - low])
    }

    /// The quotient and the remainder.
    pub fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        let (ring, a, b, degree) = (&self.ring, &self.coefficients, &divisor.coefficients, divisor.degree());
        if a.len() < b.len() {
            return (self.with(Vec::new()), self.clone());
        }
        let inverse = divisor.inverse_of_lead();
        let mut quotient = vec![ring.zero(); a.len() - degree];
        for k in (0..quotient.len()).rev() {
            let known = degree.min(quotient.len() - 1 - k);
            budget::spend(1 + degree as u64 / 8);
            let above = ring.convolve(&quotient[k + 1..k + 1 + known], &b[degree - known..degree]);
            quotient[k] = ring.mul(&ring.sub(&a[k + degree], &above), &inverse);
        }
        let remainder =
            (0..degree).map(|k| ring.sub(&a[k], &self.product_coefficient(&quotient, b, k))).collect();
        (self.with(quotient), self.with(remainder))
    }

    /// The remainder.
    pub fn remainder(&self, divisor: &Self) -> Self {
        self.div_rem(divisor).1
    }

    /// The monic greatest common divisor, over a field.
    pub fn gcd(&self, other: &Self) -> Self {
        let (mut a, mut b) = (self.clone(), other.clone());
        while b.degree() > 0 {
            (b, a) = (a.remainder(&b), b);
        }
        if b.is_zero() { a.monic() } else { self.power_of_x(0) }
    }

    /// The inverse modulo `modulus`, over a field, if the two are coprime.
    pub fn inverse_modulo(&self, modulus: &Self) -> Option<Self> {
        let (mut high, mut low) = (modulus.clone(), self.remainder(modulus));
        let (mut before, mut cofactor) = (self.with(Vec::new()), self.power_of_x(0));
        while low.degree() > 0 {
            let (quotient, remainder) = high.div_rem(&low);
            (cofactor, before) = (&before - &(&quotient * &cofactor), cofactor);
            (high, low) = (low, remainder);
        }
        Some(cofactor.scale(&self.ring.inverse(&low.coefficient(0))?))
    }

    /// This to the power `exponent`, which is not negative, modulo `modulus`.
    pub fn pow_modulo(&self, exponent: &Integer, modulus: &Self) -> Self {
        let bits = exponent.to_big();
        (0..bits.bits()).rev().fold(self.power_of_x(0), |power, bit| {
            let square = (&power * &power).remainder(modulus);
            if bits.bit(bit) { (&square * self).remainder(modulus) } else { square }
        })
    }

    fn zip(&self, other: &Self, combine: impl Fn(&R, &R::Element, &R::Element) -> R::Element) -> Self {
        let (a, b, zero) = (&self.coefficients, &other.coefficients, self.ring.zero());
        let at = |k| combine(&self.ring, a.get(k).unwrap_or(&zero), b.get(k).unwrap_or(&zero));
        self.with((0..a.len().max(b.len())).map(at).collect())
    }

    /// The coefficients of least absolute value that stand for these.
    pub(crate) fn symmetric(&self) -> Vec<Integer>
    where
        R: Modular,
    {
        self.coefficients.iter().map(|c| self.ring.symmetric(c)).collect()
    }
}

pub(crate) fn zeros<R: Ring>(ring: &R, count: usize) -> Vec<R::Element> {
    // Work on a dense polynomial keeps several of its size alive.
    budget::reserve(8.0 * count as f64 * size_of::<R::Element>() as f64, "the dense polynomial");
    vec![ring.zero(); count]
}

impl Poly {
    /// The polynomial in `variable` with these coefficients, the constant one first.
    pub fn univariate(variable: usize, coefficients: impl IntoIterator<Item = Integer>) -> Self {
        Self::from_terms(coefficients.into_iter().zip(0..).map(|(c, k)| (c, [(variable, k)])))
    }
}

impl<R: Ring> Add for &Dense<R> {
    type Output = Dense<R>;
    fn add(self, other: Self) -> Dense<R> {
        self.zip(other, R::add)
    }
}

impl<R: Ring> Sub for &Dense<R> {
    type Output = Dense<R>;
    fn sub(self, other: Self) -> Dense<R> {
        self.zip(other, R::sub)
    }
}

impl<R: Ring> Neg for &Dense<R> {
    type Output = Dense<R>;
    fn neg(self) -> Dense<R> {
        &self.with(Vec::new()) - self
    }
}

impl<R: Ring> Mul for &Dense<R> {
    type Output = Dense<R>;
    fn mul(self, other: Self) -> Dense<R> {
        let (a, b) = (&self.coefficients, &other.coefficients);
        if a.is_empty() || b.is_empty() {
            return self.with(Vec::new());
        }
        let coefficient = |k| {
            budget::spend(1 + a.len().min(b.len()) as u64 / 16);
            self.product_coefficient(a, b, k)
        };
        self.with((0..a.len() + b.len() - 1).map(coefficient).collect())
    }
}
