//! Summing hypergeometric series, convergent and asymptotic, with a bound on what is left out.

use super::MAX_TERMS;
use crate::numeric::ball::{Complex, Magnitude, precision};

/// The successive terms of a hypergeometric series, and their sum.
struct Terms<'a> {
    upper: &'a [Complex],
    lower: &'a [Complex],
    z: &'a Complex,
    index: i64,
    /// The midpoint of the first term not yet summed. Its error is kept apart as a disc, since a
    /// rectangle grows with every turn in the plane.
    term: Complex,
    error: Magnitude,
    sum: Complex,
    largest: Magnitude,
}

impl<'a> Terms<'a> {
    fn new(upper: &'a [Complex], lower: &'a [Complex], z: &'a Complex) -> Self {
        let (term, sum) = (Complex::ONE, Complex::ZERO);
        Self { upper, lower, z, index: 0, term, error: Magnitude::ZERO, sum, largest: Magnitude::ZERO }
    }

    fn size(&self) -> Magnitude {
        self.term.upper() + self.error
    }

    fn advance(&mut self) {
        let k = self.index;
        self.largest = self.largest.max(self.size());
        self.sum = (&self.sum + &self.term).widen(self.error);
        let above = self.upper.iter().fold(self.z.clone(), |product, a| product * (a + k));
        let ratio = above / self.lower.iter().fold(Complex::from(k + 1), |product, b| product * (b + k));
        let next = &self.term * &ratio;
        self.error = self.error * ratio.upper() + next.radius();
        self.term = next.midpoint();
        self.index += 1;
    }

    fn is_negligible(&self, tail: Magnitude) -> bool {
        tail <= self.largest.shift(-precision())
    }

    fn finish(self, tail: Magnitude) -> Complex {
        let real = self.upper.iter().chain(self.lower).chain([self.z]).all(Complex::is_real);
        self.sum.widen(tail).real_if(real)
    }

    /// A bound on the ratio of any later term to the one before it.
    fn ratio_bound(&self) -> f64 {
        let factorial = [Complex::ONE];
        let denominators = self.lower.iter().chain(&factorial);
        denominators.enumerate().fold(self.z.size(), |bound, (place, b)| {
            let least = &b.re + self.index;
            if !least.is_positive() {
                return f64::INFINITY;
            }
            let least = least.lower().to_f64();
            bound * self.upper.get(place).map_or(1.0 / least, |a| 1.0 + (a - b).size() / least)
        })
    }
}

/// The degree, if a parameter ends the series.
pub(super) fn degree(upper: &[Complex]) -> Option<i64> {
    upper.iter().filter_map(Complex::as_nonpositive_integer).min()
}

/// The sum of a hypergeometric series that converges or ends.
pub(super) fn convergent(upper: &[Complex], lower: &[Complex], z: &Complex) -> Complex {
    let mut terms = Terms::new(upper, lower, z);
    let (last, converges) = (degree(upper), upper.len() <= lower.len() + 1);
    let peak = z.size().powf(1.0 / (lower.len() as f64 + 1.0 - upper.len() as f64));
    if last.is_none() && (!converges || upper.len() <= lower.len() && peak > MAX_TERMS as f64) {
        return Complex::UNKNOWN;
    }
    while terms.index < MAX_TERMS && terms.error.is_finite() {
        if last == Some(terms.index) {
            terms.sum = &terms.sum + &terms.term;
            let error = terms.error;
            return terms.finish(error);
        }
        terms.advance();
        if converges && terms.is_negligible(terms.size()) {
            let ratio = terms.ratio_bound();
            if ratio < 0.99 || terms.size().is_zero() {
                let tail = terms.size() * (1.01 / (1.0 - ratio.min(0.99)));
                return terms.finish(tail);
            }
        }
    }
    Complex::UNKNOWN
}

/// The divergent series 2F0(a, b; ; z), if it reaches the working precision. From `fewest` terms on, the
/// remainder after n terms must be at most `4 factor sqrt(n + 1)` times the first term left out.
pub(super) fn asymptotic(
    upper: &[Complex; 2],
    z: &Complex,
    fewest: f64,
    factor: Magnitude,
) -> Option<Complex> {
    // The terms are smallest near this index, at about e^-turn.
    let turn = 1.0 / z.size();
    if turn < 0.7 * precision() as f64 || !factor.is_finite() {
        return None;
    }
    let mut terms = Terms::new(upper, &[], z);
    while (terms.index as f64) < turn.min(MAX_TERMS as f64) {
        terms.advance();
        let tail = terms.size() * factor * (4.0 * (terms.index as f64 + 1.0).sqrt());
        if terms.index as f64 >= fewest && terms.is_negligible(tail) {
            return Some(terms.finish(tail));
        }
    }
    None
}
