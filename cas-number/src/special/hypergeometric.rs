//! Hypergeometric functions and polylogarithms on the whole plane: a series near 0, and beyond it the
//! differential equation, for which no choice of parameters is degenerate. On the cut from 1 to infinity
//! all are continuous from below.

use super::MAX_TERMS;
use super::continuation::{Pole, continue_to_one, largest, starting_point};
use super::gamma::{gamma, reciprocal_gamma};
use super::series::{at_one, convergent, degree, expand_shifts};
use super::zeta::{hurwitz_zeta, zeta};
use crate::ball::{Complex, Magnitude, Real, precision};

/// Series with radius 1 are summed directly up to here.
const SERIES_REACH: f64 = 0.93;

fn component(values: Option<Vec<Complex>>, place: usize) -> Complex {
    values.map_or(Complex::UNKNOWN, |mut values| values.swap_remove(place))
}

/// The generalised hypergeometric function pFq.
pub fn hypergeometric(upper: &[Complex], lower: &[Complex], z: &Complex) -> Complex {
    if let ([a], [b], None, true) = (upper, lower, degree(upper), z.re.is_negative()) {
        // Kummer's transformation avoids alternating terms.
        return z.exp() * convergent(&[b - a], lower, &-z);
    }
    if upper.len() != lower.len() + 1 || z.size() <= SERIES_REACH || degree(upper).is_some() {
        return convergent(upper, lower, z);
    }
    match (upper, lower) {
        ([a], []) => (1 - z).pow(&-a),
        ([a, b], [c]) => gauss(a, b, c, z),
        _ if (z - 1).is_zero() => at_one(upper, lower),
        _ => continued(upper, lower, z),
    }
}

fn gauss(a: &Complex, b: &Complex, c: &Complex, z: &Complex) -> Complex {
    let rest = 1 - z;
    if rest.is_zero() {
        let excess = c - a - b;
        if !excess.re.is_positive() {
            return Complex::UNKNOWN;
        }
        return gamma(c) * gamma(&excess) * reciprocal_gamma(&(c - a)) * reciprocal_gamma(&(c - b));
    }
    let pfaff = -z / &rest;
    if pfaff.size() <= SERIES_REACH {
        return rest.pow(&-a) * convergent(&[a.clone(), c - b], std::slice::from_ref(c), &pfaff);
    }
    // Far from 0 or near 1 the path would be long. The connection formulas fail at integer exponent gaps.
    let is_generic = |gap: &Complex| !gap.sin_cos_pi().0.contains_zero();
    let weight = |gap: &Complex, first: &Complex, second: &Complex| {
        gamma(c) * gamma(gap) * reciprocal_gamma(first) * reciprocal_gamma(second)
    };
    let excess = c - a - b;
    if z.lower().to_f64() > 2.0 && is_generic(&(a - b)) {
        let at_infinity = |a: &Complex, b: &Complex| {
            let series = convergent(&[a.clone(), a - c + 1], &[a - b + 1], &(1 / z));
            weight(&(b - a), b, &(c - a)) * (-z).pow(&-a) * series
        };
        return at_infinity(a, b) + at_infinity(b, a);
    }
    if rest.size() < 0.5 && is_generic(&excess) {
        let regular = convergent(&[a.clone(), b.clone()], &[1 - &excess], &rest);
        let singular = convergent(&[c - a, c - b], &[&excess + 1], &rest) * rest.pow(&excess);
        return weight(&excess, &(c - a), &(c - b)) * regular + weight(&-excess, a, b) * singular;
    }
    lauricella(a, c, &[(b.clone(), z.clone())])
}

/// Continues `F(z t)` together with its images under powers of `theta = t d/dt`.
fn continued(upper: &[Complex], lower: &[Complex], z: &Complex) -> Complex {
    let order = upper.len();
    let start = starting_point(std::slice::from_ref(z));
    let near = z.scale(&start);
    let slope = upper.iter().cloned().product::<Complex>() / lower.iter().cloned().product::<Complex>();
    let mut values = vec![convergent(upper, lower, &near)];
    let [mut above, mut below] = [upper, lower].map(|list| list.iter().map(|p| p + 1).collect::<Vec<_>>());
    for _ in 1..order {
        values.push(&slope * &near * convergent(&above, &below, &near));
        above.push(2.into());
        below.push(Complex::ONE);
    }
    let alpha = expand_shifts(upper.iter().cloned());
    let beta = expand_shifts(lower.iter().map(|b| b - 1).chain([Complex::ZERO]));
    let chain = (1..order).map(|k| (k - 1, k, Complex::ONE));
    let poles = [
        Pole {
            at: Complex::ZERO,
            residue: chain.chain((0..order).map(|k| (order - 1, k, -&beta[k]))).collect(),
        },
        Pole { at: 1 / z, residue: (0..order).map(|k| (order - 1, k, &beta[k] - &alpha[k])).collect() },
    ];
    component(continue_to_one(&poles, start, values), 0)
}

pub fn appell_f1([a, b1, b2, c, x, y]: &[Complex; 6]) -> Complex {
    for ((b, x), (other_b, other_x)) in [((b1, x), (b2, y)), ((b2, y), (b1, x))] {
        if (x - 1).is_zero() && a.as_nonpositive_integer().is_none() {
            let rest = hypergeometric(&[a.clone(), other_b.clone()], &[c - b], other_x);
            return gauss(a, b, c, x) * rest;
        }
    }
    lauricella(a, c, &[(b1.clone(), x.clone()), (b2.clone(), y.clone())])
}

/// Lauricella's F_D, with a pair `(b, x)` for each variable. One variable gives 2F1, and two Appell's F1.
///
/// Along the ray `x t`, the function `F` and the `P_j = x_j dF/dx_j` obey `t F' = sum(P_j)` and
/// `(theta + c - 1) P_j = x_j t (theta + a) (P_j + b_j F)`.
pub(super) fn lauricella(a: &Complex, c: &Complex, variables: &[(Complex, Complex)]) -> Complex {
    let live = variables.iter().filter(|(b, x)| !b.is_zero() && !x.is_zero());
    let (bs, xs): (Vec<_>, Vec<_>) = live.cloned().unzip();
    if largest(&xs).to_f64() <= 0.6 || a.as_nonpositive_integer().is_some() {
        return component(lauricella_series(a, c, &bs, &xs), 0);
    }
    if !largest(&xs).is_finite() {
        return Complex::UNKNOWN;
    }
    let places = || 1..=xs.len();
    let at_zero = places().flat_map(|j| [(0, j, Complex::ONE), (j, j, 1 - c)]).collect();
    let mut poles = vec![Pole { at: Complex::ZERO, residue: at_zero }];
    for (j, (b, x)) in places().zip(bs.iter().zip(&xs)) {
        let row = places().map(|k| (j, k, if k == j { c - a - b - 1 } else { -b }));
        poles.push(Pole { at: 1 / x, residue: row.chain([(j, 0, -(a * b))]).collect() });
    }
    let start = starting_point(&xs);
    let near: Vec<_> = xs.iter().map(|x| x.scale(&start)).collect();
    let values = lauricella_series(a, c, &bs, &near);
    let real =
        [a, c].into_iter().chain(&bs).all(Complex::is_real) && xs.iter().all(|x| (1 - x).is_positive());
    component(values.and_then(|values| continue_to_one(&poles, start, values)), 0).real_if(real)
}

/// `F` and the `P_j`, summed by total degree.
fn lauricella_series(a: &Complex, c: &Complex, bs: &[Complex], xs: &[Complex]) -> Option<Vec<Complex>> {
    let real = [a, c].into_iter().chain(bs).chain(xs).all(Complex::is_real);
    let mut terms = vec![Complex::ZERO; xs.len() + 1];
    terms[0] = Complex::ONE;
    let mut sums = terms.clone();
    let (reach, coupling) = (largest(xs).to_f64(), largest(bs).to_f64() * xs.len() as f64);
    for n in 0..MAX_TERMS {
        if (a + n).is_zero() {
            return Some(sums);
        }
        let common = (a + n) / (c + n);
        for (j, (b, x)) in bs.iter().zip(xs).enumerate() {
            terms[j + 1] = (&terms[j + 1] + b * &terms[0]) * (x * &common);
        }
        terms[0] = terms[1..].iter().cloned().sum::<Complex>() / (n + 1);
        sums = sums.into_iter().zip(&terms).map(|(sum, term)| sum + term).collect();
        let (size, least) = (largest(&terms), &c.re + n);
        if !size.is_finite() {
            return None;
        }
        if size.exponent() < -precision() && least.is_positive() {
            let growth = (1.0 + (a - c).size() / least.lower().to_f64()) * (1.0 + coupling / (n + 1) as f64);
            if reach * growth < 0.875 {
                let tail = size * (8 * xs.len()) as f64;
                return Some(sums.into_iter().map(|sum| sum.widen(tail).real_if(real)).collect());
            }
        }
    }
    None
}

pub fn polylog(s: &Complex, z: &Complex) -> Complex {
    let rest = 1 - z;
    let value = match s.to_i64() {
        Some(0) => z / &rest,
        _ if z.size() <= 0.6 => polylog_series(s, z),
        _ if rest.is_zero() && (&s.re - 1).is_positive() => zeta(s),
        Some(1) => -rest.log(),
        Some(order @ 2..=10_000) => continued_polylog(order as usize, z),
        _ => {
            // Jonquiere's relation to the Hurwitz zeta function.
            let (v, turn) = (1 - s, Complex::pi().shift(1));
            let offset = ((-z).log() / &turn).over_i();
            let phase = Complex::I.pow(&v);
            let [above, below] = [&offset, &-&offset].map(|a| hurwitz_zeta(&v, &(Complex::half() + a)));
            gamma(&v) / turn.pow(&v) * (above * &phase + below / phase)
        }
    };
    value.real_if(s.is_real() && (rest.is_positive() || z.is_real() && s.as_nonpositive_integer().is_some()))
}

fn polylog_series(s: &Complex, z: &Complex) -> Complex {
    let (mut sum, mut power, exponent) = (z.clone(), z.clone(), -s);
    let growth = if s.re.is_positive() { 0.0 } else { s.re.upper().to_f64() };
    for k in 2..MAX_TERMS {
        power = power * z;
        let term = &power * Complex::from(k).pow(&exponent);
        sum = sum + &term;
        let negligible = term.upper() <= z.upper().shift(-precision()) || !term.is_finite();
        if negligible && z.size() * (growth / k as f64).exp() < 0.75 {
            return sum.widen(term.upper() * Magnitude::power_of_two(2));
        }
    }
    Complex::UNKNOWN
}

/// Continues `1, Li_1(z t), ..., Li_order(z t)` together: each is the integral of the one before over `t`.
fn continued_polylog(order: usize, z: &Complex) -> Complex {
    if !z.is_finite() {
        return Complex::UNKNOWN;
    }
    let start: Real = starting_point(std::slice::from_ref(z));
    let near = z.scale(&start);
    let values = (1..=order as i64).map(|k| polylog_series(&k.into(), &near));
    let poles = [
        Pole { at: Complex::ZERO, residue: (2..=order).map(|k| (k, k - 1, Complex::ONE)).collect() },
        Pole { at: 1 / z, residue: vec![(1, 0, -Complex::ONE)] },
    ];
    component(continue_to_one(&poles, start, [Complex::ONE].into_iter().chain(values).collect()), order)
}
