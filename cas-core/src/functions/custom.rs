//! Functions that a program adds.

use num_complex::Complex64;

use super::{Definition, Family, Function, Singularity};
use crate::{Error, Expr, Result};

/// What is known of a new function. Build each once: a function lasts as long as the process.
///
/// ```
/// use cas_core::{Expr, FunctionBuilder};
///
/// let softplus = FunctionBuilder::new("softplus(z)").derivatives(&["1/(1 + exp(-z))"]).build()?;
/// let x = Expr::symbol("x");
/// assert_eq!(softplus.call([2 * &x]).diff(&x).to_string(), "2/(exp(-2*x) + 1)");
/// # Ok::<(), cas_core::Error>(())
/// ```
#[must_use]
pub struct FunctionBuilder(Definition);

impl FunctionBuilder {
    /// A function with this call, such as `"sigmoid(z)"` or `"blend(a, b)"`.
    pub fn new(signature: &'static str) -> Self {
        let name = signature.split('(').next().unwrap_or_default();
        Self(
            Definition::new(signature, name, "A function that the program has added.").family(Family::Custom),
        )
    }

    /// One sentence for `help`.
    pub fn help(self, help: &'static str) -> Self {
        Self(Definition { help, ..self.0 })
    }

    /// The derivative by each parameter, in the signature's names. It may call the function itself.
    pub fn derivatives(self, derivatives: &'static [&'static str]) -> Self {
        Self(self.0.derivatives(derivatives))
    }

    /// The simpler form of a call, for the arguments at which there is one.
    pub fn exact(self, exact: fn(&[Expr]) -> Option<Expr>) -> Self {
        Self(self.0.exact(exact))
    }

    /// All the places at which a call is not analytic. Without them, limits and series take the function to be
    /// smooth, and a hint says so.
    pub fn singularities(self, singularities: fn(&[Expr]) -> Vec<Singularity>) -> Self {
        Self(self.0.singular(singularities))
    }

    /// The value in double precision, for a function of one argument. Compiled expressions use it.
    pub fn numeric(self, numeric: fn(Complex64) -> Complex64) -> Self {
        Self(self.0.double(numeric))
    }

    /// The function, if the signature and the derivatives are well formed.
    pub fn build(self) -> Result<Function> {
        let Definition { signature, derivatives, .. } = self.0;
        let call: Expr = signature.parse()?;
        let is_plain = call.args_of(Function::undefined(self.0.name)).is_some_and(|parameters| {
            parameters.iter().all(|parameter| parameter.as_symbol().is_some())
                && derivatives.len() <= parameters.len()
        });
        if !is_plain || self.0.help.is_empty() {
            return Err(Error::domain(format!(
                "{signature} must be a new name with a parameter for each derivative"
            )));
        }
        let partials: Vec<Expr> = derivatives.iter().map(|text| text.parse()).collect::<Result<_>>()?;
        let function = Function(Box::leak(Box::new(self.0)));
        let own =
            |partial: &Expr| {
                let unknown = Function::undefined(function.name());
                Some(partial.map_bottom_up(|part| {
                    part.args_of(unknown).map_or(part.clone(), |args| function.call(args))
                }))
            };
        _ = function.0.parsed_derivatives.set((call.args().to_vec(), partials.iter().map(own).collect()));
        Ok(function)
    }
}
