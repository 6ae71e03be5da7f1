//! From expressions to polynomials and rational functions.

use cas_core::{Error, Expr, Integer, Rational, View, budget};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Generators, Laurent, Power};
use crate::{Poly, RationalFunction, Tower};

/// A term that is a number times powers of variables.
struct Monomial<'a> {
    coefficient: Option<&'a Rational>,
    powers: SmallVec<[(usize, i64); 4]>,
}

struct Reader<'a> {
    generators: &'a mut Generators,
    numbers: Tower,
    sums: FxHashMap<Expr, RationalFunction>,
}

impl Generators {
    /// `expr` as a rational function, with the relations of [`number_field`](Self::number_field) applied.
    ///
    /// `None` if it divides by zero, holds an infinity, or does not commute.
    pub fn fraction(&mut self, expr: &Expr) -> Option<RationalFunction> {
        if expr.has_infinity() || !expr.is_commutative() {
            return None;
        }
        Reader { numbers: self.number_field(), generators: self, sums: FxHashMap::default() }.sum(expr)
    }

    /// `expr` as a polynomial, if it is one with integer coefficients.
    pub fn poly(&mut self, expr: &Expr) -> Option<Poly> {
        let (numerator, denominator) = self.fraction(expr)?.into_parts();
        denominator.is_one().then_some(numerator)
    }

    /// Adds the powers of variables that `factor` is; false if it is no such product.
    fn extend_powers(&mut self, factor: &Expr, powers: &mut impl Extend<(usize, i64)>) -> bool {
        if let Some(known) = self.factors.get(factor) {
            powers.extend(known.iter().flatten().copied());
            return known.is_some();
        }
        let parts = self.powers(factor).filter(|parts| !parts.iter().any(|power| self.is_whole(power)));
        let found = parts.map(|parts| parts.iter().flat_map(|power| self.variables_of(power)).collect());
        self.factors.insert(factor.clone(), found);
        self.extend_powers(factor, powers)
    }

    /// Whether this is a whole power of something that is no generator.
    fn is_whole(&self, power: &Power) -> bool {
        power.unit.is_one() && power.multiple.is_integer() && self.is_read_by_parts(&power.base)
    }

    fn variables_of(&mut self, power: &Power) -> Laurent {
        let exponent = |root: i64| (&power.multiple * Rational::from(root)).to_i64();
        let known = self.index.get(&(power.base.clone(), power.unit.clone())).into_iter().flatten();
        if let Some(found) = known.filter_map(|&v| Some((v, exponent(self.list[v].root)?))).next() {
            return [found].into_iter().collect();
        }
        if let Some(mut rest) = power.base.as_rational().filter(|base| base.is_positive()).cloned() {
            let mut found = Laurent::new();
            for (variable, generator) in self.list.iter().enumerate().filter(|(_, g)| g.unit == power.unit) {
                let base =
                    generator.base.as_rational().filter(|base| base.is_integer() && base.is_positive());
                let (Some(base), Some(step)) = (base, exponent(generator.root)) else { continue };
                while rest.numerator().div_exact(base.numerator()).is_some() {
                    rest /= base;
                    found.push((variable, step));
                }
                while rest.denominator().div_exact(base.numerator()).is_some() {
                    rest *= base;
                    found.push((variable, -step));
                }
            }
            if rest.is_one() {
                return found;
            }
        }
        let root = power.multiple.denominator().to_i64().unwrap_or(1);
        [(self.add(&power.base, &power.unit, root), exponent(root).unwrap_or(1))].into_iter().collect()
    }
}

impl Reader<'_> {
    fn sum(&mut self, expr: &Expr) -> Option<RationalFunction> {
        budget::tick();
        if let Some(known) = self.sums.get(expr) {
            return Some(known.clone());
        }
        let (mut monomials, mut parts) = (Vec::with_capacity(expr.terms().len()), Vec::new());
        for term in expr.terms() {
            let (mut monomial, mut others) =
                (Monomial { coefficient: None, powers: SmallVec::new() }, Vec::new());
            for factor in term.factors() {
                if let Some(number) = factor.as_rational() {
                    monomial.coefficient = Some(number);
                } else if !self.generators.extend_powers(factor, &mut monomial.powers) {
                    others.push(budget::deeper(|| self.compound(factor))?);
                }
            }
            if others.is_empty() {
                monomials.push(monomial);
                continue;
            }
            if monomial.coefficient.is_some() || !monomial.powers.is_empty() {
                others.push(laurent_sum(&[monomial]));
            }
            others.sort_by_key(|factor| factor.numerator().term_count());
            let mut others = others.into_iter();
            let first = others.next()?;
            parts.push(others.try_fold(first, |product, factor| self.numbers.reduce(product * factor))?);
        }
        if !monomials.is_empty() {
            parts.push(laurent_sum(&monomials));
        }
        let sum = self.numbers.reduce(parts.into_iter().sum())?;
        if expr.depth() > 4 {
            self.sums.insert(expr.clone(), sum.clone());
        }
        Some(sum)
    }

    fn compound(&mut self, factor: &Expr) -> Option<RationalFunction> {
        let View::Pow(base, exponent) = factor.view() else { return self.sum(factor) };
        let Some(whole) = exponent.as_rational() else {
            // The exponent is a whole number and more.
            let (whole, more) = exponent.terms().split_first()?;
            return Some(self.sum(&base.pow(whole))? * self.sum(&base.pow(Expr::sum(more)))?);
        };
        let base = self.sum(base)?;
        let base = if whole.is_negative() { base.recip()? } else { base };
        self.power(&base, size_of_exponent(whole.to_i64().unwrap_or(i64::MAX).saturating_abs()))
    }

    /// Squaring keeps algebraic numbers reduced on the way.
    fn power(&self, base: &RationalFunction, exponent: u32) -> Option<RationalFunction> {
        /// A long square costs more than the reductions save.
        const MOST_FREE_TERMS: usize = 1;
        let free_terms = |poly: &Poly| {
            poly.terms()
                .filter(|term| !term.powers().all(|(v, _)| self.numbers.occurs_in(&Poly::variable(v))))
                .count()
        };
        let is_algebraic =
            self.numbers.occurs_in(base.numerator()) && free_terms(base.numerator()) <= MOST_FREE_TERMS;
        if exponent <= 2 || !is_algebraic {
            return self.numbers.reduce(base.pow(exponent));
        }
        budget::reserve(f64::from(exponent) * base.numerator().coefficient_bits() as f64 * 16.0, "the power");
        let square = self.numbers.reduce(self.power(base, exponent / 2)?.pow(2))?;
        if exponent.is_multiple_of(2) { Some(square) } else { self.numbers.reduce(square * base) }
    }
}

fn size_of_exponent(exponent: i64) -> u32 {
    u32::try_from(exponent)
        .unwrap_or_else(|_| budget::refuse(Error::limit("the expansion is too large to hold")))
}

/// Puts monomials over their least common denominator.
fn laurent_sum(monomials: &[Monomial]) -> RationalFunction {
    let (mut scale, mut shifts) = (Integer::ONE, Vec::<(usize, i64)>::new());
    for monomial in monomials {
        if let Some(number) = monomial.coefficient.filter(|number| !number.is_integer()) {
            scale = scale.lcm(number.denominator());
        }
        for &(variable, _) in monomial.powers.iter().filter(|power| power.1 < 0) {
            let depth = -exponent_of(&monomial.powers, variable);
            match shifts.iter_mut().find(|shift| shift.0 == variable) {
                Some(shift) => shift.1 = shift.1.max(depth),
                None => shifts.push((variable, depth.max(0))),
            }
        }
    }
    let shifts = &shifts;
    let numerator = Poly::from_terms(monomials.iter().map(|Monomial { coefficient, powers }| {
        let coefficient =
            coefficient.map_or_else(|| scale.clone(), |q| q.numerator() * (&scale / q.denominator()));
        let plain = powers.iter().copied().filter(|power| shifts.iter().all(|shift| shift.0 != power.0));
        let shifted =
            shifts.iter().map(|&(variable, shift)| (variable, shift + exponent_of(powers, variable)));
        (coefficient, plain.chain(shifted).map(|(variable, exponent)| (variable, size_of_exponent(exponent))))
    }));
    let denominator =
        Poly::monomial(scale, shifts.iter().map(|&(variable, shift)| (variable, size_of_exponent(shift))));
    RationalFunction::new(numerator, denominator).expect("a monomial is not zero")
}

fn exponent_of(powers: &[(usize, i64)], variable: usize) -> i64 {
    powers.iter().filter(|power| power.0 == variable).map(|power| power.1).sum()
}
