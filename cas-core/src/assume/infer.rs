//! The classes of values that an expression may take.

use super::{EVEN, NEGATIVE, ODD, POSITIVE, REAL, ZERO};
use crate::{Constant, Expr, View};

const ANY: u8 = u8::MAX;
const INTEGER: u8 = EVEN | ODD;
/// Inference walks the tree, so it gives up on large ones.
const LARGEST: usize = 500;

fn within(classes: u8, allowed: u8) -> bool {
    classes & !allowed == 0
}

/// `result` where `holds`, and no knowledge otherwise.
fn given(holds: bool, result: u8) -> u8 {
    if holds { result } else { ANY }
}

pub(super) fn classes(expr: &Expr) -> u8 {
    let side = |n: &crate::Integer| match (n.is_zero(), n.is_negative()) {
        (true, _) => ZERO,
        (_, true) => NEGATIVE,
        _ => POSITIVE,
    };
    match expr.view() {
        _ if expr.size() > LARGEST || !expr.is_commutative() => ANY,
        View::Rational(q) if q.is_integer() => {
            side(q.numerator()) & if q.numerator().is_even() { EVEN } else { ODD }
        }
        View::Rational(q) => side(q.numerator()) & !INTEGER,
        View::Float(x) => side(x.mantissa()),
        View::Constant(Constant::I) => !REAL,
        View::Constant(Constant::Pi | Constant::E | Constant::EulerGamma | Constant::Catalan) => {
            POSITIVE & !INTEGER
        }
        View::Symbol(symbol) => symbol.assumptions().0,
        View::Add(terms) => terms.iter().map(classes).fold(ZERO, add),
        View::Mul(factors) => factors.iter().map(classes).fold(POSITIVE & ODD, multiply),
        View::Pow(base, exponent) => power(classes(base), classes(exponent)),
        _ => ANY,
    }
}

fn add(a: u8, b: u8) -> u8 {
    let both = |allowed| within(a | b, allowed);
    let one_each =
        |first, second| (within(a, first) && within(b, second)) || (within(b, first) && within(a, second));
    [REAL, INTEGER, EVEN, POSITIVE | ZERO, NEGATIVE | ZERO]
        .into_iter()
        .fold(ANY, |all, set| all & given(both(set), set))
        & given(one_each(POSITIVE, POSITIVE | ZERO), POSITIVE)
        & given(one_each(NEGATIVE, NEGATIVE | ZERO), NEGATIVE)
        & given(one_each(REAL, !REAL), !REAL)
        & given(one_each(EVEN, ODD), ODD)
        & given(both(ODD), EVEN)
}

fn multiply(a: u8, b: u8) -> u8 {
    let both = |allowed| within(a | b, allowed);
    let one_each =
        |first, second| (within(a, first) && within(b, second)) || (within(b, first) && within(a, second));
    [REAL, INTEGER, ODD, !ZERO].into_iter().fold(ANY, |all, set| all & given(both(set), set))
        & given(both(POSITIVE | ZERO) || both(NEGATIVE | ZERO), POSITIVE | ZERO)
        & given(one_each(POSITIVE | ZERO, NEGATIVE | ZERO), NEGATIVE | ZERO)
        & given(one_each(REAL & !ZERO, !REAL), !REAL)
        & given(one_each(EVEN, INTEGER), EVEN)
}

fn power(base: u8, exponent: u8) -> u8 {
    given(within(base, !ZERO), !ZERO)
        & given(within(base, POSITIVE | ZERO) && within(exponent, REAL), POSITIVE | ZERO)
        & given(within(base, REAL) && within(exponent, INTEGER), REAL)
        & given(within(base, REAL) && within(exponent, EVEN), POSITIVE | ZERO)
        & given(within(base, NEGATIVE) && within(exponent, ODD), NEGATIVE)
        & given(within(base, INTEGER) && within(exponent, INTEGER & !NEGATIVE), INTEGER)
}
