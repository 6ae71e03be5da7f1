//! The rule-pack language.

use cas_core::{ErrorKind, Expr, Result};
use cas_rules::RuleSet;

use crate::expr;

fn rewritten(pack: &str, subject: &str) -> Result<Expr> {
    let mut rules = RuleSet::new(&[]);
    rules.load(&[("my.rules", pack)])?;
    rules.rewrite(&expr(subject), None)
}

#[test]
fn one_pattern_serves_every_power_of_a_linear_form() {
    let pack = "given a, b, m: free(_, x)\nparts: f((a_. + b_.*x)^m_.) -> [a, b, m]";
    for (subject, parts) in [
        ("x", "[0, 1, 1]"),
        ("2*c*x", "[0, 2*c, 1]"),
        ("x^3", "[0, 1, 3]"),
        ("1/(1 + p - x)", "[1 + p, -1, -1]"),
    ] {
        assert_eq!(rewritten(pack, &format!("f({subject})")), Ok(expr(parts)));
    }
    assert_eq!(rewritten(pack, "f(x + sin(x))"), Ok(expr("f(x + sin(x))")));
}

#[test]
fn clauses_and_priority() {
    let pack = "
        format 1
        function half
        halving: half(n_) -> n/2  if even(n)
        halved: f(n_, rest___)   # fails on an odd number
            let [h, k] = [half(n), 1]
            if h > k
            -> g(h, rest)
        otherwise: f(___) -> 0";
    assert_eq!(rewritten(pack, "[f(6, a, b), f(5), f(2)]"), Ok(expr("[g(3, a, b), 0, 0]")));
}

#[test]
fn an_unknown_answer_is_neither_yes_nor_no() {
    let pack = "yes: f(u_) -> 1 if positive(u)\nno: f(u_) -> 0 if not positive(u)";
    assert_eq!(rewritten(pack, "[f(2), f(-2), f(y)]"), Ok(expr("[1, 0, f(y)]")));
}

#[test]
fn every_fault_is_named_with_its_line() {
    let pack = "double: sin(2*u_) -> 2*sin(u)*cos(v)\n\nno_arrow: f(u_)\nok: f(u_)\n  if postive(u) -> 1\nbad: f(u_.) -> 1\nformat 9";
    let error = rewritten(pack, "x").unwrap_err();
    let starts = [
        "my.rules:1: the left side binds no `v`",
        "my.rules:3: a rule has exactly one `->`",
        "my.rules:5: there is no test `postive`",
        "my.rules:6: u_. has no default here",
        "my.rules:7: this version of cas reads packs up to format 1",
    ];
    assert_eq!(error.message().lines().count(), starts.len(), "{error}");
    assert!(error.message().lines().zip(starts).all(|(line, start)| line.starts_with(start)), "{error}");
}

#[test]
fn endless_rules_are_named() {
    let cycle = rewritten("there: f(u_) -> g(u)\nback: g(u_) -> f(u)", "f(1)").unwrap_err();
    assert_eq!(
        (cycle.kind(), cycle.message()),
        (ErrorKind::Limit, "the rules come back to f(1): back, there")
    );
    assert_eq!(
        rewritten("grow: f(n_) -> f(n + 1)", "f(1)").unwrap_err().message(),
        "the rules reach no fixed point: grow"
    );
}
