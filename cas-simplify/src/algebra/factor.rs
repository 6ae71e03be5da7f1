//! Factorisation: over the rationals, over number fields, and modulo a prime.

use cas_core::{Error, Expr, Integer, Result, View, budget};
use cas_poly::{Dense, Factorization, Generators, Poly, Residues, Tower};
use rustc_hash::FxHashMap;

use super::{each_exact_value, joined, read};

/// The product of irreducible factors over the rationals, or over the Gaussian rationals if `I` occurs
/// and no other root of a number does.
///
/// ```
/// let product = cas_simplify::factor(&"2x^2 - 2y^2".parse()?)?;
/// assert_eq!(product.to_string(), "2*(x - y)*(x + y)");
/// # Ok::<(), cas_core::Error>(())
/// ```
pub fn factor(expr: &Expr) -> Result<Expr> {
    let split = |sum: &Expr| {
        let is_root = |part: &Expr| {
            part.base_and_exponent().0.is_number() && part.args().last().is_some_and(Expr::is_number)
        };
        let is_gaussian = sum.has(&cas_core::Constant::I.into()) && !sum.any(is_root);
        if is_gaussian { over_field(sum, &[]) } else { over_integers(sum, Poly::factor) }
    };
    each_exact_value(expr, |value| by_sums(value, &split))
}

/// Like [`factor`], but `I` is a variable like any other.
pub(crate) fn factored(expr: &Expr) -> Result<Expr> {
    by_sums(expr, &|sum| over_integers(sum, Poly::factor))
}

/// The product of powers of square-free polynomials.
pub fn square_free(expr: &Expr) -> Result<Expr> {
    each_exact_value(expr, |value| over_integers(value, Poly::square_free))
}

/// Like [`factor`], over the field of the roots of rational numbers in `expr` and in `extension`.
pub fn factor_over(expr: &Expr, extension: &[Expr]) -> Result<Expr> {
    for number in extension {
        let is_root = |part: &Expr| {
            part.base_and_exponent().0.is_number() || part.as_constant() == Some(cas_core::Constant::I)
        };
        if number.has_symbols() || !Generators::of([number]).exprs().all(is_root) {
            return Err(Error::unsupported(format!("{number} is not made of roots of rational numbers")));
        }
    }
    each_exact_value(expr, |value| by_sums(value, &|sum| over_field(sum, extension)))
}

/// The irreducible factors modulo `prime` of a polynomial in one variable, with coefficients about 0.
pub fn factor_modulo(expr: &Expr, prime: &Integer) -> Result<Expr> {
    let field = Residues::new(prime.clone()).filter(|_| cas_core::number_theory::is_prime(prime));
    let field = field.ok_or_else(|| Error::domain(format!("the modulus {prime} is not prime")))?;
    each_exact_value(expr, |value| {
        let mut generators = Generators::of([value]);
        let poly = generators.poly(value).filter(|poly| poly.variable_count() <= 1);
        let poly = poly.ok_or_else(|| {
            Error::unsupported(format!("{value} is not an integer polynomial in one variable"))
        })?;
        let about_zero = |c: &Integer| if c + c > *prime { c - prime } else { c.clone() };
        let image = Dense::from_poly(field.clone(), &poly, 0);
        let written = |(factor, power): (Dense<Residues>, u32)| {
            generators.expr(&Poly::univariate(0, factor.coefficients().iter().map(about_zero))).pow(power)
        };
        Ok(Expr::product(
            image.factor().into_iter().map(written).chain([about_zero(&image.leading_coefficient()).into()]),
        ))
    })
}

/// Keeps what is a product or a power already, so that `(x + 1)^1000` is never expanded.
fn by_sums(expr: &Expr, split: &dyn Fn(&Expr) -> Result<Expr>) -> Result<Expr> {
    let split_base = |factor: &Expr| {
        let (base, exponent) = factor.base_and_exponent();
        let base = match base.view() {
            View::Add(_) => split(base)?,
            View::Mul(_) | View::Pow(..) => budget::deeper(|| by_sums(base, split))?,
            _ => return Ok(factor.clone()),
        };
        if base.is_zero() && exponent.has_minus_sign() {
            return Err(Error::domain(format!("{expr} divides by zero")));
        }
        Ok(base.pow(exponent))
    };
    let has_inner_sum =
        |term: &Expr| term.factors().iter().any(|factor| factor.base_and_exponent().0.is_sum());
    let product = if expr.terms().iter().any(has_inner_sum) { joined(expr) } else { expr.clone() };
    let parts = product.factors().iter().map(split_base).collect::<Result<Vec<_>>>()?;
    Ok(if parts.len() > 1 { without_opposites(&Expr::product(parts)) } else { Expr::product(parts) })
}

/// Writes a whole power of `1 - x` by `x - 1` where that is a factor too.
fn without_opposites(product: &Expr) -> Expr {
    let exponents: FxHashMap<&Expr, &Expr> = product.factors().iter().map(Expr::base_and_exponent).collect();
    let turned = |factor: &Expr| {
        let (base, exponent) = factor.base_and_exponent();
        let opposite = (base.is_sum() && exponent.is_integer())
            .then(|| Expr::sum(base.terms().iter().map(|term| -term)))?;
        let gives_way = !exponents.get(&opposite)?.is_integer() || base.has_minus_sign();
        // The sign stays apart, or it would be distributed over the sum again.
        gives_way.then(|| [Expr::from(-1).pow(exponent), opposite.pow(exponent)])
    };
    let parts = |factor: &Expr| turned(factor).unwrap_or_else(|| [Expr::one(), factor.clone()]);
    Expr::product(product.factors().iter().flat_map(parts))
}

fn over_integers(expr: &Expr, split: fn(&Poly) -> Factorization) -> Result<Expr> {
    let mut generators = Generators::of([expr]);
    let fraction = read(&mut generators, expr)?;
    Ok(generators.product(&split(fraction.numerator())) / generators.product(&split(fraction.denominator())))
}

fn over_field(expr: &Expr, extension: &[Expr]) -> Result<Expr> {
    let mut generators = Generators::of(extension.iter().chain([expr]));
    let fraction = read(&mut generators, expr)?;
    let field = generators.number_field();

    let [above, below] =
        [fraction.numerator(), fraction.denominator()].map(|part| field_product(&generators, &field, part));
    Ok(above / below)
}

fn field_product(generators: &Generators, field: &Tower, poly: &Poly) -> Expr {
    if poly.is_zero() {
        return Expr::zero();
    }
    let factors = field.factors(poly);
    let product: Poly = factors.iter().map(|(factor, power)| factor.pow(*power)).product();
    let unit = generators.quotient(&field.quotient(poly, &product));
    Expr::product(
        factors.iter().map(|(factor, power)| generators.expr(factor).pow(*power)).chain([joined(&unit)]),
    )
}
