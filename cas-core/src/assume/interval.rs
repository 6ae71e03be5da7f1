//! Intervals of doubles with open or closed ends, rounded outwards.

use std::ops::{Add, Mul, Neg};

/// The lower end of an interval. An upper end is stored as the lower end of the negated interval.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(super) struct End {
    pub at: f64,
    pub open: bool,
}

impl End {
    const NONE: Self = Self { at: f64::NEG_INFINITY, open: true };

    /// An end at a computed value, moved outwards unless it is `exact`.
    fn rounded(at: f64, open: bool, exact: bool) -> Self {
        match at {
            _ if at.is_nan() || at == f64::NEG_INFINITY => Self::NONE,
            _ if exact && at.is_finite() => Self { at, open },
            _ => {
                let at = at.min(f64::MAX);
                Self { at: at - at.abs() * 1e-13 - f64::MIN_POSITIVE, open: true }
            }
        }
    }

    fn plus(self, other: Self) -> Self {
        let sum = self.at + other.at;
        Self::rounded(sum, self.open || other.open, sum - self.at == other.at && sum - other.at == self.at)
    }

    fn times(self, other: Self) -> Self {
        if self.at == 0.0 || other.at == 0.0 {
            let reached = |end: Self| end.at == 0.0 && !end.open;
            return Self { at: 0.0, open: !reached(self) && !reached(other) };
        }
        let product = self.at * other.at;
        let exact = product.abs() > 1e-200 && self.at.mul_add(other.at, -product) == 0.0;
        Self::rounded(product, self.open || other.open, exact)
    }

    fn flipped(self) -> Self {
        Self { at: -self.at, ..self }
    }

    fn tighter(self, other: Self) -> Self {
        if self < other { other } else { self }
    }

    fn looser(self, other: Self) -> Self {
        if self < other { self } else { other }
    }

    /// The next integer inwards.
    fn whole(self) -> Self {
        if self.at.abs() > 1e15 {
            return self;
        }
        Self { at: if self.open { self.at.floor() + 1.0 } else { self.at.ceil() }, open: false }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Interval {
    pub low: End,
    /// The lower end of the negated interval.
    pub negated_high: End,
}

impl Interval {
    pub const ALL: Self = Self { low: End::NONE, negated_high: End::NONE };

    pub fn closed(low: f64, high: f64) -> Self {
        Self { low: End::rounded(low, false, true), negated_high: End::rounded(-high, false, true) }
    }

    /// The interval between two doubles that are only nearly right.
    pub fn around(low: f64, high: f64) -> Self {
        Self { low: End::rounded(low, false, false), negated_high: End::rounded(-high, false, false) }
    }

    pub fn above_zero(open: bool) -> Self {
        Self { low: End { at: 0.0, open }, negated_high: End::NONE }
    }

    fn high(self) -> End {
        self.negated_high.flipped()
    }

    pub fn is_within(self, low: f64, high: f64) -> bool {
        self.low.at >= low && self.high().at <= high
    }

    pub fn is_empty(self) -> bool {
        self.low.at > self.high().at || self.low.at == self.high().at && (self.low.open || self.high().open)
    }

    pub fn intersection(self, other: Self) -> Self {
        Self { low: self.low.tighter(other.low), negated_high: self.negated_high.tighter(other.negated_high) }
    }

    /// The smallest interval with the same integers.
    pub fn whole(self) -> Self {
        Self { low: self.low.whole(), negated_high: self.negated_high.whole() }
    }

    pub fn abs(self) -> Self {
        let low = self.low.tighter(self.negated_high).tighter(End { at: 0.0, open: false });
        Self { low, negated_high: self.low.looser(self.negated_high) }
    }

    pub fn max(self, other: Self) -> Self {
        Self { low: self.low.tighter(other.low), negated_high: self.negated_high.looser(other.negated_high) }
    }

    /// The image under a strictly rising function, which must be exact where it takes 0, 1 or an infinity
    /// to 0, 1 or -1.
    pub fn map(self, function: impl Fn(f64) -> f64) -> Self {
        let image = |end: End, sign: f64| {
            let value = function(end.at);
            let is_plain = |x: f64| x == 0.0 || x.abs() == 1.0 || x.is_infinite();
            End::rounded(sign * value, end.open, is_plain(end.at) && is_plain(value))
        };
        Self { low: image(self.low, 1.0), negated_high: image(self.high(), -1.0) }
    }
}

impl Neg for Interval {
    type Output = Self;
    fn neg(self) -> Self {
        Self { low: self.negated_high, negated_high: self.low }
    }
}

impl Add for Interval {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self { low: self.low.plus(other.low), negated_high: self.negated_high.plus(other.negated_high) }
    }
}

impl Mul for Interval {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        let lowest = |a: Self| {
            let by = |end: End| end.times(other.low).looser(end.times(other.high()));
            by(a.low).looser(by(a.high()))
        };
        Self { low: lowest(self), negated_high: lowest(-self) }
    }
}
