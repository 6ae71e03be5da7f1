//! Tests of rule packs and simplification through the public interface.

mod forms;
mod packs;
mod patterns;
mod smallest;
mod values;

use cas_core::Expr;

fn expr(text: &str) -> Expr {
    text.parse().unwrap_or_else(|error| panic!("{text}: {error}"))
}
