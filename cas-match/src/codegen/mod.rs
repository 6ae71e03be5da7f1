//! Rust source for a fixed set of patterns, to be written by a `build.rs` and read with `include!`.
//!
//! The source defines a struct with these methods, which find the matches that a [`Net`](crate::Net) finds,
//! pattern by pattern in the same order:
//!
//! ```text
//! fn new() -> Self
//! fn matches(&self, subject: &Term) -> Vec<(usize, Substitution<Term>)>
//! fn for_each_match(&self, subject: &Term, visit: impl FnMut(usize, Found<'_, Term>) -> ControlFlow<()>)
//! ```
//!
//! A closure cannot be written out, so the label of each filter and constraint must be the path of a
//! function that does its work. A filter's takes `&Term`. A constraint's takes its variables in order, a
//! term as `&Term` and a sequence as `&[&Term]`.
//!
//! All laws but partial commutativity, all wildcards, names and constraints are supported. Alternatives,
//! repetition, negation, head wildcards and contexts are refused.

mod binder;
#[doc(hidden)]
pub mod runtime;
mod selector;

use std::fmt;

pub use self::runtime::Found;
use self::selector::Selector;
use crate::{Matcher, Operation, Pattern, PatternError};

/// Why no source was generated. Each variant has the index of the pattern.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GenerateError {
    /// The pattern is malformed.
    Malformed(usize, PatternError),
    /// It has a filter or constraint without a label.
    Unlabelled(usize),
    /// It uses a feature that only the matchers of this crate have.
    Unsupported(usize),
}

impl fmt::Display for GenerateError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Malformed(index, error) => write!(f, "pattern {index}: {error}"),
            Self::Unlabelled(index) => {
                write!(f, "pattern {index}: label each filter and constraint with the path of its function")
            }
            Self::Unsupported(index) => {
                write!(f, "pattern {index} uses a feature that generated code lacks; use a Net")
            }
        }
    }
}

impl std::error::Error for GenerateError {}

/// Writes matchers for the term type `T`.
pub struct Generator<'g, T: Operation> {
    term_type: &'g str,
    term: &'g dyn Fn(&T) -> String,
    head: &'g dyn Fn(&T::Head) -> String,
}

impl<'g, T: Operation> Generator<'g, T> {
    /// `term_type` is the path of `T` where the source is included; `term` and `head` give Rust expressions
    /// that make a term and a head there.
    pub fn new(
        term_type: &'g str,
        term: &'g dyn Fn(&T) -> String,
        head: &'g dyn Fn(&T::Head) -> String,
    ) -> Self {
        Self { term_type, term, head }
    }

    /// The source of a struct called `name` that matches `patterns`.
    ///
    /// # Errors
    /// If a pattern is malformed or cannot be written out.
    pub fn generate(
        &self,
        name: &str,
        patterns: impl IntoIterator<Item = Pattern<T>>,
    ) -> Result<String, GenerateError> {
        let mut constants = Constants { terms: Vec::new(), heads: Vec::new() };
        let (mut selector, mut binders, mut count) = (Selector::default(), String::new(), 0usize);
        for (index, pattern) in patterns.into_iter().enumerate() {
            let matcher = Matcher::new(pattern).map_err(|error| GenerateError::Malformed(index, error))?;
            binders += &binder::write(&matcher, index, &mut constants)?;
            selector.add(matcher.pattern(), index, &mut constants);
            count += 1;
        }
        let terms: Vec<_> = constants.terms.iter().map(self.term).collect();
        let heads: Vec<_> = constants.heads.iter().map(self.head).collect();
        let calls: String = (0..count).map(|index| format!("        Self::pattern_{index},\n")).collect();
        let source = include_str!("matcher.template")
            .replace("$NAME", name)
            .replace("$PATTERN_COUNT", &count.to_string())
            .replace("$WORD_COUNT", &count.div_ceil(64).to_string())
            .replace("$TERM_COUNT", &terms.len().to_string())
            .replace("$HEAD_COUNT", &heads.len().to_string())
            .replace("$CALLS\n", &calls)
            .replace("$SELECTOR\n", &selector.write(2))
            .replace("$BINDERS\n", &binders)
            .replace("$TYPE", self.term_type);
        Ok(source
            .replace("$CONSTANTS", &format!("terms: [{}], heads: [{}]", terms.join(", "), heads.join(", "))))
    }
}

/// The terms and heads that the generated struct holds.
struct Constants<T: Operation> {
    terms: Vec<T>,
    heads: Vec<T::Head>,
}

fn index_in<V: Clone + Eq>(values: &mut Vec<V>, value: &V) -> usize {
    values.iter().position(|known| known == value).unwrap_or_else(|| {
        values.push(value.clone());
        values.len() - 1
    })
}

impl<T: Operation> Constants<T> {
    fn term(&mut self, term: &T) -> String {
        format!("&self.terms[{}]", index_in(&mut self.terms, term))
    }

    fn head(&mut self, head: &T::Head) -> String {
        format!("&self.heads[{}]", index_in(&mut self.heads, head))
    }
}

/// A test that `length` lies in `min..=max`.
fn in_range(length: &str, min: usize, max: usize) -> String {
    match max {
        _ if min == max => format!("{length} == {min}"),
        crate::pattern::MANY => format!("{length} >= {min}"),
        _ => format!("({min}..={max}).contains(&{length})"),
    }
}
