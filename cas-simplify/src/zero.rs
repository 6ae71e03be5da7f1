//! Whether an expression is 0 for all values of its symbols.

use cas_core::functions::{ROOT_OF, Singularity};
use cas_core::sample::{Sample, with_known_functions};
use cas_core::{Expr, Property, Truth, View, budget};

use crate::algebra::{cancelled, is_container};

/// The most work that goes into a value at one point, and into a proof.
const POINT_STEPS: u64 = 1_000_000;
const PROOF_STEPS: u64 = 20_000_000;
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
    // Two factors may each be 0 on half of the plane, as `sqrt(x^2) - x` and `sqrt(x^2) + x` are.
    let may_vanish_in_part = |factor: &&Expr| {
        let base = factor.base_and_exponent().0;
        (base.is_sum() || base.is_by_cases()) && base.any(is_not_meromorphic)
    };
    match expr.view() {
        View::Rational(value) => return value.is_zero().into(),
        View::Float(value) => return value.mantissa().is_zero().into(),
        _ if is_container(expr) => return Truth::Unknown,
        View::Symbol(_) if expr.is(Property::Nonzero) != Truth::No => return Truth::No,
        View::Mul(factors)
            if expr.is_commutative() && factors.iter().filter(may_vanish_in_part).count() < 2 =>
        {
            return factors.iter().fold(Truth::No, |any, factor| any | is_identically_zero(factor));
        }
        View::Pow(base, exponent) if expr.is_commutative() => {
            return match budget::deeper(|| is_identically_zero(base)) {
                Truth::Yes if !exponent.is(Property::Positive).is_yes() => Truth::Unknown,
                known => known,
            };
        }
        _ => {}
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

fn is_not_meromorphic(part: &Expr) -> bool {
    let is_pole = |one: &Singularity| matches!(one, Singularity::Pole(_) | Singularity::Poles(_));
    part.has_symbols() && part.singularities().is_some_and(|all| !all.iter().all(is_pole))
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
    // The last points are real, and mostly negative, where the branch cuts are.
    let samples = [0, 1, 2, 3].map(Sample::complex).into_iter().chain([1, 3].map(Sample::real));
    let Some(concrete) = budget::attempt(POINT_STEPS, || with_known_functions(expr)) else { return false };
    let is_witness = |sample: Sample| {
        concrete.evaluate_at(|symbol| sample.double(symbol)).is_some_and(|z| z.norm() > SURELY_NONZERO)
    };
    let mut samples = samples.take(if expr.has_symbols() { usize::MAX } else { 1 });
    samples.any(|sample| budget::attempt(POINT_STEPS, || is_witness(sample)) == Some(true))
}
