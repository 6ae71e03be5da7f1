//! One variable: factor modulo a small prime, lift, and let a lattice say which factors belong together.
//!
//! For a true factor `g` of `f`, the polynomial `f g'/g` has small integer coefficients, and it is the
//! sum of the same polynomials for the local factors of `g`. Those are the knapsack's constraints.

use cas_core::Integer;

use super::lattice::{CONSTRAINT_BITS, Knapsack};
use super::{hensel, yun};
use crate::Poly;
use crate::dense::{ByDegree, Dense, Integers, Modular, Residues};
use crate::modular::{Image, Word, is_prime};

/// With more local factors than this, other primes are tried.
const MANY_FACTORS: usize = 20;
const MOST_PRIMES: usize = 4;

/// The factors of a primitive polynomial in `variable` alone.
pub(super) fn factor(poly: &Poly, variable: usize) -> Vec<(Poly, u32)> {
    let split =
        |(part, power)| factor_square_free(part, variable).into_iter().map(move |factor| (factor, power));
    yun(poly, variable).into_iter().flat_map(split).collect()
}

pub(super) fn factor_square_free(poly: Poly, variable: usize) -> Vec<Poly> {
    let dense = Dense::from_poly(Integers, &poly, variable);
    let local = local_factors(dense.coefficients());
    if local.len() == 1 {
        return vec![poly];
    }
    let prime = local[0].ring().modulus();
    let mut problem = Problem {
        poly: &poly,
        variable,
        coefficients: dense.coefficients(),
        knapsack: Knapsack::new(local.len()),
    };
    // Factors are mostly smaller than their product, so the proven bound is seldom needed.
    let mut bits = Word::BITS.max(poly.coefficient_bits() * 2 / 3 + 16);
    loop {
        let exponent = (bits as f64 / prime.to_f64().log2() - 1e-6) as u32;
        let (lifted, modulus) = (hensel::lift(dense.coefficients(), &local, exponent), prime.pow(exponent));
        let found = match modulus.to_i64().filter(|_| modulus.bits() <= Word::BITS) {
            Some(small) => problem.recombine(Word::new(small as u64), &lifted),
            None => problem.recombine(Residues::new(modulus).expect("a prime power"), &lifted),
        };
        if let Some(factors) = found {
            return factors;
        }
        bits *= 2;
    }
}

/// The factors modulo a prime that keeps the degree and keeps them distinct.
fn local_factors(coefficients: &[Integer]) -> Vec<Image> {
    let images = (5..).filter(|&p| is_prime(p)).map(|p| Dense::from_integers(Word::new(p), coefficients));
    let faithful = images.filter(|image| {
        image.degree() + 1 == coefficients.len() && image.gcd(&image.derivative()).degree() == 0
    });
    let mut tried = Vec::new();
    for image in faithful.take(MOST_PRIMES) {
        tried.push(ByDegree::new(&image.monic()));
        if tried.iter().any(|parts| parts.factor_count() <= MANY_FACTORS) {
            break;
        }
    }
    tried.into_iter().min_by_key(ByDegree::factor_count).expect("there are enough primes").into_factors()
}

struct Problem<'a> {
    poly: &'a Poly,
    variable: usize,
    coefficients: &'a [Integer],
    knapsack: Knapsack,
}

impl Problem<'_> {
    /// The irreducible factors, if this precision is enough to find them.
    fn recombine<R: Modular>(&mut self, ring: R, lifted: &[Vec<Integer>]) -> Option<Vec<Poly>> {
        let local: Vec<_> = lifted.iter().map(|c| Dense::from_integers(ring.clone(), c)).collect();
        if let Some(factors) = self.true_factors(&local) {
            return Some(factors);
        }
        let (whole, modulus) = (Dense::from_integers(ring.clone(), self.coefficients), ring.modulus());
        let derivatives: Vec<_> = local.iter().map(|g| &whole.div_rem(g).0 * &g.derivative()).collect();
        let degree = whole.degree();
        let least_bits = 2 * local.len().ilog2() + 6;
        // The outer coefficients have the best bounds.
        for index in (0..degree).map(|k| if k % 2 == 0 { degree - 1 - k / 2 } else { k / 2 }) {
            let mut spare = (modulus.bits() - 1).saturating_sub(self.coefficient_bound(index)) as u32;
            let mut values: Vec<_> = derivatives.iter().map(|d| d.coefficient(index)).collect();
            while spare >= least_bits {
                let bits = spare.min(CONSTRAINT_BITS);
                let scale = Integer::from(2i64 << bits);
                let rounded = |value| {
                    ((ring.symmetric(value) * &scale).div_mod_floor(&modulus).0.to_i64().unwrap_or(0) + 1)
                        >> 1
                };
                if self.knapsack.constrain(&values.iter().map(rounded).collect::<Vec<_>>(), bits)
                    && let Some(factors) = self.true_factors(&local)
                {
                    return Some(factors);
                }
                // A true sum stays small when it is shifted, which brings the next bits into view.
                let shift = ring.element(&(1i64 << bits).into());
                values.iter_mut().for_each(|value| *value = ring.mul(value, &shift));
                spare -= bits;
            }
        }
        None
    }

    /// Every true factor is a union of classes, so classes that all give factors give the irreducible ones.
    fn true_factors<R: Modular>(&self, local: &[Dense<R>]) -> Option<Vec<Poly>> {
        let mut classes = self.knapsack.classes()?;
        classes.sort_by_key(|class| class.iter().map(|&k| local[k].degree()).sum::<usize>());
        classes.pop();
        let (mut rest, mut factors) = (self.poly.clone(), Vec::new());
        for class in classes {
            let lead = Dense::from_integers(local[0].ring().clone(), &[rest.leading_coefficient().clone()]);
            let product = class.iter().fold(lead, |product, &k| &product * &local[k]);
            let factor = Poly::univariate(self.variable, product.symmetric()).primitive_part();
            rest = rest.div_exact(&factor)?;
            factors.push(factor);
        }
        factors.push(rest);
        Some(factors)
    }

    /// Bits enough for coefficient `index` of `f g'/g`, which is a sum of `f/(x - r)` over roots `r`.
    ///
    /// That coefficient can be written with the terms of `f` above it, which bounds it for small roots,
    /// or with the others, which bounds it for large ones. Any radius between them gives a bound.
    fn coefficient_bound(&self, index: usize) -> u64 {
        let side = |terms: std::ops::Range<usize>, log_radius: f64| {
            let present = terms.filter(|&k| !self.coefficients[k].is_zero());
            present
                .map(|k| self.coefficients[k].bits() as f64 + (k as f64 - index as f64 - 1.0) * log_radius)
                .fold(0.0, f64::max)
        };
        let mut reach = self.poly.coefficient_bits() as f64;
        let (mut log_radius, mut best) = (0.0, f64::INFINITY);
        while reach > 0.1 {
            let (above, below) =
                (side(index + 1..self.coefficients.len(), log_radius), side(0..index + 1, log_radius));
            best = best.min(above.max(below));
            reach /= 2.0;
            log_radius += if above > below { -reach } else { reach };
        }
        (best + 2.0 * (self.coefficients.len() as f64).log2()).ceil() as u64
    }
}
