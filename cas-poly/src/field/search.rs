//! Constant combinations of polynomials: the equations for them, and a search among very many.

use std::collections::BTreeMap;
use std::rc::Rc;

use cas_core::budget;
use fastrand::Rng;

use super::{Element, Field, Fractions};
use crate::dense::ByDegree;
use crate::modular::Word;
use crate::{Dense, Echelon, Poly, Powers, Ring};

/// The place of a polynomial, a number, and the powers of a monomial.
type Summand = (usize, u32, Vec<(usize, u32)>);

/// Columns up to this one stand for monomials, and the last ones for the candidates.
const LAST_MONOMIAL: usize = usize::MAX >> 1;
/// How many primes are tried for one modulo which the constant roots exist.
const MOST_PRIMES: usize = 100;

impl Field {
    /// The equations that say that a combination of the columns is 0, where its coefficients are free of the
    /// generators that are `unknown`.
    pub fn equations(
        self: &Rc<Self>,
        columns: &[Poly],
        unknown: impl Fn(usize) -> bool,
    ) -> Echelon<Fractions> {
        let mut rows: BTreeMap<Powers, Vec<(usize, Element)>> = BTreeMap::new();
        let handle = self.handle();
        for (place, column) in columns.iter().enumerate() {
            let mut parts: BTreeMap<Powers, Vec<_>> = BTreeMap::new();
            for term in column.terms() {
                let (own, others): (Powers, Powers) = term.powers().partition(|power| unknown(power.0));
                parts.entry(own).or_default().push((term.coefficient().clone(), others));
            }
            for (monomial, terms) in parts {
                let entry = Element::from_poly(Poly::from_terms(terms), handle.clone());
                rows.entry(monomial).or_default().push((place, entry));
            }
        }
        let mut rows: Vec<_> = rows.into_values().collect();
        rows.sort_by_key(|row| (row.len(), row.iter().map(|entry| entry.1.powers().len()).sum::<usize>()));
        let mut echelon = Echelon::new(Fractions);
        for row in rows {
            if echelon.rank() < columns.len() {
                echelon.insert(row);
            }
        }
        echelon
    }

    /// Values modulo a prime for the generators, which obey their relations.
    fn image(&self, ring: Word, rng: &mut Rng) -> Option<Vec<u64>> {
        let mut values: Vec<u64> = Vec::new();
        for index in 0..self.generator_count() {
            let Some((degree, radicand)) = self.relation(index, -1) else {
                values.push(ring.random(rng));
                continue;
            };
            let sides = Element::numerators(&[radicand, Element::one()]);
            let [above, below] = [0, 1].map(|side| {
                let terms = sides[side].terms().map(|term| value(ring, term, &values, &[]));
                terms.fold(0, |sum, term| ring.add(&sum, &term))
            });
            let relation = &Dense::monomial(ring, below, degree as usize) - &Dense::new(ring, vec![above]);
            let factors = ByDegree::new(&relation.monic()).into_factors();
            let linear = factors.into_iter().find(|factor| factor.degree() == 1)?;
            values.push(ring.sub(&0, &linear.coefficient(0)));
        }
        Some(values)
    }
}

/// The value of a term with 1 for the unknowns.
fn value(ring: Word, term: crate::Term, values: &[u64], unknowns: &[usize]) -> u64 {
    let powers = term.powers().filter(|power| !unknowns.contains(&power.0));
    powers
        .fold(ring.element(term.coefficient()), |all, (v, e)| ring.mul(&all, &ring.pow(values[v], e.into())))
}

/// Finds, modulo a prime, which of the candidates offered so far a polynomial is a constant combination of.
/// The answer is very likely right, and is to be proved by solving for those few.
pub struct Search {
    ring: Word,
    /// The given polynomials, with each monomial packed into a word.
    polys: Vec<Vec<(usize, u64)>>,
    /// For each unknown, the place of its exponent in such a word.
    shifts: BTreeMap<usize, u32>,
    span: Echelon<Word>,
    count: usize,
}

impl Search {
    /// Candidates will be sums of `polys` times monomials in the `unknowns` with exponents up to `highest`.
    /// The last unknown weighs most. `None` if the monomials do not fit a word.
    pub fn new(field: &Field, polys: &[Poly], unknowns: &[usize], highest: u32) -> Option<Self> {
        let (mut shifts, mut used) = (BTreeMap::new(), 0);
        for &unknown in unknowns {
            shifts.insert(unknown, used);
            let degree = polys.iter().map(|poly| poly.degree(unknown)).max()?;
            used += (degree + highest + 1).next_power_of_two().ilog2();
        }
        let mut rng = Rng::with_seed(0);
        let mut primes = Word::large_fields().take(if used < usize::BITS - 1 { MOST_PRIMES } else { 0 });
        let (ring, values) = primes.find_map(|ring| Some((ring, field.image(ring, &mut rng)?)))?;
        let image = |poly: &Poly| {
            let key = |term: crate::Term| {
                term.powers().filter_map(|(v, e)| Some((e as usize) << shifts.get(&v)?)).sum()
            };
            poly.terms().map(|term| (key(term), value(ring, term, &values, unknowns))).collect()
        };
        Some(Self {
            ring,
            polys: polys.iter().map(image).collect(),
            shifts,
            span: Echelon::new(ring),
            count: 0,
        })
    }

    fn row(&self, summands: &[Summand]) -> Vec<(usize, u64)> {
        let (ring, mut row) = (self.ring, Vec::new());
        for (place, multiple, monomial) in summands {
            let shift: usize = monomial.iter().map(|(v, e)| (*e as usize) << self.shifts[v]).sum();
            let multiple = ring.word((*multiple).into());
            row.extend(
                self.polys[*place]
                    .iter()
                    .map(|(key, c)| (LAST_MONOMIAL - key - shift, ring.mul(c, &multiple))),
            );
        }
        budget::spend(1 + row.len() as u64 / 8);
        row.sort_by_key(|entry| entry.0);
        let total =
            |like: &[(usize, u64)]| (like[0].0, like.iter().fold(0, |sum, entry| ring.add(&sum, &entry.1)));
        row.chunk_by(|a, b| a.0 == b.0).map(total).collect()
    }

    /// Adds a candidate: a sum of products of the polynomial at a place, a number and a monomial.
    pub fn offer(&mut self, summands: &[Summand]) {
        let row = self.row(summands).into_iter().chain([(usize::MAX - self.count, self.ring.one())]);
        self.span.insert(row);
        self.count += 1;
    }

    /// The candidates, by the order of their offers, that make up the polynomial at `place`, if any do.
    pub fn needed_for(&self, place: usize) -> Option<Vec<usize>> {
        let rest = self.span.reduced(self.row(&[(place, 1, Vec::new())]));
        rest.iter().rev().map(|(column, _)| (*column > LAST_MONOMIAL).then(|| usize::MAX - column)).collect()
    }
}
