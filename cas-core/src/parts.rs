//! Short names for common expressions, and for taking them apart.

use crate::functions::LOG;
use crate::{Constant, Expr, Property, View};

/// `oo`.
pub fn infinity() -> Expr {
    Constant::Infinity.into()
}

/// The constant `pi`.
pub fn pi() -> Expr {
    Constant::Pi.into()
}

/// The imaginary unit.
pub fn i() -> Expr {
    Constant::I.into()
}

/// The principal logarithm.
pub fn log(z: &Expr) -> Expr {
    LOG.call([z])
}

/// A symbol with these properties that no input can name, and that is not in `taken`.
pub fn dummy(properties: &[Property], taken: &[&Expr]) -> Expr {
    let assumptions = properties.iter().try_fold(crate::Assumptions::default(), |all, next| all.and(*next));
    let name = Expr::fresh_symbol("_t", taken).as_symbol().expect("a fresh symbol is a symbol");
    name.assuming(assumptions.unwrap_or_default()).private(0).into()
}

/// 1 for `oo` and -1 for `-oo`.
pub fn infinite_sign(expr: &Expr) -> Option<i32> {
    [1, -1].into_iter().find(|sign| expr.has_infinity() && *expr == infinity() * *sign)
}

/// The exponent of `exp(u)`.
pub fn exponent_of(expr: &Expr) -> Option<&Expr> {
    match expr.view() {
        View::Pow(base, exponent) if base.as_constant() == Some(Constant::E) => Some(exponent),
        _ => None,
    }
}

/// The factors that are free of `x`, and the others.
pub fn split_factors(expr: &Expr, x: &Expr) -> (Expr, Expr) {
    let (varying, steady): (Vec<_>, Vec<_>) = expr.factors().iter().partition(|factor| factor.has(x));
    (Expr::product(steady), Expr::product(varying))
}

/// The terms that are free of `x`, and the others.
pub fn split_terms(expr: &Expr, x: &Expr) -> (Expr, Expr) {
    let (varying, steady): (Vec<_>, Vec<_>) = expr.terms().iter().partition(|term| term.has(x));
    (Expr::sum(steady), Expr::sum(varying))
}
