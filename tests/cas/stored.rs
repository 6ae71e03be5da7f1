//! Expressions through serde.

use cas::Expr;

use crate::{expr, run};

#[test]
fn expressions_read_back_with_their_declarations() {
    let declarations =
        ["declare(p, positive)", "declare(A, matrix(2, 2), spd)", "declare(f, associative, commutative)"];
    let text = "[2^100/3, 1.250, -oo, I*pi, sqrt(p*x), inverse(A), f(b, a), Integral(g(x), (x, 0, 1)), x < 1, 'text']";
    let value = run(&[&declarations[..], &[text]].concat()).unwrap();
    assert_eq!(serde_json::from_str::<Expr>(&serde_json::to_string(&value).unwrap()).unwrap(), value);
}

#[test]
fn shared_parts_are_stored_once() {
    let tower = (0..200).fold(Expr::symbol("x"), |part, _| cas::prelude::sin(&part) + part.pow(2));
    let text = serde_json::to_string(&tower).unwrap();
    assert!(text.len() < 20_000);
    assert!(serde_json::from_str::<Expr>(&text).unwrap() == tower);
}

/// What was stored in this format must open in every later release.
#[test]
fn format_one_opens() {
    let text = r#"{"format": 1, "nodes": [{"rational": ["1", "2"]}, {"symbol": ["x", []]}, {"constant": "pi"},
        {"mul": [0, 2]}, {"pow": [1, 3]}, {"call": ["sin", [4]]}, {"operation": ["f", [false, false, false], [1]]},
        {"add": [5, 6]}]}"#;
    assert_eq!(serde_json::from_str::<Expr>(text).unwrap(), expr("sin(x^(pi/2)) + f(x)"));
}

#[test]
fn damaged_data_is_an_error() {
    for (text, cause) in [
        (r#"{"format": 2, "nodes": []}"#, "reads format 1, not 2"),
        (r#"{"format": 1, "nodes": []}"#, "there is no node"),
        (r#"{"format": 1, "nodes": [{"add": [0]}]}"#, "node 0 is not well formed"),
        (r#"{"format": 1, "nodes": [{"call": ["sin", []]}]}"#, "node 0 is not well formed"),
    ] {
        let error = serde_json::from_str::<Expr>(text).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
