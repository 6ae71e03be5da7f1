//! One line of text, in either syntax.

use std::fmt::Write;

use super::layout::{Quotient, goes_below, is_half, ordered_terms, spelled_derivative};
use crate::functions::{
    AND, DERIVED, DICT, EQUAL, GREATER, GREATER_EQUAL, HYP2F1, HYPER, LAMBDA, LESS, LESS_EQUAL, LIST, NOT,
    OR, ORDER, ROOT_SUM, RULE, TUPLE, UNEQUAL,
};
use crate::syntax::wolfram;
use crate::{Constant, Expr, Function, Syntax, View, budget};

/// How tightly a piece of text holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Hold {
    Relation,
    Sum,
    Product,
    Power,
    Atom,
}

pub(super) fn print(expr: &Expr, syntax: Syntax) -> String {
    super::reserve_tree(expr);
    let mut printer = Printer { syntax, out: String::new() };
    printer.write(expr, Hold::Relation);
    printer.out
}

fn is_declared_matrix(expr: &Expr) -> bool {
    !expr.is_commutative()
        && expr.any(|part| part.as_symbol().is_some_and(|symbol| symbol.matrix_type().is_some()))
}

struct Printer {
    syntax: Syntax,
    out: String,
}

impl Printer {
    fn infix(&self, function: Function) -> Option<&'static str> {
        let operators = [
            (RULE, Some(" -> "), " -> "),
            (EQUAL, None, " == "),
            (UNEQUAL, None, " != "),
            (LESS, Some(" < "), " < "),
            (LESS_EQUAL, Some(" <= "), " <= "),
            (GREATER, Some(" > "), " > "),
            (GREATER_EQUAL, Some(" >= "), " >= "),
            (AND, Some(" & "), " && "),
            (OR, Some(" | "), " || "),
        ];
        let (_, sympy, wolfram) = operators.into_iter().find(|row| row.0 == function)?;
        self.syntax.pick(sympy, Some(wolfram))
    }

    fn is_written_as_call(&self, base: &Expr, exponent: &Expr) -> bool {
        is_half(exponent) && base.as_constant() != Some(Constant::E)
            || (self.syntax == Syntax::Sympy && base.as_constant() == Some(Constant::E))
    }

    fn hold(&self, expr: &Expr) -> Hold {
        match expr.view() {
            View::Rational(value) if value.is_negative() || !value.is_integer() => Hold::Product,
            View::Float(value) if value.mantissa().is_negative() => Hold::Product,
            View::Add(_) => Hold::Sum,
            View::Mul(_) => Hold::Product,
            View::Pow(..) if goes_below(expr) => Hold::Product,
            View::Pow(base, exponent) if !self.is_written_as_call(base, exponent) => Hold::Power,
            View::Call(function, [_, _, ..]) if self.infix(function).is_some() => Hold::Relation,
            View::Call(function, _) if function == ORDER && self.syntax == Syntax::Wolfram => Hold::Power,
            View::Call(function, _) if function == NOT => self.syntax.pick(Hold::Sum, Hold::Relation),
            _ => Hold::Atom,
        }
    }

    /// Writes `expr`, in brackets if it holds together less than `needed`.
    fn write(&mut self, expr: &Expr, needed: Hold) {
        budget::tick();
        let bracketed = needed > Hold::Relation && self.hold(expr) < needed;
        self.out += if bracketed { "(" } else { "" };
        match expr.view() {
            View::Rational(value) => _ = write!(self.out, "{value}"),
            View::Float(value) => self.out += &value.to_string().replace('e', self.syntax.pick("e", "*^")),
            View::Constant(constant) => self.out += constant.name(self.syntax),
            View::Symbol(symbol)
                if self.syntax == Syntax::Wolfram
                    && let Some(spelled) = wolfram::spelled_symbol(symbol) =>
            {
                self.write(&spelled, needed);
            }
            View::Symbol(symbol) => self.out += symbol.name(),
            View::Text(text) => self.out += &super::quoted(text, self.syntax.pick('\'', '"')),
            View::Add(terms) => budget::deeper(|| self.sum(terms)),
            View::Pow(base, exponent) if !goes_below(expr) => budget::deeper(|| self.power(base, exponent)),
            View::Mul(_) | View::Pow(..) => budget::deeper(|| self.term(expr, ["", "-"])),
            View::Call(function, args) => budget::deeper(|| self.call(expr, function, args)),
        }
        self.out += if bracketed { ")" } else { "" };
    }

    fn separated<'a>(&mut self, items: impl IntoIterator<Item = &'a Expr>, separator: &str, needed: Hold) {
        for (place, item) in items.into_iter().enumerate() {
            self.out += if place > 0 { separator } else { "" };
            self.write(item, needed);
        }
    }

    fn enclosed<'a>(&mut self, open: &str, items: impl IntoIterator<Item = &'a Expr>, close: &str) {
        self.out += open;
        self.separated(items, ", ", Hold::Relation);
        self.out += close;
    }

    fn named<'a>(&mut self, name: &str, args: impl IntoIterator<Item = &'a Expr>) {
        self.out += name;
        self.enclosed(self.syntax.pick("(", "["), args, self.syntax.pick(")", "]"));
    }

    fn sum(&mut self, terms: &[Expr]) {
        for (place, term) in ordered_terms(terms).into_iter().enumerate() {
            self.term(term, if place == 0 { ["", "-"] } else { [" + ", " - "] });
        }
    }

    fn term(&mut self, term: &Expr, signs: [&str; 2]) {
        let mut quotient = Quotient::of(term);
        if self.syntax == Syntax::Wolfram {
            quotient.lower_square_roots();
        }
        let Quotient { negative, above, below } = quotient;
        self.out += signs[usize::from(negative)];
        self.out += if above.is_empty() { "1" } else { "" };
        let is_matrix = |factor: &&Expr| self.syntax == Syntax::Wolfram && is_declared_matrix(factor);
        let (scalars, matrices) =
            above.split_at(above.len() - above.iter().rev().take_while(is_matrix).count());
        self.separated(scalars, "*", Hold::Power);
        self.out += if scalars.is_empty() || matrices.is_empty() { "" } else { "*" };
        self.separated(matrices, " . ", Hold::Power);
        if !below.is_empty() {
            self.out += if below.len() > 1 { "/(" } else { "/" };
            self.separated(&below, "*", Hold::Power);
            self.out += if below.len() > 1 { ")" } else { "" };
        }
    }

    fn power(&mut self, base: &Expr, exponent: &Expr) {
        if self.syntax == Syntax::Wolfram && is_declared_matrix(base) {
            self.named("MatrixPower", [base, exponent]);
        } else if !self.is_written_as_call(base, exponent) {
            self.write(base, Hold::Atom);
            self.out += self.syntax.pick("**", "^");
            self.write(exponent, Hold::Atom);
        } else if base.as_constant() == Some(Constant::E) {
            self.named("exp", [exponent]);
        } else {
            self.named(self.syntax.pick("sqrt", "Sqrt"), [base]);
        }
    }

    fn call(&mut self, call: &Expr, function: Function, args: &[Expr]) {
        let name = function.name_in(self.syntax);
        match (self.syntax, args) {
            (_, [_, _, ..]) if self.infix(function).is_some() => {
                self.separated(args, self.infix(function).unwrap_or_default(), Hold::Sum);
            }
            (_, [negated]) if function == NOT => {
                self.out += self.syntax.pick("~", "!");
                self.write(negated, Hold::Atom);
            }
            (Syntax::Wolfram, _) if let Some(spelled) = wolfram::spelled(function, args) => {
                self.write(&spelled, Hold::Relation);
            }
            (Syntax::Wolfram, _) if function == LIST || function == TUPLE => self.enclosed("{", args, "}"),
            (Syntax::Wolfram, [name, orders, points @ ..])
                if function == DERIVED && name.as_text().is_some() =>
            {
                self.named("Derivative", orders.args());
                _ = write!(self.out, "[{}]", name.as_text().unwrap_or_default());
                self.named("", points);
            }
            (Syntax::Wolfram, _) if function.definition().wolfram_reverses => {
                self.named(name, args.iter().rev())
            }
            (Syntax::Wolfram, _) => self.named(name, args),
            _ if function == LIST => self.enclosed("[", args, "]"),
            _ if function == DICT && args.iter().all(|entry| entry.args_of(RULE).is_some()) => {
                self.out += "{";
                for (place, entry) in args.iter().enumerate() {
                    self.out += if place > 0 { ", " } else { "" };
                    self.separated(entry.args(), ": ", Hold::Relation);
                }
                self.out += "}";
            }
            _ if function == TUPLE => self.enclosed("(", args, if args.len() == 1 { ",)" } else { ")" }),
            (_, [a, b, c, z]) if function == HYP2F1 => {
                self.named(HYPER.name(), [&Expr::list([a, b]), &Expr::list([c]), z])
            }
            (_, [roots, term]) if function == ROOT_SUM => match roots.args_of(LAMBDA) {
                Some([variable, polynomial]) => self.named(name, [polynomial, term, variable]),
                _ => self.named(name, args),
            },
            _ => match spelled_derivative(call) {
                Some(spelled) => self.write(&spelled, Hold::Relation),
                None => self.named(name, args),
            },
        }
    }
}
