//! Every rule takes part in the answer to one of `problems.txt`, and every step is checked by itself.

use std::collections::BTreeSet;

use cas_core::functions::INTEGRAL;
use cas_core::{Expr, Truth};
use cas_integrate::{BUILTINS, Integrator, PACKS, check};
use cas_rules::RuleSet;

use crate::expr;

pub(crate) fn problems() -> impl Iterator<Item = Expr> {
    include_str!("problems.txt").lines().filter(|line| !line.is_empty() && !line.starts_with('#')).map(expr)
}

/// These have no complex derivative, or no integral; other tests check their values.
const UNCHECKED: [&str; 8] = [
    "expint(a, x)/(x + 1)",
    "besselj(0, x)/(x + 1)",
    "(x + sqrt((x + 1)^5 + x))^(1/3)",
    "Max(x, 1)",
    "Min(x, 1)",
    "Piecewise((x, x < 1), (2, a > 0), (x, True))",
    "DiracDelta(x)*Heaviside(x)",
    "DiracDelta(x)*Piecewise((1, x < 0), (2, True))",
];

#[test]
fn every_rule_is_explained_and_used_and_each_use_differentiates_back() {
    let (x, mut used, mut faults, mut checked) = (expr("x"), BTreeSet::new(), Vec::new(), BTreeSet::new());
    for integrand in problems() {
        let answer = cas_integrate::integrate(&integrand, &x).unwrap();
        if answer.calls(INTEGRAL) || !check(&integrand, &answer, &x).is_yes() {
            faults.push(format!("{integrand} gives {answer}"));
        }
        for step in Integrator::standard().trace(&integrand, &x).unwrap() {
            let verdict = match step.before.args_of(INTEGRAL) {
                _ if !checked.insert([step.before.clone(), step.after.clone()]) => Truth::Yes,
                Some([part, _]) => check(part, &step.after, &x),
                _ => Truth::Yes,
            };
            if verdict != Truth::Yes {
                faults.push(format!("{} turns {} into {}", step.rule, step.before, step.after));
            }
            used.insert(step.rule);
        }
    }
    let real = crate::real("x");
    for integrand in UNCHECKED {
        let steps = Integrator::standard().trace(&expr(integrand).subs(&x, &real), &real).unwrap();
        used.extend(steps.into_iter().map(|step| step.rule));
    }
    let rules = RuleSet::embedded(PACKS, BUILTINS);
    faults.extend(rules.warnings(&[]));
    let is_lesson = |name: &str| {
        PACKS.iter().any(|pack| pack.0.starts_with("lessons") && pack.1.contains(&format!("\n{name}:")))
    };
    for rule in rules.rules() {
        let is_unused = !used.contains(rule.name()) && !is_lesson(rule.name());
        faults.extend(is_unused.then(|| format!("{} is unused", rule.name())));
        faults.extend(
            (!rule.explanation().ends_with('.')).then(|| format!("{} has no explanation", rule.name())),
        );
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    let names: BTreeSet<&str> = rules.rules().map(|rule| rule.name()).collect();
    assert_eq!(names.len(), rules.rules().len(), "two rules have one name");
}

#[test]
fn the_net_the_families_and_single_matching_agree() {
    let (x, others) = (expr("x"), [Integrator::new(PACKS).unwrap(), Integrator::one_to_one()]);
    for integrand in problems().step_by(3) {
        let answer = cas_integrate::integrate(&integrand, &x);
        assert!(others.iter().all(|other| other.integrate(&integrand, &x, None) == answer), "{integrand}");
    }
}

#[test]
fn a_users_pack_comes_first() {
    let pack = ("mine", "given a: free(_, x)\nof_g: integrate(g(a_.*x), x) -> G(a*x)/a");
    let integrator = Integrator::new(&[&[pack], PACKS].concat()).unwrap();
    assert_eq!(integrator.integrate(&expr("3*g(2*t) + t"), &expr("t"), None), Ok(expr("3*G(2*t)/2 + t^2/2")));
}

#[test]
fn the_check_tells_right_from_wrong() {
    let verdict = |integrand, antiderivative| check(&expr(integrand), &expr(antiderivative), &expr("x"));
    assert_eq!(verdict("sqrt(x^2)", "x*sqrt(x^2)/2"), Truth::Yes);
    assert_eq!(verdict("sqrt(x^2)", "x^2/2"), Truth::No);
    assert_eq!(verdict("erf(x)", "x*erf(x)"), Truth::No);
}
