//! Linear systems with parameters.

use cas_core::{Expr, Integer};
use cas_poly::{Echelon, Generators, Poly, RationalFunction, Ring};
use cas_simplify::decide::is_zero;

/// `None` if the system is not linear, and `Some(None)` if it has no solution. An unknown that is not
/// determined is its own value.
pub fn solve_linear(equations: &[Expr], unknowns: &[Expr]) -> Option<Option<Vec<Expr>>> {
    let mut generators = Generators::of(equations.iter().chain(unknowns));
    let fractions: Vec<_> =
        equations.iter().map(|equation| generators.fraction(equation)).collect::<Option<_>>()?;
    let variables: Vec<usize> = unknowns.iter().map(|x| generators.variable(x)).collect::<Option<_>>()?;
    if generators.exprs().any(|part| !unknowns.contains(part) && unknowns.iter().any(|x| part.has(x))) {
        return None;
    }
    let mut rows = Vec::new();
    for fraction in fractions {
        let (mut rest, mut row) = (fraction.into_parts().0, Vec::new());
        if rest.terms().any(|term| variables.iter().map(|x| term.exponent(*x)).sum::<u32>() > 1) {
            return None;
        }
        for x in &variables {
            row.push(RationalFunction::from(rest.coefficient(*x, 1)));
            rest = rest.coefficient(*x, 0);
        }
        row.push(rest.into());
        rows.push(row);
    }
    let is_plain = generators.exprs().all(|part| part.as_symbol().is_some());
    let echelon = Echelon::of(Coefficients((!is_plain).then_some(&generators)), rows);
    let pivots: Vec<usize> = echelon.pivots().collect();
    if pivots.contains(&unknowns.len()) {
        return Some(None);
    }
    let mut values = unknowns.to_vec();
    for (row, column) in echelon.rref(unknowns.len() + 1).iter().zip(&pivots) {
        let known = unknowns.iter().cloned().chain([Expr::one()]).zip(row).enumerate();
        let free = known.filter(|(place, (_, entry))| place != column && !entry.is_zero());
        values[*column] = Expr::sum(free.map(|(_, (x, entry))| x * generators.quotient(&-entry)));
    }
    Some(Some(values))
}

/// Rational functions, with the generators whose relations may hide a zero.
#[derive(Clone)]
struct Coefficients<'a>(Option<&'a Generators>);

impl PartialEq for Coefficients<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.0.map(std::ptr::from_ref) == other.0.map(std::ptr::from_ref)
    }
}

impl std::fmt::Debug for Coefficients<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("Coefficients")
    }
}

impl Ring for Coefficients<'_> {
    type Element = RationalFunction;

    fn element(&self, n: &Integer) -> RationalFunction {
        Poly::constant(n.clone()).into()
    }

    fn add(&self, a: &RationalFunction, b: &RationalFunction) -> RationalFunction {
        a + b
    }

    fn sub(&self, a: &RationalFunction, b: &RationalFunction) -> RationalFunction {
        a - b
    }

    fn mul(&self, a: &RationalFunction, b: &RationalFunction) -> RationalFunction {
        a * b
    }

    fn inverse(&self, a: &RationalFunction) -> Option<RationalFunction> {
        a.recip()
    }

    fn is_zero(&self, a: &RationalFunction) -> bool {
        a.is_zero() || self.0.is_some_and(|generators| is_zero(&generators.expr(a.numerator())).is_yes())
    }
}
