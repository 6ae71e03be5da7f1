//! Compiles the C of every problem into one program, links it to OpenBLAS, and compares what it prints.

use std::fmt::Write as _;
use std::io::Write as _;
use std::path::Path;
use std::process::Command;

use super::Names;
use super::dense::Dense;
use super::problems::{PROBLEMS, Problem};
use crate::Kernels;
use crate::values::Storage;

/// Where it is set, missing libraries are a failure.
const REQUIRED: &str = "CAS_REQUIRE_BLAS";

/// The program's output, or the compiler's complaint.
fn compile_and_run(folder: &Path, source: &str) -> Result<String, String> {
    let (file, program) = (folder.join("plans.c"), folder.join("plans"));
    std::fs::write(&file, source).unwrap();
    let mut compiler = Command::new("cc");
    compiler.args(["-std=c99", "-Wall", "-Wextra", "-Werror", "-o"]).args([&program, &file]).args([
        "-llapacke",
        "-lopenblas",
        "-lm",
    ]);
    let compiled = compiler.output().map_err(|error| error.to_string())?;
    if !compiled.status.success() {
        return Err(String::from_utf8_lossy(&compiled.stderr).into());
    }
    let ran = Command::new(program).env("OPENBLAS_NUM_THREADS", "1").output().unwrap();
    assert!(ran.status.success(), "{ran:?}");
    Ok(String::from_utf8(ran.stdout).unwrap())
}

/// A block that calls the function `name` on a spoiled workspace, and prints a line of its status and outputs.
fn driver(name: &str, Problem { plan, operands, expected }: &Problem) -> String {
    let mut arguments = String::new();
    for input in &plan.inputs {
        let value = &operands[input];
        let rows = 0..value.rows;
        _ = match input.matrix_type().map(Storage::of) {
            None => write!(arguments, "{:?}, ", value.at(0, 0)),
            Some(Storage::Dense) => write!(arguments, "(double[]){:?}, ", value.entries),
            Some(Storage::Diagonal) => {
                write!(arguments, "(double[]){:?}, ", rows.map(|i| value.at(i, i)).collect::<Vec<_>>())
            }
            Some(Storage::Permutation) => {
                let ones: Vec<_> =
                    rows.clone().flat_map(|i| rows.clone().find(|&j| value.at(i, j) == 1.0)).collect();
                write!(arguments, "(lapack_int[]){ones:?}, ")
            }
        };
    }
    let mut arguments = arguments.replace('[', "{").replace(']', "}").replace("{})", "[])");
    let mut count = 0;
    for output in expected {
        _ = write!(arguments, "out + {count}, ");
        count += output.entries.len();
    }
    format!(
        "{{ double *out = spoiled({count}), *work = spoiled({name}_workspace);
  printf(\"%d\", {name}({arguments}work));
  for (int i = 0; i < {count}; i++) printf(\" %.17g\", out[i]);
  puts(\"\"); free(out); free(work); }}\n"
    )
}

#[test]
fn generated_c_computes_its_formulas() {
    let folder = std::env::temp_dir().join(format!("cas-plans-{}", std::process::id()));
    std::fs::create_dir_all(&folder).unwrap();
    if let Err(complaint) =
        compile_and_run(&folder, "#include <cblas.h>\n#include <lapacke.h>\nint main(void) { return 0; }")
    {
        std::fs::remove_dir_all(&folder).unwrap();
        assert!(std::env::var_os(REQUIRED).is_none(), "{complaint}");
        // Unlike `eprintln!`, this gets past the test harness.
        _ = writeln!(std::io::stderr(), "skipped: running generated C needs cc, OpenBLAS and LAPACKE");
        return;
    }
    let assignments = Names::of("S 3x3 spd, x 3x1").assignments("y = inv(S)*x");
    let mut indefinite =
        Problem::new(Kernels::standard(), &assignments, &mut fastrand::Rng::with_seed(1)).unwrap();
    indefinite.operands.values_mut().for_each(|value| *value = value.scaled(-1.0));

    let (mut sections, mut main) = (Vec::<String>::new(), String::new());
    for (serial, problem) in PROBLEMS.iter().chain([&indefinite]).enumerate() {
        let name = format!("plan{serial}");
        let code = problem.plan.to_c(&name).unwrap();
        let (shared, own) = code.split_at(code.find("const size_t plan").unwrap());
        let new: Vec<_> =
            shared.split("\n\n").filter(|part| !sections.iter().any(|known| known == part)).collect();
        sections.extend(new.into_iter().chain([own]).map(String::from));
        main += &driver(&name, problem);
    }
    let spoiled = "static double *spoiled(size_t n) { return memset(malloc(8 * n), 255, 8 * n); }";
    let source =
        format!("#include <stdio.h>\n{}\n{spoiled}\nint main(void) {{\n{main}}}\n", sections.join("\n"));
    let printed = compile_and_run(&folder, &source).unwrap_or_else(|complaint| panic!("{complaint}"));
    std::fs::remove_dir_all(&folder).unwrap();

    let lines: Vec<&str> = printed.lines().collect();
    assert!(lines[PROBLEMS.len()].starts_with("1 "), "the failure of potrf is reported");
    for (problem, line) in PROBLEMS.iter().zip(lines) {
        let mut numbers = line.split(' ').map(|number| number.parse().unwrap_or(f64::NAN));
        assert_eq!(numbers.next(), Some(0.0), "{}", problem.plan);
        for expected in &problem.expected {
            let got = Dense::from_fn(expected.rows, expected.columns, |_, _| numbers.next().unwrap());
            assert!(got.is_near(expected), "{}\n{}", problem.plan, problem.plan.to_c("plan").unwrap());
        }
    }
}
