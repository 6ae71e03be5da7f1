//! Risch's algorithm finds what exists, and says so where nothing does.

use cas_core::functions::INTEGRAL;
use cas_core::{Expr, Truth};
use cas_integrate::{check, integrate};
use cas_rules::context;
use fastrand::Rng;

use crate::expr;

/// A formula with about so many nodes, in which `functions` have `u` as their argument.
fn formula(rng: &mut Rng, nodes: usize, functions: &[&str]) -> Expr {
    if nodes < 2 {
        return expr(["x", "x", "x", "2", "3", "a"][rng.usize(..6)]);
    }
    if nodes == 2 || rng.usize(..3) == 0 {
        let inner = formula(rng, nodes - 1, functions);
        let function = expr(functions[rng.usize(..functions.len())]);
        return if inner.has(&expr("x")) { function.subs(&expr("u"), &inner) } else { inner };
    }
    let left = rng.usize(1..nodes - 1);
    let (a, b) = (formula(rng, left, functions), formula(rng, nodes - 1 - left, functions));
    [&a + &b, &a - &b, &a * &b, &a / &b][rng.usize(..4)].clone()
}

/// The derivatives of random formulas, over one denominator, that are not integrated.
fn unsolved(seed: u64, count: usize, functions: &[&str]) -> Vec<Expr> {
    let (mut rng, x) = (Rng::with_seed(seed), expr("x"));
    let formulas = std::iter::repeat_with(|| formula(&mut rng, 11, functions)).filter(|f| !f.has_infinity());
    let integrands =
        formulas.filter_map(|f| cas_simplify::cancel(&f.diff(&x)).ok()).filter(|f| !f.has_infinity());
    let is_unsolved = |integrand: &Expr| {
        let (answer, hints) = context::with_hints(|| integrate(integrand, &x).unwrap());
        assert!(
            hints.is_empty() || functions.contains(&"Ei(u)") || answer.calls(INTEGRAL) && integrand.is_sum(),
            "{integrand}: {hints:?}"
        );
        assert!(
            answer.calls(INTEGRAL) || check(integrand, &answer, &x) != Truth::No,
            "{integrand} gives {answer}"
        );
        answer.calls(INTEGRAL)
    };
    integrands.take(count).filter(is_unsolved).collect()
}

#[test]
fn every_derivative_of_an_exp_log_formula_is_integrated() {
    assert_eq!(unsolved(1, 150, &["exp(u)", "log(u)", "atan(u)", "u^2"]), []);
}

#[test]
fn nearly_all_other_towers_are() {
    assert!(unsolved(2, 50, &["sin(u)", "cos(u)", "tan(u)", "exp(u)", "sqrt(u)"]).len() <= 2);
    assert!(unsolved(3, 50, &["Ei(u)", "erf(u)", "polylog(2, u)", "exp(u)", "log(u)"]).len() <= 2);
}

#[test]
fn a_hint_says_what_is_proved_not_to_be_elementary() {
    let hints = |text: &str| context::with_hints(|| integrate(&expr(text), &expr("x")).unwrap()).1;
    assert_eq!(hints("x^x + x"), ["x**x has no elementary antiderivative"]);
    for integrand in ["exp(x)/log(x)", "exp(exp(x^2))", "sin(x)/log(x)", "log(x)*exp(a*x^3)/(x + 1)"] {
        assert_eq!(hints(integrand).len(), 1, "{integrand}");
    }
    // With a root nothing is proved, and with an answer nothing needs saying.
    for integrand in ["exp(x)*sqrt(x^3 + 2)", "exp(x^2)", "f(x)"] {
        assert_eq!(hints(integrand), [""; 0], "{integrand}");
    }
}
