//! Hands the remainder of a reduction to the packs.
//!
//! `master(n, p, s, circle)` is the integral of `n*h/p`. Here `n` is a power of `x`, `p` is 1 or a square-free
//! polynomial, and `h` is a branch of the product of powers `s`: if the exponents of `s` have the common
//! denominator `k`, then `h^k = s^k`. A rule that uses only this holds for all complex values.

use cas_core::{Expr, Integer};

use super::fractions::{digits, polynomial_part, principal_parts};
use super::product::{Factor, Product, Term};
use super::rational::powers;
use crate::field::{Element, Univariate};
use crate::names::{NAMES, x};
use crate::roots::{any_root_of, is_negative_element};
use crate::shape::is_rational;

/// The radical of a master integral. The integrand's own is `scale` times `value`.
struct Branch {
    shape: Expr,
    value: Expr,
    scale: Expr,
}

impl Product {
    fn fractional_places(&self) -> impl Iterator<Item = usize> {
        (0..self.factors.len()).filter(|place| self.factors[*place].exponent.as_i32().is_none())
    }

    /// `term` with 1 for its numerator and for its factors with integer exponents.
    fn radical_of(&self, term: &Term) -> Term {
        let offset =
            |(place, offset): (usize, &i32)| offset - self.integer_exponent(term, place).unwrap_or(0);
        Term { numerator: Univariate::one(), offsets: term.offsets.iter().enumerate().map(offset).collect() }
    }

    fn branch(&self, term: &Term) -> Branch {
        let actual = self.spell(&self.radical_of(term), 1);
        let mut parts: Vec<(Expr, Element)> = self
            .fractional_places()
            .map(|place| (self.factors[place].expr.clone(), self.exponent(term, place)))
            .collect();
        let shape = |parts: &[(Expr, Element)]| {
            parts.iter().map(|(base, exponent)| base.pow(self.field.render(exponent))).product::<Expr>()
        };
        let order = parts.iter().try_fold(Integer::ONE, |order, (_, exponent)| {
            Some(order.lcm(exponent.as_rational()?.denominator()))
        });
        match (&self.power, order) {
            (Some((written, constant)), Some(order)) if order == (*written).into() => {
                let mut constant = constant.clone();
                let is_odd = |exponent: &Element| {
                    (exponent * Element::from(*written)).as_i32().is_some_and(|n| n % 2 != 0)
                };
                // An even root of a negative constant would bring in I, so a radicand takes the sign.
                if written % 2 == 0
                    && is_negative_element(&self.field, &constant)
                    && let Some((base, _)) = parts.iter_mut().rev().find(|(_, exponent)| is_odd(exponent))
                {
                    (*base, constant) = (-&*base, -&constant);
                }
                let scale = any_root_of(&self.field, &constant, *written);
                Branch { shape: shape(&parts), value: actual / &scale, scale }
            }
            (_, None) => Branch { shape: shape(&parts), value: actual, scale: Expr::one() },
            _ => {
                let own_root = |(base, exponent): &(Expr, Element)| {
                    let (formal, exponent) = (NAMES.formal.call([base.sqrt()]), self.field.render(exponent));
                    if (&exponent * 2).is_integer() && actual.has(&formal) {
                        formal.pow(exponent * 2)
                    } else {
                        base.pow(exponent)
                    }
                };
                let value: Expr = parts.iter().map(own_root).product();
                Branch { shape: shape(&parts), scale: actual / &value, value }
            }
        }
    }
}

pub(super) fn pending(product: &Product, remainder: &Term, circle: &Expr) -> Expr {
    if remainder.numerator.is_zero() {
        return Expr::zero();
    }
    let (Branch { shape, value, scale }, powers) = (product.branch(remainder), powers(product, remainder));
    let mut fractions = vec![(Expr::one(), polynomial_part(&powers))];
    for (place, mut numerators) in principal_parts(&powers) {
        fractions.push((product.factors[place].expr.clone(), numerators.remove(0)));
    }
    let masters =
        fractions.iter().flat_map(|(pole, numerator)| numerator.terms().map(move |term| (pole, term)));
    let master = |(pole, (degree, coefficient)): (&Expr, (usize, &Element))| {
        let call = NAMES.master.call([&x().pow(degree), pole, &shape, circle]);
        Expr::product([&product.field.render(coefficient), &scale, &NAMES.pending.call([&call, &value])])
    };
    masters.map(master).sum()
}

/// The radicals of a product of powers, on coprime polynomials and with exponents between -1 and 0.
pub(crate) fn shape(integrand: &Expr) -> Option<Expr> {
    let product = Product::read(integrand)?;
    let part = |place: usize| {
        let exponent = &product.factors[place].exponent;
        let whole = exponent.as_rational().map_or(Integer::ZERO, |exponent| exponent.ceiling());
        product.factors[place].expr.pow(product.field.render(exponent) - whole)
    };
    Some(product.fractional_places().map(part).product())
}

impl Product {
    /// The powers of the coprime polynomials in `term`.
    fn plain(&self, term: &Term) -> Expr {
        let power = |(place, factor): (usize, &Factor)| {
            factor.expr.pow(self.field.render(&self.exponent(term, place)))
        };
        self.factors.iter().enumerate().map(power).product()
    }
}

/// The powers of coprime polynomials of which a product with radicals is a locally constant multiple.
pub(crate) fn plain_powers(integrand: &Expr) -> Option<Expr> {
    let product = Product::read(Some(integrand).filter(|integrand| !is_rational(integrand))?)?;
    Some(product.plain(&product.whole))
}

/// The integral as pending hypergeometric series, with no reduction: one series for the whole product, or
/// with `termwise` one for each term of its polynomial cofactor.
pub(crate) fn as_series(integrand: &Expr, termwise: bool) -> Option<Expr> {
    let product = Product::read(integrand).filter(|product| !product.is_rational())?;
    let series = |term: &Term| {
        let shape = product.plain(term) * x().pow(term.numerator.degree());
        product.spell(term, 1) * NAMES.pending.call([NAMES.series.call([shape]), Expr::one()])
    };
    if !termwise {
        return Some(&product.constant * series(&product.whole));
    }
    let Term { numerator, offsets } = product.expanded(None);
    if numerator.degree() == 0 {
        return None;
    }
    let linear = product.fractional_places().filter(|place| product.factors[*place].poly.degree() == 1);
    let terms: Vec<Term> = match linear.min_by_key(|place| product.factors[*place].expr.size()) {
        Some(place) => (0..)
            .zip(digits(&[(&numerator, 1)], &product.factors[place].poly, numerator.degree() + 1))
            .map(|(count, digit)| {
                let mut offsets = offsets.clone();
                offsets[place] += count;
                Term { numerator: digit, offsets }
            })
            .collect(),
        None => numerator
            .terms()
            .map(|(degree, part)| Term {
                numerator: Univariate::term(part.clone(), degree),
                offsets: offsets.clone(),
            })
            .collect(),
    };
    Some(&product.constant * terms.iter().filter(|term| !term.numerator.is_zero()).map(series).sum::<Expr>())
}

/// `[K, R]` with the product `integrand`, if that is a rational function `R` times a locally constant `K`.
pub(crate) fn branch_and_rational(integrand: &Expr) -> Option<[Expr; 2]> {
    let product = Product::read(integrand).filter(|product| product.is_rational())?;
    let Term { numerator, offsets } = product.radical_of(&product.whole);
    let branch = product.spell(&Term { numerator: &numerator * &product.whole.numerator, offsets }, 1);
    let power = |place: usize| {
        Some(product.factors[place].expr.pow(product.integer_exponent(&product.whole, place)?))
    };
    Some([branch * &product.constant, (0..product.factors.len()).map(power).product::<Option<Expr>>()?])
}
