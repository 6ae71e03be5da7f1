//! Integrals.

use cas_core::functions::INTEGRAL;
use cas_core::{Expr, Result};

use super::{Command, Run, only_variable, variable};
use crate::session::Evaluator;

pub(super) const COMMANDS: &[Command] = &[Command {
    signature: "integrate(f, x)",
    wolfram: "Integrate",
    arity: 1..=usize::MAX,
    help: "An antiderivative. What cannot be done stays as an Integral.",
    example: ("integrate(x*cos(x), x)", "x*sin(x) + cos(x)"),
    run: Run::Values(integrate),
}];

fn integrate(evaluator: &mut Evaluator, args: &[Expr]) -> Result<Expr> {
    match args {
        [integrand] => over(evaluator, integrand, &only_variable(integrand)?),
        _ => {
            args[1..].iter().try_fold(args[0].clone(), |integrand, range| over(evaluator, &integrand, range))
        }
    }
}

fn over(evaluator: &mut Evaluator, integrand: &Expr, range: &Expr) -> Result<Expr> {
    if let Some(items) = integrand.as_items() {
        let integrals: Result<Vec<Expr>> = items.iter().map(|item| over(evaluator, item, range)).collect();
        return Ok(integrand.with_args(&integrals?));
    }
    cas_core::syntax::apply_checked(cas_core::Func::Add, std::slice::from_ref(integrand))?;
    match range.as_items() {
        Some(_) => Ok(INTEGRAL.call([integrand, range])),
        None => {
            let integral = evaluator.session.integrator().integrate(
                integrand,
                variable(range)?,
                evaluator.steps.as_mut(),
            );
            evaluator.steps.iter_mut().for_each(|steps| steps.retain(|step| !step.explanation.is_empty()));
            integral
        }
    }
}
