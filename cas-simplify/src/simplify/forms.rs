//! The ways in which the search tries to rewrite an expression. Each gives any number of candidates.

use cas_core::{Constant, Expr, Rational, View};

use super::features::Features as F;
use super::waves::from_exponentials;
use crate::algebra::{cancelled, expanded, factored, joined};
use crate::derivation::Derivation;
use crate::{packs, radicals};

/// Adds its candidates to the list; `None` when it gives up.
type Attempt = fn(Derivation, F, &mut Vec<Derivation>) -> Option<()>;

/// Each way, after the features of which the expression needs one.
pub(super) const ALL: &[(F, Attempt)] = &[
    (F::SUM.or(F::POWER), |start, _, found| rational(start, found)),
    (F::WAVE, sines_and_cosines),
    (F::WAVE.or(F::EXPONENTIAL), exponentials),
    (F::RADICAL, roots),
    (F::RADICAL.or(F::POWER).or(F::LOGARITHM).or(F::ABSOLUTE), factors_inside),
    (F::LOGARITHM.or(F::INVERSE), logarithms),
    (F::ABSOLUTE, |start, _, found| rational(start.rewrite(&packs::SPLIT_ABS).ok()?, found)),
    (F::SPECIAL, recurrences),
    (F::RADICAL.or(F::CIRCULAR).or(F::EXPONENTIAL), algebraic_constant),
    (F::INVERSE, angle),
];

pub(super) const TRIGONOMETRIC: &[(F, Attempt)] =
    &[(F::WAVE, sines_and_cosines), (F::WAVE, exponentials), (F::CIRCULAR, algebraic_constant)];

fn expand(start: Derivation) -> Derivation {
    let result = expanded(&start.expr);
    start.step("expand", "Multiply out.", result)
}

fn cancel(start: Derivation) -> Option<Derivation> {
    let result = cancelled(&start.expr).ok()?;
    Some(start.step("cancel", "Write one quotient in lowest terms.", result))
}

fn factor(start: Derivation) -> Option<Derivation> {
    let result = factored(&start.expr).ok()?;
    Some(start.step("factor", "Factor above and below.", result))
}

fn together(start: Derivation) -> Derivation {
    let result = joined(&start.expr);
    start.step("together", "Take out common factors and denominators.", result)
}

fn rational(start: Derivation, found: &mut Vec<Derivation>) -> Option<()> {
    found.extend([start.clone(), together(start.clone())]);
    if start.expr.has_float() || !start.expr.is_commutative() {
        found.push(expand(start.clone()));
        let lowest = crate::cancel(&start.expr).ok()?;
        found.push(start.step("cancel", "Write one quotient in lowest terms.", lowest));
        return Some(());
    }
    found.push(factor(start.clone())?);
    let lowest = cancel(start.clone())?;
    found.extend([together(lowest.clone()), factor(lowest.clone())?, expand(lowest.clone()), lowest]);
    found.push(expand(start));
    Some(())
}

fn sines_and_cosines(start: Derivation, _: F, found: &mut Vec<Derivation>) -> Option<()> {
    found.push(start.clone().rewrite(&packs::CONTRACT_TRIG).ok()?);
    let plain = start.rewrite_surface(&packs::SINE_COSINE);
    found.push(plain.clone());
    let opened = plain.clone().rewrite(&packs::EXPAND_TRIG).ok().filter(|opened| opened.expr != plain.expr);
    for form in
        [Some(plain), opened.and_then(|opened| opened.rewrite(&packs::INVERSE).ok())].into_iter().flatten()
    {
        let lowest = cancel(form)?;
        found.extend([factor(lowest.clone())?, lowest.clone()]);
        for rules in [&packs::FEWER_COSINES, &packs::FEWER_SINES] {
            let reduced = cancel(lowest.clone().rewrite_surface(rules))?;
            found.extend([factor(reduced.clone())?, expand(reduced.clone()), reduced]);
        }
    }
    Some(())
}

fn exponentials(start: Derivation, features: F, found: &mut Vec<Derivation>) -> Option<()> {
    let written = start.rewrite_surface(&packs::SINE_COSINE).rewrite_surface(&packs::EXPONENTIALS);
    let hyperbolic = features.meets(F::HYPERBOLIC) || !features.meets(F::CIRCULAR);
    let explanation = "Cancel, and pair the exponentials into sines and cosines.";
    let mut add = |exponentials: &Expr| {
        let forms = from_exponentials(exponentials, hyperbolic)?.into_iter();
        found.extend(forms.map(|form| written.clone().step("pair_exponentials", explanation, form)));
        Some(())
    };
    add(&written.expr)?;
    // Phases such as pi/3 may cancel only as the algebraic numbers that they are.
    let algebraic = Some(with_roots_of_unity(&written.expr))
        .filter(|form| *form != written.expr && form.has_symbols())?;
    add(&radicals::rationalized(&algebraic).unwrap_or(algebraic))
}

fn roots(start: Derivation, _: F, found: &mut Vec<Derivation>) -> Option<()> {
    let start = start.rewrite(&packs::RADICALS).ok()?;
    found.push(start.clone());
    let reduced = radicals::reduced(&start.expr)?;
    let reduced =
        start.step("reduce_radicals", "Write one quotient, and raise radicals to their indices.", reduced);
    found.extend([factor(reduced.clone())?, expand(reduced.clone()), reduced.clone()]);
    let cleared = radicals::rationalized(&reduced.expr)?;
    rational(reduced.step("conjugates", "Multiply by the conjugates of the denominator.", cleared), found)
}

fn factors_inside(start: Derivation, _: F, found: &mut Vec<Derivation>) -> Option<()> {
    let opened =
        start.clone().rewrite(&packs::FACTOR_INSIDE).ok().filter(|opened| opened.expr != start.expr)?;
    rational(opened.clone(), found)?;
    rational(opened.rewrite(&packs::SPLIT_LOG).ok()?.rewrite(&packs::SPLIT_ABS).ok()?, found)
}

fn logarithms(start: Derivation, _: F, found: &mut Vec<Derivation>) -> Option<()> {
    let combined = |form: Derivation| {
        let form = form.rewrite(&packs::LOGCOMBINE).ok()?;
        let inside = form.expr.replace(|part| {
            Some(part.with_args(&[cancelled(&part.args_of(cas_core::functions::LOG)?[0]).ok()?]))
        });
        Some([form.clone().step("cancel", "Cancel inside the logarithm.", inside), form])
    };
    found.extend(combined(start.clone())?);
    let split = start.rewrite(&packs::SPLIT_LOG).ok()?;
    found.extend(combined(expand(split.clone()))?);
    rational(split, found)
}

fn recurrences(start: Derivation, features: F, found: &mut Vec<Derivation>) -> Option<()> {
    let mut forms = Vec::new();
    rational(start.rewrite(&packs::TO_GAMMA).ok()?, &mut forms)?;
    for form in forms {
        let joined = form.rewrite(&packs::GAMMA).ok()?;
        found.push(if features.meets(F::GAMMA) {
            joined
        } else {
            joined.rewrite(&packs::TO_FACTORIAL).ok()?
        });
    }
    Some(())
}

/// Writes each factor `exp(I*pi*q)` with a rational `q` as `(-1)^q`.
fn with_roots_of_unity(expr: &Expr) -> Expr {
    let half_turn = Expr::from(Constant::I) * Constant::Pi;
    expr.replace(|part| match part.view() {
        View::Pow(base, exponent) if base.as_constant() == Some(Constant::E) => {
            let turns =
                exponent.terms().iter().map(|term| term / &half_turn).find(|q| q.as_rational().is_some())?;
            Some(Expr::from(-1).pow(&turns) * (exponent - &turns * &half_turn).exp())
        }
        _ => None,
    })
}

/// Sines of rational angles are sums of roots of unity, so they are algebraic like radicals.
fn algebraic_constant(start: Derivation, _: F, found: &mut Vec<Derivation>) -> Option<()> {
    if start.expr.has_symbols() || start.expr.has_float() {
        return None;
    }
    if start.expr.is_sum() && start.expr.equals_zero().is_yes() {
        found.push(start.step(
            "algebraic_zero",
            "The number is smaller than any nonzero one of its kind.",
            Expr::zero(),
        ));
        return Some(());
    }
    let written = Derivation::of(&start.expr)
        .rewrite_surface(&packs::SINE_COSINE)
        .rewrite_surface(&packs::EXPONENTIALS);
    let value = radicals::by_square_roots(&start.expr, &with_roots_of_unity(&written.expr))?;
    found.push(start.step(
        "minimal_polynomial",
        "The number is a root of a polynomial of low degree.",
        value,
    ));
    Some(())
}

/// A sum of inverse functions that is near a simple multiple of pi equals it if the difference has sine 0.
fn angle(start: Derivation, _: F, found: &mut Vec<Derivation>) -> Option<()> {
    const DENOMINATOR: i64 = 12;
    let value = start.expr.evaluate_at(|_| None).filter(|_| !start.expr.has_float())?;
    let multiple = value.re / std::f64::consts::PI * DENOMINATOR as f64;
    if value.im.abs() + (multiple - multiple.round()).abs() > 1e-9 || multiple.abs() > 1e6 {
        return None;
    }
    let guess = Expr::from(Constant::Pi) * Rational::new(multiple.round() as i64, DENOMINATOR);
    let sine = Derivation::of(&cas_core::functions::SIN.call([expanded(&(&start.expr - &guess))]));
    let sine = sine
        .rewrite(&packs::SPLIT_LOG)
        .ok()?
        .rewrite(&packs::EXPAND_TRIG)
        .ok()?
        .rewrite(&packs::INVERSE)
        .ok()?;
    let is_zero = radicals::reduced(&sine.expr)?.equals_zero().is_yes();
    found.extend(is_zero.then(|| start.step("angle", "The difference is small, and its sine is 0.", guess)));
    Some(())
}
