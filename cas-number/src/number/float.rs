//! Decimal floating-point numbers. They are decimal so that what is typed is exactly what is stored.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Mul, Neg};
use std::str::FromStr;

use super::{Integer, Rational};
use crate::{Error, budget};

/// The precision of a literal with fewer digits, about that of a double.
const LEAST_DIGITS: u32 = 15;
/// The last hidden digits, which rounding errors may have reached.
const NOISY_DIGITS: u32 = 3;
/// Keeps sums of exponents far from overflow.
const LARGEST_EXPONENT: i64 = 1 << 60;

/// An inexact real number, `mantissa * 10^exponent`, with a precision of at least 15 digits.
/// Arithmetic keeps the lower precision of its operands and, as a pocket calculator does, ten more digits that
/// are not printed. A result that only the last of these part from a number that can be printed is that number.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Float {
    /// Never ends in a zero, so that equal values are stored alike.
    mantissa: Integer,
    exponent: i64,
    digits: u32,
}

fn ten_to(power: u64) -> Integer {
    Integer::from(10).pow(u32::try_from(power).unwrap_or(u32::MAX))
}

fn decimal_length(n: &Integer) -> i64 {
    let at_least = (n.bits().saturating_sub(1) as f64 * std::f64::consts::LOG10_2) as u64 + 1;
    (at_least + u64::from(n.abs() >= ten_to(at_least))) as i64
}

impl Float {
    /// The digits that arithmetic carries beyond those that are printed.
    pub const HIDDEN_DIGITS: u32 = 10;

    /// `mantissa * 10^exponent`, rounded to `digits` significant digits, ties away from zero.
    pub fn new(mut mantissa: Integer, mut exponent: i64, digits: u32) -> Self {
        if exponent.abs() > LARGEST_EXPONENT {
            budget::refuse(Error::limit("the exponent of a decimal number is too large to hold"));
        }
        let excess = decimal_length(&mantissa) - i64::from(digits.max(1));
        if excess > 0 {
            let unit = ten_to(excess.unsigned_abs());
            let half = &unit / Integer::from(if mantissa.is_negative() { -2 } else { 2 });
            mantissa = (mantissa + half) / unit;
            exponent += excess;
        }
        if mantissa.is_zero() {
            exponent = 0;
        } else {
            let zeros;
            (mantissa, zeros) = mantissa.divide_out(&10.into());
            exponent += zeros as i64;
        }
        Self { mantissa, exponent, digits: digits.max(LEAST_DIGITS) }
    }

    /// `mantissa * 10^exponent` with a precision of `digits`, and the hidden digits beyond them.
    pub fn carried(mantissa: Integer, exponent: i64, digits: u32) -> Self {
        let long = Self::new(mantissa, exponent, digits.saturating_add(Self::HIDDEN_DIGITS));
        let digits = digits.max(LEAST_DIGITS);
        if decimal_length(&long.mantissa) > i64::from(digits) {
            let sound = long.rounded(digits + Self::HIDDEN_DIGITS - NOISY_DIGITS);
            if decimal_length(&sound.mantissa) <= i64::from(digits) {
                return Self { digits, ..sound };
            }
        }
        Self { digits, ..long }
    }

    /// The number as it is printed, without hidden digits.
    #[must_use]
    pub fn shown(&self) -> Self {
        self.rounded(self.digits)
    }

    fn rounded(&self, digits: u32) -> Self {
        Self::new(self.mantissa.clone(), self.exponent, digits)
    }

    /// The same value with a precision of `digits`, and hidden digits beyond them.
    #[must_use]
    pub fn showing(&self, digits: u32) -> Self {
        Self::carried(self.mantissa.clone(), self.exponent, digits)
    }

    /// The fraction, rounded to `digits` significant digits.
    pub fn from_rational(value: &Rational, digits: u32) -> Self {
        Self::quotient(value.numerator(), value.denominator(), 0, digits)
    }

    /// The shortest decimal that reads back as `value`, unless that is infinite or NaN.
    pub fn from_f64(value: f64) -> Option<Self> {
        format!("{value:e}").parse().ok()
    }

    fn quotient(numerator: &Integer, denominator: &Integer, exponent: i64, digits: u32) -> Self {
        let shift = (i64::from(digits) + 2 + decimal_length(denominator) - decimal_length(numerator)).max(0);
        Self::new(numerator * ten_to(shift.unsigned_abs()) / denominator, exponent - shift, digits)
    }

    /// The digits, hidden ones included, without trailing zeros.
    pub fn mantissa(&self) -> &Integer {
        &self.mantissa
    }

    /// The power of ten that scales the mantissa.
    pub fn exponent(&self) -> i64 {
        self.exponent
    }

    /// The precision, in decimal digits.
    pub fn digits(&self) -> u32 {
        self.digits
    }

    /// The exact value.
    pub fn to_rational(&self) -> Rational {
        let scale = ten_to(self.exponent.unsigned_abs());
        if self.exponent < 0 {
            Rational::new(self.mantissa.clone(), scale)
        } else {
            (&self.mantissa * scale).into()
        }
    }

    /// The nearest double, or an infinity.
    pub fn to_f64(&self) -> f64 {
        format!("{}e{}", self.mantissa, self.exponent).parse().unwrap_or(f64::NAN)
    }

    /// This to an integer power. Panics on a negative power of 0.
    pub fn pow(&self, exponent: i64) -> Self {
        const GUARD_DIGITS: u32 = 22;
        let base = Self { digits: self.digits + GUARD_DIGITS, ..self.clone() };
        let mut power = Self::new(Integer::ONE, 0, base.digits);
        for bit in (0..64 - exponent.unsigned_abs().leading_zeros()).rev() {
            power = &power * &power;
            if exponent.unsigned_abs() >> bit & 1 == 1 {
                power = &power * &base;
            }
        }
        if exponent < 0 {
            power = Self::quotient(&Integer::ONE, &power.mantissa, -power.exponent, base.digits);
        }
        power.showing(self.digits)
    }

    pub(super) fn scaled(&self, factor: &Rational) -> Self {
        Self::quotient(
            &(&self.mantissa * factor.numerator()),
            factor.denominator(),
            self.exponent,
            self.digits + Self::HIDDEN_DIGITS,
        )
        .showing(self.digits)
    }

    /// The power of ten just above the value.
    fn magnitude(&self) -> i64 {
        self.exponent + decimal_length(&self.mantissa)
    }
}

impl Add for &Float {
    type Output = Float;
    fn add(self, other: Self) -> Float {
        let digits = self.digits.min(other.digits);
        for (large, small) in [(self, other), (other, self)] {
            let negligible =
                large.magnitude() - small.magnitude() > i64::from(large.digits + Float::HIDDEN_DIGITS) + 2;
            if small.mantissa.is_zero() || (negligible && !large.mantissa.is_zero()) {
                return large.showing(digits);
            }
        }
        let exponent = self.exponent.min(other.exponent);
        let aligned = |x: &Float| &x.mantissa * ten_to(x.exponent.abs_diff(exponent));
        let sum = Float::carried(aligned(self) + aligned(other), exponent, digits);
        // What is left of rounding errors, when all else cancels, is 0.
        let is_noise_of = |x: &Float| {
            let sound = i64::from(x.digits + Float::HIDDEN_DIGITS - NOISY_DIGITS);
            sum.magnitude() <= x.magnitude() - sound && decimal_length(&x.mantissa) > sound
        };
        if is_noise_of(self) || is_noise_of(other) { Float::new(Integer::ZERO, 0, digits) } else { sum }
    }
}

impl Mul for &Float {
    type Output = Float;
    fn mul(self, other: Self) -> Float {
        Float::carried(
            &self.mantissa * &other.mantissa,
            self.exponent + other.exponent,
            self.digits.min(other.digits),
        )
    }
}

impl Neg for &Float {
    type Output = Float;
    fn neg(self) -> Float {
        Float { mantissa: -&self.mantissa, ..*self }
    }
}

impl Ord for Float {
    fn cmp(&self, other: &Self) -> Ordering {
        let [side, other_side] = [self, other].map(|x| x.mantissa.cmp(&Integer::ZERO));
        let by_size = || {
            let order = self.magnitude().cmp(&other.magnitude());
            if side.is_lt() { order.reverse() } else { order }
        };
        let aligned = |x: &Self| &x.mantissa * ten_to(x.exponent.abs_diff(self.exponent.min(other.exponent)));
        let by_value =
            side.cmp(&other_side).then_with(by_size).then_with(|| aligned(self).cmp(&aligned(other)));
        by_value.then(self.digits.cmp(&other.digits))
    }
}

impl PartialOrd for Float {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl FromStr for Float {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let (decimal, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = decimal.split_once('.').unwrap_or((decimal, ""));
        let mantissa: Integer = format!("{whole}{fraction}").parse()?;
        let exponent = exponent.parse::<i64>().ok().filter(|e| e.unsigned_abs() < 1 << 59);
        let exponent = exponent.ok_or_else(|| Error::limit("the exponent is too large to hold"))?;
        let digits = (decimal_length(&mantissa) as u32).max(LEAST_DIGITS);
        Ok(Self::new(mantissa, exponent - fraction.len() as i64, digits))
    }
}

impl fmt::Display for Float {
    /// Trailing zeros show the precision, where it is above the least.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown = self.shown();
        let mut figures = shown.mantissa.abs().to_string();
        let point = shown.exponent + figures.len() as i64;
        if self.digits > LEAST_DIGITS && !self.mantissa.is_zero() {
            figures += &"0".repeat(self.digits as usize - figures.len());
        }
        f.write_str(if self.mantissa.is_negative() { "-" } else { "" })?;
        let or_zero = |fraction: &str| if fraction.is_empty() { "0".to_owned() } else { fraction.to_owned() };
        if (-4..=0).contains(&point) {
            write!(f, "0.{}{figures}", "0".repeat(point.unsigned_abs() as usize))
        } else if (1..i64::from(self.digits)).contains(&point) {
            figures += &"0".repeat((point as usize).saturating_sub(figures.len()));
            let (whole, fraction) = figures.split_at(point as usize);
            write!(f, "{whole}.{}", or_zero(fraction))
        } else {
            write!(f, "{}.{}e{:+}", &figures[..1], or_zero(&figures[1..]), point - 1)
        }
    }
}

impl fmt::Debug for Float {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn float(text: &str) -> Float {
        text.parse().unwrap()
    }

    #[test]
    fn prints_what_it_reads() {
        for text in ["0.0", "1.5", "-100.0", "0.00012", "1.0e-7", "6.02e+23", "1.5000000000000000000"] {
            assert_eq!(float(text).to_string(), text);
        }
    }

    #[test]
    fn hidden_digits_keep_chains_right() {
        let third = float("3.0").pow(-1);
        assert_eq!(&third * &float("3.0"), float("1.0"));
        assert_eq!(&(&third + &third) + &-&float("1.5").pow(-1), float("0.0"));
        assert_eq!(
            (&float("1.0") + &float("0.05").scaled(&Rational::new(1, 12))).pow(360).to_string(),
            "4.46774431400613"
        );
        assert!(third < &third + &float("1e-24") && -&third > float("-0.4"));
    }

    #[test]
    fn rounds_to_the_lower_precision() {
        assert_eq!(&float("0.1") + &float("0.2"), float("0.3"));
        assert_eq!(&float("1e999999999") + &float("1.0"), float("1e999999999"));
        assert_eq!(float("1.5").pow(-1).shown(), float("0.666666666666667"));
        assert_eq!((&float("2.0") * &float("0.33333333333333333333")).shown(), float("0.666666666666667"));
        assert_eq!(Float::from_rational(&Rational::new(-2, 3), 3), float("-0.667"));
    }
}
