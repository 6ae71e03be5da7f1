//! The round trip of decimal numbers through an exact method.

use crate::{Expr, Result, View};

/// The fractions that the decimal numbers in `expr` are written as.
pub fn exact(expr: &Expr) -> Expr {
    expr.replace(|part| if let View::Float(x) = part.view() { Some(x.to_rational().into()) } else { None })
}

/// Rounds `result` as the shortest decimal number of `input` is rounded, if it has one.
pub fn as_exact_as(result: Expr, input: &Expr) -> Result<Expr> {
    let digits = |part: &Expr| if let View::Float(x) = part.view() { Some(x.digits()) } else { None };
    input.postorder().filter_map(digits).min().map_or(Ok(result.clone()), |digits| result.approximate(digits))
}
