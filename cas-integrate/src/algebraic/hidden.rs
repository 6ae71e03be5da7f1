//! Integrals that look elliptic and are elementary, because a multiple of their radical serves as the variable.
//!
//! With `t = q^k*r^(1/n)` and `u = t^n`, the integrand `R*r^(p/n)` is `h*t^p*u'/u` for a rational `h`. If
//! `h` is a rational function `G` of `u`, the integral is that of `n*G(t^n)*t^(p - 1)` by `t`.

use std::rc::Rc;

use cas_core::Expr;

use crate::field::{self, Element, Field, Prime, Univariate, X};
use crate::names::x;

/// The powers of a linear factor that are tried beside the radical, on either side of 0.
const HIGHEST_POWER: i32 = 3;

/// `[g, t]` such that `cofactor*radicand^exponent` is `g(t)*t'`, with a rational `g`.
pub(crate) fn hidden_variable(cofactor: &Expr, radicand: &Expr, exponent: &Expr) -> Option<[Expr; 2]> {
    let fraction = exponent.as_rational()?;
    let [p, n] = [fraction.numerator(), fraction.denominator()]
        .map(|part| part.to_i64().filter(|part| part.abs() < 32).map(|part| part as i32));
    let (p, n, field) = (p?, n?, field::of(&[cofactor, radicand]));
    let [rational, r, slope] =
        [cofactor, radicand, &radicand.diff(x())].map(|part| field.read(part).factored());
    let mut lines = vec![Prime::Generator(X)];
    for (prime, _) in rational.powers().iter().chain(r.powers()) {
        lines.extend((prime.to_poly().degree(X) == 1 && !lines.contains(prime)).then(|| prime.clone()));
    }
    let growth = slope / &r;
    let with_power = |line: &Prime, k: i32| {
        let q = Element::power_of(line.clone(), 1, field.handle());
        let u = (&r * q.pow(n * k)).factored();
        let rate = &growth + field.dense(&q)?.leading_coefficient() * Element::from(n * k) / &q;
        let h = (!rate.is_zero()).then(|| (&rational * q.pow(-k * p) / rate).factored())?;
        let outer = as_function_of(&h, &u, &field)?.subs(x(), x().pow(n));
        Some([
            outer * x().pow(p - 1) * n,
            field.render(&q).pow(k) * radicand.pow(Expr::fraction(1, n.into())),
        ])
    };
    let powers = || (1..=HIGHEST_POWER).flat_map(|k| [-k, k]);
    lines.iter().find_map(|line| powers().find_map(|k| with_power(line, k)))
}

/// The numerator, with the constant factor, and the denominator.
fn sides(function: &Element, field: &Rc<Field>) -> Option<[Univariate; 2]> {
    let below = function.denominator_in(X);
    Some([field.dense(&(function * &below))?, field.dense(&below)?])
}

/// The degree of a factored rational function as a map.
pub(super) fn degree(function: &Element) -> usize {
    let side = |sign: i32| -> usize {
        let own = function.powers().iter().filter(|(_, exponent)| exponent.signum() == sign);
        own.map(|(prime, exponent)| prime.to_poly().degree(X) as usize * exponent.unsigned_abs() as usize)
            .sum()
    };
    side(1).max(side(-1))
}

/// The `G`, in `x`, for which `function` is `G(inner)`.
pub(super) fn as_function_of(function: &Element, inner: &Element, field: &Rc<Field>) -> Option<Expr> {
    let count = degree(function).checked_div(degree(inner))?;
    if count * degree(inner) != degree(function) {
        return None;
    }
    let ([top, bottom], [above, below]) = (sides(inner, field)?, sides(function, field)?);
    // A constant numerator tells nothing by division, so the form is then read from its other end.
    let is_flipped = top.degree() == 0;
    let (top, bottom) = if is_flipped { (bottom, top) } else { (top, bottom) };
    let side = |poly: Univariate| {
        let mut coefficients = form_in(poly, &top, &bottom, count)?;
        if is_flipped {
            coefficients.reverse();
        }
        Some(Univariate::of(coefficients).render(field))
    };
    Some(side(above)? / side(below)?)
}

/// The constants `c[i]` for which `poly` is the sum of `c[i]*top^i*bottom^(count - i)`.
fn form_in(
    mut poly: Univariate,
    top: &Univariate,
    bottom: &Univariate,
    count: usize,
) -> Option<Vec<Element>> {
    let mut coefficients = Vec::new();
    for power in (0..=count).rev().map(|exponent| bottom.pow(exponent)) {
        let unit = Some(power.remainder(top)).filter(|unit| !unit.is_zero())?;
        let coefficient = poly.remainder(top).leading_coefficient() / unit.leading_coefficient();
        let (quotient, remainder) = (&poly - &power.scale(&coefficient)).div_rem(top);
        if !remainder.is_zero() {
            return None;
        }
        coefficients.push(coefficient);
        poly = quotient;
    }
    poly.is_zero().then_some(coefficients)
}
