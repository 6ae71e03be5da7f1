//! Zero, sign and order.

use std::cmp::Ordering;

use cas_core::effort::briefly;
use cas_core::functions::CONJUGATE;
use cas_core::parts::infinite_sign;
use cas_core::{Complex64, Expr, Property, Truth};

use crate::polish::{factor, normal};

pub use crate::zero::is_identically_zero as is_zero;

/// Whether the value is real. An imaginary part that is merely small is not taken for 0.
pub fn is_real(expr: &Expr) -> Truth {
    match expr.is(Property::Real) {
        Truth::Unknown if !expr.has_symbols() && !expr.has_infinity() => match number(expr) {
            Some(z) if z.im != 0.0 => Truth::No,
            _ => briefly(|| Some(is_zero(&(expr - CONJUGATE.call([expr]))))).unwrap_or(Truth::Unknown),
        },
        known => known,
    }
}

/// The value of a constant as a double. A part is 0 unless it is proven not to be.
pub fn number(expr: &Expr) -> Option<Complex64> {
    match expr.as_rational() {
        Some(value) => Some(value.to_f64().into()),
        None => briefly(|| expr.evaluate_at(|_| None)),
    }
}

/// The same for a constant that seems real, or is `oo` or `-oo`. It serves to guess and to refute.
pub fn real_number(expr: &Expr) -> Option<f64> {
    match infinite_sign(expr) {
        Some(sign) => Some(f64::from(sign) * f64::INFINITY),
        None => number(expr).filter(|value| value.im == 0.0).map(|value| value.re),
    }
}

/// How a real value compares with 0, where that is known.
pub fn sign(expr: &Expr) -> Option<Ordering> {
    let by_assumptions = |expr: &Expr| match () {
        () if expr.is_zero() => Some(Ordering::Equal),
        () if expr.is(Property::Positive).is_yes() => Some(Ordering::Greater),
        () => expr.is(Property::Negative).is_yes().then_some(Ordering::Less),
    };
    if let Some(sign) = infinite_sign(expr) {
        return Some(sign.cmp(&0));
    }
    by_assumptions(expr).or_else(|| match real_number(expr) {
        Some(value) if value != 0.0 => is_real(expr).is_yes().then(|| value.total_cmp(&0.0)),
        _ if is_zero(expr).is_yes() => Some(Ordering::Equal),
        _ => by_assumptions(&factor(expr)).or_else(|| by_assumptions(&normal(expr))),
    })
}

/// The order of two points of the extended real line, where that is known.
pub fn compare(a: &Expr, b: &Expr) -> Option<Ordering> {
    if let (Some(a), Some(b)) = (a.as_rational(), b.as_rational()) {
        return Some(a.cmp(b));
    }
    match (infinite_sign(a), infinite_sign(b)) {
        (None, None) => sign(&(a - b)),
        (a, b) => Some(a.unwrap_or(0).cmp(&b.unwrap_or(0))),
    }
}
