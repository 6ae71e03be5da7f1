//! The series of an expression, by arithmetic on the series of its parts.
//!
//! The expression has been made regular (see `limit::regular`). Coefficients may hold the large variable of
//! the limit, but vary more slowly than any power of `w`.

use std::cmp::Ordering;

use cas_core::functions::{Family, Singularity};
use cas_core::number_theory::factorial;
use cas_core::parts::{dummy, exponent_of, i, log, pi};
use cas_core::{Expr, Function, Property, View, budget, functions as f};
use cas_rules::context;
use cas_simplify::complex_parts;
use cas_simplify::decide::{is_zero, sign};
use cas_simplify::polish::normal;
use cas_simplify::tables::NAMES;
use cas_simplify::univariate::linear;
use rustc_hash::FxHashMap;

use super::truncated::{Series, Term, compare};
use crate::limit::Asymptotics;
use crate::obstacle::Obstacle::{self, UnknownExpansion, UnknownSideOfCut};
use crate::obstacle::Outcome;

pub(crate) struct Expander<'a> {
    asymptotics: &'a mut Asymptotics,
    w: &'a Expr,
    log_w: &'a Expr,
    length: usize,
    known: FxHashMap<Expr, Series>,
}

/// The derivative of a call by `t`, if that is elementary and the call is not.
fn simpler_derivative(general: &Expr, t: &Expr) -> Option<Expr> {
    let is_elementary = |part: &Expr| match part.view() {
        View::Call(function, _) => {
            matches!(function.family(), Family::Logarithm | Family::Circular | Family::Hyperbolic)
        }
        _ => true,
    };
    (!is_elementary(general) && general.args()[0] == *t)
        .then(|| general.diff(t))
        .filter(|slope| slope.postorder().all(is_elementary))
}

impl<'a> Expander<'a> {
    pub fn new(asymptotics: &'a mut Asymptotics, w: &'a Expr, log_w: &'a Expr, length: usize) -> Self {
        Self { asymptotics, w, log_w, length, known: FxHashMap::default() }
    }

    pub fn series(&mut self, expr: &Expr) -> Outcome<Series> {
        if !expr.has(self.w) {
            return Ok(Series::constant(expr.clone()));
        }
        if let Some(series) = self.known.get(expr) {
            return Ok(series.clone());
        }
        let series = budget::deeper(|| self.compute(expr))?;
        self.known.insert(expr.clone(), series.clone());
        Ok(series)
    }

    fn compute(&mut self, expr: &Expr) -> Outcome<Series> {
        let length = self.length;
        match expr.view() {
            View::Add(terms) => {
                Series::sum(terms.iter().map(|term| self.series(term)).collect::<Outcome<Vec<_>>>()?, length)
            }
            View::Mul(factors) => {
                let (varying, steady): (Vec<_>, Vec<_>) =
                    factors.iter().partition(|factor| factor.has(self.w));
                varying.into_iter().try_fold(Series::constant(Expr::product(steady)), |product, factor| {
                    product.times(&self.series(factor)?, length)
                })
            }
            View::Pow(_, exponent) if exponent_of(expr).is_some() => self.exp(exponent),
            View::Pow(base, exponent) if exponent.has(self.w) => self.exp(&(exponent * log(base))),
            View::Pow(base, exponent) => self.power(base, exponent),
            View::Call(function, [z]) if function == f::LOG => self.log(z),
            View::Call(function, [size, ..]) if function == f::ORDER => {
                Ok(Series::unknown(self.series(size)?.valuation().cloned()))
            }
            View::Call(function, [integrand, z]) if function == NAMES.change => self.change(integrand, z),
            View::Call(function, [z]) if function.family() == Family::ComplexPart => {
                self.complex_part(function, z)
            }
            View::Call(function, args) => self.call(function, args),
            _ => Ok(Series::monomial(Expr::one(), Expr::one())),
        }
    }

    fn exp(&mut self, exponent: &Expr) -> Outcome<Series> {
        let (large, constant, small) = self.series(exponent)?.around_constant()?;
        if let Some(Term { coefficient, .. }) = large.terms.first() {
            let direction = self.asymptotics.direction(coefficient)?;
            UnknownExpansion.if_met(sign(&f::RE.call([direction])) != Some(Ordering::Less))?;
            return Ok(Series::unknown(Some(self.length.into())));
        }
        // A multiple of log(w) in the constant is a power of w.
        let x = &self.asymptotics.x;
        let (constant, shift) = match (self.log_w == &-x).then(|| linear(&constant, x)).flatten() {
            Some((rest, slope)) => (rest, -slope),
            None => (constant, Expr::zero()),
        };
        let series = small.compose(self.length, |k| Some(Expr::from(factorial(k as u64)).recip()))?;
        series.scaled(&constant.exp(), &shift)
    }

    fn power(&mut self, base: &Expr, exponent: &Expr) -> Outcome<Series> {
        let series = self.series(base)?;
        if let Some(count @ 1..=4) = exponent.as_i64() {
            return (1..count).try_fold(series.clone(), |power, _| power.times(&series, self.length));
        }
        if series.terms.is_empty() && exponent.is(Property::Positive).is_yes() {
            return Ok(Series::unknown(series.order.map(|order| order * exponent)));
        }
        let (lead, rest) = series.factored()?;
        let mut scale = lead.coefficient.pow(exponent);
        if !exponent.is(Property::Integer).is_yes() && self.is_below_cut(base, &lead, &rest)? {
            scale = (-&lead.coefficient).pow(exponent) * Expr::from(-1).pow(-exponent);
        }
        let mut binomial = Expr::one();
        let series = rest.compose(self.length, |k| {
            let next = normal(&(&binomial * (exponent - k) / (k + 1)));
            Some(std::mem::replace(&mut binomial, next))
        })?;
        series.scaled(&scale, &normal(&(lead.exponent * exponent)))
    }

    fn log(&mut self, z: &Expr) -> Outcome<Series> {
        let (lead, rest) = self.series(z)?.factored()?;
        let mut constant = log(&lead.coefficient) + &lead.exponent * self.log_w;
        if self.is_below_cut(z, &lead, &rest)? {
            constant -= 2 * pi() * i();
        }
        let coefficient = |k: usize| match k {
            0 => constant.clone(),
            _ => Expr::fraction(if k.is_multiple_of(2) { -1 } else { 1 }, k as i64),
        };
        rest.compose(self.length, |k| Some(coefficient(k)))
    }

    fn imaginary_part(&self, expr: &Expr) -> Option<Expr> {
        complex_parts(expr, &self.asymptotics.x).map(|(_, imaginary)| normal(&imaginary))
    }

    /// The imaginary part of the whole of `z`, not of its first terms, as a function of the large variable.
    fn height(&self, z: &Expr) -> Outcome<Expr> {
        let parts = self.asymptotics.parts(&z.subs(self.w, self.log_w.exp()));
        parts.map(|(_, imaginary)| normal(&imaginary)).ok_or(UnknownSideOfCut)
    }

    /// Whether `z`, which is `lead*(1 + rest)`, comes to the negative axis from below.
    fn is_below_cut(&mut self, z: &Expr, lead: &Term, rest: &Series) -> Outcome<bool> {
        if lead.coefficient.is(Property::Positive).is_yes()
            || !self.imaginary_part(&lead.coefficient).is_some_and(|part| is_zero(&part).is_yes())
        {
            return Ok(false);
        }
        for term in &rest.terms {
            let imaginary = self.imaginary_part(&term.coefficient);
            if !imaginary.as_ref().is_some_and(|part| is_zero(part).is_yes()) {
                return Ok(self.asymptotics.sign(&lead.coefficient)?.is_lt()
                    && self.asymptotics.sign(&imaginary.ok_or(UnknownSideOfCut)?)?.is_gt());
            }
        }
        let height = if rest.order.is_some() { self.height(z) } else { Ok(Expr::zero()) };
        if height.as_ref().is_ok_and(Expr::is_zero) || !self.asymptotics.sign(&lead.coefficient)?.is_lt() {
            return Ok(false);
        }
        match height {
            Ok(height) => Ok(self.asymptotics.sign(&height)?.is_lt()),
            Err(_) if self.length < 8 => Err(Obstacle::TooFewTerms),
            Err(obstacle) => Err(obstacle),
        }
    }

    fn call(&mut self, function: Function, args: &[Expr]) -> Outcome<Series> {
        let moving: Vec<usize> = (0..args.len()).filter(|place| args[*place].has(self.w)).collect();
        let [place] = moving[..] else { return Err(UnknownExpansion) };
        let z = &args[place];
        UnknownExpansion.if_met(z.as_items().is_some() || function.family() == Family::Stepped)?;
        let (large, point, small) = self.series(z)?.around_constant()?;
        UnknownExpansion.if_met(!large.terms.is_empty())?;
        if function == NAMES.powers {
            return small.compose(self.length, |k| shifted_powers(&args[0], &point, k));
        }
        let t = dummy(&[], &[&Expr::list(args), &self.asymptotics.x]);
        let general = function.call([&args[..place], std::slice::from_ref(&t), &args[place + 1..]].concat());
        let value =
            Some(general.subs(&t, &point)).filter(|value| !value.has_infinity()).ok_or(UnknownExpansion)?;
        let slope = simpler_derivative(&general, &t);
        if function.is_arbitrary() {
            let name =
                if function == f::DERIVED { args[0].as_text().unwrap_or_default() } else { function.name() };
            context::hint(format!("{name} is taken to be smooth at {point}"));
        } else {
            for singularity in general.singularities().ok_or(UnknownExpansion)? {
                self.require_clear_of(&singularity, &t, z, &point, slope.is_some())?;
            }
        }
        if let Some(slope) = slope {
            let change =
                self.series(&slope.subs(&t, z))?.times(&small.derivative()?, self.length)?.integral()?;
            return Series::sum([Series::constant(value), change], self.length);
        }
        let mut derivative = general;
        small.compose(self.length, |k| {
            if k > 0 {
                derivative = normal(&(derivative.diff(&t) / k));
            }
            let value = derivative.subs(&t, &point);
            let is_formal = !function.is_arbitrary()
                && value.calls(f::DERIVED)
                && !args.iter().any(|arg| arg.calls(f::DERIVED));
            (!value.has_infinity() && !is_formal).then_some(value)
        })
    }

    /// Requires that an argument `t`, on its way `z` to `point`, keeps off a singularity or runs along its cut.
    /// A function that is found as the integral of its derivative may end at a branch point.
    fn require_clear_of(
        &mut self,
        singularity: &Singularity,
        t: &Expr,
        z: &Expr,
        point: &Expr,
        may_end_there: bool,
    ) -> Outcome<()> {
        let u = singularity.expr();
        let there = u.subs(t, point);
        let is_met = || match is_zero(&there) {
            cas_core::Truth::Unknown => !there.has_symbols(),
            known => known.is_yes() || there.has_infinity(),
        };
        match singularity {
            Singularity::Cut(_) => {
                UnknownExpansion.if_met(!may_end_there && is_met())?;
                let is_on_axis = || self.imaginary_part(&there).is_some_and(|part| !is_zero(&part).is_no());
                if !u.has(t) || there.is(Property::Nonnegative).is_yes() || !is_on_axis() {
                    return Ok(());
                }
                let stays_real = self.height(&u.subs(t, z)).is_ok_and(|height| height.is_zero());
                UnknownSideOfCut.if_met(!stays_real && self.asymptotics.sign(&there)?.is_lt())
            }
            Singularity::Poles(_) => {
                let is_whole = there.is(Property::Integer);
                let may_be_pole = is_whole.is_yes() || !is_whole.is_no() && !there.has_symbols();
                UnknownExpansion.if_met(u.has(t) && may_be_pole && !there.is(Property::Positive).is_yes())
            }
            Singularity::Pole(_) | Singularity::BranchPoint(_) => {
                UnknownExpansion.if_met(!may_end_there && is_met())
            }
            _ => UnknownExpansion.if_met(u.has(t)),
        }
    }

    /// Integrates term by term, which needs coefficients that are constant.
    fn change(&mut self, integrand: &Expr, z: &Expr) -> Outcome<Series> {
        let (slope, path) = (self.series(integrand)?, self.series(z)?);
        let varies = |term: &Term| term.coefficient.has(&self.asymptotics.x);
        UnknownExpansion.if_met(slope.terms.iter().chain(&path.terms).any(varies))?;
        let change = slope.times(&path.derivative()?, self.length)?;
        Obstacle::TooFewTerms.if_met(change.terms.is_empty() && change.order.is_some())?;
        change.integral()
    }

    fn complex_part(&mut self, function: Function, z: &Expr) -> Outcome<Series> {
        if function == f::ABS || function == f::SIGN {
            let size = (f::RE.call([z]).pow(2) + f::IM.call([z]).pow(2)).sqrt();
            UnknownExpansion.if_met(size.base_and_exponent().0.args_of(f::ABS).is_some())?;
            return self.series(&if function == f::ABS { size } else { z / size });
        }
        self.series(z)?.map(|term| {
            // Only a power with a real exponent is real.
            compare(&term.exponent, &Expr::zero())?;
            let (re, im) = complex_parts(&term.coefficient, &self.asymptotics.x).ok_or(UnknownExpansion)?;
            let parts = [(f::CONJUGATE, &re - &im * i()), (f::RE, re), (f::IM, im)];
            parts.into_iter().find(|part| part.0 == function).map(|part| part.1).ok_or(UnknownExpansion)
        })
    }
}

/// The Taylor coefficient number `k` at `point` of the sum of `coefficient*u^_k`, if it is known.
fn shifted_powers(coefficient: &Expr, point: &Expr, k: usize) -> Option<Expr> {
    let index = &NAMES.index;
    let first = Some(coefficient.subs(index, k)).filter(|first| !first.has_infinity())?;
    if point.is_zero() {
        return Some(first);
    }
    let shifted = coefficient.subs(index, &(index + k)) * f::BINOMIAL.call([index + k, k.into()]);
    Some(NAMES.powers.call([&shifted, point]))
}
