//! Matrix formulas, and their translation into BLAS and LAPACK calls.
//!
//! Programs should depend on the crate `cas`, which re-exports the part of this one that is stable.
//!
//! ```
//! use cas_core::{Expr, MatrixProperty, MatrixType, Symbol};
//! use cas_linalg::{Kernels, formula};
//!
//! let x = Expr::from(Symbol::new("X").matrix(MatrixType::new(2500, 500).with(MatrixProperty::FullRank)));
//! let y = Expr::from(Symbol::new("y").matrix(MatrixType::new(2500, 1)));
//! let xt = formula::transpose(&x)?;
//! let fit = formula::inverse(&(&xt * &x))? * &xt * &y;
//! let plan = Kernels::standard().plan(&[(Expr::symbol("b"), fit)])?;
//! assert_eq!(plan.routines().filter(|name| *name == "trsv").count(), 2);
//! # Ok::<(), cas_core::Error>(())
//! ```

pub mod formula;
mod kernels;
mod plan;
mod search;
#[cfg(test)]
mod tests;
mod values;

pub use cas_solve::{Eigenspace, Matrix};
pub use kernels::{BUILTINS, KernelMatch, Kernels};
pub use plan::Plan;
