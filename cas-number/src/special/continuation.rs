//! Analytic continuation of a Fuchsian system `Y' = sum(A_j / (t - s_j)) Y` by Taylor steps.
//!
//! With `t = t0 + h u` and `q_j = h / (s_j - t0)`, the coefficients in `u` obey `U_j <- q_j (U_j + Y_n)`
//! and `(n + 1) Y_(n+1) = -sum(A_j U_j)`. So the largest `U_j` grows by at most
//! `max|q_j| (1 + sum|A_j| / (n + 1))` a term, which bounds the tail.

use super::MAX_TERMS;
use crate::ball::{Complex, Magnitude, Real, precision};

/// A step's share of the distance to the nearest pole.
const STRIDE: f64 = 0.35;
const MAX_STEPS: usize = 20_000;

/// A singular point `s` with its matrix `A`, as rows, columns and entries.
pub(super) struct Pole {
    pub at: Complex,
    pub residue: Vec<(usize, usize, Complex)>,
}

impl Pole {
    fn norm(&self, dimension: usize) -> f64 {
        let mut rows = vec![0.0; dimension];
        for (row, _, entry) in &self.residue {
            rows[*row] += entry.size();
        }
        rows.into_iter().fold(0.0, f64::max)
    }
}

pub(super) fn largest<'a>(values: impl IntoIterator<Item = &'a Complex>) -> Magnitude {
    values.into_iter().map(Complex::upper).fold(Magnitude::ZERO, Magnitude::max)
}

/// A point of (0, 1) at which series in `x t` converge quickly for all the `xs`.
pub(super) fn starting_point(xs: &[Complex]) -> Real {
    Real::ONE.shift(-(largest(xs).exponent() + 2).max(1))
}

/// Carries the solution from `start` along the real axis to 1, passing below the poles that lie on it.
pub(super) fn continue_to_one(poles: &[Pole], start: Real, mut values: Vec<Complex>) -> Option<Vec<Complex>> {
    if poles.iter().any(|pole| (&pole.at - 1).contains_zero()) {
        return None;
    }
    let mut here = Complex::from(start);
    let mut steps = 0..MAX_STEPS;
    for target in detour(poles).into_iter().chain([Complex::ONE]) {
        loop {
            steps.next()?;
            let distances = poles.iter().map(|pole| (&pole.at - &here).lower());
            let room = distances.fold(Magnitude::INFINITE, |a, b| if a < b { a } else { b });
            if room <= here.upper().shift(8 - precision()) {
                return None;
            }
            let way = &target - &here;
            let share = room * STRIDE / way.upper();
            let arrives = share >= Magnitude::ONE;
            let next = if arrives {
                target.clone()
            } else {
                let sixteenths = share.shift(4 - share.exponent()).to_f64() as i64;
                (&here + (way * sixteenths).shift(share.exponent() - 4)).midpoint()
            };
            values = step(poles, &here, &(&next - &here), values)?;
            here = next;
            if arrives {
                break;
            }
        }
    }
    Some(values)
}

/// A corner that keeps the path clear of a pole on or near the axis, and is too shallow to pass any other
/// pole on the wrong side.
fn detour(poles: &[Pole]) -> Option<Complex> {
    let points = poles.iter().map(|pole| &pole.at);
    let beside: Vec<_> =
        points.filter(|at| !at.is_zero() && !at.re.is_negative() && !(&at.re - 1).is_positive()).collect();
    let nearest = beside.iter().min_by_key(|at| at.im.upper().exponent())?;
    if nearest.im.upper().shift(2) > nearest.re.upper()
        || beside.iter().any(|at| !at.is_real() && at.im.contains_zero())
    {
        return None;
    }
    let goes_up = nearest.im.leans_negative();
    let in_the_way = beside.iter().filter(|at| !at.is_real() && at.im.leans_negative() != goes_up);
    let depth = Real::ONE.shift(in_the_way.map(|at| at.im.lower().exponent() - 1).fold(-1, i64::min));
    Some(Complex::new(Real::from(5).shift(-3), if goes_up { depth } else { -depth }))
}

fn step(poles: &[Pole], from: &Complex, length: &Complex, values: Vec<Complex>) -> Option<Vec<Complex>> {
    let dimension = values.len();
    let ratios: Vec<_> = poles.iter().map(|pole| length / (&pole.at - from)).collect();
    let entries = poles.iter().flat_map(|pole| &pole.residue).map(|(_, _, entry)| entry);
    let real = entries.chain(&ratios).chain(&values).all(Complex::is_real);
    let norm: f64 = poles.iter().map(|pole| pole.norm(dimension)).sum();
    let (ratio, negligible) = (largest(&ratios).to_f64(), largest(&values).shift(-precision()));
    let mut quotients = vec![vec![Complex::ZERO; dimension]; poles.len()];
    let (mut sums, mut terms) = (values.clone(), values);
    for n in 1..MAX_TERMS {
        let mut next = vec![Complex::ZERO; dimension];
        for ((pole, ratio), quotient) in poles.iter().zip(&ratios).zip(&mut quotients) {
            for (entry, term) in quotient.iter_mut().zip(&terms) {
                *entry = (&*entry + term) * ratio;
            }
            for (row, column, entry) in &pole.residue {
                next[*row] = &next[*row] + entry * &quotient[*column];
            }
        }
        let (size, weight) = (largest(quotients.iter().flatten()), norm / n as f64);
        if !size.is_finite() || ratio > 0.6 {
            return None;
        }
        if size <= negligible && ratio * (1.0 + weight) < 0.75 {
            let tail = size * (4.0 * weight);
            return Some(sums.into_iter().map(|sum| sum.widen(tail).real_if(real)).collect());
        }
        terms = next.into_iter().map(|term| term / -n).collect();
        sums = sums.into_iter().zip(&terms).map(|(sum, term)| sum + term).collect();
    }
    None
}
