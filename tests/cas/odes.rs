//! Differential equations: the project's own problems, and random ones against a numeric solution.

#[path = "../../benches/odes/suite.rs"]
mod suite;

use cas::{Budget, Expr, Session};
use suite::Grade;

fn run(session: &mut Session, statement: &str) -> cas::Result<Expr> {
    session.execute(statement).map(|value| value.expect("the statement has a value"))
}

#[test]
fn own_problems_are_solved() {
    let failed = |problem: &suite::Problem| {
        let grade = problem.grade(&problem.solve(&Budget::new()));
        (![Grade::Solved, Grade::Quadratures].contains(&grade))
            .then(|| format!("{grade:?}: {}, {}", problem.chapter, problem.name))
    };
    let faults: Vec<String> = suite::own().unwrap().iter().filter_map(failed).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

/// A wrong branch, a jump or a missed condition shows as a gap between the two, far from the start.
#[test]
fn closed_forms_agree_with_numeric_solutions() {
    const SLOPES: &[&str] = &[
        "?*y(x)/9 + 1/(2 + cos(x))",
        "y(x)/(#*sin(x) + 5)",
        "sqrt(1 + cos(x)) + ?",
        "x*y(x)/(x^2 + #)",
        "?*x/(9*y(x)^3)*exp(-x^2)",
        "(y(x)^2 - 25)*#/40",
        "?*y(x)/9 + x*Heaviside(x - #)",
        "Piecewise((y(x)/9, x < #), (?, True))",
        "sqrt(# + y(x)^2)/5",
        "(x^2 + 1)/(x^4 + #)",
        "?*y(x)/9 + Abs(x - #)",
        "cos(y(x))^2*?",
        "5 + ?*sin(y(x))",
    ];
    let (mut rng, mut compared) = (fastrand::Rng::with_seed(3), 0);
    for template in SLOPES.iter().cycle().take(3 * SLOPES.len()) {
        let mut fill = |template: &str| {
            let digit = |sign: char| match sign {
                '#' => rng.i32(1..5).to_string(),
                '?' => format!("({})", rng.i32(1..5) * [1, -1][rng.usize(..2)]),
                _ => sign.to_string(),
            };
            template.chars().map(digit).collect::<String>()
        };
        let problem = format!("diff(y(x), x) == {}, y(x), {}", fill(template), fill("y(?/2) == ?"));
        let mut session = Session::new();
        let Ok(exact) = run(&mut session, &format!("dsolve({problem})")) else { continue };
        let numeric = run(&mut session, &format!("rhs(ndsolve({problem}, (x, -7, 7)))")).unwrap();
        if exact.args()[0].to_string() == "y(x)" {
            for point in [-7, 7] {
                let [a, b] = [&exact.args()[1], &numeric].map(|f| {
                    run(&mut session, &format!("N(subs({f}, x, {point}))"))
                        .unwrap()
                        .to_complex(|_| None)
                        .unwrap()
                });
                assert!(
                    (a - b).norm() <= 1e-7 * (1.0 + b.norm()),
                    "{exact} is {a}, not {b}, at {point} for {problem}"
                );
            }
            compared += 1;
        }
    }
    assert!(compared >= 2 * SLOPES.len(), "only {compared} were solved explicitly");
}

#[test]
fn stiff_problems_are_followed() {
    let robertson = "ndsolve([diff(a(t), t) == 10^4*b(t)*c(t) - 0.04*a(t), diff(b(t), t) == 0.04*a(t) - 10^4*b(t)*c(t) - 3*10^7*b(t)^2, \
        diff(c(t), t) == 3*10^7*b(t)^2], [a(t), b(t), c(t)], a(0) == 1, b(0) == 0, c(0) == 0, (t, 0, 40))";
    let found = run(&mut Session::new(), robertson).unwrap();
    let at_end = |place: usize| {
        found.args()[place].args()[1].subs(&Expr::symbol("t"), 40).to_complex(|_| None).unwrap().re
    };
    assert!(
        (at_end(0) - 0.715_827_068_7).abs() < 1e-9 && (at_end(0) + at_end(1) + at_end(2) - 1.0).abs() < 1e-10
    );
    assert!(found.args()[0].args()[1].args().len() < 200, "an explicit method would take 50,000 steps");
}

#[test]
fn the_users_rules_take_part() {
    let mut session = Session::new();
    session.load_rules("own", "of_g: integrate(g(x), x) -> G(x)").unwrap();
    assert_eq!(
        run(&mut session, "dsolve(diff(y(x), x) == g(x)*y(x))").unwrap().to_string(),
        "Eq(y(x), C1*exp(G(x)))"
    );
    // A class whose formula is wrong gives no answer.
    session.load_rules("wrong", "symbols x, C1\nwrong: dsolve_slope(y^2 + y^3*x^5) -> [y == C1*x]").unwrap();
    assert!(run(&mut session, "dsolve(diff(y(x), x) == y(x)^2 + y(x)^3*x^5)").is_err());
}

#[test]
fn a_users_function_keeps_a_name_that_the_table_took_later() {
    let mut session = Session::new();
    session.load_rules("own", "first: hermite(1, u_) -> u + 7\nfunction airyai\nsecond: airyai(u_) -> 2*u\nthird: f(u_) -> airyai(u)").unwrap();
    let statements = [
        ("rewrite(hermite(1, z) + f(0))", "z + 7"),
        ("legendre(1, 2, 3)", "legendre(1, 2, 3)"),
        ("legendre(1, z)", "z"),
    ];
    for (statement, value) in statements {
        assert_eq!(run(&mut session, statement).unwrap().to_string(), value);
    }
}
