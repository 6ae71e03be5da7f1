//! One replacement rule.

use std::sync::Arc;

use super::distribution::Distribution;
use super::normalize::Move;
use crate::pattern::{Name, Node};
use crate::template::push_arguments;
use crate::{Bindings, Filter, Laws, Operation, Pattern, PatternError, Replacement};

type Closure<T> = Arc<dyn Fn(&Bindings<'_, T>) -> Option<Replacement<T>> + Send + Sync>;

/// The variables that [`Rule::on_part`] adds; no ordinary name looks like them.
const BEFORE: &str = "<before>";
const AFTER: &str = "<after>";

/// A named pattern, and what to put in the place of a term that matches it.
#[derive(Clone)]
pub struct Rule<T: Operation> {
    pub(super) pattern: Pattern<T>,
    pub(super) effect: Effect<T>,
}

#[derive(Clone)]
pub(super) struct Effect<T: Operation> {
    pub name: Name,
    action: Action<T>,
    /// The operation of which the rule rewrites a part.
    part_of: Option<T::Head>,
}

#[derive(Clone)]
enum Action<T: Operation> {
    Closure(Closure<T>),
    Template(Template<T>),
    /// The caller of the replacer works out the right side.
    Deferred,
}

#[derive(Clone)]
struct Template<T: Operation> {
    pattern: Pattern<T>,
    /// The variables that it uses more than once.
    copied: Vec<usize>,
    /// Whether some of its arguments are new terms.
    is_nested: bool,
    distribution: Option<Distribution>,
}

impl<T: Operation> Rule<T> {
    /// A rule whose `action` computes the replacement. If it declines with `None`, or changes nothing, the
    /// next match is tried.
    pub fn new(
        name: &str,
        pattern: Pattern<T>,
        action: impl Fn(&Bindings<'_, T>) -> Option<Replacement<T>> + Send + Sync + 'static,
    ) -> Self {
        Self::with_action(name, pattern, Action::Closure(Arc::new(action)))
    }

    /// A rule whose right side the caller works out, in [`Replacer::replace_root_with`](crate::Replacer::replace_root_with)
    /// or [`Normalizer::normalize_with`](crate::Normalizer::normalize_with). Elsewhere it never applies.
    pub fn deferred(name: &str, pattern: Pattern<T>) -> Self {
        Self::with_action(name, pattern, Action::Deferred)
    }

    fn with_action(name: &str, pattern: Pattern<T>, action: Action<T>) -> Self {
        Self { pattern, effect: Effect { name: name.into(), action, part_of: None } }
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
        let mut uses = vec![0; bound.len()];
        let mut parts = vec![&template];
        while let Some(part) = parts.pop() {
            let name = part.name().map_or("_", |name| name);
            let is_spelled =
                matches!(part.0, Node::Term(_) | Node::Apply(..) | Node::Sequence(_) | Node::When(..));
            if !is_spelled {
                let index = bound.iter().position(|known| known == name);
                uses[index.ok_or_else(|| PatternError::UnknownVariable(name.into()))?] += 1;
            }
            parts.extend(part.parts());
        }
        let template = Template {
            copied: (0..uses.len()).filter(|&index| uses[index] > 1).collect(),
            is_nested: template.parts().iter().any(|part| matches!(part.0, Node::Apply(..))),
            distribution: Distribution::of(&pattern, &template, &bound),
            pattern: template,
        };
        Ok(Self::with_action(name, pattern, Action::Template(template)))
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
    pub fn is_deferred(&self) -> bool {
        matches!(self.action, Action::Deferred)
    }

    pub fn is_template(&self) -> bool {
        matches!(self.action, Action::Template(_))
    }

    /// What a match makes of `term`; `None` if the rule declines or changes nothing.
    #[inline(always)]
    pub fn on(
        &self,
        term: &T,
        bindings: &Bindings<'_, T>,
        may_regroup: bool,
        stack: &mut Vec<T>,
        deferred: impl FnOnce() -> Option<T>,
    ) -> Option<Move<T>> {
        stack.clear();
        let replacement = match &self.action {
            Action::Closure(action) => action(bindings)?,
            Action::Deferred => deferred()?.into(),
            Action::Template(template) => {
                if may_regroup
                    && self.part_of.is_none()
                    && let Some(regrouped) = template.regrouped(term, bindings, stack)
                {
                    return Some(regrouped);
                }
                template.pattern.spell(bindings, stack)?
            }
        };
        Some(self.in_place(replacement, bindings))
            .filter(|new| new.terms() != std::slice::from_ref(term))
            .map(Move::Replace)
    }

    /// Puts the arguments that the rule left alone around `replacement`.
    #[inline]
    fn in_place(&self, replacement: Replacement<T>, bindings: &Bindings<'_, T>) -> Replacement<T> {
        let Some(head) = &self.part_of else { return replacement };
        let (before, after) = (bindings.sequence(BEFORE), bindings.sequence(AFTER));
        if before.is_empty() && after.is_empty() && replacement.terms().len() == 1 {
            return replacement;
        }
        T::build(head, [before, replacement.terms(), after].concat()).into()
    }
}

impl<T: Operation> Template<T> {
    /// The shortcut of [`Traversal::Grouped`](crate::Traversal::Grouped), if there is one.
    #[inline]
    fn regrouped(&self, term: &T, bindings: &Bindings<'_, T>, stack: &mut Vec<T>) -> Option<Move<T>> {
        if let Some(member) = self.copied.iter().find_map(|&index| bindings.first_grouped(index, term)) {
            return Some(Move::SetAside(member));
        }
        let Node::Apply(head, parts) = &self.pattern.0 else { return None };
        match self.distribution {
            Some(distribution) => distribution.push_copies(&parts[0], bindings, stack)?,
            None if self.is_nested => push_arguments(head, parts, Some(bindings), stack)?,
            None => return None,
        }
        Some(Move::Assemble(head.clone(), stack.clone()))
    }
}
