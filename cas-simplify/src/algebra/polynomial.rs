//! Expressions as polynomials: coefficients, degrees, division, gcds and resultants.

use std::collections::BTreeMap;

use cas_core::{Constant, Error, Expr, Rational, Result, budget};
use cas_poly::{Generators, Poly, RationalFunction};

use super::{each_value, expanded, made_exact, made_inexact, main_variable, read};

/// The factors of `term` that are a power of `x`, and the other factors.
fn split_power(term: &Expr, x: &Expr) -> (Expr, Expr) {
    let power_of = |part: &Expr| {
        let (base, unit) = part.base_and_exponent();
        let factor = term.factors().iter().map(Expr::base_and_exponent).find(|factor| factor.0 == base)?;
        Some(factor.1 / unit).filter(|exponent| unit.is_number() || exponent.is_number())
    };
    let exponents: Option<Vec<_>> = x.factors().iter().map(power_of).collect();
    match exponents.filter(|exponents| x.is_commutative() && exponents.iter().all(|e| *e == exponents[0])) {
        Some(exponents)
            if x.base_and_exponent().1.is_one() && !x.is_product() || exponents[0].is_integer() =>
        {
            (exponents[0].clone(), term / x.pow(&exponents[0]))
        }
        _ => (Expr::zero(), term.clone()),
    }
}

fn check_pattern(x: &Expr) -> Result<()> {
    if x.is_number() || super::is_container(x) {
        Err(Error::domain(format!("expected a variable, found {x}")))
    } else {
        Ok(())
    }
}

/// Gathers the terms with equal powers of the first of `variables`; the terms without it go to the next.
/// Nothing is expanded.
pub fn collect(expr: &Expr, variables: &[Expr]) -> Result<Expr> {
    variables.iter().try_for_each(check_pattern)?;
    each_value(expr, &mut |value| Ok(collected(value, variables)))
}

fn collected(expr: &Expr, variables: &[Expr]) -> Expr {
    let Some((x, others)) = variables.split_first() else { return expr.clone() };
    if expr.is_product() || expr.base_and_exponent().0.is_sum() && !expr.is_sum() {
        return expr.map_args(|arg| collected(arg, variables));
    }
    let mut groups = BTreeMap::<Expr, Vec<Expr>>::new();
    for (exponent, rest) in expr.terms().iter().map(|term| split_power(term, x)) {
        groups.entry(exponent).or_default().push(rest);
    }
    Expr::sum(
        groups.into_iter().map(|(exponent, terms)| collected(&Expr::sum(terms), others) * x.pow(exponent)),
    )
}

/// The coefficient of `x^exponent` in the expansion of `expr`.
pub fn coeff(expr: &Expr, x: &Expr, exponent: &Expr) -> Result<Expr> {
    check_pattern(x)?;
    each_value(expr, &mut |value| {
        let wanted = |term| {
            Some(split_power(term, x))
                .filter(|(found, rest)| found == exponent && !(found.is_zero() && rest.has(x)))
        };
        Ok(Expr::sum(expanded(value).terms().iter().filter_map(wanted).map(|(_, rest)| rest)))
    })
}

/// Some expressions as polynomials in one of their generators, over the fractions in the others.
struct Operands<const N: usize> {
    generators: Generators,
    parts: [RationalFunction; N],
    digits: Option<u32>,
}

impl<const N: usize> Operands<N> {
    fn read(exprs: [&Expr; N]) -> Result<Self> {
        if let Some(container) = exprs.iter().find(|expr| super::is_container(expr)) {
            return Err(Error::domain(format!("expected a polynomial, found {container}")));
        }
        let exact = exprs.map(made_exact);
        let mut generators = Generators::of(exact.iter().map(|part| &part.0));
        let parts: Vec<_> = exact.iter().map(|part| read(&mut generators, &part.0)).collect::<Result<_>>()?;
        let digits = exact.iter().filter_map(|part| part.1).min();
        Ok(Self { generators, parts: std::array::from_fn(|index| parts[index].clone()), digits })
    }

    fn in_variable(exprs: [&Expr; N], x: &Expr) -> Result<(Self, usize)> {
        let operands = Self::read(exprs)?;
        let subject = if N == 1 { exprs[0].clone() } else { Expr::list(exprs) };
        let variable = main_variable(&operands.generators, x, &subject, "polynomial")?;
        match exprs.iter().zip(&operands.parts).find(|(_, part)| part.denominator().has_variable(variable)) {
            Some((expr, _)) => Err(Error::domain(format!("{expr} is not a polynomial in {x}"))),
            None => Ok((operands, variable)),
        }
    }

    fn write(&self, numerator: Poly, denominator: Poly) -> Result<Expr> {
        let fraction = RationalFunction::new(numerator, denominator)
            .and_then(|q| self.generators.number_field().reduce(q));
        let quotient = self.generators.quotient(&fraction.ok_or_else(|| Error::domain("division by zero"))?);
        // Powers of radicals may have turned into sums.
        let has_radicals = self.generators.exprs().any(|generator| generator.base_and_exponent().0.is_sum());
        Ok(made_inexact(&if has_radicals { expanded(&quotient) } else { quotient }, self.digits))
    }
}

/// The degree of a polynomial in `x`; `-oo` for 0.
pub fn degree(expr: &Expr, x: &Expr) -> Result<Expr> {
    budget::guard(|| {
        let mut total = Expr::zero();
        // The degree of a product needs no expansion.
        for factor in expr.factors() {
            let (base, power) = match factor.base_and_exponent() {
                (base, power) if base.is_sum() && power.is_integer() && !power.has_minus_sign() => {
                    (base, power.clone())
                }
                _ => (factor, Expr::one()),
            };
            let (Operands { parts: [part], .. }, variable) = Operands::in_variable([base], x)?;
            total += if part.is_zero() {
                -Expr::from(Constant::Infinity)
            } else {
                power * part.numerator().degree(variable)
            };
        }
        Ok(total)
    })
    .or_else(|error| {
        let quotient = super::cancel(expr)?;
        if quotient == *expr || !expr.is_product() { Err(error) } else { degree(&quotient, x) }
    })
}

/// The quotient and remainder of polynomials in `x`, whose coefficients may be fractions in the other
/// symbols. Without `x`, no term of the remainder is a multiple of the divisor's lexicographic lead.
pub fn div(dividend: &Expr, divisor: &Expr, x: Option<&Expr>) -> Result<(Expr, Expr)> {
    budget::guard(|| {
        let (operands, mut variable) = match x {
            Some(x) => Operands::in_variable([dividend, divisor], x)
                .map(|(operands, variable)| (operands, Some(variable)))?,
            None => (Operands::read([dividend, divisor])?, None),
        };
        let ([a, b], field) = (&operands.parts, operands.generators.number_field());
        if b.is_zero() {
            return Err(Error::domain("division by zero"));
        }
        if variable.is_none() {
            if let Some(part) =
                [dividend, divisor].iter().zip([a, b]).find(|part| !part.1.denominator().is_constant())
            {
                return Err(
                    Error::domain(format!("{} is not a polynomial", part.0)).with_hint("name the variable")
                );
            }
            let symbols: Vec<_> =
                b.numerator().variables().filter(|&v| !field.occurs_in(&Poly::variable(v))).collect();
            variable = (field.occurs_in(b.numerator()) || symbols.len() == 1)
                .then(|| symbols.first().copied().unwrap_or(operands.generators.exprs().len()));
        }
        let (quotient, remainder) = match variable {
            Some(variable) => {
                let (quotient, remainder) = field.dense(a, variable).div_rem(&field.dense(b, variable));
                (quotient.to_fraction(variable), remainder.to_fraction(variable))
            }
            None => reduced(a, b),
        };
        let write =
            |part: RationalFunction| operands.write(part.numerator().clone(), part.denominator().clone());
        Ok((write(quotient)?, write(remainder)?))
    })
}

/// Division by leading terms, over the rationals.
fn reduced(dividend: &RationalFunction, divisor: &RationalFunction) -> (RationalFunction, RationalFunction) {
    let lead = |part: &RationalFunction| {
        RationalFunction::new(part.numerator().terms().next()?.to_poly(), part.denominator().clone())
    };
    let (mut quotient, mut remainder, mut rest) = (Vec::new(), Vec::new(), dividend.clone());
    let inverse = lead(divisor).and_then(|lead| lead.recip());
    while let (Some(top), Some(inverse)) = (lead(&rest), &inverse) {
        let factor = &top * inverse;
        if factor.denominator().is_constant() {
            rest -= &factor * divisor;
            quotient.push(factor);
        } else {
            rest -= &top;
            remainder.push(top);
        }
    }
    (quotient.into_iter().sum(), remainder.into_iter().sum())
}

/// The greatest common divisor of numbers or polynomials. With fractions as coefficients it is monic.
pub fn gcd(a: &Expr, b: &Expr) -> Result<Expr> {
    common(a, b, false)
}

/// The least common multiple of numbers or polynomials. With fractions as coefficients it is monic.
pub fn lcm(a: &Expr, b: &Expr) -> Result<Expr> {
    common(a, b, true)
}

fn common(a: &Expr, b: &Expr, multiple: bool) -> Result<Expr> {
    budget::guard(|| {
        let operands = Operands::read([a, b])?;
        let ([a, b], field) = (&operands.parts, operands.generators.number_field());
        let is_algebraic = field.occurs_in(a.numerator()) || field.occurs_in(b.numerator());
        let divisor = if is_algebraic {
            field.gcd(a.numerator(), b.numerator())
        } else {
            a.numerator().gcd(b.numerator())
        };
        let (above, below) = match (multiple, is_algebraic && !divisor.is_zero()) {
            (false, _) => (divisor, a.denominator().lcm(b.denominator())),
            (true, false) => (a.numerator().lcm(b.numerator()), a.denominator().gcd(b.denominator())),
            (true, true) => field.quotient(&(a.numerator() * b.numerator()), &divisor).into_parts(),
        };
        let has_fractions = operands.parts.iter().any(|part| !part.denominator().content().is_one());
        if has_fractions && !above.is_zero() && operands.parts.iter().any(|part| part.as_constant().is_none())
        {
            let lead = Rational::new(above.leading_coefficient().clone(), below.content());
            return operands.write(above.scale(lead.denominator()), below.scale(lead.numerator()));
        }
        operands.write(above, below)
    })
}

/// The resultant of two polynomials in `x`.
pub fn resultant(a: &Expr, b: &Expr, x: &Expr) -> Result<Expr> {
    budget::guard(|| {
        let (operands, variable) = Operands::in_variable([a, b], x)?;
        let [a, b] = &operands.parts;
        let scale =
            |a: &RationalFunction, b: &RationalFunction| a.denominator().pow(b.numerator().degree(variable));
        operands.write(a.numerator().resultant(b.numerator(), variable), scale(a, b) * scale(b, a))
    })
}

/// The discriminant of a polynomial in `x`.
pub fn discriminant(expr: &Expr, x: &Expr) -> Result<Expr> {
    budget::guard(|| {
        let (operands, variable) = Operands::in_variable([expr], x)?;
        let (poly, denominator) = (operands.parts[0].numerator(), operands.parts[0].denominator());
        operands
            .write(poly.discriminant(variable), denominator.pow(2 * poly.degree(variable).saturating_sub(1)))
    })
}
