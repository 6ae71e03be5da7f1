//! Simplification, polynomial algebra on expressions, and the decision of zero and sign.
//!
//! Programs should depend on the crate `cas`, which re-exports the part of this one that is stable.

mod algebra;
mod builtins;
mod complex_parts;
pub mod decide;
mod derivation;
mod logic;
mod packs;
mod parts;
pub mod polish;
mod radicals;
#[cfg(test)]
mod rule_tests;
mod simplify;
pub mod tables;
pub mod univariate;
mod zero;

pub use algebra::{
    apart, cancel, coeff, collect, degree, discriminant, div, expand, factor, factor_modulo, factor_over,
    gcd, lcm, numerator_and_denominator, resultant, square_free, together,
};
pub use cas_rules as pack;
pub use complex_parts::complex_parts;
pub use logic::{simplify_logic, to_anf, to_cnf, to_dnf, to_nnf};
pub use parts::{expand_log, expand_trig, logcombine, powsimp, radsimp, sqrtdenest};
pub use simplify::{simplify, trigsimp};
pub use zero::is_identically_zero;
