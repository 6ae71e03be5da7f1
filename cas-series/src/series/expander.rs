//! The series of an expression, by arithmetic on the series of its parts.
//!
//! The expression has been made regular (see `limit::regular`). Coefficients may hold the large variable of
//! the limit, but vary more slowly than any power of `w`. `None` asks for more terms.

use std::cmp::Ordering;

use cas_core::effort::give_up;
use cas_core::number_theory::factorial;
use cas_core::parts::{dummy, exponent_of, i, log, pi};
use cas_core::{Expr, Function, Property, View, budget, functions as f};
use cas_simplify::complex_parts;
use cas_simplify::decide::{is_zero, sign};
use cas_simplify::polish::normal;
use cas_simplify::tables::NAMES;
use cas_simplify::univariate::linear;
use cas_solve::packs::SINGULARITIES;
use rustc_hash::FxHashMap;

use super::truncated::{Series, Term, compare};
use crate::limit::Asymptotics;
use crate::packs::EXPANSIONS;

pub struct Expander<'a> {
    asymptotics: &'a mut Asymptotics,
    w: &'a Expr,
    log_w: &'a Expr,
    length: usize,
    known: FxHashMap<Expr, Series>,
}

/// The functions whose derivatives are simpler than they are.
fn is_integrated(function: Function) -> bool {
    let inverse = [f::ASIN, f::ACOS, f::ATAN, f::ASINH, f::ACOSH, f::ATANH];
    let special = [f::ERF, f::ERFC, f::ERFI, f::FRESNEL_S, f::FRESNEL_C, f::EI, f::SI, f::CI, f::SHI, f::CHI];
    inverse.contains(&function)
        || special.contains(&function)
        || [f::ELLIPTIC_F, f::ELLIPTIC_E].contains(&function)
}

impl<'a> Expander<'a> {
    pub fn new(asymptotics: &'a mut Asymptotics, w: &'a Expr, log_w: &'a Expr, length: usize) -> Self {
        Self { asymptotics, w, log_w, length, known: FxHashMap::default() }
    }

    pub fn series(&mut self, expr: &Expr) -> Option<Series> {
        if !expr.has(self.w) {
            return Some(Series::constant(expr.clone()));
        }
        if let Some(series) = self.known.get(expr) {
            return Some(series.clone());
        }
        let series = budget::deeper(|| self.compute(expr))?;
        self.known.insert(expr.clone(), series.clone());
        Some(series)
    }

    fn compute(&mut self, expr: &Expr) -> Option<Series> {
        let length = self.length;
        match expr.view() {
            View::Add(terms) => Some(Series::sum(
                terms.iter().map(|term| self.series(term)).collect::<Option<Vec<_>>>()?,
                length,
            )),
            View::Mul(factors) => {
                let (varying, steady): (Vec<_>, Vec<_>) =
                    factors.iter().partition(|factor| factor.has(self.w));
                varying.into_iter().try_fold(Series::constant(Expr::product(steady)), |product, factor| {
                    Some(product.times(&self.series(factor)?, length))
                })
            }
            View::Pow(_, exponent) if exponent_of(expr).is_some() => self.exp(exponent),
            View::Pow(base, exponent) if exponent.has(self.w) => self.exp(&(exponent * log(base))),
            View::Pow(base, exponent) => self.power(base, exponent),
            View::Call(function, [z]) if function == f::LOG => self.log(z),
            View::Call(function, [size, ..]) if function == f::ORDER => {
                Some(Series { terms: Vec::new(), order: self.series(size)?.valuation().cloned() })
            }
            View::Call(function, [integrand, z]) if function == NAMES.change => self.change(integrand, z),
            View::Call(function, args) => self.call(function, args),
            _ => Some(Series::monomial(Expr::one(), Expr::one())),
        }
    }

    fn exp(&mut self, exponent: &Expr) -> Option<Series> {
        let (large, constant, small) = self.series(exponent)?.around_constant()?;
        if let Some(Term { coefficient, .. }) = large.terms.first() {
            let direction = self.asymptotics.direction(coefficient);
            if sign(&f::RE.call([direction])) != Some(Ordering::Less) {
                give_up();
            }
            return Some(Series { terms: Vec::new(), order: Some(self.length.into()) });
        }
        // A multiple of log(w) in the constant is a power of w.
        let x = &self.asymptotics.x;
        let (constant, shift) = match (self.log_w == &-x).then(|| linear(&constant, x)).flatten() {
            Some((rest, slope)) => (rest, -slope),
            None => (constant, Expr::zero()),
        };
        let series = small.compose(self.length, |k| Some(Expr::from(factorial(k as u64)).recip()));
        Some(series.scaled(&constant.exp(), &shift))
    }

    fn power(&mut self, base: &Expr, exponent: &Expr) -> Option<Series> {
        let series = self.series(base)?;
        if let Some(count @ 1..=4) = exponent.as_i64() {
            return Some((1..count).fold(series.clone(), |power, _| power.times(&series, self.length)));
        }
        if series.terms.is_empty() && exponent.is(Property::Positive).is_yes() {
            return Some(Series { terms: Vec::new(), order: series.order.map(|order| order * exponent) });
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
        });
        Some(series.scaled(&scale, &normal(&(lead.exponent * exponent))))
    }

    fn log(&mut self, z: &Expr) -> Option<Series> {
        let (lead, rest) = self.series(z)?.factored()?;
        let mut constant = log(&lead.coefficient) + &lead.exponent * self.log_w;
        if self.is_below_cut(z, &lead, &rest)? {
            constant -= 2 * pi() * i();
        }
        let coefficient = |k: usize| match k {
            0 => constant.clone(),
            _ => Expr::fraction(if k.is_multiple_of(2) { -1 } else { 1 }, k as i64),
        };
        Some(rest.compose(self.length, |k| Some(coefficient(k))))
    }

    fn imaginary_part(&self, expr: &Expr) -> Option<Expr> {
        complex_parts(expr, &self.asymptotics.x).map(|(_, imaginary)| normal(&imaginary))
    }

    /// Whether `z`, which is `lead*(1 + rest)`, comes to the negative axis from below.
    fn is_below_cut(&mut self, z: &Expr, lead: &Term, rest: &Series) -> Option<bool> {
        if lead.coefficient.is(Property::Positive).is_yes()
            || !self.imaginary_part(&lead.coefficient).is_some_and(|part| part.is_zero())
        {
            return Some(false);
        }
        for term in &rest.terms {
            let imaginary = self.imaginary_part(&term.coefficient);
            if imaginary.as_ref().is_some_and(|part| is_zero(part).is_yes()) {
                continue;
            }
            return Some(match self.asymptotics.sign(&lead.coefficient) {
                Ordering::Less => self.asymptotics.sign(&imaginary.unwrap_or_else(|| give_up())).is_gt(),
                _ => false,
            });
        }
        let may_turn =
            rest.order.is_some() && z.has(&i()) && self.asymptotics.sign(&lead.coefficient).is_lt();
        // With many real terms in a row, the imaginary parts of `z` are taken to cancel.
        (!may_turn || self.length >= 8).then_some(false)
    }

    fn call(&mut self, function: Function, args: &[Expr]) -> Option<Series> {
        if [f::RE, f::IM, f::CONJUGATE, f::ABS, f::SIGN].contains(&function) {
            return self.complex_part(function, &args[0]);
        }
        let moving: Vec<usize> = (0..args.len()).filter(|place| args[*place].has(self.w)).collect();
        let [place] = moving[..] else { give_up() };
        let z = &args[place];
        if z.as_items().is_some()
            || [f::FLOOR, f::PIECEWISE, f::SUM, f::PRODUCT, f::LIMIT].contains(&function)
        {
            give_up();
        }
        let (large, point, small) = self.series(z)?.around_constant()?;
        if !large.terms.is_empty() {
            give_up();
        }
        if function == NAMES.powers {
            return Some(small.compose(self.length, |k| shifted_powers(&args[0], &point, k)));
        }
        let t = dummy(&[], &args.iter().collect::<Vec<_>>());
        let general = function.call([&args[..place], std::slice::from_ref(&t), &args[place + 1..]].concat());
        let is_real = |term: &Term| self.imaginary_part(&term.coefficient).is_some_and(|part| part.is_zero());
        if !small.terms.iter().all(is_real) && EXPANSIONS.call("cut", &[&general, &point]).is_some() {
            give_up();
        }
        if is_integrated(function) && place == 0 {
            let slope = self.series(&general.diff(&t).subs(&t, z))?;
            let change = slope.times(&small.derivative(), self.length).integral();
            return Some(Series::sum([Series::constant(general.subs(&t, &point)), change], self.length));
        }
        if is_singular(&general, &t, &point) {
            give_up();
        }
        let mut derivative = general;
        Some(small.compose(self.length, |k| {
            if k > 0 {
                derivative = normal(&(derivative.diff(&t) / k));
            }
            let value = derivative.subs(&t, &point);
            let is_formal = !function.is_undefined() && function != f::DERIVED && value.calls(f::DERIVED);
            match value.has_infinity() || is_formal && !args.iter().any(|arg| arg.calls(f::DERIVED)) {
                true if k == 0 => give_up(),
                true => None,
                false => Some(value),
            }
        }))
    }

    /// Integrates term by term, which needs coefficients that are constant.
    fn change(&mut self, integrand: &Expr, z: &Expr) -> Option<Series> {
        let (slope, path) = (self.series(integrand)?, self.series(z)?);
        if slope.terms.iter().chain(&path.terms).any(|term| term.coefficient.has(&self.asymptotics.x)) {
            give_up();
        }
        let change = slope.times(&path.derivative(), self.length);
        (!change.terms.is_empty() || change.order.is_none()).then(|| change.integral())
    }

    fn complex_part(&mut self, function: Function, z: &Expr) -> Option<Series> {
        if function == f::ABS || function == f::SIGN {
            let size = (f::RE.call([z]).pow(2) + f::IM.call([z]).pow(2)).sqrt();
            if size.base_and_exponent().0.args_of(f::ABS).is_some() {
                give_up();
            }
            return self.series(&if function == f::ABS { size } else { z / size });
        }
        let x = self.asymptotics.x.clone();
        Some(self.series(z)?.map(|term| {
            compare(&term.exponent, &Expr::zero());
            let (re, im) = complex_parts(&term.coefficient, &x).unwrap_or_else(|| give_up());
            let parts = [(f::RE, re.clone()), (f::IM, im.clone())];
            let part = parts.into_iter().find(|part| part.0 == function);
            Term { coefficient: part.map_or_else(|| re - im * i(), |part| part.1), ..term.clone() }
        }))
    }
}

/// Whether a function of `t` has a pole or branch point at `point`, although it may have a value there.
fn is_singular(general: &Expr, t: &Expr, point: &Expr) -> bool {
    let like =
        if point.is(Property::Positive).is_yes() { &dummy(&[Property::Positive], &[general]) } else { t };
    let vanishes = |critical: &Expr| {
        critical.has(like)
            && !critical.calls(f::IM)
            && !critical.calls(f::RE)
            && is_zero(&critical.subs(like, point)).is_yes()
    };
    SINGULARITIES
        .call("critical", &[&general.subs(t, like)])
        .is_some_and(|all| all.args().iter().any(vanishes))
}

/// The Taylor coefficient number `k` at `point` of the sum of `coefficient*u^_k`, if it is known.
fn shifted_powers(coefficient: &Expr, point: &Expr, k: usize) -> Option<Expr> {
    let index = &NAMES.index;
    let first = Some(coefficient.subs(index, &k.into())).filter(|first| !first.has_infinity())?;
    if point.is_zero() {
        return Some(first);
    }
    let shifted = coefficient.subs(index, &(index + k)) * f::BINOMIAL.call([index + k, k.into()]);
    Some(NAMES.powers.call([&shifted, point]))
}
