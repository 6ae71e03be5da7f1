//! Double-exponential quadrature (Takahasi and Mori, 1974) in double precision, to check exact results.

use std::f64::consts::FRAC_PI_2;

use cas_core::effort::briefly;
use cas_core::{Complex64, Expr, Truth};

const TOLERANCE: f64 = 1e-7;
/// The grid is moved by this, so that no node is the middle of the range.
const OFFSET: f64 = 0.037;

#[derive(Default)]
struct Estimate {
    value: Complex64,
    error: f64,
    /// The integral of the absolute value.
    mass: f64,
}

/// Whether the integral over the intervals between the points is `value`; unknown if it does not settle.
pub(crate) fn agrees(f: &Expr, x: &Expr, points: &[f64], value: Complex64) -> Truth {
    let at = |point: f64| move |symbol| (Some(symbol) == x.as_symbol()).then_some(Complex64::from(point));
    let verdict = |evaluate: &dyn Fn(f64) -> Option<Complex64>, levels| {
        let mut total = Estimate::default();
        for pair in points.windows(2) {
            let Some(part) = estimate(evaluate, pair[0], pair[1], levels) else { return Truth::Unknown };
            total = Estimate {
                value: total.value + part.value,
                error: total.error + part.error,
                mass: total.mass + part.mass,
            };
        }
        match (total.value - value).norm() {
            _ if total.error >= 1e-3 * total.mass => Truth::Unknown,
            gap => (gap <= 30.0 * total.error + TOLERANCE * total.mass).into(),
        }
    };
    match verdict(&|point| f.to_complex(at(point)), 8) {
        Truth::Yes => Truth::Yes,
        // Rounding may be the cause, or a function that has no quick value.
        quick => match verdict(&|point| briefly(|| f.evaluate_at(at(point))), 4) {
            Truth::Unknown => quick,
            careful => careful,
        },
    }
}

/// The point for the parameter `t`, and its speed.
fn node(t: f64, low: f64, high: f64) -> (f64, f64) {
    let (u, speed) = (FRAC_PI_2 * t.sinh(), FRAC_PI_2 * t.cosh());
    match (low.is_finite(), high.is_finite()) {
        (true, true) => {
            let gap = (high - low) / (1.0 + (2.0 * u.abs()).exp());
            (if t < 0.0 { low + gap } else { high - gap }, (high - low) * speed / (2.0 * u.cosh().powi(2)))
        }
        (true, false) => (low + u.exp(), speed * u.exp()),
        (false, true) => (high - u.exp(), speed * u.exp()),
        (false, false) => (u.sinh(), speed * u.cosh()),
    }
}

fn estimate(
    evaluate: &dyn Fn(f64) -> Option<Complex64>,
    low: f64,
    high: f64,
    levels: u32,
) -> Option<Estimate> {
    let term = |t: f64| {
        let (point, speed) = node(t + OFFSET, low, high);
        (low < point && point < high)
            .then(|| evaluate(point))?
            .map(|value| value * speed)
            .filter(|value| value.is_finite())
    };
    let (mut step, mut sum, mut tails) = (0.25, term(0.0)?, 0.0);
    let mut mass = sum.norm();
    // The grid ends where the terms are negligible or cannot be had; the last ones count as error.
    let reach = [-1.0, 1.0].map(|way: f64| {
        let (mut count, mut last) = (0, mass);
        while count < 22
            && (count < 10 || last > 1e-14 * mass)
            && let Some(value) = term(way * step * f64::from(count + 1))
        {
            (count, last, sum, mass) = (count + 1, value.norm(), sum + value, mass + value.norm());
        }
        tails += last;
        count
    });
    let mut best = Estimate { value: sum * step, error: f64::INFINITY, mass: mass * step };
    let mut last_change = f64::INFINITY;
    for level in 1..=levels {
        step /= 2.0;
        for place in (1 - (reach[0] << level)..reach[1] << level).step_by(2) {
            let value = term(step * f64::from(place))?;
            (sum, mass) = (sum + value, mass + value.norm());
        }
        let change = (sum * step - best.value).norm();
        best = Estimate { value: sum * step, error: change.max(last_change) + tails, mass: mass * step };
        last_change = change;
        if best.error - tails < 1e-9 * best.mass {
            break;
        }
    }
    Some(best)
}
