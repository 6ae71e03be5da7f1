//! Equations in exponentials, and those that Lambert's W solves.

use std::cmp::Ordering;

use cas_core::functions::{LAMBERT_W, LAMBERT_W_BRANCH, LOG};
use cas_core::parts::{dummy, exponent_of, i, log, pi, split_factors, split_terms};
use cas_core::{Expr, Property};
use cas_simplify::polish::{factor, normal, prime_logarithms};
use cas_simplify::univariate::linear;
use cas_simplify::{decide, polish};

use crate::equation::{Endless, Solver, common_unit, kernels};
use crate::polynomial::all_roots;

/// The terms of `expr` as `factor*exp(exponent)`, where the exponent has no constant term.
fn exponential_terms(expr: &Expr, x: &Expr) -> Vec<(Expr, Expr)> {
    let split = |term: &Expr| {
        let exponent = Expr::sum(term.factors().iter().filter_map(exponent_of));
        let (constant, varying) = split_terms(&polish::expand(&exponent), x);
        let others = term.factors().iter().filter(|part| exponent_of(part).is_none());
        (Expr::product(others) * constant.exp(), varying)
    };
    polish::expand(expr).terms().iter().map(split).collect()
}

/// `expr`, up to an exponential factor, as a function of `t = exp(unit)`; and that unit.
fn in_one_exponential(expr: &Expr, x: &Expr, t: &Expr) -> Option<(Expr, Expr)> {
    let terms = exponential_terms(expr, x);
    let gaps: Vec<Expr> = terms.iter().map(|(_, exponent)| normal(&(exponent - &terms[0].1))).collect();
    let unit = common_unit(&gaps)?;
    let powers = terms.iter().zip(&gaps).map(|((factor, _), gap)| factor * t.pow(normal(&(gap / &unit))));
    Some((Expr::sum(powers), unit))
}

impl Solver {
    pub(crate) fn by_exponentials(&mut self, expr: &Expr, x: &Expr) -> Option<Vec<Expr>> {
        let t = dummy(&[], &[expr]);
        let (outer, unit) = in_one_exponential(expr, x, &t).filter(|(outer, _)| !outer.has(x))?;
        let (scale, inner) = split_factors(&factor(&unit), x);
        let mut found = Vec::new();
        for value in self.polynomial(&outer, &t)? {
            let logarithm = prime_logarithms(&logarithm(&value));
            found.extend(self.periodic(
                &inner,
                &normal(&(logarithm / &scale)),
                &(2 * pi() * i() / &scale),
                x,
            )?);
        }
        Some(found)
    }

    /// Gives the branches 0 and -1 where they are real, and else branch 0.
    pub(crate) fn by_lambert(&mut self, expr: &Expr, x: &Expr) -> Option<Vec<Expr>> {
        let t = dummy(&[], &[expr]);
        let all = kernels(expr, x);
        if let Some(call) = all.iter().find(|part| part.args_of(LOG).is_some())
            && all.iter().all(|part| exponent_of(part).is_none())
        {
            let (start, slope) = linear(&call.args()[0], x)?;
            let y = if x.is(Property::Real).is_yes() { dummy(&[Property::Real], &[expr]) } else { t };
            let inverse = (y.exp() - start) / slope;
            let rest = Some(expr.subs(call, &y).subs(x, &inverse))
                .filter(|rest| !rest.any(|part| part.args_of(LOG).is_some() && part.has(&y)))?;
            let outer = std::mem::replace(&mut self.unknown, y.clone());
            let values = self.complete(&rest, &y);
            self.unknown = outer;
            let mut values: Vec<Expr> = values?.iter().map(|value| self.first_member(value)).collect();
            values.retain(|value| self.is_on_branch(&(log(&value.exp()) - value), std::f64::consts::TAU));
            return Some(values.iter().map(|value| inverse.subs(&y, value)).collect());
        }
        let (outer, unit) = in_one_exponential(expr, x, &t)?;
        let (a, b) = Self::linear_in(
            &cas_simplify::numerator_and_denominator(&cas_simplify::together(&outer).ok()?).0,
            &t,
        )?;
        // exp(unit) = scale*(start + slope*x)^power
        let (scale, varying) = split_factors(&factor(&(-a / b)), x);
        let (base, power) = varying.base_and_exponent();
        if power.has(x) {
            return None;
        }
        let Some((shift, rate)) = linear(&unit, x) else {
            // exp(rate*u) = scale*u^n, for a power u of x.
            let (rate, u) = split_factors(&unit, x);
            let (inner, degree) = u.base_and_exponent();
            let is_power = inner == base && !degree.has(x);
            let values = is_power.then(|| self.lambert(&rate, &scale, &(power / degree), x))??;
            self.is_exact &= (power / degree).is_integer();
            return self.equate(&u, &values, x);
        };
        let (start, slope) = linear(base, x)?;
        let rate = rate / slope;
        let values = self.lambert(&rate, &(scale * normal(&(&rate * start - shift)).exp()), power, x)?;
        self.equate(base, &values, x)
    }

    /// The solutions `u` of `exp(rate*u) = scale*u^power`. Those on the other branches of W are not real, if the
    /// coefficients are.
    fn lambert(&mut self, rate: &Expr, scale: &Expr, power: &Expr, x: &Expr) -> Option<Vec<Expr>> {
        let roots = match power.as_i64() {
            Some(n) if n.abs() <= 64 => all_roots(&scale.pow(-n.signum()), n.abs()),
            _ => vec![scale.pow(-power.recip())],
        };
        let mut is_whole = [x, rate, scale, power].iter().all(|part| decide::is_real(part).is_yes());
        let mut found = Vec::new();
        for root in roots {
            let z = normal(&(-rate * root / power));
            let sides = [decide::sign(&z), decide::sign(&(&z + Expr::from(-1).exp()))];
            let has_two = sides == [Some(Ordering::Less), Some(Ordering::Greater)];
            is_whole &=
                !z.has_symbols() || sides[0] == Some(Ordering::Greater) || sides.iter().all(Option::is_some);
            let second = has_two.then(|| LAMBERT_W_BRANCH.call([&z, &Expr::from(-1)]));
            found.extend([LAMBERT_W.call([&z])].into_iter().chain(second).map(|w| -w * power / rate));
        }
        self.endless.extend((!is_whole).then_some(Endless::Branches));
        if !power.is_integer() {
            // A false root is off by a root of unity.
            let spacing = power.as_rational().map(|q| 2.0 / q.denominator().to_f64());
            self.is_exact &= spacing.is_some();
            found.retain(|u| {
                self.is_on_branch(&(scale * u.pow(power) * (-rate * u).exp() - 1), spacing.unwrap_or(1.0))
            });
        }
        Some(found)
    }
}

/// A logarithm, with the angle of a constant worked out.
fn logarithm(value: &Expr) -> Expr {
    match decide::number(value) {
        Some(z) if z.im != 0.0 => {
            let angle = crate::trigonometric::half_turns(z.arg()).map(|turns| turns * pi());
            let size = polish::simplify(&cas_core::functions::ABS.call([value]));
            let (cosine, sine) = (cas_core::functions::COS, cas_core::functions::SIN);
            let is_right = |angle: &Expr| {
                decide::is_zero(&(&size * (cosine.call([angle]) + i() * sine.call([angle])) - value)).is_yes()
            };
            angle.filter(is_right).map_or_else(|| log(value), |angle| log(&size) + i() * angle)
        }
        Some(z) if z.re < 0.0 => log(&-value) + i() * pi(),
        _ => log(value),
    }
}
