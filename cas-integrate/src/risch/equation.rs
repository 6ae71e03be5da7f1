//! Risch's differential equation `y' + f*y = g`, where `g` is any constant combination of given functions.
//!
//! The poles of `f` and `g` bound the denominator of `y` in the highest monomial `t`, and their growth bounds
//! its degree. The coefficients of the numerator then follow from the top down, each from an equation of the
//! same kind without `t`. See Bronstein, *Symbolic Integration I*, chapters 6 and 7, for the bounds.

use std::cell::Cell;

use cas_core::budget;

use super::calculus::Row;
use super::tower::{Monomial, Tower};
use crate::field::{Element, Prime};

/// Solves in a tower of primitives and exponentials.
pub(super) struct Solver<'a> {
    pub tower: &'a Tower,
    /// Set where algebraic numbers may split a factor, so that a bound is not proved.
    pub has_guessed: Cell<bool>,
}

/// The coefficient of `t^order` at infinity, in an element that grows no faster.
fn coefficient(element: &Element, t: usize, order: i64) -> Element {
    if !element.is_zero() && element.degree(t) == order { element.leading(t) } else { Element::zero() }
}

impl Solver<'_> {
    /// A basis of the solutions in the first `level` monomials: `found` solves the equation for the
    /// combination of `sides` by `weights`.
    pub(super) fn solve(&self, level: usize, f: &Element, sides: &[Element]) -> Vec<Row> {
        let (tower, f, mut rows) = (self.tower, f.cancelled(), Row::units(sides));
        let weights = vec![Element::zero(); sides.len()];
        let constant = Row { weights, found: Element::one(), rest: Element::zero() };
        match level.checked_sub(1) {
            _ if f.is_zero() && sides.is_empty() => return vec![constant],
            Some(lower) => rows = budget::deeper(|| self.descend(lower, &f, rows)),
            None if f.is_zero() => rows.push(constant),
            None => {
                return rows.into_iter().map(|row| row.clone().with(&(&row.rest / &f), &row.rest)).collect();
            }
        }
        let rests: Vec<Element> = rows.iter().map(|row| row.rest.clone()).collect();
        tower.cancelling(rows, &rests)
    }

    /// Finds the terms of the solution in the monomial at `lower`, from the highest power down.
    fn descend(&self, lower: usize, f: &Element, mut rows: Vec<Row>) -> Vec<Row> {
        let (tower, width) = (self.tower, rows.len());
        let monomial = &tower.monomials[lower];
        let t = monomial.index;
        let growth = f.degree(t).max(0);
        let limit = coefficient(f, t, growth);
        let rests = || rows.iter().map(|row| &row.rest).filter(|rest| !rest.is_zero());
        let mut highest = rests().map(|rest| rest.degree(t) - growth).max();
        // The orders at which a term may be added without changing the leading term of the left side.
        let (mut resonance, mut kernel, mut lowest) = (None, None, Some(0));
        match monomial.rate() {
            Some(rate) => {
                resonance = (growth == 0).then(|| self.resonance(lower, &limit, rate)).flatten();
                let pole = f.order(t).min(0);
                let at_zero = match f.order(t) {
                    _ if !f.has(t) => resonance,
                    ..0 => None,
                    0 => self.resonance(lower, &f.trailing(t), rate),
                    1.. => Some(0),
                };
                lowest = rests().map(|rest| rest.order(t) - pole).chain(at_zero).min();
            }
            None if growth == 0 => {
                kernel = self.solve(lower, &limit, &[]).pop().map(|row| row.found);
                if let Some(kernel) = &kernel {
                    highest = highest.map(|highest| highest + 1);
                    resonance = self.resonance_of_primitive(lower, f, &limit, kernel);
                }
            }
            None => {}
        }
        let (Some(highest), Some(lowest)) = (highest.max(resonance), lowest) else { return rows };
        let below = self.denominator(monomial, f, &rows);
        let (shift, unit) = (below.degree(t), below.leading(t) * below.formal_inverse());
        let add = |row: Row, coefficient: &Element, order: i64| {
            let term = (coefficient * &unit * tower.field.element(t).pow((order + shift) as i32)).cancelled();
            let image = tower.derivative(&term) + f * &term;
            row.with(&term, &image)
        };
        for order in (lowest - shift..=highest).rev() {
            budget::tick();
            let (active, passive): (Vec<Row>, Vec<Row>) =
                rows.into_iter().partition(|row| !row.rest.is_zero() && row.rest.degree(t) == order + growth);
            rows = passive;
            let leads: Vec<Element> = active.iter().map(|row| row.rest.leading(t)).collect();
            if growth > 0 {
                rows.extend(
                    active.into_iter().zip(leads).map(|(row, lead)| add(row, &(lead / &limit), order)),
                );
            } else if let (Some(kernel), []) = (&kernel, &active[..]) {
                rows.push(add(Row::combined(&[], &[], width), kernel, order));
            } else if !active.is_empty() || resonance == Some(order) {
                let own = monomial.rate().map_or(limit.clone(), |rate| &limit + rate * Element::from(order));
                let solutions = self.solve(lower, &own, &leads).into_iter();
                rows.extend(
                    solutions.map(|s| add(Row::combined(&active, &s.weights, width), &s.found, order)),
                );
            }
        }
        rows
    }

    /// A multiple of the solutions' denominators, but for powers of an exponential.
    fn denominator(&self, monomial: &Monomial, f: &Element, rows: &[Row]) -> Element {
        let all = rows.iter().map(|row| &row.rest).chain([f]);
        let mut primes: Vec<&Prime> = Vec::new();
        for (prime, _) in all.flat_map(|element| monomial.normal_poles(element)) {
            primes.extend((!primes.contains(&prime)).then_some(prime));
        }
        let power = |prime: &Prime| {
            let (own, most) = (-f.exponent(prime), rows.iter().map(|row| -row.rest.exponent(prime)).max());
            let free = (own == 1).then(|| self.integer_residue(monomial, f, prime)).flatten();
            self.tower.power(prime, (most.unwrap_or(0) - own.max(1)).max(free.unwrap_or(0)).max(0))
        };
        primes.into_iter().fold(Element::one(), |product, prime| product * power(prime))
    }

    /// A pole of `y` of this order at `prime` leaves none in `y' + f*y`.
    fn integer_residue(&self, monomial: &Monomial, f: &Element, prime: &Prime) -> Option<i32> {
        let residue = self.tower.residue(monomial, f, prime);
        let number =
            residue.as_ref().filter(|residue| residue.degree() == 0).map(|residue| residue.coefficient(0));
        if residue.is_none() || number.is_none() && self.tower.field.has_relations() {
            self.has_guessed.set(true);
        }
        number?.cancelled().as_i32()
    }

    /// The integer `n` for which `limit + n*rate` may be a logarithmic derivative in `level` monomials.
    fn resonance(&self, level: usize, limit: &Element, rate: &Element) -> Option<i64> {
        if limit.is_zero() {
            return Some(0);
        }
        let (tower, lower) = (self.tower, &self.tower.monomials[..level]);
        let mut primes: Vec<&Prime> = Vec::new();
        let all = [limit, rate].into_iter().chain(lower.iter().map(|monomial| &monomial.slope));
        for (prime, exponent) in all.flat_map(Element::powers) {
            primes
                .extend((*exponent < 0 && tower.varies(prime) && !primes.contains(&prime)).then_some(prime));
        }
        if tower.field.has_relations() && primes.iter().any(|prime| prime.to_poly().total_degree() > 1) {
            self.has_guessed.set(true);
        }
        let mut parts: Vec<Element> = lower.iter().filter_map(|monomial| monomial.rate().cloned()).collect();
        parts.extend(primes.into_iter().map(|prime| tower.logarithmic_derivative(prime)));
        parts.push(rate.clone());
        (-tower.rational_weights(parts, limit)?.pop()?).to_i64()
    }

    /// The degree at which the second term of the left side can vanish as well as the first.
    fn resonance_of_primitive(
        &self,
        level: usize,
        f: &Element,
        limit: &Element,
        kernel: &Element,
    ) -> Option<i64> {
        let monomial = &self.tower.monomials[level];
        let next = coefficient(&(f - limit), monomial.index, -1);
        if next.is_zero() {
            return Some(0);
        }
        let solutions = self.solve(level, limit, &[kernel * next, kernel * &monomial.slope]);
        let weights = solutions.into_iter().map(|row| row.weights).find(|weights| !weights[0].is_zero())?;
        (&weights[1] / &weights[0]).cancelled().as_i32().map(i64::from)
    }
}
