//! Arithmetic between exact and inexact numbers: one inexact operand makes the result inexact.

use std::ops::{Add, Mul};

use super::{Float, Rational};

#[doc(hidden)]
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Number {
    Exact(Rational),
    Inexact(Float),
}
use Number::{Exact, Inexact};

impl Number {
    pub const ZERO: Self = Exact(Rational::ZERO);
    pub const ONE: Self = Exact(Rational::ONE);

    pub fn is_zero(&self) -> bool {
        match self {
            Exact(q) => q.is_zero(),
            Inexact(x) => x.mantissa().is_zero(),
        }
    }

    /// Only the exact 1 counts: `1.0*x` keeps its coefficient.
    pub fn is_one(&self) -> bool {
        matches!(self, Exact(q) if q.is_one())
    }

    pub fn is_minus_one(&self) -> bool {
        matches!(self, Exact(q) if q.to_i64() == Some(-1))
    }

    pub fn is_negative(&self) -> bool {
        match self {
            Exact(q) => q.is_negative(),
            Inexact(x) => x.mantissa().is_negative(),
        }
    }
}

impl Add for &Number {
    type Output = Number;
    #[inline]
    fn add(self, other: Self) -> Number {
        match (self, other) {
            (Exact(a), Exact(b)) => Exact(a + b),
            (Inexact(a), Inexact(b)) => Inexact(a + b),
            (Exact(q), Inexact(x)) | (Inexact(x), Exact(q)) => {
                Inexact(x + &Float::from_rational(q, 2 * x.digits()))
            }
        }
    }
}

impl Mul for &Number {
    type Output = Number;
    #[inline]
    fn mul(self, other: Self) -> Number {
        match (self, other) {
            (Exact(a), Exact(b)) => Exact(a * b),
            (Inexact(a), Inexact(b)) => Inexact(a * b),
            (Exact(q), _) | (_, Exact(q)) if q.is_zero() => Number::ZERO,
            (Exact(q), Inexact(x)) | (Inexact(x), Exact(q)) => Inexact(x.scaled(q)),
        }
    }
}
