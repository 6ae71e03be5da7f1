//! Whether an expression is 0 for all values of its symbols.

use std::hash::BuildHasher;

use cas_core::functions::ROOT_OF;
use cas_core::{Complex64, Constant, Expr, Func, Property, Rational, Symbol, Truth, budget};
use rustc_hash::FxBuildHasher;

use crate::algebra::{cancelled, is_container};

/// The most work that goes into a value at one point, and into a proof.
const POINT_STEPS: u64 = 1_000_000;
const PROOF_STEPS: u64 = 20_000_000;
const POINTS: u64 = 6;
/// Values are right to within `1e-30`, so a larger one is not 0.
const SURELY_NONZERO: f64 = 1e-25;

/// Whether `expr` is identically 0, also where that is hidden.
///
/// `Yes` is proven by simplification. `No` means that it is not 0 at some allowed values of its symbols,
/// which is proven by evaluation. Anything else is `Unknown`.
///
/// ```
/// use cas_core::Truth;
/// use cas_simplify::is_identically_zero;
///
/// assert_eq!(is_identically_zero(&"sin(2x) - 2sin(x)*cos(x)".parse()?), Truth::Yes);
/// assert_eq!(is_identically_zero(&"sqrt(x^2) - x".parse()?), Truth::No);
/// # Ok::<(), cas_core::Error>(())
/// ```
pub fn is_identically_zero(expr: &Expr) -> Truth {
    if is_container(expr) {
        return Truth::Unknown;
    }
    let known = budget::attempt(PROOF_STEPS, || expr.equals_zero()).unwrap_or(Truth::Unknown);
    if known != Truth::Unknown {
        return known;
    }
    if has_witness(expr) {
        return Truth::No;
    }
    let proof = || {
        cancelled(expr).is_ok_and(|value| value.is_zero() || vanishes_at_roots(&value))
            || crate::simplify(expr, None).is_ok_and(|value| value.is_zero())
    };
    if budget::attempt(PROOF_STEPS, proof) == Some(true) { Truth::Yes } else { Truth::Unknown }
}

/// Whether the numerator is a combination of the polynomials of which it holds roots.
fn vanishes_at_roots(fraction: &Expr) -> bool {
    let numerator = crate::numerator_and_denominator(fraction).0;
    let reduced = |rest: Expr, root: &Expr| {
        let Some([polynomial, variable, _]) = root.args_of(ROOT_OF) else { return Some(rest) };
        let unknown = Expr::fresh_symbol("root", &[&rest, polynomial]);
        let (dividend, divisor) = (rest.subs(root, &unknown), polynomial.subs(variable, &unknown));
        Some(crate::div(&dividend, &divisor, Some(&unknown)).ok()?.1.subs(&unknown, root))
    };
    numerator.postorder().try_fold(numerator.clone(), reduced).is_some_and(|rest| rest.is_zero())
}

/// Whether a point was found at which `expr` is not 0.
pub(crate) fn has_witness(expr: &Expr) -> bool {
    let points = if expr.has_symbols() { POINTS } else { 1 };
    let is_witness = |concrete: &Expr, point| {
        concrete.evaluate_at(|symbol| sample(symbol, point)).is_some_and(|z| z.norm() > SURELY_NONZERO)
    };
    let Some(concrete) = budget::attempt(POINT_STEPS, || with_known_functions(expr)) else { return false };
    (0..points).any(|point| budget::attempt(POINT_STEPS, || is_witness(&concrete, point)) == Some(true))
}

/// Puts some function without special properties for each that is undefined and obeys no law.
fn with_known_functions(expr: &Expr) -> Expr {
    let is_free = |part: &Expr| matches!(part.func(), Some(Func::Function(f)) if f.is_undefined() && f.laws() == Default::default());
    if !expr.any(is_free) {
        return expr.clone();
    }
    expr.map_bottom_up(|part| match part.func() {
        Some(Func::Function(function)) if is_free(&part) => {
            let seed = (FxBuildHasher.hash_one(function.name()) % 89) as i64;
            let mixed = Expr::sum((3..).zip(part.args()).map(|(weight, arg)| arg / Expr::from(weight)));
            (&mixed + Expr::fraction(seed, 97)).exp() + mixed.pow(2)
        }
        _ => part,
    })
}

/// A value that the assumptions on `symbol` allow. It is the same on every run, and exact as a double.
pub(crate) fn sample(symbol: Symbol, point: u64) -> Option<Complex64> {
    let hash = FxBuildHasher.hash_one((symbol.name(), point)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let part = |shift: u32| {
        Rational::new(((hash >> shift) % 128) as i64 * 2 + 1, if point % 3 == 2 { 32 } else { 128 })
    };
    let (sign, whole) = (if (hash >> 20).is_multiple_of(2) { 1 } else { -1 }, (hash >> 56) as i64 % 7 + 1);
    let complex = Expr::from(part(32)) * sign
        + Expr::from(part(44)) * Constant::I * if point.is_multiple_of(2) { 1 } else { -1 };
    let reals = [Expr::from(part(32)), whole.into(), (whole + 1).into(), Expr::zero()];
    // The last point lies on the negative axis, where the branch cuts are.
    let sign = if point == POINTS - 1 { -1 } else { sign };
    let mut candidates = (point != POINTS - 1)
        .then_some(complex)
        .into_iter()
        .chain(reals.iter().flat_map(|x| [x * sign, x * -sign]));
    let declared = Expr::from(symbol);
    let allowed = |value: &Expr| {
        Property::all().all(|p| declared.is(p) == Truth::Unknown || declared.is(p) == value.is(p))
    };
    candidates.find(allowed).filter(|_| symbol.is_commutative())?.to_complex(|_| None)
}
