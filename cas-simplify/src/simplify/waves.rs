//! From rational functions of exponentials back to sines and cosines.
//!
//! A polynomial in `exp(I*u)`, divided by the middle one of its powers, is a sum of sines and cosines
//! of multiples of `u/2`. Doing that to the whole, or to groups of its factors, gives sums or products.

use std::collections::BTreeMap;

use cas_core::functions::{COS, COSH, SIN, SINH};
use cas_core::{Constant, Expr, Rational};
use cas_poly::{Generators, Poly};

use super::features::cost;
use crate::algebra::{expanded, joined, read};

/// Longer polynomials are not factored.
const MOST_FACTORED_TERMS: usize = 400;
const HIGHEST_FACTORED_DEGREE: u64 = 200;

struct Waves {
    generators: Generators,
    /// The variables that are to become sines and cosines, with their logarithms.
    exponents: Vec<(usize, Expr)>,
}

/// Ways to write `expr` with circular functions for its imaginary exponentials and, if `hyperbolic`,
/// with hyperbolic functions for the others.
pub(super) fn from_exponentials(expr: &Expr, hyperbolic: bool) -> Option<Vec<Expr>> {
    let mut generators = Generators::of([expr]);
    let fraction = read(&mut generators, expr).ok()?;
    let mut forms = vec![generators.quotient(&fraction), generators.expanded(&fraction)];
    let exponent_of = |(variable, generator): (usize, &Expr)| {
        let (base, exponent) = generator.base_and_exponent();
        let is_wave = base.as_constant() == Some(Constant::E) && (is_imaginary(exponent) || hyperbolic);
        is_wave.then(|| (variable, exponent.clone()))
    };
    let exponents: Vec<_> = generators.exprs().enumerate().filter_map(exponent_of).collect();
    if exponents.is_empty() || fraction.is_zero() {
        return Some(forms);
    }
    let waves = Waves { generators, exponents };
    let [above, below] = [fraction.numerator(), fraction.denominator()].map(|part| waves.best_form(part));
    let quotient = above.0 / below.0 * expanded(&(above.1 - below.1)).exp();
    forms.extend([expanded(&quotient), quotient]);
    Some(forms)
}

fn is_imaginary(exponent: &Expr) -> bool {
    exponent.factors().contains(&Constant::I.into())
}

impl Waves {
    /// `poly` as an expression times the exponential of another.
    fn best_form(&self, poly: &Poly) -> (Expr, Expr) {
        let mut groupings = vec![vec![(poly.clone(), 1)]];
        if poly.term_count() <= MOST_FACTORED_TERMS && poly.total_degree() <= HIGHEST_FACTORED_DEGREE {
            let split = poly.factor();
            let mut factors = split.factors;
            factors.push((split.content.into(), 1));
            groupings.extend([false, true].map(|by_direction| self.grouped(&factors, by_direction)));
        }
        groupings.dedup();
        let product = |factors: &Vec<(Poly, u32)>| {
            Expr::product(factors.iter().map(|(factor, power)| self.centred(factor).pow(*power)))
        };
        let best = groupings.iter().map(product).min_by_key(cost).unwrap_or_else(Expr::zero);
        (
            best,
            Expr::sum(self.exponents.iter().map(|(variable, exponent)| exponent * middle(poly, *variable))),
        )
    }

    /// Multiplies the factors that have one multiplicity and the same waves, or the same one angle.
    fn grouped(&self, factors: &[(Poly, u32)], by_direction: bool) -> Vec<(Poly, u32)> {
        let mut groups = BTreeMap::<(Vec<Rational>, u32, bool), Poly>::new();
        for (factor, power) in factors {
            let ends = factor.terms().next().zip(factor.terms().next_back());
            let span = |variable| {
                ends.map_or(0, |(high, low)| {
                    i64::from(high.exponent(variable)) - i64::from(low.exponent(variable))
                })
            };
            let mut key: Vec<_> = self
                .exponents
                .iter()
                .map(|wave| {
                    Rational::from(if by_direction {
                        span(wave.0)
                    } else {
                        factor.has_variable(wave.0).into()
                    })
                })
                .collect();
            if let Some(first) = key.iter().find(|step| !step.is_zero()).cloned() {
                key.iter_mut().for_each(|step| *step /= &first);
            }
            let is_mixed =
                factor.variables().any(|variable| self.exponents.iter().all(|wave| wave.0 != variable));
            *groups.entry((key, *power, is_mixed)).or_insert_with(Poly::one) *= factor;
        }
        groups.into_iter().map(|((_, power, _), product)| (product, power)).collect()
    }

    /// `poly` over its middle powers, in sines and cosines.
    fn centred(&self, poly: &Poly) -> Expr {
        let middles: Vec<_> = self.exponents.iter().map(|wave| middle(poly, wave.0)).collect();
        let i = Expr::from(Constant::I);
        let sum = Expr::sum(poly.terms().map(|term| {
            let (mut real, mut imaginary) = (Expr::zero(), Expr::zero());
            for ((variable, exponent), middle) in self.exponents.iter().zip(&middles) {
                let part = exponent * (Rational::from(term.exponent(*variable)) - middle);
                if is_imaginary(exponent) { imaginary += part / &i } else { real += part }
            }
            let others = term.powers().filter(|power| self.exponents.iter().all(|wave| wave.0 != power.0));
            let coefficient = self.generators.expr(&Poly::monomial(term.coefficient().clone(), others));
            coefficient
                * (COSH.call([&real]) + SINH.call([&real]))
                * (COS.call([&imaginary]) + &i * SIN.call([&imaginary]))
        }));
        // A sum of sines comes with a complex factor that is better kept outside.
        let units =
            [(Expr::one(), Expr::one()), (i.clone(), -&i), (&i + 1, (1 - &i) / 2), (1 - &i, (&i + 1) / 2)];
        let forms = units.iter().map(|(unit, inverse)| (joined(&expanded(&(&sum * inverse))), unit));
        forms.min_by_key(|(form, _)| cost(form)).map_or_else(Expr::zero, |(form, unit)| form * unit)
    }
}

fn middle(poly: &Poly, variable: usize) -> Rational {
    Rational::new(u64::from(poly.low_degree(variable)) + u64::from(poly.degree(variable)), 2)
}
