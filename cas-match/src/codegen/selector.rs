//! Writes the nested tests that select the patterns worth binding. Patterns share the tests they begin with.

use super::{Constants, in_range};
use crate::constraint::Test;
use crate::pattern::{Kind, Node, total_width};
use crate::{Constraint, Laws, Operation, Pattern};

/// A trie of tests, as source text.
#[derive(Default)]
pub(super) struct Selector {
    patterns: Vec<usize>,
    branches: Vec<(String, Selector)>,
}

impl Selector {
    pub fn add<T: Operation>(&mut self, pattern: &Pattern<T>, index: usize, constants: &mut Constants<T>) {
        let constraints = if let Node::When(_, constraints) = &pattern.0 { &constraints[..] } else { &[] };
        let mut tests = Vec::new();
        necessary(pattern, "subject", constraints, constants, &mut tests);
        let end = tests.into_iter().fold(self, |node, test| {
            let at = node.branches.iter().position(|(known, _)| *known == test).unwrap_or_else(|| {
                node.branches.push((test, Self::default()));
                node.branches.len() - 1
            });
            &mut node.branches[at].1
        });
        end.patterns.push(index);
    }

    pub fn write(&self, depth: usize) -> String {
        let indent = "    ".repeat(depth);
        let marks = self
            .patterns
            .iter()
            .map(|index| format!("{indent}candidates[{}] |= 1 << {};\n", index / 64, index % 64));
        let branches = self
            .branches
            .iter()
            .map(|(test, next)| format!("{indent}if {test} {{\n{}{indent}}}\n", next.write(depth + 1)));
        marks.chain(branches).collect()
    }
}

/// Appends tests that the term `place` passes if it matches `pattern`.
fn necessary<T: Operation>(
    pattern: &Pattern<T>,
    place: &str,
    constraints: &[Constraint<T>],
    constants: &mut Constants<T>,
    tests: &mut Vec<String>,
) {
    match &pattern.0 {
        Node::Term(term) => tests.push(format!("{place} == {}", constants.term(term))),
        Node::Named(_, inner) | Node::When(inner, _) => {
            necessary(inner, place, constraints, constants, tests)
        }
        Node::Wildcard(wildcard) => {
            tests.extend((wildcard.kind == Kind::Symbol).then(|| format!("{place}.head().is_none()")));
            let is_about = |constraint: &&Constraint<T>| {
                matches!(constraint.test, Test::Filter(_))
                    && constraint.variables.first() == wildcard.name.as_ref()
            };
            let labels = wildcard.filters.iter().filter_map(|filter| filter.label());
            let labels = labels.chain(constraints.iter().filter(is_about).filter_map(Constraint::label));
            tests.extend(labels.map(|label| format!("{label}({place})")));
        }
        Node::Apply(head, parts) => {
            let laws = T::laws(head);
            let associative = laws.has(Laws::ASSOCIATIVE);
            let (min, max) = total_width(parts, associative);
            if laws.has(Laws::ONE_IDENTITY) && min <= 1 {
                return;
            }
            tests.push(format!("{place}.head().as_ref() == Some({})", constants.head(head)));
            tests.push(in_range(&format!("{place}.children().len()"), min, max));
            let mut is_in_place = !laws.has(Laws::COMMUTATIVE);
            for (index, part) in parts.iter().enumerate() {
                if !part.takes_one(associative) {
                    is_in_place = false;
                } else if is_in_place {
                    necessary(
                        part,
                        &format!("(&{place}.children()[{index}])"),
                        constraints,
                        constants,
                        tests,
                    );
                } else {
                    let mut inner = Vec::new();
                    necessary(part, "arg", constraints, constants, &mut inner);
                    let some_argument =
                        format!("{place}.children().iter().any(|arg| {})", inner.join(" && "));
                    tests.extend((!inner.is_empty()).then_some(some_argument));
                }
            }
        }
        _ => {}
    }
}
