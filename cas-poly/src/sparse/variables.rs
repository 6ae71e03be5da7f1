//! A polynomial seen through its variables: degrees, coefficients, derivatives and substitution.

use cas_core::{Integer, budget};

use super::{Monomial, Packing, Poly, Powers, degrees, used_bits};

/// The terms whose exponent of `variable` satisfies `change`, with what it makes of them.
fn lowered<M: Monomial>(
    packing: Packing,
    terms: &[(M, Integer)],
    variable: usize,
    change: impl Fn(u32, &Integer) -> Option<(u32, Integer)>,
) -> Poly {
    budget::spend(terms.len() as u64);
    let changed = terms.iter().filter_map(|(monomial, c)| {
        let (drop, c) = change(packing.exponent(monomial.words(), variable), c)?;
        Some((monomial.over(&packing.pack([(variable, drop)])), c))
    });
    Poly::from_sorted(packing, changed.collect())
}

fn grouped<M: Monomial>(packing: Packing, terms: &[(M, Integer)], variable: usize) -> Vec<(u32, Poly)> {
    budget::spend(terms.len() as u64);
    let mut groups: Vec<(u32, Vec<(M, Integer)>)> = Vec::new();
    for (monomial, c) in terms {
        let exponent = packing.exponent(monomial.words(), variable);
        let term = (monomial.over(&packing.pack([(variable, exponent)])), c.clone());
        match groups.binary_search_by(|group| exponent.cmp(&group.0)) {
            Ok(index) => groups[index].1.push(term),
            Err(index) => groups.insert(index, (exponent, vec![term])),
        }
    }
    groups.into_iter().rev().map(|(exponent, terms)| (exponent, Poly::from_sorted(packing, terms))).collect()
}

impl Poly {
    /// The degree in `variable`; 0 for the polynomial 0.
    pub fn degree(&self, variable: usize) -> u32 {
        self.terms().map(|term| term.exponent(variable)).max().unwrap_or(0)
    }

    /// The lowest exponent of `variable`; 0 for the polynomial 0.
    pub fn low_degree(&self, variable: usize) -> u32 {
        self.terms().map(|term| term.exponent(variable)).min().unwrap_or(0)
    }

    /// The greatest sum of the exponents of a term.
    pub fn total_degree(&self) -> u64 {
        self.terms().map(|term| term.total_degree()).max().unwrap_or(0)
    }

    /// The variables that occur, in rising order, with the degree in each.
    pub fn degrees(&self) -> Powers {
        with_terms!(self, |terms| self.packing.powers(degrees(self.packing, terms).words()).collect())
    }

    /// The variables that occur, in rising order.
    pub fn variables(&self) -> impl Iterator<Item = usize> + use<> {
        let used: Powers = with_terms!(self, |terms| self.packing.powers(used_bits(terms).words()).collect());
        used.into_iter().map(|(variable, _)| variable)
    }

    /// Whether `variable` occurs.
    pub fn has_variable(&self, variable: usize) -> bool {
        self.terms().any(|term| term.exponent(variable) != 0)
    }

    /// One more than the last variable that occurs.
    pub fn variable_count(&self) -> usize {
        self.variables().last().map_or(0, |last| last + 1)
    }

    /// The greatest monomial that divides every term, with coefficient 1.
    pub fn monomial_content(&self) -> Self {
        with_terms!(self, |terms| {
            let lowest = terms.last().map(|term| Clone::clone(&term.0)).unwrap_or_default();
            let common = terms.iter().fold(lowest, |common, term| self.packing.gcd(&common, &term.0));
            Self::from_sorted(self.packing, vec![(common, Integer::ONE)])
        })
    }

    /// The coefficient of `variable^exponent`, a polynomial in the other variables.
    pub fn coefficient(&self, variable: usize, exponent: u32) -> Self {
        with_terms!(self, |terms| lowered(self.packing, terms, variable, |e, c| (e == exponent)
            .then(|| (e, c.clone()))))
    }

    /// The coefficient of the highest power of `variable`.
    pub fn leading_coefficient_in(&self, variable: usize) -> Self {
        self.coefficient(variable, self.degree(variable))
    }

    /// The exponents of `variable` that occur, in rising order, with their coefficients.
    pub fn sparse_coefficients(&self, variable: usize) -> Vec<(u32, Self)> {
        with_terms!(self, |terms| grouped(self.packing, terms, variable))
    }

    /// The coefficients of `variable^0`, `variable^1` and so on; none for the polynomial 0.
    pub fn coefficients(&self, variable: usize) -> Vec<Self> {
        let mut dense = Vec::new();
        for (exponent, coefficient) in self.sparse_coefficients(variable) {
            // Work on the list keeps several of its size alive.
            budget::reserve(4.0 * f64::from(exponent) * size_of::<Self>() as f64, "the list of coefficients");
            dense.resize(exponent as usize, Self::zero());
            dense.push(coefficient);
        }
        dense
    }

    /// The sum of `coefficients[k] * variable^k`.
    pub fn from_coefficients(variable: usize, coefficients: &[Self]) -> Self {
        (0..).zip(coefficients).filter(|(_, c)| !c.is_zero()).map(|(k, c)| c.shift(variable, k)).sum()
    }

    /// This times `variable^exponent`.
    pub fn shift(&self, variable: usize, exponent: u32) -> Self {
        self * Self::monomial(1, [(variable, exponent)])
    }

    /// The partial derivative.
    pub fn derivative(&self, variable: usize) -> Self {
        with_terms!(self, |terms| lowered(self.packing, terms, variable, |e, c| (e > 0)
            .then(|| (1, c * Integer::from(e)))))
    }

    /// This with `value` in place of `variable`.
    pub fn substitute(&self, variable: usize, value: &Self) -> Self {
        self.substitute_fraction(variable, value, &Self::one())
    }

    /// This with `numerator/denominator` in place of `variable`, times `denominator^degree(variable)`.
    pub fn substitute_fraction(&self, variable: usize, numerator: &Self, denominator: &Self) -> Self {
        let mut coefficients = self.sparse_coefficients(variable);
        let Some((mut degree, mut sum)) = coefficients.pop() else { return Self::zero() };
        let mut scale = Self::one();
        for (exponent, coefficient) in coefficients.into_iter().rev() {
            scale *= denominator.pow(degree - exponent);
            sum = sum * numerator.pow(degree - exponent) + coefficient * &scale;
            degree = exponent;
        }
        if degree == 0 { sum } else { sum * numerator.pow(degree) }
    }

    /// The value where each variable has the value that `point` gives it.
    pub fn evaluate(&self, point: impl Fn(usize) -> Integer) -> Integer {
        budget::spend(self.term_count() as u64);
        self.terms().fold(Integer::ZERO, |sum, term| {
            sum + term.powers().fold(term.coefficient().clone(), |value, (v, e)| value * point(v).pow(e))
        })
    }

    /// Replaces each power `(variable, exponent)` in each term: this renames, inflates or deflates.
    pub fn map_powers(&self, change: impl Fn(usize, u32) -> (usize, u32)) -> Self {
        Self::from_terms(
            self.terms().map(|term| (term.coefficient().clone(), term.powers().map(|(v, e)| change(v, e)))),
        )
    }

    /// The quotient `q` and remainder `r` in `variable`, and the power `k` of the divisor's leading
    /// coefficient `c` for which `c^k * self = q * divisor + r`. Panics if the divisor is 0.
    pub fn pseudo_divide(&self, divisor: &Self, variable: usize) -> (Self, Self, u32) {
        assert!(!divisor.is_zero(), "division by the polynomial 0");
        let (degree, lead) = (divisor.degree(variable), divisor.leading_coefficient_in(variable));
        let (mut quotient, mut remainder, mut power) = (Self::zero(), self.clone(), 0);
        while let Some(gap) = remainder.degree(variable).checked_sub(degree).filter(|_| !remainder.is_zero())
        {
            let top = remainder.coefficient(variable, gap + degree);
            let factor = top.div_exact(&lead).unwrap_or_else(|| {
                (quotient, remainder, power) = (&quotient * &lead, &remainder * &lead, power + 1);
                top
            });
            let term = factor.shift(variable, gap);
            remainder -= &term * divisor;
            quotient += term;
        }
        (quotient, remainder, power)
    }
}
