//! Hermite reduction for products of powers.
//!
//! With `W` the product of the `p^e` and `Q` the product of the `p`,
//! `(B*Q*W)' = (B'*Q + B*S)*W`, where `S` is the sum of `(e + 1)*p'*Q/p`. One choice of `B` takes a power
//! of `p` out of the denominator, and another lowers the numerator's degree. Every recurrence for such
//! integrals is a case of this one.

use cas_core::Rational;

use super::fractions::inverse;
use super::product::{Product, Term};
use crate::field::{Element, Univariate};

/// The integral is the sum of `terms` plus the integral of `remainder`, whose poles are simple and whose
/// fractional exponents lie between -1 and 0.
pub(super) struct Reduction {
    pub terms: Vec<Term>,
    pub remainder: Term,
}

/// The cofactor at `kept` is lowered a power at a time, instead of being multiplied out.
pub(super) fn reduce(product: &Product, kept: Option<usize>) -> Option<Reduction> {
    let remainder = product.expanded(kept);
    let targets = targets(product, &remainder)?;
    let degree = |place: usize| {
        product.exponent(&product.whole, place) * Element::from(product.factors[place].poly.degree())
    };
    let at_infinity = Element::sum(&(0..targets.len()).map(degree).collect::<Vec<_>>());
    let ends_early = kept.is_some() && at_infinity.as_i32().is_some_and(|degree| degree < -1);
    let mut reducer = Reducer { product, targets, terms: Vec::new(), remainder, ends_early };
    for place in 0..product.factors.len() {
        while reducer.excess(place) < 0 && !reducer.remainder.numerator.is_zero() {
            reducer.raise(place);
        }
    }
    while !reducer.remainder.numerator.is_zero() {
        reducer.lower_degree()?;
        let above = (0..product.factors.len()).filter(|place| reducer.excess(*place) > 0);
        let Some(place) = above.min_by_key(|place| reducer.excess(*place)) else { break };
        product.absorb(&mut reducer.remainder, place, 1);
    }
    Some(Reduction { terms: reducer.terms, remainder: reducer.remainder })
}

/// The offsets of the master integrals.
fn targets(product: &Product, start: &Term) -> Option<Vec<i32>> {
    let target = |place: usize| match product.factors[place].exponent.as_rational() {
        Some(own) if own.is_integer() => {
            let exponent = product.integer_exponent(start, place)?;
            Some(start.offsets[place] - exponent - i32::from(exponent < 0))
        }
        Some(own) => i32::try_from((-own.ceiling()).to_i64()?).ok(),
        None => Some(start.offsets[place]),
    };
    let mut targets: Vec<i32> = (0..product.factors.len()).map(target).collect::<Option<_>>()?;
    // Symbolic exponents stay as they are, unless their sum is a number that would stall the reduction.
    let symbolic: Vec<usize> =
        (0..targets.len()).filter(|place| product.factors[*place].exponent.as_rational().is_none()).collect();
    if let Some(&place) =
        symbolic.iter().min_by_key(|place| product.exponent(start, **place).number().clone())
    {
        let degree = |at: usize| Element::from(product.factors[at].poly.degree());
        let singular = (0..targets.len()).filter(|at| product.factors[*at].exponent.as_i32().is_none());
        let growth: Vec<Element> = singular
            .map(|at| (&product.factors[at].exponent + Element::from(targets[at] + 1)) * degree(at))
            .collect();
        let has_pole = (0..targets.len())
            .any(|at| product.integer_exponent(start, at).is_some_and(|exponent| exponent < 0));
        let needs_moving = |total: &&Rational| !total.is_positive() || (has_pole && total.is_integer());
        if let Some(total) = Element::sum(&growth).as_rational().filter(needs_moving) {
            let lacking =
                (-total / Rational::from(product.factors[place].poly.degree())).floor().to_i64()? + 1;
            targets[place] += i32::try_from(lacking).ok()?;
        }
    }
    Some(targets)
}

struct Reducer<'a> {
    product: &'a Product,
    targets: Vec<i32>,
    terms: Vec<Term>,
    remainder: Term,
    /// The integrand is regular at infinity, so raising the poles alone may leave no remainder.
    ends_early: bool,
}

/// `Q` and `S` for the present exponents.
struct Derivation {
    places: Vec<usize>,
    q: Univariate,
    s: Univariate,
}

impl Reducer<'_> {
    fn excess(&self, place: usize) -> i32 {
        self.remainder.offsets[place] - self.targets[place]
    }

    fn poly(&self, place: usize) -> &Univariate {
        &self.product.factors[place].poly
    }

    fn present(&self) -> Vec<usize> {
        (0..self.targets.len())
            .filter(|place| self.product.integer_exponent(&self.remainder, *place) != Some(0))
            .collect()
    }

    fn derivation(&self) -> Derivation {
        let (places, mut q, mut s) = (self.present(), Univariate::one(), Univariate::default());
        for &place in &places {
            let (p, weight) =
                (self.poly(place), self.product.exponent(&self.remainder, place) + Element::one());
            s = &(&s * p) + &(&q * &p.derivative().scale(&weight));
            q = &q * p;
        }
        Derivation { places, q, s }
    }

    /// Takes the derivative of `B*Q*W` from the remainder, and returns the offsets of `Q*W`.
    fn subtract(&mut self, b: &Univariate, Derivation { places, q, s }: &Derivation) -> Vec<i32> {
        self.remainder.numerator = &self.remainder.numerator - &(&(&b.derivative() * q) + &(b * s));
        let mut offsets = self.remainder.offsets.clone();
        places.iter().for_each(|place| offsets[*place] += 1);
        offsets
    }

    /// Raises the exponent at `place` by one.
    fn raise(&mut self, place: usize) {
        let p = self.poly(place).clone();
        // Positive powers come down meanwhile, as in integration by parts, if the degree has room for them.
        let room = self.present().iter().map(|at| self.poly(*at).degree()).sum::<usize>() + p.degree() - 2;
        for other in 0..if self.ends_early { 0 } else { self.targets.len() } {
            if self.excess(other) > 0 && self.remainder.numerator.degree() + self.poly(other).degree() <= room
            {
                self.product.absorb(&mut self.remainder, other, 1);
            }
        }
        let residue = self.remainder.numerator.remainder(&p);
        if !residue.is_zero() {
            // Modulo p, S is a product, whose factors are inverted one by one to keep them apart.
            let derivation = self.derivation();
            let weight = self.product.exponent(&self.remainder, place) + Element::one();
            let others = derivation.places.iter().filter(|at| **at != place).map(|at| self.poly(*at).clone());
            let b = others
                .chain([p.derivative()])
                .fold(residue.scale(&weight.recip()), |b, part| (&b * &inverse(&part, &p)).remainder(&p));
            let offsets = self.subtract(&b, &derivation);
            self.terms.push(Term { numerator: b, offsets });
        }
        self.remainder.numerator = self.remainder.numerator.div_rem(&p).0;
        self.remainder.offsets[place] += 1;
    }

    /// Brings the numerator's degree below that of `S`. `B` is a power of a linear factor, or of `x`.
    fn lower_degree(&mut self) -> Option<()> {
        let degree: usize = self.present().iter().map(|at| self.poly(*at).degree()).sum();
        if self.remainder.numerator.degree() + 1 < degree {
            return Some(());
        }
        let derivation = self.derivation();
        let is_anchor = |place: &&usize| {
            self.poly(**place).degree() == 1
                && self.product.integer_exponent(&self.remainder, **place) != Some(-1)
        };
        let anchor = derivation
            .places
            .iter()
            .filter(is_anchor)
            .min_by_key(|place| self.poly(**place).terms().count())
            .copied();
        let base =
            anchor.map_or_else(|| Univariate::term(Element::one(), 1), |place| self.poly(place).clone());
        let growth = derivation.s.coefficients().get(degree.wrapping_sub(1)).cloned().unwrap_or_default();
        while !self.remainder.numerator.is_zero() && self.remainder.numerator.degree() + 1 >= degree {
            let (before, count) =
                (self.remainder.numerator.degree(), self.remainder.numerator.degree() + 1 - degree);
            let pivot = (&growth + derivation.q.leading_coefficient() * Element::from(count))
                * base.leading_coefficient().pow(count as i32);
            if pivot.is_zero() {
                return None;
            }
            let scale = self.remainder.numerator.leading_coefficient() / pivot;
            let mut offsets = self.subtract(&base.pow(count).scale(&scale), &derivation);
            anchor.into_iter().for_each(|place| offsets[place] += count as i32);
            self.terms.push(Term {
                numerator: Univariate::term(scale, if anchor.is_some() { 0 } else { count }),
                offsets,
            });
            if !self.remainder.numerator.is_zero() && self.remainder.numerator.degree() >= before {
                return None;
            }
        }
        Some(())
    }
}
