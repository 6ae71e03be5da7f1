//! Fractional powers of rational numbers.
//!
//! A product of them is split into powers of primes and of -1. Whole powers go to the coefficient, and
//! primes that are left with one exponent share a radical: `sqrt(12)*sqrt(1/2)` is `sqrt(6)`.

use std::collections::BTreeMap;

use super::Operands;
use crate::{Constant, Expr, Func, Integer, Rational, View, budget};

/// Larger prime factors stay together: looking for them would make a constructor slow.
const LARGEST_TRIAL: i64 = 1 << 15;
/// The highest root that is tried on what trial division leaves.
const LARGEST_ROOT: u32 = 13;

/// The base and exponent of a fractional power of a rational number; `I` is `(-1)^(1/2)`.
#[inline]
pub(super) fn parts(factor: &Expr) -> Option<(Rational, Rational)> {
    match factor.view() {
        View::Constant(Constant::I) => Some(((-1).into(), Rational::new(1, 2))),
        View::Pow(base, exponent) => {
            let (base, exponent) = (base.as_rational()?, exponent.as_rational()?);
            (exponent.is_positive() && *exponent < Rational::ONE).then(|| (base.clone(), exponent.clone()))
        }
        _ => None,
    }
}

/// Multiplies powers of nonzero bases, adds the radicals to `factors` and returns the rational part.
/// The caller has checked that this part is of a size that can be held.
pub(super) fn product(
    powers: impl Iterator<Item = (Rational, Rational)>,
    factors: &mut Operands,
) -> Rational {
    let mut exponents: BTreeMap<Integer, Rational> = BTreeMap::new();
    let mut half_turns = Rational::ZERO;
    for (base, exponent) in powers {
        if base.is_negative() {
            half_turns += &exponent;
        }
        for (part, sign) in [(base.numerator().abs(), 1), (base.denominator().clone(), -1)] {
            for_each_factor(part, |prime, count| {
                *exponents.entry(prime).or_default() += &exponent * Rational::from(sign * count);
            });
        }
    }
    let mut whole = Rational::from(if half_turns.floor().is_even() { 1 } else { -1 });
    let mut bases: BTreeMap<Rational, Integer> = BTreeMap::new();
    for (prime, exponent) in exponents {
        let count = exponent.floor().to_i64().and_then(|count| i32::try_from(count).ok());
        whole *= Rational::from(prime.clone()).pow(count.unwrap_or(i32::MAX));
        if !exponent.is_integer() {
            *bases.entry(exponent.fraction()).or_insert(Integer::ONE) *= prime;
        }
    }
    let radical = |base: Integer, exponent: Rational| Expr::node(Func::Pow, &[base.into(), exponent.into()]);
    factors.extend(bases.into_iter().map(|(exponent, base)| radical(base, exponent)));
    match half_turns.fraction() {
        turn if turn.is_zero() => {}
        turn if turn == Rational::new(1, 2) => factors.push(Constant::I.into()),
        turn => factors.push(radical((-1).into(), turn)),
    }
    whole
}

fn for_each_factor(mut n: Integer, mut visit: impl FnMut(Integer, i64)) {
    for trial in std::iter::once(2).chain((3..LARGEST_TRIAL).step_by(2)) {
        if n.to_i64().is_some_and(|n| trial * trial > n) {
            if !n.is_one() {
                visit(n, 1);
            }
            return;
        }
        budget::spend(n.bits() / 64);
        let count;
        (n, count) = n.divide_out(&trial.into());
        if count > 0 {
            visit(trial.into(), count as i64);
        }
    }
    let mut count = 1;
    for degree in 2..=LARGEST_ROOT {
        while let Some(root) = Some(n.root(degree)).filter(|root| !root.is_one() && root.pow(degree) == n) {
            (n, count) = (root, count * i64::from(degree));
        }
    }
    if !n.is_one() {
        visit(n, count);
    }
}
