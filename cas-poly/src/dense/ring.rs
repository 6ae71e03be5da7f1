//! The rings that coefficients of dense polynomials come from.

use std::fmt::Debug;

use cas_core::{Integer, Rational};

use crate::limbs::{self, LimbSum};

/// A commutative ring, as a value that does the arithmetic of its elements.
pub trait Ring: Clone + PartialEq + Debug {
    /// An element.
    type Element: Clone + PartialEq + Debug;

    /// The image of an integer.
    fn element(&self, n: &Integer) -> Self::Element;

    /// The sum.
    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;

    /// The difference.
    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;

    /// The product.
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;

    /// The inverse, if there is one.
    fn inverse(&self, a: &Self::Element) -> Option<Self::Element>;

    /// Zero.
    fn zero(&self) -> Self::Element {
        self.element(&Integer::ZERO)
    }

    /// One.
    fn one(&self) -> Self::Element {
        self.element(&Integer::ONE)
    }

    /// Whether `a` is zero.
    fn is_zero(&self, a: &Self::Element) -> bool {
        *a == self.zero()
    }

    /// The sum of the products of `a`, read forwards, with the equally long `b`, read backwards.
    fn convolve(&self, a: &[Self::Element], b: &[Self::Element]) -> Self::Element {
        a.iter().zip(b.iter().rev()).fold(self.zero(), |sum, (a, b)| self.add(&sum, &self.mul(a, b)))
    }
}

/// The integers modulo a number.
pub(crate) trait Modular: Ring {
    fn modulus(&self) -> Integer;

    /// The representative of least absolute value.
    fn symmetric(&self, a: &Self::Element) -> Integer;
}

macro_rules! by_operators {
    ($element:ty) => {
        type Element = $element;

        fn element(&self, n: &Integer) -> $element {
            n.clone().into()
        }

        fn add(&self, a: &$element, b: &$element) -> $element {
            a + b
        }

        fn sub(&self, a: &$element, b: &$element) -> $element {
            a - b
        }

        fn mul(&self, a: &$element, b: &$element) -> $element {
            a * b
        }
    };
}

/// The ring of integers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Integers;

impl Ring for Integers {
    by_operators!(Integer);

    fn inverse(&self, a: &Integer) -> Option<Integer> {
        a.abs().is_one().then(|| a.clone())
    }

    fn convolve(&self, a: &[Integer], b: &[Integer]) -> Integer {
        let (mut few_words, mut rest) = (LimbSum::default(), Integer::ZERO);
        for (a, b) in a.iter().zip(b.iter().rev()) {
            if a.bits() > limbs::MOST_BITS {
                rest += a * b;
            } else {
                few_words.add(&a.into(), &b.into());
            }
        }
        if rest.is_zero() { few_words.total() } else { few_words.total() + rest }
    }
}

/// The field of rational numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rationals;

impl Ring for Rationals {
    by_operators!(Rational);

    fn inverse(&self, a: &Rational) -> Option<Rational> {
        (!a.is_zero()).then(|| a.recip())
    }
}

/// The field of complex numbers with rational parts. An element is its real and its imaginary part.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GaussianRationals;

impl Ring for GaussianRationals {
    type Element = (Rational, Rational);

    fn element(&self, n: &Integer) -> Self::Element {
        (n.clone().into(), Rational::default())
    }

    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        (&a.0 + &b.0, &a.1 + &b.1)
    }

    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        (&a.0 - &b.0, &a.1 - &b.1)
    }

    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        (&a.0 * &b.0 - &a.1 * &b.1, &a.0 * &b.1 + &a.1 * &b.0)
    }

    fn inverse(&self, a: &Self::Element) -> Option<Self::Element> {
        let scale = Rationals.inverse(&(&a.0 * &a.0 + &a.1 * &a.1))?;
        Some((&a.0 * &scale, -&a.1 * scale))
    }
}

/// The integers modulo a number of any size; a field if it is prime. Elements are not negative.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Residues {
    modulus: Integer,
}

impl Residues {
    /// The integers modulo `modulus`, if that is at least 2.
    pub fn new(modulus: Integer) -> Option<Self> {
        (modulus > Integer::ONE).then_some(Self { modulus })
    }
}

impl Ring for Residues {
    type Element = Integer;

    fn element(&self, n: &Integer) -> Integer {
        n.div_mod_floor(&self.modulus).1
    }

    fn add(&self, a: &Integer, b: &Integer) -> Integer {
        let sum = a + b;
        if sum >= self.modulus { sum - &self.modulus } else { sum }
    }

    fn sub(&self, a: &Integer, b: &Integer) -> Integer {
        let difference = a - b;
        if difference.is_negative() { difference + &self.modulus } else { difference }
    }

    fn mul(&self, a: &Integer, b: &Integer) -> Integer {
        a * b % &self.modulus
    }

    fn inverse(&self, a: &Integer) -> Option<Integer> {
        if a.is_one() {
            return Some(Integer::ONE);
        }
        // Euclid's algorithm. Each remainder is its cofactor times `a`.
        let mut last = (self.modulus.clone(), Integer::ZERO);
        let mut next = (a.div_mod_floor(&self.modulus).1, Integer::ONE);
        while !next.0.is_zero() {
            let (quotient, remainder) = last.0.div_mod_floor(&next.0);
            let cofactor = last.1 - quotient * &next.1;
            (last, next) = (next, (remainder, cofactor));
        }
        last.0.is_one().then(|| last.1.div_mod_floor(&self.modulus).1)
    }

    fn zero(&self) -> Integer {
        Integer::ZERO
    }

    fn convolve(&self, a: &[Integer], b: &[Integer]) -> Integer {
        Integers.convolve(a, b) % &self.modulus
    }
}

impl Modular for Residues {
    fn modulus(&self) -> Integer {
        self.modulus.clone()
    }

    fn symmetric(&self, a: &Integer) -> Integer {
        if a + a > self.modulus { a - &self.modulus } else { a.clone() }
    }
}
