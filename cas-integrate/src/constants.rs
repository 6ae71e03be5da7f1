//! Constants that are rational numbers in disguise, as `log(6) - log(2) - log(3)` is.
//!
//! The rules decide by shape, so such a number is written plainly before they start.

use std::collections::BTreeMap;

use cas_core::{Expr, View, budget};

use crate::field::sample_of;
use crate::names::{split_constant, varies};

/// Only fractions with a denominator that divides this one are looked for.
const DENOMINATOR: i64 = 5040;
const STEPS_FOR_A_PROOF: u64 = 300_000;

pub(crate) fn plain(integrand: &Expr) -> Expr {
    if !integrand.any(is_opaque_constant) {
        return integrand.clone();
    }
    integrand.map_bottom_up(|part| match part.view() {
        View::Add(terms) => {
            let mut coefficients: BTreeMap<Expr, Vec<Expr>> = BTreeMap::new();
            for (constant, rest) in terms.iter().map(split_constant) {
                coefficients.entry(rest).or_default().push(constant);
            }
            let change = |(rest, all): (Expr, Vec<Expr>)| {
                let value = as_number(&Expr::sum(&all))?;
                Some(value * &rest - all.iter().map(|constant| constant * &rest).sum::<Expr>())
            };
            coefficients.into_iter().filter_map(change).sum::<Expr>() + &part
        }
        View::Mul(_) => {
            let (constant, rest) = split_constant(&part);
            as_number(&constant).map_or(part, |value| value * rest)
        }
        _ => part,
    })
}

/// Whether `expr` has a constant that canonical forms do not see through.
fn is_opaque_constant(expr: &Expr) -> bool {
    let (base, exponent) = expr.base_and_exponent();
    let has_sum = if expr.is_product() {
        expr.args().iter().any(|factor| factor.is_sum() && !varies(factor))
    } else {
        base != expr && base.is_sum() && !varies(expr)
    };
    has_sum || !varies(expr) && (matches!(expr.view(), View::Call(..)) || !exponent.is_integer())
}

/// The fraction that `constant` is proved to be, if it is not one already.
pub(crate) fn as_number(constant: &Expr) -> Option<Expr> {
    if !(constant.is_sum() || constant.is_product())
        || !(varies(constant) || constant.any(is_opaque_constant))
    {
        return None;
    }
    let value = constant.to_complex(|symbol| Some(sample_of(symbol)))? * DENOMINATOR as f64;
    let whole = Some(value.re.round()).filter(|whole| whole.abs() < 1e8 && (value - whole).norm() < 1e-7)?;
    let number = Expr::fraction(whole as i64, DENOMINATOR);
    let proof = || cas_simplify::is_identically_zero(&(constant - &number)).is_yes();
    budget::attempt(STEPS_FOR_A_PROOF, proof)?.then_some(number)
}
