//! Decimals in an integrand. The reducers decide by exact zeros, so each is read as the fraction that it spells.

use cas_core::{Expr, Float, View};

pub(crate) fn exact(expr: &Expr) -> Expr {
    expr.replace(|part| match part.view() {
        View::Float(value) => Some(value.to_rational().into()),
        _ => (!part.has_float()).then(|| part.clone()),
    })
}

/// Turns the fractions of `answer` into decimals, if `integrand` has any. The exponents of square roots stay
/// exact unless the integrand has a decimal exponent.
pub(crate) fn like(integrand: &Expr, answer: &Expr) -> Expr {
    let digits = |part: &Expr| if let View::Float(value) = part.view() { Some(value.digits()) } else { None };
    let Some(digits) = integrand.has_float().then(|| integrand.preorder().filter_map(digits).min()).flatten()
    else {
        return answer.clone();
    };
    let keeps_roots = !integrand.any(|part| matches!(part.base_and_exponent().1.view(), View::Float(_)));
    inexact(answer, digits, keeps_roots)
}

fn inexact(expr: &Expr, digits: u32, keeps_roots: bool) -> Expr {
    expr.replace(|part| match part.view() {
        View::Rational(value) if !value.is_integer() => Some(Float::from_rational(value, digits).into()),
        View::Pow(base, exponent) if keeps_roots && base.has_symbols() && (exponent * 2).is_integer() => {
            Some(inexact(base, digits, keeps_roots).pow(exponent))
        }
        _ => None,
    })
}
