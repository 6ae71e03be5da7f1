//! Dense polynomials whose coefficients are a field's elements.

use std::rc::Rc;

use cas_core::{Expr, Integer};
use smallvec::SmallVec;

use super::{Element, Field, X, too_large};
use crate::{Dense, Poly, Ring};

/// A dense polynomial of a higher degree is not worth the attempt.
const HIGHEST_DEGREE: usize = 5000;

/// The [`Ring`] of [`Element`]s, each of which knows its own field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fractions;

/// A polynomial in one generator of a field, over the others.
pub type Univariate = Dense<Fractions>;

impl Ring for Fractions {
    type Element = Element;

    fn element(&self, n: &Integer) -> Element {
        n.clone().into()
    }

    fn add(&self, a: &Element, b: &Element) -> Element {
        a + b
    }

    fn sub(&self, a: &Element, b: &Element) -> Element {
        a - b
    }

    fn mul(&self, a: &Element, b: &Element) -> Element {
        a * b
    }

    fn inverse(&self, a: &Element) -> Option<Element> {
        (!a.is_zero()).then(|| a.recip())
    }

    fn is_zero(&self, a: &Element) -> bool {
        a.is_zero()
    }

    fn convolve(&self, a: &[Element], b: &[Element]) -> Element {
        let pairs = a.iter().zip(b.iter().rev()).filter(|(a, b)| !a.is_zero() && !b.is_zero());
        let mut products: SmallVec<[Element; 4]> = pairs.map(|(a, b)| a * b).collect();
        if products.len() > 1 { Element::sum(&products) } else { products.pop().unwrap_or_default() }
    }
}

impl Field {
    /// `poly` as a polynomial in the generator `t`.
    pub fn dense_of_poly(self: &Rc<Self>, poly: &Poly, t: usize) -> Univariate {
        if poly.degree(t) as usize > HIGHEST_DEGREE {
            too_large("the degree");
        }
        let handle = self.handle();
        Univariate::of(
            poly.coefficients(t).into_iter().map(|part| Element::from_poly(part, handle.clone())).collect(),
        )
    }

    /// The polynomial in the main variable that `element` is, if that is not in its denominator.
    pub fn dense(self: &Rc<Self>, element: &Element) -> Option<Univariate> {
        let mut own = element.powers().iter().filter(|(prime, _)| prime.has(X));
        own.try_fold(element.without(X).into(), |product, (prime, exponent)| {
            Some(&product * &self.dense_of_poly(&prime.to_poly(), X).pow(usize::try_from(*exponent).ok()?))
        })
    }

    /// The element that `poly` is, as a polynomial in the generator `t`.
    pub fn fraction(self: &Rc<Self>, poly: &Univariate, t: usize) -> Element {
        let terms =
            poly.terms().map(|(degree, coefficient)| coefficient * self.element(t).pow(degree as i32));
        Element::sum(&terms.collect::<Vec<_>>()).cancelled()
    }
}

impl Univariate {
    /// The polynomial with these coefficients, the constant one first.
    pub fn of(coefficients: Vec<Element>) -> Self {
        Self::new(Fractions, coefficients)
    }

    /// 1.
    pub fn one() -> Self {
        Element::one().into()
    }

    /// `coefficient * x^degree`.
    pub fn term(coefficient: Element, degree: usize) -> Self {
        Self::monomial(Fractions, coefficient, degree)
    }

    /// The degrees and coefficients of the terms that are not zero.
    pub fn terms(&self) -> impl Iterator<Item = (usize, &Element)> {
        self.coefficients().iter().enumerate().filter(|(_, coefficient)| !coefficient.is_zero())
    }

    /// The sum, with one cancellation for each coefficient.
    pub fn sum(parts: &[Self]) -> Self {
        let length = parts.iter().map(|part| part.coefficients().len()).max().unwrap_or(0);
        let column = |place| Element::sum(parts.iter().filter_map(|part| part.coefficients().get(place)));
        Self::of((0..length).map(column).collect())
    }

    /// The antiderivative without a constant term.
    pub fn antiderivative(&self) -> Self {
        let raised = self.coefficients().iter().zip(1usize..).map(|(c, degree)| c / Element::from(degree));
        Self::of(std::iter::once(Element::zero()).chain(raised).collect())
    }

    /// This to the power `exponent`.
    pub fn pow(&self, exponent: usize) -> Self {
        if self.degree().saturating_mul(exponent) > HIGHEST_DEGREE {
            too_large("the degree");
        }
        match self.terms().count() {
            _ if exponent == 1 => self.clone(),
            1 => Self::term(self.leading_coefficient().pow(exponent as i32), self.degree() * exponent),
            _ => (0..exponent).fold(Self::one(), |power, _| &power * self),
        }
    }

    /// The factor that the coefficients share, and what is left.
    pub fn primitive(&self) -> (Element, Self) {
        if self.terms().count() == 1 {
            return (self.leading_coefficient(), Self::term(Element::one(), self.degree()));
        }
        let factored = Self::of(self.coefficients().iter().map(Element::factored).collect());
        let content = Element::common_factor(factored.coefficients());
        let rest = factored.scale(&content.recip());
        let negatives = rest.terms().filter(|(_, coefficient)| coefficient.number().is_negative()).count();
        if 2 * negatives > rest.terms().count() { (-&content, -&rest) } else { (content, rest) }
    }

    /// A sum of powers of the main variable with factored coefficients.
    pub fn render(&self, field: &Rc<Field>) -> Expr {
        self.terms()
            .map(|(degree, coefficient)| field.render(coefficient) * field.generator(X).pow(degree))
            .sum()
    }
}

impl Default for Univariate {
    fn default() -> Self {
        Self::of(Vec::new())
    }
}

impl From<Element> for Univariate {
    fn from(constant: Element) -> Self {
        Self::of(vec![constant])
    }
}
