//! Small matrices of doubles: random operands, and the direct evaluation of formulas.

use std::collections::BTreeMap;

use approx::abs_diff_eq;
use cas_core::MatrixProperty::{self, *};
use cas_core::functions::{IDENTITY, INVERSE, TRACE, TRANSPOSE};
use cas_core::{Expr, MatrixType, Symbol, View};
use fastrand::Rng;

use crate::formula::shape;

/// Formulas with a smaller pivot than this are too close to singular to compare.
const SMALLEST_PIVOT: f64 = 0.02;

#[derive(Clone, Debug)]
pub struct Dense {
    pub rows: usize,
    pub columns: usize,
    /// Column after column.
    pub entries: Vec<f64>,
}

pub type Operands = BTreeMap<Symbol, Dense>;

impl Dense {
    pub fn from_fn(rows: usize, columns: usize, mut entry: impl FnMut(usize, usize) -> f64) -> Self {
        Self { rows, columns, entries: (0..rows * columns).map(|at| entry(at % rows, at / rows)).collect() }
    }

    pub fn scalar(value: f64) -> Self {
        Self::from_fn(1, 1, |_, _| value)
    }

    pub fn identity(order: usize) -> Self {
        Self::from_fn(order, order, |i, j| f64::from(i == j))
    }

    pub fn at(&self, row: usize, column: usize) -> f64 {
        self.entries[row + column * self.rows]
    }

    pub fn transpose(&self) -> Self {
        Self::from_fn(self.columns, self.rows, |i, j| self.at(j, i))
    }

    pub fn scaled(&self, scale: f64) -> Self {
        Self::from_fn(self.rows, self.columns, |i, j| scale * self.at(i, j))
    }

    pub fn plus(&self, other: &Self) -> Self {
        assert_eq!((self.rows, self.columns), (other.rows, other.columns));
        Self::from_fn(self.rows, self.columns, |i, j| self.at(i, j) + other.at(i, j))
    }

    pub fn times(&self, other: &Self) -> Self {
        assert_eq!(self.columns, other.rows);
        Self::from_fn(self.rows, other.columns, |i, j| {
            (0..self.columns).map(|k| self.at(i, k) * other.at(k, j)).sum()
        })
    }

    /// `P`, `L` and `U`, whose product this is.
    pub fn lu(&self) -> [Self; 3] {
        let (n, mut a) = (self.rows, self.clone());
        let mut order: Vec<usize> = (0..n).collect();
        for k in 0..n {
            let pivot = (k..n).max_by(|&i, &j| a.at(i, k).abs().total_cmp(&a.at(j, k).abs())).unwrap();
            order.swap(k, pivot);
            (0..n).for_each(|j| a.entries.swap(k + j * n, pivot + j * n));
            for i in k + 1..n {
                a.entries[i + k * n] /= a.at(k, k);
                (k + 1..n).for_each(|j| a.entries[i + j * n] -= a.at(i, k) * a.at(k, j));
            }
        }
        [
            Self::from_fn(n, n, |i, j| f64::from(order[j] == i)),
            Self::from_fn(n, n, |i, j| if i > j { a.at(i, j) } else { f64::from(i == j) }),
            Self::from_fn(n, n, |i, j| if i <= j { a.at(i, j) } else { 0.0 }),
        ]
    }

    pub fn inverse(&self) -> Self {
        let ([p, l, u], n) = (self.lu(), self.rows);
        let mut x = p.transpose();
        for j in 0..n {
            (0..n).for_each(|i| x.entries[i + j * n] -= (0..i).map(|k| l.at(i, k) * x.at(k, j)).sum::<f64>());
            for i in (0..n).rev() {
                x.entries[i + j * n] =
                    (x.at(i, j) - (i + 1..n).map(|k| u.at(i, k) * x.at(k, j)).sum::<f64>()) / u.at(i, i);
            }
        }
        x
    }

    /// The factor has `NaN` in it unless this is definite.
    pub fn cholesky(&self) -> Self {
        let (n, mut l) = (self.rows, self.scaled(0.0));
        for j in 0..n {
            for i in j..n {
                let rest = self.at(i, j) - (0..j).map(|k| l.at(i, k) * l.at(j, k)).sum::<f64>();
                l.entries[i + j * n] = if i == j { rest.sqrt() } else { rest / l.at(j, j) };
            }
        }
        l
    }

    fn largest(&self) -> f64 {
        self.entries.iter().fold(1.0, |most, x| x.abs().max(most))
    }

    pub fn is_near(&self, other: &Self) -> bool {
        (self.rows, self.columns) == (other.rows, other.columns)
            && abs_diff_eq!(self.entries[..], other.entries[..], epsilon = 1e-7 * other.largest())
    }

    fn kept(&self, keeps: impl Fn(usize, usize) -> bool) -> Self {
        Self::from_fn(self.rows, self.columns, |i, j| if keeps(i, j) { self.at(i, j) } else { 0.0 })
    }

    fn gram(&self) -> Self {
        if self.rows >= self.columns { self.transpose().times(self) } else { self.times(&self.transpose()) }
    }

    pub fn has(&self, property: MatrixProperty) -> bool {
        let order = self.rows.min(self.columns);
        let is_definite =
            |matrix: &Self| matrix.cholesky().entries.iter().all(|x| x.is_finite()) && matrix.at(0, 0) > 0.0;
        match property {
            FullRank => is_definite(&self.gram()),
            Symmetric => self.is_near(&self.transpose()),
            Spd => is_definite(self),
            Spsd => is_definite(&self.plus(&Self::identity(order).scaled(1e-9 * self.largest()))),
            Diagonal => self.is_near(&self.kept(|i, j| i == j)),
            LowerTriangular => self.is_near(&self.kept(|i, j| i >= j)),
            UpperTriangular => self.is_near(&self.kept(|i, j| i <= j)),
            UnitDiagonal => (0..order).all(|i| (self.at(i, i) - 1.0).abs() < 1e-9),
            Orthogonal => self.gram().is_near(&Self::identity(order)),
            _ => self.entries.iter().all(|x| (x * (x - 1.0)).abs() < 1e-9),
        }
    }

    /// A matrix with these properties and, as far as can be, no others.
    pub fn random(kind: MatrixType, rng: &mut Rng) -> Self {
        let (m, n) = (kind.rows() as usize, kind.columns() as usize);
        let mut a = Self::from_fn(m, n, |i, j| match i == j {
            true if kind.has(UnitDiagonal) => 1.0,
            true => (1.0 + rng.f64()) * if rng.bool() { 1.0 } else { -1.0 },
            false => rng.f64() - 0.5,
        });
        a = a.kept(|i, j| (i >= j || !kind.has(LowerTriangular)) && (i <= j || !kind.has(UpperTriangular)));
        if kind.has(Permutation) {
            let mut order: Vec<usize> = (0..m).collect();
            rng.shuffle(&mut order);
            Self::from_fn(m, n, |i, j| f64::from(order[i] == j))
        } else if kind.has(Orthogonal) {
            let scale = a.gram().cholesky().inverse();
            if m >= n { a.times(&scale.transpose()) } else { scale.times(&a) }
        } else if kind.has(Spsd) {
            a.gram()
        } else if kind.has(Symmetric) {
            Self::from_fn(m, n, |i, j| a.at(i.max(j), i.min(j)))
        } else {
            a
        }
    }
}

/// Random values for the symbols. A scalar that is not declared positive is negative.
pub fn operands(symbols: &[Symbol], rng: &mut Rng) -> Operands {
    let value = |symbol: &Symbol| match symbol.matrix_type() {
        Some(kind) => (*symbol, Dense::random(kind, rng)),
        None => (
            *symbol,
            Dense::scalar(if *symbol == Symbol::new(symbol.name()) { -0.7 } else { 1.5 + rng.f64() }),
        ),
    };
    symbols.iter().map(value).collect()
}

/// The value of a formula as it is written, or `None` if it inverts what is nearly singular.
pub fn evaluate(expr: &Expr, operands: &Operands) -> Option<Dense> {
    let args = || expr.args().iter().map(|arg| evaluate(arg, operands)).collect::<Option<Vec<_>>>();
    Some(match expr.view() {
        View::Symbol(symbol) => operands[&symbol].clone(),
        View::Add(_) => args()?.into_iter().reduce(|a, b| a.plus(&b))?,
        View::Mul(factors) => {
            let (args, count) = (args()?, factors.partition_point(Expr::is_commutative));
            let product =
                args[count..].iter().cloned().reduce(|a, b| a.times(&b)).unwrap_or(Dense::scalar(1.0));
            product.scaled(args[..count].iter().map(|scalar| scalar.at(0, 0)).product())
        }
        View::Pow(..) if expr.is_commutative() => {
            Dense::scalar(args()?[0].at(0, 0).powf(args()?[1].at(0, 0)))
        }
        View::Pow(_, count) => {
            vec![args()?.swap_remove(0); count.as_i64()? as usize].into_iter().reduce(|a, b| a.times(&b))?
        }
        View::Call(function, _) if function == TRANSPOSE => args()?[0].transpose(),
        View::Call(function, _) if function == TRACE => args()?.swap_remove(0),
        View::Call(function, _) if function == INVERSE => {
            let matrix = args()?.swap_remove(0);
            let upper = &matrix.lu()[2];
            (0..matrix.rows)
                .all(|i| upper.at(i, i).abs() > SMALLEST_PIVOT * matrix.largest().sqrt())
                .then(|| matrix.inverse())?
        }
        View::Call(function, [order]) if function == IDENTITY => Dense::identity(order.as_i64()? as usize),
        _ => match shape(expr) {
            Some((rows, columns)) => Dense::from_fn(rows, columns, |_, _| 0.0),
            None => Dense::scalar(expr.to_complex(|_| None)?.re),
        },
    })
}
