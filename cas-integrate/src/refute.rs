//! The check of every answer at one point, before it is returned.
//!
//! Doubles carry the derivative along with the value, so no derivative is built. A special function gets an
//! arbitrary value, which cancels from the derivative of most answers. Only a difference that ball arithmetic
//! confirms refutes the answer.

use cas_core::functions::{APPELL_F1, HYP2F1, HYPER, ROOT_SUM};
use cas_core::sample::Sample;
use cas_core::{Complex64, Expr, Function, Symbol, View, budget};
use rustc_hash::FxHashMap;

use crate::check::{differs_at, points};
use crate::field::sample_of;
use crate::names::{varies, x};
use crate::shape::BREAKS;

/// The round of the sample, one with small values.
const ROUND: usize = 2;
const TOLERANCE: f64 = 1e-7;
const STEPS_TO_CONFIRM: u64 = 100_000;
const MOST_SERIES_TERMS: usize = 300;

pub(crate) fn is_refuted(integrand: &Expr, answer: &Expr) -> bool {
    is_refuted_at(integrand, answer, Sample::complex(ROUND))
}

/// For an answer that may hold on some branches only.
pub(crate) fn is_refuted_anywhere(integrand: &Expr, answer: &Expr) -> bool {
    points().take(4).any(|point| is_refuted_at(integrand, answer, point))
}

fn is_refuted_at(integrand: &Expr, answer: &Expr, point: Sample) -> bool {
    let mut values = Values { point, known: FxHashMap::default() };
    let mut differs = || {
        let wanted = values.of(integrand)?.value;
        let slopes: Vec<Complex64> =
            answer.terms().iter().map(|term| Some(values.of(term)?.slope)).collect::<Option<_>>()?;
        let scale: f64 = slopes.iter().map(|slope| slope.norm()).sum();
        Some((slopes.iter().sum::<Complex64>() - wanted).norm() > TOLERANCE * (scale + wanted.norm()))
    };
    budget::guard(|| Ok(differs())) == Ok(Some(true))
        && budget::attempt(STEPS_TO_CONFIRM, || differs_at(integrand, answer, point)) == Some(true)
}

#[derive(Clone, Copy)]
struct Dual {
    value: Complex64,
    slope: Complex64,
}

impl From<Complex64> for Dual {
    fn from(value: Complex64) -> Self {
        Self { value, slope: Complex64::ZERO }
    }
}

struct Values {
    point: Sample,
    known: FxHashMap<Expr, Dual>,
}

impl Values {
    fn of(&mut self, expr: &Expr) -> Option<Dual> {
        if let Some(number) = expr.as_rational() {
            return Some(Complex64::from(number.to_f64()).into());
        }
        if let Some(known) = self.known.get(expr) {
            return Some(*known);
        }
        let Dual { value, slope } = budget::deeper(|| self.of_new(expr))?;
        // Adding 0 turns -0 into 0, so that a real value lies on the upper side of a cut.
        let dual = (value.is_finite() && slope.is_finite())
            .then_some(Dual { value: value + Complex64::ZERO, slope })?;
        self.known.insert(expr.clone(), dual);
        Some(dual)
    }

    fn of_new(&mut self, expr: &Expr) -> Option<Dual> {
        match expr.view() {
            View::Symbol(symbol) => {
                Some(Dual { value: self.point.double(symbol)?, slope: f64::from(expr == x()).into() })
            }
            View::Add(terms) => terms.iter().try_fold(Complex64::ZERO.into(), |a: Dual, term| {
                self.of(term).map(|b| Dual { value: a.value + b.value, slope: a.slope + b.slope })
            }),
            View::Mul(factors) => factors.iter().try_fold(Complex64::ONE.into(), |a: Dual, factor| {
                self.of(factor)
                    .map(|b| Dual { value: a.value * b.value, slope: a.slope * b.value + a.value * b.slope })
            }),
            View::Pow(base, exponent) => {
                let (b, e) = (self.of(base)?, self.of(exponent)?);
                let (value, rate) = match exponent.as_i64().and_then(|count| i32::try_from(count).ok()) {
                    Some(count) => (b.value.powi(count), Complex64::ZERO),
                    None => ((b.value.ln() * e.value).exp(), b.value.ln() * e.slope),
                };
                Some(Dual { value, slope: value * (rate + e.value * b.slope / b.value) })
            }
            View::Call(function, args) => self.of_call(function, args),
            _ => expr.to_complex(|_| None).map(Dual::from),
        }
    }

    fn of_call(&mut self, function: Function, args: &[Expr]) -> Option<Dual> {
        match args {
            [a, b, c, z] if function == HYP2F1 => {
                return self.series(&[a.clone(), b.clone()], std::slice::from_ref(c), z);
            }
            [upper, lower, z] if function == HYPER => {
                return self.series(upper.as_items()?, lower.as_items()?, z);
            }
            _ if function == APPELL_F1 || function == ROOT_SUM || BREAKS.contains(&function) => return None,
            _ => {}
        }
        let duals: Vec<Dual> = args.iter().map(|arg| self.of(arg)).collect::<Option<_>>()?;
        // The call with a symbol for each argument that varies gives the value and the partial derivatives.
        let stand_in = |place: usize| Expr::from(Symbol::new("z").private(place as u32 + 1));
        let is_free = |arg: &Expr| varies(arg) || args.len() == 1;
        let own = args
            .iter()
            .enumerate()
            .map(|(place, arg)| if is_free(arg) { stand_in(place) } else { arg.clone() });
        let generic = function.call(own.collect::<Vec<_>>());
        let elementary = (args.len() == 1).then(|| generic.to_complex(|_| Some(duals[0].value))).flatten();
        let arbitrary = || {
            let digits = duals
                .iter()
                .map(|dual| [dual.value.re, dual.value.im].map(|part| (part * 1e6).round() as i64));
            sample_of((function.name(), digits.collect::<Vec<_>>()))
        };
        let mut dual = Dual::from(elementary.unwrap_or_else(arbitrary));
        let mut inner = Self { point: self.point, known: FxHashMap::default() };
        inner.known.extend(duals.iter().enumerate().map(|(place, own)| (stand_in(place), own.value.into())));
        for (place, own) in duals.iter().enumerate().filter(|(_, own)| own.slope != Complex64::ZERO) {
            dual.slope += own.slope * inner.of(&generic.diff(&stand_in(place)))?.value;
        }
        Some(dual)
    }

    /// A hypergeometric series, where it converges quickly.
    fn series(&mut self, upper: &[Expr], lower: &[Expr], z: &Expr) -> Option<Dual> {
        let mut values = |all: &[Expr]| -> Option<Vec<Complex64>> {
            all.iter().map(|part| Some(self.of(part).filter(|_| !varies(part))?.value)).collect()
        };
        let (upper, lower) = (values(upper)?, values(lower)?);
        let z = self.of(z).filter(|z| upper.len() <= lower.len() || z.value.norm() < 0.9)?;
        let (mut term, mut sum) = (Complex64::ONE, Dual::from(Complex64::ONE));
        for k in (0..MOST_SERIES_TERMS).map(|k| k as f64) {
            let rising = |all: &[Complex64]| all.iter().map(|a| a + k).product::<Complex64>();
            let rate = term * rising(&upper) / rising(&lower);
            term = rate * z.value / (k + 1.0);
            sum = Dual { value: sum.value + term, slope: sum.slope + rate * z.slope };
            if rate.norm_sqr() < 1e-26 * sum.value.norm_sqr() {
                return Some(sum);
            }
        }
        None
    }
}
