//! Factoring integers: trial division, perfect powers, Pollard's rho, and Lenstra's elliptic curves.

use std::collections::BTreeMap;

use dashu_int::UBig;
use dashu_int::fast_div::ConstDivisor;
use dashu_int::modular::Reduced;
use dashu_int::ops::{BitTest, Gcd};

use super::prime::{is_probable_prime, modular_cost, sieve};
use super::{integer, magnitude};
use crate::{Integer, budget};

const TRIAL_BITS: usize = 10;
/// Rho finds factors of up to about nine digits in this many steps; curves do better beyond.
const RHO_STEPS: u32 = 1 << 16;
/// The giant step of the curves' second stage.
const WHEEL: usize = 210;

/// The prime factors of `|n|` with their multiplicities, in rising order. Zero has none.
///
/// The time grows with the second largest factor, and only the budget bounds it.
///
/// ```
/// use cas_number::number_theory::factor_integer;
/// assert_eq!(factor_integer(&360.into()), [(2.into(), 3), (3.into(), 2), (5.into(), 1)]);
/// ```
pub fn factor_integer(n: &Integer) -> Vec<(Integer, u32)> {
    let mut rest = magnitude(n);
    let mut factors = BTreeMap::new();
    for p in [2_u32].into_iter().chain((3..1 << TRIAL_BITS).step_by(2)) {
        if rest < UBig::from(p * p) {
            break;
        }
        if &rest % p == 0 {
            factors.insert(UBig::from(p), rest.remove(&p.into()).unwrap_or(0) as u32);
        }
    }
    let mut pending = vec![(rest, 1)];
    while let Some((n, count)) = pending.pop() {
        if n <= UBig::ONE {
            continue;
        }
        if is_probable_prime(&n) {
            *factors.entry(n).or_insert(0) += count;
        } else {
            let divisor = perfect_root(&n).or_else(|| rho(&n)).unwrap_or_else(|| elliptic_curves(&n));
            let mut cofactor = n;
            let times = cofactor.remove(&divisor).unwrap_or(0) as u32;
            pending.extend([(cofactor, count), (divisor, count * times)]);
        }
    }
    factors.iter().map(|(p, count)| (integer(p), *count)).collect()
}

fn perfect_root(n: &UBig) -> Option<UBig> {
    (2..=n.bit_len() / TRIAL_BITS).filter(|&degree| is_probable_prime(&degree.into())).find_map(|degree| {
        budget::spend(modular_cost(n));
        Some(n.nth_root(degree)).filter(|root| root.pow(degree) == *n)
    })
}

fn proper_divisor(value: &Reduced, n: &UBig) -> Option<UBig> {
    Some(value.residue().gcd(n)).filter(|divisor| !divisor.is_one() && divisor != n)
}

/// Brent's variant. A batch that catches every factor at once is retried a step at a time.
fn rho(n: &UBig) -> Option<UBig> {
    let ring = ConstDivisor::new(n.clone());
    'constants: for (constant, batch) in [(1, 64), (1, 1), (2, 1), (3, 1), (4, 1), (5, 1)] {
        let constant = ring.reduce(constant);
        let (mut anchor, mut runner, mut product) = (ring.reduce(2), ring.reduce(2), ring.reduce(1));
        for step in 1..RHO_STEPS {
            budget::spend(modular_cost(n));
            runner = runner.sqr() + &constant;
            product *= &runner - &anchor;
            if step % batch == 0 {
                if product.residue().is_zero() {
                    continue 'constants;
                }
                if let Some(divisor) = proper_divisor(&product, n) {
                    return Some(divisor);
                }
            }
            if step.is_power_of_two() {
                anchor = runner.clone();
            }
        }
        break;
    }
    None
}

/// A point `(x : z)` of a Montgomery curve, up to sign.
#[derive(Clone)]
struct Point<'a> {
    x: Reduced<'a>,
    z: Reduced<'a>,
}

impl Point<'_> {
    fn add(&self, other: &Self, difference: &Self) -> Self {
        let u = (&self.x - &self.z) * (&other.x + &other.z);
        let v = (&self.x + &self.z) * (&other.x - &other.z);
        Self { x: (&u + &v).sqr() * &difference.z, z: (u - v).sqr() * &difference.x }
    }
}

/// A Montgomery curve, by its `(A + 2) / 4`.
struct Curve<'a>(Reduced<'a>);

impl<'a> Curve<'a> {
    fn double(&self, point: &Point<'a>) -> Point<'a> {
        let (sum, difference) = ((&point.x + &point.z).sqr(), (&point.x - &point.z).sqr());
        let cross = &sum - &difference;
        Point { x: sum * &difference, z: (difference + &self.0 * &cross) * cross }
    }

    fn multiple(&self, point: &Point<'a>, times: usize) -> Point<'a> {
        let (mut low, mut high) = (point.clone(), self.double(point));
        for bit in (0..times.ilog2()).rev() {
            let middle = low.add(&high, point);
            (low, high) = if times >> bit & 1 == 1 {
                (middle, self.double(&high))
            } else {
                (self.double(&low), middle)
            };
        }
        low
    }
}

/// Tries ever more curves with ever larger bounds. `n` is composite and no perfect power.
fn elliptic_curves(n: &UBig) -> UBig {
    let ring = ConstDivisor::new(n.clone());
    let (mut bound, mut seeds) = (2 * WHEEL, 6..);
    loop {
        let prime = sieve(60 * bound);
        let mut curves = seeds.by_ref().take(bound.isqrt() / 2);
        if let Some(divisor) = curves.find_map(|seed| try_curve(n, &ring, seed, bound, &prime)) {
            return divisor;
        }
        bound = (bound * 3).min(3_000_000);
    }
}

/// Succeeds if the order of Suyama's curve for `seed` has at most one factor above `bound`, in the sieve.
fn try_curve(n: &UBig, ring: &ConstDivisor, seed: u64, bound: usize, prime: &[bool]) -> Option<UBig> {
    let (u, v) = (ring.reduce(seed * seed - 5), ring.reduce(4 * seed));
    let mut point = Point { x: u.sqr() * &u, z: v.sqr() * &v };
    let denominator = &point.x * &v * ring.reduce(16);
    let Some(inverse) = denominator.inv() else { return proper_divisor(&denominator, n) };
    let curve = Curve((&v - &u).sqr() * (&v - &u) * (u * ring.reduce(3) + v) * inverse);
    for p in (2..=bound).filter(|&p| prime[p]) {
        budget::spend(40 * modular_cost(n));
        point = curve.multiple(&point, p.pow(bound.ilog(p)));
    }
    let offsets = (1..WHEEL / 2).filter(|&offset| num_integer::gcd(offset, WHEEL) == 1);
    let babies: Vec<_> = offsets.map(|offset| (offset, curve.multiple(&point, offset))).collect();
    let (stride, first) = (curve.multiple(&point, WHEEL), bound / WHEEL);
    let (mut previous, mut giant) = (curve.multiple(&stride, first - 1), curve.multiple(&stride, first));
    let mut product = ring.reduce(1);
    for centre in (first * WHEEL..prime.len() - WHEEL).step_by(WHEEL) {
        budget::spend(20 * modular_cost(n));
        for (_, baby) in babies.iter().filter(|(offset, _)| prime[centre - offset] || prime[centre + offset])
        {
            product *= &giant.x * &baby.z - &baby.x * &giant.z;
        }
        (giant, previous) = (giant.add(&stride, &previous), giant);
    }
    proper_divisor(&point.z, n).or_else(|| proper_divisor(&product, n))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number_theory::{is_prime, next_prime};

    #[test]
    fn factors_are_prime_and_multiply_back() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let part = |_| Integer::from(rng.u64(1..1 << 22)).pow(rng.u32(1..4));
            let n = (0..3).map(part).fold(Integer::ONE, |product, part| product * part);
            let factors = factor_integer(&n);
            assert!(factors.iter().all(|(p, _)| is_prime(p)) && factors.is_sorted_by(|a, b| a.0 < b.0));
            assert_eq!(factors.iter().fold(Integer::ONE, |product, (p, count)| product * p.pow(*count)), n);
        }
    }

    #[test]
    fn curves_split_what_rho_cannot() {
        let [p, q] = [13, 20].map(|digits| next_prime(&Integer::from(10).pow(digits)));
        assert_eq!(factor_integer(&(&p * &q)), [(p, 1), (q, 1)]);
    }
}
