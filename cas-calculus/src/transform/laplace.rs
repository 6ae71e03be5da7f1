//! The Laplace transform and its inverse.

use cas_core::effort::tried;
use cas_core::functions::{AND, GREATER, HEAVISIDE, LAPLACE_TRANSFORM, MAX, RE};
use cas_core::parts::{dummy, infinity};
use cas_core::{Expr, Property, Result};
use cas_simplify::polish::{factor, simplify};
use cas_simplify::tables::NAMES;
use cas_simplify::univariate::Quotient;

use super::{LAPLACE, S, Transformed, integral, transformed};
use crate::definite::{has_impulse, inner_points, smooth_form};

/// The integral of `f*exp(-s*t)` over `t` from just below 0 to infinity. A function of the user's keeps a
/// `LaplaceTransform`.
///
/// ```
/// use cas_core::Expr;
///
/// let found = cas_calculus::laplace_transform(&"exp(2t)*sin(t)".parse()?, &Expr::symbol("t"), &Expr::symbol("s"))?;
/// assert_eq!((found.value.to_string(), found.strip[0].to_string()), ("1/((s - 2)**2 + 1)".into(), "2".into()));
/// # Ok::<(), cas_core::Error>(())
/// ```
pub fn laplace_transform(f: &Expr, t: &Expr, s: &Expr) -> Result<Transformed> {
    transformed("Laplace transform", [f, t, s], &NAMES.variable, |f| by_rules(f).or_else(|| by_integral(f)))
}

pub(super) fn by_rules(f: &Expr) -> Option<Transformed> {
    let x = &NAMES.variable;
    let (stepped, last) = tried(|| by_steps(f)).unwrap_or_else(|| (f.clone(), f.clone()));
    let value = tried(|| LAPLACE.call("laplace", &[&stepped])).filter(|value| !value.has_infinity())?;
    let is_plain = Quotient::of(&value, &S).is_some() && value.is_sum();
    let value =
        if is_plain { std::cmp::min_by_key(value.clone(), factor(&value), Expr::size) } else { value };
    let ends = last.terms().iter().all(|term| term.is_zero() || has_impulse(term, x));
    let growth = if ends { -infinity() } else { tried(|| LAPLACE.call("growth", &[&last]))? };
    let powers = f
        .postorder()
        .map(Expr::base_and_exponent)
        .filter(|(base, power)| *base == x && power.has_symbols() && !power.has(x));
    let condition =
        AND.call(powers.map(|(_, power)| GREATER.call([RE.call([power]), (-1).into()])).chain([true.into()]));
    Some(Transformed { value, strip: [growth, infinity()], condition })
}

/// A function with finitely many kinks as smooth ones that steps switch on, and its form beyond the last.
fn by_steps(f: &Expr) -> Option<(Expr, Expr)> {
    let x = &NAMES.variable;
    (f.any(|part| part.has(x) && part.is_by_cases()) && !has_impulse(f, x)).then_some(())?;
    let t = dummy(&[Property::Positive], &[f]);
    let (f, zero) = (f.subs(x, &t), Expr::zero());
    let kinks = Expr::list(f.postorder().filter(|part| part.is_by_cases()));
    let ends = [vec![zero.clone()], inner_points(&kinks, &t, &zero, &infinity())?, vec![infinity()]].concat();
    let (mut sum, mut last) = (zero.clone(), zero);
    for pair in ends.windows(2) {
        let form = smooth_form(&f, &t, &pair[0], &pair[1], true)?;
        let step = HEAVISIDE.call([&t - &pair[0]]);
        sum += &step * &form - step * std::mem::replace(&mut last, form);
    }
    Some((sum.subs(&t, x), last.subs(&t, x)))
}

fn by_integral(f: &Expr) -> Option<Transformed> {
    let growth = MAX.call([tried(|| LAPLACE.call("growth", &[f]))?, Expr::zero()]);
    let margin = dummy(&[Property::Positive], &[f]);
    (!growth.has_infinity() && !f.calls(LAPLACE_TRANSFORM)).then_some(())?;
    let found = integral(&(f * (-(&growth + &margin) * &NAMES.variable).exp()), &Expr::zero(), &infinity())?;
    (!found.condition.has(&margin)).then_some(())?;
    let value = simplify(&found.value.subs(&margin, &(&*S - &growth)));
    Some(Transformed { value, strip: [growth, infinity()], ..found })
}

/// The function of `t` that is 0 below 0, and has the Laplace transform `f`.
pub fn inverse_laplace_transform(f: &Expr, s: &Expr, t: &Expr) -> Result<Expr> {
    let original = |f: &Expr| {
        tried(|| LAPLACE.call("causal", &[f]))
            .filter(|value| !value.has_infinity())
            .map(Transformed::everywhere)
    };
    Ok(transformed("inverse Laplace transform", [f, s, t], &S, original)?.value)
}
