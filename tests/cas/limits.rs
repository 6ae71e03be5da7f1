//! The sizes that docs/limits.md promises, and what happens beyond them.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use cas::prelude::*;

use crate::{expr, run};

fn nested(open: &str, close: &str, depth: usize) -> String {
    format!("{}x{}", open.repeat(depth), close.repeat(depth))
}

/// The statement fails in this way, and the session goes on as it was.
fn fails(kind: ErrorKind, budget: &Budget, setup: &[&str], statement: &str) {
    let mut session = Session::new();
    setup.iter().chain(&["kept = 7"]).for_each(|line| _ = session.execute(line).unwrap());
    let outcome = budget.run(|| session.execute(&format!("kept = {statement}")));
    assert_eq!(outcome.err().map(|error| error.kind()), Some(kind), "{statement:.60}");
    assert_eq!(session.execute("kept + 1").unwrap(), Some(8.into()));
}

#[test]
fn deep_nesting_reads_prints_and_substitutes() {
    for (open, close) in [("sin(", ")"), ("1/(1 + ", ")"), ("[", "]"), ("y^", "")] {
        let deep = expr(&nested(open, close, 2000));
        assert!(expr(&deep.to_string()) == deep, "{open}");
        assert!(!deep.subs(&expr("x"), expr("z")).has(&expr("x")), "{open}");
        assert!(deep.to_latex().len() > 2000 && deep.repr().len() > 2000, "{open}");
    }
}

#[test]
fn work_on_a_chain_grows_with_its_depth() {
    for (open, close) in [("sin(", ")"), ("1/(1 + f(", "))"), ("sqrt(1 + ", ")")] {
        for command in ["diff(#, x)", "simplify(#)", "trigsimp(#)"] {
            let [short, long] = [200, 2000].map(|depth| {
                let before = cas_core::budget::steps_spent();
                let work = || {
                    Ok((
                        run(&[&command.replace('#', &nested(open, close, depth))])?,
                        cas_core::budget::steps_spent(),
                    ))
                };
                Budget::new().run(work).unwrap().1 - before
            });
            assert!(long < 20 * short, "{command} of {open}: {short} steps, then {long}");
        }
    }
}

#[test]
fn what_cancels_inside_a_chain_is_found() {
    let deep = format!("u = {}", nested("f(", ")", 300));
    for (input, simple) in [
        ("g(g((u^2 - 1)/(u - 1)))", "g(g(u + 1))"),
        ("g(g(sin(u)^2 + cos(u)^2 + y))", "g(g(y + 1))"),
        ("[2, x*(1/x + u) - 1]", "[2, x*u]"),
        ("g(g(exp(log(u))*(x^2 - 1)/(x - 1)))", "g(g(u*(x + 1)))"),
    ] {
        assert!(
            run(&[&deep, &format!("simplify({input})")]).unwrap() == run(&[&deep, simple]).unwrap(),
            "{input}"
        );
    }
}

#[test]
fn long_sums_and_numbers_are_exact() {
    let terms: Vec<String> = (1..=50_000).map(|k| format!("x^{k}")).collect();
    assert_eq!(run(&[&format!("subs(diff({}, x), x, 1)", terms.join(" + "))]).unwrap(), 1_250_025_000.into());
    let nines = "9".repeat(1_000_000);
    assert!(run(&[&format!("{nines} + 1 - 10^1000000")]).unwrap().is_zero());
    for zero in [
        "sqrt(7^200000) - 7^100000",
        "gcd(3^40000 + 7^11000, 3^40000) - 1",
        "Mod(-6^90000 - 1, 3^60000) + 1 - 3^60000",
    ] {
        assert!(run(&[zero]).unwrap().is_zero(), "{zero}");
    }
}

#[test]
fn what_is_too_large_is_a_limit_error() {
    let too_deep = nested("sin(", ")", 100_000);
    let vast = [
        "9^9^9^9",
        "factorial(10^10)",
        "fibonacci(10^12)",
        "N(pi, 10^9)",
        "expand((a + b + c + d + e + f)^1000)",
        "zeros(100000)",
        "diff(exp(x^2), x, 10^9)",
        &too_deep,
    ];
    vast.iter().for_each(|statement| fails(ErrorKind::Limit, &Budget::new(), &[], statement));
    fails(ErrorKind::Limit, &Budget::new().size(1000), &[], "3^100000");
}

#[test]
fn endless_rules_and_definitions_are_limit_errors() {
    fails(ErrorKind::Limit, &Budget::new(), &["f(x) = f(x) + 1"], "f(1)");
    for rules in ["f(u_) -> f(f(u))", "f(u_) -> f(u + 1)", "f(u_) -> g(u), g(u_) -> f(u)"] {
        fails(ErrorKind::Limit, &Budget::new(), &[], &format!("rewrite(f(x), {rules})"));
    }
}

#[test]
fn budgets_reach_every_kind_of_long_work() {
    let hours = [
        "factorint(2^512 + 2^77 + 1)",
        "factor(x^3000 + x + 1)",
        "series(tan(tan(x)), x, 0, 50000)",
        "resultant(x^1000000 + 1, 3x^500000 + x + y, x)",
        "groebner([x^100000 + y + 1, y^100000 + x], [x, y])",
    ];
    for statement in hours {
        fails(ErrorKind::Timeout, &Budget::new().timeout(Duration::from_millis(20)), &[], statement);
        fails(ErrorKind::Limit, &Budget::new().steps(10_000), &[], statement);
        fails(ErrorKind::Timeout, &Budget::new().interrupt(Arc::new(AtomicBool::new(true))), &[], statement);
    }
}
