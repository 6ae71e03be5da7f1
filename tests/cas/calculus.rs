//! Seeded random problems, each checked by a numeric method that shares no code with the symbolic one.

use cas::Complex64;
use cas::prelude::*;
use fastrand::Rng;

use crate::{expr, run};

pub fn rounds(usual: u64) -> impl Iterator<Item = Rng> {
    let wanted = std::env::var("CAS_TEST_ROUNDS").ok().and_then(|rounds| rounds.parse().ok());
    (0..wanted.unwrap_or(usual)).map(Rng::with_seed)
}

/// One of the templates, with a small positive integer for each `#` and one of either sign for each `?`.
pub fn fill(rng: &mut Rng, templates: &[&str]) -> String {
    let template = templates[rng.usize(..templates.len())];
    let piece = |c| match c {
        '#' => rng.i32(1..5).to_string(),
        '?' => format!("({})", rng.i32(1..5) * if rng.bool() { 1 } else { -1 }),
        _ => String::from(c),
    };
    template.chars().map(piece).collect()
}

fn value(constant: &Expr) -> Complex64 {
    constant.evaluate_at(|_| None).unwrap_or_else(|| panic!("{constant} has no value"))
}

/// Fails unless nine in ten of the problems had an answer to check.
fn mostly_solved(outcomes: impl Iterator<Item = bool>) {
    let outcomes: Vec<bool> = outcomes.collect();
    let solved = outcomes.iter().filter(|solved| **solved).count();
    assert!(10 * solved >= 9 * outcomes.len(), "only {solved} of {} were solved", outcomes.len());
}

/// Integrands that are bounded on the real line, most with an antiderivative that jumps or a kink.
const BOUNDED: &[&str] = &[
    "1/(5 + ?*cos(#*x))",
    "sin(x)^2/(# + cos(x)^2)",
    "1/(9 + ?*sin(x) + ?*cos(x))",
    "(x^2 + ?)/(x^4 + #)",
    "(x + ?)/(x^2 + x + #)^2",
    "Abs(x^2 + ?*x + ?)",
    "x*Abs(sin(#*x))",
    "sqrt(1 + cos(#*x))",
    "sign(x)*Abs(x^3 + ?*x)",
    "x^#*exp(?*x/4)*cos(#*x)",
    "x^#*sqrt(x^2 + #)",
    "x*atan(#*x + ?)",
    "log(x^2 + #)",
    "1/(x + ?*I)",
];

#[test]
fn definite_integrals_agree_with_the_midpoint_rule() {
    const PANELS: i32 = 20_000;
    let x = Expr::symbol("x");
    mostly_solved(rounds(60).map(|mut rng| {
        let (f, low, high) = (expr(&fill(&mut rng, BOUNDED)), rng.i32(-5..5), rng.i32(-5..8));
        let found = definite_integral(&f, &x, low, high).unwrap();
        if found.calls(cas::functions::INTEGRAL) {
            return false;
        }
        let width = f64::from(high - low) / f64::from(PANELS);
        let at =
            |panel: i32| f.to_complex(|_| Some((f64::from(low) + (f64::from(panel) + 0.5) * width).into()));
        let areas: Vec<Complex64> = (0..PANELS).map(|panel| at(panel).unwrap() * width).collect();
        let (sum, scale) =
            (areas.iter().sum::<Complex64>(), areas.iter().map(|area| area.norm()).sum::<f64>());
        assert!(
            (value(&found) - sum).norm() <= 1e-5 * scale,
            "{f} from {low} to {high} is {sum}, not {found}"
        );
        true
    }));
}

/// A function that is analytic at 0, and vanishes there.
fn vanishing(rng: &mut Rng, depth: u32) -> Expr {
    const OUTER: &[&str] = &[
        "sin(?*x)",
        "tan(x/#)",
        "exp(?*x) - 1",
        "log(1 + ?*x)",
        "atan(#*x)",
        "asin(x/#)",
        "sqrt(1 + ?*x) - 1",
        "1 - cos(#*x)",
        "x/(# + x)",
        "sinh(x)*cos(#*x)",
        "(1 + x)^(?/3) - 1",
        "erf(x)",
    ];
    let outer = expr(&fill(rng, OUTER));
    if depth == 0 { outer } else { outer.subs(&Expr::symbol("x"), vanishing(rng, depth - 1)) }
}

/// The size of `f` at `x = 10^-exponent`, with all cancellation paid for.
fn size_near_zero(f: &Expr, exponent: i32) -> f64 {
    let near = f.subs(&Expr::symbol("x"), Expr::from(10).pow(-exponent));
    near.approximate(10).map_or(0.0, |decimal| value(&decimal).norm())
}

#[test]
fn series_leave_a_remainder_of_their_order() {
    let x = Expr::symbol("x");
    for mut rng in rounds(60) {
        let weight = expr(&fill(&mut rng, &["1", "1/x^#", "sqrt(x)", "1/sin(x)", "log(x)"]));
        let (f, order) = (weight * vanishing(&mut rng, 1) + vanishing(&mut rng, 1), rng.i64(2..7));
        let terms = run(&[&format!("removeO(series({f}, x, 0, {order}))")]).unwrap();
        // A wrong or missing term would be larger than this by 10^20 or more.
        let scaled = size_near_zero(&((&f - &terms) / x.pow(order)), 40);
        assert!(scaled < 1e14, "{f} to order {order} is not {terms}");
    }
}

#[test]
fn limits_are_approached() {
    let x = Expr::symbol("x");
    mostly_solved(rounds(80).map(|mut rng| {
        let [a, b, c] = [0, 1, 0].map(|depth| vanishing(&mut rng, depth));
        let forms =
            [&a / &b, (&a - &b) / &c, a.recip() - c.recip(), (1 + &a).pow(x.recip()), &a * log(&x) + &b / &x];
        let f = &forms[rng.usize(..forms.len())];
        let found = if rng.bool() {
            limit(f, &x, 0, Side::Right)
        } else {
            limit(f.subs(&x, x.recip()), &x, Constant::Infinity, Side::Left)
        };
        let found = found.unwrap();
        if found.has_infinity() {
            let side = if found.has_minus_sign() { -1 } else { 1 };
            assert!(
                size_near_zero(&(exp(-atan(f * side)) - expr("exp(-pi/2)")), 40) < 1e-20,
                "{f} is bounded"
            );
        } else if !found.has(&x) {
            assert!(size_near_zero(&(f - &found), 40) < 1e-20, "{f} does not tend to {found}");
        }
        !found.has(&x)
    }));
}

const SIDES: &[&str] = &[
    "x^3 + ?*x^2 + ?*x",
    "x^4 + ?*x^2",
    "x^5 + ?*x",
    "(x + ?)/(x^2 + 5)",
    "sqrt(x + #) + ?*x",
    "sqrt(2*x + #) + ?*sqrt(x + 5)",
    "exp(2*x) + ?*exp(x)",
    "x*exp(#*x)",
    "log(x + #) + log(x)",
    "sin(#*x)",
    "?*sin(x) + ?*cos(x)",
    "cos(2*x) + ?*sin(x)",
    "atan(#*x + ?)",
];

/// Each equation is built to have the root `planted`, which must come back up to the period.
#[test]
fn roots_solve_their_equations_and_none_is_lost() {
    let x = Expr::symbol("x");
    mostly_solved(rounds(80).map(|mut rng| {
        let side = expr(&fill(&mut rng, SIDES));
        let is_periodic = side.calls(cas::functions::SIN);
        let planted = expr(&fill(&mut rng, if is_periodic { &["pi*#/6"] } else { &["#"] }));
        let f = &side - side.subs(&x, &planted);
        let Ok(roots) = solve(&f, &x) else { return false };
        for root in &roots {
            assert!(value(&f.subs(&x, root)).norm() < 1e-20, "{root} is no root of {f}");
        }
        let is_planted = |root: &Expr| {
            let gap = root - &planted;
            // All these periods are multiples of pi/6.
            value(&if is_periodic { sin(6 * gap) } else { gap }).norm() < 1e-20
        };
        assert!(roots.iter().any(is_planted), "{roots:?} lacks the root {planted} of {f}");
        true
    }));
}

#[test]
fn solutions_solve_their_systems() {
    const CURVES: &[&str] = &["x^2 + ?*y^2", "x*y + ?*x", "?*x + ?*y", "x^2 + ?*y"];
    let unknowns = symbols(["x", "y"]);
    mostly_solved(rounds(30).map(|mut rng| {
        let planted = [0, 1].map(|_| Expr::from(rng.i32(1..5)));
        let at = |f: &Expr, point: &[Expr]| {
            f.subs_all(&unknowns.iter().cloned().zip(point.to_vec()).collect::<Vec<_>>())
        };
        let system = [0, 1].map(|_| expr(&fill(&mut rng, CURVES))).map(|side| &side - at(&side, &planted));
        let Ok(points) = solve_system(&system, &unknowns) else { return false };
        for (point, f) in points.iter().flat_map(|point| system.iter().map(move |f| (point, f))) {
            let residual = at(f, point).evaluate_at(|_| Some(0.7.into())).unwrap();
            assert!(residual.norm() < 1e-20, "{point:?} does not solve {system:?}");
        }
        let holds = |point: &Vec<Expr>| {
            point.iter().zip(&planted).all(|(a, b)| value(&(at(a, &planted) - b)).norm() < 1e-20)
        };
        assert!(points.iter().any(holds), "{points:?} lacks {planted:?} for {system:?}");
        true
    }));
}

#[test]
fn sums_agree_with_adding_up() {
    const TERMS: &[&str] = &[
        "k^# + ?*k",
        "k^#*?^k",
        "1/((k + #)*(k + 5))",
        "(k + ?)/(k*(k + 1)*(k + 2))",
        "k*factorial(k)",
        "binomial(k + 4, #)",
    ];
    let [k, n] = symbols(["k", "n"]);
    mostly_solved(rounds(40).map(|mut rng| {
        let (term, last) = (expr(&fill(&mut rng, TERMS)), rng.i32(1..9));
        let found = summation(&term, &k, 1, &n).unwrap();
        let added = Expr::sum((1..=last).map(|index| term.subs(&k, index)));
        let is_solved = !found.calls(cas::functions::SUM);
        assert!(!is_solved || found.subs(&n, last) == added, "the sum of {term} is not {found}");
        is_solved
    }));
}

#[test]
fn solutions_solve_their_differential_equations() {
    const EQUATIONS: &[&str] = &[
        "diff(y(x), x) + ?*x^#*y(x)^2",
        "diff(y(x), x) + ?*y(x) + ?*sin(#*x)",
        "x*diff(y(x), x) + ?*y(x) + x^#",
        "diff(y(x), x) + ?*y(x) + ?*y(x)^2",
        "diff(y(x), x, 2) + ?*diff(y(x), x) + ?*y(x) + x*exp(?*x)",
        "diff(y(x), x, 2) + #^2*y(x) + cos(#*x)",
    ];
    mostly_solved(rounds(30).map(|mut rng| {
        let equation = fill(&mut rng, EQUATIONS);
        let Ok(solution) = run(&[&format!("rhs(dsolve({equation}, y(x)))")]) else { return false };
        let residual = run(&[&format!("y(x) = {solution}"), &equation]).unwrap();
        assert!(
            residual.evaluate_at(|_| Some(0.7.into())).unwrap().norm() < 1e-20,
            "{solution} for {equation}"
        );
        assert!(solution.has(&Expr::symbol("C1")), "{solution} is not general");
        true
    }));
}

#[test]
fn solutions_of_linear_systems_satisfy_them() {
    const FIRST: &[&str] = &["diff(u(x), x) + ?*u(x) + ?*v(x)", "diff(u(x), x) + ?*v(x) + ?*x"];
    const SECOND: &[&str] = &["diff(v(x), x) + ?*u(x) + ?*v(x)", "diff(v(x), x) + ?*v(x) + exp(?*x)"];
    mostly_solved(rounds(12).map(|mut rng| {
        let system = format!("[{}, {}]", fill(&mut rng, FIRST), fill(&mut rng, SECOND));
        let Ok(found) = run(&[&format!("dsolve({system}, [u(x), v(x)], u(0) == 1, v(0) == 2)")]) else {
            return false;
        };
        let [u, v] =
            [0, 1].map(|at| format!("{} = {}", found.args()[at].args()[0], found.args()[at].args()[1]));
        let residuals = [run(&[&u, &v, &system]).unwrap(), run(&[&u, &v, "[u(0) - 1, v(0) - 2]"]).unwrap()];
        for residual in residuals.iter().flat_map(Expr::args) {
            assert!(
                residual.evaluate_at(|_| Some(0.7.into())).unwrap().norm() < 1e-20,
                "{found} for {system}"
            );
        }
        true
    }));
}
