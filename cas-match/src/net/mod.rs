//! Many patterns against one subject.
//!
//! Matching has two stages. One pass over the subject, shared by all patterns, finds those whose shape
//! fits; it enumerates nothing, so it is polynomial. Then each of these in turn, and only when the caller
//! asks for it, binds its variables.

mod build;
mod picture;
mod search;
mod shapes;

use smallvec::SmallVec;

use self::shapes::Shapes;
use crate::machine::Machine;
use crate::tree::anywhere;
use crate::{Bindings, Matcher, Operation, Pattern, PatternError, Substitution};

/// The indices, in order, of the patterns that may match a subject.
pub(crate) type Candidates = SmallVec<[u32; 16]>;

/// A many-to-one matcher: a set of patterns, each with a label of type `L`.
///
/// Matches come in the order in which their patterns were added, and a pattern has the same matches, in
/// the same order, as it has alone. A search keeps no state in the net, so searches may nest, run on
/// several threads, and be dropped or unwound at any point.
pub struct Net<T: Operation, L = ()> {
    shapes: Shapes<T>,
    entries: Vec<(Matcher<T>, L)>,
}

impl<T: Operation, L> Default for Net<T, L> {
    fn default() -> Self {
        Self { shapes: Shapes::new(), entries: Vec::new() }
    }
}

impl<T: Operation, L> Net<T, L> {
    /// A net without patterns.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a pattern after all others, and returns its index.
    ///
    /// # Errors
    /// If the pattern is malformed; the net is then unchanged.
    pub fn add(&mut self, pattern: Pattern<T>, label: L) -> Result<usize, PatternError> {
        let matcher = Matcher::new(pattern)?;
        let index = self.entries.len();
        self.shapes.add(matcher.pattern(), index);
        self.entries.push((matcher, label));
        Ok(index)
    }

    /// Compiles every pattern now, instead of when a subject first fits its shape.
    pub fn precompile(&self) {
        for (matcher, _) in &self.entries {
            matcher.program();
        }
    }

    /// The number of patterns.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Whether there are no patterns.
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// The pattern with this index, as a matcher of its own, and its label.
    pub fn get(&self, index: usize) -> Option<(&Matcher<T>, &L)> {
        self.entries.get(index).map(|(matcher, label)| (matcher, label))
    }

    /// The patterns and their labels, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&Matcher<T>, &L)> {
        self.entries.iter().map(|(matcher, label)| (matcher, label))
    }

    /// All matches of the whole of `subject`, lazily and each once.
    pub fn matches<'a>(&'a self, subject: &'a T) -> NetMatches<'a, T, L> {
        NetMatches::new(&self.entries, subject, self.shapes.candidates(subject))
    }

    /// The matches of every subterm, in pre-order, each with its position.
    pub fn match_anywhere<'a>(
        &'a self,
        subject: &'a T,
    ) -> impl Iterator<Item = (Vec<usize>, &'a L, Substitution<T>)> {
        anywhere(subject, |term| self.matches(term))
            .map(|(position, (label, values))| (position, label, values))
    }

    /// Whether any pattern matches the whole of `subject`.
    pub fn is_match(&self, subject: &T) -> bool {
        self.matches(subject).advance().is_some()
    }
}

/// A match found by a [`Net`].
#[non_exhaustive]
pub struct Match<'b, 'a, T: Operation, L> {
    /// The index of the pattern.
    pub index: usize,
    /// The label of the pattern.
    pub label: &'a L,
    /// The values of its variables.
    pub bindings: Bindings<'b, T>,
}

/// The matches of a [`Net`]. Iterate for labels with owned substitutions, or [`advance`](Self::advance) to
/// borrow.
pub struct NetMatches<'a, T: Operation, L> {
    entries: &'a [(Matcher<T>, L)],
    subject: &'a T,
    candidates: Candidates,
    started: usize,
    is_running: bool,
    machine: Machine<'a, T>,
}

impl<'a, T: Operation, L> NetMatches<'a, T, L> {
    pub(crate) fn new(entries: &'a [(Matcher<T>, L)], subject: &'a T, candidates: Candidates) -> Self {
        let machine = Machine::new(subject, candidates.len() > 1);
        Self { entries, subject, candidates, started: 0, is_running: false, machine }
    }

    /// The next match, with nothing copied or built.
    pub fn advance(&mut self) -> Option<Match<'_, 'a, T, L>> {
        while !(self.is_running && self.machine.advance()) {
            let index = *self.candidates.get(self.started)? as usize;
            self.entries[index].0.start(&mut self.machine, self.subject);
            self.started += 1;
            self.is_running = true;
        }
        let index = self.candidates[self.started - 1] as usize;
        Some(Match { index, label: &self.entries[index].1, bindings: self.machine.bindings() })
    }

    pub(crate) fn machine(&mut self) -> &mut Machine<'a, T> {
        &mut self.machine
    }

    /// Whether any pattern has got as far as binding variables, or still may.
    pub(crate) fn has_candidates(&self) -> bool {
        !self.candidates.is_empty()
    }

    /// Passes over the remaining matches of the pattern that matched last.
    pub fn skip_pattern(&mut self) {
        self.is_running = false;
    }
}

impl<'a, T: Operation, L> Iterator for NetMatches<'a, T, L> {
    type Item = (&'a L, Substitution<T>);

    fn next(&mut self) -> Option<Self::Item> {
        self.advance().map(|found| (found.label, found.bindings.to_substitution()))
    }
}
