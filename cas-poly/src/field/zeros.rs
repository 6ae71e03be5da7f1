//! Zeros that the relations of the generators do not show, as in `log(6) - log(2) - log(3)`.
//!
//! A value at a sample point shows that a polynomial is not 0. If it cannot, the field's test decides.

use std::hash::BuildHasher;
use std::rc::Rc;

use cas_core::{Complex64, Error, Expr, Truth, budget};
use rustc_hash::FxBuildHasher;

use super::Field;
use crate::Poly;

/// A sum that is this much smaller than its terms may be rounding alone.
const CANCELLATION: f64 = 1e-12;
const STEPS_FOR_A_VALUE: u64 = 200_000;

/// A value in general position, the same on every run.
pub fn sample_of(unknown: impl std::hash::Hash) -> Complex64 {
    let hash = FxBuildHasher.hash_one(unknown).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    Complex64::new(0.5 + (hash >> 44) as f64 / 2e6, 0.1 + ((hash >> 20) & 0xf_ffff) as f64 / 3e6)
}

pub(super) fn refuse_division() -> ! {
    budget::refuse(Error::unsupported("a divisor is zero, or may be"))
}

impl Field {
    /// What cannot be evaluated counts as one more symbol.
    fn sample(&self, expr: &Expr) -> Complex64 {
        let value_of = |symbol| Some(sample_of(symbol));
        let in_balls = || budget::attempt(STEPS_FOR_A_VALUE, || expr.evaluate_at(value_of)).flatten();
        let value = expr.to_complex(value_of).or_else(|| (!expr.has_symbols()).then(in_balls)?);
        value.unwrap_or_else(|| sample_of(expr))
    }

    /// Whether the terms cancel at the sample point, and have generators that may be related.
    pub(super) fn may_vanish(&self, poly: &Poly) -> bool {
        let generators = self.generators.borrow();
        if poly.term_count() < 2 || poly.variables().all(|index| generators[index].expr.as_symbol().is_some())
        {
            return false;
        }
        let value =
            |index: usize| *generators[index].sample.get_or_init(|| self.sample(&generators[index].expr));
        let terms = poly.terms().map(|term| {
            term.powers().map(|(index, count)| value(index).powu(count)).product::<Complex64>()
                * term.coefficient().to_f64()
        });
        let (total, scale) =
            terms.fold((Complex64::ZERO, 0.0), |(total, scale), term| (total + term, scale + term.norm()));
        total.norm() < CANCELLATION * scale
    }

    /// Whether `poly` is a constant that is proved to be 0. Refuses one that may be.
    pub(super) fn is_hidden_zero(self: &Rc<Self>, poly: &Poly) -> bool {
        let is_constant = || poly.variables().all(|index| !self.generators.borrow()[index].varies);
        if !is_constant() || !self.may_vanish(poly) {
            return false;
        }
        match (self.is_zero)(&self.plain(poly)) {
            Truth::Unknown => budget::refuse(Error::unsupported("a constant may be zero")),
            known => known.is_yes(),
        }
    }
}
