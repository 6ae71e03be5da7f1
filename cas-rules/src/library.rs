//! The packs that a crate embeds, and to which the user's may add.

use std::sync::{Arc, OnceLock};

use cas_core::{Error, Expr, Func, Function, budget};

use crate::{Builtin, Context, Families, Host, RuleSet};

/// The names and texts of the files `rules/NAME.rules` of the calling crate.
#[macro_export]
macro_rules! embed {
    ($($name:literal),+ $(,)?) => {
        &[$((
            concat!($name, ".rules"),
            include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/rules/", $name, ".rules")),
        )),+]
    };
}

/// Packs of functions that are compiled into the program. Each function is compiled when it is first called.
pub struct Library {
    pub(crate) name: &'static str,
    pub(crate) packs: &'static [(&'static str, &'static str)],
    builtins: &'static [&'static [Builtin]],
    pub(crate) entry_points: &'static [&'static str],
    embedded: OnceLock<Families>,
}

/// A library's rules, compiled.
#[derive(Clone)]
pub enum Rules {
    /// As they are in the program.
    Embedded(&'static Families),
    /// Together with the user's, or read from files.
    Loaded(Arc<RuleSet>),
}

impl Library {
    /// A library of `packs`, as [`embed`] gives them, which may call these lists of builtins.
    pub const fn new(
        name: &'static str,
        packs: &'static [(&'static str, &'static str)],
        builtins: &'static [&'static [Builtin]],
    ) -> Self {
        Self { name, packs, builtins, entry_points: &[], embedded: OnceLock::new() }
    }

    /// The same, where the user's packs come first if they have a rule for one of the functions `entry_points`.
    pub const fn open(
        name: &'static str,
        packs: &'static [(&'static str, &'static str)],
        builtins: &'static [&'static [Builtin]],
        entry_points: &'static [&'static str],
    ) -> Self {
        Self { name, packs, builtins, entry_points, embedded: OnceLock::new() }
    }

    /// The name.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The packs' names and texts, in order of priority.
    pub fn packs(&self) -> &'static [(&'static str, &'static str)] {
        self.packs
    }

    /// The functions in Rust that the packs may call.
    pub fn builtins(&self) -> Vec<Builtin> {
        self.builtins.concat()
    }

    /// The rules of the context that is in force.
    pub fn rules(&'static self) -> Rules {
        match Context::current().packs().and_then(|packs| packs.merged_with(self)) {
            Some(rules) => Rules::Loaded(rules),
            None => {
                Rules::Embedded(self.embedded.get_or_init(|| Families::new(self.packs, &self.builtins())))
            }
        }
    }

    /// The value of the packs' function `name`, if a rule applies.
    pub fn call(&'static self, name: &str, args: &[&Expr]) -> Option<Expr> {
        self.rules().value(&Function::undefined(name).call(args.iter().copied()))
    }
}

impl Rules {
    /// The rules that may apply to `call`.
    pub fn for_call(&self, call: &Expr) -> Option<&RuleSet> {
        match (self, call.func()) {
            (Self::Loaded(rules), _) => Some(rules),
            (Self::Embedded(families), Some(Func::Function(function))) => families.rules_for(function),
            _ => None,
        }
    }

    /// The result of the first rule that applies to `call`.
    pub fn value(&self, call: &Expr) -> Option<Expr> {
        Dispatcher { rules: self, depth: 0 }.call(self.for_call(call)?, call)
    }
}

/// Sends each call to the rules of its own function.
struct Dispatcher<'a> {
    rules: &'a Rules,
    depth: usize,
}

impl Host for Dispatcher<'_> {
    fn call(&mut self, _: &RuleSet, call: &Expr) -> Option<Expr> {
        const DEEPEST: usize = 500;
        if self.depth > DEEPEST {
            budget::refuse(Error::limit(format!("the rules for {call} call each other without end")));
        }
        let rules = self.rules.for_call(call)?;
        self.depth += 1;
        let value = budget::deeper(|| rules.apply(call, self));
        self.depth -= 1;
        Some(value?.1)
    }
}
