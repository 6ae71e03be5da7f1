//! Differential equations.

use cas_core::functions::{DERIVED, EQUAL};
use cas_core::{Error, Expr, Function, Result, View, budget};

use super::flattened;
use super::types::{Conditions, Equation, Rest};

commands! {
    /// The solution of an ordinary differential equation for y(x), or a list of its branches. Conditions such as
    /// y(0) == 1 follow, or are given as ics. A linear system takes two lists.
    fn dsolve(equation: Expr, function: Rest<Equation>; ics: Option<Conditions>) -> Expr {
        solution(&equation, &function, ics.unwrap_or_default())
    }
        .ignoring(&["hint", "simplify"])
        .example("dsolve(diff(y(x), x) == 2*y(x), y(x), y(0) == 3)", "Eq(y(x), 3*exp(2*x))");
}

/// The branches of the solution of an ordinary differential equation for `function`, such as `y(x)`.
pub fn dsolve(
    equation: impl Into<Expr>,
    function: impl Into<Expr>,
    conditions: &[Expr],
) -> Result<Vec<Expr>> {
    budget::guard(|| cas_calculus::dsolve(&equation.into(), &function.into(), conditions))
}

/// `rest` holds the unknown functions, unless they are left to be found, and then any conditions.
pub(super) fn solution(equations: &Expr, rest: &[Expr], ics: Vec<Expr>) -> Result<Expr> {
    let is_unknown = |arg: &Expr| matches!(arg.view(), View::Call(head, _) if head.is_undefined());
    let (functions, rest) = match rest.split_first() {
        Some((list, rest)) if list.as_items().is_some_and(|items| items.iter().any(is_unknown)) => {
            (list.args().to_vec(), rest)
        }
        Some((function, rest)) if function.args_of(EQUAL).is_none() && function.as_items().is_none() => {
            (vec![function.clone()], rest)
        }
        _ => (derived_functions(equations)?, rest),
    };
    let (equations, conditions) =
        (flattened(std::slice::from_ref(equations)), [flattened(rest), ics].concat());
    let ([equation], [function]) = (&equations[..], &functions[..]) else {
        return Ok(Expr::list(cas_calculus::dsolve_system(&equations, &functions, &conditions)?));
    };
    let solutions = cas_calculus::dsolve(equation, function, &conditions)?;
    Ok(if let [only] = &solutions[..] { only.clone() } else { Expr::list(solutions) })
}

/// The unknown functions that are differentiated, each once.
fn derived_functions(equations: &Expr) -> Result<Vec<Expr>> {
    let mut functions = Vec::new();
    for parts in equations.postorder().filter_map(|part| part.args_of(DERIVED)) {
        let function = parts[0].as_text().map(|name| Function::undefined(name).call(&parts[2..]));
        functions.extend(function.filter(|function| !functions.contains(function)));
    }
    if functions.is_empty() {
        return Err(Error::domain("the equation holds no derivative of an unknown function"));
    }
    Ok(functions)
}
