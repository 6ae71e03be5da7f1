//! Each rule by itself, on the subjects that the `# e.g.` lines of the packs name.

use cas_core::{Expr, Func, Truth};
use cas_rules::context;
use cas_rules::testing::Harness;

use super::check::holds;
use super::curve::equation;
use super::jet::{self, x, y};
use super::linear::{are_seen_dependent, general};
use super::packs::{LIBRARY, equation_of};
use super::sample::Program;

fn is_zero(expr: &Expr) -> bool {
    let program = Program::of([expr]);
    (0..3).all(|round| program.run(&program.point(round)).is_some_and(|values| !values[0].is_nonzero()))
}

fn solves(ode: &Expr, found: &[Expr]) -> bool {
    let order = jet::order(ode);
    if found.iter().all(|item| super::curve::relations(item).is_none()) {
        return found.len() == order
            && !are_seen_dependent(found)
            && holds(ode, &equation(y(), &general(found))).is_yes();
    }
    found.iter().all(|branch| holds(ode, branch) == Truth::Yes)
        && found.iter().any(|branch| jet::constants(branch).len() == order)
}

/// `found` is `angle` at the start, and has the same slope.
fn continues(angle: &Expr, start: &Expr, found: &Expr) -> bool {
    let gap = found - angle;
    is_zero(&gap.subs(x(), start))
        && is_zero(&gap.diff(x()))
        && super::continuity::continuous(found, start).as_ref() == Some(found)
}

fn is_right(call: &Expr, found: &Expr) -> bool {
    let Some(Func::Function(function)) = call.func() else { return false };
    if let Some(ode) = equation_of(call) {
        return solves(&ode, found.args());
    }
    match (function.name(), call.args()) {
        (_, [none]) if none.as_items() == Some(&[]) => found == none,
        ("coordinates", [xi, eta]) => {
            let flow = |f: &Expr| xi * f.diff(x()) + eta * f.diff(y());
            jet::varies(&found.args()[0])
                && is_zero(&flow(&found.args()[0]))
                && is_zero(&(flow(&found.args()[1]) - 1))
        }
        ("wronskian", [u, v]) => is_zero(&(u * v.diff(x()) - v * u.diff(x()) - found)),
        ("next_order", [f]) => is_zero(&(f.with_args(&[&f.args()[0] + 1, f.args()[1].clone()]) - found)),
        ("preimages", [f, value]) => {
            found.args()[1..].iter().all(|u| is_zero(&(f.subs(&found.args()[0], u) - value)))
        }
        ("lambert", [f]) => {
            is_zero(&f.subs(jet::t(), &found.args()[0]))
                && is_zero(&(found.args()[0].exp() - &found.args()[1]))
        }
        ("unwound", [angle, start]) => continues(angle, start, found),
        ("turned", [a, b, u, start]) => continues(
            &cas_core::functions::ATAN.call([a + b * cas_core::functions::TAN.call([u])]),
            start,
            found,
        ),
        (_, [f]) => is_zero(&(f - found)),
        _ => false,
    }
}

#[test]
fn each_rule_is_right_on_its_example() {
    let rules = LIBRARY.whole();
    let lines = LIBRARY.packs().iter().flat_map(|(_, text)| text.lines());
    let examples = lines.filter_map(|line| line.strip_prefix("# e.g. ")).map(|text| text.parse().unwrap());
    let harness = Harness::new(&rules, &[]).examples(examples.collect()).effort(3, 0);
    let faults = context::with_caches(|| {
        harness.faults(|_| Expr::list([x()]), |call, found| is_right(call, found).into())
    });
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn the_check_refutes_what_fails() {
    let wrong = [
        ("y*p^2 - exp(2*x)", "y == 0"),
        ("p - y", "y == C1*exp(x) + x^9/10^6"),
        ("q - x*y", "y == C1*airyai(x) + C2*airybi(-x)"),
        ("p - f(x)*y", "y == C1*exp(Integral(f(2*x), x))"),
        ("y*p + x", "x^2 - y^2 == C1"),
        ("p + exp(p) - x", "(x == t + exp(t), y == C1 + t^2/2 + t*exp(t))"),
        ("p^2 - y", "(x - 2*t == C1, y - t^2 + x*y == 0)"),
    ];
    for (ode, branch) in wrong {
        assert_eq!(holds(&ode.parse().unwrap(), &branch.parse().unwrap()), Truth::No, "{branch}");
    }
}

/// The sampler is the fast twin of evaluation in balls.
#[test]
fn samples_agree_with_balls() {
    let parts: Expr =
        "[x, y - 1, a/3, exp(x), log(y), sqrt(x - 2), atan(a), x^a, besselj(a, x)]".parse().unwrap();
    let mut rng = fastrand::Rng::with_seed(1);
    for round in 0..200 {
        let mut part = || parts.args()[rng.usize(..parts.args().len())].clone();
        let expr = (part() + part() * part()).pow(3) / (part() - 5) - part().exp()
            + cas_core::functions::SIN.call([part()]);
        let program = Program::of([&expr]);
        let point = program.point(round);
        let exact = expr.evaluate_at(|symbol| Some(point[program.position(&symbol.into())?]));
        let Some(exact) = exact.filter(|exact| exact.norm() < 1e8) else { continue };
        let sampled = program.run(&point).unwrap()[0].z;
        assert!((sampled - exact).norm() <= 1e-9 * exact.norm(), "{expr} in round {round}");
    }
}
