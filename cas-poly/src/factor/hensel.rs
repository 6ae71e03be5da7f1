//! Hensel lifting of a factorisation modulo a prime to a power of it, doubling the precision each step.

use cas_core::Integer;

use crate::dense::{Dense, Modular, Residues};
use crate::modular::{Image, Word};

type Coefficients = Vec<Integer>;

/// The monic factors of `poly` modulo `p^exponent` that reduce to the coprime monic `factors`.
pub(super) fn lift(poly: &[Integer], factors: &[Image], exponent: u32) -> Vec<Coefficients> {
    if factors.len() == 1 {
        return vec![poly.to_vec()];
    }
    let prime = factors[0].ring().modulus();
    let (left, right) = factors.split_at(factors.len() / 2);
    let [g, h] =
        [left, right].map(|half| half[1..].iter().fold(half[0].clone(), |product, next| &product * next));
    let inverse = g.inverse_modulo(&h).expect("the factors are coprime");
    let mut pair = Pair { g: g.symmetric(), h: h.symmetric(), inverse: inverse.symmetric() };
    let exponents: Vec<_> =
        std::iter::successors(Some(exponent), |&e| (e > 2).then(|| e.div_ceil(2))).collect();
    for &next in exponents.iter().rev() {
        let (modulus, last) = (prime.pow(next), next == exponent);
        match modulus.to_i64().filter(|_| modulus.bits() <= Word::BITS) {
            Some(small) => pair.refine(Word::new(small as u64), poly, last),
            None => pair.refine(Residues::new(modulus).expect("a prime power"), poly, last),
        }
    }
    [lift(&pair.g, left, exponent), lift(&pair.h, right, exponent)].concat()
}

/// Two factors, and the inverse of `g` modulo the monic `h`.
struct Pair {
    g: Coefficients,
    h: Coefficients,
    inverse: Coefficients,
}

impl Pair {
    /// One step of Newton's method on `h`, for the equation `poly mod h = 0`.
    fn refine<R: Modular>(&mut self, ring: R, poly: &[Integer], last: bool) {
        let [poly, h, inverse] =
            [poly, &self.h, &self.inverse].map(|c| Dense::from_integers(ring.clone(), c));
        let poly = poly.monic();
        let h = &h + &(&poly.remainder(&h) * &inverse).remainder(&h);
        let g = poly.div_rem(&h).0;
        if !last {
            let error = &(&g * &inverse).remainder(&h) - &h.power_of_x(0);
            self.inverse = (&inverse - &(&inverse * &error).remainder(&h)).symmetric();
        }
        (self.g, self.h) = (g.symmetric(), h.symmetric());
    }
}
