//! Fields of fractions whose generators are expressions, with the relations of those that are roots.
//!
//! An element is kept as a product of powers of polynomials. Products then cost nothing, sums expand only
//! what their terms do not share, no gcd is ever taken, and coefficients such as `(b*c - a*d)^5` stay as a
//! person would write them.

mod element;
mod generators;
mod prime;
mod render;
mod search;
mod univariate;
mod valuation;
mod zeros;

use cas_core::{Error, budget};
pub use element::Element;
pub use generators::{Field, small_primes};
pub use prime::{Prime, Sum, remembering_factors};
pub use search::Search;
pub use univariate::{Fractions, Univariate};
pub use zeros::sample_of;

/// The generator that is the field's main variable.
const X: usize = Field::VARIABLE;

fn too_large(what: &str) -> ! {
    budget::refuse(Error::limit(format!("{what} is too large")))
}
