//! Integers of any size.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Rem, Sub};
use std::str::FromStr;

use num_bigint::{BigInt, Sign};
use num_integer::Integer as _;
use num_traits::{Signed, ToPrimitive};

use super::long::{self, from_dashu, to_dashu};
use crate::{Error, budget};

/// An integer of any size, inline while it fits an `i64`. `/` and `%` truncate, as on `i64`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Integer(Repr);

/// `Big` never holds a value that fits `Small`, so the derived equality is right.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Small(i64),
    Big(Box<BigInt>),
}
use Repr::{Big, Small};

impl Integer {
    /// Zero.
    pub const ZERO: Self = Self(Small(0));
    /// One.
    pub const ONE: Self = Self(Small(1));

    /// The value, if it fits.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Small(n) => Some(n),
            Big(_) => None,
        }
    }

    /// The value, if it fits an `i128`.
    pub fn to_i128(&self) -> Option<i128> {
        match &self.0 {
            Small(n) => Some((*n).into()),
            Big(n) => n.to_i128(),
        }
    }

    /// The value as a `BigInt`, borrowed where it is stored as one.
    pub fn to_big(&self) -> Cow<'_, BigInt> {
        match &self.0 {
            Small(n) => Cow::Owned(BigInt::from(*n)),
            Big(n) => Cow::Borrowed(n),
        }
    }

    /// The nearest double, or an infinity.
    pub fn to_f64(&self) -> f64 {
        match &self.0 {
            Small(n) => *n as f64,
            Big(n) => n.to_f64().unwrap_or(f64::NAN),
        }
    }

    /// Whether this is 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Small(0))
    }

    /// Whether this is 1.
    #[inline]
    pub fn is_one(&self) -> bool {
        matches!(self.0, Small(1))
    }

    /// Whether this is below 0.
    #[inline]
    pub fn is_negative(&self) -> bool {
        match &self.0 {
            Small(n) => *n < 0,
            Big(n) => n.is_negative(),
        }
    }

    /// Whether this is above 0.
    pub fn is_positive(&self) -> bool {
        !self.is_zero() && !self.is_negative()
    }

    /// Whether 2 divides this.
    pub fn is_even(&self) -> bool {
        match &self.0 {
            Small(n) => n % 2 == 0,
            Big(n) => n.is_even(),
        }
    }

    /// The absolute value.
    pub fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// The number of bits in the absolute value.
    pub fn bits(&self) -> u64 {
        match &self.0 {
            Small(n) => u64::from(64 - n.unsigned_abs().leading_zeros()),
            Big(n) => n.bits(),
        }
    }

    /// The greatest common divisor, which is never negative.
    #[inline]
    pub fn gcd(&self, other: &Self) -> Self {
        match (&self.0, &other.0) {
            (Small(1 | -1), _) | (_, Small(1 | -1)) => Self::ONE,
            (Small(a), Small(b)) => num_integer::gcd(a.unsigned_abs(), b.unsigned_abs()).into(),
            (Small(0), Big(_)) => other.abs(),
            (Big(_), Small(0)) => self.abs(),
            (Small(_), Big(_)) => self.gcd(&(other % self)),
            (Big(_), Small(_)) => other.gcd(&(self % other)),
            _ if let Some((a, b)) = self.to_wide().zip(other.to_wide()) => num_integer::gcd(b, a % b).into(),
            (Big(a), Big(b)) => {
                budget::spend(a.bits() / 64 * (b.bits() / 64) / 8);
                on_big(a, b, long::gcd).into()
            }
        }
    }

    /// The least common multiple, which is never negative.
    pub fn lcm(&self, other: &Self) -> Self {
        if self.is_zero() || other.is_one() { self.abs() } else { (self / self.gcd(other) * other).abs() }
    }

    /// The quotient rounded down, and the remainder with the divisor's sign. Panics on a zero divisor.
    pub fn div_mod_floor(&self, divisor: &Self) -> (Self, Self) {
        match (&self.0, &divisor.0) {
            (Small(a), Small(b)) if *b != -1 => {
                let (quotient, remainder) = a.div_mod_floor(b);
                (quotient.into(), remainder.into())
            }
            _ if let Some((a, b)) = self.to_wide().zip(divisor.to_wide()) => {
                let (quotient, remainder) = a.div_mod_floor(&b);
                (quotient.into(), remainder.into())
            }
            _ => {
                budget::spend((self.bits() + divisor.bits()) / 256);
                let (quotient, remainder) = on_big(&self.to_big(), &divisor.to_big(), long::div_mod_floor);
                (quotient.into(), remainder.into())
            }
        }
    }

    /// The quotient, if `divisor` divides this.
    #[inline]
    pub fn div_exact(&self, divisor: &Self) -> Option<Self> {
        if divisor.is_zero() {
            return None;
        }
        let (quotient, remainder) = self.div_mod_floor(divisor);
        remainder.is_zero().then_some(quotient)
    }

    /// What is left when `factor` is divided out as often as it goes, and how often that is.
    /// Nothing is divided out of 0, and a factor of 0, 1 or -1 is divided out of nothing.
    pub fn divide_out(&self, factor: &Self) -> (Self, u64) {
        let once = (factor.bits() > 1 && !self.is_zero()).then(|| self.div_exact(factor)).flatten();
        let Some(once) = once else { return (self.clone(), 0) };
        // By squares, so that a high power takes few divisions.
        let (rest, pairs) = if 2 * factor.bits() - 1 <= once.bits() {
            once.divide_out(&(factor * factor))
        } else {
            (once, 0)
        };
        rest.div_exact(factor).map_or((rest, 2 * pairs + 1), |rest| (rest, 2 * pairs + 2))
    }

    /// This to the power `exponent`.
    pub fn pow(&self, exponent: u32) -> Self {
        if let Some(power) = self.to_i64().and_then(|n| n.checked_pow(exponent)) {
            return power.into();
        }
        if exponent == 0 {
            return Self::ONE;
        }
        budget::reserve(self.bits() as f64 * f64::from(exponent) / 8.0, "the power");
        let half = self.pow(exponent / 2);
        if exponent.is_multiple_of(2) { &half * &half } else { &half * &half * self }
    }

    /// The `degree`-th root of the absolute value, rounded down. Panics if `degree` is 0.
    pub fn root(&self, degree: u32) -> Self {
        match &self.0 {
            Small(n) => num_integer::Roots::nth_root(&n.unsigned_abs(), degree).into(),
            Big(n) => on_big(n, n, move |n, _| long::root(n, degree)).into(),
        }
    }

    /// The value in two words, on which arithmetic allocates nothing. Its negative fits them too.
    fn to_wide(&self) -> Option<i128> {
        self.to_i128().filter(|n| *n != i128::MIN)
    }

    #[cold]
    fn through_big(
        &self,
        other: &Self,
        is_linear: bool,
        wide: fn(i128, i128) -> Option<i128>,
        operation: fn(&BigInt, &BigInt) -> BigInt,
    ) -> Self {
        budget::spend(1 + (self.bits() + other.bits()) / 256);
        if let Some(value) = self.to_wide().zip(other.to_wide()).and_then(|(a, b)| wide(a, b)) {
            return value.into();
        }
        if is_linear {
            return operation(&self.to_big(), &other.to_big()).into();
        }
        on_big(&self.to_big(), &other.to_big(), operation).into()
    }
}

fn on_big<T: Send + 'static>(
    a: &BigInt,
    b: &BigInt,
    operation: impl FnOnce(&BigInt, &BigInt) -> T + Send + 'static,
) -> T {
    budget::on_long_numbers([a, b], [a.bits(), b.bits()], operation)
}

macro_rules! arithmetic {
    ($($trait:ident $method:ident $checked:ident $is_linear:literal $big:expr),+) => {$(
        impl $trait for &Integer {
            type Output = Integer;
            #[inline]
            fn $method(self, other: Self) -> Integer {
                if let (Small(a), Small(b)) = (&self.0, &other.0)
                    && let Some(value) = a.$checked(*b)
                {
                    return Integer(Small(value));
                }
                self.through_big(other, $is_linear, i128::$checked, $big)
            }
        }
    )+};
}
arithmetic!(Add add checked_add true |a, b| a + b, Sub sub checked_sub true |a, b| a - b,
    Mul mul checked_mul false long::product, Div div checked_div false |a, b| long::div_rem(a, b).0,
    Rem rem checked_rem false |a, b| long::div_rem(a, b).1);
crate::forward_operators!(Integer: Add add AddAssign add_assign, Sub sub SubAssign sub_assign,
    Mul mul MulAssign mul_assign, Div div DivAssign div_assign, Rem rem RemAssign rem_assign);

impl Neg for &Integer {
    type Output = Integer;
    #[inline]
    fn neg(self) -> Integer {
        &Integer::ZERO - self
    }
}

impl Neg for Integer {
    type Output = Integer;
    #[inline]
    fn neg(self) -> Integer {
        -&self
    }
}

impl Ord for Integer {
    fn cmp(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (Small(a), Small(b)) => a.cmp(b),
            _ => self.to_big().cmp(&other.to_big()),
        }
    }
}

impl PartialOrd for Integer {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Default for Integer {
    fn default() -> Self {
        Self::ZERO
    }
}

impl From<BigInt> for Integer {
    fn from(n: BigInt) -> Self {
        Self(n.to_i64().map_or_else(|| Big(Box::new(n)), Small))
    }
}

macro_rules! from_primitives {
    ($($type:ty),+) => {$(
        impl From<$type> for Integer {
            #[inline]
            fn from(n: $type) -> Self {
                Self(n.to_i64().map_or_else(|| Big(Box::new(n.into())), Small))
            }
        }
    )+};
}
from_primitives!(i32, i64, i128, u32, u64, usize);

impl FromStr for Integer {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        if let Ok(n) = text.parse::<i64>() {
            return Ok(n.into());
        }
        let (negative, digits) = text.strip_prefix('-').map_or((false, text), |digits| (true, digits));
        const LONG: usize = 100_000;
        let owned = (digits.len() > LONG).then(|| digits.to_owned());
        let size = owned.map_or_else(|| digits.parse(), |digits| budget::watched(move || digits.parse()));
        let size = size.map_err(|_| Error::parse(0..text.len(), "this is not an integer"))?;
        Ok(from_dashu(if negative { Sign::Minus } else { Sign::Plus }, &size).into())
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Small(n) => n.fmt(f),
            Big(_) if let Some(n) = self.to_i128() => n.fmt(f),
            // dashu converts by halves, where num-bigint takes quadratic time.
            Big(n) => f.pad_integral(!n.is_negative(), "", &on_big(n, n, |n, _| to_dashu(n).to_string())),
        }
    }
}

impl fmt::Debug for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;

    /// A value near 0, near the edge of one or two words, or beyond it.
    pub(in crate::number) fn awkward(rng: &mut fastrand::Rng) -> BigInt {
        let sign = if rng.bool() { 1 } else { -1 };
        (BigInt::from(sign) << [0, 3, 31, 62, 63, 64, 100, 126, 127, 130][rng.usize(..10)]) + rng.i32(-2..=2)
    }

    #[test]
    fn a_factor_is_divided_out_as_often_as_it_goes() {
        for (rest, factor) in [(1, 2), (-5, 3), (4, -6), (i64::MAX, 10)] {
            let (rest, factor) = (Integer::from(rest), Integer::from(factor));
            for count in (0..70).chain([30_000]) {
                assert_eq!((&rest * factor.pow(count)).divide_out(&factor), (rest.clone(), count.into()));
            }
        }
        for (n, factor) in [(0, 2), (5, 0), (5, 1), (5, -1)] {
            assert_eq!(Integer::from(n).divide_out(&factor.into()), (n.into(), 0));
        }
    }

    #[test]
    fn agrees_with_big_integers() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..5000 {
            let (a, b) = (awkward(&mut rng), awkward(&mut rng));
            let (x, y) = (Integer::from(a.clone()), Integer::from(b.clone()));
            assert_eq!([&x + &y, &x - &y, &x * &y], [&a + &b, &a - &b, &a * &b].map(Integer::from));
            assert_eq!([x.gcd(&y), x.pow(3), -&x], [a.gcd(&b), a.pow(3), -&a].map(Integer::from));
            assert_eq!(x.cmp(&y), a.cmp(&b));
            assert_eq!(a.to_string().parse::<Integer>().unwrap().to_string(), a.to_string());
            if !y.is_zero() {
                assert_eq!([&x / &y, &x % &y], [&a / &b, &a % &b].map(Integer::from));
                assert_eq!(x.div_mod_floor(&y), (a.div_floor(&b).into(), a.mod_floor(&b).into()));
            }
        }
    }
}
