//! Commands that write an expression for another reader: TeX, or a compiler.

use cas_core::{Charset, Compiled, Expr, Result};
use cas_linalg::{Matrix, formula};

use super::types::{List, Text};

const PRETTY_WIDTH: usize = 80;

commands! {
    /// The formula in LaTeX.
    pub fn latex(f: Expr) -> String { Ok(f.to_latex()) }
        .wolfram(&["TeXForm"]).example("latex(sqrt(x)/2)", "\\frac{\\sqrt{x}}{2}");

    /// The formula in two dimensions.
    pub fn pretty(f: Expr) -> String { Ok(f.to_pretty(PRETTY_WIDTH, Charset::Unicode)) }
        .aliases(&["pprint", "pretty_print"]).ignoring(&["use_unicode"]).example("pretty(x^2 + pi)", "x² + π");

    /// A C function for a formula, a list, a matrix or a plan of kernels. The inputs are its symbols, sorted, unless told.
    fn ccode(&mut evaluator, f: Expr, name: Text = "'compute'", inputs: Option<List>) -> String {
        match f.as_text() {
            Some(_) => super::kernels::plan_of(evaluator, &f)?.to_c(&name),
            None => compiled(&f, inputs)?.to_c(&name),
        }
    }
        .wolfram(&["CForm"])
        .example(
            "ccode(sin(x)^2)",
            "#include <math.h>\n\n// input: x\nvoid compute(const double *input, double *output) {\n    \
             const double t0 = sin(input[0]);\n    const double t1 = t0 * t0;\n    output[0] = t1;\n}"
        );

    /// A Rust function for a formula, a list or a matrix. The inputs are its symbols, sorted, unless told.
    fn rustcode(f: Expr, name: Text = "'compute'", inputs: Option<List>) -> String { compiled(&f, inputs)?.to_rust(&name) }
        .aliases(&["rust_code"])
        .example(
            "rustcode([x*y, y], product, [y, x])",
            "// input: y, x\npub fn product(input: [f64; 2]) -> [f64; 2] {\n    \
             let t0 = input[1] * input[0];\n    [t0, input[0]]\n}"
        );
}

/// A C function for a formula, a list or an explicit matrix.
pub fn ccode(f: impl Into<Expr>, name: &str, inputs: &[Expr]) -> Result<String> {
    compiled(&f.into(), Some(inputs.to_vec()))?.to_c(name)
}

/// A Rust function for a formula, a list or an explicit matrix.
pub fn rustcode(f: impl Into<Expr>, name: &str, inputs: &[Expr]) -> Result<String> {
    compiled(&f.into(), Some(inputs.to_vec()))?.to_rust(name)
}

fn compiled(f: &Expr, inputs: Option<Vec<Expr>>) -> Result<Compiled> {
    let is_table = f.as_items().is_some() || formula::shape(f).is_some();
    let outputs = if is_table { Matrix::from_expr(f)?.entries().to_vec() } else { vec![f.clone()] };
    Compiled::new(&outputs, &inputs.unwrap_or_else(|| f.free_symbols().into_iter().map(Expr::from).collect()))
}
