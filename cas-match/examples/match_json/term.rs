//! Hash-consed terms that live as long as the program.

use std::cell::RefCell;
use std::hash::{BuildHasher, Hash, Hasher};

use cas_match::{Laws, Operation};
use rustc_hash::{FxBuildHasher, FxHashMap};

/// An operation: its index in the case's table, and its laws.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Head {
    pub index: u32,
    pub laws: Laws,
}

impl Hash for Head {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.index.hash(state);
    }
}

#[derive(Clone, Copy)]
pub struct Term(&'static Node);

struct Node {
    /// The order of creation, by which commutative arguments are sorted.
    id: u32,
    head: Option<Head>,
    children: &'static [Term],
    symbol: Option<&'static Symbol>,
    /// An older application with the same hash.
    collision: Option<Term>,
}

/// A leaf. Its kind and properties are indices into the case's table of words.
pub struct Symbol {
    pub name: String,
    pub kind: Option<usize>,
    pub properties: Vec<usize>,
}

#[derive(Default)]
struct Table {
    applications: FxHashMap<u64, Term>,
    count: u32,
}

thread_local! {
    static TABLE: RefCell<Table> = RefCell::default();
}

impl Term {
    /// A leaf that differs from all others.
    pub fn new_symbol(symbol: Symbol) -> Self {
        TABLE.with_borrow_mut(|table| {
            table.count += 1;
            let symbol = Some(&*Box::leak(Box::new(symbol)));
            Self(Box::leak(Box::new(Node {
                id: table.count,
                head: None,
                children: &[],
                symbol,
                collision: None,
            })))
        })
    }

    pub fn symbol(self) -> Option<&'static Symbol> {
        self.0.symbol
    }

    pub fn contains(self, part: Self) -> bool {
        self == part || self.0.children.iter().any(|child| child.contains(part))
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Term {}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::ptr::hash(self.0, state);
    }
}

impl Operation for Term {
    type Head = Head;

    fn head(&self) -> Option<Head> {
        self.0.head
    }

    fn children(&self) -> &[Self] {
        self.0.children
    }

    fn laws(head: &Head) -> Laws {
        head.laws
    }

    fn build(&head: &Head, mut children: Vec<Self>) -> Self {
        let is_nested = |child: &Self| child.0.head == Some(head);
        if head.laws.has(Laws::ASSOCIATIVE) && children.iter().any(is_nested) {
            let flat = children
                .iter()
                .map(|child| if is_nested(child) { child.0.children } else { std::slice::from_ref(child) });
            children = flat.collect::<Vec<_>>().concat();
        }
        if head.laws.has(Laws::ONE_IDENTITY) && children.len() == 1 {
            return children[0];
        }
        if head.laws.has(Laws::COMMUTATIVE) {
            children.sort_by_key(|child| child.0.id);
        }
        let hash = FxBuildHasher.hash_one((head, &children));
        TABLE.with_borrow_mut(|table| {
            let collision = table.applications.get(&hash).copied();
            let mut chain = std::iter::successors(collision, |term| term.0.collision);
            chain.find(|term| term.0.head == Some(head) && term.0.children == children).unwrap_or_else(|| {
                table.count += 1;
                let node = Node {
                    id: table.count,
                    head: Some(head),
                    children: children.leak(),
                    symbol: None,
                    collision,
                };
                let term = Self(Box::leak(Box::new(node)));
                table.applications.insert(hash, term);
                term
            })
        })
    }
}
