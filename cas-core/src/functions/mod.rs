//! The table of functions. An entry holds all that is known of one function: its names in each syntax,
//! family, exact values, derivatives, singularities, numeric evaluation and help.

use std::borrow::Borrow;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::{LazyLock, Mutex, PoisonError};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::{Constant, Expr, Func, Syntax, View, budget, numeric};

/// Declares a static for each entry, and the module's `TABLE` of them.
macro_rules! table {
    ($($name:ident = $definition:expr;)+) => {
        $(
            #[doc = concat!("The table's entry `", stringify!($name), "`.")]
            pub static $name: super::Function = {
                static DEFINITION: super::Definition = $definition;
                super::Function(&DEFINITION)
            };
        )+
        pub(super) static TABLE: &[&super::Function] = &[$(&$name),+];
    };
}

mod angles;
mod calculator;
mod classical;
mod combinatorial;
mod complex;
mod custom;
mod elementary;
mod entry;
mod gamma;
mod inverse;
mod logic;
mod matrices;
mod orthogonal;
mod signals;
mod singularity;
mod special;
mod stepped;
mod structural;
#[cfg(test)]
mod tests;
mod trigonometric;

pub use calculator::*;
pub use classical::*;
pub use combinatorial::*;
pub use complex::*;
pub use custom::FunctionBuilder;
pub use elementary::*;
use entry::Symmetry;
pub(crate) use entry::{Binding, Definition};
pub use gamma::*;
pub use inverse::*;
pub use matrices::*;
pub use orthogonal::*;
pub use signals::*;
pub use singularity::{Family, Singularity};
pub use special::*;
pub use stepped::*;
pub use structural::*;
pub use trigonometric::*;

/// A function: an entry of the table, or a name about which nothing but its laws is known.
#[derive(Clone, Copy)]
pub struct Function(&'static Definition);

/// The algebraic laws of an operation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Laws {
    /// `f(a, f(b, c))` is `f(a, b, c)`.
    pub associative: bool,
    /// `f(b, a)` is `f(a, b)`.
    pub commutative: bool,
    /// `f(a)` is `a`.
    pub one_identity: bool,
}

impl Function {
    /// Every function of the table.
    pub fn all() -> impl Iterator<Item = Self> {
        let tables = [
            elementary::TABLE,
            trigonometric::TABLE,
            inverse::TABLE,
            complex::TABLE,
            stepped::TABLE,
            gamma::TABLE,
            special::TABLE,
            classical::TABLE,
            orthogonal::TABLE,
            combinatorial::TABLE,
            signals::TABLE,
            structural::TABLE,
            matrices::TABLE,
            calculator::TABLE,
        ];
        tables.into_iter().flatten().map(|function| **function)
    }

    /// The table's functions with this name; they differ in the number of arguments.
    pub fn named(name: &str, syntax: Syntax) -> &'static [Self] {
        type Index = FxHashMap<&'static str, smallvec::SmallVec<[Function; 2]>>;
        fn index(syntax: Syntax) -> Index {
            let mut index = Index::with_capacity_and_hasher(Function::all().count(), Default::default());
            Function::all()
                .for_each(|function| index.entry(function.name_in(syntax)).or_default().push(function));
            index
        }
        static SYMPY: LazyLock<Index> = LazyLock::new(|| index(Syntax::Sympy));
        static WOLFRAM: LazyLock<Index> = LazyLock::new(|| index(Syntax::Wolfram));
        syntax.pick(&SYMPY, &WOLFRAM).get(name).map_or(&[], |functions| functions)
    }

    /// The function with this name about which nothing is known.
    pub fn undefined(name: &str) -> Self {
        Self::operation(name, Laws::default())
    }

    /// The function with this name about which only `laws` are known.
    pub fn operation(name: &str, laws: Laws) -> Self {
        static KNOWN: LazyLock<Mutex<FxHashMap<(String, Laws), Function>>> = LazyLock::new(Mutex::default);
        let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
        *known.entry((name.to_owned(), laws)).or_insert_with(|| {
            let name: &'static str = name.to_owned().leak();
            let plain = Definition::new(name, name, "");
            Self(Box::leak(Box::new(Definition { name, least_args: 0, variadic: true, laws, ..plain })))
        })
    }

    pub(crate) fn definition(self) -> &'static Definition {
        self.0
    }

    /// The name in the default syntax.
    pub fn name(self) -> &'static str {
        self.0.name
    }

    /// The name in a syntax.
    pub fn name_in(self, syntax: Syntax) -> &'static str {
        syntax.pick(self.0.name, self.0.wolfram)
    }

    /// The call with its parameters' names, such as `polylog(s, z)`.
    pub fn signature(self) -> &'static str {
        self.0.signature
    }

    /// One sentence on what the function is.
    pub fn help(self) -> &'static str {
        self.0.help
    }

    /// Whether the function is not in the table.
    pub fn is_undefined(self) -> bool {
        self.0.help.is_empty()
    }

    /// The family, which says what kind of identities to try.
    pub fn family(self) -> Family {
        self.0.family
    }

    /// Whether the function is the user's own, and no singularities were given for it.
    pub fn is_arbitrary(self) -> bool {
        self.is_undefined()
            || self == DERIVED
            || self.0.family == Family::Custom && self.0.singularities.is_none()
    }

    /// Whether it is one of the six comparisons.
    pub fn is_relation(self) -> bool {
        [EQUAL, UNEQUAL, LESS, LESS_EQUAL, GREATER, GREATER_EQUAL].contains(&self)
    }

    /// Whether the name came into the table after the first release, so that a user's own function may have it.
    pub fn is_recent(self) -> bool {
        [calculator::TABLE, classical::TABLE, combinatorial::TABLE, orthogonal::TABLE, signals::TABLE]
            .iter()
            .any(|table| table.contains(&&self))
    }

    /// The algebraic laws.
    pub fn laws(self) -> Laws {
        self.0.laws
    }

    /// Whether the function takes this many arguments.
    pub fn accepts(self, count: usize) -> bool {
        count == self.0.least_args || (self.0.variadic && count > self.0.least_args)
    }

    /// The call in canonical form: laws, symmetry and exact values are applied. With a number of arguments
    /// that the function does not take, it is a call of the undefined function of the same name.
    pub fn call<T: Borrow<Expr>>(self, args: impl IntoIterator<Item = T>) -> Expr {
        let Laws { associative, commutative, .. } = self.0.laws;
        let mut flat: SmallVec<[Expr; 4]> = SmallVec::new();
        for arg in args {
            match arg.borrow().args_of(self) {
                Some(inner) if associative => flat.extend(inner.iter().cloned()),
                _ => flat.push(arg.borrow().clone()),
            }
        }
        if commutative {
            flat.sort();
        }
        self.call_in_order(&flat)
    }

    fn call_in_order(self, args: &[Expr]) -> Expr {
        if !self.accepts(args.len()) {
            return Self::undefined(self.name()).call_in_order(args);
        }
        match (args, self.0.symmetry) {
            ([only], _) if self.0.laws.one_identity => only.clone(),
            ([z], Some(Symmetry::Even)) if z.has_minus_sign() => self.call_in_order(&[-z]),
            ([z], Some(Symmetry::Odd)) if z.has_minus_sign() => -self.call_in_order(&[-z]),
            _ if self.0.ball.is_some() && args.iter().any(|arg| arg.as_constant() == Some(Constant::Nan)) => {
                Constant::Nan.into()
            }
            _ => self.0.special_value(args).or_else(|| self.0.exact?(args)).unwrap_or_else(|| {
                let call = Expr::node(Func::Function(self), args);
                let is_inexact = call.has_float() && !call.has_symbols() && !self.0.structural;
                if is_inexact {
                    numeric::inexact_value(&call).or_else(|| pole(&call)).unwrap_or(call)
                } else {
                    call
                }
            }),
        }
    }

    /// The partial derivative by the argument at `place`, if it has a closed form.
    pub(crate) fn partial(self, place: usize, args: &[Expr]) -> Option<Expr> {
        self.0.derivatives.get(place)?;
        let (parameters, partials) = self.0.parsed_derivatives.get_or_init(|| {
            budget::suspended(|| {
                let names = self.0.signature[self.0.name.len()..].trim_matches(['(', ')']).split(", ");
                (
                    names.map(Expr::symbol).collect(),
                    self.0.derivatives.iter().map(|text| text.parse().ok()).collect(),
                )
            })
        });
        let value_of = |part: &Expr| Some(args[parameters.iter().position(|name| name == part)?].clone());
        Some(partials[place].as_ref()?.replace(value_of))
    }
}

/// The infinite value of a call whose floats are whole numbers at a pole, as in `log(0.0)`.
fn pole(call: &Expr) -> Option<Expr> {
    let exact = call.map_args(|arg| match arg.view() {
        View::Float(x) if (0..10).contains(&x.exponent()) => x.to_rational().into(),
        _ => arg.clone(),
    });
    exact.has_infinity().then_some(exact)
}

impl PartialEq for Function {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Function {}

impl Hash for Function {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl Ord for Function {
    fn cmp(&self, other: &Self) -> Ordering {
        let key = |function: &Self| (function.0.name, function.0.signature, function.0.laws);
        key(self).cmp(&key(other))
    }
}

impl PartialOrd for Function {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Debug for Function {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
