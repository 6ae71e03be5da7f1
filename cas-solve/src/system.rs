//! Candidates for the solutions of systems: by elimination, Groebner bases or substitution.

use cas_core::parts::dummy;
use cas_core::{Expr, budget};
use cas_simplify::decide::is_zero;
use cas_simplify::univariate;

use crate::check::divisors;
use crate::equation::{Endless, Solver, factors, kernels};
use crate::ideal::Ideal;
use crate::linear::solve_linear;

pub(crate) type Points = Vec<Vec<Expr>>;

/// What is learnt on the way to the solutions of a system.
#[derive(Default)]
pub(crate) struct System {
    pub turns: Vec<Expr>,
    pub is_linear: bool,
    /// Whether every candidate is known to be a solution, wherever the equations have values.
    pub is_exact: bool,
    pub has_other_branches: bool,
}

impl System {
    /// Families of points among which are all the solutions.
    pub fn candidates(&mut self, equations: &[Expr], unknowns: &[Expr]) -> Option<Points> {
        let linear = solve_linear(equations, unknowns);
        (self.is_linear, self.is_exact) = (linear.is_some(), true);
        linear
            .map(|solution| solution.into_iter().collect())
            .or_else(|| self.of_nonlinear(equations, unknowns))
    }

    fn of_equations(&mut self, equations: &[Expr], unknowns: &[Expr]) -> Option<Points> {
        let linear = solve_linear(equations, unknowns);
        // A turn counts as a parameter here, and special values of it may solve what others do not.
        let has_turns = equations.iter().any(|equation| self.turns.iter().any(|turn| equation.has(turn)));
        match linear {
            Some(None) if has_turns => self.by_substitution(equations, unknowns),
            Some(solution) => Some(solution.into_iter().collect()),
            None if has_turns && equations.len() > unknowns.len() => {
                self.by_substitution(equations, unknowns)
            }
            None => self.of_nonlinear(equations, unknowns),
        }
    }

    fn of_nonlinear(&mut self, equations: &[Expr], unknowns: &[Expr]) -> Option<Points> {
        let is_polynomial =
            |equation: &Expr| unknowns.iter().all(|x| kernels(equation, x).iter().all(|kernel| kernel == x));
        if equations.iter().all(is_polynomial) {
            return self.by_groebner(equations, unknowns);
        }
        self.by_substitution(equations, unknowns).or_else(|| self.by_new_unknowns(equations, unknowns))
    }

    fn by_groebner(&mut self, equations: &[Expr], unknowns: &[Expr]) -> Option<Points> {
        let mut ideal = Ideal::of(equations, unknowns)?;
        let polys = std::mem::take(&mut ideal.polys);
        // A lexicographic basis extends every partial solution. The conjugates of algebraic constants are not wanted.
        self.is_exact &= ideal.generators.exprs().all(|part| part.as_symbol().is_some());
        ideal.points(&polys)
    }

    /// Solves one equation for one unknown, and puts that into the others.
    fn by_substitution(&mut self, equations: &[Expr], unknowns: &[Expr]) -> Option<Points> {
        let mut choices = Vec::new();
        for (row, equation) in equations.iter().enumerate() {
            let count = unknowns.iter().filter(|x| equation.has(x)).count();
            for (column, x) in unknowns.iter().enumerate().filter(|(_, x)| equation.has(x)) {
                let slope =
                    univariate::linear(equation, x).map(|(_, slope)| unknowns.iter().any(|y| slope.has(y)));
                choices.push((count > 1, slope.is_none(), slope, equation.size(), row, column));
            }
        }
        choices.sort();
        choices.into_iter().find_map(|(.., row, column)| {
            let mut others = equations.to_vec();
            let equation = others.remove(row);
            self.eliminate(&equation, &others, unknowns, column)
        })
    }

    /// Solves `equation` for the unknown at `column`, and then the others.
    fn eliminate(
        &mut self,
        equation: &Expr,
        others: &[Expr],
        unknowns: &[Expr],
        column: usize,
    ) -> Option<Points> {
        let mut rest = unknowns.to_vec();
        let x = &rest.remove(column);
        let varies = |expr: &Expr| rest.iter().any(|y| expr.has(y));
        let mut solver = Solver::new(x, None);
        solver.turns.clone_from(&self.turns);
        let (values, mut points) = (solver.complete(equation, x)?, Vec::new());
        // A list that misses roots may miss the only ones that the other equations allow.
        let is_constrained = others.iter().filter(|other| other.has(x)).count() > rest.len();
        let is_fatal = |endless: &Endless| is_constrained || *endless != Endless::Branches;
        (!solver.endless.iter().any(is_fatal)).then_some(())?;
        self.has_other_branches |= !solver.endless.is_empty();
        self.is_exact &= solver.is_exact;
        self.turns = solver.turns;
        for value in &values {
            let mut remaining: Vec<Expr> = others.iter().map(|other| other.subs(x, value)).collect();
            if remaining.iter().any(Expr::has_infinity) {
                continue;
            }
            remaining.retain(|other| !is_zero(other).is_yes());
            // What is left without unknowns is a condition on the turns, or on nothing.
            self.is_exact &= remaining.iter().all(varies)
                && !remaining.iter().any(|other| self.turns.iter().any(|turn| other.has(turn)));
            remaining.retain(varies);
            for mut point in budget::deeper(|| self.of_equations(&remaining, &rest))? {
                let pairs: Vec<_> = rest.iter().cloned().zip(point.iter().cloned()).collect();
                point.insert(column, value.subs_all(&pairs));
                points.push(point);
            }
        }
        // The values miss the points at which they have a pole, or at which any `x` solves the equation.
        let mut special = divisors(&Expr::list(values));
        special.extend(rest.iter().flat_map(|y| factors(equation, y)).filter(|factor| !factor.has(x)));
        let all = [others, std::slice::from_ref(equation)].concat();
        for (at, zero) in special.iter().enumerate().filter(|(_, zero)| varies(zero)) {
            if !special[..at].contains(zero) {
                let mut columns = (0..unknowns.len()).filter(|column| zero.has(&unknowns[*column]));
                points
                    .extend(columns.find_map(|column| {
                        budget::deeper(|| self.eliminate(zero, &all, unknowns, column))
                    })?);
            }
        }
        Some(points)
    }

    /// A system in which each unknown occurs inside one function only.
    fn by_new_unknowns(&mut self, equations: &[Expr], unknowns: &[Expr]) -> Option<Points> {
        let (whole, mut pairs) = (Expr::list(equations), Vec::new());
        for x in unknowns {
            let mut all: Vec<Expr> = equations.iter().flat_map(|equation| kernels(equation, x)).collect();
            all.dedup();
            let [kernel] = &all[..] else { return None };
            let taken: Vec<&Expr> = pairs.iter().map(|(_, new)| new).chain([&whole]).collect();
            pairs.push((kernel.clone(), dummy(&[], &taken)));
        }
        let new: Vec<Expr> = pairs.iter().map(|(_, new)| new.clone()).collect();
        let mut points = Vec::new();
        for values in self.by_groebner(whole.subs_all(&pairs).args(), &new)? {
            let inner: Vec<Expr> =
                pairs.iter().zip(values).map(|((kernel, _), value)| kernel - value).collect();
            if inner.iter().any(|equation| new.iter().any(|t| equation.has(t))) {
                return None;
            }
            points.extend(self.by_substitution(&inner, unknowns)?);
        }
        Some(points)
    }
}
