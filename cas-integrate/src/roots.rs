//! Simple roots and apparent signs, for rules that hold with either root and only look better with one.

use std::rc::Rc;

use cas_core::{Expr, Property, Rational};

use crate::cache::SIGNS;
use crate::field::{self, Element, Field};

/// Whether `value` would be negative if its symbols were positive, as far as its form shows.
pub(crate) fn looks_negative(value: &Expr) -> bool {
    if let Some(number) = value.as_rational() {
        return number.is_negative();
    }
    SIGNS.remembered(value, || {
        let field = field::of(&[value]);
        is_negative_element(&field, &field.read(value))
    })
}

pub(crate) fn is_negative_element(field: &Rc<Field>, value: &Element) -> bool {
    signed_powers(field, value).0.is_negative()
}

/// A number and powers of bases that are not known to be negative.
fn signed_powers(field: &Rc<Field>, value: &Element) -> (Rational, Vec<(Expr, i32)>) {
    let (mut number, mut powers) = field.oriented(value);
    for (base, exponent) in powers.iter_mut().filter(|(base, _)| base.is(Property::Negative).is_yes()) {
        *base = -&*base;
        number = if *exponent % 2 == 0 { number } else { -number };
    }
    (number, powers)
}

/// Some `degree`-th root of `value`, taken factor by factor: `b*sqrt(c)` for `b^2*c`.
pub(crate) fn any_root(value: &Expr, degree: i32) -> Expr {
    if value.as_rational().is_some_and(Rational::is_positive) {
        return value.pow(Expr::fraction(1, degree.into()));
    }
    let field = field::of(&[value]);
    any_root_of(&field, &field.read(value), degree)
}

pub(crate) fn any_root_of(field: &Rc<Field>, value: &Element, degree: i32) -> Expr {
    let (mut number, mut powers) = signed_powers(field, value);
    let mut sign = 1;
    if number.is_negative() && degree % 2 != 0 {
        (number, sign) = (-number, -1);
    } else if number.is_negative() {
        let takers = powers.iter_mut().filter(|(base, exponent)| exponent % 2 != 0 && base.has_symbols());
        if let Some((base, _)) = takers.min_by_key(|(base, _)| !base.is_sum()) {
            (*base, number) = (-&*base, -number);
        }
    }
    let roots =
        powers.into_iter().map(|(base, exponent)| base.pow(Expr::fraction(exponent.into(), degree.into())));
    roots.chain([Expr::from(number).pow(Expr::fraction(1, degree.into())), sign.into()]).product()
}

/// Whether `value` is negative for all positive values of its symbols, as far as its form shows.
pub(crate) fn plainly_negative(value: &Expr) -> bool {
    let field = field::of(&[value]);
    let (number, powers) = signed_powers(&field, &field.read(value));
    let is_plain = |(base, exponent): &(Expr, i32)| {
        let has_minus = base.has_symbols()
            && base.any(|part| part.is_sum() && part.args().iter().any(Expr::has_minus_sign));
        !base.has(&cas_core::Constant::I.into()) && (exponent % 2 == 0 || !has_minus)
    };
    number.is_negative() && powers.iter().all(is_plain)
}
