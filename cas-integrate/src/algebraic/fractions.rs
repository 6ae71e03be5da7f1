//! Partial fractions, by expanding a product factor by factor in powers of one polynomial.

use cas_core::{Error, budget};

use crate::field::Univariate;

/// The first `count` digits of a product of powers, in base `p`; no factor may share a root with `p`.
pub(super) fn digits(powers: &[(&Univariate, i32)], p: &Univariate, count: usize) -> Vec<Univariate> {
    let mut product = expand(&Univariate::one(), p, count);
    for (poly, exponent) in powers.iter().filter(|(_, exponent)| *exponent != 0) {
        let mut base = expand(poly, p, count);
        if *exponent < 0 {
            base = invert(&base, p);
        }
        let mut power = base.clone();
        for bit in (0..exponent.unsigned_abs().ilog2()).rev() {
            power = multiply(&power, &power, p);
            if exponent.unsigned_abs() >> bit & 1 == 1 {
                power = multiply(&power, &base, p);
            }
        }
        product = multiply(&product, &power, p);
    }
    product
}

fn expand(poly: &Univariate, p: &Univariate, count: usize) -> Vec<Univariate> {
    let mut rest = poly.clone();
    let digit = |_| {
        let (quotient, digit) = rest.div_rem(p);
        rest = quotient;
        digit
    };
    (0..count).map(digit).collect()
}

/// `carry` plus the part of the product of `a` and `b` that belongs to the digit at `place`.
fn column(a: &[Univariate], b: &[Univariate], place: usize, carry: Univariate) -> Univariate {
    budget::spend(place as u64);
    let products = a.iter().take(place + 1).enumerate().map(|(at, digit)| digit * &b[place - at]);
    Univariate::sum(&products.chain([carry]).collect::<Vec<_>>())
}

fn multiply(a: &[Univariate], b: &[Univariate], p: &Univariate) -> Vec<Univariate> {
    let mut carry = Univariate::default();
    let digit = |place| {
        let (next, digit) = column(a, b, place, std::mem::take(&mut carry)).div_rem(p);
        carry = next;
        digit
    };
    (0..a.len()).map(digit).collect()
}

/// The inverse modulo another member of a coprime basis. Only a relation that the field does not know can
/// give them a common factor.
pub(super) fn inverse(poly: &Univariate, p: &Univariate) -> Univariate {
    poly.inverse_modulo(p).unwrap_or_else(|| budget::refuse(Error::unsupported("a divisor is zero")))
}

fn invert(series: &[Univariate], p: &Univariate) -> Vec<Univariate> {
    let first = self::inverse(&series[0], p);
    let (mut inverse, mut carry) = (Vec::new(), Univariate::from(crate::field::Element::from(-1)));
    for place in 0..series.len() {
        let known = column(&inverse, series, place, carry);
        let digit = (&Univariate::default() - &(&known * &first)).remainder(p);
        carry = if p.degree() > 1 {
            (&known + &(&digit * &series[0])).div_rem(p).0
        } else {
            Univariate::default()
        };
        inverse.push(digit);
    }
    inverse
}

/// The polynomial part of a product of powers.
pub(super) fn polynomial_part(powers: &[(&Univariate, i32)]) -> Univariate {
    if powers.iter().map(|(poly, exponent)| poly.degree() as i64 * i64::from(*exponent)).sum::<i64>() < 0 {
        return Univariate::default();
    }
    let side = |sign: i32| {
        let own = powers.iter().filter(|(_, exponent)| exponent.signum() == sign);
        own.fold(Univariate::one(), |product, (poly, exponent)| {
            &product * &poly.pow(exponent.unsigned_abs() as usize)
        })
    };
    side(1).div_rem(&side(-1)).0
}

/// For each pole, its place and the numerators over its powers, from the highest power down to the first.
pub(super) fn principal_parts(powers: &[(&Univariate, i32)]) -> Vec<(usize, Vec<Univariate>)> {
    let poles = powers.iter().enumerate().filter(|(_, (_, exponent))| *exponent < 0);
    let part = |(place, (p, exponent)): (usize, &(&Univariate, i32))| {
        (
            place,
            digits(&[&powers[..place], &powers[place + 1..]].concat(), p, exponent.unsigned_abs() as usize),
        )
    };
    poles.map(part).collect()
}
