//! Sums, differences and integer multiples.

use std::cmp::Ordering;
use std::iter::Sum;
use std::ops::{Add, Neg, Sub};

use cas_core::{Integer, budget};

use super::{Monomial, Poly};

fn merge<M: Monomial>(a: &[(M, Integer)], b: &[(M, Integer)], subtract: bool) -> Vec<(M, Integer)> {
    budget::spend((a.len() + b.len()) as u64);
    let signed = |(monomial, c): &(M, Integer)| (monomial.clone(), if subtract { -c } else { c.clone() });
    let mut sum = Vec::with_capacity(a.len() + b.len());
    let (mut i, mut j) = (0, 0);
    while i < a.len() && j < b.len() {
        let order = a[i].0.cmp(&b[j].0);
        match order {
            Ordering::Greater => sum.push(a[i].clone()),
            Ordering::Less => sum.push(signed(&b[j])),
            Ordering::Equal => {
                let c = if subtract { &a[i].1 - &b[j].1 } else { &a[i].1 + &b[j].1 };
                if !c.is_zero() {
                    sum.push((a[i].0.clone(), c));
                }
            }
        }
        i += usize::from(order.is_ge());
        j += usize::from(order.is_le());
    }
    sum.extend_from_slice(&a[i..]);
    sum.extend(b[j..].iter().map(signed));
    sum
}

impl Add for &Poly {
    type Output = Poly;
    fn add(self, other: Self) -> Poly {
        with_both!(self, other, |packing, a, b| Poly::from_sorted(packing, merge(a, b, false)))
    }
}

impl Sub for &Poly {
    type Output = Poly;
    fn sub(self, other: Self) -> Poly {
        with_both!(self, other, |packing, a, b| Poly::from_sorted(packing, merge(a, b, true)))
    }
}

cas_core::forward_operators!(Poly: Add add AddAssign add_assign, Sub sub SubAssign sub_assign, Mul mul MulAssign mul_assign);

impl Neg for &Poly {
    type Output = Poly;
    fn neg(self) -> Poly {
        self.map_coefficients(|c| -c)
    }
}

impl Neg for Poly {
    type Output = Poly;
    fn neg(self) -> Poly {
        -&self
    }
}

/// Adds in a balanced tree, so that a long sum takes `n log n` steps.
impl Sum for Poly {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        let mut pending: Vec<Self> = Vec::new();
        for mut part in parts {
            while let Some(top) = pending.pop_if(|top| top.term_count() < 2 * part.term_count()) {
                part += top;
            }
            pending.push(part);
        }
        pending.into_iter().rev().reduce(|sum, part| sum + part).unwrap_or_default()
    }
}

impl Poly {
    /// This times an integer.
    pub fn scale(&self, factor: &Integer) -> Self {
        self.map_coefficients(|c| c * factor)
    }

    /// The gcd of the coefficients, with the sign of the leading one. It is 0 for the polynomial 0.
    pub fn content(&self) -> Integer {
        let mut content = Integer::ZERO;
        for term in self.terms() {
            content = content.gcd(term.coefficient());
            if content.is_one() {
                break;
            }
        }
        if self.leading_coefficient().is_negative() { -content } else { content }
    }

    /// This over its [`content`](Self::content): the leading coefficient is positive.
    pub fn primitive_part(&self) -> Self {
        self.clone().into_primitive().1
    }

    /// The [`content`](Self::content) and the [`primitive_part`](Self::primitive_part).
    pub fn into_primitive(self) -> (Integer, Self) {
        let content = self.content();
        let primitive = if content.is_one() { self } else { self.map_coefficients(|c| c / &content) };
        (content, primitive)
    }
}
