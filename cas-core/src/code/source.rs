//! A compiled program as C or Rust. The inputs come as an array, so a user's names appear only in a comment.

use std::fmt::Write;

use super::names::{check_c_name, check_rust_name};
use super::{Code, Compiled, Step};
use crate::{Error, Expr, Result, budget};

#[derive(Clone, Copy, PartialEq)]
enum Language {
    C,
    Rust,
}

impl Language {
    fn pick<T>(self, c: T, rust: T) -> T {
        if self == Self::C { c } else { rust }
    }
}

/// One C expression for `expr`, in which each of `inputs` is spelled as it says.
pub fn c_expression(expr: &Expr, inputs: &[(Expr, String)]) -> Result<String> {
    let parts: Vec<Expr> = inputs.iter().map(|input| input.0.clone()).collect();
    let compiled = Compiled::of_parts(std::slice::from_ref(expr), &parts, true)?;
    let bracketed = |value: String| {
        budget::reserve(value.len() as f64, "the C expression");
        format!("({value})")
    };
    let value = compiled.spelled(Language::C, |place| inputs[place].1.clone(), bracketed)?.concat();
    Ok(if value.starts_with('-') { bracketed(value) } else { value })
}

/// The declarations that C code needs for what it calls of POSIX, which a strict `math.h` leaves out.
pub fn c_prototypes(code: &str) -> String {
    let called = ["jn", "yn"].into_iter().filter(|name| code.contains(&format!("{name}((int)")));
    called.map(|name| format!("double {name}(int, double);\n\n")).collect()
}

impl Compiled {
    /// A C99 file with `void name(const double *input, double *output)`.
    pub fn to_c(&self, name: &str) -> Result<String> {
        check_c_name(name)?;
        let (mut body, outputs) = self.body(Language::C)?;
        (0..).zip(outputs).for_each(|(at, value)| _ = writeln!(body, "    output[{at}] = {value};"));
        let unused = ["input", "output"].into_iter().filter(|array| !body.contains(array));
        let unused: String = unused.map(|array| format!("    (void){array};\n")).collect();
        let header = format!("#include <math.h>\n\n{}{}", c_prototypes(&body), self.comment());
        Ok(format!("{header}\nvoid {name}(const double *input, double *output) {{\n{unused}{body}}}"))
    }

    /// The Rust function `name(input: [f64; N]) -> [f64; M]`.
    pub fn to_rust(&self, name: &str) -> Result<String> {
        check_rust_name(name)?;
        let (mut body, outputs) = self.body(Language::Rust)?;
        _ = writeln!(body, "    [{}]", outputs.join(", "));
        let input = if body.contains("input") { "input" } else { "_input" };
        let is_snake_case = !name.contains(char::is_uppercase) && !name.contains("__");
        let allowed = if is_snake_case { "" } else { "#[allow(non_snake_case)]\n" };
        let signature =
            format!("pub fn {name}({input}: [f64; {}]) -> [f64; {}]", self.inputs.len(), outputs.len());
        Ok(format!("{}\n{allowed}{signature} {{\n{body}}}", self.comment()))
    }

    fn comment(&self) -> String {
        let plain = |input: &Expr| input.to_string().replace(|c: char| !c.is_alphanumeric(), "_");
        format!("// input: {}", self.inputs.iter().map(plain).collect::<Vec<_>>().join(", "))
    }

    /// The statements, and the spelling of each output.
    fn body(&self, language: Language) -> Result<(String, Vec<String>)> {
        let (mut body, mut count) = (String::new(), 0);
        let named = |value| {
            _ = writeln!(body, "    {} t{count} = {value};", language.pick("const double", "let"));
            count += 1;
            format!("t{}", count - 1)
        };
        let outputs = Self::of_parts(&self.formulas, &self.inputs, true)?.spelled(
            language,
            |place| format!("input[{place}]"),
            named,
        )?;
        Ok((body, outputs))
    }

    /// The spelling of each output. `operand` makes one of an operation's formula.
    fn spelled(
        &self,
        language: Language,
        input: impl Fn(usize) -> String,
        mut operand: impl FnMut(String) -> String,
    ) -> Result<Vec<String>> {
        let mut values = Vec::<String>::new();
        for step in &self.steps {
            let (template, operands): (String, Vec<usize>) = match *step {
                Step::Input(place) => {
                    values.push(input(place));
                    continue;
                }
                Step::Number(value) => {
                    let [nan, infinity] = language.pick(["NAN", "INFINITY"], ["f64::NAN", "f64::INFINITY"]);
                    values.push(format!("{value:?}").replace("NaN", nan).replace("inf", infinity));
                    continue;
                }
                Step::Unary(operation, a) => (language.pick(operation.c, operation.rust).into(), vec![a]),
                Step::Binary(operation, a, b) => {
                    (language.pick(operation.c, operation.rust).into(), vec![a, b])
                }
                Step::Power(a, 2) => ("$0 * $0".into(), vec![a]),
                Step::Power(a, exponent) => {
                    (format!("{}($0, {exponent})", language.pick("pow", "f64::powi")), vec![a])
                }
                Step::Choice(test, a, b) => {
                    let c = "$0 == 1.0 ? $1 : $0 == 0.0 ? $2 : NAN";
                    let rust = "if $0 == 1.0 { $1 } else if $0 == 0.0 { $2 } else { f64::NAN }";
                    (language.pick(c, rust).into(), vec![test, a, b])
                }
                Step::Special(function, ref args) => {
                    let is_whole = |place: usize| matches!(self.steps[place], Step::Number(n) if n == f64::from(n as i32));
                    match function.definition().code {
                        Some(Code::OnlyInC(template))
                            if language == Language::C && (args.len() == 1 || is_whole(args[0])) =>
                        {
                            (template.into(), args.clone())
                        }
                        _ => {
                            let message =
                                format!("{} has no {}", language.pick("C", "Rust"), function.signature());
                            return Err(Error::unsupported(message));
                        }
                    }
                }
            };
            let fill =
                |text: String, (at, place): (usize, usize)| text.replace(&format!("${at}"), &values[place]);
            values.push(operand(operands.into_iter().enumerate().fold(template, fill)));
        }
        Ok(self.outputs.iter().map(|place| values[*place].clone()).collect())
    }
}
