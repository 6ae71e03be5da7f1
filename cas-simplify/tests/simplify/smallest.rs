//! `smallest.txt` lists expressions and small forms of them, after declarations such as `x:positive;`.

use cas_core::{Assumptions, Complex64, Expr, Property, Symbol, Truth};
use cas_simplify::{is_identically_zero, simplify};

use crate::expr;
use crate::values::assert_same_value;

fn cases() -> impl Iterator<Item = (Expr, Expr)> {
    include_str!("smallest.txt").lines().map(|line| {
        let (declarations, sides) = line.split_once("; ").unwrap_or(("", line));
        let declared = |text: &str| {
            let (name, property) = text.split_once(':').unwrap();
            let assumptions = Assumptions::default().and(Property::named(property).unwrap()).unwrap();
            (expr(name), Symbol::new(name).assuming(assumptions).into())
        };
        let pairs: Vec<_> = declarations.split_whitespace().map(declared).collect();
        let (input, small) = sides.split_once(" => ").unwrap();
        (expr(&input.replace("diff(", "Derivative(")).subs_all(&pairs), expr(small).subs_all(&pairs))
    })
}

fn point(symbol: Symbol) -> Complex64 {
    let (is, size) = (
        |property| Expr::from(symbol).is(property).is_yes(),
        f64::from(symbol.name().as_bytes()[0] % 13 + 1),
    );
    match () {
        () if is(Property::Integer) => size.into(),
        () if is(Property::Positive) => (size / 8.0).into(),
        () if is(Property::Real) => (-size / 8.0).into(),
        () => Complex64::new(-size / 8.0, 2.25),
    }
}

#[test]
fn simplify_finds_a_form_as_small() {
    const SLACK: usize = 2;
    for (input, small) in cases() {
        let found = simplify(&input, None).unwrap();
        assert!(found.size() <= small.size() + SLACK * usize::from(small.size() > 1), "{input} gave {found}");
        assert!(assert_same_value(&small, &found, &[&point]) == 1 || found == small, "{input} gave {found}");
    }
}

#[test]
fn hidden_zeros_are_recognised() {
    for (input, small) in cases().step_by(3) {
        assert_eq!(is_identically_zero(&(&input - &small)), Truth::Yes, "{input}");
        assert_eq!(
            is_identically_zero(&(&input - &small + Expr::fraction(1, 1 << 40))),
            Truth::No,
            "{input}"
        );
    }
    for text in ["sqrt(x^2) - x", "log(exp(x)) - x", "sqrt(1/x) - 1/sqrt(x)", "f(x) - f(y)"] {
        assert_ne!(is_identically_zero(&expr(text)), Truth::Yes, "{text}");
    }
    assert_eq!(is_identically_zero(&expr("zeta(3) - Sum(1/k^3, (k, 1, oo))")), Truth::Unknown);
}

#[test]
fn steps_name_their_rules_and_end_in_the_result() {
    let mut steps = Vec::new();
    let result = simplify(&expr("(x^2 - 1)/(x - 1) + sin(y)^2 + cos(y)^2"), Some(&mut steps)).unwrap();
    assert_eq!(result, expr("x + 2"));
    assert!(steps.iter().any(|step| &*step.rule == "pythagoras"));
    assert_eq!(steps.last().unwrap().after, result);
}
