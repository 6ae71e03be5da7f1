//! The field of an integral's parameters, in which the reducers calculate.
//!
//! An element is kept as a product of powers of polynomials. Products then cost nothing, sums expand only
//! what their terms do not share, no gcd is ever taken, and coefficients such as `(b*c - a*d)^5` stay as a
//! person would write them.

mod element;
mod generators;
mod render;
mod univariate;

pub(crate) use element::{Element, Prime};
pub(crate) use generators::{Field, X, sample_of, small_primes};
pub(crate) use univariate::Univariate;

/// Abandons the running reducer, so that its rule does not apply.
pub(crate) fn give_up(why: &str) -> ! {
    cas_core::budget::refuse(cas_core::Error::unsupported(why))
}
