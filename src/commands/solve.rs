//! Equations of all kinds.

use cas_core::functions::{self as f, AND, DERIVED};
use cas_core::{Error, Expr, Function, Result, View};

use super::calculus::named;
use super::{Command, Run, flattened, only_variable};

const DEFAULT_DIGITS: u32 = 15;

pub(super) const COMMANDS: &[Command] = &[
    Command {
        signature: "solve(equations, unknowns)",
        wolfram: "Solve",
        arity: 1..=usize::MAX,
        help: "The roots of an equation, the solutions of a system, or the intervals where inequalities hold.",
        example: ("solve(x^2 == 4, x)", "[-2, 2]"),
        run: Run::Values(|_, args| solve(args)),
    },
    Command {
        signature: "nsolve(equations, unknowns, start, digits)",
        wolfram: "",
        arity: 2..=4,
        help: "A numeric solution near the start, or between the ends of a pair (low, high).",
        example: ("nsolve(cos(x) == x, x, 1)", "0.739085133215161"),
        run: Run::Values(|_, args| nsolve(args)),
    },
    Command {
        signature: "dsolve(equation, y(x), conditions)",
        wolfram: "",
        arity: 1..=usize::MAX,
        help: "The solution of an ordinary differential equation, or a list of its branches. A linear system takes two lists.",
        example: ("dsolve(diff(y(x), x) == 2*y(x), y(x), y(0) == 3)", "Eq(y(x), 3*exp(2*x))"),
        run: Run::Values(|_, args| dsolve(args)),
    },
    Command {
        signature: "groebner(polynomials, unknowns, order)",
        wolfram: "GroebnerBasis",
        arity: 2..=usize::MAX,
        help: "The reduced Groebner basis, in the order 'lex' unless told 'grevlex'.",
        example: ("groebner([x^2 + y^2 - 1, x - y], [x, y])", "[x - y, 2*y**2 - 1]"),
        run: Run::Values(|_, args| groebner(args)),
    },
];

fn solve(args: &[Expr]) -> Result<Expr> {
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
            solve(&args.iter().map(|arg| arg.subs(call, &name)).collect::<Vec<_>>())?.subs(&name, call)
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

fn nsolve(args: &[Expr]) -> Result<Expr> {
    let (unknowns, start, digits) = match args {
        [equation, start] => (only_variable(equation)?, start, None),
        [_, unknowns, start, digits @ ..] => (unknowns.clone(), start, digits.first()),
        _ => return Err(Error::domain("write nsolve(equation, x, start)")),
    };
    let digits = digits
        .map_or(Some(DEFAULT_DIGITS), |arg| u32::try_from(named(arg, "prec").unwrap_or(arg).as_i64()?).ok());
    let digits = digits.ok_or_else(|| Error::domain("the number of digits must be a positive integer"))?;
    if let (None, Some([low, high])) = (unknowns.as_items(), start.as_items()) {
        return cas_calculus::nsolve_between(&args[0], &unknowns, low, high, digits);
    }
    let [equations, names, start] =
        [&args[0], &unknowns, start].map(|arg| flattened(std::slice::from_ref(arg)));
    let root = cas_calculus::nsolve(&equations, &names, &start, digits)?;
    Ok(if unknowns.as_items().is_some() { Expr::list(root) } else { root[0].clone() })
}

fn dsolve(args: &[Expr]) -> Result<Expr> {
    let is_unknown = |arg: &Expr| matches!(arg.view(), View::Call(head, _) if head.is_undefined());
    let (functions, rest) = match args.get(1) {
        Some(list) if list.as_items().is_some_and(|items| items.iter().any(is_unknown)) => {
            (list.args().to_vec(), &args[2..])
        }
        Some(function) if function.args_of(f::EQUAL).is_none() && function.as_items().is_none() => {
            (vec![function.clone()], &args[2..])
        }
        _ => (derived_functions(&args[0])?, &args[1..]),
    };
    let conditions: Vec<Expr> = rest.iter().map(|arg| named(arg, "ics").unwrap_or(arg).clone()).collect();
    let (equations, conditions) = (flattened(&args[..1]), flattened(&conditions));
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

fn groebner(args: &[Expr]) -> Result<Expr> {
    let order = args.last().and_then(|arg| named(arg, "order").unwrap_or(arg).as_text());
    if order.is_some_and(|order| !["lex", "grevlex"].contains(&order)) {
        return Err(Error::domain("the order is 'lex' or 'grevlex'"));
    }
    let unknowns = flattened(&args[1..args.len() - usize::from(order.is_some())]);
    Ok(Expr::list(cas_calculus::groebner(&flattened(&args[..1]), &unknowns, order == Some("grevlex"))?))
}
