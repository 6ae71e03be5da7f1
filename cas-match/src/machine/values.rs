//! Values as the machine holds them: references into the subject, never built terms.

use smallvec::SmallVec;

use crate::{Context, Laws, Operation, Value};

/// Some of a term's arguments.
pub(crate) struct Items<'a, T> {
    pub args: &'a [T],
    /// Where in the machine's words the set of their indices starts; `None` for all of `args`.
    pub mask: Option<u32>,
    pub len: u32,
}

/// How much the order of some arguments matters, least first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Order {
    Free,
    Partial,
    Fixed,
}

pub(crate) enum Bound<'a, T: Operation> {
    Term(&'a T),
    /// The head of this term applied to two or more of its arguments.
    Group(&'a T, Items<'a, T>),
    Sequence(Items<'a, T>, Order),
    /// The head of this term.
    Head(&'a T),
    /// This term, and a link of the path to the hole.
    Context(&'a T, Option<u32>),
    /// A head or context from the caller.
    Given(&'a Value<T>),
}

pub(crate) type Cell<'a, T> = Option<Bound<'a, T>>;

macro_rules! copy_for_any_term {
    ($($name:ident),*) => {$(
        impl<T: Operation> Clone for $name<'_, T> {
            fn clone(&self) -> Self {
                *self
            }
        }

        impl<T: Operation> Copy for $name<'_, T> {}
    )*};
}
pub(super) use copy_for_any_term;

copy_for_any_term!(Items, Bound);

impl Order {
    pub fn under(laws: Laws) -> Self {
        match (laws.has(Laws::PARTLY_COMMUTATIVE), laws.has(Laws::COMMUTATIVE)) {
            (true, _) => Self::Partial,
            (_, true) => Self::Free,
            _ => Self::Fixed,
        }
    }
}

/// The first member of the set at `words[mask..]` in `from..end`.
#[inline]
pub(super) fn next_member(words: &[u64], mask: usize, mut from: usize, end: usize) -> Option<usize> {
    while from < end {
        let rest = words[mask + from / 64] >> (from % 64);
        if rest != 0 {
            return Some(from + rest.trailing_zeros() as usize);
        }
        from = (from / 64 + 1) * 64;
    }
    None
}

impl<'a, T: Operation> Items<'a, T> {
    pub fn all(args: &'a [T]) -> Self {
        Self { args, mask: None, len: args.len() as u32 }
    }

    /// The index of the first item at or after `from`.
    #[inline]
    pub fn next_index(self, words: &[u64], from: usize) -> Option<usize> {
        match self.mask {
            Some(mask) => next_member(words, mask as usize, from, self.args.len()),
            None => (from < self.args.len()).then_some(from),
        }
    }

    pub fn iter(self, words: &[u64]) -> impl Iterator<Item = &'a T> {
        let (mut word, mut bits) = (0, 0);
        (0..self.len as usize).map(move |count| {
            let Some(mask) = self.mask else { return &self.args[count] };
            while bits == 0 {
                bits = words[mask as usize + word];
                word += 1;
            }
            let index = (word - 1) * 64 + bits.trailing_zeros() as usize;
            bits &= bits - 1;
            &self.args[index]
        })
    }
}

fn same_items<T: Operation>(a: Items<'_, T>, b: Items<'_, T>, order: Order, words: &[u64]) -> bool {
    a.len == b.len
        && (a.iter(words).eq(b.iter(words))
            || (order != Order::Fixed
                && same_reordered(a.iter(words).collect(), b.iter(words).collect(), order)))
}

pub(crate) fn same_reordered<T: Operation>(
    a: SmallVec<[&T; 8]>,
    mut b: SmallVec<[&T; 8]>,
    order: Order,
) -> bool {
    let fixed = |term: &&&T| !term.commutes();
    (order == Order::Free || a.iter().filter(fixed).eq(b.iter().filter(fixed)))
        && a.iter().all(|term| b.iter().position(|other| other == term).map(|at| b.swap_remove(at)).is_some())
}

/// The child indices along the path that ends in `link`. A link is two words: the one before, and an index.
fn position(words: &[u64], mut link: Option<u32>) -> Vec<usize> {
    let mut position = Vec::new();
    while let Some(at) = link {
        position.push(words[at as usize + 1] as usize);
        link = u32::try_from(words[at as usize]).ok();
    }
    position.reverse();
    position
}

/// Whether two terms are equal outside the hole at `position`.
fn same_around<'t, T: Operation>(mut a: &'t T, mut b: &'t T, position: &[usize]) -> bool {
    position.iter().all(|&hole| {
        let (left, right) = (a.children(), b.children());
        let same = a.head() == b.head()
            && left.len() == right.len()
            && left[..hole] == right[..hole]
            && left[hole + 1..] == right[hole + 1..];
        (a, b) = (&left[hole], &right[hole]);
        same
    })
}

impl<'a, T: Operation> Bound<'a, T> {
    pub fn of(value: &'a Value<T>, order: Order) -> Self {
        match value {
            Value::Term(term) => Self::Term(term),
            Value::Sequence(terms) => Self::Sequence(Items::all(terms), order),
            given => Self::Given(given),
        }
    }

    pub fn to_value(self, words: &[u64]) -> Value<T> {
        let head = |term: &T| term.head().expect("the term was opened");
        match self {
            Self::Term(term) => Value::Term(term.clone()),
            Self::Group(parent, items) => {
                Value::Term(T::build(&head(parent), items.iter(words).cloned().collect()))
            }
            Self::Sequence(items, _) => Value::Sequence(items.iter(words).cloned().collect()),
            Self::Head(term) => Value::Head(head(term)),
            Self::Given(value) => value.clone(),
            Self::Context(whole, link) => {
                Value::Context(Context { whole: whole.clone(), position: position(words, link) })
            }
        }
    }

    pub fn agrees_with(self, other: Self, words: &[u64]) -> bool {
        let same_application = |f: &T, a, g: &T, b| {
            let head = f.head();
            head == g.head() && head.is_some_and(|head| same_items(a, b, Order::under(T::laws(&head)), words))
        };
        match (self, other) {
            (Self::Term(a), Self::Term(b)) => a == b,
            (Self::Group(f, a), Self::Group(g, b)) => same_application(f, a, g, b),
            (Self::Group(f, a), Self::Term(term)) | (Self::Term(term), Self::Group(f, a)) => {
                same_application(f, a, term, Items::all(term.children()))
            }
            (Self::Sequence(a, first), Self::Sequence(b, second)) => {
                same_items(a, b, first.min(second), words)
            }
            (Self::Given(Value::Head(head)), Self::Head(term)) => term.head().as_ref() == Some(head),
            (Self::Given(Value::Context(given)), Self::Context(term, link)) => {
                given.position == position(words, link) && same_around(&given.whole, term, &given.position)
            }
            (Self::Head(a), Self::Head(b)) => a.head() == b.head(),
            (Self::Context(a, first), Self::Context(b, second)) => {
                let hole = position(words, first);
                hole == position(words, second) && same_around(a, b, &hole)
            }
            _ => false,
        }
    }

    /// A copy that outlives the machine's words, for telling a match from the earlier ones.
    pub fn snapshot(self, words: &[u64]) -> Snapshot<'a, T> {
        match self {
            Self::Term(term) => match term.head() {
                Some(head) if T::laws(&head).has(Laws::ASSOCIATIVE) => {
                    Snapshot::Items(Some(head), term.children().iter().collect())
                }
                _ => Snapshot::Term(term),
            },
            Self::Group(parent, items) => Snapshot::Items(parent.head(), items.iter(words).collect()),
            Self::Sequence(items, _) => Snapshot::Items(None, items.iter(words).collect()),
            Self::Given(_) => Snapshot::Items(None, Vec::new()),
            Self::Head(term) => Snapshot::Items(term.head(), Vec::new()),
            Self::Context(whole, link) => Snapshot::Context(whole, position(words, link)),
        }
    }
}

#[derive(PartialEq, Eq, Hash)]
pub(crate) enum Snapshot<'a, T: Operation> {
    Term(&'a T),
    Items(Option<T::Head>, Vec<&'a T>),
    Context(&'a T, Vec<usize>),
}

/// Where a term lies in memory, which identifies it during one search.
pub(super) fn address_of<T>(term: &T) -> usize {
    std::ptr::from_ref(term).addr()
}
