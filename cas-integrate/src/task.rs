//! One integral from end to end: the packs, the shortening, the check, and the derivation if one is wanted.

use cas_core::{Expr, Function, budget};
use cas_rules::{Rules, Step};

use crate::engine::{Engine, Mode};
use crate::names::{NAMES, PRIVATE, split_constant};
use crate::{cache, derivation, holes, measure, polynomial, real, refute, risch, shape, trig};

/// The work after which an integrand is given up, and more for each of its nodes. It is counted in steps,
/// not in seconds, so that the outcome is the same on every machine.
const STEPS: u64 = 3_000_000;
const STEPS_PER_NODE: u64 = 6_000;
const STEPS_TO_POLISH: u64 = 50_000;
const STEPS_FOR_A_HINT: u64 = 100_000;

pub(crate) struct Task {
    pub rules: Rules,
    /// The packs' function with which the work begins.
    pub entry: Function,
    pub mode: Mode,
    /// What the user calls `x`.
    pub variable: Expr,
    pub steps: Vec<Step>,
}

fn is_private(part: &Expr) -> bool {
    [NAMES.formal, NAMES.pending, NAMES.either].iter().any(|head| part.args_of(*head).is_some())
        || part.as_symbol().is_some_and(|symbol| {
            PRIVATE.contains(&symbol.name()) && *part == Expr::symbol(symbol.name()) && *part != NAMES.root
        })
}

/// `expr` with a name of the user's kind for the variable of its sums over roots.
fn with_named_root(expr: Expr) -> Expr {
    if expr.has(&NAMES.root) {
        crate::rename(&expr, &[(NAMES.root.clone(), Expr::fresh_symbol("t", &[&expr]))])
    } else {
        expr
    }
}

impl Task {
    /// An antiderivative of some of the terms, and the terms that are left.
    pub(crate) fn as_far_as_possible(&mut self, integrand: &Expr) -> (Expr, Expr) {
        if let Some(whole) = cache::afresh(|| self.antiderivative(integrand)) {
            return (whole, Expr::zero());
        }
        let (constant, sum) = split_constant(integrand);
        if !sum.is_sum() || constant.has_infinity() {
            return (Expr::zero(), integrand.clone());
        }
        let (mut done, mut left) = (Vec::new(), Vec::new());
        for term in sum.terms() {
            match cache::afresh(|| self.antiderivative(term)) {
                Some(antiderivative) => done.push(antiderivative),
                None => left.push(term),
            }
        }
        (&constant * Expr::sum(done), constant * Expr::sum(left))
    }

    fn antiderivative(&mut self, integrand: &Expr) -> Option<Expr> {
        if integrand.has_infinity() || !integrand.is_commutative() || integrand.any(is_private) {
            return None;
        }
        let mut engine =
            Engine::new(&self.rules, if self.mode == Mode::Tracing { self.mode } else { Mode::Plain });
        let allowed = STEPS + STEPS_PER_NODE * integrand.size().min(1 << 20) as u64;
        let found = budget::attempt(allowed, || engine.run(&self.entry.call([integrand]))).flatten();
        let tidy = found.map(|found| {
            let tidy = budget::attempt(allowed, || engine.tidy(&found, integrand, true));
            tidy.filter(|tidy| !tidy.has_infinity() && !measure::is_much_shorter(&found, tidy))
                .unwrap_or(found)
        });
        self.steps.extend(derivation::trace(&engine.take_records()));
        let result =
            tidy.map(|tidy| budget::attempt(STEPS_TO_POLISH, || polished(&tidy, integrand)).unwrap_or(tidy));
        let result =
            result.filter(|result| !result.any(is_private) && polynomial::has_sound_divisors(result))?;
        if refute::is_refuted(integrand, &result) {
            debug_assert!(false, "the integral of {integrand} is not {result}");
            return None;
        }
        if self.mode == Mode::Teaching {
            let lines = budget::attempt(2 * allowed, || self.derivation(integrand, &result)).flatten();
            self.steps.extend(lines.into_iter().flatten().map(|mut line| {
                line.after = with_named_root(line.after.clone());
                line
            }));
        }
        Some(with_named_root(result))
    }

    /// By the rules alone, unless they need functions that `result` does without.
    fn derivation(&self, integrand: &Expr, result: &Expr) -> Option<Vec<Step>> {
        let calls = [NAMES.integrate.call([integrand, crate::names::x()]), self.entry.call([integrand])];
        calls.iter().enumerate().find_map(|(place, call)| {
            let mut engine = Engine::new(&self.rules, Mode::Teaching);
            let found = budget::attempt(STEPS, || engine.run(call))??;
            let is_fit = place > 0
                || measure::class(&found) <= measure::class(result) && !shape::has_breaks(integrand);
            is_fit.then(|| derivation::lines(&mut engine, call, &self.variable))
        })
    }
}

/// The form that serves best on the real line. With parameters only the plainest holes can be seen.
fn polished(answer: &Expr, integrand: &Expr) -> Expr {
    if shape::is_numeric(integrand) {
        real::on_real_domain(&holes::without_holes(answer), integrand)
    } else if trig::is_polynomial_in_waves(integrand) {
        Some(holes::without_holes(answer))
            .filter(|smooth| 4 * smooth.size() <= 5 * answer.size())
            .unwrap_or_else(|| answer.clone())
    } else {
        answer.clone()
    }
}

pub(crate) fn is_proved_nonelementary(integrand: &Expr) -> bool {
    let proof = || cache::afresh(|| risch::is_proved_nonelementary(integrand));
    !integrand.has_infinity()
        && integrand.is_commutative()
        && budget::attempt(STEPS_FOR_A_HINT, proof) == Some(true)
}
