//! Matrix formulas: expressions in symbols that have a [`MatrixType`], or in explicit matrices.
//!
//! The constructors here check shapes and work out what is explicit. Anything else stays as it is written.

mod simplify;

use cas_core::functions::{DET, IDENTITY, INVERSE, MATRIX, TRACE, TRANSPOSE, ZERO_MATRIX};
use cas_core::syntax::apply_checked;
use cas_core::{Error, Expr, Func, MatrixType, Result, View, budget};
use cas_solve::matrix::{mismatch, square};

use crate::Matrix;
use crate::values::Values;
pub use simplify::simplify;

/// The largest number of rows or columns, so that every size fits the integers of BLAS.
const LARGEST_SIZE: i64 = i32::MAX as i64;

/// A number of rows or columns.
pub fn size(expr: &Expr) -> Result<u32> {
    match expr.as_i64() {
        Some(size @ 1..=LARGEST_SIZE) => Ok(size as u32),
        _ => Err(Error::domain(format!("a size is a whole number from 1 to {LARGEST_SIZE}, not {expr}"))),
    }
}

/// The numbers of rows and columns, if `expr` is a matrix whose shape is known.
pub fn shape(expr: &Expr) -> Option<(usize, usize)> {
    if expr.is_commutative() {
        return None;
    }
    let size = |expr| size(expr).ok().map(|size| size as usize);
    budget::deeper(|| match expr.view() {
        View::Symbol(symbol) => {
            symbol.matrix_type().map(|known| (known.rows() as usize, known.columns() as usize))
        }
        View::Add(terms) => terms.iter().find_map(shape),
        View::Mul(factors) => match &factors[factors.partition_point(Expr::is_commutative)..] {
            [only] => shape(only),
            all => Some((shape(all.first()?)?.0, shape(all.last()?)?.1)),
        },
        View::Pow(base, _) => shape(base),
        View::Call(function, [rows]) if function == MATRIX => {
            let rows = rows.as_items()?;
            Some((rows.len(), rows.first()?.as_items().map_or(1, <[Expr]>::len)))
        }
        View::Call(function, [inner]) if function == TRANSPOSE => {
            shape(inner).map(|(rows, columns)| (columns, rows))
        }
        View::Call(function, [inner]) if function == INVERSE => shape(inner),
        View::Call(function, [order]) if function == IDENTITY => size(order).map(|order| (order, order)),
        View::Call(function, [rows, columns]) if function == ZERO_MATRIX => size(rows).zip(size(columns)),
        _ => None,
    })
}

/// The shape of a formula in declared matrices, with the properties that follow from theirs.
pub fn infer(expr: &Expr) -> Result<MatrixType> {
    if let Some(declared) = expr.as_symbol().and_then(|symbol| symbol.matrix_type()) {
        return Ok(declared);
    }
    budget::guard(|| {
        let mut values = Values::default();
        let value = values.read(expr)?;
        Ok(values.kind(value))
    })
}

/// The sum, product or power of values of which some may be matrices. A 1x1 matrix serves as a scalar too.
pub fn apply(func: Func, args: &[Expr]) -> Result<Expr> {
    if matches!(func, Func::Function(_)) || args.iter().all(|arg| shape(arg).is_none()) {
        return apply_checked(func, args);
    }
    let scalars: Vec<Expr> = args.iter().filter(|arg| shape(arg).is_none()).cloned().collect();
    scalars.chunks(1).try_for_each(|scalar| apply_checked(Func::Add, scalar).map(drop))?;
    // A wildcard, or a symbol that merely does not commute, may have any shape.
    if scalars.iter().any(|arg| !arg.is_commutative() || arg.any(|part| part.as_wildcard().is_some())) {
        return Ok(func.apply(args));
    }
    budget::guard(|| match (func, args) {
        (Func::Pow, [base, exponent]) => power(base, exponent),
        (Func::Add, [first, rest @ ..]) => rest.iter().try_fold(first.clone(), |sum, term| plus(&sum, term)),
        _ => {
            let mut matrices = args.iter().filter(|arg| shape(arg).is_some());
            let first = matrices.next().cloned().unwrap_or_else(Expr::one);
            times(
                &Expr::product(&scalars),
                &matrices.try_fold(first, |product, factor| times(&product, factor))?,
            )
        }
    })
}

/// `expr` with its operations on matrices checked and worked out, as is needed after a substitution.
pub fn evaluate(expr: &Expr) -> Result<Expr> {
    let Some(func) = expr.func().filter(|_| !expr.is_commutative() && expr.args_of(MATRIX).is_none()) else {
        return Ok(expr.clone());
    };
    budget::tick();
    let args: Vec<Expr> = budget::deeper(|| expr.args().iter().map(evaluate).collect::<Result<_>>())?;
    match func {
        Func::Function(function) if function == TRANSPOSE => transpose(&args[0]),
        Func::Function(function) if function == INVERSE => inverse(&args[0]),
        Func::Function(_) => Ok(expr.with_args(&args)),
        _ => apply(func, &args),
    }
}

/// The matrix, if it is written out, also as a bare list of rows.
fn explicit(expr: &Expr) -> Result<Option<Matrix>> {
    (expr.args_of(MATRIX).is_some() || expr.as_items().is_some()).then(|| Matrix::from_expr(expr)).transpose()
}

/// Both matrices, if one is explicit and the other is too, or is an identity.
fn both_explicit(left: &Expr, right: &Expr) -> Result<Option<(Matrix, Matrix)>> {
    if left.args_of(MATRIX).or(right.args_of(MATRIX)).is_none() {
        return Ok(None);
    }
    let written = |expr: &Expr| match expr.factors() {
        [scalars @ .., last]
            if last.args_of(IDENTITY).is_some() && scalars.iter().all(Expr::is_commutative) =>
        {
            let scale = Expr::product(scalars);
            Ok(Some(Matrix::identity(size(&last.args()[0])? as usize)?.map(|entry| entry * &scale)))
        }
        _ => explicit(expr),
    };
    Ok(written(left)?.zip(written(right)?))
}

/// Cancellation leaves the number 0, which has lost its shape.
fn shaped(expr: Expr, (rows, columns): (usize, usize)) -> Expr {
    if expr.is_number() { ZERO_MATRIX.call([Expr::from(rows), columns.into()]) } else { expr }
}

fn plus(left: &Expr, right: &Expr) -> Result<Expr> {
    match (shape(left), shape(right)) {
        (None, None) => Ok(left + right),
        (None, Some(_)) => plus(right, left),
        (Some(_), None) if right.is_zero() => Ok(left.clone()),
        (Some((1, 1)), None) => Ok(trace(left)? + right),
        (Some((rows, columns)), None) => {
            let error = Error::domain(format!("cannot add the scalar {right} and a {rows}x{columns} matrix"));
            Err(if rows == columns {
                error.with_hint(format!("multiply it by identity({rows})"))
            } else {
                error
            })
        }
        (Some(a), Some(b)) if a != b => Err(mismatch("add", a, b)),
        _ if right.args_of(ZERO_MATRIX).is_some() => Ok(left.clone()),
        _ if left.args_of(ZERO_MATRIX).is_some() => Ok(right.clone()),
        (Some(both), _) => match both_explicit(left, right)? {
            Some((left, right)) => Ok(left.plus(&right)?.to_expr()),
            None => Ok(shaped(left + right, both)),
        },
    }
}

fn times(left: &Expr, right: &Expr) -> Result<Expr> {
    let is_zero = |expr: &Expr| expr.args_of(ZERO_MATRIX).is_some();
    match (shape(left), shape(right)) {
        (None, None) => Ok(left * right),
        (Some(_), None) => times(right, left),
        (None, _) if is_zero(right) => Ok(right.clone()),
        (None, Some(own)) => Ok(match explicit(right)? {
            Some(matrix) => matrix.map(|entry| left * entry).to_expr(),
            None => shaped(left * right, own),
        }),
        (Some(a), Some(b)) if a.1 == b.0 => match both_explicit(left, right)? {
            Some((left, right)) => Ok(left.times(&right)?.to_expr()),
            None if is_zero(left) || is_zero(right) => Ok(shaped(Expr::zero(), (a.0, b.1))),
            None => Ok(left * right),
        },
        (Some((1, 1)), _) if left.args_of(MATRIX).is_none() => times(&trace(left)?, right),
        (_, Some((1, 1))) if right.args_of(MATRIX).is_none() => times(&trace(right)?, left),
        (Some(a), Some(b)) => Err(mismatch("multiply", a, b)),
    }
}

fn power(base: &Expr, exponent: &Expr) -> Result<Expr> {
    let z = || Expr::fresh_symbol("z", &[base, exponent]);
    if let (None, Some(matrix)) = (shape(base), explicit(exponent)?) {
        square(matrix.shape(), "an exponential")?;
        return Ok(matrix.function(&base.pow(z()), &z())?.to_expr());
    }
    let (Some(own), None) = (shape(base), shape(exponent)) else { return Ok(base.pow(exponent)) };
    let order = square(own, "a power")?;
    match (explicit(base)?, exponent.as_i64()) {
        (Some(matrix), Some(count)) => Ok(matrix.pow(count)?.to_expr()),
        (Some(matrix), None) if !exponent.is_integer() && !exponent.has_infinity() => {
            Ok(matrix.function(&z().pow(exponent), &z())?.to_expr())
        }
        _ if order == 1 => Ok(trace(base)?.pow(exponent)),
        (_, Some(0)) => Ok(IDENTITY.call([Expr::from(order)])),
        (_, Some(..0)) => Ok(inverse(base)?.pow(-exponent)),
        (_, Some(_)) => Ok(base.pow(exponent)),
        _ => Err(Error::unsupported(format!("the power {exponent} of a matrix is out of reach"))),
    }
}

/// Whether `expr` is a scalar for certain. An undeclared symbol may yet be replaced by a matrix.
fn is_constant(expr: &Expr) -> Result<bool> {
    if shape(expr).is_none() {
        apply_checked(Func::Add, std::slice::from_ref(expr))?;
    }
    Ok(expr.is_commutative() && !expr.has_symbols())
}

/// The transpose.
pub fn transpose(expr: &Expr) -> Result<Expr> {
    match (explicit(expr)?, expr.args_of(TRANSPOSE)) {
        (Some(matrix), _) => Ok(matrix.transpose().to_expr()),
        (_, Some(inner)) => Ok(inner[0].clone()),
        _ if is_constant(expr)? => Ok(expr.clone()),
        _ => Ok(TRANSPOSE.call([expr])),
    }
}

/// The inverse. A formula is taken to be nonsingular unless its shapes rule that out.
pub fn inverse(expr: &Expr) -> Result<Expr> {
    if let Some(matrix) = explicit(expr)? {
        return Ok(matrix.inverse()?.to_expr());
    }
    if let Some(own) = shape(expr) {
        let order = square(own, "an inverse")?;
        let is_narrow = |factor: &Expr| shape(factor).is_some_and(|(rows, _)| rows < order);
        if expr.args_of(ZERO_MATRIX).is_some() || expr.factors().iter().any(is_narrow) {
            return Err(Error::domain(format!("{expr} is singular: its rank is below {order}")));
        }
    }
    Ok(if is_constant(expr)? { expr.recip() } else { INVERSE.call([expr]) })
}

/// The determinant.
pub fn determinant(expr: &Expr) -> Result<Expr> {
    if let Some(matrix) = explicit(expr)? {
        return matrix.determinant();
    }
    shape(expr).map(|own| square(own, "a determinant")).transpose()?;
    Ok(if is_constant(expr)? { expr.clone() } else { DET.call([expr]) })
}

/// The sum of the diagonal.
pub fn trace(expr: &Expr) -> Result<Expr> {
    if let Some(matrix) = explicit(expr)? {
        return matrix.trace();
    }
    shape(expr).map(|own| square(own, "a trace")).transpose()?;
    Ok(if is_constant(expr)? { expr.clone() } else { TRACE.call([expr]) })
}

/// The flops of the formula as it is written: from the left, all dense, and with nothing reused.
pub(crate) fn naive_flops(expr: &Expr) -> Expr {
    let own = shape(expr).unwrap_or((1, 1));
    let entries = Expr::from(own.0) * own.1;
    let parts = budget::deeper(|| Expr::sum(expr.args().iter().map(naive_flops)));
    let is_sign = |factor: &&Expr| factor.as_i64() == Some(-1);
    parts
        + match expr.view() {
            View::Add(terms) => {
                entries * (terms.len() - usize::from(!terms.iter().all(Expr::has_minus_sign)))
            }
            View::Mul(factors) => {
                let scalars =
                    factors.iter().filter(|factor| factor.is_commutative() && !is_sign(factor)).count();
                let mut shapes = factors.iter().filter_map(shape);
                let scaling =
                    shapes.next().filter(|_| scalars > 0).map_or(0.into(), |(m, n)| Expr::from(m) * n);
                scaling
                    + scalars.saturating_sub(1)
                    + Expr::sum(shapes.map(|(k, n)| Expr::from(2 * own.0) * k * n))
            }
            View::Pow(base, exponent) if !base.is_commutative() => entries * 2 * own.0 * (exponent - 1),
            View::Call(function, _) if function == INVERSE => entries * 2 * own.0,
            _ => Expr::zero(),
        }
}
