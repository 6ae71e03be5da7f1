//! Between binary balls and decimal floats.

use std::f64::consts::{LOG2_10, LOG10_2};

use crate::ball::{Real, with_guard_bits, with_precision};
use crate::{Float, Integer};

fn times_power_of_ten(value: Real, power: i64) -> Real {
    let scale = with_guard_bits(64, || Real::from(10).pow(power.unsigned_abs()));
    if power < 0 { value / scale } else { value * scale }
}

pub fn from_float(value: &Float) -> Real {
    times_power_of_ten(value.mantissa().into(), value.exponent())
}

/// The midpoint, rounded to `digits` significant digits.
pub fn to_float(value: &Real, digits: u32) -> Float {
    // The estimate of the decimal exponent is off by less than this, even for the largest.
    const EXTRA_DIGITS: i64 = 40;
    let length = i64::from(digits) + EXTRA_DIGITS;
    let exponent = (value.upper().exponent() as f64 * LOG10_2) as i64 - length;
    let mantissa = with_precision(((length + EXTRA_DIGITS) as f64 * LOG2_10) as i64, || {
        times_power_of_ten(value.midpoint(), -exponent).nearest_whole().floor()
    });
    Float::new(mantissa.unwrap_or(Integer::ZERO), exponent, digits)
}
