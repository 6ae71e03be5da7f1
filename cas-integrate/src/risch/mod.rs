//! Integration in differential fields: Risch's algorithm, and an ansatz for the towers that it does not take.

mod ansatz;
mod arctangents;
mod calculus;
mod equation;
mod logarithms;
mod reduction;
mod special;
mod spelling;
mod tower;

use cas_core::functions::INTEGRAL;
use cas_core::{Expr, budget};

use crate::field::Element;
use crate::names::{NAMES, x};
use reduction::{Failure, Reduction};
use tower::{Kind, Tower, Waves};

const STEPS_FOR_CANDIDATES: u64 = 100_000;

/// A tower of primitives and exponentials only.
fn liouvillian(integrand: &Expr, others: &[Expr]) -> Option<(Tower, Vec<Element>)> {
    let is_plain = |kind: &Kind| matches!(kind, Kind::Primitive { .. } | Kind::Exponential { .. });
    Tower::of(integrand, others, Waves::Exponential)
        .filter(|(tower, _)| tower.monomials.iter().all(|monomial| is_plain(&monomial.kind)))
}

fn integral(tower: &Tower, integrand: Element) -> Option<Expr> {
    let (rows, mut poles) = Reduction::run(tower, &[integrand]).ok()?;
    let rational = tower.known_logarithms(&mut poles) + &rows.first()?.found;
    let logarithms: Expr = poles.iter().map(|pole| tower.logarithms(pole)).sum::<Option<_>>()?;
    Some(tower.short_up_to_constant(&rational) + logarithms)
}

/// An antiderivative that is elementary over the functions of the integrand, but for pending calls.
pub(crate) fn elementary(integrand: &Expr) -> Option<Expr> {
    let (tower, mut elements) = liouvillian(integrand, &[])?;
    integral(&tower, elements.pop()?)
}

/// The special functions that the integral may hold, and their derivatives.
fn candidates(integrand: &Expr) -> (Vec<Expr>, Vec<Expr>) {
    let candidates =
        budget::attempt(STEPS_FOR_CANDIDATES, || special::candidates(integrand)).unwrap_or_default();
    let slopes: Vec<Expr> = candidates.iter().map(|candidate| candidate.diff(x())).collect();
    let pending = |candidate: Expr| match candidate.args_of(INTEGRAL) {
        Some(args) => NAMES.pending.call([NAMES.integrate.call(args), Expr::one()]),
        None => candidate,
    };
    (candidates.into_iter().map(pending).collect(), slopes)
}

/// An antiderivative that may also hold new exponential integrals, error functions and polylogarithms.
pub(crate) fn with_special_functions(integrand: &Expr) -> Option<Expr> {
    let (candidates, slopes) = Some(candidates(integrand)).filter(|(all, _)| !all.is_empty())?;
    let (tower, mut elements) = liouvillian(integrand, &slopes)?;
    elements.rotate_left(1);
    let (rows, _) = Reduction::run(&tower, &elements).ok()?;
    let count = |weights: &&Vec<Element>| weights.iter().filter(|weight| !weight.is_zero()).count();
    let weights = rows
        .iter()
        .map(|row| &row.weights)
        .filter(|all| !all[candidates.len()].is_zero())
        .min_by_key(count)?;
    let weights: Vec<Element> = weights.iter().map(|weight| weight / &weights[candidates.len()]).collect();
    let rest: Vec<Element> =
        elements.iter().zip(&weights).map(|(element, weight)| element * weight).collect();
    let special: Expr =
        candidates.iter().zip(&weights).map(|(part, weight)| part * tower.short(weight)).sum();
    Some(integral(&tower, Element::sum(&rest))? - special)
}

/// An antiderivative by undetermined coefficients, but for pending calls.
pub(crate) fn by_ansatz(integrand: &Expr) -> Option<Expr> {
    let (tower, elements) = Tower::of(integrand, &[], Waves::Real)?;
    // Candidates that need a larger tower would only slow the search.
    let fits = |slope: &Expr| {
        Tower::of(integrand, std::slice::from_ref(slope), Waves::Real)
            .is_some_and(|(larger, own)| larger.monomials.len() == tower.monomials.len() && !own[1].is_zero())
    };
    tower.by_ansatz(&elements[0], &[]).or_else(|| {
        let (candidates, slopes) = candidates(integrand);
        let (candidates, slopes): (Vec<Expr>, Vec<Expr>) =
            candidates.into_iter().zip(slopes).filter(|(_, slope)| fits(slope)).unzip();
        let (tower, elements) = Tower::of(integrand, &slopes, Waves::Real)?;
        let arctangents = || tower.arctangents_over(&tower.logarithm_arguments(&elements[0].cancelled()));
        let mut extras = budget::attempt(STEPS_FOR_CANDIDATES, arctangents).unwrap_or_default();
        extras.extend(candidates.into_iter().zip(elements[1..].iter().cloned()));
        tower.by_ansatz(&elements[0], Some(&extras).filter(|extras| !extras.is_empty())?)
    })
}

/// Whether Risch's algorithm proves that no elementary function has this derivative.
pub(crate) fn is_proved_nonelementary(integrand: &Expr) -> bool {
    let Some((tower, elements)) = liouvillian(integrand, &[]) else { return false };
    let generators = (0..tower.field.generator_count()).map(|index| tower.field.generator(index));
    // Several transcendental numbers may be related, and with `I` an arctangent is a logarithm.
    let numbers = generators.filter(|own| own.as_symbol().is_none() && !crate::names::varies(own)).count();
    let has_arctangent =
        tower.monomials[1..].iter().any(|own| matches!(own.kind, Kind::Primitive { argument: None }));
    tower.is_regular
        && numbers <= 1
        && !(has_arctangent && tower.field.has_relations())
        && matches!(Reduction::run(&tower, &elements), Err(Failure::Proved))
}
