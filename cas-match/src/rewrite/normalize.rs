//! Rewriting to a fixed point. Neither the depth of a term nor the number of steps uses the stack.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{RewriteError, Steps};
use crate::tree::{Walk, replace, with_children};
use crate::{Operation, Replacement};

/// The result of trying the rules at the root of a term; `None` if none applies.
pub(super) type Outcome<T> = Result<Option<Replacement<T>>, RewriteError>;

/// What to do with a term whose children are normal.
pub(super) enum Move<T: Operation> {
    None,
    Replace(Replacement<T>),
    /// Replace it by this application, which is built only once its arguments are normal.
    Assemble(T::Head, Vec<T>),
    /// Normalise it without this child first.
    SetAside(usize),
}

impl<T: Operation> From<Option<Replacement<T>>> for Move<T> {
    fn from(replacement: Option<Replacement<T>>) -> Self {
        replacement.map_or(Self::None, Self::Replace)
    }
}

/// What is known of each term met so far.
pub(super) type Known<T> = FxHashMap<T, Status<T>>;

pub(super) enum Status<T> {
    /// Being normalised since this step.
    Open(usize),
    /// Its normal form, which may be itself.
    Becomes(T),
    /// Boxed twice, to keep the common entries small.
    Splices(Box<Box<[T]>>),
}

/// Finds cycles in a chain of terms by Brent's method: each is compared with one checkpoint, which moves on
/// after 1, 2, 4, ... links.
struct Chain<T> {
    checkpoint: T,
    since: usize,
    links: usize,
}

impl<T: Operation> Chain<T> {
    fn new(first: &T, steps: &Steps) -> Self {
        Self { checkpoint: first.clone(), since: steps.done, links: 0 }
    }

    fn extend(&mut self, term: &T, steps: &Steps) -> Result<(), RewriteError> {
        if *term == self.checkpoint {
            return Err(steps.cycle_since(self.since));
        }
        T::tick();
        self.links += 1;
        if self.links.is_power_of_two() {
            (self.checkpoint, self.since) = (term.clone(), steps.done);
        }
        Ok(())
    }
}

/// A term on its way to normal form. Only its two ends are remembered, not the terms between.
struct Job<T: Operation> {
    origin: T,
    /// What it has become so far.
    current: Replacement<T>,
    /// How many of the children of a term, or the terms of a sequence, are done.
    done: usize,
    /// Where their normal forms start on the stack of results.
    base: usize,
    chain: Chain<T>,
    /// If `current` holds the arguments of an application to be: its head, and the term that it replaces.
    pending: Option<(T::Head, T)>,
}

impl<T: Operation> Job<T> {
    fn new(term: &T, base: usize, steps: &Steps) -> Self {
        T::tick();
        let (origin, current) = (term.clone(), term.clone().into());
        Self { origin, current, done: 0, base, chain: Chain::new(term, steps), pending: None }
    }
}

/// `step` is told whether it may answer [`Move::Assemble`] or [`Move::SetAside`].
pub(super) fn innermost<T: Operation>(
    root: &T,
    known: &mut Known<T>,
    steps: &mut Steps,
    mut step: impl FnMut(&T, &mut Steps, bool) -> Result<Move<T>, RewriteError>,
) -> Result<T, RewriteError> {
    known.insert(root.clone(), Status::Open(steps.done));
    let (mut jobs, mut results) = (Vec::with_capacity(16), Vec::with_capacity(64));
    jobs.push(Job::new(root, 0, steps));
    'jobs: while let Some((job, outer)) = jobs.split_last_mut() {
        let parts = match &job.current {
            Replacement::Term(term) => term.children(),
            Replacement::Sequence(terms) => terms,
        };
        let mut rest = parts[job.done..].iter();
        while let Some(part) = rest.next() {
            if !recall(known, part, &mut results, steps)? {
                job.done = parts.len() - rest.len();
                known.insert(part.clone(), Status::Open(steps.done));
                let job = Job::new(part, results.len(), steps);
                jobs.push(job);
                continue 'jobs;
            }
        }
        let (head, replaced) = job.pending.take().unzip();
        if let Some(term) = replaced.as_ref().or(job.current.as_term()) {
            let head = head.or_else(|| term.head().filter(|_| results[job.base..] != *parts));
            let rebuilt = head.map(|head| T::build_from(&head, &results[job.base..]));
            results.truncate(job.base);
            // Regrouping may lead back to the term; then it is the turn of the plain step.
            let next = match rebuilt.filter(|rebuilt| replaced.as_ref() != Some(rebuilt)) {
                Some(rebuilt) => Move::Replace(rebuilt.into()),
                None => step(term, steps, replaced.is_none())?,
            };
            match next {
                Move::None => {
                    results.push(term.clone());
                    known.insert(term.clone(), Status::Becomes(term.clone()));
                }
                Move::Assemble(head, parts) => {
                    (job.pending, job.current, job.done) =
                        (Some((head, term.clone())), Replacement::Sequence(parts), 0);
                    continue;
                }
                Move::SetAside(index) => {
                    let mut rest = term.children().to_vec();
                    let parts = vec![rest.remove(index), with_children(term, rest)];
                    (job.pending, job.current, job.done) =
                        (term.head().zip(Some(term.clone())), Replacement::Sequence(parts), 0);
                    continue;
                }
                Move::Replace(Replacement::Term(next)) if recall(known, &next, &mut results, steps)? => {}
                Move::Replace(next) if outer.is_empty() && next.terms().len() != 1 => {
                    return steps.whole(next);
                }
                Move::Replace(next) => {
                    if let Some(next) = next.as_term() {
                        job.chain.extend(next, steps)?;
                    }
                    (job.current, job.done) = (next, 0);
                    continue;
                }
            }
        }
        match &results[job.base..] {
            [only] if *only == job.origin => None,
            [only] => known.insert(job.origin.clone(), Status::Becomes(only.clone())),
            terms => known.insert(job.origin.clone(), Status::Splices(Box::new(terms.into()))),
        };
        jobs.pop();
    }
    steps.whole(Replacement::Sequence(results))
}

/// Appends the normal form of `term` to `results` if it is known.
#[inline(always)]
fn recall<T: Operation>(
    known: &Known<T>,
    term: &T,
    results: &mut Vec<T>,
    steps: &Steps,
) -> Result<bool, RewriteError> {
    match known.get(term) {
        None => return Ok(false),
        Some(Status::Becomes(normal)) => results.push(normal.clone()),
        Some(Status::Open(since)) => return Err(steps.cycle_since(*since)),
        Some(Status::Splices(terms)) => results.extend_from_slice(terms),
    }
    Ok(true)
}

pub(super) fn outermost<T: Operation>(
    root: &T,
    steps: &mut Steps,
    mut step: impl FnMut(&T, &mut Steps) -> Outcome<T>,
) -> Result<T, RewriteError> {
    let mut normal: FxHashSet<T> = FxHashSet::default();
    let whole = iterate(root, steps, |term, steps| {
        let mut walk = Walk::new(term);
        while let Some(here) = walk.current() {
            let is_new = !normal.contains(here);
            if is_new && let Some(replacement) = step(here, steps)? {
                return Ok(replace(term, &walk.position, replacement));
            }
            walk.step(is_new, |done| {
                if !normal.contains(done) {
                    normal.insert(done.clone());
                }
            });
        }
        Ok(None)
    })?;
    whole.map_or_else(|| Ok(root.clone()), |whole| steps.whole(whole))
}

/// Repeats `step` on the whole term while it applies and gives one term.
pub(super) fn iterate<T: Operation>(
    start: &T,
    steps: &mut Steps,
    mut step: impl FnMut(&T, &mut Steps) -> Outcome<T>,
) -> Outcome<T> {
    let mut term = start.clone();
    let mut chain = Chain::new(start, steps);
    while let Some(next) = step(&term, steps)? {
        let [only] = next.terms() else { return Ok(Some(next)) };
        chain.extend(only, steps)?;
        term = only.clone();
    }
    Ok((chain.links > 0).then_some(term.into()))
}
