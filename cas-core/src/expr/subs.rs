//! Substitution and other rebuilding. Each distinct subexpression is rebuilt once.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::binding::Scope;
use super::{Expr, View};
use crate::budget;
use crate::functions::{DERIVATIVE, INTEGRAL, SUBS};

impl Expr {
    /// The same head on other arguments, in canonical form.
    #[must_use]
    pub fn with_args(&self, args: &[Expr]) -> Expr {
        match self.func() {
            Some(func) if args != self.args() => func.apply(args),
            _ => self.clone(),
        }
    }

    /// The same head on the images of the arguments.
    #[must_use]
    pub fn map_args(&self, map: impl FnMut(&Expr) -> Expr) -> Expr {
        let args: SmallVec<[Expr; 6]> = budget::deeper(|| self.args().iter().map(map).collect());
        self.with_args(&args)
    }

    /// Replaces the outermost subexpressions for which `replacement` has a value. It takes no notice of
    /// bound variables.
    #[must_use]
    pub fn replace(&self, mut replacement: impl FnMut(&Expr) -> Option<Expr>) -> Expr {
        Rebuilder::default().visit(self, &mut replacement)
    }

    /// Applies `map` to every subexpression, children first.
    #[must_use]
    pub fn map_bottom_up(&self, mut map: impl FnMut(Expr) -> Expr) -> Expr {
        let mut images: FxHashMap<&Expr, Expr> = FxHashMap::default();
        for expr in self.postorder() {
            let image = map(expr.map_args(|arg| images[arg].clone()));
            images.insert(expr, image);
        }
        images[self].clone()
    }

    /// Puts `new` for `old`. See [`subs_all`](Self::subs_all).
    #[must_use]
    pub fn subs(&self, old: &Expr, new: impl Into<Expr>) -> Expr {
        if self.may_have(old) { self.subs_all(&[(old.clone(), new.into())]) } else { self.clone() }
    }

    /// Makes all the substitutions `(old, new)` at once.
    ///
    /// An `old` sum or product is also found within a longer one, and an `old` power within its integer
    /// powers. Bound variables are left alone, and renamed where they would capture a symbol.
    #[must_use]
    pub fn subs_all(&self, pairs: &[(Expr, Expr)]) -> Expr {
        Rebuilder::default().visit(self, &mut |expr| {
            if let Some((_, new)) = pairs.iter().find(|(old, _)| old == expr) {
                return Some(new.clone());
            }
            if !pairs.iter().any(|(old, _)| expr.may_have(old)) {
                return Some(expr.clone());
            }
            let within = pairs.iter().find_map(|(old, new)| subs_part(expr, old, new, pairs));
            within.or_else(|| subs_in_scope(expr, pairs))
        })
    }
}

#[derive(Default)]
struct Rebuilder<'a> {
    done: FxHashMap<&'a Expr, Expr>,
}

impl<'a> Rebuilder<'a> {
    fn visit(&mut self, expr: &'a Expr, replacement: &mut dyn FnMut(&Expr) -> Option<Expr>) -> Expr {
        // Below this size, doing a part again is cheaper than remembering it.
        let worth_keeping = expr.size() >= 8;
        if worth_keeping && let Some(image) = self.done.get(expr) {
            return image.clone();
        }
        let image = replacement(expr).unwrap_or_else(|| {
            if expr.args().is_empty() {
                return expr.clone();
            }
            let args: SmallVec<[Expr; 6]> =
                budget::deeper(|| expr.args().iter().map(|arg| self.visit(arg, replacement)).collect());
            expr.with_args(&args)
        });
        if worth_keeping {
            self.done.insert(expr, image.clone());
        }
        image
    }
}

/// Finds `old` as some of the operands of `expr`, or as a root of it.
fn subs_part(expr: &Expr, old: &Expr, new: &Expr, pairs: &[(Expr, Expr)]) -> Option<Expr> {
    match (expr.view(), old.view()) {
        (View::Add(all), View::Add(some)) | (View::Mul(all), View::Mul(some))
            if old.is_commutative() && some.iter().all(|part| all.contains(part)) =>
        {
            let others = all.iter().filter(|arg| !some.contains(arg)).map(|arg| arg.subs_all(pairs));
            Some(expr.with_args(&others.chain([new.clone()]).collect::<Vec<_>>()))
        }
        (View::Pow(base, exponent), View::Pow(old_base, old_exponent)) if base == old_base => {
            let ratio = exponent / old_exponent;
            ratio.is_integer().then(|| new.pow(ratio))
        }
        _ => None,
    }
}

fn subs_in_scope(expr: &Expr, pairs: &[(Expr, Expr)]) -> Option<Expr> {
    // An antiderivative or a derivative can be renamed, or taken at a point, but its variable cannot be a number.
    if let Some([_, variable]) = expr.args_of(INTEGRAL).or(expr.args_of(DERIVATIVE))
        && let Some((_, point)) = pairs.iter().find(|(old, _)| old == variable)
        && (point.as_symbol().is_none() || (expr.has(point) && !pairs.iter().any(|(old, _)| old == point)))
    {
        let others: Vec<_> = pairs.iter().filter(|(old, _)| old != variable).cloned().collect();
        return Some(Expr::node(
            super::Func::Function(SUBS),
            &[expr.subs_all(&others), variable.clone(), point.clone()],
        ));
    }
    let Scope { variable, body, outside } = expr.scope()?;
    let mut inner: Vec<_> =
        pairs.iter().filter(|(old, _)| !old.has(variable) && body.may_have(old)).cloned().collect();
    let mut variable = variable.clone();
    if inner.iter().any(|(_, new)| new.has(&variable)) {
        let taken: Vec<&Expr> = inner.iter().map(|(_, new)| new).chain([body]).collect();
        let renamed = Expr::fresh_symbol(&variable.to_string(), &taken);
        inner.push((std::mem::replace(&mut variable, renamed.clone()), renamed));
    }
    let outside: Vec<Expr> = outside.iter().map(|part| part.subs_all(pairs)).collect();
    Some(expr.with_scope(variable, budget::deeper(|| body.subs_all(&inner)), &outside))
}
