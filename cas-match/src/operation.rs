//! The adapter through which the matcher sees a tree type.

use std::hash::Hash;
use std::ops::{BitOr, RangeInclusive};

/// A tree type that can be matched: a term is a leaf, or an operation (its head) applied to children.
///
/// Terms must be in normal form under their head's [`Laws`], and [`build`](Self::build) must keep them
/// so: flat if associative, and sorted in any fixed order if commutative.
pub trait Operation: Clone + Eq + Hash {
    /// What names an operation. It is cloned often, so keep it small.
    type Head: Clone + Eq + Hash;

    /// The operation at the root, or `None` for a leaf.
    fn head(&self) -> Option<Self::Head>;

    /// The arguments of the operation; none for a leaf.
    fn children(&self) -> &[Self];

    /// Applies `head` to `children`. Matching calls this only when such a value is asked for.
    fn build(head: &Self::Head, children: Vec<Self>) -> Self;

    /// [`build`](Self::build) as rewriting calls it. Provide it if the type has no use for a `Vec`.
    fn build_from(head: &Self::Head, children: &[Self]) -> Self {
        Self::build(head, children.to_vec())
    }

    /// The laws that `head` obeys.
    fn laws(_head: &Self::Head) -> Laws {
        Laws::NONE
    }

    /// How many arguments `head` takes. A pattern that cannot have so many is refused.
    fn arity(_head: &Self::Head) -> RangeInclusive<usize> {
        0..=usize::MAX
    }

    /// Whether this term may move freely among the arguments of a [`Laws::PARTLY_COMMUTATIVE`] operation.
    fn commutes(&self) -> bool {
        true
    }

    /// Called regularly during long searches. It may unwind to interrupt them; no lock is held.
    fn tick() {}
}

/// The equational laws of an operation. Combine them with `|`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Laws(u8);

impl Laws {
    /// Arguments are matched one by one, in order.
    pub const NONE: Self = Self(0);
    /// `f(a, f(b, c)) = f(a, b, c)`: a dot wildcard may take several arguments, as `f(...)`.
    pub const ASSOCIATIVE: Self = Self(1);
    /// `f(a, b) = f(b, a)`.
    pub const COMMUTATIVE: Self = Self(2);
    /// `f(a) = a`: a pattern `f(...)` also matches any term `t`, read as `f(t)`.
    pub const ONE_IDENTITY: Self = Self(4);
    /// One-identity, except that a term already headed by `f` is not read as `f(t)`. It suits powers:
    /// `u_^m_.` then matches `x^3` only with `m = 3`.
    pub const ONE_IDENTITY_UNLESS_HEADED: Self = Self(4 | 8);
    /// Commutative, except that arguments for which [`Operation::commutes`] is false keep their order.
    pub const PARTLY_COMMUTATIVE: Self = Self(2 | 16);
    /// Associative, commutative and one-identity, like a sum.
    pub const ACI: Self = Self(1 | 2 | 4);

    /// Both sets of laws; `|` for constants.
    #[must_use]
    pub const fn and(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// Whether all of `other` hold.
    pub const fn has(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }
}

impl BitOr for Laws {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        self.and(other)
    }
}
