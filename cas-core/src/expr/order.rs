//! The structural order of expressions.
//!
//! Numbers come first. Anything else is read as a coefficient times powers of bases, and the powers are
//! compared from the left, higher exponents first. So a polynomial's terms stand in lexicographic order,
//! like terms are neighbours in a sum, and powers of one base are neighbours in a product.

use std::cmp::Ordering;
use std::cmp::Ordering::{Equal, Greater, Less};

use cas_number::Number;

use super::{Expr, View};
use crate::{Constant, budget};

/// Beyond this depth the deeper comes later, so that long chains are not walked side by side.
const SHALLOW: usize = 40;

impl Ord for Expr {
    fn cmp(&self, other: &Self) -> Ordering {
        if self == other {
            return Equal;
        }
        let ((a, left), (b, right)) = (self.split_number(), other.split_number());
        compare_monomials(left, right).then_with(|| a.unwrap_or(&Number::ONE).cmp(b.unwrap_or(&Number::ONE)))
    }
}

impl PartialOrd for Expr {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Compares products given by their factors, without a coefficient.
pub(crate) fn compare_monomials(left: &[Expr], right: &[Expr]) -> Ordering {
    if left.is_empty() || right.is_empty() {
        return left.len().cmp(&right.len());
    }
    let Some((a, b)) = left.iter().zip(right).find(|(a, b)| a != b) else {
        return right.len().cmp(&left.len());
    };
    let ((a, m), (b, n)) = (a.base_and_exponent(), b.base_and_exponent());
    compare_bases(a, b).then_with(|| match (m.as_number(), n.as_number()) {
        (Some(m), Some(n)) => n.cmp(m),
        (Some(_), None) => Greater,
        (None, Some(_)) => Less,
        (None, None) => {
            m.depth().max(SHALLOW).cmp(&n.depth().max(SHALLOW)).then_with(|| budget::deeper(|| m.cmp(n)))
        }
    })
}

pub(crate) fn compare_bases(a: &Expr, b: &Expr) -> Ordering {
    if a == b {
        return Equal;
    }
    rank(a).cmp(&rank(b)).then_with(|| match (a.view(), b.view()) {
        (View::Symbol(a), View::Symbol(b)) => a.cmp(&b),
        (View::Constant(a), View::Constant(b)) => a.cmp(&b),
        (View::Text(a), View::Text(b)) => a.cmp(b),
        (View::Call(f, _), View::Call(g, _)) if f != g => f.cmp(&g),
        _ if a.is_number() => a.as_number().cmp(&b.as_number()),
        _ if a.depth().max(b.depth()) > SHALLOW => {
            budget::tick();
            a.depth().cmp(&b.depth()).then_with(|| budget::deeper(|| a.args().cmp(b.args())))
        }
        _ => a.args().cmp(b.args()),
    })
}

fn rank(base: &Expr) -> u8 {
    match base.view() {
        View::Rational(_) | View::Float(_) => 0,
        // `exp(u)` stands among the calls.
        View::Constant(Constant::E) => 6,
        View::Constant(_) => 1,
        View::Symbol(_) => 2,
        View::Pow(..) => 3,
        View::Mul(_) => 4,
        View::Add(_) => 5,
        View::Call(..) => 7,
        View::Text(_) => 8,
    }
}
