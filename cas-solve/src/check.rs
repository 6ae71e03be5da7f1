//! Which candidates are roots, and which of those the assumptions allow.

use cas_core::effort::briefly;
use cas_core::sample::sample;
use cas_core::{Complex64, Expr, Property, Truth, View, functions as f};
use cas_simplify::decide;
use cas_simplify::decide::{is_zero, number};
use cas_simplify::polish::tidy;

const SAMPLES: usize = 40;
/// Values are right to within `1e-30`, so a root gives a smaller one than this.
const NEGLIGIBLE: f64 = 1e-28;

/// The fraction with a small denominator that `value` seems to be.
pub(crate) fn simple_fraction(value: f64, largest_denominator: i64) -> Option<Expr> {
    let fits = |q: &i64| (value * *q as f64 - (value * *q as f64).round()).abs() < 1e-11 && value.abs() < 1e6;
    (1..=largest_denominator).find(fits).map(|q| Expr::fraction((value * q as f64).round() as i64, q))
}

/// What must not vanish for `expr` to have a value.
pub(crate) fn divisors(expr: &Expr) -> Vec<Expr> {
    let divisor = |part: &Expr| match part.view() {
        View::Pow(base, exponent) if exponent.is(Property::Negative).is_yes() => Some(base.clone()),
        View::Call(g, [z]) if g == f::LOG => Some(z.clone()),
        View::Call(g, [z]) if g == f::TAN || g == f::SEC => Some(f::COS.call([z])),
        View::Call(g, [z]) if g == f::COT || g == f::CSC => Some(f::SIN.call([z])),
        View::Call(g, [z]) if g == f::COTH || g == f::CSCH => Some(f::SINH.call([z])),
        View::Call(g, [z]) if g == f::TANH || g == f::SECH => Some(f::COSH.call([z])),
        _ => None,
    };
    if expr.calls(f::PIECEWISE) { Vec::new() } else { expr.postorder().filter_map(divisor).collect() }
}

/// Whether a value is 0; with symbols in it, whether it is so for an open set of their values.
pub(crate) fn vanishes(value: &Expr) -> Truth {
    if value.is_zero() || value.has_infinity() {
        return value.is_zero().into();
    }
    let numerically = |value: &Expr| {
        // The scale keeps a tiny value from passing for 0.
        let scale = value
            .terms()
            .iter()
            .filter_map(|term| term.to_complex(|_| None))
            .map(|z| z.norm())
            .fold(0.0, f64::max);
        let is_small = number(value)?.norm() < NEGLIGIBLE;
        Some(is_small && (scale > 1e-6 || !value.equals_zero().is_no()))
    };
    let symbols = value.free_symbols();
    let rounds = if symbols.is_empty() { 1 } else { SAMPLES };
    let mut outcome = Truth::Unknown;
    for round in 0..rounds {
        match briefly(|| numerically(&value.subs_all(&sample(&symbols, round)))) {
            Some(true) => return Truth::Yes,
            Some(false) => outcome = Truth::No,
            None => {}
        }
    }
    if outcome.is_no() { outcome } else { is_zero(&tidy(value)) }
}

/// Whether `expr` has a value at the point, and that is 0. If `is_sure`, only the first is in doubt.
pub(crate) fn is_root(expr: &Expr, point: &[(Expr, Expr)], is_sure: bool) -> Truth {
    let is_pole = |divisor: &Expr| {
        let value = divisor.subs_all(point);
        value != *divisor && if value.has_symbols() { is_zero(&value) } else { vanishes(&value) }.is_yes()
    };
    if point.iter().any(|(_, value)| value.has_infinity()) || divisors(expr).iter().any(is_pole) {
        return Truth::No;
    }
    if is_sure {
        return Truth::Yes;
    }
    match vanishes(&expr.subs_all(point)) {
        // An argument may lie on a branch cut or point without showing it.
        Truth::Unknown => vanishes(
            &expr
                .map_bottom_up(|part| if part.is_sum() { tidy(&part.subs_all(point)) } else { part })
                .subs_all(point),
        ),
        known => known,
    }
}

/// Whether the assumptions on `x` may allow the value.
pub fn is_allowed(x: &Expr, value: &Expr) -> bool {
    let approximate = std::cell::LazyCell::new(|| number(value));
    let is_whole = |x: f64| (x - x.round()).abs() < 1e-12;
    let excludes = |property: Property| match value.is(property) {
        Truth::Unknown => approximate.is_some_and(|Complex64 { re, im }| match property {
            Property::Nonzero => re == 0.0 && im == 0.0,
            Property::Imaginary => re != 0.0,
            _ if im != 0.0 => true,
            Property::Positive => re <= 0.0,
            Property::Negative => re >= 0.0,
            Property::Nonnegative => re < 0.0,
            Property::Nonpositive => re > 0.0,
            Property::Integer => !is_whole(re),
            Property::Even => !is_whole(re / 2.0),
            Property::Odd => !is_whole((re + 1.0) / 2.0),
            _ => false,
        }),
        known => known.is_no(),
    };
    !Property::all().any(|property| x.is(property).is_yes() && excludes(property))
}

/// The root in its shortest form: a fraction in disguise is found out if it solves the equation exactly.
pub(crate) fn polished(root: &Expr, expr: &Expr, x: &Expr) -> Expr {
    let fraction = decide::real_number(root).and_then(|value| simple_fraction(value, 64));
    let is_exact =
        |fraction: &Expr| is_zero(&expr.subs(x, fraction)).is_yes() && vanishes(&(fraction - root)).is_yes();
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
                        && vanishes(&(&point[k] - &other[k])).is_yes()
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
