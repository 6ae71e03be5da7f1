//! Tests of expressions through the public interface.

mod canonical;
mod derivatives;
mod random;
mod syntax;
mod trees;

use cas_core::Expr;

fn expr(text: &str) -> Expr {
    text.parse().unwrap_or_else(|error| panic!("{text}: {error}"))
}

/// Checks that each input prints as given, and that what is printed reads back.
fn assert_prints(cases: &[(&str, &str)]) {
    for (input, output) in cases {
        assert_eq!(expr(input).to_string(), *output, "{input}");
        assert_eq!(expr(output), expr(input), "{output} reads back");
    }
}
