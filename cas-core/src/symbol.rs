//! Symbols. A symbol carries what was declared of it, so an expression means the same in every context.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::{Mutex, PoisonError};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::{Assumptions, MatrixType};

/// Each one-letter symbol has a bit of the symbol mask to itself; all others share the rest.
const LETTER_BITS: u32 = 52;

/// A named unknown. Two symbols are equal when their names and declarations are.
#[derive(Clone, Copy)]
pub struct Symbol(&'static Entry);

struct Entry {
    name: &'static str,
    traits: Traits,
    hash: u64,
    /// The first bytes of the name, which nearly always settle the order.
    prefix: u64,
    bit: u32,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Traits {
    assumptions: Assumptions,
    noncommutative: bool,
    matrix: Option<MatrixType>,
    /// Tells apart symbols that must not be confused although they print alike.
    serial: u32,
}

impl Symbol {
    /// The complex, commuting symbol with this name.
    pub fn new(name: &str) -> Self {
        Self::intern(name, Traits::default())
    }

    fn intern(name: &str, traits: Traits) -> Self {
        static TABLE: Mutex<HashTable<Symbol>> = Mutex::new(HashTable::new());
        let hash = FxBuildHasher.hash_one((name, traits));
        let mut table = TABLE.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = table.find(hash, |known| known.0.name == name && known.0.traits == traits) {
            return *known;
        }
        let name: &'static str = name.to_owned().leak();
        let bit = match name.as_bytes() {
            [letter @ b'a'..=b'z'] if traits == Traits::default() => u32::from(letter - b'a'),
            [letter @ b'A'..=b'Z'] if traits == Traits::default() => u32::from(letter - b'A') + 26,
            _ => LETTER_BITS + (hash >> 32) as u32 % (u64::BITS - LETTER_BITS),
        };
        let prefix =
            u64::from_be_bytes(std::array::from_fn(|at| name.as_bytes().get(at).copied().unwrap_or(0)));
        let symbol = Self(Box::leak(Box::new(Entry { name, traits, hash, prefix, bit })));
        table.insert_unique(hash, symbol, |known| known.0.hash);
        symbol
    }

    /// The name.
    pub fn name(self) -> &'static str {
        self.0.name
    }

    /// What was declared of the symbol's value.
    pub fn assumptions(self) -> Assumptions {
        self.0.traits.assumptions
    }

    /// The symbol of the same name with these assumptions.
    #[must_use]
    pub fn assuming(self, assumptions: Assumptions) -> Self {
        Self::intern(self.name(), Traits { assumptions, ..self.0.traits })
    }

    /// The symbol of the same name that keeps its place in a product.
    #[must_use]
    pub fn noncommutative(self) -> Self {
        Self::intern(self.name(), Traits { noncommutative: true, ..self.0.traits })
    }

    /// The symbol of the same name that stands for a real matrix of this type.
    #[must_use]
    pub fn matrix(self, matrix: MatrixType) -> Self {
        Self::intern(self.name(), Traits { noncommutative: true, matrix: Some(matrix), ..self.0.traits })
    }

    /// The shape and properties, if the symbol stands for a matrix.
    pub fn matrix_type(self) -> Option<MatrixType> {
        self.0.traits.matrix
    }

    /// Whether the symbol may move within a product.
    pub fn is_commutative(self) -> bool {
        !self.0.traits.noncommutative
    }

    /// A namesake that no text can spell, one for each `serial`: a variable for an algorithm's own use.
    #[must_use]
    pub fn private(self, serial: u32) -> Self {
        Self::intern(self.name(), Traits { serial: serial.saturating_add(1), ..self.0.traits })
    }

    /// Whether nothing is declared of it.
    pub(crate) fn is_plain(self) -> bool {
        self.0.traits == Traits::default()
    }

    pub(crate) fn is_private(self) -> bool {
        self.0.traits.serial != 0
    }

    /// The bits of the mask that declared symbols and those with longer names have.
    pub(crate) const SHARED_BITS: u64 = u64::MAX << LETTER_BITS;

    pub(crate) fn mask(self) -> u64 {
        1 << self.0.bit
    }

    pub(crate) fn owns_its_mask(self) -> bool {
        self.0.bit < LETTER_BITS
    }
}

impl PartialEq for Symbol {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Symbol {}

impl Hash for Symbol {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl Ord for Symbol {
    fn cmp(&self, other: &Self) -> Ordering {
        let (a, b) = (self.0, other.0);
        a.prefix.cmp(&b.prefix).then_with(|| (a.name, a.traits).cmp(&(b.name, b.traits)))
    }
}

impl PartialOrd for Symbol {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
