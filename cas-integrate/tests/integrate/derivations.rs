//! Each line of each derivation is an equation that holds.

use std::collections::BTreeSet;

use cas_core::functions::INTEGRAL;
use cas_core::{Expr, Truth};
use cas_integrate::{Integrator, PACKS, check, integrate};
use cas_simplify::pack::Step;

use crate::expr;

const FIRST_COURSE: &str = "x*exp(x), x^2*sin(x), x*log(x), atan(x), asin(x), x*cos(x^2), 1/(x^2 - 1), 1/(x^2 + 4), \
    (x + 3)/(x^2 + 2*x + 5), x*sqrt(x + 1), (x + 1)*(x^2 - 2), sin(x)^4, sin(x)^2*cos(x)^2, 1/(2 + cos(x)), sqrt(4 - x^2), 1/(x^2 + 1)^2";

/// What is wrong with a step: some definitions, and an equation for an integral.
fn fault(group: &[Step]) -> Option<String> {
    let (line, definitions) = group.split_last()?;
    let [integrand, letter] = line.before.args_of(INTEGRAL)? else { return None };
    let value = line.after.replace(|part| {
        let [inner, own] = part.args_of(INTEGRAL)? else { return None };
        let meaning = definitions.iter().find(|step| step.before == *own).map_or(own, |step| &step.after);
        Some(integrate(inner, own).ok()?.subs(own, meaning))
    });
    let has_wrong_differential = definitions.iter().any(|step| {
        let rate = Expr::symbol(&format!("d{}", step.before)) / Expr::symbol(&format!("d{letter}"));
        let own = definitions.iter().find(|other| other.before == rate);
        own.is_some_and(|own| check(&own.after, &step.after, letter) != Truth::Yes)
    });
    (has_wrong_differential || value.calls(INTEGRAL) || check(integrand, &value, letter) != Truth::Yes)
        .then(|| format!("{}: {} = {}", group[0].rule, line.before, line.after))
}

#[test]
fn each_line_holds_and_every_lesson_is_given() {
    let (mut faults, mut used) = (Vec::new(), BTreeSet::new());
    for integrand in FIRST_COURSE.split(", ").map(expr).chain(crate::rules::problems()) {
        let mut steps = Vec::new();
        Integrator::standard().integrate(&integrand, &expr("x"), Some(&mut steps)).unwrap();
        faults.extend(steps.is_empty().then(|| format!("{integrand} has no derivation")));
        faults.extend(steps.chunk_by(|_, next| next.rule.is_empty()).filter_map(fault));
        used.extend(steps.into_iter().map(|step| step.rule.to_string()));
    }
    let lessons =
        PACKS.iter().flat_map(|pack| pack.1.lines()).filter_map(|line| line.split_once(": lesson("));
    faults.extend(
        lessons.filter(|(name, _)| !used.contains(*name)).map(|(name, _)| format!("{name} is unused")),
    );
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
