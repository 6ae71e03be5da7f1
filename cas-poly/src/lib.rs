//! Polynomials and rational functions.

mod sparse;

pub use sparse::{Poly, Powers, Term};
