//! Operators, indexing and printing for matrices.

use std::borrow::Borrow;
use std::fmt;
use std::ops::{Add, Div, Index, IndexMut, Mul, Neg, Sub};

use cas_core::{Expr, Result};

use super::Matrix;

impl Matrix {
    /// The matrix with these rows.
    ///
    /// ```
    /// use cas_solve::Matrix;
    ///
    /// let a = Matrix::from_rows([[1, 2], [3, 4]])?;
    /// let b = &a * &a - 5 * &a;
    /// assert_eq!(b.to_string(), "Matrix([[2, 0], [0, 2]])");
    /// assert_eq!(b[(0, 1)], 0.into());
    /// # Ok::<(), cas_core::Error>(())
    /// ```
    pub fn from_rows(
        rows: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<Expr>>>,
    ) -> Result<Self> {
        let row = |row: Vec<Expr>| Expr::list(row);
        Self::from_expr(&Expr::list(
            rows.into_iter().map(|own| row(own.into_iter().map(Into::into).collect())),
        ))
    }

    fn place(&self, (row, column): (usize, usize)) -> usize {
        let (rows, columns) = self.shape();
        assert!(row < rows && column < columns, "a {rows}x{columns} matrix has no entry ({row}, {column})");
        row * columns + column
    }
}

/// The entry at `(row, column)`, counted from 0.
impl Index<(usize, usize)> for Matrix {
    type Output = Expr;

    fn index(&self, place: (usize, usize)) -> &Expr {
        &self.entries[self.place(place)]
    }
}

impl IndexMut<(usize, usize)> for Matrix {
    fn index_mut(&mut self, place: (usize, usize)) -> &mut Expr {
        let place = self.place(place);
        &mut self.entries[place]
    }
}

impl fmt::Display for Matrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_expr().fmt(f)
    }
}

macro_rules! operators {
    ($($(#[$doc:meta])* $trait:ident $method:ident, $($left:ty, $right:ty);+ => |$a:ident, $b:ident| $body:block)+) => {$(
        operators!(@each [$(#[$doc])*] $trait $method, $a, $b, $body, $($left, $right);+);
    )+};
    (@each $docs:tt $trait:ident $method:ident, $a:ident, $b:ident, $body:block, $($left:ty, $right:ty);+) => {$(
        operators!(@one $docs $trait $method, $a, $b, $body, $left, $right);
    )+};
    (@one [$(#[$doc:meta])*] $trait:ident $method:ident, $a:ident, $b:ident, $body:block, $left:ty, $right:ty) => {
        $(#[$doc])*
        impl $trait<$right> for $left {
            type Output = Matrix;

            fn $method(self, $b: $right) -> Matrix {
                let $a = self;
                $body
            }
        }
    };
}

fn sum(a: impl Borrow<Matrix>, b: impl Borrow<Matrix>) -> Matrix {
    a.borrow().plus(b.borrow()).unwrap_or_else(|error| panic!("{error}"))
}

fn product(a: impl Borrow<Matrix>, b: impl Borrow<Matrix>) -> Matrix {
    a.borrow().times(b.borrow()).unwrap_or_else(|error| panic!("{error}"))
}

fn scaled(matrix: impl Borrow<Matrix>, scale: impl Into<Expr>) -> Matrix {
    let scale = scale.into();
    matrix.borrow().map(|entry| entry * &scale)
}

operators! {
    /// Panics if the shapes differ; [`Matrix::plus`] gives an error instead.
    Add add, Matrix, Matrix; Matrix, &Matrix; &Matrix, Matrix; &Matrix, &Matrix => |a, b| { sum(a, b) }
    /// Panics if the shapes differ.
    Sub sub, Matrix, Matrix; Matrix, &Matrix; &Matrix, Matrix; &Matrix, &Matrix => |a, b| { sum(a, scaled(b, -1)) }
    /// Panics if the shapes do not fit; [`Matrix::times`] gives an error instead.
    Mul mul, Matrix, Matrix; Matrix, &Matrix; &Matrix, Matrix; &Matrix, &Matrix => |a, b| { product(a, b) }
    Mul mul, Matrix, Expr; Matrix, &Expr; Matrix, i64; &Matrix, Expr; &Matrix, &Expr; &Matrix, i64 => |a, b| { scaled(a, b) }
    Mul mul, Expr, Matrix; &Expr, Matrix; i64, Matrix; Expr, &Matrix; &Expr, &Matrix; i64, &Matrix => |a, b| { scaled(b, a) }
    Div div, Matrix, Expr; Matrix, &Expr; Matrix, i64; &Matrix, Expr; &Matrix, &Expr; &Matrix, i64 => |a, b| { scaled(a, Expr::one() / b) }
}

impl Neg for Matrix {
    type Output = Self;

    fn neg(self) -> Self {
        -&self
    }
}

impl Neg for &Matrix {
    type Output = Matrix;

    fn neg(self) -> Matrix {
        scaled(self, -1)
    }
}
