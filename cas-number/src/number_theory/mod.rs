//! Primes, factors and the classical integer sequences.
//!
//! A result that is too large to hold is refused through the [`budget`](crate::budget).

mod factor;
mod prime;
mod sequences;

use dashu_int::UBig;
use num_bigint::{BigInt, Sign};

pub use factor::factor_integer;
pub use prime::{is_prime, next_prime};
pub use sequences::{bernoulli, binomial, factorial, fibonacci};
pub use sequences::{even_bernoulli, product_of};

use crate::Integer;

fn magnitude(n: &Integer) -> UBig {
    UBig::from_le_bytes(&n.to_big().magnitude().to_bytes_le())
}

fn integer(n: &UBig) -> Integer {
    BigInt::from_bytes_le(Sign::Plus, &n.to_le_bytes()).into()
}
