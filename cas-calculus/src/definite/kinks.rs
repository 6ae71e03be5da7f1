//! Where to cut a range, and what the integrand is between the cuts.

use cas_core::parts::infinity;
use cas_core::sample::sample;
use cas_core::{Expr, Property, View, functions as f, parts};
use cas_simplify::complex_parts;
use cas_simplify::decide::{compare, real_number, sign};
use cas_simplify::polish::tidy;
use cas_solve::breaks::{between, break_points, sorted_between};

use super::conditions::is_never_inside;

/// The break points of an expression in a range.
pub(super) struct Breaks {
    /// Those that lie inside, in order.
    pub inner: Vec<Expr>,
    /// Those that lie inside for some values of real parameters, or may do so.
    pub unplaced: Vec<Expr>,
}

impl Breaks {
    /// A pole or branch point whose place depends on undeclared parameters is in general position, off the range.
    pub fn of(expr: &Expr, x: &Expr, low: &Expr, high: &Expr) -> Option<Self> {
        let is_rising = compare(low, high).is_some_and(|order| order.is_lt());
        let points = if is_rising {
            break_points(expr, x, low, high)
        } else {
            break_points(expr, x, &-infinity(), &infinity())
        }?;
        let has_kinks = expr.any(|part| part.has(x) && part.is_by_cases());
        let (mut placed, mut unplaced) = (Vec::new(), Vec::new());
        for point in points {
            let all = Expr::list([low, &point, high]);
            let symbols = all.free_symbols();
            let is_generic = symbols.iter().any(|symbol| !Expr::from(*symbol).is(Property::Real).is_yes());
            let is_inside = |round| {
                let values: Option<Vec<f64>> =
                    all.subs_all(&sample(&symbols, round)).args().iter().map(real_number).collect();
                values.is_some_and(|v| (v[1] - v[0]) * (v[2] - v[1]) > 0.0)
            };
            let sides = [compare(low, &point), compare(&point, high)];
            match () {
                () if symbols.is_empty() || is_rising && sides.iter().all(Option::is_some) => {
                    placed.push(point)
                }
                () if sides.iter().flatten().any(|side| side.is_eq() || side.is_gt() && is_rising) => {}
                // One such as the middle of the range is not off it.
                () if is_generic && !has_kinks => placed.extend((0..8).all(is_inside).then_some(point)),
                () if is_never_inside(&point, low, high) => {}
                () if has_kinks => return None,
                () => unplaced.push(point),
            }
        }
        Some(Self { inner: sorted_between(placed, low, high)?, unplaced })
    }
}

/// The break points that lie inside the range whatever the parameters are, in order.
pub(crate) fn inner_points(expr: &Expr, x: &Expr, low: &Expr, high: &Expr) -> Option<Vec<Expr>> {
    Some(Breaks::of(expr, x, low, high)?.inner)
}

/// The integrand without steps and kinks, on an interval that has none inside.
pub(crate) fn smooth_form(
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
