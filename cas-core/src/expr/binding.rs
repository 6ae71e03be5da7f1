//! Bound variables: the `t` of `Lambda(t, ...)`, or the `k` of `Sum(..., (k, 1, n))`.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::{Expr, View};
use crate::functions::Binding;
use crate::{Symbol, budget};

/// How a call binds a variable.
pub(crate) struct Scope<'a> {
    pub variable: &'a Expr,
    pub body: &'a Expr,
    /// The parts in which the variable is not bound, such as the limits of a sum.
    pub outside: &'a [Expr],
}

impl Expr {
    pub(crate) fn scope(&self) -> Option<Scope<'_>> {
        let View::Call(function, args) = self.view() else { return None };
        let scope = match (function.definition().binding?, args) {
            (Binding::First, [variable, body]) => Scope { variable, body, outside: &[] },
            (Binding::Second, [body, variable, outside @ ..]) => Scope { variable, body, outside },
            (Binding::Range, [body, range]) => {
                let (variable, outside) = range.as_items()?.split_first()?;
                Scope { variable, body, outside }
            }
            _ => return None,
        };
        scope.variable.as_symbol().map(|_| scope)
    }

    /// The same binder with the parts of its scope replaced.
    pub(crate) fn with_scope(&self, variable: Expr, body: Expr, outside: &[Expr]) -> Expr {
        let View::Call(function, _) = self.view() else { return self.clone() };
        let range = [std::slice::from_ref(&variable), outside].concat();
        match function.definition().binding {
            Some(Binding::First) => function.call([variable, body]),
            Some(Binding::Range) => function.call([body, Expr::tuple(range)]),
            _ => function.call([vec![body], range].concat()),
        }
    }

    /// The symbols on which the value depends, in order.
    pub fn free_symbols(&self) -> Vec<Symbol> {
        let (mut found, mut pending, mut seen) = (BTreeSet::new(), vec![self], FxHashSet::default());
        while let Some(expr) = pending.pop() {
            if let Some(symbol) = expr.as_symbol() {
                found.insert(symbol);
            } else if expr.has_symbols() && seen.insert(expr) {
                if let Some(Scope { variable, body, outside }) = expr.scope() {
                    let inner = budget::deeper(|| body.free_symbols());
                    found.extend(inner.into_iter().filter(|symbol| Some(*symbol) != variable.as_symbol()));
                    pending.extend(outside);
                } else {
                    pending.extend(expr.args());
                }
            }
        }
        found.into_iter().collect()
    }

    /// A symbol named `stem`, or `stem` and a number, whose name occurs nowhere in `taken`.
    pub fn fresh_symbol(stem: &str, taken: &[&Expr]) -> Expr {
        let is_taken = |name: &str| {
            taken
                .iter()
                .any(|expr| expr.any(|part| part.as_symbol().is_some_and(|symbol| symbol.name() == name)))
        };
        let (mut name, mut number) = (stem.to_owned(), 0);
        while is_taken(&name) {
            number += 1;
            name = format!("{stem}{number}");
        }
        Expr::symbol(&name)
    }
}
