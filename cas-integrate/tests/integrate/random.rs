//! Seeded random integrands.

use cas_core::functions::INTEGRAL;
use cas_core::{Expr, Truth};
use cas_integrate::{check, integrate};
use fastrand::Rng;

use crate::expr;

fn pick(rng: &mut Rng, choices: &[&str]) -> Expr {
    expr(choices[rng.usize(..choices.len())])
}

/// A product of powers of polynomials in `variable`, whose coefficients are often related.
fn product(rng: &mut Rng, variable: &Expr, exponents: &[&str]) -> Expr {
    let factor = |rng: &mut Rng| {
        let coefficient =
            |rng: &mut Rng| pick(rng, &["0", "1", "1", "-1", "2", "-3", "a", "-a", "b", "sqrt(2)", "I"]);
        let base: Expr = (0..rng.i64(1..=2)).map(|degree| coefficient(rng) * variable.pow(degree)).sum();
        (base + variable.pow(rng.i64(1..=2))).pow(pick(rng, exponents))
    };
    (0..rng.usize(1..=3)).map(|_| factor(rng)).product()
}

/// How many of `count` integrands are solved. None may be wrong.
fn solved(seed: u64, count: usize, make: impl Fn(&mut Rng) -> Expr) -> usize {
    let (mut rng, x) = (Rng::with_seed(seed), expr("x"));
    let is_solved = |integrand: &Expr| {
        let answer = integrate(integrand, &x).unwrap();
        assert!(
            answer.calls(INTEGRAL) || check(integrand, &answer, &x) != Truth::No,
            "{integrand} gives {answer}"
        );
        !answer.calls(INTEGRAL)
    };
    std::iter::repeat_with(|| make(&mut rng))
        .filter(|integrand| !integrand.has_infinity())
        .take(count)
        .filter(is_solved)
        .count()
}

#[test]
fn every_rational_function_is_integrated() {
    assert_eq!(solved(1, 150, |rng| product(rng, &expr("x"), &["-1", "-1", "-2", "-3", "1", "3"])), 150);
}

#[test]
fn products_of_powers_are_never_wrong() {
    assert!(
        solved(2, 100, |rng| product(rng, &expr("x"), &["1/2", "-1/2", "-3/2", "-1", "-2", "1", "2"])) >= 80
    );
}

#[test]
fn nested_radicals_are_never_wrong() {
    let make = |rng: &mut Rng| {
        let mut root = || pick(rng, &["x", "1/x", "1 - x", "x^2", "x^2 + 2*x + 1", "1 + x^2", "1"]).sqrt();
        (root() + root()).pow(pick(rng, &["1/2", "-1", "-1/2"])) * pick(rng, &["1", "x", "x^2", "1/x"])
    };
    assert!(solved(5, 60, make) >= 30);
}

#[test]
fn functions_of_an_angle_are_never_wrong() {
    let make = |rng: &mut Rng| {
        let [inner, outer] = [(); 2].map(|()| pick(rng, &["sin(x)", "cos(x)", "tan(x)", "sec(x)"]));
        product(rng, &inner, &["1/2", "-1", "-1", "1", "2"]) * outer
    };
    assert!(solved(3, 60, make) >= 45);
}

#[test]
fn derivatives_of_transcendental_expressions_are_never_integrated_wrongly() {
    let make = |rng: &mut Rng| {
        let mut part =
            || pick(rng, &["x", "exp(x)", "log(x)", "sin(x)", "atan(x)", "exp(x^2)", "cos(x)", "a", "1"]);
        ((part() + part() * part()) / (part() + part())).diff(&expr("x"))
    };
    assert!(solved(4, 60, make) >= 45);
}
