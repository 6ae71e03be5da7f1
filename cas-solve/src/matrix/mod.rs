//! Matrices whose entries are written out.

mod blocks;
mod decomposition;
mod eigen;
mod elimination;
mod field;
mod function;
mod operators;

use cas_core::functions::MATRIX;
use cas_core::syntax::apply_checked;
use cas_core::{Error, Expr, Func, Result, budget};
pub use eigen::Eigenspace;

const BYTES_PER_ENTRY: f64 = 64.0;

/// A matrix of expressions, with at least one row and one column.
///
/// ```
/// use cas_solve::Matrix;
///
/// let matrix = Matrix::from_expr(&"[[a, b], [c, d]]".parse()?)?;
/// assert_eq!(matrix.determinant()?.to_string(), "a*d - b*c");
/// # Ok::<(), cas_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Matrix {
    columns: usize,
    /// Row after row.
    entries: Vec<Expr>,
}

impl Matrix {
    /// The matrix whose entries `entry(row, column)` gives, counted from 0.
    pub fn from_fn(rows: usize, columns: usize, mut entry: impl FnMut(usize, usize) -> Expr) -> Result<Self> {
        if rows == 0 || columns == 0 {
            return Err(Error::domain("a matrix needs a row and a column"));
        }
        budget::guard(|| {
            budget::reserve(rows as f64 * columns as f64 * BYTES_PER_ENTRY, "the matrix");
            let places = (0..rows * columns).inspect(|_| budget::tick());
            Ok(Self { columns, entries: places.map(|at| entry(at / columns, at % columns)).collect() })
        })
    }

    /// Reads `Matrix(rows)`, a list of rows, or a flat list as one column.
    pub fn from_expr(expr: &Expr) -> Result<Self> {
        let list = expr.args_of(MATRIX).map_or(expr, |args| &args[0]);
        let rows = list
            .as_items()
            .ok_or_else(|| Error::domain(format!("expected an explicit matrix, found {expr}")))?;
        let rows: Vec<&[Expr]> =
            rows.iter().map(|row| row.as_items().unwrap_or(std::slice::from_ref(row))).collect();
        let columns = rows.first().map_or(0, |row| row.len());
        if let Some(other) = rows.iter().find(|row| row.len() != columns) {
            return Err(Error::domain(format!("one row has {columns} entries and another {}", other.len())));
        }
        for entry in rows.iter().copied().flatten() {
            apply_checked(Func::Add, std::slice::from_ref(entry))
                .map_err(|_| Error::domain(format!("{entry} cannot be an entry of a matrix")))?;
        }
        Self::from_fn(rows.len(), columns, |row, column| rows[row][column].clone())
    }

    /// The identity matrix.
    pub fn identity(order: usize) -> Result<Self> {
        Self::from_fn(order, order, |row, column| usize::from(row == column).into())
    }

    /// The derivatives of the functions, one a row, by the variables, one a column.
    pub fn jacobian(functions: &[Expr], variables: &[Expr]) -> Result<Self> {
        if let Some(other) = variables.iter().find(|variable| variable.as_symbol().is_none()) {
            return Err(Error::domain(format!("expected a variable, found {other}")));
        }
        let slopes = Self::from_fn(functions.len(), variables.len(), |row, column| {
            functions[row].diff(&variables[column])
        })?;
        Self::from_expr(&slopes.to_expr())
    }

    /// The second derivatives of a function.
    pub fn hessian(function: &Expr, variables: &[Expr]) -> Result<Self> {
        Self::jacobian(Self::jacobian(std::slice::from_ref(function), variables)?.entries(), variables)
    }

    /// The expression `Matrix([[...], ...])`.
    pub fn to_expr(&self) -> Expr {
        MATRIX.call([Expr::list(self.entries.chunks(self.columns).map(Expr::list))])
    }

    /// The numbers of rows and of columns.
    pub fn shape(&self) -> (usize, usize) {
        (self.entries.len() / self.columns, self.columns)
    }

    /// The entries, row after row.
    pub fn entries(&self) -> &[Expr] {
        &self.entries
    }

    fn at(&self, row: usize, column: usize) -> &Expr {
        &self.entries[row * self.columns + column]
    }

    /// The matrix of the entries' images.
    #[must_use]
    pub fn map(&self, change: impl FnMut(&Expr) -> Expr) -> Self {
        Self { columns: self.columns, entries: self.entries.iter().map(change).collect() }
    }

    /// Rows for columns.
    #[must_use]
    pub fn transpose(&self) -> Self {
        let rows = self.shape().0;
        Self {
            columns: rows,
            entries: (0..self.entries.len()).map(|at| self.at(at % rows, at / rows).clone()).collect(),
        }
    }

    /// The sum.
    pub fn plus(&self, other: &Self) -> Result<Self> {
        if self.shape() != other.shape() {
            return Err(mismatch("add", self.shape(), other.shape()));
        }
        Self::from_fn(self.shape().0, self.columns, |row, column| {
            self.at(row, column) + other.at(row, column)
        })
    }

    /// The product. Entries without symbols are multiplied out.
    pub fn times(&self, other: &Self) -> Result<Self> {
        if self.columns != other.shape().0 {
            return Err(mismatch("multiply", self.shape(), other.shape()));
        }
        let entry = |row, column| Expr::sum((0..self.columns).map(|k| self.at(row, k) * other.at(k, column)));
        Self::from_fn(self.shape().0, other.columns, entry)?.expanded_where(|entry| !entry.has_symbols())
    }

    fn expanded_where(mut self, test: impl Fn(&Expr) -> bool) -> Result<Self> {
        for entry in self.entries.iter_mut().filter(|entry| test(entry)) {
            *entry = cas_simplify::expand(entry)?;
        }
        Ok(self)
    }

    /// A whole power, multiplied out.
    pub fn pow(&self, exponent: i64) -> Result<Self> {
        let mut power = Self::identity(self.order("a power")?)?;
        let base = if exponent < 0 { self.inverse()? } else { self.clone() };
        if exponent.unsigned_abs() == 1 {
            return Ok(base);
        }
        let count = exponent.unsigned_abs();
        for bit in (0..u64::BITS - count.leading_zeros()).rev() {
            // Each squaring that remains doubles the digits, once they grow at all.
            let longest =
                power.entries().iter().filter_map(Expr::as_rational).map(|q| q.numerator().bits()).max();
            let bytes = longest
                .filter(|bits| *bits > 1000)
                .map_or(0.0, |bits| bits as f64 * 2f64.powi(bit as i32) / 4.0);
            budget::reserve(bytes * power.entries().len() as f64, "the power");
            power = power.times(&power)?;
            if count >> bit & 1 == 1 {
                power = power.times(&base)?;
            }
            power = power.expanded_where(Expr::has_symbols)?;
        }
        Ok(power)
    }

    /// The sum of the diagonal.
    pub fn trace(&self) -> Result<Expr> {
        Ok(Expr::sum((0..self.order("a trace")?).map(|k| self.at(k, k))))
    }

    fn order(&self, what: &str) -> Result<usize> {
        square(self.shape(), what)
    }
}

/// The order of a matrix that must be square to have `what`.
pub fn square((rows, columns): (usize, usize), what: &str) -> Result<usize> {
    if rows != columns {
        return Err(Error::domain(format!(
            "only a square matrix has {what}, and this one is {rows}x{columns}"
        )));
    }
    Ok(rows)
}

/// The error for shapes that do not fit.
pub fn mismatch(verb: &str, left: (usize, usize), right: (usize, usize)) -> Error {
    Error::domain(format!("cannot {verb} a {}x{} and a {}x{} matrix", left.0, left.1, right.0, right.1))
}
