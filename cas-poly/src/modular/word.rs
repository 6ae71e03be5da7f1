//! Arithmetic modulo an odd number of one word, in Montgomery's form, and primes of that size.

use cas_core::Integer;

use crate::dense::{Modular, Ring};

/// The integers modulo an odd number below `2^BITS`. The element for `a` is `a * 2^64`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Word {
    modulus: u64,
    /// The inverse of the modulus modulo 2^64.
    inverse: u64,
    /// The element for 2^64.
    radix: u64,
}

impl Word {
    /// This leaves room to add 256 products before reducing.
    pub const BITS: u64 = 60;

    pub fn new(modulus: u64) -> Self {
        debug_assert!(modulus % 2 == 1 && modulus >> Self::BITS == 0);
        let inverse = (0..5).fold(modulus, |x, _| x.wrapping_mul(2u64.wrapping_sub(modulus.wrapping_mul(x))));
        let radix = (u128::MAX % u128::from(modulus) + 1) as u64 % modulus;
        Self { modulus, inverse, radix }
    }

    /// The largest prime fields, from the largest down.
    pub fn large_fields() -> impl Iterator<Item = Self> {
        let known = GAPS_BELOW_LIMIT.into_iter().map(|gap| (1 << Self::BITS) - gap);
        let further = (3..(1 << Self::BITS) - GAPS_BELOW_LIMIT[9]).rev().filter(|&n| is_prime(n));
        known.chain(further).map(Self::new)
    }

    /// Divides by 2^64 a number that is below `modulus * 2^64`.
    #[inline]
    fn reduce(&self, wide: u128) -> u64 {
        let multiple = u128::from((wide as u64).wrapping_mul(self.inverse)) * u128::from(self.modulus);
        self.sub(&((wide >> 64) as u64), &((multiple >> 64) as u64))
    }

    #[inline]
    pub fn word(&self, n: u64) -> u64 {
        self.mul(&n, &self.radix)
    }

    #[inline]
    pub fn pow(&self, mut base: u64, mut exponent: u64) -> u64 {
        let mut power = if exponent % 2 == 1 { base } else { self.one() };
        while exponent > 1 {
            (base, exponent) = (self.mul(&base, &base), exponent / 2);
            if exponent % 2 == 1 {
                power = self.mul(&power, &base);
            }
        }
        power
    }

    pub fn random(&self, rng: &mut fastrand::Rng) -> u64 {
        rng.u64(1..self.modulus)
    }
}

const GAPS_BELOW_LIMIT: [u64; 10] = [93, 107, 173, 179, 257, 279, 369, 395, 399, 453];

/// The Miller-Rabin test, with bases that decide every number of a word.
pub(crate) fn is_prime(n: u64) -> bool {
    const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    if let Some(&base) = BASES.iter().find(|&&base| n.is_multiple_of(base)) {
        return n == base;
    }
    if n < 41 * 41 {
        return n > 1;
    }
    let (ring, twos) = (Word::new(n), (n - 1).trailing_zeros());
    BASES.iter().all(|&base| {
        let first = ring.pow(ring.word(base), (n - 1) >> twos);
        let mut squares = std::iter::successors(Some(first), |x| Some(ring.mul(x, x))).take(twos as usize);
        first == ring.one() || squares.any(|x| x == ring.word(n - 1))
    })
}

impl Ring for Word {
    type Element = u64;

    #[inline]
    fn element(&self, n: &Integer) -> u64 {
        let small = n.to_i64().or_else(|| (n % self.modulus()).to_i64()).expect("the remainder is small");
        let size = self.word(small.unsigned_abs());
        if small < 0 { self.sub(&0, &size) } else { size }
    }

    #[inline]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        (a + b).min((a + b).wrapping_sub(self.modulus))
    }

    #[inline]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        let difference = a.wrapping_sub(*b);
        difference.min(difference.wrapping_add(self.modulus))
    }

    #[inline]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        self.reduce(u128::from(*a) * u128::from(*b))
    }

    fn inverse(&self, a: &u64) -> Option<u64> {
        let (mut high, mut low) = (self.modulus, self.reduce(u128::from(*a)));
        let (mut before, mut cofactor) = (0i64, 1i64);
        while low > 1 {
            (before, cofactor) = (cofactor, before - (high / low) as i64 * cofactor);
            (high, low) = (low, high % low);
        }
        (low == 1).then(|| self.element(&cofactor.into()))
    }

    #[inline]
    fn zero(&self) -> u64 {
        0
    }

    #[inline]
    fn one(&self) -> u64 {
        self.reduce(u128::from(self.radix))
    }

    #[inline]
    fn convolve(&self, a: &[u64], b: &[u64]) -> u64 {
        let short = |a: &[u64], b: &[u64]| {
            let sum: u128 = a.iter().zip(b.iter().rev()).map(|(&a, &b)| u128::from(a) * u128::from(b)).sum();
            let high = (sum >> 64) as u64;
            let excess = if high < self.modulus { 0 } else { high - high % self.modulus };
            self.reduce(sum - (u128::from(excess) << 64))
        };
        if a.len() <= 256 {
            return short(a, b);
        }
        a.chunks(256).zip(b.rchunks(256)).fold(0, |sum, (a, b)| self.add(&sum, &short(a, b)))
    }
}

impl Modular for Word {
    fn modulus(&self) -> Integer {
        self.modulus.into()
    }

    fn symmetric(&self, a: &u64) -> Integer {
        let plain = self.reduce(u128::from(*a));
        (plain as i64 - if 2 * plain > self.modulus { self.modulus as i64 } else { 0 }).into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Residues;

    #[test]
    fn primes_are_prime() {
        assert!(Word::large_fields().take(12).all(|field| is_prime(field.modulus)));
        assert!((0..5000).all(|n| is_prime(n) == (n > 1 && (2..n).all(|d| n % d != 0))));
    }

    #[test]
    fn agrees_with_plain_residues() {
        fn work<R: Modular>(ring: &R, numbers: &[Integer]) -> [Option<Integer>; 3] {
            let a: Vec<_> = numbers.iter().map(|n| ring.element(n)).collect();
            let mixed = ring.sub(&ring.mul(&a[0], &a[1]), &ring.add(&a[2], &ring.one()));
            [Some(mixed), Some(ring.convolve(&a[1..], &a[1..])), ring.inverse(&a[0])]
                .map(|x| Some(ring.symmetric(&x?)))
        }
        let mut rng = fastrand::Rng::with_seed(1);
        for modulus in [3, 81, 1009, (1 << 60) - 93].repeat(20) {
            let numbers: Vec<Integer> = (0..rng.usize(3..700)).map(|_| rng.i128(..).into()).collect();
            assert_eq!(
                work(&Word::new(modulus), &numbers),
                work(&Residues::new(modulus.into()).unwrap(), &numbers)
            );
        }
    }
}
