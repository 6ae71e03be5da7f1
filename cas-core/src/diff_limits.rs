//! Where the formal rules of differentiation end: at the joins of a `Piecewise`, and under integrals and sums.

use crate::expr::binding::Scope;
use crate::functions::{ABS, EQUAL, Family, HEAVISIDE, INTEGRAL, SUM, Singularity};
use crate::parts::{dummy, exponent_of, infinite_sign};
use crate::{Constant, Expr, Function, Property, Truth, View};

/// The pieces that come first in the derivative of a `Piecewise`: `nan` at each jump or corner, and `undone`
/// at each join that takes a limit to decide.
pub(crate) fn at_joins(call: &Expr, x: &Expr, undone: &Expr) -> Vec<Expr> {
    let mut pieces = Vec::new();
    for gap in call.singularities().iter().flatten().rev().map(Singularity::expr).filter(|gap| gap.has(x)) {
        let slope = gap.diff(x);
        let point = (!slope.has(x) && !slope.is_zero()).then(|| -gap.subs(x, Expr::zero()) / slope);
        let condition =
            point.as_ref().map_or_else(|| EQUAL.call([gap, &Expr::zero()]), |at| EQUAL.call([x, at]));
        let value = match point.and_then(|point| is_smooth_at(call, x, &point)) {
            Some(Truth::Yes) => continue,
            Some(Truth::No) => Constant::Nan.into(),
            _ => undone.clone(),
        };
        let piece = Expr::tuple([value, condition]);
        if !pieces.contains(&piece) {
            pieces.push(piece);
        }
    }
    pieces
}

/// Compares the values and slopes of the pieces that hold left of the point, at it and right of it.
fn is_smooth_at(call: &Expr, x: &Expr, point: &Expr) -> Option<Truth> {
    let piece_on = |side: i64| {
        let settled = |part: &Expr| match part.view() {
            View::Call(relation, [a, b]) if relation.is_relation() => {
                let (gap, slope) = ((a - b).subs(x, point), (a - b).diff(x));
                let is_here = gap.is_zero() && !slope.has(x);
                let value = if is_here { slope * side } else { gap };
                Some(if value.is_zero() && !is_here {
                    part.clone()
                } else {
                    relation.call([value, Expr::zero()])
                })
            }
            _ => None,
        };
        let mut pieces =
            call.args().iter().filter_map(|piece| Some((piece.args().first()?, piece.args().get(1)?)));
        let first = pieces.find_map(|(value, holds)| {
            Some((value, holds.replace(settled))).filter(|(_, holds)| *holds != Expr::from(false))
        });
        first.filter(|(_, holds)| *holds == Expr::from(true)).map(|(value, _)| value)
    };
    let [left, middle, right] = [piece_on(-1)?, piece_on(0)?, piece_on(1)?];
    if middle.as_constant() == Some(Constant::Nan) {
        return Some(Truth::No);
    }
    let is_regular = |part: &Expr| {
        let is_clear = |one: &Singularity| match one.expr().subs(x, point) {
            there if matches!(one, Singularity::Pole(_) | Singularity::Jump(_)) => {
                there.is(Property::Nonzero).is_yes()
            }
            there => there.is(Property::Positive).is_yes(),
        };
        !part.has(x) || part.singularities().is_some_and(|all| all.iter().all(is_clear))
    };
    if ![left, middle, right].iter().all(|piece| piece.postorder().all(is_regular)) {
        return None;
    }
    let agree = |a: &Expr, b: &Expr| (a - b).subs(x, point).equals_zero();
    let exists = agree(left, middle) & agree(right, middle) & agree(&left.diff(x), &right.diff(x));
    // The piece at the point gives the derivative there only if it has the slope of its neighbours.
    Some(if exists.is_yes() && !agree(&left.diff(x), &middle.diff(x)).is_yes() {
        Truth::Unknown
    } else {
        exists
    })
}

/// Whether the derivative by `x` of an integral or sum is that of its body, integrated or summed.
pub(crate) fn may_pass_inside(binder: Function, scope: &Scope, x: &Expr) -> bool {
    let (t, body) = (scope.variable, scope.body);
    let is_unbounded = scope.outside.iter().any(Expr::has_infinity);
    let is_formal =
        || body.any(|part| matches!(part.view(), View::Call(f, _) if f.is_arbitrary()) && part.has(t));
    match binder {
        _ if binder == SUM => !is_unbounded || is_formal() || is_power_series(body, t, x),
        _ if binder == INTEGRAL => {
            !has_moving_singularity(scope, x) && (!is_unbounded || is_formal() || falls_exponentially(scope))
        }
        _ => true,
    }
}

/// Inside its disc of convergence, a power series is differentiated term by term.
fn is_power_series(term: &Expr, k: &Expr, x: &Expr) -> bool {
    term.factors().iter().filter(|factor| factor.has(x) && factor.has(k)).all(|factor| {
        let (base, exponent) = factor.base_and_exponent();
        !base.has(k) && !exponent.has(x) && exponent.diff(k).is_integer()
    })
}

/// Whether a singularity may move along the range with `x`. That of `Abs` is mild, and that of `Heaviside`
/// has its derivative. A complex `x` is in general position, so that poles and branch points miss the range.
fn has_moving_singularity(scope: &Scope, x: &Expr) -> bool {
    let signs = [(Property::Nonnegative, Property::Positive), (Property::Nonpositive, Property::Negative)];
    let has_sign = |end: &Expr, weak| {
        end.is(weak).is_yes()
            || infinite_sign(end) == Some(if weak == Property::Nonnegative { 1 } else { -1 })
    };
    let sign = signs.into_iter().find(|(weak, _)| scope.outside.iter().all(|end| has_sign(end, *weak)));
    let t = dummy(&[sign.map_or(Property::Real, |(_, strict)| strict)], &[scope.body]);
    scope.body.subs(scope.variable, &t).any(|part| {
        let is_mild = part.args_of(ABS).or(part.args_of(HEAVISIDE)).is_some();
        let moves = |one: &Singularity| {
            let u = one.expr();
            let is_on_range =
                matches!(one, Singularity::Jump(_)) || x.is(Property::Real).is_yes() || u.calls(ABS);
            is_on_range && u.has(x) && u.has(&t) && !u.is(Property::Nonzero).is_yes()
        };
        !is_mild && part.singularities().is_some_and(|all| all.iter().any(moves))
    })
}

/// Whether a factor falls like `exp(-t^n)` at each infinite end, and the others grow like powers at most.
fn falls_exponentially(scope: &Scope) -> bool {
    let far = dummy(&[Property::Positive], &[scope.body]);
    scope.outside.iter().filter_map(infinite_sign).all(|side| {
        let body = scope.body.subs(scope.variable, &(&far * side));
        let falls = |u: &Expr| {
            let is_power = |factor: &Expr| {
                !factor.has(&far)
                    || *factor.base_and_exponent().0 == far
                        && factor.base_and_exponent().1.is(Property::Positive).is_yes()
            };
            u.is(Property::Negative).is_yes() && u.factors().iter().all(is_power)
        };
        let is_decay = |factor: &Expr| {
            exponent_of(factor)
                .is_some_and(|u| u.has(&far) && u.terms().iter().filter(|term| term.has(&far)).all(falls))
        };
        let may_grow_fast = |part: &Expr| match part.view() {
            _ if !part.has(&far) => false,
            View::Pow(_, exponent) => exponent.has(&far),
            View::Call(f, [z]) if f.family() == Family::Circular => {
                !z.is(Property::Real).is_yes() || part.singularities() != Some(Vec::new())
            }
            View::Call(f, _) => f.family() != Family::Logarithm,
            _ => false,
        };
        body.factors().iter().any(is_decay)
            && body.factors().iter().all(|factor| is_decay(factor) || !factor.any(may_grow_fast))
    })
}
