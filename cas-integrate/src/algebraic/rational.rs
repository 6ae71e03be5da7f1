//! Rational functions: partial fractions, and Hermite reduction of each. The logarithmic parts are left
//! to the packs.

use cas_core::Expr;

use super::fractions::{digits, inverse, polynomial_part, principal_parts};
use super::product::{Product, Term};
use super::{hermite, shortest};
use crate::field::{Element, Univariate, X};
use crate::measure::weighted_size;
use crate::names::{NAMES, x};

/// The factors of `term` with their whole exponents, and last its numerator.
pub(super) fn powers<'a>(product: &'a Product, term: &'a Term) -> Vec<(&'a Univariate, i32)> {
    let factors = product.factors.iter().enumerate();
    let factors =
        factors.map(|(place, factor)| (&factor.poly, product.integer_exponent(term, place).unwrap_or(0)));
    factors.chain([(&term.numerator, 1)]).collect()
}

struct Integral<'a> {
    product: &'a Product,
    terms: Vec<Term>,
    /// The place of each simple pole, and the numerator over it.
    simple: Vec<(usize, Univariate)>,
}

impl Product {
    /// `numerator` times one power of one factor, and the locally constant part of `H`.
    fn plain_term(&self, numerator: Univariate, power: Option<(usize, i32)>) -> Term {
        let mut offsets: Vec<i32> =
            self.factors.iter().map(|factor| -factor.exponent.as_i32().unwrap_or(0)).collect();
        power.into_iter().for_each(|(place, exponent)| offsets[place] += exponent);
        Term { numerator, offsets }
    }
}

impl<'a> Integral<'a> {
    fn of_poles(product: &'a Product, term: &Term) -> Self {
        let mut integral = Self { product, terms: Vec::new(), simple: Vec::new() };
        for (place, numerators) in principal_parts(&powers(product, term)) {
            let p = &product.factors[place].poly;
            let slope = p.derivative();
            let inverse = if numerators.len() > 1 { inverse(&slope, p) } else { Univariate::default() };
            let mut carry = Univariate::default();
            for (order, numerator) in (0..numerators.len() as i32).rev().zip(&numerators) {
                let numerator = numerator + &carry;
                if order == 0 {
                    integral.simple.push((place, numerator));
                    break;
                }
                // numerator = s*p' + t*p, and s*p'/p^(order + 1) goes by parts.
                let s = (&numerator * &inverse).remainder(p);
                let part = s.scale(&Element::from(-order).recip());
                carry = &(&numerator - &(&s * &slope)).div_rem(p).0 - &part.derivative();
                integral.terms.push(product.plain_term(part, Some((place, -order))));
            }
        }
        integral
    }

    fn spell(&self, more: impl IntoIterator<Item = Term>, weight: usize) -> Expr {
        let product = self.product;
        let terms: Vec<Term> =
            self.terms.iter().cloned().chain(more).filter(|term| !term.numerator.is_zero()).collect();
        let logarithmic =
            self.simple.iter().filter(|(_, numerator)| !numerator.is_zero()).map(|(place, numerator)| {
                let (content, numerator) = numerator.primitive();
                let call = NAMES
                    .logarithmic
                    .call([&numerator.render(&product.field), &product.factors[*place].expr]);
                product.spell(&product.plain_term(content.into(), None), weight)
                    * NAMES.pending.call([call, Expr::one()])
            });
        product.spell_sum(&terms, weight) + logarithmic.sum::<Expr>()
    }
}

pub(super) fn integrate(product: &Product, weight: usize) -> Expr {
    let powers = powers(product, &product.whole);
    let degree: i64 = powers.iter().map(|(poly, exponent)| poly.degree() as i64 * i64::from(*exponent)).sum();
    let poles: Vec<usize> = (0..powers.len()).filter(|place| powers[*place].1 < 0).collect();
    let by_recurrence = |kept| {
        let reduction = hermite::reduce(product, kept)?;
        Some(Integral::of_poles(product, &reduction.remainder).spell(reduction.terms, weight))
    };
    let kept = product.highest_cofactor();
    let lowered: i64 = (0..powers.len())
        .filter(|at| Some(*at) != kept)
        .map(|at| powers[at].0.degree() as i64 * i64::from(powers[at].1))
        .sum();
    // A high power of a linear factor times a short polynomial is never worth multiplying out.
    if poles.is_empty()
        && kept.is_some_and(|place| powers[place].0.degree() == 1 && i64::from(powers[place].1) > lowered + 2)
        && let Some(short) = by_recurrence(kept)
    {
        return &product.constant * short;
    }
    let fractions = Integral::of_poles(product, &product.whole);
    let polynomial = polynomial_part(&powers).antiderivative();
    let monomials = polynomial
        .terms()
        .map(|(degree, part)| product.plain_term(Univariate::term(part.clone(), degree), None));
    let mut best = fractions.spell(monomials, weight);
    if weighted_size(&best, 1) > SHORT_ENOUGH || poles.is_empty() {
        if let [place] = poles[..]
            && let (p, order) = powers[place]
            && p.degree() == 1
            && p.terms().count() > 1
            && degree > 0
        {
            let in_powers_of_the_pole = || {
                let others = [&powers[..place], &powers[place + 1..]].concat();
                let all = digits(&others, p, (degree + 1 - i64::from(order)) as usize);
                let term = |(count, digit): (i32, &Univariate)| {
                    product.plain_term(
                        digit.scale(&(p.leading_coefficient() * Element::from(count)).recip()),
                        Some((place, count)),
                    )
                };
                Some(fractions.spell((1..).zip(&all[order.unsigned_abs() as usize..]).map(term), weight))
            };
            best = shortest(best, Some(in_powers_of_the_pole), weight);
        }
        let has_choice =
            kept.is_some() || (poles.len() > 1 && poles.iter().any(|place| powers[*place].1 < -1));
        best = shortest(best, has_choice.then_some(|| by_recurrence(kept)), weight);
    }
    &product.constant * best
}

/// No other form is tried for an answer of at most this size.
const SHORT_ENOUGH: usize = 30;

/// The rational function as a sum of monomials and fractions, over factors as coarse as it allows.
pub(crate) fn partial_fractions(function: &Expr) -> Option<Expr> {
    let product = Product::read(function).filter(|product| product.radicals.is_empty())?;
    let (field, powers) = (&product.field, powers(&product, &product.whole));
    let mut terms = vec![polynomial_part(&powers).render(field)];
    for (place, numerators) in principal_parts(&powers) {
        for (exponent, numerator) in (powers[place].1..).zip(&numerators) {
            let (content, numerator) = numerator.primitive();
            terms.push(
                field.render(&content) * numerator.render(field) * product.factors[place].expr.pow(exponent),
            );
        }
    }
    Some(terms.iter().flat_map(Expr::terms).map(|term| term * &product.constant).sum())
}

/// The polynomial as a product of its irreducible factors, if it has several. With `keep_even`, the
/// factors `f(x)` and `f(-x)` of a quadratic stay together.
pub(crate) fn split_denominator(polynomial: &Expr, keep_even: bool) -> Option<Expr> {
    let field = crate::field::of(&[polynomial]);
    let element = field.read(polynomial).factored();
    let mut factors: Vec<(cas_poly::Poly, i32)> = Vec::new();
    for (prime, exponent) in element.powers().iter().filter(|(prime, _)| prime.has(X)) {
        let poly = prime.to_poly();
        let mirrored = poly.substitute(X, &-cas_poly::Poly::variable(X)).primitive_part();
        match factors.iter_mut().find(|(other, count)| {
            keep_even && poly.degree(X) == 1 && *other == mirrored && count == exponent
        }) {
            Some((other, _)) => *other = &*other * &poly,
            None => factors.push((poly, *exponent)),
        }
    }
    let mut constant = field.render(&element.without(X));
    let spelled = factors.iter().map(|(poly, exponent)| {
        let expr = field.render_poly(poly);
        let flip = expr.subs(x(), Expr::zero()).has_minus_sign()
            && polynomial.subs(x(), Expr::zero()).has_minus_sign() == constant.has_minus_sign();
        if flip && exponent % 2 != 0 {
            constant = -&constant;
        }
        if flip { -expr } else { expr }.pow(*exponent)
    });
    let product: Expr = spelled.collect::<Vec<_>>().into_iter().product();
    (factors.len() > 1 || factors.iter().any(|(_, exponent)| *exponent > 1)).then(|| product * constant)
}
