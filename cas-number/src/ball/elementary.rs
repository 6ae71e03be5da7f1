//! Elementary functions of complex balls. The logarithm is continuous from above on its cut, and every
//! other branch follows from its formula in logarithms and square roots.

use super::{Complex, Magnitude, Real};

impl Complex {
    pub fn exp(&self) -> Self {
        let (sin, cos) = self.im.sin_cos();
        Self::new(cos, sin).scale(&self.re.exp())
    }

    pub fn sqrt(&self) -> Self {
        if self.is_real() && !self.re.contains_zero() {
            let root = Self::from(self.re.abs().sqrt());
            return if self.re.is_positive() { root } else { root.times_i() };
        }
        if self.im.contains_zero() && !self.re.is_positive() {
            return Self::ZERO.widen(self.upper().sqrt());
        }
        let larger = (self.abs() + self.re.abs()).shift(-1).sqrt();
        let smaller = (&self.im / &larger).shift(-1);
        match (self.re.leans_negative(), self.im.leans_negative()) {
            (false, _) => Self::new(larger, smaller),
            (true, false) => Self::new(smaller, larger),
            (true, true) => Self::new(-smaller, -larger),
        }
    }

    pub fn powi(&self, exponent: i64) -> Self {
        let n = exponent.unsigned_abs();
        let Some(top) = n.checked_ilog2() else {
            return if self.is_finite() { Self::ONE } else { Self::UNKNOWN };
        };
        let power = (0..top).rev().fold(self.clone(), |power, bit| {
            if n >> bit & 1 == 1 { power.square() * self } else { power.square() }
        });
        if exponent < 0 { 1 / power } else { power }
    }

    pub fn pow(&self, exponent: &Self) -> Self {
        if let Some(n) = exponent.to_i64() {
            return self.powi(n);
        }
        if let Some(halves) = exponent.shift(1).to_i64() {
            return self.sqrt().powi(halves);
        }
        if self.contains_zero() && exponent.re.is_positive() && self.upper() < Magnitude::ONE {
            if self.is_zero() {
                return Self::ZERO;
            }
            let log_size = (self.upper().exponent() + 1) as f64 * std::f64::consts::LN_2;
            let log_bound = log_size * exponent.re.lower().to_f64() + 3.2 * exponent.im.upper().to_f64();
            return Self::ZERO.widen(Magnitude::exp(log_bound));
        }
        (self.log() * exponent).exp()
    }

    pub fn sin_cos(&self) -> (Self, Self) {
        let (sin, cos) = self.re.sin_cos();
        if self.is_real() {
            return (sin.into(), cos.into());
        }
        let (sinh, cosh) = self.im.sinh_cosh();
        (Self::new(&sin * &cosh, &cos * &sinh), Self::new(cos * cosh, -(sin * sinh)))
    }

    pub fn sin(&self) -> Self {
        self.sin_cos().0
    }

    pub fn cos(&self) -> Self {
        self.sin_cos().1
    }

    /// The sine and cosine of `pi` times this, exact at the integers.
    pub fn sin_cos_pi(&self) -> (Self, Self) {
        let whole = self.re.nearest_whole();
        let (sin, cos) = (self - Self::from(whole.clone())).scale(&Real::pi()).sin_cos();
        if whole.shift(-1).is_integer() { (sin, cos) } else { (-sin, -cos) }
    }

    pub fn tan(&self) -> Self {
        if self.im.lower() > Magnitude::ONE {
            // Far from the real axis the sine and cosine overflow, but this power only vanishes.
            let sign = if self.im.leans_negative() { -1 } else { 1 };
            let power = (self.times_i() * (2 * sign)).exp();
            return ((1 - &power) / (1 + power)).times_i() * sign;
        }
        let (sin, cos) = self.sin_cos();
        sin / cos
    }

    pub fn sinh(&self) -> Self {
        self.times_i().sin().over_i()
    }

    pub fn cosh(&self) -> Self {
        self.times_i().cos()
    }

    pub fn tanh(&self) -> Self {
        self.times_i().tan().over_i()
    }

    /// The value of a function `z + c z^3 + ...` with coefficients below 1, if `z` alone is accurate.
    fn if_tiny(&self) -> Option<Self> {
        let size = self.upper();
        let error = (size * size * size).shift(1);
        let widen = |part: &Real| if part.is_zero() { Real::ZERO } else { part.clone().widen(error) };
        (size.exponent() < -super::precision() / 2).then(|| Self::new(widen(&self.re), widen(&self.im)))
    }

    pub fn asinh(&self) -> Self {
        if self.re.leans_negative() {
            return -(-self).asinh();
        }
        self.if_tiny().unwrap_or_else(|| {
            let root = (self.square() + 1).sqrt();
            let imaginary = self.re.is_zero() && root.is_real();
            let sum = self + root;
            if imaginary { Self::new(Real::ZERO, sum.arg()) } else { sum.log() }
        })
    }

    pub fn asin(&self) -> Self {
        self.times_i().asinh().over_i()
    }

    pub fn acos(&self) -> Self {
        if self.is_real() && (&self.re - 1).is_positive() {
            return self.acosh().times_i();
        }
        Self::pi().shift(-1) - self.asin()
    }

    pub fn acosh(&self) -> Self {
        let root = (self + 1).sqrt() * (self - 1).sqrt();
        let imaginary = self.is_real() && root.re.is_zero();
        let sum = self + root;
        if imaginary { Self::new(Real::ZERO, sum.arg()) } else { sum.log() }
    }

    pub fn atanh(&self) -> Self {
        if self.re.is_zero() {
            return Self::new(Real::ZERO, self.im.atan2(&Real::ONE));
        }
        self.if_tiny().unwrap_or_else(|| ((1 + self).log() - (1 - self).log()).shift(-1))
    }

    pub fn atan(&self) -> Self {
        self.times_i().atanh().over_i()
    }

    /// The angle of the point `(x, self)`, continued to complex coordinates.
    pub fn atan2(&self, x: &Self) -> Self {
        if self.is_real() && x.is_real() {
            return self.re.atan2(&x.re).into();
        }
        ((x + self.times_i()) / (x.square() + self.square()).sqrt()).log().over_i()
    }
}
