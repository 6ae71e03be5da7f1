//! A computer algebra system with SymPy's manners, built around a many-to-one pattern matcher.
//!
//! ```
//! use cas::prelude::*;
//!
//! let mut session = Session::new();
//! session.execute("f(x) = x^2*sin(x)")?;
//! let slope = session.execute("diff(f(x), x)")?.unwrap();
//! assert_eq!(slope.to_string(), "x**2*cos(x) + 2*x*sin(x)");
//! # Ok::<(), cas::Error>(())
//! ```

mod commands;
mod session;

pub use cas_core::syntax::is_incomplete;
pub use cas_core::{
    Assumptions, Budget, Complex64, Constant, Error, ErrorKind, Expr, Float, Func, Function, Integer, Laws,
    Property, Rational, Result, Symbol, Syntax, Truth, View, functions,
};
pub use session::Session;

/// What most programs need.
pub mod prelude {
    pub use crate::{Budget, Constant, Expr, Property, Session, Symbol, Syntax};
}
