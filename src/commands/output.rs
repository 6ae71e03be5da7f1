//! Commands that write an expression for another reader: TeX, or a compiler.

use cas_core::{Charset, Compiled, Expr, Result};
use cas_linalg::{Matrix, formula};

use super::{Command, Run, plain_text};

const PRETTY_WIDTH: usize = 80;

pub(super) const COMMANDS: &[Command] = &[
    Command {
        signature: "latex(f)",
        wolfram: "TeXForm",
        arity: 1..=1,
        help: "The formula in LaTeX.",
        example: ("latex(sqrt(x)/2)", "\\frac{\\sqrt{x}}{2}"),
        run: Run::Values(|_, args| Ok(Expr::text(&args[0].to_latex()))),
    },
    Command {
        signature: "pretty(f)",
        wolfram: "",
        arity: 1..=1,
        help: "The formula in two dimensions.",
        example: ("pretty(x^2 + pi)", "x² + π"),
        run: Run::Values(|_, args| Ok(Expr::text(&args[0].to_pretty(PRETTY_WIDTH, Charset::Unicode)))),
    },
    Command {
        signature: "ccode(f, name, inputs)",
        wolfram: "",
        arity: 1..=3,
        help: "A C function for a formula, a list, a matrix or a plan of kernels. Its name is compute unless told.",
        example: (
            "ccode(sin(x)^2)",
            "#include <math.h>\n\n// input: x\nvoid compute(const double *input, double *output) {\n    \
             const double t0 = sin(input[0]);\n    const double t1 = t0 * t0;\n    output[0] = t1;\n}",
        ),
        run: Run::Values(|evaluator, args| {
            let source = match args[0].as_text() {
                Some(_) => super::kernels::plan(evaluator, &args[0])?.to_c(&name(args)),
                None => compiled(args)?.to_c(&name(args)),
            };
            Ok(Expr::text(&source?))
        }),
    },
    Command {
        signature: "rustcode(f, name, inputs)",
        wolfram: "",
        arity: 1..=3,
        help: "A Rust function for a formula, a list or a matrix. The inputs are its symbols, sorted, unless told.",
        example: (
            "rustcode([x*y, y], product, [y, x])",
            "// input: y, x\npub fn product(input: [f64; 2]) -> [f64; 2] {\n    \
             let t0 = input[1] * input[0];\n    [t0, input[0]]\n}",
        ),
        run: Run::Values(|_, args| Ok(Expr::text(&compiled(args)?.to_rust(&name(args))?))),
    },
];

fn name(args: &[Expr]) -> String {
    args.get(1).map_or("compute".into(), plain_text)
}

fn compiled(args: &[Expr]) -> Result<Compiled> {
    let is_table = args[0].as_items().is_some() || formula::shape(&args[0]).is_some();
    let outputs = if is_table { Matrix::from_expr(&args[0])?.entries().to_vec() } else { args[..1].to_vec() };
    let inputs = match args.get(2) {
        Some(_) => super::flattened(&args[2..]),
        None => args[0].free_symbols().into_iter().map(Expr::from).collect(),
    };
    Compiled::new(&outputs, &inputs)
}
