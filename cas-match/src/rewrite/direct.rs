//! The first match of a simple rule, found in one pass over the term.
//!
//! The laws of an algebra are mostly a few small patterns for each operation, such as `x*1` or `x*(y + z)`.
//! No choice made in matching one can fail later, so they need neither the net nor backtracking. The match
//! is the one that the machine finds first.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use crate::machine::{Bound, Cell, Items, Order};
use crate::pattern::{Kind, Name, Node};
use crate::program::Slot;
use crate::{Bindings, Laws, Matcher, Operation, Pattern};

/// At twice as many rules for one operation, trying each in turn is as slow as the net (`benches/rewriting.rs`).
const MOST_RULES: usize = 16;
const MOST_VARIABLES: usize = 6;
/// A set of arguments is the bits of one word.
const MOST_ARGUMENTS: usize = 64;

/// For each head, the simple rules that come before all others that might match it.
pub(super) struct Direct<T: Operation> {
    by_head: FxHashMap<Option<T::Head>, Leading<T>>,
    /// Whether some rule may match any head.
    has_general_rule: bool,
}

struct Leading<T: Operation> {
    rules: Vec<(usize, Simple<T>)>,
    is_followed: bool,
}

pub(super) enum Lookup {
    /// The index of the first rule that matches.
    Rule(usize),
    NoRule,
    AskNet,
}

/// A pattern without conditions, in which no two parts share a variable or compete for an argument.
enum Simple<T: Operation> {
    Term(T),
    Variable(Slot),
    Apply(T::Head, Arguments<T>),
}

enum Arguments<T: Operation> {
    /// Of an operation without laws.
    Free(Vec<Simple<T>>),
    /// Of an associative and commutative one.
    Bag(Bag<T>),
}

struct Bag<T: Operation> {
    /// The parts that take one argument each.
    singles: Vec<Simple<T>>,
    first: Option<(Slot, Share)>,
    rest: Rest,
}

/// What the first of two wildcards takes.
#[derive(Clone, Copy)]
enum Share {
    One,
    Half,
    /// It is written twice, and takes one of each pair of equal arguments.
    Pairs,
}

/// What takes the last arguments.
#[derive(Clone, Copy)]
enum Rest {
    Nothing,
    Dot(Slot),
    Star(Slot),
}

impl<T: Operation> Direct<T> {
    pub fn new() -> Self {
        Self { by_head: FxHashMap::default(), has_general_rule: false }
    }

    /// Notes the next rule. Only a pure one is matched here, since the net may have to try it again.
    pub fn add(&mut self, index: usize, matcher: &Matcher<T>, is_pure: bool) {
        let pattern = matcher.pattern();
        let head = match &pattern.bare().0 {
            _ if self.has_general_rule => return,
            Node::Term(term) => term.head(),
            Node::Apply(head, parts) if !may_wrap(head, parts) => Some(head.clone()),
            _ => return self.has_general_rule = true,
        };
        let leading = self.by_head.entry(head).or_insert(Leading { rules: Vec::new(), is_followed: false });
        let names = matcher.variables.visible();
        let fits = is_pure && !leading.is_followed && leading.rules.len() < MOST_RULES;
        let mut reader = Reader { names, used: [false; MOST_VARIABLES] };
        match (fits && names.len() <= MOST_VARIABLES).then(|| reader.simple(pattern)).flatten() {
            Some(simple) => leading.rules.push((index, simple)),
            None => leading.is_followed = true,
        }
    }

    #[inline]
    pub fn first_match<'a>(&self, term: &'a T, values: &mut Values<'a, T>) -> Lookup {
        let leading = self.by_head.get(&term.head());
        for (index, simple) in leading.map_or(&[][..], |leading| &leading.rules) {
            let is_match = match simple {
                Simple::Apply(_, arguments) => values.bind_arguments(arguments, term),
                _ => values.bind(simple, term),
            };
            if is_match {
                return if values.is_too_wide { Lookup::AskNet } else { Lookup::Rule(*index) };
            }
        }
        if self.has_general_rule || values.is_too_wide || leading.is_some_and(|leading| leading.is_followed) {
            Lookup::AskNet
        } else {
            Lookup::NoRule
        }
    }
}

/// Whether the application also matches a term read as its only argument.
fn may_wrap<T: Operation>(head: &T::Head, parts: &[Pattern<T>]) -> bool {
    let laws = T::laws(head);
    laws.has(Laws::ONE_IDENTITY) && crate::pattern::total_width(parts, laws.has(Laws::ASSOCIATIVE)).0 <= 1
}

/// Reads a pattern as a [`Simple`] one, if it is.
struct Reader<'m> {
    names: &'m [Name],
    used: [bool; MOST_VARIABLES],
}

impl Reader<'_> {
    fn simple<T: Operation>(&mut self, pattern: &Pattern<T>) -> Option<Simple<T>> {
        match &pattern.0 {
            Node::Term(term) => Some(Simple::Term(term.clone())),
            Node::Apply(head, parts) if T::laws(head) == Laws::NONE => {
                let parts = parts.iter().map(|part| self.simple(part)).collect::<Option<_>>()?;
                Some(Simple::Apply(head.clone(), Arguments::Free(parts)))
            }
            Node::Apply(head, parts) => self.bag(head, parts),
            _ => self.slot(pattern.plain_wildcard(&Kind::Dot)?).map(Simple::Variable),
        }
    }

    /// The slot of a variable that has not occurred yet.
    fn slot(&mut self, name: &Name) -> Option<Slot> {
        let slot = self.names.iter().position(|known| known == name)?;
        (!std::mem::replace(&mut self.used[slot], true)).then_some(slot)
    }

    fn bag<T: Operation>(&mut self, head: &T::Head, parts: &[Pattern<T>]) -> Option<Simple<T>> {
        if T::laws(head) | Laws::ONE_IDENTITY != Laws::ACI || may_wrap(head, parts) {
            return None;
        }
        let (mut singles, mut dots, mut stars) = (Vec::<Simple<T>>::new(), Vec::new(), Vec::new());
        for part in parts {
            if let Some(name) = part.plain_wildcard(&Kind::Dot) {
                dots.push(name);
            } else if let Some(name) = part.plain_wildcard(&Kind::Star) {
                stars.push(name);
            } else {
                let single = self.simple(part)?;
                if singles.iter().any(|other| other.competes_with(&single)) {
                    return None;
                }
                singles.push(single);
            }
        }
        let (first, rest) = match (&dots[..], &stars[..]) {
            ([], []) => (None, Rest::Nothing),
            ([x], []) => (None, Rest::Dot(self.slot(x)?)),
            ([], [r]) => (None, Rest::Star(self.slot(r)?)),
            ([x, y], []) => (Some((self.slot(x)?, Share::Half)), Rest::Dot(self.slot(y)?)),
            ([x], [r]) => (Some((self.slot(x)?, Share::One)), Rest::Star(self.slot(r)?)),
            ([x, y], [r]) if x == y && singles.is_empty() => {
                (Some((self.slot(x)?, Share::Pairs)), Rest::Star(self.slot(r)?))
            }
            _ => return None,
        };
        Some(Simple::Apply(head.clone(), Arguments::Bag(Bag { singles, first, rest })))
    }
}

impl<T: Operation> Simple<T> {
    fn competes_with(&self, other: &Self) -> bool {
        let head = |part: &Self| match part {
            Self::Term(term) => term.head(),
            Self::Variable(_) => None,
            Self::Apply(head, _) => Some(head.clone()),
        };
        head(self).is_some() && head(self) == head(other)
    }
}

/// The variables of one match. A variable's set of arguments is the word of the same index.
pub(super) struct Values<'a, T: Operation> {
    cells: [Cell<'a, T>; MOST_VARIABLES],
    sets: [u64; MOST_VARIABLES],
    /// Whether some part was passed over, as it has too many arguments.
    is_too_wide: bool,
}

impl<'a, T: Operation> Values<'a, T> {
    pub fn new() -> Self {
        Self { cells: [None; MOST_VARIABLES], sets: [0; MOST_VARIABLES], is_too_wide: false }
    }

    #[inline]
    pub fn with_bindings<R>(&self, names: &[Name], action: impl FnOnce(&Bindings<'_, T>) -> R) -> R {
        let built = [const { OnceCell::new() }; MOST_VARIABLES];
        action(&Bindings { names, slots: None, cells: &self.cells, built: &built, words: &self.sets })
    }

    #[inline(always)]
    fn bind(&mut self, simple: &Simple<T>, term: &'a T) -> bool {
        match simple {
            Simple::Term(wanted) => term == wanted,
            Simple::Variable(slot) => {
                self.cells[*slot] = Some(Bound::Term(term));
                true
            }
            Simple::Apply(head, arguments) => {
                term.head().as_ref() == Some(head) && self.bind_arguments(arguments, term)
            }
        }
    }

    fn bind_arguments(&mut self, arguments: &Arguments<T>, term: &'a T) -> bool {
        let args = term.children();
        match arguments {
            Arguments::Free(parts) => {
                args.len() == parts.len() && parts.iter().zip(args).all(|(part, arg)| self.bind(part, arg))
            }
            Arguments::Bag(bag) => self.bind_bag(bag, term),
        }
    }

    #[inline(always)]
    fn bind_bag(&mut self, bag: &Bag<T>, term: &'a T) -> bool {
        let args = term.children();
        if args.len() > MOST_ARGUMENTS {
            self.is_too_wide = true;
            return false;
        }
        let mut left = Set::first(args.len());
        for single in &bag.singles {
            let is_left = |index: usize| left.bits >> index & 1 == 1;
            let found = match single {
                Simple::Term(wanted) => (0..args.len()).find(|&at| args[at] == *wanted && is_left(at)),
                Simple::Apply(head, inner) => args
                    .iter()
                    .position(|arg| arg.head().as_ref() == Some(head) && self.bind_arguments(inner, arg)),
                Simple::Variable(_) => unreachable!("wildcards are no single parts"),
            };
            let Some(index) = found else { return false };
            left = Set { bits: left.bits ^ 1 << index, len: left.len - 1 };
        }
        if let Some((slot, share)) = bag.first {
            let taken = match share {
                Share::One => left.lowest(left.len.min(1)),
                Share::Half => left.lowest(left.len / 2),
                Share::Pairs => Set::pairs(args),
            };
            if !self.bind_dot(slot, taken, term) {
                return false;
            }
            left = left.without(taken);
            if matches!(share, Share::Pairs) {
                left = left.without(Set { bits: taken.bits << 1, ..taken });
            }
        }
        match bag.rest {
            Rest::Nothing => left.len == 0,
            Rest::Dot(slot) => self.bind_dot(slot, left, term),
            Rest::Star(slot) => {
                self.cells[slot] = Some(Bound::Sequence(self.items(slot, left, term), Order::Free));
                true
            }
        }
    }

    #[inline]
    fn bind_dot(&mut self, slot: Slot, taken: Set, term: &'a T) -> bool {
        self.cells[slot] = Some(match taken.len as usize {
            0 => return false,
            1 => Bound::Term(&term.children()[taken.bits.trailing_zeros() as usize]),
            len if len == term.children().len() => Bound::Term(term),
            _ => Bound::Group(term, self.items(slot, taken, term)),
        });
        true
    }

    #[inline]
    fn items(&mut self, slot: Slot, taken: Set, term: &'a T) -> Items<'a, T> {
        self.sets[slot] = taken.bits;
        Items { args: term.children(), mask: Some(slot as u32), len: taken.len }
    }
}

/// Indices of arguments.
#[derive(Clone, Copy)]
struct Set {
    bits: u64,
    len: u32,
}

impl Set {
    #[inline]
    fn first(count: usize) -> Self {
        Self { bits: 1u64.unbounded_shl(count as u32).wrapping_sub(1), len: count as u32 }
    }

    /// The first of each two equal neighbours.
    fn pairs<T: Eq>(args: &[T]) -> Self {
        let (mut pairs, mut at) = (Self::first(0), 0);
        while at + 1 < args.len() {
            if args[at] == args[at + 1] {
                pairs = Self { bits: pairs.bits | 1 << at, len: pairs.len + 1 };
                at += 1;
            }
            at += 1;
        }
        pairs
    }

    #[inline]
    fn lowest(self, count: u32) -> Self {
        let others = (0..count).fold(self.bits, |bits, _| bits & (bits - 1));
        Self { bits: self.bits ^ others, len: count }
    }

    #[inline]
    fn without(self, part: Self) -> Self {
        Self { bits: self.bits ^ part.bits, len: self.len - part.len }
    }
}
