//! The packs, the host that runs them, and the derivation that it keeps.

use std::sync::Arc;

use cas_core::{Expr, Func, Function, Result, budget};
use cas_rules::context::{self, Cache};
use cas_rules::{Host, Library, RuleSet, Rules, Step, embed};

use super::builtins::{GENERAL, LINEAR, NONLINEAR};
use super::curve;
use super::jet::{self, p, x, y};
use super::problem::Problem;

/// The packs of `dsolve`.
pub static LIBRARY: Library = Library::open(
    "ode",
    embed!("ode_classes", "ode_slopes", "ode_linear", "ode_functions"),
    &[GENERAL, NONLINEAR, LINEAR],
    &["dsolve_equation", "dsolve_slope", "dsolve_basis"],
);

/// The work for one reducer, and for something optional inside one.
const REDUCER_STEPS: u64 = 1_500_000;
const BRIEF_STEPS: u64 = 600_000;
const DEEPEST: usize = 200;
/// The name of the step that says what the variables of the steps before it stand for.
const SUBSTITUTION: &str = "substitution";

/// The rule that answered a call, and its answer.
static ANSWERS: Cache<Expr, Option<(Arc<str>, Expr)>> = Cache::new();

pub fn briefly<T>(work: impl FnOnce() -> Option<T>) -> Option<T> {
    budget::attempt(BRIEF_STEPS, work).flatten()
}

pub fn bounded(work: impl FnOnce() -> Option<Expr>) -> Option<Expr> {
    budget::attempt(REDUCER_STEPS, work).flatten()
}

/// The value of the packs' function `name`.
pub fn call(name: &str, args: &[&Expr]) -> Option<Expr> {
    Solver { rules: &LIBRARY.rules(), depth: 0 }.solve(&Function::undefined(name).call(args.iter().copied()))
}

/// Remembers each answer, and keeps the derivation.
struct Solver<'a> {
    rules: &'a Rules,
    depth: usize,
}

impl Solver<'_> {
    fn solve(&mut self, call: &Expr) -> Option<Expr> {
        let rules = self.rules.for_call(call).filter(|_| self.depth < DEEPEST)?;
        let mut inner = Solver { rules: self.rules, depth: self.depth + 1 };
        let search = || {
            budget::deeper(|| rules.apply(call, &mut inner)).map(|(rule, found)| (rule.name().into(), found))
        };
        let (name, found) = ANSWERS.remembered(call, || context::quietly(search))?;
        if let Some(zero) = context::is_recording().then(|| equation_of(call)).flatten() {
            // The rule that is known to succeed runs again, so that no failed attempt leaves a step.
            let (_, steps) = context::with_steps(|| rules.apply_named(&name, call, &mut inner));
            let rule = rules.rules().find(|rule| *rule.name() == *name)?;
            record(rule.step(shown(&zero), found.clone()), steps);
        }
        Some(found)
    }
}

impl Host for Solver<'_> {
    fn call(&mut self, _: &RuleSet, call: &Expr) -> Option<Expr> {
        self.solve(call)
    }
}

/// What is 0 in the equation that a call solves, if it solves one.
pub fn equation_of(call: &Expr) -> Option<Expr> {
    let Some(Func::Function(function)) = call.func() else { return None };
    let q = jet::derivative(2);
    let by_theta =
        |j: &Expr, k: &Expr| x().pow(2) * &q + x() * p() - j.subs(jet::t(), x().pow(k)) * k.pow(2) * y();
    let each = |items: &Expr, of: &dyn Fn(&Expr) -> Option<Expr>| {
        items.args().iter().map(of).product::<Option<Expr>>().filter(|all| !all.is_one())
    };
    let on_curve = |branch: &Expr, across: &Expr| {
        Some(curve::in_old_variables(&curve::relations(branch).filter(|all| all.len() == 1)?[0], across, p()))
    };
    match (function.name(), call.args()) {
        (name, [f, ..]) if ON_SLOPES.contains(&name) => Some(p() - f),
        (name, [f, ..]) if ON_EQUATIONS.contains(&name) => Some(f.clone()),
        ("each_equation", [all]) => each(all, &|f| Some(f.clone())),
        ("each_slope" | "each_elementary", [all]) => each(all, &|f| Some(p() - f)),
        ("each_integrated", [all]) => each(all, &|branch| on_curve(branch, x())),
        ("each_autonomous", [all]) => each(all, &|branch| on_curve(branch, y())),
        ("by_first_integral", [all]) => all.args().first().cloned(),
        ("by_factor", [sides]) => sides.args().first().map(|pair| &pair.args()[0] + &pair.args()[1] * p()),
        ("separately", [a, g]) => Some(p() - a * g),
        ("riccati", [a, b, c]) => Some(p() - a * y().pow(2) - b * y() - c),
        ("chini", [a, b, c, n]) => Some(p() - a * y().pow(n) - b * y() - c),
        ("linear", [operator, force]) => Some(operator - force),
        ("second_order", [a, b]) => Some(&q + a * p() + b * y()),
        ("normal_form" | "by_map" | "at_origin", [r, ..]) => Some(&q - r * y()),
        ("tabulated", [j, k]) => Some(by_theta(j, k)),
        ("gauss", [l, m, n, s, k]) => {
            let z = s * jet::t();
            Some(by_theta(&((l * l - n * n * &z + (m * m - 1) * &z / (1 - &z)) / (4 * (1 - &z))), k))
        }
        _ => None,
    }
}

/// The packs' functions whose first argument is a slope, and those for which it is an equation.
const ON_SLOPES: &[&str] = &[
    "dsolve_slope",
    "standard",
    "elementary",
    "by_terms",
    "by_degree",
    "substituted",
    "by_unknown",
    "in_new_unknown",
    "second_kind",
    "by_any_symmetry",
];
const ON_EQUATIONS: &[&str] = &[
    "dsolve_equation",
    "classified",
    "first_degree_or_linear",
    "implicit",
    "plainly_implicit",
    "nonlinear",
    "plainly_nonlinear",
    "by_symmetry",
    "by_new_variables",
    "by_slope",
    "dsolve_basis",
    "directly",
    "higher_order",
    "from_known",
    "by_adjoint",
    "by_variable",
    "between_normal_forms",
];

/// The equation, with its highest derivative alone on the left if it can be.
fn shown(zero: &Expr) -> Expr {
    let top = jet::derivative(jet::order(zero));
    if (zero - &top).has(&top) || jet::order(zero) > 1 {
        curve::equation(zero, &Expr::zero())
    } else {
        curve::equation(&top, &(&top - zero))
    }
}

/// Notes what `x` and `y` stood for while `found` was worked out.
pub fn standing_for(found: &Expr, across: &Expr, up: &Expr) -> Expr {
    if across != x() || up != y() {
        context::record(|| Step::new(SUBSTITUTION, "", Expr::list([across, up]), Expr::zero()));
    }
    found.clone()
}

/// Records a step with those below it. One that only hands on is left out.
fn record(own: Step, mut below: Vec<Step>) {
    while let Some(at) =
        below.iter().position(|step| *step.rule == *SUBSTITUTION && step.explanation.is_empty())
    {
        let meanings = below.remove(at).before;
        let renamed = substitution(&meanings, &mut below[..at]);
        below.insert(0, renamed);
    }
    let own = Some(own).filter(|own| {
        below.first().is_none_or(|next| next.after != own.after || *next.rule == *SUBSTITUTION)
    });
    let depth = usize::from(own.is_some());
    own.into_iter().for_each(|own| context::record(|| own));
    for mut step in below {
        step.depth += depth;
        context::record(|| step);
    }
}

/// Gives new names to the variables of `steps`, and returns the step that introduces them.
fn substitution(meanings: &Expr, steps: &mut [Step]) -> Step {
    let all = Expr::list(steps.iter().flat_map(|step| [&step.before, &step.after]).chain([meanings]));
    let is_used = |name: &str| {
        all.any(|part| {
            matches!(part.func(), Some(Func::Function(f)) if f.name() == name)
                || part.as_symbol().is_some_and(|s| s.name() == name)
        })
    };
    let fresh = |letters: [&str; 3]| {
        letters
            .map(String::from)
            .into_iter()
            .chain((1..).map(|k| format!("{}{k}", letters[0])))
            .find(|name| !is_used(name))
            .unwrap_or_default()
    };
    let (across, up) = (&meanings.args()[0], &meanings.args()[1]);
    let variable = if across == x() { x().clone() } else { Expr::symbol(&fresh(["s", "r", "z"])) };
    let unknown = Function::undefined(&fresh(["u", "v", "w"])).call([x()]);
    let renamed = |expr: &Expr| {
        jet::at(
            &jet::with_derivatives(expr, &jet::derivatives_of(&unknown, jet::order(expr))),
            x(),
            &variable,
        )
    };
    for step in steps {
        (step.before, step.after) = (renamed(&step.before), renamed(&step.after));
    }
    let (before, after) = if across == x() {
        (unknown.clone(), up.clone())
    } else {
        (Expr::tuple([variable.clone(), unknown.subs(x(), &variable)]), Expr::tuple([across, up]))
    };
    Step::new(SUBSTITUTION, "New variables.", before, after)
}

/// Runs `work`, and writes the steps that it records in the user's names.
pub fn explained<T>(problem: &Problem, work: impl FnOnce() -> Result<T>) -> Result<T> {
    if !context::is_recording() {
        return work();
    }
    let (found, steps) = context::with_steps(work);
    for mut step in
        steps.into_iter().filter(|step| !step.explanation.is_empty() || *step.rule != *SUBSTITUTION)
    {
        let only = |expr: &Expr| if let Some([only]) = expr.as_items() { only.clone() } else { expr.clone() };
        (step.before, step.after) =
            (problem.restore(&step.before, 0), problem.restore(&only(&step.after), 0));
        context::record(|| step);
    }
    found
}
