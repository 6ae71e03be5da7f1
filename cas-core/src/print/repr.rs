//! The structure of an expression, spelled out.

use super::quoted;
use crate::{Expr, Syntax, View, budget};

impl Expr {
    /// The tree as nested constructors, such as `Add(Symbol('x'), Integer(1))`. It reads back.
    pub fn repr(&self) -> String {
        fn write(expr: &Expr, out: &mut String) {
            budget::tick();
            *out += &label(expr);
            if expr.func().is_some() {
                out.push('(');
                for (place, arg) in expr.args().iter().enumerate() {
                    *out += if place > 0 { ", " } else { "" };
                    budget::deeper(|| write(arg, out));
                }
                out.push(')');
            }
        }
        super::reserve_tree(self);
        let mut out = String::new();
        write(self, &mut out);
        out
    }
}

/// A leaf in full, or the name of a head.
pub(super) fn label(expr: &Expr) -> String {
    match expr.view() {
        View::Rational(value) if value.is_integer() => format!("Integer({value})"),
        View::Rational(value) => format!("Rational({}, {})", value.numerator(), value.denominator()),
        View::Float(value) => format!("Float('{value}')"),
        View::Constant(constant) => constant.name(Syntax::Sympy).to_owned(),
        View::Symbol(symbol) => format!("Symbol({})", quoted(symbol.name(), '\'')),
        View::Text(text) => quoted(text, '\''),
        View::Add(_) => "Add".to_owned(),
        View::Mul(_) => "Mul".to_owned(),
        View::Pow(..) => "Pow".to_owned(),
        View::Call(function, _) => function.name().to_owned(),
    }
}
