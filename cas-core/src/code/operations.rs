//! Operations on doubles, each with its spelling in C and in Rust. `$0` and `$1` stand for the operands.
//!
//! Truth is 1 and falsehood 0. What depends on a NaN is NaN, conditions included.

use crate::Expr;

pub(crate) struct Operation<F> {
    pub run: F,
    pub c: &'static str,
    pub rust: &'static str,
}

pub(super) type Unary = Operation<fn(f64) -> f64>;
pub(super) type Binary = Operation<fn(f64, f64) -> f64>;

/// How a function's entry says that a program computes it.
pub(crate) enum Code {
    Unary(Unary),
    /// More arguments are taken from the left.
    Binary(Binary),
    /// Only C's library has it. With two arguments, the first must be a whole number.
    OnlyInC(&'static str),
    /// In terms of other functions.
    Formula(fn(&[Expr]) -> Expr),
}

impl Code {
    pub(crate) const fn unary(run: fn(f64) -> f64, c: &'static str, rust: &'static str) -> Self {
        Self::Unary(Operation { run, c, rust })
    }

    pub(crate) const fn binary(run: fn(f64, f64) -> f64, c: &'static str, rust: &'static str) -> Self {
        Self::Binary(Operation { run, c, rust })
    }
}

/// The code of a function of two operands that would lose a NaN, from its value and spellings without one.
macro_rules! keeping_nan {
    (|$a:ident, $b:ident| $run:expr, $c:literal, $rust:literal) => {
        $crate::code::Operation {
            run: |$a: f64, $b: f64| if $a.is_nan() || $b.is_nan() { f64::NAN } else { f64::from($run) },
            c: concat!("isunordered($0, $1) ? NAN : ", $c),
            rust: concat!("if f64::is_nan($0) || f64::is_nan($1) { f64::NAN } else { ", $rust, " }"),
        }
    };
}
pub(crate) use keeping_nan;

pub(super) static NEG: Unary = Operation { run: |a| -a, c: "-$0", rust: "-$0" };
pub(super) static SQRT: Unary = Operation { run: f64::sqrt, c: "sqrt($0)", rust: "f64::sqrt($0)" };
pub(super) static EXP: Unary = Operation { run: f64::exp, c: "exp($0)", rust: "f64::exp($0)" };
pub(super) static ADD: Binary = Operation { run: |a, b| a + b, c: "$0 + $1", rust: "$0 + $1" };
pub(super) static MUL: Binary = Operation { run: |a, b| a * b, c: "$0 * $1", rust: "$0 * $1" };
pub(super) static DIV: Binary = Operation { run: |a, b| a / b, c: "$0 / $1", rust: "$0 / $1" };
/// For a constant base or exponent. That is neither 1 nor 0, for which alone `pow` loses a NaN.
pub(super) static PLAIN_POW: Binary =
    Operation { run: f64::powf, c: "pow($0, $1)", rust: "f64::powf($0, $1)" };
pub(super) static POW: Binary = keeping_nan!(|a, b| a.powf(b), "pow($0, $1)", "f64::powf($0, $1)");
