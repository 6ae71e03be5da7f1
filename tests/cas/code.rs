//! Generated C and Rust compile without a warning, and compute what `Compiled` does.

use std::path::Path;
use std::process::Command;

use cas::prelude::*;
use cas::{Function, functions::Family};

const POINTS: [[f64; 2]; 5] = [[0.375, 2.5], [-1.25, 0.75], [3.0, 2.0], [2.0, 5.0], [f64::NAN, 1.0]];

/// A call of each function that the language can express, and some formulas with cases.
fn formulas(is_expressible: impl Fn(&Compiled) -> bool) -> Compiled {
    let inputs = symbols(["x", "y"]);
    let numeric = Function::all().filter(|function| function.family() != Family::Other);
    let calls = numeric.flat_map(|function| {
        [function.call(&inputs[..1]), function.call(&inputs), function.call([&2.into(), &inputs[0]])]
    });
    let others = ["-2", "y^x", "Piecewise((-1, Xor(x < 1, y > 1)), (x, Implies(x > 0, y == 2)), (2, True))"];
    let compiles = |formula: &Expr| {
        Compiled::new(std::slice::from_ref(formula), &inputs).is_ok_and(|own| is_expressible(&own))
    };
    let all: Vec<Expr> = calls.chain(others.map(|text| text.parse().unwrap())).filter(compiles).collect();
    assert!(all.len() > 40);
    Compiled::new(&all, &inputs).unwrap()
}

/// Skipped where there is no such compiler.
fn check(compiler: &[&str], file: &str, source: &str, compiled: &Compiled) {
    let (path, program) =
        [file, &file.replace('.', "_")].map(|name| Path::new(env!("CARGO_TARGET_TMPDIR")).join(name)).into();
    std::fs::write(&path, source).unwrap();
    let Ok(built) =
        Command::new(compiler[0]).arg(&path).args(&compiler[1..]).arg("-o").arg(&program).output()
    else {
        return;
    };
    assert!(built.status.success(), "{}", String::from_utf8_lossy(&built.stderr));
    let output = String::from_utf8(Command::new(program).output().unwrap().stdout).unwrap();
    let found: Vec<f64> = output.split_whitespace().map(|word| word.parse().unwrap()).collect();
    let wanted: Vec<f64> = POINTS.iter().flat_map(|point| compiled.evaluate(point).unwrap()).collect();
    assert_eq!(found.len(), wanted.len());
    for (place, (found, wanted)) in found.into_iter().zip(wanted).enumerate() {
        let is_close = (found - wanted).abs() <= 1e-12 * (1.0 + wanted.abs());
        assert!(
            is_close || (!found.is_finite() && !wanted.is_finite()),
            "value {place} of {file} is {found}, not {wanted}"
        );
    }
}

#[test]
fn c_is_right() {
    let compiled = formulas(|own| own.to_c("f").is_ok());
    let (count, unused) = (compiled.evaluate(&POINTS[0]).unwrap().len(), ccode(1, "t0", &[]).unwrap());
    let points = format!("{POINTS:?}").replace('[', "{").replace(']', "}").replace("NaN", "NAN");
    let main = format!(
        "#include <stdio.h>\nint main(void) {{ double points[][2] = {points}, values[{count}];\n\
         for (int p = 0; p < {}; p++) {{ input(points[p], values); for (int k = 0; k < {count}; k++) printf(\"%.17g \", values[k]); }} }}",
        POINTS.len()
    );
    let source = format!("{}\n{unused}\n{main}\n", compiled.to_c("input").unwrap());
    assert!(["tgamma(", "lgamma(", "jn(", "erfc("].iter().all(|name| source.contains(name)));
    check(
        &["cc", "-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror", "-lm"],
        "generated.c",
        &source,
        &compiled,
    );
}

#[test]
fn rust_is_right() {
    let compiled = formulas(|own| own.to_rust("f").is_ok());
    let points = format!("{POINTS:?}").replace("NaN", "f64::NAN");
    let main = format!(
        "fn main() {{ _ = f64([]); for p in {points} {{ for v in Model(p) {{ print!(\"{{v}} \") }} }} }}"
    );
    let source =
        format!("{}\n{}\n{main}\n", compiled.to_rust("Model").unwrap(), rustcode(-1, "f64", &[]).unwrap());
    check(&["rustc", "-Dwarnings"], "generated.rs", &source, &compiled);
}

#[test]
fn names_that_the_language_has_are_refused() {
    assert!(
        ["y1", "sinf", "cexp", "printf", "M_PI", "int", "2x"].iter().all(|name| ccode(1, name, &[]).is_err())
    );
    assert!(["box", "Self", "main", "a-b"].iter().all(|name| rustcode(1, name, &[]).is_err()));
}
