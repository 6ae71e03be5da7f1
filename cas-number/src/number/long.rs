//! Arithmetic on long integers, through dashu where its methods beat num-bigint's.

use dashu_int::UBig;
use dashu_int::ops::{DivRem, Gcd};
use num_bigint::{BigInt, BigUint, Sign};
use num_traits::Zero;
use smallvec::SmallVec;

/// From this many bits on, dashu's transforms and recursive division repay the conversion.
const LONG: u64 = 20_000;

pub(super) fn to_dashu(n: &BigInt) -> UBig {
    let words: SmallVec<[[u8; 8]; 8]> = n.iter_u64_digits().map(u64::to_le_bytes).collect();
    UBig::from_le_bytes(words.as_flattened())
}

pub(super) fn from_dashu(sign: Sign, size: &UBig) -> BigInt {
    let size =
        u128::try_from(size).map_or_else(|_| BigUint::from_bytes_le(&size.to_le_bytes()), BigUint::from);
    BigInt::from_biguint(sign, size)
}

pub(super) fn product(a: &BigInt, b: &BigInt) -> BigInt {
    if a.bits().min(b.bits()) < LONG {
        return a * b;
    }
    from_dashu(a.sign() * b.sign(), &(to_dashu(a) * to_dashu(b)))
}

/// The truncated quotient and its remainder.
pub(super) fn div_rem(a: &BigInt, b: &BigInt) -> (BigInt, BigInt) {
    if b.bits().min(a.bits().saturating_sub(b.bits())) < LONG {
        return num_integer::Integer::div_rem(a, b);
    }
    let (quotient, remainder) = to_dashu(a).div_rem(to_dashu(b));
    (from_dashu(a.sign() * b.sign(), &quotient), from_dashu(a.sign(), &remainder))
}

pub(super) fn div_mod_floor(a: &BigInt, b: &BigInt) -> (BigInt, BigInt) {
    let (quotient, remainder) = div_rem(a, b);
    if remainder.is_zero() || remainder.sign() == b.sign() {
        return (quotient, remainder);
    }
    (quotient - 1, remainder + b)
}

/// Lehmer's method is 7 to 16 times faster than num-bigint's binary one.
pub(super) fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    from_dashu(Sign::Plus, &to_dashu(a).gcd(to_dashu(b)))
}

/// The root of the absolute value, rounded down.
pub(super) fn root(n: &BigInt, degree: u32) -> BigInt {
    if degree != 2 || n.bits() < LONG {
        return n.magnitude().nth_root(degree).into();
    }
    from_dashu(Sign::Plus, &to_dashu(n).nth_root(2))
}

#[cfg(test)]
mod tests {
    use num_integer::Integer as _;

    use super::*;

    #[test]
    fn agrees_with_num_bigint() {
        let mut rng = fastrand::Rng::with_seed(3);
        let mut long = |most: u64| {
            let bytes: Vec<u8> = (0..rng.u64(most / 16..most / 8)).map(|_| rng.u8(..)).collect();
            BigInt::from_signed_bytes_le(&bytes)
        };
        for scale in [1, 2, 2, 2, 2, 2, 3, 3, 20] {
            let (a, b) = (long(4 * scale * LONG), long(scale * LONG));
            assert_eq!(product(&a, &b), &a * &b);
            assert_eq!(div_rem(&(&a * &b), &b), (a.clone(), BigInt::ZERO));
            assert_eq!(div_rem(&a, &b), a.div_rem(&b));
            assert_eq!(div_mod_floor(&a, &b), a.div_mod_floor(&b));
            assert_eq!(root(&b, 2), b.magnitude().sqrt().into());
        }
    }

    #[test]
    fn a_gcd_may_meet_a_long_quotient_after_a_short_one() {
        let [a, b, common] =
            [(3, 40_000u32), (7, 11_000), (5, 100)].map(|(base, n)| BigInt::from(base).pow(n));
        assert_eq!(gcd(&((&a + b) * &common), &(a * &common)), common);
    }
}
