//! Times generated C against the naive evaluation of the same formula, both on OpenBLAS with one thread.

use std::fmt::Write;
use std::process::Command;

use cas::functions::{IDENTITY, INVERSE, TRANSPOSE};
use cas::{Expr, Session, View};
use cas_core::MatrixProperty::{Diagonal, LowerTriangular, Symmetric};
use cas_linalg::formula::shape;

/// A name, declarations, and a formula.
const PROBLEMS: &[(&str, &[&str], &str)] = &[
    (
        "least squares",
        &["X, matrix(2000, 400), full_rank", "y, vector(2000)"],
        "inverse(transpose(X)*X)*transpose(X)*y",
    ),
    (
        "generalized least squares",
        &["X, matrix(1000, 200), full_rank", "C, matrix(1000, 1000), spd", "y, vector(1000)"],
        "inverse(transpose(X)*inverse(C)*X)*transpose(X)*inverse(C)*y",
    ),
    (
        "interior-point step",
        &["A, matrix(500, 1000), full_rank", "W, matrix(1000, 1000), diagonal, spd", "b, vector(500)"],
        "W*transpose(A)*inverse(A*W*transpose(A))*b",
    ),
    (
        "Kalman covariance",
        &["H, matrix(300, 600)", "P, matrix(600, 600), spd", "R, matrix(300, 300), spd"],
        "(identity(600) - P*transpose(H)*inverse(H*P*transpose(H) + R)*H)*P",
    ),
    (
        "triangular chain",
        &[
            "D, matrix(700, 700), diagonal",
            "S, matrix(700, 700), symmetric",
            "L, matrix(700, 700), lower_triangular",
        ],
        "transpose(L)*D*L*S",
    ),
];

const HARNESS: &str = r#"
#include <stdio.h>
#include <time.h>
static double now(void) { struct timespec t; clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &t); return t.tv_sec + t.tv_nsec / 1e9; }
static double *room(size_t n) { return calloc(n, sizeof(double)); }
static double *operand(int m, int n, int symmetric, int lower, int diagonal) {
    double *a = room((size_t)m * n);
    for (int j = 0; j < n; j++)
        for (int i = 0; i < m; i++)
            a[i + j * m] = i == j ? 2 + drand48() : diagonal || (lower && i < j) ? 0 : symmetric && i < j ? a[j + i * m] : (drand48() - 0.5) / sqrt(m);
    return a;
}
static double *diagonal(int n, const double *a) { double *d = room(n); cblas_dcopy(n, a, n + 1, d, 1); return d; }
"#;

/// C that evaluates a formula from the left with gemm, getrf and getri, on memory that is allocated beforehand.
#[derive(Default)]
struct Naive {
    setup: String,
    body: String,
    count: usize,
}

impl Naive {
    fn room(&mut self, entries: usize) -> String {
        self.count += 1;
        _ = writeln!(self.setup, "double *t{} = room({entries});", self.count);
        format!("t{}", self.count)
    }

    /// The arguments of gemm for a factor, whose transposition is free.
    fn factor(&mut self, expr: &Expr) -> (&'static str, String) {
        let (flag, stored) =
            expr.args_of(TRANSPOSE).map_or(("CblasNoTrans", expr), |inner| ("CblasTrans", &inner[0]));
        (flag, format!("{}, {}", self.value(stored), shape(stored).unwrap().0))
    }

    fn value(&mut self, expr: &Expr) -> String {
        if let Some(symbol) = expr.as_symbol() {
            return symbol.name().into();
        }
        let (m, n) = shape(expr).unwrap();
        let t = self.room(m * n);
        let statement = match expr.view() {
            View::Add(terms) => {
                let add = |term: &Expr| {
                    let (scale, rest) = term.coefficient_and_rest();
                    format!("cblas_daxpy({}, {:?}, {}, 1, {t}, 1);", m * n, scale.to_f64(), self.value(&rest))
                };
                format!("memset({t}, 0, {}); {}", 8 * m * n, terms.iter().map(add).collect::<String>())
            }
            View::Mul([earlier @ .., last]) => {
                let ((ta, a), (tb, b), k) =
                    (self.factor(&Expr::product(earlier)), self.factor(last), shape(last).unwrap().0);
                format!("cblas_dgemm(CblasColMajor, {ta}, {tb}, {m}, {n}, {k}, 1, {a}, {b}, 0, {t}, {m});")
            }
            View::Call(function, [inner]) if function == INVERSE => {
                let (a, swaps) = (self.value(inner), self.room(n));
                let rest = format!("{n}, {t}, {n}, (lapack_int *){swaps}");
                format!(
                    "memcpy({t}, {a}, {}); LAPACKE_dgetrf(LAPACK_COL_MAJOR, {n}, {rest}); LAPACKE_dgetri(LAPACK_COL_MAJOR, {rest});",
                    8 * n * n
                )
            }
            View::Call(function, _) if function == IDENTITY => {
                format!("for (int i = 0; i < {n}; i++) {t}[i * {}] = 1;", n + 1)
            }
            _ => panic!("no naive code for {expr}"),
        };
        _ = writeln!(self.body, "{statement}");
        t
    }
}

fn program(session: &mut Session, text: &str) -> String {
    let mut value = |statement: &str| session.execute(statement).unwrap().unwrap();
    let (formula, code, mut naive) = (value(text), value("ccode(plan)"), Naive::default());
    let mut arguments = String::new();
    for symbol in formula.free_symbols().into_iter().collect::<std::collections::BTreeSet<_>>() {
        let kind = symbol.matrix_type().unwrap();
        let (m, n, [s, l, d]) = (
            kind.rows(),
            kind.columns(),
            [Symmetric, LowerTriangular, Diagonal].map(|p| u8::from(kind.has(p))),
        );
        let stored = if d == 1 { format!("diagonal({n}, {symbol})") } else { symbol.to_string() };
        _ = writeln!(
            naive.setup,
            "double *{symbol} = operand({m}, {n}, {s}, {l}, {d}), *given_{symbol} = {stored};"
        );
        _ = write!(arguments, "given_{symbol}, ");
    }
    let (expected, entries) = (naive.value(&formula), shape(&formula).map_or(0, |(m, n)| m * n));
    let Naive { setup, body, .. } = naive;
    format!(
        r#"{}{HARNESS}
int main(void) {{
    {setup}
    double *out = room({entries}), *work = room(compute_workspace), planned = 1e9, naive = 1e9, error = 0;
    for (int run = 0; run < 5; run++) {{
        double start = now();
        if (compute({arguments}out, work)) return 1;
        double middle = now();
        {body}
        naive = fmin(naive, now() - middle), planned = fmin(planned, middle - start);
    }}
    for (int i = 0; i < {entries}; i++) error += fabs(out[i] - {expected}[i]);
    printf("%9.1f %9.1f %7.1f", 1e3 * naive, 1e3 * planned, naive / planned);
    return !(error <= 1e-9 * cblas_dasum({entries}, {expected}, 1));
}}"#,
        code.as_text().unwrap()
    )
}

fn main() {
    let folder = std::env::temp_dir().join(format!("cas-kernels-{}", std::process::id()));
    let (source, binary) = (folder.join("main.c"), folder.join("main"));
    std::fs::create_dir_all(&folder).unwrap();
    println!("{:26} {:>9} {:>9} {:>7} {:>10}", "", "naive ms", "plan ms", "ratio", "in flops");
    for (name, declarations, formula) in PROBLEMS {
        let mut session = Session::new();
        let statements = declarations.iter().map(|declaration| format!("declare({declaration})"));
        for statement in statements.chain([format!("plan = kernels(result = {formula})")]) {
            session.execute(&statement).unwrap();
        }
        std::fs::write(&source, program(&mut session, formula)).unwrap();
        let libraries = ["-llapacke", "-lopenblas", "-lm"];
        let compiled =
            Command::new("cc").args(["-O2", "-o"]).args([&binary, &source]).args(libraries).status();
        assert!(
            compiled.is_ok_and(|status| status.success()),
            "this benchmark needs cc, OpenBLAS and LAPACKE"
        );
        let ran = Command::new(&binary).env("OPENBLAS_NUM_THREADS", "1").output().unwrap();
        assert!(ran.status.success(), "{name}: the results differ");
        let saving = session.execute("naive_flops(plan)/flops(plan)").unwrap().unwrap();
        println!(
            "{name:26} {} {:10.1}",
            String::from_utf8_lossy(&ran.stdout),
            saving.as_rational().unwrap().to_f64()
        );
    }
    std::fs::remove_dir_all(&folder).unwrap();
}
