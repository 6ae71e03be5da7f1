//! The fundamental theorem, with the jumps of the antiderivative taken out.

use cas_core::effort::tried;
use cas_core::functions::{INTEGRAL, Singularity};
use cas_core::parts::{dummy, pi};
use cas_core::{Expr, Symbol, View, functions as f};
use cas_series::limit::{Approach, Side, approach};
use cas_simplify::polish::normal;
use cas_simplify::{decide, univariate};
use cas_solve::breaks::is_entire;
use cas_solve::polynomial::{Radicals, roots};

use super::kinks::Breaks;
use super::pieces::Outcome;

/// The integral of a function that is smooth inside the interval.
pub(super) fn by_antiderivative(
    integrand: &Expr,
    x: &Expr,
    low: &Expr,
    high: &Expr,
    primitive: super::Primitive,
) -> Option<Outcome> {
    let antiderivative = plain_antiderivative(integrand, x, primitive)?;
    // The caller's condition keeps the integrand's own break points out of the range.
    let jumps = |primitive: &Expr| {
        let Breaks { inner, unplaced } = tried(|| Breaks::of(primitive, x, low, high))?;
        let own = std::cell::LazyCell::new(|| tried(|| Breaks::of(integrand, x, low, high)));
        let is_own = |point: &Expr| {
            own.iter().flat_map(|own| &own.unplaced).any(|other| decide::is_zero(&(point - other)).is_yes())
        };
        unplaced.iter().all(is_own).then_some(inner)
    };
    let (antiderivative, inner) = match jumps(&antiderivative) {
        Some(inner) => (antiderivative, Some(inner)),
        None => {
            let (continuous, rest) = unwound(&antiderivative, x);
            let inner = (rest != antiderivative).then(|| jumps(&rest)).flatten();
            (continuous, inner)
        }
    };
    let ends = [std::slice::from_ref(low), inner.as_deref().unwrap_or_default(), std::slice::from_ref(high)]
        .concat();
    let mut outcome = Outcome { parts: Vec::new(), is_proven: inner.is_some() };
    for pair in ends.windows(2) {
        for (point, side, sign) in [(&pair[0], Side::Right, -1), (&pair[1], Side::Left, 1)] {
            let direct = || substituted(&antiderivative, x, point);
            // A limit would put the terms of a sum over roots on one denominator.
            let is_opaque = point.has_symbols() || antiderivative.calls(f::ROOT_OF);
            let is_plain = is_opaque && ends.len() == 2 || is_entire(&antiderivative, x);
            let value = match is_plain
                .then(direct)
                .flatten()
                .map(Approach::Tends)
                .or_else(|| approach(&antiderivative, x, point, side))
            {
                Some(Approach::Tends(value)) => value,
                Some(Approach::Oscillates) => cas_core::Constant::Nan.into(),
                None => {
                    outcome.is_proven = false;
                    direct()?
                }
            };
            outcome.parts.push(value * sign);
        }
    }
    Some(outcome)
}

/// An antiderivative that takes no notice of the assumptions on `x`.
pub(super) fn plain_antiderivative(integrand: &Expr, x: &Expr, primitive: super::Primitive) -> Option<Expr> {
    let plain = Expr::from(Symbol::new(Expr::fresh_symbol("u", &[integrand]).as_symbol()?.name()));
    let antiderivative =
        primitive(&integrand.subs(x, &plain), &plain).ok().filter(|found| !found.calls(INTEGRAL))?;
    Some(over_roots(&antiderivative).subs(&plain, x))
}

/// The value at a finite point, unless a part is finite there for only some values of a parameter, as `x^n` is
/// at 0. Each part is looked at by itself, since a factor of 0 would hide it.
fn substituted(expr: &Expr, x: &Expr, point: &Expr) -> Option<Expr> {
    let value = Some(expr.subs(x, point)).filter(|value| !value.has_infinity() && !point.has_infinity())?;
    let is_conditional = |part: &Expr| {
        let there = matches!(part.view(), View::Pow(..) | View::Call(..)).then(|| part.subs(x, point));
        there.is_some_and(|there| {
            there.has_symbols()
                && there.singularities().iter().flatten().any(|one| *one == Singularity::Cut(Expr::zero()))
        })
    };
    (!expr.any(is_conditional)).then_some(value)
}

/// The integral of entire functions that steps switch on and off at unknown places. Their antiderivative is
/// continuous.
pub(super) fn across_steps(
    integrand: &Expr,
    x: &Expr,
    low: &Expr,
    high: &Expr,
    primitive: super::Primitive,
) -> Option<Outcome> {
    let is_smooth_but_for_steps = |expr: &Expr| {
        let as_constant =
            |part: &Expr| univariate::linear(&part.args_of(f::HEAVISIDE)?[0], x).map(|_| dummy(&[], &[expr]));
        is_entire(&expr.replace(as_constant), x)
    };
    if low.has_infinity() || high.has_infinity() || !is_smooth_but_for_steps(integrand) {
        return None;
    }
    let antiderivative = primitive(integrand, x).ok().filter(is_smooth_but_for_steps)?;
    Some(Outcome { parts: vec![antiderivative.subs(x, high), -antiderivative.subs(x, low)], is_proven: true })
}

/// Writes out the sums over roots, whose terms have branch cuts of their own.
fn over_roots(expr: &Expr) -> Expr {
    expr.replace(|part| {
        let [polynomial, term] = part.args_of(f::ROOT_SUM)? else { return None };
        let ([t, polynomial], [u, term]) = (polynomial.args(), term.args()) else { return None };
        let all = roots(polynomial, t, Radicals::IfShort)?;
        Some(Expr::sum(all.iter().map(|(root, count)| term.subs(u, root) * *count)))
    })
}

/// Makes each `atan(a + b*tan(u))` continuous, for a range whose jumps cannot be listed. Also returns the
/// expression with `u` for each, which has all the jumps that remain.
fn unwound(expr: &Expr, x: &Expr) -> (Expr, Expr) {
    let mend = |part: &Expr| {
        let z = &part.args_of(f::ATAN)?[0];
        let tangent = z.postorder().find(|inner| inner.args_of(f::TAN).is_some() && inner.has(x))?;
        let t = dummy(&[], &[expr]);
        let (offset, slope) =
            univariate::linear(&z.subs(tangent, &t), &t).filter(|(a, b)| !a.has(x) && !b.has(x))?;
        let angle = Some(&tangent.args()[0])
            .filter(|angle| [*angle, &offset].iter().all(|z| decide::is_real(z).is_yes()))?;
        let turns = f::FLOOR.call([normal(&(angle / pi())) + Expr::fraction(1, 2)]);
        Some((part + pi() * decide::sign(&slope)? as i32 * turns, angle.clone()))
    };
    (expr.replace(|part| Some(mend(part)?.0)), expr.replace(|part| Some(mend(part)?.1)))
}
