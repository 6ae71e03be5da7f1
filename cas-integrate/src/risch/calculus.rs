//! Derivatives and linear relations in a tower.

use cas_core::Rational;
use cas_poly::{Echelon, Fractions, Poly};

use super::tower::{Kind, Monomial, Tower};
use crate::field::{Element, Prime};

impl Monomial {
    /// The logarithmic derivative, if this is an exponential.
    pub(super) fn rate(&self) -> Option<&Element> {
        if let Kind::Exponential { rate, .. } = &self.kind { Some(rate) } else { None }
    }

    /// The factors below the fraction bar that have this monomial and do not divide their own derivatives,
    /// with their multiplicities.
    pub(super) fn normal_poles<'a>(&'a self, element: &'a Element) -> impl Iterator<Item = (&'a Prime, i32)> {
        let is_normal = |prime: &Prime| self.rate().is_none() || matches!(prime, Prime::Sum(_));
        let poles =
            element.powers().iter().filter(|(prime, exponent)| *exponent < 0 && prime.has(self.index));
        poles.filter(move |(prime, _)| is_normal(prime)).map(|(prime, exponent)| (prime, -exponent))
    }
}

impl Tower {
    pub(super) fn varies(&self, prime: &Prime) -> bool {
        self.monomials.iter().any(|monomial| prime.has(monomial.index))
    }

    pub(super) fn power(&self, prime: &Prime, exponent: i32) -> Element {
        Element::power_of(prime.clone(), exponent, self.field.handle())
    }

    /// The derivative of a polynomial in the generators, where `slope` gives each monomial's.
    fn derivative_of_prime(&self, prime: &Prime, monomials: &[Monomial]) -> Element {
        let own = monomials.iter().filter(|monomial| prime.has(monomial.index));
        let part = |monomial: &Monomial| match prime {
            Prime::Generator(_) => monomial.slope.clone(),
            Prime::Sum(sum) => self.field.polynomial(sum.poly().derivative(monomial.index)) * &monomial.slope,
        };
        Element::sum(&own.map(part).collect::<Vec<_>>())
    }

    pub(super) fn derivative(&self, element: &Element) -> Element {
        self.derivative_by(element, &self.monomials)
    }

    /// The derivative if only these monomials vary.
    pub(super) fn derivative_by(&self, element: &Element, monomials: &[Monomial]) -> Element {
        let part = |(prime, exponent): &(Prime, i32)| {
            let slope = Some(self.derivative_of_prime(prime, monomials)).filter(|slope| !slope.is_zero())?;
            Some(element * self.power(prime, -1) * Element::from(*exponent) * slope)
        };
        Element::sum(&element.powers().iter().filter_map(part).collect::<Vec<_>>()).cancelled()
    }

    pub(super) fn logarithmic_derivative(&self, prime: &Prime) -> Element {
        (self.derivative_of_prime(prime, &self.monomials) * self.power(prime, -1)).cancelled()
    }

    /// Polynomials in the ratios of `elements`, with each root below its degree.
    pub(super) fn numerators(&self, elements: &[Element]) -> Vec<Poly> {
        let mut polys = Element::numerators(elements);
        for monomial in self.monomials.iter().rev() {
            let (Kind::Root { degree, radicand }, root) = (&monomial.kind, monomial.index) else { continue };
            let most = polys.iter().map(|poly| poly.degree(root) / degree).max().unwrap_or(0);
            if most == 0 {
                continue;
            }
            let sides = Element::numerators(&[radicand.clone(), Element::one()]);
            let scales: Vec<Poly> = (0..=most).map(|k| sides[0].pow(k) * sides[1].pow(most - k)).collect();
            let term = |(exponent, coefficient): (u32, Poly)| {
                coefficient.shift(root, exponent % degree) * &scales[(exponent / degree) as usize]
            };
            polys
                .iter_mut()
                .for_each(|poly| *poly = poly.sparse_coefficients(root).into_iter().map(term).sum());
        }
        polys
    }

    pub(super) fn are_equal(&self, a: &Element, b: &Element) -> bool {
        self.numerators(&[a - b])[0].is_zero()
    }

    /// The linear equations that say that a constant combination of the columns is 0.
    pub(super) fn equations(&self, columns: &[Poly]) -> Echelon<Fractions> {
        self.field.equations(columns, |index| self.monomials.iter().any(|monomial| monomial.index == index))
    }

    /// A basis of the constant combinations of `elements` that are 0.
    pub(super) fn relations(&self, elements: &[Element]) -> Vec<Vec<Element>> {
        self.equations(&self.numerators(elements)).null_space(elements.len())
    }

    /// Constants with which `parts` add up to `sum`.
    pub(super) fn weights(&self, mut parts: Vec<Element>, sum: &Element) -> Option<Vec<Element>> {
        parts.push(sum.clone());
        self.equations(&self.numerators(&parts)).solve(parts.len() - 1)
    }

    /// Rational numbers with which `parts` add up to `sum`.
    pub(super) fn rational_weights(&self, mut parts: Vec<Element>, sum: &Element) -> Option<Vec<Rational>> {
        parts.push(sum.clone());
        let weights = self.field.equations(&self.numerators(&parts), |_| true).solve(parts.len() - 1)?;
        weights.iter().map(|weight| weight.as_rational().cloned()).collect()
    }

    /// `element` with the values of the local constants.
    pub(super) fn resolved(&self, element: &Element) -> Element {
        let put = |element: Element, (index, value): &(usize, Element)| element.substituted(*index, value);
        self.local_constants.iter().rev().fold(element.clone(), put)
    }
}

/// A combination of some given functions, by `weights`, of which a part has been dealt with.
#[derive(Clone)]
pub(super) struct Row {
    pub weights: Vec<Element>,
    /// The part of the solution that is known.
    pub found: Element,
    /// What is still to be accounted for.
    pub rest: Element,
}

impl Row {
    /// Each function by itself.
    pub(super) fn units(functions: &[Element]) -> Vec<Self> {
        let unit = |(place, function): (usize, &Element)| Self {
            weights: (0..functions.len()).map(|at| i64::from(at == place).into()).collect(),
            found: Element::zero(),
            rest: function.cancelled(),
        };
        functions.iter().enumerate().map(unit).collect()
    }

    /// The sum of the rows times `factors`; each has `width` weights.
    pub(super) fn combined(rows: &[Self], factors: &[Element], width: usize) -> Self {
        let total = |part: &dyn Fn(&Self) -> &Element| {
            let terms = rows.iter().zip(factors).filter(|(_, factor)| !factor.is_zero());
            Element::sum(&terms.map(|(row, factor)| part(row) * factor).collect::<Vec<_>>()).cancelled()
        };
        Self {
            weights: (0..width).map(|at| total(&|row| &row.weights[at])).collect(),
            found: total(&|row| &row.found),
            rest: total(&|row| &row.rest),
        }
    }

    /// Takes `term` into the solution, which accounts for `image`.
    pub(super) fn with(self, term: &Element, image: &Element) -> Self {
        Self { weights: self.weights, found: self.found + term, rest: (self.rest - image).cancelled() }
    }
}

impl Tower {
    /// The combinations of the rows in which their `values` cancel.
    pub(super) fn cancelling(&self, rows: Vec<Row>, values: &[Element]) -> Vec<Row> {
        if values.iter().all(Element::is_zero) {
            return rows;
        }
        let width = rows[0].weights.len();
        self.relations(values).iter().map(|factors| Row::combined(&rows, factors, width)).collect()
    }
}
