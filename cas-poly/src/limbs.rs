//! Sums of products of integers of a few words, without an allocation for each product.

use cas_core::Integer;
use num_bigint::{BigInt, Sign};
use smallvec::SmallVec;

/// Beyond this size the subquadratic products of the big integers win.
pub(crate) const MOST_BITS: u64 = 2048;
/// Below this size a product, and a sum of many, stays inline.
const WORD_BITS: u64 = 56;

/// An integer as a sign and words, the lowest first.
pub(crate) struct Limbs {
    negative: bool,
    words: SmallVec<[u64; 4]>,
}

impl From<&Integer> for Limbs {
    #[inline]
    fn from(n: &Integer) -> Self {
        let words = match n.to_i64() {
            Some(small) => SmallVec::from_buf_and_len([small.unsigned_abs(), 0, 0, 0], 1),
            None => n.to_big().iter_u64_digits().collect(),
        };
        Self { negative: n.is_negative(), words }
    }
}

/// The positive and the negative products, summed apart so that no borrow ever runs.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct LimbSum([SmallVec<[u64; 5]>; 2]);

impl LimbSum {
    #[inline]
    pub fn add(&mut self, a: &Limbs, b: &Limbs) {
        let sum = &mut self.0[usize::from(a.negative != b.negative)];
        // The spare word takes the carries of up to 2^64 products.
        let length = a.words.len() + b.words.len() + 1;
        if sum.len() < length {
            sum.resize(length, 0);
        }
        for (offset, &x) in a.words.iter().enumerate() {
            let (row, above) = sum[offset..].split_at_mut(b.words.len());
            let mut carry = 0u64;
            for (word, &y) in row.iter_mut().zip(&b.words) {
                let wide = u128::from(x) * u128::from(y) + u128::from(*word) + u128::from(carry);
                (*word, carry) = (wide as u64, (wide >> 64) as u64);
            }
            for word in above {
                let overflow;
                (*word, overflow) = word.overflowing_add(carry);
                if !overflow {
                    break;
                }
                carry = 1;
            }
        }
    }

    pub fn total(&self) -> Integer {
        let length = self.0[0].len().max(self.0[1].len());
        let word = |side: usize, at: usize| self.0[side].get(at).copied().unwrap_or(0);
        let is_negative = (0..length).rev().map(|at| word(0, at)).lt((0..length).rev().map(|at| word(1, at)));
        let (larger, mut borrow) = (usize::from(is_negative), false);
        let mut halves: SmallVec<[u32; 16]> = SmallVec::new();
        for at in 0..length {
            let difference;
            (difference, borrow) = word(larger, at).borrowing_sub(word(1 - larger, at), borrow);
            halves.extend_from_slice(&[difference as u32, (difference >> 32) as u32]);
        }
        BigInt::from_slice(if is_negative { Sign::Minus } else { Sign::Plus }, &halves).into()
    }
}

/// The sum of the products of the pairs.
pub(crate) fn dot<'a>(pairs: impl Iterator<Item = (&'a Integer, &'a Integer)>) -> Integer {
    let (mut plain, mut short) = (Integer::ZERO, None::<LimbSum>);
    for (a, b) in pairs.filter(|(a, b)| !a.is_zero() && !b.is_zero()) {
        if (WORD_BITS..MOST_BITS).contains(&(a.bits() + b.bits())) {
            short.get_or_insert_default().add(&a.into(), &b.into());
        } else {
            plain += a * b;
        }
    }
    match short {
        Some(short) if plain.is_zero() => short.total(),
        Some(short) => short.total() + plain,
        None => plain,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dot_agrees_with_plain_arithmetic() {
        let mut rng = fastrand::Rng::with_seed(3);
        let mut number = || Integer::from(rng.i64(-9..9)).pow([1, 9, 20, 90, 700][rng.usize(..5)]);
        for length in 0..40 {
            let pairs: Vec<_> = (0..length).map(|_| (number(), number())).collect();
            let plain = pairs.iter().fold(Integer::ZERO, |sum, (a, b)| sum + a * b);
            assert_eq!(dot(pairs.iter().map(|(a, b)| (a, b))), plain);
        }
    }
}
