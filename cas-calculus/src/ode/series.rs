//! Series solutions: Taylor's at an ordinary point, and Frobenius's at a regular singular one.

use cas_core::functions::ORDER;
use cas_core::number_theory::factorial;
use cas_core::parts::log;
use cas_core::{Error, Expr, Result, budget};
use cas_rules::context;
use cas_simplify::polish::expand;
use cas_simplify::univariate::{coefficients, polynomial};
use cas_solve::polynomial::{Radicals, roots};

use super::conditions::{first_point, fitted, initial_values};
use super::curve::equation;
use super::forms::{linear_in, normal};
use super::jet::{self, derivatives_of, t, x, y};
use super::linear::constant::inverted;
use super::linear::{Operator, falling};
use super::problem::{Problem, renumbered};

/// The solution of a differential equation as a series, with an error of `O((x - point)^order)`. At a regular singular
/// point of a linear equation, each basic solution is a power times such a series, perhaps with logarithms.
///
/// The point is that of the conditions, unless it is given, and else 0.
///
/// ```
/// let (equation, y) = ("Derivative(y(x), x) == x + y(x)^2".parse()?, "y(x)".parse()?);
/// let series = cas_calculus::dsolve_series(&equation, &y, &["y(0) == 1".parse()?], None, 3)?;
/// assert_eq!(series.to_string(), "Eq(y(x), 1 + x + 3*x**2/2 + O(x**3))");
/// # Ok::<(), cas_core::Error>(())
/// ```
pub fn dsolve_series(
    equation_: &Expr,
    function: &Expr,
    conditions: &[Expr],
    point: Option<&Expr>,
    order: usize,
) -> Result<Expr> {
    budget::guard(|| {
        budget::reserve(order as f64 * 4096.0, "the series");
        let problem = Problem::read_at(
            std::slice::from_ref(equation_),
            std::slice::from_ref(function),
            conditions,
            point,
        )?;
        let start =
            problem.point.clone().or_else(|| first_point(&problem.conditions)).unwrap_or_else(Expr::zero);
        let is_elsewhere =
            |part: &Expr| super::conditions::as_value(part).is_some_and(|value| *value.2 != start);
        if start.has_infinity()
            || start.has(x())
            || order == 0
            || problem.conditions.iter().any(|c| c.any(is_elsewhere))
        {
            return Err(Error::domain(
                "a series needs a positive order, and a finite point at which all conditions are given",
            ));
        }
        let ode = jet::at(&Problem::scalar(&problem.equations[0], 0), x(), &(x() + &start));
        let distance = x() - &start;
        let rest = if start.is_zero() {
            ORDER.call([x().pow(order)])
        } else {
            ORDER.call([distance.pow(order), Expr::tuple([x(), &start])])
        };
        let found = context::quietly(|| {
            context::with_caches(|| expansion(&ode, &problem.conditions, &start, order))
        })?;
        let sum = Expr::sum(
            found
                .iter()
                .map(|(factor, series)| factor.subs(x(), &distance) * (series.subs(x(), &distance) + &rest)),
        );
        problem.answer(&renumbered(&equation(y(), &sum)), 0)
    })
}

/// The solution around 0, as pairs of a factor and a truncated series.
fn expansion(ode: &Expr, conditions: &[Expr], start: &Expr, order: usize) -> Result<Vec<(Expr, Expr)>> {
    let count = jet::order(ode);
    let given = initial_values(conditions, &(0..count).map(|k| (0, k)).collect::<Vec<_>>());
    let is_fixed = given.is_some() || conditions.is_empty();
    let values = given.map_or_else(|| (1..=count).map(jet::constant).collect(), |given| given.1);
    let fit = |f: Expr| {
        let found = fitted(&[f.subs(x(), &(x() - start))], conditions)?
            .pop()
            .ok_or_else(|| Error::domain("no solution meets the conditions"))?;
        Ok(expand(&found[0].subs(x(), &(x() + start))))
    };
    let cut =
        |f: Expr| Some(polynomial(&coefficients(&f, x())?.into_iter().take(order).collect::<Vec<_>>(), x()));
    let singular = || {
        Error::unsupported(
            "the point is neither an ordinary one, nor a regular singular point of a linear equation without a force",
        )
    };
    let operator = Operator::read(ode);
    let is_ordinary = operator
        .as_ref()
        .is_none_or(|(operator, _)| operator.0.iter().all(|c| taylor_coefficients(c, 1).is_some()));
    if is_ordinary {
        let found = taylor(ode, &values, order.max(count + 1)).ok_or_else(singular)?;
        return Ok(vec![(
            Expr::one(),
            cut(if is_fixed { found } else { fit(found)? }).ok_or_else(singular)?,
        )]);
    }
    let (operator, _) = operator.filter(|(_, force)| force.is_zero()).ok_or_else(singular)?;
    let basis = frobenius(&operator, order.max(count + 1), order).ok_or_else(singular)?;
    let general = |k: usize| jet::constant(k + 1) * &basis[k].0;
    if conditions.is_empty() {
        return Ok((0..count).map(|k| (general(k), basis[k].1.clone())).collect());
    }
    let found = fit(Expr::sum((0..count).map(|k| general(k) * &basis[k].1)))?;
    Ok(vec![(Expr::one(), cut(found).ok_or_else(singular)?)])
}

/// The first coefficients of `f` at 0, if it has a Taylor series there.
fn taylor_coefficients(f: &Expr, count: usize) -> Option<Vec<Expr>> {
    let series = match coefficients(f, x()) {
        Some(all) => all,
        None => coefficients(
            &cas_series::remove_order(&cas_series::series(f, x(), &Expr::zero(), count as i64).ok()?),
            x(),
        )?,
    };
    let all: Vec<Expr> = series.into_iter().chain(std::iter::repeat(Expr::zero())).take(count).collect();
    (!all.iter().any(Expr::has_infinity)).then_some(all)
}

fn taylor(ode: &Expr, values: &[Expr], order: usize) -> Option<Expr> {
    let count = values.len();
    let [rest, lead] = linear_in(ode, &jet::derivative(count))?;
    let mut found: Vec<Expr> = values.iter().zip(0..).map(|(value, k)| value / factorial(k)).collect();
    // At a singular point of the equation, the solution need not be the one that the coefficients suggest.
    let at_start = |f: &Expr| jet::with_derivatives(f, values).subs(x(), Expr::zero());
    let slope = -rest / lead;
    if (0..count).any(|k| at_start(&normal(&slope.diff(&jet::derivative(k)))).has_infinity())
        && Operator::read(ode).is_none()
    {
        return None;
    }
    for k in 0..order - count {
        let highest = jet::with_derivatives(&slope, &derivatives_of(&polynomial(&found, x()), count - 1));
        let next = taylor_coefficients(&highest, k + 1)?.pop()? * factorial(k as u64)
            / factorial((k + count) as u64);
        found.push(expand(&normal(&next)));
    }
    Some(polynomial(&found, x()))
}

/// A basis, as pairs of a power and its series. With `theta = x*d/dx` the equation is the sum of `x^j*P_j(theta)`,
/// and on `x^e` times a polynomial in `log(x)`, `theta` is `e` plus the derivative by that logarithm.
fn frobenius(operator: &Operator, known: usize, order: usize) -> Option<Vec<(Expr, Expr)>> {
    let (count, logarithm) = (operator.order(), jet::private("l", 0));
    let mut parts = vec![Expr::zero(); known];
    for (k, c) in operator.0.iter().enumerate() {
        let series = taylor_coefficients(&normal(&(c * x().pow(count - k))), known)?;
        parts.iter_mut().zip(series).for_each(|(part, c)| *part += c * falling(k));
    }
    let applied = |part: &Expr, shift: &Expr, f: &Expr| {
        let all = coefficients(part, t())?;
        Some(all.iter().rev().fold(Expr::zero(), |sum, c| c * f + shift * &sum + sum.diff(&logarithm)))
    };
    let mut basis = Vec::new();
    for (e, multiplicity) in roots(&parts[0], t(), Radicals::IfShort)?.into_iter().rev() {
        for power in 0..multiplicity {
            let mut found = vec![logarithm.pow(power)];
            for k in 1..order {
                let right: Expr =
                    (0..k).map(|j| applied(&parts[k - j], &(&e + j), &found[j])).sum::<Option<_>>()?;
                found.push(inverted(&parts[0], &(&e + k), &normal(&-right), &logarithm)?);
            }
            // The terms that are left out may hold logarithms, so each power of one has a series of its own.
            basis.push((x().pow(&e), polynomial(&found, x()).subs(&logarithm, log(x()))));
        }
    }
    (basis.len() == count).then_some(basis)
}
