//! Initial and boundary conditions.

use cas_core::functions::{INTEGRAL, LOG, SUBS};
use cas_core::parts::{i, pi};
use cas_core::{Error, Expr, Function, Property, Result, View};
use cas_rules::context::with_caches;
use cas_series::{Side, limit};
use cas_solve::linear::solve_linear;

use super::check::is_refuted_near;
use super::continuity::{be_wary, continuous};
use super::curve::{self, as_explicit, equation, relations};
use super::forms::{compact, linear_in, normal, vanishes};
use super::jet::{self, at, derivatives_of, substitute, x, y};
use super::linear::Operator;
use super::packs::briefly;
use super::roots::solved_for;
use super::sample::is_seen_nonzero;
use super::shorten::shortened;
use super::{branches, change, switches};

/// In a condition, the derivative of this order of the unknown with this number, at `point`.
pub fn value(unknown: usize, order: usize, point: &Expr) -> Expr {
    Function::undefined("_value").call([&unknown.into(), &order.into(), point])
}

pub fn as_value(part: &Expr) -> Option<(usize, usize, &Expr)> {
    let View::Call(head, [unknown, order, point]) = part.view() else { return None };
    let number = |n: &Expr| usize::try_from(n.as_i64()?).ok();
    Some((number(unknown).filter(|_| head.name() == "_value")?, number(order)?, point))
}

/// The first finite point that the conditions name.
pub fn first_point(conditions: &[Expr]) -> Option<Expr> {
    let mut points = conditions.iter().flat_map(Expr::postorder).filter_map(as_value).map(|value| value.2);
    points.find(|point| !point.has_infinity()).cloned()
}

/// The point, and the values there of the derivatives with these numbers and orders, if the conditions give just those.
pub fn initial_values(conditions: &[Expr], wanted: &[(usize, usize)]) -> Option<(Expr, Vec<Expr>)> {
    let point = first_point(conditions).filter(|_| conditions.len() == wanted.len())?;
    let names: Vec<Expr> = (0..wanted.len()).map(|k| jet::private("v", k)).collect();
    let pairs: Vec<_> =
        wanted.iter().map(|(unknown, order)| value(*unknown, *order, &point)).zip(names.clone()).collect();
    let values = solve_linear(
        &conditions.iter().map(|condition| condition.subs_all(&pairs)).collect::<Vec<_>>(),
        &names,
    )??;
    let is_open = |part: &Expr| names.contains(part) || as_value(part).is_some();
    (!values.iter().any(|value| value.any(is_open))).then_some((point, values))
}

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
        Some(vec![equation(y(), &switches::marched(ode, &start, &values, &piece)?)])
    };
    // A step is best left in a force, which is integrated across it.
    let is_forced = Operator::read(ode)
        .is_some_and(|(operator, _)| !operator.equation().calls(cas_core::functions::HEAVISIDE));
    (!is_forced).then(marched).flatten().map_or_else(|| smooth_solutions(ode, conditions), Ok)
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
        return from_start(ode, &start, &values).ok_or_else(super::no_method);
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
        true => Err(Error::unsupported("no solution that meets the conditions was found")),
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

/// Makes each quadrature start at the point, if that fixes its upper end.
fn anchored(expr: &Expr, point: &[(Expr, Expr)]) -> Expr {
    let definite = |f: &Expr, s: &Expr, end: &Expr| {
        let (start, name) =
            (substitute(end, point), (1..).map(|k| jet::private("s", k)).find(|name| !f.has(name))?);
        (!jet::varies(&start) && !start.has_infinity())
            .then(|| INTEGRAL.call([f.subs(s, &name), Expr::tuple([&name, &start, end])]))
    };
    expr.replace(|part| {
        let (integral, end) = match part.args_of(SUBS) {
            Some([body, _, end]) => (body.args_of(INTEGRAL)?, Some(end)),
            _ => (part.args_of(INTEGRAL)?, None),
        };
        let [f, s] = integral else { return None };
        let end = end.or(s.as_symbol().map(|_| s))?;
        let inner: Vec<_> = point.iter().cloned().chain([(s.clone(), substitute(end, point))]).collect();
        definite(&anchored(f, &inner), s, end)
    })
}

fn without_empty_integrals(expr: &Expr) -> Expr {
    expr.replace(|part| {
        matches!(part.args_of(INTEGRAL)?.get(1)?.as_items()?, [_, low, high] if low == high).then(Expr::zero)
    })
}

/// The value at a point, or the limit there.
fn value_at(f: &Expr, point: &Expr) -> Expr {
    let direct = without_empty_integrals(&at(f, x(), point));
    if !direct.has_infinity() && !point.has_infinity() {
        return direct;
    }
    let side = if point.has_infinity() { Side::Both } else { Side::Right };
    let found =
        briefly(|| limit(f, x(), point, side).ok()).filter(|found| !found.calls(cas_core::functions::LIMIT));
    found.unwrap_or_else(|| cas_core::Constant::Nan.into())
}

/// The functions with each choice of their constants that meets the conditions.
pub fn fitted(functions: &[Expr], conditions: &[Expr]) -> Result<Vec<Vec<Expr>>> {
    let start = first_point(conditions).unwrap_or_else(Expr::zero);
    let functions: Vec<Expr> =
        functions.iter().map(|f| anchored(f, &[(x().clone(), start.clone())])).collect();
    let constants = jet::constants(&Expr::list(&functions));
    let mut equations = Vec::new();
    for condition in conditions {
        let equation = condition.replace(|part| {
            let (unknown, order, point) = as_value(part)?;
            let f =
                switches::derivative_beside(&functions[unknown], order, point, is_first(point, conditions));
            Some(regular_part(&f, point, &constants, &mut equations))
        });
        equations.push(equation);
    }
    if equations.iter().any(Expr::has_infinity) {
        return Err(Error::unsupported(
            "each condition must give a value of the function at a regular point",
        ));
    }
    let all = solutions(&equations, &constants)
        .ok_or_else(|| Error::unsupported("the conditions cannot be solved for the constants"))?;
    let with = |functions: &[Expr], values: &Vec<Expr>| {
        let pairs: Vec<_> = constants.iter().cloned().zip(values.iter().cloned()).collect();
        functions.iter().map(|f| presentable(&substitute(f, &pairs), &start)).collect::<Vec<_>>()
    };
    // One member of a nonlinear family may be its limit for a large constant.
    if let ([], [f], [constant]) = (&all[..], &functions[..], &constants[..]) {
        let last = at(&normal(&at(f, constant, &constant.recip())), constant, &Expr::zero());
        return if last.has_infinity() { Ok(Vec::new()) } else { fitted(&[last], conditions) };
    }
    Ok(all.iter().map(|values| with(&functions, values)).collect())
}

/// Whether a sample shows that the functions miss a condition.
pub fn are_seen_to_fail(conditions: &[Expr], functions: &[Expr]) -> bool {
    let value = |part: &Expr| {
        let (unknown, order, point) = as_value(part)?;
        Some(value_at(
            &switches::derivative_beside(&functions[unknown], order, point, is_first(point, conditions)),
            point,
        ))
    };
    conditions.iter().any(|condition| is_seen_nonzero(&condition.replace(value)))
}

/// Whether no condition is known to be given before `point`.
fn is_first(point: &Expr, conditions: &[Expr]) -> bool {
    let mut others = conditions.iter().flat_map(Expr::postorder).filter_map(as_value).map(|value| value.2);
    let is_before = |other: &Expr| {
        (point - other).is(Property::Positive).is_yes() || other.is_zero() && point.has_symbols()
    };
    !others.any(is_before)
}

/// The value at a point. If just one constant's term is unbounded there, that constant is added to `zeros`.
fn regular_part(f: &Expr, point: &Expr, constants: &[Expr], zeros: &mut Vec<Expr>) -> Expr {
    let direct = without_empty_integrals(&at(f, x(), point));
    if !direct.has_infinity() && !point.has_infinity()
        || constants.iter().any(|c| !jet::constants(&f.diff(c)).is_empty())
    {
        return if direct.has_infinity() || point.has_infinity() { value_at(f, point) } else { direct };
    }
    let rest = substitute(f, &constants.iter().map(|c| (c.clone(), Expr::zero())).collect::<Vec<_>>());
    let terms = constants.iter().map(|c| (c, value_at(&f.diff(c), point)));
    let (unbounded, finite): (Vec<_>, Vec<_>) = terms.partition(|(_, value)| value.has_infinity());
    match &unbounded[..] {
        [] => {}
        [(constant, value)] if value.as_constant() != Some(cas_core::Constant::Nan) => {
            zeros.push((*constant).clone())
        }
        _ => return cas_core::Constant::Nan.into(),
    }
    value_at(&rest, point) + Expr::sum(finite.into_iter().map(|(c, value)| c * value))
}

/// Values of the unknowns at which all the equations hold, as far as samples can tell those of other branches apart.
fn solutions(equations: &[Expr], unknowns: &[Expr]) -> Option<Vec<Vec<Expr>>> {
    if equations.iter().any(Expr::has_infinity) {
        return None;
    }
    let holds = |values: &Vec<Expr>| {
        let pairs: Vec<_> = unknowns.iter().cloned().zip(values.iter().cloned()).collect();
        equations
            .iter()
            .map(|equation| substitute(equation, &pairs))
            .all(|rest| !rest.has_infinity() && !is_seen_nonzero(&rest))
    };
    let mut all = match unknowns {
        [] => return Some(if equations.iter().all(vanishes) { vec![Vec::new()] } else { Vec::new() }),
        _ if let Some(found) = solve_linear(equations, unknowns) => found.into_iter().collect(),
        _ => one_by_one(equations, unknowns)
            .or_else(|| briefly(|| cas_solve::solve_system(equations, unknowns).ok()))?,
    };
    all.retain(holds);
    Some(all)
}

fn one_by_one(equations: &[Expr], unknowns: &[Expr]) -> Option<Vec<Vec<Expr>>> {
    let mut pairs: Vec<(&Expr, usize)> = equations
        .iter()
        .flat_map(|e| (0..unknowns.len()).map(move |k| (e, k)))
        .filter(|(e, k)| e.has(&unknowns[*k]))
        .collect();
    if pairs.is_empty() {
        return Some(vec![unknowns.to_vec()]);
    }
    pairs.sort_by_key(|(e, k)| {
        (unknowns.iter().filter(|c| e.has(c)).count(), linear_in(e, &unknowns[*k]).is_none())
    });
    pairs.into_iter().find_map(|(used, place)| {
        let mut found = Vec::new();
        for root in briefly(|| solved_for(used, &unknowns[place]))? {
            let rest: Vec<Expr> = equations
                .iter()
                .filter(|e| *e != used)
                .map(|e| compact(&at(e, &unknowns[place], &root)))
                .collect();
            for mut values in one_by_one(&rest, unknowns)? {
                values[place] = compact(&substitute(
                    &root,
                    &unknowns.iter().cloned().zip(values.clone()).collect::<Vec<_>>(),
                ));
                found.push(values);
            }
        }
        Some(found)
    })
}

/// A short form, in which the arguments of powers and logarithms are positive at the start, if that saves an `I`.
fn presentable(f: &Expr, start: &Expr) -> Expr {
    let is_negative = |u: &Expr| u.has(x()) && at(u, x(), start).is(Property::Negative).is_yes();
    let turned = f.map_bottom_up(|part| match part.view() {
        View::Pow(base, n) if !n.is_integer() && is_negative(base) => Expr::from(-1).pow(n) * (-base).pow(n),
        View::Call(function, [u]) if function == LOG && is_negative(u) => LOG.call([-u]) + i() * pi(),
        _ => part,
    });
    let is_complex = |f: &Expr| {
        f.any(|part| *part == i() || part.base_and_exponent().0.as_i64() == Some(-1) && !part.is_number())
    };
    if jet::constants(f).is_empty() {
        shortened(if is_complex(f) { &turned } else { f })
    } else {
        by_constants(f)
    }
}

/// Gives each constant that is left one term.
pub fn by_constants(f: &Expr) -> Expr {
    let constants = jet::constants(f);
    if constants.iter().any(|c| !jet::constants(&f.diff(c)).is_empty()) {
        return compact(f);
    }
    let rest = substitute(f, &constants.iter().map(|c| (c.clone(), Expr::zero())).collect::<Vec<_>>());
    shortened(&rest) + Expr::sum(constants.iter().map(|c| c * shortened(&f.diff(c))))
}
