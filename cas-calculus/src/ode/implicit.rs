//! Equations that are not linear in their highest derivative.

use cas_core::Expr;

use super::curve::{self, equation, relations};
use super::forms::{compact, factors, free_of, linear_in, normal};
use super::jet::{self, at, derivative, p, t, x, y};
use super::roots::solved_for;

/// The irreducible factors that hold a derivative. An equation that has only one keeps its form.
pub fn differential_factors(equation: &Expr) -> Option<Vec<Expr>> {
    let found = factors(equation, |factor| jet::order(factor) > 0);
    let top = derivative(jet::order(equation));
    let degree = |f: &Expr| cas_simplify::univariate::coefficients(f, &top).map(|all| all.len());
    match &found[..] {
        [] => None,
        [only]
            if degree(only) == degree(equation)
                && (only.size() >= equation.size() || degree(only).is_none()) =>
        {
            Some(vec![equation.clone()])
        }
        _ => Some(found),
    }
}

/// An equation of the first degree for each value of the highest derivative.
pub fn solved_for_highest(equation: &Expr) -> Option<Vec<Expr>> {
    let top = derivative(jet::order(equation));
    linear_in(equation, &top)
        .is_none()
        .then(|| Some(solved_for(equation, &top)?.iter().map(|value| &top - value).collect()))?
}

/// The envelope of the straight lines that solve Clairaut's equation.
pub fn envelope(clairaut: &Expr) -> Option<Vec<Expr>> {
    let of_line = |height: &Expr| {
        let place = solved_for(&height.diff(p()), x())?.pop()?;
        let [across, up] = [place.clone(), at(height, x(), &place)].map(|side| compact(&at(&side, p(), t())));
        across.has(t()).then(|| curve::explicit(&curve::parametric(&across, &up)))
    };
    Some(solved_for(clairaut, y())?.iter().filter_map(of_line).flatten().collect())
}

/// The slope of `y'` by the other variable, after `variable` has been solved for. That other is the new `x`, and `y'`
/// the new `y`.
pub fn for_derivative(equation: &Expr, variable: &Expr) -> Option<Expr> {
    let along = equation.diff(x()) + p() * equation.diff(y());
    let (other, rate) = if variable == y() {
        (x(), -along / equation.diff(p()))
    } else {
        (y(), -along / (p() * equation.diff(p())))
    };
    let values = solved_for(equation, variable)?;
    let rates: Vec<Expr> = values.iter().map(|value| normal(&at(&rate, variable, value))).collect();
    let rate = rates.first().filter(|first| {
        !first.has_infinity() && (rates.len() <= 2 || rates.iter().all(|rate| rate == *first))
    })?;
    Some(jet::substitute(
        &free_of(rate, variable)?,
        &[(other.clone(), x().clone()), (p().clone(), y().clone())],
    ))
}

/// The curves on which both the equation and a relation that holds `y'` are true. That slope is eliminated, or is
/// their parameter.
pub fn with_slope(ode: &Expr, branches: &[Expr]) -> Option<Vec<Expr>> {
    let of_branch = |branch: &Expr| {
        let relation = relations(branch)?.pop()?;
        let pair = Expr::tuple([equation(&at(ode, p(), t()), &Expr::zero()), at(branch, p(), t())]);
        let without_slope = || {
            let [slope] = &solved_for(&relation, p())?[..] else { return None };
            let parts =
                factors(&at(ode, p(), slope), |factor| factor.has(y()) && factor.has(&jet::constant(1)));
            (parts.len() == 1).then(|| equation(&parts[0], &Expr::zero()))
        };
        Some(without_slope().or_else(|| curve::by_parameter(&pair)).unwrap_or(pair))
    };
    branches.iter().map(of_branch).collect()
}
