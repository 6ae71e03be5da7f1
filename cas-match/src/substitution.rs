//! The values that a match gives to variables.

use std::fmt;

use crate::Operation;
use crate::pattern::Name;

/// The value of a variable.
#[derive(Clone, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Value<T: Operation> {
    /// Of a dot, symbol or optional wildcard, or of a named term.
    Term(T),
    /// Of a plus or star wildcard, or of a named run of arguments.
    Sequence(Vec<T>),
    /// Of the head in [`Pattern::any_op`](crate::Pattern::any_op).
    Head(T::Head),
    /// Of [`Pattern::context`](crate::Pattern::context).
    Context(Context<T>),
}

impl<T: Operation> Value<T> {
    /// The terms of a sequence, a term alone, or else nothing.
    pub fn terms(&self) -> &[T] {
        match self {
            Self::Term(term) => std::slice::from_ref(term),
            Self::Sequence(terms) => terms,
            Self::Head(_) | Self::Context(_) => &[],
        }
    }
}

impl<T: Operation + fmt::Debug> fmt::Debug for Value<T>
where
    T::Head: fmt::Debug,
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Term(term) => term.fmt(f),
            Self::Sequence(terms) => terms.fmt(f),
            Self::Head(head) => head.fmt(f),
            Self::Context(context) => context.fmt(f),
        }
    }
}

/// A term with a hole in it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Context<T> {
    pub(crate) whole: T,
    pub(crate) position: Vec<usize>,
}

impl<T: Operation> Context<T> {
    /// The term, with the hole filled as it was found.
    pub fn whole(&self) -> &T {
        &self.whole
    }

    /// The child indices that lead from the root to the hole.
    pub fn position(&self) -> &[usize] {
        &self.position
    }

    /// The term with `filling` in the hole.
    pub fn fill(&self, filling: T) -> T {
        let mut ancestors = Vec::with_capacity(self.position.len());
        let mut here = &self.whole;
        for &index in &self.position {
            ancestors.push((here, index));
            here = &here.children()[index];
        }
        ancestors.into_iter().rev().fold(filling, |child, (parent, index)| {
            let mut children = parent.children().to_vec();
            children[index] = child;
            T::build(&parent.head().expect("a term with children has a head"), children)
        })
    }
}

/// An owned map from variable names to values, ordered by name.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Substitution<T: Operation> {
    entries: Vec<(Name, Value<T>)>,
}

impl<T: Operation> Default for Substitution<T> {
    fn default() -> Self {
        Self { entries: Vec::new() }
    }
}

impl<T: Operation> Substitution<T> {
    /// An empty substitution.
    pub fn new() -> Self {
        Self::default()
    }

    pub(crate) fn from_entries(mut entries: Vec<(Name, Value<T>)>) -> Self {
        entries.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        Self { entries }
    }

    /// Sets the value of `name`, and returns its former one.
    pub fn insert(&mut self, name: &str, value: Value<T>) -> Option<Value<T>> {
        match self.entries.binary_search_by(|entry| (*entry.0).cmp(name)) {
            Ok(at) => Some(std::mem::replace(&mut self.entries[at].1, value)),
            Err(at) => {
                self.entries.insert(at, (name.into(), value));
                None
            }
        }
    }

    /// The value of `name`.
    pub fn get(&self, name: &str) -> Option<&Value<T>> {
        self.entries.iter().find(|entry| *entry.0 == *name).map(|entry| &entry.1)
    }

    /// The value of `name`, if it is a term.
    pub fn term(&self, name: &str) -> Option<&T> {
        match self.get(name)? {
            Value::Term(term) => Some(term),
            _ => None,
        }
    }

    /// The value of `name` as [`Value::terms`]; empty if it has none.
    pub fn sequence(&self, name: &str) -> &[T] {
        self.get(name).map_or(&[], Value::terms)
    }

    /// The names and their values.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, &Value<T>)> {
        self.entries.iter().map(|(name, value)| (&**name, value))
    }

    /// The number of variables.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Whether there are no variables.
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// The entries of both, or `None` if they give one name different values.
    pub fn union(&self, other: &Self) -> Option<Self> {
        let mut union = self.clone();
        for (name, value) in other.iter() {
            if union.insert(name, value.clone()).is_some_and(|former| former != *value) {
                return None;
            }
        }
        Some(union)
    }
}

impl<T: Operation, N: AsRef<str>> FromIterator<(N, Value<T>)> for Substitution<T> {
    fn from_iter<I: IntoIterator<Item = (N, Value<T>)>>(entries: I) -> Self {
        let mut substitution = Self::new();
        for (name, value) in entries {
            substitution.insert(name.as_ref(), value);
        }
        substitution
    }
}

impl<T: Operation> fmt::Debug for Substitution<T>
where
    Value<T>: fmt::Debug,
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}
