//! The values that a match gives to variables.

use std::fmt;
use std::hash::{Hash, Hasher};

use crate::Operation;
use crate::machine::{Order, same_reordered};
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
#[derive(Clone)]
pub struct Substitution<T: Operation> {
    entries: Vec<Entry<T>>,
}

#[derive(Clone)]
pub(crate) struct Entry<T: Operation> {
    pub name: Name,
    pub value: Value<T>,
    pub is_multiset: bool,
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

    pub(crate) fn from_entries(mut entries: Vec<Entry<T>>) -> Self {
        entries.sort_unstable_by(|a, b| a.name.cmp(&b.name));
        Self { entries }
    }

    fn entry(&self, name: &str) -> Option<&Entry<T>> {
        self.entries.iter().find(|entry| *entry.name == *name)
    }

    fn put(&mut self, entry: Entry<T>) -> Option<Value<T>> {
        match self.entries.binary_search_by(|known| known.name.cmp(&entry.name)) {
            Ok(at) => Some(std::mem::replace(&mut self.entries[at], entry).value),
            Err(at) => {
                self.entries.insert(at, entry);
                None
            }
        }
    }

    /// Sets the value of `name`, and returns its former one.
    pub fn insert(&mut self, name: &str, value: Value<T>) -> Option<Value<T>> {
        self.put(Entry { name: name.into(), value, is_multiset: false })
    }

    /// Sets `name` to a sequence whose order is left open, and returns its former value.
    pub fn insert_multiset(&mut self, name: &str, terms: Vec<T>) -> Option<Value<T>> {
        self.put(Entry { name: name.into(), value: Value::Sequence(terms), is_multiset: true })
    }

    /// Whether `name` is a sequence whose order is open, as it is if only commutative operations hold it.
    pub fn is_multiset(&self, name: &str) -> bool {
        self.entry(name).is_some_and(|entry| entry.is_multiset)
    }

    /// The value of `name`.
    pub fn get(&self, name: &str) -> Option<&Value<T>> {
        self.entry(name).map(|entry| &entry.value)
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
        self.entries.iter().map(|entry| (&*entry.name, &entry.value))
    }

    /// The number of variables.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Whether there are no variables.
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// The entries of both, or `None` if they give one name different values. A multiset agrees with any
    /// order of its terms, and takes on the order of a sequence.
    pub fn union(&self, other: &Self) -> Option<Self> {
        let mut union = self.clone();
        other.entries.iter().all(|entry| union.merge(entry.clone())).then_some(union)
    }

    /// The same values under the names that `rename` gives, or `None` if different values get one name.
    pub fn renamed<N: AsRef<str>>(&self, rename: impl Fn(&str) -> N) -> Option<Self> {
        let mut renamed = Self::new();
        let moved = |entry: &Entry<T>| Entry { name: rename(&entry.name).as_ref().into(), ..entry.clone() };
        self.entries.iter().all(|entry| renamed.merge(moved(entry))).then_some(renamed)
    }

    fn merge(&mut self, entry: Entry<T>) -> bool {
        let Some(known) = self.entry(&entry.name) else { return self.put(entry).is_none() };
        let agrees = match (&known.value, &entry.value) {
            (Value::Sequence(a), Value::Sequence(b)) if known.is_multiset || entry.is_multiset => {
                a.len() == b.len() && same_reordered(a.iter().collect(), b.iter().collect(), Order::Free)
            }
            (a, b) => a == b,
        };
        if known.is_multiset && !entry.is_multiset {
            self.put(entry);
        }
        agrees
    }
}

impl<T: Operation> PartialEq for Substitution<T> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl<T: Operation> Eq for Substitution<T> {}

impl<T: Operation> Hash for Substitution<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.iter().for_each(|entry| entry.hash(state));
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
