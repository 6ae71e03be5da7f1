//! Rule combinators: rewriting strategies put together from small parts.
//!
//! A [`Strategy`] maps a term to a term, and returns it unchanged where it does not apply. Children are
//! those of [`tree_children`](crate::tree_children), and are put back as by [`tree_map`](crate::tree_map).

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::normalize::{Move, Outcome, innermost, iterate};
use super::{Replacer, RewriteError, Rule, Steps};
use crate::tree::with_children;
use crate::{Bindings, Operation, Pattern, PatternError, Replacement};

/// How many rule applications [`Strategy::apply`] allows.
pub const DEFAULT_STEP_LIMIT: usize = 100_000;

/// A way of rewriting a term. Clones share it.
#[derive(Clone)]
pub struct Strategy<T: Operation>(Arc<Plan<T>>);

enum Plan<T: Operation> {
    Rules(Replacer<T>),
    First(Vec<Strategy<T>>),
    InOrder(Vec<Strategy<T>>),
    Iterated(Strategy<T>),
    Children(Strategy<T>),
    BottomUp(Strategy<T>),
    TopDown(Strategy<T>),
    Normalize(Strategy<T>),
}

/// A rule that gives `handler`'s result for a term that matches `pattern`. Errors call it `name`.
///
/// # Errors
/// If the pattern is malformed.
pub fn make_rule<T: Operation>(
    name: &str,
    pattern: Pattern<T>,
    handler: impl Fn(&Bindings<'_, T>) -> T + Send + Sync + 'static,
) -> Result<Strategy<T>, PatternError> {
    Replacer::new([Rule::new(name, pattern, move |bindings| Some(handler(bindings).into()))])
        .map(Strategy::from)
}

/// The first of `rules` that changes the term. Plain rules that follow each other share one net.
pub fn rule_list<T: Operation>(rules: impl IntoIterator<Item = Strategy<T>>) -> Strategy<T> {
    let mut plans: Vec<Plan<T>> = Vec::new();
    for rule in rules {
        let Plan::Rules(replacer) = &*rule.0 else {
            plans.push(Plan::First(vec![rule]));
            continue;
        };
        if !matches!(plans.last(), Some(Plan::Rules(_))) {
            plans.push(Plan::Rules(Replacer::default()));
        }
        if let Some(Plan::Rules(merged)) = plans.last_mut() {
            for (matcher, effect) in replacer.net.iter() {
                let rule = Rule { pattern: matcher.pattern().clone(), effect: effect.clone() };
                merged.add(rule).expect("the pattern was checked");
            }
        }
    }
    let mut strategies: Vec<_> = plans.into_iter().map(Strategy::of).collect();
    if strategies.len() == 1 { strategies.remove(0) } else { Strategy::of(Plan::First(strategies)) }
}

/// All of `rules`, each applied to the result of the one before.
pub fn in_order<T: Operation>(rules: impl IntoIterator<Item = Strategy<T>>) -> Strategy<T> {
    Strategy::of(Plan::InOrder(rules.into_iter().collect()))
}

/// `rule` again and again, until it changes nothing.
pub fn iterated<T: Operation>(rule: Strategy<T>) -> Strategy<T> {
    Strategy::of(Plan::Iterated(rule))
}

/// `rule` on each child, and no deeper.
pub fn rewrite_subexpressions<T: Operation>(rule: Strategy<T>) -> Strategy<T> {
    Strategy::of(Plan::Children(rule))
}

/// `rule` once at every node, children first.
pub fn bottom_up<T: Operation>(rule: Strategy<T>) -> Strategy<T> {
    Strategy::of(Plan::BottomUp(rule))
}

/// `rule` once at the root, and then in this way on the children of the result.
pub fn top_down<T: Operation>(rule: Strategy<T>) -> Strategy<T> {
    Strategy::of(Plan::TopDown(rule))
}

/// `rules` everywhere, innermost first, until none changes anything.
pub fn term_rewriter<T: Operation>(rules: impl IntoIterator<Item = Strategy<T>>) -> Strategy<T> {
    Strategy::of(Plan::Normalize(rule_list(rules)))
}

impl<T: Operation> From<Replacer<T>> for Strategy<T> {
    /// One step of the replacer at the root.
    fn from(replacer: Replacer<T>) -> Self {
        Self::of(Plan::Rules(replacer))
    }
}

impl<T: Operation> Strategy<T> {
    fn of(plan: Plan<T>) -> Self {
        Self(Arc::new(plan))
    }

    /// Rewrites `term` in at most [`DEFAULT_STEP_LIMIT`] steps.
    ///
    /// # Errors
    /// As [`apply_within`](Self::apply_within).
    pub fn apply(&self, term: &T) -> Result<T, RewriteError> {
        self.apply_within(term, DEFAULT_STEP_LIMIT)
    }

    /// Rewrites `term` with at most `limit` applications of rules.
    ///
    /// # Errors
    /// If the rules run in a circle or need more steps, or if one splices a sequence in at the root.
    pub fn apply_within(&self, term: &T, limit: usize) -> Result<T, RewriteError> {
        let mut steps = Steps::new(limit);
        self.run(term, &mut steps)?.map_or_else(|| Ok(term.clone()), |result| steps.whole(result))
    }

    fn run(&self, term: &T, steps: &mut Steps) -> Outcome<T> {
        let result = match &*self.0 {
            Plan::Rules(replacer) => return replacer.step(term, steps),
            Plan::First(rules) => {
                return rules.iter().find_map(|rule| rule.run(term, steps).transpose()).transpose();
            }
            Plan::Iterated(rule) => return iterate(term, steps, |term, steps| rule.run(term, steps)),
            Plan::InOrder(rules) => {
                rules.iter().try_fold(vec![term.clone()], |terms, rule| rule.run_on_each(&terms, steps))?
            }
            Plan::Children(rule) => vec![with_children(term, rule.run_on_each(term.children(), steps)?)],
            Plan::BottomUp(rule) => everywhere(term, steps, None, Some(rule))?,
            Plan::TopDown(rule) => everywhere(term, steps, Some(rule), None)?,
            Plan::Normalize(rule) => {
                vec![innermost(term, &mut FxHashMap::default(), steps, |term, steps, _| {
                    rule.run(term, steps).map(Move::from)
                })?]
            }
        };
        Ok((result != std::slice::from_ref(term)).then(|| Replacement::from_terms(result)))
    }

    fn run_on_each(&self, terms: &[T], steps: &mut Steps) -> Result<Vec<T>, RewriteError> {
        let mut results = Vec::with_capacity(terms.len());
        for term in terms {
            let result = self.run(term, steps)?;
            results.extend_from_slice(result.as_ref().map_or(std::slice::from_ref(term), Replacement::terms));
        }
        Ok(results)
    }
}

/// Applies `before` on the way down and `after` on the way up, once for each distinct subterm.
fn everywhere<T: Operation>(
    root: &T,
    steps: &mut Steps,
    before: Option<&Strategy<T>>,
    after: Option<&Strategy<T>>,
) -> Result<Vec<T>, RewriteError> {
    enum Task<T> {
        Visit(T),
        Enter(T),
        Leave(T, usize),
        Remember(T, usize),
    }
    let apply = |rule: Option<&Strategy<T>>, term: T, steps: &mut Steps| match rule {
        Some(rule) => rule.run_on_each(&[term], steps),
        None => Ok(vec![term]),
    };
    // A finished term has its result; an open one has the step at which it was entered.
    let mut known: FxHashMap<T, Result<Vec<T>, usize>> = FxHashMap::default();
    let (mut tasks, mut results) = (vec![Task::Visit(root.clone())], Vec::new());
    while let Some(task) = tasks.pop() {
        match task {
            Task::Visit(term) => match known.get(&term) {
                Some(Ok(result)) => results.extend_from_slice(result),
                Some(Err(since)) => return Err(steps.cycle_since(*since)),
                None => {
                    T::tick();
                    known.insert(term.clone(), Err(steps.done));
                    tasks.push(Task::Remember(term.clone(), results.len()));
                    tasks.extend(apply(before, term, steps)?.into_iter().rev().map(Task::Enter));
                }
            },
            Task::Enter(term) => {
                tasks.push(Task::Leave(term.clone(), results.len()));
                tasks.extend(term.children().iter().rev().cloned().map(Task::Visit));
            }
            Task::Leave(term, base) => {
                let rebuilt = with_children(&term, results.split_off(base));
                results.extend(apply(after, rebuilt, steps)?);
            }
            Task::Remember(term, base) => drop(known.insert(term, Ok(results[base..].to_vec()))),
        }
    }
    Ok(results)
}
