//! The user's packs, compiled by themselves and together with each library that they add to.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use cas_core::{Error, Function, Result, budget};

use crate::{Builtin, Library, RuleSet};

/// The rules that a user has loaded.
#[derive(Default)]
pub struct Packs {
    own: Arc<RuleSet>,
    /// Under the names of the libraries.
    merged: Vec<(&'static str, Arc<RuleSet>)>,
}

impl Packs {
    /// Compiles `packs`, each a name and a text. They may name `operations`, and call `builtins` and those of
    /// the libraries whose entry points they mention. A library that `folders` names is read from there.
    pub fn compile(
        packs: &[(&str, &str)],
        operations: &[Function],
        builtins: &[Builtin],
        libraries: &[&'static Library],
        folders: &[(String, PathBuf)],
    ) -> Result<Self> {
        let is_mentioned = |entry: &&str| packs.iter().any(|(_, text)| text.contains(*entry));
        let mentioned = libraries.iter().filter(|library| library.entry_points.iter().any(is_mentioned));
        let builtins: Vec<Builtin> =
            builtins.iter().copied().chain(mentioned.flat_map(|library| library.builtins())).collect();
        let compiled = |builtins: &[Builtin], packs: &[(&str, &str)]| {
            let mut rules = RuleSet::new(builtins).with_operations(operations.iter().copied());
            rules.load(packs).map(|()| rules)
        };
        let (own, mut merged) = (compiled(&builtins, packs)?, Vec::new());
        for library in libraries {
            let has_rule_for = |entry: &&str| {
                own.rules().any(|rule| rule.left().args_of(Function::undefined(entry)).is_some())
            };
            let added = if library.entry_points.iter().any(has_rule_for) { packs } else { &[] };
            let folder = folders.iter().find(|(name, _)| name == library.name).map(|(_, folder)| &**folder);
            if !added.is_empty() || folder.is_some() {
                let texts = texts(library, folder)?;
                let built_in = library.packs.iter().zip(&texts).map(|((name, _), text)| (*name, &**text));
                let all: Vec<_> = added.iter().copied().chain(built_in).collect();
                let builtins =
                    [library.builtins(), if added.is_empty() { Vec::new() } else { builtins.clone() }];
                merged.push((
                    library.name,
                    Arc::new(budget::suspended(|| compiled(&builtins.concat(), &all))?),
                ));
            }
        }
        Ok(Self { own: Arc::new(own), merged })
    }

    /// The user's rules alone.
    pub fn own(&self) -> &Arc<RuleSet> {
        &self.own
    }

    /// The functions in Rust that the user's rules may call.
    pub fn builtins(&self) -> &[Builtin] {
        &self.own.builtins
    }

    pub(crate) fn merged_with(&self, library: &Library) -> Option<Arc<RuleSet>> {
        self.merged.iter().find(|(name, _)| *name == library.name).map(|(_, rules)| rules.clone())
    }
}

fn texts(library: &Library, folder: Option<&Path>) -> Result<Vec<String>> {
    let text = |(name, embedded): &(&str, &str)| match folder {
        Some(folder) => std::fs::read_to_string(folder.join(name))
            .map_err(|cause| Error::domain(format!("{name}: {cause}"))),
        None => Ok((*embedded).to_owned()),
    };
    library.packs.iter().map(text).collect()
}
