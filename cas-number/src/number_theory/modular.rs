//! Arithmetic modulo an integer. Every modulus here is positive.

use std::collections::HashMap;

use super::factor_integer;
use crate::{Integer, budget};

const BYTES_PER_RESIDUE: f64 = 100.0;

fn reduced(n: &Integer, modulus: &Integer) -> Integer {
    n.div_mod_floor(modulus).1
}

fn quotient(n: &Integer, divisor: impl Into<Integer>) -> Integer {
    n.div_mod_floor(&divisor.into()).0
}

fn small_residue(n: &Integer, modulus: i64) -> i64 {
    reduced(n, &modulus.into()).to_i64().unwrap_or(0)
}

/// `base^exponent` modulo `modulus`, for an exponent that is not negative.
pub fn power_modulo(base: &Integer, exponent: &Integer, modulus: &Integer) -> Integer {
    let (base, bits) = (reduced(base, modulus), exponent.to_big());
    (0..exponent.bits()).rev().fold(reduced(&Integer::ONE, modulus), |power, bit| {
        budget::spend(1 + modulus.bits() / 64);
        let square = reduced(&(&power * &power), modulus);
        if bits.bit(bit) { reduced(&(square * &base), modulus) } else { square }
    })
}

/// The residue whose product with `n` is 1, if there is one.
pub fn inverse_modulo(n: &Integer, modulus: &Integer) -> Option<Integer> {
    let (mut rests, mut factors) = ((modulus.clone(), reduced(n, modulus)), (Integer::ZERO, Integer::ONE));
    while !rests.1.is_zero() {
        budget::spend(1 + modulus.bits() / 256);
        let (quotient, rest) = rests.0.div_mod_floor(&rests.1);
        (rests, factors) = ((rests.1, rest), (factors.1.clone(), factors.0 - quotient * factors.1));
    }
    rests.0.is_one().then(|| reduced(&factors.0, modulus))
}

/// The residue and the modulus of the numbers that have both residues, if any do. The moduli may share factors.
pub fn common_residue(
    (a, m): (&Integer, &Integer),
    (b, n): (&Integer, &Integer),
) -> Option<(Integer, Integer)> {
    let shared = m.gcd(n);
    let (gap, step) = ((b - a).div_exact(&shared)?, n.div_exact(&shared)?);
    let modulus = m * &step;
    Some((reduced(&(a + m * gap * inverse_modulo(&m.div_exact(&shared)?, &step)?), &modulus), modulus))
}

/// Kronecker's symbol, which is Jacobi's for an odd positive `n`, and Legendre's for an odd prime.
pub fn kronecker_symbol(a: &Integer, n: &Integer) -> i64 {
    if n.is_zero() {
        return a.abs().is_one().into();
    }
    let of_twos = |odd: &Integer, twos: u64| {
        if twos % 2 == 1 && matches!(small_residue(odd, 8), 3 | 5) { -1 } else { 1 }
    };
    let (mut n, twos, is_turned) = {
        let (odd, twos) = n.abs().divide_out(&2.into());
        (odd, twos, n.is_negative() && a.is_negative())
    };
    let mut sign =
        if twos > 0 && a.is_even() { 0 } else { of_twos(a, twos) } * if is_turned { -1 } else { 1 };
    let mut a = reduced(a, &n);
    while !a.is_zero() {
        budget::spend(1 + n.bits() / 256);
        let (odd, twos) = a.divide_out(&2.into());
        sign *=
            of_twos(&n, twos) * if small_residue(&odd, 4) == 3 && small_residue(&n, 4) == 3 { -1 } else { 1 };
        (a, n) = (reduced(&n, &odd), odd);
    }
    if n.is_one() { sign } else { 0 }
}

/// How many residues have an inverse.
pub fn totient(n: &Integer) -> Integer {
    factor_integer(n)
        .into_iter()
        .fold(Integer::ONE, |all, (p, count)| all * p.pow(count - 1) * (p - Integer::ONE))
}

/// The least positive exponent at which the power of `a` is 1, if there is one.
pub fn multiplicative_order(a: &Integer, modulus: &Integer) -> Option<Integer> {
    let mut order = a.gcd(modulus).is_one().then(|| totient(modulus))?;
    for (p, _) in factor_integer(&order) {
        while let Some(smaller) = order.div_exact(&p).filter(|own| power_modulo(a, own, modulus).is_one()) {
            order = smaller;
        }
    }
    Some(order)
}

/// The least residue whose powers are all those that have an inverse, if there is one.
pub fn primitive_root(modulus: &Integer) -> Option<Integer> {
    let (odd, twos) = modulus.divide_out(&2.into());
    if !(if odd.is_one() { twos <= 2 } else { twos <= 1 && factor_integer(&odd).len() == 1 }) {
        return None;
    }
    let count = totient(modulus);
    let exponents: Vec<Integer> =
        factor_integer(&count).into_iter().map(|(p, _)| quotient(&count, p)).collect();
    let generates = |g: &Integer| {
        g.gcd(modulus).is_one() && exponents.iter().all(|own| !power_modulo(g, own, modulus).is_one())
    };
    (1_i64..).map(Integer::from).find(generates)
}

/// The least exponent at which the power of `base` is `target`, by Pohlig and Hellman's reduction to prime orders.
pub fn discrete_log(target: &Integer, base: &Integer, modulus: &Integer) -> Option<Integer> {
    // Where the base shares a factor with the modulus, the powers only repeat from some place on.
    let (target, before_cycle) = (reduced(target, modulus), modulus.bits());
    if let Some(early) =
        (0..=before_cycle).map(Integer::from).find(|k| power_modulo(base, k, modulus) == target)
    {
        return Some(early);
    }
    let coprime = quotient(modulus, power_modulo(base, &before_cycle.into(), modulus).gcd(modulus));
    let (order, power) =
        (multiplicative_order(base, &coprime)?, |a: &Integer, k: &Integer| power_modulo(a, k, &coprime));
    let (inverse, mut exponent, mut known) = (inverse_modulo(base, &coprime)?, Integer::ZERO, Integer::ONE);
    for p in factor_integer(&order).into_iter().flat_map(|(p, count)| vec![p; count as usize]) {
        let rest = power(&(&target * power(&inverse, &exponent)), &quotient(&order, &known * &p));
        exponent +=
            &known * log_of_prime_order(&rest, &power(base, &quotient(&order, p.clone())), &p, &coprime)?;
        known *= p;
    }
    let late = reduced(&(exponent - Integer::from(before_cycle)), &order) + Integer::from(before_cycle);
    (power_modulo(base, &late, modulus) == target).then_some(late)
}

/// Shanks's baby steps and giant steps.
fn log_of_prime_order(
    target: &Integer,
    base: &Integer,
    order: &Integer,
    modulus: &Integer,
) -> Option<Integer> {
    let stride = order.root(2) + Integer::ONE;
    budget::reserve(stride.to_f64() * BYTES_PER_RESIDUE, "the table for the discrete logarithm");
    let walk = |start: Integer, step: Integer| {
        let places = std::iter::successors(Some(start), move |last| Some(reduced(&(last * &step), modulus)));
        places.zip(0..stride.to_i64().unwrap_or(i64::MAX)).inspect(|_| budget::tick())
    };
    let small: HashMap<Integer, i64> = walk(Integer::ONE, base.clone()).collect();
    let back = inverse_modulo(&power_modulo(base, &stride, modulus), modulus)?;
    let found = walk(target.clone(), back)
        .find_map(|(value, giant)| Some(&stride * Integer::from(giant) + Integer::from(*small.get(&value)?)));
    found.map(|exponent| reduced(&exponent, order))
}

/// Whether `a` is a square modulo `modulus`.
pub fn is_square_modulo(a: &Integer, modulus: &Integer) -> bool {
    factor_integer(modulus).into_iter().all(|(p, count)| !root_classes(a, &p, count).0.is_empty())
}

/// All the square roots of `a`, in rising order.
pub fn square_roots_modulo(a: &Integer, modulus: &Integer) -> Vec<Integer> {
    let (mut roots, mut so_far) = (vec![Integer::ZERO], Integer::ONE);
    for (p, count) in factor_integer(modulus) {
        let (classes, period) = root_classes(a, &p, count);
        budget::reserve((roots.len() * classes.len()) as f64 * BYTES_PER_RESIDUE, "the square roots");
        let pairs = roots.iter().flat_map(|root| classes.iter().map(move |class| (root, class)));
        roots = pairs
            .filter_map(|(root, class)| Some(common_residue((root, &so_far), (class, &period))?.0))
            .collect();
        so_far *= period;
    }
    let periods = quotient(modulus, so_far.clone());
    budget::reserve(roots.len() as f64 * periods.to_f64() * BYTES_PER_RESIDUE, "the square roots");
    roots.sort();
    let shifts =
        (0..periods.to_i64().filter(|_| !roots.is_empty()).unwrap_or(0)).map(|k| &so_far * Integer::from(k));
    shifts.flat_map(|shift| roots.iter().map(move |root| root + &shift)).collect()
}

/// The square roots of `a` modulo `p^count`, as residues modulo the power of `p` with which they repeat.
fn root_classes(a: &Integer, p: &Integer, count: u32) -> (Vec<Integer>, Integer) {
    let a = reduced(a, &p.pow(count));
    if a.is_zero() {
        return (vec![Integer::ZERO], p.pow(count.div_ceil(2)));
    }
    let (unit, shared) = a.divide_out(p);
    let (half, digits) = (shared as u32 / 2, count - shared as u32);
    let mut roots = match (shared % 2, p.is_even()) {
        (1, _) => Vec::new(),
        (_, true) => vec![Integer::ONE],
        _ => root_modulo_prime(&unit, p).map_or(Vec::new(), |root| vec![p - &root, root]),
    };
    // Hensel's lifting, a digit at a time.
    for digit in 2..=digits {
        let (power, below) = (p.pow(digit), p.pow(digit - 1));
        let lifts = |root: &Integer| match inverse_modulo(&(root + root), &power) {
            Some(slope) => vec![reduced(&(root - (root * root - &unit) * slope), &power)],
            None => vec![root.clone(), root + &below],
        };
        roots = roots
            .iter()
            .flat_map(lifts)
            .filter(|root| reduced(&(root * root - &unit), &power).is_zero())
            .collect();
    }
    (roots.into_iter().map(|root| root * p.pow(half)).collect(), p.pow(count - half))
}

/// Cipolla's method: a power in the field with a root of the nonresidue `t^2 - a`.
fn root_modulo_prime(a: &Integer, p: &Integer) -> Option<Integer> {
    (kronecker_symbol(a, p) == 1).then_some(())?;
    let t = (0_i64..).map(Integer::from).find(|t| kronecker_symbol(&(t * t - a), p) == -1)?;
    let (nonresidue, exponent) = (reduced(&(&t * &t - a), p), quotient(&(p + Integer::ONE), 2));
    let times = |(a, b): &(Integer, Integer), (c, d): &(Integer, Integer)| {
        budget::spend(1 + p.bits() / 64);
        (reduced(&(a * c + b * d * &nonresidue), p), reduced(&(a * d + b * c), p))
    };
    let base = (t, Integer::ONE);
    let power = (0..exponent.bits()).rev().fold((Integer::ONE, Integer::ZERO), |power, bit| {
        let square = times(&power, &power);
        if exponent.to_big().bit(bit) { times(&square, &base) } else { square }
    });
    Some(power.0)
}
