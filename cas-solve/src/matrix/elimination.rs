//! Fraction-free elimination, after Bareiss (1968): every entry on the way is a minor of the matrix, so each
//! step divides exactly by the pivot before.

use std::collections::BTreeMap;

use cas_core::{Error, Expr, Result, Truth, budget};
use cas_poly::Poly;

use super::Matrix;
use super::blocks::Blocks;
use super::field::{Field, Rows, divided};

/// Expansion by minors keeps up to 2^n of them.
const LARGEST_EXPANSION: usize = 16;
/// With so many variables, the products that elimination divides are far longer than the minors.
const MANY_VARIABLES: usize = 4;

/// Rows in echelon form.
pub(super) struct Echelon {
    rows: Rows,
    /// The column of each row's pivot.
    pivots: Vec<usize>,
    /// The last pivot. If the form is reduced, it is every row's.
    scale: Poly,
    is_odd: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    Triangular,
    Reduced,
}

impl Echelon {
    /// Takes pivots from the first `width` columns. `pivot` chooses among the candidates, shortest first.
    fn of(
        mut rows: Rows,
        width: usize,
        form: Form,
        mut pivot: impl FnMut(&[&Poly]) -> Result<Option<usize>>,
    ) -> Result<Self> {
        let (mut pivots, mut scale, mut is_odd) = (Vec::new(), Poly::one(), false);
        for column in 0..width {
            let top = pivots.len();
            let mut places: Vec<usize> =
                (top..rows.len()).filter(|&row| !rows[row][column].is_zero()).collect();
            places.sort_by_key(|&row| (rows[row][column].term_count(), rows[row][column].total_degree()));
            let candidates: Vec<&Poly> = places.iter().map(|&row| &rows[row][column]).collect();
            let Some(chosen) = pivot(&candidates)? else { continue };
            rows.swap(top, places[chosen]);
            is_odd ^= top != places[chosen];
            let leading = rows[top].clone();
            for (_, row) in
                rows.iter_mut().enumerate().filter(|(at, _)| *at > top || *at < top && form == Form::Reduced)
            {
                let factor = row[column].clone();
                for (entry, above) in
                    row.iter_mut().zip(&leading).filter(|(a, b)| !a.is_zero() || !b.is_zero())
                {
                    budget::tick();
                    *entry = divided(&(&*entry * &leading[column] - &factor * above), &scale);
                }
            }
            scale = leading[column].clone();
            pivots.push(column);
        }
        Ok(Self { rows, pivots, scale, is_odd })
    }

    /// Every pivot is proven not to be 0, and every entry passed over is proven to be.
    pub fn proven(field: &Field, rows: Rows, width: usize, form: Form) -> Result<Self> {
        Self::of(rows, width, form, |candidates| {
            let mut undecided = None;
            for (at, candidate) in candidates.iter().enumerate() {
                match field.is_zero(candidate) {
                    Truth::No => return Ok(Some(at)),
                    Truth::Unknown => undecided = Some(candidate),
                    Truth::Yes => {}
                }
            }
            undecided.map_or(Ok(None), |pivot| {
                Err(Error::unsupported(format!(
                    "cannot decide whether {} is 0",
                    field.generators.expr(pivot)
                )))
            })
        })
    }

    /// A basis of the null space, from the reduced form.
    pub fn null_space(&self, field: &Field) -> Vec<Matrix> {
        let columns = self.rows[0].len();
        let vector = |free: usize| {
            let mut entries = vec![Expr::zero(); columns];
            entries[free] = Expr::one();
            for (row, &pivot) in self.rows.iter().zip(&self.pivots) {
                entries[pivot] = field.exact(&-&row[free], &self.scale);
            }
            Matrix { columns: 1, entries }
        };
        (0..columns).filter(|column| !self.pivots.contains(column)).map(vector).collect()
    }
}

pub(super) fn determinant(rows: Rows) -> Result<Poly> {
    let Some(Blocks { diagonal, is_odd }) = Blocks::of(&rows) else { return Ok(Poly::zero()) };
    let product: Poly = diagonal.into_iter().map(of_block).product::<Result<_>>()?;
    Ok(if is_odd { -product } else { product })
}

fn of_block(rows: Rows) -> Result<Poly> {
    let variables = rows.iter().flatten().flat_map(Poly::variables).max().map_or(0, |last| last + 1);
    if variables >= MANY_VARIABLES && rows.len() <= LARGEST_EXPANSION {
        return Ok(by_minors(&rows));
    }
    by_elimination(rows)
}

/// The determinant is a polynomial identity, so a pivot that is a hidden zero does no harm.
fn by_elimination(rows: Rows) -> Result<Poly> {
    let order = rows.len();
    let echelon = Echelon::of(rows, order, Form::Triangular, |candidates| Ok(candidates.first().map(|_| 0)))?;
    Ok(match (echelon.pivots.len() == order, echelon.is_odd) {
        (false, _) => Poly::zero(),
        (true, false) => echelon.scale,
        (true, true) => -echelon.scale,
    })
}

/// Builds the minors of the first rows, one for each set of columns, a row at a time.
fn by_minors(rows: &Rows) -> Poly {
    let mut minors = vec![(0u32, Poly::one())];
    for row in rows {
        let mut terms = BTreeMap::<u32, Vec<Poly>>::new();
        for (used, minor) in &minors {
            for (column, entry) in
                row.iter().enumerate().filter(|(at, entry)| used >> at & 1 == 0 && !entry.is_zero())
            {
                budget::tick();
                let term =
                    if (used >> column).count_ones() % 2 == 0 { minor * entry } else { minor * -entry };
                terms.entry(used | 1 << column).or_default().push(term);
            }
        }
        minors = terms.into_iter().map(|(used, terms)| (used, terms.into_iter().sum())).collect();
    }
    minors.pop().map_or_else(Poly::zero, |(_, whole)| whole)
}

impl Matrix {
    /// The determinant, as one quotient in lowest terms.
    pub fn determinant(&self) -> Result<Expr> {
        self.order("a determinant")?;
        budget::guard(|| {
            let (field, rows, scales) = Field::read(self)?;
            Ok(field.quotient(&determinant(rows)?, &scales.into_iter().product()))
        })
    }

    /// The inverse. A singular matrix is a `domain` error, also where a hidden zero makes it so.
    pub fn inverse(&self) -> Result<Self> {
        let order = self.order("an inverse")?;
        budget::guard(|| {
            let (field, mut rows, scales) = Field::read(self)?;
            for (at, (row, scale)) in rows.iter_mut().zip(scales).enumerate() {
                row.resize(2 * order, Poly::zero());
                row[order + at] = scale;
            }
            let echelon = Echelon::proven(&field, rows, order, Form::Reduced)?;
            if echelon.pivots.len() < order {
                return Err(Error::domain("the matrix is singular"));
            }
            Self::from_fn(order, order, |row, column| {
                field.quotient(&echelon.rows[row][order + column], &echelon.scale)
            })
        })
    }

    fn echelon(&self, form: Form) -> Result<(Field, Echelon)> {
        let (field, rows, _) = Field::read(self)?;
        let echelon = Echelon::proven(&field, rows, self.columns, form)?;
        Ok((field, echelon))
    }

    /// The rank for generic values of the symbols.
    pub fn rank(&self) -> Result<usize> {
        budget::guard(|| Ok(self.echelon(Form::Triangular)?.1.pivots.len()))
    }

    /// The reduced row echelon form, and the columns of its pivots.
    pub fn rref(&self) -> Result<(Self, Vec<usize>)> {
        budget::guard(|| {
            let (field, Echelon { rows, pivots, scale, .. }) = self.echelon(Form::Reduced)?;
            let reduced = Self::from_fn(rows.len(), self.columns, |row, column| match pivots.get(row) {
                Some(&pivot) if column >= pivot => field.quotient(&rows[row][column], &scale),
                _ => Expr::zero(),
            })?;
            Ok((reduced, pivots))
        })
    }

    /// Column vectors that are a basis of the null space.
    pub fn null_space(&self) -> Result<Vec<Self>> {
        budget::guard(|| {
            let (field, echelon) = self.echelon(Form::Reduced)?;
            Ok(echelon
                .null_space(&field)
                .iter()
                .map(|vector| vector.map(|entry| field.rounded(entry)))
                .collect())
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn minors_agree_with_elimination() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..100 {
            let order = rng.usize(1..6);
            let mut entry = || Poly::monomial(rng.i64(-1..=2), [(rng.usize(..3), rng.u32(..2))]);
            let rows: Rows = (0..order).map(|_| (0..order).map(|_| entry()).collect()).collect();
            assert_eq!(by_minors(&rows), determinant(rows.clone()).unwrap(), "{rows:?}");
            assert_eq!(by_minors(&rows), by_elimination(rows.clone()).unwrap(), "{rows:?}");
        }
    }
}
