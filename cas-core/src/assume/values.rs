//! What is known of a finite value: the classes that it may be in, and an interval if it is real.

use std::ops::{Add, Mul, Neg};

use cas_number::ball::Complex;

use super::interval::Interval;
use super::{ANY, Classes, EVEN, IMAGINARY, INTEGER, NEGATIVE, NONREAL, NONZERO, ODD, POSITIVE, REAL, ZERO};
use crate::Rational;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Values {
    pub(super) classes: Classes,
    interval: Interval,
}

/// `result` where `holds`, and no knowledge otherwise.
fn given(holds: bool, result: Classes) -> Classes {
    if holds { result } else { ANY }
}

pub(super) fn classes_of(q: &Rational) -> Classes {
    let side = match q {
        _ if q.is_zero() => ZERO,
        _ if q.is_negative() => NEGATIVE,
        _ => POSITIVE,
    };
    side & match q {
        _ if !q.is_integer() => !INTEGER,
        _ if q.numerator().is_even() => EVEN,
        _ => ODD,
    }
}

impl Values {
    pub const ANY: Self = Self { classes: ANY, interval: Interval::ALL };
    pub const REAL: Self = Self { classes: REAL, interval: Interval::ALL };

    /// Lets the classes and the interval sharpen each other.
    fn new(mut classes: Classes, mut interval: Interval) -> Self {
        if classes & NONREAL != 0 {
            return Self { classes, interval: Interval::ALL };
        }
        let half_line = Interval::above_zero(classes & ZERO == 0);
        for (other_side, this_side) in [(NEGATIVE, half_line), (POSITIVE, -half_line)] {
            if classes & other_side == 0 {
                interval = interval.intersection(this_side);
            }
        }
        if classes & !INTEGER == 0 {
            interval = interval.whole();
        }
        let misses = |part: Interval| interval.intersection(part).is_empty();
        classes &= given(misses(Interval::above_zero(true)), !POSITIVE)
            & given(misses(-Interval::above_zero(true)), !NEGATIVE)
            & given(misses(Interval::closed(0.0, 0.0)), !ZERO)
            & given(interval.whole().is_empty(), !INTEGER);
        // No class is left of an expression that is nowhere finite.
        if classes == 0 { Self::ANY } else { Self { classes, interval } }
    }

    pub(super) fn of_classes(classes: Classes) -> Self {
        Self::new(classes, Interval::ALL)
    }

    pub(super) fn of_rational(q: &Rational) -> Self {
        let value = q.to_f64();
        let exact =
            q.numerator().bits() < 53 && q.denominator().to_i64().is_some_and(|d| d.count_ones() == 1);
        Self::new(
            classes_of(q),
            if exact { Interval::closed(value, value) } else { Interval::around(value, value) },
        )
    }

    pub(super) fn near(value: f64) -> Self {
        Self::new(REAL, Interval::around(value, value))
    }

    pub(super) fn of_ball(ball: &Complex) -> Self {
        let (re, im) = (&ball.re, &ball.im);
        let classes = given(im.is_zero(), REAL)
            & given(!im.contains_zero(), NONREAL)
            & given(re.is_zero(), IMAGINARY | ZERO)
            & given(re.is_positive(), !(NEGATIVE | ZERO | IMAGINARY))
            & given(re.is_negative(), !(POSITIVE | ZERO | IMAGINARY));
        let (middle, radius) = (re.to_f64(), re.radius().to_f64());
        Self::new(classes, Interval::around(middle, middle) + Interval::around(-radius, radius))
    }

    pub(super) fn is(self, allowed: Classes) -> bool {
        self.classes & !allowed == 0
    }

    pub fn is_real(self) -> bool {
        self.is(REAL)
    }

    /// What follows from both.
    pub fn and(self, other: Self) -> Self {
        Self::new(self.classes & other.classes, self.interval.intersection(other.interval))
    }

    /// These values where `holds`, and no knowledge otherwise.
    pub fn when(self, holds: bool) -> Self {
        if holds { self } else { Self::ANY }
    }

    pub fn between(low: f64, high: f64) -> Self {
        Self::new(REAL, Interval::closed(low, high))
    }

    pub fn positive() -> Self {
        Self::of_classes(POSITIVE)
    }

    pub fn nonzero() -> Self {
        Self::of_classes(NONZERO)
    }

    pub fn integer() -> Self {
        Self::of_classes(INTEGER)
    }

    pub fn is_integer(self) -> bool {
        self.is(INTEGER)
    }

    pub fn is_positive(self) -> bool {
        self.is(POSITIVE)
    }

    /// Whether all values are real and in this closed interval.
    pub fn is_within(self, low: f64, high: f64) -> bool {
        self.is_real() && self.interval.is_within(low, high)
    }

    /// The image under a function that is real and strictly rising on the whole real line.
    pub fn rising(self, function: impl Fn(f64) -> f64) -> Self {
        self.rising_on(f64::NEG_INFINITY, f64::INFINITY, function)
    }

    /// The image under a function that is real and strictly rising from `low` to `high`.
    pub fn rising_on(self, low: f64, high: f64, function: impl Fn(f64) -> f64) -> Self {
        if self.is_within(low, high) { Self::new(REAL, self.interval.map(function)) } else { Self::ANY }
    }

    /// The image under a real function whose sign is that of its argument.
    pub fn same_sign(self) -> Self {
        let sides = [POSITIVE, NEGATIVE, ZERO].into_iter().filter(|side| self.classes & side != 0);
        Self::of_classes(sides.fold(0, |all, side| all | side)).when(self.is_real())
    }

    pub fn abs(self) -> Self {
        let kept =
            [NONZERO, INTEGER, EVEN, ODD].into_iter().fold(ANY, |all, set| all & given(self.is(set), set));
        Self::new((POSITIVE | ZERO) & kept, self.interval.abs())
    }

    pub fn floor(self) -> Self {
        let mut below = self.interval + Interval::closed(-1.0, 0.0);
        below.low.open = true;
        Self::new(INTEGER, below).when(self.is_real())
    }

    pub fn max(self, other: Self) -> Self {
        Self::new(self.classes | other.classes, self.interval.max(other.interval))
            .when(self.is_real() && other.is_real())
    }

    pub fn pow(self, exponent: Self) -> Self {
        let size = self.abs();
        let classes = given(self.is(NONZERO), NONZERO)
            & given(self.is(POSITIVE | ZERO) && exponent.is_real(), POSITIVE | ZERO)
            & given(self.is_real() && exponent.is(INTEGER), REAL)
            & given(self.is_real() && exponent.is(EVEN), POSITIVE | ZERO)
            & given(self.is(NEGATIVE | ZERO) && exponent.is(ODD), NEGATIVE | ZERO)
            & given(self.is(NEGATIVE) && exponent.is(REAL & !INTEGER), NONREAL)
            & given(self.is(IMAGINARY) && exponent.is(EVEN), REAL)
            & given(self.is(IMAGINARY) && exponent.is(ODD), IMAGINARY)
            & given(self.is(INTEGER) && exponent.is(INTEGER & !NEGATIVE), INTEGER)
            & given(self.is(INTEGER) && self.is_within(-1.0, 1.0) && exponent.is(INTEGER), INTEGER)
            & given(self.is(EVEN) && exponent.is(INTEGER & POSITIVE), EVEN)
            & given(self.is(ODD) && exponent.is(INTEGER & !NEGATIVE), ODD);
        if classes & NONREAL != 0 || !self.is_real() {
            return Self::of_classes(classes);
        }
        let mut sizes = (size.interval.map(f64::ln) * exponent.interval).map(f64::exp);
        if !self.is(NONZERO) {
            sizes.low.open = false;
        }
        let signs = Interval::closed(if classes & NEGATIVE == 0 { 1.0 } else { -1.0 }, 1.0);
        Self::new(classes, sizes * signs)
    }

    fn both(self, other: Self, allowed: Classes) -> bool {
        self.is(allowed) && other.is(allowed)
    }

    fn one_each(self, other: Self, first: Classes, second: Classes) -> bool {
        self.is(first) && other.is(second) || other.is(first) && self.is(second)
    }

    /// The sets that hold both, among those closed under an operation.
    fn closure(self, other: Self, closed: &[Classes]) -> Classes {
        closed.iter().fold(ANY, |all, &set| all & given(self.both(other, set), set))
    }
}

impl Neg for Values {
    type Output = Self;
    fn neg(self) -> Self {
        let mirrored = (self.classes & POSITIVE) << 3 | (self.classes & NEGATIVE) >> 3;
        Self { classes: self.classes & !(POSITIVE | NEGATIVE) | mirrored, interval: -self.interval }
    }
}

impl Add for Values {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        let classes = self.closure(other, &[REAL, INTEGER, EVEN, IMAGINARY | ZERO])
            & given(self.one_each(other, REAL, NONREAL), NONREAL)
            & given(self.one_each(other, REAL & NONZERO, IMAGINARY | ZERO), NONZERO & !IMAGINARY)
            & given(self.one_each(other, INTEGER, !INTEGER), !INTEGER)
            & given(self.one_each(other, EVEN, ODD), ODD)
            & given(self.both(other, ODD), EVEN);
        Self::new(classes, self.interval + other.interval)
    }
}

impl Mul for Values {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        let classes = self.closure(other, &[REAL, INTEGER, ODD, NONZERO])
            & given(self.both(other, POSITIVE | ZERO) || self.both(other, NEGATIVE | ZERO), POSITIVE | ZERO)
            & given(self.one_each(other, POSITIVE | ZERO, NEGATIVE | ZERO), NEGATIVE | ZERO)
            & given(self.one_each(other, REAL & NONZERO, NONREAL), NONREAL)
            & given(self.one_each(other, REAL, IMAGINARY | ZERO), IMAGINARY | ZERO)
            & given(self.both(other, IMAGINARY | ZERO), REAL)
            & given(self.one_each(other, EVEN, INTEGER), EVEN);
        let interval = if self.both(other, REAL) { self.interval * other.interval } else { Interval::ALL };
        Self::new(classes, interval)
    }
}
