//! Initial and boundary conditions, and the constants that meet them.

use cas_core::functions::{INTEGRAL, LOG, SUBS};
use cas_core::parts::{i, pi};
use cas_core::{Error, Expr, Function, Property, Result, View};
use cas_series::{Side, limit};
use cas_solve::linear::solve_linear;

use super::forms::{compact, linear_in, normal, vanishes};
use super::jet::{self, at, substitute, x};
use super::packs::briefly;
use super::roots::solved_for;
use super::sample::is_seen_nonzero;
use super::shorten::shortened;
use super::switches;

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

/// Makes each quadrature start at the point, if that fixes its upper end.
pub fn anchored(expr: &Expr, point: &[(Expr, Expr)]) -> Expr {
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

pub fn without_empty_integrals(expr: &Expr) -> Expr {
    expr.replace(|part| {
        matches!(part.args_of(INTEGRAL)?.get(1)?.as_items()?, [_, low, high] if low == high).then(Expr::zero)
    })
}

/// The value at a point, or the limit there.
pub fn value_at(f: &Expr, point: &Expr) -> Expr {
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
pub fn solutions(equations: &[Expr], unknowns: &[Expr]) -> Option<Vec<Vec<Expr>>> {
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
pub fn presentable(f: &Expr, start: &Expr) -> Expr {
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
