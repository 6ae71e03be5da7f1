//! Checks a pattern and numbers its variables.

use smallvec::SmallVec;

use crate::pattern::{Name, Node, total_width};
use crate::{Laws, Operation, Pattern, PatternError};

/// The passes over a pattern recurse, so its depth is limited.
const MAX_DEPTH: usize = 200;
/// The net recurses along the arguments of a commutative operation.
const MAX_ARGUMENTS: usize = 2000;

/// The code for a head wildcard or a repetition holds its parts twice, so few may nest.
const MAX_DOUBLINGS: usize = 10;

/// The kind of [`Value`](crate::Value) that a variable has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Sort {
    /// One term.
    Term,
    /// Any number of terms.
    Sequence,
    /// The head of an operation.
    Head,
    /// A term with a hole.
    Context,
}

#[derive(Clone, Copy)]
pub(crate) struct Usage {
    pub sort: Sort,
    /// Occurrences outside negations.
    pub occurrences: u32,
}

/// The variables of a pattern. Those local to a negation come last.
#[derive(Clone, Default)]
pub(crate) struct Variables {
    pub names: Vec<Name>,
    pub usage: SmallVec<[Usage; 8]>,
    visible: usize,
}

impl Variables {
    pub fn of<T: Operation>(pattern: &Pattern<T>) -> Result<Self, PatternError> {
        let mut variables = Self::default();
        let mut negated = Vec::new();
        variables.collect(pattern, 0, 1, &mut negated)?;
        variables.visible = variables.names.len();
        while let Some((inner, depth)) = negated.pop() {
            variables.collect(inner, depth, 0, &mut negated)?;
        }
        if pattern.is_run() {
            return Err(PatternError::MisplacedSequence);
        }
        variables.check(pattern, variables.visible, 0)?;
        Ok(variables)
    }

    pub fn visible(&self) -> &[Name] {
        &self.names[..self.visible]
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.names.iter().position(|known| **known == *name)
    }

    pub fn slot(&self, name: &str) -> usize {
        self.find(name).expect("the pattern was checked")
    }

    fn collect<'p, T: Operation>(
        &mut self,
        pattern: &'p Pattern<T>,
        depth: usize,
        weight: u32,
        negated: &mut Vec<(&'p Pattern<T>, usize)>,
    ) -> Result<(), PatternError> {
        if depth > MAX_DEPTH || pattern.parts().len() > MAX_ARGUMENTS {
            return Err(PatternError::TooLarge);
        }
        if let Some(name) = pattern.name() {
            let sort = match &pattern.0 {
                Node::Wildcard(wildcard) if wildcard.is_sequence() => Sort::Sequence,
                Node::Named(_, inner) if inner.is_run() => Sort::Sequence,
                Node::AnyHead(..) => Sort::Head,
                Node::Context(..) => Sort::Context,
                _ => Sort::Term,
            };
            match self.find(name) {
                Some(slot) if self.usage[slot].sort == sort => self.usage[slot].occurrences += weight,
                Some(_) => return Err(PatternError::MixedKinds(name.to_string())),
                None => {
                    self.names.push(name.clone());
                    self.usage.push(Usage { sort, occurrences: weight });
                }
            }
        }
        if let Node::Not(inner) = &pattern.0 {
            negated.push((inner, depth + 1));
            return Ok(());
        }
        pattern.parts().iter().try_for_each(|part| self.collect(part, depth + 1, weight, negated))
    }

    /// `known` is how many of the variables a constraint may name here.
    fn check<T: Operation>(
        &self,
        pattern: &Pattern<T>,
        mut known: usize,
        mut doublings: usize,
    ) -> Result<(), PatternError> {
        match &pattern.0 {
            Node::AllOf(_) | Node::Not(_) | Node::Context(..)
                if pattern.parts().iter().any(Pattern::is_run) =>
            {
                return Err(PatternError::MisplacedSequence);
            }
            Node::AnyHead(..) | Node::Repeated { .. } if doublings == MAX_DOUBLINGS => {
                return Err(PatternError::TooLarge);
            }
            Node::AnyHead(..) | Node::Repeated { .. } => doublings += 1,
            Node::Not(_) => known = self.names.len(),
            Node::When(_, constraints) => {
                let mut names = constraints.iter().flat_map(|constraint| constraint.variables.iter());
                if let Some(name) = names.find(|name| self.find(name).is_none_or(|slot| slot >= known)) {
                    return Err(PatternError::UnknownVariable(name.to_string()));
                }
            }
            Node::Apply(head, parts) => {
                let arity = T::arity(head);
                if arity != (0..=usize::MAX) {
                    let (min, max) = total_width(parts, T::laws(head).has(Laws::ASSOCIATIVE));
                    if min > *arity.end() || max < *arity.start() {
                        return Err(PatternError::Arity);
                    }
                }
            }
            _ => {}
        }
        pattern.parts().iter().try_for_each(|part| self.check(part, known, doublings))
    }
}
