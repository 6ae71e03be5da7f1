//! A derivation as a book shows it: each line applies one method, and leaves the integrals that remain undone.
//!
//! The rule that solved an integral is applied once more, with a stand-in `Part(k, x)` for each integral that it
//! asks for. What the rule then does to that `x` is its substitution.

use cas_core::functions::INTEGRAL;
use cas_core::{Expr, Func, Function, Truth, budget};
use cas_rules::{Host, RuleSet, Step};
use rustc_hash::FxHashMap;

use crate::engine::{Engine, Record, shortest_forms};
use crate::names::{NAMES, PRIVATE, x};
use crate::polynomial::compact;
use crate::substitution::slope;

/// The packs' functions whose rules choose a method, so that their explanations name it best.
const METHODS: [&str; 12] = [
    "angular",
    "by_chart",
    "by_conjugates",
    "by_euler",
    "by_half_angle",
    "by_inner_root",
    "by_lambert",
    "by_risch",
    "by_root",
    "each_inner",
    "over_logarithm",
    "pseudo_elliptic_integral",
];
/// Rules that need no line of their own below another.
const LINEARITY: [&str; 3] = ["sum", "constant_factor", "nothing"];
const LETTERS: [&str; 4] = ["u", "w", "s", "z"];
const MOST_LINES: usize = 400;

fn head(call: &Expr) -> &'static str {
    if let Some(Func::Function(function)) = call.func() { function.name() } else { "" }
}

/// What `call` integrates, if it is an integral in `x`.
fn integrand(call: &Expr) -> Option<Expr> {
    Some(match (head(call), call.args()) {
        (
            "integrate" | "product_integral" | "antiderivative" | "on_real_line" | "last_resort" | "lesson",
            [f, ..],
        ) => f.clone(),
        ("mixed" | "linear_wave", [cofactor, wave, ..]) => cofactor * wave,
        ("times_power", [cofactor, base, exponent, _]) => cofactor * base.pow(exponent),
        ("up_to_constant", [term]) => term.diff(x()),
        ("logarithmic", [above, below]) => above / below,
        ("master", [above, below, shape, _]) => above * shape / below,
        _ => return None,
    })
}

/// The call that a derivation tries in the place of this one.
pub(crate) fn taught_as(call: &Expr) -> Option<Expr> {
    match head(call) {
        "integrate" => Some(NAMES.lesson.call(&call.args()[..1])),
        "product_integral" | "logarithmic" => {
            integrand(call).filter(crate::shape::is_rational).map(|f| NAMES.integrate.call([&f, x()]))
        }
        _ => None,
    }
}

/// The result of a call as an integral of its [`integrand`].
fn integral(call: &Expr, result: &Expr) -> Expr {
    call.args_of(NAMES.master)
        .map_or_else(|| result.clone(), |args| shortest_forms(&result.subs(&NAMES.h, &args[2])))
}

fn is_private(expr: &Expr) -> bool {
    expr.calls(NAMES.formal)
        || PRIVATE.iter().map(|name| Expr::symbol(name)).any(|own| own != NAMES.root && expr.has(&own))
}

/// Every rule that took part. Those for integrals show the integral and its value, the others their call twice.
pub(crate) fn trace(records: &[Record]) -> Vec<Step> {
    let step = |Record { call, result, rule }: &Record| {
        let (mut before, mut after) = (call.clone(), call.clone());
        if let Some(integrand) = integrand(call).filter(|_| !result.has(&NAMES.angle)) {
            let constant = Expr::fresh_symbol("K", &[&integrand]);
            let plain = |expr: &Expr| {
                let named = expr.subs(&NAMES.constant, &constant);
                named.map_bottom_up(|part| {
                    part.args_of(NAMES.formal).map_or(part.clone(), |shape| shape[0].clone())
                })
            };
            (before, after) = (INTEGRAL.call([&plain(&integrand), x()]), plain(&integral(call, result)));
        }
        Step::new(&rule.0, &rule.1, before, after)
    };
    records.iter().map(step).collect()
}

/// The lines for `call`, which `engine` has worked out.
pub(crate) fn lines(engine: &mut Engine, call: &Expr, variable: &Expr) -> Vec<Step> {
    let records = engine.take_records().into_iter().map(|record| (record.call.clone(), record)).collect();
    let mut writer =
        Writer { engine, records, lines: Vec::new(), shown: Vec::new(), whole: Expr::list([call, variable]) };
    writer.explain(call, x(), 0);
    let renamed = [(Expr::symbol("dx"), Expr::symbol(&format!("d{variable}")))];
    for line in writer.lines.iter_mut().filter(|line| !line.before.calls(INTEGRAL)) {
        line.before = crate::rename(&line.before, &renamed);
    }
    writer.lines
}

struct Writer<'a, 'b> {
    engine: &'a mut Engine<'b>,
    records: FxHashMap<Expr, Record>,
    lines: Vec<Step>,
    shown: Vec<Expr>,
    whole: Expr,
}

/// The host for one line.
struct Line<'a, 'b> {
    engine: &'a mut Engine<'b>,
    records: &'a FxHashMap<Expr, Record>,
    integrand: Expr,
    /// How many integrals are still to be worked out, as the rule needs their values.
    worked_out: usize,
    parts: Vec<Expr>,
    /// The innermost rule that chose a method.
    method: Option<&'a Record>,
    by_parts: Option<Vec<Expr>>,
}

impl Writer<'_, '_> {
    fn explain(&mut self, call: &Expr, letter: &Expr, depth: usize) {
        let (Some(record), Some(integrand)) = (self.records.get(call).cloned(), integrand(call)) else {
            return;
        };
        let named = |expr: &Expr| expr.subs(x(), letter);
        let before = INTEGRAL.call([&named(&integrand), letter]);
        if self.shown.contains(&before) || self.lines.len() > MOST_LINES {
            return;
        }
        self.shown.push(before.clone());
        let (rule, right, parts, by_parts) = [0, 1, usize::MAX]
            .into_iter()
            .find_map(|worked_out| self.one_step(call, &integrand, worked_out))
            .unwrap_or_else(|| (record.rule.clone(), integral(call, &record.result), Vec::new(), None));
        let rate = |of: &Expr| Expr::symbol(&format!("d{of}")) / Expr::symbol(&format!("d{letter}"));
        let mut equations = Vec::new();
        if let Some([u, dv, v]) = by_parts.as_deref() {
            let names = if *letter == Expr::symbol("u") { ["p", "q"] } else { ["u", "v"] };
            let [own, other] = names.map(|name| Expr::fresh_symbol(name, &[&self.whole, letter]));
            equations.extend([(own.clone(), named(u)), (rate(&other), named(dv))]);
            equations.extend([(rate(&own), named(&compact(&slope(u)))), (other, named(v))]);
        }
        let mut letters = vec![(x().clone(), letter.clone())];
        let mut remaining: Vec<(Expr, Expr)> = Vec::new();
        let marked = right.replace(|part| {
            let [place, value] = part.args_of(part_head())? else { return None };
            if letters.iter().all(|known| known.0 != *value) {
                let mut taken: Vec<&Expr> = letters.iter().map(|known| &known.1).collect();
                taken.extend(self.shown.iter().chain([&self.whole]));
                let new = LETTERS
                    .iter()
                    .map(|name| Expr::symbol(name))
                    .find(|new| taken.iter().all(|expr| !expr.has(new)));
                let new = new.unwrap_or_else(|| Expr::fresh_symbol("u", &taken));
                equations.push((new.clone(), named(value)));
                equations.push((rate(&new), named(&compact(&slope(value)))));
                letters.push((value.clone(), new));
            }
            let own = &letters.iter().find(|known| known.0 == *value)?.1;
            remaining.push((parts[place.as_i64()? as usize].clone(), own.clone()));
            Some(part_head().call([Expr::from(remaining.len() - 1)]))
        });
        let shown = if remaining.is_empty() { self.engine.tidy(&marked, &integrand, true) } else { marked };
        let after = named(&shown).replace(|part| {
            let (call, letter) = &remaining[part.args_of(part_head())?[0].as_i64()? as usize];
            Some(INTEGRAL.call([&self::integrand(call)?.subs(x(), letter), letter]))
        });
        equations.push((before, after));
        for (place, (before, after)) in equations.into_iter().enumerate() {
            let (name, explanation) = if place == 0 { (&*rule.0, &*rule.1) } else { ("", "") };
            self.lines.push(Step::new(name, explanation, before, after));
            self.lines.last_mut().into_iter().for_each(|line| line.depth = depth);
        }
        for (call, letter) in remaining {
            budget::deeper(|| self.explain(&call, &letter, depth + 1));
        }
    }

    /// The rule that names the method, the right side with stand-ins, their calls, and any `u`, `dv` and `v`.
    #[expect(clippy::type_complexity, reason = "they are taken apart at once")]
    fn one_step(
        &mut self,
        call: &Expr,
        integrand: &Expr,
        worked_out: usize,
    ) -> Option<(crate::engine::Named, Expr, Vec<Expr>, Option<Vec<Expr>>)> {
        let (engine, records) = (&mut *self.engine, &self.records);
        let mut line = Line {
            engine,
            records,
            integrand: integrand.clone(),
            worked_out,
            parts: Vec::new(),
            method: None,
            by_parts: None,
        };
        let right = integral(call, &line.apply(call)?);
        let filled = right.replace(|part| {
            let [place, value] = part.args_of(part_head())? else { return None };
            let own = &line.parts[place.as_i64()? as usize];
            Some(integral(own, &records[own].result).subs(x(), value))
        });
        // A rule that looks into an integral's value has seen the stand-in instead, and may have gone wrong.
        let is_sound =
            !is_private(&right) && !filled.calls(part_head()) && !filled.calls(cas_core::functions::DERIVED)
                || integrand.calls(cas_core::functions::DERIVED);
        let rule = line.method.unwrap_or(&records[call]).rule.clone();
        (is_sound && (line.parts.is_empty() || crate::check(integrand, &filled, x()) == Truth::Yes))
            .then_some((rule, right, line.parts, line.by_parts))
    }
}

fn part_head() -> Function {
    Function::undefined("Part")
}

impl Line<'_, '_> {
    /// Applies again the rule that gave the value of `call`.
    fn apply(&mut self, call: &Expr) -> Option<Expr> {
        let record = self.records.get(call)?;
        let is_source = |other: &Expr| self.records.get(other).is_some_and(|other| other.rule == record.rule);
        if let Some(other) = taught_as(call).filter(is_source) {
            return self.apply(&other);
        }
        let is_same = integrand(call).is_some_and(|own| own == self.integrand);
        let outer = self.method;
        let is_taught = outer.is_some_and(|outer| head(&outer.call) == "lesson");
        if !is_taught && (is_same || METHODS.contains(&head(call)) && integrand(call).is_none()) {
            self.method = Some(record);
        }
        let result =
            budget::deeper(|| self.engine.rules().for_call(call)?.apply_named(&record.rule.0, call, self));
        if result.is_none() {
            self.method = outer;
        }
        result
    }

    fn value(&mut self, call: &Expr) -> Option<Expr> {
        match (head(call), call.args()) {
            ("finish", [expr]) => return self.finish(expr),
            ("collected", [known, _]) if known.calls(part_head()) => return Some(known.clone()),
            ("collected" | "worked_out", _) => return self.engine.run(call),
            ("speculate" | "by_rules", [f]) => return self.value(&NAMES.integrate.call([f, x()])),
            ("by_parts", args) => self.by_parts = Some(args.to_vec()),
            _ => {}
        }
        let Some(record) = self.records.get(call) else {
            // What only tests a value may be asked about a stand-in.
            return (call.calls(part_head()) && integrand(call).is_none()).then(|| self.engine.run(call))?;
        };
        match integrand(call) {
            Some(own) if own == self.integrand || LINEARITY.contains(&&*record.rule.0) => self.apply(call),
            Some(own) if is_private(&own) || is_private(&integral(call, &record.result)) => {
                Some(record.result.clone())
            }
            Some(_) if self.worked_out > 0 => {
                self.worked_out -= 1;
                Some(record.result.clone())
            }
            Some(_) => {
                self.parts.push(call.clone());
                Some(part_head().call([&Expr::from(self.parts.len() - 1), x()]))
            }
            None => self.apply(call).or_else(|| Some(record.result.clone())),
        }
    }

    fn finish(&mut self, expr: &Expr) -> Option<Expr> {
        let mut failed = false;
        let finished = expr.replace(|part| {
            let [call, value] = part.args_of(NAMES.pending)? else { return None };
            // A master integral can stand alone only if its root is the principal one.
            let is_branch = call.args_of(NAMES.master).is_some_and(|args| args[2] != *value);
            let result = if is_branch { self.engine.run(call) } else { self.value(call) };
            failed |= result.is_none();
            Some(result.map_or_else(Expr::zero, |result| shortest_forms(&result.subs(&NAMES.h, value))))
        });
        (!failed).then_some(finished)
    }
}

impl Host for Line<'_, '_> {
    fn call(&mut self, _: &RuleSet, call: &Expr) -> Option<Expr> {
        self.value(call)
    }
}
