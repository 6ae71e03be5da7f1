//! Seeded tests of the polynomials against laws and against plain methods.

mod arithmetic;
mod elimination;
mod factoring;
mod fields;

use cas_core::Integer;
use cas_poly::Poly;
use fastrand::Rng;

/// The sizes of random polynomials.
#[derive(Clone, Copy, Debug)]
struct Shape {
    variables: usize,
    degree: u32,
    terms: usize,
    bits: u32,
}

impl Shape {
    const fn new(variables: usize, degree: u32, terms: usize, bits: u32) -> Self {
        Self { variables, degree, terms, bits }
    }

    fn sample(self, rng: &mut Rng) -> Poly {
        let poly = Poly::from_terms((0..rng.usize(1..=self.terms)).map(|_| {
            let size = Integer::from(2).pow(rng.u32(..=self.bits)) + Integer::from(rng.i32(0..3));
            let count = rng.usize(..=self.variables.min(4));
            let powers: Vec<_> =
                (0..count).map(|_| (rng.usize(..self.variables), rng.u32(..=self.degree))).collect();
            (if rng.bool() { size } else { -size }, powers)
        }));
        if poly.is_zero() { Poly::one() } else { poly }
    }
}
