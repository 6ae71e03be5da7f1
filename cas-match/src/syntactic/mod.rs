//! Deterministic matchers for syntactic patterns: those of terms, operations without laws, and dot and
//! symbol wildcards. They read the subject once, whatever the number of patterns; names, filters and
//! constraints are checked afterwards.

mod automaton;

use std::fmt;

use self::automaton::{Automaton, Token, flatten};
use crate::net::Candidates;
use crate::pattern::{Kind, Node};
use crate::{Laws, Matcher, NetMatches, Operation, Pattern, PatternError};

/// The limit on states unless another is given.
const DEFAULT_MAX_STATES: usize = 100_000;

/// Why a deterministic matcher was not built. A [`Net`](crate::Net) takes every well-formed pattern.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BuildError {
    /// The pattern with this index is malformed.
    Malformed(usize, PatternError),
    /// The pattern with this index is not of the kind that this matcher takes.
    NotSyntactic(usize),
    /// The automaton would outgrow this number of states, or the memory that goes with it.
    TooManyStates(usize),
}

impl fmt::Display for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Malformed(index, error) => write!(f, "pattern {index}: {error}"),
            Self::NotSyntactic(index) => write!(f, "pattern {index} is not syntactic; use a Net"),
            Self::TooManyStates(limit) => {
                write!(f, "a deterministic net would outgrow its limit of {limit} states; use a Net")
            }
        }
    }
}

impl std::error::Error for BuildError {}

struct Compiled<T: Operation, L> {
    automaton: Automaton<T>,
    entries: Vec<(Matcher<T>, L)>,
}

impl<T: Operation, L> Compiled<T, L> {
    fn new(
        patterns: impl IntoIterator<Item = (Pattern<T>, L)>,
        max_states: usize,
        flatten: fn(&Pattern<T>, &mut Vec<Token<T>>) -> Option<()>,
    ) -> Result<Self, BuildError> {
        let (mut entries, mut flatterms) = (Vec::new(), Vec::new());
        for (index, (pattern, label)) in patterns.into_iter().enumerate() {
            let matcher = Matcher::new(pattern).map_err(|error| BuildError::Malformed(index, error))?;
            let mut tokens = Vec::new();
            flatten(matcher.pattern(), &mut tokens).ok_or(BuildError::NotSyntactic(index))?;
            flatterms.push(tokens);
            entries.push((matcher, label));
        }
        Ok(Self { automaton: Automaton::new(&flatterms, max_states)?, entries })
    }

    fn to_dot(&self) -> String
    where
        T: fmt::Display,
        T::Head: fmt::Display,
    {
        self.automaton.to_dot(|index| self.entries[index].0.pattern())
    }
}

/// A deterministic discrimination net for a fixed set of syntactic patterns.
pub struct DiscriminationNet<T: Operation, L = ()>(Compiled<T, L>);

impl<T: Operation, L> DiscriminationNet<T, L> {
    /// A net for these labelled patterns, of at most 100,000 states.
    ///
    /// # Errors
    /// If a pattern is malformed or not syntactic, or the net would be larger.
    pub fn new(patterns: impl IntoIterator<Item = (Pattern<T>, L)>) -> Result<Self, BuildError> {
        Self::with_max_states(patterns, DEFAULT_MAX_STATES)
    }

    /// As [`new`](Self::new), with another limit.
    ///
    /// # Errors
    /// As there.
    pub fn with_max_states(
        patterns: impl IntoIterator<Item = (Pattern<T>, L)>,
        max_states: usize,
    ) -> Result<Self, BuildError> {
        Compiled::new(patterns, max_states, flatten).map(Self)
    }

    /// The matches that a [`Net`](crate::Net) of these patterns has, in the same order.
    pub fn matches<'a>(&'a self, subject: &'a T) -> NetMatches<'a, T, L> {
        let mut candidates = Candidates::new();
        self.0.automaton.run(std::slice::from_ref(subject), &mut candidates);
        NetMatches::new(&self.0.entries, subject, candidates)
    }

    /// The number of states.
    pub fn states(&self) -> usize {
        self.0.automaton.len()
    }

    /// The automaton in Graphviz's language.
    pub fn to_dot(&self) -> String
    where
        T: fmt::Display,
        T::Head: fmt::Display,
    {
        self.0.to_dot()
    }
}

/// A deterministic matcher for patterns `f(x___, s1, ..., sn, y___)`, where `f` is not commutative and
/// each `s` is syntactic and takes one argument.
pub struct SequenceMatcher<T: Operation, L = ()>(Compiled<T, L>);

fn flatten_window<T: Operation>(pattern: &Pattern<T>, tokens: &mut Vec<Token<T>>) -> Option<()> {
    let is_star =
        |part: &Pattern<T>| matches!(&part.bare().0, Node::Wildcard(wildcard) if wildcard.kind == Kind::Star);
    let Node::Apply(head, parts) = &pattern.bare().0 else { return None };
    let ([first, window @ .., last], laws) = (&parts[..], T::laws(head)) else { return None };
    let is_window =
        !window.is_empty() && window.iter().all(|part| part.takes_one(laws.has(Laws::ASSOCIATIVE)));
    (is_star(first) && is_star(last) && is_window && !laws.has(Laws::COMMUTATIVE)).then_some(())?;
    window.iter().try_for_each(|part| flatten(part, tokens))
}

impl<T: Operation, L> SequenceMatcher<T, L> {
    /// A matcher for these labelled patterns, of at most 100,000 states.
    ///
    /// # Errors
    /// If a pattern is malformed or has another form, or the automaton would be larger.
    pub fn new(patterns: impl IntoIterator<Item = (Pattern<T>, L)>) -> Result<Self, BuildError> {
        Compiled::new(patterns, DEFAULT_MAX_STATES, flatten_window).map(Self)
    }

    /// The matches that a [`Net`](crate::Net) of these patterns has, in the same order.
    pub fn matches<'a>(&'a self, subject: &'a T) -> NetMatches<'a, T, L> {
        let mut candidates = Candidates::new();
        // A one-identity operation also sees the subject as its only argument.
        self.0.automaton.run(std::slice::from_ref(subject), &mut candidates);
        let args = subject.children();
        (0..args.len()).for_each(|start| self.0.automaton.run(&args[start..], &mut candidates));
        candidates.sort_unstable();
        candidates.dedup();
        NetMatches::new(&self.0.entries, subject, candidates)
    }

    /// The automaton that is run from each argument on, in Graphviz's language.
    pub fn to_dot(&self) -> String
    where
        T: fmt::Display,
        T::Head: fmt::Display,
    {
        self.0.to_dot()
    }
}
