//! Ordinary differential equations.

mod first_order;
mod linear;
mod system;

use cas_core::functions::{DERIVED, EQUAL, LOG};
use cas_core::parts::{dummy, split_factors};
use cas_core::sample::sample;
use cas_core::{Error, Expr, Result, View, budget, decimals};
use cas_simplify::decide;
use cas_simplify::decide::is_zero;
use cas_simplify::polish::{expand, tidy};
use cas_simplify::univariate::linear;
use cas_solve::{residual, solve_system};

pub use system::dsolve_system;

/// The equation in symbols: `derivatives[k]` stands for the derivative of order `k`.
struct Ode {
    expr: Expr,
    x: Expr,
    derivatives: Vec<Expr>,
    constants: Vec<Expr>,
}

enum Solution {
    Explicit(Expr),
    /// A function of `x` and `y` that is constant along each solution.
    Implicit(Expr),
}

/// The solutions of a differential equation for `function`, such as `y(x)`, as equations: `y(x) == ...`, or an
/// implicit one. The constants `C1`, `C2`, ... are fixed as far as the conditions, such as `y(0) == 1`, go.
///
/// ```
/// let solutions = cas_calculus::dsolve(&"Derivative(y(x), x) == y(x)".parse()?, &"y(x)".parse()?, &[])?;
/// assert_eq!(solutions[0].to_string(), "Eq(y(x), C1*exp(x))");
/// # Ok::<(), cas_core::Error>(())
/// ```
pub fn dsolve(equation: &Expr, function: &Expr, conditions: &[Expr]) -> Result<Vec<Expr>> {
    budget::guard(|| {
        let ode = Ode::read(&decimals::exact(&residual(equation)?), function)?;
        let unsupported = || Error::unsupported("no method is known for this differential equation");
        let conditions = residuals(conditions)?;
        let solutions = match ode.linear() {
            Some(general) => vec![Solution::Explicit(general)],
            None => ode.first_order().ok_or_else(unsupported)?,
        };
        let mut found = Vec::new();
        for solution in &solutions {
            for curve in ode.particular(solution, function, &conditions)? {
                if !found.iter().any(|known| is_same_equation(known, &curve)) {
                    found.push(curve);
                }
            }
        }
        if found.is_empty() {
            found.extend(ode.equilibrium(function, &conditions));
        }
        match found.is_empty() {
            true if ode.linear().is_some() => Err(Error::domain("no solution meets the conditions")),
            true => Err(Error::unsupported("no solution that meets the conditions was found")),
            false => Ok(found),
        }
    })
}

fn is_same_equation(a: &Expr, b: &Expr) -> bool {
    a.args().iter().zip(b.args()).all(|(a, b)| a == b || is_zero(&(a - b)).is_yes())
}

/// The order and the point, if `part` is a value of the function or of a derivative of it.
fn as_value<'a>(part: &'a Expr, function: &Expr) -> Option<(usize, &'a Expr)> {
    let View::Call(head, _) = function.view() else { return None };
    match part.view() {
        View::Call(other, [point]) if other == head => Some((0, point)),
        View::Call(other, [name, orders, point])
            if other == DERIVED && name.as_text() == Some(head.name()) =>
        {
            Some((usize::try_from(orders.args().first()?.as_i64()?).ok()?, point))
        }
        _ => None,
    }
}

/// The conditions with the general solution of each function put in.
fn in_constants(conditions: &[Expr], solutions: &[(&Expr, &Expr)], x: &Expr) -> Result<Vec<Expr>> {
    let value_of = |part: &Expr| {
        let ((order, point), general) =
            solutions.iter().find_map(|(function, general)| Some((as_value(part, function)?, *general)))?;
        Some((0..order).fold(general.clone(), |f, _| f.diff(x)).subs(x, point))
    };
    let equations: Vec<Expr> = conditions.iter().map(|condition| condition.replace(value_of)).collect();
    if equations.iter().any(Expr::has_infinity) || conditions.iter().zip(&equations).any(|(a, b)| a == b) {
        return Err(Error::unsupported(
            "each condition must give a value of the function at a regular point",
        ));
    }
    Ok(equations)
}

fn residuals(equations: &[Expr]) -> Result<Vec<Expr>> {
    equations.iter().map(|equation| Ok(decimals::exact(&residual(equation)?))).collect()
}

fn variable_of(function: &Expr) -> Result<Expr> {
    match function.view() {
        View::Call(head, [x]) if head.is_undefined() && x.as_symbol().is_some() => Ok(x.clone()),
        _ => Err(Error::domain(format!("expected an unknown function such as y(x), found {function}"))),
    }
}

/// `C1`, `C2` and so on, but for those that `expr` holds.
fn constants(count: usize, expr: &Expr) -> Vec<Expr> {
    (1..).map(|k| Expr::symbol(&format!("C{k}"))).filter(|name| !expr.has(name)).take(count).collect()
}

fn integral(f: &Expr, x: &Expr) -> Option<Expr> {
    cas_integrate::integrate(&tidy(f), x).ok()
}

/// `exp(u)`, with multiples of logarithms as powers.
fn exponential(u: &Expr, x: &Expr) -> Expr {
    let of_term = |term: &Expr| match split_factors(term, x) {
        (power, call) if call.args_of(LOG).is_some() => call.args()[0].pow(power),
        _ => term.exp(),
    };
    Expr::product(expand(u).terms().iter().map(of_term))
}

impl Ode {
    fn read(expr: &Expr, function: &Expr) -> Result<Self> {
        let x = variable_of(function)?;
        let values: Vec<_> = expr.postorder().filter_map(|part| as_value(part, function)).collect();
        let order = values.iter().map(|value| value.0).max().unwrap_or(0);
        if order == 0 || values.iter().any(|value| *value.1 != x) {
            return Err(Error::domain(format!(
                "the equation must hold a derivative of {function}, and no other argument of it"
            )));
        }
        budget::reserve(order as f64 * 4096.0, "the solution");
        let stem = dummy(&[], &[expr]).as_symbol().expect("a dummy is a symbol");
        let derivatives: Vec<Expr> = (0..=order as u32).map(|k| stem.private(k + 1).into()).collect();
        let constants = constants(order, expr);
        let expr = expr.replace(|part| Some(derivatives[as_value(part, function)?.0].clone()));
        Ok(Self { expr, x, derivatives, constants })
    }

    fn is_free(&self, expr: &Expr) -> bool {
        !self.derivatives.iter().any(|y| expr.has(y))
    }

    /// The point and the value of a single condition `y(a) == b`.
    fn starting_point(&self, function: &Expr, conditions: &[Expr]) -> Option<[(Expr, Expr); 2]> {
        let [condition] = conditions else { return None };
        let (call, point) = condition
            .postorder()
            .find_map(|part| Some((part, as_value(part, function).filter(|value| value.0 == 0)?.1)))?;
        let y = &self.derivatives[0];
        let (a, b) = linear(&condition.subs(call, y), y)?;
        Some([(self.x.clone(), point.clone()), (y.clone(), -a / b)])
    }

    /// A constant solution, which a general one often leaves out.
    fn equilibrium(&self, function: &Expr, conditions: &[Expr]) -> Option<Expr> {
        let [_, (y, value)] = self.starting_point(function, conditions)?;
        let at_rest = self.expr.subs_all(&[(y, value.clone()), (self.derivatives[1].clone(), Expr::zero())]);
        is_zero(&at_rest).is_yes().then(|| EQUAL.call([function, &value]))
    }

    fn particular(&self, solution: &Solution, function: &Expr, conditions: &[Expr]) -> Result<Vec<Expr>> {
        let x = &self.x;
        let general = match solution {
            Solution::Explicit(general) => general,
            Solution::Implicit(level) => {
                let value = match self.starting_point(function, conditions) {
                    Some(point) => tidy(&level.subs_all(&point)),
                    None if conditions.is_empty() => self.constants[0].clone(),
                    None => {
                        return Err(Error::unsupported(
                            "an implicit solution takes one condition, such as y(0) == 1",
                        ));
                    }
                };
                let curve = EQUAL.call([&level.subs(&self.derivatives[0], function), &value]);
                return Ok(if value.has_infinity() { Vec::new() } else { vec![curve] });
            }
        };
        if conditions.is_empty() {
            return Ok(vec![EQUAL.call([function, general])]);
        }
        let equations = in_constants(conditions, &[(function, general)], x)?;
        let fixed = |values: Vec<Expr>| {
            tidy(&general.subs_all(&self.constants.iter().cloned().zip(values).collect::<Vec<_>>()))
        };
        let start = self.starting_point(function, conditions);
        let mut curves: Vec<Expr> =
            solve_system(&equations, &self.constants)?.into_iter().map(fixed).collect();
        curves.retain(|curve| !start.as_ref().is_some_and(|[(_, point), _]| self.is_refuted(curve, point)));
        Ok(curves.iter().map(|curve| EQUAL.call([function, curve])).collect())
    }

    /// Whether `curve` fails the equation on both sides of `point`. A general solution found by squaring
    /// also holds curves for the other sign of a root.
    fn is_refuted(&self, curve: &Expr, point: &Expr) -> bool {
        let values = std::iter::successors(Some(curve.clone()), |f| Some(f.diff(&self.x)));
        let residual = self.expr.subs_all(&self.derivatives.iter().cloned().zip(values).collect::<Vec<_>>());
        let fails = |steps: i64| {
            let value = residual.subs(&self.x, &(point + Expr::fraction(steps, 1009)));
            let symbols = value.free_symbols();
            let at = |round| decide::number(&value.subs_all(&sample(&symbols, round)));
            [0, 2, 4].into_iter().all(|round| at(round).is_some_and(|z| z.norm() > 1e-20))
        };
        let is_linear = self.derivatives.iter().all(|y| self.is_free(&self.expr.diff(y)));
        !is_linear && (fails(1) && fails(-1) || self.is_refuted_at(&residual, point))
    }

    /// An integral that is left undone has no value beside `point`, but cancels at it.
    fn is_refuted_at(&self, residual: &Expr, point: &Expr) -> bool {
        let value = residual.subs(&self.x, point);
        !value.has_infinity() && decide::number(&value).is_some_and(|z| z.norm() > 1e-20)
    }
}
