//! Patterns as templates: putting values in the place of variables.

use crate::pattern::{Node, Wildcard};
use crate::{Bindings, Laws, Operation, Pattern, Replacement, Substitution, Value};

impl<T: Operation> Pattern<T> {
    /// This pattern with the values of `substitution` for its variables. Sequences are spliced in,
    /// variables without a value stay, and conditions are dropped.
    #[must_use]
    pub fn substitute(&self, substitution: &Substitution<T>) -> Self {
        let parts = || self.parts().iter().map(|part| part.substitute(substitution));
        match (&self.0, self.name().and_then(|name| substitution.get(name))) {
            (_, Some(Value::Term(term))) => Self::term(term.clone()),
            (_, Some(Value::Sequence(terms))) => Self::sequence(terms.iter().cloned().map(Self::term)),
            (Node::AnyHead(..), Some(Value::Head(head))) | (Node::Apply(head, _), _) => {
                Self::op(head.clone(), parts())
            }
            (Node::When(inner, _), _) => inner.substitute(substitution),
            (Node::Context(_, inner), Some(Value::Context(context))) => {
                let inner = inner.substitute(substitution);
                match inner.to_term() {
                    Some(filling) => Self::term(context.fill(filling)),
                    None => self.map_parts(|_| inner.clone()),
                }
            }
            _ => self.map_parts(|part| part.substitute(substitution)),
        }
    }

    /// The term that this pattern spells out, if it has no wildcards.
    pub fn to_term(&self) -> Option<T> {
        self.spell_term(None, &mut Vec::new())
    }

    /// What this pattern spells out with the values of a match, or `None` if one is missing.
    pub fn instantiate(&self, bindings: &Bindings<'_, T>) -> Option<Replacement<T>> {
        self.spell(bindings, &mut Vec::new())
    }

    /// The arguments of the terms under construction lie on `stack`, above what it already holds.
    pub(crate) fn spell(&self, bindings: &Bindings<'_, T>, stack: &mut Vec<T>) -> Option<Replacement<T>> {
        if matches!(self.0, Node::Apply(..)) || !self.is_run() {
            return self.spell_term(Some(bindings), stack).map(Replacement::Term);
        }
        let base = stack.len();
        self.spell_into(stack, None, Some(bindings))?;
        Some(Replacement::from_terms(stack.split_off(base)))
    }

    pub(crate) fn spell_term(&self, bindings: Option<&Bindings<'_, T>>, stack: &mut Vec<T>) -> Option<T> {
        if let Node::Apply(head, parts) = &self.0 {
            return spell_application(head, parts, bindings, stack);
        }
        match (&self.0, self.name().map(|name| &**name).zip(bindings)) {
            (Node::Term(term), _) => Some(term.clone()),
            (Node::AnyHead(_, parts), Some((name, values))) => {
                spell_application(&values.head(name)?, parts, bindings, stack)
            }
            (Node::Context(_, inner), Some((name, values))) => {
                Some(values.context(name)?.fill(inner.spell_term(bindings, stack)?))
            }
            (_, Some((name, values))) => values.get(name).cloned(),
            (Node::When(inner, _) | Node::Named(_, inner), _) => inner.spell_term(bindings, stack),
            _ => None,
        }
    }

    /// Pushes arguments of an operation; `flattens` is its head if it is associative.
    #[inline(always)]
    fn spell_into(
        &self,
        stack: &mut Vec<T>,
        flattens: Option<&T::Head>,
        bindings: Option<&Bindings<'_, T>>,
    ) -> Option<()> {
        match (&self.0, bindings) {
            (Node::Wildcard(Wildcard { name: Some(name), .. }) | Node::Named(name, _), Some(bindings)) => {
                bindings.append(name, flattens, stack)
            }
            (Node::Sequence(_) | Node::When(..), _) => {
                self.parts().iter().try_for_each(|part| part.spell_into(stack, flattens, bindings))
            }
            _ => self.spell_term(bindings, stack).map(|term| stack.push(term)),
        }
    }
}

fn spell_application<T: Operation>(
    head: &T::Head,
    parts: &[Pattern<T>],
    bindings: Option<&Bindings<'_, T>>,
    stack: &mut Vec<T>,
) -> Option<T> {
    let base = stack.len();
    push_arguments(head, parts, bindings, stack)?;
    let term = T::build_from(head, &stack[base..]);
    stack.truncate(base);
    Some(term)
}

#[inline]
pub(crate) fn push_arguments<T: Operation>(
    head: &T::Head,
    parts: &[Pattern<T>],
    bindings: Option<&Bindings<'_, T>>,
    stack: &mut Vec<T>,
) -> Option<()> {
    let flattens = Some(head).filter(|head| T::laws(head).has(Laws::ASSOCIATIVE));
    for part in parts {
        part.spell_into(stack, flattens, bindings)?;
    }
    Some(())
}
