//! Constants, each kept at the highest precision that the thread has needed.

use std::cell::RefCell;

use dashu_int::IBig;

use super::real::on_long;
use super::{Magnitude, Real, precision, with_precision};
use crate::budget;

/// Shorter constants cost no steps, so that a bounded decision does not depend on what is cached.
const UNCOUNTED_BITS: i64 = 1 << 14;

#[derive(Clone, Copy)]
enum Constant {
    Pi,
    Log2,
    E,
    EulerGamma,
    Catalan,
}

fn cached(constant: Constant, compute: fn() -> Real) -> Real {
    thread_local! {
        static KNOWN: RefCell<[(i64, Real); 5]> = const { RefCell::new([const { (0, Real::ZERO) }; 5]) };
    }
    let slot = constant as usize;
    if KNOWN.with_borrow(|known| known[slot].0) < precision() {
        let bits = precision() + 256;
        let compute = || with_precision(bits + 32, compute);
        let value = if bits <= UNCOUNTED_BITS { budget::suspended(compute) } else { compute() };
        KNOWN.with_borrow_mut(|known| known[slot] = (bits, value));
    }
    KNOWN.with_borrow(|known| known[slot].1.rounded())
}

/// For each `k >= 1`: the ratio of a term to the one before, as numerator and denominator, and its weight.
type Term = fn(i64) -> (IBig, IBig, i64);

/// Binary splitting: the products of numerators and of denominators, and the sum times the latter.
fn split(term: Term, from: i64, to: i64) -> (IBig, IBig, IBig) {
    budget::spend((to - from) as u64);
    if to - from == 1 {
        let (p, q, weight) = term(from);
        let sum = &p * weight;
        return (p, q, sum);
    }
    let middle = (from + to) / 2;
    let ((p, q, sum), (next_p, next_q, next_sum)) = (split(term, from, middle), split(term, middle, to));
    let times = |a: &IBig, b: &IBig| on_long(a, b, |a, b| a * b);
    (times(&p, &next_p), times(&q, &next_q), times(&sum, &next_q) + times(&p, &next_sum))
}

/// The sum of a series whose tail is smaller than the last term taken.
fn series(first: i64, bits_per_term: f64, term: Term) -> Real {
    let count = (precision() as f64 / bits_per_term) as i64 + 8;
    let (p, q, sum) = split(term, 1, count + 1);
    let q = Real::from(q);
    let last = Real::from(p).upper() / q.lower() * term(count).2 as f64;
    (first + Real::from(sum) / q).widen(last)
}

fn cube(n: i64) -> IBig {
    IBig::from(n).pow(3)
}

impl Real {
    /// By the Chudnovskys' series.
    pub fn pi() -> Self {
        cached(Constant::Pi, || {
            let sum = series(13_591_409, 47.0, |k| {
                let p = IBig::from(5 - 6 * k) * (2 * k - 1) * (6 * k - 1);
                (p, cube(k) * (640_320_i64.pow(3) / 24), 13_591_409 + 545_140_134 * k)
            });
            Self::from(10_005).sqrt() * 426_880 / sum
        })
    }

    pub fn log_two() -> Self {
        cached(Constant::Log2, || series(1, 3.0, |k| ((-k).into(), (8 * k + 4).into(), 1)) * 3 / 4)
    }

    pub fn e() -> Self {
        cached(Constant::E, || series(1, (precision() as f64).log2() * 0.6, |k| (IBig::ONE, k.into(), 1)))
    }

    pub fn catalan() -> Self {
        cached(Constant::Catalan, || series(2, 3.0, |k| (-cube(k), cube(2 * k + 1), 3 * k + 2)) / 2)
    }

    /// After Brent and McMillan: `sum(t H_k) / sum(t) - log n` with `t = (n^k / k!)^2` is within `pi e^(-4n)`.
    pub fn euler_gamma() -> Self {
        cached(Constant::EulerGamma, || {
            let n = precision() * 7 / 40 + 2;
            let (mut term, mut weighted) = (Self::ONE, Self::ZERO);
            let (mut sum, mut weighted_sum) = (Self::ONE, Self::ZERO);
            for k in 1..=4 * n {
                term = term * (n * n) / (k * k);
                weighted = (weighted * (n * n) / k + &term) / k;
                sum = sum + &term;
                weighted_sum = weighted_sum + &weighted;
            }
            let ratio = weighted_sum.widen(weighted.upper()) / sum.widen(term.upper());
            (ratio - Self::from(n).log()).widen(Magnitude::exp(2.0 - 4.0 * n as f64))
        })
    }
}
