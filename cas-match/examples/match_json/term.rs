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
    /// Commutative arguments are sorted by this: the number of children, and then the order of creation.
    rank: u64,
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
    /// Room for the children of new terms.
    spare: &'static mut [Term],
}

impl Table {
    fn keep(&mut self, terms: &[Term]) -> &'static [Term] {
        if self.spare.len() < terms.len() {
            self.spare = vec![terms[0]; terms.len().max(1024)].leak();
        }
        let kept = self.spare.split_off_mut(..terms.len()).unwrap_or_default();
        kept.copy_from_slice(terms);
        kept
    }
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
                rank: table.count.into(),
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
            let mut flat =
                Vec::with_capacity(children.iter().map(|child| child.0.children.len().max(1)).sum());
            for child in &children {
                flat.extend_from_slice(if is_nested(child) {
                    child.0.children
                } else {
                    std::slice::from_ref(child)
                });
            }
            children = flat;
        }
        if head.laws.has(Laws::ONE_IDENTITY) && children.len() == 1 {
            return children[0];
        }
        if head.laws.has(Laws::COMMUTATIVE) {
            children.sort_by_key(|child| child.0.rank);
        }
        let hash = FxBuildHasher.hash_one((head, &children));
        TABLE.with_borrow_mut(|table| {
            let collision = table.applications.get(&hash).copied();
            let mut chain = std::iter::successors(collision, |term| term.0.collision);
            chain.find(|term| term.0.head == Some(head) && term.0.children == children).unwrap_or_else(|| {
                table.count += 1;
                let node = Node {
                    rank: (children.len() as u64) << 32 | u64::from(table.count),
                    head: Some(head),
                    children: table.keep(&children),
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
