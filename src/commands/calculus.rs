//! Limits, series, sums and products.

use cas_calculus::Side;
use cas_core::functions::RULE;
use cas_core::syntax::Ast;
use cas_core::{Error, ErrorKind, Expr, Func, Result, budget};

use super::types::{Held, MainVariable, Plain, Ranges};
use super::{each_item, range};
use crate::session::Evaluator;

commands! {
    /// The limit from both sides, or from the side '+' or '-'. The point may be written x -> point.
    fn limit(f: Expr, x: Expr, point: Option<Expr>, dir: Option<Side>) -> Expr { limit_at(&f, &x, point, dir) }
        .wolfram(&["Limit"]).aliases(&["lim"]).example("limit((1 - cos(x))/x^2, x, 0)", "1/2");

    /// The series on one side of the point x0, below the order n.
    fn series(f: Expr, x: MainVariable, x0: Expr = "0", n: i64 = "6", dir: Side = "'+'") -> Expr {
        series_at(&f, &x, &x0, n, dir)
    }
        .wolfram(&["Series"]).aliases(&["taylor", "nseries"]).example("series(tan(x), x, 0, 5)", "x + x**3/3 + O(x**5)");

    /// A series without its order term.
    fn removeO(series: Expr) -> Expr { remove_order(series) }
        .wolfram(&["Normal"]).example("removeO(series(exp(x), x, 0, 2))", "x + 1");

    /// The coefficient of 1/(x - point) in the Laurent series.
    pub fn residue(f: Expr, x: Expr, point: Expr) -> Expr { cas_calculus::residue(&f, &x, &point) }
        .example("residue(exp(2*x)/x^2, x, 0)", "2");

    /// A finite or infinite sum over ranges (k, low, high), the first innermost.
    fn summation(&mut evaluator, term: Held, range: Ranges) -> Expr { repeated(evaluator, Func::Add, &term, &range) }
        .binding().wolfram(&["Sum"]).example("summation(k, (k, 1, n))", "n*(n + 1)/2");

    /// A finite or infinite product over ranges (k, low, high), the first innermost.
    fn product(&mut evaluator, term: Held, range: Ranges) -> Expr { repeated(evaluator, Func::Mul, &term, &range) }
        .binding().wolfram(&["Product"]).example("product(1 - 1/k^2, (k, 2, oo))", "1/2");

    /// Works out each Integral, Sum, Product and Limit.
    pub fn doit(f: Expr) -> Expr { cas_calculus::evaluate(&f) }
        .wolfram(&["Activate"]).ignoring(&["deep"]).example("doit(Sum(1/2^k, (k, 0, oo)))", "2");
}

/// The limit at a point. Two sides that differ are a `Domain` error.
pub fn limit(f: impl Into<Expr>, x: impl Into<Expr>, point: impl Into<Expr>, side: Side) -> Result<Expr> {
    budget::guard(|| limit_at(&f.into(), &x.into(), Some(point.into()), Some(side)))
}

/// The series to the right of a point, below the power `order`, ending in `O(...)`.
pub fn series(f: impl Into<Expr>, x: impl Into<Expr>, point: impl Into<Expr>, order: i64) -> Result<Expr> {
    budget::guard(|| series_at(&f.into(), &x.into(), &point.into(), order, Side::Right))
}

/// A series without its order term.
pub fn remove_order(series: impl Into<Expr>) -> Result<Expr> {
    budget::guard(|| each_item(&series.into(), &mut |series| Ok(cas_calculus::remove_order(series))))
}

/// The sum of `term` for `k` from `low` to `high`.
pub fn summation(
    term: impl Into<Expr>,
    k: impl Into<Expr>,
    low: impl Into<Expr>,
    high: impl Into<Expr>,
) -> Result<Expr> {
    budget::guard(|| over_range(Func::Add, &term.into(), &Expr::tuple([k.into(), low.into(), high.into()])))
}

/// The product of `term` for `k` from `low` to `high`.
pub fn product(
    term: impl Into<Expr>,
    k: impl Into<Expr>,
    low: impl Into<Expr>,
    high: impl Into<Expr>,
) -> Result<Expr> {
    budget::guard(|| over_range(Func::Mul, &term.into(), &Expr::tuple([k.into(), low.into(), high.into()])))
}

fn limit_at(f: &Expr, x: &Expr, point: Option<Expr>, side: Option<Side>) -> Result<Expr> {
    let (x, point, side) = match (x.args_of(RULE), point, side) {
        (Some([x, point]), None, side) => (x, point.clone(), side),
        (Some([x, point]), Some(side), None) => (x, point.clone(), Some(Side::of(side)?)),
        (None, Some(point), side) => (x, point, side),
        _ => return Err(Error::domain("write limit(f, x, point)")),
    };
    each_item(f, &mut |f| cas_calculus::limit(f, &f.own_variable(x), &point, side.unwrap_or(Side::Both)))
}

fn series_at(f: &Expr, x: &Expr, point: &Expr, order: i64, side: Side) -> Result<Expr> {
    // The range {x, point, n} of the Wolfram language includes the power n.
    let (x, point, order) = match x.as_items() {
        Some([x, point, last]) => (x, point, i64::of(last + 1)?),
        _ => (x, point, order),
    };
    each_item(f, &mut |f| cas_calculus::series_from(f, &f.own_variable(x), point, order, side))
}

pub(super) fn over_range(func: Func, term: &Expr, over: &Expr) -> Result<Expr> {
    let [k, low, high] = range(over)?;
    let operation = if func == Func::Add { cas_calculus::summation } else { cas_calculus::product };
    each_item(term, &mut |term| operation(term, &term.own_variable(&k), &low, &high))
}

/// The sum or the product over the ranges, the first innermost. A term that has no value at a symbol, such as
/// `items[k]`, is taken at each point.
pub(super) fn repeated(evaluator: &mut Evaluator, func: Func, term: &Ast, ranges: &[Expr]) -> Result<Expr> {
    if ranges.is_empty() {
        return Err(Error::domain("expected a range (k, low, high)"));
    }
    match term.evaluate(evaluator) {
        Ok(term) => ranges.iter().try_fold(term, |term, range| over_range(func, &term, range)),
        Err(error) if error.kind() == ErrorKind::Timeout => Err(error),
        Err(error) => {
            let rises = |over: &Expr| {
                range(over)
                    .is_ok_and(|[_, low, high]| low.as_i64().zip(high.as_i64()).is_some_and(|(a, b)| a <= b))
            };
            let outermost_first: Vec<Ast> =
                ranges.iter().rev().map(|range| Ast::literal(range.clone(), 0..0)).collect();
            if ranges.last().is_some_and(rises) {
                super::wolfram::control::repeated(evaluator, func, term, &outermost_first)
            } else {
                Err(error)
            }
        }
    }
}
