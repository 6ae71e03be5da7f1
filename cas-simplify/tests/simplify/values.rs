//! Every transformation keeps the value of random expressions at complex points.

use cas_core::{Complex64, ErrorKind, Expr, Function, Result, Symbol, Syntax, budget};
use cas_simplify as algebra;
use fastrand::Rng;

use crate::expr;

/// Far more than any of these small inputs should take.
const MOST_STEPS: u64 = 50_000_000;
const LEAVES: [&str; 12] = ["x", "x", "y", "x + 1", "x - y", "2*x", "1", "2", "-3", "1/2", "I", "sqrt(2)"];
const FUNCTIONS: [&str; 16] = [
    "sin", "cos", "tan", "sin", "cos", "sinh", "tanh", "exp", "log", "sqrt", "sqrt", "asin", "atan", "acosh",
    "Abs", "gamma",
];

fn random(rng: &mut Rng, depth: u32, functions: bool) -> Expr {
    if depth == 0 {
        return expr(LEAVES[rng.usize(..LEAVES.len())]);
    }
    let (a, b) = (random(rng, depth - 1, functions), random(rng, depth - 1, functions));
    match rng.usize(..if functions { 11 } else { 6 }) {
        0 | 1 => a + b,
        2 => a - b,
        3 => a * b,
        4 => a / b,
        5 => a.pow(rng.i32(-2..=3)),
        6 => a.pow(expr(["1/3", "-1/2", "3/2", "y"][rng.usize(..4)])),
        _ => Function::named(FUNCTIONS[rng.usize(..FUNCTIONS.len())], Syntax::Sympy)[0].call([a]),
    }
}

/// At how many points both could be evaluated. Panics where they differ.
pub fn assert_same_value(before: &Expr, after: &Expr, points: &[&dyn Fn(Symbol) -> Complex64]) -> usize {
    let agrees = |point: &&&dyn Fn(Symbol) -> Complex64| {
        let value = |side: &Expr| {
            budget::attempt(200_000, || side.evaluate_at(|symbol| Some(point(symbol)))).flatten()
        };
        let Some(left) = value(before) else { return false };
        assert!(!after.has_infinity(), "{before} became {after}");
        let Some(right) = value(after) else { return false };
        assert!(
            (left - right).norm() <= 1e-9 * left.norm() + 1e-20,
            "{before} became {after}: {left} and {right}"
        );
        true
    };
    points.iter().filter(agrees).count()
}

fn keeps_values(count: usize, functions: bool, transform: impl Fn(&Expr) -> Result<Expr>) {
    let count = std::env::var("CAS_TEST_ROUNDS").map_or(count, |rounds| rounds.parse().unwrap());
    let (mut rng, mut compared) = (Rng::with_seed(7), 0);
    for _ in 0..count {
        let before = random(&mut rng, 3, functions);
        let mut coordinate = || f64::from(2 * rng.i32(-100..100) + 1) / 64.0;
        let [x, y, u, v] = [(); 4].map(|()| Complex64::new(coordinate(), coordinate()));
        let complex = |symbol: Symbol| if symbol.name() == "x" { x } else { y };
        let on_the_cuts = |symbol: Symbol| Complex64::from(if symbol.name() == "x" { u.re } else { v.re });
        match cas_core::Budget::new().steps(MOST_STEPS).run(|| transform(&before)) {
            Ok(after) => compared += assert_same_value(&before, &after, &[&complex, &on_the_cuts]),
            Err(error) => assert!(
                error.kind() == ErrorKind::Domain && before.evaluate_at(|s| Some(complex(s))).is_none(),
                "{before}: {error}"
            ),
        }
    }
    assert!(compared > count, "too few values were compared");
}

#[test]
fn simplify_keeps_values() {
    keeps_values(250, true, |f| algebra::simplify(f, None));
}

#[test]
fn polynomial_forms_keep_values() {
    for transform in [algebra::expand, algebra::factor, algebra::together, algebra::cancel] {
        keeps_values(150, true, transform);
        keeps_values(100, false, transform);
    }
}

#[test]
fn apart_keeps_values() {
    keeps_values(250, false, |f| algebra::apart(f, &expr("x")));
}

#[test]
fn the_parts_of_simplify_keep_values() {
    use algebra::{expand_log, expand_trig, logcombine, powsimp, radsimp, sqrtdenest, trigsimp};
    for transform in [trigsimp, expand_trig, powsimp, logcombine, expand_log, radsimp, sqrtdenest] {
        keeps_values(80, true, |f| transform(f, None));
    }
}

fn random_condition(rng: &mut Rng, depth: u32) -> Expr {
    if depth == 0 {
        return expr(["a", "b", "c", "d", "~a", "~c"][rng.usize(..6)]);
    }
    let name = ["And", "Or", "Xor", "Implies", "Equivalent"][rng.usize(..5)];
    Function::named(name, Syntax::Sympy)[0].call([(); 2].map(|()| random_condition(rng, depth - 1)))
}

#[test]
fn normal_forms_keep_the_truth_table() {
    let table = |condition: &Expr| -> Vec<Expr> {
        let row = |row: u32| {
            [("a", 1), ("b", 2), ("c", 4), ("d", 8)].map(|(atom, bit)| (expr(atom), (row & bit != 0).into()))
        };
        (0..16).map(|index| condition.subs_all(&row(index))).collect()
    };
    let mut rng = Rng::with_seed(3);
    for _ in 0..60 {
        let condition = random_condition(&mut rng, 2);
        let anf = algebra::to_anf(&condition, None).unwrap();
        for transform in [algebra::to_nnf, algebra::to_dnf, algebra::to_cnf, algebra::simplify_logic] {
            let form = transform(&anf, None).unwrap();
            assert_eq!(table(&form), table(&condition), "{condition} became {form}");
            assert_eq!(algebra::to_anf(&form, None).unwrap(), anf);
        }
    }
}
