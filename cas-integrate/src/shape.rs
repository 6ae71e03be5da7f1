//! Questions about the form of an expression in `x`, which the packs use as conditions.

use cas_core::functions::{
    ABS, ACOS, ACOSH, ACOT, ACOTH, ACSC, ACSCH, ASEC, ASECH, ASIN, ASINH, ATAN, ATANH, DIRAC_DELTA,
    HEAVISIDE, LOG, MAX, MIN, PIECEWISE, SIGN,
};
use cas_core::{Expr, Function, Integer, View, budget};

use crate::names::{NAMES, varies};
use crate::trig::Ratio;

fn all(parts: &[Expr], test: fn(&Expr) -> bool) -> bool {
    budget::tick();
    budget::deeper(|| parts.iter().all(test))
}

/// The degree that `expr` has as a polynomial, if no terms cancel.
pub(crate) fn degree(expr: &Expr) -> Option<u64> {
    budget::tick();
    match expr.view() {
        _ if !varies(expr) => Some(0),
        View::Symbol(_) => Some(1),
        View::Add(terms) => {
            budget::deeper(|| terms.iter().try_fold(0, |most, term| Some(degree(term)?.max(most))))
        }
        View::Mul(factors) => {
            factors.iter().try_fold(0u64, |total, factor| total.checked_add(degree(factor)?))
        }
        View::Pow(base, exponent) => u64::try_from(exponent.as_i64()?).ok()?.checked_mul(degree(base)?),
        _ => None,
    }
}

pub(crate) fn is_rational(expr: &Expr) -> bool {
    match expr.view() {
        _ if !varies(expr) => true,
        View::Add(parts) | View::Mul(parts) => all(parts, is_rational),
        View::Pow(base, exponent) => exponent.is_integer() && is_rational(base),
        view => matches!(view, View::Symbol(_)),
    }
}

/// Whether `expr` is a product of constant powers of such products and of rational functions.
pub(crate) fn is_power_product(expr: &Expr) -> bool {
    match expr.view() {
        View::Mul(factors) => all(factors, is_power_product),
        View::Pow(base, exponent) => !varies(exponent) && is_power_product(base),
        View::Call(function, _) if function == NAMES.formal => true,
        _ => is_rational(expr),
    }
}

/// Whether `x` occurs under sums, products and constant powers only.
pub(crate) fn is_algebraic(expr: &Expr) -> bool {
    match expr.view() {
        _ if !varies(expr) => true,
        View::Pow(base, exponent) => !varies(exponent) && is_algebraic(base),
        View::Call(function, _) => function == NAMES.formal,
        _ => all(expr.args(), is_algebraic),
    }
}

/// Whether `function` is a logarithm or an inverse circular or hyperbolic function.
pub(crate) fn is_logarithmic(function: Function) -> bool {
    [LOG, ATAN, ATANH, ASIN, ASINH, ACOS, ACOSH, ACOT, ACOTH, ASEC, ASECH, ACSC, ACSCH].contains(&function)
}

pub(crate) fn is_elementary_function(function: Function) -> bool {
    is_logarithmic(function) || Ratio::of(function).is_some()
}

/// Whether a function other than an exponential, a circular or a hyperbolic one is applied to `x`.
pub(crate) fn has_higher_function(expr: &Expr) -> bool {
    let is_higher = |function| Ratio::of(function).is_none() && function != NAMES.formal;
    varies(expr)
        && expr
            .any(|part| matches!(part.view(), View::Call(function, _) if varies(part) && is_higher(function)))
}

/// The call, if `expr` is a constant plus a constant multiple of one call of a higher function.
pub(crate) fn affine_call(expr: &Expr) -> Option<Expr> {
    fn only_varying(parts: &[Expr]) -> Option<&Expr> {
        let mut varying = parts.iter().filter(|part| varies(part));
        varying.next().filter(|_| varying.next().is_none())
    }
    let call = only_varying(only_varying(expr.terms())?.factors())?;
    matches!(call.view(), View::Call(function, _) if Ratio::of(function).is_none() && function != NAMES.formal).then(|| call.clone())
}

/// The bases and exponents of those factors of a product of powers of polynomials that vary.
fn powers(product: &Expr) -> impl Iterator<Item = (&Expr, &Expr)> {
    product.factors().iter().filter(|factor| varies(factor)).map(Expr::base_and_exponent)
}

/// The common denominator of the exponents, if all are rational.
pub(crate) fn order(product: &Expr) -> Option<Expr> {
    let lcm = |order: Integer, (_, exponent): (&Expr, &Expr)| {
        Some(order.lcm(exponent.as_rational()?.denominator()))
    };
    powers(product).try_fold(Integer::ONE, lcm).map(Expr::from)
}

/// The exponent of `x` in the product, far from 0.
pub(crate) fn total_degree(product: &Expr) -> Option<Expr> {
    powers(product).map(|(base, exponent)| Some(exponent * degree(base)?)).sum()
}

/// How many points, infinity among them, the product of powers of coprime polynomials branches at.
pub(crate) fn branch_points(product: &Expr) -> Option<u64> {
    let finite: Option<u64> =
        powers(product).filter(|(_, exponent)| !exponent.is_integer()).map(|(base, _)| degree(base)).sum();
    Some(finite? + u64::from(!total_degree(product)?.is_integer()))
}

/// The exponent, if all the factors have the same.
pub(crate) fn common_power(product: &Expr) -> Option<Expr> {
    let (_, first) = powers(product).next()?;
    powers(product).all(|(_, exponent)| exponent == first).then(|| first.clone())
}

pub(crate) fn all_linear(product: &Expr) -> bool {
    powers(product).all(|(base, _)| degree(base) == Some(1))
}

/// Whether a sum that varies stands in a denominator.
pub(crate) fn has_pole(product: &Expr) -> bool {
    powers(product).any(|(base, exponent)| base.is_sum() && exponent.has_minus_sign())
}

/// Whether `x` is the only symbol.
pub(crate) fn is_numeric(expr: &Expr) -> bool {
    !expr.any(|part| part.as_symbol().is_some() && part != crate::names::x())
}

/// Whether `expr` is transcendental, and has neither waves nor roots nor functions whose derivatives have roots.
pub(crate) fn is_exp_log(expr: &Expr) -> bool {
    let is_foreign = |part: &Expr| match part.view() {
        View::Pow(base, exponent) => varies(base) && exponent.as_rational().is_some_and(|e| !e.is_integer()),
        View::Call(function, _) => {
            varies(part)
                && is_elementary_function(function)
                && ![LOG, ATAN, ATANH, ACOT, ACOTH].contains(&function)
        }
        _ => false,
    };
    !is_algebraic(expr) && !expr.any(is_foreign)
}

/// Steps, kinks and cases, which only the entry pack knows about.
pub(crate) const BREAKS: [Function; 7] = [ABS, DIRAC_DELTA, HEAVISIDE, MAX, MIN, PIECEWISE, SIGN];

pub(crate) fn has_breaks(expr: &Expr) -> bool {
    BREAKS.into_iter().any(|function| expr.calls(function))
}
