//! Factorisations of a matrix, and what follows from them. Decimals count as the fractions that they show.

use cas_core::functions::CONJUGATE;
use cas_core::{Error, Expr, Property, Result, Truth, budget, decimals};

use super::Matrix;

type Vector = Vec<Expr>;

/// One quotient in lowest terms, as the entries of an inverse are.
fn normal(value: Expr) -> Result<Expr> {
    if value.is_number() { Ok(value) } else { Matrix { columns: 1, entries: vec![value] }.determinant() }
}

fn is_zero(value: &Expr) -> Result<bool> {
    match cas_simplify::is_identically_zero(value) {
        Truth::Unknown => Err(Error::unsupported(format!("it is not known whether {value} is 0"))),
        known => Ok(known.is_yes()),
    }
}

fn conjugate(value: &Expr) -> Expr {
    CONJUGATE.call([value])
}

fn inner_product(a: &[Expr], b: &[Expr]) -> Result<Expr> {
    normal(Expr::sum(a.iter().zip(b).map(|(a, b)| conjugate(a) * b)))
}

/// `a - factor*b`.
fn reduced(a: &[Expr], factor: &Expr, b: &[Expr]) -> Result<Vector> {
    a.iter().zip(b).map(|(a, b)| normal(a - factor * b)).collect()
}

impl Matrix {
    fn row_vectors(&self) -> Vec<Vector> {
        self.entries.chunks(self.columns).map(<[Expr]>::to_vec).collect()
    }

    fn from_columns(columns: &[Vector]) -> Result<Self> {
        Ok(Self::from_rows(columns)?.transpose())
    }

    /// The factors that `work` finds for the exact matrix, as decimals if this one has any.
    fn exactly<const N: usize>(&self, work: impl FnOnce(&Self) -> Result<[Self; N]>) -> Result<[Self; N]> {
        budget::guard(|| {
            let (exact, digits) = self.without_floats();
            let mut factors = work(&exact)?;
            for (factor, digits) in factors.iter_mut().zip(digits.into_iter().cycle()) {
                *factor = factor.try_map(|entry| {
                    if entry.is_zero() { Ok(Expr::zero()) } else { decimals::rounded(entry, digits) }
                })?;
            }
            Ok(factors)
        })
    }

    /// The conjugate transpose.
    #[must_use]
    pub fn adjoint(&self) -> Self {
        self.transpose().map(conjugate)
    }

    /// `L` with a unit diagonal, `U` in echelon form, and the swaps of rows after which the matrix is `L*U`.
    pub fn lu(&self) -> Result<(Self, Self, Vec<[usize; 2]>)> {
        let mut swaps = Vec::new();
        let [lower, upper] = self.exactly(|exact| {
            let (mut upper, count) = (exact.row_vectors(), exact.shape().0);
            let (mut lower, mut top) = (vec![vec![Expr::zero(); count]; count], 0);
            for column in 0..exact.columns {
                let mut candidates = (top..count).filter_map(|row| {
                    is_zero(&upper[row][column]).map(|zero| (!zero).then_some(row)).transpose()
                });
                let Some(pivot) = candidates.next().transpose()? else { continue };
                swaps.extend((pivot != top).then_some([top, pivot]));
                upper.swap(top, pivot);
                lower.swap(top, pivot);
                for row in top + 1..count {
                    lower[row][top] = normal(&upper[row][column] / &upper[top][column])?;
                    upper[row] = reduced(&upper[row], &lower[row][top], &upper[top])?;
                }
                top += 1;
            }
            Ok([Self::from_rows(&lower)?.plus(&Self::identity(count)?)?, Self::from_rows(&upper)?])
        })?;
        Ok((lower, upper, swaps))
    }

    /// `Q` with orthonormal columns, as many as the rank, and `R` in echelon form with positive pivots.
    pub fn qr(&self) -> Result<[Self; 2]> {
        self.exactly(|exact| {
            // The roots are taken last, so that the elimination stays rational.
            let (columns, mut basis) = (exact.transpose().row_vectors(), Vec::<(Vector, Expr)>::new());
            for column in &columns {
                let rest = basis.iter().try_fold(column.clone(), |rest, (own, square)| {
                    reduced(&rest, &(inner_product(own, column)? / square), own)
                })?;
                let square = inner_product(&rest, &rest)?;
                basis.extend((!is_zero(&square)?).then_some((rest, square)));
            }
            if basis.is_empty() {
                return Err(Error::domain("a matrix of zeros has no orthonormal columns"));
            }
            let unit =
                |(own, square): &(Vector, Expr)| own.iter().map(|entry| entry / square.sqrt()).collect();
            let row = |(own, square): &(Vector, Expr)| {
                columns.iter().map(|column| Ok(inner_product(own, column)? / square.sqrt())).collect()
            };
            Ok([
                Self::from_columns(&basis.iter().map(unit).collect::<Vec<_>>())?,
                Self::from_rows(basis.iter().map(row).collect::<Result<Vec<Vector>>>()?)?,
            ])
        })
    }

    /// `L` with a unit diagonal and the diagonal `D` of a Hermitian matrix `L*D*L.H`, or of a symmetric one `L*D*L.T`.
    pub fn ldl(&self) -> Result<[Self; 2]> {
        let order = self.order("such factors")?;
        self.exactly(|exact| {
            let equals = |other: Self| {
                exact
                    .entries
                    .iter()
                    .zip(&other.entries)
                    .all(|(a, b)| cas_simplify::is_identically_zero(&(a - b)).is_yes())
            };
            if !equals(exact.transpose()) && !equals(exact.adjoint()) {
                return Err(Error::domain("the matrix is neither Hermitian nor symmetric"));
            }
            let (lower, upper, swaps) = exact.lu()?;
            if !swaps.is_empty() || (0..order - 1).any(|k| upper.at(k, k).is_zero()) {
                return Err(Error::domain("a pivot is 0, so the matrix is not positive definite"));
            }
            Ok([
                lower,
                Self::from_fn(order, order, |row, column| {
                    upper.at(row, column) * usize::from(row == column)
                })?,
            ])
        })
    }

    /// The lower triangular `L` of a positive definite matrix `L*L.H`.
    pub fn cholesky(&self) -> Result<Self> {
        let [lower] = self.exactly(|exact| {
            let [lower, diagonal] = exact.ldl()?;
            if (0..exact.columns).any(|k| diagonal.at(k, k).is(Property::Positive).is_no()) {
                return Err(Error::domain("the matrix is not positive definite"));
            }
            Ok([lower.times(&diagonal.map(Expr::sqrt))?])
        })?;
        Ok(lower)
    }

    /// `P` and Jordan's form `J` of the matrix `P*J*P^-1`.
    pub fn jordan_form(&self) -> Result<[Self; 2]> {
        let order = self.order("a Jordan form")?;
        self.exactly(|exact| {
            let (mut columns, mut diagonal) = (Vec::new(), Vec::new());
            for space in exact.eigenspaces()? {
                let chains = match space.basis.len() == space.multiplicity {
                    true => space.basis.iter().map(|vector| vec![vector.entries.clone()]).collect(),
                    false => (-exact.subtracted_from(&space.value)?).chains(space.multiplicity)?,
                };
                diagonal.extend(
                    chains
                        .iter()
                        .flat_map(|chain| (0..chain.len()).map(|link| (space.value.clone(), link > 0))),
                );
                columns.extend(chains.into_iter().flatten());
            }
            let entry = |row: usize, column: usize| match &diagonal[column] {
                (value, _) if row == column => value.clone(),
                (_, is_linked) => usize::from(*is_linked && row + 1 == column).into(),
            };
            Ok([Self::from_columns(&columns)?, Self::from_fn(order, order, entry)?])
        })
    }

    /// Chains of vectors, in each of which the matrix takes one to that before it, and the first to 0.
    fn chains(&self, dimension: usize) -> Result<Vec<Vec<Vector>>> {
        let (mut kernels, mut power) = (vec![Vec::<Vector>::new()], self.clone());
        while kernels[kernels.len() - 1].len() < dimension && kernels.len() <= dimension {
            kernels.push(power.null_space()?.into_iter().map(|vector| vector.entries).collect());
            power = power.times(self)?.try_map(|entry| normal(entry.clone()))?;
        }
        let mut chains: Vec<Vec<Vector>> = Vec::new();
        for length in (1..kernels.len()).rev() {
            let known: Vec<Vector> = kernels[length - 1]
                .iter()
                .chain(chains.iter().map(|chain| &chain[length - 1]))
                .cloned()
                .collect();
            let pivots = Self::from_columns(&[&known[..], &kernels[length]].concat())?.rref()?.1;
            for new in pivots.into_iter().filter_map(|pivot| pivot.checked_sub(known.len())) {
                let mut chain = vec![kernels[length][new].clone()];
                while chain.len() < length {
                    chain.insert(
                        0,
                        self.times(&Self::from_columns(&chain[..1])?)?
                            .try_map(|entry| normal(entry.clone()))?
                            .entries,
                    );
                }
                chains.push(chain);
            }
        }
        Ok(chains)
    }

    /// The columns at the pivots, which are a basis of all the columns.
    pub fn column_space(&self) -> Result<Vec<Self>> {
        let columns = self.transpose().row_vectors();
        self.rref()?.1.into_iter().map(|pivot| Self::from_columns(&columns[pivot..=pivot])).collect()
    }

    /// Moore and Penrose's inverse, from a factorisation into matrices of full rank.
    pub fn pseudo_inverse(&self) -> Result<Self> {
        let [inverse] = self.exactly(|exact| {
            let ((echelon, pivots), columns) = (exact.rref()?, exact.transpose().row_vectors());
            if pivots.is_empty() {
                return Ok([exact.transpose()]);
            } else if exact.shape() == (pivots.len(), pivots.len()) {
                return Ok([exact.inverse()?]);
            }
            let left =
                Self::from_columns(&pivots.iter().map(|pivot| columns[*pivot].clone()).collect::<Vec<_>>())?
                    .adjoint();
            let right = Self::from_rows(&echelon.row_vectors()[..pivots.len()])?.adjoint();
            Ok([right
                .times(&left.times(exact)?.times(&right)?.inverse()?)?
                .times(&left)?
                .try_map(|entry| normal(entry.clone()))?])
        })?;
        Ok(inverse)
    }

    /// The singular values, one for each column. Numbers fall.
    pub fn singular_values(&self) -> Result<Vec<Expr>> {
        let [values] = self.exactly(|exact| {
            let is_wide = exact.shape().0 < exact.columns;
            let gram = if is_wide { exact.times(&exact.adjoint()) } else { exact.adjoint().times(exact) }?;
            let mut values: Vector = gram.eigenvalues()?.iter().rev().map(Expr::sqrt).collect();
            values.resize(exact.columns, Expr::zero());
            Ok([Self::from_rows([values])?])
        })?;
        Ok(values.entries)
    }

    /// The only `X` for which this matrix times `X` is `right`.
    pub fn solve(&self, right: &Self) -> Result<Self> {
        if self.shape().0 != right.shape().0 {
            return Err(super::mismatch("solve with", self.shape(), right.shape()));
        }
        let rows = self
            .row_vectors()
            .into_iter()
            .zip(right.row_vectors())
            .map(|(left, right)| [left, right].concat());
        let (echelon, pivots) = Self::from_rows(rows)?.rref()?;
        match pivots.last() {
            Some(last) if *last >= self.columns => Err(Error::domain("the equations contradict each other")),
            _ if pivots.len() < self.columns => {
                Err(Error::domain("the matrix is singular, and there are many solutions"))
            }
            _ => Self::from_fn(self.columns, right.columns, |row, column| {
                echelon.at(row, self.columns + column).clone()
            }),
        }
    }

    /// The determinant without one row and one column.
    pub fn minor(&self, row: usize, column: usize) -> Result<Expr> {
        let order = self.order("minors")?;
        match order {
            _ if row >= order || column >= order => {
                Err(Error::domain(format!("the matrix has no entry ({row}, {column})")))
            }
            1 => Ok(Expr::one()),
            _ => Self::from_fn(order - 1, order - 1, |r, c| {
                self.at(r + usize::from(r >= row), c + usize::from(c >= column)).clone()
            })?
            .determinant(),
        }
    }

    /// The transposed matrix of cofactors.
    pub fn adjugate(&self) -> Result<Self> {
        let order = self.order("an adjugate")?;
        let cofactor = |place: usize| {
            Ok(self.minor(place % order, place / order)? * Expr::from(-1).pow(place % order + place / order))
        };
        Ok(Self { columns: order, entries: (0..order * order).map(cofactor).collect::<Result<_>>()? })
    }

    /// The determinant's sum without its signs. Each row of the shorter side takes another column.
    pub fn permanent(&self) -> Result<Expr> {
        if self.shape().0 > self.columns {
            return self.transpose().permanent();
        }
        budget::guard(|| {
            let mut sums = std::collections::BTreeMap::from([(vec![false; self.columns], Expr::one())]);
            for row in self.entries.chunks(self.columns) {
                budget::reserve((sums.len() * self.columns * (self.columns + 100)) as f64, "the permanent");
                for (used, sum) in std::mem::take(&mut sums) {
                    for column in (0..self.columns).filter(|column| !used[*column] && !row[*column].is_zero())
                    {
                        let mut used = used.clone();
                        used[column] = true;
                        *sums.entry(used).or_insert_with(Expr::zero) +=
                            cas_simplify::expand(&(&sum * &row[column]))?;
                    }
                }
            }
            Ok(sums.into_values().sum())
        })
    }
}
