//! Algebraic extensions: variables that are roots of polynomials, as `I` and `sqrt(2)` are.
//!
//! Division goes through norms, the gcd is Euclid's, and factorisation is Trager's.

use cas_core::{Error, Integer, budget};

use crate::{Dense, Poly, RationalFunction, Ring};

/// The field of rational functions in which some variables are algebraic over the others.
///
/// As a [`Ring`], its elements are reduced and have no algebraic variable in the denominator. If the
/// relations are reducible, an element that is not 0 may lack an inverse; dividing by it is refused.
///
/// ```
/// use cas_poly::{Poly, Tower};
///
/// let (x, i, one) = (Poly::variable(0), Poly::variable(1), Poly::one());
/// let mut gaussian = Tower::default();
/// gaussian.adjoin(1, i.pow(2) + &one);
/// assert_eq!(gaussian.factors(&(x.pow(2) + one)), [(&x - &i, 1), (&x + &i, 1)]);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tower {
    relations: Vec<(usize, Poly)>,
}

impl Tower {
    /// Makes `variable` a root of `minimal`, which may hold the algebraic variables adjoined before it,
    /// though not in its leading coefficient.
    pub fn adjoin(&mut self, variable: usize, minimal: Poly) {
        self.relations.push((variable, minimal));
    }

    /// Whether an algebraic variable occurs in `poly`.
    pub fn occurs_in(&self, poly: &Poly) -> bool {
        self.relations.iter().any(|relation| poly.has_variable(relation.0))
    }

    /// Whether the degree of the extension is so low that norms are cheap.
    pub fn is_small(&self) -> bool {
        const LOW_DEGREE: u32 = 16;
        self.degree() <= LOW_DEGREE
    }

    fn degree(&self) -> u32 {
        self.relations
            .iter()
            .fold(1, |degree, (variable, minimal)| degree.saturating_mul(minimal.degree(*variable)))
    }

    fn is_algebraic(&self, variable: usize) -> bool {
        self.relations.iter().any(|relation| relation.0 == variable)
    }

    /// `poly` with each algebraic variable below its degree, as a numerator and a denominator.
    fn remainder(&self, poly: &Poly) -> (Poly, Poly) {
        let (mut rest, mut scale) = (poly.clone(), Poly::one());
        for (variable, minimal) in self.relations.iter().rev() {
            if rest.degree(*variable) >= minimal.degree(*variable) {
                let (_, remainder, power) = rest.pseudo_divide(minimal, *variable);
                (rest, scale) = (remainder, scale * minimal.leading_coefficient_in(*variable).pow(power));
            }
        }
        (rest, scale)
    }

    /// Applies the relations above and below the bar. `None` if the denominator turns out to be 0.
    pub fn reduce(&self, fraction: RationalFunction) -> Option<RationalFunction> {
        if !self.occurs_in(fraction.numerator()) && !self.occurs_in(fraction.denominator()) {
            return Some(fraction);
        }
        let ((a, b), (c, d)) = (self.remainder(fraction.numerator()), self.remainder(fraction.denominator()));
        RationalFunction::new(a * d, b * c)
    }

    /// A polynomial whose product with `poly` is free of algebraic variables.
    fn conjugates(&self, poly: &Poly) -> Poly {
        let (mut rest, mut product) = (poly.clone(), Poly::one());
        for (variable, minimal) in self.relations.iter().rev() {
            if !rest.has_variable(*variable) {
                continue;
            }
            // By Cayley and Hamilton, `rest` is a root of its characteristic polynomial.
            let fresh = rest.variable_count().max(minimal.variable_count());
            let characteristic = minimal.resultant(&(Poly::variable(fresh) - &rest), *variable);
            let (mut cofactor, mut scale) = (Poly::zero(), Poly::one());
            for coefficient in characteristic.coefficients(fresh).iter().skip(1).rev() {
                let (next, more) = self.remainder(&(cofactor * &rest + coefficient * &scale));
                (cofactor, scale) = (next, scale * more);
            }
            cofactor = cofactor.primitive_part();
            rest = self.remainder(&(rest * &cofactor)).0;
            product = self.remainder(&(product * cofactor)).0;
        }
        product
    }

    /// The same value without algebraic variables in the denominator, unless its norm is 0.
    pub fn rationalize(&self, fraction: RationalFunction) -> Option<RationalFunction> {
        if !self.occurs_in(fraction.denominator()) {
            return self.reduce(fraction);
        }
        let conjugates = self.conjugates(&self.remainder(fraction.denominator()).0);
        let [(a, b), (c, d)] =
            [fraction.numerator(), fraction.denominator()].map(|part| self.remainder(&(part * &conjugates)));
        RationalFunction::new(a * d, b * c)
    }

    /// The quotient of two polynomials as an element of the field.
    pub fn quotient(&self, numerator: &Poly, denominator: &Poly) -> RationalFunction {
        let quotient =
            RationalFunction::new(numerator.clone(), denominator.clone()).and_then(|q| self.rationalize(q));
        quotient.unwrap_or_else(|| budget::refuse(Error::unsupported("these radicals depend on each other")))
    }

    /// `fraction` as a polynomial in `variable` over this field. Its denominator must be free of that.
    pub fn dense(&self, fraction: &RationalFunction, variable: usize) -> Dense<Self> {
        let quotient = |coefficient: &Poly| {
            budget::tick();
            self.quotient(coefficient, fraction.denominator())
        };
        Dense::new(self.clone(), fraction.numerator().coefficients(variable).iter().map(quotient).collect())
    }

    fn free_variable(&self, poly: &Poly) -> Option<usize> {
        poly.variables().find(|&variable| !self.is_algebraic(variable))
    }

    /// The primitive multiple, by an algebraic number, whose leading coefficient is a positive integer.
    fn normalized(&self, poly: &Poly) -> Poly {
        let lead = |poly: &Poly| {
            let free = poly.variables().filter(|&variable| !self.is_algebraic(variable));
            free.fold(poly.clone(), |lead, variable| lead.leading_coefficient_in(variable))
        };
        let poly = self.remainder(poly).0;
        let multiple = self.quotient(&poly, &lead(&poly)).into_parts().0.primitive_part();
        if lead(&multiple).leading_coefficient().is_negative() { -multiple } else { multiple }
    }

    /// The quotient up to an integer factor, if `divisor` divides `poly`.
    fn divide(&self, poly: &Poly, divisor: &Poly) -> Option<Poly> {
        let (numerator, denominator) = self.quotient(poly, divisor).into_parts();
        denominator.is_constant().then_some(numerator)
    }

    /// The content in `variable`, and the normalised rest.
    fn split_content(&self, poly: &Poly, variable: usize) -> (Poly, Poly) {
        let content =
            poly.sparse_coefficients(variable).iter().fold(Poly::zero(), |gcd, (_, c)| self.gcd(&gcd, c));
        let rest = self.normalized(self.quotient(poly, &content).numerator());
        (content, rest)
    }

    /// The gcd up to a number. The relations must hold no variable that is not algebraic.
    pub fn gcd(&self, a: &Poly, b: &Poly) -> Poly {
        if !self.occurs_in(a) && !self.occurs_in(b) {
            return a.gcd(b).primitive_part();
        }
        if a.is_zero() || b.is_zero() {
            return self.normalized(&(a + b));
        }
        let Some(variable) = self.free_variable(b).and(self.free_variable(a)) else { return Poly::one() };
        let multiple = |poly: &Poly| if self.occurs_in(poly) { self.norm(poly) } else { poly.clone() };
        if multiple(a).gcd(&multiple(b)).is_constant() {
            return Poly::one();
        }
        let ((content_a, mut high), (content_b, mut low)) =
            (self.split_content(a, variable), self.split_content(b, variable));
        while let rest = self.remainder(&high.pseudo_divide(&low, variable).1).0
            && !rest.is_zero()
        {
            (high, low) = (low, self.split_content(&rest, variable).1);
        }
        self.normalized(&(low * self.gcd(&content_a, &content_b)))
    }

    /// A polynomial in `unknown` alone of which `number` is a root, if that is algebraic of modest degree.
    pub fn characteristic(&self, number: &RationalFunction, unknown: usize) -> Option<Poly> {
        const HIGHEST_DEGREE: u32 = 96;
        let relation = number.denominator().shift(unknown, 1) - number.numerator();
        let is_algebraic =
            relation.variables().all(|variable| variable == unknown || self.is_algebraic(variable));
        let norm = (is_algebraic && self.degree() <= HIGHEST_DEGREE).then(|| self.norm(&relation))?;
        norm.variables().eq([unknown]).then_some(norm)
    }

    fn norm(&self, poly: &Poly) -> Poly {
        self.relations
            .iter()
            .rev()
            .fold(poly.clone(), |norm, (variable, minimal)| minimal.resultant(&norm, *variable))
    }

    /// The irreducible factors up to numbers, with their multiplicities, under the terms of [`gcd`](Self::gcd).
    pub fn factors(&self, poly: &Poly) -> Vec<(Poly, u32)> {
        let mut distinct = Vec::new();
        self.split(poly, 0, &mut distinct);
        distinct.sort();
        let multiplicity = |factor: &Poly| {
            std::iter::successors(self.divide(poly, factor), |rest| self.divide(rest, factor)).count() as u32
        };
        distinct.into_iter().map(|factor| (factor.clone(), multiplicity(&factor))).collect()
    }

    /// Shifts the variables until the norms of the factors differ, and then reads the factors off those.
    fn split(&self, poly: &Poly, attempt: u32, found: &mut Vec<Poly>) {
        /// Over a field, nearly every shift serves.
        const MOST_ATTEMPTS: u32 = 12;
        let free_degree = |poly: &Poly| -> u32 {
            poly.degrees().iter().filter(|p| !self.is_algebraic(p.0)).map(|p| p.1).sum()
        };
        if free_degree(poly) == 1 || attempt == MOST_ATTEMPTS {
            return found.push(self.normalized(poly));
        }
        let powers = (0..)
            .zip(&self.relations)
            .map(|(k, relation)| Poly::monomial(Integer::from(attempt).pow(k), [(relation.0, 1)]));
        let primitive: Poly = powers.sum();
        let free: Vec<_> = poly.variables().filter(|&variable| !self.is_algebraic(variable)).collect();
        let shifted = |poly: &Poly, direction: &Poly| {
            let moved = (1..).zip(&free).fold(poly.clone(), |poly, (k, &variable)| {
                poly.substitute(
                    variable,
                    &(Poly::variable(variable) + direction.scale(&Integer::from(attempt).pow(k))),
                )
            });
            self.remainder(&moved).0
        };
        let moved = shifted(poly, &primitive);
        let norms = self.norm(&moved).factor().factors;
        if let [(_, 1)] = norms[..] {
            return found.push(self.normalized(poly));
        }
        for (norm, _) in norms {
            let factor = shifted(&self.gcd(&moved, &norm), &-&primitive);
            if free_degree(&norm) == self.degree() * free_degree(&factor) {
                found.push(self.normalized(&factor));
            } else {
                self.split(&factor, attempt + 1, found);
            }
        }
    }
}

impl Ring for Tower {
    type Element = RationalFunction;

    fn element(&self, n: &Integer) -> RationalFunction {
        Poly::constant(n.clone()).into()
    }

    fn add(&self, a: &RationalFunction, b: &RationalFunction) -> RationalFunction {
        a + b
    }

    fn sub(&self, a: &RationalFunction, b: &RationalFunction) -> RationalFunction {
        a - b
    }

    fn mul(&self, a: &RationalFunction, b: &RationalFunction) -> RationalFunction {
        self.reduce(a * b).expect("the denominators hold no algebraic variable")
    }

    fn is_zero(&self, a: &RationalFunction) -> bool {
        a.is_zero()
    }

    fn inverse(&self, a: &RationalFunction) -> Option<RationalFunction> {
        (!a.is_zero()).then(|| self.quotient(a.denominator(), a.numerator()))
    }
}

impl Dense<Tower> {
    /// This polynomial in `variable` as a rational function.
    pub fn to_fraction(&self, variable: usize) -> RationalFunction {
        let power = |exponent| RationalFunction::from(Poly::monomial(1, [(variable, exponent)]));
        (0..).zip(self.coefficients()).map(|(exponent, c)| c * power(exponent)).sum()
    }
}
