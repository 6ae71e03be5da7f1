//! Commands on matrices.

use cas_core::functions::{IDENTITY, MATRIX, ZERO_MATRIX};
use cas_core::syntax::Ast;
use cas_core::{Expr, Result};
use cas_linalg::formula::{self, size};
use cas_linalg::{Eigenspace, Matrix};

use super::types::{Held, List, Plain, Rest, Size, Variable};
use crate::session::Evaluator;

commands! {
    /// A matrix from a list of rows; a flat list is one column. Or from its shape, and a list or a function of i and j.
    fn Matrix(&mut evaluator, rows: Expr, columns: Option<Size>, entries: Option<Held>) -> Matrix {
        match columns.zip(entries) {
            Some((columns, entries)) => filled(evaluator, Size::of(rows)?, columns, &entries),
            None if columns.is_none() => Matrix::from_expr(&stacked(rows)),
            None => Err(cas_core::Error::domain("write Matrix(rows), or Matrix(m, n, entries)")),
        }
    }
        .aliases(&["ImmutableMatrix"]).example("Matrix([[1, 2], [3, 4]])*Matrix([x, 1])", "Matrix([[x + 2], [3*x + 4]])");

    /// The identity matrix, written out.
    pub fn eye(n: Size) -> Matrix { Matrix::identity(n) }
        .wolfram(&["IdentityMatrix"]).example("eye(2)", "Matrix([[1, 0], [0, 1]])");

    /// A matrix of zeros, square unless told.
    fn zeros(rows: Size, columns: Option<Size>) -> Matrix { zeros(rows, columns.unwrap_or(rows)) }
        .example("zeros(1, 2)", "Matrix([[0, 0]])");

    /// A matrix of ones, square unless told.
    fn ones(rows: Size, columns: Option<Size>) -> Matrix { ones(rows, columns.unwrap_or(rows)) }
        .example("ones(2)", "Matrix([[1, 1], [1, 1]])");

    /// The square matrix with this diagonal.
    pub fn diag(entry: Rest<Expr>) -> Matrix {
        let diagonal = List::of(if let [only] = &entry[..] { only.clone() } else { Expr::list(&entry) })?;
        let entry = |row: usize, column| if row == column { diagonal[row].clone() } else { Expr::zero() };
        Matrix::from_fn(diagonal.len(), diagonal.len(), entry)
    }
        .wolfram(&["DiagonalMatrix"]).example("diag(a, b)", "Matrix([[a, 0], [0, b]])");

    /// The identity of order n, in a matrix formula.
    pub fn identity(n: Expr) -> Expr { Ok(IDENTITY.call([sized(n)?])) }
        .example("Matrix([[1, 2], [3, 4]]) - x*identity(2)", "Matrix([[1 - x, 2], [3, 4 - x]])");

    /// The zero of this shape, in a matrix formula.
    pub fn zero_matrix(m: Expr, n: Expr) -> Expr { Ok(ZERO_MATRIX.call([sized(m)?, sized(n)?])) }
        .example("declare(A, matrix(3, 2))\nA*zero_matrix(2, 5)", "zero_matrix(3, 5)");

    /// The numbers of rows and columns.
    pub fn shape(a: Expr) -> (usize, usize) {
        formula::shape(&a).map_or_else(|| Ok(Matrix::from_expr(&a)?.shape()), Ok)
    }
        .wolfram(&["Dimensions"]).example("declare(A, matrix(3, 2))\nshape(transpose(A)*A)", "(2, 2)");

    /// Rows for columns.
    pub fn transpose(a: Expr) -> Expr { formula::transpose(&a) }
        .wolfram(&["Transpose"]).example("transpose(Matrix([[1, 2]]))", "Matrix([[1], [2]])");

    /// The inverse of a matrix.
    pub fn inverse(a: Expr) -> Expr { formula::inverse(&a) }
        .wolfram(&["Inverse"]).aliases(&["inv"]).ignoring(&["method"])
        .example("inverse(Matrix([[1, x], [0, 2]]))", "Matrix([[1, -x/2], [0, 1/2]])");

    /// The determinant.
    pub fn det(a: Expr) -> Expr { formula::determinant(&a) }
        .wolfram(&["Det"]).aliases(&["determinant"]).ignoring(&["method"]).example("det(Matrix([[a, b], [c, d]]))", "a*d - b*c");

    /// The sum of the diagonal.
    pub fn trace(a: Expr) -> Expr { formula::trace(&a) }
        .wolfram(&["Tr"]).example("trace(Matrix([[a, b], [c, d]]))", "a + d");

    /// The rank, for generic values of the symbols.
    pub fn rank(a: Matrix) -> usize { a.rank() }
        .wolfram(&["MatrixRank"]).example("rank(Matrix([[1, sin(x)], [sin(x), 1 - cos(x)^2]]))", "1");

    /// The reduced row echelon form, and the columns of its pivots.
    fn rref(a: Matrix) -> (Matrix, Expr) {
        a.rref().map(|(reduced, pivots)| (reduced, Expr::tuple(pivots.into_iter().map(Expr::from))))
    }
        .example("rref(Matrix([[1, 2], [2, 4]]))", "(Matrix([[1, 2], [0, 0]]), (0,))");

    /// A basis of the vectors that the matrix takes to zero.
    pub fn nullspace(a: Matrix) -> Vec<Matrix> { a.null_space() }
        .wolfram(&["NullSpace"]).example("nullspace(Matrix([[1, 2], [2, 4]]))", "[Matrix([[-2], [1]])]");

    /// The determinant of x*I - A. The variable is lamda unless told.
    pub fn charpoly(a: Matrix, x: Option<Variable>) -> Expr {
        a.characteristic_polynomial(&x.unwrap_or_else(|| Expr::fresh_symbol("lamda", &[&a.to_expr()])))
    }
        .example("charpoly(Matrix([[1, 2], [3, 4]]), x)", "x**2 - 5*x - 2");

    /// The eigenvalues, each as often as it is a root of the characteristic polynomial.
    pub fn eigenvals(a: Matrix) -> Vec<Expr> { a.eigenvalues() }
        .wolfram(&["Eigenvalues"]).aliases(&["eigenvalues"]).ignoring(&["multiple"])
        .example("eigenvals(Matrix([[2, 1], [1, 2]]))", "[1, 3]");

    /// Each eigenvalue with its multiplicity and a basis of its vectors.
    pub fn eigenvects(a: Matrix) -> Vec<Eigenspace> { a.eigenspaces() }
        .aliases(&["eigenvectors"]).example("eigenvects(Matrix([[2, 1], [0, 2]]))", "[(2, 2, [Matrix([[1], [0]])])]");

    /// The derivatives of the functions, one a row, by the variables.
    pub fn jacobian(functions: List, variables: List) -> Matrix { slopes(&functions, &variables) }
        .example("jacobian([x*y, x + y], [x, y])", "Matrix([[y, x], [1, 1]])");

    /// The second derivatives of a function.
    pub fn hessian(f: Expr, variables: List) -> Matrix { slopes(slopes(&[f], &variables)?.entries(), &variables) }
        .example("hessian(x^2*y, [x, y])", "Matrix([[2*y, 2*x], [2*x, 0]])");
}

/// A matrix of zeros.
pub fn zeros(rows: usize, columns: usize) -> Result<Matrix> {
    Matrix::from_fn(rows, columns, |_, _| Expr::zero())
}

/// The reduced row echelon form, and the columns of its pivots.
pub fn rref(a: impl std::borrow::Borrow<Matrix>) -> Result<(Matrix, Vec<usize>)> {
    a.borrow().rref()
}

/// A matrix of ones.
pub fn ones(rows: usize, columns: usize) -> Result<Matrix> {
    Matrix::from_fn(rows, columns, |_, _| Expr::one())
}

/// The rows, where a matrix among them gives its own.
fn stacked(rows: Expr) -> Expr {
    let own =
        |row: &Expr| row.args_of(MATRIX).map_or_else(|| vec![row.clone()], |inner| inner[0].args().to_vec());
    rows.as_items().map_or_else(|| rows.clone(), |items| Expr::list(items.iter().flat_map(own)))
}

fn filled(evaluator: &mut Evaluator, rows: usize, columns: usize, entries: &Ast) -> Result<Matrix> {
    let listed = entries.evaluate(evaluator).ok().filter(|value| value.as_items().is_some());
    let mut values = listed.map(|list| super::flattened(list.args()));
    if values.is_none() {
        let places = zeros(rows, columns)?.entries().len();
        let entry = |place: usize| {
            evaluator.invoke(entries, vec![(place / columns).into(), (place % columns).into()])
        };
        values = Some((0..places).map(entry).collect::<Result<_>>()?);
    }
    Matrix::from_expr(&super::methods::reshaped(&values.unwrap_or_default(), rows, columns)?.to_expr())
}

fn slopes(functions: &[Expr], variables: &[Expr]) -> Result<Matrix> {
    let row = |f| {
        variables.iter().map(|x| super::expressions::diff(f, x)).collect::<Result<Vec<_>>>().map(Expr::list)
    };
    Matrix::from_expr(&Expr::list(functions.iter().map(row).collect::<Result<Vec<_>>>()?))
}

/// Checks a size, which in a pattern may be a wildcard.
fn sized(count: Expr) -> Result<Expr> {
    if count.as_wildcard().is_some() { Ok(count) } else { size(&count).map(|_| count) }
}
