//! Patterns: what to look for.

use std::ops::{Bound, RangeBounds};
use std::sync::Arc;

use smallvec::SmallVec;

use crate::variables::{Sort, Variables};
use crate::{Constraint, Filter, Laws, Operation, PatternError};

pub(crate) type Name = Arc<str>;

/// No upper limit on a number of arguments.
pub(crate) const MANY: usize = usize::MAX;

/// A term with wildcards. All occurrences of a name have one value; the name `"_"` binds nothing.
#[derive(Clone)]
pub struct Pattern<T: Operation>(pub(crate) Node<T>);

#[derive(Clone)]
pub(crate) enum Node<T: Operation> {
    Term(T),
    Wildcard(Wildcard<T>),
    Apply(T::Head, Vec<Pattern<T>>),
    AnyHead(Option<Name>, Vec<Pattern<T>>),
    Named(Name, Box<Pattern<T>>),
    When(Box<Pattern<T>>, Vec<Constraint<T>>),
    AnyOf(Vec<Pattern<T>>),
    AllOf(Vec<Pattern<T>>),
    Not(Box<Pattern<T>>),
    Context(Option<Name>, Box<Pattern<T>>),
    Sequence(Vec<Pattern<T>>),
    Repeated { body: Box<Pattern<T>>, min: usize, max: usize, greedy: bool },
}

#[derive(Clone)]
pub(crate) struct Wildcard<T> {
    pub name: Option<Name>,
    pub kind: Kind<T>,
    pub filters: SmallVec<[Filter<T>; 1]>,
    pub single: bool,
    pub greedy: bool,
}

#[derive(Clone, PartialEq)]
pub(crate) enum Kind<T> {
    Dot,
    Symbol,
    Optional(T),
    Plus,
    Star,
}

fn variable(name: &str) -> Option<Name> {
    (!name.is_empty() && name != "_").then(|| name.into())
}

impl<T: Operation> Pattern<T> {
    /// Exactly `term`, compared by `==`.
    pub fn term(term: T) -> Self {
        Self(Node::Term(term))
    }

    /// The operation `head` applied to `arguments`, matched under its [`Laws`].
    pub fn op(head: T::Head, arguments: impl IntoIterator<Item = Self>) -> Self {
        let mut arguments: Vec<Self> = arguments.into_iter().collect();
        let associative = T::laws(&head).has(Laws::ASSOCIATIVE);
        let mut at = 0;
        while at < arguments.len() {
            let inner = match &mut arguments[at].0 {
                Node::Apply(inner, parts) if associative && *inner == head => std::mem::take(parts),
                Node::Term(term) if associative && term.head().as_ref() == Some(&head) => {
                    term.children().iter().cloned().map(Self::term).collect()
                }
                Node::Sequence(parts) => std::mem::take(parts),
                _ => {
                    at += 1;
                    continue;
                }
            };
            arguments.splice(at..=at, inner);
        }
        Self(Node::Apply(head, arguments))
    }

    fn wildcard(name: &str, kind: Kind<T>) -> Self {
        let filters = SmallVec::new();
        Self(Node::Wildcard(Wildcard { name: variable(name), kind, filters, single: false, greedy: false }))
    }

    /// `x_`: one argument; directly under an associative `f` also several, as `f(...)`.
    pub fn dot(name: &str) -> Self {
        Self::wildcard(name, Kind::Dot)
    }

    /// `x__`: one or more arguments, as a sequence.
    pub fn plus(name: &str) -> Self {
        Self::wildcard(name, Kind::Plus)
    }

    /// `x___`: any number of arguments, as a sequence.
    pub fn star(name: &str) -> Self {
        Self::wildcard(name, Kind::Star)
    }

    /// `x_.`: what [`dot`](Self::dot) takes, or nothing, and then its value is `default`.
    pub fn optional(name: &str, default: T) -> Self {
        Self::wildcard(name, Kind::Optional(default))
    }

    /// One leaf. Add a [`filter`](Self::filter) for a kind of symbol.
    pub fn symbol(name: &str) -> Self {
        Self::wildcard(name, Kind::Symbol)
    }

    /// `F_(...)`: any operation, whose head is bound to `name`. The arguments are matched in any order if
    /// it is commutative; its other laws are not used.
    pub fn any_op(name: &str, arguments: impl IntoIterator<Item = Self>) -> Self {
        Self(Node::AnyHead(variable(name), arguments.into_iter().collect()))
    }

    /// Whatever one of `alternatives` matches, tried in order. Variables of the others stay unbound.
    pub fn any_of(alternatives: impl IntoIterator<Item = Self>) -> Self {
        Self(Node::AnyOf(alternatives.into_iter().collect()))
    }

    /// One term that matches all of `patterns`.
    pub fn all_of(patterns: impl IntoIterator<Item = Self>) -> Self {
        Self(Node::AllOf(patterns.into_iter().collect()))
    }

    /// One term that `pattern` does not match. Variables that also occur outside have their values
    /// from there; the others are local, and no part of a match.
    pub fn except(pattern: Self) -> Self {
        Self(Node::Not(Box::new(pattern)))
    }

    /// One term that has a match of `pattern` at any depth, its root included. `name` is bound to the
    /// [`Context`](crate::Context) around that place.
    pub fn context(name: &str, pattern: Self) -> Self {
        Self(Node::Context(variable(name), Box::new(pattern)))
    }

    /// Several arguments in a row, to be [`repeated`](Self::repeated), [`named`](Self::named) or offered
    /// as an alternative.
    pub fn sequence(parts: impl IntoIterator<Item = Self>) -> Self {
        Self(Node::Sequence(parts.into_iter().collect()))
    }

    /// This pattern a number of `times` over, most first. A name inside has one value in all rounds.
    #[must_use]
    pub fn repeated(self, times: impl RangeBounds<usize>) -> Self {
        let min = match times.start_bound() {
            Bound::Included(&n) => n,
            Bound::Excluded(&n) => n.saturating_add(1),
            Bound::Unbounded => 0,
        };
        let max = match times.end_bound() {
            Bound::Included(&n) => Some(n),
            Bound::Excluded(&n) => n.checked_sub(1),
            Bound::Unbounded => Some(MANY),
        };
        match max {
            Some(max) if min <= max => Self(Node::Repeated { body: Box::new(self), min, max, greedy: false }),
            _ => Self::any_of([]),
        }
    }

    /// Binds `name` to what this pattern takes: one term, or a sequence if the number can vary.
    #[must_use]
    pub fn named(self, name: &str) -> Self {
        match variable(name) {
            Some(name) => Self(Node::Named(name, Box::new(self))),
            None => self,
        }
    }

    /// Each single argument that this pattern takes must pass `filter`. Arguments that do not are set
    /// aside before any subsets are tried. A default is not filtered.
    #[must_use]
    pub fn filter(self, filter: Filter<T>) -> Self {
        let each = |parts: Vec<Self>| parts.into_iter().map(|part| part.filter(filter.clone())).collect();
        Self(match self.0 {
            Node::Wildcard(mut wildcard) => {
                wildcard.filters.push(filter);
                Node::Wildcard(wildcard)
            }
            Node::Named(name, inner) => Node::Named(name, Box::new(inner.filter(filter))),
            Node::When(inner, constraints) => Node::When(Box::new(inner.filter(filter)), constraints),
            Node::AnyOf(parts) => Node::AnyOf(each(parts)),
            Node::Sequence(parts) => Node::Sequence(each(parts)),
            Node::Repeated { body, min, max, greedy } => {
                Node::Repeated { body: Box::new(body.filter(filter)), min, max, greedy }
            }
            other => Node::AllOf(vec![Self(other), Self::dot("_").filter(filter)]),
        })
    }

    /// Makes a wildcard, or a repeated single argument, take all that it can and give nothing back.
    /// Under a commutative operation that is every argument that passes its filters, once the parts that
    /// take exactly one have theirs; in an ordered list it is the longest run.
    #[must_use]
    pub fn greedy(mut self) -> Self {
        match &mut self.0 {
            Node::Wildcard(Wildcard { greedy, .. }) | Node::Repeated { greedy, .. } => *greedy = true,
            Node::Named(_, inner) | Node::When(inner, _) => {
                **inner = std::mem::replace(&mut **inner, Self::any_of([])).greedy();
            }
            _ => {}
        }
        self
    }

    /// Keeps a dot or optional wildcard to one argument, even under an associative operation.
    #[must_use]
    pub fn single(mut self) -> Self {
        match &mut self.0 {
            Node::Wildcard(wildcard) => wildcard.single = true,
            Node::When(inner, _) => **inner = std::mem::replace(&mut **inner, Self::any_of([])).single(),
            _ => {}
        }
        self
    }

    /// Adds a condition. On a part, it may name any variable of the whole pattern, and applies only to
    /// matches that use the part.
    #[must_use]
    pub fn when(mut self, constraint: Constraint<T>) -> Self {
        if let Node::When(_, constraints) = &mut self.0 {
            constraints.push(constraint);
            return self;
        }
        Self(Node::When(Box::new(self), vec![constraint]))
    }

    /// The names that a match binds, in order of first occurrence. A name's index here finds its value
    /// in [`Bindings`](crate::Bindings) without comparing strings.
    ///
    /// # Errors
    /// If the pattern is malformed.
    pub fn variables(&self) -> Result<Vec<String>, PatternError> {
        Ok(Variables::of(self)?.visible().iter().map(|name| name.to_string()).collect())
    }

    /// The names of [`variables`](Self::variables), each with the kind of its value.
    ///
    /// # Errors
    /// If the pattern is malformed.
    pub fn sorts(&self) -> Result<Vec<(String, Sort)>, PatternError> {
        let variables = Variables::of(self)?;
        Ok(variables
            .visible()
            .iter()
            .zip(&variables.usage)
            .map(|(name, usage)| (name.to_string(), usage.sort))
            .collect())
    }

    /// The patterns directly inside this one.
    pub fn parts(&self) -> &[Self] {
        match &self.0 {
            Node::Term(_) | Node::Wildcard(_) => &[],
            Node::Apply(_, parts)
            | Node::AnyHead(_, parts)
            | Node::AnyOf(parts)
            | Node::AllOf(parts)
            | Node::Sequence(parts) => parts,
            Node::Named(_, inner)
            | Node::When(inner, _)
            | Node::Not(inner)
            | Node::Context(_, inner)
            | Node::Repeated { body: inner, .. } => std::slice::from_ref(inner),
        }
    }

    /// This node around other parts.
    pub(crate) fn map_parts(&self, map: impl FnMut(&Self) -> Self) -> Self {
        let mut parts: Vec<Self> = self.parts().iter().map(map).collect();
        let mut only = || Box::new(parts.remove(0));
        Self(match &self.0 {
            Node::Term(_) | Node::Wildcard(_) => self.0.clone(),
            Node::Named(name, _) => Node::Named(name.clone(), only()),
            Node::When(_, constraints) => Node::When(only(), constraints.clone()),
            Node::Not(_) => Node::Not(only()),
            Node::Context(name, _) => Node::Context(name.clone(), only()),
            &Node::Repeated { min, max, greedy, .. } => Node::Repeated { body: only(), min, max, greedy },
            Node::Apply(head, _) => Node::Apply(head.clone(), parts),
            Node::AnyHead(name, _) => Node::AnyHead(name.clone(), parts),
            Node::AnyOf(_) => Node::AnyOf(parts),
            Node::AllOf(_) => Node::AllOf(parts),
            Node::Sequence(_) => Node::Sequence(parts),
        })
    }

    /// The name that this node itself binds.
    pub(crate) fn name(&self) -> Option<&Name> {
        match &self.0 {
            Node::Wildcard(Wildcard { name, .. }) | Node::AnyHead(name, _) | Node::Context(name, _) => {
                name.as_ref()
            }
            Node::Named(name, _) => Some(name),
            _ => None,
        }
    }

    /// The name of a wildcard of this kind that nothing restricts.
    pub(crate) fn plain_wildcard(&self, wanted: &Kind<T>) -> Option<&Name> {
        match &self.0 {
            Node::Wildcard(Wildcard { name, kind, filters, single: false, greedy: false }) => {
                name.as_ref().filter(|_| kind == wanted && filters.is_empty())
            }
            _ => None,
        }
    }

    /// This pattern without the conditions around it.
    pub(crate) fn bare(&self) -> &Self {
        match &self.0 {
            Node::When(inner, _) => inner.bare(),
            _ => self,
        }
    }

    /// Whether it stands for a run of arguments rather than for a term.
    pub(crate) fn is_run(&self) -> bool {
        match &self.0 {
            Node::Wildcard(wildcard) => !matches!(wildcard.kind, Kind::Dot | Kind::Symbol),
            Node::Sequence(_) | Node::Repeated { .. } => true,
            Node::Named(..) | Node::When(..) | Node::AnyOf(_) => self.parts().iter().any(Self::is_run),
            _ => false,
        }
    }

    /// Whether, as an argument of an operation, it takes exactly one term.
    pub(crate) fn takes_one(&self, associative: bool) -> bool {
        match &self.bare().0 {
            Node::Wildcard(wildcard) => wildcard.width(associative) == (1, 1),
            _ => !self.is_run(),
        }
    }

    /// The least and the most arguments that it takes.
    pub(crate) fn width(&self, associative: bool) -> (usize, usize) {
        match &self.0 {
            Node::Wildcard(wildcard) => wildcard.width(associative),
            Node::When(inner, _) => inner.width(associative),
            _ if !self.is_run() => (1, 1),
            Node::AnyOf(parts) => parts
                .iter()
                .map(|part| part.width(associative))
                .fold((MANY, 0), |(min, max), (low, high)| (min.min(low), max.max(high))),
            Node::Repeated { body, min, max, .. } => {
                let (low, high) = if body.is_run() { body.width(associative) } else { (1, 1) };
                (low.saturating_mul(*min), high.saturating_mul(*max))
            }
            _ => total_width(self.parts(), associative),
        }
    }
}

/// The least and the most arguments that `parts` take together.
pub(crate) fn total_width<'p, T: Operation + 'p>(
    parts: impl IntoIterator<Item = &'p Pattern<T>>,
    associative: bool,
) -> (usize, usize) {
    parts
        .into_iter()
        .map(|part| part.width(associative))
        .fold((0, 0), |(min, max), (low, high)| (low.saturating_add(min), high.saturating_add(max)))
}

impl<T: Operation> Wildcard<T> {
    pub(crate) fn width(&self, associative: bool) -> (usize, usize) {
        let spread = if associative && !self.single { MANY } else { 1 };
        match self.kind {
            Kind::Symbol => (1, 1),
            Kind::Dot => (1, spread),
            Kind::Optional(_) => (0, spread),
            Kind::Plus => (1, MANY),
            Kind::Star => (0, MANY),
        }
    }

    pub(crate) fn is_sequence(&self) -> bool {
        matches!(self.kind, Kind::Plus | Kind::Star)
    }
}

impl<T: Operation> From<T> for Pattern<T> {
    fn from(term: T) -> Self {
        Self::term(term)
    }
}
