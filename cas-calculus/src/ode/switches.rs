//! Equations with steps and impulses.

use std::cmp::Ordering;

use cas_core::functions::{
    AND, DERIVED, DIRAC_DELTA, GREATER, GREATER_EQUAL, HEAVISIDE, LESS, LESS_EQUAL, NOT, OR, PIECEWISE,
};
use cas_core::{Constant, Expr, View};
use cas_simplify::decide::compare;

use super::forms::linear_in;
use super::jet::{derivatives_of, x};

/// Writes cases that depend on linear conditions on `x` by steps. The values at the joins do not matter to a solution.
pub fn without_cases(equation: &Expr) -> Expr {
    equation.map_bottom_up(|part| {
        let by_steps = |pieces: &[Expr]| {
            let (last, others) = pieces.split_last().filter(|_| part.has(x()))?;
            let [otherwise, always] = last.args() else { return None };
            others.iter().rev().try_fold(
                (always.as_constant() == Some(Constant::True)).then(|| otherwise.clone())?,
                |rest, piece| {
                    let holds = indicator(piece.args().get(1)?)?;
                    Some(&piece.args()[0] * &holds + rest * (1 - holds))
                },
            )
        };
        part.args_of(PIECEWISE).and_then(by_steps).map_or(part.clone(), |sum| with_single_steps(&sum))
    })
}

fn has_unknown(expr: &Expr) -> bool {
    expr.any(|part| super::jet::is_variable(part) || super::conditions::as_value(part).is_some())
}

/// 1 where the condition holds, and else 0.
fn indicator(condition: &Expr) -> Option<Expr> {
    let View::Call(function, args) = condition.view() else { return None };
    let above = |u: Expr| {
        let [offset, slope] =
            linear_in(&u, x()).filter(|parts| !has_unknown(&parts[0]) && parts[1].is_number())?;
        let step = HEAVISIDE.call([x() + offset / &slope]);
        (!slope.is_zero()).then(|| if slope.has_minus_sign() { 1 - step } else { step })
    };
    match args {
        [a, b] if function == LESS || function == LESS_EQUAL => above(b - a),
        [a, b] if function == GREATER || function == GREATER_EQUAL => above(a - b),
        [inner] if function == NOT => Some(1 - indicator(inner)?),
        _ if function == AND => args.iter().map(indicator).product(),
        _ if function == OR => {
            Some(1 - args.iter().map(|part| Some(1 - indicator(part)?)).product::<Option<Expr>>()?)
        }
        _ => None,
    }
}

/// The place of a step, and whether it rises there.
fn as_step(part: &Expr) -> Option<(Expr, bool)> {
    let [offset, slope] = linear_in(&part.args_of(HEAVISIDE)?[0], x())
        .filter(|parts| parts[1].is_number() && !parts[1].is_zero())?;
    (!has_unknown(&offset)).then(|| (-offset / &slope, !slope.has_minus_sign()))
}

/// The places of the steps in rising order, if that is known.
pub fn places(expr: &Expr) -> Option<Vec<Expr>> {
    let mut sorted: Vec<Expr> = Vec::new();
    for part in expr.postorder().filter(|part| part.args_of(HEAVISIDE).is_some() && super::jet::varies(part))
    {
        let place = as_step(part)?.0;
        let orders: Vec<Ordering> =
            sorted.iter().map(|known| compare(known, &place)).collect::<Option<_>>()?;
        if !orders.contains(&Ordering::Equal) {
            sorted.insert(orders.iter().filter(|order| order.is_lt()).count(), place);
        }
    }
    Some(sorted)
}

/// `expr` where `x` has passed exactly the places `passed`.
fn between(expr: &Expr, passed: &[Expr]) -> Expr {
    let is_passed = |place: &Expr| passed.iter().any(|known| compare(known, place) == Some(Ordering::Equal));
    expr.replace(|part| as_step(part).map(|(place, rises)| i64::from(is_passed(&place) == rises).into()))
}

/// A sum in which each term has at most one step.
fn with_single_steps(expr: &Expr) -> Expr {
    let Some(all) = places(expr) else { return expr.clone() };
    let switched = |k: usize| {
        super::forms::compact(&(between(expr, &all[..=k]) - between(expr, &all[..k])))
            * HEAVISIDE.call([x() - &all[k]])
    };
    between(expr, &[]) + Expr::sum((0..all.len()).map(switched))
}

/// The solution of an initial-value problem from step to step. `solve` takes an equation without steps, a point and the
/// derivatives there.
pub fn marched(
    ode: &Expr,
    start: &Expr,
    values: &[Expr],
    solve: impl Fn(&Expr, &Expr, &[Expr]) -> Option<Expr>,
) -> Option<Expr> {
    let all = places(ode).filter(|all| !all.is_empty() && !ode.calls(DIRAC_DELTA))?;
    let home =
        all.iter().map(|place| Some(usize::from(compare(place, start)?.is_le()))).sum::<Option<usize>>()?;
    let mut pieces = vec![solve(&between(ode, &all[..home]), start, values)?];
    let continued = |from: &Expr, place: &Expr, passed: usize| {
        let there: Vec<Expr> =
            derivatives_of(from, values.len() - 1).iter().map(|f| f.subs(x(), place)).collect();
        solve(&between(ode, &all[..passed]), place, &there).filter(|_| !there.iter().any(Expr::has_infinity))
    };
    for (k, place) in all.iter().enumerate().skip(home) {
        pieces.push(continued(pieces.last()?, place, k + 1)?);
    }
    for (k, place) in all.iter().enumerate().take(home).rev() {
        pieces.insert(0, continued(&pieces[0], place, k)?);
    }
    let conditions = all.iter().map(|place| LESS.call([x(), place])).chain([true.into()]);
    Some(PIECEWISE.call(pieces.into_iter().zip(conditions).map(|(f, condition)| Expr::tuple([f, condition]))))
}

/// The order and the argument of a derivative of an impulse.
fn as_doublet(part: &Expr) -> Option<(i64, &Expr)> {
    let [name, orders, u] = part.args_of(DERIVED)? else { return None };
    Some((orders.args().first()?.as_i64().filter(|_| name.as_text() == Some(DIRAC_DELTA.name()))?, u))
}

/// An antiderivative by parts, if `f` holds a derivative of an impulse, as a couple on a beam is.
pub fn across_doublet(f: &Expr, variable: &Expr) -> Option<Expr> {
    let (doublet, name) = (
        f.postorder().find(|part| as_doublet(part).is_some() && part.has(variable))?,
        super::jet::private("d", 0),
    );
    let (order, u) = as_doublet(doublet)?;
    let ([rest, weight], [_, slope]) = (linear_in(&f.subs(doublet, &name), &name)?, linear_in(u, variable)?);
    let lower =
        (1..order).fold(DIRAC_DELTA.call([&name]), |impulse, _| impulse.diff(&name)).subs(&name, u) / slope;
    let integral = |f: &Expr| cas_core::budget::deeper(|| super::quadrature::integral(f, variable));
    (!weight.any(|part| as_doublet(part).is_some()))
        .then(|| &weight * &lower - integral(&(weight.diff(variable) * lower)) + integral(&rest))
}

/// The derivative of this order as a condition at `point` sees it. A step or an impulse at that very point belongs to
/// the range: the first condition holds just before it, and a later one just after it.
pub fn derivative_beside(f: &Expr, order: usize, point: &Expr, is_first: bool) -> Expr {
    let off_impulses = |f: Expr| {
        f.replace(|part| (part.args_of(DIRAC_DELTA).is_some() || as_doublet(part).is_some()).then(Expr::zero))
    };
    (0..order).fold(off_impulses(f.clone()), |f, _| off_impulses(f.diff(x()))).replace(|part| {
        let u = part
            .args_of(HEAVISIDE)
            .map(|args| &args[0])
            .filter(|u| u.has(x()) && u.subs(x(), point).is_zero())?;
        Some(HEAVISIDE.call([u.diff(x()).subs(x(), point) * if is_first { -1 } else { 1 }]))
    })
}
