//! Hypergeometric terms: those whose ratio `t(k + 1)/t(k)` is rational in `k`.

use cas_core::parts::dummy;
use cas_core::{Expr, View, budget, functions as f};
use cas_simplify::polish::normal;
use cas_simplify::univariate::{Quotient, coefficients, linear, polynomial};
use cas_solve::linear::solve_linear;

const LONGEST_SHIFT: i64 = 500;

/// The ratio as `scale * above(k)/below(k) * c(k + 1)/c(k)`, with monic factors of which none above is one
/// below at a later `k`.
pub(super) struct Ratio {
    pub scale: Expr,
    pub above: Vec<Expr>,
    pub below: Vec<Expr>,
    pub c: Expr,
}

fn ratio(term: &Expr, k: &Expr) -> Option<Expr> {
    let of_gamma = |z: &Expr| {
        let step = if z.has(k) { linear(z, k)?.1.as_i64().filter(|step| step.abs() <= 50)? } else { 0 };
        Some(Expr::product((0..step).map(|j| z + j)) / Expr::product((step..0).map(|j| z + j)))
    };
    match term.view() {
        _ if !term.has(k) => Some(Expr::one()),
        View::Mul(factors) => factors.iter().map(|factor| ratio(factor, k)).product(),
        View::Pow(base, exponent) if !base.has(k) => Some(base.pow(linear(exponent, k)?.1)),
        View::Pow(base, exponent) if exponent.is_integer() => {
            Some(budget::deeper(|| ratio(base, k))?.pow(exponent))
        }
        View::Call(g, [z]) if g == f::GAMMA => of_gamma(z),
        View::Call(g, [z]) if g == f::FACTORIAL => of_gamma(&(z + 1)),
        View::Call(g, [x, n]) if g == f::RISING_FACTORIAL => Some(of_gamma(&(x + n))? / of_gamma(x)?),
        View::Call(g, [x, n]) if g == f::FALLING_FACTORIAL => {
            Some(of_gamma(&(x + 1))? / of_gamma(&normal(&(x - n + 1)))?)
        }
        View::Call(g, [n]) if g == f::CATALAN_NUMBER => {
            Some(of_gamma(&(2 * n + 1))? / of_gamma(&(n + 1))? / of_gamma(&(n + 2))?)
        }
        View::Call(g, [n, m]) if g == f::BINOMIAL => {
            Some(of_gamma(&(n + 1))? / of_gamma(&(m + 1))? / of_gamma(&normal(&(n - m + 1)))?)
        }
        _ => Quotient::of(term, k).map(|_| term.subs(k, &(k + 1)) / term),
    }
}

/// The `h` for which `p(k)` is `q(k + h)`, for monic polynomials.
fn shift_between(p: &Expr, q: &Expr, k: &Expr) -> Option<i64> {
    let (of_p, of_q) = (coefficients(p, k)?, coefficients(q, k)?);
    let degree = (of_p.len() == of_q.len()).then_some(of_p.len() - 1)?;
    let shift = normal(&((&of_p[degree - 1] - &of_q[degree - 1]) / degree)).as_i64()?;
    normal(&(p - q.subs(k, &(k + shift)))).is_zero().then_some(shift)
}

impl Ratio {
    pub fn of(term: &Expr, k: &Expr) -> Option<Self> {
        let quotient = Quotient::of(&ratio(term, k)?, k).filter(|quotient| !quotient.value.is_zero())?;
        let split = |poly: &cas_poly::Poly| {
            let mut monic = Vec::new();
            for (part, count) in
                poly.factor().factors.iter().filter(|(part, _)| part.has_variable(quotient.variable))
            {
                let all = quotient.coefficients(part);
                let scaled: Vec<Expr> = all.iter().map(|c| normal(&(c / &all[all.len() - 1]))).collect();
                monic.extend(std::iter::repeat_n(polynomial(&scaled, k), *count as usize));
            }
            (quotient.generators.expr(&poly.leading_coefficient_in(quotient.variable)), monic)
        };
        let ((top, all_above), (bottom, mut below)) =
            (split(quotient.value.numerator()), split(quotient.value.denominator()));
        let (mut above, mut c) = (Vec::new(), Expr::one());
        for p in all_above {
            let shifts =
                below.iter().enumerate().filter_map(|(place, q)| Some((shift_between(&p, q, k)?, place)));
            match shifts.filter(|(shift, _)| (0..=LONGEST_SHIFT).contains(shift)).min() {
                Some((shift, place)) => {
                    below.remove(place);
                    c *= Expr::product((1..=shift).map(|j| p.subs(k, &(k - j))));
                }
                None => above.push(p),
            }
        }
        Some(Self { scale: top / bottom, above, below, c })
    }

    /// Gosper's algorithm (1978): the rational `r` for which `r*t` has the forward difference `t`.
    pub fn certificate(&self, k: &Expr) -> Option<Expr> {
        let (a, b) = (&self.scale * Expr::product(&self.above), Expr::product(&self.below).subs(k, &(k - 1)));
        let (of_a, of_b) = (coefficients(&a, k)?, coefficients(&b, k)?);
        let (size, most) = (coefficients(&self.c, k)?.len() as i64, of_a.len().max(of_b.len()));
        let mut degree = size - most as i64;
        if of_a.len() == of_b.len() && normal(&(&self.scale - 1)).is_zero() {
            let special = (most > 1).then(|| normal(&(&of_b[most - 2] - &of_a[most - 2])).as_i64()).flatten();
            degree = (degree + 1).max(special.filter(|special| *special <= LONGEST_SHIFT).unwrap_or(-1));
        }
        let stem = dummy(&[], &[&a, &b, &self.c]).as_symbol()?;
        let unknowns: Vec<Expr> =
            (0..=u32::try_from(degree).ok()?).rev().map(|j| stem.private(j + 1).into()).collect();
        let x = polynomial(&unknowns.iter().rev().cloned().collect::<Vec<_>>(), k);
        let equations = coefficients(&(a * x.subs(k, &(k + 1)) - &b * &x - &self.c), k)?;
        let values = solve_linear(&equations, &unknowns)??;
        let free: Vec<_> = unknowns.iter().map(|unknown| (unknown.clone(), Expr::zero())).collect();
        let values: Vec<Expr> = values.iter().rev().map(|value| value.subs_all(&free)).collect();
        Some(b * polynomial(&values, k) / &self.c)
    }
}
