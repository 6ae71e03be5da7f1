//! Definite integrals.
//!
//! The range is cut where the integrand is not smooth. Each piece diverges visibly at an end, or is in a
//! table, or has an antiderivative. Quadrature then checks the result, at sampled values of any parameters.

mod antiderivative;
mod known;

use cas_core::functions::{self as f, INTEGRAL};
use cas_core::{Constant, Error, Expr, Property, Result, Truth, View, budget};

use crate::algebra::{
    self, compare, dummy, expand, infinite_sign, infinity, normal, real_number, sample, sign, tidy, tried,
};
use crate::breaks::{between, break_points, sorted_between};
use crate::limit::{Side, one_sided};
use crate::numeric::quadrature::agrees;
use antiderivative::by_antiderivative;

/// What finds an antiderivative, or leaves an `Integral`.
pub type Primitive<'a> = &'a dyn Fn(&Expr, &Expr) -> Result<Expr>;

const DEEPEST: usize = 3;

struct Outcome {
    /// The terms of the value. An infinity or `nan` among them means divergence.
    parts: Vec<Expr>,
    /// Whether all jumps were found, so that quadrature need only not contradict the value.
    is_proven: bool,
}

impl Outcome {
    fn proven(value: Expr) -> Self {
        Self { parts: vec![value], is_proven: true }
    }

    fn diverges(&self) -> bool {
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

/// The integral of `f` over `x` from `low` to `high`, or an unevaluated `Integral`. A divergent integral is
/// an infinity or a `domain` error.
///
/// ```
/// use cas_core::Expr;
///
/// let (f, x) = ("1/(2 + cos(x))".parse()?, Expr::symbol("x"));
/// let value = cas_calculus::definite_integral(&f, &x, &Expr::zero(), &"2*pi".parse()?)?;
/// assert_eq!(value, "2*pi/sqrt(3)".parse()?);
/// # Ok::<(), cas_core::Error>(())
/// ```
pub fn definite_integral(f: &Expr, x: &Expr, low: &Expr, high: &Expr) -> Result<Expr> {
    iterated_integral(f, &[[x.clone(), low.clone(), high.clone()]], &cas_integrate::integrate)
}

/// The integral over several ranges `[x, low, high]`, the first innermost, with antiderivatives by `primitive`.
pub fn iterated_integral(f: &Expr, ranges: &[[Expr; 3]], primitive: Primitive) -> Result<Expr> {
    let Some(([x, low, high], inner)) = ranges.split_last() else { return Ok(f.clone()) };
    algebra::require_variable(x)?;
    for part in [f, low, high] {
        algebra::require_scalar(part)?;
    }
    if let Some(bound) = [low, high]
        .into_iter()
        .find(|bound| bound.as_constant().is_some() && bound.has_infinity() && infinite_sign(bound).is_none())
    {
        return Err(Error::domain(format!("{bound} cannot be the end of a range")));
    }
    budget::guard(|| {
        let all = Expr::list(ranges.iter().flatten().chain([f]));
        let t = variable_between(low, high, &all);
        let inner_at = |point: &Expr| {
            let rename =
                |range: &[Expr; 3]| [range[0].clone(), range[1].subs(x, point), range[2].subs(x, point)];
            let is_shadowed = inner.iter().any(|range| range[0] == *x);
            let f = if is_shadowed { f.clone() } else { f.subs(x, point) };
            iterated_integral(&f, &inner.iter().map(rename).collect::<Vec<_>>(), primitive)
        };
        let mut body = inner_at(&t)?;
        if !inner.is_empty() && body.calls(INTEGRAL) && !all.has_infinity() {
            // Written by a positive ratio, the variable is seen to lie between both of its ends.
            let ratio = dummy(&[Property::Positive], &[&all, &t]);
            let found =
                inner_at(&((low + high * &ratio) / (&ratio + 1))).ok().filter(|found| !found.calls(INTEGRAL));
            body = found.map_or(body, |found| normal(&found.subs(&ratio, &((&t - low) / (high - &t)))));
        }
        let unevaluated = INTEGRAL.call([body.subs(&t, x), Expr::tuple([x, low, high])]);
        let [body, low, high] = [&body, low, high].map(algebra::exact);
        if body.calls(INTEGRAL) && body.has(&t) {
            return Ok(unevaluated);
        }
        let generic = checked(&body, &t, &low, &high, primitive)?;
        let is_awkward =
            |value: &Expr| value.has(&algebra::i()) && !all.has(&algebra::i()) || value.any(is_conditional);
        let value = match generic {
            Some(value) if !is_awkward(&value) => Some(value),
            _ => for_positive_parameters(&body, &t, &low, &high, primitive, &unevaluated).or(generic),
        };
        value.map_or(Ok(unevaluated), |value| algebra::as_exact_as(value, &all))
    })
}

/// A value at 0 that is finite for only some values of a parameter, such as `0^n`.
fn is_conditional(part: &Expr) -> bool {
    part.has_symbols()
        && (part.base_and_exponent().0.is_zero()
            || part.args_of(f::UPPER_GAMMA).is_some_and(|z| z[1].is_zero()))
}

/// A variable that is known to be real, and to have the sign that it has in the range.
fn variable_between(low: &Expr, high: &Expr, taken: &Expr) -> Expr {
    let both = |property| {
        [low, high].iter().all(|end| {
            end.is(property).is_yes()
                || infinite_sign(end) == Some(if property == Property::Nonnegative { 1 } else { -1 })
        })
    };
    let signs = [(Property::Nonnegative, Property::Positive), (Property::Nonpositive, Property::Negative)];
    dummy(&[signs.into_iter().find(|row| both(row.0)).map_or(Property::Real, |row| row.1)], &[taken])
}

fn parameters(f: &Expr, x: &Expr, low: &Expr, high: &Expr) -> Vec<cas_core::Symbol> {
    Expr::list([f, low, high])
        .free_symbols()
        .into_iter()
        .filter(|symbol| Some(*symbol) != x.as_symbol())
        .collect()
}

/// A `Piecewise` that has the value where the parameters of unknown sign are positive.
fn for_positive_parameters(
    f: &Expr,
    x: &Expr,
    low: &Expr,
    high: &Expr,
    primitive: Primitive,
    otherwise: &Expr,
) -> Option<Expr> {
    let unsigned = parameters(f, x, low, high)
        .into_iter()
        .filter(|p| Expr::from(*p).is(Property::Positive) == Truth::Unknown);
    let positive =
        |p: cas_core::Symbol| Some((p.into(), p.assuming(p.assumptions().and(Property::Positive)?).into()));
    let mut pairs: Vec<(Expr, Expr)> =
        unsigned.map(positive).collect::<Option<_>>().filter(|pairs: &Vec<_>| !pairs.is_empty())?;
    let value_with = |pairs: &[(Expr, Expr)]| {
        let [f, low, high] = [f, low, high].map(|part| part.subs_all(pairs));
        let t = variable_between(&low, &high, &Expr::list([&f, &low, &high]));
        checked(&f.subs(x, &t), &t, &low, &high, primitive)
            .ok()
            .flatten()
            .filter(|value| !value.has_infinity())
    };
    let mut value = value_with(&pairs)?;
    for place in (0..pairs.len()).rev() {
        let fewer = [&pairs[..place], &pairs[place + 1..]].concat();
        if let Some(wider) = (!fewer.is_empty()).then(|| value_with(&fewer)).flatten() {
            (pairs, value) = (fewer, wider);
        }
    }
    let condition = f::AND.call(pairs.iter().map(|(p, _)| f::GREATER.call([p, &Expr::zero()])));
    let back: Vec<_> = pairs.into_iter().map(|(p, positive)| (positive, p)).collect();
    Some(
        f::PIECEWISE
            .call([Expr::tuple([value.subs_all(&back), condition]), Expr::tuple([otherwise, &true.into()])]),
    )
}

fn checked(f: &Expr, x: &Expr, low: &Expr, high: &Expr, primitive: Primitive) -> Result<Option<Expr>> {
    if low == high || f.is_zero() {
        return Ok(Some(Expr::zero()));
    }
    if [low, high]
        .iter()
        .any(|end| algebra::number(end).is_some_and(|z| z.im != 0.0) || end.has(&algebra::i()))
    {
        if low.has_infinity() || high.has_infinity() {
            return Ok(None);
        }
        let along = f.subs(x, &(low + (high - low) * x)) * (high - low);
        return checked(&along, x, &Expr::zero(), &Expr::one(), primitive);
    }
    if compare(low, high).is_some_and(|order| order.is_gt()) {
        return Ok(checked(f, x, high, low, primitive)?.map(|value| -value));
    }
    let Some(outcome) = (Problem { x, primitive, depth: 0 }).whole(f, low, high) else { return Ok(None) };
    if outcome.diverges() {
        let value = Expr::sum(outcome.parts.iter().filter(|part| part.has_infinity()));
        let is_directed = infinite_sign(&value).is_some() || value.is_product() && value.has_symbols();
        return if is_directed { Ok(Some(value)) } else { Err(Error::domain("the integral diverges")) };
    }
    let value = Expr::sum(outcome.parts);
    let value = if value.size() < 2000 && !value.calls(f::ROOT_OF) {
        std::cmp::min_by_key(tidy(&expand(&value)), tidy(&value), Expr::size)
    } else {
        value
    };
    let verdict = by_quadrature(&value, f, x, low, high);
    Ok((verdict.is_yes() || outcome.is_proven && !verdict.is_no()).then_some(value))
}

/// Whether quadrature confirms the value wherever it converges.
fn by_quadrature(value: &Expr, f: &Expr, x: &Expr, low: &Expr, high: &Expr) -> Truth {
    if algebra::coefficients(f, x).is_some() {
        return Truth::Yes;
    }
    let (symbols, mut verdict) = (parameters(f, x, low, high), Truth::Unknown);
    for round in if symbols.is_empty() { &[0][..] } else { &[0, 1, 2, 3, 6, 10] } {
        let at = |part: &Expr| part.subs_all(&sample(&symbols, *round));
        let (f, mut ends, mut value) = (at(f), [at(low), at(high)], at(value));
        if compare(&ends[0], &ends[1]).is_some_and(|order| order.is_gt()) {
            ends.reverse();
            value = -value;
        }
        let inner = tried(|| inner_points(&f, x, &ends[0], &ends[1])).unwrap_or_default();
        let points: Option<Vec<f64>> =
            [&ends[0]].into_iter().chain(&inner).chain([&ends[1]]).map(real_number).collect();
        match points.zip(algebra::number(&value)).map(|(points, value)| agrees(&f, x, &points, value)) {
            Some(Truth::No) => return Truth::No,
            Some(Truth::Yes) => verdict = Truth::Yes,
            _ => {}
        }
    }
    verdict
}

/// The break points inside the range, in order.
///
/// One whose place depends on parameters is left out if no sampled values put it inside, or if it is a pole
/// or branch point and the parameters are not known to be real.
pub(crate) fn inner_points(expr: &Expr, x: &Expr, low: &Expr, high: &Expr) -> Option<Vec<Expr>> {
    let mut points = break_points(expr, x, low, high)?;
    let has_kinks = expr.any(|part| part.has(x) && is_kink(part));
    points.retain(|point| {
        let all = Expr::list([low, point, high]);
        let symbols = all.free_symbols();
        let is_inside = |round| {
            let values: Option<Vec<f64>> =
                all.subs_all(&sample(&symbols, round)).args().iter().map(real_number).collect();
            values.is_some_and(|v| (v[1] - v[0]) * (v[2] - v[1]) > 0.0)
        };
        let is_generic =
            !has_kinks && symbols.iter().any(|symbol| !Expr::from(*symbol).is(Property::Real).is_yes());
        let is_placed = || compare(low, point).and(compare(point, high)).is_some();
        symbols.is_empty() || is_placed() || !is_generic && (0..32).any(is_inside)
    });
    sorted_between(points, low, high)
}

fn is_kink(part: &Expr) -> bool {
    [f::ABS, f::SIGN, f::FLOOR, f::CEILING, f::MOD, f::MAX, f::MIN, f::PIECEWISE]
        .iter()
        .any(|kink| part.args_of(*kink).is_some())
}

#[derive(Clone, Copy)]
struct Problem<'a> {
    x: &'a Expr,
    primitive: Primitive<'a>,
    depth: usize,
}

impl Problem<'_> {
    fn whole(self, f: &Expr, low: &Expr, high: &Expr) -> Option<Outcome> {
        let x = self.x;
        if algebra::coefficients(f, x).is_none()
            && let Some(value) = tried(|| known::known(f, x, low, high))
        {
            return Some(Outcome::proven(value));
        }
        let inner = tried(|| inner_points(f, x, low, high));
        let ends =
            [std::slice::from_ref(low), inner.as_deref().unwrap_or_default(), std::slice::from_ref(high)]
                .concat();
        let pieces = ends
            .windows(2)
            .map(|pair| Some((self.smooth_form(f, &pair[0], &pair[1], inner.is_some())?, pair)));
        let pieces: Vec<(Expr, &[Expr])> = pieces.collect::<Option<_>>()?;
        let blow_ups: Vec<Expr> = pieces
            .iter()
            .flat_map(|(f, pair)| {
                [self.blow_up(f, &pair[0], Side::Right), self.blow_up(f, &pair[1], Side::Left)]
            })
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
                    && (f.has(&algebra::i())
                        || !value.has(&algebra::i())
                        || !tidy(&expand(&value)).has(&algebra::i()))
        };
        let outcome = match direct {
            Some(outcome) if is_plain(&outcome) => outcome,
            _ => self.transformed(f, low, high).or(direct)?,
        };
        Some(Outcome { is_proven: outcome.is_proven && inner.is_some(), ..outcome })
    }

    /// The integrand without steps and kinks, on an interval that has none inside.
    fn smooth_form(self, integrand: &Expr, low: &Expr, high: &Expr, is_smooth: bool) -> Option<Expr> {
        let (x, middle) = (self.x, between(low, high));
        let sign_of = |u: &Expr| sign(&u.subs(x, &middle));
        let steady = |value: Expr| Some(value.subs(x, &middle)).filter(|value| !value.any(is_kink));
        let branch = |part: &Expr| match part.view() {
            View::Call(g, [u]) if g == f::ABS => {
                sign_of(u).filter(|_| !u.has(&algebra::i())).map(|side| u * side as i32).or_else(|| {
                    algebra::complex_parts(u, x)
                        .filter(|parts| !parts.1.is_zero())
                        .map(|(re, im)| tidy(&(re.pow(2) + im.pow(2))).sqrt())
                })
            }
            View::Call(g, [a, b]) if g == f::MOD => Some(a - b * steady(f::FLOOR.call([a / b]))?),
            View::Call(g, args) if g == f::MAX || g == f::MIN => {
                let is_best = |a: &&Expr| {
                    args.iter().all(|b| {
                        sign_of(&(*a - b)).is_some_and(|side| side.is_eq() || side.is_gt() == (g == f::MAX))
                    })
                };
                args.iter().find(is_best).cloned()
            }
            View::Call(g, pieces) if g == f::PIECEWISE => {
                let settled = pieces.iter().map(|piece| {
                    Some((
                        piece.args().first()?,
                        crate::solve::inequality::holds(piece.args().get(1)?, x, &middle)?,
                    ))
                });
                Some(settled.into_iter().find(|piece| piece.is_none_or(|piece| piece.1))??.0.clone())
            }
            _ => steady(part.clone()),
        };
        let smooth = integrand.map_bottom_up(|part| {
            if is_smooth && part.has(x) && is_kink(&part) { branch(&part).unwrap_or(part) } else { part }
        });
        (!smooth.any(|part| part.has(x) && is_kink(part))).then_some(smooth)
    }

    /// The infinity that an end contributes if the integrand is there at least as large as `1/distance`.
    fn blow_up(self, f: &Expr, end: &Expr, side: Side) -> Option<Expr> {
        if !end.has_infinity() && end.has_symbols() && !f.subs(self.x, end).has_infinity() || f.is_zero() {
            return None;
        }
        let distance = match infinite_sign(end) {
            Some(sign) => self.x * sign,
            None => (self.x - end) * if side == Side::Left { -1 } else { 1 },
        };
        let strength = algebra::briefly(|| one_sided(&(f * distance), self.x, end, side))?;
        match sign(&strength) {
            Some(side) => side.is_ne().then(|| infinity() * side as i32),
            None => (!strength.has_symbols()
                && (strength.has_infinity() || algebra::is_zero(&strength).is_no()))
            .then(|| Constant::Nan.into()),
        }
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
        let is_even = || algebra::is_zero(&(f - f.subs(x, &-x))).is_yes();
        let moved = match (low.has_infinity(), high.has_infinity()) {
            (true, true) if is_even() => inner(&(f * 2), &zero, high),
            (true, true) => Outcome::joined([inner(f, &zero, high), inner(&f.subs(x, &-x), &zero, high)]),
            (true, false) => inner(&f.subs(x, &(high - x)), &zero, &infinity()),
            (false, true) if low.is_zero() => is_even().then(|| in_table(&(f / 2), &-high, high)).flatten(),
            (false, true) => in_table(&f.subs(x, &(low + x)), &zero, high),
            (false, false) => {
                let onto_unit = f
                    .subs(x, &(low + (high - low) * x))
                    .map_bottom_up(|part| if part.is_sum() { normal(&part) } else { part });
                in_table(&(onto_unit * (high - low)), &zero, &Expr::one()).or_else(|| {
                    let mirrored = f.subs(x, &(low + high - x));
                    let mean = algebra::simplify(&normal(&((f + &mirrored) / 2)));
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
            let (constant, varying) = algebra::split_factors(f, x);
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
