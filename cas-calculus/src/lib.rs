//! Series, limits, equations, sums and definite integrals. `docs/calculus.md` explains the methods.
//!
//! Programs should depend on the crate `cas`, which re-exports the part of this one that is stable.

mod algebra;
mod breaks;
mod definite;
mod limit;
mod numeric;
mod ode;
mod packs;
mod series;
mod solve;
mod sum;

pub use definite::{Primitive, definite_integral, iterated_integral};
pub use limit::{Side, limit};
pub use numeric::{approximate, evaluate, nsolve, nsolve_between};
pub use ode::{dsolve, dsolve_system};
pub use series::{absorb_orders, left_by_cancellation, remove_order, residue, series, series_from};
pub use solve::polynomial::polynomial_roots;
pub use solve::{groebner, solve, solve_inequality, solve_system};
pub use sum::{product, summation};
