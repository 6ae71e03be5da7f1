//! Exact division and exact square roots. Both give up at the first sign that there is no answer.

use std::collections::BinaryHeap;

use cas_core::{Integer, budget};

use super::multiply::Grid;
use super::{Monomial, Packing, Poly, degrees};

/// An array pays while it has at most this many cells for each term of the dividend.
const CELLS_PER_TERM: usize = 64;
/// Smaller divisors are quicker in the heap.
const ARRAY_DIVISOR_TERMS: usize = 8;

fn divide<M: Monomial>(packing: Packing, a: &[(M, Integer)], b: &[(M, Integer)]) -> Option<Poly> {
    let term_quotient =
        |a: &(M, Integer), b: &(M, Integer)| Some((packing.quotient(&a.0, &b.0)?, a.1.div_exact(&b.1)?));
    term_quotient(a.first()?, b.first()?)?;
    let lowest = term_quotient(a.last()?, b.last()?)?.0;
    budget::spend(a.len() as u64);
    if let [term] = b {
        return Some(Poly::from_sorted(
            packing,
            a.iter().map(|a| term_quotient(a, term)).collect::<Option<_>>()?,
        ));
    }
    let highest = degrees(packing, a);
    let bounds = Bounds { packing, lowest, degrees: packing.quotient(&highest, &degrees(packing, b))? };
    if a.len() < 2 || !values_divide(packing, a, b) {
        return None;
    }
    if b.len() >= ARRAY_DIVISOR_TERMS
        && let Some(grid) = Grid::new(packing, &highest).filter(|grid| grid.cells <= CELLS_PER_TERM * a.len())
        && let Ok(quotient) = in_array(&grid, &bounds, a, b)
    {
        return Some(Poly::from_sorted(packing, quotient?));
    }
    Some(Poly::from_sorted(packing, in_heap(&bounds, a, b)?))
}

/// What is known of the monomials of the quotient.
struct Bounds<M> {
    packing: Packing,
    lowest: M,
    degrees: M,
}

impl<M: Monomial> Bounds<M> {
    fn quotient(&self, monomial: &M, lead: &M) -> Option<M> {
        let quotient = self.packing.quotient(monomial, lead)?;
        (quotient >= self.lowest && self.packing.quotient(&self.degrees, &quotient).is_some())
            .then_some(quotient)
    }
}

/// Whether `b` divides `a` at two points whose coordinates are 1 and -1.
fn values_divide<M: Monomial>(packing: Packing, a: &[(M, Integer)], b: &[(M, Integer)]) -> bool {
    let units = packing.guards().rotate_left(1) & 0xff00_00ff_00ff_ff00_ff00_ffff_0000_ff00;
    let values = |terms: &[(M, Integer)]| {
        terms.iter().try_fold([0i64; 2], |[plain, signed], (monomial, c)| {
            let c = c.to_i64()?;
            let odd = monomial.words().first().is_some_and(|word| (word & units).count_ones() % 2 == 1);
            Some([plain.checked_add(c)?, if odd { signed.checked_sub(c)? } else { signed.checked_add(c)? }])
        })
    };
    let (Some(a), Some(b)) = (values(a), values(b)) else { return true };
    a.into_iter().zip(b).all(|(a, b)| a.unsigned_abs().is_multiple_of(b.unsigned_abs()))
}

/// Johnson's method: the heap holds, for each term of the quotient, its next product with the divisor.
fn in_heap<M: Monomial>(
    bounds: &Bounds<M>,
    a: &[(M, Integer)],
    b: &[(M, Integer)],
) -> Option<Vec<(M, Integer)>> {
    let mut quotient: Vec<(M, Integer)> = Vec::new();
    let mut heap = BinaryHeap::<(M, u32, u32)>::new();
    let mut dividend = a.iter().peekable();
    while let Some(monomial) = dividend.peek().map(|term| &term.0).max(heap.peek().map(|top| &top.0)).cloned()
    {
        let mut rest =
            dividend.next_if(|term| term.0 == monomial).map_or(Integer::ZERO, |term| term.1.clone());
        while let Some(mut top) = heap.peek_mut().filter(|top| top.0 == monomial) {
            budget::tick();
            let (factor, index) = (&quotient[top.1 as usize], top.2 as usize);
            rest -= &factor.1 * &b[index].1;
            match b.get(index + 1) {
                Some(next) => *top = (factor.0.times(&next.0), top.1, top.2 + 1),
                None => drop(std::collections::binary_heap::PeekMut::pop(top)),
            }
        }
        if !rest.is_zero() {
            let term = (bounds.quotient(&monomial, &b[0].0)?, rest.div_exact(&b[0].1)?);
            heap.push((term.0.times(&b[1].0), quotient.len() as u32, 1));
            if quotient.len() == quotient.capacity() {
                budget::reserve((quotient.len() * 128) as f64, "the quotient");
            }
            quotient.push(term);
        }
    }
    Some(quotient)
}

/// A coefficient left the machine words.
struct Overflow;

type Quotient<M> = Option<Vec<(M, Integer)>>;

fn in_array<M: Monomial>(
    grid: &Grid,
    bounds: &Bounds<M>,
    a: &[(M, Integer)],
    b: &[(M, Integer)],
) -> Result<Quotient<M>, Overflow> {
    let small = |(monomial, c): &(M, Integer)| Ok((grid.cell(monomial), c.to_i64().ok_or(Overflow)?));
    let divisor = b.iter().map(small).collect::<Result<Vec<_>, _>>()?;
    let (lead_cell, lead) = divisor[0];
    let mut rest = vec![0i64; grid.cell(&a[0].0) + 1];
    for term in a {
        let (cell, c) = small(term)?;
        rest[cell] = c;
    }
    let (mut quotient, mut end) = (Vec::new(), rest.len());
    while let Some(cell) = rest[..end].iter().rposition(|&c| c != 0) {
        budget::spend(1 + divisor.len() as u64 / 8);
        let factor = rest[cell].checked_div(lead).ok_or(Overflow)?;
        let monomial = bounds.quotient(&grid.monomial(cell), &b[0].0);
        let Some(monomial) = monomial.filter(|_| factor * lead == rest[cell]) else { return Ok(None) };
        for &(offset, c) in &divisor[1..] {
            let slot = &mut rest[cell - lead_cell + offset];
            *slot = c.checked_mul(factor).and_then(|product| slot.checked_sub(product)).ok_or(Overflow)?;
        }
        quotient.push((monomial, factor.into()));
        end = cell;
    }
    Ok(Some(quotient))
}

impl Poly {
    /// The quotient, if `divisor` divides this over the integers. Most failures take a few comparisons.
    pub fn div_exact(&self, divisor: &Self) -> Option<Self> {
        if self.is_zero() {
            return (!divisor.is_zero()).then(Self::zero);
        }
        if divisor.packing > self.packing {
            return None;
        }
        with_both!(self, divisor, |packing, a, b| divide(packing, a, b))
    }

    /// The quotient by a polynomial that is known to divide this one.
    pub(crate) fn over(&self, divisor: &Self) -> Self {
        self.div_exact(divisor).expect("the divisor is a factor")
    }

    /// The square root with a positive leading coefficient, if this is a square.
    pub fn sqrt_exact(&self) -> Option<Self> {
        let is_square = |n: &Integer| !n.is_negative() && n.root(2).pow(2) == *n;
        let root_of = |term: super::Term| {
            let square = term.powers().all(|power| power.1 % 2 == 0) && is_square(term.coefficient);
            square.then(|| Self::monomial(term.coefficient.root(2), term.powers().map(|(v, e)| (v, e / 2))))
        };
        let Some(lowest) = self.terms().next_back() else { return Some(Self::zero()) };
        root_of(lowest)?;
        let mut root = root_of(self.terms().next()?)?;
        if !is_square(&self.terms().fold(Integer::ZERO, |sum, term| sum + term.coefficient)) {
            return None;
        }
        let twice_lead = root.scale(&2.into());
        let mut rest = self - &root * &root;
        let highest = Self::monomial(1, self.degrees().into_iter().map(|(v, e)| (v, e / 2)));
        while !rest.is_zero() {
            let next = rest.terms().next()?.to_poly().div_exact(&twice_lead)?;
            highest.div_exact(&next.monomial_content())?;
            let longer = &root + &next;
            rest -= (root + &longer) * next;
            root = longer;
        }
        Some(root)
    }
}
