//! The heads of explicit matrices and of matrix formulas. Their algebra is in `cas-linalg`.

use super::Definition as D;

table! {
    MATRIX = D::new("Matrix(rows)", "Matrix", "A matrix, given as a list of rows.").structural().commuting(false);
    TRANSPOSE = D::new("transpose(A)", "Transpose", "The transpose of a matrix.").commuting(false);
    INVERSE = D::new("inverse(A)", "Inverse", "The inverse of a matrix.").commuting(false);
    IDENTITY = D::new("identity(n)", "identity", "The identity of order n, in a matrix formula.")
        .latex(r"I_{#1}")
        .commuting(false);
    ZERO_MATRIX = D::new("zero_matrix(m, n)", "zero_matrix", "The zero of this shape, in a matrix formula.")
        .latex(r"0_{#1 \times #2}")
        .commuting(false);
    DET = D::new("det(A)", "Det", "The determinant of a matrix.").commuting(true);
    TRACE = D::new("trace(A)", "Tr", "The sum of a matrix's diagonal.")
        .latex(r"\operatorname{tr}(#1)")
        .commuting(true);
}
