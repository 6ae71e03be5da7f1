//! The functions that every pack may call in conditions and right sides.

use cas_core::functions::{EQUAL, GREATER, GREATER_EQUAL, LESS, LESS_EQUAL, UNEQUAL};
use cas_core::{Expr, Function, Property, Truth};

/// A function in Rust that rules may call. It returns `None` for "unknown" or "does not apply".
#[derive(Clone, Copy)]
pub struct Builtin {
    pub(crate) name: &'static str,
    pub(crate) arity: usize,
    pub(crate) run: fn(&[Expr]) -> Option<Expr>,
}

impl Builtin {
    /// A builtin that is always given exactly `arity` arguments. Builtins of one name differ in arity.
    pub const fn new(name: &'static str, arity: usize, run: fn(&[Expr]) -> Option<Expr>) -> Self {
        Self { name, arity, run }
    }
}

fn known(expr: &Expr, property: Property) -> Option<Expr> {
    match expr.is(property) {
        Truth::Unknown => None,
        answer => Some(answer.is_yes().into()),
    }
}

pub(crate) const STANDARD: &[Builtin] = &[
    // Questions about the value, whose answer may be unknown.
    Builtin::new("real", 1, |u| known(&u[0], Property::Real)),
    Builtin::new("positive", 1, |u| known(&u[0], Property::Positive)),
    Builtin::new("negative", 1, |u| known(&u[0], Property::Negative)),
    Builtin::new("nonnegative", 1, |u| known(&u[0], Property::Nonnegative)),
    Builtin::new("nonpositive", 1, |u| known(&u[0], Property::Nonpositive)),
    Builtin::new("nonzero", 1, |u| known(&u[0], Property::Nonzero)),
    Builtin::new("integer", 1, |u| known(&u[0], Property::Integer)),
    Builtin::new("even", 1, |u| known(&u[0], Property::Even)),
    Builtin::new("odd", 1, |u| known(&u[0], Property::Odd)),
    // Questions about the written form, which always have an answer.
    Builtin::new("free", 2, |u| Some((!u[0].has(&u[1])).into())),
    Builtin::new("is_integer", 1, |u| Some(u[0].is_integer().into())),
    Builtin::new("is_rational", 1, |u| Some(u[0].as_rational().is_some().into())),
    Builtin::new("is_number", 1, |u| Some(u[0].is_number().into())),
    Builtin::new("is_constant", 1, |u| Some((!u[0].has_symbols()).into())),
    Builtin::new("is_symbol", 1, |u| Some(u[0].as_symbol().is_some().into())),
    Builtin::new("is_sum", 1, |u| Some(u[0].is_sum().into())),
    Builtin::new("is_product", 1, |u| Some(u[0].is_product().into())),
    Builtin::new("has_minus_sign", 1, |u| Some(u[0].has_minus_sign().into())),
    Builtin::new("size", 1, |u| Some(u[0].size().into())),
    Builtin::new("numerator", 1, |u| Some(u[0].as_rational()?.numerator().clone().into())),
    Builtin::new("denominator", 1, |u| Some(u[0].as_rational()?.denominator().clone().into())),
    Builtin::new("diff", 2, |u| u[1].as_symbol().map(|_| u[0].diff(&u[1]))),
    Builtin::new("subs", 3, |u| Some(u[0].subs(&u[1], &u[2]))),
];

/// A relation in a condition. `==` and `!=` compare canonical forms; the others ask about the value.
pub(crate) fn relation(function: Function) -> Option<Builtin> {
    let relations = [
        (EQUAL, Builtin::new("==", 2, |u| Some((u[0] == u[1]).into()))),
        (UNEQUAL, Builtin::new("!=", 2, |u| Some((u[0] != u[1]).into()))),
        (LESS, Builtin::new("<", 2, |u| compared(&u[0], &u[1], Property::Negative))),
        (LESS_EQUAL, Builtin::new("<=", 2, |u| compared(&u[0], &u[1], Property::Nonpositive))),
        (GREATER, Builtin::new(">", 2, |u| compared(&u[0], &u[1], Property::Positive))),
        (GREATER_EQUAL, Builtin::new(">=", 2, |u| compared(&u[0], &u[1], Property::Nonnegative))),
    ];
    relations.into_iter().find(|row| row.0 == function).map(|row| row.1)
}

fn compared(left: &Expr, right: &Expr, property: Property) -> Option<Expr> {
    known(&(left - right), property)
}
