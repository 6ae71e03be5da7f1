//! Candidates for the roots of one equation: a list that holds every root, and perhaps more.

use cas_core::effort::tried;
use cas_core::parts::{dummy, exponent_of, log, split_factors, split_terms};
use cas_core::{Expr, Property, Rational, View, budget, functions as f};
use cas_poly::Generators;
use cas_simplify::decide::real_number;
use cas_simplify::polish::{normal, prime_logarithms};
use cas_simplify::tables::NAMES;
use cas_simplify::univariate::{Quotient, coefficients, linear};
use cas_simplify::{complex_parts, polish};

use crate::packs::INVERSES;
use crate::polynomial::{Radicals, all_roots, roots};

const DEEPEST: usize = 24;
const MOST_PERIODS: f64 = 2000.0;

pub struct Solver {
    pub(crate) radicals: Radicals,
    /// The real interval whose roots are wanted. Without one, a period's are.
    pub(crate) window: Option<(f64, f64)>,
    pub(crate) unknown: Expr,
    /// The factors for which no method is known.
    pub(crate) unsolved: Vec<Expr>,
    /// The real periods that were used to list only some of infinitely many candidates, where they are known in the unknown.
    pub(crate) periods: Vec<Option<Expr>>,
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
            periods: Vec::new(),
            depth: 0,
        }
    }

    /// The candidates of the factors that can be solved. The others are noted.
    pub fn candidates(&mut self, expr: &Expr, x: &Expr) -> Vec<Expr> {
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

    /// The candidates, if there is a method for every factor.
    pub fn all(&mut self, expr: &Expr, x: &Expr) -> Option<Vec<Expr>> {
        let unsolved = self.unsolved.len();
        let found = self.candidates(expr, x);
        (self.unsolved.drain(unsolved..).count() == 0).then_some(found)
    }

    pub(crate) fn polynomial(&self, expr: &Expr, x: &Expr) -> Option<Vec<Expr>> {
        Some(roots(expr, x, self.radicals)?.into_iter().map(|(root, _)| root).collect())
    }

    fn of_factor(&mut self, expr: &Expr, x: &Expr) -> Option<Vec<Expr>> {
        if expr.is_zero() {
            return None;
        }
        if Quotient::of(expr, x).is_some() {
            return self.polynomial(expr, x);
        }
        if x.is(Property::Real).is_yes() && expr.is(Property::Nonzero).is_yes() {
            return Some(Vec::new());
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

    /// The candidates for `inner == value`, for each of the values.
    pub(crate) fn equate(&mut self, inner: &Expr, values: &[Expr], x: &Expr) -> Option<Vec<Expr>> {
        let finite = values.iter().filter(|value| !value.has_infinity());
        let each = finite
            .map(|value| if inner == x { Some(vec![value.clone()]) } else { self.all(&(inner - value), x) });
        Some(each.collect::<Option<Vec<_>>>()?.concat())
    }

    /// The candidates for `kernel == value`, by the table of inverse functions.
    pub(crate) fn undo(&mut self, kernel: &Expr, value: &Expr, x: &Expr) -> Option<Vec<Expr>> {
        let mut found = Vec::new();
        for case in INVERSES.call("undo", &[kernel, value])?.args() {
            found.extend(match case.args() {
                [inner, value, period] => self.periodic(inner, value, period, x)?,
                [inner, value] => self.equate(inner, std::slice::from_ref(value), x)?,
                _ => return None,
            });
        }
        Some(found)
    }

    /// The candidates for `inner == value + k*period`.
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
        let is_real = self.unknown.is(Property::Real).is_yes();
        let turns = normal(&((inner - value) / period));
        let (along, across) = complex_parts(&turns, x).filter(|_| is_real).unwrap_or((turns, Expr::zero()));
        let is_steady =
            !normal(&along).has(x) || across.has(x) && !across.calls(f::IM) && self.window.is_none();
        let range = match (self.window, linear(&along, x)) {
            _ if is_steady => 0..=0,
            (Some(_), _) if *x != self.unknown => return None,
            (Some((low, high)), _) => whole_values(&along, x, low, high)?,
            // The first root on the side of 0 where the unknown lies.
            (None, Some((start, slope))) if *x == self.unknown && is_real => {
                let sides = [(Property::Nonnegative, 1.0), (Property::Nonpositive, -1.0)];
                let side = sides.into_iter().find(|side| x.is(side.0).is_yes());
                let first = side.zip(real_number(&start)).zip(real_number(&slope)).map(
                    |(((_, side), start), slope)| {
                        let way = side * slope.signum();
                        let margin = if x.is(Property::Nonzero).is_yes() { 1e-12 } else { -1e-12 };
                        (way * (way * start + margin).ceil()) as i64
                    },
                );
                first.unwrap_or(0)..=first.unwrap_or(0)
            }
            (None, _) => 0..=0,
        };
        if self.window.is_none() && period.is(Property::Real).is_yes() {
            self.periods
                .push(linear(inner, x).filter(|_| *x == self.unknown).map(|(_, slope)| period / slope));
        }
        self.equate(inner, &range.map(|k| normal(&(value + k * period))).collect::<Vec<_>>(), x)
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
        if !x.is(Property::Real).is_yes() {
            return None;
        }
        let mut found = part.args_of(f::SIGN).map_or(Some(Vec::new()), |u| self.all(&u[0], x))?;
        for case in cases {
            let rest = expr.subs(part, &case);
            // An interval of roots is no list, but its ends serve whoever wants the changes of sign.
            if self.window.is_none() || !normal(&rest).is_zero() {
                found.extend(self.all(&rest, x)?);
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
            View::Pow(base, exponent) if !exponent.has(x) => match exponent.as_rational() {
                Some(q) => {
                    let value = value.pow(
                        q.denominator() * &cas_core::Integer::from(if q.is_negative() { -1 } else { 1 }),
                    );
                    self.equate(
                        base,
                        &all_roots(&normal(&value), q.numerator().abs().to_i64().filter(|n| *n < 100)?),
                        x,
                    )
                }
                None if value.is_zero() => self.all(base, x),
                None => self.equate(base, &[value.pow(exponent.recip())], x),
            },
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
                return Some(values.iter().map(|value| normal(&inverse.subs(&t, value))).collect());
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
        let (equation, relation) = (poly(&outer)?, poly(&(t.pow(degree) - base))?);
        let variable = generators.variable(&t)?;
        let free = generators.expr(&equation.resultant(&relation, variable));
        if free.has(&t) { None } else { self.all(&free, x) }
    }

    /// A sum of logarithms with commensurable factors, or the logarithm of two sides.
    fn by_logarithms(&mut self, expr: &Expr, x: &Expr) -> Option<Vec<Expr>> {
        if let Some(split) = cas_simplify::expand_log(expr, None).ok().filter(|split| split != expr)
            && kernels(&split, x).len() < kernels(expr, x).len()
        {
            return self.all(&split, x);
        }
        let (constant, varying) = split_terms(&polish::expand(expr), x);
        let terms: Vec<_> = varying.terms().iter().map(|term| split_factors(term, x)).collect();
        let unit = common_unit(&terms.iter().map(|term| term.0.clone()).collect::<Vec<_>>())?;
        let powers =
            terms.iter().map(|(factor, call)| Some(call.args_of(f::LOG)?[0].pow(normal(&(factor / &unit)))));
        let product = Expr::product(powers.collect::<Option<Vec<_>>>()?);
        self.all(&(product - polish::tidy(&(-constant / unit).exp())), x)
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
        if algebraic.any(|part| is_arc(part) && part.has(x)) { None } else { self.all(&algebraic, x) }
    }

    /// An equation in one part of it alone.
    fn by_substitution(&mut self, expr: &Expr, x: &Expr) -> Option<Vec<Expr>> {
        let t = dummy(&[], &[expr]);
        let mut parts: Vec<&Expr> =
            expr.postorder().filter(|part| part.has(x) && *part != x && *part != expr).collect();
        parts.sort_by_key(|part| std::cmp::Reverse(part.size()));
        let (inner, outer) =
            parts.into_iter().map(|part| (part, expr.subs(part, &t))).find(|(_, outer)| !outer.has(x))?;
        let values = self.all(&outer, &t)?;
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
        View::Call(_, [z]) if z.has(x) => INVERSES.call("basic", &[&part]).unwrap_or(part),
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
