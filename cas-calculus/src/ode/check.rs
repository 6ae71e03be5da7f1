//! The check of each solution at sample points, before it is returned.

use cas_core::{Expr, Function, Truth, View};

use super::curve::{as_explicit, as_parametric, relations};
use super::jet::{self, derivatives_of, t, with_derivatives, x, y};
use super::sample::Program;

const ROUNDS: u64 = 32;
/// The check gives up after so many points without a value.
const MOST_BLANKS: usize = 8;

/// What is left of `equation` along a branch, and the relations that a point of the branch must meet.
fn residual(equation: &Expr, branch: &Expr) -> Option<(Expr, Vec<Expr>)> {
    let order = jet::order(equation);
    if let Some(f) = as_explicit(branch) {
        return Some((with_derivatives(equation, &derivatives_of(f, order)), Vec::new()));
    }
    let relations = relations(branch)?;
    // A tangent of the branch in the space of x, y and t.
    let variables = [x(), y(), t()];
    let tangent = match &relations.iter().map(|g| variables.map(|v| g.diff(v))).collect::<Vec<_>>()[..] {
        [[a, b, _]] => [b.clone(), -a, Expr::zero()],
        [g, h] => [(1, 2), (2, 0), (0, 1)].map(|(j, k)| &g[j] * &h[k] - &g[k] * &h[j]),
        _ => return None,
    };
    let mut values = vec![y().clone()];
    for k in 0..order {
        values.push(
            Expr::sum(variables.iter().zip(&tangent).map(|(v, speed)| values[k].diff(v) * speed))
                / &tangent[0],
        );
    }
    let rest = with_derivatives(equation, &values);
    Some(match as_parametric(branch) {
        Some([across, up]) => (super::curve::in_old_variables(&rest, across, up), Vec::new()),
        None => (rest, relations),
    })
}

/// The derivative of a `Piecewise` may lack a value at a join only.
fn has_no_value(expr: &Expr) -> bool {
    expr.has_infinity()
        && expr
            .replace(|part| part.args_of(cas_core::functions::PIECEWISE).map(|_| t().clone()))
            .has_infinity()
}

/// A function that a user's rule brings in is not an arbitrary one, and has no values.
fn has_unknown_function(equation: &Expr, branch: &Expr) -> bool {
    let is_given =
        |function: Function| equation.calls(function) || equation.has(&Expr::text(function.name()));
    branch.any(|part| matches!(part.view(), View::Call(function, _) if function.is_undefined() && !is_given(function)))
}

/// Whether the branch meets its equation at one of many points, as one that holds on a part of the plane does. Only `No`
/// is relied on.
pub fn holds(equation: &Expr, branch: &Expr) -> Truth {
    let Some((rest, relations)) = residual(equation, branch) else { return Truth::No };
    if has_no_value(&rest) || has_no_value(branch) {
        return Truth::No;
    }
    if has_unknown_function(equation, branch) {
        return Truth::Unknown;
    }
    let (program, curve) = (Program::of(relations.iter().chain([&rest])), Program::of(&relations));
    let movable = jet::constants(branch).into_iter().chain([y(), x(), t()].map(Expr::clone));
    let movable: Vec<usize> = movable.filter_map(|symbol| curve.position(&symbol)).collect();
    let choices: Vec<Vec<usize>> = match relations.len() {
        0 => vec![Vec::new()],
        1 => movable.iter().map(|place| vec![*place]).collect(),
        _ => movable
            .iter()
            .enumerate()
            .flat_map(|(at, a)| movable[at + 1..].iter().map(|b| vec![*a, *b]))
            .collect(),
    };
    let fails_at = |round| {
        choices.iter().find_map(|places| {
            let mut point = program.point(round);
            curve.settle(&mut point, places)?;
            Some(program.run(&point)?.last()?.is_nonzero())
        })
    };
    let (mut failures, mut blanks) = (0, 0);
    for round in 0..ROUNDS {
        match fails_at(round) {
            Some(false) => return Truth::Yes,
            Some(true) => failures += 1,
            None if blanks == MOST_BLANKS => break,
            None => blanks += 1,
        }
    }
    if failures > 0 { Truth::No } else { Truth::Unknown }
}

/// Whether a branch without constants fails its equation on both sides of its point `(start, height)`.
pub fn is_refuted_near(equation: &Expr, branch: &Expr, start: &Expr, height: Option<&Expr>) -> bool {
    let Some((rest, relations)) = residual(equation, branch).filter(|(rest, _)| !has_no_value(rest)) else {
        return true;
    };
    if has_unknown_function(equation, branch) {
        return false;
    }
    let (gap, rise) = (jet::private("h", 0), jet::private("h", 1));
    let near = [(x().clone(), start + &gap), (y().clone(), height.unwrap_or(y()) + &rise)];
    let exprs: Vec<Expr> = relations.iter().chain([&rest]).map(|expr| jet::substitute(expr, &near)).collect();
    let (program, curve) = (Program::of(&exprs), Program::of(&exprs[..relations.len()]));
    let fails_at = |round: u64, step: f64| {
        let mut point = program.point(round);
        for place in [&gap, &rise].into_iter().filter_map(|symbol| program.position(symbol)) {
            point[place] = step.into();
        }
        curve.settle(&mut point, curve.position(&rise).as_slice())?;
        Some(program.run(&point)?.last()?.is_nonzero())
    };
    let verdicts: Vec<bool> =
        (0..3).flat_map(|round| [0.01, -0.01].map(|step| fails_at(round, step))).flatten().collect();
    !verdicts.is_empty() && verdicts.iter().all(|fails| *fails)
}
