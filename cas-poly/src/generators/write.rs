//! From polynomials and rational functions to expressions.

use cas_core::{Expr, Rational, budget};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Generators;
use crate::{Factorization, Poly, RationalFunction};

/// A term as an expression: its node, its coefficient's, and their entries in the table.
const BYTES_PER_TERM: f64 = 400.0;

impl Generators {
    /// `poly` as a sum of terms. Panics on a variable that stands for nothing.
    pub fn expr(&self, poly: &Poly) -> Expr {
        self.terms_over(poly, &Poly::one())
    }

    /// The numerator over the denominator; a number below the bar goes into the terms.
    pub fn quotient(&self, fraction: &RationalFunction) -> Expr {
        if fraction.denominator().is_constant() {
            return self.expanded(fraction);
        }
        self.expr(fraction.numerator()) / self.expr(fraction.denominator())
    }

    /// The sum of the terms of the numerator, each over the denominator.
    pub fn expanded(&self, fraction: &RationalFunction) -> Expr {
        if fraction.denominator().term_count() == 1 {
            return self.terms_over(fraction.numerator(), fraction.denominator());
        }
        let below = self.expr(fraction.denominator()).recip();
        self.expr(fraction.numerator()).terms().iter().map(|term| term * &below).sum()
    }

    /// The product of the factors.
    pub fn product(&self, factorization: &Factorization) -> Expr {
        let powers = factorization.factors.iter().map(|(factor, power)| self.expr(factor).pow(*power));
        Expr::product(powers.chain([factorization.content.clone().into()]))
    }

    fn terms_over(&self, poly: &Poly, monomial: &Poly) -> Expr {
        budget::reserve(poly.term_count() as f64 * BYTES_PER_TERM, "the expansion");
        let (scale, shifts) = (monomial.leading_coefficient(), monomial.degrees());
        let mut known = FxHashMap::<(usize, i64), Expr>::default();
        let mut power = |(variable, exponent): (usize, i64)| {
            let generator = &self.list[variable];
            let make = || generator.base.pow(&generator.unit * Rational::new(exponent, generator.root));
            known.entry((variable, exponent)).or_insert_with(make).clone()
        };
        Expr::sum(poly.terms().map(|term| {
            let coefficient = term.coefficient().clone();
            let mut factors = SmallVec::<[Expr; 8]>::new();
            factors.push(if scale.is_one() {
                coefficient.into()
            } else {
                Rational::new(coefficient, scale.clone()).into()
            });
            let plain = term.powers().filter(|power| shifts.iter().all(|shift| shift.0 != power.0));
            factors.extend(plain.map(|(variable, exponent)| power((variable, exponent.into()))));
            factors.extend(
                shifts.iter().map(|&(v, shift)| power((v, i64::from(term.exponent(v)) - i64::from(shift)))),
            );
            cas_core::Func::Mul.apply(&factors)
        }))
    }
}
