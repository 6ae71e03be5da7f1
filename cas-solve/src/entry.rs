//! Equations, systems and inequalities.
//!
//! The methods find families of roots. The assumptions and the holes of the equations then choose among them.

use cas_core::decimals::{as_exact_as, exact};
use cas_core::require::{require_scalar, require_variable};
use cas_core::{Constant, Error, Expr, Property, Result, Truth, View, budget, functions as f};
use cas_poly::{Generators, MonomialOrder, groebner_basis};
use cas_rules::context;
use cas_simplify::univariate::Quotient;
use cas_simplify::{decide, polish, univariate};

use crate::equation::{Endless, Solver};
use crate::families::Problem;
use crate::system::System;
use crate::{check, inequality};

/// What is 0 where the equation holds. An expression stands for its equation with 0.
pub fn residual(equation: &Expr) -> Result<Expr> {
    match equation.view() {
        View::Call(function, [left, right]) if function == f::EQUAL => {
            require_scalar(left).and(require_scalar(right)).map(|()| left - right)
        }
        View::Constant(Constant::True) => Ok(Expr::zero()),
        View::Constant(Constant::False) => Ok(Expr::one()),
        _ => require_scalar(equation).map(|()| equation.clone()),
    }
}

/// The distinct roots of an equation that the assumptions on `x` allow; of one period if it is periodic.
/// Where roots may be missing, the result is an `unsupported` error that names those found.
///
/// ```
/// use cas_core::Expr;
///
/// let roots = cas_solve::solve(&"sqrt(x + 2) == x".parse()?, &Expr::symbol("x"))?;
/// assert_eq!(roots, [Expr::from(2)]);
/// # Ok::<(), cas_core::Error>(())
/// ```
pub fn solve(equation: &Expr, x: &Expr) -> Result<Vec<Expr>> {
    require_variable(x)?;
    budget::guard(|| {
        let (expr, mut solver) = (exact(&residual(equation)?), Solver::new(x, None));
        let is_rational = Quotient::of(&expr, x).is_some();
        if decide::is_zero(&expr).is_yes() {
            return Err(Error::unsupported(format!(
                "every value of {x} solves the equation, which no list can say"
            )));
        }
        let candidates = match is_rational.then(|| solver.polynomial(&expr, x)).flatten() {
            Some(roots) => roots,
            None => solver.families(&expr, x),
        };
        let (domain, residuals) = (exact(equation), [expr.clone()]);
        let (unknowns, turns, is_exact) = (std::slice::from_ref(x), &solver.turns, solver.is_exact);
        // Whatever its parameters are, a root of the numerator is one of a rational function.
        let residuals = if is_rational { &[][..] } else { &residuals };
        let problem = Problem { unknowns, domain: &domain, residuals, turns, is_exact };
        let polished = |root: &Expr| match is_rational || turns.iter().any(|turn| root.has(turn)) {
            true => root.clone(),
            false => check::polished(root, &expr, x),
        };
        let mut roots = Vec::new();
        for family in &candidates {
            let shown = || solver.first_member(family);
            let undecided = || Error::unsupported(format!("cannot tell whether {} is a root", shown()));
            let (short, has_turns) = (polished(family), shown() != *family);
            let members = problem.members(&[short]).ok_or_else(undecided)?.concat();
            roots.extend(
                members.iter().map(|root| vec![if has_turns { polished(root) } else { root.clone() }]),
            );
        }
        let roots = check::distinct(roots).concat();
        if let Some(part) = solver.unsolved.first() {
            return Err(incomplete(format!("no method is known for {part} == 0"), part, &roots, x));
        }
        for endless in &solver.endless {
            match endless {
                Endless::Wave(angle) => {
                    let wave = expr
                        .postorder()
                        .find(|part| part.args().contains(angle) && !part.is_sum() && !part.is_product());
                    let cause = format!("{} repeats its values without a period", wave.unwrap_or(&expr));
                    return Err(incomplete(cause, &expr, &roots, x));
                }
                Endless::Branches if roots.is_empty() && !x.is(Property::Real).is_yes() => {
                    return Err(incomplete("only other branches may have roots".into(), &expr, &roots, x));
                }
                Endless::Branches => context::hint(OTHER_BRANCHES),
            }
        }
        warn_of_doubts(&roots, unknowns);
        roots.into_iter().map(|root| as_exact_as(root, equation)).collect()
    })
}

const OTHER_BRANCHES: &str = "other branches of the logarithm or of LambertW may give further roots";

/// Says which numbers among the values, point after point, could not be proven to obey the assumptions.
fn warn_of_doubts(values: &[Expr], unknowns: &[Expr]) {
    for (value, x) in values.iter().zip(unknowns.iter().cycle()) {
        if !value.has_symbols() && check::obeys(x, value) == Truth::Unknown {
            context::hint(format!("it is not proven that {value} obeys the assumptions on {x}"));
        }
    }
}

fn incomplete(cause: String, part: &Expr, roots: &[Expr], x: &Expr) -> Error {
    let found = if roots.is_empty() {
        String::new()
    } else {
        format!("; there may be roots besides {}", Expr::list(roots))
    };
    let error = Error::unsupported(cause + &found);
    let needs_order =
        [f::ABS, f::SIGN, f::MAX, f::MIN, f::PIECEWISE].iter().any(|function| part.calls(*function));
    if needs_order && !x.is(Property::Real).is_yes() {
        error.with_hint(format!("for the real roots, write declare({x}, real) first"))
    } else {
        error.with_hint("nsolve finds a root near a given number")
    }
}

/// The solutions of a system, each with the values in the order of the unknowns. An unknown that may have
/// any value is its own value.
pub fn solve_system(equations: &[Expr], unknowns: &[Expr]) -> Result<Vec<Vec<Expr>>> {
    require_unknowns(unknowns)?;
    budget::guard(|| {
        let residuals: Vec<Expr> =
            equations.iter().map(|equation| Ok(exact(&residual(equation)?))).collect::<Result<_>>()?;
        let unsupported = || {
            Error::unsupported("no method is known for this system")
                .with_hint("nsolve finds a solution near a given point")
        };
        let mut system = System::default();
        let candidates = system.candidates(&residuals, unknowns).ok_or_else(unsupported)?;
        let (domain, is_linear) = (exact(&Expr::list(equations)), system.is_linear);
        let residuals = if is_linear { &[][..] } else { &residuals };
        let problem =
            Problem { unknowns, domain: &domain, residuals, turns: &system.turns, is_exact: system.is_exact };
        let short = |value: Expr| {
            if value.size() < 60 && !(is_linear && value.has_symbols()) {
                polish::tidy(&value)
            } else {
                value
            }
        };
        let mut points: Vec<Vec<Expr>> = Vec::new();
        for family in candidates {
            let members = problem.members(&family).ok_or_else(unsupported)?;
            points.extend(members.into_iter().map(|point| point.into_iter().map(short).collect()));
        }
        if system.has_other_branches {
            points.first().ok_or_else(unsupported)?;
            context::hint(OTHER_BRANCHES);
        }
        warn_of_doubts(&points.concat(), unknowns);
        let whole = Expr::list(equations);
        let rounded = |point: Vec<Expr>| point.into_iter().map(|value| as_exact_as(value, &whole)).collect();
        check::distinct(without_special_cases(points, unknowns)).into_iter().map(rounded).collect()
    })
}

/// Drops the solutions that a family among them holds already.
fn without_special_cases(mut points: Vec<Vec<Expr>>, unknowns: &[Expr]) -> Vec<Vec<Expr>> {
    let freedom = |point: &[Expr]| point.iter().zip(unknowns).filter(|(value, x)| value == x).count();
    let families: Vec<_> = points.iter().filter(|point| freedom(point) > 0).cloned().collect();
    points.retain(|point| {
        let pairs: Vec<_> = unknowns.iter().cloned().zip(point.iter().cloned()).collect();
        let holds = |family: &Vec<Expr>| {
            family.iter().zip(point).all(|(a, b)| polish::normal(&(a.subs_all(&pairs) - b)).is_zero())
        };
        !families.iter().any(|family| freedom(family) > freedom(point) && holds(family))
    });
    points
}

/// Refuses what is not a list of distinct symbols.
pub fn require_unknowns(unknowns: &[Expr]) -> Result<()> {
    for (place, x) in unknowns.iter().enumerate() {
        require_variable(x)?;
        if unknowns[..place].contains(x) {
            return Err(Error::domain(format!("the unknown {x} is named twice")));
        }
    }
    if unknowns.is_empty() { Err(Error::domain("name at least one unknown")) } else { Ok(()) }
}

/// The real values of `x` for which a condition holds, as a union of intervals and points.
///
/// ```
/// use cas_core::Expr;
///
/// let values = cas_solve::solve_inequality(&"x^2 <= 4".parse()?, &Expr::symbol("x"))?;
/// assert_eq!(values, "(-2 <= x) & (x <= 2)".parse()?);
/// # Ok::<(), cas_core::Error>(())
/// ```
pub fn solve_inequality(condition: &Expr, x: &Expr) -> Result<Expr> {
    require_variable(x)?;
    let unsupported =
        || Error::unsupported(format!("the points at which {condition} changes cannot be listed in order"));
    budget::guard(|| {
        as_exact_as(inequality::intervals(&exact(condition), x).ok_or_else(unsupported)?, condition)
    })
}

/// The reduced Groebner basis of polynomials in the unknowns, without denominators. Its order is the
/// lexicographic one, or the graded reverse lexicographic one if `graded`.
pub fn groebner(polynomials: &[Expr], unknowns: &[Expr], graded: bool) -> Result<Vec<Expr>> {
    require_unknowns(unknowns)?;
    budget::guard(|| {
        let residuals: Vec<Expr> = polynomials.iter().map(residual).collect::<Result<_>>()?;
        let mut generators = Generators::of(residuals.iter().chain(unknowns));
        let mut read = |expr: &Expr| {
            let is_polynomial = unknowns.iter().all(|x| univariate::coefficients(expr, x).is_some());
            let fraction = generators.fraction(expr).filter(|_| is_polynomial);
            Ok(fraction.ok_or_else(|| Error::domain(format!("{expr} is not a polynomial")))?.into_parts().0)
        };
        let polys: Vec<_> = residuals.iter().map(&mut read).collect::<Result<_>>()?;
        if let Some(constant) = generators.exprs().find(|part| part.as_symbol().is_none()) {
            return Err(Error::unsupported(format!(
                "the coefficients must be rational in symbols, unlike {constant}"
            )));
        }
        let variables: Vec<usize> = unknowns.iter().filter_map(|x| generators.variable(x)).collect();
        let order = if graded { MonomialOrder::GradedReverse } else { MonomialOrder::Lexicographic };
        Ok(groebner_basis(&polys, &variables, order).iter().map(|poly| generators.expr(poly)).collect())
    })
}

/// A list that holds all real zeros of `expr` from `low` to `high`, and perhaps other points.
pub fn zeros_between(expr: &Expr, x: &Expr, low: f64, high: f64) -> Option<Vec<Expr>> {
    let mut found = Solver::new(x, Some((low, high))).all(expr, x)?;
    let margin = |end: f64| 1e-9 * end.abs().max(1.0);
    found.retain(|root| match decide::number(root) {
        Some(z) => z.im == 0.0 && !(z.re < low - margin(low) || z.re > high + margin(high)),
        None => !root.has_infinity() && !root.is(Property::Real).is_no() && !is_never_real(root),
    });
    Some(
        found
            .iter()
            .map(|root| if root.has_symbols() { root.clone() } else { check::polished(root, expr, x) })
            .collect(),
    )
}

/// Whether a value is proven not to be real, for any real values of its symbols.
fn is_never_real(value: &Expr) -> bool {
    let as_real = |part: &Expr| {
        let symbol = part.as_symbol()?;
        Some(symbol.assuming(symbol.assumptions().and(Property::Real)?).into())
    };
    value.replace(as_real).is(Property::Real).is_no()
}
