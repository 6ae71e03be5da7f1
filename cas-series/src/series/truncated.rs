//! Generalised power series in a small positive `w`: real exponents, and any expressions as coefficients.
//!
//! Precision is a number of terms, not an order, so that the exponents need not be known beforehand.

use std::cmp::Ordering;

use cas_core::effort::give_up;
use cas_core::{Expr, Truth, budget};
use cas_simplify::decide;
use cas_simplify::decide::is_zero;
use cas_simplify::polish::normal;

#[derive(Clone, Debug)]
pub struct Term {
    pub exponent: Expr,
    pub coefficient: Expr,
}

#[derive(Clone, Debug, Default)]
pub struct Series {
    /// By rising exponent. A coefficient may be a hidden zero.
    pub terms: Vec<Term>,
    /// The exponent from which terms are missing; `None` if none are.
    pub order: Option<Expr>,
}

/// Gives up where the order of two exponents is unknown.
pub fn compare(a: &Expr, b: &Expr) -> Ordering {
    if a == b { Ordering::Equal } else { decide::compare(a, b).unwrap_or_else(|| give_up()) }
}

fn least(a: Option<Expr>, b: Option<Expr>) -> Option<Expr> {
    a.into_iter().chain(b).min_by(compare)
}

impl Series {
    pub fn monomial(coefficient: Expr, exponent: Expr) -> Self {
        let terms = if coefficient.is_zero() { Vec::new() } else { vec![Term { exponent, coefficient }] };
        Self { terms, order: None }
    }

    pub fn constant(value: Expr) -> Self {
        Self::monomial(value, Expr::zero())
    }

    /// Sorts the terms, adds up the like ones and keeps the first `length`.
    fn collect(mut loose: Vec<Term>, order: Option<Expr>, length: usize) -> Self {
        budget::spend(20 * loose.len() as u64);
        loose.retain(|term| order.as_ref().is_none_or(|order| compare(&term.exponent, order).is_lt()));
        loose.sort_by(|a, b| compare(&a.exponent, &b.exponent));
        let mut terms = Vec::new();
        for like in loose.chunk_by(|a, b| compare(&a.exponent, &b.exponent).is_eq()) {
            let exponent = like[0].exponent.clone();
            if terms.len() == length {
                return Self { terms, order: Some(exponent) };
            }
            let coefficient = normal(&Expr::sum(like.iter().map(|term| &term.coefficient)));
            budget::spend(10 * coefficient.size() as u64);
            if coefficient.has_infinity() {
                give_up();
            } else if !coefficient.is_zero() {
                terms.push(Term { exponent, coefficient });
            }
        }
        Self { terms, order }
    }

    pub fn sum(parts: impl IntoIterator<Item = Self>, length: usize) -> Self {
        let (mut terms, mut order) = (Vec::new(), None);
        for part in parts {
            terms.extend(part.terms);
            order = least(order, part.order);
        }
        Self::collect(terms, order, length)
    }

    /// A lower bound on the exponents; `None` for 0.
    pub fn valuation(&self) -> Option<&Expr> {
        self.terms.first().map(|term| &term.exponent).or(self.order.as_ref())
    }

    pub fn times(&self, other: &Self, length: usize) -> Self {
        self.times_below(other, None, length)
    }

    fn times_below(&self, other: &Self, bound: Option<Expr>, length: usize) -> Self {
        let error = |a: &Self, b: &Self| Some(a.order.as_ref()? + b.valuation()?);
        let order = least(bound, least(error(self, other), error(other, self)));
        let mut terms = Vec::new();
        for a in &self.terms {
            for b in &other.terms {
                let exponent = &a.exponent + &b.exponent;
                if order.as_ref().is_some_and(|order| compare(&exponent, order).is_ge()) {
                    break;
                }
                terms.push(Term { exponent, coefficient: &a.coefficient * &b.coefficient });
            }
        }
        Self::collect(terms, order, length)
    }

    /// The product with `factor*w^shift`.
    pub fn scaled(&self, factor: &Expr, shift: &Expr) -> Self {
        self.times(&Self::monomial(factor.clone(), shift.clone()), usize::MAX)
    }

    pub fn map(&self, change: impl Fn(&Term) -> Term) -> Self {
        Self::collect(self.terms.iter().map(change).collect(), self.order.clone(), usize::MAX)
    }

    /// The same without the hidden zeros that lead it.
    pub fn trimmed(mut self) -> Self {
        while let Some(Term { coefficient, .. }) = self.terms.first() {
            match is_zero(coefficient) {
                Truth::Yes => self.terms.remove(0),
                Truth::Unknown if !coefficient.has_symbols() => give_up(),
                _ => break,
            };
        }
        self
    }

    /// `c*w^e` and `u` of `c*w^e*(1 + u)`, or `None` if no term is known.
    pub fn factored(self) -> Option<(Term, Self)> {
        let mut rest = self.trimmed();
        let lead = (!rest.terms.is_empty()).then(|| rest.terms.remove(0))?;
        let rest = rest.scaled(&lead.coefficient.recip(), &-&lead.exponent);
        Some((lead, rest))
    }

    /// The terms that grow, the constant, and the terms that vanish; `None` if the constant is not known.
    pub fn around_constant(self) -> Option<(Self, Expr, Self)> {
        let (Self { terms, order }, zero) = (self.trimmed(), Expr::zero());
        if order.as_ref().is_some_and(|order| compare(order, &zero).is_le()) {
            return None;
        }
        let part =
            |side| terms.iter().filter(|term| compare(&term.exponent, &zero) == side).cloned().collect();
        let constant: Vec<Term> = part(Ordering::Equal);
        Some((
            Self { terms: part(Ordering::Less), order: None },
            Expr::sum(constant.iter().map(|term| &term.coefficient)),
            Self { terms: part(Ordering::Greater), order },
        ))
    }

    /// The sum of `coefficient(k)*self^k`, for a series that vanishes. The coefficients are asked for in
    /// order, and the sum ends with an order term at the first that is not known.
    pub fn compose(&self, length: usize, mut coefficient: impl FnMut(usize) -> Option<Expr>) -> Self {
        let Some(valuation) = self.valuation() else {
            return Self::constant(coefficient(0).unwrap_or_else(|| give_up()));
        };
        let mut bound = least(Some(valuation * length), self.order.clone());
        let (mut power, mut parts) = (Self::constant(Expr::one()), Vec::new());
        for k in 0..length {
            let Some(factor) = coefficient(k) else {
                bound = least(bound, Some(valuation * k));
                break;
            };
            parts.push(power.scaled(&factor, &Expr::zero()));
            power = power.times_below(self, bound.clone(), length);
            if power.terms.is_empty() {
                bound = least(bound, power.order);
                break;
            }
        }
        parts.push(Self { terms: Vec::new(), order: bound });
        Self::sum(parts, length)
    }

    pub fn derivative(&self) -> Self {
        let scaled =
            self.map(|term| Term { coefficient: &term.coefficient * &term.exponent, ..term.clone() });
        scaled.scaled(&Expr::one(), &Expr::from(-1))
    }

    /// The integral from 0. Gives up if that diverges.
    pub fn integral(&self) -> Self {
        self.scaled(&Expr::one(), &Expr::one()).map(|term| match compare(&term.exponent, &Expr::zero()) {
            Ordering::Greater => Term { coefficient: &term.coefficient / &term.exponent, ..term.clone() },
            _ => give_up(),
        })
    }

    pub fn to_expr(&self, w: &Expr) -> Expr {
        Expr::sum(self.terms.iter().map(|term| &term.coefficient * w.pow(&term.exponent)))
    }
}
