//! The Fourier transform with the kernel `exp(-2*pi*I*x*k)`, and the sine and cosine transforms.

use cas_core::functions::{ABS, AND, COS, DIRAC_DELTA, HEAVISIDE, SIGN, SIN};
use cas_core::parts::{dummy, exponent_of, i, infinity, pi, split_factors};
use cas_core::{Expr, Function, Property, Result};
use cas_simplify::decide::{is_real, is_zero};
use cas_simplify::polish::{expand, factor, normal, simplify};
use cas_simplify::tables::NAMES;
use cas_simplify::univariate::{coefficients, linear};

use super::{S, Transformed, for_positive_parameters, integral, laplace, transformed};
use crate::definite::has_impulse;

/// The integral of `f*exp(-2*pi*I*x*k)` over the real line, for real `k`. Constants, waves and steps have impulses.
pub fn fourier_transform(f: &Expr, x: &Expr, k: &Expr) -> Result<Transformed> {
    transformed("Fourier transform", [f, x, k], &NAMES.variable, |f| for_positive_parameters(f, fourier))
}

/// The integral of `f*exp(2*pi*I*x*k)` over all real `k`.
pub fn inverse_fourier_transform(f: &Expr, k: &Expr, x: &Expr) -> Result<Transformed> {
    let mirrored = |f: &Expr| for_positive_parameters(&f.subs(&NAMES.variable, &-&NAMES.variable), fourier);
    transformed("inverse Fourier transform", [f, k, x], &NAMES.variable, mirrored)
}

/// `sqrt(2/pi)` times the integral of `f*sin(x*k)` over positive `x`, for positive `k`. It is its own inverse.
pub fn sine_transform(f: &Expr, x: &Expr, k: &Expr) -> Result<Transformed> {
    transformed("sine transform", [f, x, k], &NAMES.variable, |f| {
        for_positive_parameters(f, |f| on_half_line(f, SIN))
    })
}

/// The same with the cosine.
pub fn cosine_transform(f: &Expr, x: &Expr, k: &Expr) -> Result<Transformed> {
    transformed("cosine transform", [f, x, k], &NAMES.variable, |f| {
        for_positive_parameters(f, |f| on_half_line(f, COS))
    })
}

fn shortest(value: &Expr) -> Expr {
    let joined = factor(&normal(&normal(value)));
    [simplify(value), simplify(&joined), joined]
        .into_iter()
        .min_by_key(|form| (form.has(&i()), form.size()))
        .unwrap_or_else(Expr::zero)
}

fn sum(parts: impl IntoIterator<Item = Option<Transformed>>) -> Option<Transformed> {
    let parts: Vec<Transformed> = parts.into_iter().collect::<Option<_>>()?;
    let condition = AND.call(parts.iter().map(|part| &part.condition));
    Some(Transformed {
        condition,
        ..Transformed::everywhere(shortest(&Expr::sum(parts.iter().map(|part| &part.value))))
    })
}

/// The Laplace transform at `point` on the imaginary axis, if `f` falls exponentially.
fn on_axis(f: &Expr, point: &Expr) -> Option<Transformed> {
    let found = laplace::by_rules(f)
        .filter(|found| found.strip[0].is(Property::Negative).is_yes() || found.strip[0] == -infinity())?;
    Some(found.map(|part| part.subs(&S, point)))
}

fn on_half_line(f: &Expr, wave: Function) -> Option<Transformed> {
    let (k, scale) = (dummy(&[Property::Positive], &[f]), (2 / pi()).sqrt());
    let direct = integral(&(f * wave.call([&k * &NAMES.variable])), &Expr::zero(), &infinity());
    let by_laplace = || {
        let weights = if wave == SIN { [-i() / 2, i() / 2] } else { [(); 2].map(|()| Expr::fraction(1, 2)) };
        let half = |way: i64, weight: &Expr| on_axis(&(f * weight), &(way * i() * &k));
        sum([half(-1, &weights[0]), half(1, &weights[1])])
    };
    let found = direct.filter(|found| !found.condition.has(&k)).or_else(by_laplace)?;
    Some(Transformed { value: (scale * &found.value).subs(&k, &*S), ..found })
}

fn fourier(f: &Expr) -> Option<Transformed> {
    let k = dummy(&[Property::Real], &[f]);
    Some(at_frequency(f, &k, 0)?.map(|part| part.subs(&k, &*S)))
}

fn at_frequency(f: &Expr, k: &Expr, depth: usize) -> Option<Transformed> {
    let x = &NAMES.variable;
    let (constant, f) = split_factors(f, x);
    let methods = [of_generalised, of_gaussian, by_halves, by_integrals];
    let by_parts = || {
        let parts = Some(expand(&in_exponentials(&f))).filter(|parts| parts.is_sum() && depth == 0)?;
        sum(parts.terms().iter().map(|part| at_frequency(part, k, depth + 1)))
    };
    let modulated = || {
        let wave = f.factors().iter().find_map(exponent_of)?;
        let rate =
            Some(normal(&(linear(wave, x)?.1 / (2 * pi() * i())))).filter(|rate| is_real(rate).is_yes())?;
        let own = dummy(&[Property::Real], &[&f, k]);
        let found = at_frequency(&simplify(&(&f * (-2 * pi() * i() * &rate * x).exp())), &own, depth)?;
        Some(found.map(|part| part.subs(&own, &(k - &rate))))
    };
    let found = methods.into_iter().find_map(|method| method(&f, k)).or_else(modulated).or_else(by_parts)?;
    Some(Transformed { value: constant * &found.value, ..found })
}

fn in_exponentials(f: &Expr) -> Expr {
    f.map_bottom_up(|part| {
        match (part.args_of(SIN), part.args_of(COS), part.args_of(cas_core::functions::SINC)) {
            _ if !part.has(&NAMES.variable) => part,
            (Some([z]), ..) => ((i() * z).exp() - (-i() * z).exp()) / (2 * i()),
            (_, Some([z]), _) => ((i() * z).exp() + (-i() * z).exp()) / 2,
            (.., Some([z])) => ((i() * z).exp() - (-i() * z).exp()) / (2 * i() * z),
            _ => part,
        }
    })
}

/// Each factor `x` is a derivative by the frequency.
fn times_polynomial(transform: &Expr, polynomial: &Expr, k: &Expr) -> Option<Expr> {
    let factors = coefficients(polynomial, &NAMES.variable)?;
    Some(
        factors
            .iter()
            .rev()
            .fold(Expr::zero(), |sum, factor| sum.diff(k) * i() / (2 * pi()) + factor * transform),
    )
}

/// The functions whose transforms exist only as distributions, with `1/x` and `1/k` as principal values.
fn of_generalised(f: &Expr, k: &Expr) -> Option<Transformed> {
    let x = &NAMES.variable;
    let (impulse, pole) = (DIRAC_DELTA.call([k]), 1 / (pi() * i() * k));
    let value = match () {
        () if *f == SIGN.call([x]) => pole,
        () if *f == HEAVISIDE.call([x]) => (impulse + pole) / 2,
        () if *f == x.recip() => -pi() * i() * SIGN.call([k]),
        () if has_impulse(f, x) => {
            return integral(&(f * (-2 * pi() * i() * k * x).exp()), &-infinity(), &infinity());
        }
        () => times_polynomial(&impulse, f, k)?,
    };
    Some(Transformed::everywhere(value))
}

fn of_gaussian(f: &Expr, k: &Expr) -> Option<Transformed> {
    let exponent = f.factors().iter().find_map(exponent_of)?;
    let [a, b, c] = &coefficients(exponent, &NAMES.variable)?[..] else { return None };
    cas_core::functions::RE.call([c]).is(Property::Negative).is_yes().then_some(())?;
    let bell = pi().sqrt() * expand(&(a - (b - 2 * pi() * i() * k).pow(2) / (4 * c))).exp() / (-c).sqrt();
    Some(Transformed::everywhere(factor(&times_polynomial(&bell, &(f / exponent.exp()), k)?)))
}

fn by_halves(f: &Expr, k: &Expr) -> Option<Transformed> {
    let x = &NAMES.variable;
    sum([1, -1].map(|side| on_axis(&f.subs(x, &(x * side)), &(2 * pi() * i() * k * side))))
}

/// For each sign of the frequency by itself, as the contour of a rational function depends on it.
fn by_integrals(f: &Expr, k: &Expr) -> Option<Transformed> {
    let (size, x) = (dummy(&[Property::Positive], &[f, k]), &NAMES.variable);
    let on_side = |side: i64| {
        integral(&(f * (-2 * pi() * i() * &size * side * x).exp()), &-infinity(), &infinity())
            .filter(|found| !found.condition.has(&size))
    };
    let (right, left) = (on_side(1)?, on_side(-1)?);
    let value = match () {
        () if is_zero(&(&right.value - &left.value)).is_yes() => right.value.subs(&size, ABS.call([k])),
        () if is_zero(&(&right.value + &left.value)).is_yes() => {
            SIGN.call([k]) * right.value.subs(&size, ABS.call([k]))
        }
        () => {
            right.value.subs(&size, k) * HEAVISIDE.call([k])
                + left.value.subs(&size, &-k) * HEAVISIDE.call([-k])
        }
    };
    Some(Transformed {
        condition: AND.call([right.condition, left.condition]),
        ..Transformed::everywhere(value)
    })
}
