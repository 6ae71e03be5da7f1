//! Random expressions and points.

use cas_core::{Complex64, Expr};
use fastrand::Rng;

use crate::expr;

pub(crate) fn expression(rng: &mut Rng, depth: u32) -> Expr {
    const LEAVES: [&str; 14] =
        ["x", "y", "z", "x", "2", "-3", "1/2", "-2/3", "I", "pi", "E", "sqrt(2)", "6^(1/3)", "-1"];
    const EXPONENTS: [&str; 8] = ["2", "-1", "-2", "1/2", "-1/2", "3/2", "1/3", "y"];
    const FUNCTIONS: [&str; 8] = ["sin", "cos", "exp", "log", "atan", "tanh", "asinh", "sec"];
    if depth == 0 {
        return expr(LEAVES[rng.usize(..LEAVES.len())]);
    }
    let (choice, count, pick) = (rng.u32(..6), rng.usize(2..4), rng.usize(..8));
    let mut part = || {
        let depth = rng.u32(..depth);
        expression(rng, depth)
    };
    match choice {
        0 | 1 => (0..count).map(|_| part()).sum(),
        2 | 3 => (0..count).map(|_| part()).product(),
        4 => part().pow(expr(EXPONENTS[pick])),
        _ => cas_core::Function::named(FUNCTIONS[pick], cas_core::Syntax::Sympy)[0].call([part()]),
    }
}

/// The value where `x` is as given and the other symbols are at fixed points off the axes.
pub(crate) fn value_at(expr: &Expr, x: Complex64) -> Option<Complex64> {
    expr.to_complex(|symbol| match symbol.name() {
        "y" => Some(Complex64::new(-0.7, 0.4)),
        "z" => Some(Complex64::new(0.3, -1.1)),
        _ => Some(x),
    })
}
