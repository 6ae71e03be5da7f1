//! Products of powers that are a function of a rational function `u`, times `u'`.
//!
//! With `F` the least rational power `f^n` of the integrand, that is so if `F/u'^n` is a rational function of
//! `u`. The zeros and poles of `F` suggest candidates, and two points with the same `u` refute most of them.

use std::rc::Rc;

use cas_core::{Complex64, Expr, budget};
use cas_poly::Poly;

use super::hidden::{as_function_of, degree};
use super::product::Product;
use crate::field::{self, Element, Field, Prime, X, sample_of};
use crate::polynomial::normal;

const MOST_PRIMES: usize = 7;
const HIGHEST_DEGREE: usize = 40;

struct Power {
    field: Rc<Field>,
    order: i32,
    /// `F`, factored.
    whole: Element,
    /// Its primes in `x`, but for `x` itself, and their exponents.
    primes: Vec<(Prime, i32)>,
}

/// `[r, s, n, value, u]` such that the integrand is `r(u)*value*u'`, where `r` is rational and `value` is a
/// branch of the `n`-th root `s(u)`.
pub(crate) fn inner_function(integrand: &Expr) -> Option<[Expr; 5]> {
    let (order, _) = Product::read(integrand)?.power.clone().filter(|power| power.0 <= 12)?;
    let power = integrand.pow(order);
    let field = field::of(&[&power]);
    let whole = field.read(&power).factored();
    let own = whole.powers().iter().filter(|(prime, _)| matches!(prime, Prime::Sum(_)) && prime.has(X));
    let primes: Vec<(Prime, i32)> = own.cloned().collect();
    if field.hides_x(&whole)
        || primes.len() > MOST_PRIMES
        || primes.iter().any(|p| p.0.degree(X) as usize > HIGHEST_DEGREE)
    {
        return None;
    }
    let power = Power { field, order, whole, primes };
    let mut candidates = [power.antiderivatives(), power.quotients(), power.with_critical_points()].concat();
    candidates.retain(|u| (2..=HIGHEST_DEGREE).contains(&degree(u)));
    let sampler = Sampler::new(&power.field);
    candidates.retain(|u| sampler.may_descend(&power.whole, power.order, u));
    candidates.sort_by_cached_key(|u| (degree(u), power.field.render(u).size()));
    candidates.dedup_by_key(|u| (degree(u), u.degree(X)));
    let found = candidates.iter().filter_map(|u| power.in_terms_of(integrand, &u.factored()));
    found.min_by_key(|(branch_points, _)| *branch_points).map(|(_, parts)| parts)
}

impl Power {
    fn of(&self, prime: &Prime, exponent: i32) -> Element {
        Element::power_of(prime.clone(), exponent, self.field.handle())
    }

    fn is_branch(&self, exponent: i32) -> bool {
        exponent % self.order != 0
    }

    /// The Laurent polynomials whose derivatives are products of some of the primes and a power of `x`.
    fn antiderivatives(&self) -> Vec<Element> {
        let mut found = Vec::new();
        for subset in 1..1 << self.primes.len() {
            let chosen = self.primes.iter().enumerate().filter(|(place, _)| subset >> place & 1 == 1);
            let chosen: Vec<&(Prime, i32)> = chosen.map(|(_, power)| power).collect();
            // Of the primes that are not zeros of the integrand, only short ones can have cancelled.
            if chosen
                .iter()
                .any(|(prime, exponent)| (*exponent < 0 || self.is_branch(*exponent)) && prime.degree(X) > 2)
            {
                continue;
            }
            let slope: Poly = chosen.iter().map(|power| power.0.to_poly()).product();
            let (terms, highest) = (slope.sparse_coefficients(X), slope.degree(X) as i32);
            for shift in
                (-highest - 2..=3).filter(|shift| terms.iter().all(|term| term.0 as i32 + shift != 0))
            {
                let term = |(exponent, coefficient): &(u32, Poly)| {
                    let exponent = *exponent as i32 + shift;
                    self.field.polynomial(coefficient.clone()) * self.of(&Prime::Generator(X), exponent)
                        / Element::from(exponent)
                };
                let sum = Element::sum(&terms.iter().map(term).collect::<Vec<_>>());
                found.push(&sum * sum.without(X).formal_inverse());
            }
        }
        found
    }

    /// A prime, or the whole radicand, over a power of a linear factor or over another prime.
    fn quotients(&self) -> Vec<Element> {
        let branches = self.primes.iter().filter(|power| self.is_branch(power.1));
        let radicand = |sign: i32| {
            branches.clone().fold(Element::one(), |all, (prime, e)| {
                all * self.of(prime, (sign * e).rem_euclid(self.order))
            })
        };
        let mut tops: Vec<Element> = self.primes.iter().map(|power| self.of(&power.0, 1)).collect();
        tops.extend(
            [radicand(1), radicand(-1)].into_iter().filter(|top| !matches!(top.powers(), [] | [(_, 1)])),
        );
        let mut found = Vec::new();
        for top in &tops {
            for below in self.primes.iter().map(|power| &power.0).chain([&Prime::Generator(X)]) {
                let (own, other) = (top.degree(X) as i32, below.degree(X) as i32);
                let counts = if other == 1 { -2..=own + 2 } else { own / other..=own / other };
                found.extend(counts.filter(|count| *count != 0).map(|count| top * self.of(below, -count)));
            }
        }
        found.extend(tops);
        found
    }

    /// The products of powers of the other primes whose derivative has a given prime as a factor.
    fn with_critical_points(&self) -> Vec<Element> {
        let mut found = Vec::new();
        for (critical, _) in self.primes.iter().filter(|power| power.1 > 0 && !self.is_branch(power.1)) {
            let mut others: Vec<&(Prime, i32)> =
                self.primes.iter().filter(|power| power.0 != *critical).collect();
            others.sort_by_key(|(prime, exponent)| (!self.is_branch(*exponent), prime.degree(X)));
            let others: Vec<Prime> =
                [Prime::Generator(X)].into_iter().chain(others.iter().map(|p| p.0.clone())).collect();
            // Each logarithmic derivative, plus any multiple of the critical prime, by pseudo-division.
            let rates: Vec<Element> =
                others.iter().map(|prime| self.of(prime, 1).derivative(X) * self.of(prime, -1)).collect();
            let modulus = self.field.dense_of_poly(&critical.to_poly(), X);
            let remainder =
                |poly: &Poly| self.field.fraction(&self.field.dense_of_poly(poly, X).remainder(&modulus), X);
            let remainders: Vec<Element> = Element::numerators(&rates).iter().map(remainder).collect();
            let relations =
                self.field.equations(&Element::numerators(&remainders), |_| true).null_space(others.len());
            for weights in relations.iter().take(2) {
                let unit = Element::common_factor(weights).recip();
                let power =
                    |(prime, weight): (&Prime, &Element)| Some(self.of(prime, (weight * &unit).as_i32()?));
                found.extend(
                    others
                        .iter()
                        .zip(weights)
                        .map(power)
                        .try_fold(Element::one(), |all, own| Some(all * own?)),
                );
            }
        }
        found
    }

    /// The number of branch points that are left, and the parts.
    fn in_terms_of(&self, integrand: &Expr, u: &Element) -> Option<(u32, [Expr; 5])> {
        let (field, slope) = (&self.field, u.derivative(X));
        let outer = field
            .read(&as_function_of(&(&self.whole / slope.pow(self.order)).factored(), u, field)?)
            .factored();
        // Whole powers leave the root, so that its value is the integrand's own radical times as little as can be.
        let whole = |(prime, exponent): &(Prime, i32)| {
            let count = if self.order == 2 {
                (exponent + 1).div_euclid(2)
            } else {
                (2 * exponent + self.order).div_euclid(2 * self.order)
            };
            self.of(prime, if prime.has(X) { count } else { 0 })
        };
        let rational = outer.powers().iter().map(whole).fold(Element::one(), |all, part| all * part);
        let value = normal(&(integrand / field.render(&(rational.substituted(X, u) * slope))));
        let (scale, value) = crate::names::split_constant(&value);
        let rational = rational * field.read(&scale);
        let radicand = (outer / rational.pow(self.order)).factored();
        let (radicand, sign) = if radicand.powers().iter().any(|p| p.0.has(X) && p.1 > 0) {
            (radicand, 1)
        } else {
            (radicand.recip(), -1)
        };
        let shape = field.render(&radicand).pow(Expr::fraction(sign, self.order.into()));
        let finite: u32 = radicand.powers().iter().map(|power| power.0.degree(X)).sum();
        let branch_points = finite + u32::from(radicand.degree(X) % i64::from(self.order) != 0);
        Some((branch_points, [field.render(&rational), shape, self.order.into(), value, field.render(u)]))
    }
}

/// Values in doubles, with the parameters at a sample point.
struct Sampler(Vec<Complex64>);

type Coefficients = Vec<Complex64>;

fn value_and_slope(poly: &[Complex64], z: Complex64) -> (Complex64, Complex64) {
    poly.iter()
        .rev()
        .fold((Complex64::ZERO, Complex64::ZERO), |(value, slope), c| (value * z + c, slope * z + value))
}

impl Sampler {
    fn new(field: &Field) -> Self {
        let value = |expr: Expr| {
            expr.to_complex(|symbol| Some(sample_of(symbol))).unwrap_or_else(|| sample_of(&expr))
        };
        Self((0..field.generator_count()).map(|index| value(field.generator(index))).collect())
    }

    fn coefficients(&self, prime: &Prime) -> Coefficients {
        let mut all = vec![Complex64::ZERO; prime.degree(X) as usize + 1];
        for term in prime.to_poly().terms() {
            let others =
                term.powers().filter(|power| power.0 != X).map(|(index, count)| self.0[index].powu(count));
            all[term.exponent(X) as usize] += others.product::<Complex64>() * term.coefficient().to_f64();
        }
        all
    }

    /// The numerator or the denominator, multiplied out.
    fn side(&self, element: &Element, sign: i32) -> Coefficients {
        let mut product = vec![Complex64::ONE];
        for (prime, exponent) in element.powers().iter().filter(|power| power.1.signum() == sign) {
            let factor = self.coefficients(prime);
            for _ in 0..exponent.abs() {
                let mut next = vec![Complex64::ZERO; product.len() + factor.len() - 1];
                for (i, a) in product.iter().enumerate() {
                    next[i..].iter_mut().zip(&factor).for_each(|(slot, b)| *slot += a * b);
                }
                product = next;
            }
        }
        product
    }

    /// Whether `whole/u'^order` has the same value at two points where `u` has.
    fn may_descend(&self, whole: &Element, order: i32, u: &Element) -> bool {
        const MOST_STEPS: usize = 60;
        budget::spend(20);
        let (above, below, here) = (self.side(u, 1), self.side(u, -1), Complex64::new(0.83, 0.41));
        let level = value_and_slope(&above, here).0 / value_and_slope(&below, here).0;
        let at = |poly: &[Complex64], k: usize| poly.get(k).copied().unwrap_or_default();
        let fibre: Coefficients =
            (0..above.len().max(below.len())).map(|k| at(&above, k) - level * at(&below, k)).collect();
        let mut there = Complex64::new(-0.37, 1.13);
        for _ in 0..MOST_STEPS {
            // Newton's method, with the root `here` divided out.
            let (value, slope) = value_and_slope(&fibre, there);
            let step = value / (slope - value / (there - here));
            there -= step;
            if step.norm_sqr() < 1e-24 {
                break;
            }
        }
        let [a, b] =
            [here, there].map(|z| (value_and_slope(&below, z).0 / value_and_slope(&fibre, z).1).powi(order));
        let ratio = whole.powers().iter().fold(a / b, |ratio, (prime, exponent)| {
            let poly = self.coefficients(prime);
            ratio * (value_and_slope(&poly, here).0 / value_and_slope(&poly, there).0).powi(*exponent)
        });
        (ratio - 1.0).norm() < 1e-6
    }
}
