//! The types of parameters and of outcomes: how each is read from an expression, or written as one.

use std::marker::PhantomData;

use cas_calculus::Side;
use cas_core::functions::MATRIX;
use cas_core::syntax::Ast;
use cas_core::{Constant, Error, Expr, Integer, MatrixProperty, Rational, Result, Syntax, Truth};
use cas_linalg::{Eigenspace, Matrix};

use super::call::Call;
use super::{only_variable, plain_text};
use crate::Session;
use crate::session::Evaluator;

/// How many arguments a parameter takes.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Count {
    One,
    Optional,
    Any,
}

/// A parameter's type.
pub(crate) trait Type {
    type Value;
    const COUNT: Count = Count::One;
    /// Whether `name = value` is an equation here, and not a keyword.
    const TAKES_EQUATIONS: bool = false;
    /// Whether even `name=True` is its business.
    const TAKES_SETTINGS: bool = false;
    const IS_MAIN_VARIABLE: bool = false;

    /// `given` has as many arguments as `COUNT` allows.
    fn read(given: &[&Ast], call: &mut Call) -> Result<Self::Value>;
}

/// A type that is read from the value of one argument.
pub(crate) trait Plain {
    type Value;
    const TAKES_EQUATIONS: bool = false;

    fn of(expr: Expr) -> Result<Self::Value>;

    /// The argument as the default syntax would have it.
    fn before(expr: Expr, _: Syntax) -> Expr {
        expr
    }
}

impl<T: Plain> Type for T {
    type Value = T::Value;
    const TAKES_EQUATIONS: bool = T::TAKES_EQUATIONS;

    fn read(given: &[&Ast], call: &mut Call) -> Result<T::Value> {
        T::of(T::before(call.value(given[0])?, call.syntax())).map_err(|error| call.blame(error, given[0]))
    }
}

impl<T: Type> Type for Option<T> {
    type Value = Option<T::Value>;
    const COUNT: Count = Count::Optional;
    const TAKES_EQUATIONS: bool = T::TAKES_EQUATIONS;

    fn read(given: &[&Ast], call: &mut Call) -> Result<Self::Value> {
        given.first().map(|_| T::read(given, call)).transpose()
    }
}

/// All the remaining arguments, of which there may be none.
pub(crate) struct Rest<T>(PhantomData<T>);

impl<T: Type> Type for Rest<T> {
    type Value = Vec<T::Value>;
    const COUNT: Count = Count::Any;
    const TAKES_EQUATIONS: bool = T::TAKES_EQUATIONS;
    const TAKES_SETTINGS: bool = T::TAKES_SETTINGS;

    fn read(given: &[&Ast], call: &mut Call) -> Result<Self::Value> {
        given.chunks(1).map(|one| T::read(one, call)).collect()
    }
}

/// The argument as it is written.
pub(crate) struct Held;

impl Type for Held {
    type Value = Ast;
    const TAKES_EQUATIONS: bool = true;

    fn read(given: &[&Ast], _: &mut Call) -> Result<Ast> {
        Ok(given[0].clone())
    }
}

/// The argument as it is written, which may be any `name=value`.
pub(crate) struct Setting;

impl Type for Setting {
    type Value = Ast;
    const TAKES_EQUATIONS: bool = true;
    const TAKES_SETTINGS: bool = true;

    fn read(given: &[&Ast], _: &mut Call) -> Result<Ast> {
        Ok(given[0].clone())
    }
}

/// What is given, or else the only symbol of the arguments before it. Any symbol serves for constants.
pub(crate) struct MainVariable;

impl Type for MainVariable {
    type Value = Expr;
    const COUNT: Count = Count::Optional;
    const IS_MAIN_VARIABLE: bool = true;

    fn read(given: &[&Ast], call: &mut Call) -> Result<Expr> {
        match (given, &call.values[..]) {
            ([named], _) => call.value(named),
            (_, before) if !before.iter().any(Expr::has_symbols) => Ok(Expr::symbol("x")),
            (_, [only]) => only_variable(only),
            (_, before) => only_variable(&Expr::list(before)),
        }
    }
}

/// The remaining arguments, as variables or ranges, the innermost first in either syntax. The loose
/// `x, low, high` is the range `(x, low, high)`, and `(x,)` is `x`.
pub(crate) struct Ranges;

impl Type for Ranges {
    type Value = Vec<Expr>;
    const COUNT: Count = Count::Any;

    fn read(given: &[&Ast], call: &mut Call) -> Result<Vec<Expr>> {
        let mut ranges = Rest::<Expr>::read(given, call)?;
        if let [x, low, high] = &ranges[..]
            && ranges.iter().all(|part| part.as_items().is_none())
            && (low.as_symbol().is_none() || high.as_symbol().is_none())
        {
            return Ok(vec![Expr::tuple([x, low, high])]);
        }
        if let ([f, ..], [x, low, high]) = (&call.values[..], &ranges[..])
            && f.has(x)
            && [low, high]
                .iter()
                .all(|end| end.as_symbol().is_some_and(|own| !"xyz".contains(own.name())) && !f.has(end))
        {
            cas_rules::context::hint(format!(
                "{low} and {high} are variables here; as ends they are written ({x}, {low}, {high})"
            ));
        }
        for range in &mut ranges {
            match range.as_items() {
                Some([x]) => *range = x.clone(),
                Some([k, last]) if call.syntax() == Syntax::Wolfram => {
                    *range = Expr::tuple([k, &Expr::one(), last]);
                }
                _ => {}
            }
        }
        if call.syntax() == Syntax::Wolfram {
            ranges.reverse();
        }
        Ok(ranges)
    }
}

/// `'+'`, `'-'` or `'+-'`, or a `Direction` of the Wolfram language.
impl Plain for Side {
    type Value = Self;

    fn before(expr: Expr, syntax: Syntax) -> Expr {
        cas_core::syntax::wolfram::side(&expr).filter(|_| syntax == Syntax::Wolfram).map_or(expr, Expr::text)
    }

    fn of(expr: Expr) -> Result<Self> {
        match (plain_text(&expr).as_str(), expr.as_text().and_then(Self::named)) {
            (_, Some(side)) => Ok(side),
            ("right" | "plus", _) => Ok(Self::Right),
            ("left" | "minus", _) => Ok(Self::Left),
            _ => Err(Error::domain(format!("a side is '+', '-' or '+-', not {expr}"))),
        }
    }
}

impl Plain for Expr {
    type Value = Self;

    fn of(expr: Expr) -> Result<Self> {
        Ok(expr)
    }
}

/// Any expression, where `name = value` is an equation.
pub(crate) struct Equation;

impl Plain for Equation {
    type Value = Expr;
    const TAKES_EQUATIONS: bool = true;

    fn of(expr: Expr) -> Result<Expr> {
        Ok(expr)
    }
}

/// An equation, a list of them, or a dictionary.
pub(crate) struct Conditions;

impl Plain for Conditions {
    type Value = Vec<Expr>;

    fn of(expr: Expr) -> Result<Vec<Expr>> {
        Ok(super::flattened(&[expr]))
    }
}

/// A symbol.
pub(crate) struct Variable;

impl Plain for Variable {
    type Value = Expr;

    fn of(expr: Expr) -> Result<Expr> {
        super::variable(&expr).cloned()
    }
}

/// The entries of a list or a vector, or a scalar alone.
pub(crate) struct List;

impl Plain for List {
    type Value = Vec<Expr>;

    fn of(expr: Expr) -> Result<Vec<Expr>> {
        let is_flat = |items: &&[Expr]| items.iter().all(|item| item.as_items().is_none());
        if let Some(items) = expr.as_items().filter(is_flat) {
            return Ok(items.to_vec());
        }
        if expr.as_items().or(expr.args_of(MATRIX)).is_none() {
            return Ok(vec![expr]);
        }
        let matrix = Matrix::from_expr(&expr)?;
        match matrix.shape() {
            (1, _) | (_, 1) => Ok(matrix.entries().to_vec()),
            (rows, columns) => {
                Err(Error::domain(format!("expected a vector, found a {rows}x{columns} matrix")))
            }
        }
    }
}

/// What a loop would run over: the items of a list, the entries of a matrix, the keys of a dictionary.
pub(crate) struct Members;

impl Plain for Members {
    type Value = Vec<Expr>;

    fn of(expr: Expr) -> Result<Vec<Expr>> {
        cas_core::syntax::items::members(&expr)
    }
}

/// Text in quotes.
pub(crate) struct Quoted;

impl Plain for Quoted {
    type Value = String;

    fn of(expr: Expr) -> Result<String> {
        expr.as_text()
            .map(str::to_owned)
            .ok_or_else(|| Error::domain(format!("expected text in quotes, found {expr}")))
    }
}

/// A name, with or without quotes.
pub(crate) struct Text;

impl Plain for Text {
    type Value = String;

    fn of(expr: Expr) -> Result<String> {
        Ok(plain_text(&expr))
    }
}

/// A number of rows or columns.
pub(crate) struct Size;

impl Plain for Size {
    type Value = usize;

    fn of(expr: Expr) -> Result<usize> {
        Ok(cas_linalg::formula::size(&expr)? as usize)
    }
}

/// A number of digits.
pub(crate) struct Digits;

impl Plain for Digits {
    type Value = u32;

    /// A count out of range becomes one that the numerics refuse for the same reason.
    fn of(expr: Expr) -> Result<u32> {
        Ok(Integer::of(expr)?.to_f64() as u32)
    }
}

impl Plain for Integer {
    type Value = Self;

    fn of(expr: Expr) -> Result<Self> {
        let integer = expr.as_rational().filter(|q| q.is_integer()).map(Rational::numerator);
        integer.cloned().ok_or_else(|| Error::domain(format!("expected an integer, found {expr}")))
    }
}

/// An integer above 0.
pub(crate) struct Positive;

impl Plain for Positive {
    type Value = Integer;

    fn of(expr: Expr) -> Result<Integer> {
        let refuse = || Error::domain(format!("expected a positive integer, found {expr}"));
        Integer::of(expr.clone()).ok().filter(Integer::is_positive).ok_or_else(refuse)
    }
}

impl Plain for i64 {
    type Value = Self;

    fn of(expr: Expr) -> Result<Self> {
        Integer::of(expr)?.to_i64().ok_or_else(|| Error::limit("this integer must fit in 64 bits"))
    }
}

impl Plain for bool {
    type Value = Self;

    fn of(expr: Expr) -> Result<Self> {
        match expr.as_constant() {
            Some(Constant::True) => Ok(true),
            Some(Constant::False) => Ok(false),
            _ => Err(Error::domain(format!("expected True or False, found {expr}"))),
        }
    }
}

impl Plain for Matrix {
    type Value = Self;

    fn of(expr: Expr) -> Result<Self> {
        Self::from_expr(&expr)
    }
}

/// What a command gives.
pub(crate) trait Outcome {
    /// Whether the command changes the session, and so must be a statement of its own.
    const IS_CHANGE: bool = false;

    fn deliver(self, evaluator: &mut Evaluator) -> Expr;
}

/// The session as a statement leaves it. Such a statement has no value.
pub(crate) struct Change(pub Session);

impl Outcome for Change {
    const IS_CHANGE: bool = true;

    fn deliver(self, evaluator: &mut Evaluator) -> Expr {
        evaluator.changed = Some(Box::new(self.0));
        Expr::zero()
    }
}

macro_rules! outcomes {
    ($($type:ty => |$value:pat_param, $evaluator:pat_param| $expr:expr;)+) => {$(
        impl Outcome for $type {
            fn deliver(self, $evaluator: &mut Evaluator) -> Expr {
                let $value = self;
                $expr
            }
        }
    )+};
}

outcomes! {
    Expr => |expr, _| expr;
    bool => |truth, _| truth.into();
    usize => |count, _| count.into();
    Integer => |integer, _| integer.into();
    String => |text, _| Expr::text(&text);
    Matrix => |matrix, _| matrix.to_expr();
    MatrixProperty => |property, _| Expr::symbol(property.name());
    Truth => |truth, _| if truth == Truth::Unknown { Expr::text("Unknown") } else { truth.is_yes().into() };
    Eigenspace => |space, evaluator| (space.value, space.multiplicity, space.basis).deliver(evaluator);
}

impl<T: Outcome> Outcome for Vec<T> {
    fn deliver(self, evaluator: &mut Evaluator) -> Expr {
        Expr::list(self.into_iter().map(|item| item.deliver(evaluator)))
    }
}

impl<T: Outcome, const N: usize> Outcome for [T; N] {
    fn deliver(self, evaluator: &mut Evaluator) -> Expr {
        Vec::from(self).deliver(evaluator)
    }
}

impl<A: Outcome, B: Outcome> Outcome for (A, B) {
    fn deliver(self, evaluator: &mut Evaluator) -> Expr {
        Expr::tuple([self.0.deliver(evaluator), self.1.deliver(evaluator)])
    }
}

impl<A: Outcome, B: Outcome, C: Outcome> Outcome for (A, B, C) {
    fn deliver(self, evaluator: &mut Evaluator) -> Expr {
        Expr::tuple([self.0.deliver(evaluator), self.1.deliver(evaluator), self.2.deliver(evaluator)])
    }
}
