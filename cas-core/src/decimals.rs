//! The round trip of decimal numbers through an exact method: each is read as the fraction that it spells, and
//! the result is rounded to the precision of the shortest.

use crate::{Expr, Float, Rational, Result, View};

fn as_float(expr: &Expr) -> Option<&Float> {
    if let View::Float(x) = expr.view() { Some(x) } else { None }
}

/// The precision of the shortest decimal number in `expr`, if there is one.
pub fn digits(expr: &Expr) -> Option<u32> {
    expr.has_float().then(|| expr.postorder().filter_map(as_float).map(Float::digits).min())?
}

/// The expression with fractions for its decimal numbers.
pub fn exact(expr: &Expr) -> Expr {
    exact_within(expr, |_| true)
}

/// The same, but only inside the operations that `enters` admits.
pub fn exact_within(expr: &Expr, enters: impl Fn(&Expr) -> bool) -> Expr {
    expr.replace(|part| match as_float(part) {
        Some(x) => Some(x.to_rational().into()),
        None => (!part.has_float() || !enters(part)).then(|| part.clone()),
    })
}

/// The decimal number for a fraction, with hidden digits.
pub fn decimal(value: &Rational, digits: u32) -> Expr {
    Float::from_rational(value, digits + Float::HIDDEN_DIGITS).showing(digits).into()
}

/// Every numeric part of `result` as a decimal number, with hidden digits.
pub fn rounded(result: &Expr, digits: u32) -> Result<Expr> {
    Ok(showing(&result.approximate(digits + Float::HIDDEN_DIGITS)?, digits))
}

/// Rounds `result` as the shortest decimal number of `input` is rounded, if it has one.
pub fn as_exact_as(result: Expr, input: &Expr) -> Result<Expr> {
    digits(input).map_or(Ok(result.clone()), |digits| rounded(&result, digits))
}

/// Like [`as_exact_as`], but whole numbers and constants stay. So do the exponents of square roots, unless
/// `input` has a decimal exponent.
pub fn fractions_as_exact_as(result: &Expr, input: &Expr) -> Expr {
    fn inexact(expr: &Expr, digits: u32, keeps_roots: bool) -> Expr {
        expr.replace(|part| match part.view() {
            View::Rational(value) if !value.is_integer() => Some(decimal(value, digits)),
            View::Pow(base, exponent) if keeps_roots && base.has_symbols() && (exponent * 2).is_integer() => {
                Some(inexact(base, digits, keeps_roots).pow(exponent))
            }
            _ => None,
        })
    }
    let Some(digits) = digits(input) else { return result.clone() };
    inexact(result, digits, !input.any(|part| as_float(part.base_and_exponent().1).is_some()))
}

/// Hides the digits of every decimal number beyond the first `digits`.
pub(crate) fn showing(expr: &Expr, digits: u32) -> Expr {
    expr.replace(|part| Some(as_float(part)?.showing(digits).into()))
}
