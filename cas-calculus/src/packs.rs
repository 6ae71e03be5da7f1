//! The tables of this crate. Each is a rule pack of functions, compiled when it is first used.

use std::sync::LazyLock;

use cas_core::{Expr, Function, budget};
use cas_simplify::pack::{Builtin, PlainHost, RuleSet};

use crate::algebra;

/// The names that the packs and the code share.
pub(crate) struct Names {
    /// `_powers(c, u)` is the sum of `c*u^_k` over all `_k` from 0, perhaps only as an asymptotic series.
    pub powers: Function,
    /// `_change(f, z)` is the integral of `f` by `z`, from the limit of `z` on.
    pub change: Function,
    pub index: Expr,
    pub variable: Expr,
}

pub(crate) static NAMES: LazyLock<Names> = LazyLock::new(|| {
    budget::suspended(|| Names {
        powers: Function::undefined("_powers"),
        change: Function::undefined("_change"),
        index: Expr::symbol("_k"),
        variable: Expr::symbol("_x"),
    })
});

const BUILTINS: &[Builtin] = &[
    Builtin::new("unbounded", 1, |u| Some(u[0].has_infinity().into())),
    Builtin::new("vanishes", 1, |u| Some(algebra::is_zero(&u[0]).is_yes().into())),
    Builtin::new("length", 1, |u| Some(u[0].as_items()?.len().into())),
    Builtin::new("normal", 1, |u| Some(algebra::normal(&u[0]))),
    Builtin::new("coefficients", 2, |u| algebra::coefficients(&u[0], &u[1]).map(Expr::list)),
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

pub(crate) struct Table(LazyLock<RuleSet>);

impl Table {
    /// The value of the pack's function `name`.
    pub fn call(&self, name: &str, args: &[&Expr]) -> Option<Expr> {
        let call = Function::undefined(name).call(args.iter().copied());
        Some(self.0.apply(&call, &mut PlainHost::default())?.1)
    }
}

macro_rules! tables {
    ($($name:ident = $file:literal;)+) => {$(
        pub(crate) static $name: Table = Table(LazyLock::new(|| {
            RuleSet::embedded(&[($file, include_str!(concat!("../rules/", $file, ".rules")))], BUILTINS)
        }));
    )+};
}

tables! {
    EXPANSIONS = "expansions";
    INVERSES = "inverses";
    SUMS = "sums";
    DEFINITE = "definite";
    SINGULARITIES = "singularities";
}
