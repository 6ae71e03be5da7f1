use cas_number::ball::with_precision;
use num_complex::Complex64;

use super::evaluate::Evaluator;
use crate::{ErrorKind, Expr, Truth};

fn parse(text: &str) -> Expr {
    text.parse().unwrap()
}

fn random_point(rng: &mut fastrand::Rng) -> Complex64 {
    let scale = [0.5, 2.0, 6.0][rng.usize(..3)];
    Complex64::new(rng.f64() - 0.5, if rng.u8(..3) == 0 { 0.0 } else { rng.f64() - 0.5 }) * 2.0 * scale
}

#[test]
fn digits_agree_with_a_table() {
    for (input, value) in include_str!("values.txt").lines().filter_map(|line| line.split_once(" = ")) {
        let (got, want) = (parse(input).approximate(25).unwrap(), parse(value));
        assert_eq!(got.to_string(), want.approximate(25).unwrap().to_string(), "{input}");
    }
}

#[test]
fn identities_hold_at_real_and_complex_points() {
    let zeros = [
        "exp(z)*exp(-z) - 1",
        "atan2(sin(re(z)/3), cos(re(z)/3)) - re(z)/3",
        "gamma(z + 1) - z*gamma(z)",
        "loggamma(z + 1) - loggamma(z) - log(z)",
        "polygamma(1, z) + polygamma(1, 1 - z) - pi^2/sin(pi*z)^2",
        "uppergamma(z + 1, z^2) - z*uppergamma(z, z^2) - (z^2)^z*exp(-z^2)",
        "zeta(z, 1/2 + z^2) - zeta(z, 3/2 + z^2) - (1/2 + z^2)^(-z)",
        "erf(5*z) + erfc(5*z) - 1",
        "polylog(3, z) + polylog(3, -z) - polylog(3, z^2)/4",
        "LambertW(z, 2)*exp(LambertW(z, 2)) - z",
        "elliptic_e(z)*elliptic_k(1 - z) + (elliptic_e(1 - z) - elliptic_k(1 - z))*elliptic_k(z) - pi/2",
        "(1 - z)*elliptic_pi(z, z) - elliptic_e(z)",
        "z*hyp2f1(1, 1, 2, z) + log(1 - z)",
        "z*hyper([1, 1, 1], [2, 2], z) - polylog(2, z)",
        "hyper([1, 1, 1, 1], [2, 2, 2], 1) - zeta(3)",
        "hyper([1, z^2, z^2], [z^2 + 1, z^2 + 1], 1) - z^4*zeta(2, z^2)",
        "appellf1(1/3, 1/2, 1/4, 2, z, z) - hyp2f1(1/3, 3/4, 2, z)",
        "besselj(2, z)*bessely(1, z) - besselj(1, z)*bessely(2, z) - 2/(pi*z)",
        "besseli(z, 3)*besselk(z + 1, 3) + besseli(z + 1, 3)*besselk(z, 3) - 1/3",
        "RootSum(Lambda(t, t^5 + t + 3), Lambda(t, 1/(z - t))) - (5*z^4 + 1)/(z^5 + z + 3)",
    ];
    let mut rng = fastrand::Rng::with_seed(1);
    for text in zeros {
        for _ in 0..4 {
            let z = random_point(&mut rng);
            assert_eq!(parse(text).evaluate_at(|_| Some(z)), Some(Complex64::ZERO), "{text} at {z}");
        }
    }
}

/// The radius is the whole proof, so a coarse ball must hold a fine one.
#[test]
fn balls_hold_the_true_value() {
    let mut rng = fastrand::Rng::with_seed(2);
    for function in crate::Function::all().filter(|function| function.definition().ball.is_some()) {
        let count = (1..7).find(|count| function.accepts(*count)).unwrap();
        for _ in 0..6 {
            let call = function.call((0..count).map(|place| Expr::symbol(&place.to_string()) / 3));
            let points: Vec<_> = (0..count).map(|_| random_point(&mut rng) * 3.0).collect();
            let value_of = |symbol: crate::Symbol| Some(points[symbol.name().parse::<usize>().unwrap()]);
            let at = |bits| with_precision(bits, || Evaluator::new(&value_of).value(&call).unwrap());
            let (coarse, fine) = (at(rng.i64(20..70)), at(120));
            assert!(with_precision(200, || (coarse - fine).contains_zero()), "{call} at {points:?}");
        }
    }
}

#[test]
fn two_parts_that_are_barely_sharp_are_enough() {
    for text in ["elliptic_e(-15/16 + I/7)", "besselk(1, -64/21 + 14*I)"] {
        assert!((15..35).all(|digits| parse(text).approximate(digits).is_ok()), "{text}");
    }
}

#[test]
fn a_cut_is_continuous_from_below() {
    for template in
        ["hyp2f1(1, 2, 3/2, 3 + h)", "polylog(2, 5 + h)", "appellf1(1/2, 1, 1/3, 3/2, 2 + h, 3 + I/9)"]
    {
        let at = |h: f64| parse(template).evaluate_at(|_| Some(Complex64::new(0.0, h))).unwrap();
        assert!((at(0.0) - at(-1e-12)).norm() < 1e-10 && (at(0.0) - at(1e-12)).norm() > 0.01, "{template}");
    }
}

#[test]
fn cancellation_costs_precision_and_not_digits() {
    for (input, want) in [("1 - cos(1/10^400)", "5.0e-801"), ("exp(1/10^2000) - 1", "1.0e-2000")] {
        assert_eq!(parse(input).approximate(15).unwrap(), parse(want));
    }
    assert_eq!(parse("1 - erf(100)").approximate(20).unwrap(), parse("erfc(100)").approximate(20).unwrap());
    assert_eq!(parse("sqrt((1 + sqrt(3)*I)^3/2)").approximate(15).unwrap(), parse("2.0*I"));
    assert_eq!(parse("(1 + sqrt(3)*I)^3").approximate(15).unwrap(), parse("-8.0"));
}

#[test]
fn zeros_are_proven_or_left_open() {
    for text in ["sqrt(2) + sqrt(3) - sqrt(5 + 2*sqrt(6))", "cos(pi/7) - cos(2*pi/7) + cos(3*pi/7) - 1/2"] {
        assert_eq!(parse(text).equals_zero(), Truth::Yes);
        assert_eq!(parse(text).approximate(15).unwrap(), Expr::zero());
        assert_eq!((parse(text) + parse("1/10^100")).equals_zero(), Truth::No);
    }
    let disguised = parse("sin(1)^2 + cos(1)^2 - 1");
    assert_eq!(disguised.equals_zero(), Truth::Unknown);
    assert_eq!(disguised.approximate(15).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(disguised.recip().evaluate_at(|_| None), None);
}

#[test]
fn symbols_and_structure_stay() {
    let got = parse("[sqrt(2)*x^2/4 - y + 1/8, exp(x), f(2, pi), oo]").approximate(15).unwrap();
    assert_eq!(got, parse("[0.353553390593274*x^2 - y + 0.125, exp(x), f(2, 3.14159265358979), oo]"));
}

#[test]
fn a_long_constant_in_the_cache_slows_no_later_decision() {
    parse("pi").approximate(50_000).unwrap();
    assert!(parse("floor(10^50*pi)").is_integer());
}
