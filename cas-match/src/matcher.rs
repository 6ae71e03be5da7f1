//! One pattern against one subject.

use std::sync::OnceLock;

use crate::compile::compile;
use crate::machine::{Bound, Machine, Order};
use crate::program::Program;
use crate::tree::anywhere;
use crate::variables::Variables;
use crate::{Bindings, Operation, Pattern, PatternError, Substitution};

/// A checked pattern, ready to be matched.
pub struct Matcher<T: Operation> {
    pattern: Pattern<T>,
    pub(crate) variables: Variables,
    program: OnceLock<Program<T>>,
}

impl<T: Operation> Matcher<T> {
    /// Checks `pattern`. It is compiled when first used.
    ///
    /// # Errors
    /// If the pattern is malformed.
    pub fn new(pattern: Pattern<T>) -> Result<Self, PatternError> {
        Ok(Self { variables: Variables::of(&pattern)?, pattern, program: OnceLock::new() })
    }

    /// The pattern that it matches.
    pub fn pattern(&self) -> &Pattern<T> {
        &self.pattern
    }

    /// All matches of the whole of `subject`, lazily and each once.
    pub fn matches<'a>(&'a self, subject: &'a T) -> Matches<'a, T> {
        let mut machine = Machine::new(subject, false);
        self.start(&mut machine, subject);
        Matches(machine)
    }

    /// The matches that agree with `given`. Its names that the pattern does not have are ignored.
    pub fn matches_given<'a>(&'a self, subject: &'a T, given: &'a Substitution<T>) -> Matches<'a, T> {
        let mut matches = self.matches(subject);
        for (slot, name) in self.variables.visible().iter().enumerate() {
            if let Some(value) = given.get(name) {
                let order = if given.is_multiset(name) { Order::Free } else { Order::Fixed };
                matches.0.assume(slot, Bound::of(value, order));
            }
        }
        matches
    }

    /// The matches of every subterm, in pre-order, each with its position.
    pub fn match_anywhere<'a>(
        &'a self,
        subject: &'a T,
    ) -> impl Iterator<Item = (Vec<usize>, Substitution<T>)> {
        anywhere(subject, |term| self.matches(term))
    }

    /// Whether the pattern matches the whole of `subject`.
    pub fn is_match(&self, subject: &T) -> bool {
        self.matches(subject).advance().is_some()
    }

    pub(crate) fn program(&self) -> &Program<T> {
        self.program.get_or_init(|| compile(&self.pattern, &self.variables))
    }

    pub(crate) fn start<'a>(&'a self, machine: &mut Machine<'a, T>, subject: &'a T) {
        machine.start(self.program(), self.variables.visible(), self.variables.names.len(), subject);
    }
}

/// The matches of one pattern. Iterate for owned substitutions, or [`advance`](Self::advance) to borrow.
pub struct Matches<'a, T: Operation>(Machine<'a, T>);

impl<T: Operation> Matches<'_, T> {
    /// The next match, with nothing copied or built.
    pub fn advance(&mut self) -> Option<Bindings<'_, T>> {
        self.0.advance().then(|| self.0.bindings())
    }
}

impl<T: Operation> Iterator for Matches<'_, T> {
    type Item = Substitution<T>;

    fn next(&mut self) -> Option<Self::Item> {
        self.advance().map(|bindings| bindings.to_substitution())
    }
}
