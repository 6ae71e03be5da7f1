//! Generalised power series in a small positive `w`: real exponents, and any expressions as coefficients.
//!
//! Precision is a number of terms, not an order, so that the exponents need not be known beforehand.

use std::cmp::Ordering;

use cas_core::{Expr, Truth, budget};
use cas_simplify::decide::{self, is_zero};
use cas_simplify::polish::normal;

use crate::obstacle::{Obstacle, Outcome};

#[derive(Clone, Debug)]
pub(crate) struct Term {
    pub exponent: Expr,
    pub coefficient: Expr,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Series {
    /// By rising exponent. A coefficient may be a hidden zero.
    pub terms: Vec<Term>,
    /// The exponent from which terms are missing; `None` if none are.
    pub order: Option<Expr>,
}

pub(crate) fn compare(a: &Expr, b: &Expr) -> Outcome<Ordering> {
    if a == b { Ok(Ordering::Equal) } else { decide::compare(a, b).ok_or(Obstacle::UnknownSign) }
}

pub(crate) fn least(a: Option<Expr>, b: Option<Expr>) -> Outcome<Option<Expr>> {
    match (a, b) {
        (Some(a), Some(b)) => Ok(Some(if compare(&a, &b)?.is_le() { a } else { b })),
        (a, b) => Ok(a.or(b)),
    }
}

fn is_below(exponent: &Expr, order: Option<&Expr>) -> Outcome<bool> {
    order.map_or(Ok(true), |order| Ok(compare(exponent, order)?.is_lt()))
}

impl Series {
    pub fn monomial(coefficient: Expr, exponent: Expr) -> Self {
        let terms = if coefficient.is_zero() { Vec::new() } else { vec![Term { exponent, coefficient }] };
        Self { terms, order: None }
    }

    pub fn constant(value: Expr) -> Self {
        Self::monomial(value, Expr::zero())
    }

    /// A series of which only the order is known.
    pub fn unknown(order: Option<Expr>) -> Self {
        Self { terms: Vec::new(), order }
    }

    /// Sorts the terms, adds up the like ones and keeps the first `length`.
    fn collect(loose: Vec<Term>, order: Option<Expr>, length: usize) -> Outcome<Self> {
        budget::spend(20 * loose.len() as u64);
        let mut groups: Vec<(Expr, Vec<Expr>)> = Vec::new();
        for Term { exponent, coefficient } in loose {
            if !is_below(&exponent, order.as_ref())? {
                continue;
            }
            let mut obstacle = None;
            let place = groups.binary_search_by(|(known, _)| {
                compare(known, &exponent).inspect_err(|met| obstacle = Some(*met)).unwrap_or(Ordering::Equal)
            });
            match obstacle.map_or(Ok(place), Err)? {
                Ok(at) => groups[at].1.push(coefficient),
                Err(at) => groups.insert(at, (exponent, vec![coefficient])),
            }
        }
        let mut terms = Vec::new();
        for (exponent, like) in groups {
            if terms.len() == length {
                return Ok(Self { terms, order: Some(exponent) });
            }
            let coefficient = normal(&Expr::sum(like));
            budget::spend(10 * coefficient.size() as u64);
            Obstacle::UnknownExpansion.if_met(coefficient.has_infinity())?;
            terms.extend((!coefficient.is_zero()).then_some(Term { exponent, coefficient }));
        }
        Ok(Self { terms, order })
    }

    pub fn sum(parts: impl IntoIterator<Item = Self>, length: usize) -> Outcome<Self> {
        let (mut terms, mut order) = (Vec::new(), None);
        for part in parts {
            terms.extend(part.terms);
            order = least(order, part.order)?;
        }
        Self::collect(terms, order, length)
    }

    /// A lower bound on the exponents; `None` for 0.
    pub fn valuation(&self) -> Option<&Expr> {
        self.terms.first().map(|term| &term.exponent).or(self.order.as_ref())
    }

    pub fn times(&self, other: &Self, length: usize) -> Outcome<Self> {
        self.times_below(other, None, length)
    }

    fn times_below(&self, other: &Self, bound: Option<Expr>, length: usize) -> Outcome<Self> {
        let error = |a: &Self, b: &Self| Some(a.order.as_ref()? + b.valuation()?);
        let order = least(bound, least(error(self, other), error(other, self))?)?;
        let mut terms = Vec::new();
        for a in &self.terms {
            for b in &other.terms {
                let exponent = &a.exponent + &b.exponent;
                if !is_below(&exponent, order.as_ref())? {
                    break;
                }
                terms.push(Term { exponent, coefficient: &a.coefficient * &b.coefficient });
            }
        }
        Self::collect(terms, order, length)
    }

    /// The product with `factor*w^shift`.
    pub fn scaled(&self, factor: &Expr, shift: &Expr) -> Outcome<Self> {
        self.times(&Self::monomial(factor.clone(), shift.clone()), usize::MAX)
    }

    /// The series with other coefficients.
    pub fn map(&self, change: impl Fn(&Term) -> Outcome<Expr>) -> Outcome<Self> {
        let terms = self.terms.iter().map(|term| Ok(Term { coefficient: change(term)?, ..term.clone() }));
        Self::collect(terms.collect::<Outcome<_>>()?, self.order.clone(), usize::MAX)
    }

    /// The same without the hidden zeros that lead it.
    pub fn trimmed(mut self) -> Outcome<Self> {
        while let Some(Term { coefficient, .. }) = self.terms.first() {
            match is_zero(coefficient) {
                Truth::Yes => self.terms.remove(0),
                Truth::Unknown if !coefficient.has_symbols() => return Err(Obstacle::UnknownSign),
                _ => break,
            };
        }
        Ok(self)
    }

    /// `c*w^e` and `u` of `c*w^e*(1 + u)`.
    pub fn factored(self) -> Outcome<(Term, Self)> {
        let mut rest = self.trimmed()?;
        Obstacle::TooFewTerms.if_met(rest.terms.is_empty())?;
        let lead = rest.terms.remove(0);
        let rest = rest.scaled(&lead.coefficient.recip(), &-&lead.exponent)?;
        Ok((lead, rest))
    }

    /// The terms that grow, the constant, and the terms that vanish.
    pub fn around_constant(self) -> Outcome<(Self, Expr, Self)> {
        let (Self { terms, order }, zero) = (self.trimmed()?, Expr::zero());
        Obstacle::TooFewTerms.if_met(!is_below(&zero, order.as_ref())?)?;
        let (mut large, mut constant, mut small) = (Self::default(), zero.clone(), Self::unknown(order));
        for term in terms {
            match compare(&term.exponent, &zero)? {
                Ordering::Less => large.terms.push(term),
                Ordering::Equal => constant = term.coefficient,
                Ordering::Greater => small.terms.push(term),
            }
        }
        Ok((large, constant, small))
    }

    /// The sum of `coefficient(k)*self^k`, for a series that vanishes. The coefficients are asked for in
    /// order, and the sum ends with an order term at the first that is not known.
    pub fn compose(
        &self,
        length: usize,
        mut coefficient: impl FnMut(usize) -> Option<Expr>,
    ) -> Outcome<Self> {
        let Some(valuation) = self.valuation() else {
            return coefficient(0).map(Self::constant).ok_or(Obstacle::UnknownExpansion);
        };
        let mut bound = least(Some(valuation * length), self.order.clone())?;
        let (mut power, mut parts) = (Self::constant(Expr::one()), Vec::new());
        for k in 0..length {
            let Some(factor) = coefficient(k) else {
                bound = least(bound, Some(valuation * k))?;
                break;
            };
            parts.push(power.scaled(&factor, &Expr::zero())?);
            power = power.times_below(self, bound.clone(), length)?;
            if power.terms.is_empty() {
                bound = least(bound, power.order)?;
                break;
            }
        }
        parts.push(Self::unknown(bound));
        Self::sum(parts, length)
    }

    pub fn derivative(&self) -> Outcome<Self> {
        self.map(|term| Ok(&term.coefficient * &term.exponent))?.scaled(&Expr::one(), &Expr::from(-1))
    }

    /// The integral from 0, if it converges.
    pub fn integral(&self) -> Outcome<Self> {
        self.scaled(&Expr::one(), &Expr::one())?.map(|term| {
            Obstacle::UnknownExpansion.if_met(compare(&term.exponent, &Expr::zero())?.is_le())?;
            Ok(&term.coefficient / &term.exponent)
        })
    }

    pub fn to_expr(&self, w: &Expr) -> Expr {
        Expr::sum(self.terms.iter().map(|term| &term.coefficient * w.pow(&term.exponent)))
    }
}
