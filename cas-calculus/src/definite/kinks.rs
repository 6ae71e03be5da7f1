//! Where to cut a range, and what the integrand is between the cuts.

use cas_core::sample::sample;
use cas_core::{Expr, Property, View, functions as f, parts};
use cas_simplify::complex_parts;
use cas_simplify::decide::{compare, real_number, sign};
use cas_simplify::polish::tidy;
use cas_solve::breaks::{between, break_points, sorted_between};

/// The break points inside the range, in order.
///
/// One whose place depends on parameters is left out if no sampled values put it inside, or if it is a pole
/// or branch point that some put outside and the parameters are not known to be real.
pub(crate) fn inner_points(expr: &Expr, x: &Expr, low: &Expr, high: &Expr) -> Option<Vec<Expr>> {
    let mut points = break_points(expr, x, low, high)?;
    let has_kinks = expr.any(|part| part.has(x) && part.is_by_cases());
    points.retain(|point| {
        let all = Expr::list([low, point, high]);
        let symbols = all.free_symbols();
        let is_inside = |round| {
            let values: Option<Vec<f64>> =
                all.subs_all(&sample(&symbols, round)).args().iter().map(real_number).collect();
            values.is_some_and(|v| (v[1] - v[0]) * (v[2] - v[1]) > 0.0)
        };
        let is_generic =
            !has_kinks && symbols.iter().any(|symbol| !Expr::from(*symbol).is(Property::Real).is_yes());
        let is_placed = || compare(low, point).and(compare(point, high)).is_some();
        symbols.is_empty()
            || is_placed()
            || if is_generic { (0..32).all(is_inside) } else { (0..32).any(is_inside) }
    });
    sorted_between(points, low, high)
}

/// The integrand without steps and kinks, on an interval that has none inside.
pub(super) fn smooth_form(
    integrand: &Expr,
    x: &Expr,
    low: &Expr,
    high: &Expr,
    is_smooth: bool,
) -> Option<Expr> {
    let middle = between(low, high);
    let sign_of = |u: &Expr| sign(&u.subs(x, &middle));
    let steady = |value: Expr| Some(value.subs(x, &middle)).filter(|value| !value.any(Expr::is_by_cases));
    let branch = |part: &Expr| match part.view() {
        View::Call(g, [u]) if g == f::ABS => {
            sign_of(u).filter(|_| !u.has(&parts::i())).map(|side| u * side as i32).or_else(|| {
                complex_parts(u, x)
                    .filter(|parts| !parts.1.is_zero())
                    .map(|(re, im)| tidy(&(re.pow(2) + im.pow(2))).sqrt())
            })
        }
        View::Call(g, [a, b]) if g == f::MOD => Some(a - b * steady(f::FLOOR.call([a / b]))?),
        View::Call(g, args) if g == f::MAX || g == f::MIN => {
            let is_best = |a: &&Expr| {
                args.iter().all(|b| {
                    sign_of(&(*a - b)).is_some_and(|side| side.is_eq() || side.is_gt() == (g == f::MAX))
                })
            };
            args.iter().find(is_best).cloned()
        }
        View::Call(g, pieces) if g == f::PIECEWISE => {
            let settled = pieces.iter().map(|piece| {
                Some((piece.args().first()?, cas_solve::inequality::holds(piece.args().get(1)?, x, &middle)?))
            });
            Some(settled.into_iter().find(|piece| piece.is_none_or(|piece| piece.1))??.0.clone())
        }
        _ => steady(part.clone()),
    };
    let smooth = integrand.map_bottom_up(|part| {
        if is_smooth && part.has(x) && part.is_by_cases() { branch(&part).unwrap_or(part) } else { part }
    });
    (!smooth.any(|part| part.has(x) && part.is_by_cases())).then_some(smooth)
}
