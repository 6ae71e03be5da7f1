//! The real exponential, sine, logarithm and angle, from which the other elementary functions follow.
//!
//! Each works on the midpoint, and adds the radius times a bound on the derivative.

use super::{Magnitude, Real, precision, with_guard_bits, with_precision};

/// Up to this precision a double is a good enough first guess for an inverse function.
const DOUBLE_GUESS_BITS: i64 = 1500;

/// How often to halve `x` before a Taylor series, so that the doublings cost about as much as the terms.
fn halvings(x: &Real) -> i64 {
    (precision().isqrt() / 2 + x.upper().exponent()).max(0)
}

/// Sums the terms that `next` makes from `first`. They must shrink at least by half each time.
fn taylor(first: Real, mut next: impl FnMut(&Real, i64) -> Real) -> Real {
    let negligible = first.upper().shift(-precision());
    let (mut sum, mut term) = (first.clone(), first);
    for k in 1..=precision() {
        term = next(&term, k);
        if term.upper() <= negligible {
            break;
        }
        sum = sum + &term;
    }
    sum.widen(term.upper().shift(1))
}

/// `x + square x / 3 + square^2 x / 5 + ...`: atanh or atan of a small `x`, by the sign of `square`.
fn odd_series(x: Real, square: &Real) -> Real {
    if square.upper() > Magnitude::power_of_two(-1) {
        return Real::UNKNOWN;
    }
    let mut power = x.clone();
    taylor(x, |_, k| {
        power = &power * square;
        &power / (2 * k + 1)
    })
}

/// A start for inverting a function: a double, or the function itself at a fraction of the precision.
fn guess(double: f64, refined: impl FnOnce() -> Real) -> Real {
    if precision() <= DOUBLE_GUESS_BITS {
        Real::from_f64(double)
    } else {
        with_precision(precision() / 8, refined).midpoint()
    }
}

impl Real {
    /// `e^x - 1` for `|x| <= 1`.
    fn exp_minus_one(&self) -> Self {
        let steps = halvings(self);
        let x = self.shift(-steps);
        let small = taylor(x.clone(), |term, k| term * &x / (k + 1));
        (0..steps).fold(small, |y, _| (&y + 2) * y)
    }

    pub fn exp(&self) -> Self {
        const FARTHEST: f64 = 5e16;
        if self.is_zero() {
            return Self::ONE;
        }
        if self.radius() > Magnitude::ONE || self.upper().to_f64() > FARTHEST {
            let top = if self.is_negative() { -self.lower().to_f64() } else { self.upper().to_f64() };
            return Self::around_zero(Magnitude::exp(top));
        }
        let value = with_guard_bits(12 + self.upper().exponent().max(0), || {
            let (x, log_two) = (self.midpoint(), Self::log_two());
            let twos = (&x / &log_two).nearest_whole();
            let power = (x - log_two * &twos).exp_minus_one() + 1;
            twos.to_i64().map_or(Self::UNKNOWN, |twos| power.shift(twos))
        });
        value.rounded().widen(value.upper() * self.radius().shift(1))
    }

    pub fn sinh_cosh(&self) -> (Self, Self) {
        if self.upper() < Magnitude::ONE {
            let less_one = self.exp_minus_one();
            let power = &less_one + 1;
            return ((&less_one / &power + less_one).shift(-1), (1 / &power + power).shift(-1));
        }
        let power = self.abs().exp();
        let inverse = 1 / &power;
        let sinh = (&power - &inverse).shift(-1);
        (if self.leans_negative() { -sinh } else { sinh }, (power + inverse).shift(-1))
    }

    pub fn sin_cos(&self) -> (Self, Self) {
        if self.is_zero() {
            return (Self::ZERO, Self::ONE);
        }
        if !self.is_finite() {
            return (Self::UNKNOWN, Self::UNKNOWN);
        }
        let size = self.upper().exponent().max(0);
        if self.radius() > Magnitude::ONE || size > 4 * precision() {
            return (Self::around_zero(Magnitude::ONE), Self::around_zero(Magnitude::ONE));
        }
        let (sin, cos) = with_guard_bits(12 + size, || {
            let (x, right_angle) = (self.midpoint(), Self::pi().shift(-1));
            let quarters = (&x / &right_angle).nearest_whole();
            let (sin, cos) = (x - right_angle * &quarters).small_sin_cos();
            match (quarters.floor_of_midpoint() % 4_i8).rem_euclid(4) {
                0 => (sin, cos),
                1 => (cos, -sin),
                2 => (-sin, -cos),
                _ => (-cos, sin),
            }
        });
        (sin.rounded().widen(self.radius()), cos.rounded().widen(self.radius()))
    }

    /// Works on `1 - cos x`, which doubles without cancellation.
    fn small_sin_cos(&self) -> (Self, Self) {
        let steps = halvings(self);
        let square = self.shift(-steps).square();
        let small = taylor(square.shift(-1), |term, k| term * &square / (-(2 * k + 1) * (2 * k + 2)));
        let versine = (0..steps).fold(small, |v, _| ((2 - &v) * v).shift(1));
        let size = ((2 - &versine) * &versine).sqrt();
        (if self.leans_negative() { -size } else { size }, 1 - versine)
    }

    pub fn log(&self) -> Self {
        if !self.is_positive() {
            return Self::UNKNOWN;
        }
        let value = with_guard_bits(12, || {
            let twos = (self.upper() * 1.4).exponent();
            let x = self.midpoint().shift(-twos);
            let start = guess(x.to_f64().ln(), || x.log());
            let power = start.exp();
            let rest = (&x - &power) / (&x + &power);
            let square = rest.square();
            start + odd_series(rest, &square).shift(1) + Self::log_two() * twos
        });
        value.rounded().widen(self.radius() / self.lower())
    }

    /// The angle of the point `(x, self)`, in `(-pi, pi]`.
    pub fn atan2(&self, x: &Self) -> Self {
        if self.is_zero() && !x.contains_zero() {
            return if x.is_positive() { Self::ZERO } else { Self::pi() };
        }
        if !self.is_finite() || !x.is_finite() {
            return Self::UNKNOWN;
        }
        if self.contains_zero() && !x.is_positive() {
            return Self::around_zero(Magnitude::power_of_two(2));
        }
        let value = with_guard_bits(12, || {
            let scale = -self.upper().max(x.upper()).exponent();
            let (x, y) = (x.midpoint().shift(scale), self.midpoint().shift(scale));
            let start = guess(y.to_f64().atan2(x.to_f64()), || y.atan2(&x));
            let (sin, cos) = start.sin_cos();
            let rest = (&y * &cos - &x * &sin) / (x * cos + y * sin);
            let square = -rest.square();
            start + odd_series(rest, &square)
        });
        let distance = self.lower().max(x.lower());
        let error = (self.radius() * x.upper() + x.radius() * self.upper()) / distance / distance;
        value.rounded().widen(error)
    }
}
