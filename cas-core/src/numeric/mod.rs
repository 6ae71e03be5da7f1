//! Numeric evaluation with proven error bounds: the working precision rises until the answer is certain.

mod evaluate;
mod logarithms;
mod separation;
#[cfg(test)]
mod tests;

use std::f64::consts::{LOG2_10, LOG10_2};

use cas_number::ball::{Complex, Magnitude, Real, with_precision};
use cas_number::{ball, decimal};
use evaluate::Evaluator;
use logarithms::over_independent_logarithms;
use num_complex::Complex64;

use crate::functions::PIECEWISE;
use crate::{Constant, Error, Expr, Float, Integer, Property, Result, Symbol, Truth, View, budget, decimals};

const MOST_DIGITS: u32 = 10_000_000;
/// Bits beyond those asked for, so that rounding to decimals is almost always to nearest.
const SPARE_BITS: i64 = 16;
const MOST_EXTRA_BITS: i64 = 1 << 20;

/// The steps that each retry at a higher precision may take.
#[derive(Clone, Copy)]
enum Effort {
    /// For decisions inside constructors, which may as well stay open.
    Brief = 400_000,
    Full = 10_000_000,
}

/// Evaluates at rising precision until `is_enough`, or until that costs too much. Returns the last ball,
/// or `None` if the expression has no numeric value.
fn refine(
    expr: &Expr,
    value_of: &dyn Fn(Symbol) -> Option<Complex64>,
    goal: i64,
    effort: Effort,
    mut is_enough: impl FnMut(&Complex) -> bool,
) -> Option<Complex> {
    let mut at = |bits| {
        with_precision(bits, || {
            let value = Evaluator::new(value_of).value(expr)?;
            Some((is_enough(&value), value))
        })
    };
    let mut bits = goal + 24;
    let (mut done, mut value) = match effort {
        Effort::Brief => budget::attempt(3 * effort as u64, || at(bits))??,
        Effort::Full => at(bits)?,
    };
    if done {
        return Some(value);
    }
    // Long numbers in the input justify as much more work as digits that are asked for.
    let rationals = expr.postorder().filter_map(Expr::as_rational);
    let longest = rationals.map(|q| q.numerator().bits() + q.denominator().bits()).max().unwrap_or(0) as i64;
    let steps = effort as u64 as f64 * (1.0 + ((goal + longest / 8) as f64 / 1000.0).powi(2));
    let (mut last_radius, mut is_cautious) = (Magnitude::INFINITE, false);
    while !done && bits < 4 * (goal + longest) + MOST_EXTRA_BITS {
        let (radius, missing) = (value.radius(), goal.saturating_sub(value.accuracy()));
        // A ball that shrinks is sure to reach the goal, unless it shrinks towards 0.
        let is_closing_in = matches!(effort, Effort::Full)
            && radius.is_finite()
            && radius < last_radius.shift(-8)
            && ((1..goal).contains(&missing) || (0..MOST_EXTRA_BITS / 8).contains(&radius.exponent()));
        last_radius = radius;
        let stride = if is_cautious { bits / 4 } else { bits };
        let more = if (1..goal).contains(&missing) { (missing + 32).max(bits / 8) } else { stride };
        let steps = if is_closing_in { u64::MAX } else { steps as u64 };
        match budget::attempt(steps, || at(bits + more)) {
            Some(next) => ((done, value), bits) = (next?, bits + more),
            // Twice the precision may be out of reach where a little more would do.
            None if !is_cautious && matches!(effort, Effort::Full) => is_cautious = true,
            None => break,
        }
    }
    Some(value)
}

fn no_symbols(_: Symbol) -> Option<Complex64> {
    None
}

fn bits_for(digits: u32) -> i64 {
    (f64::from(digits) * LOG2_10) as i64 + SPARE_BITS
}

/// A ball with `goal` right bits in each part. A part that stays indistinguishable from 0, at a far higher
/// precision than the other needs, is left so.
fn enclose(expr: &Expr, goal: i64, effort: Effort) -> Option<Complex> {
    let mut zero_below = None;
    let mut is_zero = false;
    let value = refine(expr, &no_symbols, goal, effort, |value| {
        let is_sharp = |part: &Real| Complex::from(part.clone()).accuracy() >= goal;
        let is_settled =
            |part: &Real| is_sharp(part) || part.contains_zero() && value.accuracy() > 2 * goal + 1000;
        is_zero = value.contains_zero()
            && zero_below.get_or_insert_with(|| least_size(expr)).is_some_and(|least| value.upper() < least);
        is_zero || value.accuracy() >= goal && is_settled(&value.re) && is_settled(&value.im)
    })?;
    Some(if is_zero { Complex::ZERO } else { value })
}

/// A size below which the constant must be 0.
fn least_size(expr: &Expr) -> Option<Magnitude> {
    let plain = budget::attempt(Effort::Brief as u64, || over_independent_logarithms(expr)).flatten();
    separation::least_size(plain.as_ref().unwrap_or(expr))
}

fn to_expr(value: &Complex, digits: u32) -> Expr {
    let part = |part: &Real| {
        if part.contains_zero() { Expr::zero() } else { decimal::to_float(part, digits).into() }
    };
    part(&value.re) + part(&value.im) * Constant::I
}

impl Expr {
    /// The calculator's `N`: every numeric part as a decimal number with `digits` correct significant digits.
    ///
    /// A `limit` error says that no affordable precision gave them: the value may be a zero in disguise,
    /// or lie on a pole or a jump.
    ///
    /// ```
    /// let tiny: cas_core::Expr = "exp(pi*sqrt(163)) - 640320^3 - 744".parse()?;
    /// assert_eq!(tiny.approximate(15)?, "-7.49927402801814e-13".parse()?);
    /// # Ok::<(), cas_core::Error>(())
    /// ```
    pub fn approximate(&self, digits: u32) -> Result<Expr> {
        match digits {
            0 => Err(Error::domain("the number of digits must be at least 1")),
            1..=MOST_DIGITS => budget::guard(|| Ok(approximate_parts(self, digits))),
            _ => Err(Error::limit(format!("at most {MOST_DIGITS} digits can be computed"))),
        }
    }

    /// The value where `value_of` gives each symbol's, special functions included. The error is proven to
    /// be below `1e-15` times the size of the value, plus `1e-30`.
    ///
    /// `None` if a symbol or function has no value, if the value is beyond the range of a double, or if
    /// that accuracy cannot be reached, as at a pole.
    pub fn evaluate_at(&self, value_of: impl Fn(Symbol) -> Option<Complex64>) -> Option<Complex64> {
        const GOAL: i64 = 56;
        let is_close = |value: &Complex| {
            value.accuracy() >= GOAL || ball::precision() > 2 * GOAL && value.radius().exponent() < -104
        };
        let mut close = false;
        let value = refine(self, &value_of, GOAL, Effort::Full, |value| {
            close = is_close(value);
            close || ball::precision() > 1000
        })?;
        let part = |part: &Real| if part.contains_zero() { 0.0 } else { part.to_f64() };
        Some(Complex64::new(part(&value.re), part(&value.im))).filter(|value| close && value.is_finite())
    }

    /// A ball, at the precision in force, that holds the value for every `x` in `ball`. It is infinite if that
    /// meets a pole or crosses a cut.
    #[doc(hidden)]
    pub fn enclosure(&self, x: Symbol, ball: &Complex) -> Option<Complex> {
        Evaluator::new(&no_symbols).binding(x, ball.clone()).value(self)
    }

    /// Whether the value is 0. It is proven by assumptions, by evaluating a constant, and for a constant
    /// built from radicals and sines of rational angles by a bound on how small it could otherwise be.
    pub fn equals_zero(&self) -> Truth {
        match self.is(Property::Nonzero) {
            Truth::Unknown => match enclose(self, 8, Effort::Brief) {
                Some(value) if value.is_zero() || !value.contains_zero() => value.is_zero().into(),
                _ => Truth::Unknown,
            },
            known => known.is_no().into(),
        }
    }
}

/// Refuses through the budget where the digits cannot be had.
fn approximate_parts(expr: &Expr, digits: u32) -> Expr {
    if let Some(value) = expr.as_rational() {
        return if value.is_zero() { expr.clone() } else { Float::from_rational(value, digits).into() };
    }
    let goal = bits_for(digits);
    if let Some(value) = enclose(expr, goal, Effort::Full) {
        if value.accuracy() < goal {
            budget::refuse(unsettled(&value));
        }
        return to_expr(&value, digits);
    }
    let inside = |part: &Expr| budget::deeper(|| approximate_parts(part, digits));
    let unless_exact = |part: &Expr| if part.as_rational().is_some() { part.clone() } else { inside(part) };
    match (expr.view(), expr.func()) {
        (View::Add(operands) | View::Mul(operands), Some(func)) => {
            let has_value =
                |part: &Expr| with_precision(16, || Evaluator::new(&no_symbols).value(part)).is_some();
            let (numbers, others): (Vec<_>, Vec<_>) = operands.iter().cloned().partition(has_value);
            let number = func.apply(&numbers);
            let is_sign = expr.is_product() && matches!(number.as_i64(), Some(1 | -1));
            let number = if is_sign { number } else { inside(&number) };
            func.apply(&[number].into_iter().chain(others.iter().map(inside)).collect::<Vec<_>>())
        }
        (View::Pow(base, exponent), _) if base.as_constant() == Some(Constant::E) => inside(exponent).exp(),
        (View::Call(function, _), _) if function.definition().binding.is_some() => expr.clone(),
        (View::Call(function, _), _) if function.definition().structural || function == PIECEWISE => {
            expr.map_args(inside)
        }
        _ => expr.map_args(|part| if part.as_items().is_some() { part.clone() } else { unless_exact(part) }),
    }
}

fn unsettled(value: &Complex) -> Error {
    let size = value.upper().exponent().saturating_add(1);
    if value.contains_zero() && size < 0 {
        let power = (size as f64 * LOG10_2).ceil();
        Error::limit(format!("the value cannot be told from 0: its size is below 1e{power}"))
            .with_hint("simplify may show that it is 0")
    } else {
        Error::limit(
            "no digits could be proven: the value may be infinite, lie on a jump, or be out of reach",
        )
    }
}

/// The decimal value of a constant with floats in it, to the precision of the shortest of them.
pub(crate) fn inexact_value(expr: &Expr) -> Option<Expr> {
    let digits = decimals::digits(expr)?;
    let goal = bits_for(digits + Float::HIDDEN_DIGITS);
    let is_lost_in_rounding = |value: &Complex| value.contains_zero() && value.upper().exponent() < -4 * goal;
    let is_enough = |value: &Complex| value.accuracy() >= goal || is_lost_in_rounding(value);
    let value = refine(expr, &no_symbols, goal, Effort::Full, |value| {
        let sharp = |part: &Real| is_enough(&part.clone().into());
        is_enough(value) && sharp(&value.re) && sharp(&value.im) || ball::precision() > 16 * goal
    })?;
    is_enough(&value).then(|| decimals::showing(&to_expr(&value, digits + Float::HIDDEN_DIGITS), digits))
}

/// A ball around a constant, narrow enough to show its sign if a brief effort does that.
pub(crate) fn rough_value(expr: &Expr) -> Option<Complex> {
    refine(expr, &no_symbols, 40, Effort::Brief, |value| value.accuracy() > 8 || ball::precision() > 1000)
}

/// The floor of a real constant, where it is certain.
pub(crate) fn floor(expr: &Expr) -> Option<Integer> {
    let mut floor = None;
    let mut narrow_to = |exponent: i64| {
        let value = refine(expr, &no_symbols, 40, Effort::Brief, |value| {
            floor = value.re.floor().filter(|_| value.is_real());
            floor.is_some() || !value.im.contains_zero() || value.radius().exponent() < exponent
        });
        value.filter(|value| value.im.contains_zero()).map(|value| floor.clone().ok_or(value))
    };
    let near_whole = match narrow_to(-64)? {
        Ok(floor) => return Some(floor),
        Err(value) => value.re,
    };
    let bits = near_whole.upper().exponent().clamp(0, MOST_EXTRA_BITS) + 64;
    let whole = with_precision(bits, || near_whole.nearest_whole().floor());
    let exact = whole.filter(|whole| (expr - whole.clone()).equals_zero().is_yes());
    exact.or_else(|| narrow_to(i64::MIN)?.ok())
}
