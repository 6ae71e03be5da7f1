//! The values that an expression may take, from those of its parts.

use std::f64::consts::{E, PI};

use super::values::{Values, classes_of};
use super::{ANY, Classes, EVEN, IMAGINARY, INTEGER, NEGATIVE, NONREAL, ODD, POSITIVE, ZERO};
use crate::{Constant, Expr, View, numeric};

/// Inference walks the tree, so it gives up on large ones.
const LARGEST: usize = 500;

pub(super) fn classes(expr: &Expr) -> Classes {
    match expr.view() {
        View::Rational(q) => classes_of(q),
        _ if expr.size() > LARGEST || !expr.is_commutative() || expr.has_infinity() => ANY,
        View::Symbol(symbol) => symbol.assumptions().0,
        _ => values(expr).classes,
    }
}

/// Evaluates a constant whose form does not show on which side of 0 it lies.
fn values(expr: &Expr) -> Values {
    let known = from_parts(expr);
    let is_constant = !expr.has_symbols();
    if !is_constant || [POSITIVE, NEGATIVE, ZERO, NONREAL].into_iter().any(|side| known.is(side)) {
        return known;
    }
    numeric::rough_value(expr).map_or(known, |ball| known.and(Values::of_ball(&ball)))
}

/// Combines the operands, but stops at one about which nothing is known.
fn combined(operands: &[Expr], combine: fn(Values, Values) -> Values) -> Option<Values> {
    let mut each = operands.iter().map(|operand| Some(values(operand)).filter(|known| known.classes != ANY));
    let first = each.next()??;
    each.try_fold(first, |all, next| Some(combine(all, next?)))
}

fn from_parts(expr: &Expr) -> Values {
    match expr.view() {
        View::Rational(q) => Values::of_rational(q),
        View::Float(x) => {
            let side = classes_of(&x.mantissa().clone().into());
            Values::of_classes(side).same_sign().and(Values::near(x.to_f64()))
        }
        View::Constant(Constant::I) => Values::of_classes(IMAGINARY),
        View::Constant(Constant::Pi) => Values::near(PI),
        View::Constant(Constant::E) => Values::near(E),
        View::Symbol(symbol) => Values::of_classes(symbol.assumptions().0),
        View::Add(terms) => combined(terms, |a, b| a + b).unwrap_or(Values::ANY),
        View::Mul(factors) => {
            combined(factors, |a, b| a * b).map_or(Values::ANY, |all| all.and(halved(factors)))
        }
        View::Pow(base, exponent) => values(base).pow(values(exponent)),
        View::Call(function, args) => function.definition().values.map_or(Values::ANY, |image| {
            image(&args.iter().map(values).collect::<smallvec::SmallVec<[Values; 2]>>())
        }),
        View::Constant(_) | View::Text(_) => Values::ANY,
    }
}

/// Half an even number is an integer, and half an odd one is not.
fn halved(factors: &[Expr]) -> Values {
    let is_half = factors[0].as_rational().is_some_and(|q| q.denominator().to_i64() == Some(2));
    // Only shallow factors are looked at twice, or nested products would take exponential time.
    let is_cheap = || factors[1..].iter().all(|factor| factor.depth() <= 3);
    match (is_half && is_cheap()).then(|| combined(&factors[1..], |a, b| a * b)).flatten() {
        Some(twice) if twice.is(EVEN) => Values::integer(),
        Some(twice) if twice.is(ODD) => Values::of_classes(ANY & !INTEGER),
        _ => Values::ANY,
    }
}
