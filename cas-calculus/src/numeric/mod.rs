//! Numeric values of integrals, sums and roots. A hint says where an error is estimated, not proven.

mod enclosure;
mod integral;
mod newton;
pub(crate) mod quadrature;
mod series;

use cas_core::decimals::exact;
use cas_core::functions::{INTEGRAL, LIMIT, PRODUCT, SUM};
use cas_core::parts::log;
use cas_core::{Error, Expr, Result, View, budget};

use crate::evaluate;

pub use newton::{nsolve, nsolve_between};

/// The digits that a part of a larger expression has beyond those asked for.
const SPARE_DIGITS: u32 = 10;

/// Like [`Expr::approximate`], but definite integrals, sums, products and limits get values too: exactly
/// where that succeeds, and else by quadrature or extrapolation. A `limit` error says that this did not settle.
///
/// ```
/// let area = cas_calculus::approximate(&"Integral(x^x, (x, 0, 1))".parse()?, 12)?;
/// assert_eq!(area.to_string(), "0.783430510712");
/// # Ok::<(), cas_core::Error>(())
/// ```
pub fn approximate(expr: &Expr, digits: u32) -> Result<Expr> {
    if !expr.any(is_operation) {
        return expr.approximate(digits);
    }
    Expr::one().approximate(digits)?;
    budget::guard(|| {
        let at = |work: u32| {
            let mut failure = None;
            let value = exact(expr).replace(|part| {
                is_operation(part).then(|| {
                    exact(
                        &operation(part, work)
                            .map_err(|error| failure = Some(error))
                            .unwrap_or_else(|()| part.clone()),
                    )
                })
            });
            failure.map_or(Ok(value), Err)
        };
        if is_operation(expr) {
            return at(digits)?.approximate(digits);
        }
        // The parts may cancel, so two precisions must agree.
        let mut last = at(digits + SPARE_DIGITS / 2)?.approximate(digits)?;
        for factor in [1, 2, 4] {
            let next = at((digits + SPARE_DIGITS) * factor)?.approximate(digits)?;
            if std::mem::replace(&mut last, next.clone()) == next {
                return Ok(next);
            }
        }
        Err(unsettled("value"))
    })
}

fn is_operation(part: &Expr) -> bool {
    let is_ranged = [INTEGRAL, SUM, PRODUCT]
        .iter()
        .any(|head| part.args_of(*head).is_some_and(|args| args[1].args().len() == 3));
    (is_ranged || part.args_of(LIMIT).is_some()) && part.free_symbols().is_empty()
}

fn operation(call: &Expr, digits: u32) -> Result<Expr> {
    let value = evaluate(call)?;
    let View::Call(head, [f, range]) = call.view() else { return Ok(value) };
    let [x, low, high] = range.args() else { return Ok(value) };
    match head {
        _ if !value.any(is_operation) => Ok(value),
        _ if head == INTEGRAL => integral::integral(f, x, low, high, digits),
        _ if head == SUM => series::sum(f, x, low, high, digits),
        _ => rounded(&exact(&series::sum(&log(f), x, low, high, digits + SPARE_DIGITS)?).exp(), digits),
    }
}

fn warn_of_estimate(what: &str) {
    cas_rules::context::hint(format!("the digits of the {what} are estimated, not proven"));
}

fn unsettled(what: &str) -> Error {
    Error::limit(format!(
        "the digits of the {what} do not settle: it may be 0, diverge, or oscillate too much"
    ))
}

/// About the decimal logarithm of a decimal number's size: `-oo` for 0, and `oo` for what is no number.
fn magnitude(value: &Expr) -> f64 {
    match value.view() {
        View::Float(x) => {
            x.mantissa().to_f64().abs().log10().min(x.mantissa().bits() as f64 * std::f64::consts::LOG10_2)
                + x.exponent() as f64
        }
        View::Rational(q) if !q.is_zero() => magnitude(&cas_core::Float::from_rational(q, 15).into()),
        View::Rational(_) => f64::NEG_INFINITY,
        View::Add(terms) => terms.iter().map(magnitude).fold(f64::NEG_INFINITY, f64::max),
        View::Mul(factors) => factors.iter().map(magnitude).sum(),
        View::Constant(cas_core::Constant::I) => 0.0,
        _ => f64::INFINITY,
    }
}

/// Rounds a number, and drops a real or imaginary part that lies below the last digit of the other.
fn rounded(value: &Expr, digits: u32) -> Result<Expr> {
    let value = exact(value).approximate(digits)?;
    let is_seen = |part: &&Expr| magnitude(part) >= magnitude(&value) - f64::from(digits);
    Ok(Expr::sum(value.terms().iter().filter(is_seen)))
}
