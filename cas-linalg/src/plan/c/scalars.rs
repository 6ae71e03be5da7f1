//! Scalars as C expressions.

use cas_core::{Constant, Error, Expr, Result, View, budget};

use super::{Writer, identifier};

/// The functions that `math.h` has under the same name.
const IN_MATH_H: &[&str] = &[
    "log", "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh", "asinh", "acosh", "atanh",
    "erf", "erfc", "floor",
];

impl Writer<'_> {
    /// The variable of the earlier call that worked out `scale`, or else its formula.
    pub(super) fn scale(&mut self, scale: &Expr) -> Result<String> {
        let earlier = self.plan.calls[..self.now]
            .iter()
            .position(|call| call.results.is_empty() && call.terms[0].0 == *scale);
        earlier.map_or_else(|| self.scalar(scale), |place| Ok(format!("s{}", place + 1)))
    }

    fn scalar(&mut self, expr: &Expr) -> Result<String> {
        let unsupported = || Error::unsupported(format!("there is no C for {expr}"));
        if !expr.has_symbols() {
            let value =
                expr.evaluate_at(|_| None).map(|z| z.re).filter(|x| x.is_finite()).ok_or_else(unsupported)?;
            return Ok(if value < 0.0 { format!("({value:?})") } else { format!("{value:?}") });
        }
        if let Some((_, matrix)) = self.plan.scalars.iter().find(|scalar| scalar.0 == *expr) {
            return Ok(match self.pointers[*matrix] {
                None => {
                    format!("{}.0", u8::from(self.plan.matrices[*matrix].origin == super::Origin::Identity))
                }
                Some(_) => format!("{}[0]", self.dense(*matrix)),
            });
        }
        let args: Vec<String> =
            budget::deeper(|| expr.args().iter().map(|arg| self.scalar(arg)).collect::<Result<_>>())?;
        Ok(match expr.view() {
            View::Symbol(symbol) => format!("in_{}", identifier(symbol.name())),
            View::Add(_) => format!("({})", args.join(" + ")),
            View::Mul(_) => format!("({})", args.join(" * ")),
            View::Pow(base, _) if base.as_constant() == Some(Constant::E) => format!("exp({})", args[1]),
            View::Pow(_, exponent) if exponent.as_i64() == Some(-1) => format!("(1 / {})", args[0]),
            View::Pow(..) => format!("pow({})", args.join(", ")),
            View::Call(function, [_]) if function.name() == "Abs" => format!("fabs({})", args[0]),
            View::Call(function, [_]) if IN_MATH_H.contains(&function.name()) => {
                format!("{}({})", function.name(), args[0])
            }
            _ => return Err(unsupported()),
        })
    }
}
