//! Arithmetic on products of powers of polynomials.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::rc::Rc;

use cas_core::{Integer, Rational, budget};
use smallvec::SmallVec;

use super::prime::{Powers, Prime};
use super::zeros::refuse_division;
use super::{Field, too_large};
use crate::Poly;

/// A rational function of the generators.
#[derive(Clone, Default)]
pub struct Element {
    number: Rational,
    /// Sorted, with no zero exponent.
    powers: Powers,
    /// Present once a generator with an algebraic relation is involved.
    field: Option<Rc<Field>>,
}

/// The powers of the primes of both, with the exponents that `combine` gives.
fn merged(left: &[(Prime, i32)], right: &[(Prime, i32)], combine: impl Fn(i32, i32) -> i32) -> Powers {
    let (mut powers, mut i, mut j) = (Powers::new(), 0, 0);
    loop {
        let order = match (left.get(i), right.get(j)) {
            (Some(a), Some(b)) => a.0.order(&b.0),
            (Some(_), None) => Ordering::Less,
            (None, Some(_)) => Ordering::Greater,
            (None, None) => return powers,
        };
        let (prime, exponent) = match order {
            Ordering::Less => (&left[i].0, combine(left[i].1, 0)),
            Ordering::Greater => (&right[j].0, combine(0, right[j].1)),
            Ordering::Equal => (&left[i].0, combine(left[i].1, right[j].1)),
        };
        if exponent != 0 {
            powers.push((prime.clone(), exponent));
        }
        i += usize::from(order.is_le());
        j += usize::from(order.is_ge());
    }
}

/// Keeps exponents so far from overflow that they can be added unchecked.
fn bounded(exponent: i64) -> i32 {
    if exponent.abs() > 1 << 24 { too_large("an exponent") } else { exponent as i32 }
}

fn expanded(scale: Integer, powers: &[(Prime, i32)]) -> Poly {
    let generators = powers.iter().filter_map(|(prime, exponent)| match prime {
        Prime::Generator(index) => Some((*index, *exponent as u32)),
        Prime::Sum(_) => None,
    });
    powers.iter().fold(Poly::monomial(scale, generators), |product, (prime, exponent)| match prime {
        Prime::Sum(sum) if *exponent == 1 => &product * &sum.poly,
        Prime::Sum(sum) => &product * &sum.poly.pow(*exponent as u32),
        Prime::Generator(_) => product,
    })
}

impl Element {
    /// 0.
    pub fn zero() -> Self {
        Self::default()
    }

    /// 1.
    pub fn one() -> Self {
        Rational::ONE.into()
    }

    /// A power of one prime. `field` is its [`handle`](Field::handle).
    pub fn power_of(prime: Prime, exponent: i32, field: Option<Rc<Field>>) -> Self {
        let powers = std::iter::once((prime, exponent)).filter(|_| exponent != 0).collect();
        Self { number: Rational::ONE, powers, field }.with_reduced_generators()
    }

    /// A polynomial in the generators. `field` is their [`handle`](Field::handle).
    pub fn from_poly(poly: Poly, field: Option<Rc<Field>>) -> Self {
        Self::from_poly_cancelling(poly, &[], field)
    }

    /// Takes out of `poly` those of `candidates` that have negative exponents, as far as they divide it.
    fn from_poly_cancelling(poly: Poly, candidates: &[(Prime, i32)], field: Option<Rc<Field>>) -> Self {
        if let Some(number) = poly.as_constant().cloned().or_else(|| poly.is_zero().then_some(Integer::ZERO))
        {
            return Rational::from(number).into();
        }
        if let Some(index) = field.as_ref().and_then(|field| field.unreduced_generator(&poly)) {
            let term = |(exponent, coefficient)| {
                Self::power_of(Prime::Generator(index), exponent as i32, field.clone())
                    * Self::from_poly(coefficient, field.clone())
            };
            let terms: Vec<Self> = poly.sparse_coefficients(index).into_iter().map(term).collect();
            return Self::sum_cancelling(&terms, candidates);
        }
        if field.as_ref().is_some_and(|field| field.is_hidden_zero(&poly)) {
            return Self::zero();
        }
        let (content, mut poly) = poly.into_primitive();
        let monomial = poly.monomial_content();
        let generators = monomial.terms().flat_map(|term| term.powers());
        let mut powers: Powers =
            generators.map(|(index, count)| (Prime::Generator(index), bounded(count.into()))).collect();
        if !powers.is_empty() {
            poly = poly.div_exact(&monomial).unwrap_or_default();
        }
        for (prime, exponent) in candidates.iter().filter(|(_, exponent)| *exponent < 0) {
            let (Prime::Sum(sum), mut count) = (prime, 0) else { continue };
            while let Some(quotient) = (count < -exponent).then(|| poly.div_exact(&sum.poly)).flatten() {
                (poly, count) = (quotient, count + 1);
            }
            powers.extend((count > 0).then(|| (prime.clone(), count)));
        }
        if !poly.is_one() {
            powers = merged(&powers, &[(Prime::sum(poly), 1)], |a, b| a + b);
        }
        Self { number: content.into(), powers, field }
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        self.number.is_zero()
    }

    /// The value, if no generator occurs.
    pub fn as_rational(&self) -> Option<&Rational> {
        self.powers.is_empty().then_some(&self.number)
    }

    /// The value, if it is a small integer.
    pub fn as_i32(&self) -> Option<i32> {
        self.as_rational()?.to_i64().map(bounded)
    }

    /// The rational factor.
    pub fn number(&self) -> &Rational {
        &self.number
    }

    /// The other factors, with their exponents.
    pub fn powers(&self) -> &[(Prime, i32)] {
        &self.powers
    }

    /// Whether `generator` occurs.
    pub fn has(&self, generator: usize) -> bool {
        self.powers.iter().any(|(prime, _)| prime.has(generator))
    }

    /// The part that is free of `generator`.
    pub fn without(&self, generator: usize) -> Self {
        let powers = self.powers.iter().filter(|(prime, _)| !prime.has(generator)).cloned().collect();
        Self { powers, ..self.clone() }
    }

    /// The product of the primes below the fraction bar that have `generator`.
    pub fn denominator_in(&self, generator: usize) -> Self {
        let below = self.powers.iter().filter(|(prime, exponent)| *exponent < 0 && prime.has(generator));
        let powers = below.map(|(prime, exponent)| (prime.clone(), -exponent)).collect();
        Self { number: Rational::ONE, powers, field: self.field.clone() }
    }

    /// The product of the primes that pass `test`, multiplied out, and the rest; unless one of them is below.
    pub fn split(&self, test: impl Fn(&Prime) -> bool) -> Option<(Poly, Self)> {
        let (chosen, powers): (Powers, Powers) =
            self.powers.iter().cloned().partition(|(prime, _)| test(prime));
        let is_polynomial = chosen.iter().all(|(_, exponent)| *exponent > 0);
        is_polynomial.then(|| (expanded(Integer::ONE, &chosen), Self { powers, ..self.clone() }))
    }

    /// Polynomials whose ratios are those of `elements`.
    pub fn numerators(elements: &[Self]) -> Vec<Poly> {
        let elements: Vec<Self> = elements.iter().map(Self::with_reduced_numerator).collect();
        let common = Self::common_factor(&elements);
        let rest = |element: &Self| {
            let scale = (&element.number / &common.number).numerator().clone();
            if scale.is_zero() {
                Poly::zero()
            } else {
                expanded(scale, &merged(&element.powers, &common.powers, |a, b| a - b))
            }
        };
        elements.iter().map(rest).collect()
    }

    fn with_reduced_numerator(&self) -> Self {
        if self.field.as_ref().is_some_and(|field| field.has_relations()) {
            self.multiplied_out()
        } else {
            self.clone()
        }
    }

    /// `poly` as an element of the same field.
    pub(super) fn polynomial(&self, poly: Poly) -> Self {
        Self::from_poly(poly, self.field.clone())
    }

    /// The same value in lowest terms. A product need not be, as its numerator is not factored.
    pub fn cancelled(&self) -> Self {
        let is_sum = |power: &&(Prime, i32)| matches!(power.0, Prime::Sum(_));
        let (mut result, mut sums) = (self.clone(), self.powers.iter().filter(is_sum));
        if !sums.any(|power| power.1 < 0) {
            return result;
        }
        for (prime, exponent) in self.powers.iter().filter(is_sum).filter(|power| power.1 > 0) {
            let Prime::Sum(sum) = prime else { continue };
            let divides = |(other, own): &(Prime, i32)| {
                *own < 0 && matches!(other, Prime::Sum(other) if sum.poly.div_exact(&other.poly).is_some())
            };
            if result.powers.iter().any(divides) {
                let all: Powers =
                    result.powers.iter().map(|(prime, own)| (prime.clone(), own.signum() << 20)).collect();
                let split = Self::from_poly_cancelling(sum.poly.clone(), &all, self.field.clone());
                result = result * Self::power_of(prime.clone(), -exponent, None) * split.raised(*exponent);
            }
        }
        result
    }

    /// A copy that the field itself can hold without keeping itself alive.
    pub(super) fn detached(&self) -> Self {
        Self { field: None, ..self.clone() }
    }

    /// The sum, with one cancellation for all terms.
    pub fn sum<'a>(terms: impl IntoIterator<Item = &'a Self>) -> Self {
        Self::sum_cancelling(terms, &[])
    }

    fn sum_cancelling<'a>(terms: impl IntoIterator<Item = &'a Self>, candidates: &[(Prime, i32)]) -> Self {
        let terms: SmallVec<[&Self; 8]> = terms.into_iter().filter(|term| !term.is_zero()).collect();
        Self::sum_of_nonzero(&terms, candidates)
    }

    fn sum_of_nonzero(terms: &[&Self], candidates: &[(Prime, i32)]) -> Self {
        budget::spend(terms.len() as u64);
        let Some(first) = terms.first() else { return Self::zero() };
        if terms[1..].iter().all(|term| term.powers == first.powers) {
            let number = terms[1..].iter().fold(first.number.clone(), |total, term| total + &term.number);
            return if number.is_zero() { Self::zero() } else { Self { number, ..(*first).clone() } };
        }
        let common = Self::common_factor(terms.iter().copied());
        let rest = |term: &&Self| {
            let scale = (&term.number / &common.number).numerator().clone();
            expanded(scale, &merged(&term.powers, &common.powers, |a, b| a - b))
        };
        let total = terms[1..].iter().fold(rest(first), |total, term| &total + &rest(term));
        let below = if candidates.is_empty() { &common.powers } else { candidates };
        Self::from_poly_cancelling(total, below, common.field.clone()) * common
    }

    /// The greatest product of the primes, as they stand, that leaves each of `elements` a polynomial.
    pub fn common_factor<'a>(elements: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut elements = elements.into_iter().filter(|element| !element.is_zero());
        let first = elements.next().cloned().unwrap_or_else(Self::one);
        elements.fold(first, |common, element| Self {
            number: common.number.gcd(&element.number),
            powers: merged(&common.powers, &element.powers, i32::min),
            field: common.field.or_else(|| element.field.clone()),
        })
    }

    /// The same value with irreducible primes only.
    pub fn factored(&self) -> Self {
        let mut powers = self.powers.clone();
        for (prime, exponent) in &self.powers {
            if let Prime::Sum(sum) = prime
                && let Some(factors) = sum.factors()
            {
                powers = merged(&powers, &[(prime.clone(), *exponent)], |a, b| a - b);
                powers = merged(&powers, factors, |a, b| {
                    bounded(i64::from(a) + i64::from(b) * i64::from(*exponent))
                });
            }
        }
        Self { number: self.number.clone(), powers, field: self.field.clone() }
    }

    /// The same value with the numerator multiplied out, so that all relations among generators are used.
    pub fn multiplied_out(&self) -> Self {
        let (above, below): (Powers, Powers) =
            self.powers.iter().cloned().partition(|(_, exponent)| *exponent > 0);
        let numerator =
            Self::from_poly_cancelling(expanded(Integer::ONE, &above), &below, self.field.clone());
        numerator * Self { number: self.number.clone(), powers: below, field: self.field.clone() }
    }

    /// This to the power `exponent`.
    pub fn pow(&self, exponent: i32) -> Self {
        match exponent {
            0 => Self::one(),
            1 => self.clone(),
            ..0 => self.recip().pow(bounded(-i64::from(exponent))),
            _ => self.raised(exponent),
        }
    }

    /// The reciprocal prime by prime, with no square root cleared.
    pub fn formal_inverse(&self) -> Self {
        self.raised(-1)
    }

    fn raised(&self, exponent: i32) -> Self {
        let power =
            |(prime, own): &(Prime, i32)| (prime.clone(), bounded(i64::from(*own) * i64::from(exponent)));
        let powers = self.powers.iter().map(power).collect();
        Self { number: self.number.pow(exponent), powers, field: self.field.clone() }
            .with_reduced_generators()
    }

    /// The reciprocal, with constant square roots cleared from the denominator so that equal values cancel.
    /// A divisor that is or may be 0 is refused through the budget.
    pub fn recip(&self) -> Self {
        if self.is_zero() {
            refuse_division();
        }
        if self.powers.is_empty() {
            return self.number.recip().into();
        }
        let factored = self.factored();
        let Some(field) = &self.field else { return factored.raised(-1) };
        factored.powers.iter().fold(Self::from(self.number.recip()), |product, (prime, exponent)| {
            let alone = Self::power_of(prime.clone(), 1, self.field.clone());
            let conjugate = match prime {
                Prime::Sum(sum) if *exponent > 0 => field.conjugate_of_divisor(&sum.poly),
                _ => None,
            };
            product
                * match conjugate.map(|poly| Self::from_poly(poly, self.field.clone())) {
                    Some(conjugate) => (&conjugate / (&alone * &conjugate).multiplied_out()).pow(*exponent),
                    None => alone.raised(-exponent),
                }
        })
    }

    /// Brings the exponent of each generator `g` with `g^n = r` into `0..n`.
    fn with_reduced_generators(mut self) -> Self {
        let Some(field) = self.field.clone() else { return self };
        let excess = self.powers.iter().enumerate().rev().find_map(|(place, (prime, exponent))| {
            let Prime::Generator(index) = prime else { return None };
            field.relation(*index, *exponent).map(|(degree, radicand)| (place, degree, radicand))
        });
        let Some((place, degree, radicand)) = excess else { return self };
        let exponent = self.powers[place].1;
        self.powers[place].1 = exponent.rem_euclid(degree);
        self.powers.retain(|(_, exponent)| *exponent != 0);
        self * Self { field: Some(field), ..radicand }.pow(exponent.div_euclid(degree))
    }
}

impl PartialEq for Element {
    fn eq(&self, other: &Self) -> bool {
        (self - other).is_zero()
    }
}

impl std::fmt::Debug for Element {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}", self.number)?;
        self.powers.iter().try_for_each(|(prime, exponent)| write!(f, "*({})^{exponent}", prime.to_poly()))
    }
}

impl<T: Into<Rational>> From<T> for Element {
    fn from(number: T) -> Self {
        Self { number: number.into(), ..Self::default() }
    }
}

impl Add for &Element {
    type Output = Element;
    fn add(self, other: Self) -> Element {
        if self.powers.is_empty() && other.powers.is_empty() {
            return (&self.number + &other.number).into();
        }
        Element::sum([self, other])
    }
}

impl Sub for &Element {
    type Output = Element;
    fn sub(self, other: Self) -> Element {
        self + &-other
    }
}

impl Mul for &Element {
    type Output = Element;
    fn mul(self, other: Self) -> Element {
        if self.is_zero() || other.is_zero() {
            return Element::zero();
        }
        if let ([], scaled) | (scaled, []) = (&self.powers[..], &other.powers[..]) {
            let field = self.field.as_ref().or(other.field.as_ref()).cloned();
            return Element { number: &self.number * &other.number, powers: scaled.into(), field };
        }
        Element {
            number: &self.number * &other.number,
            powers: merged(&self.powers, &other.powers, |a, b| bounded((a + b).into())),
            field: self.field.as_ref().or(other.field.as_ref()).cloned(),
        }
        .with_reduced_generators()
    }
}

impl Div for &Element {
    type Output = Element;
    fn div(self, other: Self) -> Element {
        self.mul(&other.recip())
    }
}

impl Neg for &Element {
    type Output = Element;
    fn neg(self) -> Element {
        Element { number: -&self.number, powers: self.powers.clone(), field: self.field.clone() }
    }
}

cas_core::forward_operators!(Element: Add add AddAssign add_assign, Sub sub SubAssign sub_assign,
    Mul mul MulAssign mul_assign, Div div DivAssign div_assign);
