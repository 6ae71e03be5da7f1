//! Every rule takes part in the answer to one of `problems.txt`, and every step is checked by itself.

use std::collections::BTreeSet;

use cas_core::functions::INTEGRAL;
use cas_core::{Expr, Truth};
use cas_integrate::{BUILTINS, Integrator, PACKS, check};
use cas_rules::RuleSet;

use crate::expr;

fn problems() -> impl Iterator<Item = Expr> {
    include_str!("problems.txt").lines().filter(|line| !line.is_empty() && !line.starts_with('#')).map(expr)
}

#[test]
fn every_rule_is_used_and_each_step_differentiates_back() {
    let (x, mut used, mut faults, mut checked) = (expr("x"), BTreeSet::new(), Vec::new(), BTreeSet::new());
    for integrand in problems() {
        let mut steps = Vec::new();
        let answer = Integrator::standard().integrate(&integrand, &x, Some(&mut steps)).unwrap();
        if answer.calls(INTEGRAL) || !check(&integrand, &answer, &x).is_yes() {
            faults.push(format!("{integrand} gives {answer}"));
        }
        for step in steps {
            if let Some([part, _]) = step.before.args_of(INTEGRAL)
                && checked.insert(step.before.clone())
                && check(part, &step.after, &x) != Truth::Yes
            {
                faults.push(format!("{} turns {} into {}", step.rule, step.before, step.after));
            }
            used.insert(step.rule);
        }
    }
    // These have no complex derivative; another test checks their values.
    let (real, mut steps) = (crate::real("x"), Vec::new());
    for integrand in ["Max(x, 1)", "Min(x, 1)", "Piecewise((x, x < 1), (2, a > 0), (x, True))"] {
        Integrator::standard().integrate(&expr(integrand).subs(&x, &real), &real, Some(&mut steps)).unwrap();
    }
    used.extend(steps.into_iter().map(|step| step.rule));
    let rules = RuleSet::embedded(PACKS, BUILTINS);
    faults.extend(
        rules
            .rules()
            .filter(|rule| !used.contains(rule.name()))
            .map(|rule| format!("{} is unused", rule.name())),
    );
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert_eq!(used.len(), rules.rules().len(), "two rules have one name");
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
