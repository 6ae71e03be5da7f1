//! A compiled program as C or Rust. The inputs come as an array, so a user's names appear only in a comment.

use std::fmt::Write;

use super::operations::ONLY_IN_C;
use super::{Compiled, Step};
use crate::{Error, Result};

/// The words of either language, and the names of `math.h` in use, that cannot name the function.
const RESERVED: &str = "as async auto await break case char const continue crate default do double dyn else enum \
    extern false float fn for gen goto if impl in inline int let long loop main match mod move mut pub ref \
    register restrict return self short signed sizeof static struct super switch trait true try type typedef \
    union unsafe unsigned use void volatile where while yield sqrt exp log pow fabs floor ceil fmin fmax sin cos \
    tan sinh cosh tanh asin acos atan atan2 asinh acosh atanh erf erfc gamma tgamma j0 j1 jn y0 y1 yn";

#[derive(Clone, Copy, PartialEq)]
enum Language {
    C,
    Rust,
}

impl Compiled {
    /// A C99 file with `void name(const double *input, double *output)`.
    pub fn to_c(&self, name: &str) -> Result<String> {
        let (body, outputs) = self.body(name, Language::C)?;
        let stores: String =
            (0..).zip(outputs).map(|(at, value)| format!("    output[{at}] = {value};\n")).collect();
        let header = format!("#include <math.h>\n\n{}", self.comment());
        Ok(format!("{header}\nvoid {name}(const double *input, double *output) {{\n{body}{stores}}}"))
    }

    /// The Rust function `name(input: [f64; N]) -> [f64; M]`.
    pub fn to_rust(&self, name: &str) -> Result<String> {
        let (body, outputs) = self.body(name, Language::Rust)?;
        let signature =
            format!("pub fn {name}(input: [f64; {}]) -> [f64; {}]", self.inputs.len(), outputs.len());
        Ok(format!("{}\n{signature} {{\n{body}    [{}]\n}}", self.comment(), outputs.join(", ")))
    }

    fn comment(&self) -> String {
        let plain = |name: &str| name.replace(|c: char| !c.is_alphanumeric(), "_");
        format!(
            "// input: {}",
            self.inputs.iter().map(|input| plain(input.name())).collect::<Vec<_>>().join(", ")
        )
    }

    /// The statements, and the spelling of each output.
    fn body(&self, name: &str, language: Language) -> Result<(String, Vec<String>)> {
        let is_identifier = name.starts_with(|first: char| first.is_ascii_alphabetic())
            && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        if !is_identifier || RESERVED.split_whitespace().any(|word| word == name) {
            return Err(Error::domain(format!("a function in generated code cannot be called `{name}`")));
        }
        let pick = |c, rust| if language == Language::C { c } else { rust };
        let (mut body, mut values, mut count) = (String::new(), Vec::<String>::new(), 0);
        for step in &self.steps {
            let (template, operands): (String, Vec<usize>) = match *step {
                Step::Input(place) => {
                    values.push(format!("input[{place}]"));
                    continue;
                }
                Step::Number(value) => {
                    let [nan, infinity] = [pick("NAN", "f64::NAN"), pick("INFINITY", "f64::INFINITY")];
                    let text = format!("{value:?}").replace("NaN", nan).replace("inf", infinity);
                    values.push(if value < 0.0 { format!("({text})") } else { text });
                    continue;
                }
                Step::Unary(operation, a) => (pick(operation.c, operation.rust).into(), vec![a]),
                Step::Binary(operation, a, b) => (pick(operation.c, operation.rust).into(), vec![a, b]),
                Step::Power(a, 2) => ("$0 * $0".into(), vec![a]),
                Step::Power(a, exponent) => {
                    (format!("{}($0, {exponent})", pick("pow", "f64::powi")), vec![a])
                }
                Step::Choice(test, a, b) => {
                    (pick("$0 == 1.0 ? $1 : $2", "if $0 == 1.0 { $1 } else { $2 }").into(), vec![test, a, b])
                }
                Step::Special(function, ref args) => {
                    let known =
                        ONLY_IN_C.iter().find(|row| row.0 == function.name() && language == Language::C);
                    let lacking =
                        || Error::unsupported(format!("{} has no {}", pick("C", "Rust"), function.name()));
                    (known.ok_or_else(lacking)?.1.into(), args.clone())
                }
            };
            let filled = (0..)
                .zip(operands)
                .fold(template, |text, (at, place)| text.replace(&format!("${at}"), &values[place]));
            _ = writeln!(body, "    {} t{count} = {filled};", pick("const double", "let"));
            values.push(format!("t{count}"));
            count += 1;
        }
        Ok((body, self.outputs.iter().map(|place| values[*place].clone()).collect()))
    }
}
