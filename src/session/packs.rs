//! The user's rule packs, and the functions that they may name.

use std::sync::Arc;

use cas_core::{Function, Result};
use cas_integrate::Integrator;
use cas_linalg::Kernels;
use cas_simplify::pack::RuleSet;

use super::Session;

impl Session {
    /// Loads a rule pack, after any loaded before. `name` stands for it in error messages.
    pub fn load_rules(&mut self, name: &str, text: &str) -> Result<()> {
        let mut next = self.clone();
        next.packs.push((name.to_owned(), text.strip_prefix('\u{feff}').unwrap_or(text).to_owned()));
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
        let operations = || self.operations.values().copied();
        let mut rules = RuleSet::new(&[cas_integrate::BUILTINS, cas_linalg::BUILTINS].concat())
            .with_operations(operations());
        rules.load(&packs)?;
        if rules.rules().any(|rule| rule.left().args_of(Function::undefined("integrate")).is_some()) {
            let all = [&packs, cas_integrate::PACKS].concat();
            self.integrator = Some(Arc::new(Integrator::with_operations(&all, operations())?));
        }
        self.kernels = Kernels::with_packs(&packs, cas_integrate::BUILTINS)?.map(Arc::new);
        self.rules = Arc::new(rules);
        Ok(self)
    }
}
