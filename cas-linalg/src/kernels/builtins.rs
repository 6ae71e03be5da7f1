//! What packs may ask about a matrix. A property that is not known to hold counts as false.

use cas_core::MatrixProperty::{self, *};
use cas_core::functions::{IDENTITY, INVERSE, TRANSPOSE};
use cas_core::{Expr, Func, MatrixType};
use cas_rules::Builtin;

use crate::formula::{apply, infer, shape};
use crate::values::inverse_kind;

/// The tests and functions on matrices, for [`cas_rules::RuleSet::new`].
pub const BUILTINS: &[Builtin] = &[
    Builtin::new("rows", 1, |a| Some(shape(&a[0])?.0.into())),
    Builtin::new("columns", 1, |a| Some(shape(&a[0])?.1.into())),
    Builtin::new("entries", 1, |a| shape(&a[0]).map(|(rows, columns)| (rows as u64 * columns as u64).into())),
    Builtin::new("scalar", 1, |a| Some(a[0].is_commutative().into())),
    Builtin::new("is_matrix", 1, |a| Some(shape(&a[0]).is_some().into())),
    Builtin::new("vector", 1, |a| {
        Some(shape(&a[0]).is_some_and(|(rows, columns)| rows.min(columns) == 1).into())
    }),
    Builtin::new("square", 1, |a| Some(shape(&a[0]).is_some_and(|(rows, columns)| rows == columns).into())),
    Builtin::new("full_rank", 1, |a| has(&a[0], FullRank)),
    Builtin::new("symmetric", 1, |a| has(&a[0], Symmetric)),
    Builtin::new("spd", 1, |a| has(&a[0], Spd)),
    Builtin::new("spsd", 1, |a| has(&a[0], Spsd)),
    Builtin::new("diagonal", 1, |a| has(&a[0], Diagonal)),
    Builtin::new("lower_triangular", 1, |a| has(&a[0], LowerTriangular)),
    Builtin::new("upper_triangular", 1, |a| has(&a[0], UpperTriangular)),
    Builtin::new("unit_diagonal", 1, |a| has(&a[0], UnitDiagonal)),
    Builtin::new("orthogonal", 1, |a| has(&a[0], Orthogonal)),
    Builtin::new("permutation", 1, |a| has(&a[0], Permutation)),
    Builtin::new("triangular", 1, |a| {
        Some(kind(&a[0]).is_some_and(|kind| kind.has(LowerTriangular) != kind.has(UpperTriangular)).into())
    }),
    Builtin::new("operand", 1, |a| {
        Some(a[0].args_of(TRANSPOSE).unwrap_or(a)[0].as_symbol().is_some().into())
    }),
    Builtin::new("addend", 1, |a| Some(addend_scale(&a[0]).is_some().into())),
    Builtin::new("unscaled_addend", 1, |a| {
        Some(addend_scale(&a[0]).is_some_and(|scale| scale.is_one()).into())
    }),
    Builtin::new("power", 2, |a| {
        let identity = || Some(IDENTITY.call([Expr::from(shape(&a[0])?.0)]));
        if a[1].is_zero() { identity() } else { apply(Func::Pow, a).ok() }
    }),
];

fn kind(expr: &Expr) -> Option<MatrixType> {
    match expr.args_of(TRANSPOSE) {
        Some([inner]) if inner.as_symbol().is_some() => kind(inner).map(MatrixType::transposed),
        _ if let Some([inner]) = expr.args_of(INVERSE)
            && inner.as_symbol().is_some() =>
        {
            kind(inner).map(inverse_kind)
        }
        _ => shape(expr).and_then(|_| infer(expr).ok()),
    }
}

fn has(expr: &Expr, property: MatrixProperty) -> Option<Expr> {
    Some(kind(expr).is_some_and(|kind| kind.has(property)).into())
}

/// The scale of what a routine may add to its product: nothing, or `times(scale, stored matrix)`.
fn addend_scale(expr: &Expr) -> Option<Expr> {
    match expr.args_of(*super::TIMES) {
        Some([scale, stored]) => stored.as_symbol().map(|_| scale.clone()),
        _ => expr.is_zero().then(Expr::one),
    }
}
