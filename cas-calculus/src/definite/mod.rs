//! Definite integrals.
//!
//! The range is cut where the integrand is not smooth. Each piece diverges visibly at an end, or is in a
//! table, or has an antiderivative. Quadrature may then refute the result, at sampled values of any parameters.

mod antiderivative;
mod check;
mod conditions;
mod impulses;
mod kinks;
mod known;
mod parameters;
mod pieces;
mod regions;

use cas_core::decimals::as_exact_as;
use cas_core::functions::INTEGRAL;
use cas_core::parts::{dummy, infinite_sign};
use cas_core::require::{require_scalar, require_variable};
use cas_core::{Error, Expr, Property, Result, budget, decimals, functions as f, parts};
use cas_simplify::decide;
use cas_simplify::decide::compare;
use cas_simplify::polish::{expand, normal, tidy};
use check::by_quadrature;
use conditions::condition;
use parameters::{for_some_parameters, has_real_parameter, parameters, with_resonances};
use pieces::by_pieces;

pub(crate) use impulses::has_impulse;
pub(crate) use kinks::{inner_points, smooth_form};
pub(crate) use known::mellin_entry;

/// What finds an antiderivative, or leaves an `Integral`.
pub type Primitive<'a> = &'a dyn Fn(&Expr, &Expr) -> Result<Expr>;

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
    require_variable(x)?;
    for part in [f, low, high] {
        require_scalar(part)?;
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
        let (inner_condition, undone) = match cases_of_integral(&body, &t) {
            Some([value, condition, undone]) => {
                body = value;
                (condition, undone)
            }
            None => (true.into(), body.clone()),
        };
        let unevaluated = INTEGRAL.call([undone.subs(&t, x), Expr::tuple([x, low, high])]);
        let [body, low, high] = [&body, low, high].map(decimals::exact);
        if body.calls(INTEGRAL) && body.has(&t) {
            return Ok(unevaluated);
        }
        let generic = conditional(&body, &t, &low, &high, primitive)?;
        let is_awkward = |value: &Expr| value.has(&parts::i()) && !all.has(&parts::i());
        let found = match generic {
            Some(found) if !is_awkward(&found.value) => Some(found),
            _ => for_some_parameters(&body, &t, &low, &high, primitive).or(generic),
        };
        let Some(Conditional { value, condition }) = found else { return Ok(unevaluated) };
        let (value, condition) = (with_variable(&value, &t, x), f::AND.call([inner_condition, condition]));
        let cases = [Expr::tuple([value, condition]), Expr::tuple([unevaluated, true.into()])];
        as_exact_as(f::PIECEWISE.call(cases), &all)
    })
}

/// A case that stays undone gets the user's name for its variable.
fn with_variable(value: &Expr, t: &Expr, x: &Expr) -> Expr {
    value.replace(|part| (part == t).then(|| x.clone()))
}

/// The value of an integral, and for which parameters it holds.
struct Conditional {
    value: Expr,
    condition: Expr,
}

/// For an inner integral that is known under a condition free of `x`: its value, the condition and itself.
fn cases_of_integral(body: &Expr, x: &Expr) -> Option<[Expr; 3]> {
    let [known, other] = body.args_of(f::PIECEWISE)? else { return None };
    let ([value, condition], [undone, _]) = (known.args(), other.args()) else { return None };
    (undone.args_of(INTEGRAL).is_some() && !condition.has(x))
        .then(|| [value, condition, undone].map(Expr::clone))
}

fn conditional(
    f: &Expr,
    x: &Expr,
    low: &Expr,
    high: &Expr,
    primitive: Primitive,
) -> Result<Option<Conditional>> {
    let guarded =
        |value: Expr| Some(Conditional { condition: condition(&value, f, x, low, high, primitive)?, value });
    Ok(checked(f, x, low, high, primitive)?.and_then(guarded))
}

/// A variable that is known to be real, and to have the sign that it has in the range.
fn variable_between(low: &Expr, high: &Expr, taken: &Expr) -> Expr {
    // At an end of the range, an impulse would vanish for a variable that is known not to be 0.
    if taken.calls(f::DIRAC_DELTA) {
        return dummy(&[Property::Real], &[taken]);
    }
    let both = |property| {
        [low, high].iter().all(|end| {
            end.is(property).is_yes()
                || infinite_sign(end) == Some(if property == Property::Nonnegative { 1 } else { -1 })
        })
    };
    let signs = [(Property::Nonnegative, Property::Positive), (Property::Nonpositive, Property::Negative)];
    dummy(&[signs.into_iter().find(|row| both(row.0)).map_or(Property::Real, |row| row.1)], &[taken])
}

fn checked(f: &Expr, x: &Expr, low: &Expr, high: &Expr, primitive: Primitive) -> Result<Option<Expr>> {
    if low == high || f.is_zero() {
        return Ok(Some(Expr::zero()));
    }
    if [low, high].iter().any(|end| decide::number(end).is_some_and(|z| z.im != 0.0) || end.has(&parts::i()))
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
    let mut conditions = f.postorder().filter_map(|part| part.args_of(f::PIECEWISE)?[0].args().get(1));
    if let Some(condition) = conditions.find(|condition| condition.has_symbols() && !condition.has(x)) {
        let piece = |holds: bool, shown: Expr| {
            let value = budget::deeper(|| checked(&f.subs(condition, holds), x, low, high, primitive));
            Some(Expr::tuple([value.ok()??, shown]))
        };
        let pieces =
            piece(true, condition.clone()).and_then(|first| Some([first, piece(false, true.into())?]));
        return Ok(pieces.map(|pieces| f::PIECEWISE.call(pieces)));
    }
    if has_impulse(f, x) {
        let Some((value, rest)) = impulses::sifted(f, x, low, high, primitive) else { return Ok(None) };
        return Ok(checked(&rest, x, low, high, primitive)?.map(|others| tidy(&(value + others))));
    }
    let Some(outcome) = by_pieces(f, x, low, high, primitive) else { return Ok(None) };
    if outcome.diverges() {
        let value = Expr::sum(outcome.parts.iter().filter(|part| part.has_infinity()));
        let is_directed = infinite_sign(&value).is_some() || value.is_product() && value.has_symbols();
        return if is_directed { Ok(Some(value)) } else { Err(Error::domain("the integral diverges")) };
    }
    let value = Expr::sum(&outcome.parts);
    let value = if value.size() < 2000 && !value.calls(f::ROOT_OF) {
        std::cmp::min_by_key(tidy(&expand(&value)), tidy(&value), Expr::size)
    } else {
        value
    };
    let value = with_resonances(value, f, x, low, high, primitive);
    // With undeclared parameters, the break points that cannot be listed are in general position, off the range.
    let is_generic = !parameters(f, x, low, high).is_empty() && !has_real_parameter(f, x, low, high);
    let is_accepted = match (outcome.is_proven, is_generic) {
        (true, _) => !by_quadrature(&value, f, x, low, high).is_no(),
        (false, true) => by_quadrature(&value, f, x, low, high).is_yes(),
        (false, false) => false,
    };
    Ok(is_accepted.then_some(value))
}
