//! Choosing the generators of some expressions before any of them is read.

use cas_core::{Expr, Integer, budget};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Generators, LARGEST_ROOT, Power, is_compound};

impl Generators {
    pub(super) fn scanned<'a>(mut self, exprs: impl IntoIterator<Item = &'a Expr>) -> Self {
        let (mut pending, mut seen): (Vec<&Expr>, _) = (exprs.into_iter().collect(), FxHashSet::default());
        let mut powers = Vec::new();
        while let Some(expr) = pending.pop() {
            budget::tick();
            for factor in
                expr.factors().iter().filter(|factor| factor.as_rational().is_none() && seen.insert(*factor))
            {
                let base = factor.base_and_exponent().0;
                match self.powers(factor) {
                    None => pending.extend(base.terms()),
                    Some(found) => {
                        let has_relation = |power: &Power| power.unit.is_one() && power.base == *base;
                        if is_compound(base) && !self.opaque_denominators && found.iter().any(has_relation) {
                            pending.push(base);
                        }
                        powers.extend(found);
                    }
                }
            }
        }
        let mut roots = FxHashMap::<(Expr, Expr), i64>::default();
        for power in self.on_coprime_bases(powers) {
            let root = roots.entry((power.base, power.unit)).or_insert(1);
            let finer = num_integer::lcm(*root, power.multiple.denominator().to_i64().unwrap_or(1));
            *root = if finer <= LARGEST_ROOT { finer } else { *root };
        }
        let mut roots: Vec<_> = roots.into_iter().collect();
        roots.retain(|((base, unit), root)| !(unit.is_one() && *root == 1 && self.is_read_by_parts(base)));
        roots.sort_by_cached_key(|((base, unit), _)| {
            let is_constant = !base.has_symbols() && !unit.has_symbols();
            (is_constant, is_constant && base.is_number(), base.pow(unit), unit.clone(), base.clone())
        });
        for ((base, unit), root) in roots {
            self.add(&base, &unit, root);
        }
        self
    }

    pub(super) fn is_read_by_parts(&self, base: &Expr) -> bool {
        !self.opaque_denominators && (is_compound(base) || base.as_rational().is_some())
    }

    /// Rewrites the powers of positive rationals that share a unit on pairwise coprime integers.
    fn on_coprime_bases(&self, powers: Vec<Power>) -> Vec<Power> {
        let splits = |power: &Power| {
            power.base.as_rational().is_some_and(|base| base.is_positive())
                && (power.unit.is_one() || !self.opaque_denominators)
        };
        let (numeric, mut others): (Vec<_>, Vec<_>) = powers.into_iter().partition(splits);
        let mut bases = FxHashMap::<&Expr, Vec<Integer>>::default();
        let parts = |power: &Power| {
            power
                .base
                .as_rational()
                .map(|q| [q.numerator().clone(), q.denominator().clone()])
                .into_iter()
                .flatten()
        };
        for power in &numeric {
            parts(power).for_each(|part| refine(bases.entry(&power.unit).or_default(), part));
        }
        for power in &numeric {
            for base in bases[&power.unit]
                .iter()
                .filter(|base| parts(power).any(|part| part.div_exact(base).is_some()))
            {
                others.push(Power {
                    base: base.clone().into(),
                    unit: power.unit.clone(),
                    multiple: power.multiple.clone(),
                });
            }
        }
        others
    }
}

/// Adds `number` to what the pairwise coprime `basis` can express.
fn refine(basis: &mut Vec<Integer>, number: Integer) {
    let mut pending = vec![number];
    while let Some(number) = pending.pop() {
        budget::spend(basis.len() as u64);
        match basis.iter().position(|known| !known.gcd(&number).is_one()) {
            Some(index) => {
                let known = basis.swap_remove(index);
                let common = known.gcd(&number);
                pending.extend([known / &common, number / &common, common]);
            }
            None if number.is_one() => {}
            None => basis.push(number),
        }
    }
}
