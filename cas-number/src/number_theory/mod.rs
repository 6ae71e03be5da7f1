//! Primes, factors and the classical integer sequences.
//!
//! A result that is too large to hold is refused through the [`budget`](crate::budget).

mod counting;
mod factor;
mod modular;
mod prime;
mod sequences;

use dashu_int::UBig;
use num_bigint::{BigInt, Sign};

pub use counting::{count_primes, nth_prime, previous_prime};
pub use factor::factor_integer;
pub use modular::{
    common_residue, discrete_log, inverse_modulo, is_square_modulo, kronecker_symbol, multiplicative_order,
    power_modulo, primitive_root, square_roots_modulo, totient,
};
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
