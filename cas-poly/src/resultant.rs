//! Resultants and discriminants, by the subresultant remainder sequence of Collins and Brown.

use cas_core::budget;

use crate::Poly;

/// The remainder of `lead(b)^(deg a - deg b + 1) * a` by `b`, on lists of coefficients.
fn pseudo_remainder(mut a: Vec<Poly>, b: &[Poly]) -> Vec<Poly> {
    let Some((lead, lower)) = b.split_last() else { return a };
    while a.len() >= b.len() {
        budget::spend(if lead.is_one() { b.len() } else { a.len() } as u64);
        let top = a.pop().unwrap_or_default();
        if !lead.is_one() {
            a.iter_mut().for_each(|c| *c *= lead);
        }
        a.iter_mut().rev().zip(lower.iter().rev()).for_each(|(c, d)| *c -= &top * d);
    }
    while a.pop_if(|last| last.is_zero()).is_some() {}
    a
}

impl Poly {
    /// The resultant in `variable`: the determinant of the Sylvester matrix.
    pub fn resultant(&self, other: &Self, variable: usize) -> Self {
        let (mut a, mut b) = (self.coefficients(variable), other.coefficients(variable));
        let both_odd = |a: &[Self], b: &[Self]| a.len().is_multiple_of(2) && b.len().is_multiple_of(2);
        let mut negate = false;
        if a.len() < b.len() {
            negate = both_odd(&a, &b);
            std::mem::swap(&mut a, &mut b);
        }
        let (mut lead, mut scale) = (Self::one(), Self::one());
        while let Some(next_lead) = b.last().cloned() {
            let gap = (a.len() - b.len()) as u32;
            let next_scale =
                if gap == 0 { scale.clone() } else { next_lead.pow(gap).over(&scale.pow(gap - 1)) };
            if b.len() == 1 {
                return if negate { -next_scale } else { next_scale };
            }
            negate ^= both_odd(&a, &b);
            let divisor = lead * scale.pow(gap);
            let remainder = pseudo_remainder(a, &b).iter().map(|c| c.over(&divisor)).collect();
            (a, b, lead, scale) = (b, remainder, next_lead, next_scale);
        }
        Self::zero()
    }

    /// The discriminant in `variable`; 0 if the variable does not occur.
    pub fn discriminant(&self, variable: usize) -> Self {
        let degree = self.degree(variable);
        if degree == 0 {
            return Self::zero();
        }
        let size =
            self.resultant(&self.derivative(variable), variable).over(&self.leading_coefficient_in(variable));
        if degree % 4 < 2 { size } else { -size }
    }
}
