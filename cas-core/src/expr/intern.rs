//! The table that keeps one copy of each expression.

use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use hashconsing::{HConsed, HConsign, HashConsign};
use rustc_hash::FxBuildHasher;

use super::{Atom, Expr, Func};

pub(super) type Shared = HConsed<Node>;

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Body {
    Atom(Atom),
    Compound(Func, Arc<[Expr]>),
}

/// An expression's body and the facts that are noted once about it.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Node {
    pub hash: u64,
    pub body: Body,
    pub symbols: u64,
    pub size: u32,
    pub depth: u16,
    pub flags: u8,
}

pub(super) const NONCOMMUTATIVE: u8 = 1;
pub(super) const UNBOUNDED: u8 = 2;
pub(super) const INEXACT: u8 = 4;

impl Hash for Node {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.hash);
    }
}

pub(super) fn atom(atom: Atom) -> Expr {
    let (symbols, flags) = match &atom {
        Atom::Symbol(symbol) => (symbol.mask(), if symbol.is_commutative() { 0 } else { NONCOMMUTATIVE }),
        Atom::Constant(constant) if constant.is_unbounded() => (0, UNBOUNDED),
        Atom::Number(crate::number::Number::Inexact(_)) => (0, INEXACT),
        _ => (0, 0),
    };
    share(Node {
        hash: FxBuildHasher.hash_one(&atom),
        body: Body::Atom(atom),
        symbols,
        size: 1,
        depth: 1,
        flags,
    })
}

pub(super) fn compound(func: Func, args: &[Expr]) -> Expr {
    let hash = FxBuildHasher.hash_one((func, args));
    let (mut symbols, mut size, mut depth, mut flags) = (0, 1u32, 0, 0);
    for arg in args {
        symbols |= arg.0.symbols;
        size = size.saturating_add(arg.0.size);
        depth = depth.max(arg.0.depth);
        flags |= arg.0.flags;
    }
    if let Func::Function(function) = func
        && let Some(commutes) = function.definition().commutes
    {
        flags = if commutes { flags & !NONCOMMUTATIVE } else { flags | NONCOMMUTATIVE };
    }
    let depth = depth.saturating_add(1);
    share(Node { hash, body: Body::Compound(func, args.into()), symbols, size, depth, flags })
}

struct Table {
    nodes: HConsign<Node, FxBuildHasher>,
    collect_at: usize,
}

const FIRST_COLLECTION: usize = 1 << 16;

fn share(node: Node) -> Expr {
    static TABLE: LazyLock<Mutex<Table>> = LazyLock::new(|| {
        Mutex::new(Table { nodes: HConsign::with_hasher(FxBuildHasher), collect_at: FIRST_COLLECTION })
    });
    crate::budget::tick();
    let mut table = TABLE.lock().unwrap_or_else(PoisonError::into_inner);
    if table.nodes.len() >= table.collect_at {
        table.nodes.collect();
        table.collect_at = FIRST_COLLECTION.max(2 * table.nodes.len());
    }
    Expr(table.nodes.mk(node))
}
