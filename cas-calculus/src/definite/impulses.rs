//! Terms with a `DiracDelta`, which neither quadrature nor a cut of the range would see.

use cas_core::functions::{ABS, DERIVED, DIRAC_DELTA, HEAVISIDE};
use cas_core::parts::dummy;
use cas_core::{Expr, parts};
use cas_simplify::univariate::linear;

/// Whether an impulse, or a derivative of one, depends on `x`.
pub(crate) fn has_impulse(f: &Expr, x: &Expr) -> bool {
    let is_derived =
        |part: &Expr| part.args_of(DERIVED).is_some_and(|args| args[0].as_text() == Some(DIRAC_DELTA.name()));
    f.any(|part| (part.args_of(DIRAC_DELTA).is_some() || is_derived(part)) && part.has(x))
}

/// The integral of the terms with one impulse of a linear argument, and the other terms. An impulse at an
/// end of the range counts half.
pub(super) fn sifted(f: &Expr, x: &Expr, low: &Expr, high: &Expr) -> Option<(Expr, Expr)> {
    let impulse = f.postorder().find(|part| part.args_of(DIRAC_DELTA).is_some() && part.has(x))?;
    let (offset, slope) = linear(&impulse.args()[0], x).filter(|_| !impulse.has(&parts::i()))?;
    let (root, mark) = (-offset / &slope, dummy(&[], &[f]));
    let marked = f.subs(impulse, &mark);
    let (rest, weight) = (marked.subs(&mark, &Expr::zero()), marked.diff(&mark));
    let jumps_there = |part: &Expr| {
        let is_off_step = || part.args_of(HEAVISIDE).is_some_and(|u| !u[0].subs(x, &root).is_zero());
        part.is_by_cases() && part.has(x) && part.args_of(ABS).is_none() && !is_off_step()
    };
    let value = weight.subs(x, &root) / ABS.call([slope]);
    if weight.has(&mark) || has_impulse(&weight, x) || weight.any(jumps_there) || value.has_infinity() {
        return None;
    }
    let passed = |end: &Expr| HEAVISIDE.call([if end.has_infinity() { end.clone() } else { end - &root }]);
    Some((value * (passed(high) - passed(low)), rest))
}
