//! Tries to refute the value of an integral by quadrature, at sampled values of its parameters.

use cas_core::effort::tried;
use cas_core::sample::sample;
use cas_core::{Expr, Truth};
use cas_simplify::decide::{compare, real_number};
use cas_simplify::{decide, univariate};

use super::inner_points;
use super::parameters::parameters;
use crate::numeric::quadrature::agrees;

const ROUNDS: [usize; 6] = [0, 1, 2, 3, 6, 10];

/// Whether quadrature confirms the value wherever it converges.
pub(super) fn by_quadrature(value: &Expr, f: &Expr, x: &Expr, low: &Expr, high: &Expr) -> Truth {
    if univariate::coefficients(f, x).is_some() {
        return Truth::Yes;
    }
    let count = if parameters(f, x, low, high).is_empty() { 1 } else { ROUNDS.len() };
    let mut verdict = Truth::Unknown;
    for round in &ROUNDS[..count] {
        match at_sample(value, f, x, low, high, *round) {
            Truth::No => return Truth::No,
            Truth::Yes => verdict = Truth::Yes,
            Truth::Unknown => {}
        }
    }
    verdict
}

fn at_sample(value: &Expr, f: &Expr, x: &Expr, low: &Expr, high: &Expr, round: usize) -> Truth {
    let values = sample(&parameters(f, x, low, high), round);
    let [f, low, high, value] = [f, low, high, value].map(|part| part.subs_all(&values));
    let is_falling = compare(&low, &high).is_some_and(|order| order.is_gt());
    let (low, high, value) = if is_falling { (high, low, -value) } else { (low, high, value) };
    let inner = tried(|| inner_points(&f, x, &low, &high)).unwrap_or_default();
    let points: Option<Vec<f64>> = [&low].into_iter().chain(&inner).chain([&high]).map(real_number).collect();
    points.zip(decide::number(&value)).map_or(Truth::Unknown, |(points, value)| agrees(&f, x, &points, value))
}
