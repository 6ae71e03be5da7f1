//! The choice of a method for each smooth piece of a range, and the changes of the range that may help.

use cas_core::effort::{briefly, tried};
use cas_core::parts::{infinite_sign, infinity, split_factors};
use cas_core::{Constant, Expr, functions as f, parts};
use cas_series::limit::{Side, one_sided};
use cas_simplify::decide::sign;
use cas_simplify::polish::{expand, normal, tidy};
use cas_simplify::tables::NAMES;
use cas_simplify::{decide, polish, univariate};

use super::antiderivative::{across_steps, by_antiderivative};
use super::kinks::{inner_points, smooth_form};
use super::{Primitive, known, variable_between};
use crate::transform::by_convolution;

const DEEPEST: usize = 3;

pub(super) struct Outcome {
    /// The terms of the value. An infinity or `nan` among them means divergence.
    pub parts: Vec<Expr>,
    /// Whether all the break points of the integrand, and all the jumps of its antiderivative, were found.
    pub is_proven: bool,
}

impl Outcome {
    fn proven(value: Expr) -> Self {
        Self { parts: vec![value], is_proven: true }
    }

    pub fn diverges(&self) -> bool {
        self.parts.iter().any(Expr::has_infinity)
    }

    fn joined(all: impl IntoIterator<Item = Option<Self>>) -> Option<Self> {
        all.into_iter().try_fold(Self::proven(Expr::zero()), |mut whole, next| {
            let next = next?;
            whole.parts.extend(next.parts);
            Some(Self { is_proven: whole.is_proven && next.is_proven, ..whole })
        })
    }

    fn scaled(self, factor: &Expr) -> Self {
        Self { parts: self.parts.iter().map(|part| part * factor).collect(), ..self }
    }
}

#[derive(Clone, Copy)]
struct Problem<'a> {
    x: &'a Expr,
    primitive: Primitive<'a>,
    depth: usize,
}

/// The integral over a rising range of a real `x`, not yet checked.
pub(super) fn by_pieces(
    f: &Expr,
    x: &Expr,
    low: &Expr,
    high: &Expr,
    primitive: Primitive,
) -> Option<Outcome> {
    Problem { x, primitive, depth: 0 }.whole(f, low, high)
}

impl Problem<'_> {
    fn whole(self, f: &Expr, low: &Expr, high: &Expr) -> Option<Outcome> {
        let x = self.x;
        if univariate::coefficients(f, x).is_none()
            && let Some(value) = tried(|| known::known(f, x, low, high))
        {
            return Some(Outcome::proven(value));
        }
        let inner = tried(|| inner_points(f, x, low, high));
        if inner.is_none() && f.calls(f::HEAVISIDE) {
            return across_steps(f, x, low, high, self.primitive);
        }
        let ends =
            [std::slice::from_ref(low), inner.as_deref().unwrap_or_default(), std::slice::from_ref(high)]
                .concat();
        let pieces =
            ends.windows(2).map(|pair| Some((smooth_form(f, x, &pair[0], &pair[1], inner.is_some())?, pair)));
        let pieces: Vec<(Expr, &[Expr])> = pieces.collect::<Option<_>>()?;
        let blow_ups: Vec<Expr> = pieces
            .iter()
            .flat_map(|(f, pair)| [blow_up(f, x, &pair[0], Side::Right), blow_up(f, x, &pair[1], Side::Left)])
            .flatten()
            .collect();
        if !blow_ups.is_empty() {
            // An unseen pole might have the other sign.
            return Some(Outcome {
                parts: if inner.is_some() { blow_ups } else { vec![Constant::Nan.into()] },
                is_proven: true,
            });
        }
        let direct = Outcome::joined(pieces.iter().map(|(piece, pair)| {
            let from_table =
                (piece != f || ends.len() > 2).then(|| tried(|| known::known(piece, x, &pair[0], &pair[1])));
            from_table
                .flatten()
                .map(Outcome::proven)
                .or_else(|| by_antiderivative(piece, x, &pair[0], &pair[1], self.primitive))
        }));
        let is_plain = |outcome: &Outcome| {
            let value = Expr::sum(&outcome.parts);
            outcome.diverges()
                || outcome.is_proven
                    && (f.has(&parts::i())
                        || !value.has(&parts::i())
                        || !tidy(&expand(&value)).has(&parts::i()))
        };
        let outcome = match direct {
            Some(outcome) if is_plain(&outcome) => outcome,
            _ => self.transformed(f, low, high).or(direct)?,
        };
        // At a pole whose place has parameters, the antiderivative may have a value that only looks finite.
        let may_diverge = |f: &Expr, end: &Expr, side| {
            let is_hidden = hides_pole(f, x, end);
            (is_hidden || end.has_symbols() && !end.has_infinity() && f.subs(x, end).has_infinity())
                && strength(f, x, end, side)
                    .map_or(is_hidden, |strength| !decide::is_zero(&strength).is_yes())
        };
        let is_doubtful = |(f, pair): &(Expr, &[Expr])| {
            may_diverge(f, &pair[0], Side::Right) || may_diverge(f, &pair[1], Side::Left)
        };
        if !outcome.diverges() && pieces.iter().any(is_doubtful) {
            return None;
        }
        Some(Outcome { is_proven: outcome.is_proven && inner.is_some(), ..outcome })
    }

    /// Another integral of the same value: by symmetry, by terms, or over a standard range.
    fn transformed(self, f: &Expr, low: &Expr, high: &Expr) -> Option<Outcome> {
        let (x, zero) = (self.x, Expr::zero());
        let inner = |f: &Expr, low: &Expr, high: &Expr| {
            let t = variable_between(low, high, &Expr::list([f, low, high, x]));
            let problem = Problem { x: &t, depth: self.depth + 1, ..self };
            (self.depth < DEEPEST)
                .then(|| problem.whole(&f.subs(x, &t), low, high))?
                .filter(|outcome| !outcome.diverges())
        };
        let in_table = |f: &Expr, low: &Expr, high: &Expr| {
            let t = variable_between(low, high, &Expr::list([f, x]));
            tried(|| known::known(&f.subs(x, &t), &t, low, high)).map(Outcome::proven)
        };
        let is_even = || decide::is_zero(&(f - f.subs(x, &-x))).is_yes();
        let moved = match (low.has_infinity(), high.has_infinity()) {
            (true, true) if is_even() => inner(&(f * 2), &zero, high),
            (true, true) => Outcome::joined([inner(f, &zero, high), inner(&f.subs(x, &-x), &zero, high)]),
            (true, false) => inner(&f.subs(x, &(high - x)), &zero, &infinity()),
            (false, true) if low.is_zero() => {
                is_even().then(|| in_table(&(f / 2), &-high, high)).flatten().or_else(|| {
                    let (constant, varying) = split_factors(f, x);
                    tried(|| by_convolution(&varying.subs(x, &NAMES.variable)))
                        .map(|value| Outcome::proven(constant * value))
                })
            }
            (false, true) => in_table(&f.subs(x, &(low + x)), &zero, high),
            (false, false) => {
                let onto_unit = f
                    .subs(x, &(low + (high - low) * x))
                    .map_bottom_up(|part| if part.is_sum() { normal(&part) } else { part });
                in_table(&(onto_unit * (high - low)), &zero, &Expr::one()).or_else(|| {
                    let mirrored = f.subs(x, &(low + high - x));
                    let mean = polish::simplify(&normal(&((f + &mirrored) / 2)));
                    let is_simpler = mean.size() < f.size()
                        || mean.size() <= f.size() + 3 && mirrored != *f && self.depth == 0;
                    // Poles of opposite signs would cancel in the mean.
                    let is_bounded = || self.is_integrable(f, low, high);
                    let halved = || inner(&(f * 2), &zero, high).filter(|_| mirrored == *f);
                    (is_simpler && is_bounded())
                        .then(|| inner(&mean, low, high))
                        .flatten()
                        .or_else(|| (low + high).is_zero().then(halved)?)
                })
            }
        };
        moved.or_else(|| {
            let (constant, varying) = split_factors(f, x);
            let terms = if varying.is_sum() { varying } else { distributed(&varying) };
            terms
                .is_sum()
                .then(|| Outcome::joined(terms.terms().iter().map(|term| inner(term, low, high))))?
                .map(|sum| sum.scaled(&constant))
        })
    }

    /// Whether the integrand grows more slowly than `1/distance`, by a power, near each end and break point of a finite range.
    fn is_integrable(self, f: &Expr, low: &Expr, high: &Expr) -> bool {
        let Some(inner) = tried(|| inner_points(f, self.x, low, high)) else { return false };
        let is_mild = |point: &Expr, side| {
            let weight = f::ABS.call([self.x - point]).pow(Expr::fraction(99, 100));
            one_sided(&(f * weight), self.x, point, side).is_some_and(|value| value.is_zero())
        };
        let (starts, ends) = (inner.iter().chain([low]), inner.iter().chain([high]));
        starts.into_iter().all(|point| is_mild(point, Side::Right))
            && ends.into_iter().all(|point| is_mild(point, Side::Left))
    }
}

/// The infinity that an end contributes if the integrand is there at least as large as `1/distance`.
fn blow_up(f: &Expr, x: &Expr, end: &Expr, side: Side) -> Option<Expr> {
    let looks_finite = !end.has_infinity() && end.has_symbols() && !f.subs(x, end).has_infinity();
    if looks_finite && !hides_pole(f, x, end) || f.is_zero() {
        return None;
    }
    let strength = strength(f, x, end, side)?;
    match sign(&strength) {
        Some(side) => side.is_ne().then(|| infinity() * side as i32),
        None => (strength.is(cas_core::Property::Nonzero).is_yes()
            || !strength.has_symbols() && (strength.has_infinity() || decide::is_zero(&strength).is_no()))
        .then(|| Constant::Nan.into()),
    }
}

/// The limit of the integrand times the distance from an end.
fn strength(f: &Expr, x: &Expr, end: &Expr, side: Side) -> Option<Expr> {
    let distance = match infinite_sign(end) {
        Some(sign) => x * sign,
        None => (x - end) * if side == Side::Left { -1 } else { 1 },
    };
    briefly(|| one_sided(&(f * distance), x, end, side))
}

/// Whether a divisor vanishes at an end with parameters, although its value there is not written as 0.
fn hides_pole(f: &Expr, x: &Expr, end: &Expr) -> bool {
    let vanishes = |(base, exponent): (&Expr, &Expr)| {
        exponent.has_minus_sign() && base.has(x) && {
            let there = base.subs(x, end);
            !there.is_zero() && decide::is_zero(&there).is_yes()
        }
    };
    !end.has_infinity() && end.has_symbols() && f.postorder().map(Expr::base_and_exponent).any(vanishes)
}

/// A product with its first sum multiplied out, and nothing else.
fn distributed(product: &Expr) -> Expr {
    let is_sum = |part: &&Expr| {
        part.base_and_exponent().0.is_sum()
            && part.base_and_exponent().1.as_i64().is_some_and(|n| (1..20).contains(&n))
    };
    let Some(sum) = product.factors().iter().find(is_sum) else { return product.clone() };
    let (rest, terms) = (product / sum, if sum.is_sum() { sum.clone() } else { expand(sum) });
    Expr::sum(terms.terms().iter().map(|term| term * &rest))
}
