//! Arithmetic and functions on lists, which in the Wolfram language work item by item.

use cas_core::functions::{Family, LIST, MATRIX};
use cas_core::syntax::{items, wolfram};
use cas_core::{Error, Expr, Func, Function, Result, Syntax, budget};
use cas_linalg::Matrix;

type Operation<'a> = &'a dyn Fn(&[Expr]) -> Result<Expr>;

fn threaded(args: &[Expr], operation: Operation) -> Result<Expr> {
    let mut lengths = args.iter().filter_map(|arg| Some(arg.args_of(LIST)?.len()));
    let Some(length) = lengths.next() else { return operation(args) };
    if let Some(other) = lengths.find(|other| *other != length) {
        return Err(Error::domain(format!("a list of {length} and one of {other} cannot be combined")));
    }
    let at = |place: usize| {
        budget::tick();
        let items: Vec<Expr> =
            args.iter().map(|arg| arg.args_of(LIST).map_or(arg, |items| &items[place]).clone()).collect();
        budget::deeper(|| threaded(&items, operation))
    };
    Ok(Expr::list((0..length).map(at).collect::<Result<Vec<_>>>()?))
}

pub(super) fn apply(func: Func, args: &[Expr], operation: Operation) -> Result<Expr> {
    if let Some(order) = wolfram::power_of_order(func, args) {
        return Ok(order);
    }
    if args.iter().all(|arg| arg.args_of(MATRIX).is_none()) {
        return threaded(args, operation);
    }
    // Beside a `Matrix`, a list is one too.
    let as_matrix = |arg: &Expr| {
        if arg.as_items().is_some() { Ok(Matrix::from_expr(arg)?.to_expr()) } else { Ok(arg.clone()) }
    };
    operation(&args.iter().map(as_matrix).collect::<Result<Vec<_>>>()?)
}

pub(super) fn call(name: &str, args: &[Expr], operation: Operation) -> Result<Expr> {
    const LISTABLE: [&str; 10] =
        ["Plus", "Times", "Power", "Sqrt", "Exp", "Log", "Log10", "Log2", "Quotient", "UnitStep"];
    let is_numeric =
        || Function::named(name, Syntax::Wolfram).first().is_some_and(|own| own.family() != Family::Other);
    match name {
        _ if args.iter().all(|arg| arg.as_items().is_none()) => operation(args),
        "Max" | "Min" => {
            let members =
                args.iter().flat_map(|arg| items::members(arg).unwrap_or_else(|_| vec![arg.clone()]));
            budget::deeper(|| call(name, &members.collect::<Vec<_>>(), operation))
        }
        "HypergeometricPFQ" => operation(args),
        _ if LISTABLE.contains(&name) || is_numeric() => threaded(args, operation),
        _ => operation(args),
    }
}

/// The value with each matrix as a list of rows, which is how that language holds one.
pub(crate) fn as_lists(value: &Expr) -> Expr {
    if value.is_commutative() {
        value.clone()
    } else {
        value.replace(|part| Some(part.args_of(MATRIX)?[0].clone()))
    }
}
