//! Patterns for children that are found by key, as in a JSON object.

use crate::{Filter, Operation, Pattern};

/// Builds a pattern for an object: a commutative operation whose children are entries, each an operation
/// with its key as the head and its value as the only child.
///
/// Finish it with [`others`](Self::others) or [`exact`](Self::exact). For an entry
/// with any key, use [`Pattern::any_op`].
#[derive(Clone)]
pub struct Keyed<T: Operation> {
    object: T::Head,
    entries: Vec<Pattern<T>>,
}

impl<T: Operation + 'static> Keyed<T> {
    /// A pattern for objects with the head `object`, so far without entries.
    pub fn new(object: T::Head) -> Self {
        Self { object, entries: Vec::new() }
    }

    /// The object has `key`, with a value that matches `value`.
    #[must_use]
    pub fn key(self, key: T::Head, value: Pattern<T>) -> Self {
        self.entry(Pattern::op(key, [value]))
    }

    /// Binds `name` to the value of `key`, or to `default` if the object has no such key.
    #[must_use]
    pub fn optional_key(self, key: T::Head, name: &str, default: T) -> Self {
        let present = Pattern::op(key.clone(), [Pattern::dot(name)]);
        let takes_default = Pattern::optional(name, default).filter(Filter::new(|_| false));
        self.entry(Pattern::any_of([present, Pattern::sequence([Self::absent(key), takes_default])]))
    }

    /// The object has no `key`.
    #[must_use]
    pub fn without_key(self, key: T::Head) -> Self {
        self.entry(Self::absent(key))
    }

    /// Must take every entry with `key`, and may take none.
    fn absent(key: T::Head) -> Pattern<T> {
        Pattern::op(key, [Pattern::star("_")]).repeated(0..=0).greedy()
    }

    /// The object has an entry that matches `entry`.
    #[must_use]
    pub fn entry(mut self, entry: Pattern<T>) -> Self {
        self.entries.push(entry);
        self
    }

    /// The pattern, with the other entries bound to the sequence `name` (`"_"` to ignore them).
    pub fn others(self, name: &str) -> Pattern<T> {
        self.entry(Pattern::star(name)).exact()
    }

    /// The pattern, with no other entries allowed.
    pub fn exact(self) -> Pattern<T> {
        Pattern::op(self.object, self.entries)
    }
}
