//! A computer algebra system with SymPy's manners, built around a many-to-one pattern matcher.
//!
//! ```
//! use cas::prelude::*;
//!
//! let [x] = symbols(["x"]);
//! let antiderivative = integrate(&(x.pow(2) * sin(&x)), &x)?;
//! assert_eq!(antiderivative.diff(&x), "x^2*sin(x)".parse()?);
//!
//! let mut session = Session::new();
//! session.execute("f(x) = sin(x)/x")?;
//! assert_eq!(session.execute("limit(f(t), t, 0)")?, Some(Expr::one()));
//! # Ok::<(), cas::Error>(())
//! ```
//!
//! An [`Expr`] is immutable, cheap to clone, and can be shared between threads. The [`operations`] are plain
//! functions on expressions; a [`Session`] runs the calculator's statements, with definitions and rule packs.
//! A [`Budget`] bounds either, and [`Compiled`] turns expressions into fast numeric code.

mod commands;
pub mod elementary;
pub mod operations;
mod session;

pub use cas_calculus::Side;
pub use cas_core::syntax::is_incomplete;
pub use cas_core::{
    Assumptions, Budget, Charset, Compiled, Complex64, Constant, Error, ErrorKind, Expr, Float, Func,
    Function, FunctionBuilder, Integer, Laws, MatrixProperty, MatrixType, Property, Rational, Result, Symbol,
    Syntax, Truth, View, functions,
};
pub use cas_linalg::{Eigenspace, Matrix, Plan};
pub use cas_match as matching;
pub use commands::Layout;
pub use session::{Reply, Session, Topic};

/// What most programs need.
pub mod prelude {
    pub use crate::elementary::*;
    pub use crate::operations::*;
    pub use crate::{
        Budget, Compiled, Constant, ErrorKind, Expr, FunctionBuilder, Matrix, MatrixProperty, MatrixType,
        Property, Session, Side, Symbol, Syntax,
    };
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/library.md")]
struct Manual;
