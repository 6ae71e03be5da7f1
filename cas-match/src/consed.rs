//! A ready-made term type, for a program that has no tree of its own. Equal terms are one value in memory.
//!
//! ```
//! use cas_match::consed::{Head, Term};
//! use cas_match::{Laws, Matcher, Pattern};
//!
//! let plus = Head::new("+", Laws::ACI);
//! let [a, b, c] = ["a", "b", "c"].map(Term::atom);
//! let sum = plus.apply([c.clone(), plus.apply([b, a])]);
//! assert_eq!(sum.to_string(), "+(a, b, c)");
//!
//! let matcher = Matcher::new(Pattern::op(plus, [Pattern::term(c), Pattern::dot("rest")]))?;
//! assert_eq!(matcher.matches(&sum).next().unwrap().term("rest").unwrap().to_string(), "+(a, b)");
//! # Ok::<(), cas_match::PatternError>(())
//! ```

use std::cmp::Ordering;
use std::fmt;
use std::sync::{Arc, LazyLock, RwLock};

use hashconsing::{HConsed, HConsign, HashConsign};

use crate::{Laws, Operation};

static TERMS: LazyLock<RwLock<HConsign<Node>>> = LazyLock::new(|| RwLock::new(HConsign::empty()));

/// The name of an operation, with its laws.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Head {
    name: Arc<str>,
    laws: Laws,
}

/// A name, or an operation on terms. It is compared and hashed in constant time.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Term(HConsed<Node>);

#[derive(Clone, PartialEq, Eq, Hash)]
struct Node {
    head: Head,
    /// An atom has none.
    children: Option<Vec<Term>>,
}

impl Head {
    /// The operation with this name and these laws.
    pub fn new(name: &str, laws: Laws) -> Self {
        Self { name: name.into(), laws }
    }

    /// The operation on `children`, flattened and sorted as its laws allow.
    pub fn apply(&self, children: impl IntoIterator<Item = Term>) -> Term {
        let mut flat = Vec::new();
        for child in children {
            match &child.0.children {
                Some(inner) if self.laws.has(Laws::ASSOCIATIVE) && child.0.head == *self => {
                    flat.extend_from_slice(inner)
                }
                _ => flat.push(child),
            }
        }
        if self.laws.has(Laws::COMMUTATIVE) {
            flat.sort();
        }
        match &flat[..] {
            [only] if self.laws.has(Laws::ONE_IDENTITY) => only.clone(),
            _ => Term(TERMS.mk(Node { head: self.clone(), children: Some(flat) })),
        }
    }
}

impl Term {
    /// The atom with this name.
    pub fn atom(name: &str) -> Self {
        Self(TERMS.mk(Node { head: Head::new(name, Laws::NONE), children: None }))
    }

    /// The name of the atom, or of the operation.
    pub fn name(&self) -> &str {
        &self.0.head.name
    }

    /// Frees the terms that are no longer in use. It takes a pass over all terms for each level of a dead one.
    pub fn collect() {
        TERMS.collect();
    }
}

impl Operation for Term {
    type Head = Head;

    fn head(&self) -> Option<Head> {
        self.0.children.as_ref().map(|_| self.0.head.clone())
    }

    fn children(&self) -> &[Self] {
        self.0.children.as_deref().unwrap_or_default()
    }

    fn build(head: &Head, children: Vec<Self>) -> Self {
        head.apply(children)
    }

    fn laws(head: &Head) -> Laws {
        head.laws
    }
}

/// By structure, so that the order of arguments is the same on every run.
impl Ord for Term {
    fn cmp(&self, other: &Self) -> Ordering {
        if self == other {
            return Ordering::Equal;
        }
        let by_structure = (self.name(), &self.0.children).cmp(&(other.name(), &other.0.children));
        by_structure.then_with(|| self.0.uid().cmp(&other.0.uid()))
    }
}

impl PartialOrd for Term {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Head {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(children) = &self.0.children else { return f.write_str(self.name()) };
        write!(f, "{}({})", self.name(), children.iter().map(Self::to_string).collect::<Vec<_>>().join(", "))
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
