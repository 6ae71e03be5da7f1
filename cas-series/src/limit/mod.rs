//! Limits from one side or both.

mod cells;
mod gruntz;
mod joins;
mod regular;

use cas_core::decimals::as_exact_as;
use cas_core::effort::tried;
use cas_core::functions::LIMIT;
use cas_core::parts::infinite_sign;
use cas_core::require::{require_scalar, require_variable};
use cas_core::{Error, Expr, Property, Result, Truth, budget, decimals, parts};
use cas_simplify::decide::is_zero;
use cas_simplify::polish;
use cas_simplify::polish::tidy;
use cas_simplify::tables::NAMES;

use crate::obstacle::{Obstacle, Outcome};

pub(crate) use gruntz::Asymptotics;
pub use joins::settle_joins;

/// From where a point is approached. An infinity has only one side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Side {
    /// From smaller values.
    Left,
    /// From greater values.
    Right,
    /// From both, which must agree.
    Both,
}

impl Side {
    /// The side that SymPy writes as `-`, `+` or `+-`.
    pub fn named(mark: &str) -> Option<Self> {
        [("-", Self::Left), ("+", Self::Right), ("+-", Self::Both)]
            .into_iter()
            .find(|row| row.0 == mark)
            .map(|row| row.1)
    }
}

/// What a function does on the way to a point.
#[derive(Clone, Debug)]
pub enum Approach {
    Tends(Expr),
    Oscillates,
}

/// The limit of `f` as `x` tends to `point` along the real direction, or an unevaluated `Limit`.
/// It is a `domain` error that the sides differ, or that `f` oscillates.
///
/// ```
/// use cas_series::{Side, limit};
/// use cas_core::Expr;
///
/// let value = limit(&"(1 + x)^(1/x)".parse()?, &Expr::symbol("x"), &Expr::zero(), Side::Both)?;
/// assert_eq!(value.to_string(), "E");
/// # Ok::<(), cas_core::Error>(())
/// ```
pub fn limit(f: &Expr, x: &Expr, point: &Expr, side: Side) -> Result<Expr> {
    require_variable(x)?;
    require_scalar(f)?;
    require_point(point, x)?;
    budget::guard(|| {
        let (exact, at) = (decimals::exact(f), decimals::exact(point));
        let from = |side| match approach(&exact, x, &at, side) {
            Some(Approach::Oscillates) => Err(Error::domain(format!("there is no limit: {f} oscillates"))),
            Some(Approach::Tends(value)) => as_exact_as(tidy(&value), &Expr::list([f, point])).map(Some),
            None => Ok(None),
        };
        let value = if side == Side::Both && !point.has_infinity() {
            match (from(Side::Left)?, from(Side::Right)?) {
                (Some(left), Some(right)) => common_value(left, right)?,
                _ => None,
            }
        } else {
            from(side)?
        };
        let mark = match side {
            _ if point.has_infinity() => None,
            Side::Left => Some("-"),
            Side::Right => Some("+"),
            Side::Both => Some("+-"),
        };
        Ok(value
            .unwrap_or_else(|| LIMIT.call([f, x, point].into_iter().cloned().chain(mark.map(Expr::text)))))
    })
}

pub fn require_point(point: &Expr, x: &Expr) -> Result<()> {
    require_scalar(point)?;
    if point.has(x) || point.has_infinity() && infinite_sign(point).is_none() {
        return Err(Error::domain(format!("{x} cannot tend to {point}")));
    }
    Ok(())
}

fn common_value(left: Expr, right: Expr) -> Result<Option<Expr>> {
    let is_infinite = left.has_infinity() || right.has_infinity();
    match if left == right || is_infinite { (left == right).into() } else { is_zero(&(&left - &right)) } {
        Truth::Yes => Ok(Some(right)),
        Truth::Unknown => Ok(None),
        Truth::No => {
            let message = format!("there is no limit: it is {left} from the left and {right} from the right");
            Err(Error::domain(message).with_hint("give the side as a last argument, '+' or '-'"))
        }
    }
}

/// The limit from one side, if there is one and it is found.
pub fn one_sided(f: &Expr, x: &Expr, point: &Expr, side: Side) -> Option<Expr> {
    match approach(f, x, point, side)? {
        Approach::Tends(value) => Some(value),
        Approach::Oscillates => None,
    }
}

pub fn approach(f: &Expr, x: &Expr, point: &Expr, side: Side) -> Option<Approach> {
    if f.has_infinity() && f.has(x) && !f.calls(cas_core::functions::PIECEWISE) {
        return None;
    }
    let attempt = |f: &Expr| {
        tried(|| directly(f, x, point, side).ok()).or_else(|| tried(|| cells::by_cells(f, x, point)))
    };
    attempt(f).or_else(|| Some(polish::simplify(f)).filter(|simpler| simpler != f).and_then(|f| attempt(&f)))
}

fn directly(f: &Expr, x: &Expr, point: &Expr, side: Side) -> Outcome<Approach> {
    let mut asymptotics = Asymptotics::new(&[f, point]);
    let large = asymptotics.x.clone();
    let moving = match infinite_sign(point) {
        Some(sign) => &large * sign,
        None => point + if side == Side::Left { -1 } else { 1 } / &large,
    };
    let regular = asymptotics.regular(&f.subs(x, &moving))?;
    let mut value = asymptotics.limit(&regular)?;
    let is_nan = |part: &Expr| part.as_constant() == Some(cas_core::Constant::Nan);
    Obstacle::UnknownExpansion.if_met(value.calls(NAMES.powers) || value.any(is_nan))?;
    if !value.has_infinity() && asymptotics.has_phase(&value) {
        value = polish::simplify(&value);
    }
    if !asymptotics.has_phase(&value) {
        return Ok(Approach::Tends(value));
    }
    // The witness is one phase that takes every value, at two of which the limits differ. Several phases may be
    // bound to each other.
    let mut present = asymptotics.phases.iter().filter(|phase| value.has(&phase.symbol));
    let (Some(phase), None) = (present.next(), present.next()) else { return Err(Obstacle::Oscillation) };
    let at = |angle: Expr| {
        value.replace(|part| (*part == parts::infinity()).then(Expr::one)).subs(&phase.symbol, &angle)
    };
    let differs = |a: Expr, b: Expr| is_zero(&(at(a) - at(b))).is_no();
    let varies = match x.is(Property::Integer).is_yes() {
        true => {
            let is_half_turn =
                phase.angle.as_ref().is_some_and(|angle| (angle / &large / parts::pi()).is_one());
            is_half_turn && differs(Expr::zero(), parts::pi())
        }
        false => differs(1.into(), 2.into()) || differs(1.into(), 4.into()),
    };
    Obstacle::Oscillation.if_met(!phase.is_swept || !varies).map(|()| Approach::Oscillates)
}
