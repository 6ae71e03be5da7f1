//! Expressions as polynomials and rational functions of one variable.

use cas_core::Expr;
use cas_poly::{Generators, Poly, RationalFunction};

use crate::polish::normal;

/// A rational function of `x`, whose other parts are free of it.
pub struct Quotient {
    /// What the variables of `value` stand for.
    pub generators: Generators,
    /// The function.
    pub value: RationalFunction,
    /// The place of `x` among the generators.
    pub variable: usize,
}

impl Quotient {
    /// Reads `expr`, if it is one.
    pub fn of(expr: &Expr, x: &Expr) -> Option<Self> {
        let mut generators = Generators::of([expr, x]);
        let value = generators.fraction(expr)?;
        let variable = generators.variable(x)?;
        let is_used = |k: usize| value.numerator().has_variable(k) || value.denominator().has_variable(k);
        let is_rational =
            generators.exprs().enumerate().all(|(k, part)| k == variable || !part.has(x) || !is_used(k));
        is_rational.then_some(Self { generators, value, variable })
    }

    /// The coefficients of the powers of `x`, lowest first.
    pub fn coefficients(&self, poly: &Poly) -> Vec<Expr> {
        poly.coefficients(self.variable).iter().map(|c| self.generators.expr(c)).collect()
    }
}

/// The coefficients of a polynomial in `x`, lowest first.
pub fn coefficients(expr: &Expr, x: &Expr) -> Option<Vec<Expr>> {
    let quotient = Quotient::of(expr, x).filter(|q| !q.value.denominator().has_variable(q.variable))?;
    let below = quotient.generators.expr(quotient.value.denominator());
    Some(quotient.coefficients(quotient.value.numerator()).iter().map(|c| normal(&(c / &below))).collect())
}

/// The polynomial with these coefficients, lowest first.
pub fn polynomial(coefficients: &[Expr], x: &Expr) -> Expr {
    Expr::sum(coefficients.iter().enumerate().map(|(k, c)| c * x.pow(k)))
}

/// `a` and `b` of `a + b*x`, where `b` is not 0.
pub fn linear(expr: &Expr, x: &Expr) -> Option<(Expr, Expr)> {
    let slope = normal(&expr.diff(x));
    if slope.has(x) || slope.is_zero() {
        return None;
    }
    Some(normal(&(expr - &slope * x))).filter(|rest| !rest.has(x)).map(|rest| (rest, slope))
}
