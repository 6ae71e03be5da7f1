//! Rewriting to a fixed point. Neither the depth of a term nor the number of steps uses the stack.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{RewriteError, Steps};
use crate::tree::{Walk, replace};
use crate::{Operation, Replacement};

/// The result of trying the rules at the root of a term; `None` if none applies.
pub(super) type Outcome<T> = Result<Option<Replacement<T>>, RewriteError>;

enum Status<T> {
    /// Being normalised since this step.
    Open(usize),
    Normal,
    Becomes(Replacement<T>),
}

/// Each task leaves its result on a stack of terms; a `usize` is that stack's height when it began.
enum Task<T> {
    Visit(T),
    Reduce(T, usize),
    Remember(T, usize),
}

pub(super) fn innermost<T: Operation>(
    root: &T,
    steps: &mut Steps,
    step: impl Fn(&T, &mut Steps) -> Outcome<T>,
) -> Result<T, RewriteError> {
    let mut known: FxHashMap<T, Status<T>> = FxHashMap::default();
    let mut tasks = vec![Task::Visit(root.clone())];
    let mut results: Vec<T> = Vec::new();
    while let Some(task) = tasks.pop() {
        match task {
            Task::Visit(term) => {
                match known.entry(term.clone()) {
                    Entry::Vacant(entry) => drop(entry.insert(Status::Open(steps.done))),
                    Entry::Occupied(entry) => {
                        match entry.get() {
                            Status::Open(since) => return Err(steps.cycle_since(*since)),
                            Status::Normal => results.push(term),
                            Status::Becomes(normal) => results.extend_from_slice(normal.terms()),
                        }
                        continue;
                    }
                }
                T::tick();
                tasks.push(Task::Reduce(term.clone(), results.len()));
                let children = term.children();
                let settled =
                    children.iter().take_while(|child| matches!(known.get(child), Some(Status::Normal)));
                let (settled, others) = children.split_at(settled.count());
                results.extend_from_slice(settled);
                tasks.extend(others.iter().rev().cloned().map(Task::Visit));
            }
            Task::Reduce(term, base) => {
                let next = match term.head().filter(|_| results[base..] != *term.children()) {
                    Some(head) => Some(T::build(&head, results.split_off(base)).into()),
                    None => step(&term, steps)?,
                };
                results.truncate(base);
                let Some(next) = next else {
                    results.push(term.clone());
                    known.insert(term, Status::Normal);
                    continue;
                };
                if next.terms().len() != 1 && tasks.iter().all(|task| matches!(task, Task::Remember(..))) {
                    return steps.whole(next);
                }
                tasks.push(Task::Remember(term, base));
                tasks.extend(next.terms().iter().rev().cloned().map(Task::Visit));
            }
            Task::Remember(term, base) => {
                let normal = match &results[base..] {
                    [only] => Replacement::Term(only.clone()),
                    terms => Replacement::Sequence(terms.to_vec()),
                };
                known.insert(term, Status::Becomes(normal));
            }
        }
    }
    steps.whole(Replacement::Sequence(results))
}

pub(super) fn outermost<T: Operation>(
    root: &T,
    steps: &mut Steps,
    step: impl Fn(&T, &mut Steps) -> Outcome<T>,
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
///
/// Cycles are found by Brent's method: each term is compared with one checkpoint, which moves on after 1,
/// 2, 4, ... rounds.
pub(super) fn iterate<T: Operation>(
    start: &T,
    steps: &mut Steps,
    mut step: impl FnMut(&T, &mut Steps) -> Outcome<T>,
) -> Outcome<T> {
    let mut term = start.clone();
    let mut checkpoint = (term.clone(), steps.done);
    let mut rounds = 0usize;
    while let Some(next) = step(&term, steps)? {
        let [only] = next.terms() else { return Ok(Some(next)) };
        if *only == checkpoint.0 {
            return Err(steps.cycle_since(checkpoint.1));
        }
        T::tick();
        term = only.clone();
        rounds += 1;
        if rounds.is_power_of_two() {
            checkpoint = (term.clone(), steps.done);
        }
    }
    Ok((rounds > 0).then_some(term.into()))
}
