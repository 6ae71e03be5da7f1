//! Commands on polynomials and rational functions.

use cas_core::functions::{LOG, ORDER};
use cas_core::{Constant, Error, Expr, Integer, Result, budget};
use cas_simplify as algebra;

use super::flattened;
use super::types::{List, MainVariable, Rest, Variable};
use crate::session::Evaluator;

commands! {
    /// Multiplies out, and splits logarithms where that is right. With trig=True, it opens sines too.
    fn expand(&mut evaluator, f: Expr; trig: bool = "False", force: bool = "False") -> Expr {
        let f = if force { super::simplify::forcible(algebra::expand_log, evaluator, &f, true)? } else { f };
        expand_all(evaluator, f, trig)
    }
        .wolfram(&["Expand", "ExpandAll"]).ignoring(&["deep"]).example("expand((x + 1)^2)", "x**2 + 2*x + 1");

    /// The irreducible factors, over the rational numbers unless told extension=sqrt(2), gaussian=True or modulus=5.
    fn factor(f: Expr, variables: Rest<Variable>; extension: Option<Expr>, gaussian: bool = "False", modulus: Option<Integer>)
        -> Expr {
        // SymPy takes the variables here, which change nothing but the order.
        drop(variables);
        factor_in_field(&f, extension, gaussian, modulus)
    }
        .wolfram(&["Factor"]).example("factor(x^3 - x)", "x*(x - 1)*(x + 1)");

    /// The square-free decomposition.
    pub fn sqf(f: Expr) -> Expr { algebra::square_free(&f) }
        .wolfram(&["FactorSquareFree"]).example("sqf(x^4 - 2x^2 + 1)", "(x**2 - 1)**2");

    /// One quotient of expanded polynomials, in lowest terms.
    pub fn cancel(f: Expr) -> Expr { algebra::cancel(&f) }
        .wolfram(&["Cancel"]).aliases(&["ratsimp"]).example("cancel((x^2 - 1)/(x - 1))", "x + 1");

    /// One quotient, with nothing expanded.
    pub fn together(f: Expr) -> Expr { algebra::together(&f) }
        .wolfram(&["Together"]).example("together(1/x + 1/y)", "(x + y)/(x*y)");

    /// Partial fractions in x.
    pub fn apart(f: Expr, x: MainVariable) -> Expr { algebra::apart(&f, &x) }
        .wolfram(&["Apart"]).aliases(&["partfrac"]).example("apart(1/(x^2 + x), x)", "1/x - 1/(x + 1)");

    /// The factors that are written above the bar.
    pub fn numer(f: Expr) -> Expr { Ok(algebra::numerator_and_denominator(&f).0) }
        .wolfram(&["Numerator"]).aliases(&["numerator"]).example("numer(2x/(3y))", "2*x");

    /// The factors that are written below the bar.
    pub fn denom(f: Expr) -> Expr { Ok(algebra::numerator_and_denominator(&f).1) }
        .wolfram(&["Denominator"]).aliases(&["denominator"]).example("denom(2x/(3y))", "3*y");

    /// The factors that are written above the bar, and those below it.
    pub fn fraction(f: Expr) -> (Expr, Expr) { Ok(algebra::numerator_and_denominator(&f)) }
        .wolfram(&["NumeratorDenominator"]).example("fraction(2x/(3y))", "(2*x, 3*y)");

    /// The numerator and the denominator, over a common denominator.
    pub fn as_numer_denom(f: Expr) -> (Expr, Expr) { fraction(algebra::together(&f)?) }
        .example("as_numer_denom(1/x + 1)", "(x + 1, x)");

    /// Gathers the terms with equal powers of x, which may be any expression or a list of them.
    pub fn collect(f: Expr, x: List) -> Expr { algebra::collect(&f, &x) }
        .wolfram(&["Collect"]).example("collect(a*x + b*x + c, x)", "c + x*(a + b)");

    /// The coefficient of x^n in the expansion.
    pub fn coeff(f: Expr, x: Expr, n: Expr = "1") -> Expr { algebra::coeff(&f, &x, &n) }
        .wolfram(&["Coefficient"]).example("coeff((x + y)^3, x, 2)", "3*y");

    /// The coefficients of a polynomial, from the leading one down.
    pub fn all_coeffs(f: Expr, x: MainVariable) -> Vec<Expr> {
        let (f, degree) = (algebra::expand(&f)?, algebra::degree(&f, &x)?.as_i64().unwrap_or(0));
        budget::reserve(degree as f64 * super::lists::BYTES_PER_ITEM, "the list of coefficients");
        (0..=degree).rev().map(|n| algebra::coeff(&f, &x, &n.into())).collect()
    }
        .example("Poly(x^2 - a, x).all_coeffs()", "[1, 0, -a]");

    /// The polynomial, multiplied out and gathered in its variables. Polynomials are ordinary expressions here.
    fn Poly(f: Expr, x: Rest<Expr>) -> Expr { algebra::collect(&algebra::expand(&f)?, &x) }
        .aliases(&["as_poly"]).ignoring(&["domain"]).example("Poly((x + a)*(x + 1), x)", "a + x**2 + x*(a + 1)");

    /// The degree of a polynomial; -oo for 0.
    pub fn degree(f: Expr, x: MainVariable) -> Expr { algebra::degree(&f, &x) }
        .wolfram(&["Exponent"]).example("degree((x^2 + y)^3, x)", "6");

    /// The quotient and the remainder of polynomials.
    fn div(f: Expr, g: Expr, x: Option<Expr>) -> (Expr, Expr) { algebra::div(&f, &g, x.as_ref()) }
        .wolfram(&["PolynomialQuotientRemainder"]).example("div(x^2 + 1, x - 1)", "(x + 1, 2)");

    /// The quotient of polynomials.
    pub fn quo(f: Expr, g: Expr, x: Option<Expr>) -> Expr { Ok(algebra::div(&f, &g, x.as_ref())?.0) }
        .wolfram(&["PolynomialQuotient"]).example("quo(x^2 + 1, x - 1)", "x + 1");

    /// The remainder of polynomials.
    pub fn rem(f: Expr, g: Expr, x: Option<Expr>) -> Expr { Ok(algebra::div(&f, &g, x.as_ref())?.1) }
        .wolfram(&["PolynomialRemainder"]).example("rem(x^2 + 1, x - 1)", "2");

    /// The greatest common divisor of numbers or polynomials.
    fn gcd(f: Expr, g: Rest<Expr>) -> Expr { operands(f, g).iter().try_fold(Expr::zero(), gcd) }
        .wolfram(&["PolynomialGCD", "GCD"]).aliases(&["igcd"]).example("gcd(x^2 - 1, x^2 + x)", "x + 1");

    /// The least common multiple of numbers or polynomials.
    fn lcm(f: Expr, g: Rest<Expr>) -> Expr {
        let all = operands(f, g);
        all.iter().try_fold(all.first().map_or_else(Expr::one, Expr::clone), lcm)
    }
        .wolfram(&["PolynomialLCM", "LCM"]).aliases(&["ilcm"]).example("lcm(x^2 - 1, x^2 + x)", "x**3 - x");

    /// The resultant, which is 0 exactly when the polynomials share a root.
    pub fn resultant(f: Expr, g: Expr, x: MainVariable) -> Expr { algebra::resultant(&f, &g, &x) }
        .wolfram(&["Resultant"]).example("resultant(x^2 - y, x - 2, x)", "4 - y");

    /// The discriminant, which is 0 exactly when the polynomial has a multiple root.
    pub fn discriminant(f: Expr, x: MainVariable) -> Expr { algebra::discriminant(&f, &x) }
        .wolfram(&["Discriminant"]).example("discriminant(x^2 + p*x + q, x)", "p**2 - 4*q");
}

/// Multiplies out products and powers of sums. An `O(...)` takes in the terms that it covers.
pub fn expand(f: impl Into<Expr>) -> Result<Expr> {
    let f = f.into();
    budget::guard(|| if f.calls(ORDER) { cas_calculus::absorb_orders(&f) } else { algebra::expand(&f) })
}

/// The irreducible factors over the rational numbers.
pub fn factor(f: impl Into<Expr>) -> Result<Expr> {
    budget::guard(|| algebra::factor(&f.into()))
}

/// The quotient and the remainder of polynomials in `x`.
pub fn div(f: impl Into<Expr>, g: impl Into<Expr>, x: impl Into<Expr>) -> Result<(Expr, Expr)> {
    budget::guard(|| algebra::div(&f.into(), &g.into(), Some(&x.into())))
}

/// The greatest common divisor of numbers or polynomials.
pub fn gcd(f: impl Into<Expr>, g: impl Into<Expr>) -> Result<Expr> {
    budget::guard(|| algebra::gcd(&f.into(), &g.into()))
}

/// The least common multiple of numbers or polynomials.
pub fn lcm(f: impl Into<Expr>, g: impl Into<Expr>) -> Result<Expr> {
    budget::guard(|| algebra::lcm(&f.into(), &g.into()))
}

fn operands(first: Expr, others: Vec<Expr>) -> Vec<Expr> {
    flattened(&[vec![first], others].concat())
}

fn expand_all(evaluator: &mut Evaluator, mut f: Expr, trig: bool) -> Result<Expr> {
    if trig {
        f = algebra::expand_trig(&f, evaluator.steps.as_mut())?;
    }
    if f.calls(LOG) {
        f = algebra::expand_log(&f, evaluator.steps.as_mut())?;
    }
    expand(f)
}

fn factor_in_field(
    f: &Expr,
    extension: Option<Expr>,
    gaussian: bool,
    modulus: Option<Integer>,
) -> Result<Expr> {
    match (extension.filter(|extension| *extension != false.into()), gaussian, modulus) {
        (None, false, None) => algebra::factor(f),
        (None, true, None) => algebra::factor_over(f, &[Constant::I.into()]),
        (Some(own), false, None) if own == true.into() => algebra::factor_over(f, &[]),
        (Some(numbers), false, None) => algebra::factor_over(f, &flattened(&[numbers])),
        (None, false, Some(prime)) => algebra::factor_modulo(f, &prime),
        _ => Err(Error::domain("factor takes one option: extension=..., gaussian=True or modulus=...")),
    }
}
