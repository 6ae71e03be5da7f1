//! Limits at infinity of functions with periodic steps, such as `floor(2x) - 2*floor(x)` or `Mod(n, 3)`.
//!
//! A period is cut into cells, points and open intervals, on each of which every step is a linear function of
//! the number of periods. Each cell comes back for ever, so two with different limits prove that there is none.

use cas_core::functions::{CEILING, FLOOR, MOD};
use cas_core::parts::{dummy, infinite_sign, infinity};
use cas_core::{Expr, Integer, Property, Truth};
use cas_simplify::decide::is_zero;
use cas_simplify::polish::expand;

use super::{Approach, Side, directly};

const MOST_CELLS: i64 = 400;

fn is_step(part: &Expr) -> bool {
    part.args_of(FLOOR).or(part.args_of(CEILING)).is_some()
}

pub(super) fn by_cells(f: &Expr, x: &Expr, point: &Expr) -> Option<Approach> {
    let f = f.subs(x, &(x * infinite_sign(point)?)).map_bottom_up(|part| match part.args_of(MOD) {
        Some([a, b]) => a - b * FLOOR.call([a / b]),
        _ => part,
    });
    let (period, density) = grid(&f, x)?;
    let is_whole = x.is(Property::Integer).is_yes();
    let count = if is_whole { period } else { period.checked_mul(2 * density)? };
    let (n, y) = (dummy(&[Property::Integer], &[&f]), dummy(&[Property::Positive], &[&f]));
    let mut forms: Vec<Expr> = Vec::new();
    for cell in 0..Some(count).filter(|count| *count <= MOST_CELLS)? {
        let offset = Expr::fraction(cell * period, count);
        let inside = &n * period + &offset;
        let form = if is_whole {
            f.subs(x, &inside).map_bottom_up(opened).subs(&n, &y)
        } else {
            let on_cell = |part: &Expr| is_step(part).then(|| part.subs(x, &inside).map_bottom_up(opened));
            let is_point = cell % 2 == 0;
            let periods = if is_point { (&y - offset) / period } else { FLOOR.call([&y / period]) };
            let form = f.replace(on_cell);
            Some(&form).filter(|form| !form.any(|part| is_step(part) && part.has(&n)))?;
            form.subs_all(&[(x.clone(), y.clone()), (n.clone(), periods)])
        };
        forms.extend((!forms.contains(&form)).then_some(form));
    }
    // An oscillation over the whole line may not show on a cell.
    let limits = forms.iter().map(|form| match directly(form, &y, &infinity(), Side::Left) {
        Ok(Approach::Tends(value)) => Some(value),
        _ => None,
    });
    let limits: Vec<Option<Expr>> = limits.collect();
    let first = limits.iter().flatten().next()?;
    let agrees = |value: &Option<Expr>| match value {
        Some(value) if value == first || value.has_infinity() || first.has_infinity() => {
            (value == first).into()
        }
        Some(value) => is_zero(&(value - first)),
        None => Truth::Unknown,
    };
    match limits.iter().fold(Truth::Yes, |all, value| all & agrees(value)) {
        Truth::Yes => Some(Approach::Tends(first.clone())),
        Truth::No => Some(Approach::Oscillates),
        Truth::Unknown => None,
    }
}

/// A step with its argument multiplied out, so that whole terms come out of it.
fn opened(part: Expr) -> Expr {
    if is_step(&part) { part.map_args(expand) } else { part }
}

/// A common period of the steps, and a number whose reciprocal divides every point at which one jumps. Their
/// arguments must be linear in `x` and in other steps, with rational coefficients.
fn grid(f: &Expr, x: &Expr) -> Option<(i64, i64)> {
    let (mut period, mut density, mut steps) = (Integer::ONE, Integer::ONE, 0);
    for step in f.postorder().filter(|part| is_step(part) && part.has(x)) {
        let argument = expand(&step.args()[0]);
        let terms: Vec<_> = argument.terms().iter().map(Expr::coefficient_and_rest).collect();
        terms.iter().all(|(_, rest)| rest.is_one() || rest == x || is_step(rest)).then_some(())?;
        let below = terms.iter().fold(Integer::ONE, |all, (factor, _)| all.lcm(factor.denominator()));
        let is_nested = terms.iter().any(|(_, rest)| is_step(rest));
        period = if is_nested { period * &below } else { period.lcm(&below) };
        if let Some((slope, _)) = terms.iter().find(|(_, rest)| rest == x) {
            density = density.lcm(&(slope.numerator().abs() * below / slope.denominator()));
        }
        steps += 1;
    }
    (steps > 0).then_some((period.to_i64()?, density.to_i64().filter(|density| *density <= MOST_CELLS)?))
}
