//! From field elements back to expressions, in a short form.

use std::rc::Rc;

use cas_core::{Expr, Rational, budget};

use super::{Element, Field, Prime, X};
use crate::Poly;

/// Longer polynomials are not searched for factors: few have any, and the search is slow.
const MOST_TERMS_TO_FACTOR: usize = 400;

impl Field {
    /// The element in factored form.
    pub fn render(self: &Rc<Self>, element: &Element) -> Expr {
        if let Some(number) = element.as_rational() {
            return number.clone().into();
        }
        let (mut number, mut powers) = self.oriented(element);
        if number.is_negative()
            && let Some((sum, _)) =
                powers.iter_mut().find(|(sum, exponent)| exponent % 2 != 0 && is_balanced(sum))
        {
            (*sum, number) = (-&*sum, -number);
        }
        Expr::product(powers.into_iter().map(|(base, exponent)| base.pow(exponent)).chain([number.into()]))
    }

    /// A number and powers of irreducible bases, none of which looks negative.
    pub fn oriented(self: &Rc<Self>, element: &Element) -> (Rational, Vec<(Expr, i32)>) {
        let is_long = |(prime, _): &(Prime, i32)| matches!(prime, Prime::Sum(sum) if sum.poly.term_count() > MOST_TERMS_TO_FACTOR);
        let element = if element.powers().iter().any(is_long) { element.clone() } else { element.factored() };
        let (element, mut powers) = self.with_radicands_absorbed(element);
        let mut number = element.number().clone();
        let mut sums: Vec<(Poly, i32)> = Vec::new();
        for (prime, exponent) in element.powers() {
            match prime {
                Prime::Generator(index) => powers.push((self.generator(*index), *exponent)),
                Prime::Sum(sum) => join(&mut sums, sum.poly.clone(), *exponent),
            }
        }
        for (poly, exponent) in sums {
            let base = self.render_poly(&poly);
            let flip = base.is_sum() && reads_negative(&base);
            number = if flip && exponent % 2 != 0 { -number } else { number };
            powers.push((if flip { -base } else { base }, exponent));
        }
        (number, powers)
    }

    /// Takes out the powers of radicands that can go under their roots, as exponents of those roots.
    fn with_radicands_absorbed(self: &Rc<Self>, mut element: Element) -> (Element, Vec<(Expr, i32)>) {
        let mut powers = Vec::new();
        for (prime, _) in element.powers().to_vec() {
            let Prime::Generator(index) = prime else { continue };
            let Some((degree, radicand)) = self.relation(index, -1) else { continue };
            let count = |(prime, own): &(Prime, i32)| {
                Some(element.powers().iter().find(|power| power.0 == *prime)?.1 / own)
            };
            let Some(count) = radicand.powers().iter().rev().find_map(count).filter(|count| *count != 0)
            else {
                continue;
            };
            let rest = element.detached() * radicand.pow(-count);
            if rest.powers().len() <= element.powers().len() {
                powers.push((self.generator(index), degree * count));
                element = rest;
            }
        }
        (element, powers)
    }

    /// The polynomial term by term.
    pub(super) fn plain(&self, poly: &Poly) -> Expr {
        let term = |term: crate::Term| {
            let powers = term.powers().map(|(index, exponent)| self.generator(index).pow(exponent));
            Expr::product(powers.chain([term.coefficient().clone().into()]))
        };
        poly.terms().map(term).sum()
    }

    /// The polynomial as a sum: by powers of `x`, or else grouped in the way that is shortest.
    pub fn render_poly(self: &Rc<Self>, poly: &Poly) -> Expr {
        if let Some(known) = self.rendered.borrow().get(poly) {
            return known.clone();
        }
        let plain = || self.plain(poly);
        let by_powers = |index: usize| -> Expr {
            let term = |(exponent, coefficient)| {
                self.render(&Element::from_poly(coefficient, None)) * self.generator(index).pow(exponent)
            };
            budget::deeper(|| poly.sparse_coefficients(index).into_iter().map(term).sum())
        };
        let expr = match poly.term_count() {
            ..=2 => plain(),
            _ if poly.has_variable(X) => by_powers(X),
            count => match grouping_generator(poly) {
                Some(index) if count > 12 => by_powers(index),
                Some(index) => std::cmp::min_by_key(plain(), by_powers(index), Expr::size),
                None => plain(),
            },
        };
        self.rendered.borrow_mut().insert(poly.clone(), expr.clone());
        expr
    }
}

/// Adds a factor, and multiplies it into another where that is shorter: `a^2 - b^2`.
fn join(sums: &mut Vec<(Poly, i32)>, poly: Poly, exponent: i32) {
    let product = sums.iter().enumerate().find_map(|(place, (other, own))| {
        let is_candidate = *own == exponent && poly.term_count() + other.term_count() <= 5;
        let product = (is_candidate && other.variables().eq(poly.variables())).then(|| other * &poly)?;
        (product.term_count() == 2).then_some((place, product))
    });
    match product {
        Some((place, product)) => {
            sums.remove(place);
            join(sums, product, exponent);
        }
        None => sums.push((poly, exponent)),
    }
}

/// The generator whose powers split the terms into the fewest groups, if any group has several.
fn grouping_generator(poly: &Poly) -> Option<usize> {
    let groups = |index: usize| {
        let mut exponents: Vec<u32> = poly.terms().map(|term| term.exponent(index)).collect();
        let holders = exponents.iter().filter(|exponent| **exponent > 0).count();
        exponents.sort_unstable();
        exponents.dedup();
        (holders >= exponents.len()).then_some((exponents.len(), usize::MAX - holders, index))
    };
    poly.variables().filter_map(groups).min().map(|(.., index)| index)
}

/// Whether a sum has as many minus signs as not, so that either sign of it is as short.
fn is_balanced(sum: &Expr) -> bool {
    sum.is_sum() && 2 * sum.args().iter().filter(|term| term.has_minus_sign()).count() == sum.args().len()
}

/// By value for a constant, and otherwise by its signs.
fn reads_negative(sum: &Expr) -> bool {
    let value =
        (!sum.has_symbols()).then(|| sum.to_complex(|_| None)).flatten().filter(|value| value.im == 0.0);
    value.map_or_else(|| sum.has_minus_sign(), |value| value.re < 0.0)
}
