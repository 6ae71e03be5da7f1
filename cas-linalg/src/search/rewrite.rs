//! Other forms of a value: factorizations for inverses, and the distributive law in both directions.

use std::collections::BTreeSet;

use cas_core::Expr;
use cas_core::MatrixProperty::{Diagonal, LowerTriangular, Spd, Spsd, Symmetric, UpperTriangular};
use smallvec::smallvec;

use super::{Action, Graph};
use crate::values::{Chain, Factor, Id, Method, Storage, Term, Value};

/// Multiplying out stops at so many terms, and at so many factors in one.
const MOST_TERMS: usize = 8;
const MOST_FACTORS: usize = 24;

impl Graph<'_> {
    fn same(&mut self, id: Id, terms: Vec<Term>) {
        let other = self.values.sum(terms);
        if Storage::of(self.values.kind(other)) == Storage::of(self.values.kind(id)) {
            self.add(id, smallvec![other], Action::Same);
        }
    }

    /// Whether no routine applies this inverse as it stands.
    fn needs_factoring(&self, factor: &Factor) -> bool {
        let is = |property| self.values.has(factor.value, property);
        factor.inverted && !is(LowerTriangular) && !is(UpperTriangular) && !self.values.is_ldlt(factor.value)
    }

    /// The terms with `scale` times `chain` in the place of `value`, where that is inverted or where it is not.
    fn substituted(
        &self,
        terms: &[Term],
        (value, inverted): (Id, bool),
        scale: &Expr,
        chain: &[Factor],
    ) -> Vec<Term> {
        let substitute = |term: &Term| {
            let mut new = Term::new(&term.scale, &[]);
            for &factor in &term.chain {
                if (factor.value, factor.inverted) == (value, inverted) {
                    new.scale = &new.scale * scale.pow(if inverted { -1 } else { 1 });
                    new.chain.extend(self.values.applied(factor, chain));
                } else {
                    new.chain.push(factor);
                }
            }
            new
        };
        terms.iter().map(substitute).collect()
    }

    /// Offers the ways to be rid of the first inverse that needs factoring. False if there is none.
    pub(super) fn remove_inverse(&mut self, id: Id, terms: &[Term]) -> bool {
        let pending = terms.iter().flat_map(|term| &term.chain).find(|factor| self.needs_factoring(factor));
        let Some(&Factor { value, .. }) = pending else { return false };
        // What is inverted is nonsingular, so semidefinite is definite.
        let method = match self.values.kind(value) {
            kind if kind.has(Spsd) => Method::Cholesky,
            kind if kind.has(Symmetric) => Method::Ldlt,
            _ => Method::Lu,
        };
        let parts = self.values.factorization(method, value);
        self.same(id, self.substituted(terms, (value, true), &Expr::one(), &parts));
        if let Value::Sum(inner) = self.values.get(value)
            && let [Term { scale, chain }] = &inner[..]
            && chain.iter().all(|factor| self.values.kind(factor.value).is_square())
            && self.work < self.effort
        {
            self.same(id, self.substituted(terms, (value, true), scale, chain));
        }
        true
    }

    pub(super) fn rewrite(&mut self, id: Id) {
        let Value::Sum(terms) = self.values.get(id).clone() else { return };
        if terms.iter().flat_map(|term| &term.chain).any(|factor| self.needs_factoring(factor)) {
            return self.join_inverses(id, &terms);
        }
        for (at, term) in terms.iter().enumerate() {
            for place in 0..term.chain.len() {
                self.open_bracket(id, &terms, at, place);
            }
            for window in term.chain.windows(3) {
                self.factor_middle(id, &terms, window);
            }
        }
        if terms.len() > 1 {
            let leading: BTreeSet<Factor> = terms.iter().map(|term| term.chain[0]).collect();
            for first in leading {
                self.pull_out(id, &terms, first);
                if self.values.has(id, Symmetric) {
                    self.pull_out_of_half(id, &terms, first);
                }
            }
        }
    }

    /// One factorization may serve for two neighbouring inverses.
    fn join_inverses(&mut self, id: Id, terms: &[Term]) {
        for (at, term) in terms.iter().enumerate() {
            for (place, pair) in term.chain.windows(2).enumerate() {
                if pair.iter().all(|factor| factor.inverted && !self.values.is_ldlt(factor.value))
                    && pair.iter().any(|factor| self.needs_factoring(factor))
                    && !pair.iter().any(|factor| self.values.has(factor.value, Diagonal))
                {
                    let product = self.values.product(&Expr::one(), &self.values.invert_chain(pair));
                    let (joined, mut terms) = (self.values.bracket(product), terms.to_vec());
                    terms[at].chain[place] = self.values.invert(joined);
                    terms[at].chain.remove(place + 1);
                    self.same(id, terms);
                }
            }
        }
    }

    /// Multiplies out a sum, or puts an earlier result's formula in its place.
    fn open_bracket(&mut self, id: Id, terms: &[Term], at: usize, place: usize) {
        let (Term { scale, chain }, factor) = (&terms[at], terms[at].chain[place]);
        let Value::Sum(inner) = self.values.get(factor.value) else { return };
        let opened = inner.iter().map(|term| {
            let middle = self.values.applied(Factor { inverted: false, ..factor }, &term.chain);
            Term::new(&(scale * &term.scale), &[&chain[..place], &middle, &chain[place + 1..]].concat())
        });
        let all: Vec<Term> = opened.chain(terms[..at].iter().chain(&terms[at + 1..]).cloned()).collect();
        if !factor.inverted
            && all.len() <= MOST_TERMS
            && all.iter().all(|term| term.chain.len() <= MOST_FACTORS)
        {
            self.same(id, all);
        }
    }

    /// With the Cholesky factor of `S`, `transpose(X)*S*X` is a matrix times its own transpose.
    fn factor_middle(&mut self, id: Id, terms: &[Term], window: &[Factor]) {
        let (middle, kind) = (window[1], self.values.kind(window[1].value));
        if window[0] == self.values.transpose(window[2])
            && !middle.inverted
            && kind.has(Spd)
            && !kind.has(Diagonal)
        {
            let parts = self.values.factorization(Method::Cholesky, middle.value);
            self.same(id, self.substituted(terms, (middle.value, false), &Expr::one(), &parts));
        }
    }

    /// The sum of the terms as their longest common start times a bracket. A common end is the transpose's start.
    fn factored(&mut self, terms: &[Term]) -> Term {
        let first = &terms[0].chain;
        let is_common = |at: &usize| terms.iter().all(|term| term.chain.get(*at) == Some(&first[*at]));
        let common = &first[..(0..first.len()).take_while(is_common).count()];
        let order = self.values.factor_kind(common[common.len() - 1]).columns();
        let identity = Factor::from(self.values.intern(Value::Identity(order)));
        let is_uniform = terms.iter().all(|term| term.scale == terms[0].scale);
        let rest = |term: &Term| Term {
            scale: if is_uniform { Expr::one() } else { term.scale.clone() },
            chain: std::iter::once(identity).chain(term.chain[common.len()..].iter().copied()).collect(),
        };
        let sum = self.values.sum(terms.iter().map(rest).collect());
        let chain: Chain = common.iter().copied().chain([self.values.bracket(sum)]).collect();
        Term { scale: if is_uniform { terms[0].scale.clone() } else { Expr::one() }, chain }
    }

    fn pull_out(&mut self, id: Id, terms: &[Term], first: Factor) {
        let (group, mut rest): (Vec<Term>, Vec<Term>) =
            terms.iter().cloned().partition(|term| term.chain[0] == first);
        if group.len() > 1 {
            rest.push(self.factored(&group));
            self.same(id, rest);
        }
    }

    /// Writes part of a symmetric sum as `H + transpose(H)`, where `H` starts with `first`: one `syr2k`.
    fn pull_out_of_half(&mut self, id: Id, terms: &[Term], first: Factor) {
        let (mut half, mut rest) = (Vec::new(), terms.to_vec());
        while let Some(at) = rest.iter().position(|term| term.chain[0] == first && term.chain.len() > 1) {
            let term = rest.remove(at);
            let mirror = Term { chain: self.values.transpose_chain(&term.chain), scale: term.scale.clone() };
            match rest.iter().position(|other| *other == mirror) {
                Some(other) => {
                    rest.remove(other);
                    half.push(term);
                }
                None if mirror == term => half.push(Term { scale: &term.scale / 2, ..term }),
                None => return,
            }
        }
        if half.len() > 1 {
            let half = self.factored(&half);
            rest.extend([
                Term { chain: self.values.transpose_chain(&half.chain), scale: half.scale.clone() },
                half,
            ]);
            self.same(id, rest);
        }
    }
}
