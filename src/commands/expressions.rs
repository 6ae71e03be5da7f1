//! Commands on the structure of expressions, and derivatives.

use cas_core::functions::{DERIVATIVE, EQUAL, GREATER, GREATER_EQUAL, LESS, LESS_EQUAL, RULE, UNEQUAL};
use cas_core::{Error, Expr, Func, Result, Symbol, budget};

use super::substitution::{at_once, substitute};
use super::types::{Held, Rest, Setting};
use super::{only_variable, variable};

commands! {
    /// The derivative. Each variable may be followed by an order, and may be a function such as q(t), or its derivative.
    fn diff(f: Expr, x: Rest<Expr>) -> Expr { derivative(&f, &x) }
        .wolfram(&["D"]).example("diff(x^3*y, x, 2, y)", "6*x");

    /// Substitutes new for old. A dictionary, or a list of pairs, equations or rules, is substituted all at once.
    fn subs(&mut evaluator, f: Expr, old: Held, new: Rest<Setting>; simultaneous: bool = "True") -> Expr {
        substitute(evaluator, &f, &[vec![old], new].concat(), simultaneous)
    }
        .wolfram(&["ReplaceAll"]).aliases(&["substitute"]).example("subs(x^2 + y, [x == y, y == 1])", "y**2 + 1");

    /// The children of the top node.
    pub fn args(f: Expr) -> Vec<Expr> { Ok(f.args().to_vec()) }
        .example("args(x*y + 2)", "[2, x*y]");

    /// The left side of an equation.
    pub fn lhs(equation: Expr) -> Expr { side(&equation, 0) }
        .example("lhs(x^2 == 4)", "x**2");

    /// The right side of an equation.
    pub fn rhs(equation: Expr) -> Expr { side(&equation, 1) }
        .example("rhs(x^2 == 4)", "4");

    /// The name of the top node's head.
    pub fn func(f: Expr) -> String { Ok(head_name(&f)) }
        .wolfram(&["Head"]).example("func(x + x)", "Mul");

    /// The tree, as nested constructors.
    pub fn repr(f: Expr) -> String { Ok(f.repr()) }
        .wolfram(&["FullForm"]).aliases(&["srepr"]).example("repr(x/2)", "Mul(Rational(1, 2), Symbol('x'))");

    /// The symbols on which the value depends.
    pub fn free_symbols(f: Expr) -> Vec<Expr> { Ok(f.free_symbols().into_iter().map(Expr::from).collect()) }
        .wolfram(&["Variables"]).example("free_symbols(Sum(k*y, (k, 1, n)))", "[n, y]");
}

/// The derivative by a symbol, by a function such as `q(t)`, or by its derivative.
pub fn diff(f: impl Into<Expr>, x: impl Into<Expr>) -> Result<Expr> {
    let f = f.into();
    budget::guard(|| derivative(&f, &[f.own_variable(&x.into())]))
}

/// Puts `new` for `old`. For a function such as `y(x)`, its derivatives follow.
pub fn subs(f: impl Into<Expr>, old: impl Into<Expr>, new: impl Into<Expr>) -> Result<Expr> {
    let f = f.into();
    budget::guard(|| {
        cas_linalg::formula::evaluate(&at_once(&f, &[(f.own_variable(&old.into()), new.into())])?)
    })
}

pub(crate) fn derivative(function: &Expr, by: &[Expr]) -> Result<Expr> {
    if by.is_empty() {
        let variable = if function.has_symbols() { only_variable(function)? } else { Expr::symbol("x") };
        return Ok(cas_calculus::settle_joins(&function.diff(&variable)));
    }
    let (mut result, mut rest) = (function.clone(), by);
    // Each run of symbols is taken at once, and each call by itself, with a symbol in its place.
    while let Some((first, after)) = rest.split_first() {
        let is_call =
            |item: &Expr| item.as_items().and_then(<[Expr]>::first).unwrap_or(item).func().is_some();
        let length = match is_call(first) {
            true => 1 + usize::from(after.first().is_some_and(Expr::is_number)),
            false => rest.iter().take_while(|item| !is_call(item)).count(),
        };
        let (run, call) = (&rest[..length], first.as_items().and_then(<[Expr]>::first).unwrap_or(first));
        rest = &rest[length..];
        result = if is_call(first) && call.is_variable() {
            let name = Expr::from(Symbol::new("q").private(u32::MAX - 1));
            let hidden = |expr: &Expr| expr.replace(|part| (part == call).then(|| name.clone()));
            by_symbols(&hidden(&result), &run.iter().map(hidden).collect::<Vec<_>>())?.subs(&name, call)
        } else {
            by_symbols(&result, run)?
        };
    }
    Ok(cas_calculus::settle_joins(&result))
}

fn by_symbols(function: &Expr, by: &[Expr]) -> Result<Expr> {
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

fn side(equation: &Expr, place: usize) -> Result<Expr> {
    let relations = [EQUAL, UNEQUAL, LESS, LESS_EQUAL, GREATER, GREATER_EQUAL, RULE];
    let side = relations.into_iter().find_map(|relation| Some(equation.args_of(relation)?[place].clone()));
    side.ok_or_else(|| Error::domain(format!("expected an equation, found {equation}")))
}

fn head_name(expr: &Expr) -> String {
    match expr.func() {
        Some(Func::Function(function)) => function.name().to_owned(),
        Some(func) => format!("{func:?}"),
        None => expr.repr().split('(').next().unwrap_or_default().to_owned(),
    }
}
