//! Polynomials and rational functions.
//!
//! [`Poly`] is the workhorse: sparse, over the integers, in any number of variables, with gcd,
//! factorisation and resultants. [`Dense`] has one variable and coefficients in any [`Ring`].
//! [`RationalFunction`] and [`Tower`] add quotients and algebraic numbers, and [`Generators`] converts
//! to and from expressions. A [`Field`] keeps its fractions factored, and [`Echelon`] eliminates over any field.
//! Long operations obey the thread's [`cas_core::Budget`].

mod dense;
mod echelon;
mod factor;
mod field;
mod fraction;
mod gcd;
mod generators;
mod groebner;
mod limbs;
mod modular;
mod power_series;
mod resultant;
mod sparse;
mod tower;

pub use dense::{Dense, GaussianRationals, Integers, Rationals, Residues, Ring};
pub use echelon::Echelon;
pub use factor::Factorization;
pub use field::{
    Element, Field, Fractions, Prime, Search, Sum, Univariate, remembering_factors, sample_of, small_primes,
};
pub use fraction::RationalFunction;
pub use generators::Generators;
pub use groebner::{MonomialOrder, groebner_basis};
pub use power_series::PowerSeries;
pub use sparse::{Poly, Powers, Term};
pub use tower::Tower;
