//! The roots of one equation, up to the points at which it has no value.
//!
//! Infinitely many roots are one expression in an integer symbol, a turn. A step that can bring in false roots,
//! such as squaring, sorts them out again at once, while it is known how they differ from true ones.

use cas_core::effort::tried;
use cas_core::parts::{dummy, exponent_of, log};
use cas_core::{Expr, Property, Rational, Symbol, Truth, View, budget, functions as f};
use cas_poly::Generators;
use cas_simplify::complex_parts;
use cas_simplify::decide::{self, number, real_number};
use cas_simplify::polish::{normal, prime_logarithms};
use cas_simplify::univariate::{Quotient, coefficients, linear};

use crate::check::vanishes;
use crate::packs::INVERSES;
use crate::polynomial::{Radicals, roots};

const DEEPEST: usize = 24;
/// The serial numbers of turns start here, clear of those of other private symbols.
const TURNS: u32 = 1 << 20;
const MOST_PERIODS: f64 = 2000.0;

/// Why a list may miss roots, although every factor had a method.
#[derive(Clone, PartialEq)]
pub(crate) enum Endless {
    /// An angle that is not linear passes through turn after turn.
    Wave(Expr),
    /// Other branches of a logarithm, or of Lambert's W, give further roots.
    Branches,
}

pub struct Solver {
    pub(crate) radicals: Radicals,
    /// The real interval whose roots are wanted. Without one, a period's are.
    pub(crate) window: Option<(f64, f64)>,
    pub(crate) unknown: Expr,
    /// The factors for which no method is known.
    pub(crate) unsolved: Vec<Expr>,
    /// The integer symbols in families of roots.
    pub(crate) turns: Vec<Expr>,
    /// The parts with infinitely many roots that no family holds. Only some of these are listed.
    pub(crate) endless: Vec<Endless>,
    /// Whether no candidate was left that could not be told from a false root.
    pub(crate) is_exact: bool,
    /// Whether only roots at which every logarithm is real are wanted.
    pub(crate) has_real_logarithms: bool,
    depth: usize,
}

impl Solver {
    pub fn new(unknown: &Expr, window: Option<(f64, f64)>) -> Self {
        let radicals = if window.is_some() { Radicals::IfShort } else { Radicals::Always };
        Self {
            radicals,
            window,
            unknown: unknown.clone(),
            unsolved: Vec::new(),
            turns: Vec::new(),
            endless: Vec::new(),
            is_exact: true,
            has_real_logarithms: false,
            depth: 0,
        }
    }

    /// Candidates for the factors that can be solved, one from each family.
    pub fn candidates(&mut self, expr: &Expr, x: &Expr) -> Vec<Expr> {
        let found = self.families(expr, x);
        found.iter().map(|root| self.first_member(root)).collect()
    }

    /// The same, if there is a method for every factor.
    pub fn all(&mut self, expr: &Expr, x: &Expr) -> Option<Vec<Expr>> {
        Some(self.complete(expr, x)?.iter().map(|root| self.first_member(root)).collect())
    }

    pub(crate) fn first_member(&self, family: &Expr) -> Expr {
        family.replace(|part| self.turns.contains(part).then(Expr::zero))
    }

    /// The roots of the factors that can be solved. The others are noted.
    pub(crate) fn families(&mut self, expr: &Expr, x: &Expr) -> Vec<Expr> {
        self.with_varying_bases(expr, x).unwrap_or_else(|| self.of_factors(expr, x))
    }

    pub(crate) fn of_factors(&mut self, expr: &Expr, x: &Expr) -> Vec<Expr> {
        let prepared = prepare(expr, x);
        let mut found = Vec::new();
        // Periodic factors are solved together, so that their roots are of one period.
        let (periodic, others): (Vec<_>, Vec<_>) = factors(&prepared, x)
            .into_iter()
            .partition(|part| crate::trigonometric::base_angle(part, x).is_some());
        let whole = Expr::product(&periodic);
        let is_joint = !periodic.is_empty() && crate::trigonometric::base_angle(&whole, x).is_some();
        for part in others.into_iter().chain(if is_joint { vec![whole] } else { periodic }) {
            let (depth, unsolved) = (self.depth, self.unsolved.len());
            self.depth += 1;
            let outcome = (depth < DEEPEST).then(|| tried(|| budget::deeper(|| self.of_factor(&part, x))));
            self.depth = depth;
            match outcome.flatten() {
                Some(values) if self.unsolved.len() == unsolved => found.extend(values),
                values => {
                    found.extend(values.into_iter().flatten());
                    self.unsolved.truncate(unsolved);
                    self.unsolved.push(part);
                }
            }
        }
        found
    }

    /// The roots, if there is a method for every factor.
    pub(crate) fn complete(&mut self, expr: &Expr, x: &Expr) -> Option<Vec<Expr>> {
        let unsolved = self.unsolved.len();
        let found = self.families(expr, x);
        (self.unsolved.drain(unsolved..).count() == 0).then_some(found)
    }

    pub(crate) fn polynomial(&self, expr: &Expr, x: &Expr) -> Option<Vec<Expr>> {
        Some(roots(expr, x, self.radicals)?.into_iter().map(|(root, _)| root).collect())
    }

    fn of_factor(&mut self, expr: &Expr, x: &Expr) -> Option<Vec<Expr>> {
        if expr.is_zero() {
            return None;
        }
        if x.is(Property::Real).is_yes() && expr.is(Property::Nonzero).is_yes() {
            return Some(Vec::new());
        }
        if Quotient::of(expr, x).is_some() {
            return self.polynomial(expr, x);
        }
        let methods = [
            Self::by_cases,
            Self::by_angles,
            Self::by_exponentials,
            Self::by_inversion,
            Self::by_radicals,
            Self::by_logarithms,
            Self::by_lambert,
            Self::by_arcs,
            Self::by_substitution,
        ];
        methods.into_iter().find_map(|method| method(self, expr, x))
    }

    /// The roots of `inner == value`, for each of the values.
    pub(crate) fn equate(&mut self, inner: &Expr, values: &[Expr], x: &Expr) -> Option<Vec<Expr>> {
        let mut found = Vec::new();
        for value in values.iter().filter(|value| !value.has_infinity()) {
            let turn = self.turns.iter().find(|turn| value.has(turn)).cloned();
            found.extend(match turn.map(|turn| linear(value, &turn)) {
                _ if inner == x => vec![value.clone()],
                Some(Some((start, period))) => self.periodic(inner, &start, &period, x)?,
                Some(None) => return None,
                None => self.complete(&(inner - value), x)?,
            });
        }
        Some(found)
    }

    /// Whether a candidate stays, given a `gap` that is 0 if it is a root and else at least `spacing` in size.
    /// So a ball decides.
    pub(crate) fn is_on_branch(&mut self, gap: &Expr, spacing: f64) -> bool {
        if self.window.is_some() || gap.has_symbols() {
            self.is_exact &= !self.turns.iter().any(|turn| gap.has(turn));
            return true;
        }
        let size = number(gap).map(|gap| gap.norm());
        self.is_exact &= size.is_some() || gap.has_infinity();
        size.is_none_or(|size| size < spacing / 2.0)
    }

    /// Whether a candidate stays, given a `gap` that is 0 just if it is a root.
    pub(crate) fn closes(&mut self, gap: &Expr) -> bool {
        if self.window.is_some() || gap.has_symbols() {
            return self.is_on_branch(gap, 1.0);
        }
        let verdict = vanishes(gap, false);
        self.is_exact &= verdict != Truth::Unknown;
        !verdict.is_no()
    }

    /// The roots of `kernel == value`, by the table of inverse functions.
    pub(crate) fn undo(&mut self, kernel: &Expr, value: &Expr, x: &Expr) -> Option<Vec<Expr>> {
        let mut found = Vec::new();
        for case in INVERSES.call("undo", &[kernel, value])?.args() {
            match case.args() {
                [inner, start, period] => found.extend(self.periodic(inner, start, period, x)?),
                [inner, image] => {
                    let gap =
                        kernel.map_args(|arg| if arg == inner { image.clone() } else { arg.clone() }) - value;
                    // The branches of an inverse function lie far apart, except beside a branch point.
                    if !gap.equals_zero().is_no() && self.is_on_branch(&gap, 1e-9) || self.window.is_some() {
                        found.extend(self.equate(inner, std::slice::from_ref(image), x)?);
                    }
                }
                _ => return None,
            }
        }
        Some(found)
    }

    /// The roots of `inner == value + k*period`, for every integer `k`.
    pub(crate) fn periodic(
        &mut self,
        inner: &Expr,
        value: &Expr,
        period: &Expr,
        x: &Expr,
    ) -> Option<Vec<Expr>> {
        if value.has_infinity() {
            return Some(Vec::new());
        }
        let at = |k: i64| normal(&(value + k * period));
        if let Some((low, high)) = self.window {
            let turns = normal(&((inner - value) / period));
            let along = complex_parts(&turns, x).map_or(turns, |parts| parts.0);
            let range = match () {
                () if !normal(&along).has(x) => 0..=0,
                () if *x != self.unknown => return None,
                () => whole_values(&along, x, low, high)?,
            };
            return self.equate(inner, &range.map(at).collect::<Vec<_>>(), x);
        }
        if let Some((start, slope)) = linear(inner, x) {
            let turn = Symbol::new("_turn")
                .assuming(Property::Integer.into())
                .private(TURNS + self.turns.len() as u32);
            self.turns.push(turn.into());
            let first = self.polynomial(&(&slope * x + start - at(0)), x)?.pop()?;
            return Some(vec![first + normal(&(period / slope)) * Expr::from(turn)]);
        }
        let is_real = |z: &Expr| {
            z.is(Property::Real).is_yes()
                || self.has_real_logarithms && complex_parts(z, x).is_some_and(|(_, im)| im.is_zero())
        };
        // A real function meets a row of values that crosses the real line once at most.
        if is_real(inner) && period.is(Property::Real).is_no() {
            let crossing = real_number(&(-f::IM.call([value]) / f::IM.call([period])));
            let value = at(crossing.map_or(0, |k| k.round() as i64));
            return if decide::is_real(&value).is_no() {
                Some(Vec::new())
            } else {
                self.equate(inner, &[value], x)
            };
        }
        let is_wave = period.is(Property::Real).is_yes();
        self.endless.push(if is_wave { Endless::Wave(inner.clone()) } else { Endless::Branches });
        let first = self.equate(inner, &[at(0)], x)?;
        if !is_wave && x.is(Property::Real).is_yes() {
            let further = self.equate(inner, &[at(1), at(-1)], x)?;
            let is_real = |root: &Expr| !root.has_symbols() && !decide::is_real(root).is_no();
            self.endless.extend(further.iter().any(is_real).then(|| Endless::Wave(inner.clone())));
        }
        if first.is_empty() { self.equate(inner, &[at(1)], x) } else { Some(first) }
    }

    /// `a + b*t` as `a` and `b`, where `t` stands for `kernel`.
    pub(crate) fn linear_in(expr: &Expr, kernel: &Expr) -> Option<(Expr, Expr)> {
        let t = dummy(&[], &[expr]);
        let [a, b] = &coefficients(&expr.replace(|part| (part == kernel).then(|| t.clone())), &t)?[..] else {
            return None;
        };
        Some((a.clone(), b.clone()))
    }
}

/// A range that holds the integers which a real function takes between two points.
fn whole_values(expr: &Expr, x: &Expr, low: f64, high: f64) -> Option<std::ops::RangeInclusive<i64>> {
    let slope = expr.diff(x);
    let turning = if slope.has(x) { crate::zeros_between(&slope, x, low, high)? } else { Vec::new() };
    let poles = cas_simplify::numerator_and_denominator(&normal(expr)).1;
    if poles.has(x) && !crate::zeros_between(&poles, x, low, high)?.is_empty() {
        return None;
    }
    let inner = turning.iter().map(real_number).collect::<Option<Vec<_>>>()?;
    let value = |point: f64| {
        Some(expr.evaluate_at(|symbol| (Some(symbol) == x.as_symbol()).then_some(point.into()))?.re)
    };
    let points = inner.into_iter().chain([low, high]).map(|point| point.is_finite().then(|| value(point))?);
    let values = points.collect::<Option<Vec<f64>>>()?;
    let (least, most) =
        values.iter().fold((f64::MAX, f64::MIN), |(a, b), value| (a.min(*value), b.max(*value)));
    (most - least < MOST_PERIODS && most.abs() < 1e9)
        .then(|| (least - 1e-6).ceil() as i64..=(most + 1e-6).floor() as i64)
}

/// The greatest value of which all are whole multiples.
pub fn common_unit(values: &[Expr]) -> Option<Expr> {
    let first = values.iter().find(|value| !value.is_zero())?;
    let ratios = values.iter().map(|value| normal(&(value / first)).as_rational().cloned());
    let unit = first * ratios.collect::<Option<Vec<_>>>()?.iter().fold(Rational::ZERO, |a, b| a.gcd(b));
    Some(if unit.has_minus_sign() { -unit } else { unit })
}

/// The parts that depend on `x` and of which `expr` is a rational function.
pub fn kernels(expr: &Expr, x: &Expr) -> Vec<Expr> {
    let (mut found, mut pending) = (Vec::new(), vec![expr]);
    while let Some(part) = pending.pop() {
        budget::tick();
        match part.view() {
            _ if !part.has(x) || found.contains(part) => {}
            View::Add(args) | View::Mul(args) => pending.extend(args),
            View::Pow(base, exponent) if exponent.is_integer() => pending.push(base),
            _ => found.push(part.clone()),
        }
    }
    found
}

/// Leaves only `exp`, `sin` and `cos` of the exponential and trigonometric functions of `x`.
fn prepare(expr: &Expr, x: &Expr) -> Expr {
    expr.map_bottom_up(|part| match part.view() {
        View::Pow(base, exponent) if exponent.has(x) && exponent_of(&part).is_none() => {
            (exponent * prime_logarithms(&log(base))).exp()
        }
        View::Call(_, [z, ..]) if z.has(x) => INVERSES.call("basic", &[&part]).unwrap_or(part),
        _ => part,
    })
}

/// The factors of the numerator that depend on `x` and can vanish. A numerator of 0 is its own factor.
pub(crate) fn factors(expr: &Expr, x: &Expr) -> Vec<Expr> {
    let mut found = Vec::new();
    for part in expr.factors() {
        let (base, exponent) = part.base_and_exponent();
        let (base, exponent) =
            if exponent.as_rational().is_some() { (base, exponent) } else { (part, &Expr::one()) };
        if exponent.is(Property::Negative).is_yes() && !base.is_sum() {
            continue;
        }
        let base = if exponent.is(Property::Negative).is_yes() { &base.recip() } else { base };
        let mut generators = Generators::of([base]);
        match generators.fraction(base).filter(|_| base.is_sum() || base.base_and_exponent().0.is_sum()) {
            Some(value) if value.is_zero() => found.push(Expr::zero()),
            // A polynomial in exponentials stays whole, so that its roots are of one period.
            Some(value) if kernels(base, x).iter().all(|kernel| exponent_of(kernel).is_some()) => {
                found.push(generators.expr(value.numerator()));
            }
            Some(value) => {
                found.extend(value.numerator().factor().factors.iter().map(|(poly, _)| generators.expr(poly)))
            }
            None => found.push(base.clone()),
        }
    }
    found.retain(|part| part.is_zero() || part.has(x) && exponent_of(part).is_none());
    found
}
