//! Patterns as templates: putting values in the place of variables.

use crate::pattern::Node;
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
        self.spell_term(None)
    }

    /// What this pattern spells out with the values of a match, or `None` if one is missing.
    pub fn instantiate(&self, bindings: &Bindings<'_, T>) -> Option<Replacement<T>> {
        if !self.is_run() {
            return self.spell_term(Some(bindings)).map(Replacement::Term);
        }
        let mut terms = Vec::new();
        self.spell_into(&mut terms, None, Some(bindings))?;
        Some(Replacement::from_terms(terms))
    }

    fn spell_term(&self, bindings: Option<&Bindings<'_, T>>) -> Option<T> {
        let apply = |head: &T::Head| {
            let mut terms = Vec::with_capacity(self.parts().len().max(8));
            let flattens = Some(head).filter(|head| T::laws(head).has(Laws::ASSOCIATIVE));
            self.parts().iter().try_for_each(|part| part.spell_into(&mut terms, flattens, bindings))?;
            Some(T::build(head, terms))
        };
        match (&self.0, self.name().map(|name| &**name).zip(bindings)) {
            (Node::Term(term), _) => Some(term.clone()),
            (Node::Apply(head, _), _) => apply(head),
            (Node::AnyHead(..), Some((name, bindings))) => apply(&bindings.head(name)?),
            (Node::Context(_, inner), Some((name, bindings))) => {
                Some(bindings.context(name)?.fill(inner.spell_term(Some(bindings))?))
            }
            (_, Some((name, bindings))) => bindings.get(name).cloned(),
            (Node::When(inner, _) | Node::Named(_, inner), _) => inner.spell_term(bindings),
            _ => None,
        }
    }

    /// Appends to the arguments of an operation; `flattens` is its head if it is associative.
    fn spell_into(
        &self,
        terms: &mut Vec<T>,
        flattens: Option<&T::Head>,
        bindings: Option<&Bindings<'_, T>>,
    ) -> Option<()> {
        match (&self.0, self.name().zip(bindings)) {
            (Node::Wildcard(_) | Node::Named(..), Some((name, bindings))) => {
                bindings.append(name, flattens, terms)
            }
            (Node::Sequence(_) | Node::When(..), _) => {
                self.parts().iter().try_for_each(|part| part.spell_into(terms, flattens, bindings))
            }
            _ => self.spell_term(bindings).map(|term| terms.push(term)),
        }
    }
}
