//! Integrals.

use cas_core::{Expr, Result, budget};

use super::types::Ranges;
use super::{only_variable, variable};
use crate::session::Evaluator;

commands! {
    /// An antiderivative, or with ranges (x, low, high) a definite integral. What cannot be done stays as an Integral.
    fn integrate(&mut evaluator, f: Expr, x: Ranges) -> Expr { integral(evaluator, f, &x) }
        .binding().wolfram(&["Integrate"]).ignoring(&["meijerg", "risch", "manual", "heurisch", "conds", "GenerateConditions"])
        .example("integrate(x*cos(x), x)", "x*sin(x) + cos(x)");
}

/// An antiderivative. What cannot be done stays as an `Integral`.
pub fn integrate(f: impl Into<Expr>, x: impl Into<Expr>) -> Result<Expr> {
    let f = f.into();
    budget::guard(|| cas_integrate::integrate(&f, &f.own_variable(&x.into())))
}

/// The integral from `low` to `high`. One that diverges is an infinity or a `Domain` error.
pub fn definite_integral(
    f: impl Into<Expr>,
    x: impl Into<Expr>,
    low: impl Into<Expr>,
    high: impl Into<Expr>,
) -> Result<Expr> {
    let f = f.into();
    budget::guard(|| {
        cas_calculus::definite_integral(&f, &f.own_variable(&x.into()), &low.into(), &high.into())
    })
}

fn integral(evaluator: &mut Evaluator, integrand: Expr, ranges: &[Expr]) -> Result<Expr> {
    if ranges.is_empty() {
        let x = only_variable(&integrand)?;
        return integral(evaluator, integrand, &[x]);
    }
    let mut runs = ranges.chunk_by(|a, b| a.as_items().is_some() && b.as_items().is_some());
    runs.try_fold(integrand, |integrand, ranges| {
        super::each_item(&integrand, &mut |f| over(evaluator, f, ranges))
    })
}

/// Over one variable, or over ranges in a row.
fn over(evaluator: &mut Evaluator, integrand: &Expr, ranges: &[Expr]) -> Result<Expr> {
    cas_core::syntax::apply_checked(cas_core::Func::Add, std::slice::from_ref(integrand))?;
    match ranges[0].as_items() {
        Some(_) => {
            let ranges: Vec<_> = ranges.iter().map(super::range).collect::<Result<_>>()?;
            let primitive = |f: &Expr, x: &Expr| cas_integrate::Integrator::standard().integrate(f, x, None);
            cas_calculus::iterated_integral(integrand, &ranges, &primitive)
        }
        None => {
            let steps = evaluator.steps.as_mut();
            cas_integrate::Integrator::standard().integrate(integrand, variable(&ranges[0])?, steps)
        }
    }
}
