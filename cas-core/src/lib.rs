//! Numbers, expressions, functions and syntax.

pub mod budget;
mod error;
mod number;

pub use budget::Budget;
pub use error::{Error, ErrorKind, Result};
pub use number::{Integer, Rational};
