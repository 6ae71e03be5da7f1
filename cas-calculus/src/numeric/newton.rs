//! Roots near a given point, by Newton's method with step control.

use cas_core::decimals::exact;
use cas_core::effort::briefly;
use cas_core::{Error, Expr, Result, budget};
use cas_simplify::decide::{number, sign};
use cas_simplify::polish::expand;
use cas_solve::{require_unknowns, residual};

use super::{magnitude, rounded};

const MOST_STEPS: u32 = 400;
const MOST_HALVINGS: u32 = 40;

/// A solution of the equations near `start`, to `digits` digits. It is an `unsupported` error that the
/// iteration does not settle.
///
/// ```
/// use cas_core::Expr;
///
/// let root = cas_calculus::nsolve(&["cos(x) == x".parse()?], &[Expr::symbol("x")], &[Expr::one()], 10)?;
/// assert_eq!(root[0].to_string(), "0.7390851332");
/// # Ok::<(), cas_core::Error>(())
/// ```
pub fn nsolve(equations: &[Expr], unknowns: &[Expr], start: &[Expr], digits: u32) -> Result<Vec<Expr>> {
    budget::guard(|| {
        let system = System::new(equations, unknowns, start, digits)?;
        system
            .root_near(start.to_vec())
            .ok_or_else(no_root)?
            .iter()
            .map(|value| rounded(value, digits))
            .collect()
    })
}

/// A root of a real equation between two points at which its sides are in opposite order.
pub fn nsolve_between(equation: &Expr, x: &Expr, low: &Expr, high: &Expr, digits: u32) -> Result<Expr> {
    budget::guard(|| {
        let system = System::new(
            std::slice::from_ref(equation),
            std::slice::from_ref(x),
            std::slice::from_ref(low),
            digits,
        )?;
        let side = |point: &Expr| sign(&system.residuals[0].subs(x, &point.approximate(system.digits).ok()?));
        let (mut low, mut high) = (exact(&low.approximate(30)?), exact(&high.approximate(30)?));
        let Some((first, _)) = side(&low).zip(side(&high)).filter(|(a, b)| a != b) else {
            return Err(Error::domain(
                "the equation must be real and change its sign between the two points",
            ));
        };
        let width = magnitude(&(&high - &low));
        for _ in 0..60 {
            let middle = (&low + &high) / 2;
            if side(&middle) == Some(first) && first.is_ne() { low = middle } else { high = middle }
        }
        let root =
            system.root_near(vec![low.clone()]).filter(|root| magnitude(&(&root[0] - &low)) < width - 10.0);
        rounded(&root.ok_or_else(no_root)?[0], digits)
    })
}

fn no_root() -> Error {
    Error::unsupported("no root was found from this start").with_hint("try another start, or a complex one")
}

struct System<'a> {
    residuals: Vec<Expr>,
    jacobian: Vec<Vec<Expr>>,
    unknowns: &'a [Expr],
    wanted: u32,
    /// The working precision, enough for a root of multiplicity three.
    digits: u32,
}

impl<'a> System<'a> {
    fn new(equations: &[Expr], unknowns: &'a [Expr], start: &[Expr], wanted: u32) -> Result<Self> {
        require_unknowns(unknowns)?;
        Expr::one().approximate(wanted)?;
        if equations.len() != unknowns.len()
            || start.len() != unknowns.len()
            || start.iter().any(|value| number(value).is_none())
        {
            return Err(Error::domain("give as many equations and starting numbers as unknowns"));
        }
        let residuals: Vec<Expr> =
            equations.iter().map(|equation| Ok(exact(&residual(equation)?))).collect::<Result<_>>()?;
        if let Some(other) = Expr::list(&residuals)
            .free_symbols()
            .into_iter()
            .find(|symbol| !unknowns.contains(&(*symbol).into()))
        {
            return Err(Error::domain(format!("{other} has no value")));
        }
        let digits = 3 * wanted + 30;
        // A difference quotient serves where a function has no derivative in closed form.
        let slope = |f: &Expr, x: &Expr| {
            let (derivative, step) = (f.diff(x), Expr::from(10).pow(-i64::from(digits / 2)));
            if derivative.calls(cas_core::functions::DERIVED) {
                (f.subs(x, &(x + &step)) - f) / step
            } else {
                derivative
            }
        };
        let jacobian = residuals.iter().map(|f| unknowns.iter().map(|x| slope(f, x)).collect()).collect();
        Ok(Self { residuals, jacobian, unknowns, wanted, digits })
    }

    fn values(&self, exprs: &[Expr], point: &[Expr]) -> Option<Vec<Expr>> {
        let pairs: Vec<_> = self.unknowns.iter().cloned().zip(point.iter().cloned()).collect();
        let value = |expr: &Expr| briefly(|| super::approximate(&expr.subs_all(&pairs), self.digits).ok());
        exprs.iter().map(|expr| value(expr).filter(|value| magnitude(value) < f64::INFINITY)).collect()
    }

    fn number(&self, value: &Expr) -> Option<Expr> {
        exact(value).approximate(self.digits).ok().filter(|value| !value.has_infinity())
    }

    fn newton_step(&self, point: &[Expr], values: &[Expr]) -> Option<Vec<Expr>> {
        let row =
            |(slopes, value): (&Vec<Expr>, &Expr)| Some([self.values(slopes, point)?, vec![-value]].concat());
        let mut rows: Vec<Vec<Expr>> = self.jacobian.iter().zip(values).map(row).collect::<Option<_>>()?;
        for column in 0..rows.len() {
            let best = (column..rows.len())
                .max_by(|a, b| magnitude(&rows[*a][column]).total_cmp(&magnitude(&rows[*b][column])))?;
            rows.swap(column, best);
            let pivot: Vec<Expr> = rows[column]
                .iter()
                .map(|entry| self.number(&(entry / &rows[column][column])))
                .collect::<Option<_>>()?;
            for row in &mut rows {
                let reduced = row
                    .iter()
                    .zip(&pivot)
                    .map(|(entry, above)| self.number(&expand(&(entry - &row[column] * above))));
                *row = reduced.collect::<Option<_>>()?;
            }
            rows[column] = pivot;
        }
        rows.into_iter().map(|mut row| row.pop()).collect()
    }

    fn root_near(&self, start: Vec<Expr>) -> Option<Vec<Expr>> {
        let size = |values: &[Expr]| values.iter().map(magnitude).fold(f64::NEG_INFINITY, f64::max);
        let mut point: Vec<Expr> = start.iter().map(|value| self.number(value)).collect::<Option<_>>()?;
        let mut values = self.values(&self.residuals, &point)?;
        let (first_size, goal) = (size(&values), f64::from(self.wanted) + 5.0);
        for _ in 0..MOST_STEPS + 8 * self.wanted {
            if size(&values) == f64::NEG_INFINITY {
                return Some(point);
            }
            // A start at which the slope vanishes is left by a nudge.
            let step = self.newton_step(&point, &values);
            let nudge = step.is_none();
            let step = step
                .unwrap_or_else(|| (0..point.len()).map(|k| Expr::fraction(1, 50 + 7 * k as i64)).collect());
            let is_negligible = |value: &Expr| magnitude(value) < -2.0 * goal;
            let is_settled = |(value, change): (&Expr, &Expr)| {
                magnitude(change) < magnitude(value) - goal || is_negligible(change) && is_negligible(value)
            };
            if point.iter().zip(&step).all(is_settled) && size(&values) < first_size.max(0.0) - goal / 2.0 {
                let zeroed: Vec<Expr> = point
                    .iter()
                    .map(|value| if is_negligible(value) { Expr::zero() } else { value.clone() })
                    .collect();
                let is_no_worse = self
                    .values(&self.residuals, &zeroed)
                    .is_some_and(|at| size(&at) <= size(&values).max(-3.0 * goal));
                if is_no_worse {
                    return Some(zeroed);
                }
            }
            (point, values) = (0..MOST_HALVINGS).find_map(|halvings| {
                let moved = point
                    .iter()
                    .zip(&step)
                    .map(|(value, change)| self.number(&(value + change / (1i64 << halvings))));
                let moved: Vec<Expr> = moved.collect::<Option<_>>()?;
                let at = self.values(&self.residuals, &moved)?;
                (nudge || size(&at) < size(&values)).then_some((moved, at))
            })?;
        }
        None
    }
}
