//! Double-exponential quadrature to any number of digits.

use cas_core::effort::tried;
use cas_core::parts::dummy;
use cas_core::{Expr, Float, Property, Rational, Result, budget, decimals};
use cas_simplify::decide;

use super::enclosure::proven_integral;
use super::{approximate, magnitude, rounded, unsettled, warn_of_estimate};
use crate::definite::smooth_form;

const LEVELS: u32 = 9;
const GUARD_DIGITS: u32 = 8;

pub(super) fn integral(f: &Expr, x: &Expr, low: &Expr, high: &Expr, digits: u32) -> Result<Expr> {
    if decide::compare(low, high).is_some_and(|order| order.is_gt()) {
        return Ok(-integral(f, x, high, low, digits)?);
    }
    if crate::definite::has_impulse(f, x) {
        return Err(cas_core::Error::unsupported("quadrature cannot integrate an impulse"));
    }
    let t = dummy(&[Property::Real], &[f]);
    let inner = tried(|| crate::definite::inner_points(&f.subs(x, &t), &t, low, high));
    let (is_listed, mut inner) = (inner.is_some(), inner.unwrap_or_default());
    if inner.is_empty() && low.has_infinity() && high.has_infinity() {
        inner.push(Expr::zero());
    }
    let ends = [vec![low.clone()], inner, vec![high.clone()]].concat();
    let forms: Option<Vec<Expr>> =
        ends.windows(2).map(|pair| smooth_form(&f.subs(x, &t), &t, &pair[0], &pair[1], is_listed)).collect();
    if let Some(value) = forms.and_then(|forms| tried(|| proven_integral(&forms, &t, &ends, digits))) {
        return rounded(&value, digits);
    }
    warn_of_estimate("integral");
    let mut work = digits + GUARD_DIGITS;
    // Cancellation shows only in the result, and is then made up for.
    for _ in 0..3 {
        let pieces = ends
            .windows(2)
            .map(|pair| Piece { f, x, low: &pair[0], high: &pair[1], digits: work }.integral());
        let pieces: Vec<(Expr, f64)> = pieces.collect::<Result<_>>()?;
        let sum = Expr::sum(pieces.iter().map(|piece| &piece.0)).approximate(work)?;
        let lost = pieces.iter().map(|piece| piece.1).fold(f64::MIN, f64::max) - magnitude(&sum);
        if lost <= f64::from(work - digits - 3) {
            return rounded(&sum, digits);
        }
        work = digits + GUARD_DIGITS + lost.min(f64::from(work)) as u32;
    }
    Err(unsettled("integral"))
}

struct Piece<'a> {
    f: &'a Expr,
    x: &'a Expr,
    low: &'a Expr,
    high: &'a Expr,
    digits: u32,
}

impl Piece<'_> {
    /// The integrand times the speed of the point, at the parameter `t`.
    fn term(&self, t: Rational) -> Result<Expr> {
        budget::tick();
        let digits = self.digits + GUARD_DIGITS;
        let growth = Expr::from(Float::from_rational(&t, digits)).exp();
        let (size, speed) = ((&growth - growth.recip()).exp(), &growth + growth.recip());
        let (end, gap, speed) = match (self.low.has_infinity(), self.high.has_infinity()) {
            (false, true) => (self.low, size.clone(), size * speed),
            (true, _) => (self.high, -&size, size * speed),
            (false, false) => {
                let (width, share) = ((self.high - self.low).approximate(digits)?, (1 + &size).recip());
                let speed = &width * &size * speed * share.pow(2);
                if t.is_negative() {
                    (self.low, width * size * share, speed)
                } else {
                    (self.high, -width * share, speed)
                }
            }
        };
        // The point carries enough digits for its distance from the end to survive cancellation in f.
        let needed = digits + (2.0 * magnitude(&gap).abs()).min(20.0 * f64::from(digits)) as u32;
        let point = (end + decimals::exact(&gap)).approximate(needed)?;
        let value = approximate(&self.f.subs(self.x, &point), self.digits)?;
        if value.has_symbols() || value.has_infinity() {
            Err(unsettled("integral"))
        } else {
            (decimals::exact(&value) * speed).approximate(digits)
        }
    }

    /// The value, and the decimal exponent of its largest term.
    fn integral(&self) -> Result<(Expr, f64)> {
        let at =
            |place: i64, level: u32| self.term(Rational::new(place, 2i64 << level) + Rational::new(1, 37));
        let mut terms = vec![at(0, 0)?];
        let (mut largest, goal) = (magnitude(&terms[0]), f64::from(self.digits));
        let mut reach = [0, 0];
        for (count, way) in reach.iter_mut().zip([-1, 1]) {
            while *count < 4 || magnitude(&terms[terms.len() - 1]) > largest - goal - 1.0 {
                *count += 1;
                if f64::from(*count) > 2.0 * (200.0 * goal).ln() {
                    return Err(unsettled("integral"));
                }
                terms.push(at(way * i64::from(*count), 0)?);
                largest = largest.max(magnitude(&terms[terms.len() - 1]));
            }
        }
        let total = |terms: &[Expr], level: u32| {
            (Expr::sum(terms) / (2i64 << level)).approximate(self.digits + GUARD_DIGITS)
        };
        let mut value = total(&terms, 0)?;
        for level in 1..=LEVELS + self.digits.ilog2().saturating_sub(5) {
            for place in (1 - (reach[0] << level)..reach[1] << level).step_by(2) {
                terms.push(at(i64::from(place), level)?);
                largest = largest.max(magnitude(&terms[terms.len() - 1]));
            }
            let last = std::mem::replace(&mut value, total(&terms, level)?);
            if level > 1 && magnitude(&(&value - last)) <= largest - goal + 2.0 {
                return Ok((value, largest));
            }
        }
        Err(unsettled("integral"))
    }
}
