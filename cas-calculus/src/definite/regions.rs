//! Regions of the parameters in which an integral may converge.
//!
//! A region is only a proposal. The parameter is written by a positive one that sweeps the region, and the
//! integral is then found with no more than that assumption.

use std::cmp::min_by_key;

use cas_core::effort::briefly;
use cas_core::parts::split_factors;
use cas_core::{Assumptions, Expr, Property, Rational, Symbol, Truth, View, functions as f};
use cas_series::limit::{Side, one_sided};
use cas_simplify::polish::{expand, normal, tidy};
use cas_simplify::univariate::linear;

use super::{inner_points, known};

#[derive(Clone, PartialEq)]
pub(super) struct Region {
    pub parameter: Expr,
    /// The parameter, by `positive`.
    pub image: Expr,
    positive: Expr,
    /// `positive`, by the parameter.
    inverse: Expr,
    pub condition: Expr,
}

impl Region {
    /// `None` if the sign of the parameter is known.
    pub fn positive(symbol: Symbol) -> Option<Self> {
        let parameter = Some(Expr::from(symbol)).filter(|p| p.is(Property::Positive) == Truth::Unknown)?;
        let positive = Expr::from(symbol.assuming(symbol.assumptions().and(Property::Positive)?));
        let condition = f::GREATER.call([&parameter, &Expr::zero()]);
        Some(Self { image: positive.clone(), positive, inverse: parameter.clone(), parameter, condition })
    }

    /// Where those `margins` that depend on this parameter alone are positive.
    pub fn within(symbol: Symbol, margins: &[Expr]) -> Option<Self> {
        let parameter = Expr::from(symbol);
        let (mut lows, mut highs): (Vec<Rational>, Vec<Rational>) = Default::default();
        for (rest, slope) in margins.iter().filter_map(|margin| linear(margin, &parameter)) {
            if let (Some(rest), Some(slope)) =
                (rest.as_rational(), slope.as_rational().filter(|s| !s.is_zero()))
            {
                if slope.is_negative() { &mut highs } else { &mut lows }.push(-(rest / slope));
            }
        }
        if lows.is_empty() && highs.is_empty() {
            return None;
        }
        lows.extend(parameter.is(Property::Positive).is_yes().then_some(Rational::ZERO));
        highs.extend(parameter.is(Property::Negative).is_yes().then_some(Rational::ZERO));
        let (low, high) = (lows.into_iter().max(), highs.into_iter().min());
        // An integer stays one, so that its special values are still seen.
        let is_whole = parameter.is(Property::Integer).is_yes();
        if low.as_ref().zip(high.as_ref()).is_some_and(|(low, high)| low >= high || is_whole) {
            return None;
        }
        let [low, high] = [(low, f::FLOOR), (high, f::CEILING)].map(|(bound, round)| {
            bound.map(Expr::from).map(|at| if is_whole { round.call([at]) } else { at })
        });
        let kind = if is_whole { Property::Integer } else { Property::Real };
        let p = Expr::from(symbol.assuming(Assumptions::from(Property::Positive).and(kind)?));
        let (image, inverse) = match (&low, &high) {
            (Some(low), Some(high)) => {
                ((low + high * &p) / (&p + 1), (&parameter - low) / (high - &parameter))
            }
            (Some(low), None) => (low + &p, &parameter - low),
            (None, high) => (high.as_ref()? - &p, high.as_ref()? - &parameter),
        };
        let bounds = [(f::GREATER, low), (f::LESS, high)];
        let condition =
            f::AND.call(bounds.into_iter().filter_map(|(is, bound)| Some(is.call([&parameter, &bound?]))));
        Some(Self { parameter, image, positive: p, inverse, condition })
    }
}

/// An expression in the parameters again.
pub(super) fn restored(expr: &Expr, regions: &[Region]) -> Expr {
    let back: Vec<_> =
        regions.iter().map(|region| (region.positive.clone(), region.inverse.clone())).collect();
    let plain = expr.subs_all(&back);
    if regions.iter().all(|region| region.inverse == region.parameter) {
        return plain;
    }
    tidy(&plain.map_bottom_up(|part| match part.view() {
        View::Call(..) | View::Pow(..) => {
            part.map_args(|arg| min_by_key(expand(&normal(arg)), normal(arg), Expr::size))
        }
        _ => part,
    }))
}

/// What must be positive for the integral to converge where the integrand goes like a power.
pub(super) fn margins(integrand: &Expr, x: &Expr, low: &Expr, high: &Expr) -> Vec<Expr> {
    let has_parameter = |part: &Expr| part.has(x) && part.base_and_exponent().1.has_symbols();
    if !integrand.any(has_parameter) {
        return Vec::new();
    }
    let varying = split_factors(integrand, x).1;
    if let Some(strip) = known::mellin_margins(&varying, x).filter(|_| low.is_zero() && high.has_infinity()) {
        return strip;
    }
    let inner = briefly(|| inner_points(integrand, x, low, high)).unwrap_or_default();
    let ends =
        inner.iter().take(4).chain([low]).map(|point| (point, Side::Right)).chain([(high, Side::Left)]);
    let margin = |term: &Expr, end: &Expr, side| {
        let distance = if end.has_infinity() { x.clone() } else { x - end };
        let order = |factor: &Expr| {
            let (base, power) = factor.base_and_exponent();
            let (base, power) = if power.has(x) { (factor, &Expr::one()) } else { (base, power) };
            let order = briefly(|| one_sided(&(&distance * base.diff(x) / base), x, end, side))?;
            (!order.has_infinity()).then(|| order * power)
        };
        let margin = normal(&(term.factors().iter().map(order).sum::<Option<Expr>>()? + 1));
        Some(if end.has_infinity() { -margin } else { margin })
    };
    ends.flat_map(|(end, side)| varying.terms().iter().filter_map(move |term| margin(term, end, side)))
        .collect()
}
