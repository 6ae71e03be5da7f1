//! The nodes of the DAG, and the facts that are noted once about each.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::table::share;
use super::{Atom, Expr, Func};

pub(super) enum Body {
    Atom(Atom),
    Compound(Func, SmallVec<[Expr; 3]>),
}

/// An expression's body and the facts that are noted once about it.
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

pub(super) fn atom(atom: Atom) -> Expr {
    let (symbols, flags) = match &atom {
        Atom::Symbol(symbol) => (symbol.mask(), if symbol.is_commutative() { 0 } else { NONCOMMUTATIVE }),
        Atom::Constant(constant) if constant.is_unbounded() => (0, UNBOUNDED),
        Atom::Number(cas_number::Number::Inexact(_)) => (0, INEXACT),
        _ => (0, 0),
    };
    let hash = FxBuildHasher.hash_one(&atom);
    let make = || Node { hash, body: Body::Atom(atom.clone()), symbols, size: 1, depth: 1, flags };
    share(hash, |body| matches!(body, Body::Atom(own) if *own == atom), make)
}

pub(super) fn compound(func: Func, args: &[Expr]) -> Expr {
    let hash = FxBuildHasher.hash_one((func, args));
    let is_wanted =
        |body: &Body| matches!(body, Body::Compound(own, parts) if *own == func && parts[..] == *args);
    share(hash, is_wanted, || new_compound(hash, func, args))
}

fn new_compound(hash: u64, func: Func, args: &[Expr]) -> Node {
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
    if let (Func::Function(function), [polynomial, variable, index]) = (func, args)
        && function == crate::functions::ROOT_OF
    {
        let parameters =
            polynomial.free_symbols().into_iter().filter(|symbol| Some(*symbol) != variable.as_symbol());
        symbols = parameters.fold(index.0.symbols, |mask, symbol| mask | symbol.mask());
    }
    let depth = depth.saturating_add(1);
    Node { hash, body: Body::Compound(func, args.into()), symbols, size, depth, flags }
}
