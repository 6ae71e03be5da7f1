//! What the tables of equations, series, sums and definite integrals have in common.

use std::sync::LazyLock;

use cas_core::{Expr, Function, budget};
use cas_rules::Builtin;

use crate::decide::is_zero;
use crate::polish::normal;
use crate::univariate::coefficients;

/// The names that the packs and the code share.
pub struct Names {
    /// `_powers(c, u)` is the sum of `c*u^_k` over all `_k` from 0, perhaps only as an asymptotic series.
    pub powers: Function,
    /// `_change(f, z)` is the integral of `f` by `z`, from the limit of `z` on.
    pub change: Function,
    /// `_k`.
    pub index: Expr,
    /// `_x`.
    pub variable: Expr,
}

/// The one set of them.
pub static NAMES: LazyLock<Names> = LazyLock::new(|| {
    budget::suspended(|| Names {
        powers: Function::undefined("_powers"),
        change: Function::undefined("_change"),
        index: Expr::symbol("_k"),
        variable: Expr::symbol("_x"),
    })
});

/// The algebra that these packs call.
pub const BUILTINS: &[Builtin] = &[
    Builtin::new("unbounded", 1, |u| Some(u[0].has_infinity().into())),
    Builtin::new("vanishes", 1, |u| Some(is_zero(&u[0]).is_yes().into())),
    Builtin::new("length", 1, |u| Some(u[0].as_items()?.len().into())),
    Builtin::new("normal", 1, |u| Some(normal(&u[0]))),
    Builtin::new("coefficients", 2, |u| coefficients(&u[0], &u[1]).map(Expr::list)),
    Builtin::new("finite_sum", 4, |u| {
        let range = u[2].as_i64()?..=u[3].as_i64().filter(|last| *last <= 1000)?;
        // A series inside the term has an index of its own, by the same name.
        let at = |k: i64| {
            u[0].replace(|part| {
                if *part == u[1] { Some(k.into()) } else { part.args_of(NAMES.powers).map(|_| part.clone()) }
            })
        };
        Some(Expr::sum(range.map(at)))
    }),
];
