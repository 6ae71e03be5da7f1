//! Integrals, sums, products and limits that stand unevaluated in an expression.

use cas_core::functions::{INTEGRAL, LIMIT, PRODUCT, SUM};
use cas_core::{Expr, Result, View, budget};
use cas_series::Side;

/// Works out every `Integral`, `Sum`, `Product` and `Limit` that can be, the inner ones first.
pub fn evaluate(expr: &Expr) -> Result<Expr> {
    budget::guard(|| {
        let args = budget::deeper(|| expr.args().iter().map(evaluate).collect::<Result<Vec<_>>>())?;
        let expr = expr.with_args(&args);
        match expr.view() {
            View::Call(head, [f, x, point, side @ ..]) if head == LIMIT => {
                let side = side.first().and_then(Expr::as_text).and_then(Side::named);
                limit(f, x, point, side.unwrap_or(Side::Both))
            }
            View::Call(head, [f, range]) => match range.as_items() {
                Some([x, low, high]) if head == INTEGRAL => crate::definite_integral(f, x, low, high),
                Some([k, low, high]) if head == SUM => crate::summation(f, k, low, high),
                Some([k, low, high]) if head == PRODUCT => crate::product(f, k, low, high),
                None if head == INTEGRAL => cas_integrate::integrate(f, range),
                _ => Ok(expr),
            },
            _ => Ok(expr),
        }
    })
}

/// Like [`cas_series::limit`], after the integrals, sums and products in `f` are worked out.
pub fn limit(f: &Expr, x: &Expr, point: &Expr, side: Side) -> Result<Expr> {
    let has_operation = [INTEGRAL, SUM, PRODUCT].into_iter().any(|operation| f.calls(operation));
    let Some(worked_out) = has_operation.then(|| evaluate(f).ok()).flatten() else {
        return cas_series::limit(f, x, point, side);
    };
    let value = cas_series::limit(&worked_out, x, point, side)?;
    Ok(match value.args_of(LIMIT) {
        Some([undone, rest @ ..]) if *undone == worked_out => LIMIT.call([f].into_iter().chain(rest)),
        _ => value,
    })
}
