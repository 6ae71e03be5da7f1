//! Taylor, Laurent and Puiseux series, with logarithms.

pub(crate) mod expander;
mod orders;
mod rational;
mod residue;
pub(crate) mod truncated;

use cas_core::functions::{LOG, ORDER};
use cas_core::parts::{dummy, exponent_of, infinite_sign, log, split_factors};
use cas_core::require::{require_scalar, require_variable};
use cas_core::{Error, Expr, Property, Result, budget};
use cas_simplify::tables::NAMES;
use cas_simplify::{decide, univariate};
use expander::Expander;
use truncated::{Series, compare, least};

use crate::limit::{Asymptotics, Side};
use crate::obstacle::{Obstacle, Outcome};

pub use orders::{absorb_orders, left_by_cancellation};
pub use residue::residue;

/// The series of `f` to the right of `point`, with the powers of `x - point` (of `1/x` at an infinity)
/// below `order`, and an `O(...)` for the rest.
///
/// ```
/// use cas_core::Expr;
///
/// let series = cas_series::series(&"1/sin(x)".parse()?, &Expr::symbol("x"), &Expr::zero(), 3)?;
/// assert_eq!(series.to_string(), "1/x + x/6 + O(x**3)");
/// # Ok::<(), cas_core::Error>(())
/// ```
pub fn series(f: &Expr, x: &Expr, point: &Expr, order: i64) -> Result<Expr> {
    series_from(f, x, point, order, Side::Right)
}

/// Like [`series`], but from the left if `side` says so.
pub fn series_from(f: &Expr, x: &Expr, point: &Expr, order: i64, side: Side) -> Result<Expr> {
    require_variable(x)?;
    require_scalar(f)?;
    crate::limit::require_point(point, x)?;
    if !f.has(x) {
        return Ok(f.clone());
    }
    budget::guard(|| {
        let fast = (point.is_zero() && order > 0).then(|| taylor(f, x, order as usize)).flatten();
        fast.map_or_else(|| general(f, x, point, order, side), Ok).map_err(|obstacle| {
            Error::unsupported(format!("no series of {f} is known at {point}: {}", obstacle.reason()))
        })
    })
}

/// The expression without its `O(...)` terms.
pub fn remove_order(expr: &Expr) -> Expr {
    expr.replace(|part| part.args_of(ORDER).map(|_| Expr::zero()))
}

fn taylor(f: &Expr, x: &Expr, length: usize) -> Option<Expr> {
    let series = rational::taylor(f, x, length)?;
    let terms = series.coefficients().iter().enumerate().filter(|(_, c)| !c.is_zero());
    let sum = Expr::sum(terms.map(|(k, c)| x.pow(k) * c.clone()));
    let is_whole = !f
        .any(|part| part.size() > 1 && !part.is_sum() && !part.is_product() && !is_whole_power(part))
        && univariate::coefficients(f, x).is_some_and(|all| all.len() <= length);
    Some(if is_whole { sum } else { sum + ORDER.call([x.pow(length)]) })
}

fn is_whole_power(expr: &Expr) -> bool {
    expr.base_and_exponent().1.as_i64().is_some_and(|n| (2..1000).contains(&n))
}

fn general(f: &Expr, x: &Expr, point: &Expr, order: i64, side: Side) -> Outcome<Expr> {
    let mut asymptotics = Asymptotics::new(&[f, point]);
    let large = asymptotics.x.clone();
    let w = dummy(&[Property::Positive], &[f, point, &large]);
    let way = if side == Side::Left { -1 } else { 1 };
    let (moving, small) = match infinite_sign(point) {
        Some(sign) => (&large * sign, x.recip() * sign),
        None => (point + way / &large, (x - point) * way),
    };
    let bare = f.replace(|part| Some(ORDER.call([&part.args_of(ORDER)?[0]])));
    let regular = asymptotics.regular(&bare.subs(x, &moving))?;
    Obstacle::Oscillation.if_met(asymptotics.oscillates())?;
    let (log_w, order) = (-&large, Expr::from(order));
    let (body, mut outside) =
        without_essential_factor(&regular.subs(&large, w.recip()), &w, &mut asymptotics)?;
    let (mut length, mut reached, mut stalls) = (3, None, 0);
    let series = loop {
        let expansion = Expander::new(&mut asymptotics, &w, &log_w, length).series(&body);
        if !matches!(expansion, Err(Obstacle::TooFewTerms)) {
            let mut series = expansion?;
            let symbolic = series.valuation().map_or_else(Expr::zero, |exponent| {
                Expr::sum(exponent.terms().iter().filter(|term| term.has_symbols()))
            });
            series = series.scaled(&Expr::one(), &-&symbolic)?;
            // The logarithms of the order term are those of the first term that is left out.
            let has_logarithms = body.calls(LOG);
            let reach = series.order.as_ref().map(|end| compare(end, &order)).transpose()?;
            let is_enough = reach.is_none_or(|reach| reach.is_gt() || reach.is_eq() && !has_logarithms);
            let is_stuck = series.order == reached && body.calls(ORDER) && stalls > 0;
            if is_enough || is_stuck {
                outside *= w.pow(symbolic);
                break series;
            }
            stalls = if series.order == reached { stalls + 1 } else { 0 };
            reached = series.order;
        } else {
            stalls += 1;
        }
        Obstacle::TooFewTerms.if_met(stalls > 6)?;
        length += (length / 3).max(2);
    };
    let in_x = |expr: &Expr| {
        let log_small = if point.has_infinity() { -log(&small.recip()) } else { log(&small) };
        let by_powers = expr.replace(|part| {
            let (base, exponent) = part.base_and_exponent();
            (*base == w && point.has_infinity()).then(|| small.recip().pow(-exponent))
        });
        by_powers.subs_all(&[(w.clone(), small.clone()), (large.clone(), -log_small)])
    };
    let (kept, size) = cut_at(series, &order, &w, &large)?;
    let place = (!point.is_zero()).then(|| Expr::tuple([x, point]));
    let rest = size.map(|size| {
        let size = split_factors(&in_x(&size), x).1;
        let is_plain = place.is_none() && size.has(x);
        ORDER.call([size].into_iter().chain((!is_plain).then(|| Expr::tuple([x, point]))))
    });
    let result = in_x(&outside) * (in_x(&kept.to_expr(&w)) + rest.unwrap_or_else(Expr::zero));
    if result.calls(NAMES.powers) { Err(Obstacle::UnknownExpansion) } else { Ok(result) }
}

/// The terms below `order`, and the size of the others if there are any.
fn cut_at(mut series: Series, order: &Expr, w: &Expr, log_size: &Expr) -> Outcome<(Series, Option<Expr>)> {
    let sides =
        series.terms.iter().map(|term| compare(&term.exponent, order)).collect::<Outcome<Vec<_>>>()?;
    let dropped = series.terms.split_off(sides.partition_point(|side| side.is_lt()));
    let logarithms = dropped.first().filter(|term| term.exponent == *order);
    let degree = logarithms
        .and_then(|term| univariate::coefficients(&term.coefficient, log_size))
        .map_or(0, |c| c.len() - 1);
    let end = least(series.order.clone(), Some(order.clone()))?;
    let size = end.filter(|_| series.order.is_some() || !dropped.is_empty());
    series.terms.retain(|term| !decide::is_zero(&term.coefficient).is_yes());
    Ok((series, size.map(|end| w.pow(end) * log_size.pow(degree))))
}

/// Splits off an exponential factor that grows or falls faster than any power.
fn without_essential_factor(body: &Expr, w: &Expr, asymptotics: &mut Asymptotics) -> Outcome<(Expr, Expr)> {
    let Some(exponent) = body.factors().iter().find_map(exponent_of) else {
        return Ok((body.clone(), Expr::one()));
    };
    let log_w = -&asymptotics.x;
    let parts = |length| Expander::new(asymptotics, w, &log_w, length).series(exponent)?.around_constant();
    let mut attempts = [3, 8, 20].into_iter().map(parts);
    let found = attempts.find(|parts| !matches!(parts, Err(Obstacle::TooFewTerms)));
    let large = found.ok_or(Obstacle::TooFewTerms)??.0.to_expr(w);
    Ok((body * (-&large).exp(), large.exp()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fast_path_agrees_with_the_general_one() {
        let (x, mut rng) = (Expr::symbol("x"), fastrand::Rng::with_seed(7));
        let shapes = "[sin(x), tan(x), exp(x) - 1, log(1 + x), atan(x), asin(x), asinh(x), atanh(x), tanh(x),
            1 - sec(x), (1 - x)^(1/3) - 1, x/(2 - x), x*cosh(x), x^2 + 3*x, cos(x/3) - 1, sinh(x), x*(x - 3/2)^(-2)]";
        let shapes: Expr = shapes.parse().unwrap();
        for _ in 0..40 {
            let mut pick = || rng.choice(shapes.args()).unwrap().clone();
            let f = pick().subs(&x, pick()) * pick() + pick().exp();
            assert_eq!(taylor(&f, &x, 7), general(&f, &x, &Expr::zero(), 7, Side::Right).ok(), "{f}");
        }
    }
}
