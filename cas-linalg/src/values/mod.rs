//! Matrix values in a normal form, each stored once, so that equal intermediates have one name.
//!
//! A value is a sum of terms, and a term is a scalar times a chain of factors. Transposes and inverses sit on the
//! factors. Brackets are not multiplied out: a factor may be a whole value.

mod infer;
mod read;

use cas_core::MatrixProperty::{self, Diagonal, Orthogonal, Permutation, Symmetric};
use cas_core::{Expr, MatrixType, Symbol, budget};
pub(crate) use infer::inverse_kind;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Id(u32);

impl Id {
    pub fn at(index: usize) -> Self {
        Self(u32::try_from(index).expect("the search is bounded"))
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A stored matrix as it is used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Factor {
    pub value: Id,
    pub transposed: bool,
    pub inverted: bool,
}

impl From<Id> for Factor {
    fn from(value: Id) -> Self {
        Self { value, transposed: false, inverted: false }
    }
}

pub(crate) type Chain = SmallVec<[Factor; 4]>;

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Term {
    pub chain: Chain,
    pub scale: Expr,
}

impl Term {
    pub fn new(scale: &Expr, chain: &[Factor]) -> Self {
        Self { scale: scale.clone(), chain: chain.into() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Method {
    /// `L*transpose(L)`
    Cholesky,
    /// `P*L*U`
    Lu,
    /// Bunch and Kaufman's, whose factors only LAPACK's own solvers can use.
    Ldlt,
}

impl Method {
    pub fn routine(self) -> &'static str {
        match self {
            Self::Cholesky => "potrf",
            Self::Lu => "getrf",
            Self::Ldlt => "sytrf",
        }
    }

    pub fn parts(self) -> u8 {
        if self == Self::Lu { 3 } else { 1 }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Value {
    Input(Symbol),
    Identity(u32),
    Zero(u32, u32),
    /// One of the factors of a value, counted from the left.
    Part(Method, Id, u8),
    Sum(Vec<Term>),
}

/// How a matrix lies in memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Storage {
    Dense,
    Diagonal,
    Permutation,
}

impl Storage {
    pub fn of(kind: MatrixType) -> Self {
        match kind {
            _ if kind.has(Diagonal) && kind.is_square() => Self::Diagonal,
            _ if kind.has(Permutation) => Self::Permutation,
            _ => Self::Dense,
        }
    }
}

#[derive(Default)]
pub(crate) struct Values {
    list: Vec<(Value, MatrixType)>,
    index: FxHashMap<Value, Id>,
    transposes: FxHashMap<Id, Id>,
    /// What the names of earlier results stand for.
    pub named: FxHashMap<Expr, Id>,
    /// Symbols that are inverted somewhere.
    pub nonsingular: Vec<Symbol>,
    /// The 1x1 values that serve as scalars, each with the symbol that stands for it, innermost first.
    pub scalars: Vec<(Expr, Id)>,
}

impl Values {
    pub fn count(&self) -> usize {
        self.list.len()
    }

    pub fn get(&self, id: Id) -> &Value {
        &self.list[id.index()].0
    }

    pub fn kind(&self, id: Id) -> MatrixType {
        self.list[id.index()].1
    }

    pub fn has(&self, id: Id, property: MatrixProperty) -> bool {
        self.kind(id).has(property)
    }

    pub fn is_ldlt(&self, id: Id) -> bool {
        matches!(self.get(id), Value::Part(Method::Ldlt, ..))
    }

    pub fn intern(&mut self, value: Value) -> Id {
        if let Some(known) = self.index.get(&value) {
            return *known;
        }
        budget::tick();
        let id = Id::at(self.list.len());
        self.list.push((value.clone(), self.infer(&value)));
        self.index.insert(value, id);
        id
    }

    /// The terms of a value; one that is no sum is its own.
    pub fn terms(&self, id: Id) -> Vec<Term> {
        match self.get(id) {
            Value::Sum(terms) => terms.clone(),
            _ => vec![Term::new(&Expr::one(), &[id.into()])],
        }
    }

    pub fn product(&mut self, scale: &Expr, chain: &[Factor]) -> Id {
        self.sum(vec![Term::new(scale, chain)])
    }

    /// The sum of one or more terms.
    pub fn sum(&mut self, mut terms: Vec<Term>) -> Id {
        let (rows, columns) = self.shape(&terms[0].chain);
        for term in &mut terms {
            term.chain = self.cancelled(&term.chain);
        }
        terms.sort_by(|a, b| a.chain.cmp(&b.chain));
        terms.dedup_by(|later, first| {
            let is_like = later.chain == first.chain;
            if is_like {
                first.scale = &first.scale + &later.scale;
            }
            is_like
        });
        let is_zero = |factor: &Factor| matches!(self.get(factor.value), Value::Zero(..));
        terms.retain(|term| !term.scale.is_zero() && !term.chain.iter().any(is_zero));
        match &terms[..] {
            [] => self.intern(Value::Zero(rows, columns)),
            [Term { scale, chain }] if scale.is_one() && chain.len() == 1 && !chain[0].inverted => {
                match chain[0] {
                    Factor { value, transposed: false, .. } => value,
                    Factor { value, .. } if matches!(self.get(value), Value::Sum(_)) => {
                        self.transposed(value)
                    }
                    _ => self.intern(Value::Sum(terms)),
                }
            }
            _ => self.intern(Value::Sum(terms)),
        }
    }

    /// The chain without identities, and without neighbours that undo each other.
    fn cancelled(&mut self, chain: &[Factor]) -> Chain {
        let mut kept = Chain::new();
        for &factor in chain.iter().filter(|factor| !matches!(self.get(factor.value), Value::Identity(_))) {
            let kind = self.factor_kind(factor);
            let undoes = |last: &Factor| {
                last.value == factor.value
                    && (kind.is_square() && *last == self.invert(factor)
                        || kind.has(Orthogonal)
                            && kind.rows() >= kind.columns()
                            && *last == self.transpose(factor))
            };
            if kept.last().is_some_and(undoes) {
                kept.pop();
            } else {
                kept.push(factor);
            }
        }
        if kept.is_empty() {
            kept.push(self.intern(Value::Identity(self.shape(chain).0)).into());
        }
        kept
    }

    pub fn transpose(&self, factor: Factor) -> Factor {
        Factor { transposed: !factor.transposed && !self.has(factor.value, Symmetric), ..factor }
    }

    /// The inverse of a square factor.
    pub fn invert(&self, factor: Factor) -> Factor {
        if self.has(factor.value, Orthogonal) {
            self.transpose(factor)
        } else {
            Factor { inverted: !factor.inverted, ..factor }
        }
    }

    pub fn transpose_chain(&self, chain: &[Factor]) -> Chain {
        chain.iter().rev().map(|factor| self.transpose(*factor)).collect()
    }

    pub fn invert_chain(&self, chain: &[Factor]) -> Chain {
        chain.iter().rev().map(|factor| self.invert(*factor)).collect()
    }

    /// The chain that `factor` is, if its value is `chain`. To be inverted, all of that must be square.
    pub fn applied(&self, factor: Factor, chain: &[Factor]) -> Chain {
        let chain = if factor.transposed { self.transpose_chain(chain) } else { chain.into() };
        if factor.inverted { self.invert_chain(&chain) } else { chain }
    }

    pub fn transposed(&mut self, id: Id) -> Id {
        if self.has(id, Symmetric) {
            return id;
        }
        if let Some(known) = self.transposes.get(&id) {
            return *known;
        }
        let transposed = match self.get(id) {
            Value::Zero(rows, columns) => self.intern(Value::Zero(*columns, *rows)),
            _ => {
                let terms = self.terms(id).into_iter();
                self.sum(
                    terms.map(|term| Term { chain: self.transpose_chain(&term.chain), ..term }).collect(),
                )
            }
        };
        self.transposes.extend([(id, transposed), (transposed, id)]);
        transposed
    }

    /// The value as one factor. A value and its transpose give the same one, up to its flag.
    pub fn bracket(&mut self, id: Id) -> Factor {
        if let [Term { scale, chain }] = &self.terms(id)[..]
            && let ([only], true) = (&chain[..], scale.is_one())
        {
            return *only;
        }
        let transposed = self.transposed(id);
        Factor { value: id.min(transposed), transposed: transposed < id, inverted: false }
    }

    /// The factors whose product is `id`.
    pub fn factorization(&mut self, method: Method, id: Id) -> Chain {
        let mut parts: Chain =
            (0..method.parts()).map(|part| self.intern(Value::Part(method, id, part)).into()).collect();
        if method == Method::Cholesky {
            parts.push(self.transpose(parts[0]));
        }
        parts
    }

    fn shape(&self, chain: &[Factor]) -> (u32, u32) {
        (self.factor_kind(chain[0]).rows(), self.factor_kind(chain[chain.len() - 1]).columns())
    }
}
