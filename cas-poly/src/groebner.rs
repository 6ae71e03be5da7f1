//! Groebner bases by Buchberger's algorithm, with the product and chain criteria.
//!
//! The variables that are not unknowns are parameters: coefficients are polynomials in them, and stand for
//! the field of their quotients. A lexicographic basis of finitely many points comes from the graded one
//! by linear algebra (Faugere, Gianni, Lazard and Mora, 1993).

use std::cmp::{Ordering, Reverse};
use std::collections::{BTreeMap, BTreeSet};

use cas_core::budget;

use crate::Poly;

/// How monomials are compared. The first unknown is the greatest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MonomialOrder {
    /// By the first exponent that differs.
    Lexicographic,
    /// By total degree, then by the last exponent that differs, the smaller first.
    GradedReverse,
}

type Monomial = Vec<u32>;
/// Terms in falling order.
type Terms = Vec<(Monomial, Poly)>;

/// The reduced basis, without denominators, from the greatest leading monomial to the least.
pub fn groebner_basis(generators: &[Poly], unknowns: &[usize], order: MonomialOrder) -> Vec<Poly> {
    let graded = MonomialOrder::GradedReverse;
    let mut basis = graded.complete(generators.iter().map(|poly| graded.split(poly, unknowns)).collect());
    if order != graded {
        basis = if is_finite(&basis, unknowns.len()) {
            to_lexicographic(&basis, unknowns.len())
        } else {
            order.complete(basis.into_iter().map(|terms| order.sorted(terms)).collect())
        };
    }
    let join = |terms: &Terms| {
        let monomial = |powers: &Monomial| Poly::monomial(1, unknowns.iter().copied().zip(powers.clone()));
        terms.iter().map(|(powers, coefficient)| coefficient * &monomial(powers)).sum()
    };
    basis.iter().rev().map(join).collect()
}

fn divides(a: &[u32], b: &[u32]) -> bool {
    a.iter().zip(b).all(|(a, b)| a <= b)
}

fn zip_with(a: &[u32], b: &[u32], operation: fn(u32, u32) -> u32) -> Monomial {
    a.iter().zip(b).map(|(a, b)| operation(*a, *b)).collect()
}

fn primitive(mut terms: Terms) -> Terms {
    let Some((_, first)) = terms.first() else { return terms };
    let mut content = first.gcd(first);
    for (_, coefficient) in &terms[1..] {
        if !content.is_one() {
            content = content.gcd(coefficient);
        }
    }
    if content.leading_coefficient().is_negative() != first.leading_coefficient().is_negative() {
        content = -content;
    }
    if !content.is_one() {
        for (_, coefficient) in &mut terms {
            *coefficient = coefficient.div_exact(&content).expect("the content divides each coefficient");
        }
    }
    terms
}

impl MonomialOrder {
    fn compare(self, a: &[u32], b: &[u32]) -> Ordering {
        match self {
            Self::Lexicographic => a.cmp(b),
            Self::GradedReverse => {
                a.iter().sum::<u32>().cmp(&b.iter().sum()).then_with(|| b.iter().rev().cmp(a.iter().rev()))
            }
        }
    }

    fn sorted(self, mut terms: Terms) -> Terms {
        terms.sort_by(|a, b| self.compare(&b.0, &a.0));
        terms
    }

    fn split(self, poly: &Poly, unknowns: &[usize]) -> Terms {
        let mut groups: BTreeMap<Monomial, Vec<Poly>> = BTreeMap::new();
        for term in poly.terms() {
            let parameters = term.powers().filter(|(variable, _)| !unknowns.contains(variable));
            let group = groups.entry(unknowns.iter().map(|unknown| term.exponent(*unknown)).collect());
            group.or_default().push(Poly::monomial(term.coefficient().clone(), parameters));
        }
        self.sorted(groups.into_iter().map(|(powers, parts)| (powers, parts.into_iter().sum())).collect())
    }

    /// The combination of `f` and a multiple of `g` in which the term of `f` at `place` cancels.
    fn eliminate(self, f: &Terms, place: usize, g: &Terms) -> Terms {
        budget::spend((f.len() + g.len()) as u64 * 4);
        let shift = zip_with(&f[place].0, &g[0].0, |a, b| a - b);
        let (_, of_g, of_f) = f[place].1.gcd_cofactors(&g[0].1);
        let of_g = -of_g;
        let left = f.iter().map(|(powers, c)| (powers.clone(), c * &of_f));
        let right = g.iter().map(|(powers, c)| (zip_with(powers, &shift, |a, b| a + b), c * &of_g));
        let mut terms = self.sorted(left.chain(right).collect());
        terms.dedup_by(|next, kept| {
            let is_like = next.0 == kept.0;
            if is_like {
                kept.1 = &kept.1 + &next.1;
            }
            is_like
        });
        terms.retain(|(_, coefficient)| !coefficient.is_zero());
        terms
    }

    /// Reduces the terms from `place` on.
    fn reduce(self, mut f: Terms, mut place: usize, basis: &[Terms]) -> Terms {
        while place < f.len() {
            match basis.iter().filter(|g| divides(&g[0].0, &f[place].0)).min_by_key(|g| g.len()) {
                Some(g) => f = primitive(self.eliminate(&f, place, g)),
                None => place += 1,
            }
        }
        primitive(f)
    }

    /// The reduced basis, in rising order.
    fn complete(self, mut waiting: Vec<Terms>) -> Vec<Terms> {
        let (mut basis, mut pairs) = (Vec::<Terms>::new(), BTreeSet::new());
        loop {
            for f in std::mem::take(&mut waiting) {
                let f = self.reduce(f, 0, &basis);
                if !f.is_empty() {
                    pairs.extend((0..basis.len()).map(|other| (other, basis.len())));
                    basis.push(f);
                }
            }
            budget::spend(pairs.len() as u64);
            let lcm = |(i, j): (usize, usize)| zip_with(&basis[i][0].0, &basis[j][0].0, u32::max);
            let candidates = pairs.iter().map(|pair| (lcm(*pair), *pair));
            let Some((common, (i, j))) = candidates.min_by(|a, b| self.compare(&a.0, &b.0)) else { break };
            pairs.remove(&(i, j));
            let is_done = |a: usize, b: usize| a != b && !pairs.contains(&(a.min(b), a.max(b)));
            let is_coprime = common == zip_with(&basis[i][0].0, &basis[j][0].0, |a, b| a + b);
            let is_chained = |k: usize| divides(&basis[k][0].0, &common) && is_done(i, k) && is_done(j, k);
            if !is_coprime && !(0..basis.len()).any(is_chained) {
                let shift = zip_with(&common, &basis[i][0].0, |a, b| a - b);
                waiting.push(self.eliminate(&shifted(&basis[i], &shift), 0, &basis[j]));
            }
        }
        basis.sort_by(|f, g| self.compare(&f[0].0, &g[0].0));
        let mut reduced: Vec<Terms> = Vec::new();
        for f in basis {
            if !reduced.iter().any(|g| divides(&g[0].0, &f[0].0)) {
                reduced.push(self.reduce(f, 1, &reduced));
            }
        }
        reduced
    }
}

fn shifted(terms: &Terms, shift: &[u32]) -> Terms {
    terms.iter().map(|(powers, c)| (zip_with(powers, shift, |a, b| a + b), c.clone())).collect()
}

fn is_finite(basis: &[Terms], count: usize) -> bool {
    let is_pure = |powers: &Monomial, k: usize| powers[k] > 0 && powers[k] == powers.iter().sum();
    (0..count).all(|k| basis.iter().any(|f| is_pure(&f[0].0, k)))
}

/// Goes through the monomials in rising lexicographic order, and finds the linear relations of their
/// normal forms. A row is a normal form, marked by a first exponent of 1, less the polynomial that has it.
fn to_lexicographic(graded: &[Terms], count: usize) -> Vec<Terms> {
    let order = MonomialOrder::Lexicographic;
    let (mut basis, mut rows) = (Vec::<Terms>::new(), BTreeMap::<Monomial, Terms>::new());
    let mut waiting = std::collections::BinaryHeap::from([Reverse(vec![0; count])]);
    let mut seen = BTreeSet::new();
    while let Some(Reverse(monomial)) = waiting.pop() {
        budget::spend(1 + basis.len() as u64 / 4);
        if !seen.insert(monomial.clone()) || basis.iter().any(|f| divides(&f[0].0, &monomial)) {
            continue;
        }
        let (form, multiple) = normal_form(&monomial, graded);
        let marked = |mark: u32, powers: &[u32]| [&[mark], powers].concat();
        let form = form.into_iter().map(|(powers, c)| (marked(1, &powers), c));
        let mut row = order.sorted(form.chain([(marked(0, &monomial), multiple)]).collect());
        while let Some(pivot) = rows.get(&row[0].0) {
            row = primitive(order.eliminate(&row, 0, pivot));
        }
        if row[0].0[0] == 0 {
            basis.push(primitive(row.into_iter().map(|(powers, c)| (powers[1..].to_vec(), c)).collect()));
            continue;
        }
        rows.insert(row[0].0.clone(), row);
        budget::reserve(rows.len() as f64 * 4096.0, "the basis of the quotient");
        for k in 0..count {
            let mut next = monomial.clone();
            next[k] += 1;
            waiting.push(Reverse(next));
        }
    }
    basis
}

/// The remainder of a multiple of the monomial, and that multiple.
fn normal_form(monomial: &[u32], graded: &[Terms]) -> (Terms, Poly) {
    // A leading term that is left alone records the scaling.
    let mut witness = monomial.to_vec();
    witness[0] += 1;
    let terms = vec![(witness, Poly::one()), (monomial.to_vec(), Poly::one())];
    let mut form = MonomialOrder::GradedReverse.reduce(terms, 1, graded);
    let (_, multiple) = form.remove(0);
    (form, multiple)
}
