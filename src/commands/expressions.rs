//! Commands on the structure of expressions, and derivatives.

use cas_core::functions::{DERIVATIVE, EQUAL, RULE};
use cas_core::{Error, Expr, Func, Result};

use super::types::{Equation, Rest};
use super::{only_variable, variable};

commands! {
    /// The derivative. Each variable may be followed by an order.
    fn diff(f: Expr, x: Rest<Expr>) -> Expr { derivative(&f, &x) }
        .wolfram(&["D"]).example("diff(x^3*y, x, 2, y)", "6*x");

    /// Substitutes new for old. A list of pairs, equations or rules is substituted all at once.
    fn subs(f: Expr, old: Equation, new: Rest<Equation>) -> Expr { Ok(f.subs_all(&pairs(&[vec![old], new].concat())?)) }
        .wolfram(&["ReplaceAll"]).ignoring(&["simultaneous"]).example("subs(x^2 + y, [x == y, y == 1])", "y**2 + 1");

    /// The children of the top node.
    fn args(f: Expr) -> Vec<Expr> { Ok(f.args().to_vec()) }
        .example("args(x*y + 2)", "[2, x*y]");

    /// The left side of an equation.
    pub fn lhs(equation: Expr) -> Expr { side(&equation, 0) }
        .example("lhs(x^2 == 4)", "x**2");

    /// The right side of an equation.
    pub fn rhs(equation: Expr) -> Expr { side(&equation, 1) }
        .example("rhs(x^2 == 4)", "4");

    /// The name of the top node's head.
    fn func(f: Expr) -> String { Ok(head_name(&f)) }
        .wolfram(&["Head"]).example("func(x + x)", "Mul");

    /// The tree, as nested constructors.
    fn repr(f: Expr) -> String { Ok(f.repr()) }
        .wolfram(&["FullForm"]).aliases(&["srepr"]).example("repr(x/2)", "Mul(Rational(1, 2), Symbol('x'))");

    /// The symbols on which the value depends.
    fn free_symbols(f: Expr) -> Vec<Expr> { Ok(f.free_symbols().into_iter().map(Expr::from).collect()) }
        .example("free_symbols(Sum(k*y, (k, 1, n)))", "[n, y]");
}

fn derivative(function: &Expr, by: &[Expr]) -> Result<Expr> {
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
