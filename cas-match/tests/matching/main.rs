//! The tests of `cas-match`.

mod brute_force;
mod classic;
mod combinators;
mod engines;
mod explanations;
mod extended;
mod properties;
mod rewriting;
mod shortcuts;

use cas_match::{Matcher, Pattern, Substitution};
use cas_match_testbed::spec::term;
use cas_match_testbed::tree::Tree;

/// A substitution as `x=a s=[b, c]`.
fn show(substitution: &Substitution<Tree>) -> String {
    substitution.iter().map(|(name, value)| format!("{name}={value:?}")).collect::<Vec<_>>().join(" ")
}

/// All matches, in the order found.
fn matches(pattern: Pattern<Tree>, subject: &str) -> Vec<String> {
    Matcher::new(pattern).unwrap().matches(&term(subject)).map(|found| show(&found)).collect()
}

const NONE: [&str; 0] = [];
