//! Expressions as straight-line programs on real doubles, in which each shared part is computed once.

mod operations;
mod source;

use operations::{BINARY, Binary, UNARY, Unary};
use rustc_hash::FxHashMap;

use crate::functions::{AND, OR, PIECEWISE};
use crate::print::layout::{Quotient, goes_below, is_half};
use crate::{Complex64, Constant, Error, Expr, Function, Result, Symbol, View, budget};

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
    inputs: Vec<Symbol>,
    /// A step's operands are the places of earlier steps. The inputs come first.
    steps: Vec<Step>,
    outputs: Vec<usize>,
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
    /// The program that gives `outputs` from the symbols `inputs`. Any other symbol is an error.
    pub fn new(outputs: &[Expr], inputs: &[Expr]) -> Result<Self> {
        let symbol = |input: &Expr| {
            input.as_symbol().ok_or_else(|| Error::domain(format!("expected a variable, found {input}")))
        };
        let symbols = inputs.iter().map(symbol).collect::<Result<_>>()?;
        let mut compiler = Compiler {
            steps: (0..inputs.len()).map(Step::Input).collect(),
            places: inputs.iter().cloned().zip(0..).collect(),
        };
        let outputs = budget::guard(|| outputs.iter().map(|output| compiler.place(output)).collect())?;
        Ok(Self { inputs: symbols, steps: compiler.steps, outputs })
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

    fn unary(&mut self, name: &str, operand: usize) -> Option<usize> {
        UNARY.iter().find(|row| row.name == name).map(|operation| self.push(Step::Unary(operation, operand)))
    }

    /// The operation of this name over all of `operands`, from the left.
    fn chain(&mut self, name: &str, operands: &[usize]) -> Option<usize> {
        let operation = BINARY.iter().find(|row| row.name == name)?;
        operands.iter().copied().reduce(|a, b| self.push(Step::Binary(operation, a, b)))
    }

    fn all(&mut self, parts: &[Expr]) -> Result<Vec<usize>> {
        parts.iter().map(|part| self.place(part)).collect()
    }

    fn compile(&mut self, expr: &Expr) -> Result<usize> {
        let place = match expr.view() {
            View::Symbol(symbol) => return Err(Error::domain(format!("{symbol} is not among the inputs"))),
            _ if !expr.has_symbols() => constant(expr).map(|value| self.push(Step::Number(value))),
            View::Add(terms) => self.all(terms).map(|terms| self.chain("Add", &terms))?,
            View::Pow(base, exponent) if !goes_below(expr) => self.power(base, exponent)?,
            View::Mul(_) | View::Pow(..) => {
                let Quotient { negative, above, below } = Quotient::of(expr);
                let above = if above.is_empty() { self.all(&[Expr::one()]) } else { self.all(&above) }?;
                let below = self.all(&below)?;
                let sides: Vec<usize> =
                    [above, below].iter().filter_map(|side| self.chain("Mul", side)).collect();
                self.chain("Div", &sides)
                    .and_then(|size| if negative { self.unary("Neg", size) } else { Some(size) })
            }
            View::Call(function, pieces) if function == PIECEWISE => {
                let mut otherwise = self.push(Step::Number(f64::NAN));
                for piece in pieces.iter().rev() {
                    let [value, condition] = self.all(piece.args())?[..] else { break };
                    otherwise = self.push(Step::Choice(condition, value, otherwise));
                }
                Some(otherwise)
            }
            View::Call(function, args) => self.call(function, args)?,
            _ => None,
        };
        place
            .ok_or_else(|| Error::unsupported(format!("{expr} has no real value that a program can compute")))
    }

    fn power(&mut self, base: &Expr, exponent: &Expr) -> Result<Option<usize>> {
        Ok(match exponent.as_i64().and_then(|count| i32::try_from(count).ok()) {
            _ if base.as_constant() == Some(Constant::E) => {
                self.place(exponent).map(|z| self.unary("exp", z))?
            }
            _ if is_half(exponent) => self.place(base).map(|z| self.unary("sqrt", z))?,
            Some(count) => Some(self.place(base).map(|z| self.push(Step::Power(z, count)))?),
            None => self.all(&[base.clone(), exponent.clone()]).map(|sides| self.chain("Pow", &sides))?,
        })
    }

    fn call(&mut self, function: Function, args: &[Expr]) -> Result<Option<usize>> {
        let definition = function.definition();
        let is_numeric = definition.ball.is_some() || definition.double.is_some();
        let is_listed = UNARY
            .iter()
            .map(|row| row.name)
            .chain(BINARY.iter().map(|row| row.name))
            .any(|name| name == function.name());
        if function.is_undefined() || !(is_numeric || is_listed || function == AND || function == OR) {
            return Ok(None);
        }
        let places = self.all(args)?;
        let listed = if let [only] = places[..] {
            self.unary(function.name(), only)
        } else {
            self.chain(function.name(), &places)
        };
        Ok(listed.or_else(|| Some(self.push(Step::Special(function, places)))))
    }
}

/// Truth is 1 and falsehood 0.
fn constant(expr: &Expr) -> Option<f64> {
    match expr.as_constant() {
        Some(Constant::True) => Some(1.0),
        Some(Constant::False) => Some(0.0),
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
        let unary = UNARY
            .iter()
            .filter(|row| !["Neg", "Not"].contains(&row.name))
            .map(|row| format!("{}(x)", row.name));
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
                    Some(wanted) => assert_relative_eq!(found, wanted, max_relative = 1e-12),
                    None => assert!(found.is_nan(), "{text} at {a}/32 gives {found}"),
                }
            }
        }
    }

    #[test]
    fn what_has_no_real_value_is_refused() {
        for text in ["x + y", "I*x", "f(x)", "Integral(x^x, x)"] {
            assert!(Compiled::new(&[text.parse().unwrap()], &[Expr::symbol("x")]).is_err(), "{text}");
        }
    }
}
