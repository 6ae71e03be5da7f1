//! How many primes there are, and which is the n-th.

use super::{is_prime, next_prime};
use crate::{Integer, budget};

/// The number of primes up to `n`. It sieves the counts at the values `n/k` alone, in about `n^(3/4)` steps.
pub fn count_primes(n: u64) -> u64 {
    let root = n.isqrt();
    budget::reserve(root as f64 * 16.0, "the counts of primes");
    // `small[v]` counts the survivors from 2 to `v`, and `large[k]` those up to `n/k`.
    let mut small: Vec<u64> = (0..=root).map(|v| v.saturating_sub(1)).collect();
    let mut large: Vec<u64> = (0..=root.max(1)).map(|k| (n / k.max(1)).saturating_sub(1)).collect();
    for p in 2..=root {
        let before = small[p as usize - 1];
        if small[p as usize] == before {
            continue;
        }
        let last = root.min(n / (p * p));
        budget::spend(1 + last / 8);
        for k in 1..=last {
            let count = if k * p <= root { large[(k * p) as usize] } else { small[(n / (k * p)) as usize] };
            large[k as usize] -= count - before;
        }
        for v in (p * p..=root).rev() {
            small[v as usize] -= small[(v / p) as usize] - before;
        }
    }
    large[1]
}

/// The greatest prime below `n`, if there is one.
pub fn previous_prime(n: &Integer) -> Option<Integer> {
    let below = std::iter::successors(Some(n - Integer::ONE), |last| Some(last - Integer::ONE));
    below.take_while(Integer::is_positive).inspect(|_| budget::tick()).find(is_prime)
}

/// The `n`-th prime, counted from 1.
pub fn nth_prime(n: u64) -> Integer {
    const NEAR_ENOUGH: u64 = 5000;
    // Newton's method on the count, whose slope is about 1/log.
    let (mut place, mut count) = (1_u64, 0_u64);
    while count.abs_diff(n) > NEAR_ENOUGH {
        place = (place as f64 + (n as f64 - count as f64) * (place.max(n) as f64).ln()) as u64;
        count = count_primes(place);
    }
    let above = (count..n).fold(Integer::from(place), |last, _| next_prime(&last));
    if count < n {
        above
    } else {
        (n..=count).fold(above + Integer::ONE, |last, _| previous_prime(&last).unwrap_or(last))
    }
}
