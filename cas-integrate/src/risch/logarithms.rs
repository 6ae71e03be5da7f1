//! The logarithms and arctangents of a pole with constant residues, after Rothstein, Trager and Rioboo.

use cas_core::Expr;
use cas_core::functions::{LAMBDA, LOG, ROOT_SUM};
use cas_poly::{Echelon, Fractions};

use super::reduction::Pole;
use super::tower::{Kind, Tower};
use crate::field::{Element, Prime, Univariate};
use crate::names::NAMES;
use crate::roots::is_negative_element;

fn pending(call: Expr) -> Expr {
    NAMES.pending.call([call, Expr::one()])
}

impl Tower {
    /// The part of the integral that belongs to `pole`, but for pending calls.
    pub(super) fn logarithms(&self, pole: &Pole) -> Option<Expr> {
        let (field, t) = (&self.field, self.monomials[pole.level].index);
        let modulus = field.dense_of_poly(&pole.prime.to_poly(), t).monic();
        let mean = Self::mean(&pole.residue, &modulus);
        let plain = self.short(&mean) * self.logarithm(&self.power(&pole.prime, 1));
        if pole.residue.degree() == 0 {
            return Some(plain);
        }
        if pole.level == 0 && self.local_constants.is_empty() {
            let fraction = field.render(&self.derivative_of_logarithms(pole)?);
            return Some(pending(NAMES.integrate.call([&fraction, &NAMES.x])));
        }
        // The residues less their mean are the roots of `minimal`; each has a factor of the modulus.
        let centred = &pole.residue - &mean.into();
        let mut powers = vec![Univariate::one(), centred.clone()];
        let minimal = loop {
            let next = (powers.last()? * &centred).remainder(&modulus);
            let known = powers.iter().map(|power| field.fraction(power, t)).collect();
            match self.weights(known, &field.fraction(&next, t)) {
                Some(weights) => break weights,
                None if powers.len() < modulus.degree() => powers.push(next),
                None => return None,
            }
        };
        let factor = conjugate_factor(&powers, &modulus)?;
        Some(
            plain
                + match (&minimal[..], &factor[..]) {
                    ([square, linear], [even, odd]) if linear.is_zero() => {
                        self.arctangents(square, even, odd, t)?
                    }
                    _ => {
                        let in_root = |coefficients: &mut dyn Iterator<Item = Element>| -> Expr {
                            coefficients.zip(0i64..).map(|(c, k)| self.short(&c) * NAMES.root.pow(k)).sum()
                        };
                        let polynomial =
                            NAMES.root.pow(minimal.len()) - in_root(&mut minimal.iter().cloned());
                        let factor = in_root(&mut factor.iter().map(|part| field.fraction(part, t)));
                        let parts = [polynomial, &NAMES.root * LOG.call([factor])];
                        ROOT_SUM.call(parts.map(|part| LAMBDA.call([&NAMES.root, &part])))
                    }
                },
        )
    }

    /// Takes from the poles the logarithms that the tower has, where that leaves fewer, and returns their sum.
    pub(super) fn known_logarithms(&self, poles: &mut Vec<Pole>) -> Element {
        let mut sum = Element::zero();
        for monomial in self.monomials.iter().rev() {
            let Kind::Primitive { argument: Some(argument) } = &monomial.kind else { continue };
            let argument = argument.factored();
            let place = |prime: &Prime| {
                poles.iter().position(|pole| pole.prime == *prime && pole.residue.degree() == 0)
            };
            let own = argument.powers().iter().filter(|power| self.varies(&power.0));
            let own: Option<Vec<(usize, i32)>> =
                own.map(|(prime, exponent)| Some((place(prime)?, *exponent))).collect();
            let Some(own) = own else { continue };
            let Some(weight) =
                own.last().map(|(at, e)| poles[*at].residue.coefficient(0) / Element::from(*e))
            else {
                continue;
            };
            for (at, exponent) in own {
                poles[at].residue = &poles[at].residue - &(&weight * Element::from(exponent)).into();
            }
            poles.retain(|pole| !pole.residue.is_zero());
            sum += weight * self.field.element(monomial.index);
        }
        sum
    }

    /// The logarithm of `argument`, up to a constant.
    pub(super) fn logarithm(&self, argument: &Element) -> Expr {
        let argument = self.resolved(argument).factored();
        let spelled = |(prime, exponent): &(Prime, i32)| {
            let sum = self.short(&self.power(prime, 1));
            LOG.call([if sum.is_sum() && sum.has_minus_sign() { -sum } else { sum }]) * *exponent
        };
        argument.powers().iter().map(spelled).filter(crate::names::varies).sum()
    }

    /// The sum of `r*log(even + r*odd)` over both roots `r` of `square`.
    fn arctangents(&self, square: &Element, even: &Univariate, odd: &Univariate, t: usize) -> Option<Expr> {
        let field = &self.field;
        let (k, mut arguments) = (-&square.recip(), Vec::new());
        let (mut above, mut below) = (even.clone(), odd.clone());
        // Arctangents of polynomials do not jump where `odd` vanishes.
        while below.degree() > 0 && is_negative_element(field, square) {
            let d = below.inverse_modulo(&above)?;
            let c = (&(&d * &below) - &Univariate::one()).div_rem(&above).0;
            arguments.push(field.fraction(&(&(&above * &d) + &(&below * &c).scale(&k.recip())), t));
            (above, below) = (d, c);
        }
        arguments.push(field.fraction(&above, t) / field.fraction(&below, t));
        let arc = |z: &Element| pending(NAMES.arc.call([self.short(&k), self.short(z)])) * 2;
        Some(arguments.iter().map(arc).sum())
    }
}

/// The monic factor of `modulus` at whose roots the residue is `r`, by powers of `r`. `powers` are those of
/// the residue, below the degree of its minimal polynomial.
fn conjugate_factor(powers: &[Univariate], modulus: &Univariate) -> Option<Vec<Univariate>> {
    let degree = Some(modulus.degree() / powers.len()).filter(|d| d * powers.len() == modulus.degree())?;
    let monomial = |exponent| Univariate::term(Element::one(), exponent);
    let products =
        powers.iter().flat_map(|power| (0..degree).map(move |k| (power * &monomial(k)).remainder(modulus)));
    let columns: Vec<Univariate> = products.chain([-&monomial(degree)]).collect();
    let rows = (0..modulus.degree()).map(|k| columns.iter().map(move |column| column.coefficient(k)));
    let solution = Echelon::of(Fractions, rows).solve(modulus.degree())?;
    let mut parts: Vec<Univariate> =
        solution.chunks(degree).map(|part| Univariate::of(part.to_vec())).collect();
    parts[0] = &parts[0] + &monomial(degree);
    Some(parts)
}
