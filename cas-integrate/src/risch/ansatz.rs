//! The method of Risch and Norman, for towers with roots, waves or other functions that Risch's algorithm
//! does not take: guess the form of the antiderivative and solve for its coefficients.
//!
//! The guess is a polynomial over a denominator read from the integrand, plus logarithms and special
//! functions. Its terms are tried by rising degree, modulo a prime; the few that are needed are then solved
//! for exactly. Finding none proves nothing.

use cas_core::Expr;
use cas_poly::{Poly, Search};

use super::tower::{Kind, Monomial, Tower};
use crate::field::{Element, Prime};

const MOST_TERMS: usize = 6000;

/// How much of a pole the guess keeps.
#[derive(Clone, Copy, PartialEq)]
enum Caution {
    /// One power less, as in Hermite's reduction.
    Lower,
    /// All of it, where relations may hide that a factor is repeated.
    Keep,
}

impl Tower {
    /// An antiderivative of `integrand`, which may hold multiples of `extras`, each given with its derivative.
    pub(super) fn by_ansatz(&self, integrand: &Element, extras: &[(Expr, Element)]) -> Option<Expr> {
        let integrand = integrand.cancelled();
        let logarithms = self.logarithm_arguments(&integrand);
        let slopes = logarithms.iter().map(|prime| self.logarithmic_derivative(prime));
        let slopes: Vec<Element> = slopes.chain(extras.iter().map(|extra| extra.1.clone())).collect();
        let [low, high] =
            [Caution::Lower, Caution::Keep].map(|caution| self.guessed_denominator(&integrand, caution));
        let (rational, weights) = self
            .guess(&integrand, &low, &slopes)
            .or_else(|| (high.powers() != low.powers()).then(|| self.guess(&integrand, &high, &slopes))?)?;
        let part = |place: usize| match logarithms.get(place) {
            Some(prime) => self.logarithm(&self.power(prime, 1)),
            None => extras[place - logarithms.len()].0.clone(),
        };
        let used = weights.iter().enumerate().filter(|(_, weight)| !weight.is_zero());
        let others: Expr = used.map(|(place, weight)| self.short(weight) * part(place)).sum();
        Some(self.short_up_to_constant(&rational) + others)
    }

    pub(super) fn roots(&self) -> impl Iterator<Item = (&Monomial, u32, &Element)> {
        self.monomials.iter().filter_map(|monomial| match &monomial.kind {
            Kind::Root { degree, radicand } => Some((monomial, *degree, radicand)),
            _ => None,
        })
    }

    pub(super) fn is_special(&self, prime: &Prime) -> bool {
        self.logarithmic_derivative(prime).exponent(prime) >= 0
    }

    /// The factors below the integrand and the monomials' derivatives.
    pub(super) fn logarithm_arguments(&self, integrand: &Element) -> Vec<Prime> {
        let slopes: Vec<Element> = self.monomials.iter().map(|monomial| monomial.slope.factored()).collect();
        let below = slopes.iter().chain([integrand]).flat_map(Element::powers).filter(|power| power.1 < 0);
        // The square of a secant is above the bar, in the derivative of the tangent.
        let special = slopes.iter().flat_map(Element::powers).filter(|(prime, _)| {
            matches!(prime, Prime::Sum(_)) && self.varies(prime) && self.is_special(prime)
        });
        let mut primes: Vec<Prime> = Vec::new();
        for (prime, _) in below.chain(special) {
            let is_exponential = |m: &Monomial| m.rate().is_some() && *prime == Prime::Generator(m.index);
            let is_new =
                self.varies(prime) && !primes.contains(prime) && !self.monomials.iter().any(is_exponential);
            primes.extend(is_new.then(|| prime.clone()));
        }
        primes
    }

    fn guessed_denominator(&self, integrand: &Element, caution: Caution) -> Element {
        // A root goes above the bar, and its radicand below. A cosine stays.
        let mut integrand = integrand.clone();
        for (monomial, degree, radicand) in self.roots().collect::<Vec<_>>().into_iter().rev() {
            let (root, degree) = (Prime::Generator(monomial.index), degree as i32);
            let count = integrand.exponent(&root).div_euclid(degree);
            if count < 0 && self.is_special(&root) {
                integrand =
                    (integrand * self.power(&root, -count * degree) * radicand.pow(count)).cancelled();
            }
        }
        let is_doubtful = |prime: &Prime| {
            self.roots()
                .any(|(root, _, radicand)| prime.has(root.index) || radicand.factored().exponent(prime) != 0)
        };
        let poles = integrand.powers().iter().filter(|(prime, exponent)| *exponent < 0 && self.varies(prime));
        poles.fold(Element::one(), |product, (prime, exponent)| {
            let keeps = self.is_special(prime) || caution == Caution::Keep && is_doubtful(prime);
            product * self.power(prime, -exponent - i32::from(!keeps))
        })
    }

    /// The degree in the generator `t`, in which a root counts as its share of its radicand.
    fn weighted_degree(&self, element: &Element, t: usize) -> f64 {
        let weight = |index: usize| match self.roots().find(|root| root.0.index == index) {
            Some((_, degree, radicand)) => self.weighted_degree(radicand, t).max(0.0) / f64::from(degree),
            None => f64::from(u8::from(index == t)),
        };
        let of_prime = |prime: &Prime| {
            let poly = prime.to_poly();
            let weights: Vec<(usize, f64)> = poly.variables().map(|index| (index, weight(index))).collect();
            let of_term =
                |term: cas_poly::Term| weights.iter().map(|(v, w)| w * f64::from(term.exponent(*v))).sum();
            poly.terms().map(of_term).fold(0.0, f64::max)
        };
        element.powers().iter().map(|(prime, exponent)| of_prime(prime) * f64::from(*exponent)).sum()
    }

    /// A polynomial over `below`, and weights for `slopes`, that make up the integrand with its derivative.
    fn guess(
        &self,
        integrand: &Element,
        below: &Element,
        slopes: &[Element],
    ) -> Option<(Element, Vec<Element>)> {
        let free: Vec<&Monomial> =
            self.monomials.iter().filter(|m| !matches!(m.kind, Kind::Root { .. } | Kind::Last)).collect();
        let bound = |monomial: &&Monomial| {
            let [own, shift] =
                [integrand, below].map(|element| self.weighted_degree(element, monomial.index));
            (own.max(0.0) + shift).ceil() as u32 + u32::from(monomial.rate().is_none())
        };
        let bounds: Vec<u32> = free.iter().map(bound).collect();
        let mut bases = vec![below.formal_inverse()];
        for (root, degree, _) in self.roots() {
            let root = self.field.element(root.index);
            bases = (0..degree as i32)
                .flat_map(|k| bases.iter().map(|base| base * root.pow(k)).collect::<Vec<_>>())
                .collect();
        }
        if bases.len() * (free.len() + 1) > MOST_TERMS / 10 {
            return None;
        }
        // The derivative of `base*m` is `m*base'` plus, for each monomial `t`, `base*t'` times that of `m` by `t`.
        let parts = bases.iter().flat_map(|base| {
            std::iter::once(self.derivative(base))
                .chain(free.iter().map(move |monomial| base * &monomial.slope))
        });
        let all: Vec<Element> =
            std::iter::once(integrand.clone()).chain(slopes.iter().cloned()).chain(parts).collect();
        let polys = self.numerators(&all);
        let (fixed, parts) = polys.split_at(1 + slopes.len());
        let summands = |base: usize, exponents: &[u32]| {
            let powers = |lowered: Option<usize>| -> Vec<(usize, u32)> {
                let exponent = |at: usize| exponents[at] - u32::from(lowered == Some(at));
                (0..free.len()).map(|at| (free[at].index, exponent(at))).collect()
            };
            let first = fixed.len() + base * (free.len() + 1);
            let varying = (0..free.len()).filter(|at| exponents[*at] > 0);
            let varying = varying.map(|at| (first + 1 + at, exponents[at], powers(Some(at))));
            std::iter::once((first, 1, powers(None))).chain(varying).collect::<Vec<_>>()
        };
        let unknowns: Vec<usize> = self.monomials.iter().map(|monomial| monomial.index).collect();
        let mut search = Search::new(&self.field, &polys, &unknowns, bounds.iter().copied().max()?)?;
        (1..fixed.len()).for_each(|place| search.offer(&[(place, 1, Vec::new())]));
        let mut terms: Vec<(usize, Vec<u32>)> = Vec::new();
        let needed = (0..=bounds.iter().sum()).find_map(|total| {
            for exponents in compositions(&bounds, total, MOST_TERMS.saturating_sub(terms.len())) {
                for base in 0..bases.len() {
                    search.offer(&summands(base, &exponents));
                    terms.push((base, exponents.clone()));
                }
            }
            search.needed_for(0)
        })?;
        let column = |place: &usize| match place.checked_sub(slopes.len()) {
            None => fixed[place + 1].clone(),
            Some(term) => {
                let summands = summands(terms[term].0, &terms[term].1).into_iter();
                summands
                    .map(|(at, n, powers)| &parts[at - fixed.len()] * Poly::monomial(i64::from(n), powers))
                    .sum()
            }
        };
        let columns: Vec<Poly> = needed.iter().map(column).chain([fixed[0].clone()]).collect();
        let (mut weights, mut rational) = (vec![Element::zero(); slopes.len()], Vec::new());
        for (place, weight) in needed.iter().zip(self.equations(&columns).solve(needed.len())?) {
            let Some((base, exponents)) = place.checked_sub(slopes.len()).map(|term| &terms[term]) else {
                weights[*place] = weight;
                continue;
            };
            let powers = free.iter().zip(exponents).map(|(m, k)| self.field.element(m.index).pow(*k as i32));
            rational.push(powers.fold(weight * &bases[*base], |product, power| product * power));
        }
        Some((Element::sum(&rational), weights))
    }
}

/// At most `most` lists of exponents within `bounds` whose sum is `total`.
fn compositions(bounds: &[u32], total: u32, most: usize) -> Vec<Vec<u32>> {
    let Some((last, others)) = bounds.split_last() else { return vec![Vec::new(); most.min(1)] };
    let mut found = Vec::new();
    for own in total.saturating_sub(others.iter().sum())..=total.min(*last) {
        for mut exponents in compositions(others, total - own, most - found.len()) {
            exponents.push(own);
            found.push(exponents);
        }
        if found.len() == most {
            break;
        }
    }
    found
}
