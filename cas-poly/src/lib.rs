//! Polynomials and rational functions.
//!
//! [`Poly`] is the workhorse: sparse, over the integers, in any number of variables, with gcd,
//! factorisation and resultants. [`Dense`] has one variable and coefficients in any [`Ring`].
//! Long operations obey the thread's [`cas_core::Budget`].

mod dense;
mod factor;
mod gcd;
mod limbs;
mod modular;
mod resultant;
mod sparse;

pub use dense::{Dense, GaussianRationals, Integers, Rationals, Residues, Ring};
pub use factor::Factorization;
pub use sparse::{Poly, Powers, Term};
