//! Ordinary differential equations. `docs/differential-equations.md` explains the methods.
//!
//! The packs `rules/ode_*.rules` recognise the class of an equation, substitute and tabulate. The modules here do the
//! algebra that the rules call for, fit the conditions, and check each solution.

mod ansatz;
mod builtins;
mod change;
mod check;
mod conditions;
mod continuity;
mod curve;
mod forms;
mod guesses;
mod implicit;
mod jet;
mod linear;
mod numeric;
mod packs;
mod particular;
mod problem;
mod quadrature;
mod roots;
mod sample;
mod series;
mod shorten;
mod switches;
mod symmetry;
mod system;
#[cfg(test)]
mod tests;

use cas_core::{Error, Expr, Result, Truth, budget};
use cas_rules::context;
pub use numeric::ndsolve;
pub use packs::LIBRARY;
use problem::{Problem, renumbered};
pub use series::dsolve_series;

/// The work after which the search for a general solution is given up, and more for each node of the equation. It is
/// counted in steps, so that the outcome is the same on every machine.
const STEPS: u64 = 5_000_000;
const STEPS_PER_NODE: u64 = 10_000;

/// The solutions of a differential equation for `function`, such as `y(x)`. Each is an equation `y(x) == ...`, an
/// implicit one, or a tuple of two equations in a parameter. The constants `C1`, `C2`, ... are fixed as far as the
/// conditions, such as `y(0) == 1`, go.
///
/// ```
/// let solutions = cas_calculus::dsolve(&"Derivative(y(x), x) == y(x)".parse()?, &"y(x)".parse()?, &[])?;
/// assert_eq!(solutions[0].to_string(), "Eq(y(x), C1*exp(x))");
/// # Ok::<(), cas_core::Error>(())
/// ```
pub fn dsolve(equation: &Expr, function: &Expr, conditions: &[Expr]) -> Result<Vec<Expr>> {
    budget::guard(|| {
        let problem =
            Problem::read(std::slice::from_ref(equation), std::slice::from_ref(function), conditions)?;
        let ode = switches::without_cases(&Problem::scalar(&problem.equations[0], 0));
        let found = packs::explained(&problem, || match &problem.conditions[..] {
            [] => context::with_caches(|| branches(&ode)).ok_or_else(no_method),
            conditions => particular::particular(&ode, conditions),
        })?;
        found.iter().map(|branch| problem.answer(&renumbered(branch), 0)).collect()
    })
}

/// The solution of a system, as an equation for each function. Some of the equations may be algebraic.
pub fn dsolve_system(equations: &[Expr], functions: &[Expr], conditions: &[Expr]) -> Result<Vec<Expr>> {
    budget::guard(|| {
        let problem = Problem::read(equations, functions, conditions)?;
        let unknowns: Vec<usize> = (0..functions.len()).collect();
        let stepped: Vec<Expr> = problem.equations.iter().map(switches::without_cases).collect();
        let solve = || budget::attempt(STEPS, || system::solve(&stepped, &unknowns)).flatten();
        let unsupported = || {
            Error::unsupported("no method is known for this system")
                .with_hint("ndsolve solves an initial-value problem numerically")
        };
        let mut found = context::with_caches(|| context::quietly(solve)).ok_or_else(unsupported)?;
        found.sort_by_key(|pair| pair.0);
        let mut values: Vec<Expr> = found.into_iter().map(|pair| pair.1).collect();
        if system::is_refuted(&problem.equations, &values) {
            return Err(unsupported());
        }
        if !conditions.is_empty() {
            let mut all = conditions::fitted(&values, &problem.conditions)?;
            if all.len() > 1 {
                return Err(Error::unsupported("more than one solution meets the conditions"));
            }
            let start = conditions::first_point(&problem.conditions).unwrap_or_else(Expr::zero);
            let only = all.pop().ok_or_else(|| Error::domain("no solution meets the conditions"))?;
            values = only
                .iter()
                .map(|f| continuity::continuous(f, &start))
                .collect::<Option<_>>()
                .ok_or_else(unsupported)?;
        }
        let values = renumbered(&Expr::list(values));
        values
            .args()
            .iter()
            .enumerate()
            .map(|(k, f)| problem.answer(&curve::equation(jet::y(), f), k))
            .collect()
    })
}

/// Whether samples agree with a branch of a solution, which has an equation for each function. `Yes` is no proof.
pub fn check_dsolve(
    equations: &[Expr],
    functions: &[Expr],
    conditions: &[Expr],
    branch: &[Expr],
) -> Result<Truth> {
    budget::guard(|| {
        let problem = Problem::read(equations, functions, conditions)?;
        let own = |(k, equation): (usize, &Expr)| Problem::scalar(&problem.translated(equation), k);
        let branch: Vec<Expr> = branch.iter().enumerate().map(own).collect();
        let explicit: Option<Vec<Expr>> =
            branch.iter().map(|equation| curve::as_explicit(equation).cloned()).collect();
        let meets = explicit
            .as_ref()
            .is_none_or(|functions| !conditions::are_seen_to_fail(&problem.conditions, functions));
        Ok(Truth::from(meets)
            & match (&branch[..], &explicit) {
                ([only], _) => check::holds(&Problem::scalar(&problem.equations[0], 0), only),
                (_, Some(functions)) => (!system::is_refuted(&problem.equations, functions)).into(),
                _ => Truth::Unknown,
            })
    })
}

fn no_method() -> Error {
    Error::unsupported("no method is known for this differential equation").with_hint(
        "dsolve(..., hint='series') gives a series, and ndsolve solves an initial-value problem numerically",
    )
}

/// The branches of the general solution as the packs give them, if the check refutes none.
fn raw_branches(ode: &Expr) -> Option<Vec<Expr>> {
    let allowed = STEPS + STEPS_PER_NODE * ode.size().min(1 << 16) as u64;
    Some(budget::attempt(allowed, || packs::call("dsolve_equation", &[ode]))??.as_items()?.to_vec())
}

/// The branches of the general solution that pass the check, solved for `y` where that is safe.
fn branches(ode: &Expr) -> Option<Vec<Expr>> {
    let is_sound = |branch: &Expr| budget::attempt(STEPS, || check::holds(ode, branch)) != Some(Truth::No);
    let mut found: Vec<Expr> = Vec::new();
    for branch in raw_branches(ode)? {
        let mut forms: Vec<Expr> =
            curve::explicit(&branch).iter().map(shorten::branch).filter(is_sound).collect();
        // Squaring may bring in curves that are no members of the family.
        forms.retain(|form| jet::constants(form) == jet::constants(&branch));
        if forms.is_empty() && curve::as_explicit(&branch).is_none() && is_sound(&branch) {
            forms.push(branch);
        }
        for form in forms {
            found.extend((!found.contains(&form)).then_some(form));
        }
    }
    let order = jet::order(ode);
    found
        .iter()
        .any(|branch| jet::constants(branch).iter().filter(|c| !ode.has(c)).count() >= order)
        .then_some(found)
}
