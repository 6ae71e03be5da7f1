//! Which of two equal answers is the better one.

use cas_core::functions::{APPELL_F1, ATAN, HYP2F1, HYPER, POLYLOG, ROOT_SUM, TAN};
use cas_core::{Constant, Expr, View};

use crate::names::{NAMES, varies, x};
use crate::shape::is_elementary_function;

/// Larger and deeper expressions are compared by their cached size alone.
const LARGEST_WALKED: usize = 50_000;
const DEEPEST_WALKED: usize = 200;

/// The number of nodes, with a fraction as three and `x` as `weight`.
pub(crate) fn weighted_size(expr: &Expr, weight: usize) -> usize {
    fn walk(expr: &Expr, weight: usize) -> usize {
        match expr.view() {
            View::Rational(value) if !value.is_integer() => 3,
            View::Constant(Constant::I) => 3,
            View::Symbol(_) if weight != 1 && expr == x() => weight,
            View::Call(function, _) if function == NAMES.formal => weight,
            _ => 1 + expr.args().iter().map(|arg| walk(arg, weight)).sum::<usize>(),
        }
    }
    if expr.size() > LARGEST_WALKED || expr.depth() > DEEPEST_WALKED {
        expr.size()
    } else {
        walk(expr, weight)
    }
}

/// 0 for an elementary function, 1 with special functions, 2 with hypergeometric series, 3 with Appell's
/// function, and 4 with a sum over roots.
pub(crate) fn class(expr: &Expr) -> usize {
    let mut highest = 0;
    expr.any(|part| {
        if let View::Call(function, _) = part.view() {
            let own = [(HYP2F1, 2), (HYPER, 2), (APPELL_F1, 3), (ROOT_SUM, 4)]
                .into_iter()
                .find(|row| row.0 == function);
            let is_special = varies(part) && !is_elementary_function(function) && !function.is_undefined();
            highest = highest.max(own.map_or(usize::from(is_special), |row| row.1));
        }
        false
    });
    highest
}

/// Lower is better: a simpler class of function, then no needless `I`, then a smaller size.
pub(crate) fn cost(expr: &Expr) -> usize {
    let size = weighted_size(expr, 1);
    (class(expr) << 40) + if expr.has(&Constant::I.into()) { size + size / 2 } else { size }
}

/// Whether `answer` has an `I` or a series that `integrand` lacks, and no polylogarithm to account for it.
pub(crate) fn is_roundabout(integrand: &Expr, answer: &Expr) -> bool {
    let unit = Constant::I.into();
    (class(answer) > class(integrand).max(1) || answer.has(&unit) && !integrand.has(&unit))
        && !answer.calls(POLYLOG)
}

/// Whether `short` is worth its place although `plain` reads better term by term. It is not if it may jump.
pub(crate) fn is_much_shorter(short: &Expr, plain: &Expr) -> bool {
    !(short.calls(ATAN) && short.calls(TAN)) && 5 * weighted_size(short, 1) + 10 < 4 * weighted_size(plain, 1)
}
