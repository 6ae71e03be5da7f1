//! Runs the packs on one integral: remembers results, stops cycles, and records the derivation.

use cas_core::functions::{ELLIPTIC_E, INTEGRAL};
use cas_core::{Expr, Func, budget};
use cas_rules::{Host, RuleSet, Rules, Step};
use rustc_hash::FxHashMap;

use crate::measure::{cost, weighted_size};
use crate::names::{NAMES, x};
use crate::shape::is_power_product;
use crate::tidy::Tidier;

/// How many calls may wait for one another.
const DEEPEST: usize = 400;
/// The work that all speculative attempts on one integral share, and how deep they may nest.
const SPECULATION_STEPS: u64 = 60_000;
const DEEPEST_SPECULATION: usize = 8;

pub(crate) struct Engine<'a> {
    packs: &'a Rules,
    /// A call that is still running counts as failed, which breaks every cycle.
    known: FxHashMap<Expr, Option<Expr>>,
    /// For each running call, the number of steps that were recorded when it began.
    running: Vec<usize>,
    /// The steps of work that speculation has taken, and how many attempts are open.
    speculated: u64,
    speculating: usize,
    /// A step is `None` while its call runs.
    pub steps: Option<Vec<Option<Step>>>,
}

impl<'a> Engine<'a> {
    pub(crate) fn new(packs: &'a Rules, records: bool) -> Self {
        let (known, steps) = (FxHashMap::default(), records.then(Vec::new));
        Self { packs, known, running: Vec::new(), speculated: 0, speculating: 0, steps }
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
        match self.known.get(call) {
            Some(None) => return None,
            Some(known) if self.steps.is_none() => return known.clone(),
            _ if self.running.len() > DEEPEST => return None,
            _ => {}
        }
        self.known.insert(call.clone(), None);
        let result = self.apply(call);
        self.known.insert(call.clone(), result.clone());
        result
    }

    /// Integrates within what is left of the allowance for methods that may lead nowhere.
    fn speculate(&mut self, integrand: &Expr) -> Option<Expr> {
        let (level, running, start) = (self.speculating, self.running.len(), budget::steps_spent());
        let allowance =
            SPECULATION_STEPS.checked_sub(self.speculated).filter(|_| level < DEEPEST_SPECULATION)?;
        self.speculating += 1;
        let result =
            budget::attempt(allowance, || self.run(&NAMES.integrate.call([integrand, x()]))).flatten();
        self.speculating = level;
        self.running.truncate(running);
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
        let rules = self.packs.for_call(call)?;
        let place = self.progress();
        self.steps.iter_mut().for_each(|steps| steps.push(None));
        self.running.push(place + 1);
        let outcome =
            budget::deeper(|| rules.apply(call, self)).filter(|(_, result)| !is_undefined(result, call));
        self.running.pop();
        match (&mut self.steps, &outcome) {
            (Some(steps), Some((rule, result))) => {
                let (before, after) = equation(call, result);
                steps[place] = Some(rule.step(before, after));
                let indent = usize::from(!rule.explanation().is_empty());
                steps[place + 1..].iter_mut().flatten().for_each(|step| step.depth += indent);
            }
            (Some(steps), None) => steps.truncate(place),
            _ => {}
        }
        outcome.map(|(_, result)| result)
    }
}

/// A rule that divided by zero met a special case that it does not cover.
fn is_undefined(result: &Expr, call: &Expr) -> bool {
    result.has_infinity() && !call.has_infinity()
}

fn shortest_forms(expr: &Expr) -> Expr {
    expr.replace(|part| {
        part.args_of(NAMES.either)?.iter().map(shortest_forms).min_by_key(|form| weighted_size(form, 1))
    })
}

/// The two sides that a derivation shows for a call, or the call twice where no equation in `x` says it.
fn equation(call: &Expr, result: &Expr) -> (Expr, Expr) {
    let Some(Func::Function(head)) = call.func() else { return (call.clone(), call.clone()) };
    let (integrand, result) = match (head.name(), call.args()) {
        _ if result.has(&NAMES.angle) => return (call.clone(), call.clone()),
        ("integrate" | "last_resort" | "on_real_line" | "product_integral", [f, ..]) => {
            (f.clone(), result.clone())
        }
        ("mixed" | "linear_wave", [cofactor, wave, ..]) => (cofactor * wave, result.clone()),
        ("times_power", [cofactor, base, exponent, _]) => (cofactor * base.pow(exponent), result.clone()),
        ("logarithmic", [above, below]) => (above / below, result.clone()),
        ("master", [above, below, shape, _]) => {
            (above * shape / below, shortest_forms(&result.subs(&NAMES.h, shape)))
        }
        _ => return (call.clone(), call.clone()),
    };
    let constant = Expr::fresh_symbol("K", &[&integrand]);
    let plain = |expr: &Expr| {
        let named = expr.subs(&NAMES.constant, &constant);
        named.map_bottom_up(|part| part.args_of(NAMES.formal).map_or(part.clone(), |shape| shape[0].clone()))
    };
    (INTEGRAL.call([&plain(&integrand), x()]), plain(&result))
}

impl Host for Engine<'_> {
    fn call(&mut self, _: &RuleSet, call: &Expr) -> Option<Expr> {
        self.run(call)
    }

    fn abandon(&mut self) {
        if let (Some(steps), Some(start)) = (&mut self.steps, self.running.last()) {
            steps.truncate(*start);
        }
    }

    fn progress(&self) -> usize {
        self.steps.as_ref().map_or(0, Vec::len)
    }

    fn discard(&mut self, marks: std::ops::Range<usize>) {
        self.steps.iter_mut().for_each(|steps| steps[marks.clone()].fill(None));
    }

    fn cost(&self, value: &Expr) -> usize {
        cost(value)
    }
}
