//! Expressions, functions and syntax: the base of the `cas` computer algebra system.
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
mod build;
pub mod code;
mod constant;
pub mod decimals;
mod diff;
mod diff_limits;
mod diff_repeated;
mod double;
pub mod effort;
mod expr;
pub mod functions;
mod greek;
mod matrix_type;
mod numeric;
pub mod parts;
pub mod pattern;
pub mod print;
pub mod require;
pub mod sample;
#[cfg(feature = "serde")]
mod stored;
mod symbol;
pub mod syntax;

pub use assume::{Assumptions, Property, Truth};
#[doc(hidden)]
pub use cas_number::forward_operators;
pub use cas_number::{Budget, Error, ErrorKind, Float, Integer, Rational, Result, budget, number_theory};
pub use code::Compiled;
pub use constant::Constant;
pub use expr::{Expr, Func, View};
pub use functions::{Function, FunctionBuilder, Laws};
pub use matrix_type::{MatrixProperty, MatrixType};
pub use num_complex::Complex64;
pub use print::Charset;
pub use symbol::Symbol;
pub use syntax::Syntax;
