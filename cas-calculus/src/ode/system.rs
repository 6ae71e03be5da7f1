//! Linear systems with constant coefficients, by the Laplace transform and variation of the constants.

use cas_core::functions::{COS, EQUAL, SIN};
use cas_core::number_theory::factorial;
use cas_core::parts::{dummy, split_terms};
use cas_core::{Error, Expr, Result, budget, parts};
use cas_series::sum::rational::poles;
use cas_simplify::polish;
use cas_simplify::polish::{expand, normal, tidy};
use cas_solve::linear::solve_linear;
use cas_solve::solve_system;

use super::{as_value, constants, in_constants, integral, residuals, variable_of};

/// The work after which a system is given up. Cubic roots with parameters make vast answers.
const STEPS: u64 = 3_000_000;

/// The system `state' = slopes`, in which the state holds each function and its lower derivatives.
struct FirstOrder {
    state: Vec<Expr>,
    slopes: Vec<Expr>,
    /// Where each function stands in the state.
    places: Vec<usize>,
}

/// The solution of a linear system with constant coefficients, as an equation for each function.
pub fn dsolve_system(equations: &[Expr], functions: &[Expr], conditions: &[Expr]) -> Result<Vec<Expr>> {
    let variables: Vec<Expr> = functions.iter().map(variable_of).collect::<Result<_>>()?;
    let is_repeated = functions.iter().enumerate().any(|(at, function)| functions[..at].contains(function));
    let x = match &variables[..] {
        [x, others @ ..] if others.iter().all(|other| other == x) && !is_repeated => x,
        _ => return Err(Error::domain("expected different unknown functions of one variable")),
    };
    if equations.len() != functions.len() {
        return Err(Error::domain("there must be as many equations as unknown functions"));
    }
    budget::guard(|| {
        let unsupported = || {
            Error::unsupported("no method is known for this system")
                .with_hint("it must be linear, with constant coefficients and a derivative of each function")
        };
        let equations = Expr::list(residuals(equations)?);
        let system = FirstOrder::read(&equations, functions, x).ok_or_else(unsupported)?;
        let constants = constants(system.state.len(), &equations);
        let general = budget::attempt(STEPS, || system.solve(&constants, x));
        let too_long = || Error::unsupported("the solution of this system is too involved");
        let mut general = general.ok_or_else(too_long)?.ok_or_else(unsupported)?;
        if !conditions.is_empty() {
            let solutions: Vec<_> = functions.iter().zip(&general).collect();
            let values = solve_system(&in_constants(&residuals(conditions)?, &solutions, x)?, &constants)?;
            let values = values.first().ok_or_else(|| Error::domain("no solution meets the conditions"))?;
            general = general.iter().map(|value| tidy(&at(value, &constants, values))).collect();
        }
        Ok(functions.iter().zip(&general).map(|(function, value)| EQUAL.call([function, value])).collect())
    })
}

fn at(expr: &Expr, symbols: &[Expr], values: &[Expr]) -> Expr {
    expr.subs_all(&symbols.iter().cloned().zip(values.iter().cloned()).collect::<Vec<_>>())
}

impl FirstOrder {
    fn read(equations: &Expr, functions: &[Expr], x: &Expr) -> Option<Self> {
        let stem = dummy(&[], &[equations]).as_symbol()?;
        let mut symbols = (1..).map(|k| Expr::from(stem.private(k)));
        let mut system = Self { state: Vec::new(), slopes: Vec::new(), places: Vec::new() };
        let (mut plain, mut highest) = (equations.clone(), Vec::new());
        for function in functions {
            let values: Vec<_> = equations.postorder().filter_map(|part| as_value(part, function)).collect();
            let order = values.iter().map(|value| value.0).max()?;
            if order == 0 || values.iter().any(|value| value.1 != x) {
                return None;
            }
            budget::reserve(order as f64 * 4096.0, "the solution");
            let derivatives: Vec<Expr> = symbols.by_ref().take(order + 1).collect();
            plain = plain.replace(|part| Some(derivatives[as_value(part, function)?.0].clone()));
            system.places.push(system.state.len());
            system.state.extend_from_slice(&derivatives[..order]);
            system.slopes.extend_from_slice(&derivatives[1..]);
            highest.push(derivatives[order].clone());
        }
        let values = solve_linear(plain.args(), &highest)??;
        system.slopes = system.slopes.iter().map(|slope| at(slope, &highest, &values)).collect();
        (!system.slopes.iter().any(|slope| highest.iter().any(|top| slope.has(top)))).then_some(system)
    }

    /// Each function, in the constants. Without a force those are the state at 0.
    fn solve(&self, constants: &[Expr], x: &Expr) -> Option<Vec<Expr>> {
        let r = dummy(&[], &[&Expr::list(&self.slopes), x]);
        let mut transformed = Vec::new();
        for ((y, slope), constant) in self.state.iter().zip(&self.slopes).zip(constants) {
            let row: Vec<Expr> = self.state.iter().map(|other| normal(&slope.diff(other))).collect();
            if row.iter().any(|entry| entry.has(x) || self.state.iter().any(|other| entry.has(other))) {
                return None;
            }
            transformed.push(&r * y - constant - Expr::sum(row.iter().zip(&self.state).map(|(a, y)| a * y)));
        }
        let images = solve_linear(&transformed, &self.state)??;
        let by_constants = |image: &Expr| {
            constants.iter().map(|c| Some(c * inverse_laplace(&normal(&image.diff(c)), &r, x)?)).sum()
        };
        let free: Vec<Expr> = images.iter().map(by_constants).collect::<Option<_>>()?;
        let zeros = vec![Expr::zero(); self.state.len()];
        let force: Vec<Expr> = self.slopes.iter().map(|slope| at(slope, &self.state, &zeros)).collect();
        let drift = |flow: &Expr| integral(&expand(&at(&flow.subs(x, &-x), constants, &force)), x);
        let varied: Vec<Expr> = free.iter().map(drift).collect::<Option<_>>()?;
        let whole = |flow: &Expr| flow + polish::simplify(&expand(&at(flow, constants, &varied)));
        Some(self.places.iter().map(|place| whole(&free[*place])).collect())
    }
}

/// The function of `x` whose Laplace transform is a proper fraction in `r`. Conjugate poles give waves.
fn inverse_laplace(image: &Expr, r: &Expr, x: &Expr) -> Option<Expr> {
    if image.is_zero() {
        return Some(Expr::zero());
    }
    let i = parts::i();
    let term = |pole: &cas_series::sum::rational::Pole| {
        let (re, im) = split_terms(&expand(&pole.root), &i);
        let angle = expand(&(im / &i)) * x;
        let weight = cas_simplify::radsimp(&pole.coefficient, None).ok()?;
        let growth = x.pow(pole.order - 1) * (re * x).exp() / factorial((pole.order - 1).into());
        Some(weight * growth * (COS.call([&angle]) + &i * SIN.call([&angle])))
    };
    Some(tidy(&expand(&poles(image, r)?.0.iter().map(term).sum::<Option<Expr>>()?)))
}
