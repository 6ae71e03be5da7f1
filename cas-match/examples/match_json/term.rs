//! Hash-consed terms that live as long as the program.

use std::cell::RefCell;
use std::hash::{Hash, Hasher};
use std::num::NonZeroU32;

use cas_match::{Laws, Operation};
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxHasher;

/// An operation: its place in the case's table, from 1, and its laws.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Head {
    pub place: NonZeroU32,
    pub laws: Laws,
}

impl Hash for Head {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.place.hash(state);
    }
}

#[derive(Clone, Copy)]
pub struct Term(&'static Node);

#[derive(Clone)]
struct Node {
    /// Commutative arguments are sorted by this: the number of children, and then the order of creation.
    rank: u64,
    head: Option<Head>,
    children: &'static [Term],
    symbol: Option<&'static Symbol>,
}

/// A leaf. Its kind and properties are indices into the case's table of words.
pub struct Symbol {
    pub name: String,
    pub kind: Option<usize>,
    pub properties: Vec<usize>,
}

struct Table {
    applications: HashTable<Term>,
    store: Store,
    /// The children of the term being built.
    children: Vec<Term>,
}

/// Hands out memory from blocks that are never freed.
#[derive(Default)]
struct Store {
    count: u32,
    nodes: &'static mut [Node],
    children: &'static mut [Term],
}

fn keep<T: Clone>(block: &mut &'static mut [T], items: &[T]) -> &'static [T] {
    if block.len() < items.len() {
        *block = vec![items[0].clone(); items.len().max(256)].leak();
    }
    let kept = block.split_off_mut(..items.len()).unwrap_or_default();
    kept.clone_from_slice(items);
    kept
}

impl Store {
    fn term(&mut self, head: Option<Head>, children: &[Term], symbol: Option<&'static Symbol>) -> Term {
        self.count += 1;
        let rank = (children.len() as u64) << 32 | u64::from(self.count);
        let node = Node { rank, head, children: keep(&mut self.children, children), symbol };
        Term(&keep(&mut self.nodes, &[node])[0])
    }
}

impl Table {
    fn apply(&mut self, head: Head, arguments: &[Term]) -> Term {
        let children = &mut self.children;
        let flattens = Some(head).filter(|head| head.laws.has(Laws::ASSOCIATIVE));
        children.clear();
        for &argument in arguments {
            if flattens.is_some() && argument.0.head == flattens {
                children.extend_from_slice(argument.0.children);
            } else {
                children.push(argument);
            }
        }
        if head.laws.has(Laws::ONE_IDENTITY) && children.len() == 1 {
            return children[0];
        }
        if head.laws.has(Laws::COMMUTATIVE) {
            children.sort_by_key(|child| child.0.rank);
        }

        let is_same = |term: &Term| term.0.head == Some(head) && term.0.children == children;
        match self
            .applications
            .entry(hash(Some(head), children), is_same, |term| hash(term.0.head, term.0.children))
        {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(place) => *place.insert(self.store.term(Some(head), children, None)).get(),
        }
    }
}

fn hash(head: Option<Head>, children: &[Term]) -> u64 {
    let mut hasher = FxHasher::with_seed(head.map_or(0, |head| head.place.get() as usize));
    Term::hash_slice(children, &mut hasher);
    hasher.finish()
}

thread_local! {
    static TABLE: RefCell<Table> = RefCell::new(Table { applications: HashTable::with_capacity(3000), store: Store::default(), children: Vec::new() });
}

impl Term {
    /// A leaf that differs from all others.
    pub fn new_symbol(symbol: Symbol) -> Self {
        TABLE.with_borrow_mut(|table| table.store.term(None, &[], Some(Box::leak(Box::new(symbol)))))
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

    fn build(head: &Head, children: Vec<Self>) -> Self {
        Self::build_from(head, &children)
    }

    fn build_from(&head: &Head, children: &[Self]) -> Self {
        TABLE.with_borrow_mut(|table| table.apply(head, children))
    }
}
