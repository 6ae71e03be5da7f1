//! Polynomial and rational forms of expressions. Any subexpression may play the part of a variable.

mod apart;
mod expand;
mod factor;
mod polynomial;
mod together;

pub use apart::apart;
use cas_core::functions::{
    AND, EQUAL, EQUIVALENT, GREATER, GREATER_EQUAL, IMPLIES, LESS, LESS_EQUAL, LIST, NOT, OR, TUPLE, UNEQUAL,
    XOR,
};
use cas_core::{Error, Expr, Func, Result, View, budget, decimals};
use cas_poly::{Generators, Poly, RationalFunction};
pub use expand::expand;
pub(crate) use expand::expanded;
pub(crate) use factor::factored;
pub use factor::{factor, factor_modulo, factor_over, square_free};
pub use polynomial::{coeff, collect, degree, discriminant, div, gcd, lcm, resultant};
pub use together::{cancel, numerator_and_denominator, together};
pub(crate) use together::{cancelled, joined};

/// Whether `expr` holds values, as a list, a matrix or an equation does, rather than being one.
pub(crate) fn is_container(expr: &Expr) -> bool {
    let containers = [
        XOR,
        IMPLIES,
        EQUIVALENT,
        LIST,
        TUPLE,
        EQUAL,
        UNEQUAL,
        LESS,
        LESS_EQUAL,
        GREATER,
        GREATER_EQUAL,
        AND,
        OR,
        NOT,
    ];
    matches!(expr.func(), Some(Func::Function(f)) if containers.contains(&f) || ["Matrix", "Piecewise"].contains(&f.name()))
}

/// Applies `change` to a value, or to each value in a container, within the budget.
pub(crate) fn each_value(expr: &Expr, change: &mut dyn FnMut(&Expr) -> Result<Expr>) -> Result<Expr> {
    budget::guard(|| {
        if !is_container(expr) {
            return change(expr);
        }
        let args = budget::deeper(|| {
            expr.args().iter().map(|arg| each_value(arg, change)).collect::<Result<Vec<_>>>()
        })?;
        Ok(expr.with_args(&args))
    })
}

/// Like [`each_value`], for what needs exact numbers: floats are read as the fractions that they show,
/// and the result's coefficients are floats again. Infinite and noncommutative values are left alone.
fn each_exact_value(expr: &Expr, change: impl Fn(&Expr) -> Result<Expr>) -> Result<Expr> {
    each_value(expr, &mut |value| {
        if value.has_infinity() || !value.is_commutative() {
            return Ok(value.clone());
        }
        let (exact, digits) = made_exact(value);
        Ok(made_inexact(&change(&exact)?, digits))
    })
}

/// `expr` with fractions for the floats among its coefficients, and the fewest digits that these had.
fn made_exact(expr: &Expr) -> (Expr, Option<u32>) {
    let exact = decimals::exact_within(expr, crate::derivation::is_arithmetic);
    let digits = (exact != *expr).then(|| decimals::digits(expr)).flatten();
    (exact, digits)
}

fn made_inexact(expr: &Expr, digits: Option<u32>) -> Expr {
    let Some(places) = digits else { return expr.clone() };
    match expr.view() {
        View::Rational(value) => decimals::decimal(value, places),
        View::Mul([sign, rest @ ..]) if sign.as_i64() == Some(-1) => {
            -made_inexact(&Expr::product(rest), digits)
        }
        View::Add(_) | View::Mul(_) => expr.map_args(|arg| made_inexact(arg, digits)),
        View::Pow(base, exponent) if exponent.is_integer() => {
            budget::deeper(|| made_inexact(base, digits)).pow(exponent)
        }
        _ => expr.clone(),
    }
}

/// `expr` in lowest terms, also where the common factors have algebraic coefficients.
pub(crate) fn read(generators: &mut Generators, expr: &Expr) -> Result<RationalFunction> {
    let undefined = || match expr {
        _ if !expr.is_commutative() => Error::unsupported(format!("{expr} does not commute")),
        _ if expr.has_infinity() => Error::domain(format!("{expr} is not finite")),
        _ => Error::domain(format!("{expr} divides by zero")),
    };
    let fraction = generators.fraction(expr).ok_or_else(undefined)?;
    if fraction.denominator().term_count() == 1 {
        return Ok(fraction);
    }
    let (field, numerator, denominator) =
        (generators.number_field(), fraction.numerator(), fraction.denominator());
    if !field.occurs_in(numerator) && !field.occurs_in(denominator) || !field.is_small() {
        return Ok(fraction);
    }
    let lowest = || {
        let common = Some(field.gcd(numerator, denominator)).filter(|common| !common.is_constant())?;
        let [above, below] = [numerator, denominator].map(|part: &Poly| field.quotient(part, &common));
        Some(above * below.recip()?)
    };
    // Radicals that depend on each other, as sqrt(2) and (-1)^(1/4) do, make the field refuse.
    Ok(budget::attempt(u64::MAX, lowest).flatten().unwrap_or(fraction))
}

/// The variable of `generators` that is `x`, if it occurs. Nothing else may depend on `x`.
fn main_variable(generators: &Generators, x: &Expr, subject: &Expr, kind: &str) -> Result<usize> {
    if x.is_number() || x.is_sum() || x.is_product() || is_container(x) {
        return Err(Error::domain(format!("expected a variable, found {x}")));
    }
    if generators.exprs().any(|generator| generator != x && generator.has(x)) {
        return Err(Error::domain(format!("{subject} is not a {kind} in {x}")));
    }
    Ok(generators.variable(x).unwrap_or(generators.exprs().len()))
}
