//! The normalising constructors, through which every compound expression is made.

mod operators;
mod power;
mod product;
mod radical;
mod sum;
mod unbounded;

use std::borrow::Borrow;

use smallvec::SmallVec;

use crate::functions::{LIST, TUPLE};
use crate::{Constant, Expr, Func};

/// Operands of one sum or product; most have few.
type Operands = SmallVec<[Expr; 8]>;

impl Func {
    /// The expression with this head and these arguments, in canonical form. Its own head may differ:
    /// `Add` on `x` and `x` gives a `Mul`. `Pow` on other than two arguments builds a tower from the right.
    pub fn apply(self, args: &[Expr]) -> Expr {
        match self {
            Func::Add => sum::sum(args),
            Func::Mul => product::product(args),
            Func::Pow => match args {
                [base, exponent] => power::power(base, exponent),
                _ => args.iter().rfold(Expr::one(), |exponent, base| power::power(base, &exponent)),
            },
            Func::Function(function) => function.call(args),
        }
    }
}

fn operands<T: Borrow<Expr>>(items: impl IntoIterator<Item = T>) -> Operands {
    items.into_iter().map(|item| item.borrow().clone()).collect()
}

impl Expr {
    /// The sum, with like terms combined.
    pub fn sum<T: Borrow<Expr>>(terms: impl IntoIterator<Item = T>) -> Expr {
        sum::sum(&operands(terms))
    }

    /// The product, with powers of one base combined. Of all numbers only -1 is multiplied into a sum.
    pub fn product<T: Borrow<Expr>>(factors: impl IntoIterator<Item = T>) -> Expr {
        product::product(&operands(factors))
    }

    /// The principal power.
    #[must_use]
    pub fn pow(&self, exponent: impl Into<Expr>) -> Expr {
        power::power(self, &exponent.into())
    }

    /// The reciprocal.
    #[must_use]
    pub fn recip(&self) -> Expr {
        self.pow(-1)
    }

    /// The principal square root.
    #[must_use]
    pub fn sqrt(&self) -> Expr {
        self.pow(Expr::fraction(1, 2))
    }

    /// `E` to this power.
    #[must_use]
    pub fn exp(&self) -> Expr {
        power::power(&Constant::E.into(), self)
    }

    /// The list `[a, b, ...]`.
    pub fn list<T: Borrow<Expr>>(items: impl IntoIterator<Item = T>) -> Expr {
        Expr::node(Func::Function(LIST), &operands(items))
    }

    /// The tuple `(a, b, ...)`.
    pub fn tuple<T: Borrow<Expr>>(items: impl IntoIterator<Item = T>) -> Expr {
        Expr::node(Func::Function(TUPLE), &operands(items))
    }
}
