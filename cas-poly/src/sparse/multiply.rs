//! Products and powers. The products of terms are gathered by sorting, in an array or in a table.

use std::iter::Product;
use std::ops::Mul;

use cas_core::{Integer, budget};
use rustc_hash::FxHashMap;

use super::{Monomial, Packing, Poly, coefficient_bits, degrees};
use crate::limbs::{self, LimbSum, Limbs};

/// Up to this many products of terms are simply sorted.
const SORTED_PRODUCTS: usize = 128;
/// An array pays while it has at most this many cells for each product of terms.
const CELLS_PER_PRODUCT: f64 = 4.0;
/// The most cells in one slice of the array.
const LARGEST_SLICE: usize = 1 << 22;
/// Above this many products of terms, the size of the result is estimated first.
const CHECKED_PRODUCTS: usize = 1 << 16;

/// A running sum of products of coefficients.
trait Accumulator: Clone + Default + PartialEq {
    type Factor;
    fn factor(coefficient: &Integer) -> Self::Factor;
    fn add_product(&mut self, a: &Self::Factor, b: &Self::Factor);
    fn finish(self) -> Integer;
}

impl Accumulator for i128 {
    type Factor = i64;

    fn factor(coefficient: &Integer) -> i64 {
        coefficient.to_i64().expect("the sizes of the coefficients were checked")
    }

    #[inline]
    fn add_product(&mut self, a: &i64, b: &i64) {
        *self += Self::from(*a) * Self::from(*b);
    }

    fn finish(self) -> Integer {
        self.into()
    }
}

impl Accumulator for LimbSum {
    type Factor = Limbs;

    fn factor(coefficient: &Integer) -> Limbs {
        coefficient.into()
    }

    #[inline]
    fn add_product(&mut self, a: &Limbs, b: &Limbs) {
        self.add(a, b);
    }

    fn finish(self) -> Integer {
        self.total()
    }
}

impl Accumulator for Integer {
    type Factor = Self;

    fn factor(coefficient: &Integer) -> Self {
        coefficient.clone()
    }

    #[inline]
    fn add_product(&mut self, a: &Self, b: &Self) {
        *self += a * b;
    }

    fn finish(self) -> Integer {
        self
    }
}

fn multiply<M: Monomial>(packing: Packing, a: &[(M, Integer)], b: &[(M, Integer)]) -> Poly {
    let (a, b) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    let products = a.len() * b.len();
    if a.len() <= 1 || products <= SORTED_PRODUCTS {
        budget::spend(products as u64);
        let mut terms = Vec::with_capacity(products);
        for (m, c) in a {
            terms.extend(b.iter().map(|(n, d)| (m.times(n), c * d)));
        }
        return if a.len() <= 1 {
            Poly::from_sorted(packing, terms)
        } else {
            Poly::from_unsorted(packing, terms)
        };
    }
    let (bits_a, bits_b) = (coefficient_bits(a), coefficient_bits(b));
    if bits_a.max(bits_b) < 64 && bits_a + bits_b + u64::from(a.len().ilog2()) < 126 {
        gather::<M, i128>(packing, a, b)
    } else if bits_a.min(bits_b) <= limbs::MOST_BITS {
        gather::<M, LimbSum>(packing, a, b)
    } else {
        gather::<M, Integer>(packing, a, b)
    }
}

fn gather<M: Monomial, A: Accumulator>(packing: Packing, a: &[(M, Integer)], b: &[(M, Integer)]) -> Poly {
    let grid = Grid::new(packing, &degrees(packing, a).times(&degrees(packing, b)));
    match grid.filter(|grid| grid.cells as f64 <= CELLS_PER_PRODUCT * (a.len() * b.len()) as f64) {
        Some(grid) => Poly::from_sorted(packing, in_array::<M, A>(&grid, a, b)),
        None => Poly::from_unsorted(packing, in_table::<M, A>(a, b)),
    }
}

/// Numbers all monomials up to given degrees, in their order.
pub(super) struct Grid {
    packing: Packing,
    /// The variables, each with the distance between cells that differ by one in it.
    strides: Vec<(usize, usize)>,
    pub cells: usize,
}

impl Grid {
    pub fn new<M: Monomial>(packing: Packing, degrees: &M) -> Option<Self> {
        let mut strides: Vec<_> = packing.powers(degrees.words()).map(|(v, d)| (v, d as usize + 1)).collect();
        let mut cells = 1usize;
        for (_, stride) in strides.iter_mut().rev() {
            (*stride, cells) = (cells, cells.checked_mul(*stride)?);
        }
        (strides.first()?.1 <= LARGEST_SLICE).then_some(Self { packing, strides, cells })
    }

    pub fn cell<M: Monomial>(&self, monomial: &M) -> usize {
        self.strides
            .iter()
            .map(|&(v, stride)| self.packing.exponent(monomial.words(), v) as usize * stride)
            .sum()
    }

    pub fn monomial<M: Monomial>(&self, mut cell: usize) -> M {
        self.packing.pack(self.strides.iter().map(|&(variable, stride)| {
            let exponent = cell / stride;
            cell %= stride;
            (variable, exponent as u32)
        }))
    }
}

/// Fills one slice of the grid at a time, for each power of the first variable, to stay in the cache.
fn in_array<M: Monomial, A: Accumulator>(
    grid: &Grid,
    a: &[(M, Integer)],
    b: &[(M, Integer)],
) -> Vec<(M, Integer)> {
    let size = if grid.cells <= 1 << 14 || grid.strides.len() == 1 { grid.cells } else { grid.strides[0].1 };
    let slices = |terms: &[(M, Integer)]| {
        let mut slices: Vec<Vec<(usize, A::Factor)>> = Vec::new();
        slices.resize_with(grid.cell(&terms[0].0) / size + 1, Vec::new);
        for (monomial, coefficient) in terms {
            let cell = grid.cell(monomial);
            slices[cell / size].push((cell % size, A::factor(coefficient)));
        }
        slices
    };
    let (a, b) = (slices(a), slices(b));
    budget::reserve((size * size_of::<A>()) as f64, "the product");
    let (mut sums, mut terms, zero) = (vec![A::default(); size], Vec::new(), A::default());
    for slice in (0..a.len() + b.len() - 1).rev() {
        let mut end = 0;
        for i in slice.saturating_sub(b.len() - 1)..a.len().min(slice + 1) {
            let right = &b[slice - i];
            let Some((highest, _)) = right.first() else { continue };
            for (offset, c) in &a[i] {
                budget::spend(1 + right.len() as u64 / 8);
                end = end.max(offset + highest + 1);
                let sums = &mut sums[*offset..];
                for (cell, d) in right {
                    sums[*cell].add_product(c, d);
                }
            }
        }
        for (cell, sum) in sums[..end].iter_mut().enumerate().rev() {
            if *sum != zero {
                terms.push((grid.monomial(slice * size + cell), std::mem::take(sum).finish()));
            }
        }
    }
    terms.retain(|term| !term.1.is_zero());
    terms
}

fn in_table<M: Monomial, A: Accumulator>(a: &[(M, Integer)], b: &[(M, Integer)]) -> Vec<(M, Integer)> {
    let right: Vec<_> = b.iter().map(|(monomial, c)| (monomial, A::factor(c))).collect();
    let mut sums = FxHashMap::<M, A>::with_capacity_and_hasher(2 * b.len(), Default::default());
    for (m, c) in a {
        budget::spend(b.len() as u64);
        let c = A::factor(c);
        for (n, d) in &right {
            sums.entry(m.times(n)).or_default().add_product(&c, d);
        }
    }
    sums.into_iter().map(|(monomial, sum)| (monomial, sum.finish())).collect()
}

/// The number of monomials of degree `degree` in `variables` variables.
fn monomial_count(variables: f64, degree: f64) -> f64 {
    let (few, many) = ((variables - 1.0).min(degree), (variables - 1.0).max(degree));
    (1..=few.min(1000.0) as u32).map(|k| (many + f64::from(k)) / f64::from(k)).product()
}

/// Refuses a product of powers that may not fit, given one bound on its number of terms.
fn reserve_product(factors: &[(&Poly, u32)], most_terms: f64) {
    /// A term, and as much again for the work of making it.
    const BYTES_PER_TERM: f64 = 64.0;
    let mut spans = FxHashMap::<usize, f64>::default();
    let (mut lowest, mut highest, mut bits) = (0.0, 0.0, 0.0);
    for &(poly, power) in factors {
        let power = f64::from(power);
        for (variable, degree) in poly.degrees() {
            let step = poly.terms().fold(0, |step, term| num_integer::gcd(step, term.exponent(variable)));
            let step = if factors.len() == 1 { step } else { 1 };
            *spans.entry(variable).or_default() += power * f64::from(degree / step);
        }
        lowest += power * poly.terms().map(|term| term.total_degree()).min().unwrap_or(0) as f64;
        highest += power * poly.total_degree() as f64;
        bits += power * (poly.coefficient_bits() as f64 - 1.0 + (poly.term_count() as f64).log2());
    }
    let variables = spans.len() as f64;
    let in_box: f64 = spans.values().map(|span| span + 1.0).product();
    let in_simplex = monomial_count(variables + 1.0, highest)
        .min(monomial_count(variables, highest) * (highest - lowest + 1.0));
    budget::reserve(most_terms.min(in_box).min(in_simplex) * (BYTES_PER_TERM + bits / 8.0), "the expansion");
}

impl Mul for &Poly {
    type Output = Poly;
    fn mul(self, other: Self) -> Poly {
        let products = self.term_count() * other.term_count();
        if products > CHECKED_PRODUCTS {
            reserve_product(&[(self, 1), (other, 1)], products as f64);
        }
        with_both!(self, other, |packing, a, b| multiply(packing, a, b))
    }
}

impl Product for Poly {
    fn product<I: Iterator<Item = Self>>(factors: I) -> Self {
        factors.reduce(|product, factor| product * factor).unwrap_or_else(Self::one)
    }
}

impl Poly {
    /// This to the power `exponent`. A result that is too large is refused before any work.
    pub fn pow(&self, exponent: u32) -> Self {
        /// No power of a polynomial that fits is refused while `terms^exponent` is below this.
        const SURELY_SMALL: f64 = 1e4;
        let mut terms = self.terms();
        match (exponent, terms.next()) {
            (0, _) => return Self::one(),
            (1, _) | (_, None) => return self.clone(),
            (2, _) => return self * self,
            (_, Some(term)) if terms.len() == 0 => {
                let powers = term.powers().map(|(variable, e)| (variable, e.saturating_mul(exponent)));
                return Self::monomial(term.coefficient().pow(exponent), powers);
            }
            _ => {}
        }
        let count = self.term_count() as f64;
        if count.powf(f64::from(exponent)) > SURELY_SMALL {
            reserve_product(&[(self, exponent)], monomial_count(count, f64::from(exponent)));
        }
        if self.term_count() <= self.degrees().len() + 1 {
            return self.binomial_power(exponent);
        }
        // Unlike squaring, this keeps one operand small, which is cheaper for all but dense inputs.
        (1..exponent).fold(self.clone(), |power, _| power * self)
    }

    /// Expands `(lead + rest)^exponent`, which wastes nothing when few terms of the result combine.
    fn binomial_power(&self, exponent: u32) -> Self {
        let lead = self.terms().next().map(|term| term.to_poly()).unwrap_or_default();
        let rest = self - &lead;
        let (mut binomial, mut rest_power) = (Integer::ONE, Self::one());
        (0..=exponent)
            .map(|k| {
                if k > 0 {
                    binomial = &binomial * Integer::from(exponent - k + 1) / Integer::from(k);
                    rest_power *= &rest;
                }
                lead.pow(exponent - k).scale(&binomial) * &rest_power
            })
            .sum()
    }
}
