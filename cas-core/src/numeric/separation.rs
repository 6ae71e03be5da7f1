//! How small an algebraic constant can be without being 0, after Burnikel, Funke, Mehlhorn, Schirra and
//! Schmitt.
//!
//! Write the constant as a quotient of algebraic integers whose conjugates are at most `u` and `l` in size.
//! The product of the numerator's at most `D` conjugates is a whole number, so the constant is 0 or at
//! least `1 / (u^(D - 1) l)`.

use cas_number::ball::Magnitude;
use rustc_hash::FxHashMap;

use crate::functions::{COS, COT, CSC, SEC, SIN, TAN};
use crate::{Constant, Expr, View};

/// The logarithms of `u` and `l`, to base 2.
#[derive(Clone, Copy)]
struct Heights(f64, f64);

impl Heights {
    fn least_size(self, degree: f64) -> Option<Magnitude> {
        let bits = (degree - 1.0) * self.0 + self.1;
        (bits < 1e9).then(|| Magnitude::power_of_two(-(bits as i64) - 3))
    }

    fn plus(self, other: Self) -> Self {
        Self((self.0 + other.1).max(self.1 + other.0) + 1.0, self.1 + other.1)
    }

    fn times(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }

    fn power(self, numerator: f64, denominator: f64) -> Self {
        let root = Self((self.0 + (denominator - 1.0) * self.1) / denominator, self.1);
        let Self(above, below) = if numerator < 0.0 { Self(root.1, root.0) } else { root };
        Self(above * numerator.abs(), below * numerator.abs())
    }
}

/// The denominator of `angle / pi`, if that is rational.
fn turn_denominator(angle: &Expr) -> Option<i64> {
    (angle / Constant::Pi).as_rational()?.denominator().to_i64()
}

/// A size below which the constant must be 0, if it is algebraic in a way that is plain to see.
pub(super) fn least_size(expr: &Expr) -> Option<Magnitude> {
    let (heights, degree) = measure(expr)?;
    heights.least_size(degree)
}

/// The same for the imaginary part, which is half the difference of the constant and its conjugate.
pub(super) fn least_imaginary_part(expr: &Expr) -> Option<Magnitude> {
    let (heights, degree) = measure(expr)?;
    heights.plus(heights).least_size(degree * degree)
}

/// The heights, and a bound on the degree.
fn measure(expr: &Expr) -> Option<(Heights, f64)> {
    let mut known: FxHashMap<&Expr, Option<Heights>> = FxHashMap::default();
    // Radicals multiply the degree. All roots of unity lie in one field, of at most their common order.
    let (mut degree, mut order) = (1.0, 1_i64);
    let mut adjoin_unit_root = |denominator: i64| {
        order = order.checked_mul(denominator / num_integer::gcd(order, denominator))?;
        Some(())
    };
    for part in expr.postorder() {
        let mut heights = || match part.view() {
            View::Rational(q) => Some(Heights(
                q.numerator().bits() as f64,
                (q.denominator() - crate::Integer::ONE).bits() as f64,
            )),
            View::Constant(Constant::I) => adjoin_unit_root(2).map(|()| Heights(0.0, 0.0)),
            View::Add(terms) => terms.iter().map(|term| known[term]).reduce(|a, b| Some(a?.plus(b?)))?,
            View::Mul(factors) => {
                factors.iter().map(|factor| known[factor]).reduce(|a, b| Some(a?.times(b?)))?
            }
            View::Pow(base, exponent) if base.as_constant() == Some(Constant::E) => {
                adjoin_unit_root(turn_denominator(&(exponent / Constant::I))?).map(|()| Heights(0.0, 0.0))
            }
            View::Pow(base, exponent) => {
                let exponent = exponent.as_rational()?;
                degree *= exponent.denominator().to_f64();
                Some(known[base]?.power(exponent.numerator().to_f64(), exponent.denominator().to_f64()))
            }
            View::Call(function, [angle]) if [SIN, COS, TAN, COT, SEC, CSC].contains(&function) => {
                adjoin_unit_root(2)?;
                adjoin_unit_root(turn_denominator(angle)?).map(|()| Heights(1.0, 1.0))
            }
            _ => None,
        };
        let heights = heights();
        known.insert(part, heights);
    }
    Some((known[expr]?, degree * order as f64))
}
