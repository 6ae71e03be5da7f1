//! One quotient: as it is written, or in lowest terms.

use std::collections::BTreeMap;

use cas_core::{Expr, Rational, Result, View, budget};
use cas_poly::Generators;
use rustc_hash::FxHashMap;

use super::{each_exact_value, each_value, read};

/// Puts sums over a common denominator and takes out common factors, without expanding or cancelling.
pub fn together(expr: &Expr) -> Result<Expr> {
    each_value(expr, &mut |value| Ok(joined(value)))
}

/// One quotient of expanded polynomials without a common factor.
///
/// ```
/// let quotient = cas_simplify::cancel(&"1/(x - 1) - 2/(x^2 - 1)".parse()?)?;
/// assert_eq!(quotient.to_string(), "1/(x + 1)");
/// # Ok::<(), cas_core::Error>(())
/// ```
pub fn cancel(expr: &Expr) -> Result<Expr> {
    each_exact_value(expr, cancelled)
}

pub(crate) fn cancelled(expr: &Expr) -> Result<Expr> {
    let mut generators = Generators::of([expr]);
    let fraction = read(&mut generators, expr)?;
    Ok(generators.quotient(&fraction))
}

/// The factors that are written above the bar, and those below it. A sum is over 1.
pub fn numerator_and_denominator(expr: &Expr) -> (Expr, Expr) {
    let (coefficient, rest) = expr.coefficient_and_rest();
    let is_below = |factor: &&Expr| {
        factor.is_commutative() && factor.base_and_exponent().1.terms().iter().all(Expr::has_minus_sign)
    };
    let (below, above): (Vec<_>, Vec<_>) = rest.factors().iter().partition(is_below);
    let below = Expr::product(below.into_iter().map(Expr::recip));
    (Expr::product(above) * coefficient.numerator().clone(), below * coefficient.denominator().clone())
}

pub(crate) fn joined(expr: &Expr) -> Expr {
    join(expr, &mut FxHashMap::default())
}

fn join(expr: &Expr, done: &mut FxHashMap<Expr, Expr>) -> Expr {
    if let Some(known) = done.get(expr) {
        return known.clone();
    }
    let result = match expr.view() {
        View::Add(_) => with_common_factor(&expr.map_args(|term| join(term, done))),
        View::Mul(_) => expr.map_args(|factor| join(factor, done)),
        View::Pow(base, exponent) => budget::deeper(|| join(base, done)).pow(exponent),
        _ => return expr.clone(),
    };
    done.insert(expr.clone(), result.clone());
    result
}

/// Takes out the lowest power of each base, which for a denominator is its highest.
fn with_common_factor(sum: &Expr) -> Expr {
    if !sum.is_sum() || sum.has_infinity() {
        return sum.clone();
    }
    let mut number = Rational::ZERO;
    let mut lowest = BTreeMap::<(&Expr, Expr), (Rational, usize)>::new();
    for term in sum.terms() {
        number = number.gcd(term.factors()[0].as_rational().unwrap_or(&Rational::ONE));
        for factor in term.factors().iter().filter(|factor| !factor.is_number() && factor.is_commutative()) {
            let (base, exponent) = factor.base_and_exponent();
            for (multiple, unit) in exponent.terms().iter().map(Expr::coefficient_and_rest) {
                let entry = lowest.entry((base, unit)).or_insert((multiple.clone(), 0));
                *entry = (multiple.min(entry.0.clone()), entry.1 + 1);
            }
        }
    }
    // A power of 0 cannot be divided by.
    lowest.retain(|(base, _), (multiple, count)| {
        !base.is_zero() && (multiple.is_negative() || *count == sum.terms().len())
    });
    let powers = lowest.into_iter().map(|((base, unit), (multiple, _))| base.pow(unit * multiple));
    let common = Expr::product(powers.chain([number.into()]));
    if common.is_one() {
        return sum.clone();
    }
    let inverse = common.recip();
    common * Expr::sum(sum.terms().iter().map(|term| term * &inverse))
}
