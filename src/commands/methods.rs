//! SymPy's methods and attributes whose names are too short or too common to be commands as well.

use cas_core::functions::{CONJUGATE, DICT, IM, RE};
use cas_core::syntax::items;
use cas_core::{Error, Expr, Function, Result, Truth};
use cas_linalg::{Matrix, formula};

use super::each_item;
use super::types::{Held, Members, Rest};

commands! {
    /// Whether one of the parts occurs. A function's name stands for any call of it.
    fn has(f: Expr, part: Rest<Expr>) -> bool { Ok(part.iter().any(|part| holds(&f, part))) }
        .example("(1 + sin(x)).has(sin)", "True");

    /// Whether the two are equal for all values of their symbols: True, False or Unknown.
    fn equals(f: Expr, g: Expr) -> Truth {
        let gap = formula::apply(cas_core::Func::Add, &[f, formula::apply(cas_core::Func::Mul, &[(-1).into(), g])?])?;
        Ok(super::flattened(&[gap]).iter().fold(Truth::Yes, |all, entry| all & cas_simplify::is_identically_zero(entry)))
    }
        .example("sin(2x).equals(2sin(x)*cos(x))", "True");

    /// The real and the imaginary part.
    fn as_real_imag(f: Expr) -> (Expr, Expr) { cas_simplify::expand(&f).map(|f| (RE.call([&f]), IM.call([&f]))) }
        .example("((1 + I)^2).as_real_imag()", "(0, 2)");

    /// The terms of a sum, in the order of writing.
    fn as_ordered_terms(f: Expr) -> Vec<Expr> {
        Ok(cas_core::print::ordered_terms(f.terms()).into_iter().cloned().collect())
    }
        .example("(1 + x).as_ordered_terms()", "[x, 1]");

    /// The value itself: polynomials are expressions here, and nothing is mutable.
    fn as_expr(f: Expr) -> Expr { Ok(f) }
        .aliases(&["copy", "as_mutable", "as_immutable"]).example("Poly(x + 1, x).as_expr()", "x + 1");

    /// Whether there is no symbol in it.
    fn is_number(f: Expr) -> bool { Ok(f.free_symbols().is_empty()) }
        .example("sqrt(2).is_number", "True");

    /// A dictionary's keys.
    fn keys(dictionary: Expr) -> Vec<Expr> { Ok(entries(&dictionary)?.into_iter().map(|entry| entry.0).collect()) }
        .example("{x: 1}.keys()", "[x]");

    /// A dictionary's values.
    fn values(dictionary: Expr) -> Vec<Expr> { Ok(entries(&dictionary)?.into_iter().map(|entry| entry.1).collect()) }
        .example("{x: 1}.values()", "[1]");

    /// A dictionary's keys, each with its value.
    fn items(dictionary: Expr) -> Vec<(Expr, Expr)> { entries(&dictionary) }
        .example("{x: 1}.items()", "[(x, 1)]");

    /// The place of an item in a list.
    fn index(items: Members, item: Expr) -> usize {
        items.iter().position(|own| *own == item).ok_or_else(|| Error::domain(format!("{item} is not in the list")))
    }
        .example("[a, b].index(b)", "1");

    /// The number of rows.
    fn rows(a: Expr) -> usize { Ok(super::matrices::shape(a)?.0) }
        .example("ones(2, 3).rows", "2");

    /// The number of columns.
    fn cols(a: Expr) -> usize { Ok(super::matrices::shape(a)?.1) }
        .example("ones(2, 3).cols", "3");

    /// One row, counted from 0.
    fn row(a: Matrix, place: Expr) -> Expr { items::item(&a.to_expr(), &[place, everything()]) }
        .example("eye(2).row(1)", "Matrix([[0, 1]])");

    /// One column, counted from 0.
    fn col(a: Matrix, place: Expr) -> Expr { items::item(&a.to_expr(), &[everything(), place]) }
        .example("eye(2).col(0)", "Matrix([[1], [0]])");

    /// The conjugate transpose.
    fn H(a: Matrix) -> Matrix { Ok(a.transpose().map(|entry| CONJUGATE.call([entry]))) }
        .aliases(&["adjoint"]).example("Matrix([[I, 1]]).H", "Matrix([[-I], [1]])");

    /// The list of rows.
    fn tolist(a: Matrix) -> Expr { Ok(a.to_expr().args()[0].clone()) }
        .example("eye(2).tolist()", "[[1, 0], [0, 1]]");

    /// The same entries, row after row, in another shape.
    fn reshape(a: Matrix, rows: super::types::Size, columns: super::types::Size) -> Matrix { reshaped(a.entries(), rows, columns) }
        .example("Matrix([1, 2]).reshape(1, 2)", "Matrix([[1, 2]])");

    /// The matrix of the function's values at the entries.
    fn applyfunc(&mut evaluator, a: Expr, function: Held) -> Expr {
        each_item(&a, &mut |entry| evaluator.invoke(&function, vec![entry.clone()]))
    }
        .example("Matrix([0, pi]).applyfunc(cos)", "Matrix([[1], [-1]])");

    /// Whether the matrix equals its transpose: True, False or Unknown.
    fn is_symmetric(a: Matrix) -> Truth {
        let mirrored = a.transpose();
        let gaps = a.entries().iter().zip(mirrored.entries()).map(|(own, other)| own - other);
        Ok(gaps.fold((a.shape() == mirrored.shape()).into(), |all: Truth, gap| all & cas_simplify::is_identically_zero(&gap)))
    }
        .example("ones(2).is_symmetric()", "True");
}

fn everything() -> Expr {
    items::slice().call([Expr::zero()])
}

fn holds(f: &Expr, part: &Expr) -> bool {
    let name = crate::session::function_name(part).or_else(|| Some(part.as_symbol()?.name()));
    let is_call = |own: &Expr| match own.view() {
        cas_core::View::Call(function, _) => Some(Function::name(function)) == name,
        cas_core::View::Pow(base, _) => {
            name == Some("exp") && base.as_constant() == Some(cas_core::Constant::E)
        }
        _ => false,
    };
    f.has(part) || f.any(is_call)
}

fn entries(dictionary: &Expr) -> Result<Vec<(Expr, Expr)>> {
    let refuse = || {
        let error = Error::domain(format!("{dictionary} is no dictionary"));
        error.with_hint("solve gives dictionaries with dict=True; eigenvals gives a list with repetitions")
    };
    let pair =
        |entry: &Expr| entry.args().first().cloned().zip(entry.args().get(1).cloned()).ok_or_else(refuse);
    dictionary.args_of(DICT).ok_or_else(refuse)?.iter().map(pair).collect()
}

pub(super) fn reshaped(entries: &[Expr], rows: usize, columns: usize) -> Result<Matrix> {
    if rows * columns != entries.len() {
        return Err(Error::domain(format!(
            "{} entries do not fill a {rows}x{columns} matrix",
            entries.len()
        )));
    }
    Matrix::from_fn(rows, columns, |row, column| entries[row * columns + column].clone())
}
