//! Sums and products of rational functions, by the polygamma and gamma functions.

use cas_core::functions::{COT, GAMMA, HARMONIC, HURWITZ_ZETA, POLYGAMMA};
use cas_core::number_theory::factorial;
use cas_core::parts::{dummy, pi};
use cas_core::{Constant, Expr, Rational};
use cas_simplify::polish::{expand, normal};
use cas_simplify::univariate::Quotient;
use cas_solve::polynomial::{Radicals, roots};

use crate::packs::SUMS;

/// `coefficient/(x - root)^order`.
pub struct Pole {
    pub root: Expr,
    pub order: u32,
    pub coefficient: Expr,
}

/// The partial fractions of a rational function over all its poles, and by how much its denominator's degree
/// exceeds its numerator's.
pub fn poles(expr: &Expr, x: &Expr) -> Option<(Vec<Pole>, i64)> {
    let Quotient { generators, value, variable } = Quotient::of(expr, x)?;
    let (above, below) = (generators.expr(value.numerator()), generators.expr(value.denominator()));
    let mut found = Vec::new();
    for (root, count) in roots(&below, x, Radicals::IfShort)? {
        let taylor = |poly: &Expr, length: u32| {
            let derivatives =
                (1..=length).scan(poly.clone(), |next, j| Some(std::mem::replace(next, next.diff(x) / j)));
            derivatives.map(|derivative| normal(&derivative.subs(x, &root))).collect::<Vec<_>>()
        };
        let (top, bottom) = (taylor(&above, count), taylor(&below, 2 * count).split_off(count as usize));
        let mut quotient: Vec<Expr> = Vec::new();
        for j in 0..count as usize {
            let known = Expr::sum((0..j).map(|m| &quotient[m] * &bottom[j - m]));
            quotient.push(normal(&((&top[j] - known) / &bottom[0])));
        }
        let orders = (1..=count).rev().zip(quotient);
        found.extend(orders.map(|(order, coefficient)| Pole { root: root.clone(), order, coefficient }));
    }
    Some((
        found,
        i64::from(value.denominator().degree(variable)) - i64::from(value.numerator().degree(variable)),
    ))
}

/// The sum of a proper fraction; to infinity, of one that converges.
pub(super) fn sum(term: &Expr, k: &Expr, low: &Expr, high: &Expr) -> Option<Expr> {
    let (poles, decay) = poles(term, k).filter(|(_, decay)| *decay > 0)?;
    let from = |start: &Expr| {
        let tail = |Pole { root, order, coefficient }: &Pole| {
            let (z, n) = (normal(&(start - root)), order - 1);
            let value = match n {
                _ if high.has_infinity() || !z.has_symbols() => polygamma(n, &z),
                0 => HARMONIC.call([z - 1]) - Constant::EulerGamma,
                _ => return coefficient * HURWITZ_ZETA.call([Expr::from(*order), z]),
            };
            coefficient * Expr::from(-1).pow(*order) * value / factorial(n.into())
        };
        Expr::sum(poles.iter().map(tail))
    };
    if high.has_infinity() {
        (decay > 1).then(|| expand(&from(low)))
    } else {
        Some(expand(&(from(low) - from(&(high + 1)))))
    }
}

/// A polygamma value by one whose argument is shifted and reflected to a standard place, so that related
/// values cancel.
fn polygamma(n: u32, z: &Expr) -> Expr {
    let constant = z.terms()[0].as_rational().cloned().unwrap_or_default();
    let (rest, sign) = (z - constant.clone(), Expr::from(-1).pow(n));
    let plain = || POLYGAMMA.call([&n.into(), z]);
    let Some(steps) = constant.ceiling().to_i64().map(|whole| whole - 1).filter(|steps| steps.abs() <= 1000)
    else {
        return plain();
    };
    let is_paired = rest.has(&cas_core::parts::i()) || !rest.has_symbols();
    if !is_paired || z.calls(cas_core::functions::ROOT_OF) || z.is_integer() {
        return plain();
    }
    let shifted = |z: &Expr, steps: i64, value: Expr| {
        let jumps = |range: std::ops::Range<i64>| Expr::sum(range.map(|j| (z + j).pow(-i64::from(n) - 1)));
        value + &sign * factorial(n.into()) * (jumps(0..steps) - jumps(steps..0))
    };
    let base = z - steps;
    let value = if rest.has_minus_sign() || rest.is_zero() && constant.fraction() > Rational::new(1, 2) {
        let t = dummy(&[], &[z]);
        let wave = (0..n).fold(pi() * COT.call([pi() * &t]), |wave, _| wave.diff(&t)).subs(&t, &base);
        let wave = wave.map_bottom_up(|part| match part.args_of(COT) {
            Some([angle]) => COT.call([expand(angle)]).replace(|ratio| SUMS.call("real_ratio", &[ratio])),
            _ => part,
        });
        &sign * polygamma(n, &(1 - &base)) - wave
    } else {
        SUMS.call("polygamma_value", &[&n.into(), &base])
            .unwrap_or_else(|| POLYGAMMA.call([&n.into(), &base]))
    };
    shifted(&base, steps, value)
}

/// The product up to a finite bound.
pub(super) fn product(term: &Expr, k: &Expr, low: &Expr, high: &Expr) -> Option<Expr> {
    let Quotient { generators, value, variable } = Quotient::of(term, k)?;
    let (count, mut product) = (normal(&(high - low + 1)), Expr::one());
    let lead = |poly: &cas_poly::Poly| generators.expr(&poly.leading_coefficient_in(variable));
    let mut scale = lead(value.numerator()) / lead(value.denominator());
    for (poly, side) in [(value.numerator(), 1), (value.denominator(), -1)] {
        for (root, times) in roots(&generators.expr(poly), k, Radicals::IfShort)? {
            let (first, power) = (normal(&(low - &root)), i64::from(times) * side);
            let last = normal(&(high - root));
            let rising = if last.as_rational().is_some_and(Rational::is_negative) {
                scale *= Expr::from(-1).pow(power);
                GAMMA.call([1 - first]) / GAMMA.call([-last])
            } else {
                GAMMA.call([last + 1]) / Some(GAMMA.call([first])).filter(|value| !value.has_infinity())?
            };
            product *= rising.pow(power);
        }
    }
    Some(scale.pow(count) * product)
}

/// The expression with its polygamma values of numbers in standard form.
pub fn with_standard_polygammas(expr: &Expr) -> Expr {
    expr.replace(|part| {
        let [n, z] = part.args_of(POLYGAMMA)? else { return None };
        z.as_rational().and(Some(polygamma(u32::try_from(n.as_i64()?).ok()?, z)))
    })
}
