//! Arithmetic on series that end in order terms.

use cas_core::functions::ORDER;
use cas_core::parts::split_factors;
use cas_core::{Expr, Result, budget};
use cas_simplify::polish::expand;

use crate::limit::{Side, one_sided};

/// The variable of an order term, and the point that it tends to.
fn approach(order: &[Expr]) -> Option<(Expr, Expr)> {
    match (order.get(1).and_then(Expr::as_items), &order[0].free_symbols()[..]) {
        (Some([x, point]), _) => Some((x.clone(), point.clone())),
        (None, [x]) => Some(((*x).into(), Expr::zero())),
        _ => None,
    }
}

/// Multiplies out, and drops the terms that the largest order term covers. Orders in several variables, or
/// at several points, are left as they are.
pub fn absorb_orders(expr: &Expr) -> Result<Expr> {
    budget::guard(|| Ok(absorbed(expr).unwrap_or_else(|| expr.clone())))
}

/// What stays uncertain where a series stands both above and below the bar: the two order terms differ.
pub fn left_by_cancellation(factors: &[Expr]) -> Option<Expr> {
    let powers = || factors.iter().flat_map(Expr::factors).map(Expr::base_and_exponent);
    powers().filter(|(base, exponent)| exponent.has_minus_sign() && base.is_sum()).find_map(|(series, _)| {
        let order = series.terms().iter().find(|term| term.args_of(ORDER).is_some())?;
        let known = Expr::sum(series.terms().iter().filter(|term| *term != order));
        powers()
            .any(|(base, exponent)| base == series && !exponent.has_minus_sign())
            .then(|| order / known + 1)
    })
}

fn absorbed(expr: &Expr) -> Option<Expr> {
    let orders: Vec<&[Expr]> = expr.postorder().filter_map(|part| part.args_of(ORDER)).collect();
    let (x, point) = approach(orders.first()?)
        .filter(|first| orders.iter().all(|order| approach(order).as_ref() == Some(first)))?;
    let is_order = |factor: &Expr| {
        let (base, exponent) = factor.base_and_exponent();
        base.args_of(ORDER).is_some() && exponent.as_i64().is_some_and(|count| count > 0)
    };
    // Away from 0 the terms stay in powers of the distance from the point.
    let shift = if point.has_infinity() { Expr::zero() } else { point.clone() };
    let centre = &point - &shift;
    let bare = expr.replace(|part| Some(ORDER.call([&part.args_of(ORDER)?[0]])));
    let opened = expand(&bare.subs(&x, &(&x + &shift)));
    let (bounds, mut terms): (Vec<&Expr>, Vec<&Expr>) =
        opened.terms().iter().partition(|term| term.factors().iter().any(is_order));
    let size =
        |term: &&Expr| split_factors(&term.replace(|part| Some(part.args_of(ORDER)?[0].clone())), &x).1;
    let is_covered = |small: &Expr, large: &Expr| {
        !small.calls(ORDER)
            && one_sided(&(small / large), &x, &centre, Side::Right)
                .is_some_and(|ratio| !ratio.has_infinity())
    };
    let sizes: Vec<Expr> = bounds.iter().map(size).collect();
    let largest = sizes.iter().find(|large| sizes.iter().all(|small| is_covered(small, large)))?;
    terms.retain(|term| !is_covered(term, largest));
    let back = |part: &Expr| part.subs(&x, &(&x - &shift));
    let is_plain = point.is_zero() && largest.has(&x);
    let order = ORDER.call([back(largest)].into_iter().chain((!is_plain).then(|| Expr::tuple([&x, &point]))));
    Some(back(&Expr::sum(terms)) + order)
}
