//! Lambert's W: Halley's iteration from a few guesses, then a proof of the root and of its branch.

use crate::ball::{Complex, Magnitude, Real, precision};

const MAX_ITERATIONS: usize = 60;

pub fn lambert_w(z: &Complex, branch: &Complex) -> Complex {
    let Some(branch) = branch.to_i64() else { return Complex::UNKNOWN };
    if branch == 0 && z.upper().exponent() < -precision() / 2 {
        let size = z.upper();
        return (z - z.square()).widen((size * size * size).shift(1)).real_if(z.is_real());
    }
    let log = z.log() + Complex::pi().times_i() * (2 * branch);
    let from_branch_point = (z.scale(&Real::e()) + 1).shift(1);
    let real = from_branch_point.is_positive() && (branch == 0 || branch == -1 && z.re.is_negative());
    let is_on_branch = |w: &Complex| {
        if real { (w + 1).re.leans_negative() == (branch == -1) } else { (w + w.log() - &log).size() < 1.0 }
    };
    let mut guesses = Vec::new();
    if branch.abs() <= 1 && from_branch_point.size() < 3.0 {
        let p = from_branch_point.sqrt() * if branch == 0 { 1 } else { -1 };
        guesses.push(&p - p.square() / 3 + p.powi(3) * 11 / 72 - 1);
    }
    if branch == 0 && z.size() < 4.0 {
        guesses.push((z + 1).log());
    }
    guesses.push(&log - log.midpoint().log());
    let candidates = guesses.into_iter().filter(Complex::is_finite);
    let mut roots =
        candidates.map(|guess| enclose(&iterate(guess.real_if(real), &z.midpoint()), z).real_if(real));
    roots.find(|w| w.is_finite() && is_on_branch(w)).unwrap_or(Complex::UNKNOWN)
}

fn iterate(guess: Complex, z: &Complex) -> Complex {
    let mut w = guess.midpoint();
    for _ in 0..MAX_ITERATIONS {
        let residual = &w - z * (-&w).exp();
        let step = &residual / (&w + 1 - (&w + 2) * &residual / (&w + 1).shift(1));
        w = (w - &step).midpoint();
        if step.contains_zero() || step.upper() <= w.upper().shift(4 - precision()) {
            break;
        }
    }
    w
}

/// If the slope varies by less than half around `w`, a root lies within twice Newton's step.
fn enclose(w: &Complex, z: &Complex) -> Complex {
    let power = w.exp();
    let slope = (w + 1) * &power;
    let ball = w.clone().widen(((w * power - z).upper() / slope.lower()).shift(1));
    let variation = ((&ball + 1) * ball.exp() / slope - 1).upper();
    if variation < Magnitude::power_of_two(-1) { ball } else { Complex::UNKNOWN }
}
