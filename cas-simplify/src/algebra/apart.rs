//! Partial fractions, over the field of the coefficients.

use cas_core::{Error, Expr, Result};
use cas_poly::{Dense, Generators, Poly, RationalFunction, Tower};

use super::{each_exact_value, main_variable, read};

/// A polynomial in `x` plus fractions over powers of the irreducible factors of the denominator.
///
/// ```
/// let sum = cas_simplify::apart(&"2/(x^2 - 1)".parse()?, &"x".parse()?)?;
/// assert_eq!(sum, "1/(x - 1) - 1/(x + 1)".parse()?);
/// # Ok::<(), cas_core::Error>(())
/// ```
pub fn apart(expr: &Expr, x: &Expr) -> Result<Expr> {
    each_exact_value(expr, |value| split(value, x))
}

fn split(expr: &Expr, x: &Expr) -> Result<Expr> {
    let mut generators = Generators::of([expr]);
    let fraction = read(&mut generators, expr)?;
    main_variable(&generators, x, expr, "rational function")?;
    let Some(variable) = generators.variable(x) else { return Ok(generators.quotient(&fraction)) };

    let numbers = generators.number_field();
    let is_root = !x.base_and_exponent().1.is_integer();
    let field = if is_root { Some(numbers.clone()) } else { generators.radicals() }
        .ok_or_else(|| Error::domain(format!("{expr} divides by zero")))?;
    let dense = |poly: &Poly| field.dense(&poly.clone().into(), variable);
    let mut denominator = dense(fraction.denominator());
    let (whole, mut numerator) = dense(fraction.numerator()).div_rem(&denominator);
    let mut terms: Vec<_> = (0u32..)
        .zip(whole.coefficients())
        .map(|(k, c)| written(&generators, c, variable) * x.pow(k))
        .collect();
    let factors = if numbers.occurs_in(fraction.denominator()) {
        numbers.factors(fraction.denominator())
    } else {
        fraction.denominator().factor().factors
    };
    for (factor, multiplicity) in factors.into_iter().filter(|(factor, _)| factor.has_variable(variable)) {
        let factor = if factor.leading_coefficient_in(variable).leading_coefficient().is_negative() {
            -factor
        } else {
            factor
        };
        let prime = dense(&factor);
        denominator = (0..multiplicity).fold(denominator, |rest, _| rest.div_rem(&prime).0);
        let inverse = denominator.inverse_modulo(&prime);
        let inverse =
            inverse.ok_or_else(|| Error::unsupported("the factors of the denominator share a root"))?;
        for power in (1..=multiplicity).rev() {
            let digit: Dense<Tower> = (&numerator.remainder(&prime) * &inverse).remainder(&prime);
            numerator = (&numerator - &(&digit * &denominator)).div_rem(&prime).0;
            terms.push(
                written(&generators, &digit.to_fraction(variable), variable)
                    / generators.expr(&factor).pow(power),
            );
        }
    }
    Ok(Expr::sum(terms))
}

/// The factors that are free of `variable`, times the rest expanded.
fn written(generators: &Generators, fraction: &RationalFunction, variable: usize) -> Expr {
    let content = fraction.numerator().content_in(variable);
    let Some(rest) = fraction.numerator().div_exact(&content) else { return Expr::zero() };
    let negative = rest.leading_coefficient_in(variable).leading_coefficient().is_negative();
    let (content, rest) = if negative { (-content, -rest) } else { (content, rest) };
    let [above, below] = [&content, fraction.denominator()].map(|part| generators.product(&part.factor()));
    Expr::product([above, below.recip(), generators.expr(&rest)])
}
