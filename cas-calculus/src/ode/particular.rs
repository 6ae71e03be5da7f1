//! The solutions of one equation that meet its conditions.

use cas_core::functions::{LAMBERT_W, LAMBERT_W_BRANCH};
use cas_core::parts::pi;
use cas_core::{Error, Expr, Property, Result, View};
use cas_rules::context::with_caches;

use super::check::is_refuted_near;
use super::conditions::{
    anchored, first_point, fitted, initial_values, presentable, solutions, value, value_at,
    without_empty_integrals,
};
use super::continuity::{be_wary, continuous};
use super::curve::{self, as_explicit, equation, relations};
use super::forms::{normal, vanishes};
use super::jet::{self, at, derivatives_of, substitute, x, y};
use super::linear::Operator;
use super::packs::briefly;
use super::roots::solved_for;
use super::sample::is_seen_nonzero;
use super::shorten::shortened;
use super::{branches, change, switches};

/// The solutions of a scalar equation that meet the conditions.
pub fn particular(ode: &Expr, conditions: &[Expr]) -> Result<Vec<Expr>> {
    let wanted: Vec<_> = (0..jet::order(ode)).map(|order| (0, order)).collect();
    let piece = |ode: &Expr, start: &Expr, values: &[Expr]| match &smooth_solutions(
        ode,
        &as_conditions(start, values),
    )
    .ok()?[..]
    {
        [only] => as_explicit(only).cloned(),
        _ => None,
    };
    let marched = || {
        let (start, values) = initial_values(conditions, &wanted)?;
        Some(vec![equation(y(), &switches::marched(ode, &start, &values, piece)?)])
    };
    // A step is best left in a force, which is integrated across it.
    let is_forced = Operator::read(ode)
        .is_some_and(|(operator, _)| !operator.equation().calls(cas_core::functions::HEAVISIDE));
    (!is_forced).then(marched).flatten().map_or_else(|| smooth_solutions(ode, conditions), Ok)
}

fn not_met() -> Error {
    Error::unsupported("no solution that meets the conditions was found")
}

fn as_conditions(start: &Expr, values: &[Expr]) -> Vec<Expr> {
    values.iter().enumerate().map(|(k, given)| value(0, k, start) - given).collect()
}

fn smooth_solutions(ode: &Expr, conditions: &[Expr]) -> Result<Vec<Expr>> {
    let found = with_caches(|| attempt(ode, conditions))?;
    let Some(start) = first_point(conditions) else { return Ok(found) };
    let smooth = |found: &[Expr]| {
        let of = |branch: &Expr| {
            as_explicit(branch).map_or(Some(branch.clone()), |f| Some(equation(y(), &continuous(f, &start)?)))
        };
        found.iter().map(of).collect::<Option<Vec<_>>>()
    };
    let wary = || {
        be_wary();
        smooth(&attempt(ode, conditions).ok()?)
    };
    smooth(&found)
        .or_else(|| with_caches(wary))
        .ok_or_else(|| Error::unsupported("only a solution with a jump was found"))
}

fn attempt(ode: &Expr, conditions: &[Expr]) -> Result<Vec<Expr>> {
    let wanted: Vec<_> = (0..jet::order(ode)).map(|order| (0, order)).collect();
    let is_linear = Operator::read(ode).is_some();
    if let Some((start, values)) = initial_values(conditions, &wanted).filter(|_| !is_linear) {
        let failure = || super::raw_branches(ode).map_or_else(super::no_method, |_| not_met());
        return from_start(ode, &start, &values).ok_or_else(failure);
    }
    let mut found = Vec::new();
    for branch in branches(ode).ok_or_else(super::no_method)? {
        let general = as_explicit(&branch)
            .ok_or_else(|| Error::unsupported("an implicit solution takes initial conditions only"))?;
        found.extend(
            fitted(std::slice::from_ref(general), conditions)?.into_iter().map(|one| equation(y(), &one[0])),
        );
    }
    found.retain(|branch| {
        is_linear || first_point(conditions).is_none_or(|start| !is_refuted_near(ode, branch, &start, None))
    });
    match found.is_empty() {
        true if is_linear => Err(Error::domain("no solution meets the conditions")),
        true => Err(not_met()),
        false => Ok(found),
    }
}

/// The solutions of a nonlinear equation with the given derivatives at `start`.
fn from_start(ode: &Expr, start: &Expr, values: &[Expr]) -> Option<Vec<Expr>> {
    let at_rest = || {
        let mut still = vec![Expr::zero(); values.len() + 1];
        still[0] = values[0].clone();
        (values[1..].iter().all(Expr::is_zero) && vanishes(&jet::with_derivatives(ode, &still)))
            .then(|| vec![equation(y(), &values[0])])
    };
    let is_sound = |branch: &Expr| {
        let meets = |f: &Expr| {
            derivatives_of(f, values.len() - 1)
                .iter()
                .zip(values)
                .all(|(f, value)| !is_seen_nonzero(&(value_at(f, start) - value)))
        };
        as_explicit(branch).is_none_or(meets)
            && (branch.as_items().is_some() || !is_refuted_near(ode, branch, start, Some(&values[0])))
    };
    let sound = |found: Option<Vec<Expr>>| {
        let mut kept: Vec<Expr> = Vec::new();
        for branch in found?.into_iter().filter(is_sound) {
            let is_same = |known: &Expr| matches!((as_explicit(known), as_explicit(&branch)), (Some(f), Some(g)) if vanishes(&(f - g)));
            kept.extend((!kept.contains(&branch) && !kept.iter().any(is_same)).then(|| branch.clone()));
        }
        (!kept.is_empty()).then_some(kept)
    };
    let mirrored = |(across, up): (i64, i64)| {
        let sign = |k: usize| Expr::from(up * across.pow(k as u32));
        let jets: Vec<Expr> = (0..=values.len()).map(|k| jet::derivative(k) * sign(k)).collect();
        let image = jet::with_derivatives(&at(ode, x(), &(x() * across)), &jets);
        let values: Vec<Expr> = values.iter().enumerate().map(|(k, value)| value * sign(k)).collect();
        let found = through(&image, &(start * across), &values)?;
        Some(
            found
                .iter()
                .flat_map(|branch| {
                    curve::explicit(&curve::in_old_variables(branch, &(x() * across), &(y() * up)))
                })
                .collect(),
        )
    };
    // The methods take roots as if x and y were positive.
    let signs = [start, &values[0]].map(|value| if value.is(Property::Negative).is_yes() { -1 } else { 1 });
    let is_regular = values.len() > 1
        && at_rest().is_some()
        && super::forms::kernels(ode).iter().all(|part| matches!(part.view(), View::Call(..)));
    (if is_regular { at_rest() } else { None })
        .or_else(|| sound(in_stages(ode, start, values)))
        .or_else(|| sound(through(ode, start, values)))
        .or_else(at_rest)
        .or_else(|| sound(exchanged(ode, start, values)))
        .or_else(|| sound((signs != [1, 1]).then(|| mirrored(signs.into())).flatten()))
}

/// Solves an equation of the first order for `x`, which may be regular where the other form divides by 0.
fn exchanged(ode: &Expr, start: &Expr, values: &[Expr]) -> Option<Vec<Expr>> {
    let [height] = values else { return None };
    let inverse = substitute(
        ode,
        &[(x().clone(), y().clone()), (y().clone(), x().clone()), (jet::p().clone(), jet::p().recip())],
    );
    let found = through(&change::essential(&inverse)?, height, std::slice::from_ref(start))?;
    Some(
        found
            .iter()
            .map(|branch| curve::in_old_variables(branch, y(), x()))
            .filter(|branch| branch.has(y()))
            .collect(),
    )
}

/// Fixes each constant as soon as it arises, since for special values the next integral takes a simpler form.
fn in_stages(ode: &Expr, start: &Expr, values: &[Expr]) -> Option<Vec<Expr>> {
    let [height, slope, higher @ ..] = values else { return None };
    let (slopes, variable) = match (change::lacking(ode, y()), change::lacking(ode, x())) {
        (Some(ode), _) => (inner(&change::for_slope(&ode), start, &values[1..])?, x()),
        (_, Some(ode)) if higher.is_empty() => {
            (through(&change::for_slope_by_height(&ode), height, std::slice::from_ref(slope))?, y())
        }
        _ => return None,
    };
    let next = |branch: &Expr| {
        let [relation] = &relations(branch)?[..] else { return None };
        inner(&curve::in_old_variables(relation, variable, jet::p()), start, std::slice::from_ref(height))
    };
    Some(slopes.iter().filter_map(next).flatten().collect())
}

fn inner(ode: &Expr, start: &Expr, values: &[Expr]) -> Option<Vec<Expr>> {
    in_stages(ode, start, values).or_else(|| through(ode, start, values))
}

/// Branches of the general solution that may have the given derivatives at `start`.
fn through(ode: &Expr, start: &Expr, values: &[Expr]) -> Option<Vec<Expr>> {
    let conditions = as_conditions(start, values);
    let of_function = |f: &Expr| {
        Some(
            fitted(std::slice::from_ref(f), &conditions)
                .ok()?
                .iter()
                .map(|one| equation(y(), &one[0]))
                .collect::<Vec<_>>(),
        )
    };
    let of_branch = |branch: &Expr| match (as_explicit(branch), values) {
        (Some(f), _) => of_function(f),
        (None, [height]) => through_point(branch, start, height),
        (None, _) => Some(
            curve::explicit(branch)
                .iter()
                .filter_map(|one| of_function(as_explicit(one)?))
                .flatten()
                .collect(),
        ),
    };
    Some(super::raw_branches(ode)?.iter().filter_map(of_branch).flatten().collect())
}

/// The members of an implicit or parametric family through a point, solved for `y` where that can be done.
fn through_point(branch: &Expr, start: &Expr, height: &Expr) -> Option<Vec<Expr>> {
    let (point, first) = ([(x().clone(), start.clone()), (y().clone(), height.clone())], jet::constant(1));
    let branch = anchored(branch, &point);
    let there: Vec<Expr> = relations(&branch)?
        .iter()
        .map(|relation| without_empty_integrals(&substitute(relation, &point)))
        .collect();
    let unknowns = if there.len() == 1 { vec![first.clone()] } else { vec![first.clone(), jet::t().clone()] };
    let mut found = Vec::new();
    for values in solutions(&there, &unknowns)? {
        let member = at(&branch, &first, &values[0]);
        let roots = match &relations(&member)?[..] {
            [relation] => briefly(|| solved_for(relation, y())).unwrap_or_default(),
            _ => curve::explicit(&member).iter().filter_map(as_explicit).cloned().collect(),
        };
        let lower = |root: &Expr| {
            root.replace(|part| Some(LAMBERT_W_BRANCH.call([&part.args_of(LAMBERT_W)?[0], &(-1).into()])))
        };
        let roots: Vec<Expr> = roots
            .iter()
            .cloned()
            .chain(roots.iter().filter(|root| root.calls(LAMBERT_W)).map(lower))
            .collect();
        // A root may be a period away from the point.
        let gaps: Vec<Expr> = roots.iter().map(|root| shortened(&(height - value_at(root, start)))).collect();
        let is_period = |gap: &Expr| normal(&(gap / pi())).as_rational().is_some();
        let exact: Vec<_> = roots
            .iter()
            .zip(&gaps)
            .filter(|(_, gap)| !gap.has_infinity() && !is_seen_nonzero(gap))
            .map(|pair| pair.0.clone())
            .collect();
        let shifted = roots.iter().zip(&gaps).filter(|(_, gap)| is_period(gap)).map(|(root, gap)| root + gap);
        let functions: Vec<Expr> = if exact.is_empty() { shifted.collect() } else { exact };
        found.extend(functions.iter().map(|f| equation(y(), &presentable(f, start))));
        found.extend(functions.is_empty().then_some(member));
    }
    Some(found)
}
