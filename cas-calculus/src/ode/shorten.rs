//! The form in which a solution is shown.

use cas_core::functions::{DIRAC_DELTA, Family, HEAVISIDE, INTEGRAL};
use cas_core::parts::{exponent_of, log, split_factors};
use cas_core::{Expr, View, budget};
use cas_simplify::polish::{expand, simplify};

use super::curve;
use super::forms::{Fraction, compact, linear_in};
use super::jet::{self, x};
use super::packs::briefly;

/// Longer expressions are not worth the search of `simplify`.
const LARGEST_SIMPLIFIED: usize = 160;
const SIMPLIFY_STEPS: u64 = 150_000;

fn shorter(a: Expr, b: Expr) -> Expr {
    std::cmp::min_by_key(a, b, Expr::size)
}

/// The sum of the different functions of `x` in `expr`, each with a short factor.
fn by_shapes(expr: &Expr) -> Option<Expr> {
    let fraction = Fraction::plain(expr)?;
    let term = |(monomial, factor)| {
        compact(&(fraction.generators.expr(&factor) / fraction.denominator()))
            * fraction.generators.expr(&monomial)
    };
    let below = fraction.generators.product(&fraction.value.denominator().factor());
    let is_simple = !split_factors(&below, x()).1.any(Expr::is_sum);
    is_simple.then(|| Expr::sum(fraction.collected(|part| part.has(x())).into_iter().map(term)))
}

fn plain(expr: &Expr) -> Expr {
    let short = compact(expr);
    let has_function =
        |part: &Expr| matches!(part.view(), View::Call(function, [_]) if !function.is_undefined());
    let is_worth = short.size() <= LARGEST_SIMPLIFIED && short.any(has_function) && !short.calls(INTEGRAL);
    let simplified = is_worth.then(|| budget::attempt(SIMPLIFY_STEPS, || simplify(&short))).flatten();
    let best = simplified.into_iter().fold(short, shorter);
    // A sum of waves and exponentials reads better than a product that is a little shorter.
    let has_modes =
        |sum: &Expr| sum.any(|part| part.has(x()) && (has_function(part) || exponent_of(part).is_some()));
    briefly(|| by_shapes(expr))
        .filter(|sum| has_modes(sum) && 4 * sum.size() <= 5 * best.size() + 4)
        .unwrap_or(best)
}

/// A short form of `expr`. What a step switches on stays together, as a function of the distance from the step.
pub fn shortened(expr: &Expr) -> Expr {
    let rising = |part: &Expr| {
        Some(
            1 - HEAVISIDE
                .call([-part.args_of(HEAVISIDE)?.first().filter(|u| u.diff(x()).has_minus_sign())?]),
        )
    };
    let expr = &expr.replace(rising);
    let is_apart =
        |part: &Expr| [HEAVISIDE, DIRAC_DELTA, INTEGRAL].iter().any(|head| part.args_of(*head).is_some());
    let fraction = expr.any(is_apart).then(|| Fraction::plain(expr)).flatten();
    let Some(fraction) = fraction.filter(|fraction| !fraction.denominator().any(is_apart)) else {
        return plain(expr);
    };
    let group = |(monomial, coefficient)| {
        let switch = fraction.generators.expr(&monomial);
        let part = fraction.generators.expr(&coefficient) / fraction.denominator();
        let shifted = switch
            .args_of(HEAVISIDE)
            .and_then(|u| linear_in(&u[0], x()))
            .filter(|parts| !parts[1].is_zero())
            .map(|[offset, slope]| {
                let place = -offset / slope;
                plain(&expand(&part.subs(x(), &(x() + &place)))).subs(x(), &(x() - place))
            });
        switch * shifted.into_iter().fold(plain(&part), |best, other| shorter(other, best))
    };
    Expr::sum(fraction.collected(is_apart).into_iter().map(group))
}

/// A short form of a branch of a general solution. In a linear one, each constant keeps its own term.
pub fn branch(found: &Expr) -> Expr {
    let has_constant = |part: &Expr| !jet::constants(part).is_empty();
    let is_linear = |term: &Expr| {
        jet::constants(term).len() <= 1
            && term.factors().iter().all(|f| jet::as_constant(f).is_some() || !has_constant(f))
    };
    let found = &with_short_arguments(found);
    match curve::as_explicit(found) {
        Some(f) if f.terms().iter().all(is_linear) => found.clone(),
        Some(f) => curve::equation(jet::y(), &compact(&absorbed(f))),
        None if found.as_items().is_some() => absorbed(found),
        None => {
            absorbed(&as_level(found).map_or_else(|| found.clone(), |level| shorter(level, found.clone())))
        }
    }
}

/// Multiplies out the arguments of functions and the exponents, where that shortens them.
fn with_short_arguments(expr: &Expr) -> Expr {
    let short = |u: &Expr| if u.size() < 60 { shorter(u.clone(), expand(u)) } else { u.clone() };
    expr.map_bottom_up(|part| match part.view() {
        View::Call(function, _) if function.family() != Family::Other => {
            part.map_args(|arg| if arg.as_items().is_some() { arg.map_args(short) } else { short(arg) })
        }
        View::Pow(base, exponent) => base.pow(short(exponent)),
        _ => part,
    })
}

/// An implicit solution with its only constant by itself on the right.
fn as_level(found: &Expr) -> Option<Expr> {
    let ([constant], relation) = (&jet::constants(found)[..], curve::relations(found)?.pop()?) else {
        return None;
    };
    let [rest, factor] = briefly(|| linear_in(&relation, constant))?;
    let level = compact(&(rest / factor));
    Some(curve::equation(
        &Expr::product(level.factors().iter().filter(|factor| jet::varies(factor))),
        constant,
    ))
}

/// Lets each constant take in the constant factors and terms that go with it everywhere.
fn absorbed(expr: &Expr) -> Expr {
    let is_steady = |part: &&Expr| !jet::varies(part) && jet::constants(part).is_empty();
    jet::constants(expr).iter().fold(expr.clone(), |expr, constant| {
        (0..2).fold(expr, |expr, _| {
            let image = |part: &Expr| match part.view() {
                View::Mul(factors) if factors.contains(constant) => {
                    Some(constant / Expr::product(factors.iter().filter(is_steady)))
                }
                View::Add(terms) if terms.contains(constant) => {
                    Some(constant - Expr::sum(terms.iter().filter(is_steady)))
                }
                View::Pow(..) => {
                    let rate = exponent_of(part)?.diff(constant);
                    (!rate.is_zero() && is_steady(&&rate)).then(|| log(constant) / rate)
                }
                _ => None,
            };
            let images: Vec<Expr> =
                expr.postorder().filter_map(image).filter(|image| image != constant).take(4).collect();
            images
                .iter()
                .map(|image| jet::at(&expr, constant, image))
                .map(|other| {
                    if other.has(&log(constant)) {
                        other.replace(|part| Some(expand(exponent_of(part)?).exp()))
                    } else {
                        other
                    }
                })
                .fold(expr.clone(), shorter)
        })
    })
}
