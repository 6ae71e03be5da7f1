//! Patterns as open data, which a brute-force matcher can read, and a short notation for them.

use std::sync::LazyLock;

use cas_match::{Constraint, Filter, Operation, Pattern};

use crate::tree::{Name, Tree};

/// The functions behind filters and constraints, under the names that generated code calls.
pub mod conditions {
    use super::{Operation, Tree};

    pub fn matrix(term: &Tree) -> bool {
        !term.commutes()
    }

    pub fn number(term: &Tree) -> bool {
        matches!(term, Tree::Int(_))
    }

    /// Free of the symbol `x`.
    pub fn free(term: &Tree) -> bool {
        !matches!(term, Tree::Symbol(name) if name.initial() == b'x') && term.children().iter().all(free)
    }

    pub fn less(a: &Tree, b: &Tree) -> bool {
        a < b
    }

    pub fn short<T>(terms: &[T]) -> bool {
        terms.len() < 2
    }
}

pub fn filter(label: &str) -> Filter<Tree> {
    static FILTERS: LazyLock<[Filter<Tree>; 3]> = LazyLock::new(|| {
        [
            Filter::new(conditions::matrix).labelled("matrix"),
            Filter::new(conditions::number).labelled("number"),
            Filter::new(conditions::free).labelled("free"),
        ]
    });
    FILTERS.iter().find(|filter| filter.label() == Some(label)).expect("a known filter").clone()
}

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Dot,
    Symbol,
    Optional(Tree),
    Plus,
    Star,
}

#[derive(Clone, Debug)]
pub struct Wildcard {
    pub name: String,
    pub kind: Kind,
    pub filter: Option<String>,
    pub single: bool,
    pub greedy: bool,
}

#[derive(Clone, Debug)]
pub enum Condition {
    Less(String, String),
    Short(String),
    /// A variable and a filter.
    Passes(String, String),
}

#[derive(Clone, Debug)]
pub enum Spec {
    Term(Tree),
    Wildcard(Wildcard),
    Apply(Name, Vec<Spec>),
    AnyHead(String, Vec<Spec>),
    Named(String, Box<Spec>),
    When(Box<Spec>, Condition),
    AnyOf(Vec<Spec>),
    AllOf(Vec<Spec>),
    Not(Box<Spec>),
    Context(String, Box<Spec>),
    Sequence(Vec<Spec>),
    Repeated(Box<Spec>, usize, usize),
}

impl Spec {
    pub fn pattern(&self) -> Pattern<Tree> {
        let parts = || self.parts().iter().map(Self::pattern);
        match self {
            Self::Term(term) => Pattern::term(term.clone()),
            Self::Wildcard(Wildcard { name, kind, filter: label, single, greedy }) => {
                let pattern = match kind {
                    Kind::Dot => Pattern::dot(name),
                    Kind::Symbol => Pattern::symbol(name),
                    Kind::Optional(default) => Pattern::optional(name, default.clone()),
                    Kind::Plus => Pattern::plus(name),
                    Kind::Star => Pattern::star(name),
                };
                let pattern = label.iter().fold(pattern, |pattern, label| pattern.filter(filter(label)));
                let pattern = if *single { pattern.single() } else { pattern };
                if *greedy { pattern.greedy() } else { pattern }
            }
            Self::Apply(head, _) => Pattern::op(*head, parts()),
            Self::AnyHead(name, _) => Pattern::any_op(name, parts()),
            Self::Named(name, inner) => inner.pattern().named(name),
            Self::When(inner, condition) => inner.pattern().when(match condition {
                Condition::Less(a, b) => {
                    Constraint::new([a, b], |v| conditions::less(v.term(0), v.term(1))).labelled("less")
                }
                Condition::Short(s) => {
                    Constraint::new([s], |v| conditions::short(v.sequence(0))).labelled("short")
                }
                Condition::Passes(name, label) => Constraint::on(name, filter(label)),
            }),
            Self::AnyOf(_) => Pattern::any_of(parts()),
            Self::AllOf(_) => Pattern::all_of(parts()),
            Self::Not(inner) => Pattern::except(inner.pattern()),
            Self::Context(name, inner) => Pattern::context(name, inner.pattern()),
            Self::Sequence(_) => Pattern::sequence(parts()),
            Self::Repeated(inner, min, max) => inner.pattern().repeated(min..=max),
        }
    }

    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Term(_) | Self::Wildcard(_) => &[],
            Self::Apply(_, parts) | Self::AnyHead(_, parts) => parts,
            Self::AnyOf(parts) | Self::AllOf(parts) | Self::Sequence(parts) => parts,
            Self::Named(_, inner) | Self::When(inner, _) | Self::Not(inner) => std::slice::from_ref(inner),
            Self::Context(_, inner) | Self::Repeated(inner, ..) => std::slice::from_ref(inner),
        }
    }

    /// Reads `f(a, 1, x_, s__, t___, o_., M_s?matrix)`. An optional's default is 0 under `add` and else 1;
    /// `_s` is a symbol wildcard, `?` adds a filter, and a final `!` makes a wildcard greedy.
    pub fn parse(text: &str) -> Self {
        let text = text.replace(' ', "");
        let mut rest = text.as_str();
        let spec = Self::read(&mut rest, "");
        assert!(rest.is_empty(), "unread text: {rest}");
        spec
    }

    fn read(text: &mut &str, parent: &str) -> Self {
        let word;
        (word, *text) = text.split_at(text.find(['(', ',', ')']).unwrap_or(text.len()));
        if let Some(inside) = text.strip_prefix('(') {
            *text = inside;
            let mut parts = Vec::new();
            while !text.starts_with(')') {
                parts.push(Self::read(text, word));
                *text = text.trim_start_matches(',');
            }
            *text = &text[1..];
            return match word.strip_suffix('_') {
                Some(name) => Self::AnyHead(name.into(), parts),
                None => Self::Apply(Name::new(word), parts),
            };
        }
        let Some((name, marks)) = word.split_once('_') else {
            return Self::Term(word.parse().map_or_else(|_| Tree::Symbol(Name::new(word)), Tree::Int));
        };
        let (greedy, marks) = (marks.ends_with('!'), marks.trim_end_matches('!'));
        let (marks, filter) =
            marks.split_once('?').map_or((marks, None), |(marks, label)| (marks, Some(label.into())));
        let kind = match marks {
            "" => Kind::Dot,
            "s" => Kind::Symbol,
            "." => Kind::Optional(Tree::Int((parent != "add").into())),
            "_" => Kind::Plus,
            "__" => Kind::Star,
            _ => panic!("not a wildcard: {word}"),
        };
        Self::Wildcard(Wildcard { name: name.into(), kind, filter, single: false, greedy })
    }
}

pub fn pattern(text: &str) -> Pattern<Tree> {
    Spec::parse(text).pattern()
}

pub fn term(text: &str) -> Tree {
    pattern(text).to_term().expect("a term has no wildcards")
}
