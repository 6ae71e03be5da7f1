//! The reducers for products of powers of polynomials, rational functions among them.
//!
//! They do the recurrences and hand what is left, the master integrals, back to the packs as pending calls.

mod basis;
mod fractions;
mod hermite;
mod hidden;
mod inner;
mod masters;
mod product;
mod rational;
mod spelling;
mod torsion;

use cas_core::{Expr, budget};

pub(crate) use hidden::hidden_variable;
pub(crate) use inner::inner_function;
pub(crate) use masters::{as_series, branch_and_rational, plain_powers, shape};
pub(crate) use product::Product;
pub(crate) use rational::{partial_fractions, split_denominator};
pub(crate) use torsion::one_logarithm;

use crate::measure::weighted_size;
use crate::names::{NAMES, split_constant};

/// The work allowed for a second or third way of writing an answer that is already known.
const STEPS_FOR_AN_ALTERNATIVE: u64 = 40_000;

/// The integral of a product of powers, but for pending masters. `circle` is passed on to those; and `x`
/// counts as `weight` nodes where forms are compared, since it may stand for something longer.
pub(crate) fn reduce(integrand: &Expr, circle: &Expr, weight: usize) -> Option<Expr> {
    let product = Product::read(integrand)?;
    if product.is_rational() {
        return Some(rational::integrate(&product, weight));
    }
    let reduced = |kept| {
        let reduction = hermite::reduce(&product, kept)?;
        Some(
            product.spell_sum(&reduction.terms, weight)
                + masters::pending(&product, &reduction.remainder, circle),
        )
    };
    let plain = reduced(None)?;
    Some(
        &product.constant
            * shortest(plain, product.highest_cofactor().map(|kept| move || reduced(Some(kept))), weight),
    )
}

fn shortest(known: Expr, alternative: Option<impl FnOnce() -> Option<Expr>>, weight: usize) -> Expr {
    match alternative.and_then(|work| budget::attempt(STEPS_FOR_AN_ALTERNATIVE, work)).flatten() {
        Some(other) if weighted_size(&other, weight) < weighted_size(&known, weight) => other,
        _ => known,
    }
}

/// `[G, r]` such that the integrand is `G' + r`, where `G` is algebraic and `r` is a sum of master integrands.
pub(crate) fn hermite_parts(integrand: &Expr) -> Option<[Expr; 2]> {
    let (constant, varying) = split_constant(integrand);
    let reduced = reduce(&varying, &Expr::list::<Expr>([]), 1)?;
    let (masters, done): (Vec<&Expr>, Vec<&Expr>) =
        reduced.terms().iter().partition(|term| term.calls(NAMES.pending));
    let integrand_of = |part: &Expr| {
        let [call, value] = part.args_of(NAMES.pending)? else { return None };
        Some(&call.args()[0] * value / &call.args()[1])
    };
    let masters = masters.into_iter().map(|term| term.replace(integrand_of) * &constant).sum();
    Some([done.into_iter().map(|term| term * &constant).sum(), masters])
}
