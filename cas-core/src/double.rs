//! Quick evaluation of elementary expressions in complex double precision, with no bound on the error.

use std::f64::consts::{E, PI};

use num_complex::Complex64;
use rustc_hash::FxHashMap;

use crate::{Constant, Expr, Symbol, View};

impl Expr {
    /// The value in double precision, where `value_of` gives each symbol's.
    ///
    /// `None` if a symbol has no value, a function is not elementary, or a step is not finite.
    pub fn to_complex(&self, value_of: impl Fn(Symbol) -> Option<Complex64>) -> Option<Complex64> {
        let mut values: FxHashMap<&Expr, Complex64> = FxHashMap::default();
        for expr in self.postorder() {
            let value = match expr.view() {
                View::Rational(value) => value.to_f64().into(),
                View::Float(value) => value.to_f64().into(),
                View::Constant(constant) => of_constant(constant)?,
                View::Symbol(symbol) => value_of(symbol)?,
                View::Add(terms) => terms.iter().map(|term| values[term]).sum(),
                View::Mul(factors) => factors.iter().map(|factor| values[factor]).product(),
                View::Pow(base, exponent) => power(values[base], exponent, values[exponent]),
                View::Call(function, [z]) => function.definition().double?(values[z]),
                View::Call(..) | View::Text(_) => return None,
            };
            // Adding 0 turns -0 into 0, so that a real value always lies on the upper side of a cut.
            values.insert(expr, Some(value + Complex64::ZERO).filter(|value| value.is_finite())?);
        }
        Some(values[self])
    }
}

fn of_constant(constant: Constant) -> Option<Complex64> {
    Some(match constant {
        Constant::I => Complex64::I,
        Constant::Pi => PI.into(),
        Constant::E => E.into(),
        Constant::EulerGamma => 0.577_215_664_901_532_9.into(),
        Constant::Catalan => 0.915_965_594_177_219.into(),
        _ => return None,
    })
}

fn power(base: Complex64, exponent: &Expr, value: Complex64) -> Complex64 {
    let halves = 2.0 * value.re;
    match exponent.as_rational().and_then(|exponent| exponent.denominator().to_i64()) {
        Some(1) if halves.abs() < 1e9 => base.powi(value.re as i32),
        Some(2) if halves.abs() < 1e9 => base.sqrt().powi(halves as i32),
        _ if base == Complex64::ZERO && value.re > 0.0 => base,
        _ => (base.ln() * value).exp(),
    }
}
