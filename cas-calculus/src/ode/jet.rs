//! The symbols in which the packs see an equation: `x`, `y`, the derivatives `p` and `q` and those above them, the
//! parameter `t` of a curve, and the constants `C1`, `C2`, ...

use std::sync::LazyLock;

use cas_core::functions::{INTEGRAL, SUBS};
use cas_core::{Expr, Symbol, budget};

/// Private symbols from this serial number on belong to this module.
const SERIAL: u32 = 7000;

struct Names {
    x: Expr,
    low: [Expr; 3],
    t: Expr,
    bound: Expr,
}

static NAMES: LazyLock<Names> = LazyLock::new(|| {
    budget::suspended(|| Names {
        x: Expr::symbol("x"),
        low: ["y", "p", "q"].map(Expr::symbol),
        t: Expr::symbol("t"),
        bound: private("s", 1),
    })
});

pub fn x() -> &'static Expr {
    &NAMES.x
}

pub fn y() -> &'static Expr {
    &NAMES.low[0]
}

pub fn p() -> &'static Expr {
    &NAMES.low[1]
}

pub fn t() -> &'static Expr {
    &NAMES.t
}

/// The variable of a quadrature that is taken at a point.
pub fn bound() -> &'static Expr {
    &NAMES.bound
}

/// A symbol that no input can name.
pub fn private(name: &str, number: usize) -> Expr {
    Symbol::new(name).private(SERIAL + number as u32).into()
}

pub fn derivative(order: usize) -> Expr {
    NAMES.low.get(order).cloned().unwrap_or_else(|| Expr::symbol(&format!("y{order}")))
}

pub fn constant(number: usize) -> Expr {
    Expr::symbol(&format!("C{number}"))
}

fn numbered(symbol: &Expr, stem: char) -> Option<usize> {
    let name = symbol.as_symbol()?.name();
    let number = name.strip_prefix(stem).filter(|digits| !digits.starts_with('0'))?.parse().ok()?;
    (*symbol == Expr::symbol(name)).then_some(number)
}

/// `k`, for the symbol of the derivative of order `k`.
pub fn as_derivative(symbol: &Expr) -> Option<usize> {
    NAMES.low.iter().position(|known| known == symbol).or_else(|| numbered(symbol, 'y').filter(|k| *k > 2))
}

pub fn as_constant(symbol: &Expr) -> Option<usize> {
    numbered(symbol, 'C')
}

/// Whether a symbol varies along a solution.
pub fn is_variable(symbol: &Expr) -> bool {
    symbol == x() || symbol == t() || as_derivative(symbol).is_some()
}

pub fn varies(expr: &Expr) -> bool {
    expr.any(is_variable)
}

pub fn order(equation: &Expr) -> usize {
    equation.postorder().filter_map(as_derivative).max().unwrap_or(0)
}

/// The constants in `expr`, by rising number.
pub fn constants(expr: &Expr) -> Vec<Expr> {
    let mut found: Vec<Expr> = expr.postorder().filter(|part| as_constant(part).is_some()).cloned().collect();
    found.sort_by_key(as_constant);
    found
}

/// The derivative along a solution.
pub fn total_derivative(expr: &Expr) -> Expr {
    expr.diff(x()) + Expr::sum((0..=order(expr)).map(|k| expr.diff(&derivative(k)) * derivative(k + 1)))
}

/// `f`, and its derivatives by `x` up to `order`.
pub fn derivatives_of(f: &Expr, order: usize) -> Vec<Expr> {
    let mut all = vec![f.clone()];
    (0..order).for_each(|k| all.push(all[k].diff(x())));
    all
}

/// The equation with these values for `y` and its derivatives.
pub fn with_derivatives(equation: &Expr, values: &[Expr]) -> Expr {
    substitute(
        equation,
        &values.iter().enumerate().map(|(k, v)| (derivative(k), v.clone())).collect::<Vec<_>>(),
    )
}

/// A substitution after which no quadrature seems to hold a variable that it only binds.
pub fn substitute(expr: &Expr, pairs: &[(Expr, Expr)]) -> Expr {
    let pairs: Vec<_> = pairs.iter().filter(|(old, new)| old != new).cloned().collect();
    let result = expr.subs_all(&pairs);
    if !result.calls(SUBS) {
        return result;
    }
    result.map_bottom_up(|part| match part.args_of(SUBS) {
        Some([body, variable, point]) if variable != bound() && body.args_of(INTEGRAL).is_some() => {
            let fresh = (1..).map(|k| private("s", k)).find(|name| !body.has(name));
            let fresh = fresh.filter(|_| is_variable(variable)).unwrap_or_else(|| variable.clone());
            SUBS.call([&body.subs(variable, &fresh), &fresh, point])
        }
        _ => part,
    })
}

pub fn at(expr: &Expr, old: &Expr, new: &Expr) -> Expr {
    substitute(expr, &[(old.clone(), new.clone())])
}
