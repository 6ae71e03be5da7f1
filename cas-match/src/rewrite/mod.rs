//! Replacement rules, and sets of them.

pub mod combinators;
mod normalize;
mod steps;

use std::sync::Arc;

use self::normalize::{Known, Move};
pub use self::steps::RewriteError;
use self::steps::Steps;
use crate::machine::Spare;
use crate::pattern::{Name, Node};
use crate::{Bindings, Filter, Laws, Match, Net, NetMatches, Operation, Pattern, PatternError, Replacement};

type Action<T> = Arc<dyn Fn(&Bindings<'_, T>) -> Option<Replacement<T>> + Send + Sync>;

/// The variables that [`Rule::on_part`] adds; no ordinary name looks like them.
const BEFORE: &str = "<before>";
const AFTER: &str = "<after>";

/// A named pattern, and what to put in the place of a term that matches it.
#[derive(Clone)]
pub struct Rule<T: Operation> {
    pattern: Pattern<T>,
    effect: Effect<T>,
}

#[derive(Clone)]
struct Effect<T: Operation> {
    name: Name,
    action: Action<T>,
    /// The operation of which the rule rewrites a part.
    part_of: Option<T::Head>,
    /// The variables that its template uses more than once.
    copied: Vec<usize>,
}

impl<T: Operation> Rule<T> {
    /// A rule whose `action` computes the replacement. If it declines with `None`, or changes nothing, the
    /// next match is tried.
    pub fn new(
        name: &str,
        pattern: Pattern<T>,
        action: impl Fn(&Bindings<'_, T>) -> Option<Replacement<T>> + Send + Sync + 'static,
    ) -> Self {
        Self {
            pattern,
            effect: Effect { name: name.into(), action: Arc::new(action), part_of: None, copied: Vec::new() },
        }
    }

    /// A rule whose replacement is `template` with the matched values put in.
    ///
    /// # Errors
    /// If `pattern` is malformed, or `template` has a variable that it does not bind.
    pub fn template(name: &str, pattern: Pattern<T>, template: Pattern<T>) -> Result<Self, PatternError>
    where
        Pattern<T>: Send + Sync + 'static,
    {
        let bound = pattern.variables()?;
        let mut uses = vec![0; bound.len()];
        let mut parts = vec![&template];
        while let Some(part) = parts.pop() {
            let name = part.name().map_or("_", |name| name);
            let is_spelled =
                matches!(part.0, Node::Term(_) | Node::Apply(..) | Node::Sequence(_) | Node::When(..));
            if !is_spelled {
                let index = bound.iter().position(|known| known == name);
                uses[index.ok_or_else(|| PatternError::UnknownVariable(name.into()))?] += 1;
            }
            parts.extend(part.parts());
        }
        let mut rule = Self::new(name, pattern, move |bindings| template.instantiate(bindings));
        rule.effect.copied = (0..uses.len()).filter(|&index| uses[index] > 1).collect();
        Ok(rule)
    }

    /// Lets a rule for an associative operation rewrite some of its arguments and keep the others: any of
    /// them if it is commutative, and else a run. Other rules are left as they are.
    #[must_use]
    pub fn on_part(mut self) -> Self
    where
        T: 'static,
    {
        let mut root = &mut self.pattern;
        while let Pattern(Node::When(inner, _)) = root {
            root = inner;
        }
        if let Node::Apply(head, parts) = &mut root.0
            && T::laws(head).has(Laws::ASSOCIATIVE)
            && self.effect.part_of.is_none()
        {
            if !T::laws(head).has(Laws::COMMUTATIVE) {
                parts.insert(0, Pattern::star(BEFORE));
            } else if T::laws(head).has(Laws::PARTLY_COMMUTATIVE) {
                parts.insert(0, Pattern::star(BEFORE).filter(Filter::new(|term: &T| !term.commutes())));
            }
            parts.push(Pattern::star(AFTER));
            self.effect.part_of = Some(head.clone());
        }
        self
    }

    /// The name of the rule.
    pub fn name(&self) -> &str {
        &self.effect.name
    }

    /// Its left side.
    pub fn pattern(&self) -> &Pattern<T> {
        &self.pattern
    }
}

impl<T: Operation> Effect<T> {
    fn apply(&self, bindings: &Bindings<'_, T>) -> Option<Replacement<T>> {
        let replacement = (self.action)(bindings)?;
        let Some(head) = &self.part_of else { return Some(replacement) };
        let (before, after) = (bindings.sequence(BEFORE), bindings.sequence(AFTER));
        if before.is_empty() && after.is_empty() && replacement.terms().len() == 1 {
            return Some(replacement);
        }
        Some(T::build(head, [before, replacement.terms(), after].concat()).into())
    }
}

/// Which place is rewritten first when several could be.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Traversal {
    /// Arguments before the terms that hold them. Each distinct subterm is normalised once.
    #[default]
    Innermost,
    /// Innermost, where a group of the arguments of an associative and commutative operation also counts as
    /// a subterm. When a [template](Rule::template) is about to copy such a group, one member is set aside
    /// and the rest of the term is normalised first: `p*q*(a + b)` is expanded as `p*(q*(a + b))`. Terms
    /// then cancel earlier and more work is shared.
    Grouped,
    /// The first place in pre-order, starting again from the root after every step.
    Outermost,
}

/// Rules matched all at once. The first that changes a term wins.
pub struct Replacer<T: Operation> {
    net: Net<T, Effect<T>>,
}

impl<T: Operation> Default for Replacer<T> {
    fn default() -> Self {
        Self { net: Net::new() }
    }
}

impl<T: Operation> Replacer<T> {
    /// A replacer with `rules`, in order of priority.
    ///
    /// # Errors
    /// If a pattern is malformed.
    pub fn new(rules: impl IntoIterator<Item = Rule<T>>) -> Result<Self, PatternError> {
        let mut replacer = Self::default();
        rules.into_iter().try_for_each(|rule| replacer.add(rule))?;
        Ok(replacer)
    }

    /// Adds a rule after all others.
    ///
    /// # Errors
    /// If its pattern is malformed.
    pub fn add(&mut self, rule: Rule<T>) -> Result<(), PatternError> {
        self.net.add(rule.pattern, rule.effect).map(drop)
    }

    /// One step at the root of `term`: the name of the first rule that changes it, and the result.
    pub fn replace_root(&self, term: &T) -> Option<(&str, Replacement<T>)> {
        self.first_change(term).map(|(name, replacement)| (&**name, replacement))
    }

    fn first_change(&self, term: &T) -> Option<(&Name, Replacement<T>)> {
        match self.next_move(term, false, &mut None)? {
            (name, Move::Replace(replacement)) => Some((name, replacement)),
            _ => None,
        }
    }

    fn next_move(
        &self,
        term: &T,
        may_regroup: bool,
        spare: &mut Option<Spare<'_, T>>,
    ) -> Option<(&Name, Move<T>)> {
        let mut matches = self.net.matches(term);
        if !matches.has_candidates() {
            return None;
        }
        matches.machine().halves_first = true;
        if let Some(spare) = spare.take() {
            matches.machine().adopt(spare);
        }
        let next = self.first_move(&mut matches, term, may_regroup);
        *spare = Some(matches.machine().release());
        next
    }

    fn first_move(
        &self,
        matches: &mut NetMatches<'_, T, Effect<T>>,
        term: &T,
        may_regroup: bool,
    ) -> Option<(&Name, Move<T>)> {
        while let Some(Match { index, bindings, .. }) = matches.advance() {
            let (_, effect) = self.net.get(index)?;
            if may_regroup
                && effect.part_of.is_none()
                && let Some(member) =
                    effect.copied.iter().find_map(|&index| bindings.first_grouped(index, term))
            {
                return Some((&effect.name, Move::SetAside(member)));
            }
            if let Some(replacement) =
                effect.apply(&bindings).filter(|new| new.terms() != std::slice::from_ref(term))
            {
                return Some((&effect.name, Move::Replace(replacement)));
            }
        }
        None
    }

    fn step(&self, term: &T, steps: &mut Steps) -> Result<Option<Replacement<T>>, RewriteError> {
        let Some((name, replacement)) = self.first_change(term) else { return Ok(None) };
        steps.record(name)?;
        Ok(Some(replacement))
    }

    /// Rewrites anywhere in `term` until no rule applies, in at most `limit` steps.
    ///
    /// # Errors
    /// If the rules run in a circle or need more steps, or if one splices a sequence in at the root.
    pub fn replace_all(&self, term: &T, traversal: Traversal, limit: usize) -> Result<T, RewriteError> {
        self.normalizer(traversal, limit).normalize(term)
    }

    /// [`replace_all`](Self::replace_all) for many terms, sharing the work on their common subterms.
    pub fn normalizer(&self, traversal: Traversal, limit: usize) -> Normalizer<'_, T> {
        Normalizer { replacer: self, traversal, limit, known: Known::default() }
    }
}

/// Applies a [`Replacer`] to one term after another, and remembers the normal forms that it finds.
pub struct Normalizer<'r, T: Operation> {
    replacer: &'r Replacer<T>,
    traversal: Traversal,
    limit: usize,
    known: Known<T>,
}

impl<T: Operation> Normalizer<'_, T> {
    /// Rewrites anywhere in `term` until no rule applies. The step limit holds for each call.
    ///
    /// # Errors
    /// As [`Replacer::replace_all`].
    pub fn normalize(&mut self, term: &T) -> Result<T, RewriteError> {
        let mut steps = Steps::new(self.limit);
        if self.traversal == Traversal::Outermost {
            return normalize::outermost(term, &mut steps, |term, steps| self.replacer.step(term, steps));
        }
        // An error or an unwinding leaves unfinished entries, so they are kept only on success.
        let mut spare = None;
        let mut known = std::mem::take(&mut self.known);
        let normal =
            normalize::innermost(term, &mut known, &mut steps, |term, steps, may_regroup| {
                match self.replacer.next_move(
                    term,
                    may_regroup && self.traversal == Traversal::Grouped,
                    &mut spare,
                ) {
                    Some((name, next @ Move::Replace(_))) => steps.record(name).map(|()| next),
                    other => Ok(other.map_or(Move::None, |(_, next)| next)),
                }
            })?;
        self.known = known;
        Ok(normal)
    }
}
