//! Numbers, expressions, functions and syntax: the base of the `cas` computer algebra system.
//!
//! Programs should depend on the crate `cas`, which re-exports the part of this one that is stable.
//!
//! ```
//! use cas_core::Expr;
//!
//! let x = Expr::symbol("x");
//! let f: Expr = "x^2*sin(x)".parse()?;
//! assert_eq!(f.diff(&x).to_string(), "x**2*cos(x) + 2*x*sin(x)");
//! assert_eq!(&x + &x, 2 * &x);
//! # Ok::<(), cas_core::Error>(())
//! ```

mod assume;
pub mod budget;
mod build;
mod code;
mod constant;
mod diff;
mod diff_repeated;
mod double;
mod error;
mod expr;
pub mod functions;
mod greek;
mod matrix_type;
mod number;
pub mod number_theory;
mod numeric;
pub mod pattern;
pub mod print;
#[cfg(feature = "serde")]
mod stored;
mod symbol;
pub mod syntax;

pub use assume::{Assumptions, Property, Truth};
pub use budget::Budget;
pub use code::Compiled;
pub use constant::Constant;
pub use error::{Error, ErrorKind, Result};
pub use expr::{Expr, Func, View};
pub use functions::{Function, FunctionBuilder, Laws};
pub use matrix_type::{MatrixProperty, MatrixType};
pub use num_complex::Complex64;
pub use number::{Float, Integer, Rational};
pub use print::Charset;
pub use symbol::Symbol;
pub use syntax::Syntax;
