//! The routines that plans are made of, as rules on one many-to-one net.

mod builtins;
mod find;

use std::sync::LazyLock;

pub use builtins::BUILTINS;
use cas_core::functions::{INVERSE, TRANSPOSE};
use cas_core::{Expr, Func, Function, MatrixProperty, MatrixType, Rational, Result, Symbol};
use cas_rules::{Builtin, PlainHost, RuleSet};
pub use find::KernelMatch;
use smallvec::SmallVec;

use crate::values::{Factor, Id, Term, Values};

const PACK: (&str, &str) = ("kernels", include_str!("../../rules/kernels.rules"));

static KERNEL: LazyLock<Function> = LazyLock::new(|| Function::undefined("kernel"));
static TIMES: LazyLock<Function> = LazyLock::new(|| Function::undefined("times"));

/// A set of kernels, which finds them in formulas and makes plans of them.
pub struct Kernels {
    rules: RuleSet,
    /// How many of the first rules are the user's.
    custom: usize,
}

/// A routine that applies, and its cost.
#[derive(Clone, Debug)]
pub(crate) struct Routine {
    pub name: &'static str,
    pub flops: Rational,
    pub is_custom: bool,
}

/// All that the rules may know of a call. Calls with one signature have the same matches.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Signature {
    result: MatrixType,
    operands: SmallVec<[Slot; 5]>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Slot {
    kind: MatrixType,
    /// The place of the first operand with the same value.
    name: u8,
    /// For a term's first operand: 0 if its scale is 1, or else one more than the first term with that scale.
    scale: Option<u8>,
    transposed: bool,
    inverted: bool,
    is_ldlt: bool,
}

impl Kernels {
    /// The BLAS and LAPACK routines.
    pub fn standard() -> &'static Self {
        static STANDARD: LazyLock<Kernels> =
            LazyLock::new(|| Kernels { rules: RuleSet::embedded(&[PACK], BUILTINS), custom: 0 });
        &STANDARD
    }

    /// The kernels of these packs, each a name and a text, before the standard ones. `None` if they have none.
    /// The packs may call `builtins`, besides [`BUILTINS`].
    pub fn with_packs(packs: &[(&str, &str)], builtins: &[Builtin]) -> Result<Option<Self>> {
        let mut rules = RuleSet::new(&[builtins, BUILTINS].concat());
        rules.load(packs)?;
        let custom = rules.rules().len();
        if rules.rules().all(|rule| rule.left().args_of(*KERNEL).is_none()) {
            return Ok(None);
        }
        rules.load(&[PACK])?;
        Ok(Some(Self { rules, custom }))
    }

    pub(crate) fn has_custom(&self) -> bool {
        self.custom > 0
    }

    pub(crate) fn signature(&self, values: &Values, result: MatrixType, terms: &[Term]) -> Signature {
        // The standard rules ask about few properties, and forgetting the others lets more calls share a match.
        let known = |kind: MatrixType| {
            use MatrixProperty::{LowerTriangular, Permutation, Symmetric, UpperTriangular};
            let kept = [LowerTriangular, UpperTriangular, Symmetric, Permutation]
                .into_iter()
                .filter(|p| kind.has(*p));
            if self.has_custom() {
                kind
            } else {
                kept.fold(MatrixType::new(kind.rows(), kind.columns()), MatrixType::with)
            }
        };
        let mut seen = SmallVec::<[Id; 5]>::new();
        let mut operands = SmallVec::new();
        for term in terms {
            let first = terms.iter().take_while(|other| other.scale != term.scale).count();
            let mut scale = Some(if term.scale.is_one() { 0 } else { first as u8 + 1 });
            for &Factor { value, transposed, inverted } in &term.chain {
                let name = seen.iter().take_while(|other| **other != value).count() as u8;
                seen.push(value);
                let (kind, is_ldlt) = (known(values.kind(value)), values.is_ldlt(value));
                operands.push(Slot { kind, name, scale: scale.take(), transposed, inverted, is_ldlt });
            }
        }
        Signature { result: known(result), operands }
    }

    /// The routines that make this call, in the order of the rules.
    pub(crate) fn routines(&self, signature: &Signature) -> Vec<Routine> {
        let terms = signature.operands.chunk_by(|_, next| next.scale.is_none()).map(|slots| {
            let scale = match slots[0].scale {
                Some(serial @ 1..) => Symbol::new("scale").private(serial.into()).into(),
                _ => Expr::one(),
            };
            TIMES.call(std::iter::once(scale).chain(slots.iter().map(|slot| slot.to_expr())))
        });
        self.matches(&KERNEL.call([Expr::sum(terms), stand_in(u8::MAX, signature.result)]))
    }

    /// The factorizations that a matrix has.
    pub(crate) fn factorizations(&self, kind: MatrixType) -> Vec<Routine> {
        self.matches(&Function::undefined("factorization").call([stand_in(0, kind)]))
    }

    fn matches(&self, subject: &Expr) -> Vec<Routine> {
        let found = self.rules.apply_all(subject, &mut PlainHost::default()).into_iter();
        found
            .filter_map(|(place, call)| {
                let (Some(Func::Function(routine)), [flops]) = (call.func(), call.args()) else {
                    return None;
                };
                let flops = flops.as_rational().filter(|flops| !flops.is_negative())?.clone();
                Some(Routine { name: routine.name(), flops, is_custom: place < self.custom })
            })
            .collect()
    }
}

impl Slot {
    fn to_expr(self) -> Expr {
        let mut expr = stand_in(self.name, self.kind);
        if self.is_ldlt {
            expr = Function::undefined("ldlt").call([expr]);
        }
        for (applies, function) in [(self.transposed, TRANSPOSE), (self.inverted, INVERSE)] {
            if applies {
                expr = function.call([expr]);
            }
        }
        expr
    }
}

fn stand_in(serial: u8, kind: MatrixType) -> Expr {
    Symbol::new(&format!("M{serial}_{kind}")).matrix(kind).into()
}
