//! The expression type and what can be read from it. Expressions are made in [`crate::build`].

pub(crate) mod binding;
mod convert;
mod intern;
mod order;
mod subs;
mod table;
mod variables;
mod walk;

use std::hash::{Hash, Hasher};

use cas_number::Number;
use intern::Body;

use crate::{Constant, Float, Function, Rational, Symbol};

pub(crate) use order::{compare_bases, compare_monomials};

/// An immutable expression in canonical form.
///
/// Equal expressions share one node, so cloning, comparing for equality and hashing take constant time.
/// The order is structural: it is the same on every run.
#[derive(Clone)]
pub struct Expr(std::sync::Arc<intern::Node>);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Atom {
    Number(Number),
    Constant(Constant),
    Symbol(Symbol),
    Text(Box<str>),
}

/// The head of an expression that has arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Func {
    /// A sum.
    Add,
    /// A product.
    Mul,
    /// A power.
    Pow,
    /// A call of a function.
    Function(Function),
}

/// An expression's top node, for use in a `match`.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum View<'a> {
    /// An integer or a fraction.
    Rational(&'a Rational),
    /// A decimal number.
    Float(&'a Float),
    /// A named constant.
    Constant(Constant),
    /// A symbol.
    Symbol(Symbol),
    /// Quoted text.
    Text(&'a str),
    /// Two or more terms; a number comes first.
    Add(&'a [Expr]),
    /// Two or more factors; a number comes first, and those that do not commute last.
    Mul(&'a [Expr]),
    /// A base and an exponent.
    Pow(&'a Expr, &'a Expr),
    /// A function and its arguments.
    Call(Function, &'a [Expr]),
}

impl Expr {
    /// A node with exactly these arguments, which the caller has put in canonical form.
    pub(crate) fn node(func: Func, args: &[Expr]) -> Self {
        intern::compound(func, args)
    }

    /// The top node.
    #[inline]
    pub fn view(&self) -> View<'_> {
        match &self.0.body {
            Body::Atom(Atom::Number(Number::Exact(value))) => View::Rational(value),
            Body::Atom(Atom::Number(Number::Inexact(value))) => View::Float(value),
            Body::Atom(Atom::Constant(constant)) => View::Constant(*constant),
            Body::Atom(Atom::Symbol(symbol)) => View::Symbol(*symbol),
            Body::Atom(Atom::Text(text)) => View::Text(text),
            Body::Compound(Func::Add, terms) => View::Add(terms),
            Body::Compound(Func::Mul, factors) => View::Mul(factors),
            Body::Compound(Func::Pow, args) => View::Pow(&args[0], &args[1]),
            Body::Compound(Func::Function(function), args) => View::Call(*function, args),
        }
    }

    /// The head, or `None` for a leaf. `func.apply(args)` rebuilds the expression.
    #[inline]
    pub fn func(&self) -> Option<Func> {
        match &self.0.body {
            Body::Atom(_) => None,
            Body::Compound(func, _) => Some(*func),
        }
    }

    /// The children; a leaf has none.
    #[inline]
    pub fn args(&self) -> &[Expr] {
        match &self.0.body {
            Body::Atom(_) => &[],
            Body::Compound(_, args) => args,
        }
    }

    /// The arguments, if this is a call of `function`.
    #[inline]
    pub fn args_of(&self, function: Function) -> Option<&[Expr]> {
        (self.func() == Some(Func::Function(function))).then(|| self.args())
    }

    /// The terms of a sum, or the expression alone.
    #[inline]
    pub fn terms(&self) -> &[Expr] {
        if self.is_sum() { self.args() } else { std::slice::from_ref(self) }
    }

    /// The factors of a product, or the expression alone.
    #[inline]
    pub fn factors(&self) -> &[Expr] {
        if self.is_product() { self.args() } else { std::slice::from_ref(self) }
    }

    /// The base and exponent of a power, or the expression and 1.
    #[inline]
    pub fn base_and_exponent(&self) -> (&Expr, &Expr) {
        match self.view() {
            View::Pow(base, exponent) => (base, exponent),
            _ => (self, convert::small_integer(1)),
        }
    }

    /// The rational coefficient and the rest: `3*x` gives 3 and `x`, and `5` gives 5 and 1.
    pub fn coefficient_and_rest(&self) -> (Rational, Expr) {
        let factors = self.factors();
        match (factors[0].as_rational(), &factors[1..]) {
            (None, _) => (Rational::ONE, self.clone()),
            (Some(coefficient), []) => (coefficient.clone(), Expr::one()),
            (Some(coefficient), [rest]) => (coefficient.clone(), rest.clone()),
            (Some(coefficient), rest) => (coefficient.clone(), Expr::node(Func::Mul, rest)),
        }
    }

    /// The numeric coefficient, if there is one, and the other factors.
    #[inline]
    pub(crate) fn split_number(&self) -> (Option<&Number>, &[Expr]) {
        let factors = self.factors();
        match factors[0].as_number() {
            Some(number) => (Some(number), &factors[1..]),
            None => (None, factors),
        }
    }

    #[inline]
    pub(crate) fn as_number(&self) -> Option<&Number> {
        if let Body::Atom(Atom::Number(number)) = &self.0.body { Some(number) } else { None }
    }

    /// The value, if this is an integer or a fraction.
    #[inline]
    pub fn as_rational(&self) -> Option<&Rational> {
        if let Some(Number::Exact(value)) = self.as_number() { Some(value) } else { None }
    }

    /// The value, if this is an integer that fits.
    #[inline]
    pub fn as_i64(&self) -> Option<i64> {
        self.as_rational()?.to_i64()
    }

    /// The symbol, if this is one.
    pub fn as_symbol(&self) -> Option<Symbol> {
        if let View::Symbol(symbol) = self.view() { Some(symbol) } else { None }
    }

    /// The constant, if this is one.
    pub fn as_constant(&self) -> Option<Constant> {
        if let View::Constant(constant) = self.view() { Some(constant) } else { None }
    }

    pub(crate) fn is_truth_value(&self) -> bool {
        matches!(self.as_constant(), Some(Constant::True | Constant::False))
    }

    /// The text, if this is quoted text.
    pub fn as_text(&self) -> Option<&str> {
        if let View::Text(text) = self.view() { Some(text) } else { None }
    }

    /// The items, if this is a list or a tuple.
    pub fn as_items(&self) -> Option<&[Expr]> {
        self.args_of(crate::functions::LIST).or_else(|| self.args_of(crate::functions::TUPLE))
    }

    /// Whether this is literally the exact 0. It may equal 0 and not be.
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.as_i64() == Some(0)
    }

    /// Whether this is literally the exact 1.
    #[inline]
    pub fn is_one(&self) -> bool {
        self.as_i64() == Some(1)
    }

    /// Whether this is literally an integer.
    pub fn is_integer(&self) -> bool {
        self.as_rational().is_some_and(Rational::is_integer)
    }

    /// Whether this is literally an integer, a fraction or a float.
    #[inline]
    pub fn is_number(&self) -> bool {
        self.as_number().is_some()
    }

    /// Whether the head is [`Func::Add`].
    #[inline]
    pub fn is_sum(&self) -> bool {
        matches!(self.0.body, Body::Compound(Func::Add, _))
    }

    /// Whether the head is [`Func::Mul`].
    #[inline]
    pub fn is_product(&self) -> bool {
        matches!(self.0.body, Body::Compound(Func::Mul, _))
    }

    /// Whether this reads as a negative: true of exactly one of `u` and `-u`, unless `u` is 0.
    pub fn has_minus_sign(&self) -> bool {
        let negative = |term: &Expr| term.split_number().0.is_some_and(Number::is_negative);
        let terms = self.terms();
        let negatives = terms.iter().filter(|term| negative(term)).count();
        if 2 * negatives == terms.len() {
            return negative(&terms[usize::from(terms[0].is_number())]);
        }
        2 * negatives > terms.len()
    }

    /// The number of nodes in the expression written out as a tree, up to `u32::MAX`.
    pub fn size(&self) -> usize {
        self.0.size as usize
    }

    /// The number of nodes on the longest path from the top to a leaf, up to `u16::MAX`.
    pub fn depth(&self) -> usize {
        self.0.depth.into()
    }

    /// Whether this may move within a product.
    #[inline]
    pub fn is_commutative(&self) -> bool {
        self.0.flags & intern::NONCOMMUTATIVE == 0
    }

    /// Whether a symbol occurs anywhere.
    pub fn has_symbols(&self) -> bool {
        self.0.symbols != 0
    }

    /// Whether an infinity or `nan` occurs anywhere.
    #[inline]
    pub fn has_infinity(&self) -> bool {
        self.0.flags & intern::UNBOUNDED != 0
    }

    /// Whether a float occurs anywhere.
    #[inline]
    pub fn has_float(&self) -> bool {
        self.0.flags & intern::INEXACT != 0
    }
}

impl PartialEq for Expr {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        std::sync::Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Expr {}

impl Hash for Expr {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}
