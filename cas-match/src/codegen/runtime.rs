//! What generated code calls. It changes with the generator, and is not for other use.
#![allow(missing_docs)]

use std::cell::OnceCell;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::machine::{Order, same_reordered};
use crate::{Operation, Substitution, Value};

pub type Bag<'a, T> = SmallVec<[&'a T; 8]>;

pub enum Part<'a, T> {
    Term(&'a T),
    /// The head of this term over several arguments, built when needed.
    Group(&'a T, &'a [&'a T], OnceCell<T>),
    /// The terms, and whether their order is fixed.
    Sequence(&'a [&'a T], bool),
}

impl<'a, T: Operation> Part<'a, T> {
    pub fn of(parent: &'a T, taken: &'a [&'a T], default: Option<&'a T>) -> Self {
        match (taken, default) {
            (&[only], _) | (&[], Some(only)) => Self::Term(only),
            _ => Self::Group(parent, taken, OnceCell::new()),
        }
    }

    #[inline]
    pub fn term(&self) -> &T {
        match self {
            Self::Term(term) => term,
            Self::Group(parent, terms, built) => built.get_or_init(|| {
                T::build(
                    &parent.head().expect("a parent has a head"),
                    terms.iter().copied().cloned().collect(),
                )
            }),
            Self::Sequence(..) => unreachable!("a name has one kind of value"),
        }
    }

    pub fn sequence(&self) -> &[&'a T] {
        if let Self::Sequence(terms, _) = self { terms } else { &[] }
    }

    #[inline]
    pub fn agrees_with(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Sequence(a, true), Self::Sequence(b, true)) => a == b,
            (Self::Sequence(a, _), Self::Sequence(b, _)) => {
                a.len() == b.len() && same_reordered(Bag::from_slice(a), Bag::from_slice(b), Order::Free)
            }
            _ => self.term() == other.term(),
        }
    }
}

/// The variables of a match found by generated code.
pub struct Found<'f, T>(&'f [(&'static str, &'f Part<'f, T>)]);

impl<'f, T: Operation> Found<'f, T> {
    #[doc(hidden)]
    pub fn new(values: &'f [(&'static str, &'f Part<'f, T>)]) -> Self {
        Self(values)
    }

    fn part(&self, name: &str) -> Option<&'f Part<'f, T>> {
        self.0.iter().find(|(known, _)| *known == name).map(|(_, part)| *part)
    }

    /// The value of `name`, if it is a term.
    pub fn term(&self, name: &str) -> Option<&'f T> {
        self.part(name).filter(|part| !matches!(part, Part::Sequence(..))).map(Part::term)
    }

    /// The value of `name` if it is a sequence, and else nothing.
    pub fn sequence(&self, name: &str) -> &'f [&'f T] {
        self.part(name).map_or(&[], Part::sequence)
    }

    /// An owned copy of all variables.
    pub fn to_substitution(&self) -> Substitution<T> {
        let mut substitution = Substitution::new();
        for (name, part) in self.0 {
            let terms = || part.sequence().iter().copied().cloned().collect();
            match part {
                Part::Sequence(_, true) => substitution.insert(name, Value::Sequence(terms())),
                Part::Sequence(_, false) => substitution.insert_multiset(name, terms()),
                _ => substitution.insert(name, Value::Term(part.term().clone())),
            };
        }
        substitution
    }
}

pub struct Seen<T>(FxHashSet<Vec<Option<T>>>);

impl<T> Default for Seen<T> {
    fn default() -> Self {
        Self(FxHashSet::default())
    }
}

impl<T: Operation> Seen<T> {
    pub fn is_new(&mut self, found: Found<'_, T>) -> bool {
        let mut key = Vec::with_capacity(found.0.len());
        for (_, part) in found.0 {
            match part {
                Part::Sequence(terms, _) => {
                    key.extend(terms.iter().map(|&term| Some(term.clone())).chain([None]))
                }
                _ => key.push(Some(part.term().clone())),
            }
        }
        self.0.insert(key)
    }
}

/// The argument lists that a one-identity operation sees in `term`.
#[inline]
pub fn readings<'a, T: Operation>(
    term: &'a T,
    head: &T::Head,
    wraps_own: bool,
) -> impl Iterator<Item = &'a [T]> + use<'a, T> {
    let own = term.head().as_ref() == Some(head);
    own.then(|| term.children()).into_iter().chain((!own || wraps_own).then(|| std::slice::from_ref(term)))
}

/// Each distinct term of `bag`, with its index.
#[inline]
pub fn picks<'a, T: Operation>(bag: &[&'a T]) -> impl Iterator<Item = (usize, &'a T)> {
    bag.iter().copied().enumerate().filter(|&(at, term)| at == 0 || bag[at - 1] != term)
}

#[inline]
pub fn without<'a, T>(bag: &[&'a T], at: usize) -> Bag<'a, T> {
    let mut rest = Bag::from_slice(bag);
    rest.remove(at);
    rest
}

/// How many arguments a wildcard takes, and how many the parts after it do.
#[derive(Clone, Copy)]
pub struct Share {
    pub min: usize,
    pub max: usize,
    pub later: (usize, usize),
    pub copies: usize,
    pub greedy: bool,
}

impl Share {
    /// The least that may be taken out of `count`, and one more than the most.
    fn sizes(self, count: usize) -> std::ops::Range<usize> {
        self.min.max(count.saturating_sub(self.later.1))
            ..(self.max.min(count) + 1).min((count + 1).saturating_sub(self.later.0))
    }

    #[inline]
    pub fn prefixes<T>(self, args: &[T], admits: impl Fn(&T) -> bool) -> impl Iterator<Item = (&[T], &[T])> {
        let longest = args.iter().take(self.max).take_while(|arg| admits(arg)).count();
        let sizes = self.sizes(args.len());
        let shortest = if self.greedy { longest } else { 0 };
        (sizes.start.max(shortest)..sizes.end.min(longest + 1)).map(|len| args.split_at(len))
    }

    /// The ways to take the `known` value out of `bag`.
    pub fn removals<'a, T: Operation, F: Fn(&T) -> bool>(
        self,
        bag: &[&'a T],
        parent: &T,
        known: &Part<'_, T>,
        default: Option<&T>,
        admits: F,
    ) -> impl Iterator<Item = (Bag<'a, T>, Bag<'a, T>)> + use<'a, T, F> {
        let wanted: Bag<'_, T> = match known {
            Part::Sequence(terms, _) => Bag::from_slice(terms),
            _ if self.max > 1
                && known.term().head() == parent.head()
                && known.term().children().len() > 1
                && bag.len() > 1 =>
            {
                known.term().children().iter().collect()
            }
            _ => [known.term()].into_iter().collect(),
        };
        let mut rest = Bag::from_slice(bag);
        let taken: Option<Bag<'a, T>> = wanted
            .iter()
            .map(|&term| Some(rest.remove(rest.iter().position(|&arg| arg == term && admits(arg))?)))
            .collect();
        let nothing =
            default.filter(|&default| default == known.term()).map(|_| (Bag::new(), Bag::from_slice(bag)));
        nothing.into_iter().chain(
            taken.filter(|taken| (self.min..=self.max).contains(&taken.len())).map(|taken| (taken, rest)),
        )
    }

    /// The sub-multisets of `bag` that leave only terms that have an heir.
    pub fn subsets<'a, T: Operation>(
        self,
        bag: &[&'a T],
        admits: impl Fn(&T) -> bool,
        has_heir: impl Fn(&T) -> bool,
    ) -> impl Iterator<Item = (Bag<'a, T>, Bag<'a, T>)> {
        let mut is_possible = true;
        let mut digits: SmallVec<[Digit; 8]> = SmallVec::new();
        for equal in bag.chunk_by(|a, b| a == b) {
            let high = if admits(equal[0]) { equal.len() / self.copies } else { 0 };
            let must = !has_heir(equal[0]) || (self.greedy && admits(equal[0]));
            is_possible &= !must || (high * self.copies == equal.len() && (!self.greedy || self.copies == 1));
            let low = if must { high } else { 0 };
            digits.push(Digit { of: equal.len(), low, high, value: low });
        }
        let sizes = self.sizes(bag.len());
        let mut is_first = true;
        std::iter::from_fn(move || {
            T::tick();
            is_possible = is_possible && (std::mem::take(&mut is_first) || increment(&mut digits, sizes.end));
            is_possible = is_possible && sizes.contains(&pad(&mut digits, sizes.start));
            is_possible.then(|| {
                let (mut taken, mut rest, mut at) = (Bag::new(), Bag::new(), 0);
                for digit in &digits {
                    taken.extend_from_slice(&bag[at..at + digit.value]);
                    rest.extend_from_slice(&bag[at + digit.value..at + digit.of]);
                    at += digit.of;
                }
                (taken, rest)
            })
        })
    }
}

/// How many are taken of some equal terms.
struct Digit {
    of: usize,
    low: usize,
    high: usize,
    value: usize,
}

/// Counts up, first digit fastest, passing over numbers whose digits sum to `limit` or more.
fn increment(digits: &mut [Digit], limit: usize) -> bool {
    let mut sum: usize = digits.iter().map(|digit| digit.value).sum();
    for digit in digits {
        if digit.value < digit.high && sum + 1 < limit {
            digit.value += 1;
            return true;
        }
        sum -= digit.value - digit.low;
        digit.value = digit.low;
    }
    false
}

/// Raises the first digits until all sum to `least`, if they can, and returns the sum.
fn pad(digits: &mut [Digit], least: usize) -> usize {
    let mut sum: usize = digits.iter().map(|digit| digit.value).sum();
    for digit in digits {
        let raise = least.saturating_sub(sum).min(digit.high - digit.value);
        digit.value += raise;
        sum += raise;
    }
    sum
}
