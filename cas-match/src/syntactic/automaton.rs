//! A deterministic automaton over flatterms: terms written out in pre-order, each head with its arity.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::BuildError;
use crate::display::Picture;
use crate::net::Candidates;
use crate::pattern::{Kind, Node};
use crate::{Laws, Operation, Pattern};

/// One element of a pattern's flatterm.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Token<T: Operation> {
    Open(T::Head, usize),
    Leaf(T),
    AnyLeaf,
    Any,
}

/// Appends the flatterm of `pattern`, or returns `None` if it is not syntactic.
pub(super) fn flatten<T: Operation>(pattern: &Pattern<T>, tokens: &mut Vec<Token<T>>) -> Option<()> {
    match &pattern.0 {
        Node::Term(term) => {
            let mut terms = vec![term];
            while let Some(term) = terms.pop() {
                let open = |head| Token::Open(head, term.children().len());
                tokens.push(term.head().map_or_else(|| Token::Leaf(term.clone()), open));
                terms.extend(term.children().iter().rev());
            }
        }
        Node::Wildcard(wildcard) if wildcard.kind == Kind::Dot => tokens.push(Token::Any),
        Node::Wildcard(wildcard) if wildcard.kind == Kind::Symbol => tokens.push(Token::AnyLeaf),
        Node::Apply(head, parts) if T::laws(head) == Laws::NONE => {
            tokens.push(Token::Open(head.clone(), parts.len()));
            parts.iter().try_for_each(|part| flatten(part, tokens))?;
        }
        Node::Named(_, inner) | Node::When(inner, _) => flatten(inner, tokens)?,
        _ => return None,
    }
    Some(())
}

/// A pattern that still fits: it passes over `skip` whole terms, and then wants its token at `next`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Item {
    pattern: u32,
    next: u32,
    skip: u32,
}

struct State<T: Operation> {
    applications: FxHashMap<(T::Head, usize), u32>,
    leaves: FxHashMap<T, u32>,
    other_leaf: Option<u32>,
    /// Passes over a whole application.
    other_application: Option<u32>,
    /// The patterns whose flatterm ends here.
    accepts: SmallVec<[u32; 2]>,
}

pub(super) struct Automaton<T: Operation> {
    states: Vec<State<T>>,
}

impl<T: Operation> Automaton<T> {
    /// The subset construction. Where one pattern has a wildcard and another looks inside the term, the
    /// first follows along by skipping; this is what can make the states exponentially many.
    pub fn new(flatterms: &[Vec<Token<T>>], max_states: usize) -> Result<Self, BuildError> {
        let start: Vec<Item> =
            (0..flatterms.len() as u32).map(|pattern| Item { pattern, next: 0, skip: 0 }).collect();
        let mut ids: FxHashMap<Vec<Item>, u32> = FxHashMap::default();
        let mut unbuilt = std::collections::VecDeque::from([start]);
        let mut states = Vec::new();
        // Sets of items, not states, are what fills the memory, so their total has a limit too.
        let mut room = max_states.saturating_mul(64).saturating_add(flatterms.len());
        while let Some(items) = unbuilt.pop_front() {
            T::tick();
            let wanted = |item: &Item| match item.skip {
                0 => flatterms[item.pattern as usize].get(item.next as usize),
                _ => Some(&Token::Any),
            };
            let mut follow = |seen: &Token<T>| {
                let after: Vec<Item> =
                    items.iter().filter_map(|item| item.after(wanted(item)?, seen)).collect();
                if after.is_empty() || ids.contains_key(&after) {
                    return Ok(ids.get(&after).copied());
                }
                let id = ids.len() + 1;
                room = room
                    .checked_sub(after.len())
                    .filter(|_| id < max_states)
                    .ok_or(BuildError::TooManyStates(max_states))?;
                ids.insert(after.clone(), id as u32);
                unbuilt.push_back(after);
                Ok(Some(id as u32))
            };
            let mut state = State {
                applications: FxHashMap::default(),
                leaves: FxHashMap::default(),
                other_leaf: follow(&Token::AnyLeaf)?,
                other_application: follow(&Token::Any)?,
                accepts: items
                    .iter()
                    .filter(|item| wanted(item).is_none())
                    .map(|item| item.pattern)
                    .collect(),
            };
            for token in items.iter().filter_map(wanted) {
                match token {
                    Token::Open(head, arity) if !state.applications.contains_key(&(head.clone(), *arity)) => {
                        state.applications.extend(follow(token)?.map(|to| ((head.clone(), *arity), to)));
                    }
                    Token::Leaf(leaf) if !state.leaves.contains_key(leaf) => {
                        state.leaves.extend(follow(token)?.map(|to| (leaf.clone(), to)));
                    }
                    _ => {}
                }
            }
            states.push(state);
        }
        Ok(Self { states })
    }

    pub fn len(&self) -> usize {
        self.states.len()
    }

    /// Adds the patterns that fit some first terms of `terms`. No term is looked at twice.
    pub fn run(&self, terms: &[T], candidates: &mut Candidates) {
        let mut state = &self.states[0];
        let mut outer: SmallVec<[&[T]; 8]> = SmallVec::new();
        let mut unread = terms;
        loop {
            if !state.accepts.is_empty() {
                candidates.extend_from_slice(&state.accepts);
            }
            let Some((term, rest)) = unread.split_first().or_else(|| outer.pop()?.split_first()) else {
                return;
            };
            unread = rest;
            let next = match term.head() {
                None => state.leaves.get(term).copied().or(state.other_leaf),
                Some(head) => match state.applications.get(&(head, term.children().len())) {
                    None => state.other_application,
                    Some(&next) => {
                        if !rest.is_empty() {
                            outer.push(rest);
                        }
                        unread = term.children();
                        Some(next)
                    }
                },
            };
            let Some(next) = next else { return };
            state = &self.states[next as usize];
        }
    }

    pub fn to_dot<'p>(&self, pattern: impl Fn(usize) -> &'p Pattern<T>) -> String
    where
        T: std::fmt::Display + 'p,
        T::Head: std::fmt::Display,
    {
        let mut picture = Picture::new();
        for (id, state) in self.states.iter().enumerate() {
            let mut edges: Vec<_> = state.leaves.iter().map(|(leaf, &to)| (leaf.to_string(), to)).collect();
            edges.extend(
                state.applications.iter().map(|((head, arity), &to)| (format!("{head}/{arity}"), to)),
            );
            edges.sort();
            if state.other_leaf != state.other_application {
                edges.extend(state.other_leaf.map(|to| ("_symbol".into(), to)));
            }
            edges.extend(state.other_application.map(|to| ("_".into(), to)));
            for (label, to) in edges {
                picture.edge(&format!("q{id}"), &format!("q{to}"), "solid", &label);
            }
            for &index in &state.accepts {
                picture.result(&format!("q{id}"), index, pattern(index as usize));
            }
        }
        picture.finish()
    }
}

impl Item {
    /// This item after `seen`, where `AnyLeaf` and `Any` stand for a leaf and an application that no
    /// pattern asks for.
    fn after<T: Operation>(self, wanted: &Token<T>, seen: &Token<T>) -> Option<Self> {
        let passed = if self.skip > 0 {
            Self { skip: self.skip - 1, ..self }
        } else {
            Self { next: self.next + 1, ..self }
        };
        match (wanted, seen) {
            (Token::Any, Token::Open(_, arity)) => Some(Self { skip: passed.skip + *arity as u32, ..passed }),
            (Token::Any, _) | (Token::AnyLeaf, Token::Leaf(_)) => Some(passed),
            _ => (wanted == seen).then_some(passed),
        }
    }
}
