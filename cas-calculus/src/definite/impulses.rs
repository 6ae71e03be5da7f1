//! Terms with a `DiracDelta`, which neither quadrature nor a cut of the range would see.

use cas_core::functions::{ABS, DERIVED, DIRAC_DELTA, HEAVISIDE};
use cas_core::parts::dummy;
use cas_core::{Expr, parts};
use cas_simplify::univariate::linear;

use super::Primitive;
use super::antiderivative::plain_antiderivative;

/// Whether an impulse, or a derivative of one, depends on `x`.
pub(crate) fn has_impulse(f: &Expr, x: &Expr) -> bool {
    let is_derived =
        |part: &Expr| part.args_of(DERIVED).is_some_and(|args| args[0].as_text() == Some(DIRAC_DELTA.name()));
    f.any(|part| (part.args_of(DIRAC_DELTA).is_some() || is_derived(part)) && part.has(x))
}

/// The integral of the terms with one impulse of a linear argument, and the other terms. The step that is its
/// antiderivative is 1/2 at 0, so an impulse at an end of the range counts half.
pub(super) fn sifted(
    f: &Expr,
    x: &Expr,
    low: &Expr,
    high: &Expr,
    primitive: Primitive,
) -> Option<(Expr, Expr)> {
    let impulse = f.postorder().find(|part| part.args_of(DIRAC_DELTA).is_some() && part.has(x))?;
    let (offset, slope) = linear(&impulse.args()[0], x).filter(|_| !impulse.has(&parts::i()))?;
    let (root, rest) = (-offset / slope, f.subs(impulse, Expr::zero()));
    // A kink, or a step elsewhere, is a constant to the impulse.
    let steady = |part: &Expr| {
        let is_off_step = part.args_of(HEAVISIDE).is_some_and(|u| !u[0].subs(x, &root).is_zero());
        (is_off_step || part.args_of(ABS).is_some()).then(|| part.subs(x, &root))
    };
    let mark = dummy(&[], &[f]);
    let weight = Some(f.subs(impulse, &mark).diff(&mark)).filter(|weight| !weight.has(&mark))?;
    let step = plain_antiderivative(&(weight.replace(steady) * impulse), x, primitive)?;
    let at = |end: &Expr| {
        step.replace(|part| {
            let argument = part.args_of(HEAVISIDE).filter(|_| part.has(x))?[0].diff(x)
                * if end.has_infinity() { end.clone() } else { end - &root };
            Some(HEAVISIDE.call([argument]))
        })
    };
    Some((at(high) - at(low), rest)).filter(|(value, _)| !value.has(x))
}
