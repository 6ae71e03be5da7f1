//! Rule packs, and the simplification that is written in them.
//!
//! Programs should depend on the crate `cas`, which re-exports the part of this one that is stable.

mod algebra;
mod builtins;
mod derivation;
mod logic;
pub mod pack;
mod packs;
mod parts;
mod radicals;
#[cfg(test)]
mod rule_tests;
mod simplify;
mod zero;

pub use algebra::{
    apart, cancel, coeff, collect, degree, discriminant, div, expand, factor, factor_modulo, factor_over,
    gcd, lcm, numerator_and_denominator, resultant, square_free, together,
};
pub use logic::{simplify_logic, to_anf, to_cnf, to_dnf, to_nnf};
pub use parts::{expand_log, expand_trig, logcombine, powsimp, radsimp, sqrtdenest};
pub use simplify::{simplify, trigsimp};
pub use zero::is_identically_zero;
