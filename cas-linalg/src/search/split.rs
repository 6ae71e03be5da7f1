//! The last call that may compute a value: every bracketing of a chain, and every term that a sum may add last.

use cas_core::MatrixProperty::{LowerTriangular, UpperTriangular};
use cas_core::{Expr, budget};
use smallvec::{SmallVec, smallvec};

use super::{Action, Graph};
use crate::values::{Factor, Id, Storage, Term, Value};

/// In a longer sum the terms are added in one order.
const LONGEST_FREE_SUM: usize = 5;

type Operands = SmallVec<[Factor; 4]>;

impl Graph<'_> {
    pub(super) fn split(&mut self, id: Id) {
        match self.values.get(id).clone() {
            Value::Input(_) | Value::Identity(_) | Value::Zero(..) => {
                self.add(id, smallvec![], Action::Given)
            }
            Value::Part(method, whole, 0) => {
                let kind = self.values.factor_kind(Factor { inverted: true, ..whole.into() });
                let routines = self.kernels.factorizations(kind);
                if let Some(routine) = routines.into_iter().find(|routine| routine.name == method.routine()) {
                    self.routines.push(routine);
                    let operand = Box::new([Term::new(&Expr::one(), &[whole.into()])]);
                    self.add(id, smallvec![whole], Action::Call(self.routines.len() - 1, operand));
                }
            }
            Value::Part(method, whole, _) => {
                let first = self.values.intern(Value::Part(method, whole, 0));
                self.add(id, smallvec![first], Action::Beside);
            }
            Value::Sum(terms) if self.remove_inverse(id, &terms) => {}
            Value::Sum(terms) => {
                match &terms[..] {
                    [only] => self.split_product(id, only),
                    _ => self.split_sum(id, &terms),
                }
                let transposed = self.values.transposed(id);
                if transposed != id {
                    self.call(
                        id,
                        &[Term::new(&Expr::one(), &[Factor { transposed: true, ..transposed.into() }])],
                    );
                }
            }
        }
    }

    /// Whether so much work is spent that each value gets one bracketing only.
    fn is_hurried(&self) -> bool {
        self.work > 2 * self.effort
    }

    /// Adds the cheapest routine that computes `terms`, if there is one.
    fn call(&mut self, result: Id, terms: &[Term]) {
        self.work += 1;
        budget::tick();
        let kind = self.values.kind(result);
        let signature = self.kernels.signature(&self.values, kind, terms);
        let routine = *self.cheapest.entry(signature).or_insert_with_key(|signature| {
            let fits = |name| match Storage::of(kind) {
                Storage::Diagonal => name == "diag_op",
                Storage::Permutation => name == "perm_op",
                Storage::Dense => true,
            };
            let routines = self.kernels.routines(signature).into_iter().filter(|routine| fits(routine.name));
            self.routines.push(routines.min_by(|a, b| a.flops.cmp(&b.flops))?);
            Some(self.routines.len() - 1)
        });
        if let Some(routine) = routine {
            let mut needs: SmallVec<[Id; 4]> =
                terms.iter().flat_map(|term| &term.chain).map(|factor| factor.value).collect();
            needs.sort_unstable();
            needs.dedup();
            self.add(result, needs, Action::Call(routine, terms.into()));
        }
    }

    /// The stored matrices that can stand for `scale` times `chain` in a call.
    fn operands(&mut self, scale: &Expr, chain: &[Factor]) -> Operands {
        let plain = self.values.product(scale, chain);
        let mut operands = self.either_way(plain);
        if scale.is_one() && chain.iter().all(|factor| factor.inverted) {
            let kind = self.values.kind(plain);
            if kind.has(LowerTriangular) || kind.has(UpperTriangular) || chain.len() == 1 {
                let inverse = self.values.product(scale, &self.values.invert_chain(chain));
                operands.extend(
                    self.either_way(inverse).into_iter().map(|factor| Factor { inverted: true, ..factor }),
                );
            }
        }
        operands
    }

    fn either_way(&mut self, id: Id) -> Operands {
        // A matrix that is at hand is never better transposed twice, but a row may have to become a column.
        if !matches!(self.values.get(id), Value::Sum(_)) && self.values.kind(id).rows() > 1 {
            return smallvec![id.into()];
        }
        match self.values.transposed(id) {
            transposed if transposed == id => smallvec![id.into()],
            transposed => smallvec![id.into(), Factor { transposed: true, ..transposed.into() }],
        }
    }

    /// Where a chain may be cut in two.
    fn cuts(&self, chain: &[Factor]) -> Vec<usize> {
        if self.is_hurried() {
            let width =
                |cut: &usize| (self.values.factor_kind(chain[*cut]).rows(), cut.abs_diff(chain.len() / 2));
            return (1..chain.len()).min_by_key(width).into_iter().collect();
        }
        (1..chain.len()).collect()
    }

    /// The term as a product of two stored matrices, or of three for a user's kernel.
    fn products(&mut self, term: &Term) -> Vec<Term> {
        let (one, mut products) = (Expr::one(), Vec::new());
        for cut in self.cuts(&term.chain) {
            let (left, right) = term.chain.split_at(cut);
            let (firsts, lasts) = (self.operands(&one, left), self.operands(&one, right));
            products.extend(pairs(&firsts, &lasts).map(|pair| Term::new(&term.scale, &pair)));
            for cut in if self.kernels.has_custom() { self.cuts(right) } else { Vec::new() } {
                let (middles, lasts) =
                    (self.operands(&one, &right[..cut]), self.operands(&one, &right[cut..]));
                for [b, c] in pairs(&middles, &lasts) {
                    products.extend(firsts.iter().map(|a| Term::new(&term.scale, &[*a, b, c])));
                }
            }
        }
        products
    }

    fn split_product(&mut self, id: Id, term: &Term) {
        let one = Expr::one();
        for product in self.products(term) {
            self.call(id, &[product]);
        }
        for operand in self.operands(&one, &term.chain) {
            self.call(id, &[Term::new(&term.scale, &[operand])]);
        }
        if term.scale.is_one() || self.is_hurried() {
            return;
        }
        // The scale may cost less further in.
        for cut in self.cuts(&term.chain) {
            let (left, right) = term.chain.split_at(cut);
            for (a, b) in [(&term.scale, &one), (&one, &term.scale)] {
                for pair in pairs(&self.operands(a, left), &self.operands(b, right)) {
                    self.call(id, &[Term::new(&one, &pair)]);
                }
            }
        }
    }

    /// The forms in which a call may add these terms to its product.
    fn addends(&mut self, terms: Vec<Term>) -> Vec<Term> {
        let mut addends = Vec::new();
        if let [only] = &terms[..]
            && !only.scale.is_one()
        {
            addends.push(Term::new(&only.scale, &[self.values.product(&Expr::one(), &only.chain).into()]));
        }
        addends.push(Term::new(&Expr::one(), &[self.values.sum(terms).into()]));
        addends
    }

    fn split_sum(&mut self, id: Id, terms: &[Term]) {
        let without = |places: &[usize]| -> Vec<Term> {
            terms
                .iter()
                .enumerate()
                .filter(|(at, _)| !places.contains(at))
                .map(|(_, term)| term.clone())
                .collect()
        };
        let is_free = terms.len() <= LONGEST_FREE_SUM && !self.is_hurried();
        for (at, term) in terms.iter().enumerate().skip(if is_free { 0 } else { terms.len() - 1 }) {
            let mut firsts = self.products(term);
            // Transposing a term only to add it at the lower price of `mat_add_t` would save nothing real.
            let wholes = self.operands(&Expr::one(), &term.chain).into_iter();
            let is_natural = |whole: &Factor| match self.values.get(whole.value) {
                Value::Input(symbol) if self.added_transposes.contains(symbol) => true,
                _ => !whole.transposed,
            };
            firsts.extend(wholes.filter(is_natural).map(|whole| Term::new(&term.scale, &[whole])));
            for addend in self.addends(without(&[at])) {
                for first in &firsts {
                    self.call(id, &[first.clone(), addend.clone()]);
                }
            }
            let mirror = Term { chain: self.values.transpose_chain(&term.chain), scale: term.scale.clone() };
            let Some(other) = terms[..at].iter().position(|other| *other == mirror) else { continue };
            let rest = without(&[at, other]);
            let addends = if rest.is_empty() { Vec::new() } else { self.addends(rest) };
            for first in firsts.into_iter().filter(|first| first.chain.len() == 2) {
                // A symmetric operand is transposed all the same, since the routine knows nothing of it.
                let flipped = first
                    .chain
                    .iter()
                    .rev()
                    .map(|factor| Factor { transposed: !factor.transposed, ..*factor });
                let pair = [Term { chain: flipped.collect(), scale: first.scale.clone() }, first];
                if addends.is_empty() {
                    self.call(id, &pair);
                }
                for addend in &addends {
                    self.call(id, &[pair[0].clone(), pair[1].clone(), addend.clone()]);
                }
            }
        }
    }
}

fn pairs<'a>(firsts: &'a [Factor], lasts: &'a [Factor]) -> impl Iterator<Item = [Factor; 2]> + 'a {
    firsts.iter().flat_map(move |first| lasts.iter().map(move |last| [*first, *last]))
}
