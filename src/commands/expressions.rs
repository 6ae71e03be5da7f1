//! Commands on the structure of expressions, and derivatives.

use cas_core::functions::{DERIVATIVE, EQUAL, RULE};
use cas_core::{Error, Expr, Func, Result};

use super::{Command, Run, only_variable, variable};

pub(super) const COMMANDS: &[Command] = &[
    Command {
        signature: "diff(f, x, n)",
        wolfram: "D",
        arity: 1..=usize::MAX,
        help: "The derivative. Each variable may be followed by an order.",
        example: ("diff(x^3*y, x, 2, y)", "6*x"),
        run: Run::Values(|_, args| diff(&args[0], &args[1..])),
    },
    Command {
        signature: "subs(f, old, new)",
        wolfram: "ReplaceAll",
        arity: 2..=3,
        help: "Substitutes. A list of pairs, equations or rules is substituted all at once.",
        example: ("subs(x^2 + y, [x == y, y == 1])", "y**2 + 1"),
        run: Run::Values(|_, args| Ok(args[0].subs_all(&pairs(&args[1..])?))),
    },
    Command {
        signature: "args(f)",
        wolfram: "",
        arity: 1..=1,
        help: "The children of the top node.",
        example: ("args(x*y + 2)", "[2, x*y]"),
        run: Run::Values(|_, args| Ok(Expr::list(args[0].args()))),
    },
    Command {
        signature: "lhs(equation)",
        wolfram: "",
        arity: 1..=1,
        help: "The left side of an equation.",
        example: ("lhs(x^2 == 4)", "x**2"),
        run: Run::Values(|_, args| side(&args[0], 0)),
    },
    Command {
        signature: "rhs(equation)",
        wolfram: "",
        arity: 1..=1,
        help: "The right side of an equation.",
        example: ("rhs(x^2 == 4)", "4"),
        run: Run::Values(|_, args| side(&args[0], 1)),
    },
    Command {
        signature: "func(f)",
        wolfram: "Head",
        arity: 1..=1,
        help: "The name of the top node's head.",
        example: ("func(x + x)", "Mul"),
        run: Run::Values(|_, args| Ok(Expr::text(&head_name(&args[0])))),
    },
    Command {
        signature: "repr(f)",
        wolfram: "FullForm",
        arity: 1..=1,
        help: "The tree, as nested constructors.",
        example: ("repr(x/2)", "Mul(Rational(1, 2), Symbol('x'))"),
        run: Run::Values(|_, args| Ok(Expr::text(&args[0].repr()))),
    },
    Command {
        signature: "free_symbols(f)",
        wolfram: "",
        arity: 1..=1,
        help: "The symbols on which the value depends.",
        example: ("free_symbols(Sum(k*y, (k, 1, n)))", "[n, y]"),
        run: Run::Values(|_, args| Ok(Expr::list(args[0].free_symbols().into_iter().map(Expr::from)))),
    },
];

fn diff(function: &Expr, by: &[Expr]) -> Result<Expr> {
    if by.is_empty() {
        let variable = if function.has_symbols() { only_variable(function)? } else { Expr::symbol("x") };
        return Ok(function.diff(&variable));
    }
    for (place, item) in by.iter().enumerate() {
        match item.as_items() {
            Some([symbol, order]) if !order.is_number() || order.as_i64().is_some_and(|n| n >= 0) => {
                _ = variable(symbol)?
            }
            None if place > 0
                && by[place - 1].as_symbol().is_some()
                && item.as_i64().is_some_and(|n| n >= 0) => {}
            _ => _ = variable(item)?,
        }
    }
    Ok(DERIVATIVE.call(std::iter::once(function).chain(by)))
}

fn pairs(args: &[Expr]) -> Result<Vec<(Expr, Expr)>> {
    let pair =
        |item: &Expr| match item.args_of(EQUAL).or_else(|| item.args_of(RULE)).or_else(|| item.as_items()) {
            Some([old, new]) => Ok((old.clone(), new.clone())),
            _ => Err(Error::domain(format!("expected (old, new), old == new or old -> new, found {item}"))),
        };
    match (args, args[0].as_items()) {
        ([_, new], Some(old)) => match new.as_items() {
            Some(new) if new.len() == old.len() => Ok(old.iter().cloned().zip(new.iter().cloned()).collect()),
            _ => Err(Error::domain(format!("expected a list of {} values, found {new}", old.len()))),
        },
        ([old, new], None) if old.args_of(EQUAL).is_none() => Ok(vec![(old.clone(), new.clone())]),
        (_, items) => items.unwrap_or(args).iter().map(pair).collect(),
    }
}

fn side(equation: &Expr, place: usize) -> Result<Expr> {
    let side = equation.args_of(EQUAL).map(|sides| sides[place].clone());
    side.ok_or_else(|| Error::domain(format!("expected an equation, found {equation}")))
}

fn head_name(expr: &Expr) -> String {
    match expr.func() {
        Some(Func::Function(function)) => function.name().to_owned(),
        Some(func) => format!("{func:?}"),
        None => expr.repr().split('(').next().unwrap_or_default().to_owned(),
    }
}
