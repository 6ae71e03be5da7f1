//! An integrand as a rational function times `H`, where `H'/H` is rational.
//!
//! `H` is never rewritten: it stays the product of radicals that the user wrote, and only its exponents at
//! each polynomial are used. So no branch is lost, and `(c*x^2)^p` needs no rule of its own.

use std::rc::Rc;

use cas_core::{Expr, Integer, View, budget};

use super::basis::coprime_basis;
use crate::cache::PRODUCTS;
use crate::field::{self, Element, Field, Univariate};
use crate::names::{NAMES, varies};
use crate::shape::is_rational;

pub(crate) struct Product {
    pub(super) field: Rc<Field>,
    /// The factors that are free of `x`.
    pub(super) constant: Expr,
    /// The rest of the integrand.
    pub(super) whole: Term,
    pub(super) factors: Vec<Factor>,
    /// The factors of `H`.
    pub(super) radicals: Vec<Radical>,
    /// The least `n` for which `H^n` is written as a rational function, and that function's constant.
    pub(super) power: Option<(i32, Element)>,
}

/// A member of the coprime basis.
pub(super) struct Factor {
    pub poly: Univariate,
    pub expr: Expr,
    /// Its exponent in `H`.
    pub exponent: Element,
}

pub(super) struct Radical {
    pub base: Expr,
    pub exponent: Expr,
    /// If `base^step` is rational: `step`, and that power's constant and exponents on the basis.
    pub rational_power: Option<(i32, Element, Vec<i32>)>,
}

/// `numerator * product of factor^offset * H`.
#[derive(Clone)]
pub(super) struct Term {
    pub numerator: Univariate,
    pub offsets: Vec<i32>,
}

/// Rational functions and their exponents, found by descending through products and powers.
#[derive(Default)]
struct Leaves {
    functions: Vec<Expr>,
    exponents: Vec<Expr>,
    /// The common denominator of every exponent on the way down, unless one is symbolic.
    order: Option<Integer>,
}

impl Leaves {
    fn collect(&mut self, expr: &Expr, exponent: &Expr) -> Option<()> {
        self.order =
            self.order.as_ref().and_then(|order| Some(order.lcm(exponent.as_rational()?.denominator())));
        if is_rational(expr) {
            self.functions.push(expr.clone());
            self.exponents.push(exponent.clone());
            return Some(());
        }
        budget::deeper(|| match expr.view() {
            View::Mul(factors) => factors.iter().try_for_each(|factor| self.collect(factor, exponent)),
            View::Pow(base, inner) if !varies(inner) => self.collect(base, &(exponent * inner)),
            View::Call(function, [shape, known @ ..]) if function == NAMES.formal => {
                known.iter().try_for_each(|order| self.collect(&Expr::one(), &(exponent / order)))?;
                self.collect(shape, exponent)
            }
            _ => None,
        })
    }
}

impl Product {
    pub(super) fn read(integrand: &Expr) -> Option<Rc<Self>> {
        PRODUCTS.remembered(integrand, || Self::analyse(integrand).map(Rc::new))
    }

    fn analyse(integrand: &Expr) -> Option<Self> {
        let mut leaves = Leaves { order: Some(Integer::ONE), ..Leaves::default() };
        let (mut constants, mut rational, mut radicals) = (Vec::new(), Vec::new(), Vec::new());
        for factor in integrand.factors() {
            let (base, exponent) = factor.base_and_exponent();
            if !varies(factor) {
                constants.push(factor);
            } else if is_rational(factor) {
                rational.push((
                    base.clone(),
                    i32::try_from(exponent.as_i64()?).ok().filter(|n| n.abs() < 1 << 20)?,
                ));
            } else {
                let first = leaves.functions.len();
                leaves.collect(factor, &Expr::one())?;
                radicals.push((base, exponent, first..leaves.functions.len()));
            }
        }
        let field = field::of(&[integrand]);
        let exponents: Vec<Element> = leaves.exponents.iter().map(|exponent| field.read(exponent)).collect();
        let in_h = exponents.len();
        let functions: Vec<Expr> =
            leaves.functions.into_iter().chain(rational.iter().map(|(base, _)| base.clone())).collect();
        let (members, scales) = coprime_basis(&field, &functions, |place| place < in_h);
        if scales.iter().any(Element::is_zero) {
            return None;
        }

        let scale = rational
            .iter()
            .zip(&scales[in_h..])
            .fold(Element::one(), |all, ((_, count), scale)| all * scale.pow(*count));
        let offset = |counts: &[i32]| {
            rational
                .iter()
                .zip(&counts[in_h..])
                .try_fold(0i32, |sum, ((_, a), b)| sum.checked_add(a.checked_mul(*b)?))
        };
        let whole = Term {
            numerator: scale.into(),
            offsets: members.iter().map(|member| offset(&member.counts)).collect::<Option<_>>()?,
        };
        let order =
            leaves.order.and_then(|order| i32::try_from(order.to_i64()?).ok()).filter(|order| *order < 1000);
        let power = order.and_then(|order| {
            let raised = |(scale, exponent): (&Element, &Element)| {
                Some(scale.pow((exponent * Element::from(order)).as_i32()?))
            };
            Some((
                order,
                scales
                    .iter()
                    .zip(&exponents)
                    .map(raised)
                    .try_fold(Element::one(), |all, part| Some(all * part?))?,
            ))
        });
        let radicals = radicals.into_iter().map(|(base, exponent, places)| {
            let step = match base.args_of(NAMES.formal) {
                Some([shape]) => (shape.base_and_exponent().1 == &Expr::fraction(1, 2)).then_some(2),
                _ => is_rational(base).then_some(1),
            };
            let counts = || members.iter().map(|member| member.counts[places.start]).collect();
            let rational_power =
                step.filter(|_| places.len() == 1).map(|step| (step, scales[places.start].clone(), counts()));
            Radical { base: base.clone(), exponent: exponent.clone(), rational_power }
        });
        let radicals = radicals.collect();
        let factors = members.into_iter().map(|member| {
            let shares: Vec<Element> =
                exponents.iter().zip(&member.counts).map(|(e, count)| e * Element::from(*count)).collect();
            Factor { poly: member.poly, expr: member.expr, exponent: Element::sum(&shares) }
        });
        Some(Self {
            constant: Expr::product(constants),
            whole,
            factors: factors.collect(),
            radicals,
            power,
            field,
        })
    }

    /// Whether `H` is a rational function times something locally constant.
    pub(super) fn is_rational(&self) -> bool {
        self.factors.iter().all(|factor| factor.exponent.as_i32().is_some())
    }

    /// The exponent of the factor at `place` in `term`, with its share of `H`.
    pub(super) fn exponent(&self, term: &Term, place: usize) -> Element {
        &self.factors[place].exponent + Element::from(term.offsets[place])
    }

    /// The same, if it is an integer.
    pub(super) fn integer_exponent(&self, term: &Term, place: usize) -> Option<i32> {
        Some(self.factors[place].exponent.as_i32()? + term.offsets[place])
    }

    /// The sum with the highest positive integer power, if that is high enough to be worth keeping whole.
    pub(super) fn highest_cofactor(&self) -> Option<usize> {
        let sums = (0..self.factors.len()).filter(|place| self.factors[*place].poly.terms().count() > 1);
        let powers = sums.filter_map(|place| Some((self.integer_exponent(&self.whole, place)?, place)));
        powers.max().filter(|(exponent, _)| *exponent >= 2).map(|(_, place)| place)
    }

    /// Moves `count` powers of the factor at `place` into the numerator.
    pub(super) fn absorb(&self, term: &mut Term, place: usize, count: i32) {
        term.numerator = &term.numerator * &self.factors[place].poly.pow(count as usize);
        term.offsets[place] -= count;
    }

    /// The integrand with all positive integer powers, but the one at `kept`, multiplied out.
    pub(super) fn expanded(&self, kept: Option<usize>) -> Term {
        let mut term = self.whole.clone();
        for place in (0..self.factors.len()).filter(|place| Some(*place) != kept) {
            if let Some(count @ 1..) = self.integer_exponent(&term, place) {
                self.absorb(&mut term, place, count);
            }
        }
        term
    }
}
