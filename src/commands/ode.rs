//! Differential equations.

use cas_core::functions::{DERIVED, EQUAL};
use cas_core::{Error, Expr, Function, Result, View, budget};
use cas_rules::context;

use super::flattened;
use super::types::{Conditions, Equation, Rest, Size, Text};
use crate::session::Evaluator;

commands! {
    /// The solution of an ordinary differential equation for y(x), or a list of its branches. Conditions such as
    /// y(0) == 1 follow, or are given as ics. A system takes two lists. With hint='series', a series around x0 up to
    /// the order n.
    fn dsolve(
        &mut evaluator, equation: Expr, function: Rest<Equation>;
        ics: Option<Conditions>, hint: Option<Text>, n: Size = "6", x0: Option<Expr>
    ) -> Expr {
        let problem = Problem::read(&equation, &function, ics.unwrap_or_default())?;
        match hint.filter(|hint| hint.contains("series")) {
            Some(_) => problem.series(x0.as_ref(), n),
            None => explained(evaluator, || problem.solution()),
        }
    }
        .ignoring(&["simplify"])
        .example("dsolve(diff(y(x), x) == 2*y(x), y(x), y(0) == 3)", "Eq(y(x), 3*exp(2*x))");

    /// The numeric solution of an initial-value problem, stiff or not, as a Piecewise of polynomials. The conditions
    /// follow the unknown functions, and the range (x, low, high) comes last.
    fn ndsolve(equation: Expr, function: Rest<Equation>; ics: Option<Conditions>, tolerance: Expr = "1/10^10") -> Expr {
        numeric(&equation, &function, ics.unwrap_or_default(), &tolerance)
    }
        .example("N(subs(rhs(ndsolve(diff(y(x), x) == x - y(x)^2, y(x), y(0) == 1, (x, 0, 2))), x, 1), 6)", "0.833383");
}

/// The branches of the solution of an ordinary differential equation for `function`, such as `y(x)`.
pub fn dsolve(
    equation: impl Into<Expr>,
    function: impl Into<Expr>,
    conditions: &[Expr],
) -> Result<Vec<Expr>> {
    budget::guard(|| cas_calculus::dsolve(&equation.into(), &function.into(), conditions))
}

fn explained(evaluator: &mut Evaluator, work: impl FnOnce() -> Result<Expr>) -> Result<Expr> {
    let Some(steps) = &mut evaluator.steps else { return work() };
    let (found, taken) = context::with_steps(work);
    steps.extend(taken);
    found
}

fn numeric(equations: &Expr, rest: &[Expr], ics: Vec<Expr>, tolerance: &Expr) -> Result<Expr> {
    let misplaced =
        || Error::domain("the last argument must be the range of the variable, such as (x, 0, 10)");
    let (range, rest) = rest.split_last().ok_or_else(misplaced)?;
    let problem = Problem::read(equations, rest, ics)?;
    let [x, low, high] = range.as_items().ok_or_else(misplaced)? else { return Err(misplaced()) };
    if problem.functions.iter().any(|function| function.args() != std::slice::from_ref(x)) {
        return Err(misplaced());
    }
    let tolerance = tolerance.to_complex(|_| None).map_or(f64::NAN, |value| value.re);
    cas_calculus::ndsolve(&problem.equations, &problem.functions, &problem.conditions, [low, high], tolerance)
        .map(one_or_list)
}

fn one_or_list(items: Vec<Expr>) -> Expr {
    if let [only] = &items[..] { only.clone() } else { Expr::list(items) }
}

struct Problem {
    equations: Vec<Expr>,
    functions: Vec<Expr>,
    conditions: Vec<Expr>,
}

impl Problem {
    /// `rest` holds the unknown functions, unless they are left to be found, and then any conditions.
    fn read(equations: &Expr, rest: &[Expr], ics: Vec<Expr>) -> Result<Self> {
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
        let equations = flattened(&[with_arguments(equations, &functions)]);
        Ok(Self { equations, functions, conditions: [flattened(rest), ics].concat() })
    }

    fn solution(&self) -> Result<Expr> {
        match (&self.equations[..], &self.functions[..]) {
            ([equation], [function]) => {
                cas_calculus::dsolve(equation, function, &self.conditions).map(one_or_list)
            }
            (equations, functions) => {
                cas_calculus::dsolve_system(equations, functions, &self.conditions).map(Expr::list)
            }
        }
    }

    fn series(&self, point: Option<&Expr>, order: usize) -> Result<Expr> {
        match (&self.equations[..], &self.functions[..]) {
            ([equation], [function]) => {
                cas_calculus::dsolve_series(equation, function, &self.conditions, point, order)
            }
            _ => Err(Error::unsupported("a series is found for one equation in one unknown only")),
        }
    }
}

/// Reads the bare name of an unknown function as its call, which is what a textbook means by it.
fn with_arguments(equations: &Expr, functions: &[Expr]) -> Expr {
    equations.replace(|part| {
        let name = part.as_symbol()?.name();
        let is_named = |call: &&Expr| matches!(call.view(), View::Call(head, args) if head.name() == name && !args.contains(part));
        let call = functions.iter().find(is_named)?;
        context::hint(format!("{name} is read as {call}"));
        Some(call.clone())
    })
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
