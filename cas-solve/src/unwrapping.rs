//! Methods that free the unknown from what encloses it: cases, inverses, radicals, logarithms and arcs.

use std::f64::consts::{PI, TAU};

use cas_core::parts::{dummy, split_factors, split_terms};
use cas_core::{Expr, Property, View, functions as f};
use cas_poly::Generators;
use cas_simplify::decide::number;
use cas_simplify::polish::normal;
use cas_simplify::tables::NAMES;
use cas_simplify::univariate::linear;
use cas_simplify::{complex_parts, polish};

use crate::equation::{Solver, common_unit, kernels};
use crate::packs::INVERSES;
use crate::polynomial::all_roots;

impl Solver {
    /// Splits an absolute value or a choice into its cases.
    pub(crate) fn by_cases(&mut self, expr: &Expr, x: &Expr) -> Option<Vec<Expr>> {
        // Over the whole line a radical or a logarithm may leave the real numbers.
        let is_real = |u: &Expr| {
            let leaves = |part: &Expr| part.free_symbols().len() == 1 && !part.is(Property::Real).is_yes();
            complex_parts(u, x).is_some_and(|(_, im)| im.is_zero())
                && (self.window.is_some() || !kernels(u, x).iter().any(leaves))
        };
        let (part, cases) = expr.postorder().filter(|part| part.has(x)).find_map(|part| {
            let cases = match part.view() {
                View::Call(g, [u]) if g == f::ABS && is_real(u) => vec![u.clone(), -u],
                View::Call(g, [u]) if g == f::SIGN && is_real(u) => vec![1.into(), (-1).into()],
                View::Call(g, args) if g == f::MAX || g == f::MIN => args.to_vec(),
                View::Call(g, pieces) if g == f::PIECEWISE => {
                    pieces.iter().filter_map(|p| p.args().first().cloned()).collect()
                }
                _ => return None,
            };
            Some((part, cases))
        })?;
        // The conditions of a Piecewise say themselves where they hold.
        if !x.is(Property::Real).is_yes() && part.args_of(f::PIECEWISE).is_none() {
            return None;
        }
        let mut found = part.args_of(f::SIGN).map_or(Some(Vec::new()), |u| self.complete(&u[0], x))?;
        found.retain(|root| self.closes(&expr.subs(x, root)));
        for case in cases {
            let rest = expr.subs(part, &case);
            // An interval of roots is no list, but its ends serve whoever wants the changes of sign.
            if let Some(point) = only_point(part, &case).filter(|_| self.window.is_none()) {
                let roots = self.complete(&point, x)?;
                found.extend(roots.into_iter().filter(|root| self.closes(&expr.subs(x, root))));
            } else if self.window.is_none() || !normal(&rest).is_zero() {
                let roots = self.complete(&rest, x)?;
                found.extend(roots.into_iter().filter(|root| self.closes(&(part - &case).subs(x, root))));
            }
        }
        Some(found)
    }

    /// An equation in one function of `x` alone.
    pub(crate) fn by_inversion(&mut self, expr: &Expr, x: &Expr) -> Option<Vec<Expr>> {
        let [kernel] = &kernels(expr, x)[..] else { return None };
        let t = dummy(&[], &[expr]);
        let values = self.polynomial(&Some(expr.subs(kernel, &t)).filter(|outer| !outer.has(x))?, &t)?;
        let each = values.iter().map(|value| match kernel.view() {
            View::Pow(base, exponent) if !exponent.has(x) => {
                let bases = self.bases(exponent, value)?;
                self.equate(base, &bases, x)
            }
            _ => self.undo(kernel, value, x),
        });
        Some(each.collect::<Option<Vec<_>>>()?.concat())
    }

    /// Eliminates an outermost radical by a resultant.
    pub(crate) fn by_radicals(&mut self, expr: &Expr, x: &Expr) -> Option<Vec<Expr>> {
        let all = kernels(expr, x);
        let index = |part: &Expr| part.base_and_exponent().1.as_rational().map(|q| q.denominator().clone());
        let radical = all
            .iter()
            .filter(|part| index(part).is_some_and(|n| !n.is_one()))
            .max_by_key(|part| part.size())?;
        let (base, t) = (radical.base_and_exponent().0, dummy(&[], &[expr]));
        let same = all.iter().filter(|part| part.base_and_exponent().0 == base).filter_map(index);
        let degree = Expr::from(same.reduce(|a, b| a.lcm(&b))?);
        let outer = expr.replace(|part| {
            let (inner, exponent) = part.base_and_exponent();
            let is_root = inner == base && exponent.as_rational().is_some() && !exponent.is_integer();
            (is_root && (exponent * &degree).is_integer()).then(|| t.pow(exponent * &degree))
        });
        if let Some((start, slope)) = linear(base, x).filter(|_| self.window.is_none() || all.len() == 1) {
            let inverse = (t.pow(&degree) - start) / slope;
            if let Some(values) = self.polynomial(&outer.subs(x, &inverse), &t) {
                let principal = self.principal_roots(values, &degree);
                return Some(principal.iter().map(|value| normal(&inverse.subs(&t, value))).collect());
            }
        }
        let above = |expr: &Expr| {
            cas_simplify::numerator_and_denominator(
                &cas_simplify::together(expr).unwrap_or_else(|_| expr.clone()),
            )
            .0
        };
        let mut generators = Generators::of([&outer, base, &t]);
        let mut poly = |expr: &Expr| Some(generators.fraction(&above(expr))?.into_parts().0);
        let (equation, relation) = (poly(&outer)?, poly(&(t.pow(&degree) - base))?);
        let variable = generators.variable(&t)?;
        let free = generators.expr(&equation.resultant(&relation, variable));
        let mut found = self.complete(Some(&free).filter(|free| !free.has(&t))?, x)?;
        let conjugates = all_roots(&Expr::one(), degree.as_i64().filter(|n| *n < 100)?);
        found.retain(|root| {
            // The resultant is the product of the values on all branches, so one of these is 0.
            let on_branch = |unit: &Expr| outer.subs(&t, &(base.pow(degree.recip()) * unit)).subs(x, root);
            let own = on_branch(&Expr::one());
            let is_nonzero = |value: &Expr| number(value).is_some_and(|z| z.norm() > 0.0);
            let others_are_not =
                || conjugates.iter().filter(|unit| !unit.is_one()).all(|unit| is_nonzero(&on_branch(unit)));
            if self.window.is_some() || own.has_symbols() {
                return self.closes(&own);
            }
            !is_nonzero(&own) && (others_are_not() || self.closes(&own))
        });
        Some(found)
    }

    /// A sum of logarithms with commensurable factors, or the logarithm of two sides.
    pub(crate) fn by_logarithms(&mut self, expr: &Expr, x: &Expr) -> Option<Vec<Expr>> {
        if let Some(split) = cas_simplify::expand_log(expr, None).ok().filter(|split| split != expr)
            && kernels(&split, x).len() < kernels(expr, x).len()
        {
            return self.complete(&split, x);
        }
        let (constant, varying) = split_terms(&polish::expand(expr), x);
        let terms: Vec<_> = varying.terms().iter().map(|term| split_factors(term, x)).collect();
        let unit = common_unit(&terms.iter().map(|term| term.0.clone()).collect::<Vec<_>>())?;
        let powers =
            terms.iter().map(|(factor, call)| Some(call.args_of(f::LOG)?[0].pow(normal(&(factor / &unit)))));
        let product = Expr::product(powers.collect::<Option<Vec<_>>>()?);
        let mut found = self.complete(&(product - polish::tidy(&(-constant / &unit).exp())), x)?;
        found.retain(|root| self.is_on_branch(&(expr / &unit).subs(x, root), TAU));
        Some(found)
    }

    /// Takes the sine of an equation in inverse trigonometric functions.
    pub(crate) fn by_arcs(&mut self, expr: &Expr, x: &Expr) -> Option<Vec<Expr>> {
        let is_arc = |part: &Expr| [f::ASIN, f::ACOS, f::ATAN].iter().any(|arc| part.args_of(*arc).is_some());
        if !kernels(expr, x).iter().all(is_arc) {
            return None;
        }
        let by_table = INVERSES.call("without_arcs", &[&expr.subs(x, &NAMES.variable)]);
        let algebraic = by_table.map(|plain| plain.subs(&NAMES.variable, x)).or_else(|| {
            let unit = split_terms(expr, x)
                .1
                .terms()
                .iter()
                .map(|term| term.coefficient_and_rest().0)
                .reduce(|a, b| a.gcd(&b))?;
            cas_simplify::expand_trig(&f::SIN.call([polish::expand(&(expr / unit))]), None).ok()
        })?;
        let mut found = self
            .complete(Some(&algebraic).filter(|plain| !plain.any(|part| is_arc(part) && part.has(x)))?, x)?;
        // The equation is left as a whole number of half turns, in the unit of its coefficients.
        let coefficients: Vec<Expr> =
            split_terms(expr, x).1.terms().iter().map(|term| split_factors(term, x).0).collect();
        let unit = common_unit(&coefficients)?;
        found.retain(|root| self.is_on_branch(&(expr / &unit).subs(x, root), PI));
        Some(found)
    }

    /// An equation in one part of it alone.
    pub(crate) fn by_substitution(&mut self, expr: &Expr, x: &Expr) -> Option<Vec<Expr>> {
        let t = dummy(&[], &[expr]);
        let mut parts: Vec<&Expr> =
            expr.postorder().filter(|part| part.has(x) && *part != x && *part != expr).collect();
        parts.sort_by_key(|part| std::cmp::Reverse(part.size()));
        let (inner, outer) =
            parts.into_iter().map(|part| (part, expr.subs(part, &t))).find(|(_, outer)| !outer.has(x))?;
        let values = self.complete(&outer, &t)?;
        self.equate(inner, &values, x)
    }
}

/// What is 0 where `value` holds, if it is that of just one piece of a `Piecewise`, and the condition is an equation.
fn only_point(cases: &Expr, value: &Expr) -> Option<Expr> {
    let mut pieces = cases.args_of(f::PIECEWISE)?.iter().filter(|piece| piece.args().first() == Some(value));
    let [a, b] = pieces.next().filter(|_| pieces.next().is_none())?.args().get(1)?.args_of(f::EQUAL)? else {
        return None;
    };
    Some(a - b)
}
