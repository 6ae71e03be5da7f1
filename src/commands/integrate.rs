//! Integrals.

use std::fmt::Write;

use cas_core::syntax::{Ast, Scope};
use cas_core::{Expr, Result, budget};

use super::types::{Held, Ranges};
use super::{only_variable, variable};
use crate::session::Evaluator;

commands! {
    /// An antiderivative, or with ranges (x, low, high) a definite integral. What cannot be done stays as an Integral.
    fn integrate(&mut evaluator, f: Expr, x: Ranges) -> Expr { integral(evaluator, f, &x) }
        .wolfram(&["Integrate"]).ignoring(&["meijerg", "risch", "manual", "heurisch", "conds", "GenerateConditions"])
        .example("integrate(x*cos(x), x)", "x*sin(x) + cos(x)");

    /// The derivation of an integral, a simplification or a rewrite, rule by rule.
    fn steps(&mut evaluator, call: Held) -> String { steps(evaluator, &call) }
        .example("steps(rewrite(f(a), f(u_) -> u^2))", "1. f(u_) -> u**2\n   f(a) = a**2\nResult: a**2");
}

/// An antiderivative. What cannot be done stays as an `Integral`.
pub fn integrate(f: impl Into<Expr>, x: impl Into<Expr>) -> Result<Expr> {
    budget::guard(|| cas_integrate::integrate(&f.into(), &x.into()))
}

/// The integral from `low` to `high`. One that diverges is an infinity or a `Domain` error.
pub fn definite_integral(
    f: impl Into<Expr>,
    x: impl Into<Expr>,
    low: impl Into<Expr>,
    high: impl Into<Expr>,
) -> Result<Expr> {
    budget::guard(|| cas_calculus::definite_integral(&f.into(), &x.into(), &low.into(), &high.into()))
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
            let integral = cas_integrate::Integrator::standard().integrate(
                integrand,
                variable(&ranges[0])?,
                evaluator.steps.as_mut(),
            );
            evaluator.steps.iter_mut().for_each(|steps| steps.retain(|step| !step.explanation.is_empty()));
            integral
        }
    }
}

fn steps(evaluator: &mut Evaluator, call: &Ast) -> Result<String> {
    let outer = evaluator.steps.replace(Vec::new());
    let result = call.evaluate(evaluator);
    let steps = std::mem::replace(&mut evaluator.steps, outer).unwrap_or_default();
    let (syntax, mut text) = (evaluator.syntax(), String::new());
    for (number, step) in (1..).zip(&steps) {
        let (indent, label) = ("  ".repeat(step.depth), format!("{number}. "));
        let separator = if step.explanation.is_empty() { "" } else { ": " };
        let (before, after) = (step.before.to_text(syntax), step.after.to_text(syntax));
        _ = writeln!(text, "{indent}{label}{}{separator}{}", step.rule, step.explanation);
        if before != after {
            // A step on an equation leads to its solution.
            let link = if step.before.args_of(cas_core::functions::EQUAL).is_some() { "gives" } else { "=" };
            _ = writeln!(text, "{indent}{}{before} {link} {after}", " ".repeat(label.len()));
        }
    }
    Ok(format!("{text}Result: {}", result?.to_text(syntax)))
}
