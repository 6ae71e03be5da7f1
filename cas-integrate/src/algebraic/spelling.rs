//! Writes the terms of a reduction with the integrand's own radicals.

use cas_core::{Expr, budget};

use super::product::{Product, Term};
use crate::field::{Element, Univariate};
use crate::measure::weighted_size;
use crate::names::x;

/// The work allowed for putting an answer's terms over one denominator.
const STEPS_FOR_ONE_FRACTION: u64 = 20_000;

impl Product {
    /// Powers of a radicand go under its radical, where that leaves less outside.
    pub(super) fn spell(&self, term: &Term, weight: usize) -> Expr {
        let (mut scale, numerator) = term.numerator.primitive();
        let lowest = numerator.terms().next().map_or(0, |(degree, _)| degree);
        let numerator = Univariate::of(numerator.coefficients()[lowest..].to_vec());
        let mut offsets = term.offsets.clone();
        let mut parts = vec![numerator.render(&self.field)];
        match self.factors.iter().position(|factor| factor.expr == *x()) {
            Some(place) => offsets[place] += lowest as i32,
            None => parts.push(x().pow(lowest)),
        }
        let sizes: Vec<usize> =
            self.factors.iter().map(|factor| weighted_size(&factor.expr, weight)).collect();
        let mut shifts = vec![0; self.radicals.len()];
        for at in (0..self.radicals.len()).chain(0..self.radicals.len().saturating_sub(1)) {
            let Some((_, constant, counts)) = &self.radicals[at].rational_power else { continue };
            let cost = |shift: &i32| -> (usize, i32) {
                let left = offsets.iter().zip(counts).map(|(offset, count)| offset - shift * count);
                (
                    left.zip(&sizes)
                        .map(|(left, size)| {
                            [0, *size, size + 2]
                                [left.unsigned_abs().min(2) as usize + usize::from(left == -1)]
                        })
                        .sum(),
                    shift.abs(),
                )
            };
            let candidates = offsets
                .iter()
                .zip(counts)
                .filter(|(_, count)| **count != 0)
                .flat_map(|(offset, count)| [offset / count, offset.div_euclid(*count)]);
            let shift = candidates.chain([0]).min_by_key(cost).unwrap_or(0);
            offsets.iter_mut().zip(counts).for_each(|(offset, count)| *offset -= shift * count);
            scale *= constant.pow(-shift);
            shifts[at] += shift;
        }
        parts.extend(self.radicals.iter().zip(shifts).map(|(radical, shift)| {
            let step = radical.rational_power.as_ref().map_or(0, |(step, ..)| *step);
            radical.base.pow(self.shifted(&radical.exponent, shift * step))
        }));
        parts.extend(self.factors.iter().zip(offsets).map(|(factor, offset)| factor.expr.pow(offset)));
        parts.push(self.field.render(&scale));
        Expr::product(parts)
    }

    fn shifted(&self, exponent: &Expr, shift: i32) -> Expr {
        let plain = exponent + shift;
        if plain.size() < 5 {
            plain
        } else {
            std::cmp::min_by_key(plain.clone(), self.field.render(&self.field.read(&plain)), Expr::size)
        }
    }

    /// The sum of the terms, or the single fraction that they make if that is shorter.
    pub(super) fn spell_sum(&self, terms: &[Term], weight: usize) -> Expr {
        let separate: Expr = terms.iter().map(|term| self.spell(term, weight)).sum();
        let has_pole = |term: &Term| {
            term.offsets.iter().zip(&self.factors).any(|(offset, factor)| *offset < 0 && factor.expr != *x())
        };
        if terms.len() < 2 || (self.radicals.is_empty() && !terms.iter().all(has_pole)) {
            return separate;
        }
        let together =
            budget::attempt(STEPS_FOR_ONE_FRACTION, || self.spell(&self.over_one_denominator(terms), weight));
        together
            .filter(|together| weighted_size(together, weight) < weighted_size(&separate, weight))
            .unwrap_or(separate)
    }

    fn over_one_denominator(&self, terms: &[Term]) -> Term {
        let sum = terms.iter().rev().cloned().reduce(|mut sum, mut term| {
            for place in 0..self.factors.len() {
                let least = sum.offsets[place].min(term.offsets[place]);
                for side in [&mut sum, &mut term] {
                    self.absorb(side, place, side.offsets[place] - least);
                }
            }
            Term { numerator: &sum.numerator + &term.numerator, offsets: sum.offsets }
        });
        let mut sum = sum.unwrap_or_else(|| Term {
            numerator: Element::zero().into(),
            offsets: self.whole.offsets.clone(),
        });
        for (place, factor) in self.factors.iter().enumerate() {
            while sum.numerator.degree() >= factor.poly.degree() {
                let (quotient, remainder) = sum.numerator.div_rem(&factor.poly);
                if !remainder.is_zero() {
                    break;
                }
                sum.numerator = quotient;
                sum.offsets[place] += 1;
            }
        }
        sum
    }
}
