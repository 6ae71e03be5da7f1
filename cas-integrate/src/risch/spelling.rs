//! Short expressions for the elements of a tower.

use cas_core::{Expr, budget};
use rustc_hash::FxHashMap;

use super::tower::Tower;
use crate::field::{Element, Prime};
use crate::measure::weighted_size;
use crate::names::varies;

/// The work allowed for the search for a shorter form than the factored one.
const STEPS: u64 = 60_000;
/// No other form is sought for one of this size.
const SHORT_ENOUGH: usize = 9;

fn size(expr: &Expr) -> usize {
    weighted_size(expr, 1)
}

struct Speller<'a> {
    tower: &'a Tower,
    known: FxHashMap<Expr, Expr>,
    last_step: u64,
    /// The elements that are being spelled, to which no split may lead back.
    open: Vec<Expr>,
}

impl Tower {
    pub(super) fn short(&self, element: &Element) -> Expr {
        Speller::new(self).spell(&self.resolved(element), false)
    }

    pub(super) fn short_up_to_constant(&self, element: &Element) -> Expr {
        Speller::new(self).spell(&self.resolved(element), true)
    }
}

impl<'a> Speller<'a> {
    fn new(tower: &'a Tower) -> Self {
        Self {
            tower,
            known: FxHashMap::default(),
            open: Vec::new(),
            last_step: budget::steps_spent() + STEPS,
        }
    }

    /// The shortest of the factored form and the sums of partial fractions in one generator.
    fn spell(&mut self, element: &Element, drops_constant: bool) -> Expr {
        let field = &self.tower.field;
        let plain = field.render(element);
        if drops_constant && !varies(&plain) {
            return Expr::zero();
        }
        if size(&plain) <= SHORT_ENOUGH && !drops_constant
            || budget::steps_spent() > self.last_step
            || self.open.contains(&plain)
        {
            return plain;
        }
        if let Some(known) = self.known.get(&plain).filter(|_| !drops_constant) {
            return known.clone();
        }
        self.open.push(plain.clone());
        let element = element.factored();
        let mut forms = vec![plain.clone()];
        if !matches!(element.powers(), [] | [(_, 1)]) {
            let power = |(prime, exponent): &(Prime, i32)| {
                budget::deeper(|| self.spell(&self.tower.power(prime, 1), false)).pow(*exponent)
            };
            forms.push(element.powers().iter().map(power).product::<Expr>() * element.number().clone());
        }
        // Of the ways to split it, only the one that looks best at first sight is followed.
        let allowance = self.last_step.saturating_sub(budget::steps_spent());
        let splits = budget::attempt(allowance, || self.splits(&element, drops_constant)).unwrap_or_default();
        let at_first_sight = |parts: &Vec<Element>| -> usize {
            let sizes =
                parts.iter().map(|part| field.render(part)).filter(|part| !drops_constant || varies(part));
            sizes.map(|part| size(&part)).sum()
        };
        let best =
            splits.into_iter().map(|parts| (at_first_sight(&parts), parts)).min_by_key(|split| split.0);
        if let Some((_, parts)) = best.filter(|split| split.0 < 2 * size(&plain)) {
            forms.push(parts.iter().map(|part| budget::deeper(|| self.spell(part, drops_constant))).sum());
        }
        self.open.pop();
        let best = forms.into_iter().min_by_key(size).unwrap_or_else(|| plain.clone());
        if !drops_constant {
            self.known.insert(plain, best.clone());
        }
        best
    }

    /// Lists of several elements whose sum is `element`.
    fn splits(&self, element: &Element, is_outermost: bool) -> Vec<Vec<Element>> {
        let field = &self.tower.field;
        let generators: Vec<usize> = (0..field.generator_count()).rev().filter(|t| element.has(*t)).collect();
        let mut splits: Vec<Vec<Element>> =
            generators.iter().filter_map(|t| field.partial_fractions(element, *t)).collect();
        let highest = generators.iter().find(|t| varies(&field.generator(**t)));
        if let Some(&t) = highest.filter(|t| is_outermost && element.degree(**t) > 1) {
            // Less its value at a critical point, the element has a square as a factor.
            let critical = element.derivative(t).factored();
            for (prime, _) in critical
                .powers()
                .iter()
                .filter(|(prime, e)| *e > 0 && matches!(prime, Prime::Sum(_)) && prime.has(t))
            {
                let value = field.modulo(element, &field.dense_of_poly(&prime.to_poly(), t), t);
                let value = value
                    .filter(|value| value.degree() == 0 && !value.is_zero())
                    .map(|value| value.coefficient(0));
                splits.extend(value.map(|value| vec![element - &value, value]));
            }
        }
        splits.retain(|parts| parts.len() > 1);
        splits
    }
}
