//! The solutions of polynomial systems, from a lexicographic Groebner basis.

use cas_core::{Expr, budget, parts};
use cas_poly::{Generators, MonomialOrder, Poly, groebner_basis};
use cas_simplify::decide::{is_zero, number};
use cas_simplify::polish::normal;
use cas_simplify::univariate::{coefficients, polynomial};

use crate::polynomial::{Radicals, roots};
use crate::system::Points;

pub(crate) struct Ideal<'a> {
    pub generators: Generators,
    /// The numerators of the equations, and the relations of the algebraic constants.
    pub polys: Vec<Poly>,
    unknowns: &'a [Expr],
    /// The variables of the unknowns, then those of algebraic constants.
    variables: Vec<usize>,
}

impl<'a> Ideal<'a> {
    pub fn of(equations: &[Expr], unknowns: &'a [Expr]) -> Option<Self> {
        let mut generators = Generators::of(equations.iter().chain(unknowns));
        let above = equations.iter().map(|equation| Some(generators.fraction(equation)?.into_parts().0));
        let mut polys: Vec<Poly> = above.collect::<Option<_>>()?;
        let mut variables: Vec<usize> =
            unknowns.iter().map(|x| generators.variable(x)).collect::<Option<_>>()?;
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
        Some(Self { generators, polys, unknowns, variables })
    }

    fn varies(&self, poly: &Poly) -> bool {
        self.variables[..self.unknowns.len()].iter().any(|x| poly.has_variable(*x))
    }

    pub fn points(&self, polys: &[Poly]) -> Option<Points> {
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

/// A coefficient that no ball parts from 0 is passed over for the next polynomial, which costs no solution.
fn seems_zero(constant: &Expr) -> bool {
    number(constant).is_some_and(|z| z.norm() == 0.0) && !constant.equals_zero().is_no()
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
            if is_zero(c).is_yes() || !c.has_symbols() && seems_zero(c) {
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
