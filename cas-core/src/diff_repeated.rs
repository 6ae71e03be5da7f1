//! Derivatives of high order, on tables of monomials, so that only the last one becomes an expression.
//!
//! A term is a coefficient times rational powers of bases, and so is the derivative of each base. A sum
//! among the bases stays whole, as it does when [`Expr::diff`] is repeated.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::{Expr, Rational, budget};

/// The indices of bases, in rising order, with their exponents.
type Powers = SmallVec<[(usize, Rational); 8]>;

/// A term in the table, and as an expression.
const BYTES_PER_TERM: f64 = 1000.0;

#[derive(Default)]
struct Bases {
    exprs: Vec<Expr>,
    index: FxHashMap<Expr, usize>,
    /// The derivative over the base itself, for the first bases.
    slopes: Vec<(Rational, Powers)>,
}

impl Bases {
    fn monomial(&mut self, term: &Expr) -> (Rational, Powers) {
        let (mut coefficient, mut powers) = (Rational::ONE, Powers::new());
        for factor in term.factors() {
            if let Some(number) = factor.as_rational() {
                coefficient = number.clone();
                continue;
            }
            let (base, exponent) = factor.base_and_exponent();
            let (base, exponent) =
                exponent.as_rational().map_or((factor, &Rational::ONE), |exponent| (base, exponent));
            let index = *self.index.entry(base.clone()).or_insert_with(|| {
                self.exprs.push(base.clone());
                self.exprs.len() - 1
            });
            multiply(&mut powers, index, exponent);
        }
        (coefficient, powers)
    }

    /// Differentiates the bases met so far; that may bring new ones.
    fn find_slopes(&mut self, variable: &Expr) {
        for index in self.slopes.len()..self.exprs.len() {
            let (coefficient, mut powers) = self.monomial(&self.exprs[index].diff(variable));
            multiply(&mut powers, index, &(-1).into());
            self.slopes.push((coefficient, powers));
        }
    }
}

fn multiply(powers: &mut Powers, base: usize, exponent: &Rational) {
    match powers.binary_search_by_key(&base, |power| power.0) {
        Ok(place) => {
            powers[place].1 += exponent;
            if powers[place].1.is_zero() {
                powers.remove(place);
            }
        }
        Err(place) => powers.insert(place, (base, exponent.clone())),
    }
}

/// The derivative of this order of a finite, exact expression that commutes.
pub(crate) fn derivative_of_order(expr: &Expr, variable: &Expr, order: u64) -> Expr {
    let mut bases = Bases::default();
    let mut terms: Vec<_> = expr.terms().iter().map(|term| bases.monomial(term)).collect();
    for _ in 0..order {
        bases.find_slopes(variable);
        let (mut places, mut next) =
            (FxHashMap::<Powers, usize>::default(), Vec::<(Rational, Powers)>::new());
        for (coefficient, powers) in &terms {
            budget::spend(1 + powers.len() as u64);
            for (base, exponent) in powers.iter().filter(|power| !bases.slopes[power.0].0.is_zero()) {
                let ((scale, slope), mut product) = (&bases.slopes[*base], powers.clone());
                slope.iter().for_each(|(base, exponent)| multiply(&mut product, *base, exponent));
                let place = *places.entry(product).or_insert_with_key(|product| {
                    next.push((Rational::ZERO, product.clone()));
                    next.len() - 1
                });
                next[place].0 += coefficient * exponent * scale;
            }
        }
        next.retain(|term| !term.0.is_zero());
        budget::reserve(next.len() as f64 * BYTES_PER_TERM, "the derivative");
        terms = next;
        if terms.is_empty() {
            break;
        }
    }
    let mut known = FxHashMap::<(usize, Rational), Expr>::default();
    Expr::sum(terms.into_iter().map(|(coefficient, powers)| {
        let power = |key| {
            known
                .entry(key)
                .or_insert_with_key(|(base, exponent)| bases.exprs[*base].pow(exponent.clone()))
                .clone()
        };
        Expr::product(powers.into_iter().map(power).chain([coefficient.into()]))
    }))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Complex64;

    #[test]
    fn agrees_with_repeated_differentiation() {
        let parts = [
            "x^3",
            "sqrt(x + 1)",
            "exp(sin(x*cos(x)))",
            "x^y",
            "log(x)",
            "1/(x^2 + y)",
            "tan(2*x)",
            "2^x",
            "I*y",
            "(x*y)^(1/3)",
        ];
        let (x, mut rng) = (Expr::symbol("x"), fastrand::Rng::with_seed(1));
        let value = |expr: &Expr| {
            expr.to_complex(|symbol| Some(Complex64::new(-0.7, if symbol.name() == "x" { 0.4 } else { 1.3 })))
                .unwrap()
        };
        for order in [1, 2, 4, 5].repeat(10) {
            let [a, b, c] = [(); 3].map(|()| parts[rng.usize(..parts.len())].parse::<Expr>().unwrap());
            let expr = a * b + c;
            let plain = value(&(0..order).fold(expr.clone(), |last, _| last.diff(&x)));
            assert!(
                (value(&derivative_of_order(&expr, &x, order)) - plain).norm() <= 1e-9 * plain.norm(),
                "{expr}"
            );
        }
    }
}
