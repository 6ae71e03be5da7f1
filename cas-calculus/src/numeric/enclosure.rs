//! Integrals with proven digits: Clenshaw-Curtis quadrature in balls, with the bound that analyticity gives.
//!
//! If `f` is analytic and at most `M` in size inside the ellipse with foci -1 and 1 whose half axes add up to
//! `rho`, the rule of order `n` errs by at most `64*M*rho^(1 - n)/(15*(rho^2 - 1))` (Trefethen, 2008). A ball
//! around the ellipse gives `M`, and is infinite if it meets a pole or a cut. A piece is halved until it is not.

use cas_core::functions::Family;
use cas_core::parts::{i, infinite_sign};
use cas_core::{Expr, Symbol, View, budget};
use cas_number::ball::{Complex, Magnitude, Real, with_precision};
use cas_number::decimal::to_float;
use cas_simplify::polish::normal;

/// With `rho` = 4 the half axes are 17/8 and 15/8, and the error is below `2*M/4^n`.
const HALF_AXIS: f64 = 2.125;
const MOST_PIECES: usize = 600;
/// The weights take the square of the order to compute.
const MOST_DIGITS: u32 = 300;

/// The integral over the intervals between `ends`, on each of which `f` has the given form.
pub(super) fn proven_integral(forms: &[Expr], x: &Expr, ends: &[Expr], digits: u32) -> Option<Expr> {
    let symbol = x.as_symbol().filter(|_| digits <= MOST_DIGITS)?;
    let is_analytic = |part: &Expr| match part.view() {
        View::Call(function, _) if part.has(x) => {
            part.as_items().is_some()
                || part.singularities().is_some()
                    && !matches!(function.family(), Family::ComplexPart | Family::Stepped)
        }
        _ => true,
    };
    forms.iter().all(|form| form.postorder().all(is_analytic)).then_some(())?;
    let pieces: Vec<_> = forms
        .iter()
        .zip(ends.windows(2))
        .flat_map(|(f, pair)| finite_pieces(f, x, &pair[0], &pair[1]))
        .collect();
    let goal = (f64::from(digits) * std::f64::consts::LOG2_10) as i64 + 10;
    // Cancellation shows only in the result, and is then made up for.
    for bits in [goal + 30, 2 * goal + 100] {
        let sum = with_precision(bits + 20, || {
            let rule = Rule::of_order(bits / 2 + 8);
            pieces
                .iter()
                .map(|[f, low, high]| rule.adaptive(f, symbol, low, high, bits))
                .sum::<Option<Complex>>()
        })?;
        if sum.accuracy() >= goal {
            let part = |part: &Real| {
                if part.contains_zero() { Expr::zero() } else { to_float(part, digits + 3).into() }
            };
            return Some(part(&sum.re) + part(&sum.im) * i());
        }
    }
    None
}

/// Pieces `[f, low, high]` with finite ends. A tail is taken in the reciprocal of the variable.
fn finite_pieces(f: &Expr, x: &Expr, low: &Expr, high: &Expr) -> Vec<[Expr; 3]> {
    let (start, way) = match (infinite_sign(low), infinite_sign(high)) {
        (None, None) => return vec![[f.clone(), low.clone(), high.clone()]],
        (None, Some(_)) => (low, 1),
        (Some(_), _) => (high, -1),
    };
    let outwards = f.subs(x, &(start + way * x));
    let tail = normal(&(outwards.subs(x, x.recip()) / x.pow(2)));
    [outwards, tail].map(|part| [part, Expr::zero(), Expr::one()]).into()
}

/// The nodes in `[-1, 1]` with their weights.
struct Rule(Vec<(Real, Real)>);

impl Rule {
    fn of_order(least: i64) -> Self {
        let order = least + least % 2;
        let cosines: Vec<Real> = (0..2 * order).map(|j| (Complex::pi().re * j / order).sin_cos().1).collect();
        let weight = |j: i64| {
            let term = |k: i64| {
                &cosines[(2 * k * j % (2 * order)) as usize] * if 2 * k == order { 1 } else { 2 }
                    / (4 * k * k - 1)
            };
            budget::spend(order as u64);
            (1..=order / 2).fold(Real::ONE, |sum, k| sum - term(k)) * if j % order == 0 { 1 } else { 2 }
                / order
        };
        Self((0..=order).map(|j| (cosines[j as usize].clone(), weight(j))).collect())
    }

    fn adaptive(&self, f: &Expr, x: Symbol, low: &Expr, high: &Expr, bits: i64) -> Option<Complex> {
        let real = |end: &Expr| {
            Some(end.enclosure(x, &Complex::UNKNOWN).filter(|ball| ball.is_real() && ball.is_finite())?.re)
        };
        let mut pending = std::collections::VecDeque::from([(real(low)?, real(high)?, 0)]);
        let (mut sum, mut scale) = (Complex::ZERO, Magnitude::ZERO);
        for _ in 0..MOST_PIECES {
            let Some((left, right, depth)) = pending.pop_front() else { return Some(sum) };
            let (middle, half) = ((&left + &right).shift(-1), (&right - &left).shift(-1));
            let reach = (&half * Real::from_f64(HALF_AXIS)).upper();
            let around = Complex::new(middle.clone().widen(reach), Real::around_zero(reach));
            let error = (f.enclosure(x, &around)?.upper() * half.upper()).shift(3 - 2 * self.0.len() as i64);
            let centre = f.enclosure(x, &middle.clone().into()).filter(Complex::is_finite)?;
            scale = scale.max(centre.upper() * half.upper());
            if error.is_finite() && (error <= scale.shift(-bits) || error.is_zero()) {
                let terms = self.0.iter().map(|(node, weight)| {
                    Some(f.enclosure(x, &(&middle + &half * node).into())?.scale(weight))
                });
                let value = terms.sum::<Option<Complex>>()?.scale(&half);
                let is_real = value.is_real();
                sum = sum + value.widen(error).real_if(is_real);
            } else {
                let depth = Some(depth + 1).filter(|depth| *depth < 40)?;
                pending.extend([(left, middle.clone(), depth), (middle, right, depth)]);
            }
        }
        None
    }
}
