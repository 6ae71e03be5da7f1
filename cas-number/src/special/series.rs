//! Summing hypergeometric series, convergent and asymptotic, with a bound on what is left out.

use super::MAX_TERMS;
use crate::ball::{Complex, Magnitude, precision};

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

/// The coefficients of the product of `x + shift` over the shifts, lowest first.
pub(super) fn expand_shifts(shifts: impl Iterator<Item = Complex>) -> Vec<Complex> {
    shifts.fold(vec![Complex::ONE], |product, shift| times_linear(&product, &shift))
}

fn times_linear(polynomial: &[Complex], shift: &Complex) -> Vec<Complex> {
    let zero = [Complex::ZERO];
    let raised = zero.iter().chain(polynomial);
    raised.zip(polynomial.iter().chain(&zero)).map(|(low, same)| low + same * shift).collect()
}

/// The sum at `z = 1` of a series with `p` upper and `p - 1` lower parameters, whose terms `t_k` fall only
/// like a power of `k`.
///
/// With `A(k) = prod(k + a)` and `B(k) = k prod(k + b - 1)`, the differences of `t_k B(k) / (k)_j` are
/// `t_k (B(k) (k + j) - A(k) k) / (k)_(j+1)`. Taking multiples of them off the tail, for rising `j`, leaves
/// ever smaller terms `t_k rest(k) / (k)_(j+1)`.
pub(super) fn at_one(upper: &[Complex], lower: &[Complex]) -> Complex {
    let p = upper.len();
    let excess = lower.iter().cloned().sum::<Complex>() - upper.iter().cloned().sum::<Complex>();
    let squares: f64 = upper.iter().chain(lower).map(|parameter| parameter.size().powi(2)).sum();
    if !excess.re.is_positive() || squares > MAX_TERMS as f64 {
        return Complex::UNKNOWN;
    }
    let (n, one) = (2 * precision() + squares as i64, Complex::ONE);
    let mut terms = Terms::new(upper, lower, &one);
    (0..n).for_each(|_| terms.advance());
    let below = || lower.iter().map(|b| b - 1).chain([Complex::ZERO]);
    let above = expand_shifts(upper.iter().cloned().chain([Complex::ZERO]));
    let mut rest = expand_shifts((0..p as i64).map(Complex::from));
    let start: Complex = below().map(|shift| shift + n).product();
    let mut weight = start / (0..p as i64 - 1).map(|i| Complex::from(n + i)).product::<Complex>();
    let (mut tail, mut shrink) = (Complex::ZERO, Magnitude::ONE);
    for (step, j) in (0..n).zip(p as i64 - 1..) {
        let multiple = &rest[p] / (&excess + step);
        tail = tail + &multiple * &weight;
        weight = weight / (n + j);
        let difference = expand_shifts(below().chain([j.into()]));
        rest = (0..p).map(|i| &rest[i] - (&difference[i] - &above[i]) * &multiple).collect();
        // From step 1 on, rest(k) / (k)_(j+1) is below size / k^2, and no term is above 3 t_n.
        let size = rest.iter().fold(Magnitude::ZERO, |size, c| size * (1.0 / n as f64) + c.upper()) * shrink;
        if step > 0 && size.exponent() < -precision() {
            terms.sum = &terms.sum + terms.term.clone().widen(terms.error) * tail.widen(size * 3.0);
            return terms.finish(Magnitude::ZERO);
        }
        shrink = if step > 0 { shrink * (1.0 / (n + j + 1) as f64) } else { shrink };
        rest = times_linear(&rest, &(j + 1).into());
    }
    Complex::UNKNOWN
}
