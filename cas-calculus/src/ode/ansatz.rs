//! Linear relations with constant coefficients among functions: the last step of every ansatz.
//!
//! Samples pick out the few functions that take part in a relation. Exact algebra then finds it, or finds none.

use cas_core::{Complex64, Expr, budget};
use cas_simplify::univariate::coefficients;
use cas_solve::linear::solve_linear;

use super::forms::{Fraction, linear_in, normal};
use super::jet;
use super::packs::briefly;
use super::sample::{Program, random};

/// A column counts as dependent if this little of it is left by the earlier ones.
const DEPENDENT: f64 = 1e-9;
const SPARE_POINTS: usize = 8;

/// An equation on whose solutions a relation is to hold, and a variable that it determines.
pub struct Surface {
    equation: Expr,
    variable: Expr,
    /// The equation's coefficients as a polynomial in that variable.
    polynomial: Vec<Expr>,
}

impl Surface {
    pub fn of(equation: &Expr) -> Option<Self> {
        let top = jet::derivative(jet::order(equation));
        let new = |variable: &Expr, polynomial| Self {
            equation: equation.clone(),
            variable: variable.clone(),
            polynomial,
        };
        let linear = |variable: &Expr| {
            Some(new(variable, linear_in(equation, variable).filter(|c| !c[1].is_zero())?.into()))
        };
        linear(&top)
            .or_else(|| linear(jet::y()))
            .or_else(|| linear(jet::x()))
            .or_else(|| Some(new(&top, coefficients(equation, &top)?)))
    }

    /// An expression that is 0 everywhere if `expr` is 0 on the surface.
    pub fn reduced(&self, expr: &Expr) -> Option<Expr> {
        let (lead, lower) = self.polynomial.split_last()?;
        if let [rest] = lower {
            return Some(jet::at(expr, &self.variable, &(-rest / lead)));
        }
        let mut rest = coefficients(&Fraction::of(expr)?.numerator(), &self.variable)?;
        while rest.len() > lower.len() {
            let top = rest.pop()? / lead;
            let start = rest.len() - lower.len();
            rest[start..].iter_mut().zip(lower).for_each(|(c, below)| *c = normal(&(&*c - &top * below)));
        }
        Some(cas_simplify::univariate::polynomial(&rest, &self.variable))
    }
}

/// The coefficients of relations among the columns, each as pairs of a place and a factor. A relation ends with the
/// factor 1 for a column that depends on the earlier ones, and the earliest come first.
pub fn relations<'a>(
    columns: &'a [Expr],
    surface: Option<&'a Surface>,
) -> impl Iterator<Item = Vec<(usize, Expr)>> + 'a {
    let exact = move |support: Vec<usize>| {
        let (last, others) = support.split_last()?;
        let unknowns = unknowns(others.len());
        let sum =
            &columns[*last] + Expr::sum(others.iter().zip(&unknowns).map(|(place, c)| c * &columns[*place]));
        let values =
            briefly(|| making_zero(&surface.map_or(Some(sum.clone()), |s| s.reduced(&sum))?, &unknowns))?;
        let zeros: Vec<_> = unknowns.iter().map(|c| (c.clone(), Expr::zero())).collect();
        Some(
            support
                .iter()
                .copied()
                .zip(values.iter().map(|value| value.subs_all(&zeros)).chain([Expr::one()]))
                .collect(),
        )
    };
    sampled(columns, surface).map(supports).unwrap_or_default().into_iter().filter_map(exact)
}

/// The places of the columns that samples show no difference from a combination of earlier ones.
pub fn dependent(columns: &[Expr], surface: Option<&Surface>) -> Option<Vec<usize>> {
    supports(sampled(columns, surface)?).into_iter().map(|mut support| support.pop()).collect()
}

/// The sum of `parts` with the factors of a relation.
pub fn combination(relation: &[(usize, Expr)], part: impl Fn(usize) -> Expr) -> Expr {
    Expr::sum(relation.iter().map(|(place, factor)| factor * part(*place)))
}

pub fn unknowns(count: usize) -> Vec<Expr> {
    (0..count).map(|k| jet::private("c", k)).collect()
}

/// Constant values of the unknowns for which `expr`, which is linear in them, is identically 0. One that is free is
/// its own value.
pub fn making_zero(expr: &Expr, unknowns: &[Expr]) -> Option<Vec<Expr>> {
    let fraction = Fraction::of(expr)?.reduced_numerator()?;
    let mut rows: Vec<_> =
        fraction.collected(jet::varies).into_iter().map(|(_, row)| row.primitive_part()).collect();
    rows.retain(|row| !row.is_zero());
    rows.sort_by_key(cas_poly::Poly::term_count);
    rows.dedup();
    if unknowns.is_empty() || rows.is_empty() {
        return rows.is_empty().then(|| unknowns.to_vec());
    }
    solve_linear(&rows.iter().map(|row| fraction.generators.expr(row)).collect::<Vec<_>>(), unknowns)?
}

/// The values of each column at points near the unit circle, where powers are far from dependent.
fn sampled(columns: &[Expr], surface: Option<&Surface>) -> Option<Vec<Vec<Complex64>>> {
    let equation = surface.map(|surface| &surface.equation);
    let program = Program::of(equation.into_iter().chain(columns));
    let alone = Program::of(equation);
    let (wanted, mut point) = (columns.len() + SPARE_POINTS, program.point(0));
    let moving: Vec<usize> =
        (0..point.len()).filter(|place| jet::is_variable(&program.symbols[*place])).collect();
    let mut table = vec![Vec::with_capacity(wanted); columns.len()];
    for round in 0..2 * wanted as u64 {
        for place in &moving {
            let draw = |salt| random(round * 2 + salt, *place as u64);
            point[*place] = Complex64::from_polar(0.7 + 0.6 * draw(0), 6.2 * draw(1) - 3.1);
        }
        // The equation was compiled first, so its symbols have the same places in both programs.
        let is_placed = surface.is_none_or(|s| {
            alone.position(&s.variable).and_then(|place| alone.settle(&mut point, &[place])).is_some()
        });
        let Some(values) = is_placed.then(|| program.run(&point)).flatten() else { continue };
        let row = values[values.len() - columns.len()..]
            .iter()
            .map(|v| if v.is_nonzero() { v.z } else { Complex64::ZERO });
        let largest = row.clone().map(|z| z.l1_norm()).fold(f64::MIN_POSITIVE, f64::max);
        table.iter_mut().zip(row).for_each(|(column, z)| column.push(z / largest));
        if table.first()?.len() == wanted {
            return Some(table);
        }
    }
    None
}

/// For each dependent column, the places of those that it depends on and its own, by Gram and Schmidt's method.
pub fn supports(table: Vec<Vec<Complex64>>) -> Vec<Vec<usize>> {
    let norm = |column: &[Complex64]| column.iter().map(Complex64::norm_sqr).sum::<f64>().sqrt();
    // Each orthonormal vector goes with its expression in the columns.
    let mut basis: Vec<(Vec<Complex64>, Vec<Complex64>)> = Vec::new();
    let (count, mut found) = (table.len(), Vec::new());
    for (place, mut column) in table.into_iter().enumerate() {
        budget::spend((basis.len() * column.len() / 32) as u64);
        let size = norm(&column).max(f64::MIN_POSITIVE);
        column.iter_mut().for_each(|z| *z /= size);
        let mut recipe = vec![Complex64::ZERO; count];
        recipe[place] = Complex64::ONE;
        for (vector, parts) in &basis {
            let overlap: Complex64 = vector.iter().zip(&column).map(|(a, b)| a.conj() * b).sum();
            column.iter_mut().zip(vector).for_each(|(z, a)| *z -= overlap * a);
            recipe[..place].iter_mut().zip(parts).for_each(|(z, a)| *z -= overlap * a);
        }
        match norm(&column) {
            left if left < DEPENDENT => {
                found.push((0..=place).filter(|k| recipe[*k].norm() > 1e-7).collect())
            }
            left => basis
                .push((column.iter().map(|z| z / left).collect(), recipe.iter().map(|z| z / left).collect())),
        }
    }
    found
}
