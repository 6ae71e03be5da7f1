//! Integrals.

use cas_core::{Expr, Result};

use super::{Command, Run, only_variable, variable};
use crate::session::Evaluator;

pub(super) const COMMANDS: &[Command] = &[Command {
    signature: "integrate(f, x)",
    wolfram: "Integrate",
    arity: 1..=usize::MAX,
    help: "An antiderivative, or with ranges (x, low, high) a definite integral. What cannot be done stays as an Integral.",
    example: ("integrate(x*cos(x), x)", "x*sin(x) + cos(x)"),
    run: Run::Values(integrate),
}];

fn integrate(evaluator: &mut Evaluator, args: &[Expr]) -> Result<Expr> {
    match args {
        [integrand] => over(evaluator, integrand, &[only_variable(integrand)?]),
        _ => {
            let mut runs = args[1..].chunk_by(|a, b| a.as_items().is_some() && b.as_items().is_some());
            runs.try_fold(args[0].clone(), |integrand, ranges| over(evaluator, &integrand, ranges))
        }
    }
}

/// Over one variable, or over ranges in a row.
fn over(evaluator: &mut Evaluator, integrand: &Expr, ranges: &[Expr]) -> Result<Expr> {
    if let Some(items) = integrand.as_items() {
        let integrals: Result<Vec<Expr>> = items.iter().map(|item| over(evaluator, item, ranges)).collect();
        return Ok(integrand.with_args(&integrals?));
    }
    cas_core::syntax::apply_checked(cas_core::Func::Add, std::slice::from_ref(integrand))?;
    match ranges[0].as_items() {
        Some(_) => {
            let ranges: Vec<_> = ranges.iter().map(super::calculus::range).collect::<Result<_>>()?;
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
