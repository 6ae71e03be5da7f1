//! Rules in order of priority, and the application of one of them to a whole term.

use std::sync::Arc;

use cas_core::{Expr, Function, budget};
use cas_match::{Bindings, Matcher, Replacer};

use crate::Builtin;
use crate::template::{Body, Frame};

/// Rules in order of priority.
#[derive(Default)]
pub struct RuleSet {
    pub(crate) replacer: Replacer<Expr>,
    /// In the order of the replacer, which defers to them for the right sides.
    pub(crate) rules: Vec<Rule>,
    /// What the packs have declared with `function`.
    pub(crate) functions: Vec<Function>,
    pub(crate) builtins: Vec<Builtin>,
    /// Functions outside the table, which the packs may name.
    pub(crate) operations: Vec<Function>,
    pub(crate) one_to_one: bool,
}

/// A named replacement.
pub struct Rule {
    pub(crate) name: Arc<str>,
    pub(crate) explanation: Arc<str>,
    pub(crate) left: Expr,
    /// The wildcards' names, which are the first slots of the body's frame.
    pub(crate) variables: Vec<String>,
    pub(crate) body: Body,
    /// The pack and the line.
    pub(crate) place: (Arc<str>, usize),
    /// The text of each test that a match must pass, before the body runs.
    pub(crate) guards: Vec<String>,
}

/// One application of a rule, in a derivation.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// The rule's name.
    pub rule: Arc<str>,
    /// The line that explains the rule.
    pub explanation: Arc<str>,
    /// What the rule was applied to.
    pub before: Expr,
    /// What it gave.
    pub after: Expr,
    /// How many earlier steps wait for this one.
    pub depth: usize,
}

impl Step {
    /// A step at depth 0.
    pub fn new(rule: &str, explanation: &str, before: Expr, after: Expr) -> Self {
        Self { rule: rule.into(), explanation: explanation.into(), before, after, depth: 0 }
    }
}

/// Runs the calls that rules make to their packs' functions. The integrator is one, with a memory.
pub trait Host {
    /// The value of `call`, or `None`, which makes the calling rule fail.
    fn call(&mut self, rules: &RuleSet, call: &Expr) -> Option<Expr>;

    /// Told when a rule that matched has failed, so that its calls no longer count.
    fn abandon(&mut self) {}

    /// A mark that rises as the host records calls.
    fn progress(&self) -> usize {
        0
    }

    /// Told that the calls between two marks served an alternative that `smallest` did not choose.
    fn discard(&mut self, _marks: std::ops::Range<usize>) {}

    /// What `smallest` compares.
    fn cost(&self, value: &Expr) -> usize {
        value.size()
    }
}

/// The host that only applies the rules.
#[derive(Default)]
pub struct PlainHost {
    depth: usize,
}

impl Host for PlainHost {
    fn call(&mut self, rules: &RuleSet, call: &Expr) -> Option<Expr> {
        const DEEPEST: usize = 500;
        if self.depth > DEEPEST {
            budget::refuse(cas_core::Error::limit(format!(
                "the rules for {call} call each other without end"
            )));
        }
        self.depth += 1;
        let value = budget::deeper(|| rules.apply(call, self));
        self.depth -= 1;
        Some(value?.1)
    }
}

impl Rule {
    /// The name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The line that explains the rule in a derivation.
    pub fn explanation(&self) -> &str {
        &self.explanation
    }

    /// The left side, with its wildcards.
    pub fn left(&self) -> &Expr {
        &self.left
    }

    /// This rule's application, as a step at depth 0.
    pub fn step(&self, before: Expr, after: Expr) -> Step {
        Step { rule: self.name.clone(), explanation: self.explanation.clone(), before, after, depth: 0 }
    }

    pub(crate) fn fire(
        &self,
        bindings: &Bindings<'_, Expr>,
        rules: &RuleSet,
        host: &mut dyn Host,
    ) -> Option<Expr> {
        budget::spend(8);
        let result = self.body.run(Frame::new(bindings, self.variables.len(), Some((rules, &mut *host))));
        if result.is_none() {
            host.abandon();
        }
        result
    }
}

impl RuleSet {
    /// No rules yet. Packs loaded later may call `builtins`, besides the standard ones.
    pub fn new(builtins: &[Builtin]) -> Self {
        Self { builtins: builtins.to_vec(), ..Self::default() }
    }

    /// Makes the names of these functions stand for them in the packs that are loaded from now on.
    #[must_use]
    pub fn with_operations(self, operations: impl IntoIterator<Item = Function>) -> Self {
        Self { operations: operations.into_iter().collect(), ..self }
    }

    /// A pack's own function hides an operation of the same name.
    pub(crate) fn operation(&self, name: &str, count: usize) -> Option<Function> {
        let found = self.operations.iter().find(|known| known.name() == name && known.accepts(count))?;
        self.functions.iter().all(|own| own.name() != name).then_some(*found)
    }

    /// The rules of packs that are compiled into the program, given as names and texts.
    ///
    /// # Panics
    /// If a pack has a fault, which is a bug that any test of the pack shows.
    pub fn embedded(packs: &[(&str, &str)], builtins: &[Builtin]) -> Self {
        let mut rules = Self::new(builtins);
        budget::suspended(|| rules.load(packs)).unwrap_or_else(|fault| panic!("{fault}"));
        rules
    }

    /// Tries each rule's pattern by itself instead of through the net, to measure what the net gains.
    pub fn match_one_to_one(&mut self) {
        self.one_to_one = true;
    }

    /// The rules, in order.
    pub fn rules(&self) -> impl ExactSizeIterator<Item = &Rule> {
        self.rules.iter()
    }

    /// The first rule that matches the whole of `subject` and changes it, and the result.
    pub fn apply(&self, subject: &Expr, host: &mut dyn Host) -> Option<(&Rule, Expr)> {
        if self.one_to_one {
            return self
                .with_matchers()
                .find_map(|(matcher, rule)| Some((rule, self.apply_one(matcher, rule, subject, host)?)));
        }
        let fire = |index: usize, _: &Expr, bindings: &Bindings<'_, Expr>| {
            self.rules[index].fire(bindings, self, host)
        };
        let (index, replacement) = self.replacer.replace_root_with(subject, fire)?;
        Some((&self.rules[index], replacement.into_term()?))
    }

    pub(crate) fn with_matchers(&self) -> impl Iterator<Item = (&Matcher<Expr>, &Rule)> {
        self.rules.iter().enumerate().filter_map(|(index, rule)| Some((self.replacer.matcher(index)?, rule)))
    }

    /// The result of every match of every rule on the whole of `subject`, each with its rule's place.
    pub fn apply_all(&self, subject: &Expr, host: &mut dyn Host) -> Vec<(usize, Expr)> {
        let mut results = Vec::new();
        self.replacer.for_each_match(subject, |index, bindings| {
            results.extend(self.rules[index].fire(bindings, self, host).map(|result| (index, result)));
        });
        results
    }

    /// The result of the rule with this name alone, on the whole of `subject`.
    pub fn apply_named(&self, name: &str, subject: &Expr, host: &mut dyn Host) -> Option<Expr> {
        let (matcher, rule) = self.with_matchers().find(|(_, rule)| rule.name() == name)?;
        self.apply_one(matcher, rule, subject, host)
    }

    pub(crate) fn apply_one(
        &self,
        matcher: &Matcher<Expr>,
        rule: &Rule,
        subject: &Expr,
        host: &mut dyn Host,
    ) -> Option<Expr> {
        let mut matches = matcher.matches(subject);
        while let Some(bindings) = matches.advance() {
            if let Some(result) = rule.fire(&bindings, self, host).filter(|result| result != subject) {
                return Some(result);
            }
        }
        None
    }
}
