//! Series, limits, sums and products. `docs/calculus.md` explains the methods.
//!
//! Programs should depend on the crate `cas`, which re-exports the part of this one that is stable.

#[doc(hidden)]
pub mod limit;
mod obstacle;
#[doc(hidden)]
pub mod packs;
mod recurrence;
mod series;
#[doc(hidden)]
pub mod sum;

pub use limit::{Side, limit, settle_joins};
pub use recurrence::rsolve;
pub use series::{absorb_orders, left_by_cancellation, remove_order, residue, series, series_from};
pub use sum::{is_convergent, product, summation};
