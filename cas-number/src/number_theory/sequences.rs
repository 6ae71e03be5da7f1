//! Factorials, binomials, and the numbers of Fibonacci and Bernoulli.

use std::cell::RefCell;
use std::ops::Range;

use dashu_int::UBig;

use super::integer;
use crate::{Integer, Rational, budget};

/// The product of `factor(k)` over the range, by halves so that the operands stay balanced.
pub fn product_of(range: Range<u64>, factor: &impl Fn(u64) -> Integer) -> Integer {
    if range.end.saturating_sub(range.start) <= 8 {
        budget::tick();
        return range.fold(Integer::ONE, |product, k| product * factor(k));
    }
    let middle = range.start.midpoint(range.end);
    product_of(range.start..middle, factor) * product_of(middle..range.end, factor)
}

/// `n!`.
pub fn factorial(n: u64) -> Integer {
    budget::reserve(n as f64 * (n as f64).log2() / 8.0, "the factorial");
    product_of(0..n, &|k| (k + 1).into())
}

/// `n (n - 1) ... (n - k + 1) / k!`, for any integer `n`.
pub fn binomial(n: &Integer, k: u64) -> Integer {
    let k = match n.to_i64().and_then(|n| u64::try_from(n).ok()) {
        Some(n) if k > n => return Integer::ZERO,
        Some(n) => k.min(n - k),
        None => k,
    };
    budget::reserve(k as f64 * (n.bits() as f64).max((k as f64).log2()) / 8.0, "the binomial coefficient");
    product_of(0..k, &|i| n - &Integer::from(i)) / factorial(k)
}

/// The `n`-th Fibonacci number, with `fibonacci(1) = fibonacci(2) = 1`.
pub fn fibonacci(n: i64) -> Integer {
    let size = n.unsigned_abs();
    budget::reserve(size as f64 * 0.087, "the Fibonacci number");
    let (mut this, mut next) = (Integer::ZERO, Integer::ONE);
    for bit in (0..64 - size.leading_zeros()).rev() {
        let (even, odd) = (&this * &(&next + &next - &this), &this * &this + &next * &next);
        (this, next) = if size >> bit & 1 == 1 { (odd.clone(), even + odd) } else { (even, odd) };
    }
    if n < 0 && n % 2 == 0 { -this } else { this }
}

/// The `n`-th Bernoulli number, with `bernoulli(1) = 1/2`.
pub fn bernoulli(n: u64) -> Rational {
    match n {
        0 => Rational::ONE,
        1 => Rational::new(1, 2),
        _ if n % 2 == 1 => Rational::ZERO,
        _ => {
            budget::reserve((n as f64).powi(2) * (n as f64).log2() / 16.0, "the table of Bernoulli numbers");
            even_bernoulli(n as usize / 2)
        }
    }
}

/// The Bernoulli number of index `2 k`, for `k >= 1`.
pub fn even_bernoulli(k: usize) -> Rational {
    thread_local! {
        static KNOWN: RefCell<Vec<Rational>> = const { RefCell::new(Vec::new()) };
    }
    if KNOWN.with_borrow(Vec::len) < k {
        // A short table costs no steps, so that a bounded decision does not depend on what is cached.
        let compute = || from_tangent_numbers(k + k / 2 + 16);
        KNOWN.set(if k <= 256 { budget::suspended(compute) } else { compute() });
    }
    KNOWN.with_borrow(|known| known[k - 1].clone())
}

/// The recurrence of Knuth and Buckholtz needs only integers.
fn from_tangent_numbers(count: usize) -> Vec<Rational> {
    let mut tangent = vec![UBig::ONE];
    for k in 1..count {
        budget::spend(k as u64);
        tangent.push(&tangent[k - 1] * k);
    }
    for k in 1..count {
        budget::spend(((count - k) * (1 + count / 64)) as u64);
        for j in k..count {
            tangent[j] = &tangent[j - 1] * (j - k) + &tangent[j] * (j - k + 2);
        }
    }
    let number = |(k, tangent): (usize, UBig)| {
        let power = UBig::ONE << (2 * k);
        let size = Rational::new(integer(&(tangent * (2 * k))), integer(&((&power - UBig::ONE) * power)));
        if k % 2 == 1 { size } else { -size }
    };
    (1..).zip(tangent).map(number).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ErrorKind;

    #[test]
    fn sequences_obey_their_recurrences() {
        for n in -40..120_i64 {
            assert_eq!(fibonacci(n) + fibonacci(n + 1), fibonacci(n + 2));
            assert_eq!(binomial(&n.into(), 20) + binomial(&n.into(), 21), binomial(&(n + 1).into(), 21));
        }
        for n in 1..60_u64 {
            assert_eq!(factorial(n), factorial(n - 1) * Integer::from(n));
            let terms = (0..n).map(|k| bernoulli(k) * Rational::from(binomial(&n.into(), k)));
            assert_eq!(terms.fold(Rational::ZERO, |sum, term| sum + term), Rational::new(n, 1));
        }
        assert_eq!(fibonacci(10), 55.into());
    }

    #[test]
    fn huge_results_are_refused() {
        assert_eq!(budget::guard(|| Ok(factorial(1 << 40))).unwrap_err().kind(), ErrorKind::Limit);
        assert_eq!(budget::guard(|| Ok(fibonacci(1 << 50))).unwrap_err().kind(), ErrorKind::Limit);
    }
}
