//! Dense polynomials in `x` over the field of the parameters.

use std::ops::{Add, Mul, Sub};
use std::rc::Rc;

use cas_core::{Expr, budget};
use cas_poly::Poly;
use smallvec::SmallVec;

use super::{Element, Field, X, give_up};

/// A dense polynomial of a higher degree is not worth the attempt.
const HIGHEST_DEGREE: usize = 5000;

/// The coefficients from the constant term up; the last is not zero.
#[derive(Clone, Default)]
pub(crate) struct Univariate(Vec<Element>);

impl Univariate {
    pub(crate) fn new(mut coefficients: Vec<Element>) -> Self {
        budget::spend(coefficients.len() as u64 / 4);
        while coefficients.pop_if(|last| last.is_zero()).is_some() {}
        Self(coefficients)
    }

    pub(crate) fn one() -> Self {
        Element::one().into()
    }

    pub(crate) fn monomial(coefficient: Element, degree: usize) -> Self {
        Self::new(std::iter::repeat_n(Element::zero(), degree).chain([coefficient]).collect())
    }

    pub(crate) fn from_poly(poly: &Poly, field: &Rc<Field>) -> Self {
        if poly.degree(X) as usize > HIGHEST_DEGREE {
            give_up("the degree is too high");
        }
        let handle = field.handle();
        Self::new(
            poly.coefficients(X).into_iter().map(|part| Element::from_poly(part, handle.clone())).collect(),
        )
    }

    /// The polynomial that `element` is, if `x` is not in its denominator.
    pub(crate) fn from_element(element: &Element, field: &Rc<Field>) -> Option<Self> {
        element.powers().iter().filter(|(prime, _)| prime.has(X)).try_fold(
            element.without(X).into(),
            |product, (prime, exponent)| {
                Some(
                    &product
                        * &Self::from_poly(&prime.to_poly(), field).pow(usize::try_from(*exponent).ok()?),
                )
            },
        )
    }

    pub(crate) fn coefficients(&self) -> &[Element] {
        &self.0
    }

    /// The degrees and coefficients of the terms that are not zero.
    pub(crate) fn terms(&self) -> impl Iterator<Item = (usize, &Element)> {
        self.0.iter().enumerate().filter(|(_, coefficient)| !coefficient.is_zero())
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// 0 for the polynomial 0 as well.
    pub(crate) fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    pub(crate) fn leading(&self) -> Element {
        self.0.last().cloned().unwrap_or_default()
    }

    pub(crate) fn sum(parts: &[Self]) -> Self {
        let length = parts.iter().map(|part| part.0.len()).max().unwrap_or(0);
        let column = |place| Element::sum(parts.iter().filter_map(|part| part.0.get(place)));
        Self::new((0..length).map(column).collect())
    }

    pub(crate) fn scaled(&self, factor: &Element) -> Self {
        Self::new(self.0.iter().map(|coefficient| coefficient * factor).collect())
    }

    pub(crate) fn derivative(&self) -> Self {
        Self::new(
            self.0
                .iter()
                .enumerate()
                .skip(1)
                .map(|(degree, coefficient)| coefficient * Element::from(degree))
                .collect(),
        )
    }

    pub(crate) fn antiderivative(&self) -> Self {
        let raised =
            self.0.iter().zip(1usize..).map(|(coefficient, degree)| coefficient / Element::from(degree));
        Self::new(std::iter::once(Element::zero()).chain(raised).collect())
    }

    pub(crate) fn pow(&self, exponent: usize) -> Self {
        if self.degree().saturating_mul(exponent) > HIGHEST_DEGREE {
            give_up("the degree is too high");
        }
        match self.terms().count() {
            1 => Self::monomial(self.leading().pow(exponent as i32), self.degree() * exponent),
            _ => (0..exponent).fold(Self::one(), |power, _| &power * self),
        }
    }

    pub(crate) fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        let (degree, count) = (divisor.degree(), self.0.len().saturating_sub(divisor.degree()));
        if count == 0 {
            return (Self::default(), self.clone());
        }
        let (scale, negated) = (divisor.leading().recip(), divisor.scaled(&(-1).into()));
        let mut quotient = vec![Element::zero(); count];
        // What is left at `place` once the quotient's known terms have been taken off.
        let left = |place: usize, quotient: &[Element]| {
            let taken = negated.terms().filter(|(at, _)| *at < degree && *at <= place && place - at < count);
            let taken = taken.map(|(at, coefficient)| coefficient * &quotient[place - at]);
            Element::sum(taken.collect::<Vec<_>>().iter().chain([&self.0[place]]))
        };
        for place in (0..count).rev() {
            quotient[place] = left(place + degree, &quotient) * &scale;
        }
        let remainder = (0..degree).map(|place| left(place, &quotient)).collect();
        (Self::new(quotient), Self::new(remainder))
    }

    pub(crate) fn rem(&self, divisor: &Self) -> Self {
        self.div_rem(divisor).1
    }

    pub(crate) fn gcd(&self, other: &Self) -> Self {
        if other.is_zero() { self.clone() } else { budget::deeper(|| other.gcd(&self.rem(other))) }
    }

    /// The inverse modulo a polynomial that is coprime to this one.
    pub(crate) fn inverse(&self, modulus: &Self) -> Self {
        let (mut previous, mut current) =
            ((modulus.clone(), Self::default()), (self.rem(modulus), Self::one()));
        while current.0.degree() > 0 {
            let (quotient, remainder) = previous.0.div_rem(&current.0);
            let cofactor = &previous.1 - &(&quotient * &current.1);
            previous = std::mem::replace(&mut current, (remainder, cofactor));
        }
        current.1.scaled(&current.0.leading().recip())
    }

    /// The factor that the coefficients share, and what is left.
    pub(crate) fn primitive(&self) -> (Element, Self) {
        if self.terms().count() == 1 {
            return (self.leading(), Self::monomial(Element::one(), self.degree()));
        }
        let factored = Self(self.0.iter().map(Element::factored).collect());
        let content = Element::common_factor(&factored.0);
        let rest = factored.scaled(&content.recip());
        let negatives = rest.terms().filter(|(_, coefficient)| coefficient.number().is_negative()).count();
        if 2 * negatives > rest.terms().count() {
            (-&content, rest.scaled(&(-1).into()))
        } else {
            (content, rest)
        }
    }

    /// A sum of powers of `x` with factored coefficients.
    pub(crate) fn render(&self, field: &Rc<Field>) -> Expr {
        self.terms()
            .map(|(degree, coefficient)| field.render(coefficient) * crate::names::x().pow(degree))
            .sum()
    }
}

impl From<Element> for Univariate {
    fn from(constant: Element) -> Self {
        Self::new(vec![constant])
    }
}

impl Add for &Univariate {
    type Output = Univariate;
    fn add(self, other: Self) -> Univariate {
        let (long, short) = if self.0.len() >= other.0.len() { (self, other) } else { (other, self) };
        let sum = |(place, a): (usize, &Element)| short.0.get(place).map_or_else(|| a.clone(), |b| a + b);
        Univariate::new(long.0.iter().enumerate().map(sum).collect())
    }
}

impl Sub for &Univariate {
    type Output = Univariate;
    fn sub(self, other: Self) -> Univariate {
        self.add(&Univariate(other.0.iter().map(|coefficient| -coefficient).collect()))
    }
}

impl Mul for &Univariate {
    type Output = Univariate;
    fn mul(self, other: Self) -> Univariate {
        match (&self.0[..], &other.0[..]) {
            ([], _) | (_, []) => return Univariate::default(),
            ([factor], _) => return other.scaled(factor),
            (_, [factor]) => return self.scaled(factor),
            _ => {}
        }
        let (own, mut products): (SmallVec<[_; 8]>, _) = (self.terms().collect(), Vec::new());
        let column = |place: usize| {
            let pairs = own.iter().filter_map(|(i, a)| Some((*a, other.0.get(place.checked_sub(*i)?)?)));
            products.clear();
            products.extend(pairs.filter(|(_, b)| !b.is_zero()).map(|(a, b)| a * b));
            Element::sum(&products)
        };
        Univariate::new((0..self.0.len() + other.0.len() - 1).map(column).collect())
    }
}
