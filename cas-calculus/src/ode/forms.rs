//! Normal forms. An expression is a rational function of its other parts, among which the relations of radicals
//! and of sines and cosines are applied.

use cas_core::functions::{COS, COSH, SIN, SINH};
use cas_core::parts::split_factors;
use cas_core::{Constant, Expr, Rational, View};
use cas_poly::{Generators, Poly, RationalFunction, Tower};
use cas_simplify::is_identically_zero;
use cas_simplify::polish::expand;

use super::packs::{self, briefly};
use super::{jet, sample};

/// A rational function, and what its variables stand for.
pub struct Fraction {
    pub generators: Generators,
    pub value: RationalFunction,
}

/// The sine and the cosine, circular or hyperbolic, with the sign in `cos^2 + sign*sin^2 = 1`.
const WAVES: [(cas_core::Function, cas_core::Function, i64); 2] = [(SIN, COS, 1), (SINH, COSH, -1)];
const LARGEST_MULTIPLE: i64 = 12;

fn has_compound_radical(expr: &Expr) -> bool {
    matches!(expr.view(), View::Pow(base, n) if !n.is_integer() && n.as_rational().is_some() && !base.args().is_empty())
}

impl Fraction {
    /// `expr` as it is written: `tan(x)` and `sin(x)` are unrelated.
    pub fn plain(expr: &Expr) -> Option<Self> {
        let mut generators = Generators::of([expr]);
        let value = generators.fraction(expr)?;
        Some(Self { generators, value })
    }

    pub fn of(expr: &Expr) -> Option<Self> {
        let mut this = Self::plain(&prepared(expr))?;
        if this.generators.exprs().any(has_compound_radical) {
            this.value = this.radicals()?.reduce(this.value.clone())?;
        }
        for pair in this.circles() {
            let reduced = pair.into_iter().filter_map(|tower| tower.reduce(this.value.clone()));
            let length =
                |value: &RationalFunction| value.numerator().term_count() + value.denominator().term_count();
            this.value = [this.value.clone()].into_iter().chain(reduced).min_by_key(length)?;
        }
        Some(this)
    }

    /// The relations of roots of numbers and of compound expressions. A symbol is a power of its own root already.
    fn radicals(&mut self) -> Option<Tower> {
        let mut tower = self.generators.number_field();
        let mut roots: Vec<_> = self
            .generators
            .exprs()
            .cloned()
            .enumerate()
            .filter(|(_, part)| has_compound_radical(part))
            .collect();
        roots.sort_by_key(|(_, root)| root.depth());
        for (variable, root) in roots {
            let (base, exponent) = root.base_and_exponent();
            let degree = u32::try_from(exponent.recip().as_i64().unwrap_or(0)).ok().filter(|n| *n > 1);
            let (above, below) = tower.rationalize(self.generators.fraction(base)?)?.into_parts();
            if let Some(degree) =
                degree.filter(|_| !above.has_variable(variable) && !below.has_variable(variable))
            {
                tower.adjoin(variable, below.shift(variable, degree) - above);
            }
        }
        Some(tower)
    }

    /// For each angle that has both a sine and a cosine, the two ways to apply their relation.
    fn circles(&self) -> Vec<[Tower; 2]> {
        let circle = |(sine, part): (usize, &Expr)| {
            let (_, cos, sign) = WAVES.iter().find(|wave| part.args_of(wave.0).is_some())?;
            let cosine = self.generators.variable(&cos.call(part.args()))?;
            let relation =
                Poly::monomial(1, [(cosine, 2)]) + Poly::monomial(*sign, [(sine, 2)]) - Poly::one();
            Some([(cosine, relation.clone()), (sine, relation.scale(&(*sign).into()))].map(
                |(variable, minimal)| {
                    let mut tower = Tower::default();
                    tower.adjoin(variable, minimal);
                    tower
                },
            ))
        };
        self.generators.exprs().enumerate().filter_map(circle).collect()
    }

    /// The same with all relations applied and no root below the bar, which makes the form unique.
    pub fn canonical(mut self) -> Option<Self> {
        self.value = self.radicals()?.rationalize(self.value.clone())?;
        for [tower, _] in self.circles() {
            self.value = tower.rationalize(self.value)?;
        }
        Some(self)
    }

    /// The numerator with all relations applied, so that it is 0 only if all its coefficients are.
    pub fn reduced_numerator(mut self) -> Option<Self> {
        self.value = self.value.numerator().clone().into();
        for [tower, _] in self.circles() {
            self.value = tower.reduce(self.value)?;
        }
        Some(self)
    }

    pub fn expr(&self) -> Expr {
        self.generators.quotient(&self.value)
    }

    pub fn numerator(&self) -> Expr {
        self.generators.expr(self.value.numerator())
    }

    pub fn denominator(&self) -> Expr {
        self.generators.expr(self.value.denominator())
    }

    pub fn factored(&self) -> Expr {
        let of =
            |poly: &Poly| if poly.is_zero() { Expr::zero() } else { self.generators.product(&poly.factor()) };
        of(self.value.numerator()) / of(self.value.denominator())
    }

    /// The variables of `poly` whose generators pass `test`.
    pub fn variables(&self, poly: &Poly, test: impl Fn(&Expr) -> bool) -> Vec<usize> {
        let all = self.generators.exprs().enumerate();
        all.filter(|(variable, part)| poly.has_variable(*variable) && test(part)).map(|pair| pair.0).collect()
    }

    /// The numerator as pairs of a monomial in the generators that pass `test`, and its coefficient.
    pub fn collected(&self, test: impl Fn(&Expr) -> bool) -> Vec<(Poly, Poly)> {
        let mut parts = vec![(Poly::one(), self.value.numerator().clone())];
        for variable in self.variables(self.value.numerator(), test) {
            let split = |(monomial, rest): (Poly, Poly)| {
                let all = rest.sparse_coefficients(variable).into_iter();
                all.map(move |(degree, coefficient)| (monomial.shift(variable, degree), coefficient))
            };
            parts = parts.into_iter().flat_map(split).collect();
        }
        parts
    }
}

/// Writes related functions by the sines and cosines of few angles, and multiplies exponents out.
fn prepared(expr: &Expr) -> Expr {
    let (mut angles, mut is_plain) = (Vec::new(), true);
    let written = on_surface(expr, &mut |part| match part.view() {
        View::Pow(base, exponent) if exponent.size() > 3 && !has_denominator(exponent) => {
            base.pow(expand(exponent))
        }
        View::Call(function, [angle]) if !function.is_undefined() => {
            let written = packs::call("by_sines", &[part]);
            if written.is_some() {
                is_plain &= angles.iter().all(|known| known == angle);
                angles.push(angle.clone());
            }
            written.unwrap_or_else(|| part.clone())
        }
        _ => part.clone(),
    });
    if is_plain { written } else { on_common_angles(&written, &angles) }
}

fn has_denominator(expr: &Expr) -> bool {
    expr.any(|part| matches!(part.view(), View::Pow(base, n) if base.is_sum() && n.has_minus_sign()))
}

/// Maps the parts of `expr` that are no sums, products or rational powers.
pub fn on_surface(expr: &Expr, map: &mut dyn FnMut(&Expr) -> Expr) -> Expr {
    expr.replace(|part| match part.view() {
        View::Add(_) | View::Mul(_) => None,
        View::Pow(base, exponent) if exponent.as_rational().is_some() && base.as_constant().is_none() => None,
        _ => Some(map(part)),
    })
}

/// The largest fraction of which both are whole multiples.
pub fn common_measure(a: Rational, b: &Rational) -> Rational {
    Rational::new(a.numerator().gcd(b.numerator()), a.denominator().lcm(b.denominator()))
}

/// Applies the addition formulas, until each angle is the largest of which its relatives are multiples.
fn on_common_angles(expr: &Expr, angles: &[Expr]) -> Expr {
    let terms =
        |angle: &Expr| expand(angle).terms().iter().map(Expr::coefficient_and_rest).collect::<Vec<_>>();
    let mut distinct = angles.to_vec();
    distinct.sort();
    distinct.dedup();
    let all: Vec<(Rational, Expr)> = distinct.iter().flat_map(terms).collect();
    let relatives =
        |unit: &Expr| all.iter().filter(|term| term.1 == *unit).map(|term| &term.0).collect::<Vec<_>>();
    let expanded = |part: &Expr| {
        let (sin, cos, sign) =
            WAVES.into_iter().find(|wave| part.args_of(wave.0).or(part.args_of(wave.1)).is_some())?;
        let terms =
            Some(terms(&part.args()[0])).filter(|terms| terms.iter().any(|t| relatives(&t.1).len() > 1))?;
        let (mut s, mut c) = (Expr::zero(), Expr::one());
        for (multiple, unit) in terms {
            let step = if unit.has_symbols() {
                relatives(&unit).into_iter().fold(multiple.abs(), common_measure)
            } else {
                multiple.abs()
            };
            let count = (&multiple / &step).to_i64().filter(|count| count.abs() <= LARGEST_MULTIPLE)?;
            let angle = unit * step;
            let (sine, cosine) = (sin.call([&angle]) * count.signum(), cos.call([&angle]));
            for _ in 0..count.abs() {
                (s, c) = (&s * &cosine + &c * &sine, c * &cosine - s * &sine * sign);
            }
        }
        Some(if part.args_of(sin).is_some() { s } else { c })
    };
    on_surface(expr, &mut |part| expanded(part).unwrap_or_else(|| part.clone()))
}

/// The expression over one denominator, in lowest terms.
pub fn normal(expr: &Expr) -> Expr {
    if expr.args().is_empty() {
        return expr.clone();
    }
    Fraction::of(expr).map_or_else(|| expr.clone(), |fraction| fraction.expr())
}

pub fn canonical(expr: &Expr) -> Expr {
    Fraction::of(expr).and_then(Fraction::canonical).map_or_else(|| expr.clone(), |fraction| fraction.expr())
}

pub fn factored(expr: &Expr) -> Expr {
    Fraction::of(expr).map_or_else(|| expr.clone(), |fraction| fraction.factored())
}

/// The shortest of a few forms.
pub fn compact(expr: &Expr) -> Expr {
    if expr.size() <= 3 {
        return expr.clone();
    }
    let forms = |fraction: Fraction| {
        let is_short = fraction.value.numerator().term_count() < 200;
        [fraction.expr()].into_iter().chain(
            is_short
                .then(|| [fraction.generators.expanded(&fraction.value), fraction.factored()])
                .into_iter()
                .flatten(),
        )
    };
    let others = briefly(|| Some(forms(Fraction::of(expr)?).collect::<Vec<_>>())).unwrap_or_default();
    [expr.clone()].into_iter().chain(others).min_by_key(Expr::size).unwrap_or_else(|| expr.clone())
}

/// Whether `expr` is proved to be 0.
pub fn vanishes(expr: &Expr) -> bool {
    if expr.is_zero() || expr.size() <= 2 || sample::is_seen_nonzero(expr) {
        return expr.is_zero();
    }
    let is_zero = |expr: &Expr| {
        Fraction::of(expr).and_then(Fraction::reduced_numerator).is_some_and(|f| f.value.is_zero())
    };
    is_zero(expr)
        || is_zero(&by_exponentials(expr))
        || briefly(|| Some(is_identically_zero(expr).is_yes())) == Some(true)
}

/// Writes hyperbolic functions by exponentials.
pub fn by_exponentials(expr: &Expr) -> Expr {
    on_surface(&prepared(expr), &mut |part| match part.view() {
        View::Call(function, [u]) if function == SINH => (u.exp() - (-u).exp()) / 2,
        View::Call(function, [u]) if function == COSH => (u.exp() + (-u).exp()) / 2,
        _ => part.clone(),
    })
}

/// `expr` written without `variable`, if it is proved not to depend on it.
pub fn free_of(expr: &Expr, variable: &Expr) -> Option<Expr> {
    if !expr.has(variable) {
        return Some(expr.clone());
    }
    if sample::is_seen_to_vary(expr, variable) {
        return None;
    }
    let plain = normal(expr);
    let forms: [&dyn Fn() -> Expr; 3] =
        [&|| plain.clone(), &|| normal(&super::roots::formal(&plain)), &|| canonical(&plain)];
    let found = forms.iter().map(|form| form()).find(|form| !form.has(variable));
    found.or_else(|| vanishes(&plain.diff(variable)).then(|| on_section(&plain, variable)).flatten())
}

/// The shortest value of `expr` at a few simple values of `variable`.
pub fn on_section(expr: &Expr, variable: &Expr) -> Option<Expr> {
    let value =
        |point: i64| Some(jet::at(expr, variable, &point.into())).filter(|value| !value.has_infinity());
    let values =
        [1, 0, 2].into_iter().filter_map(value).filter_map(|value| Some(Fraction::of(&value)?.expr()));
    values.filter(|value| !value.is_zero()).min_by_key(Expr::size).or_else(|| value(3))
}

/// `expr` as a sum of different functions of `variable`, each with a coefficient that is free of it.
pub fn collected(expr: &Expr, variable: &Expr) -> Option<Expr> {
    let fraction = Fraction::of(expr)?;
    let mut steady = fraction.value.denominator().clone();
    for place in fraction.variables(&steady, |part| part.has(variable)) {
        steady = steady.content_in(place);
    }
    let below = fraction.generators.expr(&fraction.value.denominator().div_exact(&steady)?);
    let term = |(monomial, coefficient): (Poly, Poly)| {
        let coefficient = fraction.generators.quotient(&RationalFunction::new(coefficient, steady.clone())?);
        Some(fraction.generators.expr(&monomial) / &below * coefficient)
    };
    fraction.collected(|part| part.has(variable)).into_iter().map(term).sum()
}

/// `a` and `b` of `a + b*variable`.
pub fn linear_in(expr: &Expr, variable: &Expr) -> Option<[Expr; 2]> {
    let slope = free_of(&expr.diff(variable), variable)?;
    let rest = Some(expr.subs(variable, Expr::zero()))
        .filter(|rest| !rest.has_infinity() && !expr.diff(variable).has(variable));
    Some([rest.or_else(|| free_of(&(expr - &slope * variable), variable))?, slope])
}

/// The irreducible factors of the numerator that pass `test`, each once.
pub fn factors(expr: &Expr, test: impl Fn(&Expr) -> bool) -> Vec<Expr> {
    let Some(fraction) = Fraction::of(expr).filter(|fraction| !fraction.value.is_zero()) else {
        return Vec::new();
    };
    let all = fraction.value.numerator().factor().factors;
    all.iter().map(|(factor, _)| fraction.generators.expr(factor)).filter(test).collect()
}

/// The parts of which `expr` is a rational function, besides symbols and numbers.
pub fn kernels(expr: &Expr) -> Vec<Expr> {
    Generators::of([expr])
        .exprs()
        .filter(|part| part.as_symbol().is_none() && jet::varies(part))
        .cloned()
        .collect()
}

/// The sum of `factor` times each term of `sum`, if that is shorter than their product.
pub fn distributed(factor: &Expr, sum: &Expr) -> Expr {
    let (outside, inside) = split_factors(sum, jet::x());
    let spread = Expr::sum(inside.terms().iter().map(|term| term * factor * &outside));
    std::cmp::min_by_key(compact(&spread), compact(&(factor * sum)), Expr::size)
}

/// The real and imaginary parts, if all symbols and functions in `expr` are taken to be real.
pub fn split_by_i(expr: &Expr) -> Option<[Expr; 2]> {
    let i = Expr::from(Constant::I);
    if !expr.has(&i) {
        return Some([expr.clone(), Expr::zero()]);
    }
    let conjugate = expr.subs(&i, &-&i);
    let parts = [(expr + &conjugate) / 2, (expr - conjugate) / (2 * &i)].map(|part| canonical(&part));
    parts.iter().all(|part| !part.has(&i)).then_some(parts)
}
