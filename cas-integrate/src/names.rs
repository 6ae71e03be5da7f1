//! The symbols and heads that the packs and the reducers share.

use std::sync::LazyLock;

use cas_core::{Expr, Function, budget};

pub(crate) struct Names {
    /// The variable of integration, whatever the user called it.
    pub x: Expr,
    /// In a master integral, the actual value of its radical.
    pub h: Expr,
    /// The sine and cosine of the angle in a trigonometric integrand.
    pub sine: Expr,
    pub cosine: Expr,
    /// The variable of a sum over roots.
    pub root: Expr,
    /// In a master integral, the angle of which `x` is a function.
    pub angle: Expr,
    /// Stands for something locally constant.
    pub constant: Expr,
    pub antiderivative: Function,
    pub on_real_line: Function,
    pub integrate: Function,
    pub finish: Function,
    pub collected: Function,
    pub lesson: Function,
    pub worked_out: Function,
    pub by_rules: Function,
    pub speculate: Function,
    pub master: Function,
    pub logarithmic: Function,
    pub arc: Function,
    pub series: Function,
    pub up_to_constant: Function,
    /// `Formal(s)` is any branch of the product of powers `s`.
    pub formal: Function,
    /// `Pending(call, value)` is the result of a pack's function, with `value` for `h`.
    pub pending: Function,
    /// `Either(a, b, ...)` is the shortest of equal forms, chosen once `h` has its value.
    pub either: Function,
}

/// The packs' spelling of symbols that must not clash with a user's.
pub(crate) const PRIVATE: [&str; 6] = ["_h", "_sine", "_cosine", "_t", "_angle", "_constant"];

pub(crate) static NAMES: LazyLock<Names> = LazyLock::new(|| {
    budget::suspended(|| Names {
        x: Expr::symbol("x"),
        h: Expr::symbol(PRIVATE[0]),
        sine: Expr::symbol(PRIVATE[1]),
        cosine: Expr::symbol(PRIVATE[2]),
        root: Expr::symbol(PRIVATE[3]),
        angle: Expr::symbol(PRIVATE[4]),
        constant: Expr::symbol(PRIVATE[5]),
        antiderivative: Function::undefined("antiderivative"),
        on_real_line: Function::undefined("on_real_line"),
        integrate: Function::undefined("integrate"),
        finish: Function::undefined("finish"),
        collected: Function::undefined("collected"),
        lesson: Function::undefined("lesson"),
        worked_out: Function::undefined("worked_out"),
        by_rules: Function::undefined("by_rules"),
        speculate: Function::undefined("speculate"),
        master: Function::undefined("master"),
        logarithmic: Function::undefined("logarithmic"),
        arc: Function::undefined("arc"),
        series: Function::undefined("series_ratio"),
        up_to_constant: Function::undefined("up_to_constant"),
        formal: Function::undefined("Formal"),
        pending: Function::undefined("Pending"),
        either: Function::undefined("Either"),
    })
});

pub(crate) fn x() -> &'static Expr {
    &NAMES.x
}

/// Whether `expr` depends on the variable of integration.
pub(crate) fn varies(expr: &Expr) -> bool {
    expr.has(x())
}

/// The factors that are free of `x`, and the others.
pub(crate) fn split_constant(expr: &Expr) -> (Expr, Expr) {
    match expr.factors().iter().filter(|factor| varies(factor)).count() {
        0 => (expr.clone(), Expr::one()),
        count if count == expr.factors().len() => (Expr::one(), expr.clone()),
        _ => {
            let part =
                |varying| Expr::product(expr.factors().iter().filter(|factor| varies(factor) == varying));
            (part(false), part(true))
        }
    }
}
