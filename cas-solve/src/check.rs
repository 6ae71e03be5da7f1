//! Which candidates are roots, and which of those the assumptions allow.

use std::cmp::Ordering;

use cas_core::functions::Singularity;
use cas_core::parts::i;
use cas_core::sample::sample;
use cas_core::{Complex64, Expr, Property, Truth, View, functions as f};
use cas_simplify::decide;
use cas_simplify::decide::{is_zero, number};
use cas_simplify::polish::tidy;

const SAMPLES: usize = 40;

/// The fraction with a small denominator that `value` seems to be.
pub(crate) fn simple_fraction(value: f64, largest_denominator: i64) -> Option<Expr> {
    let fits = |q: &i64| (value * *q as f64 - (value * *q as f64).round()).abs() < 1e-11 && value.abs() < 1e6;
    (1..=largest_denominator).find(fits).map(|q| Expr::fraction((value * q as f64).round() as i64, q))
}

/// What must not vanish for `expr` to have a value.
pub(crate) fn divisors(expr: &Expr) -> Vec<Expr> {
    let of_part = |part: &Expr| match part.view() {
        View::Pow(base, exponent) if exponent.is(Property::Negative).is_yes() => vec![base.clone()],
        View::Call(g, [z]) if g == f::LOG => vec![z.clone()],
        View::Call(..) => {
            let poles =
                part.singularities().into_iter().flatten().filter(|one| matches!(one, Singularity::Pole(_)));
            poles.map(|pole| pole.expr().clone()).collect()
        }
        _ => Vec::new(),
    };
    if expr.calls(f::PIECEWISE) { Vec::new() } else { expr.postorder().flat_map(of_part).collect() }
}

/// Whether a value is 0; with symbols in it, whether it is so for a whole range of their values. If `is_exact`,
/// the value is known to be 0 for some choice of branches, and then a sample can show that it is this one.
pub(crate) fn vanishes(value: &Expr, is_exact: bool) -> Truth {
    if value.is_zero() || value.has_infinity() {
        return value.is_zero().into();
    }
    let symbols = value.free_symbols();
    let mut is_refuted = false;
    for round in 0..if symbols.is_empty() { 0 } else { SAMPLES } {
        let there = value.subs_all(&sample(&symbols, round));
        match number(&there).map(|z| z == Complex64::ZERO) {
            Some(true) if is_exact || is_zero(&there).is_yes() => return Truth::Yes,
            Some(true) => return if is_zero(value).is_yes() { Truth::Yes } else { Truth::Unknown },
            Some(false) => is_refuted = true,
            None => {}
        }
    }
    match if is_refuted { Truth::No } else { is_zero(value) } {
        Truth::Unknown => is_zero(&tidy(value)),
        known => known,
    }
}

/// Whether `expr` has a finite value at the point. Parameters are generic.
pub(crate) fn is_defined(expr: &Expr, point: &[(Expr, Expr)]) -> Truth {
    let is_nonzero = |divisor: &Expr| match divisor.subs_all(point) {
        value if value == *divisor => Truth::Yes,
        value if value.has_symbols() => (!is_zero(&value).is_yes()).into(),
        value => !vanishes(&value, false),
    };
    let is_finite = point.iter().all(|(_, value)| !value.has_infinity());
    divisors(expr).iter().fold(
        is_finite.into(),
        |all: Truth, divisor| if all.is_no() { all } else { all & is_nonzero(divisor) },
    )
}

/// Whether `expr` is 0 at a point where it is defined. If `is_exact`, the point was found by steps that lose and
/// gain no root, but for the branches of functions of parameters.
pub(crate) fn is_root(expr: &Expr, point: &[(Expr, Expr)], is_exact: bool) -> Truth {
    let value = expr.subs_all(point);
    if is_exact && !value.has_symbols() && !value.has_infinity() {
        return number(&value).is_none_or(|z| z == Complex64::ZERO).into();
    }
    match vanishes(&value, is_exact) {
        // An argument may lie on a branch cut or point without showing it.
        Truth::Unknown => {
            let opened =
                expr.map_bottom_up(|part| if part.is_sum() { tidy(&part.subs_all(point)) } else { part });
            vanishes(&opened.subs_all(point), is_exact)
        }
        known => known,
    }
}

/// Whether a value has the property. For a constant it is decided exactly.
pub(crate) fn has_property(value: &Expr, property: Property) -> Truth {
    let known = value.is(property);
    if known != Truth::Unknown || value.has_symbols() {
        return known;
    }
    let is_whole = |z: &Expr| match Some(f::FLOOR.call([z])).filter(Expr::is_integer) {
        Some(whole) => is_zero(&(z - whole)),
        None => number(z)
            .filter(|z| z.re.abs() < 1e12)
            .map_or(Truth::Unknown, |near| is_zero(&(z - near.re.round() as i64))),
    };
    let has_sign =
        |wanted: fn(Ordering) -> bool| decide::sign(value).map_or(Truth::Unknown, |side| wanted(side).into());
    match property {
        Property::Nonzero => !is_zero(value),
        Property::Imaginary => decide::is_real(&(value * i())) & !is_zero(value),
        _ if decide::is_real(value).is_no() => Truth::No,
        Property::Real => decide::is_real(value),
        Property::Positive => has_sign(Ordering::is_gt),
        Property::Negative => has_sign(Ordering::is_lt),
        Property::Nonnegative => has_sign(Ordering::is_ge),
        Property::Nonpositive => has_sign(Ordering::is_le),
        Property::Integer => is_whole(value),
        Property::Even => is_whole(&(value / 2)),
        Property::Odd => is_whole(&((value + 1) / 2)),
        _ => Truth::Unknown,
    }
}

/// Whether the value obeys the assumptions on `x`.
pub(crate) fn obeys(x: &Expr, value: &Expr) -> Truth {
    let assumed = Property::all().filter(|property| x.is(*property).is_yes());
    assumed
        .fold(Truth::Yes, |all, property| if all.is_no() { all } else { all & has_property(value, property) })
}

/// Whether the assumptions on `x` may allow the value.
pub fn is_allowed(x: &Expr, value: &Expr) -> bool {
    !obeys(x, value).is_no()
}

/// The root in its shortest form: a fraction in disguise is found out if it solves the equation exactly.
pub(crate) fn polished(root: &Expr, expr: &Expr, x: &Expr) -> Expr {
    let fraction = decide::real_number(root).and_then(|value| simple_fraction(value, 64));
    // The fraction is proven to be a root. Hundreds of digits must fail to part it from this one.
    let is_same_root = |fraction: &Expr| match is_zero(&(fraction - root)) {
        Truth::Unknown => number(&(fraction - root)) == Some(Complex64::ZERO),
        known => known.is_yes(),
    };
    let is_exact = |fraction: &Expr| is_zero(&expr.subs(x, fraction)).is_yes() && is_same_root(fraction);
    fraction.filter(is_exact).unwrap_or_else(|| if root.size() < 60 { tidy(root) } else { root.clone() })
}

/// Whether both are a `RootOf` the same polynomial, which was irreducible.
fn are_siblings(a: &Expr, b: &Expr) -> bool {
    a.args_of(f::ROOT_OF).zip(b.args_of(f::ROOT_OF)).is_some_and(|(a, b)| a[0] == b[0])
}

/// Whether a number is complex, and its parts.
type Key = Option<(bool, f64, f64)>;

/// Sorts points, the real ones first, and drops those that are there twice.
pub(crate) fn distinct(points: Vec<Vec<Expr>>) -> Vec<Vec<Expr>> {
    // The roots of one polynomial are all as costly as the first.
    let mut too_costly: Vec<Expr> = Vec::new();
    let mut key = |value: &Expr| {
        let z = (!too_costly.iter().any(|other| are_siblings(other, value))).then(|| number(value))?;
        too_costly
            .extend(z.is_none().then(|| value.clone()).filter(|value| value.args_of(f::ROOT_OF).is_some()));
        z.map(|z| (z.im != 0.0, z.re, z.im))
    };
    let mut kept: Vec<(Vec<_>, Vec<Expr>)> = Vec::new();
    for point in points {
        let keys: Vec<_> = point.iter().map(&mut key).collect();
        let is_same = |(other_keys, other): &(Vec<Key>, Vec<Expr>)| {
            (0..point.len()).all(|k| match (keys[k], other_keys[k]) {
                _ if point[k] == other[k] => true,
                _ if are_siblings(&point[k], &other[k]) => false,
                (Some(a), Some(b)) => {
                    (a.1 - b.1).hypot(a.2 - b.2) <= 1e-12 * a.1.hypot(a.2)
                        && is_zero(&(&point[k] - &other[k])).is_yes()
                }
                _ => is_zero(&(&point[k] - &other[k])).is_yes(),
            })
        };
        if !kept.iter().any(is_same) {
            kept.push((keys, point));
        }
    }
    kept.sort_by(|a, b| a.0.partial_cmp(&b.0).unwrap_or(std::cmp::Ordering::Equal));
    kept.into_iter().map(|(_, point)| point).collect()
}
