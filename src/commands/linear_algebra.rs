//! Factorisations of explicit matrices, vectors, and the derivatives of fields.

use cas_core::functions::{ABS, MAX};
use cas_core::{Constant, Error, Expr, Result};
use cas_linalg::Matrix;

use super::expressions::diff;
use super::types::{List, Rest};

commands! {
    /// L with a unit diagonal, U, and the swaps of rows after which the matrix is L*U.
    fn LUdecomposition(a: Matrix) -> (Matrix, Matrix, Vec<[usize; 2]>) { a.lu() }
        .aliases(&["lu"]).example("LUdecomposition(Matrix([[2, 1], [4, 5]]))", "(Matrix([[1, 0], [2, 1]]), Matrix([[2, 1], [0, 3]]), [])");

    /// Q with orthonormal columns, as many as the rank, and R with positive pivots.
    fn QRdecomposition(a: Matrix) -> (Matrix, Matrix) { a.qr().map(Into::into) }
        .aliases(&["qr"]).example("QRdecomposition(Matrix([3, 4]))", "(Matrix([[3/5], [4/5]]), Matrix([[5]]))");

    /// L with a unit diagonal and the diagonal D of a Hermitian or symmetric matrix.
    fn LDLdecomposition(a: Matrix) -> (Matrix, Matrix) { a.ldl().map(Into::into) }
        .ignoring(&["hermitian"]).example("LDLdecomposition(Matrix([[1, 2], [2, 7]]))", "(Matrix([[1, 0], [2, 1]]), Matrix([[1, 0], [0, 3]]))");

    /// The lower triangular L of a positive definite matrix L*L.H.
    pub fn cholesky(a: Matrix) -> Matrix { a.cholesky() }
        .ignoring(&["hermitian"]).example("cholesky(Matrix([[4, 2], [2, 10]]))", "Matrix([[2, 0], [1, 3]])");

    /// P and Jordan's form J of the matrix P*J*P^-1.
    pub fn jordan_form(a: Matrix) -> (Matrix, Matrix) { a.jordan_form().map(Into::into) }
        .wolfram(&["JordanDecomposition"]).example("jordan_form(Matrix([[3, 1], [-1, 1]]))[1]", "Matrix([[2, 1], [0, 2]])");

    /// P and the diagonal D of the matrix P*D*P^-1.
    pub fn diagonalize(a: Matrix) -> (Matrix, Matrix) {
        let refuse = || Error::domain("the matrix has too few eigenvectors").with_hint("jordan_form gives the nearest form");
        if is_diagonalizable(&a)? { jordan_form(a) } else { Err(refuse()) }
    }
        .example("diagonalize(Matrix([[1, 1], [0, 2]]))", "(Matrix([[1, 1], [0, 1]]), Matrix([[1, 0], [0, 2]]))");

    /// Whether the eigenvectors span the whole space.
    pub fn is_diagonalizable(a: Matrix) -> bool { Ok(a.eigenspaces()?.iter().all(|space| space.basis.len() == space.multiplicity)) }
        .wolfram(&["DiagonalizableMatrixQ"]).example("is_diagonalizable(Matrix([[1, 1], [0, 1]]))", "False");

    /// The singular values, one for each column. Numbers fall.
    pub fn singular_values(a: Matrix) -> Vec<Expr> { a.singular_values() }
        .example("singular_values(Matrix([[3, 0], [4, 5]]))", "[3*sqrt(5), sqrt(5)]");

    /// Moore and Penrose's pseudo-inverse.
    pub fn pinv(a: Matrix) -> Matrix { a.pseudo_inverse() }
        .wolfram(&["PseudoInverse"]).ignoring(&["method"]).example("pinv(Matrix([[1, 2]]))", "Matrix([[1/5], [2/5]])");

    /// The only X for which A*X is B.
    fn LUsolve(a: Matrix, b: Matrix) -> Matrix { a.solve(&b) }
        .example("LUsolve(Matrix([[2, 1], [1, 3]]), Matrix([3, 4]))", "Matrix([[1], [1]])");

    /// Columns that are a basis of all the columns.
    pub fn columnspace(a: Matrix) -> Vec<Matrix> { a.column_space() }
        .example("columnspace(Matrix([[1, 2], [2, 4]]))", "[Matrix([[1], [2]])]");

    /// Rows that are a basis of all the rows.
    pub fn rowspace(a: Matrix) -> Vec<Matrix> { Ok(a.transpose().column_space()?.iter().map(Matrix::transpose).collect()) }
        .example("rowspace(Matrix([[1, 2], [2, 4]]))", "[Matrix([[1, 2]])]");

    /// The transposed matrix of cofactors.
    pub fn adjugate(a: Matrix) -> Matrix { a.adjugate() }
        .wolfram(&["Adjugate"]).example("adjugate(Matrix([[a, b], [c, d]]))", "Matrix([[d, -b], [-c, a]])");

    /// The determinant without one row and one column, counted from 0.
    pub fn minor(a: Matrix, row: i64, column: i64) -> Expr { a.minor(row as usize, column as usize) }
        .example("minor(Matrix([[a, b], [c, d]]), 0, 1)", "c");

    /// The minor with its sign.
    pub fn cofactor(a: Matrix, row: i64, column: i64) -> Expr { Ok(minor(a, row, column)? * Expr::from(-1).pow(row + column)) }
        .example("cofactor(Matrix([[a, b], [c, d]]), 0, 1)", "-c");

    /// The permanent: the determinant's sum without its signs.
    pub fn per(a: Matrix) -> Expr { a.permanent() }
        .wolfram(&["Permanent"]).example("per(Matrix([[a, b], [c, d]]))", "a*d + b*c");

    /// The matrices side by side.
    fn hstack(a: Rest<Matrix>) -> Matrix { hstack(&a) }
        .aliases(&["row_join"]).example("hstack(eye(2), Matrix([a, b]))", "Matrix([[1, 0, a], [0, 1, b]])");

    /// The matrices one above the other.
    fn vstack(a: Rest<Matrix>) -> Matrix { vstack(&a) }
        .aliases(&["col_join"]).example("vstack(ones(1, 2), zeros(1, 2))", "Matrix([[1, 1], [0, 0]])");

    /// The sum of the products of two vectors' entries.
    fn dot(a: Matrix, b: Matrix) -> Expr { dot(vector(&a)?, vector(&b)?) }
        .example("dot([1, 2], [x, y])", "x + 2*y");

    /// The vector product in three dimensions, in the shape of the first.
    pub fn cross(a: Matrix, b: Matrix) -> Matrix {
        let (u, v) = (three(vector(&a)?)?, three(vector(&b)?)?);
        let entry = |k: usize| &u[(k + 1) % 3] * &v[(k + 2) % 3] - &u[(k + 2) % 3] * &v[(k + 1) % 3];
        Matrix::from_fn(a.shape().0, a.shape().1, |row, column| entry(row + column))
    }
        .example("cross([1, 0, 0], [0, 1, 0])", "Matrix([[0], [0], [1]])");

    /// The root of the sum of the entries' squared sizes. An order gives a vector's p-norm, or a matrix's norm 1, 2 or oo.
    pub fn norm(a: Matrix, ord: Option<Expr>) -> Expr { size(&a, ord.filter(|order| order.as_text() != Some("fro"))) }
        .example("norm([3, 4*I])", "5");

    /// The vector of length 1 in this direction.
    pub fn normalized(a: Matrix) -> Matrix {
        let length = Some(size(&a, None)?).filter(|length| !length.is_zero());
        length.map(|length| a / length).ok_or_else(|| Error::domain("the vector 0 has no direction"))
    }
        .example("normalized([3, 4])", "Matrix([[3/5], [4/5]])");

    /// The column of the derivatives by the variables.
    pub fn gradient(f: Expr, variables: List) -> Matrix { Ok(super::matrices::jacobian(&[f], &variables)?.transpose()) }
        .aliases(&["grad"]).example("gradient(x*y, [x, y])", "Matrix([[y], [x]])");

    /// The sum of each entry's derivative by its variable.
    pub fn divergence(field: List, variables: List) -> Expr { super::matrices::jacobian(&field, &variables)?.trace() }
        .wolfram(&["Div"]).example("divergence([x^2, x*y], [x, y])", "3*x");

    /// The curl in three dimensions.
    pub fn curl(field: List, variables: List) -> Matrix {
        let slopes = super::matrices::jacobian(three(&field)?, three(&variables)?)?;
        Matrix::from_fn(3, 1, |k, _| &slopes[((k + 2) % 3, (k + 1) % 3)] - &slopes[((k + 1) % 3, (k + 2) % 3)])
    }
        .example("curl([-y, x, 0], [x, y, z])", "Matrix([[0], [0], [2]])");

    /// The sum of the second derivatives by the variables.
    pub fn laplacian(f: Expr, variables: List) -> Expr {
        super::each_item(&f, &mut |f| variables.iter().map(|x| diff(diff(f, x)?, x)).sum())
    }
        .wolfram(&["Laplacian"]).example("laplacian(x^2*y^2, [x, y])", "2*x**2 + 2*y**2");
}

/// The matrices one above the other.
pub fn vstack(matrices: &[Matrix]) -> Result<Matrix> {
    Matrix::from_rows(matrices.iter().flat_map(|matrix| matrix.entries().chunks(matrix.shape().1)))
}

/// The matrices side by side.
pub fn hstack(matrices: &[Matrix]) -> Result<Matrix> {
    let stacked = vstack(&matrices.iter().map(Matrix::transpose).collect::<Vec<_>>());
    stacked
        .map(|all| all.transpose())
        .map_err(|_| Error::domain("matrices side by side need equally many rows"))
}

/// The sum of the products of the entries.
pub fn dot(a: &[Expr], b: &[Expr]) -> Result<Expr> {
    if a.len() != b.len() {
        return Err(Error::domain(format!("one vector has {} entries and the other {}", a.len(), b.len())));
    }
    Ok(a.iter().zip(b).map(|(a, b)| a * b).sum())
}

fn vector(matrix: &Matrix) -> Result<&[Expr]> {
    match matrix.shape() {
        (1, _) | (_, 1) => Ok(matrix.entries()),
        (rows, columns) => Err(Error::domain(format!("expected a vector, found a {rows}x{columns} matrix"))),
    }
}

fn three(entries: &[Expr]) -> Result<&[Expr; 3]> {
    entries.try_into().map_err(|_| Error::domain(format!("expected three entries, found {}", entries.len())))
}

fn size(matrix: &Matrix, order: Option<Expr>) -> Result<Expr> {
    let sizes = matrix.map(|entry| ABS.call([entry]));
    let largest_sum = |sizes: &Matrix| MAX.call(sizes.entries().chunks(sizes.shape().1).map(Expr::sum));
    let p_norm = |p: &Expr| Expr::sum(sizes.entries().iter().map(|own| own.pow(p))).pow(p.recip());
    Ok(match (order, vector(matrix).is_ok()) {
        (None, _) => p_norm(&2.into()),
        (Some(p), true) if p == Constant::Infinity.into() => MAX.call(sizes.entries()),
        (Some(p), true) if !p.has_infinity() && !p.is_zero() && p.as_text().is_none() => p_norm(&p),
        (Some(p), false) if p == Constant::Infinity.into() => largest_sum(&sizes),
        (Some(p), false) if p.is_one() => largest_sum(&sizes.transpose()),
        (Some(p), false) if p.as_i64() == Some(2) => MAX.call(matrix.singular_values()?),
        (Some(p), _) => return Err(Error::domain(format!("there is no norm of the order {p} for this"))),
    })
}
