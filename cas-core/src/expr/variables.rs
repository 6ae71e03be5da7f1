//! What can serve as a variable, and symbols that only share a name.

use super::{Expr, View};
use crate::functions::DERIVED;
use crate::{Complex64, Error, Result, Symbol};

impl Expr {
    /// Whether this is a symbol, or an unknown function's call or derivative, such as `q(t)`.
    pub fn is_variable(&self) -> bool {
        match self.view() {
            View::Call(function, _) => self.has_symbols() && (function.is_undefined() || function == DERIVED),
            view => matches!(view, View::Symbol(_)),
        }
    }

    /// `variable` as this expression holds it. An undeclared symbol that does not occur stands for a declared
    /// one of its name that does, such as a session's positive `x`.
    #[must_use]
    pub fn own_variable(&self, variable: &Expr) -> Expr {
        let may_have_declared = self.0.symbols & Symbol::SHARED_BITS != 0;
        let lacking =
            variable.as_symbol().filter(|own| may_have_declared && own.is_plain() && !self.has(variable));
        let namesake = |plain: Symbol| {
            self.free_symbols().into_iter().find(|own| own.name() == plain.name() && !own.is_private())
        };
        lacking.and_then(namesake).map_or_else(|| variable.clone(), Expr::from)
    }

    /// The value as a double, if this is a real number.
    pub fn to_f64(&self) -> Result<f64> {
        let infinite =
            [1.0, -1.0].into_iter().map(|sign| sign * f64::INFINITY).find(|end| Expr::from(*end) == *self);
        let value = || self.evaluate_at(|_| None).or_else(|| self.to_complex(|_| None));
        match crate::budget::guard(|| Ok(infinite.map(Complex64::from).or_else(value)))? {
            Some(value) if value.im == 0.0 => Ok(value.re),
            _ => Err(Error::domain(format!("{self} is not a real number"))),
        }
    }
}
