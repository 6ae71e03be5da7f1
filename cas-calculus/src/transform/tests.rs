//! Every rule of the Laplace packs against quadrature, and the other transforms against their integrals.

use cas_core::functions::{DERIVED, LAPLACE_TRANSFORM};
use cas_core::parts::{i, infinity, pi};
use cas_core::{Expr, Func, Truth};
use cas_rules::testing::{Harness, declared, same_value};
use cas_simplify::decide::number;
use cas_simplify::tables::NAMES;

use super::*;
use crate::definite::{has_impulse, inner_points};
use crate::numeric::quadrature::agrees;

/// Whether the integral of `f` over the range is `value`.
fn integrates_to(f: &Expr, low: f64, high: f64, value: &Expr) -> Truth {
    let (x, t) = (&NAMES.variable, declared("r"));
    let end = |at: f64| Expr::from(at.clamp(-30.0, 30.0) as i64);
    let inner = inner_points(&f.subs(x, &t), &t, &end(low), &end(high)).unwrap_or_default();
    let mut points: Vec<f64> = inner.iter().filter_map(|at| Some(number(at)?.re)).collect();
    points.extend([-40.0, -10.5, -3.5, 3.5, 10.5, 40.0].into_iter().filter(|at| low < *at && *at < high));
    points.extend([low, high]);
    points.sort_by(f64::total_cmp);
    number(value).map_or(Truth::Unknown, |value| agrees(f, x, &points, value))
}

/// Whether `transform` is that of `f`, at one point.
fn is_pair(f: &Expr, transform: &Expr) -> Truth {
    let (x, s) = (&NAMES.variable, Expr::fraction(7, 3));
    // A function of the user's stands for an exponential.
    let concrete = |expr: &Expr| {
        let worked_out = |part: &Expr| {
            part.args_of(LAPLACE_TRANSFORM).map(|args| LAPLACE.call("laplace", &[&args[0]]).unwrap())
        };
        crate::evaluate(&cas_core::sample::with_known_functions(expr).replace(worked_out)).unwrap()
    };
    let (f, value) = (concrete(f), concrete(transform).subs(&S, &s));
    if !has_impulse(&f, x) {
        return integrates_to(&(f * (-s * x).exp()), 0.0, 30.0, &value);
    }
    // An impulse is a narrow Gaussian, whose second moment is the error.
    let width = Expr::fraction(1, 1000);
    let bell = |z: &Expr| (-(z / &width).pow(2)).exp() / (&width * pi().sqrt());
    let smooth = f.replace(|part| match part.args_of(DERIVED) {
        Some([_, order, z]) => {
            Some((0..order.args()[0].as_i64()?).fold(bell(x), |last, _| last.diff(x)).subs(x, z))
        }
        _ => Some(bell(&part.args_of(cas_core::functions::DIRAC_DELTA)?[0])),
    });
    let at = |point: f64| (&smooth * (-&s * x).exp()).to_complex(|_| Some(point.into()));
    let sum: Option<cas_core::Complex64> =
        (-100..60_000).map(|place| at((f64::from(place) + 0.5) / 8000.0)).sum();
    sum.zip(number(&value))
        .map_or(Truth::Unknown, |(sum, value)| ((sum / 8000.0 - value).norm() < 1e-3 * value.norm()).into())
}

#[test]
fn every_laplace_rule_agrees_with_quadrature() {
    let (rules, x) = (LAPLACE.whole(), &NAMES.variable);
    let judge = |before: &Expr, after: &Expr| match (before.func(), before.args()) {
        (Some(Func::Function(head)), args) => match (head.name(), args) {
            ("laplace", [f]) => is_pair(f, after),
            ("shifted", [f, rate]) => is_pair(&(f * (rate * x).exp()), after),
            ("causal" | "original", [transform]) if !transform.calls(LAPLACE_TRANSFORM) => {
                is_pair(after, transform)
            }
            ("original", [transform]) => {
                same_value(after, &transform.args()[0].subs(&transform.args()[1], x))
            }
            ("wave", [square, count]) => is_pair(after, &(S.pow(2) + square).pow(-count)),
            ("growth", [f]) => {
                let damped = crate::evaluate(f).unwrap() * (-(after + Expr::fraction(1, 10)) * x).exp();
                number(&damped.subs(x, 1000)).map_or(Truth::Unknown, |far| (far.norm() < 1e-20).into())
            }
            _ => Truth::Unknown,
        },
        _ => Truth::Unknown,
    };
    let faults = Harness::new(&rules, LAPLACE.packs()).effort(1, 1).faults(|_| declared("[1]"), judge);
    assert!(faults.is_empty(), "{faults:#?}");
    assert!(rules.unreachable_from(&["laplace", "growth", "causal"]).is_empty());
}

#[test]
fn seeded_fractions_come_back_from_their_originals() {
    let (mut rng, t, s) = (fastrand::Rng::with_seed(1), Expr::symbol("t"), Expr::symbol("s"));
    for _ in 0..25 {
        let mut factor = || match (rng.i64(-3..6), rng.i64(-3..6), rng.u8(..3)) {
            (a, _, 0) => &s + a,
            (a, b, _) => s.pow(2) + a * &s + b,
        };
        let transform = (factor() / (factor() * factor().pow(2))) * (-&s * rng.i64(0..2)).exp();
        let original = inverse_laplace_transform(&transform, &s, &t).unwrap();
        assert_eq!(
            same_value(&laplace_transform(&original, &t, &s).unwrap().value, &transform),
            Truth::Yes,
            "{transform}"
        );
    }
}

#[test]
fn fourier_transforms_agree_with_quadrature() {
    let (x, y, k) = (&NAMES.variable, Expr::symbol("y"), Expr::symbol("k"));
    for text in [
        "y*exp(y - 2y^2)",
        "exp(-Abs(y - 1))",
        "cos(y)*exp(-3*Abs(y))",
        "Max(1 - Abs(y), 0)",
        "y*exp(-y)*Heaviside(y)",
        "1/(y^2 + 2y + 5)^2",
    ] {
        let f: Expr = text.parse().unwrap();
        let found = fourier_transform(&f, &y, &k).unwrap().value;
        for at in [Expr::fraction(1, 7), Expr::fraction(-1, 9)] {
            let wave = (f.subs(&y, x)) * (-2 * pi() * i() * &at * x).exp();
            let verdict = integrates_to(&wave, -900.0, 900.0, &found.subs(&k, &at));
            assert_eq!(verdict, Truth::Yes, "{text}: {found}");
        }
    }
}

#[test]
fn mellin_transforms_invert() {
    let (x, s) = (declared("p"), Expr::symbol("s"));
    for text in
        ["exp(-2p)", "1/(1 + p)^(3/2)", "erfc(p)", "Si(p)", "expint(1, p)", "besselj(1, p)", "exp(-1/p)/p^2"]
    {
        let f = declared(text);
        let Transformed { value, strip: [low, high], .. } = mellin_transform(&f, &x, &s).unwrap();
        let back = inverse_mellin_transform(&value, &s, &x, &low, &high).unwrap();
        assert_eq!(
            same_value(&back.subs(&x, Expr::fraction(2, 3)), &f.subs(&x, Expr::fraction(2, 3))),
            Truth::Yes,
            "{text}: {back}"
        );
    }
    let product = declared("exp(-2p)*besselj(1, p)/sqrt(p)");
    let value = crate::definite_integral(&product, &x, &Expr::zero(), &infinity()).unwrap();
    assert_eq!(integrates_to(&product.subs(&x, &NAMES.variable), 0.0, 30.0, &value), Truth::Yes, "{value}");
}
