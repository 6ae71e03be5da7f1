//! Commands on matrices.

use cas_core::functions::{IDENTITY, ZERO_MATRIX};
use cas_core::{Expr, Result};
use cas_linalg::Matrix;
use cas_linalg::formula::{self, size};

use super::{Command, Run};

pub(super) const COMMANDS: &[Command] = &[
    Command {
        signature: "Matrix(rows)",
        wolfram: "",
        arity: 1..=1,
        help: "A matrix from a list of rows. A flat list is one column.",
        example: ("Matrix([[1, 2], [3, 4]])*Matrix([x, 1])", "Matrix([[x + 2], [3*x + 4]])"),
        run: Run::Values(|_, args| Ok(Matrix::from_expr(&args[0])?.to_expr())),
    },
    Command {
        signature: "eye(n)",
        wolfram: "IdentityMatrix",
        arity: 1..=1,
        help: "The identity matrix, written out.",
        example: ("eye(2)", "Matrix([[1, 0], [0, 1]])"),
        run: Run::Values(|_, args| Ok(Matrix::identity(size(&args[0])? as usize)?.to_expr())),
    },
    Command {
        signature: "zeros(rows, columns)",
        wolfram: "",
        arity: 1..=2,
        help: "A matrix of zeros, square unless told.",
        example: ("zeros(1, 2)", "Matrix([[0, 0]])"),
        run: Run::Values(|_, args| filled(args, 0)),
    },
    Command {
        signature: "ones(rows, columns)",
        wolfram: "",
        arity: 1..=2,
        help: "A matrix of ones, square unless told.",
        example: ("ones(2)", "Matrix([[1, 1], [1, 1]])"),
        run: Run::Values(|_, args| filled(args, 1)),
    },
    Command {
        signature: "diag(entry, ...)",
        wolfram: "DiagonalMatrix",
        arity: 1..=usize::MAX,
        help: "The square matrix with this diagonal.",
        example: ("diag(a, b)", "Matrix([[a, 0], [0, b]])"),
        run: Run::Values(|_, args| {
            let diagonal = if let [only] = args { items(only)? } else { items(&Expr::list(args))? };
            let entry = |row: usize, column| if row == column { diagonal[row].clone() } else { Expr::zero() };
            Ok(Matrix::from_fn(diagonal.len(), diagonal.len(), entry)?.to_expr())
        }),
    },
    Command {
        signature: "identity(n)",
        wolfram: "",
        arity: 1..=1,
        help: "The identity of order n, in a matrix formula.",
        example: ("Matrix([[1, 2], [3, 4]]) - x*identity(2)", "Matrix([[1 - x, 2], [3, 4 - x]])"),
        run: Run::Values(|_, args| sized(args).map(|()| IDENTITY.call(args))),
    },
    Command {
        signature: "zero_matrix(m, n)",
        wolfram: "",
        arity: 2..=2,
        help: "The zero of this shape, in a matrix formula.",
        example: ("declare(A, matrix(3, 2))\nA*zero_matrix(2, 5)", "zero_matrix(3, 5)"),
        run: Run::Values(|_, args| sized(args).map(|()| ZERO_MATRIX.call(args))),
    },
    Command {
        signature: "shape(A)",
        wolfram: "Dimensions",
        arity: 1..=1,
        help: "The numbers of rows and columns.",
        example: ("declare(A, matrix(3, 2))\nshape(transpose(A)*A)", "(2, 2)"),
        run: Run::Values(|_, args| {
            let shape = formula::shape(&args[0])
                .map_or_else(|| Matrix::from_expr(&args[0]).map(|matrix| matrix.shape()), Ok)?;
            Ok(Expr::tuple([shape.0, shape.1].map(Expr::from)))
        }),
    },
    Command {
        signature: "transpose(A)",
        wolfram: "Transpose",
        arity: 1..=1,
        help: "Rows for columns.",
        example: ("transpose(Matrix([[1, 2]]))", "Matrix([[1], [2]])"),
        run: Run::Values(|_, args| formula::transpose(&args[0])),
    },
    Command {
        signature: "inverse(A)",
        wolfram: "Inverse",
        arity: 1..=1,
        help: "The inverse of a matrix.",
        example: ("inverse(Matrix([[1, x], [0, 2]]))", "Matrix([[1, -x/2], [0, 1/2]])"),
        run: Run::Values(|_, args| formula::inverse(&args[0])),
    },
    Command {
        signature: "det(A)",
        wolfram: "Det",
        arity: 1..=1,
        help: "The determinant.",
        example: ("det(Matrix([[a, b], [c, d]]))", "a*d - b*c"),
        run: Run::Values(|_, args| formula::determinant(&args[0])),
    },
    Command {
        signature: "trace(A)",
        wolfram: "Tr",
        arity: 1..=1,
        help: "The sum of the diagonal.",
        example: ("trace(Matrix([[a, b], [c, d]]))", "a + d"),
        run: Run::Values(|_, args| formula::trace(&args[0])),
    },
    Command {
        signature: "rank(A)",
        wolfram: "MatrixRank",
        arity: 1..=1,
        help: "The rank, for generic values of the symbols.",
        example: ("rank(Matrix([[1, sin(x)], [sin(x), 1 - cos(x)^2]]))", "1"),
        run: Run::Values(|_, args| Ok(Matrix::from_expr(&args[0])?.rank()?.into())),
    },
    Command {
        signature: "rref(A)",
        wolfram: "",
        arity: 1..=1,
        help: "The reduced row echelon form, and the columns of its pivots.",
        example: ("rref(Matrix([[1, 2], [2, 4]]))", "(Matrix([[1, 2], [0, 0]]), (0,))"),
        run: Run::Values(|_, args| {
            let (reduced, pivots) = Matrix::from_expr(&args[0])?.rref()?;
            Ok(Expr::tuple([reduced.to_expr(), Expr::tuple(pivots.into_iter().map(Expr::from))]))
        }),
    },
    Command {
        signature: "nullspace(A)",
        wolfram: "NullSpace",
        arity: 1..=1,
        help: "A basis of the vectors that the matrix takes to zero.",
        example: ("nullspace(Matrix([[1, 2], [2, 4]]))", "[Matrix([[-2], [1]])]"),
        run: Run::Values(|_, args| Ok(vectors(&Matrix::from_expr(&args[0])?.null_space()?))),
    },
    Command {
        signature: "charpoly(A, x)",
        wolfram: "",
        arity: 1..=2,
        help: "The determinant of x*I - A. The variable is lamda unless told.",
        example: ("charpoly(Matrix([[1, 2], [3, 4]]), x)", "x**2 - 5*x - 2"),
        run: Run::Values(|_, args| {
            let variable = args.get(1).cloned().unwrap_or_else(|| Expr::fresh_symbol("lamda", &[&args[0]]));
            Matrix::from_expr(&args[0])?.characteristic_polynomial(super::variable(&variable)?)
        }),
    },
    Command {
        signature: "eigenvals(A)",
        wolfram: "Eigenvalues",
        arity: 1..=1,
        help: "The eigenvalues, each as often as it is a root of the characteristic polynomial.",
        example: ("eigenvals(Matrix([[2, 1], [1, 2]]))", "[1, 3]"),
        run: Run::Values(|_, args| Ok(Expr::list(Matrix::from_expr(&args[0])?.eigenvalues()?))),
    },
    Command {
        signature: "eigenvects(A)",
        wolfram: "",
        arity: 1..=1,
        help: "Each eigenvalue with its multiplicity and a basis of its vectors.",
        example: ("eigenvects(Matrix([[2, 1], [0, 2]]))", "[(2, 2, [Matrix([[1], [0]])])]"),
        run: Run::Values(|_, args| {
            let spaces = Matrix::from_expr(&args[0])?.eigenspaces()?.into_iter();
            Ok(Expr::list(
                spaces.map(|space| {
                    Expr::tuple([space.value, space.multiplicity.into(), vectors(&space.basis)])
                }),
            ))
        }),
    },
    Command {
        signature: "jacobian(functions, variables)",
        wolfram: "",
        arity: 2..=2,
        help: "The derivatives of the functions, one a row, by the variables.",
        example: ("jacobian([x*y, x + y], [x, y])", "Matrix([[y, x], [1, 1]])"),
        run: Run::Values(|_, args| Ok(Matrix::jacobian(&items(&args[0])?, &items(&args[1])?)?.to_expr())),
    },
    Command {
        signature: "hessian(f, variables)",
        wolfram: "",
        arity: 2..=2,
        help: "The second derivatives of a function.",
        example: ("hessian(x^2*y, [x, y])", "Matrix([[2*y, 2*x], [2*x, 0]])"),
        run: Run::Values(|_, args| Ok(Matrix::hessian(&args[0], &items(&args[1])?)?.to_expr())),
    },
];

fn filled(sizes: &[Expr], value: i64) -> Result<Expr> {
    let (rows, columns) = (size(&sizes[0])?, size(&sizes[sizes.len() - 1])?);
    Ok(Matrix::from_fn(rows as usize, columns as usize, |_, _| value.into())?.to_expr())
}

/// Checks the sizes, among which a pattern may have wildcards.
fn sized(sizes: &[Expr]) -> Result<()> {
    sizes.iter().filter(|part| part.as_wildcard().is_none()).try_for_each(|part| size(part).map(drop))
}

/// The entries of a list or a vector, or a scalar alone.
fn items(expr: &Expr) -> Result<Vec<Expr>> {
    if expr.as_items().is_none() && formula::shape(expr).is_none() {
        return Ok(vec![expr.clone()]);
    }
    let matrix = Matrix::from_expr(expr)?;
    match matrix.shape() {
        (1, _) | (_, 1) => Ok(matrix.entries().to_vec()),
        (rows, columns) => {
            Err(cas_core::Error::domain(format!("expected a vector, found a {rows}x{columns} matrix")))
        }
    }
}

fn vectors(basis: &[Matrix]) -> Expr {
    Expr::list(basis.iter().map(Matrix::to_expr))
}
