//! A read-only view of a pattern, for printing it in a notation of one's own.

use crate::pattern::{Kind, MANY, Node};
use crate::{Operation, Pattern};

/// What a pattern is at its root, by the constructor that made it. An empty name binds nothing.
#[non_exhaustive]
pub enum Form<'p, T: Operation> {
    /// [`Pattern::term`]
    Term(&'p T),
    /// [`Pattern::dot`]
    Dot(&'p str),
    /// [`Pattern::symbol`]
    Symbol(&'p str),
    /// [`Pattern::optional`]
    Optional(&'p str, &'p T),
    /// [`Pattern::plus`]
    Plus(&'p str),
    /// [`Pattern::star`]
    Star(&'p str),
    /// [`Pattern::op`]
    Op(&'p T::Head),
    /// [`Pattern::any_op`]
    AnyOp(&'p str),
    /// [`Pattern::named`]
    Named(&'p str),
    /// [`Pattern::when`]
    When,
    /// [`Pattern::any_of`]
    AnyOf,
    /// [`Pattern::all_of`]
    AllOf,
    /// [`Pattern::except`]
    Except,
    /// [`Pattern::context`]
    Context(&'p str),
    /// [`Pattern::sequence`]
    Sequence,
    /// [`Pattern::repeated`], with the least and the most rounds.
    Repeated(usize, Option<usize>),
}

impl<T: Operation> Pattern<T> {
    /// What this pattern is; [`parts`](Self::parts) has what is inside.
    pub fn form(&self) -> Form<'_, T> {
        let name = self.name().map_or("", |name| name);
        match &self.0 {
            Node::Term(term) => Form::Term(term),
            Node::Wildcard(wildcard) => match &wildcard.kind {
                Kind::Dot => Form::Dot(name),
                Kind::Symbol => Form::Symbol(name),
                Kind::Optional(default) => Form::Optional(name, default),
                Kind::Plus => Form::Plus(name),
                Kind::Star => Form::Star(name),
            },
            Node::Apply(head, _) => Form::Op(head),
            Node::AnyHead(..) => Form::AnyOp(name),
            Node::Named(..) => Form::Named(name),
            Node::When(..) => Form::When,
            Node::AnyOf(_) => Form::AnyOf,
            Node::AllOf(_) => Form::AllOf,
            Node::Not(_) => Form::Except,
            Node::Context(..) => Form::Context(name),
            Node::Sequence(_) => Form::Sequence,
            &Node::Repeated { min, max, .. } => Form::Repeated(min, (max != MANY).then_some(max)),
        }
    }
}
