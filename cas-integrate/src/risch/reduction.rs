//! Integration in a tower of primitives and exponentials, from its highest monomial down.
//!
//! Hermite's reduction leaves simple poles, constant residues give logarithms, and the polynomial that is left
//! leads to Risch's equation. Each step is linear, so it runs on several integrands at once and keeps the
//! combinations that are still integrable.

use std::cell::Cell;

use super::calculus::Row;
use super::equation::Solver;
use super::tower::{Monomial, Tower};
use crate::field::{Element, Prime, Univariate, X};

/// A factor of the denominator in the monomial at `level`, and the residue at its roots.
pub(super) struct Pole {
    pub level: usize,
    pub prime: Prime,
    pub residue: Univariate,
}

pub(super) enum Failure {
    /// No combination with the last integrand has an elementary integral over the tower.
    Proved,
    Undecided,
}

pub(super) struct Reduction<'a> {
    solver: Solver<'a>,
    rows: Vec<Row>,
    width: usize,
    /// Those of the integrand, if there is only one.
    poles: Vec<Pole>,
}

impl Tower {
    /// `element/prime'` modulo `prime`, as a polynomial in the monomial.
    fn over_slope(&self, monomial: &Monomial, element: &Element, prime: &Prime) -> Option<Univariate> {
        let (field, t) = (&self.field, monomial.index);
        let modulus = field.dense_of_poly(&prime.to_poly(), t);
        let inverse =
            field.modulo(&self.derivative(&self.power(prime, 1)), &modulus, t)?.inverse_modulo(&modulus)?;
        Some((&field.modulo(element, &modulus, t)? * &inverse).remainder(&modulus))
    }

    /// The residue of `element` at the roots of `prime`, where it has at most a simple pole.
    pub(super) fn residue(
        &self,
        monomial: &Monomial,
        element: &Element,
        prime: &Prime,
    ) -> Option<Univariate> {
        self.over_slope(monomial, &(element * self.power(prime, 1)), prime)
    }

    /// The mean of `residue` over the roots of the monic `modulus`.
    pub(super) fn mean(residue: &Univariate, modulus: &Univariate) -> Element {
        let trace = (residue * &modulus.derivative()).remainder(modulus).coefficient(modulus.degree() - 1);
        trace.cancelled() / Element::from(modulus.degree())
    }

    /// The derivative of the logarithms that belong to a pole with a constant residue.
    pub(super) fn derivative_of_logarithms(&self, pole: &Pole) -> Option<Element> {
        let (field, monomial) = (&self.field, &self.monomials[pole.level]);
        let (t, rate) = (monomial.index, self.logarithmic_derivative(&pole.prime));
        if pole.residue.degree() == 0 {
            return Some(pole.residue.coefficient(0) * rate);
        }
        let modulus = field.dense_of_poly(&pole.prime.to_poly(), t);
        let mean = Self::mean(&pole.residue, &modulus.monic());
        let slope = field.modulo(&self.derivative(&self.power(&pole.prime, 1)), &modulus, t)?;
        let varying = (&(&pole.residue - &mean.clone().into()) * &slope).remainder(&modulus);
        Some(mean * rate + field.fraction(&varying, t) * self.power(&pole.prime, -1))
    }
}

impl<'a> Reduction<'a> {
    /// The combinations of `integrands` that have elementary integrals and hold the last, with the rational
    /// part of each integral; and for a single integrand the poles that give the rest.
    pub(super) fn run(tower: &'a Tower, integrands: &[Element]) -> Result<(Vec<Row>, Vec<Pole>), Failure> {
        let solver = Solver { tower, has_guessed: Cell::new(false) };
        let mut reduction =
            Self { solver, rows: Row::units(integrands), width: integrands.len(), poles: Vec::new() };
        for level in (0..tower.monomials.len()).rev() {
            reduction.remove_poles(level).ok_or(Failure::Undecided)?;
            reduction.check()?;
            reduction.remove_powers(level).ok_or(Failure::Undecided)?;
            reduction.check()?;
        }
        let x = tower.field.element(X);
        let finish = |row: Row| row.clone().with(&(&row.rest * &x), &row.rest);
        Ok((reduction.rows.into_iter().map(finish).collect(), reduction.poles))
    }

    fn is_feasible(&self) -> bool {
        self.rows.iter().any(|row| !row.weights[self.width - 1].is_zero())
    }

    fn check(&self) -> Result<(), Failure> {
        match (self.is_feasible(), self.solver.has_guessed.get()) {
            (true, _) => Ok(()),
            (false, true) => Err(Failure::Undecided),
            (false, false) => Err(Failure::Proved),
        }
    }

    fn take_derivative(&self, row: Row, term: &Element) -> Row {
        row.with(term, &self.solver.tower.derivative(term))
    }

    fn remove_poles(&mut self, level: usize) -> Option<()> {
        let tower = self.solver.tower;
        let monomial = &tower.monomials[level];
        let mut primes: Vec<Prime> = Vec::new();
        for (prime, _) in self.rows.iter().flat_map(|row| monomial.normal_poles(&row.rest)) {
            primes.extend((!primes.contains(prime)).then(|| prime.clone()));
        }
        for prime in primes {
            let rows = std::mem::take(&mut self.rows).into_iter();
            self.rows = rows.map(|row| self.lower_pole(monomial, row, &prime)).collect::<Option<_>>()?;
            if self.rows.iter().all(|row| row.rest.exponent(&prime) >= 0) {
                continue;
            }
            let slopes = self.rows.iter().map(|row| self.slope_of_residue(level, &row.rest, &prime));
            let slopes: Vec<Element> = slopes.collect::<Option<_>>()?;
            self.rows = tower.cancelling(std::mem::take(&mut self.rows), &slopes);
            if !self.is_feasible() {
                break;
            }
            for row in self.rows.iter_mut().filter(|row| row.rest.exponent(&prime) < 0) {
                let pole = Pole {
                    level,
                    prime: prime.clone(),
                    residue: tower.residue(monomial, &row.rest, &prime)?,
                };
                row.rest = (&row.rest - tower.derivative_of_logarithms(&pole)?).cancelled();
                self.poles.push(pole);
            }
        }
        Some(())
    }

    /// Hermite's reduction at one prime.
    fn lower_pole(&self, monomial: &Monomial, mut row: Row, prime: &Prime) -> Option<Row> {
        let tower = self.solver.tower;
        for order in (2..=-row.rest.exponent(prime)).rev() {
            let above = tower.over_slope(monomial, &(&row.rest * tower.power(prime, order)), prime)?;
            let term = tower.field.fraction(&above, monomial.index) * tower.power(prime, 1 - order);
            row = self.take_derivative(row, &(term / Element::from(1 - order)).cancelled());
        }
        Some(row)
    }

    /// The derivative of the residue along the roots of `prime`, up to a factor that depends on `prime` only.
    fn slope_of_residue(&self, level: usize, element: &Element, prime: &Prime) -> Option<Element> {
        let tower = self.solver.tower;
        if level == 0 || element.exponent(prime) >= 0 {
            return Some(Element::zero());
        }
        let (field, monomial, lower) = (&tower.field, &tower.monomials[level], &tower.monomials[..level]);
        let (t, residue) = (monomial.index, tower.residue(monomial, element, prime)?);
        let modulus = field.dense_of_poly(&prime.to_poly(), t);
        let by_lower = |poly: &Univariate| {
            Univariate::of(poly.coefficients().iter().map(|c| tower.derivative_by(c, lower)).collect())
        };
        let slope =
            &(&by_lower(&residue) * &modulus.derivative()) - &(&residue.derivative() * &by_lower(&modulus));
        Some(field.fraction(&slope.remainder(&modulus), t))
    }

    /// Removes the powers of the monomial from rests that are polynomials in it and its reciprocal.
    fn remove_powers(&mut self, level: usize) -> Option<()> {
        let tower = self.solver.tower;
        let monomial = &tower.monomials[level];
        let t = tower.field.element(monomial.index);
        let mut last = i64::MAX;
        while self.is_feasible() {
            let terms = self.rows.iter().map(|row| row.rest.terms(monomial.index));
            let terms: Vec<Vec<(i64, Element)>> = terms.collect::<Option<_>>()?;
            let Some(power) = terms.iter().flatten().map(|term| term.0).filter(|power| *power != 0).max()
            else {
                break;
            };
            if power >= std::mem::replace(&mut last, power) {
                return None;
            }
            let (mut active, mut leads) = (Vec::new(), Vec::new());
            for (row, terms) in std::mem::take(&mut self.rows).into_iter().zip(terms) {
                match terms.into_iter().find(|term| term.0 == power) {
                    Some((_, lead)) => (active.push(row), leads.push(lead)).0,
                    None => self.rows.push(row),
                }
            }
            // The next power of a primitive adds a multiple of its derivative to this coefficient.
            let f = monomial.rate().map_or_else(Element::zero, |rate| rate * Element::from(power));
            leads.extend(monomial.rate().is_none().then(|| monomial.slope.clone()));
            for solution in self.solver.solve(level, &f, &leads) {
                let (weights, next) = solution.weights.split_at(active.len());
                if weights.iter().any(|weight| !weight.is_zero()) && (self.width > 1 || self.rows.is_empty())
                {
                    let next = next.first().map_or_else(Element::zero, |c| c * &t / Element::from(power + 1));
                    let term = (solution.found - next) * t.pow(power as i32);
                    let row = self.take_derivative(Row::combined(&active, weights, self.width), &term);
                    // The poles found so far are those of the integrand itself, not of a multiple.
                    let scale = if self.width == 1 { row.weights[0].recip() } else { Element::one() };
                    self.rows.push(Row::combined(&[row], &[scale], self.width));
                }
            }
        }
        Some(())
    }
}
