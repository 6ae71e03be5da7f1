//! The roots of one equation, up to the points at which it has no value.
//!
//! Infinitely many roots are one expression in an integer symbol, a turn. A step that can bring in false roots,
//! such as squaring, sorts them out again at once, while it is known how they differ from true ones.

use std::f64::consts::{PI, TAU};

use cas_core::effort::tried;
use cas_core::parts::{dummy, exponent_of, log, split_factors, split_terms};
use cas_core::{Expr, Property, Rational, Symbol, Truth, View, budget, functions as f};
use cas_poly::Generators;
use cas_simplify::decide::{self, number, real_number};
use cas_simplify::polish::{normal, prime_logarithms};
use cas_simplify::tables::NAMES;
use cas_simplify::univariate::{Quotient, coefficients, linear};
use cas_simplify::{complex_parts, polish};

use crate::check::vanishes;
use crate::packs::INVERSES;
use crate::polynomial::{Radicals, all_roots, roots};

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

    /// Splits an absolute value or a choice into its cases.
    fn by_cases(&mut self, expr: &Expr, x: &Expr) -> Option<Vec<Expr>> {
        // Over the whole line a radical or a logarithm may leave the real numbers.
        let is_real = |u: &Expr| {
            let leaves = |part: &Expr| part.free_symbols().len() == 1 && !part.is(Property::Real).is_yes();
            complex_parts(u, x).is_some_and(|(_, im)| im.is_zero())
                && (self.window.is_some() || !kernels(u, x).iter().any(leaves))
        };
        let (part, cases) = expr.postorder().filter(|part| part.has(x)).find_map(|part| {
            let cases = match part.view() {
                View::Call(g, [u]) if g == f::ABS && is_real(u) => vec![u.clone(), -u],
                View::Call(g, [u]) if g == f::SIGN && is_real(u) => vec![1.into(), (-1).into()],
                View::Call(g, args) if g == f::MAX || g == f::MIN => args.to_vec(),
                View::Call(g, pieces) if g == f::PIECEWISE => {
                    pieces.iter().filter_map(|p| p.args().first().cloned()).collect()
                }
                _ => return None,
            };
            Some((part, cases))
        })?;
        // The conditions of a Piecewise say themselves where they hold.
        if !x.is(Property::Real).is_yes() && part.args_of(f::PIECEWISE).is_none() {
            return None;
        }
        let mut found = part.args_of(f::SIGN).map_or(Some(Vec::new()), |u| self.complete(&u[0], x))?;
        found.retain(|root| self.closes(&expr.subs(x, root)));
        for case in cases {
            let rest = expr.subs(part, &case);
            // An interval of roots is no list, but its ends serve whoever wants the changes of sign.
            if let Some(point) = only_point(part, &case).filter(|_| self.window.is_none()) {
                let roots = self.complete(&point, x)?;
                found.extend(roots.into_iter().filter(|root| self.closes(&expr.subs(x, root))));
            } else if self.window.is_none() || !normal(&rest).is_zero() {
                let roots = self.complete(&rest, x)?;
                found.extend(roots.into_iter().filter(|root| self.closes(&(part - &case).subs(x, root))));
            }
        }
        Some(found)
    }

    /// An equation in one function of `x` alone.
    fn by_inversion(&mut self, expr: &Expr, x: &Expr) -> Option<Vec<Expr>> {
        let [kernel] = &kernels(expr, x)[..] else { return None };
        let t = dummy(&[], &[expr]);
        let values = self.polynomial(&Some(expr.subs(kernel, &t)).filter(|outer| !outer.has(x))?, &t)?;
        let each = values.iter().map(|value| match kernel.view() {
            View::Pow(base, exponent) if !exponent.has(x) => {
                let bases = self.bases(exponent, value)?;
                self.equate(base, &bases, x)
            }
            _ => self.undo(kernel, value, x),
        });
        Some(each.collect::<Option<Vec<_>>>()?.concat())
    }

    /// Eliminates an outermost radical by a resultant.
    fn by_radicals(&mut self, expr: &Expr, x: &Expr) -> Option<Vec<Expr>> {
        let all = kernels(expr, x);
        let index = |part: &Expr| part.base_and_exponent().1.as_rational().map(|q| q.denominator().clone());
        let radical = all
            .iter()
            .filter(|part| index(part).is_some_and(|n| !n.is_one()))
            .max_by_key(|part| part.size())?;
        let (base, t) = (radical.base_and_exponent().0, dummy(&[], &[expr]));
        let same = all.iter().filter(|part| part.base_and_exponent().0 == base).filter_map(index);
        let degree = Expr::from(same.reduce(|a, b| a.lcm(&b))?);
        let outer = expr.replace(|part| {
            let (inner, exponent) = part.base_and_exponent();
            let is_root = inner == base && exponent.as_rational().is_some() && !exponent.is_integer();
            (is_root && (exponent * &degree).is_integer()).then(|| t.pow(exponent * &degree))
        });
        if let Some((start, slope)) = linear(base, x).filter(|_| self.window.is_none() || all.len() == 1) {
            let inverse = (t.pow(&degree) - start) / slope;
            if let Some(values) = self.polynomial(&outer.subs(x, &inverse), &t) {
                let principal = self.principal_roots(values, &degree);
                return Some(principal.iter().map(|value| normal(&inverse.subs(&t, value))).collect());
            }
        }
        let above = |expr: &Expr| {
            cas_simplify::numerator_and_denominator(
                &cas_simplify::together(expr).unwrap_or_else(|_| expr.clone()),
            )
            .0
        };
        let mut generators = Generators::of([&outer, base, &t]);
        let mut poly = |expr: &Expr| Some(generators.fraction(&above(expr))?.into_parts().0);
        let (equation, relation) = (poly(&outer)?, poly(&(t.pow(&degree) - base))?);
        let variable = generators.variable(&t)?;
        let free = generators.expr(&equation.resultant(&relation, variable));
        let mut found = self.complete(Some(&free).filter(|free| !free.has(&t))?, x)?;
        let conjugates = all_roots(&Expr::one(), degree.as_i64().filter(|n| *n < 100)?);
        found.retain(|root| {
            // The resultant is the product of the values on all branches, so one of these is 0.
            let on_branch = |unit: &Expr| outer.subs(&t, &(base.pow(degree.recip()) * unit)).subs(x, root);
            let own = on_branch(&Expr::one());
            let is_nonzero = |value: &Expr| number(value).is_some_and(|z| z.norm() > 0.0);
            let others_are_not =
                || conjugates.iter().filter(|unit| !unit.is_one()).all(|unit| is_nonzero(&on_branch(unit)));
            if self.window.is_some() || own.has_symbols() {
                return self.closes(&own);
            }
            !is_nonzero(&own) && (others_are_not() || self.closes(&own))
        });
        Some(found)
    }

    /// A sum of logarithms with commensurable factors, or the logarithm of two sides.
    fn by_logarithms(&mut self, expr: &Expr, x: &Expr) -> Option<Vec<Expr>> {
        if let Some(split) = cas_simplify::expand_log(expr, None).ok().filter(|split| split != expr)
            && kernels(&split, x).len() < kernels(expr, x).len()
        {
            return self.complete(&split, x);
        }
        let (constant, varying) = split_terms(&polish::expand(expr), x);
        let terms: Vec<_> = varying.terms().iter().map(|term| split_factors(term, x)).collect();
        let unit = common_unit(&terms.iter().map(|term| term.0.clone()).collect::<Vec<_>>())?;
        let powers =
            terms.iter().map(|(factor, call)| Some(call.args_of(f::LOG)?[0].pow(normal(&(factor / &unit)))));
        let product = Expr::product(powers.collect::<Option<Vec<_>>>()?);
        let mut found = self.complete(&(product - polish::tidy(&(-constant / &unit).exp())), x)?;
        found.retain(|root| self.is_on_branch(&(expr / &unit).subs(x, root), TAU));
        Some(found)
    }

    /// Takes the sine of an equation in inverse trigonometric functions.
    fn by_arcs(&mut self, expr: &Expr, x: &Expr) -> Option<Vec<Expr>> {
        let is_arc = |part: &Expr| [f::ASIN, f::ACOS, f::ATAN].iter().any(|arc| part.args_of(*arc).is_some());
        if !kernels(expr, x).iter().all(is_arc) {
            return None;
        }
        let by_table = INVERSES.call("without_arcs", &[&expr.subs(x, &NAMES.variable)]);
        let algebraic = by_table.map(|plain| plain.subs(&NAMES.variable, x)).or_else(|| {
            let unit = split_terms(expr, x)
                .1
                .terms()
                .iter()
                .map(|term| term.coefficient_and_rest().0)
                .reduce(|a, b| a.gcd(&b))?;
            cas_simplify::expand_trig(&f::SIN.call([polish::expand(&(expr / unit))]), None).ok()
        })?;
        let mut found = self
            .complete(Some(&algebraic).filter(|plain| !plain.any(|part| is_arc(part) && part.has(x)))?, x)?;
        // The equation is left as a whole number of half turns, in the unit of its coefficients.
        let coefficients: Vec<Expr> =
            split_terms(expr, x).1.terms().iter().map(|term| split_factors(term, x).0).collect();
        let unit = common_unit(&coefficients)?;
        found.retain(|root| self.is_on_branch(&(expr / &unit).subs(x, root), PI));
        Some(found)
    }

    /// An equation in one part of it alone.
    fn by_substitution(&mut self, expr: &Expr, x: &Expr) -> Option<Vec<Expr>> {
        let t = dummy(&[], &[expr]);
        let mut parts: Vec<&Expr> =
            expr.postorder().filter(|part| part.has(x) && *part != x && *part != expr).collect();
        parts.sort_by_key(|part| std::cmp::Reverse(part.size()));
        let (inner, outer) =
            parts.into_iter().map(|part| (part, expr.subs(part, &t))).find(|(_, outer)| !outer.has(x))?;
        let values = self.complete(&outer, &t)?;
        self.equate(inner, &values, x)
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

/// What is 0 where `value` holds, if it is that of just one piece of a `Piecewise`, and the condition is an equation.
fn only_point(cases: &Expr, value: &Expr) -> Option<Expr> {
    let mut pieces = cases.args_of(f::PIECEWISE)?.iter().filter(|piece| piece.args().first() == Some(value));
    let [a, b] = pieces.next().filter(|_| pieces.next().is_none())?.args().get(1)?.args_of(f::EQUAL)? else {
        return None;
    };
    Some(a - b)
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
