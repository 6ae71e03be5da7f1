//! Equations of the first order that are not linear.

use cas_core::functions::{ABS, INTEGRAL};
use cas_core::parts::{dummy, exponent_of, log, split_factors, split_terms};
use cas_core::{Expr, Property};
use cas_simplify::polish::{expand, factor, normal, tidy};
use cas_simplify::univariate::{coefficients, linear};
use cas_solve::equation::Solver;
use cas_solve::polynomial::{Radicals, roots};

use super::{Ode, Solution, exponential, integral};

impl Ode {
    pub(super) fn first_order(&self) -> Option<Vec<Solution>> {
        let [y, slope] = &self.derivatives[..] else { return None };
        if let Some((m, n)) = linear(&self.expr, slope) {
            let f = normal(&(-&m / &n));
            let explicit = self.bernoulli(&f).or_else(|| self.explicit(&self.first_integral(&f, &m, &n)?));
            return explicit.or_else(|| Some(vec![Solution::Implicit(self.first_integral(&f, &m, &n)?)]));
        }
        let branch = |(f, _): &(Expr, u32)| {
            let ode = Self {
                expr: slope - f,
                x: self.x.clone(),
                derivatives: vec![y.clone(), slope.clone()],
                constants: self.constants.clone(),
            };
            ode.linear().map(|general| vec![Solution::Explicit(general)]).or_else(|| ode.first_order())
        };
        let all =
            roots(&self.expr, slope, Radicals::IfShort)?.iter().map(branch).collect::<Option<Vec<_>>>()?;
        Some(all.into_iter().flatten().collect())
    }

    /// `y' = p*y + q*y^n` is linear in `y^(1 - n)`.
    fn bernoulli(&self, f: &Expr) -> Option<Vec<Solution>> {
        let (x, y) = (&self.x, &self.derivatives[0]);
        let (mut p, mut q, mut exponent) = (Expr::zero(), Expr::zero(), None);
        let (outside, inside) = split_factors(&factor(f), y);
        for (coefficient, power) in expand(&inside).terms().iter().map(|term| split_factors(term, y)) {
            let (base, n) = if power.is_one() { (y, &Expr::zero()) } else { power.base_and_exponent() };
            if base != y
                || n.has(x)
                || n.has(y)
                || !n.is_one() && exponent.get_or_insert_with(|| n.clone()) != n
            {
                return None;
            }
            *(if n.is_one() { &mut p } else { &mut q }) += coefficient * &outside;
        }
        let power = 1 - exponent?;
        let growth = exponential(&integral(&(p * &power), x)?, x);
        let value = tidy(&(&growth * (&self.constants[0] + integral(&(q * &power / &growth), x)?)));
        let root = value.pow(power.recip());
        let signs = if power.is(Property::Even).is_yes() { vec![-1, 1] } else { vec![1] };
        Some(signs.into_iter().map(|sign| Solution::Explicit(&root * sign)).collect())
    }

    /// For `y' = f`, which is `m + n*y' = 0`: separable, exact, exact after a factor, or homogeneous.
    fn first_integral(&self, f: &Expr, m: &Expr, n: &Expr) -> Option<Expr> {
        let (x, y) = (&self.x, &self.derivatives[0]);
        let split = |part: &Expr| match exponent_of(part) {
            Some(u) => split_terms(&expand(u), y).0.exp(),
            None => {
                if part.has(y) {
                    Expr::one()
                } else {
                    part.clone()
                }
            }
        };
        let of_x = Expr::product(factor(f).factors().iter().map(split));
        let of_y = tidy(&(factor(f) / &of_x));
        if !of_y.has(x) {
            return Some(integral(&of_y.recip(), y)? - integral(&of_x, x)?);
        }
        let curl = tidy(&(m.diff(y) - n.diff(x)));
        let by = |rate: Expr, along: &Expr, other: &Expr| {
            Some(exponential(&integral(&Some(tidy(&rate)).filter(|rate| !rate.has(other))?, along)?, along))
        };
        if let Some(weight) = by(&curl / n, x, y).or_else(|| by(-&curl / m, y, x)) {
            let partial = integral(&(m * &weight), x).filter(|partial| !partial.calls(INTEGRAL))?;
            let rest = Some(tidy(&(n * weight - partial.diff(y)))).filter(|rest| !rest.has(x))?;
            return Some(partial + integral(&rest, y)?);
        }
        let v = dummy(&[], &[f]);
        let ratio = normal(&(f.diff(x) / f.diff(y)));
        let (inner, rate, along) = match tidy(&f.subs(y, &(&v * x))) {
            of_ratio if !of_ratio.has(x) => (y / x, of_ratio - &v, log(x)),
            _ if !ratio.has(x) && !ratio.has(y) => (
                y + &ratio * x,
                f.subs_all(&[(x.clone(), Expr::zero()), (y.clone(), v.clone())]) + ratio,
                x.clone(),
            ),
            _ => return None,
        };
        Some(integral(&rate.recip(), &v).filter(|found| !found.calls(INTEGRAL))?.subs(&v, &inner) - along)
    }

    /// The branches of `level == C1`, if they are short.
    fn explicit(&self, level: &Expr) -> Option<Vec<Solution>> {
        let (y, c) = (&self.derivatives[0], &self.constants[0]);
        let plain = level.replace(|part| part.args_of(ABS).map(|z| z[0].clone()));
        let is_long = coefficients(&plain, y)
            .is_some_and(|all| all.len() > 3 && all[1..all.len() - 1].iter().any(|c| !c.is_zero()));
        let values =
            (!is_long && !plain.calls(INTEGRAL)).then(|| Solver::new(y, None).all(&(plain - c), y))??;
        // exp(C1 + u) is a constant times exp(u), and that constant may then be 0 or negative.
        let absorbed = |value: &Expr| {
            let mut scales = Vec::new();
            let t = dummy(&[], &[value]);
            let rest = value.map_bottom_up(|part| match exponent_of(&part).and_then(|u| linear(u, c)) {
                Some((rest, scale)) if !scale.has(&self.x) => {
                    scales.push(scale);
                    &t * exponential(&rest, &self.x)
                }
                _ => part,
            });
            scales.dedup();
            if scales.len() == 1 && !rest.has(c) { rest.subs(&t, c) } else { value.clone() }
        };
        (!values.is_empty())
            .then(|| values.iter().map(|value| Solution::Explicit(tidy(&absorbed(value)))).collect())
    }
}
