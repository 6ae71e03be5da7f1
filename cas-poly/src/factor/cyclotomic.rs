//! Binomials: `a^n - b^n` is the product of the cyclotomic polynomials in `a/b` of the divisors of `n`.

use cas_core::{Integer, budget};

use crate::dense::zeros;
use crate::{Integers, Poly, Term};

/// The factors of a primitive binomial without monomial content, if it is a sum or difference of
/// powers whose bases share no further root.
pub(super) fn split_binomial(poly: &Poly) -> Option<Vec<Poly>> {
    let mut terms = poly.terms();
    let (high, low) = (terms.next()?, terms.next().filter(|_| terms.len() == 0)?);
    let n = high.powers().chain(low.powers()).fold(0, |n, power| num_integer::gcd(n, power.1));
    let base = |term: Term| {
        let root = term.coefficient().root(n);
        (root.pow(n) == term.coefficient().abs())
            .then(|| Poly::monomial(root, term.powers().map(|(v, e)| (v, e / n))))
    };
    let (a, b, n) = (base(high)?, base(low)?, n as usize);
    let orders = if low.coefficient().is_negative() {
        divisors(n)
    } else {
        divisors(2 * n).into_iter().filter(|order| !n.is_multiple_of(*order)).collect()
    };
    let homogeneous = |order| {
        let coefficients = cyclotomic(order);
        let degree = coefficients.len() as u32 - 1;
        let terms = (0..).zip(&coefficients).filter(|(_, c)| !c.is_zero());
        terms.map(|(k, c)| (a.pow(k) * b.pow(degree - k)).scale(c)).sum::<Poly>().primitive_part()
    };
    // The largest comes first, so that one that cannot be held is refused at once.
    Some(orders.into_iter().rev().map(homogeneous).collect())
}

fn divisors(n: usize) -> Vec<usize> {
    let small = (1..=n.isqrt()).filter(|d| n.is_multiple_of(*d));
    let mut all: Vec<_> = small.flat_map(|d| [d, n / d]).collect();
    all.sort_unstable();
    all.dedup();
    all
}

/// The coefficients, up to sign, as the power series of the product of `(1 - x^(n/d))^moebius(d)`.
fn cyclotomic(n: usize) -> Vec<Integer> {
    let (mut degree, mut steps) = (n, vec![(n, true)]);
    for prime in divisors(n).into_iter().filter(|&d| crate::modular::is_prime(d as u64)) {
        degree = degree / prime * (prime - 1);
        steps.extend(steps.clone().into_iter().map(|(step, multiplies)| (step / prime, !multiplies)));
    }
    let mut series = zeros(&Integers, degree + 1);
    series[0] = Integer::ONE;
    for (step, multiplies) in steps {
        budget::spend(degree as u64);
        if multiplies {
            (step..=degree).rev().for_each(|k| series[k] = &series[k] - &series[k - step]);
        } else {
            (step..=degree).for_each(|k| series[k] = &series[k] + &series[k - step]);
        }
    }
    series
}
