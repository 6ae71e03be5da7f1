//! Integrals `R/y`, with `y^2 = r` of any degree, that are one logarithm, after Abel and Trager.
//!
//! If the residues are whole multiples of one `sqrt(c)`, their divisor may have a finite order `k`. Then there is
//! a function `z = a + b*sqrt(c)*y` whose norm `N` has just the poles as its zeros, and
//! `2*z'/z = k*R/(sqrt(c)*y) + N'/N`. That is a linear differential equation for the polynomial `a`.

use std::rc::Rc;

use cas_core::{Expr, Rational};
use cas_poly::Poly;

use crate::field::{self, Element, Field, Prime, X};
use crate::polynomial::normal;
use crate::shape::is_rational;

/// An elliptic curve over the rationals has no point of a finite order above 12 (Mazur), and `z` may need twice that.
const HIGHEST_ORDER: i32 = 24;
const HIGHEST_ORDER_WITH_PARAMETERS: i32 = 6;
const HIGHEST_DEGREE: i64 = 16;

struct Differential {
    field: Rc<Field>,
    above: Element,
    radicand: Element,
    square: Element,
    /// The product of the poles, each to the power of its residue over `sqrt(square)`.
    norm: Element,
    at_infinity: i64,
}

/// `[s, k, w]` such that the integrand is `s*w'/(1 + k*w^2)`.
pub(crate) fn one_logarithm(integrand: &Expr) -> Option<[Expr; 3]> {
    let product = normal(integrand);
    let radical: Expr = product.factors().iter().filter(|factor| !is_rational(factor)).cloned().product();
    let (cofactor, square) = (&product / &radical, radical.pow(2));
    let field = field::of(&[&cofactor, &square]);
    let square =
        Some(&square).filter(|square| is_rational(square)).map(|square| field.read(square).factored())?;
    let halves = square.powers().iter().filter(|power| power.0.has(X));
    let outside = halves.fold(Element::one(), |all, (prime, e)| {
        all * Element::power_of(prime.clone(), e.div_euclid(2), field.handle())
    });
    let radicand = (&square / outside.pow(2)).factored();
    let above = (field.read(&cofactor) * &outside * &radicand).cancelled();
    let differential = Differential::new(field.clone(), above, radicand)?;
    let highest =
        if crate::shape::is_numeric(integrand) { HIGHEST_ORDER } else { HIGHEST_ORDER_WITH_PARAMETERS };
    let (order, quotient) =
        (1..=highest).find_map(|order| Some((order, differential.quotient(order, &Element::one())?)))?;
    // The function may be a square, but for some factors of the radicand.
    let primes: Vec<&Prime> =
        differential.radicand.powers().iter().map(|p| &p.0).filter(|prime| prime.has(X)).collect();
    let halved = (1..if order % 2 == 0 { 1 << primes.len().min(4) } else { 0 }).find_map(|subset: u32| {
        let chosen = primes.iter().enumerate().filter(|(place, _)| subset >> place & 1 == 1);
        let extra = chosen
            .fold(Element::one(), |all, (_, p)| all * Element::power_of((*p).clone(), 1, field.handle()));
        Some((order / 2, differential.quotient(order / 2, &extra)?))
    });
    let (order, quotient) = halved.unwrap_or((order, quotient));
    let scale = &differential.square * Element::from(Rational::new(2, order));
    Some([
        field.render(&scale),
        field.render(&-&differential.square),
        field.render(&(quotient / outside)) * radical,
    ])
}

impl Differential {
    fn new(field: Rc<Field>, above: Element, radicand: Element) -> Option<Self> {
        let mut squares: Vec<(Option<&Prime>, Element)> = Vec::new();
        for (prime, exponent) in
            above.powers().iter().filter(|(prime, exponent)| *exponent < 0 && prime.has(X))
        {
            let pole = Element::power_of(prime.clone(), 1, field.handle());
            let modulus = field.dense_of_poly(&prime.to_poly(), X);
            let square =
                (*exponent == -1).then(|| (&above * &pole / pole.derivative(X)).pow(2) / &radicand)?;
            let square = field.modulo(&square, &modulus, X).filter(|square| square.degree() == 0)?;
            squares.push((Some(prime), square.coefficient(0)));
        }
        match 2 * above.degree(X) + 2 - radicand.degree(X) {
            ..0 => {}
            0 => squares.push((None, above.leading(X).pow(2) / radicand.leading(X))),
            1.. => return None,
        }
        let first = squares.first().filter(|_| radicand.degree(X) > 2)?.1.clone();
        let root = |square: &Element| {
            Expr::from((square / &first).factored().as_rational()?.clone()).sqrt().as_rational().cloned()
        };
        let ratios: Vec<Rational> = squares.iter().map(|(_, square)| root(square)).collect::<Option<_>>()?;
        let unit = ratios.iter().fold(Rational::ZERO, |unit, ratio| unit.gcd(ratio));
        let (mut norm, mut at_infinity) = (Element::one(), 0);
        for ((prime, _), ratio) in squares.iter().zip(&ratios) {
            let count = (ratio / &unit).to_i64().filter(|count| *count <= 2 * HIGHEST_DEGREE)?;
            match prime {
                Some(prime) => norm *= Element::power_of((*prime).clone(), count as i32, field.handle()),
                None => at_infinity = count,
            }
        }
        let square = first * Element::from(unit.pow(2));
        Some(Self { field, above, radicand, square, norm, at_infinity })
    }

    /// `b/a`, if the divisor has this order once the zeros of `extra` are added to it.
    fn quotient(&self, order: i32, extra: &Element) -> Option<Element> {
        let norm = self.norm.pow(order) * extra;
        let twice = norm.degree(X) + self.at_infinity * i64::from(order);
        let degree = Some(twice / 2).filter(|degree| twice % 2 == 0 && *degree <= HIGHEST_DEGREE)?;
        let rate = |element: &Element| element.derivative(X) * element.formal_inverse();
        let (above, two) = (&self.above * Element::from(order), Element::from(2));
        // The rational part of the equation says that b is alpha*a' + beta*a.
        let (alpha, beta) = (&two / &above, -&(rate(&norm) / &above));
        let mixed = rate(&self.radicand) - rate(&norm);
        let operator = Element::numerators(&[
            &two * beta.derivative(X) + &mixed * &beta - &above / (&self.square * &self.radicand),
            &two * (alpha.derivative(X) + &beta) + &mixed * &alpha,
            &two * &alpha,
        ]);
        let column = |exponent: u32| -> Poly {
            let derivatives =
                std::iter::successors(Some(Poly::monomial(1, [(X, exponent)])), |p| Some(p.derivative(X)));
            operator.iter().zip(derivatives).map(|(coefficient, derivative)| coefficient * derivative).sum()
        };
        let columns: Vec<Poly> = (0..=degree as u32).map(column).collect();
        let coefficients =
            self.field.equations(&columns, |index| index == X).null_space(columns.len()).pop()?;
        let a = self.field.fraction(&field::Univariate::of(coefficients), X).factored();
        Some((alpha * rate(&a) + beta).factored())
    }
}
