//! Definite integrals, differential equations and numeric methods. `docs/calculus.md` explains the methods.
//!
//! Programs should depend on the crate `cas`, which re-exports the part of this one that is stable.

mod deferred;
mod definite;
mod numeric;
mod ode;
mod packs;
#[cfg(test)]
mod table_tests;
mod transform;

pub use cas_series::{
    Side, absorb_orders, is_convergent, left_by_cancellation, product, remove_order, residue, rsolve, series,
    series_from, settle_joins, summation,
};
pub use cas_solve::{groebner, polynomial_roots, solve, solve_inequality, solve_system};
pub use deferred::{evaluate, limit};
pub use definite::{Primitive, definite_integral, iterated_integral};
pub use numeric::{approximate, nsolve, nsolve_between};
#[doc(hidden)]
pub use ode::{LIBRARY as ODE_LIBRARY, check_dsolve};
pub use ode::{dsolve, dsolve_series, dsolve_system, ndsolve};
pub use transform::{
    Transformed, cosine_transform, fourier_series, fourier_transform, inverse_fourier_transform,
    inverse_laplace_transform, inverse_mellin_transform, laplace_transform, mellin_transform, sine_transform,
    truncate,
};
