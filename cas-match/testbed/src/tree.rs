//! A plain tree whose operations get their laws from their names.

use std::fmt;
use std::sync::Arc;

use cas_match::{Laws, Operation};

/// Up to eight bytes of text, compared as one word.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Name([u8; 8]);

impl Name {
    pub fn new(text: &str) -> Self {
        let mut bytes = [0; 8];
        bytes[..text.len()].copy_from_slice(text.as_bytes());
        Self(bytes)
    }

    pub fn as_str(&self) -> &str {
        std::str::from_utf8(&self.0).unwrap().trim_end_matches('\0')
    }

    pub fn initial(self) -> u8 {
        self.0[0]
    }
}

impl std::hash::Hash for Name {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        state.write_u64(u64::from_le_bytes(self.0));
    }
}

#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Tree {
    Int(i64),
    Symbol(Name),
    Node(Name, Arc<[Tree]>),
}

impl Operation for Tree {
    type Head = Name;

    fn head(&self) -> Option<Name> {
        if let Self::Node(head, _) = self { Some(*head) } else { None }
    }

    fn children(&self) -> &[Self] {
        if let Self::Node(_, children) = self { children } else { &[] }
    }

    fn build(head: &Name, children: Vec<Self>) -> Self {
        let laws = Self::laws(head);
        let mut flat = Vec::with_capacity(children.len());
        for child in children {
            if laws.has(Laws::ASSOCIATIVE) && child.head() == Some(*head) {
                flat.extend_from_slice(child.children());
            } else {
                flat.push(child);
            }
        }
        sort_under(laws, &mut flat);
        if laws.has(Laws::ONE_IDENTITY) && flat.len() == 1 {
            flat.remove(0)
        } else {
            Self::Node(*head, flat.into())
        }
    }

    fn laws(head: &Name) -> Laws {
        match &head.0 {
            b"add\0\0\0\0\0" | b"mul\0\0\0\0\0" => Laws::ACI,
            b"times\0\0\0" => Laws::ASSOCIATIVE | Laws::ONE_IDENTITY,
            b"prod\0\0\0\0" => Laws::ACI | Laws::PARTLY_COMMUTATIVE,
            b"pow\0\0\0\0\0" => Laws::ONE_IDENTITY_UNLESS_HEADED,
            b"fa\0\0\0\0\0\0" => Laws::ASSOCIATIVE,
            b"fc\0\0\0\0\0\0" => Laws::COMMUTATIVE,
            b"fi\0\0\0\0\0\0" => Laws::ONE_IDENTITY,
            b"fac\0\0\0\0\0" => Laws::ASSOCIATIVE | Laws::COMMUTATIVE,
            b"fci\0\0\0\0\0" => Laws::COMMUTATIVE | Laws::ONE_IDENTITY,
            _ => Laws::NONE,
        }
    }

    fn arity(head: &Name) -> std::ops::RangeInclusive<usize> {
        if *head == Name::new("inv") { 1..=1 } else { 0..=usize::MAX }
    }

    /// Capital letters are matrices.
    fn commutes(&self) -> bool {
        !matches!(self, Self::Symbol(name) if name.initial().is_ascii_uppercase())
    }
}

/// Puts arguments in the order of an operation with these laws.
pub fn sort_under(laws: Laws, terms: &mut [Tree]) {
    if laws.has(Laws::PARTLY_COMMUTATIVE) {
        terms.sort_by_cached_key(|term| term.commutes().then(|| term.clone()).ok_or(()));
    } else if laws.has(Laws::COMMUTATIVE) {
        terms.sort();
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Int(value) => write!(f, "{value}"),
            Self::Symbol(name) => write!(f, "{name}"),
            Self::Node(head, children) => {
                write!(f, "{head}({})", children.iter().map(Self::to_string).collect::<Vec<_>>().join(", "))
            }
        }
    }
}

impl fmt::Debug for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}
