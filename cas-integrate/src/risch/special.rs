//! The special functions that an integral may hold although its integrand does not.
//!
//! Each has a derivative in the integrand's own functions. Their coefficients are unknowns of the integration.

use cas_core::functions::{CHI, CI, EI, ERF, ERFI, INTEGRAL, LI, LOG, POLYLOG, SHI, SI};
use cas_core::{Constant, Expr, View};

use crate::names::{varies, x};
use crate::polynomial::{self, compact, normal};
use crate::roots::{any_root, looks_negative};
use crate::shape::degree;
use crate::substitution::radicands;
use crate::trig::{Ratio, sine_and_cosine};

const MOST_CANDIDATES: usize = 24;
const HIGHEST_MULTIPLE: i64 = 4;
/// An exponent with more terms is not taken apart.
const MOST_TERMS: usize = 8;

pub(super) fn candidates(integrand: &Expr) -> Vec<Expr> {
    let fraction = normal(integrand);
    let powers = fraction.factors().iter().map(Expr::base_and_exponent);
    let poles: Vec<&Expr> = powers
        .filter(|(base, exponent)| exponent.has_minus_sign() && varies(base))
        .map(|(base, _)| base)
        .collect();
    let mut found = Vec::new();
    for part in integrand.postorder().filter(|part| varies(part)) {
        match (part.view(), Ratio::call(part)) {
            (View::Pow(base, exponent), _) if !varies(base) => {
                let exponent = exponent * LOG.call([base]);
                found.extend(shifted(&exponent, &poles).map(|z| EI.call([z])));
                // A factor that is an exponential itself has gone into the exponent.
                let terms = Some(exponent.terms()).filter(|terms| (2..=MOST_TERMS).contains(&terms.len()));
                let fewer = terms.into_iter().flatten().map(|term| &exponent - term).filter(varies);
                found.extend(
                    fewer.chain([exponent.clone()]).filter_map(|square| error_function(&square, integrand)),
                );
            }
            (_, Some((ratio, angle))) if ratio.powers.0 + ratio.powers.1 == 1 => {
                let kinds = if ratio.hyperbolic { [SHI, CHI] } else { [SI, CI] };
                // Powers of the waves have multiples of the angle.
                let powers =
                    integrand.preorder().map(Expr::base_and_exponent).filter(|power| power.0 == part);
                let highest =
                    powers.filter_map(|power| power.1.as_i64()).max().unwrap_or(1).clamp(1, HIGHEST_MULTIPLE);
                found.extend(
                    (1..=highest).flat_map(|multiple| kinds.map(|kind| kind.call([angle * multiple]))),
                );
                if degree(angle) == Some(2) {
                    found.extend(
                        sine_and_cosine(ratio.hyperbolic, angle).map(|wave| INTEGRAL.call([&wave, x()])),
                    );
                }
            }
            (View::Call(function, [z]), _) if function == LOG => {
                found.push(POLYLOG.call([2.into(), compact(&(1 - z))]));
                for pole in poles.iter().filter(|pole| pole.has(part)) {
                    found.extend(logarithmic_integrals(part, pole));
                }
            }
            (View::Call(function, [order, z]), _) if function == POLYLOG => {
                found.push(POLYLOG.call([&(order + 1), z]));
            }
            _ => {}
        }
    }
    let mut distinct = Vec::new();
    for candidate in found.into_iter().filter(|candidate| varies(candidate) && !integrand.has(candidate)) {
        distinct.extend((!distinct.contains(&candidate)).then_some(candidate));
    }
    distinct.truncate(MOST_CANDIDATES);
    distinct
}

/// The exponent, and what differs from it by a constant and vanishes at one of the poles.
fn shifted<'a>(exponent: &'a Expr, poles: &'a [&Expr]) -> impl Iterator<Item = Expr> + 'a {
    let at_pole = move |pole: &&Expr| {
        let [_, remainder] =
            degree(exponent).and(degree(pole)).and_then(|_| polynomial::divide(exponent, pole))?;
        (!varies(&remainder)).then(|| exponent - remainder)
    };
    std::iter::once(exponent.clone()).chain(poles.iter().filter_map(at_pole))
}

/// The error function whose derivative is a multiple of `exp(exponent)`, if that needs no new root.
fn error_function(exponent: &Expr, integrand: &Expr) -> Option<Expr> {
    let square = match degree(exponent) {
        Some(2) => exponent.diff(x()).pow(2) / (exponent.diff(x()).diff(x()) * 2),
        _ => exponent.clone(),
    };
    let (kind, square) = if looks_negative(&square) { (ERF, -square) } else { (ERFI, square) };
    let (root, known) = (any_root(&square, 2), radicands(integrand));
    let is_real = !root.has(&Constant::I.into());
    (is_real && radicands(&root).iter().all(|radicand| known.contains(radicand))).then(|| kind.call([root]))
}

/// The exponential integrals of small multiples of `pole`, if that is `logarithm` plus something.
fn logarithmic_integrals(logarithm: &Expr, pole: &Expr) -> Vec<Expr> {
    let own = pole.terms().iter().find(|term| term.has(logarithm)).map(|term| term / logarithm);
    let Some(scale) = own.filter(|scale| !varies(scale)) else { return Vec::new() };
    let sum: Expr = pole.terms().iter().map(|term| term / &scale).sum();
    let integral = |multiple: i64| match multiple {
        1 if sum == *logarithm => LI.call(logarithm.args()),
        _ => EI.call([&sum * multiple]),
    };
    [1, 2, 3, -1].map(integral).into()
}
