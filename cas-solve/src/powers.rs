//! Equations in powers: all the bases that have a given power, and powers in which both parts vary.

use std::f64::consts::{PI, TAU};

use cas_core::parts::{exponent_of, i, log, pi};
use cas_core::{Expr, Property, View};
use cas_simplify::decide::{is_zero, number};
use cas_simplify::polish::{expand, normal};

use crate::equation::{Endless, Solver};
use crate::polynomial::all_roots;

const MOST_BRANCHES: f64 = 1000.0;

impl Solver {
    /// Every `b` whose principal power `b^exponent` is `value`.
    pub(crate) fn bases(&mut self, exponent: &Expr, value: &Expr) -> Option<Vec<Expr>> {
        if is_zero(value).is_yes() {
            let may_vanish = !cas_core::functions::RE.call([exponent]).is(Property::Positive).is_no();
            return Some(may_vanish.then(Expr::zero).into_iter().collect());
        }
        if let Some(q) = exponent.as_rational() {
            let whole_power = normal(
                &value.pow(Expr::from(q.denominator().clone()) * if q.is_negative() { -1 } else { 1 }),
            );
            let mut all = all_roots(&whole_power, q.numerator().abs().to_i64().filter(|n| *n < 100)?);
            all.retain(|base| {
                self.is_on_branch(&(base.pow(exponent) / value - 1), 2.0 / q.denominator().to_f64())
            });
            return Some(all);
        }
        let Some((rate, start)) =
            number(&exponent.recip()).zip(number(&log(value))).filter(|(rate, _)| rate.re != 0.0)
        else {
            self.endless.push(Endless::Branches);
            self.is_exact &= exponent.has_symbols() || value.has_symbols();
            return Some(vec![value.pow(exponent.recip())]);
        };
        // The logarithm of a base is (log(value) + 2*pi*I*k)/exponent, and must lie in the principal strip.
        let (middle, reach) = (-(start * rate).im / (TAU * rate.re), (PI / (TAU * rate.re)).abs() + 1.0);
        (reach < MOST_BRANCHES && middle.abs() < 1e9).then_some(())?;
        let logarithm = |k: i64| expand(&((log(value) + 2 * pi() * i() * k) / exponent));
        let branches =
            ((middle - reach).floor() as i64..=(middle + reach).ceil() as i64).map(|k| (k, logarithm(k)));
        let principal = branches.filter(|(_, w)| self.is_on_branch(&(log(&w.exp()) - w), TAU));
        Some(principal.map(|(k, w)| if k == 0 { value.pow(exponent.recip()) } else { w.exp() }).collect())
    }

    /// Those of the values that are the principal root of their own power.
    pub(crate) fn principal_roots(&mut self, mut values: Vec<Expr>, degree: &Expr) -> Vec<Expr> {
        let spacing = 2.0 / degree.as_i64().unwrap_or(i64::MAX) as f64;
        values.retain(|t| {
            t.is_zero() || self.is_on_branch(&(t.pow(degree).pow(degree.recip()) / t - 1), spacing)
        });
        values
    }

    /// The roots of an equation with a power `b^e` in which both parts vary, or `None` if it has none. As an
    /// exponential it would lose the roots at which `b` is 0, and the real ones at which `b` is negative.
    pub(crate) fn with_varying_bases(&mut self, expr: &Expr, x: &Expr) -> Option<Vec<Expr>> {
        let is_wanted = |part: &&Expr| match part.view() {
            View::Pow(base, exponent) => base.has(x) && exponent.has(x) && exponent_of(part).is_none(),
            _ => false,
        };
        let powers: Vec<&Expr> = expr.postorder().filter(is_wanted).collect();
        let (base, exponent) = powers.first()?.base_and_exponent();
        let is_real = |part: &Expr| part.is(Property::Real).is_yes();
        let has_real_rest = powers.iter().all(|power| *power == powers[0])
            && Self::linear_in(expr, powers[0])
                .is_some_and(|(a, b)| [&a, &b, base, exponent].into_iter().all(is_real));
        let mut doubtful: Vec<Expr> =
            powers.iter().flat_map(|power| self.families(&power.args()[0], x)).collect();
        if !has_real_rest {
            // Of the roots on other branches, these are the ones that people look for.
            doubtful.extend(powers.iter().flat_map(|power| self.families(&(&power.args()[0] + 1), x)));
        }
        let outer = std::mem::replace(&mut self.has_real_logarithms, has_real_rest);
        let mut found = self.of_factors(expr, x);
        if has_real_rest && !base.is(Property::Nonnegative).is_yes() {
            // A real power of a negative base is that of its size, or the opposite.
            for sign in [1, -1] {
                doubtful.extend(
                    self.of_factors(&expr.subs(powers[0], &(sign * (exponent * log(&-base)).exp())), x),
                );
            }
        }
        self.has_real_logarithms = outer;
        doubtful.retain(|root| !(has_real_rest && cas_simplify::decide::is_real(root).is_no()));
        let polished: Vec<Expr> = doubtful.iter().map(|root| crate::check::polished(root, expr, x)).collect();
        found.extend(polished.into_iter().filter(|root| self.closes(&expr.subs(x, root))));
        Some(found)
    }
}
