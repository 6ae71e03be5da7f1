//! Replacement rules, and sets of them.

pub mod combinators;
mod normalize;
mod steps;

use std::sync::Arc;

pub use self::steps::RewriteError;
use self::steps::Steps;
use crate::pattern::{Name, Node};
use crate::{Bindings, Filter, Laws, Net, Operation, Pattern, PatternError, Replacement};

type Action<T> = Arc<dyn Fn(&Bindings<'_, T>) -> Option<Replacement<T>> + Send + Sync>;

/// The variables that [`Rule::on_part`] adds; no ordinary name looks like them.
const BEFORE: &str = "<before>";
const AFTER: &str = "<after>";

/// A named pattern, and what to put in the place of a term that matches it.
#[derive(Clone)]
pub struct Rule<T: Operation> {
    pattern: Pattern<T>,
    effect: Effect<T>,
}

#[derive(Clone)]
struct Effect<T: Operation> {
    name: Name,
    action: Action<T>,
    /// The operation of which the rule rewrites a part.
    part_of: Option<T::Head>,
}

impl<T: Operation> Rule<T> {
    /// A rule whose `action` computes the replacement. If it declines with `None`, or changes nothing, the
    /// next match is tried.
    pub fn new(
        name: &str,
        pattern: Pattern<T>,
        action: impl Fn(&Bindings<'_, T>) -> Option<Replacement<T>> + Send + Sync + 'static,
    ) -> Self {
        Self { pattern, effect: Effect { name: name.into(), action: Arc::new(action), part_of: None } }
    }

    /// A rule whose replacement is `template` with the matched values put in.
    ///
    /// # Errors
    /// If `pattern` is malformed, or `template` has a variable that it does not bind.
    pub fn template(name: &str, pattern: Pattern<T>, template: Pattern<T>) -> Result<Self, PatternError>
    where
        Pattern<T>: Send + Sync + 'static,
    {
        let bound = pattern.variables()?;
        let mut parts = vec![&template];
        while let Some(part) = parts.pop() {
            let name = part.name().map_or("_", |name| name);
            let is_spelled =
                matches!(part.0, Node::Term(_) | Node::Apply(..) | Node::Sequence(_) | Node::When(..));
            if !is_spelled && !bound.iter().any(|known| known == name) {
                return Err(PatternError::UnknownVariable(name.into()));
            }
            parts.extend(part.parts());
        }
        Ok(Self::new(name, pattern, move |bindings| template.instantiate(bindings)))
    }

    /// Lets a rule for an associative operation rewrite some of its arguments and keep the others: any of
    /// them if it is commutative, and else a run. Other rules are left as they are.
    #[must_use]
    pub fn on_part(mut self) -> Self
    where
        T: 'static,
    {
        let mut root = &mut self.pattern;
        while let Pattern(Node::When(inner, _)) = root {
            root = inner;
        }
        if let Node::Apply(head, parts) = &mut root.0
            && T::laws(head).has(Laws::ASSOCIATIVE)
            && self.effect.part_of.is_none()
        {
            if !T::laws(head).has(Laws::COMMUTATIVE) {
                parts.insert(0, Pattern::star(BEFORE));
            } else if T::laws(head).has(Laws::PARTLY_COMMUTATIVE) {
                parts.insert(0, Pattern::star(BEFORE).filter(Filter::new(|term: &T| !term.commutes())));
            }
            parts.push(Pattern::star(AFTER));
            self.effect.part_of = Some(head.clone());
        }
        self
    }

    /// The name of the rule.
    pub fn name(&self) -> &str {
        &self.effect.name
    }

    /// Its left side.
    pub fn pattern(&self) -> &Pattern<T> {
        &self.pattern
    }
}

impl<T: Operation> Effect<T> {
    fn apply(&self, bindings: &Bindings<'_, T>) -> Option<Replacement<T>> {
        let replacement = (self.action)(bindings)?;
        let Some(head) = &self.part_of else { return Some(replacement) };
        let (before, after) = (bindings.sequence(BEFORE), bindings.sequence(AFTER));
        if before.is_empty() && after.is_empty() && replacement.terms().len() == 1 {
            return Some(replacement);
        }
        Some(T::build(head, [before, replacement.terms(), after].concat()).into())
    }
}

/// Which place is rewritten first when several could be.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Traversal {
    /// Arguments before the terms that hold them. Each distinct subterm is normalised once.
    #[default]
    Innermost,
    /// The first place in pre-order, starting again from the root after every step.
    Outermost,
}

/// Rules matched all at once. The first that changes a term wins.
pub struct Replacer<T: Operation> {
    net: Net<T, Effect<T>>,
}

impl<T: Operation> Default for Replacer<T> {
    fn default() -> Self {
        Self { net: Net::new() }
    }
}

impl<T: Operation> Replacer<T> {
    /// A replacer with `rules`, in order of priority.
    ///
    /// # Errors
    /// If a pattern is malformed.
    pub fn new(rules: impl IntoIterator<Item = Rule<T>>) -> Result<Self, PatternError> {
        let mut replacer = Self::default();
        rules.into_iter().try_for_each(|rule| replacer.add(rule))?;
        Ok(replacer)
    }

    /// Adds a rule after all others.
    ///
    /// # Errors
    /// If its pattern is malformed.
    pub fn add(&mut self, rule: Rule<T>) -> Result<(), PatternError> {
        self.net.add(rule.pattern, rule.effect).map(drop)
    }

    /// One step at the root of `term`: the name of the first rule that changes it, and the result.
    pub fn replace_root(&self, term: &T) -> Option<(&str, Replacement<T>)> {
        self.first_change(term).map(|(name, replacement)| (&**name, replacement))
    }

    fn first_change(&self, term: &T) -> Option<(&Name, Replacement<T>)> {
        let mut matches = self.net.matches(term);
        while let Some(found) = matches.advance() {
            match found.label.apply(&found.bindings) {
                Some(replacement) if replacement.terms() != std::slice::from_ref(term) => {
                    let index = found.index;
                    return self.net.get(index).map(|(_, effect)| (&effect.name, replacement));
                }
                _ => {}
            }
        }
        None
    }

    fn step(&self, term: &T, steps: &mut Steps) -> Result<Option<Replacement<T>>, RewriteError> {
        let Some((name, replacement)) = self.first_change(term) else { return Ok(None) };
        steps.record(name)?;
        Ok(Some(replacement))
    }

    /// Rewrites anywhere in `term` until no rule applies, in at most `limit` steps.
    ///
    /// # Errors
    /// If the rules run in a circle or need more steps, or if one splices a sequence in at the root.
    pub fn replace_all(&self, term: &T, traversal: Traversal, limit: usize) -> Result<T, RewriteError> {
        let mut steps = Steps::new(limit);
        let step = |term: &T, steps: &mut Steps| self.step(term, steps);
        match traversal {
            Traversal::Innermost => normalize::innermost(term, &mut steps, step),
            Traversal::Outermost => normalize::outermost(term, &mut steps, step),
        }
    }
}
