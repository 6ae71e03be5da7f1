//! Sessions, added functions, and numeric code.

use std::process::Command;

use approx::assert_relative_eq;
use cas::prelude::*;

use crate::expr;

#[test]
fn operators_take_values_references_and_numbers() {
    let [x, y] = symbols(["x", "y"]);
    assert_eq!((&x + 1) * (2 - &y) / x.clone() - -y, expr("(x + 1)*(2 - y)/x + y"));
}

#[test]
fn errors_have_a_kind_a_place_and_a_hint() {
    let error = Session::new().execute("1 + intgrate(x, x)").unwrap_err();
    assert_eq!((error.span().map(|span| span.start), error.kind()), (Some(4), ErrorKind::Domain));
    assert!(error.hint().unwrap().contains("integrate"));
}

#[test]
fn threads_share_a_session() {
    let mut session = Session::new();
    session.execute("f(n) = integrate(x^n*exp(x), x)").unwrap();
    let answer = |n: i32| session.query(&format!("f({n})")).unwrap().unwrap();
    let together: Vec<Expr> = std::thread::scope(|scope| {
        [1, 2, 3, 4].map(|n| scope.spawn(move || answer(n))).map(|thread| thread.join().unwrap()).into()
    });
    assert_eq!(together, [1, 2, 3, 4].map(answer));
    assert!(session.query("a = 1").is_err());
}

#[test]
fn a_session_takes_functions_commands_and_packs() {
    let mut session = Session::new();
    let sigmoid = FunctionBuilder::new("sigmoid(z)").derivatives(&["sigmoid(z)*(1 - sigmoid(z))"]);
    session
        .add_function(sigmoid.exact(|args| args[0].is_zero().then(|| Expr::fraction(1, 2))).build().unwrap())
        .unwrap();
    session.add_command("total(a, b)", "The sum.", |args| Ok(Expr::sum(args)));
    session.load_rules("own", "by_log: integrate(sigmoid(x_), x_) -> x - log(sigmoid(x))").unwrap();
    let mut value = |statement| session.execute(statement).unwrap().unwrap();
    assert_eq!(value("total(1, subs(diff(sigmoid(2x), x), x, 0))"), expr("3/2"));
    assert_eq!(value("subs(integrate(3*sigmoid(t), t), t, 0)"), expr("3*log(2)"));
}

#[test]
fn a_pack_follows_the_laws_that_are_declared_later() {
    let mut session = Session::new();
    session.load_rules("own", "absorb: join(u_, meet(u_, _)) -> u").unwrap();
    session.execute("declare([join, meet], commutative)").unwrap();
    assert_eq!(session.execute("rewrite(join(meet(a, b), b))").unwrap(), Some(expr("b")));
}

#[test]
fn a_faulty_pack_changes_nothing() {
    let mut session = Session::new();
    let error = session.load_rules("own.rules", "good: f(u_) -> u\nbad: g(u_) -> v").unwrap_err();
    assert!(error.to_string().contains("own.rules:2:"), "{error}");
    session.load_rules("other.rules", "other: h(u_) -> u").unwrap();
    assert_eq!(session.execute("rewrite(f(h(x)))").unwrap(), Some(expr("f(x)")));
}

/// Inputs with names that are keywords or library functions, and outputs that share parts.
fn model() -> (Vec<Expr>, [Expr; 3]) {
    let outputs = [
        "exp(-int*fn)/sqrt(1 + pow^2) - 1/3",
        "sin(int*fn)^3*atan2(pow, fn) + pi",
        "Piecewise((log(fn), (int > 0) & (fn > 1)), (Abs(pow)^int, True))",
        "Max(int, fn)*sign(pow) + Mod(pow, 2) + cot(int) + 2^70*fn^(-40)",
    ];
    (outputs.map(expr).into(), symbols(["int", "fn", "pow"]))
}

const POINT: [f64; 3] = [0.5, 3.0, -1.25];

fn assert_values_of_model(values: &[f64]) {
    let (outputs, inputs) = model();
    let exact: Vec<_> = inputs.into_iter().zip(["1/2", "3", "-5/4"].map(expr)).collect();
    assert_eq!(values.len(), outputs.len());
    for (value, output) in values.iter().zip(outputs) {
        assert_relative_eq!(
            *value,
            output.subs_all(&exact).evaluate_at(|_| None).unwrap().re,
            max_relative = 1e-13
        );
    }
}

fn compiled_model() -> Compiled {
    let (outputs, inputs) = model();
    Compiled::new(&outputs, &inputs).unwrap()
}

/// The numbers that a program prints, or `None` without its compiler.
fn printed_by(compiler: &str, flags: &[&str], file: &str, source: &str) -> Option<Vec<f64>> {
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join(file);
    let program = path.with_extension(compiler);
    std::fs::write(&path, source).unwrap();
    let built = Command::new(compiler).arg(&path).arg("-o").arg(&program).args(flags).output().ok()?;
    assert!(built.status.success(), "{}\n{source}", String::from_utf8_lossy(&built.stderr));
    let output = String::from_utf8(Command::new(program).output().unwrap().stdout).unwrap();
    Some(output.lines().map(|line| line.parse().unwrap()).collect())
}

#[test]
fn compiled_expressions_have_the_exact_values() {
    assert_values_of_model(&compiled_model().evaluate(&POINT).unwrap());
    assert_eq!(compiled_model().evaluate(&[1.0]).unwrap_err().kind(), ErrorKind::Domain);
}

#[test]
fn generated_rust_has_the_exact_values() {
    let main = "fn main() { for value in model([0.5, 3.0, -1.25]) { println!(\"{value:e}\"); } }";
    let source = compiled_model().to_rust("model").unwrap() + main;
    assert_values_of_model(&printed_by("rustc", &["-Dwarnings"], "model.rs", &source).unwrap());
}

#[test]
fn generated_c_has_the_exact_values() {
    let main = "\n#include <stdio.h>\nint main(void) { double out[4]; model((double[]){0.5, 3.0, -1.25}, out);\n\
                for (int k = 0; k < 4; k++) printf(\"%.17g\\n\", out[k]); }";
    let source = compiled_model().to_c("model").unwrap() + main;
    match printed_by("cc", &["-std=c99", "-Wall", "-Werror", "-lm"], "model.c", &source) {
        Some(values) => assert_values_of_model(&values),
        None => eprintln!("skipped: there is no C compiler"),
    }
}

#[test]
fn a_fault_after_a_wide_letter_is_placed() {
    let error = Session::new().load_rules("own", "\nrule: f(u_) -> (ס").unwrap_err();
    assert!(error.to_string().starts_with("own:2:"), "{error}");
    assert!(Session::new().load_rules("own", "rule: f(u_) ס ->ס:ס").is_err());
}

#[test]
fn a_name_may_look_like_a_signature() {
    for name in [".)", "f(a, ...)", "(", ""] {
        let function = cas::Function::undefined(name);
        assert_eq!(function.name(), name);
        assert!(function.accepts(0) && function.accepts(3), "{name}");
    }
}

#[test]
fn a_negation_in_an_equation_reads_back() {
    let equation = equation(expr("~p"), expr("q"));
    assert_eq!(Expr::parse(&equation.to_text(Syntax::Wolfram), Syntax::Wolfram).unwrap(), equation);
}
