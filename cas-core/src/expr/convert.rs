//! Leaves, from the values that they hold.

use std::sync::{LazyLock, OnceLock};

use cas_number::Number;

use super::{Atom, Expr, intern};
use crate::{Constant, Float, Integer, Rational, Symbol, budget};

const LARGEST_KEPT: i64 = 16;

/// The commonest integers are kept at hand, which saves a look in the table.
#[inline]
pub(super) fn small_integer(n: i64) -> &'static Expr {
    const COUNT: usize = 2 * LARGEST_KEPT as usize + 1;
    static KEPT: [OnceLock<Expr>; COUNT] = [const { OnceLock::new() }; COUNT];
    KEPT[(n + LARGEST_KEPT) as usize]
        .get_or_init(|| budget::suspended(|| intern::atom(Atom::Number(Number::Exact(n.into())))))
}

impl Expr {
    /// The integer 0.
    pub fn zero() -> Self {
        small_integer(0).clone()
    }

    /// The integer 1.
    pub fn one() -> Self {
        small_integer(1).clone()
    }

    /// The quotient of two integers.
    pub fn fraction(numerator: i64, denominator: i64) -> Self {
        if denominator == 0 {
            Self::from(numerator) / 0
        } else {
            Rational::new(numerator, denominator).into()
        }
    }

    /// The complex, commuting symbol with this name.
    pub fn symbol(name: &str) -> Self {
        Symbol::new(name).into()
    }

    /// Quoted text.
    pub fn text(text: &str) -> Self {
        intern::atom(Atom::Text(text.into()))
    }

    pub(crate) fn number(number: Number) -> Self {
        if let Number::Exact(value) = &number
            && let Some(n) = value.to_i64().filter(|n| (-LARGEST_KEPT..=LARGEST_KEPT).contains(n))
        {
            return small_integer(n).clone();
        }
        intern::atom(Atom::Number(number))
    }
}

macro_rules! from_exact {
    ($($type:ty),+) => {$(
        impl From<$type> for Expr {
            fn from(value: $type) -> Self {
                Self::number(Number::Exact(value.into()))
            }
        }
    )+};
}
from_exact!(i32, i64, u32, u64, usize, Integer, Rational);

impl From<Float> for Expr {
    fn from(value: Float) -> Self {
        Self::number(Number::Inexact(value))
    }
}

impl From<f64> for Expr {
    fn from(value: f64) -> Self {
        match Float::from_f64(value) {
            Some(float) => float.into(),
            None if value.is_nan() => Constant::Nan.into(),
            None => Self::from(Constant::Infinity) * if value > 0.0 { 1 } else { -1 },
        }
    }
}

impl From<Constant> for Expr {
    fn from(constant: Constant) -> Self {
        static KEPT: LazyLock<Vec<Expr>> = LazyLock::new(|| {
            budget::suspended(|| {
                Constant::all().map(|constant| intern::atom(Atom::Constant(constant))).collect()
            })
        });
        KEPT[constant as usize].clone()
    }
}

impl From<bool> for Expr {
    fn from(value: bool) -> Self {
        if value { Constant::True } else { Constant::False }.into()
    }
}

impl From<Symbol> for Expr {
    fn from(symbol: Symbol) -> Self {
        intern::atom(Atom::Symbol(symbol))
    }
}

/// This must stay the only conversion from a reference, or `&4.into()` as an argument would lose its type.
impl From<&Expr> for Expr {
    fn from(expr: &Expr) -> Self {
        expr.clone()
    }
}
