//! `+ - * /` on expressions, references to them, and machine numbers.

use std::iter::{Product, Sum};
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use super::product::product;
use super::sum::sum;
use crate::Expr;

macro_rules! operator {
    ($trait:ident $method:ident $assign_trait:ident $assign:ident, |$a:ident, $b:ident| $body:expr) => {
        impl<T: Into<Expr>> $trait<T> for Expr {
            type Output = Expr;
            fn $method(self, other: T) -> Expr {
                let ($a, $b): (Expr, Expr) = (self, other.into());
                $body
            }
        }
        impl<T: Into<Expr>> $trait<T> for &Expr {
            type Output = Expr;
            fn $method(self, other: T) -> Expr {
                self.clone().$method(other)
            }
        }
        impl<T: Into<Expr>> $assign_trait<T> for Expr {
            fn $assign(&mut self, other: T) {
                *self = self.clone().$method(other);
            }
        }
        // One integer type only, or `2 * x` could not infer the type of its literal.
        operator!(@left $trait $method i64);
        operator!(@left $trait $method f64);
    };
    (@left $trait:ident $method:ident $type:ty) => {
        impl $trait<Expr> for $type {
            type Output = Expr;
            fn $method(self, other: Expr) -> Expr {
                Expr::from(self).$method(other)
            }
        }
        impl $trait<&Expr> for $type {
            type Output = Expr;
            fn $method(self, other: &Expr) -> Expr {
                Expr::from(self).$method(other)
            }
        }
    };
}

operator!(Add add AddAssign add_assign, |a, b| sum(&[a, b]));
operator!(Sub sub SubAssign sub_assign, |a, b| sum(&[a, -b]));
operator!(Mul mul MulAssign mul_assign, |a, b| product(&[a, b]));
operator!(Div div DivAssign div_assign, |a, b| product(&[a, b.recip()]));

impl Neg for Expr {
    type Output = Expr;
    fn neg(self) -> Expr {
        self * -1
    }
}

impl Neg for &Expr {
    type Output = Expr;
    fn neg(self) -> Expr {
        self * -1
    }
}

impl Sum for Expr {
    fn sum<I: Iterator<Item = Expr>>(terms: I) -> Expr {
        sum(&terms.collect::<super::Operands>())
    }
}

impl Product for Expr {
    fn product<I: Iterator<Item = Expr>>(factors: I) -> Expr {
        product(&factors.collect::<super::Operands>())
    }
}
