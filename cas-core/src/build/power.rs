//! Canonical powers. Every step holds for complex values on the principal branch.

use cas_number::Number;

use super::product::{product, scaled};
use super::{Operands, radical, unbounded};
use crate::functions::{ABS, LOG};
use crate::{Constant, Error, Expr, Func, Property, Rational, View, budget, numeric};

/// The bits of the largest power of a number that is worked out: some 20 million digits.
const LARGEST_POWER: f64 = (1u64 << 26) as f64;

pub(super) fn power(base: &Expr, exponent: &Expr) -> Expr {
    if exponent.is_one() {
        return base.clone();
    }
    if exponent.is_zero() {
        return Expr::one();
    }
    evaluate(base, exponent).unwrap_or_else(|| {
        let power = Expr::node(Func::Pow, &[base.clone(), exponent.clone()]);
        if power.has_float() && !power.has_symbols() {
            numeric::inexact_value(&power).unwrap_or(power)
        } else {
            power
        }
    })
}

fn evaluate(base: &Expr, exponent: &Expr) -> Option<Expr> {
    if (base.has_infinity() || exponent.has_infinity())
        && let Some(limit) = unbounded::power(base, exponent)
    {
        return Some(limit);
    }
    match base.view() {
        _ if base.is_one() => Some(Expr::one()),
        _ if base.as_number().is_some_and(Number::is_zero) => {
            let positive = exponent.is(Property::Positive).is_yes().then(|| base.clone());
            positive.or_else(|| {
                exponent.is(Property::Negative).is_yes().then(|| Constant::ComplexInfinity.into())
            })
        }
        View::Rational(value) => match exponent.as_rational() {
            Some(exponent) => of_rational(value, exponent),
            None if base.as_i64() != Some(-1) => None,
            None if exponent.is(Property::Even).is_yes() => Some(Expr::one()),
            None => exponent.is(Property::Odd).is_yes().then(|| base.clone()),
        },
        View::Float(value) => Some(value.pow(exponent.as_i64()?).into()),
        View::Constant(Constant::I) => match exponent.as_rational() {
            Some(exponent) => of_rational(&(-1).into(), &(exponent / Rational::from(2))),
            None => exponent.is(Property::Even).is_yes().then(|| power(&(-1).into(), &(exponent / 2))),
        },
        View::Constant(Constant::E) => exponential(exponent),
        View::Pow(inner, first) => of_power(inner, first, exponent),
        View::Mul(factors) => of_product(factors, exponent),
        View::Call(function, [inner]) if function == ABS && exponent.as_i64()? % 2 == 0 => {
            inner.is(Property::Real).is_yes().then(|| power(inner, exponent))
        }
        _ => None,
    }
}

fn of_rational(base: &Rational, exponent: &Rational) -> Option<Expr> {
    let bits = base.numerator().bits().max(base.denominator().bits()) - 1;
    if bits > 0 && bits as f64 * exponent.to_f64().abs() > LARGEST_POWER {
        // With no budget in force there is no way to report it, so the power stays as it is written.
        if budget::in_force() {
            budget::refuse(Error::limit("the power is too large to hold"));
        }
        return None;
    }
    if let Some(n) = exponent.to_i64().and_then(|n| i32::try_from(n).ok()) {
        return Some(base.pow(n).into());
    }
    let mut factors = Operands::new();
    let whole = radical::product(std::iter::once((base.clone(), exponent.clone())), &mut factors);
    factors.sort();
    Some(scaled(Number::Exact(whole), &factors))
}

/// `(base^first)^second`.
fn of_power(base: &Expr, first: &Expr, second: &Expr) -> Option<Expr> {
    let keeps_branch = second.is(Property::Integer).is_yes()
        || first.as_rational().is_some_and(|first| first.abs() < Rational::ONE)
        || (first.is(Property::Real).is_yes() && base.is(Property::Nonnegative).is_yes());
    if keeps_branch && (base.is_commutative() || second.is_integer()) {
        return Some(power(base, &(first * second)));
    }
    let is_square = first.is(Property::Even).is_yes() && base.is(Property::Real).is_yes();
    is_square.then(|| power(&ABS.call([base]), &(first * second)))
}

fn of_product(factors: &[Expr], exponent: &Expr) -> Option<Expr> {
    let whole = exponent.as_rational()?.is_integer();
    let comes_out =
        |factor: &Expr| factor.is_commutative() && (whole || factor.is(Property::Nonnegative).is_yes());
    let (mut outside, mut inside) = (Operands::new(), Operands::new());
    for factor in factors {
        if comes_out(factor) {
            outside.push(power(factor, exponent));
        } else if factor.as_rational().is_some_and(|value| value.to_i64() != Some(-1)) {
            outside.push(power(&-factor, exponent));
            inside.push((-1).into());
        } else {
            inside.push(factor.clone());
        }
    }
    if outside.is_empty() {
        return None;
    }
    outside.push(power(&product(&inside), exponent));
    Some(product(&outside))
}

fn exponential(exponent: &Expr) -> Option<Expr> {
    if !exponent.terms().iter().any(|term| exponential_of_term(term).is_some()) {
        return None;
    }
    let (mut factors, mut others) = (Operands::new(), Operands::new());
    for term in exponent.terms() {
        match exponential_of_term(term) {
            Some(factor) => factors.push(factor),
            None => others.push(term.clone()),
        }
    }
    factors.push(Expr::sum(others).exp());
    Some(product(&factors))
}

/// `exp(term)` for a rational multiple of a logarithm, or a whole number of quarter turns.
fn exponential_of_term(term: &Expr) -> Option<Expr> {
    let (coefficient, factors) = term.split_number();
    let Number::Exact(coefficient) = coefficient.unwrap_or(&Number::ONE) else { return None };
    match factors {
        [only] => Some(only.args_of(LOG)?[0].pow(coefficient.clone())),
        [i, pi, rest @ ..]
            if i.as_constant() == Some(Constant::I) && pi.as_constant() == Some(Constant::Pi) =>
        {
            let half_turns = Expr::product(rest) * coefficient.clone();
            let is_known = (&half_turns * 2).is_integer() || half_turns.is(Property::Integer).is_yes();
            is_known.then(|| Expr::from(-1).pow(half_turns))
        }
        _ => None,
    }
}
