//! Expressions as straight-line programs on real doubles, in which each shared part is computed once.

mod names;
mod operations;
mod source;

pub use names::check_c_name;
use operations::{ADD, Binary, DIV, EXP, MUL, NEG, PLAIN_POW, POW, SQRT, Unary};
pub(crate) use operations::{Code, Operation, keeping_nan};
use rustc_hash::FxHashMap;
pub use source::{c_expression, c_prototypes};

use crate::functions::{Family, PIECEWISE};
use crate::print::layout::{Quotient, goes_below, is_half};
use crate::{Complex64, Constant, Error, Expr, Function, Result, View, budget};

/// Expressions compiled for real inputs. Where a value or one of its parts is not real, the result is NaN.
///
/// ```
/// use cas_core::{Compiled, Expr};
///
/// let outputs: [Expr; 2] = ["x*exp(x*y)".parse()?, "y + exp(x*y)".parse()?];
/// let compiled = Compiled::new(&outputs, &[Expr::symbol("x"), Expr::symbol("y")])?;
/// assert_eq!(compiled.evaluate(&[2.0, 0.0])?, [2.0, 1.0]);
/// assert_eq!(compiled.to_c("f")?.matches("exp(").count(), 1);
/// # Ok::<(), cas_core::Error>(())
/// ```
#[derive(Clone)]
pub struct Compiled {
    inputs: Vec<Expr>,
    /// A step's operands are the places of earlier steps. The inputs come first.
    steps: Vec<Step>,
    outputs: Vec<usize>,
    formulas: Vec<Expr>,
}

#[derive(Clone)]
enum Step {
    Input(usize),
    Number(f64),
    Unary(&'static Unary, usize),
    Binary(&'static Binary, usize, usize),
    Power(usize, i32),
    /// A condition, the value if it holds, and the value otherwise.
    Choice(usize, usize, usize),
    /// A function that doubles have no formula for, which ball arithmetic works out.
    Special(Function, Vec<usize>),
}

impl Compiled {
    /// The program that gives `outputs` from `inputs`: symbols, or calls such as `q(t)`. Any other symbol is an error.
    pub fn new(outputs: &[Expr], inputs: &[Expr]) -> Result<Self> {
        match inputs.iter().find(|input| !input.is_variable()) {
            Some(other) => Err(Error::domain(format!("expected a variable, found {other}"))),
            None => Self::of_parts(outputs, inputs, false),
        }
    }

    fn of_parts(outputs: &[Expr], inputs: &[Expr], is_for_source: bool) -> Result<Self> {
        let mut compiler = Compiler {
            steps: (0..inputs.len()).map(Step::Input).collect(),
            is_for_source,
            places: inputs.iter().cloned().zip(0..).collect(),
        };
        let formulas = outputs.to_vec();
        let outputs = budget::guard(|| outputs.iter().map(|output| compiler.place(output)).collect())?;
        Ok(Self { inputs: inputs.to_vec(), steps: compiler.steps, outputs, formulas })
    }

    /// The outputs at one point.
    pub fn evaluate(&self, inputs: &[f64]) -> Result<Vec<f64>> {
        let mut values = Vec::new();
        self.evaluate_into(inputs, &mut values).map(|()| values)
    }

    /// Like [`evaluate`](Self::evaluate), but leaves the outputs in `values`, whose memory a loop can reuse.
    pub fn evaluate_into(&self, inputs: &[f64], values: &mut Vec<f64>) -> Result<()> {
        if inputs.len() != self.inputs.len() {
            return Err(Error::domain(format!(
                "expected {} inputs, found {}",
                self.inputs.len(),
                inputs.len()
            )));
        }
        values.clear();
        for step in &self.steps {
            let value = match *step {
                Step::Input(place) => inputs[place],
                Step::Number(value) => value,
                Step::Unary(operation, a) => (operation.run)(values[a]),
                Step::Binary(operation, a, b) => (operation.run)(values[a], values[b]),
                Step::Power(a, exponent) => values[a].powi(exponent),
                Step::Choice(condition, ..) if values[condition].is_nan() => f64::NAN,
                Step::Choice(condition, a, b) => values[if values[condition] == 1.0 { a } else { b }],
                Step::Special(function, ref args) => {
                    special(function, args.iter().map(|place| values[*place]))?
                }
            };
            values.push(value);
        }
        self.outputs.iter().for_each(|place| values.push(values[*place]));
        values.drain(..self.steps.len());
        Ok(())
    }
}

fn real(value: Option<Complex64>) -> Option<f64> {
    value.filter(|value| value.im.abs() <= 1e-14 * value.re.abs()).map(|value| value.re)
}

fn special(function: Function, args: impl Iterator<Item = f64>) -> Result<f64> {
    let args: Vec<f64> = args.collect();
    if let (Some(double), [z]) = (function.definition().double, &args[..]) {
        return Ok(real(Some(double((*z).into()))).unwrap_or(f64::NAN));
    }
    let exact = |arg: &f64| Some(Expr::from(crate::Float::from_f64(*arg)?.to_rational()));
    let value =
        || real(function.call(args.iter().map(exact).collect::<Option<Vec<_>>>()?).evaluate_at(|_| None));
    budget::guard(|| Ok(value().unwrap_or(f64::NAN)))
}

struct Compiler {
    steps: Vec<Step>,
    places: FxHashMap<Expr, usize>,
    is_for_source: bool,
}

impl Compiler {
    fn push(&mut self, step: Step) -> usize {
        self.steps.push(step);
        self.steps.len() - 1
    }

    fn place(&mut self, expr: &Expr) -> Result<usize> {
        if let Some(known) = self.places.get(expr) {
            return Ok(*known);
        }
        budget::tick();
        let place = budget::deeper(|| self.compile(expr))?;
        self.places.insert(expr.clone(), place);
        Ok(place)
    }

    fn unary(&mut self, operation: &'static Unary, operand: &Expr) -> Result<Option<usize>> {
        self.place(operand).map(|operand| Some(self.push(Step::Unary(operation, operand))))
    }

    /// The operation over all of `operands`, from the left.
    fn chain(&mut self, operation: &'static Binary, operands: &[Expr]) -> Result<Option<usize>> {
        Ok(self.all(operands)?.into_iter().reduce(|a, b| self.push(Step::Binary(operation, a, b))))
    }

    fn all(&mut self, parts: &[Expr]) -> Result<Vec<usize>> {
        parts.iter().map(|part| self.place(part)).collect()
    }

    fn compile(&mut self, expr: &Expr) -> Result<usize> {
        let place = match expr.view() {
            View::Symbol(symbol) => return Err(Error::domain(format!("{symbol} is not among the inputs"))),
            _ if !expr.has_symbols() => constant(expr).map(|value| self.push(Step::Number(value))),
            View::Add(terms) => self.chain(&ADD, terms)?,
            View::Pow(base, exponent) if !goes_below(expr) => self.power(base, exponent)?,
            View::Mul(_) | View::Pow(..) => {
                let Quotient { negative, above, below } = Quotient::of(expr);
                let above = if above.is_empty() {
                    Some(self.place(&Expr::one())?)
                } else {
                    self.chain(&MUL, &above)?
                };
                let sides = above.into_iter().chain(self.chain(&MUL, &below)?);
                let size = sides.reduce(|a, b| self.push(Step::Binary(&DIV, a, b)));
                size.map(|size| if negative { self.push(Step::Unary(&NEG, size)) } else { size })
            }
            View::Call(function, pieces) if function == PIECEWISE => self.cases(pieces)?,
            View::Call(function, args) => self.call(function, args)?,
            _ => None,
        };
        place
            .ok_or_else(|| Error::unsupported(format!("{expr} has no real value that a program can compute")))
    }

    fn cases(&mut self, pieces: &[Expr]) -> Result<Option<usize>> {
        let mut otherwise = self.push(Step::Number(f64::NAN));
        for piece in pieces.iter().rev() {
            let [value, condition] = self.all(piece.args())?[..] else { return Ok(None) };
            let always = matches!(self.steps[condition], Step::Number(1.0));
            otherwise = if always { value } else { self.push(Step::Choice(condition, value, otherwise)) };
        }
        Ok(Some(otherwise))
    }

    fn power(&mut self, base: &Expr, exponent: &Expr) -> Result<Option<usize>> {
        let operation = if base.has_symbols() && exponent.has_symbols() { &POW } else { &PLAIN_POW };
        match exponent.as_i64().and_then(|count| i32::try_from(count).ok()) {
            _ if base.as_constant() == Some(Constant::E) => self.unary(&EXP, exponent),
            _ if is_half(exponent) => self.unary(&SQRT, base),
            Some(count) => self.place(base).map(|z| Some(self.push(Step::Power(z, count)))),
            None => self.chain(operation, &[base.clone(), exponent.clone()]),
        }
    }

    fn call(&mut self, function: Function, args: &[Expr]) -> Result<Option<usize>> {
        let definition = function.definition();
        match &definition.code {
            Some(Code::Unary(operation)) => self.unary(operation, &args[0]),
            Some(Code::Binary(operation)) => self.chain(operation, args),
            // A formula may overflow or meet a pole where the function does not, so a run does without it.
            Some(Code::Formula(formula)) if self.is_for_source || !is_special(function) => {
                self.place(&formula(args)).map(Some)
            }
            _ if definition.ball.is_none() && definition.double.is_none() => Ok(None),
            _ => self.all(args).map(|places| Some(self.push(Step::Special(function, places)))),
        }
    }
}

fn is_special(function: Function) -> bool {
    matches!(function.family(), Family::Gamma | Family::Factorial | Family::Special)
}

/// Truth is 1 and falsehood 0.
fn constant(expr: &Expr) -> Option<f64> {
    match expr.as_constant() {
        Some(Constant::True) => Some(1.0),
        Some(Constant::False) => Some(0.0),
        Some(Constant::Nan) => Some(f64::NAN),
        Some(Constant::Infinity) => Some(f64::INFINITY),
        _ if (-expr).as_constant() == Some(Constant::Infinity) => Some(f64::NEG_INFINITY),
        _ => real(expr.evaluate_at(|_| None).or_else(|| expr.to_complex(|_| None))),
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;

    #[test]
    fn every_operation_agrees_with_exact_evaluation() {
        let ([x, y], mut rng) = (["x", "y"].map(Expr::symbol), fastrand::Rng::with_seed(7));
        let has_code = |function: &Function| {
            function.definition().code.is_some() && function.definition().ball.is_some()
        };
        let coded = Function::all().filter(has_code);
        let unary = coded.map(|function| {
            format!("{}({})", function.name(), if function.accepts(1) { "x" } else { "y + 1/64, x/3" })
        });
        let others = [
            "-x^3*y/(2*(1 + x)) + Abs(y)^x - 1/x^2",
            "atan2(y, x) + Max(x, y, 1) - Min(x, y) + Mod(x, y)",
            "Piecewise((1, x < y & y <= 1), (2, x > 1 | x == y), (3, ~(x >= 0 & x != y)), (besselj(1, x), True))",
        ];
        for text in unary.chain(others.map(String::from)) {
            let expr: Expr = text.parse().unwrap();
            let compiled = Compiled::new(std::slice::from_ref(&expr), &[x.clone(), y.clone()]).unwrap();
            for _ in 0..20 {
                let [a, b] = [(); 2].map(|()| 2 * rng.i64(-40..40) + 1);
                let exact =
                    expr.subs_all(&[(x.clone(), Expr::fraction(a, 32)), (y.clone(), Expr::fraction(b, 32))]);
                let found = compiled.evaluate(&[a as f64 / 32.0, b as f64 / 32.0]).unwrap()[0];
                match real(exact.evaluate_at(|_| None)) {
                    Some(wanted) => assert_relative_eq!(found, wanted, max_relative = 1e-11, epsilon = 1e-15),
                    None => assert!(found.is_nan(), "{text} at {a}/32 gives {found}"),
                }
            }
        }
    }

    #[test]
    fn a_nan_is_never_lost() {
        let inputs = ["x", "y"].map(Expr::symbol);
        for text in [
            "Max(x, y)",
            "Min(x, y)",
            "sign(x)",
            "Heaviside(x)",
            "y^x",
            "im(x)",
            "Piecewise((1, x < y), (2, True))",
        ] {
            let compiled = Compiled::new(&[text.parse().unwrap()], &inputs).unwrap();
            assert!(compiled.evaluate(&[f64::NAN, 1.0]).unwrap()[0].is_nan(), "{text}");
        }
    }

    #[test]
    fn what_has_no_real_value_is_refused() {
        for text in ["x + y", "I*x", "f(x)", "Integral(x^x, x)"] {
            assert!(Compiled::new(&[text.parse().unwrap()], &[Expr::symbol("x")]).is_err(), "{text}");
        }
    }
}
