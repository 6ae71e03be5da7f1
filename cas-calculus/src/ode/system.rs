//! Systems. A linear one with constant coefficients is solved by the Laplace transform. From any other, unknowns are
//! solved for or eliminated one by one, which also removes algebraic equations.

use cas_core::functions::SIN;
use cas_core::parts::split_factors;
use cas_core::{Expr, budget};
use cas_solve::linear::solve_linear;

use super::conditions::{as_value, by_constants, value};
use super::curve::as_explicit;
use super::forms::{canonical, compact, linear_in, normal};
use super::jet::{self, derivatives_of, substitute, t, x};
use super::linear::constant::modes;
use super::problem::Problem;
use super::shorten::shortened;

/// The system `state' = slopes`, in which the state holds each function and its lower derivatives.
pub struct FirstOrder {
    pub state: Vec<Expr>,
    pub slopes: Vec<Expr>,
    /// The number of the unknown and the order, for each place in the state.
    pub meanings: Vec<(usize, usize)>,
}

fn order_of(unknown: usize, expr: &Expr) -> Option<usize> {
    expr.postorder().filter_map(as_value).filter(|value| value.0 == unknown).map(|value| value.1).max()
}

fn symbol(unknown: usize, order: usize) -> Expr {
    jet::private(&format!("u{unknown}"), order)
}

fn in_symbols(expr: &Expr) -> Expr {
    expr.replace(|part| as_value(part).map(|(unknown, order, _)| symbol(unknown, order)))
}

fn at(expr: &Expr, symbols: &[Expr], values: &[Expr]) -> Expr {
    substitute(expr, &symbols.iter().cloned().zip(values.iter().cloned()).collect::<Vec<_>>())
}

/// `expr` with `f` for an unknown function. `f` may hold the others.
fn with_function(expr: &Expr, unknown: usize, f: &Expr) -> Expr {
    let along = |f: &Expr| {
        let name = jet::private("v", 0);
        let by = |part: &Expr| {
            let (other, order, _) = as_value(part)?;
            Some(f.subs(part, &name).diff(&name).subs(&name, part) * value(other, order + 1, x()))
        };
        let frozen = f.replace(|part| as_value(part).map(|(other, order, _)| symbol(other, order)));
        let names: Vec<_> = f
            .postorder()
            .filter_map(|part| as_value(part).map(|(other, order, _)| (symbol(other, order), part.clone())))
            .collect();
        frozen.diff(x()).subs_all(&names) + Expr::sum(f.postorder().filter_map(by))
    };
    expr.replace(|part| {
        as_value(part)
            .filter(|value| value.0 == unknown)
            .map(|value| (0..value.1).fold(f.clone(), |f, _| along(&f)))
    })
}

impl FirstOrder {
    /// The system, if it can be solved for the highest derivative of each function.
    pub fn of(equations: &[Expr], unknowns: &[usize]) -> Option<Self> {
        let all = Expr::list(equations);
        let orders: Vec<usize> = unknowns
            .iter()
            .map(|unknown| order_of(*unknown, &all).filter(|order| *order > 0))
            .collect::<Option<_>>()?;
        let highest: Vec<Expr> =
            unknowns.iter().zip(&orders).map(|(unknown, order)| symbol(*unknown, *order)).collect();
        let plain = in_symbols(&all);
        let values = match (plain.args(), &highest[..]) {
            ([equation], [top]) => linear_in(equation, top).map(|[rest, lead]| vec![-rest / lead])?,
            (equations, _) => solve_linear(equations, &highest)??,
        };
        let meanings: Vec<_> = unknowns
            .iter()
            .zip(&orders)
            .flat_map(|(unknown, order)| (0..*order).map(|k| (*unknown, k)))
            .collect();
        let state = meanings.iter().map(|(unknown, k)| symbol(*unknown, *k)).collect();
        let slopes: Vec<Expr> =
            meanings.iter().map(|(unknown, k)| at(&symbol(*unknown, k + 1), &highest, &values)).collect();
        (!slopes.iter().any(|slope| highest.iter().any(|top| slope.has(top)))).then_some(Self {
            state,
            slopes,
            meanings,
        })
    }

    /// Each function, if the coefficients are constant.
    fn by_transform(&self, first_constant: usize) -> Option<Vec<(usize, Expr)>> {
        let starts = super::ansatz::unknowns(self.state.len());
        let mut transformed = Vec::new();
        for ((y, slope), start) in self.state.iter().zip(&self.slopes).zip(&starts) {
            let row: Vec<Expr> = self.state.iter().map(|other| normal(&slope.diff(other))).collect();
            if row.iter().any(|entry| entry.has(x()) || self.state.iter().any(|other| entry.has(other))) {
                return None;
            }
            transformed.push(t() * y - start - Expr::sum(row.iter().zip(&self.state).map(|(a, y)| a * y)));
        }
        let zeros = vec![Expr::zero(); self.state.len()];
        let forces: Vec<Expr> = self.slopes.iter().map(|slope| at(slope, &self.state, &zeros)).collect();
        let function = |image: &Expr| {
            let (mut free, mut forced) = (Expr::zero(), Expr::zero());
            for (start, force) in starts.iter().zip(&forces) {
                let modes = modes(&normal(&image.diff(start)))?;
                free += modes.iter().flat_map(|mode| mode.terms()).map(|term| term * start).sum::<Expr>();
                forced +=
                    modes.iter().filter(|_| !force.is_zero()).map(|mode| mode.convolved(force)).sum::<Expr>();
            }
            Some((free, shortened(&forced)))
        };
        let images = solve_linear(&transformed, &self.state)??;
        let own = self.meanings.iter().zip(&images).filter(|(meaning, _)| meaning.1 == 0);
        let (unknowns, (free, forced)): (Vec<usize>, (Vec<Expr>, Vec<Expr>)) =
            own.map(|(meaning, image)| Some((meaning.0, function(image)?))).collect::<Option<_>>()?;
        let constants: Vec<Expr> = (first_constant..).map(jet::constant).take(starts.len()).collect();
        // The relations among the values of a `RootOf` are not applied, so eigenvectors would not come out short.
        let has_roots = free.iter().any(|f| f.calls(cas_core::functions::ROOT_OF));
        let free = if has_roots {
            free.iter().map(|f| at(f, &starts, &constants)).collect()
        } else {
            by_modes(&free, &starts, first_constant)?
        };
        Some(unknowns.into_iter().zip(free.iter().zip(forced).map(|(free, forced)| free + forced)).collect())
    }
}

/// Takes the factors of the modes, in the first functions that have them, as constants in place of the state at 0.
fn by_modes(functions: &[Expr], starts: &[Expr], first_constant: usize) -> Option<Vec<Expr>> {
    let shapes = |f: &Expr| {
        let mut groups: Vec<(Expr, Expr)> = Vec::new();
        for (factor, shape) in f.terms().iter().map(|term| split_factors(term, x())) {
            match groups.iter_mut().find(|group| group.0 == shape) {
                Some(group) => group.1 += factor,
                None => groups.push((shape, factor)),
            }
        }
        groups.sort_by_key(|(shape, _)| (shape.size(), shape.calls(SIN)));
        groups
    };
    let (mut all, mut open): (Vec<_>, Vec<Expr>) = (functions.iter().map(shapes).collect(), starts.to_vec());
    for (function, place) in
        (0..all.len()).flat_map(|function| (0..starts.len()).map(move |place| (function, place)))
    {
        let Some(factor) = all[function].get(place).map(|group| group.1.clone()) else { continue };
        let Some(chosen) = open.iter().position(|start| super::sample::is_seen_nonzero(&factor.diff(start)))
        else {
            continue;
        };
        let (constant, start) =
            (jet::constant(first_constant + starts.len() - open.len()), open.remove(chosen));
        let value = (constant - factor.subs(&start, Expr::zero())) / factor.diff(&start);
        all.iter_mut().flatten().for_each(|group| group.1 = normal(&group.1.subs(&start, &value)));
    }
    let written = |groups: &Vec<(Expr, Expr)>| {
        let constants = (0..starts.len()).map(|k| jet::constant(first_constant + k));
        Expr::sum(constants.map(|c| {
            &c * compact(&Expr::sum(
                groups.iter().map(|(shape, factor)| shape * compact(&canonical(&factor.diff(&c)))),
            ))
        }))
    };
    open.is_empty().then(|| all.iter().map(written).collect())
}

/// The general solution, as pairs of an unknown's number and its value.
pub fn solve(equations: &[Expr], unknowns: &[usize]) -> Option<Vec<(usize, Expr)>> {
    budget::tick();
    let used = jet::constants(&Expr::list(equations)).last().and_then(jet::as_constant).unwrap_or(0);
    solve_after(equations, unknowns, used)
}

/// The same, where the constants up to the number `used` are taken.
fn solve_after(equations: &[Expr], unknowns: &[usize], used: usize) -> Option<Vec<(usize, Expr)>> {
    if unknowns.is_empty() {
        return Some(Vec::new());
    }
    if let Some(found) = FirstOrder::of(equations, unknowns)
        .filter(|_| unknowns.len() > 1)
        .and_then(|system| system.by_transform(used + 1))
    {
        return Some(found);
    }
    let mut pairs: Vec<(usize, usize, usize)> = (0..equations.len())
        .flat_map(|at| {
            unknowns
                .iter()
                .filter_map(move |unknown| Some((at, *unknown, order_of(*unknown, &equations[at])?)))
        })
        .collect();
    let count =
        |at: usize| unknowns.iter().filter(|unknown| order_of(**unknown, &equations[at]).is_some()).count();
    let highest = |at: usize| unknowns.iter().filter_map(|unknown| order_of(*unknown, &equations[at])).max();
    pairs.retain(|(at, _, order)| *order == 0 || count(*at) == 1);
    pairs.sort_by_key(|(at, ..)| (count(*at) > 1, highest(*at)));
    let step = |(at, unknown, order): (usize, usize, usize)| {
        let f = if order == 0 {
            isolated(&equations[at], unknown)?
        } else {
            alone(&equations[at], unknown, used)?
        };
        let others = equations.iter().enumerate().filter(|(other, _)| *other != at);
        let rest: Vec<Expr> =
            others.map(|(_, equation)| normal(&with_function(equation, unknown, &f))).collect();
        let left: Vec<usize> = unknowns.iter().copied().filter(|other| *other != unknown).collect();
        let mut found = budget::deeper(|| solve_after(&rest, &left, used + order))?;
        let own = found.iter().fold(f, |f, (other, g)| with_function(&f, *other, g));
        found.push((unknown, by_constants(&own)));
        Some(found)
    };
    match pairs.is_empty() {
        true => solve_after(&with_fewer_derivatives(equations, unknowns)?, unknowns, used),
        false => pairs.into_iter().take(3).find_map(step),
    }
}

/// The value of an unknown that an equation holds linearly and without derivatives.
fn isolated(equation: &Expr, unknown: usize) -> Option<Expr> {
    let name = jet::private("v", 0);
    let [rest, lead] = linear_in(&equation.subs(&value(unknown, 0, x()), &name), &name)?;
    (!lead.is_zero()).then(|| -rest / lead)
}

/// The general solution of an equation in one unknown, with new constants after the first `used`.
fn alone(equation: &Expr, unknown: usize, used: usize) -> Option<Expr> {
    let scalar = Problem::scalar(equation, unknown);
    let order = jet::order(&scalar);
    let moved = |from: usize, by: isize, count: usize| {
        (from..from + count).map(move |k| (jet::constant(k), jet::constant(k.saturating_add_signed(by))))
    };
    let found = super::branches(&substitute(&scalar, &moved(1, order as isize, used).collect::<Vec<_>>()))?;
    let [only] = &found[..] else { return None };
    let back: Vec<_> =
        moved(1, used as isize, order).chain(moved(order + 1, -(order as isize), used)).collect();
    Some(substitute(as_explicit(only)?, &back))
}

/// Takes the highest derivative of one unknown out of all equations but one, if that lowers the sum of all orders.
fn with_fewer_derivatives(equations: &[Expr], unknowns: &[usize]) -> Option<Vec<Expr>> {
    let weight = |all: &[Expr]| {
        all.iter().flat_map(|e| unknowns.iter().filter_map(|unknown| order_of(*unknown, e))).sum::<usize>()
    };
    let name = jet::private("v", 0);
    let reduced = |(at, unknown): (usize, &usize)| {
        let top = value(*unknown, order_of(*unknown, &Expr::list(equations))?, x());
        let [rest, lead] =
            linear_in(&equations[at].subs(&top, &name), &name).filter(|parts| !parts[1].is_zero())?;
        let of = |(other, e): (usize, &Expr)| {
            if other == at { e.clone() } else { normal(&e.subs(&top, &(-&rest / &lead))) }
        };
        Some(equations.iter().enumerate().map(of).collect::<Vec<_>>())
            .filter(|all| weight(all) < weight(equations))
    };
    (0..equations.len()).flat_map(|at| unknowns.iter().map(move |unknown| (at, unknown))).find_map(reduced)
}

/// Whether a sample shows that the functions fail an equation.
pub fn is_refuted(equations: &[Expr], functions: &[Expr]) -> bool {
    let filled = |equation: &Expr| {
        equation.replace(|part| {
            as_value(part)
                .map(|(unknown, order, _)| derivatives_of(&functions[unknown], order).swap_remove(order))
        })
    };
    equations.iter().any(|equation| super::sample::is_seen_nonzero(&filled(equation)))
}
