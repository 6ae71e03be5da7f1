//! Linear systems with parameters, by Gauss-Jordan elimination.

use cas_core::{Expr, budget};
use cas_poly::{Generators, RationalFunction};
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
    let is_nonzero = |entry: &RationalFunction| {
        !entry.is_zero() && (is_plain || !is_zero(&generators.expr(entry.numerator())).is_yes())
    };
    let mut pivots = Vec::new();
    for column in 0..=unknowns.len() {
        let usable = (pivots.len()..rows.len()).filter(|row| is_nonzero(&rows[*row][column]));
        let Some(row) = usable.min_by_key(|row| rows[*row][column].numerator().term_count()) else {
            continue;
        };
        if column == unknowns.len() {
            return Some(None);
        }
        rows.swap(row, pivots.len());
        let inverse = rows[pivots.len()][column].recip()?;
        let pivot: Vec<_> = rows[pivots.len()].iter().map(|entry| entry * &inverse).collect();
        for row in rows.iter_mut().filter(|row| !row[column].is_zero()) {
            budget::spend(pivot.len() as u64);
            let factor = row[column].clone();
            for (entry, above) in row.iter_mut().zip(&pivot).filter(|(_, above)| !above.is_zero()) {
                *entry = &*entry - &(&factor * above);
            }
        }
        rows[pivots.len()] = pivot;
        pivots.push(column);
    }
    let mut values = unknowns.to_vec();
    for (row, column) in rows.iter().zip(&pivots) {
        let known = unknowns.iter().cloned().chain([Expr::one()]).zip(row).enumerate();
        let free = known.filter(|(place, _)| !pivots.contains(place));
        values[*column] = Expr::sum(free.map(|(_, (x, entry))| x * generators.quotient(&-entry)));
    }
    Some(Some(values))
}
