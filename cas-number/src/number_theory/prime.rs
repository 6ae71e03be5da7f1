//! The Baillie-PSW test, and a sieve.

use dashu_int::UBig;
use dashu_int::fast_div::ConstDivisor;
use dashu_int::ops::{BitTest, SquareRootRem};

use super::magnitude;
use crate::{Integer, budget};

/// Whether `n` is prime, by the Baillie-PSW test. It is a proof below 2^64, and no composite of any size
/// is known to pass.
pub fn is_prime(n: &Integer) -> bool {
    n.is_positive() && is_probable_prime(&magnitude(n))
}

/// The least prime above `n`.
pub fn next_prime(n: &Integer) -> Integer {
    let mut candidate = n.max(&Integer::ONE) + &Integer::ONE;
    while !is_prime(&candidate) {
        budget::tick();
        candidate = &candidate + &Integer::ONE;
    }
    candidate
}

/// For each number below `limit`, whether it is prime.
pub(super) fn sieve(limit: usize) -> Vec<bool> {
    budget::spend(limit as u64 / 16);
    let mut prime = vec![true; limit];
    prime[..2].fill(false);
    for p in 2..=limit.isqrt() {
        if prime[p] {
            (p * p..limit).step_by(p).for_each(|multiple| prime[multiple] = false);
        }
    }
    prime
}

/// The budget's steps for a few products modulo `n`.
pub(super) fn modular_cost(n: &UBig) -> u64 {
    2 + (n.bit_len() as u64 / 128).pow(2)
}

pub(super) fn is_probable_prime(n: &UBig) -> bool {
    const SMALL: [u8; 15] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47];
    if let Some(&p) = SMALL.iter().find(|&&p| n % p == 0) {
        return *n == UBig::from(p);
    }
    if *n < UBig::from(53_u32 * 53) {
        return !n.is_one();
    }
    let ring = ConstDivisor::new(n.clone());
    is_strong_base_two(n, &ring) && !n.sqrt_rem().1.is_zero() && is_strong_lucas(n, &ring)
}

fn is_strong_base_two(n: &UBig, ring: &ConstDivisor) -> bool {
    let even = n - UBig::ONE;
    let twos = even.trailing_zeros().unwrap_or(0);
    let (one, minus_one) = (ring.reduce(1), ring.reduce(-1));
    let mut power = one.clone();
    for bit in (1..even.bit_len()).rev() {
        budget::spend(modular_cost(n));
        power = if even.bit(bit) { power.sqr().dbl() } else { power.sqr() };
        if bit == twos && power == one || bit <= twos && power == minus_one {
            return true;
        }
    }
    false
}

/// The Jacobi symbol of a small `d = 1 (mod 4)` over an odd `n`, which by reciprocity is `n` over `|d|`.
fn jacobi(d: i64, n: &UBig) -> i32 {
    let (mut top, mut bottom, mut sign) = (n % d.unsigned_abs(), d.unsigned_abs(), 1);
    while top != 0 {
        let twos = top.trailing_zeros();
        top >>= twos;
        if (twos % 2 == 1 && matches!(bottom % 8, 3 | 5)) != (top % 4 == 3 && bottom % 4 == 3) {
            sign = -sign;
        }
        (top, bottom) = (bottom % top, top);
    }
    if bottom == 1 { sign } else { 0 }
}

/// With Selfridge's parameters. `n` is odd and no square.
fn is_strong_lucas(n: &UBig, ring: &ConstDivisor) -> bool {
    let mut d = 5_i64;
    while jacobi(d, n) != -1 {
        d = -d - 2 * d.signum();
    }
    let even = n + UBig::ONE;
    let twos = even.trailing_zeros().unwrap_or(0);
    let (zero, q) = (ring.reduce(0), ring.reduce((1 - d) / 4));
    // V_k, V_(k+1) and Q^k. U_k vanishes when 2 V_(k+1) = V_k.
    let (mut low, mut high, mut power) = (ring.reduce(2), ring.reduce(1), ring.reduce(1));
    for bit in (1..even.bit_len()).rev() {
        budget::spend(modular_cost(n));
        let middle = &low * &high - &power;
        (low, high, power) = if even.bit(bit) {
            let next = &power * &q;
            (middle, high.sqr() - next.clone().dbl(), power * next)
        } else {
            (low.sqr() - power.clone().dbl(), middle, power.sqr())
        };
        if bit == twos && high.clone().dbl() == low || bit <= twos && low == zero {
            return true;
        }
    }
    false
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_the_sieve() {
        for (n, prime) in sieve(60_000).into_iter().enumerate() {
            assert_eq!(is_prime(&n.into()), prime, "{n}");
        }
    }

    #[test]
    fn sees_through_strong_pseudoprimes() {
        for text in ["1194649", "3215031751", "3825123056546413051", "3317044064679887385961981", "-7"] {
            assert!(!is_prime(&text.parse().unwrap()), "{text}");
        }
        let mersenne = |p| Integer::from(2).pow(p) - Integer::ONE;
        assert!(is_prime(&mersenne(521)) && !is_prime(&mersenne(523)));
        assert_eq!(next_prime(&Integer::from(10).pow(30)), Integer::from(10).pow(30) + Integer::from(57));
    }
}
