//! Arithmetic on circular and hyperbolic functions. One code path serves both: with `k` = 1 or -1,
//! `cosine^2 + k*sine^2 = 1`.

use std::collections::BTreeMap;

use cas_core::functions::{COS, COSH, COT, COTH, CSC, CSCH, SEC, SECH, SIN, SINH, TAN, TANH};
use cas_core::{Expr, Function, Rational, View};

use crate::names::{NAMES, varies, x};
use crate::polynomial::{compact, multiply_out, normal};

/// Higher multiples of an angle are not expanded.
const HIGHEST_MULTIPLE: i64 = 24;

/// One of the twelve functions, as powers of the sine and the cosine.
#[derive(Clone, Copy)]
pub(crate) struct Ratio {
    pub hyperbolic: bool,
    pub powers: (i64, i64),
}

const POWERS: [(i64, i64); 6] = [(1, 0), (0, 1), (1, -1), (-1, 1), (0, -1), (-1, 0)];

fn family(hyperbolic: bool) -> [Function; 6] {
    if hyperbolic { [SINH, COSH, TANH, COTH, SECH, CSCH] } else { [SIN, COS, TAN, COT, SEC, CSC] }
}

impl Ratio {
    pub(crate) fn of(function: Function) -> Option<Self> {
        [false, true].into_iter().find_map(|hyperbolic| {
            Some(Self { hyperbolic, powers: POWERS[family(hyperbolic).iter().position(|f| *f == function)?] })
        })
    }

    /// The function and its angle, if `expr` is such a call that depends on `x`.
    pub(crate) fn call(expr: &Expr) -> Option<(Self, &Expr)> {
        let View::Call(function, [angle]) = expr.view() else { return None };
        Some((Self::of(function).filter(|_| varies(angle))?, angle))
    }

    pub(crate) fn at(self, sine: &Expr, cosine: &Expr) -> Expr {
        sine.pow(self.powers.0) * cosine.pow(self.powers.1)
    }
}

pub(crate) fn has_ratio(expr: &Expr) -> bool {
    varies(expr) && expr.any(|part| Ratio::call(part).is_some())
}

pub(crate) fn sine_and_cosine(hyperbolic: bool, angle: &Expr) -> [Expr; 2] {
    [0, 1].map(|place| family(hyperbolic)[place].call([angle]))
}

/// The distinct angles in `expr`, if all belong to one family, and whether that is the hyperbolic one. An
/// angle that holds such functions itself counts only with `nested`.
fn angles(expr: &Expr, nested: bool) -> Option<(Vec<Expr>, bool)> {
    let calls: Vec<(Ratio, &Expr)> =
        expr.preorder().filter_map(Ratio::call).filter(|(_, angle)| nested || !has_ratio(angle)).collect();
    let hyperbolic = calls.first()?.0.hyperbolic;
    let mut angles: Vec<Expr> = calls.iter().map(|(_, angle)| (*angle).clone()).collect();
    angles.sort();
    angles.dedup();
    calls.iter().all(|(ratio, _)| ratio.hyperbolic == hyperbolic).then_some((angles, hyperbolic))
}

/// `[g, u, sin(u), cos(u), k]`, where `g` is `expr` in the sine and cosine of the one angle `u`.
pub(crate) fn in_one_angle(expr: &Expr) -> Option<Expr> {
    let (angles, hyperbolic) = angles(expr, false)?;
    let slope = angles[0].diff(x());
    let ratio = |angle: &Expr| {
        if *angle == angles[0] {
            Some(Rational::ONE)
        } else {
            normal(&(angle.diff(x()) / &slope)).as_rational().cloned()
        }
    };
    let ratios: Vec<Rational> = angles.iter().map(ratio).collect::<Option<_>>()?;
    let unit = ratios.iter().fold(Rational::ZERO, |unit, ratio| unit.gcd(ratio));
    let is_below = |angle: &Expr| {
        expr.factors().iter().any(|factor| {
            let (base, exponent) = factor.base_and_exponent();
            Ratio::call(base).is_some_and(|(ratio, own)| {
                own == angle && (exponent.has_minus_sign() || ratio.powers.0 + ratio.powers.1 < 1)
            })
        })
    };
    let (least, ratio) = angles
        .iter()
        .zip(&ratios)
        .filter(|(_, ratio)| !ratio.is_zero())
        .min_by_key(|(angle, ratio)| (ratio.abs(), !is_below(angle)))?;
    let (base, unit) = if ratio.abs() == unit {
        (least.clone(), ratio.clone())
    } else {
        (compact(&(least * (&unit / ratio))), unit)
    };
    let k = if hyperbolic { -1 } else { 1 };
    let mut values = Vec::new();
    for (angle, ratio) in angles.iter().zip(&ratios) {
        let multiple = (ratio / &unit).to_i64().filter(|multiple| multiple.abs() <= HIGHEST_MULTIPLE)?;
        let [sine, cosine] = multiple_angle(multiple, k);
        let phase = if *angle == base { Expr::zero() } else { normal(&(angle - &base * multiple)) };
        let [s, c] = sine_and_cosine(hyperbolic, &Some(phase).filter(|phase| !varies(phase))?);
        values.push([&sine * &c + &cosine * &s, cosine * c - sine * s * k]);
    }
    let g = expr.replace(|part| {
        let (ratio, angle) = Ratio::call(part)?;
        let [sine, cosine] = &values[angles.iter().position(|known| known == angle)?];
        Some(ratio.at(sine, cosine))
    });
    let [sine, cosine] = sine_and_cosine(hyperbolic, &base);
    Some(Expr::list([g, base, sine, cosine, k.into()]))
}

/// The sine and cosine of `n` times the angle, by the binomial theorem.
pub(crate) fn multiple_angle(n: i64, k: i64) -> [Expr; 2] {
    let (mut parts, mut binomial) = ([Expr::zero(), Expr::zero()], 1);
    for j in 0..=n.abs() {
        let sign = (-k).pow(j as u32 / 2) * if j % 2 == 1 { n.signum() } else { 1 };
        parts[1 - j as usize % 2] += NAMES.sine.pow(j) * NAMES.cosine.pow(n.abs() - j) * (sign * binomial);
        binomial = binomial * (n.abs() - j) / (j + 1);
    }
    parts
}

/// Writes products of sines and cosines as sums of single ones.
pub(crate) fn linearise(expr: &Expr) -> Option<Expr> {
    let (angles, hyperbolic) = angles(expr, true)?;
    let plain = expr.replace(|part| {
        let (ratio, angle) = Ratio::call(part)?;
        let [sine, cosine] = sine_and_cosine(hyperbolic, angle);
        Some(ratio.at(&sine, &cosine))
    });
    let mut terms = Vec::new();
    for term in multiply_out(&plain, &has_ratio).terms() {
        // The coefficient of each wave: whether it is a cosine, and its multiple of each angle.
        let mut waves = BTreeMap::from([((true, vec![0i64; angles.len()]), Rational::ONE)]);
        let mut others = Vec::new();
        for factor in term.factors() {
            let (base, exponent) = factor.base_and_exponent();
            match Ratio::call(base) {
                Some((ratio, angle)) => {
                    let place = angles.iter().position(|known| known == angle)?;
                    for _ in 0..exponent.as_i64().filter(|count| (1..=200).contains(count))? {
                        waves = times_wave(&waves, ratio, place);
                    }
                }
                None if has_ratio(factor) => return None,
                None => others.push(factor),
            }
        }
        let others = Expr::product(others);
        terms.extend(waves.into_iter().map(|((is_cosine, multiples), coefficient)| {
            let parts: Vec<Expr> =
                angles.iter().zip(multiples).filter(|(_, n)| *n != 0).map(|(angle, n)| angle * n).collect();
            let angle = if parts.len() == 1 { parts[0].clone() } else { by_powers(&Expr::sum(parts)) };
            &others * coefficient * family(hyperbolic)[usize::from(is_cosine)].call([angle])
        }));
    }
    Some(Expr::sum(terms))
}

/// A polynomial with its coefficients collected; anything else as it is.
pub(crate) fn by_powers(expr: &Expr) -> Expr {
    let coefficients = crate::shape::degree(expr).and_then(|_| crate::polynomial::coefficients(expr));
    coefficients
        .map_or_else(|| expr.clone(), |all| all.iter().zip(0usize..).map(|(c, n)| c * x().pow(n)).sum())
}

type Waves = BTreeMap<(bool, Vec<i64>), Rational>;

fn times_wave(waves: &Waves, factor: Ratio, place: usize) -> Waves {
    let (mut product, by_cosine) = (Waves::new(), factor.powers.1 == 1);
    for ((is_cosine, multiples), coefficient) in waves {
        for step in [1, -1] {
            cas_core::budget::tick();
            let mut multiples = multiples.clone();
            multiples[place] += step;
            let mut sign =
                if by_cosine { 1 } else { step * if *is_cosine || factor.hyperbolic { 1 } else { -1 } };
            let gives_cosine = *is_cosine == by_cosine;
            if multiples.iter().find(|n| **n != 0).is_some_and(|n| *n < 0) {
                multiples.iter_mut().for_each(|n| *n = -*n);
                sign *= if gives_cosine { 1 } else { -1 };
            }
            *product.entry((gives_cosine, multiples)).or_default() += coefficient * Rational::new(sign, 2);
        }
    }
    product.retain(|(is_cosine, multiples), coefficient| {
        !coefficient.is_zero() && (*is_cosine || multiples.iter().any(|n| *n != 0))
    });
    product
}

/// Rewrites each product of the functions of one angle with the fewest of them: `sin(u)/cos(u)` is `tan(u)`.
pub(crate) fn shorten(expr: &Expr) -> Expr {
    if !has_ratio(expr) {
        return expr.clone();
    }
    expr.replace(|part| match part.view() {
        _ if !varies(part) => Some(part.clone()),
        View::Mul(_) | View::Pow(..) => Some(shorten_product(part)),
        _ => None,
    })
}

/// Whether the family is the hyperbolic one, and the angle.
type Angle = (bool, Expr);

/// The constant, the family and angle, and the powers, if `expr` is a constant times powers of one angle.
fn as_monomial(expr: &Expr) -> Option<(Expr, Angle, (i64, i64))> {
    let (mut key, mut powers) = (None, (0, 0));
    for factor in expr.factors().iter().filter(|factor| varies(factor)) {
        let (base, exponent) = factor.base_and_exponent();
        let ((ratio, angle), count) =
            (Ratio::call(base)?, exponent.as_i64().filter(|count| count.abs() < 1 << 24)?);
        if *key.get_or_insert((ratio.hyperbolic, angle)) != (ratio.hyperbolic, angle) {
            return None;
        }
        powers = (powers.0 + count * ratio.powers.0, powers.1 + count * ratio.powers.1);
    }
    key.map(|(hyperbolic, angle)| (crate::names::split_constant(expr).0, (hyperbolic, angle.clone()), powers))
}

/// The fewest functions whose powers make `sine^a*cosine^b`, as places in a family and exponents.
fn fewest((a, b): (i64, i64)) -> [(usize, i64); 2] {
    let plain = |a: i64, b: i64| [(if a < 0 { 5 } else { 0 }, a.abs()), (if b < 0 { 4 } else { 1 }, b.abs())];
    if a * b >= 0 {
        return plain(a, b);
    }
    let quotient = if a > 0 { 2 } else { 3 };
    let options =
        [plain(a, b), [(quotient, a.abs()), plain(0, a + b)[1]], [(quotient, b.abs()), plain(a + b, 0)[0]]];
    options.into_iter().min_by_key(length).unwrap_or(options[0])
}

fn length(parts: &[(usize, i64); 2]) -> i64 {
    parts.iter().map(|(_, exponent)| [0, 3, 4][(*exponent).min(2) as usize]).sum()
}

fn shorten_product(product: &Expr) -> Expr {
    let (mut whole, mut radicals, mut others) =
        (BTreeMap::<Angle, (i64, i64)>::new(), Vec::new(), Vec::new());
    for factor in product.factors() {
        let (base, exponent) = factor.base_and_exponent();
        if let Some((_, key, (a, b))) = as_monomial(factor) {
            let powers = whole.entry(key).or_default();
            *powers = (powers.0 + a, powers.1 + b);
        } else if let Some(monomial) = as_monomial(base).filter(|_| !varies(exponent)) {
            radicals.push((shorten(base), exponent.clone(), monomial));
        } else {
            others.push(if varies(factor) { factor.map_args(shorten) } else { factor.clone() });
        }
    }
    for (base, exponent, (constant, key, (a, b))) in radicals {
        let powers = whole.entry(key).or_default();
        let left = |shift: i64| (powers.0 - shift * a, powers.1 - shift * b);
        let shifts = [
            Some(0),
            powers.0.checked_div(a),
            powers.1.checked_div(b),
            (powers.0 + powers.1).checked_div(a + b),
        ];
        let shift =
            shifts.into_iter().flatten().min_by_key(|shift| length(&fewest(left(*shift)))).unwrap_or(0);
        *powers = left(shift);
        others.extend([base.pow(exponent + shift), constant.pow(-shift)]);
    }
    for ((hyperbolic, angle), powers) in whole {
        let parts = fewest(powers).into_iter().filter(|(_, exponent)| *exponent != 0);
        others.extend(parts.map(|(place, exponent)| family(hyperbolic)[place].call([&angle]).pow(exponent)));
    }
    Expr::product(others)
}

pub(crate) fn has_several_angles(expr: &Expr) -> bool {
    angles(expr, false).is_some_and(|(angles, _)| angles.len() > 1)
}

/// Whether circular functions occur, and only sines and cosines under sums, products and positive powers.
pub(crate) fn is_polynomial_in_waves(expr: &Expr) -> bool {
    let is_foreign = |part: &Expr| match (part.view(), Ratio::call(part)) {
        (_, Some((ratio, _))) => ratio.hyperbolic || ratio.powers.0 + ratio.powers.1 < 1,
        (View::Pow(base, exponent), _) => exponent.as_i64().is_none_or(|count| count < 0) && has_ratio(base),
        _ => false,
    };
    has_ratio(expr) && !expr.any(is_foreign)
}
