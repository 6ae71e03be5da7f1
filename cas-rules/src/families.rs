//! Embedded packs that are compiled a function at a time, so that start-up pays only for what is called.

use std::sync::OnceLock;

use cas_core::{Function, budget};

use crate::layout::{self, Entry};
use crate::{Builtin, RuleSet};

/// Packs all of whose rules are for functions that they declare.
pub struct Families {
    packs: &'static [(&'static str, &'static str)],
    builtins: Vec<Builtin>,
    entries: Vec<Vec<Entry>>,
    functions: Vec<Function>,
    compiled: Vec<OnceLock<RuleSet>>,
}

impl Families {
    /// Finds the entries of `packs`, each a name and a text, and compiles none yet.
    pub fn new(packs: &'static [(&'static str, &'static str)], builtins: &[Builtin]) -> Self {
        let entries: Vec<Vec<Entry>> = packs.iter().map(|(_, text)| layout::entries(text)).collect();
        let functions = crate::load::declared_functions(packs, &entries);
        Self {
            packs,
            builtins: builtins.to_vec(),
            entries,
            compiled: functions.iter().map(|_| OnceLock::new()).collect(),
            functions,
        }
    }

    /// The rules for calls of `function`, in the packs' order, if it is declared.
    ///
    /// # Panics
    /// If one of them has a fault, which is a bug that any test of the pack shows.
    pub fn rules_for(&self, function: Function) -> Option<&RuleSet> {
        let place = self.functions.iter().position(|declared| *declared == function)?;
        Some(self.compiled[place].get_or_init(|| {
            let own = self
                .packs
                .iter()
                .zip(&self.entries)
                .map(|((_, text), entries)| family(text, entries, function));
            let mut rules = RuleSet { functions: self.functions.clone(), ..RuleSet::new(&self.builtins) };
            let loaded = budget::suspended(|| rules.load_entries(self.packs, &own.collect::<Vec<_>>()));
            loaded.unwrap_or_else(|fault| panic!("{fault}"));
            rules
        }))
    }
}

/// A pack's rules for `function` with the directives before them.
fn family(text: &str, entries: &[Entry], function: Function) -> Vec<Entry> {
    let is_directive = |entry: &Entry| layout::is_directive(&text[entry.span.clone()]);
    let is_own = |entry: &Entry| {
        let left = &text[entry.left.clone()];
        left.strip_prefix(function.name()).is_some_and(|rest| rest.starts_with('(')) && !is_directive(entry)
    };
    let end = entries.iter().rposition(is_own).map_or(0, |last| last + 1);
    entries[..end].iter().filter(|entry| is_own(entry) || is_directive(entry)).cloned().collect()
}
