//! Linear equations, as operators whose leading coefficient is 1.

pub mod constant;
pub mod equivalence;
pub mod exponential;

use cas_core::functions::{COS, Family, SIN};
use cas_core::parts::split_factors;
use cas_core::{Expr, Property, View};
use cas_simplify::polish::expand;
use cas_solve::linear::solve_linear;

use super::ansatz::{combination, relations, unknowns};
use super::forms::{canonical, compact, distributed, factored, factors, free_of, kernels, linear_in, normal};
use super::jet::{self, derivative, derivatives_of, x};
use super::quadrature::{integral, up_to_a_constant};
use super::roots::formal;
use super::{packs, sample};

/// The coefficients of `y`, `y'` and so on.
#[derive(Clone)]
pub struct Operator(pub Vec<Expr>);

impl Operator {
    /// The operator of an equation that is written as a sum of multiples of the derivatives.
    pub fn of(equation: &Expr) -> Self {
        Self((0..=jet::order(equation)).map(|k| equation.diff(&derivative(k))).collect())
    }

    /// The operator and the right side, if the equation is linear.
    pub fn read(equation: &Expr) -> Option<(Self, Expr)> {
        let all: Vec<Expr> = (0..=jet::order(equation)).map(derivative).collect();
        let steady = |f: Expr| all.iter().try_fold(f, |f, variable| free_of(&f, variable));
        let coefficients: Vec<Expr> = all.iter().map(|y| steady(equation.diff(y))).collect::<Option<_>>()?;
        let at_rest = Some(jet::with_derivatives(equation, &vec![Expr::zero(); all.len()]))
            .filter(|f| !f.has_infinity())?;
        let lead = coefficients.last().filter(|lead| !super::forms::vanishes(lead))?;
        let force = if at_rest.is_zero() { at_rest } else { -at_rest / lead };
        Some((Self::monic(&coefficients)?, force))
    }

    fn monic(coefficients: &[Expr]) -> Option<Self> {
        let (lead, lower) = coefficients.split_last()?;
        let all: Vec<Expr> = lower.iter().map(|c| normal(&(c / lead))).chain([Expr::one()]).collect();
        (!all.iter().any(Expr::has_infinity)).then_some(Self(all))
    }

    pub fn order(&self) -> usize {
        self.0.len() - 1
    }

    pub fn equation(&self) -> Expr {
        Expr::sum(self.0.iter().enumerate().map(|(k, c)| c * derivative(k)))
    }

    pub fn apply(&self, f: &Expr) -> Expr {
        Expr::sum(self.0.iter().zip(derivatives_of(f, self.order())).map(|(c, f)| c * f))
    }

    /// The operator for `w`, where `y = h(x)*w(s(x))`, `rate` is `h'/h` and `speed` is `s'`. Its coefficients are
    /// still functions of `x`.
    pub fn transformed(&self, rate: &Expr, speed: &Expr) -> Option<Self> {
        let (mut row, mut sum) = (vec![Expr::one()], vec![Expr::zero(); self.0.len()]);
        for (k, coefficient) in self.0.iter().enumerate() {
            if k > 0 {
                let own = row.iter().map(|c| c.diff(x()) + rate * c).chain([Expr::zero()]);
                let raised = [Expr::zero()].into_iter().chain(row.iter().map(|c| c * speed));
                row = own.zip(raised).map(|(a, b)| normal(&(a + b))).collect();
            }
            sum.iter_mut().zip(&row).for_each(|(total, c)| *total += coefficient * c);
        }
        Self::monic(&sum)
    }

    /// The operator in a variable with the derivative `speed`, if its coefficients are constant there.
    pub fn steady_in(&self, speed: &Expr) -> Option<Self> {
        let order = self.order();
        let second = (&self.0[order - 1] + speed.diff(x()) / speed * (order * (order - 1) / 2)) / speed;
        if sample::is_seen_to_vary(&second, x()) {
            None
        } else {
            self.transformed(&Expr::zero(), speed)?.steady()
        }
    }

    /// The only derivative that a variable can have in which the coefficients are constant, up to a constant factor.
    pub fn speed(&self) -> Option<Expr> {
        let rest = split_factors(&factored(&self.0[0]), x()).1;
        let root = up_to_a_constant(&rest.pow(Expr::from(self.order()).recip()));
        // Of the two signs under a square root, take that which is positive at 0.
        let turned = |part: &Expr| match part.base_and_exponent() {
            (base, n)
                if base.is_sum()
                    && (n * 2).is(Property::Odd).is_yes()
                    && base.subs(x(), Expr::zero()).has_minus_sign() =>
            {
                Some(expand(&-base).pow(n))
            }
            _ => None,
        };
        rest.has(x()).then(|| if self.order() == 2 { root.replace(turned) } else { root })
    }

    /// The linear function `z` for which the coefficient of order `k` is a constant times `z^(k - n)`, if any is.
    pub fn euler_variable(&self) -> Option<Expr> {
        let first = self.0.iter().find(|c| !c.is_zero())?;
        let [z] = &factors(&first.recip(), |factor| factor.has(x()))[..] else { return None };
        let [_, slope] = linear_in(z, x())?;
        let is_euler =
            self.0.iter().enumerate().all(|(k, c)| free_of(&(c * z.pow(self.order() - k)), x()).is_some());
        (is_euler && !slope.is_zero()).then(|| z.clone())
    }

    /// The logarithmic derivative of the factor that removes the second highest derivative.
    pub fn gauge(&self) -> Expr {
        -&self.0[self.order() - 1] / self.order()
    }

    pub fn normal_form(&self) -> Option<Self> {
        self.transformed(&self.gauge(), &Expr::one())
    }

    /// The terms of a nonlinear equation that are linear, if the others hold no derivative.
    pub fn linear_part(equation: &Expr) -> Option<Self> {
        let [rest, lead] = linear_in(equation, &derivative(jet::order(equation)))?;
        let terms = super::forms::collected(&(rest / lead), jet::y())?;
        let is_linear = |term: &&Expr| jet::order(term) > 0 || !(*term / jet::y()).has(jet::y());
        let part = derivative(jet::order(equation)) + Expr::sum(terms.terms().iter().filter(is_linear));
        let (operator, _) = Self::read(&part)?;
        operator.0[..operator.order()].iter().any(|c| !c.is_zero()).then_some(operator)
    }

    /// The same with constant coefficients, if they are.
    pub fn steady(&self) -> Option<Self> {
        self.0.iter().map(|c| free_of(c, x())).collect::<Option<_>>().map(Self)
    }

    /// The operator for `(y/solution)'`.
    pub fn lowered(&self, solution: &Expr) -> Option<Self> {
        Some(Self(self.transformed(&normal(&(solution.diff(x()) / solution)), &Expr::one())?.0.split_off(1)))
    }

    pub fn adjoint(&self) -> Option<Self> {
        let terms =
            self.0.iter().rev().fold(Expr::zero(), |sum, c| c * jet::y() - jet::total_derivative(&sum));
        Self::monic(&Self::of(&terms).0)
    }

    /// The operator `M` for which `factor*L` is the derivative of `factor*M`, where `factor` solves the adjoint.
    pub fn integrated(&self, factor: &Expr) -> Self {
        let (rate, mut found) = (normal(&(factor.diff(x()) / factor)), vec![Expr::one()]);
        for c in self.0[1..self.order()].iter().rev() {
            found.insert(0, normal(&(c - found[0].diff(x()) - &rate * &found[0])));
        }
        Self(found)
    }

    /// A response to `force` that is a rational multiple of it, where varying the constants would need integrals of
    /// special functions.
    pub fn guessed_response(&self, force: &Expr, basis: &[Expr]) -> Option<Expr> {
        let is_special = |part: &Expr| matches!(part.view(), View::Call(f, _) if f.family() == Family::Special || f == cas_core::functions::INTEGRAL);
        if force.is_zero() || !basis.iter().any(|f| f.any(is_special)) {
            return None;
        }
        let shapes = [Expr::one()].into_iter().chain(kernels(force).into_iter().take(3));
        let blocks: Vec<Expr> = shapes.flat_map(|shape| (-3..=6).map(move |n| &shape * x().pow(n))).collect();
        let columns: Vec<Expr> = blocks.iter().map(|block| self.apply(block)).chain([-force]).collect();
        let relation =
            relations(&columns, None).find(|relation| relation.iter().any(|term| term.0 == blocks.len()))?;
        Some(compact(&combination(&relation[..relation.len() - 1], |place| blocks[place].clone())))
    }

    /// Solutions that are combinations of powers of `x` and their products with the functions in the coefficients.
    pub fn guessed(&self) -> Vec<Expr> {
        let mut parts = kernels(&self.equation());
        parts.retain(|part| part.size() < 12);
        parts.truncate(4);
        let multipliers = [Expr::one(), x().exp(), (-x()).exp(), SIN.call([x()]), COS.call([x()])]
            .into_iter()
            .chain(parts.iter().flat_map(|part| [part.clone(), part.recip()]));
        let blocks: Vec<Expr> =
            multipliers.flat_map(|part| [0, 1, 2, -1].map(|n| &part * x().pow(n))).collect();
        let columns: Vec<Expr> = blocks.iter().map(|block| self.apply(block)).collect();
        let mut found = Vec::new();
        for relation in relations(&columns, None) {
            found.push(compact(&combination(&relation, |place| blocks[place].clone())));
            if !sample::is_seen_nonzero(&found[found.len() - 1]) || are_seen_dependent(&found) {
                found.pop();
            }
        }
        found.iter().map(up_to_a_constant).collect()
    }
}

/// What `x^count` times the derivative of that order makes of `x^t`, as a multiple of it.
pub fn falling(count: usize) -> Expr {
    Expr::product((0..count).map(|k| jet::t() - k))
}

/// Whether the Wronskian cannot be told from 0 at a sample point.
pub fn are_seen_dependent(functions: &[Expr]) -> bool {
    let count = functions.len();
    let entries: Vec<Expr> = functions.iter().flat_map(|f| derivatives_of(f, count - 1)).collect();
    let program = sample::Program::of(&entries);
    let is_dependent = |round| {
        let values = program.run(&program.point(round))?;
        let rows = values.chunks(count).map(|row| row.iter().map(|value| value.z).collect()).collect();
        Some(!super::ansatz::supports(rows).is_empty())
    };
    let mut verdicts = (0..3).filter_map(is_dependent);
    count > 1 && verdicts.next() == Some(true) && verdicts.all(|is_dependent| is_dependent)
}

/// A solution with the right side `force`, by variation of the constants.
pub fn varied(basis: &[Expr], force: &Expr) -> Option<Expr> {
    if force.is_zero() {
        return Some(Expr::zero());
    }
    let weights = match basis {
        [u] => vec![u.recip()],
        [u, v] => {
            let determinant = || {
                std::cmp::min_by_key(
                    normal(&(u * v.diff(x()) - v * u.diff(x()))),
                    canonical(&(u * v.diff(x()) - v * u.diff(x()))),
                    Expr::size,
                )
            };
            let wronskian = packs::call("wronskian", &[u, v]).unwrap_or_else(determinant);
            vec![-v / &wronskian, u / wronskian]
        }
        _ => {
            let (last, rates) = (basis.len() - 1, unknowns(basis.len()));
            let columns: Vec<Vec<Expr>> = basis.iter().map(|f| derivatives_of(f, last)).collect();
            let row = |k: usize| {
                Expr::sum(columns.iter().zip(&rates).map(|(f, c)| &f[k] * c)) - i64::from(k == last)
            };
            solve_linear(&(0..=last).map(row).collect::<Vec<_>>(), &rates)??
        }
    };
    let parts =
        basis.iter().zip(&weights).map(|(f, weight)| distributed(f, &integral(&(weight * force), x())));
    Some(without_multiples(&super::shorten::shortened(&Expr::sum(parts)), basis))
}

/// A multiple of a basic solution belongs to its constant.
pub fn without_multiples(particular: &Expr, basis: &[Expr]) -> Expr {
    let spread = cas_simplify::polish::expand(particular);
    let (dropped, kept): (Vec<_>, Vec<_>) =
        spread.terms().iter().partition(|term| basis.contains(&split_factors(term, x()).1));
    if dropped.is_empty() { particular.clone() } else { super::shorten::shortened(&Expr::sum(kept)) }
}

/// The sum of the basic solutions, each with its constant.
pub fn general(basis: &[Expr]) -> Expr {
    let mut sorted = basis.to_vec();
    sorted.sort_by_key(Expr::size);
    Expr::sum(sorted.iter().enumerate().map(|(k, f)| jet::constant(k + 1) * f))
}

/// A basic solution at `z(x)`.
pub fn composed(f: &Expr, z: &Expr) -> Expr {
    up_to_a_constant(&formal(&jet::at(f, x(), z)))
}

/// The shorter of two forms of a basic solution with a hypergeometric series.
pub fn tidied(f: &Expr) -> Expr {
    let other = packs::call("shorter_series", &[f]).map(|other| up_to_a_constant(&other));
    other.filter(|other| other.size() < f.size()).unwrap_or_else(|| f.clone())
}

/// The solution `u*Integral(f, x)`, less any multiple of `u`.
pub fn raised(u: &Expr, f: &Expr) -> Expr {
    let found = distributed(u, &integral(f, x()));
    if found.is_sum() { found } else { split_factors(&found, x()).1 }
}

/// `scale*w'/w` for `w = u + C1*v`, with the common factors of `u` and `v` taken apart.
pub fn logarithmic_derivative(u: &Expr, v: &Expr, scale: &Expr) -> Expr {
    let is_special = |factor: &&Expr| factor.any(|part| matches!(part.view(), View::Call(..)));
    let common = Expr::product(u.factors().iter().filter(|factor| !is_special(factor)));
    let w = u / &common + jet::constant(1) * v / &common;
    let by_recurrence = |part: &Expr| {
        let (View::Call(function, [n, z]), lower) = (part.view(), packs::call("next_order", &[part])?) else {
            return None;
        };
        Some((function.call([&(n + 1), z]), lower))
    };
    let pairs: Vec<(Expr, Expr)> =
        w.postorder().filter(|part| is_special(part)).filter_map(by_recurrence).collect();
    let (rate, slope) = (compact(&(scale * common.diff(x()) / &common)), w.diff(x()).subs_all(&pairs));
    let apart = &rate + compact(&(scale * &slope)) / &w;
    std::cmp::min_by_key(compact(&(rate * &w + scale * slope)) / w, apart, Expr::size)
}
