//! The arctangents that the ansatz offers: for sums of two squares, and for square roots.

use cas_core::Expr;
use cas_poly::Poly;

use super::tower::Tower;
use crate::field::{Element, Prime};
use crate::names::NAMES;

/// A radicand with more factors is not split.
const MOST_FACTORS: usize = 4;
const MOST_TERMS: usize = 16;

impl Tower {
    /// Pending arctangents whose poles lie at the `known` primes, each with its derivative.
    pub(super) fn arctangents_over(&self, known: &[Prime]) -> Vec<(Expr, Element)> {
        let mut found: Vec<(Element, Element)> = Vec::new();
        found.extend(
            known.iter().filter_map(|prime| Some((Element::one(), self.quotient_of_squares(prime)?))),
        );
        for (root, _, radicand) in
            self.roots().filter(|root| root.1 == 2 && self.is_special(&Prime::Generator(root.0.index)))
        {
            found.extend(self.multiples_of_root(
                &self.field.element(root.index),
                &radicand.factored(),
                known,
            ));
            found.extend(self.over_completed_square(&self.field.element(root.index), radicand));
        }
        let with_slope = |(k, z): (Element, Element)| {
            let call = NAMES.arc.call([&k, &z].map(|part| self.field.render(&self.resolved(part))));
            let below = Element::one() + &k * self.reduced_square(&z);
            (NAMES.pending.call([call, Expr::one()]), self.derivative(&z) / below)
        };
        found.into_iter().map(with_slope).collect()
    }

    /// The square of `z`, with radicands for the squares of the roots that are its factors.
    fn reduced_square(&self, z: &Element) -> Element {
        let own = self.roots().filter(|(root, degree, _)| *degree == 2 && z.order(root.index) == 1);
        own.fold(z.pow(2), |square, (root, _, radicand)| {
            square * radicand / self.field.element(root.index).pow(2)
        })
    }

    /// `a/b`, if the prime is a multiple of `a^2 + b^2`.
    fn quotient_of_squares(&self, prime: &Prime) -> Option<Element> {
        let (poly, unit) = (prime.to_poly(), self.field.generator_count());
        let is_positive = |point: usize| {
            !poly.evaluate(|v| (((v + 2) * (point + 1) * 7 % 11) as i64 - 5).into()).is_negative()
        };
        if poly.degrees().iter().any(|(_, degree)| degree % 2 == 1) || !(0..8).all(is_positive) {
            return None;
        }
        let mut gaussian = cas_poly::Tower::default();
        gaussian.adjoin(unit, Poly::variable(unit).pow(2) + Poly::one());
        let (factor, _) = gaussian.factors(&poly).pop().filter(|(factor, _)| factor.has_variable(unit))?;
        let [real, imaginary] =
            [0, 1].map(|exponent| self.field.polynomial(factor.coefficient(unit, exponent)));
        Some(real / imaginary)
    }

    /// The `(k, z)` for which `z` is the root over some factors of its radicand, and `1 + k*z^2` has no new factor.
    fn multiples_of_root(
        &self,
        root: &Element,
        radicand: &Element,
        known: &[Prime],
    ) -> Vec<(Element, Element)> {
        let varying = radicand.powers().iter().filter(|(prime, _)| self.varies(prime));
        let square =
            varying.clone().fold(Element::one(), |all, (prime, e)| all * self.power(prime, e.div_euclid(2)));
        let odd: Vec<&Prime> = varying.filter(|power| power.1 % 2 != 0).map(|power| &power.0).collect();
        let mut found: Vec<(Element, Element)> = Vec::new();
        for subset in 0..if (1..=MOST_FACTORS).contains(&odd.len()) { 1 << (odd.len() - 1) } else { 0 } {
            let chosen = odd.iter().enumerate().filter(|(place, _)| subset >> place & 1 == 1);
            let below = chosen.fold(Element::one(), |all, (_, prime)| all * self.power(prime, 1));
            let above = radicand / square.pow(2) / &below;
            let sides = [below.clone(), above.clone()];
            let polys = Element::numerators(&sides);
            // Either a term cancels, or the sum is one of the known primes.
            let mut scales: Vec<Element> =
                self.monomial_ratios(&polys[0], &polys[1]).iter().map(|k| -k).collect();
            let towards = |prime: &Prime| self.weights(sides.to_vec(), &self.power(prime, 1));
            scales
                .extend(known.iter().filter_map(towards).filter(|w| !w[0].is_zero()).map(|w| &w[1] / &w[0]));
            let z = root / (&below * &square);
            for k in scales.into_iter().filter(|k| !k.is_zero()) {
                let sum = (&below + &k * &above).factored();
                let is_known = |prime: &Prime| {
                    matches!(prime, Prime::Generator(_)) || !self.varies(prime) || known.contains(prime)
                };
                if !sum.is_zero()
                    && sum.powers().iter().all(|power| is_known(&power.0))
                    && !found.contains(&(k.clone(), z.clone()))
                {
                    found.push((k, z.clone()));
                }
            }
        }
        found
    }

    /// The `(k, z)` for which `z` is the root over `a`, where the radicand is `-a^2/k` plus one term.
    fn over_completed_square(&self, root: &Element, radicand: &Element) -> Vec<(Element, Element)> {
        let Some((above, scale)) =
            radicand.split(|prime| matches!(prime, Prime::Sum(_)) && radicand.exponent(prime) > 0)
        else {
            return Vec::new();
        };
        let without = |term: cas_poly::Term| {
            let square = (self.field.polynomial(&above - term.to_poly()) * &scale).factored();
            let half = |(prime, exponent): &(Prime, i32)| {
                (exponent % 2 == 0).then(|| self.power(prime, exponent / 2))
            };
            let mut halves = square.powers().iter().filter(|power| self.varies(&power.0)).map(half);
            let base = halves.try_fold(Element::one(), |all, half| Some(all * half?))?;
            Some((-&(base.pow(2) / square), root / base))
        };
        above.terms().filter(|_| (2..=MOST_TERMS).contains(&above.term_count())).filter_map(without).collect()
    }

    /// The distinct ratios of the coefficients of the monomials that both polynomials have.
    fn monomial_ratios(&self, a: &Poly, b: &Poly) -> Vec<Element> {
        let mut pairs = vec![(a.clone(), b.clone())];
        for t in self.monomials.iter().map(|monomial| monomial.index) {
            let split = |(a, b): (Poly, Poly)| {
                a.sparse_coefficients(t)
                    .into_iter()
                    .map(move |(exponent, own)| (own, b.coefficient(t, exponent)))
            };
            pairs = pairs.into_iter().flat_map(split).filter(|pair| !pair.1.is_zero()).collect();
        }
        let mut ratios = Vec::new();
        for ratio in pairs.into_iter().map(|(a, b)| self.field.polynomial(a) / self.field.polynomial(b)) {
            ratios.extend((!ratios.contains(&ratio)).then_some(ratio));
        }
        ratios
    }
}
