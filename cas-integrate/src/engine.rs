//! Runs the packs on one integral: remembers results, stops cycles, and records the derivation.

use std::sync::Arc;

use cas_core::functions::ELLIPTIC_E;
use cas_core::{Expr, budget};
use cas_rules::{Host, RuleSet, Rules};
use rustc_hash::FxHashMap;

use crate::measure::{cost, weighted_size};
use crate::names::{NAMES, x};
use crate::shape::is_power_product;
use crate::tidy::Tidier;

/// How many calls may wait for one another.
const DEEPEST: usize = 400;
/// The work after which the rules give way to the last resorts, and more for each node.
const RULE_STEPS: u64 = 1_000_000;
const RULE_STEPS_PER_NODE: u64 = 2_000;
/// The work that all speculative attempts on one integral share, and how deep they may nest.
const SPECULATION_STEPS: u64 = 75_000;
const DEEPEST_SPECULATION: usize = 8;

/// What an engine keeps besides results.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Mode {
    Plain,
    /// Every rule that applied, also where its result was not used.
    Tracing,
    /// The rules that led to the answer, with the methods of a first course tried first.
    Teaching,
}

/// A rule's name and explanation.
pub(crate) type Named = (Arc<str>, Arc<str>);

/// One application of a rule.
#[derive(Clone)]
pub(crate) struct Record {
    pub call: Expr,
    pub result: Expr,
    pub rule: Named,
}

pub(crate) struct Engine<'a> {
    packs: &'a Rules,
    /// A call that is still running counts as failed, which breaks every cycle.
    known: FxHashMap<Expr, Option<Expr>>,
    /// For each running call, the number of records when it began.
    running: Vec<usize>,
    /// The steps of work that speculation has taken, and how many attempts are open.
    speculated: u64,
    speculating: usize,
    mode: Mode,
    /// A record is `None` once its result has been passed over.
    records: Vec<Option<Record>>,
}

impl<'a> Engine<'a> {
    pub(crate) fn new(packs: &'a Rules, mode: Mode) -> Self {
        let (known, running, records) = (FxHashMap::default(), Vec::new(), Vec::new());
        Self { packs, known, running, speculated: 0, speculating: 0, mode, records }
    }

    pub(crate) fn rules(&self) -> &'a Rules {
        self.packs
    }

    pub(crate) fn take_records(&mut self) -> Vec<Record> {
        self.records.drain(..).flatten().collect()
    }

    fn forget_from(&mut self, mark: usize) {
        if self.mode == Mode::Teaching {
            self.records.truncate(mark);
        }
    }

    pub(crate) fn tidy(&mut self, antiderivative: &Expr, integrand: &Expr, fully: bool) -> Expr {
        let is_reduced = is_power_product(integrand) && !antiderivative.calls(ELLIPTIC_E);
        let mut shorter = |term: &Expr| self.run(&NAMES.up_to_constant.call([term]));
        let tidier = Tidier::new(integrand, &mut shorter);
        if fully { tidier.tidy(antiderivative, is_reduced) } else { tidier.collect(antiderivative) }
    }

    pub(crate) fn run(&mut self, call: &Expr) -> Option<Expr> {
        if let Some([expr]) = call.args_of(NAMES.finish) {
            return self.finish(expr);
        }
        if let Some([antiderivative, integrand]) = call.args_of(NAMES.collected) {
            return Some(self.tidy(antiderivative, integrand, false));
        }
        if let Some([integrand]) = call.args_of(NAMES.speculate) {
            return self.speculate(integrand);
        }
        if let Some([integrand]) = call.args_of(NAMES.by_rules) {
            return self.integrate_within(
                RULE_STEPS + RULE_STEPS_PER_NODE * integrand.size().min(1 << 20) as u64,
                integrand,
            );
        }
        if let Some([integrand]) = call.args_of(NAMES.worked_out) {
            let found = self.run(&NAMES.integrate.call([integrand, x()]))?;
            return Some(self.tidy(&found, integrand, true));
        }
        match self.known.get(call) {
            Some(None) => return None,
            Some(known) if self.mode != Mode::Teaching => return known.clone(),
            _ if self.running.len() > DEEPEST
                || call.has_infinity() && call.args_of(NAMES.integrate).is_some() =>
            {
                return None;
            }
            _ => {}
        }
        self.known.insert(call.clone(), None);
        let result = self.apply(call);
        self.known.insert(call.clone(), result.clone());
        result
    }

    fn integrate_within(&mut self, steps: u64, integrand: &Expr) -> Option<Expr> {
        let (level, running, recorded) = (self.speculating, self.running.len(), self.progress());
        let result = budget::attempt(steps, || self.run(&NAMES.integrate.call([integrand, x()]))).flatten();
        self.speculating = level;
        self.running.truncate(running);
        if result.is_none() {
            self.forget_from(recorded);
        }
        result
    }

    /// Integrates within what is left of the allowance for methods that may lead nowhere.
    fn speculate(&mut self, integrand: &Expr) -> Option<Expr> {
        let (level, start) = (self.speculating, budget::steps_spent());
        let allowance =
            SPECULATION_STEPS.checked_sub(self.speculated).filter(|_| level < DEEPEST_SPECULATION)?;
        self.speculating += 1;
        let result = self.integrate_within(allowance, integrand);
        self.speculating = level;
        if level == 0 && result.is_none() {
            self.speculated += budget::steps_spent() - start;
        }
        result
    }

    /// Works out the integrals and pending calls that a reducer has left in `expr`.
    fn finish(&mut self, expr: &Expr) -> Option<Expr> {
        let mut failed = false;
        let finished = expr.replace(|part| {
            let [call, value] = part.args_of(NAMES.pending)? else { return None };
            let result = if failed { None } else { self.run(call) };
            failed = result.is_none();
            Some(result.map_or_else(Expr::zero, |result| shortest_forms(&result.subs(&NAMES.h, value))))
        });
        (!failed).then_some(finished)
    }

    fn apply(&mut self, call: &Expr) -> Option<Expr> {
        let (rules, mark) = (self.packs.for_call(call)?, self.progress());
        let other = (self.mode == Mode::Teaching).then(|| crate::derivation::taught_as(call)).flatten();
        if let Some(result) = other.and_then(|other| self.run(&other)) {
            let lesson = self.records.last().cloned().flatten();
            self.records.push(lesson.map(|lesson| Record { call: call.clone(), ..lesson }));
            return Some(result);
        }
        self.running.push(mark);
        let outcome =
            budget::deeper(|| rules.apply(call, self)).filter(|(_, result)| !is_undefined(result, call));
        self.running.pop();
        match &outcome {
            Some((rule, result)) if self.mode != Mode::Plain => {
                let rule = (rule.name().into(), rule.explanation().into());
                self.records.push(Some(Record { call: call.clone(), result: result.clone(), rule }));
            }
            Some(_) => {}
            None => self.forget_from(mark),
        }
        outcome.map(|(_, result)| result)
    }
}

/// A rule that divided by zero met a special case that it does not cover.
fn is_undefined(result: &Expr, call: &Expr) -> bool {
    result.has_infinity() && !call.has_infinity()
}

pub(crate) fn shortest_forms(expr: &Expr) -> Expr {
    expr.replace(|part| {
        part.args_of(NAMES.either)?.iter().map(shortest_forms).min_by_key(|form| weighted_size(form, 1))
    })
}

impl Host for Engine<'_> {
    fn call(&mut self, _: &RuleSet, call: &Expr) -> Option<Expr> {
        self.run(call)
    }

    fn abandon(&mut self) {
        self.forget_from(self.running.last().copied().unwrap_or(usize::MAX));
    }

    fn progress(&self) -> usize {
        self.records.len()
    }

    fn discard(&mut self, marks: std::ops::Range<usize>) {
        if self.mode == Mode::Teaching {
            self.records[marks].fill(None);
        }
    }

    fn cost(&self, value: &Expr) -> usize {
        cost(value)
    }
}
