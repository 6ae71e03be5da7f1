//! Equations of all kinds.

use cas_core::functions::{self as f, AND};
use cas_core::{Error, Expr, Result, budget};

use super::types::{Digits, Equation, List, Rest, Text};
use super::{flattened, only_variable};

commands! {
    /// The roots of an equation, the solutions of a system, or the intervals where inequalities hold.
    fn solve(equations: Expr, unknowns: Rest<Equation>) -> Expr { solutions(&[vec![equations], unknowns].concat()) }
        .wolfram(&["Solve"]).example("solve(x^2 == 4, x)", "[-2, 2]");

    /// A numeric solution near the start, or between the ends of a pair (low, high).
    fn nsolve(equations: Expr, unknowns: Expr, start: Option<Expr>, digits: Digits = "15") -> Expr {
        numeric_solution(&equations, unknowns, start, digits)
    }
        .ignoring(&["solver", "verify"]).example("nsolve(cos(x) == x, x, 1)", "0.739085133215161");

    /// The reduced Groebner basis, in the order 'lex' or 'grevlex'.
    pub fn groebner(polynomials: List, unknowns: Rest<Expr>; order: Text = "'lex'") -> Vec<Expr> {
        basis(&polynomials, &unknowns, &order)
    }
        .wolfram(&["GroebnerBasis"]).example("groebner([x^2 + y^2 - 1, x - y], [x, y])", "[x - y, 2*y**2 - 1]");
}

/// The distinct roots of an equation, or the zeros of an expression.
pub fn solve(equation: impl Into<Expr>, x: impl Into<Expr>) -> Result<Vec<Expr>> {
    budget::guard(|| cas_calculus::solve(&equation.into(), &x.into()))
}

/// The solutions of a system, each in the order of the unknowns.
pub fn solve_system(equations: &[Expr], unknowns: &[Expr]) -> Result<Vec<Vec<Expr>>> {
    budget::guard(|| cas_calculus::solve_system(equations, unknowns))
}

/// The intervals of the real `x` on which a condition holds.
pub fn solve_inequality(condition: impl Into<Expr>, x: impl Into<Expr>) -> Result<Expr> {
    budget::guard(|| cas_calculus::solve_inequality(&condition.into(), &x.into()))
}

/// A numeric solution near `start`.
pub fn nsolve(equations: &[Expr], unknowns: &[Expr], start: &[Expr], digits: u32) -> Result<Vec<Expr>> {
    budget::guard(|| cas_calculus::nsolve(equations, unknowns, start, digits))
}

fn solutions(args: &[Expr]) -> Result<Expr> {
    let given = flattened(&args[..1]);
    let equations: Vec<Expr> = given
        .iter()
        .flat_map(|part| part.args_of(AND).unwrap_or(std::slice::from_ref(part)))
        .cloned()
        .collect();
    let unknowns = match &args[1..] {
        [] if args[0].as_items().is_some() => args[0].free_symbols().into_iter().map(Expr::from).collect(),
        [] => vec![only_variable(&args[0])?],
        named => flattened(named),
    };
    // An unknown such as f(x) is solved for as a symbol.
    if let Some(call) =
        unknowns.iter().find(|unknown| matches!(unknown.func(), Some(cas_core::Func::Function(_))))
    {
        let name = Expr::fresh_symbol("unknown", &args.iter().collect::<Vec<_>>());
        return Ok(
            solutions(&args.iter().map(|arg| arg.subs(call, &name)).collect::<Vec<_>>())?.subs(&name, call)
        );
    }
    let orders = [f::LESS, f::LESS_EQUAL, f::GREATER, f::GREATER_EQUAL, f::UNEQUAL, f::OR, f::NOT];
    let is_inequality = |part: &Expr| orders.iter().any(|order| part.args_of(*order).is_some());
    match (&equations[..], &unknowns[..]) {
        (_, [x]) if equations.iter().any(is_inequality) => {
            let condition = |part: &Expr| match cas_core::syntax::apply_checked(
                cas_core::Func::Add,
                std::slice::from_ref(part),
            ) {
                Ok(_) if part.as_constant().is_none() => f::EQUAL.call([part, &Expr::zero()]),
                _ => part.clone(),
            };
            cas_calculus::solve_inequality(&AND.call(equations.iter().map(condition)), x)
        }
        _ if equations.iter().any(is_inequality) => {
            Err(Error::unsupported("inequalities are solved for one unknown only"))
        }
        ([equation], [x]) => Ok(Expr::list(cas_calculus::solve(equation, x)?)),
        (_, [_]) => Ok(Expr::list(cas_calculus::solve_system(&equations, &unknowns)?.concat())),
        _ => Ok(Expr::list(cas_calculus::solve_system(&equations, &unknowns)?.into_iter().map(Expr::list))),
    }
}

fn numeric_solution(equations: &Expr, unknowns: Expr, start: Option<Expr>, digits: u32) -> Result<Expr> {
    let (unknowns, start) = match start {
        Some(start) => (unknowns, start),
        None => (only_variable(equations)?, unknowns),
    };
    if let (None, Some([low, high])) = (unknowns.as_items(), start.as_items()) {
        return cas_calculus::nsolve_between(equations, &unknowns, low, high, digits);
    }
    let [equations, names, start] =
        [equations, &unknowns, &start].map(|arg| flattened(std::slice::from_ref(arg)));
    let root = nsolve(&equations, &names, &start, digits)?;
    Ok(if let (Some(_), [only]) = (unknowns.as_symbol(), &root[..]) {
        only.clone()
    } else {
        Expr::list(root)
    })
}

/// The order may also be the last of the unknowns.
fn basis(polynomials: &[Expr], unknowns: &[Expr], order: &str) -> Result<Vec<Expr>> {
    let last = unknowns.last().and_then(Expr::as_text);
    let is_graded = match last.unwrap_or(order) {
        "lex" | "Lexicographic" => false,
        "grevlex" | "DegreeReverseLexicographic" => true,
        _ => return Err(Error::domain("the order is 'lex' or 'grevlex'")),
    };
    let mut unknowns = flattened(&unknowns[..unknowns.len() - usize::from(last.is_some())]);
    if unknowns.is_empty() {
        unknowns.extend(Expr::list(polynomials).free_symbols().into_iter().map(Expr::from));
    }
    cas_calculus::groebner(polynomials, &unknowns, is_graded)
}
