//! Values of symbols and undefined functions at which a claim is put to the test.
//!
//! A sample can refute a claim and never proves one. It is the same on every run, obeys the assumptions, and
//! is exact as a double.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use crate::functions::DERIVED;
use crate::parts::i;
use crate::{Assumptions, Complex64, Expr, Laws, Property, Symbol, View};

/// One choice of values for all symbols.
#[derive(Clone, Copy, Debug)]
pub struct Sample {
    round: u64,
    is_complex: bool,
}

impl Sample {
    /// Real values: positive in the even rounds, negative in round 1, and mixed in the others. Their sizes
    /// spread as the rounds go on.
    pub fn real(round: usize) -> Self {
        Self { round: round as u64, is_complex: false }
    }

    /// Values off both axes where the assumptions allow it. They are of about the size 1, and in every third
    /// round smaller, where more series converge.
    pub fn complex(round: usize) -> Self {
        Self { round: round as u64, is_complex: true }
    }

    fn bits(self, symbol: Symbol) -> u64 {
        let hash = FxBuildHasher.hash_one((symbol, self.round)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (hash ^ (hash >> 29)).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 8
    }

    /// The real and imaginary parts for an undeclared symbol, and the power of 2 that they are counted in.
    fn unconstrained(self, symbol: Symbol) -> (i64, i64, i32) {
        let bits = self.bits(symbol);
        let size = |shift: u32| ((bits >> shift) % 96) as i64 * 2 + 33;
        let sign = |shift: u32| if (bits >> shift).is_multiple_of(2) { 1 } else { -1 };
        if self.is_complex {
            return (size(40) * sign(20), size(28) * sign(21), if self.round % 3 == 2 { -9 } else { -7 });
        }
        let spread = ((bits >> 8) % (self.round / 4 * 2 + 1)) as i32 - (self.round / 4) as i32;
        let side = match self.round {
            1 => -1,
            round if round.is_multiple_of(2) => 1,
            _ => sign(20),
        };
        (size(40) * side, 0, 2 * spread.clamp(-20, 20) - 7)
    }

    /// The value of a symbol.
    pub fn value(self, symbol: Symbol) -> Expr {
        let (re, im, scale) = self.unconstrained(symbol);
        let (unit, declared) = (Expr::from(2).pow(scale), Expr::from(symbol));
        let (real, whole) = (&unit * re, (self.bits(symbol) % 7 + 1) as i64 * re.signum());
        let sizes =
            [&real + unit * im * i(), real.clone(), whole.into(), (whole + re.signum()).into(), real * i()];
        let is_allowed =
            |value: &Expr| Property::all().all(|p| !declared.is(p).is_yes() || value.is(p).is_yes());
        sizes.iter().flat_map(|size| [size.clone(), -size]).find(is_allowed).unwrap_or_else(Expr::zero)
    }

    /// The same as a double, for [`Expr::evaluate_at`]. What does not commute has none.
    pub fn double(self, symbol: Symbol) -> Option<Complex64> {
        if !symbol.is_commutative() {
            return None;
        }
        if symbol.assumptions() != Assumptions::default() {
            return self.value(symbol).to_complex(|_| None);
        }
        let (re, im, scale) = self.unconstrained(symbol);
        Some(Complex64::new(re as f64, im as f64) * 2f64.powi(scale))
    }

    /// Each symbol with its value, for [`Expr::subs_all`].
    pub fn pairs(self, symbols: &[Symbol]) -> Vec<(Expr, Expr)> {
        symbols.iter().map(|symbol| ((*symbol).into(), self.value(*symbol))).collect()
    }
}

/// Short for `Sample::real(round).pairs(symbols)`.
pub fn sample(symbols: &[Symbol], round: usize) -> Vec<(Expr, Expr)> {
    Sample::real(round).pairs(symbols)
}

/// Puts a sum of exponentials, whose derivatives of every order are known, for each undefined function that
/// obeys no law.
pub fn with_known_functions(expr: &Expr) -> Expr {
    let known = |name: &str, orders: &[Expr], args: &[Expr]| -> Expr {
        let term = |shift: u64| {
            let rate =
                |place: usize| Expr::fraction((FxBuildHasher.hash_one((name, place)) % 7 + shift) as i64, 11);
            let slopes = orders.iter().enumerate().map(|(place, order)| rate(place).pow(order));
            Expr::product(slopes) * Expr::sum(args.iter().enumerate().map(|(place, z)| rate(place) * z)).exp()
        };
        term(2) + term(12)
    };
    let is_open = |part: &Expr| match part.view() {
        View::Call(function, [name, _, points @ ..]) if function == DERIVED => name
            .as_text()
            .is_some_and(|name| crate::diff::derived_function(name, points.len()).is_undefined()),
        View::Call(function, _) => function.is_undefined() && function.laws() == Laws::default(),
        _ => false,
    };
    if !expr.any(is_open) {
        return expr.clone();
    }
    expr.map_bottom_up(|part| match part.view() {
        _ if !is_open(&part) => part,
        View::Call(function, [name, orders, points @ ..]) if function == DERIVED => {
            known(name.as_text().unwrap_or_default(), orders.args(), points)
        }
        View::Call(function, args) => known(function.name(), &[], args),
        _ => part,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn samples_obey_the_assumptions_and_are_exact_as_doubles() {
        let declared = Property::all().map(|property| Symbol::new("p").assuming(property.into()));
        for symbol in declared.chain([Symbol::new("z")]) {
            for sample in (0..12).flat_map(|round| [Sample::real(round), Sample::complex(round)]) {
                let value = sample.value(symbol);
                assert!(Property::all().all(|p| !Expr::from(symbol).is(p).is_yes() || value.is(p).is_yes()));
                assert_eq!(sample.double(symbol), value.to_complex(|_| None));
            }
        }
    }
}
