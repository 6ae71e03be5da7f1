//! Snapshots of what the user sees. `INSTA_UPDATE=always cargo test -p cas-cli` rewrites them.

use std::fs;

use insta::assert_snapshot;

use crate::{cas, scratch};

const FORMULAS: &[&str] = &[
    "(x + 1)^2/(2*y) - 3/4",
    "sqrt(b^2 - 4*a*c) + cbrt(1/x)",
    "exp(-x^2/2)/sqrt(2*pi)",
    "Integral(sin(x)/x, (x, 0, oo))",
    "Sum(1/k^2, (k, 1, n))",
    "Limit(f(x), x, 0)",
    "diff(f(x), x, 2)",
    "Matrix([[1/2, alpha], [x_1^2, Abs(y)]])",
    "Piecewise((x, x <= 0), (1/x, True))",
    "(1 + sqrt(5))/2",
    "expand((x + y + 1)^5)",
];

fn shown(options: &[&str], statements: &[&str]) -> String {
    let one = |statement: &&str| {
        let outcome = cas(&[options, &[statement]].concat());
        format!(">>> {statement}\n{}{}\n", outcome.output, outcome.messages)
    };
    statements.iter().map(one).collect()
}

#[test]
fn pretty() {
    assert_snapshot!(shown(&["--format", "pretty"], FORMULAS));
}

#[test]
fn ascii() {
    let pictures = shown(&["--format", "pretty", "--ascii"], FORMULAS);
    assert!(pictures.is_ascii() && pictures.lines().all(|line| line.len() <= 60));
    assert_snapshot!(pictures);
}

#[test]
fn latex() {
    assert_snapshot!(shown(&["--format", "latex"], FORMULAS));
}

#[test]
fn errors() {
    let mistakes = [
        "intgrate(x, x)",
        "Sin[x]",
        "diff(e^x, x)",
        "sin(x + (2",
        "x + * 2",
        "1,5",
        "2 = x",
        "help(simplfy)",
        "limit(1/x, x, 0)",
        "plot(y, (x, 0, 1))",
    ];
    assert_snapshot!(shown(&[], &mistakes));
}

#[test]
fn errors_in_files() {
    fs::write(scratch("faulty.rules"), "first: f(u_) -> v\n\nsecond: g(u_) -> u if prime(u)\n").unwrap();
    fs::write(scratch("faulty.cas"), "# A comment\n\nexpand(x +\n  2 $ 3)\n").unwrap();
    assert_snapshot!(cas(&["--rules", "faulty.rules", "1"]).messages + &cas(&["-f", "faulty.cas"]).messages);
}

#[test]
fn plots() {
    assert_snapshot!(
        shown(&[], &["plot(tan(x), (x, -3, 3))"]) + &shown(&["--ascii"], &["plot(sqrt(x), (x, -1, 4))"])
    );
}

#[test]
fn a_curve_in_svg_is_broken_at_its_pole_and_its_label_is_text() {
    _ = fs::remove_file(scratch("pole.svg"));
    let outcome =
        cas(&["plot(x, 'pole.svg')", "plot(Piecewise((1/x, x < 5), (0, True)), (x, -1, 2), 'pole.svg')"]);
    assert_eq!(outcome.output, "wrote pole.svg\nreplaced pole.svg\n");
    let picture = fs::read_to_string(scratch("pole.svg")).unwrap();
    assert_eq!(picture.matches("<polyline").count(), 2);
    assert!(picture.contains("x &lt; 5"));
}
