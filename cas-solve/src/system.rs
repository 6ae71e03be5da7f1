//! Candidates for the solutions of systems: by elimination, Groebner bases or substitution.

use cas_core::parts::dummy;
use cas_core::{Expr, budget, parts};
use cas_poly::{Generators, MonomialOrder, Poly, groebner_basis};
use cas_simplify::decide::is_zero;
use cas_simplify::polish::normal;
use cas_simplify::univariate;
use cas_simplify::univariate::{coefficients, polynomial};

use crate::check::{divisors, vanishes};
use crate::equation::{Solver, factors, kernels};
use crate::linear::solve_linear;
use crate::polynomial::{Radicals, roots};

type Points = Vec<Vec<Expr>>;

/// The candidates, and whether only poles can keep them from being solutions.
pub(crate) fn candidates(equations: &[Expr], unknowns: &[Expr]) -> Option<(Points, bool)> {
    if let Some(solution) = solve_linear(equations, unknowns) {
        return Some((solution.into_iter().collect(), true));
    }
    let is_polynomial =
        |equation: &Expr| unknowns.iter().all(|x| kernels(equation, x).iter().all(|kernel| kernel == x));
    let points = if equations.iter().all(is_polynomial) {
        by_groebner(equations, unknowns)?
    } else {
        by_substitution(equations, unknowns).or_else(|| by_new_unknowns(equations, unknowns))?
    };
    Some((points, false))
}

struct Ideal<'a> {
    generators: Generators,
    unknowns: &'a [Expr],
    /// The variables of the unknowns, then those of algebraic constants.
    variables: Vec<usize>,
}

fn by_groebner(equations: &[Expr], unknowns: &[Expr]) -> Option<Points> {
    let mut generators = Generators::of(equations.iter().chain(unknowns));
    let above = equations.iter().map(|equation| Some(generators.fraction(equation)?.into_parts().0));
    let mut polys: Vec<Poly> = above.collect::<Option<_>>()?;
    let mut variables: Vec<usize> = unknowns.iter().map(|x| generators.variable(x)).collect::<Option<_>>()?;
    for (variable, part) in generators.exprs().enumerate() {
        let (base, exponent) = part.base_and_exponent();
        let degree = if *part == parts::i() {
            Some(2)
        } else {
            exponent.as_rational().filter(|_| base.is_number()).and_then(|q| q.denominator().to_i64())
        };
        if let Some((degree, power)) =
            degree.and_then(|n| Some((n as u32, part.pow(n).as_rational()?.clone())))
        {
            polys.push(
                &Poly::monomial(power.denominator().clone(), [(variable, degree)])
                    - &Poly::constant(power.numerator().clone()),
            );
            variables.push(variable);
        }
    }
    Ideal { generators, unknowns, variables }.points(&polys)
}

impl Ideal<'_> {
    fn varies(&self, poly: &Poly) -> bool {
        self.variables[..self.unknowns.len()].iter().any(|x| poly.has_variable(*x))
    }

    fn points(&self, polys: &[Poly]) -> Option<Points> {
        let basis = groebner_basis(polys, &self.variables, MonomialOrder::Lexicographic);
        if basis.iter().any(|poly| !self.varies(poly) && is_zero(&self.generators.expr(poly)).is_no()) {
            return Some(Vec::new());
        }
        let with = |extra: &Poly| {
            budget::deeper(|| self.points(&[&basis[..], std::slice::from_ref(extra)].concat()))
        };
        for poly in basis.iter().rev().filter(|poly| self.varies(poly)) {
            let factors = poly.factor().factors;
            if factors.len() > 1 || factors[0].1 > 1 {
                return Some(
                    factors.iter().map(|(factor, _)| with(factor)).collect::<Option<Vec<_>>>()?.concat(),
                );
            }
        }
        let (mut points, mut has_free) = (vec![Vec::new()], false);
        let mut special = Vec::new();
        for (place, x) in self.unknowns.iter().enumerate().rev() {
            let variable = self.variables[place];
            let is_here =
                |poly: &&Poly| self.variables.iter().find(|v| poly.has_variable(**v)) == Some(&variable);
            let mut here: Vec<&Poly> = basis.iter().filter(is_here).collect();
            here.sort_by_key(|poly| poly.degree(variable));
            has_free |= here.is_empty();
            // A formula in a free unknown misses the points at which its denominator vanishes.
            let lead = here.first().map(|poly| poly.leading_coefficient_in(variable));
            if let Some(lead) = lead.filter(|lead| has_free && self.varies(lead)) {
                special.extend(with(&lead)?);
            }
            let here: Vec<Expr> = here.into_iter().map(|poly| self.generators.expr(poly)).collect();
            let longer = points.iter().map(|point| extensions(&here, x, point));
            points = longer.collect::<Option<Vec<_>>>()?.concat();
        }
        let values = |point: Vec<(Expr, Expr)>| point.into_iter().rev().map(|(_, value)| value).collect();
        Some(points.into_iter().map(values).chain(special).collect())
    }
}

/// The ways to give `x` a value, by the first of the polynomials that does not vanish at the point.
fn extensions(polys: &[Expr], x: &Expr, point: &[(Expr, Expr)]) -> Option<Vec<Vec<(Expr, Expr)>>> {
    let extended = |value: Expr| [point, &[(x.clone(), value)]].concat();
    for poly in polys {
        let mut all: Vec<Expr> = coefficients(poly, x)?.iter().map(|c| c.subs_all(point)).collect();
        for c in &mut all {
            *c = if c.size() < 400 {
                std::cmp::min_by_key(normal(c), c.clone(), Expr::size)
            } else {
                c.clone()
            };
            if if c.has_symbols() { is_zero(c) } else { vanishes(c) }.is_yes() {
                *c = Expr::zero();
            }
        }
        match &all[..] {
            [b, a] if !a.is_zero() => return Some(vec![extended(-b / a)]),
            _ if all.iter().all(Expr::is_zero) => {}
            _ => {
                return Some(
                    roots(&polynomial(&all, x), x, Radicals::IfShort)?
                        .into_iter()
                        .map(|(root, _)| extended(root))
                        .collect(),
                );
            }
        }
    }
    Some(vec![extended(x.clone())])
}

/// Solves one equation for one unknown, and puts that into the others.
fn by_substitution(equations: &[Expr], unknowns: &[Expr]) -> Option<Points> {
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
        eliminate(&equation, &others, unknowns, column)
    })
}

/// Solves `equation` for the unknown at `column`, and then the others.
fn eliminate(equation: &Expr, others: &[Expr], unknowns: &[Expr], column: usize) -> Option<Points> {
    let mut rest = unknowns.to_vec();
    let x = &rest.remove(column);
    let varies = |expr: &Expr| rest.iter().any(|y| expr.has(y));
    let (values, mut points) = (Solver::new(x, None).all(equation, x)?, Vec::new());
    for value in &values {
        let mut remaining: Vec<Expr> = others.iter().map(|other| other.subs(x, value)).collect();
        if remaining.iter().any(Expr::has_infinity) {
            continue;
        }
        remaining.retain(|other| varies(other) && !is_zero(other).is_yes());
        for mut point in budget::deeper(|| candidates(&remaining, &rest))?.0 {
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
            points.extend(
                columns.find_map(|column| budget::deeper(|| eliminate(zero, &all, unknowns, column)))?,
            );
        }
    }
    Some(points)
}

/// A system in which each unknown occurs inside one function only.
fn by_new_unknowns(equations: &[Expr], unknowns: &[Expr]) -> Option<Points> {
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
    for values in by_groebner(whole.subs_all(&pairs).args(), &new)? {
        let inner: Vec<Expr> = pairs.iter().zip(values).map(|((kernel, _), value)| kernel - value).collect();
        if inner.iter().any(|equation| new.iter().any(|t| equation.has(t))) {
            return None;
        }
        points.extend(by_substitution(&inner, unknowns)?);
    }
    Some(points)
}
