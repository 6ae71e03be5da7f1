//! Patterns as templates: putting values in the place of variables.

use crate::pattern::Node;
use crate::{Bindings, Operation, Pattern, Replacement, Substitution, Value};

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
        self.spell(None)?.into_term()
    }

    /// What this pattern spells out with the values of a match, or `None` if one is missing.
    pub fn instantiate(&self, bindings: &Bindings<'_, T>) -> Option<Replacement<T>> {
        self.spell(Some(bindings))
    }

    fn spell(&self, bindings: Option<&Bindings<'_, T>>) -> Option<Replacement<T>> {
        let variable = self.name().zip(bindings).map(|(name, bindings)| (&**name, bindings));
        let parts = || {
            let mut terms = Vec::with_capacity(self.parts().len());
            for part in self.parts() {
                match part.spell(bindings)? {
                    Replacement::Term(term) => terms.push(term),
                    Replacement::Sequence(more) => terms.extend(more),
                }
            }
            Some(terms)
        };
        Some(Replacement::Term(match (&self.0, variable) {
            (Node::Term(term), _) => term.clone(),
            (Node::Apply(head, _), _) => T::build(head, parts()?),
            (Node::AnyHead(..), Some((name, bindings))) => T::build(&bindings.head(name)?, parts()?),
            (Node::Context(_, inner), Some((name, bindings))) => {
                bindings.context(name)?.fill(inner.spell(Some(bindings))?.into_term()?)
            }
            (Node::Wildcard(_) | Node::Named(..), Some((name, bindings))) => match bindings.get(name) {
                Some(term) => term.clone(),
                None => return bindings.owned_sequence(name).map(Replacement::Sequence),
            },
            (Node::Sequence(_), _) => return parts().map(Replacement::Sequence),
            (Node::When(inner, _) | Node::Named(_, inner), _) => return inner.spell(bindings),
            _ => return None,
        }))
    }
}
