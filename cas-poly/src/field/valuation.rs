//! An element seen through one generator: its growth, its poles, and its partial fractions.

use std::rc::Rc;

use super::{Element, Field, Prime, Univariate};
use crate::Poly;

impl Element {
    /// The exponent of `prime`. It is the order there if the prime is irreducible and this is
    /// [`cancelled`](Self::cancelled), unless it is 0.
    pub fn exponent(&self, prime: &Prime) -> i32 {
        self.powers().iter().find(|power| power.0 == *prime).map_or(0, |power| power.1)
    }

    /// The degree of the numerator in the generator `t`, less that of the denominator.
    pub fn degree(&self, t: usize) -> i64 {
        self.powers().iter().map(|(prime, exponent)| i64::from(prime.degree(t)) * i64::from(*exponent)).sum()
    }

    /// The order at `t = 0`.
    pub fn order(&self, t: usize) -> i64 {
        self.exponent(&Prime::Generator(t)).into()
    }

    /// The coefficient of `t^degree`, at infinity.
    pub fn leading(&self, t: usize) -> Self {
        self.with_primes(t, |poly| self.polynomial(poly.leading_coefficient_in(t)))
    }

    /// The coefficient of `t^order`, at 0.
    pub fn trailing(&self, t: usize) -> Self {
        self.with_primes(t, |poly| self.polynomial(poly.coefficient(t, poly.low_degree(t))))
    }

    /// This with `value` for the generator `t`.
    pub fn substituted(&self, t: usize, value: &Self) -> Self {
        self.with_primes(t, |poly| {
            let term = |(exponent, coefficient)| self.polynomial(coefficient) * value.pow(exponent as i32);
            Self::sum(&poly.sparse_coefficients(t).into_iter().map(term).collect::<Vec<_>>())
        })
    }

    /// The partial derivative by the generator `t`.
    pub fn derivative(&self, t: usize) -> Self {
        let part = |(prime, exponent): &(Prime, i32)| {
            let slope = self.polynomial(prime.to_poly().derivative(t)) * Self::from(*exponent);
            self * Self::power_of(prime.clone(), -1, None) * slope
        };
        Self::sum(&self.powers().iter().filter(|power| power.0.has(t)).map(part).collect::<Vec<_>>())
            .cancelled()
    }

    /// Replaces each prime that has the generator `t`.
    fn with_primes(&self, t: usize, image: impl Fn(&Poly) -> Self) -> Self {
        let own = self.powers().iter().filter(|(prime, _)| prime.has(t));
        own.fold(self.without(t), |product, (prime, exponent)| {
            product * image(&prime.to_poly()).pow(*exponent)
        })
        .cancelled()
    }

    /// The exponents and coefficients, if this is a polynomial in the generator `t` and its reciprocal.
    pub fn terms(&self, t: usize) -> Option<Vec<(i64, Self)>> {
        if self.is_zero() {
            return Some(Vec::new());
        }
        let (poly, rest) = self.split(|prime| matches!(prime, Prime::Sum(_)) && prime.has(t))?;
        let (shift, rest) = (rest.order(t), rest.without(t));
        let term =
            |(exponent, part)| (i64::from(exponent) + shift, (self.polynomial(part) * &rest).cancelled());
        Some(poly.sparse_coefficients(t).into_iter().map(term).collect())
    }
}

impl Field {
    /// `element` modulo a polynomial in the generator `t`, if its denominator is coprime to that.
    pub fn modulo(self: &Rc<Self>, element: &Element, modulus: &Univariate, t: usize) -> Option<Univariate> {
        let mut product = Univariate::from(element.without(t));
        for (prime, exponent) in element.powers().iter().filter(|(prime, _)| prime.has(t)) {
            let base = self.dense_of_poly(&prime.to_poly(), t).remainder(modulus);
            let base = if *exponent < 0 { base.inverse_modulo(modulus)? } else { base };
            for _ in 0..exponent.unsigned_abs() {
                product = (&product * &base).remainder(modulus);
            }
        }
        Some(Univariate::of(product.coefficients().iter().map(Element::cancelled).collect()))
    }

    /// Terms whose sum is `element`: multiples of powers of the generator `t`, and for each other factor of the
    /// denominator in `t` one proper fraction over its power.
    pub fn partial_fractions(self: &Rc<Self>, element: &Element, t: usize) -> Option<Vec<Element>> {
        let (mut rest, mut parts) = (element.cancelled(), Vec::new());
        for (prime, exponent) in rest.powers().to_vec() {
            if exponent < 0 && matches!(prime, Prime::Sum(_)) && prime.has(t) {
                let pole = Element::power_of(prime.clone(), exponent, self.handle());
                let modulus = self.dense_of_poly(&prime.to_poly(), t).pow(exponent.unsigned_abs() as usize);
                let above = self.modulo(&(&rest * pole.formal_inverse()), &modulus, t)?;
                parts.push((self.fraction(&above, t) * pole).cancelled());
                rest = (rest - &parts[parts.len() - 1]).cancelled();
            }
        }
        let term =
            |(exponent, coefficient): (i64, Element)| coefficient * self.element(t).pow(exponent as i32);
        parts.extend(rest.terms(t)?.into_iter().map(term));
        Some(parts)
    }
}
