//! Numbers for the `cas` computer algebra system, and the budget and errors that all its crates share.
//!
//! Programs should depend on the crate `cas`, which re-exports the part of this one that is stable.
//!
//! ```
//! use cas_number::{Integer, Rational};
//!
//! assert_eq!(Rational::new(6, 4).numerator(), &Integer::from(3));
//! ```

#[doc(hidden)]
pub mod ball;
pub mod budget;
#[doc(hidden)]
pub mod decimal;
mod error;
mod memory;
mod number;
pub mod number_theory;
#[doc(hidden)]
pub mod roots;
#[doc(hidden)]
pub mod special;

pub use budget::Budget;
pub use error::{Error, ErrorKind, Result};
#[doc(hidden)]
pub use number::Number;
pub use number::{Float, Integer, Rational};
