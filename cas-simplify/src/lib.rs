//! Rule packs, and the simplification that is written in them.
//!
//! Programs should depend on the crate `cas`, which re-exports the part of this one that is stable.

mod algebra;
pub mod pack;

pub use algebra::{
    apart, cancel, coeff, collect, degree, discriminant, div, expand, factor, factor_modulo, factor_over,
    gcd, lcm, numerator_and_denominator, resultant, square_free, together,
};
