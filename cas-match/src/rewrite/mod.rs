//! Replacement rules, and sets of them.

pub mod combinators;
mod direct;
mod distribution;
mod normalize;
mod rule;
mod steps;

use self::direct::{Direct, Lookup, Values};
use self::normalize::{Known, Move};
use self::rule::Effect;
pub use self::rule::Rule;
pub use self::steps::RewriteError;
use self::steps::Steps;
use crate::machine::Spare;
use crate::pattern::Name;
use crate::{Bindings, Matcher, Net, Operation, PatternError, Replacement};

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
    /// then cancel earlier and more work is shared. A template that distributes, such as
    /// `x*(y + z) -> x*y + x*z`, takes all the terms of the sum in one step.
    Grouped,
    /// The first place in pre-order, starting again from the root after every step.
    Outermost,
}

/// Rules matched all at once. The first that changes a term wins.
pub struct Replacer<T: Operation> {
    net: Net<T, Effect<T>>,
    direct: Direct<T>,
    /// Their author counts on the order in which a net lists the matches.
    has_deferred_rules: bool,
}

/// Gives the right side of a deferred rule, from its place among the rules, the term and a match.
type RightSides<'a, T> = dyn FnMut(usize, &T, &Bindings<'_, T>) -> Option<T> + 'a;

/// Memory that one step leaves to the next.
struct Scratch<'r, T: Operation> {
    machine: Option<Spare<'r, T>>,
    stack: Vec<T>,
}

impl<T: Operation> Scratch<'_, T> {
    fn new() -> Self {
        Self { machine: None, stack: Vec::new() }
    }
}

impl<T: Operation> Default for Replacer<T> {
    fn default() -> Self {
        Self { net: Net::new(), direct: Direct::new(), has_deferred_rules: false }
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
        let index = self.net.add(rule.pattern, rule.effect)?;
        if let Some((matcher, effect)) = self.net.get(index) {
            self.has_deferred_rules |= effect.is_deferred();
            self.direct.add(index, matcher, effect.is_template());
        }
        Ok(())
    }

    /// One step at the root of `term`: the name of the first rule that changes it, and the result.
    pub fn replace_root(&self, term: &T) -> Option<(&str, Replacement<T>)> {
        self.first_change(term).map(|(name, replacement)| (&**name, replacement))
    }

    /// Like [`replace_root`](Self::replace_root), and gives the rule's place. `right_sides` is asked for those of
    /// [deferred](Rule::deferred) rules, with the rule's place, the term and each match in turn, until it has one.
    pub fn replace_root_with(
        &self,
        term: &T,
        mut right_sides: impl FnMut(usize, &T, &Bindings<'_, T>) -> Option<T>,
    ) -> Option<(usize, Replacement<T>)> {
        match self.next_move(term, false, &mut Scratch::new(), &mut right_sides)? {
            (index, _, Move::Replace(replacement)) => Some((index, replacement)),
            _ => None,
        }
    }

    /// The left side of the rule at this place.
    pub fn matcher(&self, index: usize) -> Option<&Matcher<T>> {
        self.net.get(index).map(|(matcher, _)| matcher)
    }

    /// Shows `visit` every match of every rule on the whole of `term`, with the rule's place.
    pub fn for_each_match(&self, term: &T, mut visit: impl FnMut(usize, &Bindings<'_, T>)) {
        let mut matches = self.net.matches(term);
        while let Some(found) = matches.advance() {
            visit(found.index, &found.bindings);
        }
    }

    fn first_change(&self, term: &T) -> Option<(&Name, Replacement<T>)> {
        match self.next_move(term, false, &mut Scratch::new(), &mut |_, _, _| None)? {
            (_, name, Move::Replace(replacement)) => Some((name, replacement)),
            _ => None,
        }
    }

    #[inline(always)]
    fn next_move(
        &self,
        term: &T,
        may_regroup: bool,
        scratch: &mut Scratch<'_, T>,
        right_sides: &mut RightSides<'_, T>,
    ) -> Option<(usize, &Name, Move<T>)> {
        let mut values = Values::new();
        match self.direct.first_match(term, &mut values) {
            Lookup::NoRule => return None,
            Lookup::AskNet => {}
            Lookup::Rule(index) => {
                let (matcher, effect) = self.net.get(index)?;
                let next = values.with_bindings(matcher.variables.visible(), |bindings| {
                    effect.on(term, bindings, may_regroup, &mut scratch.stack, || None)
                });
                if let Some(next) = next {
                    return Some((index, &effect.name, next));
                }
            }
        }
        self.ask_net(term, may_regroup, scratch, right_sides)
    }

    #[inline(never)]
    fn ask_net(
        &self,
        term: &T,
        may_regroup: bool,
        scratch: &mut Scratch<'_, T>,
        right_sides: &mut RightSides<'_, T>,
    ) -> Option<(usize, &Name, Move<T>)> {
        let mut matches = self.net.matches(term);
        if !matches.has_candidates() {
            return None;
        }
        matches.machine().halves_first = !self.has_deferred_rules;
        if let Some(spare) = scratch.machine.take() {
            matches.machine().adopt(spare);
        }
        let mut next = None;
        while next.is_none()
            && let Some(found) = matches.advance()
        {
            let (_, effect) = self.net.get(found.index)?;
            next = effect
                .on(term, &found.bindings, may_regroup, &mut scratch.stack, || {
                    right_sides(found.index, term, &found.bindings)
                })
                .map(|next| (found.index, &effect.name, next));
        }
        scratch.machine = Some(matches.machine().release());
        next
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
        Normalizer { replacer: self, traversal, steps: Steps::new(limit), known: Known::default() }
    }
}

/// Applies a [`Replacer`] to one term after another, and remembers the normal forms that it finds.
pub struct Normalizer<'r, T: Operation> {
    replacer: &'r Replacer<T>,
    traversal: Traversal,
    steps: Steps,
    known: Known<T>,
}

impl<T: Operation> Normalizer<'_, T> {
    /// Rewrites anywhere in `term` until no rule applies. The step limit holds for each call.
    ///
    /// # Errors
    /// As [`Replacer::replace_all`].
    pub fn normalize(&mut self, term: &T) -> Result<T, RewriteError> {
        self.normalize_with(term, |_, _, _| None)
    }

    /// The same, with the right sides of deferred rules as in [`Replacer::replace_root_with`].
    ///
    /// # Errors
    /// As for [`normalize`](Self::normalize).
    pub fn normalize_with(
        &mut self,
        term: &T,
        mut right_sides: impl FnMut(usize, &T, &Bindings<'_, T>) -> Option<T>,
    ) -> Result<T, RewriteError> {
        let steps = &mut self.steps;
        steps.renew();
        if self.traversal == Traversal::Outermost {
            return normalize::outermost(term, steps, |term, steps| {
                match self.replacer.next_move(term, false, &mut Scratch::new(), &mut right_sides) {
                    Some((_, name, Move::Replace(replacement))) => {
                        steps.record(name).map(|()| Some(replacement))
                    }
                    _ => Ok(None),
                }
            });
        }
        // An error or an unwinding leaves unfinished entries, so they are kept only on success.
        let mut known = std::mem::take(&mut self.known);
        let mut scratch = Scratch::new();
        let normal = normalize::innermost(term, &mut known, steps, |term, steps, may_regroup| {
            let may_regroup = may_regroup && self.traversal == Traversal::Grouped;
            match self.replacer.next_move(term, may_regroup, &mut scratch, &mut right_sides) {
                Some((_, name, next @ (Move::Replace(_) | Move::Assemble(..)))) => {
                    steps.record(name).map(|()| next)
                }
                other => Ok(other.map_or(Move::None, |(.., next)| next)),
            }
        })?;
        self.known = known;
        Ok(normal)
    }
}
