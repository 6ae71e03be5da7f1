//! Expressions as the matcher sees them, and expressions with wildcards as its patterns.
//!
//! Sums, products and powers have one identity, so `x` is also `1*x`, `0 + x` and `x^1`, and the one
//! pattern `(a_. + b_.*x)^m_.` serves them all.

use cas_match::{Laws, Operation, Pattern};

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
        const LARGEST: usize = 10_000;
        if self.size() > LARGEST {
            return Err(Error::limit("the pattern is too large"));
        }
        convert(self, None, refine)
    }
}

fn convert(
    expr: &Expr,
    identity: Option<i64>,
    refine: &dyn Fn(&str, Pattern<Expr>) -> Pattern<Expr>,
) -> Result<Pattern<Expr>> {
    if let Some((name, kind)) = expr.as_wildcard() {
        let pattern = match (kind, identity) {
            (WildcardKind::One, _) => Pattern::dot(name),
            (WildcardKind::OneOrMore, _) => Pattern::plus(name),
            (WildcardKind::Any, _) => Pattern::star(name),
            (WildcardKind::Optional, Some(identity)) => Pattern::optional(name, identity.into()),
            (WildcardKind::Optional, None) => {
                let error = Error::domain(format!("{expr} has no default here"));
                return Err(error.with_hint("an optional wildcard is a term, a factor or an exponent"));
            }
        };
        return Ok(refine(name, pattern));
    }
    let Some(func) = expr.func().filter(|_| expr.any(|part| part.as_wildcard().is_some())) else {
        return Ok(Pattern::term(expr.clone()));
    };
    let identity_at = |place| match (func, place) {
        (Func::Add, _) => Some(0),
        (Func::Mul, _) | (Func::Pow, 1) => Some(1),
        _ => None,
    };
    let parts = expr.args().iter().enumerate().map(|(place, arg)| convert(arg, identity_at(place), refine));
    Ok(Pattern::op(func, budget::deeper(|| parts.collect::<Result<Vec<_>>>())?))
}
