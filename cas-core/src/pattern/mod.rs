//! Expressions as the matcher sees them, and expressions with wildcards as its patterns.
//!
//! Sums, products and powers have one identity, so `x` is also `1*x`, `0 + x` and `x^1`, and the one
//! pattern `(a_. + b_.*x)^m_.` serves them all.

mod convert;
mod describe;

use cas_match::{Filter, Laws, Operation, Pattern};
use convert::Converter;
pub use describe::{explain, value_to_expr};

use crate::{Error, Expr, Func, Result, Symbol, budget};

impl Operation for Expr {
    type Head = Func;

    #[inline]
    fn head(&self) -> Option<Func> {
        self.func()
    }

    #[inline]
    fn children(&self) -> &[Self] {
        self.args()
    }

    fn build(head: &Func, children: Vec<Self>) -> Self {
        head.apply(&children)
    }

    fn build_from(head: &Func, children: &[Self]) -> Self {
        head.apply(children)
    }

    fn laws(head: &Func) -> Laws {
        match head {
            Func::Add => Laws::ACI,
            Func::Mul => Laws::ACI | Laws::PARTLY_COMMUTATIVE,
            Func::Pow => Laws::ONE_IDENTITY_UNLESS_HEADED,
            Func::Function(function) => {
                let declared = function.laws();
                let given = |holds, law| if holds { law } else { Laws::NONE };
                given(declared.associative, Laws::ASSOCIATIVE)
                    | given(declared.commutative, Laws::COMMUTATIVE)
                    | given(declared.one_identity, Laws::ONE_IDENTITY)
            }
        }
    }

    fn commutes(&self) -> bool {
        self.is_commutative()
    }

    fn tick() {
        budget::spend(16);
    }
}

/// How many terms a wildcard takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum WildcardKind {
    /// `x_`
    One,
    /// `x_.`
    Optional,
    /// `x__`
    OneOrMore,
    /// `x___`
    Any,
}

/// The name and kind of the wildcard that is spelled `text`; the name of `_` is empty.
pub fn wildcard(text: &str) -> Option<(&str, WildcardKind)> {
    let endings = [
        ("___", WildcardKind::Any),
        ("__", WildcardKind::OneOrMore),
        ("_.", WildcardKind::Optional),
        ("_", WildcardKind::One),
    ];
    endings.into_iter().find_map(|(ending, kind)| Some((text.strip_suffix(ending)?, kind)))
}

/// The symbol spelled `text`. Unnamed wildcards are told apart by `count`, or `_ + _` would be `2*_`.
pub fn symbol_or_wildcard(text: &str, count: &mut u32) -> Expr {
    if !matches!(wildcard(text), Some(("", _))) {
        return Expr::symbol(text);
    }
    *count += 1;
    Symbol::new(text).private(*count).into()
}

impl Expr {
    /// The name and kind, if this is a wildcard.
    pub fn as_wildcard(&self) -> Option<(&'static str, WildcardKind)> {
        wildcard(self.as_symbol()?.name())
    }

    /// The pattern that this expression writes. `refine` may restrict each wildcard, given its name.
    pub fn to_pattern(&self, refine: &dyn Fn(&str, Pattern<Expr>) -> Pattern<Expr>) -> Result<Pattern<Expr>> {
        self.to_pattern_with(refine, &|test| {
            Err(Error::unsupported(format!("the test {test} needs a rule set")))
        })
    }

    /// As [`to_pattern`](Self::to_pattern), where `test` gives the meaning of the test in `each(pattern, test)`.
    pub fn to_pattern_with(
        &self,
        refine: &dyn Fn(&str, Pattern<Expr>) -> Pattern<Expr>,
        test: &dyn Fn(&Expr) -> Result<Filter<Expr>>,
    ) -> Result<Pattern<Expr>> {
        const LARGEST: usize = 10_000;
        if self.size() > LARGEST {
            return Err(Error::limit("the pattern is too large"));
        }
        Converter { refine, test }.convert(self, None)
    }
}
