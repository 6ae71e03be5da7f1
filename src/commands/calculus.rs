//! Limits, series, sums and products.

use cas_calculus::Side;
use cas_core::functions::{EQUAL, RULE};
use cas_core::{Error, Expr, Result};

use super::{Command, Run, only_variable};

const DEFAULT_ORDER: i64 = 6;

pub(super) const COMMANDS: &[Command] = &[
    Command {
        signature: "limit(f, x, point, side)",
        wolfram: "Limit",
        arity: 2..=4,
        help: "The limit from both sides, or from the side '+' or '-'.",
        example: ("limit((1 - cos(x))/x^2, x, 0)", "1/2"),
        run: Run::Values(|_, args| limit(args)),
    },
    Command {
        signature: "series(f, x, point, order, side)",
        wolfram: "Series",
        arity: 1..=5,
        help: "The series to the right of the point, 0 unless told, below the order, 6 unless told.",
        example: ("series(tan(x), x, 0, 5)", "x + x**3/3 + O(x**5)"),
        run: Run::Values(|_, args| series(args)),
    },
    Command {
        signature: "removeO(series)",
        wolfram: "Normal",
        arity: 1..=1,
        help: "A series without its order term.",
        example: ("removeO(series(exp(x), x, 0, 2))", "x + 1"),
        run: Run::Values(|_, args| Ok(cas_calculus::remove_order(&args[0]))),
    },
    Command {
        signature: "residue(f, x, point)",
        wolfram: "",
        arity: 3..=3,
        help: "The coefficient of 1/(x - point) in the Laurent series.",
        example: ("residue(exp(2*x)/x^2, x, 0)", "2"),
        run: Run::Values(|_, args| cas_calculus::residue(&args[0], &args[1], &args[2])),
    },
    Command {
        signature: "summation(term, (k, low, high), ...)",
        wolfram: "Sum",
        arity: 2..=usize::MAX,
        help: "A finite or infinite sum, the first range innermost.",
        example: ("summation(k, (k, 1, n))", "n*(n + 1)/2"),
        run: Run::Values(|_, args| over_ranges(args, cas_calculus::summation)),
    },
    Command {
        signature: "product(term, (k, low, high), ...)",
        wolfram: "Product",
        arity: 2..=usize::MAX,
        help: "A finite or infinite product, the first range innermost.",
        example: ("product(1 - 1/k^2, (k, 2, oo))", "1/2"),
        run: Run::Values(|_, args| over_ranges(args, cas_calculus::product)),
    },
    Command {
        signature: "doit(f)",
        wolfram: "",
        arity: 1..=1,
        help: "Works out each Integral, Sum, Product and Limit.",
        example: ("doit(Sum(1/2^k, (k, 0, oo)))", "2"),
        run: Run::Values(|_, args| cas_calculus::evaluate(&args[0])),
    },
];

/// The value of an argument that may be written `name = value`.
pub(super) fn named<'a>(arg: &'a Expr, name: &str) -> Option<&'a Expr> {
    let [key, value] = arg.args_of(EQUAL)? else { return None };
    (key.as_symbol()?.name() == name).then_some(value)
}

fn side(arg: &Expr) -> Result<Side> {
    let mark = named(arg, "dir").unwrap_or(arg).as_text().and_then(Side::named);
    mark.ok_or_else(|| Error::domain(format!("a side is '+', '-' or '+-', not {arg}")))
}

fn limit(args: &[Expr]) -> Result<Expr> {
    let (x, point, rest) = match (args[1].args_of(RULE), &args[2..]) {
        (Some([x, point]), rest @ ([] | [_])) => (x, point, rest),
        (None, [point, rest @ ..]) => (&args[1], point, rest),
        _ => return Err(Error::domain("write limit(f, x, point)")),
    };
    let side = rest.first().map_or(Ok(Side::Both), side)?;
    each_item(&args[0], &|f| cas_calculus::limit(f, x, point, side))
}

fn series(args: &[Expr]) -> Result<Expr> {
    let keyword = |name| args.iter().find_map(|arg| named(arg, name));
    let mut plain: Vec<Expr> = args
        .iter()
        .filter(|arg| ["x0", "n", "dir"].iter().all(|name| named(arg, name).is_none()))
        .cloned()
        .collect();
    // The range {x, point, n} of the Wolfram language includes the power n.
    if let [f, range] = &plain[..]
        && let Some([x, point, last]) = range.as_items()
    {
        plain = vec![f.clone(), x.clone(), point.clone(), last + 1];
    }
    let f = plain.first().ok_or_else(|| Error::domain("write series(f, x, point, order)"))?;
    let x = plain.get(1).map_or_else(|| only_variable(f), |x| Ok(x.clone()))?;
    let point = plain.get(2).or(keyword("x0")).cloned().unwrap_or_else(Expr::zero);
    let order = plain.get(3).or(keyword("n")).map_or(Some(DEFAULT_ORDER), Expr::as_i64);
    let order = order.ok_or_else(|| Error::domain("the order must be an integer"))?;
    let side = plain.get(4).or(keyword("dir")).map_or(Ok(Side::Right), side)?;
    each_item(f, &|f| cas_calculus::series_from(f, &x, &point, order, side))
}

fn each_item(expr: &Expr, operation: &dyn Fn(&Expr) -> Result<Expr>) -> Result<Expr> {
    let Some(items) = expr.as_items() else { return operation(expr) };
    Ok(expr.with_args(&items.iter().map(|item| each_item(item, operation)).collect::<Result<Vec<_>>>()?))
}

pub(super) fn range(arg: &Expr) -> Result<[Expr; 3]> {
    let items = arg.as_items().and_then(|items| <&[Expr; 3]>::try_from(items).ok());
    items.cloned().ok_or_else(|| Error::domain(format!("expected a range (x, low, high), found {arg}")))
}

fn over_ranges(args: &[Expr], operation: fn(&Expr, &Expr, &Expr, &Expr) -> Result<Expr>) -> Result<Expr> {
    args[1..].iter().try_fold(args[0].clone(), |term, arg| {
        let [k, low, high] = range(arg)?;
        each_item(&term, &|term| operation(term, &k, &low, &high))
    })
}
