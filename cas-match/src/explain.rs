//! Says why a pattern does not match.
//!
//! The pattern is stripped to its shape, and its names, negations and conditions are put back one at a
//! time. The first that leaves no match is the cause. If even the shape fails, the search goes down to the
//! smallest part that does.

use std::fmt;

use crate::pattern::{Kind, MANY, Name, Node, total_width};
use crate::{Constraint, Laws, Matcher, Operation, Pattern, Substitution, Value};

/// Why a pattern does not match a subject.
#[derive(Clone)]
#[non_exhaustive]
pub struct Mismatch<T: Operation> {
    /// Where in the subject the fault lies.
    pub position: Vec<usize>,
    /// The subterm there.
    pub term: T,
    /// The part of the pattern that fails.
    pub part: Pattern<T>,
    /// How it fails.
    pub reason: Reason<T>,
}

/// The kinds of [`Mismatch`].
#[derive(Clone)]
#[non_exhaustive]
pub enum Reason<T: Operation> {
    /// The term is another constant, or has another head, than the part asks for.
    Differs,
    /// The term fails a filter, which has this label.
    Filter(Option<String>),
    /// The term has too few or too many arguments.
    Count {
        /// The least that the part takes.
        min: usize,
        /// The most, if there is a limit.
        max: Option<usize>,
    },
    /// No argument of the term matches the part.
    Missing,
    /// The term is an argument that nothing in the part can take.
    Leftover,
    /// Each piece of the part fits some argument, but not all of them at once.
    Arrangement,
    /// The term matches what a negation rules out.
    Excluded,
    /// The occurrences of a variable cannot have one value.
    Conflict {
        /// The variable.
        name: String,
        /// What they would be in one match that lets them differ.
        values: Vec<Value<T>>,
    },
    /// A constraint fails for every match that gets so far.
    Condition {
        /// Its label, or else a list of its variables.
        label: String,
        /// Its variables in the first such match.
        values: Substitution<T>,
    },
}

impl<T: Operation> Matcher<T> {
    /// Why the pattern does not match the whole of `subject`, or `None` if it does.
    pub fn why_not(&self, subject: &T) -> Option<Mismatch<T>> {
        if self.is_match(subject) {
            return None;
        }
        let (pattern, names) = (self.pattern(), self.variables.visible());
        let at_root = |part: &Pattern<T>, reason| Some(mismatch(&[], subject, part, reason));
        let mut kept = Kept { names: &[], split: None, negations: 0, constraints: 0 };
        if !fits(pattern, subject) {
            return Some(locate(pattern, subject, &[]));
        }
        for (count, name) in names.iter().enumerate() {
            if (Kept { names: &names[..=count], ..kept }).first_match(pattern, subject).is_none() {
                let found =
                    Kept { split: Some(name), ..kept }.first_match(pattern, subject).unwrap_or_default();
                let mut values: Vec<Value<T>> = Vec::new();
                for (_, value) in found.iter().filter(|(copy, _)| copy.starts_with(SPLIT_MARK)) {
                    if !values.contains(value) {
                        values.push(value.clone());
                    }
                }
                return at_root(pattern, Reason::Conflict { name: name.to_string(), values });
            }
            kept.names = &names[..=count];
        }
        let (mut negations, mut constraints) = (Vec::new(), Vec::new());
        gather(pattern, &mut negations, &mut constraints);
        for negation in negations {
            let located = kept.culprit(pattern, subject);
            kept.negations += 1;
            if kept.first_match(pattern, subject).is_none() {
                let term = located.as_ref().unwrap_or(subject);
                return Some(mismatch(&position_of(subject, term), term, negation, Reason::Excluded));
            }
        }
        for constraint in constraints {
            let found = kept.first_match(pattern, subject).unwrap_or_default();
            kept.constraints += 1;
            if kept.first_match(pattern, subject).is_none() {
                let values =
                    constraint.variables.iter().filter_map(|name| Some((&**name, found.get(name)?.clone())));
                return at_root(
                    pattern,
                    Reason::Condition { label: constraint.description(), values: values.collect() },
                );
            }
        }
        at_root(pattern, Reason::Arrangement)
    }
}

/// Starts the names of the separated occurrences of a variable.
const SPLIT_MARK: char = '\0';
/// Names the term at the first negation that is not kept.
const NEGATED: &str = "\u{1}";

/// How much of a pattern is kept beside its shape. Negations and constraints count in pre-order.
#[derive(Clone, Copy)]
struct Kept<'n> {
    names: &'n [Name],
    /// A variable whose occurrences each get a name of their own.
    split: Option<&'n Name>,
    negations: usize,
    constraints: usize,
}

impl Kept<'_> {
    fn first_match<T: Operation>(self, pattern: &Pattern<T>, subject: &T) -> Option<Substitution<T>> {
        Matcher::new(self.strip(pattern, &mut [0; 3])).ok()?.matches(subject).next()
    }

    fn culprit<T: Operation>(self, pattern: &Pattern<T>, subject: &T) -> Option<T> {
        self.first_match(pattern, subject)?.term(NEGATED).cloned()
    }

    /// `seen` counts the separated occurrences, the negations and the constraints so far.
    fn strip<T: Operation>(self, pattern: &Pattern<T>, seen: &mut [usize; 3]) -> Pattern<T> {
        let mut count = |kind: usize| {
            seen[kind] += 1;
            seen[kind]
        };
        let name = pattern.name().and_then(|name| match self.split {
            Some(split) if split == name => Some(format!("{SPLIT_MARK}{:06}", count(0)).into()),
            _ => self.names.contains(name).then(|| name.clone()),
        });
        let mut constraints = Vec::new();
        match &pattern.0 {
            Node::Not(_) => {
                return match count(1) {
                    number if number <= self.negations => pattern.clone(),
                    number if number == self.negations + 1 => Pattern::all_of([]).named(NEGATED),
                    _ => Pattern::all_of([]),
                };
            }
            Node::When(_, all) => {
                constraints.extend(all.iter().filter(|_| count(2) <= self.constraints).cloned())
            }
            _ => {}
        }
        let mut stripped = pattern.map_parts(|part| self.strip(part, seen));
        match &mut stripped.0 {
            Node::Wildcard(wildcard) => wildcard.name = name,
            Node::AnyHead(own, _) | Node::Context(own, _) => *own = name,
            Node::When(_, own) => *own = constraints,
            Node::Named(own, inner) => match name {
                Some(name) => *own = name,
                None if inner.is_run() => return (**inner).clone(),
                None => return Pattern::all_of([(**inner).clone()]),
            },
            _ => {}
        }
        stripped
    }
}

fn gather<'p, T: Operation>(
    pattern: &'p Pattern<T>,
    negations: &mut Vec<&'p Pattern<T>>,
    constraints: &mut Vec<&'p Constraint<T>>,
) {
    match &pattern.0 {
        Node::Not(_) => return negations.push(pattern),
        Node::When(_, own) => constraints.extend(own),
        _ => {}
    }
    pattern.parts().iter().for_each(|part| gather(part, negations, constraints));
}

fn position_of<T: Operation>(subject: &T, term: &T) -> Vec<usize> {
    crate::tree::anywhere(subject, |here| (here == term).then_some(()).into_iter())
        .next()
        .unwrap_or_default()
        .0
}

/// Whether `term` has the shape of `pattern`.
fn fits<T: Operation>(pattern: &Pattern<T>, term: &T) -> bool {
    let shape = Kept { names: &[], split: None, negations: 0, constraints: 0 }.strip(pattern, &mut [0, 1, 0]);
    Matcher::new(shape).is_ok_and(|matcher| matcher.is_match(term))
}

fn mismatch<T: Operation>(position: &[usize], term: &T, part: &Pattern<T>, reason: Reason<T>) -> Mismatch<T> {
    Mismatch { position: position.to_vec(), term: term.clone(), part: part.bare().clone(), reason }
}

/// The smallest part of `pattern` to blame, given that `term` does not have its shape.
fn locate<T: Operation>(pattern: &Pattern<T>, term: &T, position: &[usize]) -> Mismatch<T> {
    let here = |reason| mismatch(position, term, pattern, reason);
    match &pattern.0 {
        Node::Wildcard(wildcard) if wildcard.kind != Kind::Symbol || term.head().is_none() => {
            let failed = wildcard.filters.iter().find(|filter| !filter.accepts(term));
            here(Reason::Filter(failed.and_then(|filter| filter.label()).map(String::from)))
        }
        Node::Named(..) | Node::When(..) | Node::AllOf(_) => {
            match pattern.parts().iter().find(|part| !fits(part, term)) {
                Some(part) => locate(part, term, position),
                None => here(Reason::Differs),
            }
        }
        Node::Apply(head, _) if term.head().as_ref() == Some(head) => {
            locate_among(pattern, T::laws(head), term, false, position)
        }
        Node::Apply(head, parts)
            if T::laws(head).has(Laws::ONE_IDENTITY) && total_width(parts, false).0 <= 1 =>
        {
            locate_among(pattern, T::laws(head), term, true, position)
        }
        Node::AnyHead(..) => match term.head().map(|head| T::laws(&head).has(Laws::COMMUTATIVE)) {
            Some(true) => locate_among(pattern, Laws::COMMUTATIVE, term, false, position),
            Some(false) => locate_among(pattern, Laws::NONE, term, false, position),
            None => here(Reason::Differs),
        },
        _ => here(Reason::Differs),
    }
}

/// Looks for the fault among the arguments; if `wrapped`, `term` itself is the only one.
fn locate_among<T: Operation>(
    pattern: &Pattern<T>,
    laws: Laws,
    term: &T,
    wrapped: bool,
    position: &[usize],
) -> Mismatch<T> {
    let (parts, associative) = (pattern.parts(), laws.has(Laws::ASSOCIATIVE));
    let args = if wrapped { std::slice::from_ref(term) } else { term.children() };
    let place = |index: usize| [position, &[index][..usize::from(!wrapped)]].concat();
    let inside = |part: &Pattern<T>, index: usize| locate(part, &args[index], &place(index));
    let (min, max) = total_width(parts, associative);
    if !(min..=max).contains(&args.len()) {
        return mismatch(position, term, pattern, Reason::Count { min, max: (max != MANY).then_some(max) });
    }
    let is_single = |part: &&Pattern<T>| part.takes_one(associative);
    if !laws.has(Laws::COMMUTATIVE) {
        let front = parts.iter().take_while(is_single).zip(0..args.len());
        let back = parts.iter().rev().take_while(is_single).zip((0..args.len()).rev());
        if let Some((part, index)) = front.chain(back).find(|&(part, index)| !fits(part, &args[index])) {
            return inside(part, index);
        }
    }
    let can_take = |part: &Pattern<T>, arg: &T| match &part.bare().0 {
        Node::Wildcard(wildcard) if part.is_run() => {
            wildcard.filters.iter().all(|filter| filter.accepts(arg))
        }
        _ => part.is_run() || fits(part, arg),
    };
    let is_needed = |part: &&Pattern<T>| part.width(associative).0 > 0;
    if let Some(part) =
        parts.iter().filter(is_needed).find(|part| !args.iter().any(|arg| can_take(part, arg)))
    {
        // An argument that fails only below its root is probably the one that was meant.
        let attempts = (0..args.len()).map(|index| inside(part, index));
        let is_near = |fault: &Mismatch<T>| {
            wrapped
                || fault.position.len() > position.len() + 1
                || matches!(fault.reason, Reason::Count { .. })
        };
        let nearest = attempts.filter(is_near).min_by_key(|fault| MANY - fault.position.len());
        return nearest.unwrap_or_else(|| mismatch(position, term, part, Reason::Missing));
    }
    match args.iter().position(|arg| !parts.iter().any(|part| can_take(part, arg))) {
        Some(index) => mismatch(&place(index), &args[index], pattern, Reason::Leftover),
        None => mismatch(position, term, pattern, Reason::Arrangement),
    }
}

impl<T: Operation> Mismatch<T> {
    /// The explanation in a sentence, given how to spell a term, a head and a pattern.
    pub fn to_text(
        &self,
        term: &dyn Fn(&T) -> String,
        head: &dyn Fn(&T::Head) -> String,
        pattern: &dyn Fn(&Pattern<T>) -> String,
    ) -> String {
        let value = |value: &Value<T>| match value {
            Value::Term(only) => term(only),
            Value::Sequence(terms) => format!("[{}]", terms.iter().map(term).collect::<Vec<_>>().join(", ")),
            Value::Head(operation) => head(operation),
            Value::Context(context) => format!("{} at {:?}", term(context.whole()), context.position()),
        };
        let (subject, part) = (term(&self.term), pattern(&self.part));
        match &self.reason {
            Reason::Differs => format!("{subject} does not match {part}"),
            Reason::Filter(Some(label)) => format!("{subject} fails the test {label} of {part}"),
            Reason::Filter(None) => format!("{subject} fails the test of {part}"),
            Reason::Count { min, max } => {
                let wanted = match max {
                    Some(max) if max == min => min.to_string(),
                    Some(max) => format!("{min} to {max}"),
                    None => format!("at least {min}"),
                };
                format!("{subject} has the wrong number of arguments: {part} takes {wanted}")
            }
            Reason::Missing => format!("no argument of {subject} matches {part}"),
            Reason::Leftover => format!("nothing in {part} takes {subject}"),
            Reason::Arrangement => {
                format!("the arguments of {subject} cannot all be placed in {part} at once")
            }
            Reason::Excluded => format!("{subject} is ruled out by {part}"),
            Reason::Conflict { name, values } => {
                format!(
                    "{name} would have to be both {}",
                    values.iter().map(value).collect::<Vec<_>>().join(" and ")
                )
            }
            Reason::Condition { label, values } if values.is_empty() => {
                format!("the condition {label} fails")
            }
            Reason::Condition { label, values } => {
                let values: Vec<_> =
                    values.iter().map(|(name, bound)| format!("{name} = {}", value(bound))).collect();
                format!("the condition {label} fails for {}", values.join(", "))
            }
        }
    }
}

impl<T: Operation + fmt::Display> fmt::Display for Mismatch<T>
where
    T::Head: fmt::Display,
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.to_text(&T::to_string, &T::Head::to_string, &Pattern::to_string))
    }
}
