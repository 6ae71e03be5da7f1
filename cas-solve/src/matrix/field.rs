//! A matrix's entries as polynomials, and what those polynomials are really worth.
//!
//! Elimination treats `sin(x)`, `cos(x)` or `sqrt(2)` as independent variables, so that its divisions are exact.
//! Their relations only matter in the choice of pivots, which asks about the true value.

use cas_core::{Error, Expr, Result, Truth, View, decimals};
use cas_poly::{Generators, Poly, RationalFunction, Tower};

use super::Matrix;

const LARGEST_SIMPLIFIED: usize = 80;

pub(super) type Rows = Vec<Vec<Poly>>;

#[derive(Clone)]
pub(super) struct Field {
    pub generators: Generators,
    pub relations: Tower,
    /// Whether a polynomial that `relations` do not reduce to 0 is surely not 0.
    pub is_free: bool,
    /// The fewest digits of any float among the entries.
    digits: Option<u32>,
}

impl Field {
    /// The rows, each multiplied by the least common denominator of its entries, and those denominators.
    pub fn read(matrix: &Matrix) -> Result<(Self, Rows, Vec<Poly>)> {
        let (exact, digits) = matrix.without_floats();
        let mut generators = Generators::of(&exact.entries);
        let (mut rows, mut scales) = (Vec::new(), Vec::new());
        for row in exact.entries.chunks(exact.columns) {
            let read = |entry| {
                let unfit =
                    || Error::domain(format!("the entry {entry} is not a finite value that commutes"));
                generators.fraction(entry).ok_or_else(unfit)
            };
            let row: Vec<RationalFunction> = row.iter().map(read).collect::<Result<_>>()?;
            let scale = row.iter().fold(Poly::one(), |scale, entry| scale.lcm(entry.denominator()));
            rows.push(
                row.iter().map(|entry| entry.numerator() * divided(&scale, entry.denominator())).collect(),
            );
            scales.push(scale);
        }
        let is_unknown = |expr: &Expr| expr.as_symbol().is_some() && !expr.equals_zero().is_yes();
        let is_free = generators.exprs().all(is_unknown);
        Ok((Self { relations: generators.number_field(), generators, is_free, digits }, rows, scales))
    }

    pub fn is_zero(&self, poly: &Poly) -> Truth {
        if poly.is_constant() {
            return poly.is_zero().into();
        }
        match self.relations.reduce(poly.clone().into()) {
            Some(reduced) if reduced.is_zero() || self.is_free => reduced.is_zero().into(),
            Some(reduced) => cas_simplify::is_identically_zero(&self.generators.expr(reduced.numerator())),
            None => Truth::Unknown,
        }
    }

    /// The quotient in lowest terms. The denominator is not 0.
    pub fn exact(&self, numerator: &Poly, denominator: &Poly) -> Expr {
        if self.is_zero(numerator).is_yes() {
            return Expr::zero();
        }
        let fraction = RationalFunction::new(numerator.clone(), denominator.clone());
        let reduced = fraction.and_then(|fraction| self.relations.reduce(fraction));
        let Some(reduced) = reduced else {
            return self.generators.expr(numerator) / self.generators.expr(denominator);
        };
        let rationalized =
            self.relations.is_small().then(|| self.relations.rationalize(reduced.clone())).flatten();
        // Clearing radicals below the bar pays unless it makes the denominator longer.
        let shorter =
            |other: &RationalFunction| other.denominator().term_count() <= reduced.denominator().term_count();
        self.generators.quotient(rationalized.as_ref().filter(|other| shorter(other)).unwrap_or(&reduced))
    }

    /// As a result: small ones obey the identities of their functions, so a rotation has the determinant 1.
    pub fn quotient(&self, numerator: &Poly, denominator: &Poly) -> Expr {
        let exact = self.exact(numerator, denominator);
        let is_call = |part: &Expr| matches!(part.view(), View::Call(..));
        let simpler = (exact.size() <= LARGEST_SIMPLIFIED && exact.any(is_call))
            .then(|| cas_simplify::simplify(&exact, None).ok());
        self.rounded(&simpler.flatten().unwrap_or(exact))
    }

    /// `exact` with floats for coefficients, if the matrix had any.
    pub fn rounded(&self, exact: &Expr) -> Expr {
        match self.digits {
            Some(digits) if !exact.is_zero() => {
                let one = decimals::decimal(&1.into(), digits);
                Expr::sum(exact.terms().iter().map(|term| {
                    let constant =
                        (!term.has_symbols()).then(|| decimals::rounded(term, digits).ok()).flatten();
                    constant.unwrap_or_else(|| term * &one)
                }))
            }
            _ => exact.clone(),
        }
    }
}

/// A quotient that is exact by construction.
pub(super) fn divided(dividend: &Poly, divisor: &Poly) -> Poly {
    if divisor.is_one() {
        return dividend.clone();
    }
    dividend.div_exact(divisor).expect("the divisor is a factor")
}

impl Matrix {
    /// The matrix with the fractions that its floats show, and the fewest digits that these had.
    pub(super) fn without_floats(&self) -> (Self, Option<u32>) {
        (self.map(decimals::exact), self.entries.iter().filter_map(decimals::digits).min())
    }
}
