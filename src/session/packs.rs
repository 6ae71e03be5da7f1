//! The user's rule packs, and the functions that they may name.

use std::path::Path;
use std::sync::Arc;

use cas_core::{Error, Function, Result};
use cas_linalg::Kernels;
use cas_rules::{Context, Library, Packs};

use super::Session;

/// The built-in packs to which the user's can add, or that can be read from a folder.
static LIBRARIES: &[&Library] = &[&cas_integrate::LIBRARY, &cas_calculus::ODE_LIBRARY];

impl Session {
    /// Loads a rule pack, after any loaded before. `name` stands for it in error messages.
    pub fn load_rules(&mut self, name: &str, text: &str) -> Result<()> {
        let mut next = self.clone();
        next.packs.push((name.to_owned(), text.strip_prefix('\u{feff}').unwrap_or(text).to_owned()));
        next.compiled().map(|next| *self = next)
    }

    /// What is suspect in the packs that are loaded, a line `name:line: cause` for each rule that can never apply.
    pub fn rule_warnings(&self) -> Vec<String> {
        self.rules.warnings(&["kernel", "factorization"])
    }

    /// The names of the groups of built-in packs that [`read_built_in_rules`](Self::read_built_in_rules) takes.
    pub fn built_in_rules() -> impl Iterator<Item = &'static str> {
        LIBRARIES.iter().map(|library| library.name())
    }

    /// Reads a group of built-in packs, such as `"integration"`, from `folder`, to try changes without a rebuild.
    pub fn read_built_in_rules(&mut self, group: &str, folder: &Path) -> Result<()> {
        if Self::built_in_rules().all(|name| name != group) {
            return Err(Error::domain(format!("there are no built-in packs for {group}")));
        }
        let mut next = self.clone();
        next.rule_folders.insert(0, (group.to_owned(), folder.to_owned()));
        next.compiled().map(|next| *self = next)
    }

    /// Lets statements and packs call a function made by a [`FunctionBuilder`](crate::FunctionBuilder).
    /// It fails only if a pack that names the function is then at fault.
    pub fn add_function(&mut self, function: Function) -> Result<()> {
        self.add_operations(&[function])
    }

    pub(crate) fn add_operations(&mut self, functions: &[Function]) -> Result<()> {
        let mut next = self.clone();
        next.operations.extend(functions.iter().map(|function| (function.name().to_owned(), *function)));
        let is_named =
            |function: &Function| self.packs.iter().any(|(_, text)| text.contains(function.name()));
        *self = if functions.iter().any(is_named) { next.compiled()? } else { next };
        Ok(())
    }

    fn compiled(mut self) -> Result<Self> {
        let packs: Vec<(&str, &str)> = self.packs.iter().map(|(name, text)| (&**name, &**text)).collect();
        // A pack with rules for a name that the table took only later means a function of its own.
        for name in Function::all().filter(|function| function.is_recent()).map(Function::name) {
            let heads =
                |left: &str| left.trim_start().strip_prefix(name).is_some_and(|rest| rest.starts_with('('));
            if packs.iter().any(|(_, text)| text.split(':').skip(1).any(heads)) {
                self.operations.entry(name.to_owned()).or_insert_with(|| Function::undefined(name));
            }
        }
        let operations: Vec<Function> = self.operations.values().copied().collect();
        let builtins = [cas_integrate::BUILTINS, cas_linalg::BUILTINS].concat();
        let compiled = Packs::compile(&packs, &operations, &builtins, LIBRARIES, &self.rule_folders)?;
        self.kernels = Kernels::with_packs(&packs, compiled.builtins())?.map(Arc::new);
        self.rules = compiled.own().clone();
        self.context = Context::new(compiled);
        Ok(self)
    }
}
