//! Arithmetic with the infinities and `nan`. Symbols stand for finite values.

use cas_number::Number;

use super::Operands;
use super::product::scaled;
use crate::Constant::{ComplexInfinity, Infinity, Nan};
use crate::{Constant, Expr, Property};

fn unbounded_constant(expr: &Expr) -> Option<Constant> {
    expr.as_constant().filter(|constant| constant.is_unbounded())
}

/// Whether `term` is a multiple of an infinity.
#[inline]
pub(super) fn is_infinite(term: &Expr) -> bool {
    term.has_infinity() && term.factors().iter().any(|factor| unbounded_constant(factor).is_some())
}

/// Lets `nan` and the infinities among distinct terms swallow the others.
pub(super) fn absorb_terms(terms: &mut Operands) {
    let has = |constant| terms.iter().any(|term| term.as_constant() == Some(constant));
    let is_real_infinity = |term: &Expr| term.split_number().1 == [Infinity.into()];
    let real_infinity = terms.iter().any(is_real_infinity);
    if has(Nan) || (has(ComplexInfinity) && real_infinity) {
        *terms = Operands::from_elem(Nan.into(), 1);
    } else if has(ComplexInfinity) {
        terms.retain(|term| term.has_infinity() || term.has_symbols());
    } else if real_infinity {
        terms.retain(|term| term.has_infinity() || !term.is(Property::Real).is_yes());
    }
}

/// The product of `args`, whose numbers multiply to `coefficient`, if an infinity decides it.
pub(super) fn product(args: &[Expr], coefficient: &Number) -> Option<Expr> {
    let factors = || args.iter().flat_map(Expr::factors).filter(|factor| !factor.is_number());
    if coefficient.is_zero() && factors().any(|factor| factor.terms().iter().any(is_infinite)) {
        return Some(Nan.into());
    }
    let strongest = factors().filter_map(unbounded_constant).max()?;
    if strongest == Nan {
        return Some(Nan.into());
    }
    let mut negative = coefficient.is_negative();
    let mut kept = Operands::new();
    for factor in factors().filter(|factor| unbounded_constant(factor).is_none()) {
        if factor.is(Property::Negative).is_yes() {
            negative = !negative;
        } else if !factor
            .is(if strongest == Infinity { Property::Positive } else { Property::Nonzero })
            .is_yes()
        {
            kept.push(factor.clone());
        }
    }
    let rest = Expr::product(kept);
    let (inner, rest) = rest.split_number();
    negative ^= inner.is_some_and(Number::is_negative);
    let mut factors: Operands = rest.iter().cloned().collect();
    let place = factors.partition_point(|factor| factor.is_commutative() && *factor < strongest.into());
    factors.insert(place, strongest.into());
    Some(scaled(Number::Exact(if negative && strongest == Infinity { -1 } else { 1 }.into()), &factors))
}

pub(super) fn power(base: &Expr, exponent: &Expr) -> Option<Expr> {
    let (infinity, is) = (Expr::from(Infinity), |expr: &Expr, property| expr.is(property).is_yes());
    if base.as_constant() == Some(Nan) || matches!(exponent.as_constant(), Some(Nan | ComplexInfinity)) {
        return Some(Nan.into());
    }
    let above_one = || {
        matches!(base.as_constant(), Some(Constant::E | Constant::Pi)) || is(&(base - 1), Property::Positive)
    };
    if *exponent == -&infinity && above_one() {
        return Some(Expr::zero());
    }
    if *exponent == -&infinity {
        return power(&base.recip(), &infinity);
    }
    if *exponent == infinity {
        return if *base == infinity || above_one() {
            Some(infinity)
        } else if is_infinite(base) || is(&(base + 1), Property::Negative) {
            Some(ComplexInfinity.into())
        } else if is(&(base - 1), Property::Negative) && is(&(base + 1), Property::Positive) {
            Some(Expr::zero())
        } else {
            matches!(base.as_i64(), Some(1 | -1)).then(|| Nan.into())
        };
    }
    if *base == -&infinity && exponent.is_number() {
        return Some(Expr::from(-1).pow(exponent) * infinity.pow(exponent));
    }
    unbounded_constant(base)?;
    let negative = || is(exponent, Property::Negative).then(Expr::zero);
    is(exponent, Property::Positive).then(|| base.clone()).or_else(negative)
}
