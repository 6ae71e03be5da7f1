//! Roots, equations, inequalities and explicit matrices. `docs/calculus.md` explains the methods.
//!
//! Programs should depend on the crate `cas`, which re-exports the part of this one that is stable.

pub mod algebraic;
#[doc(hidden)]
pub mod breaks;
mod check;
mod entry;
#[doc(hidden)]
pub mod equation;
mod exponential;
mod families;
mod ideal;
#[doc(hidden)]
pub mod inequality;
mod isolation;
#[doc(hidden)]
pub mod linear;
pub mod matrix;
#[doc(hidden)]
pub mod packs;
#[doc(hidden)]
pub mod polynomial;
mod powers;
mod system;
mod trigonometric;
mod unwrapping;

#[doc(hidden)]
pub use check::is_allowed;
pub use entry::{groebner, solve, solve_inequality, solve_system};
#[doc(hidden)]
pub use entry::{require_unknowns, residual, zeros_between};
pub use matrix::{Eigenspace, Matrix};
pub use polynomial::polynomial_roots;
