//! Functions with jumps and corners. A ball across a jump holds the values on both sides.

use super::{Complex, Magnitude, Real};

impl Real {
    fn floor_ball(&self) -> Self {
        if self.floor().is_some() || self.is_exact() {
            self.whole_part()
        } else {
            self.clone().widen(Magnitude::ONE)
        }
    }
}

impl Complex {
    /// Rounds each part down.
    pub fn floor(&self) -> Self {
        Self::new(self.re.floor_ball(), self.im.floor_ball())
    }

    pub fn sign(&self) -> Self {
        match self {
            _ if self.is_zero() => Self::ZERO,
            _ if self.is_real() && !self.contains_zero() => if self.is_positive() { 1 } else { -1 }.into(),
            _ => self / Self::from(self.abs()),
        }
    }

    /// The larger of two real values.
    pub fn max(self, other: Self) -> Self {
        match &self.re - &other.re {
            _ if !self.is_real() || !other.is_real() => Self::UNKNOWN,
            gap if gap.contains_zero() => self.re.union(&other.re).into(),
            gap if gap.leans_negative() => other,
            _ => self,
        }
    }
}
