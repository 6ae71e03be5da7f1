//! The calls whose arguments or conventions differ in the Wolfram language, for reading and for writing.

use crate::functions::{self as f, LAMBDA, RULE};
use crate::{Constant, Expr, Func, Function, Symbol, View, greek};

/// The names that are read although no entry has them, or that commands look for in their arguments.
pub const HEADS: [&str; 18] = [
    "UnitStep",
    "Boole",
    "HurwitzZeta",
    "Log10",
    "Log2",
    "Quotient",
    "Subtract",
    "Divide",
    "Minus",
    "CubeRoot",
    "Root",
    "Subscript",
    "Span",
    "Element",
    "Condition",
    "PatternTest",
    "Defer",
    "Derivative",
];

/// The value of a call that the function table would not read, or would misread.
pub(super) fn read(name: &str, args: &[Expr]) -> Option<Expr> {
    let is_table =
        |rows: &Expr| rows.as_items().is_some_and(|rows| rows.iter().all(|row| row.as_items().is_some()));
    let piece = |value: &Expr, condition: &Expr| Expr::tuple([value, condition]);
    let always = || Expr::from(true);
    Some(match (name, args) {
        ("Piecewise", [pieces, default @ ..]) if is_table(pieces) && default.len() < 2 => {
            let default = default.first().cloned().unwrap_or_else(Expr::zero);
            let last = (default.as_constant() != Some(Constant::Nan)).then(|| piece(&default, &always()));
            f::PIECEWISE.call(pieces.args().iter().map(|row| Expr::tuple(row.args())).chain(last))
        }
        ("UnitStep", [x]) => {
            let is_below = f::LESS.call([x, &Expr::zero()]);
            f::PIECEWISE.call([piece(&Expr::zero(), &is_below), piece(&Expr::one(), &always())])
        }
        ("Boole", [holds]) => {
            f::PIECEWISE.call([piece(&Expr::one(), holds), piece(&Expr::zero(), &always())])
        }
        ("Integrate" | "Sum" | "Product", [body, ranges @ ..]) if ranges.len() > 1 => {
            let function = Function::named(name, super::Syntax::Wolfram).first()?;
            function.call([body].into_iter().chain(ranges.iter().rev()))
        }
        ("Limit", [body, approach, options @ ..]) if let Some([x, point]) = approach.args_of(RULE) => {
            let side = match options {
                [] => None,
                [option] => Some(Expr::text(side(option.args_of(RULE)?.last()?)?)),
                _ => return None,
            };
            f::LIMIT.call([body, x, point].into_iter().chain(&side))
        }
        ("Gamma", [a, from, z]) if from.is_zero() => f::LOWER_GAMMA.call([a, z]),
        ("Gamma", [a, from, to]) => f::UPPER_GAMMA.call([a, from]) - f::UPPER_GAMMA.call([a, to]),
        ("Erf", [from, to]) => f::ERF.call([to]) - f::ERF.call([from]),
        // The two conventions differ at 1 alone, and the other odd numbers are 0.
        ("BernoulliB", [n]) => Expr::from(-1).pow(n) * f::BERNOULLI.call([n]),
        ("BernoulliB", [n, one]) if one.is_one() => f::BERNOULLI.call([n]),
        ("HurwitzZeta", [s, a]) => f::HURWITZ_ZETA.call([s, a]),
        ("Power", _) => return power_of_order(Func::Pow, args),
        ("Log10", [z]) => f::LOG_TO_BASE.call([z, &10.into()]),
        ("Log2", [z]) => f::LOG_TO_BASE.call([z, &2.into()]),
        ("Quotient", [a, b]) => f::FLOOR.call([a / b]),
        ("Subtract", [a, b]) => a - b,
        ("Divide", [a, b]) => a / b,
        ("Minus", [a]) => -a,
        ("CubeRoot", [x]) => f::SIGN.call([x]) * f::ABS.call([x]).pow(Expr::fraction(1, 3)),
        ("ReplaceAll", [body, rule]) if let Some([x, point]) = rule.args_of(RULE) => {
            f::SUBS.call([body, x, point])
        }
        ("O", [x, point]) if point.as_items().is_none() => {
            f::ORDER.call([x - point, Expr::tuple([x, point])])
        }
        ("Root", [function, place]) if let Some([x, polynomial]) = function.args_of(LAMBDA) => {
            f::ROOT_OF.call([polynomial, x, &(place - 1)])
        }
        ("Subscript", [stem, index])
            if index.as_symbol().is_some() || index.as_i64().is_some_and(|n| n >= 0) =>
        {
            Expr::symbol(&format!("{}_{index}", stem.as_symbol()?))
        }
        _ => return None,
    })
}

/// `'+'` or `'-'` for the value of the option `Direction`.
pub fn side(direction: &Expr) -> Option<&'static str> {
    match (direction.as_text(), direction.as_i64()) {
        (Some("FromAbove"), _) | (_, Some(-1)) => Some("+"),
        (Some("FromBelow"), _) | (_, Some(1)) => Some("-"),
        (Some("TwoSided"), _) => Some("+-"),
        _ => None,
    }
}

/// The order term that `O[x]^n` stands for.
pub fn power_of_order(func: Func, args: &[Expr]) -> Option<Expr> {
    let (Func::Pow, [base, exponent]) = (func, args) else { return None };
    let (size, point) = base.args_of(f::ORDER)?.split_first()?;
    let at_infinity =
        point.first().filter(|point| point.has_infinity()).and_then(|point| point.args().first());
    let size = at_infinity.map_or_else(|| size.clone(), Expr::recip).pow(exponent);
    Some(f::ORDER.call([&size].into_iter().chain(point)))
}

/// A call, as it stands, of a head that only the Wolfram language has.
fn call(name: &str, args: &[&Expr]) -> Expr {
    Expr::node(Func::Function(Function::undefined(name)), &args.iter().copied().cloned().collect::<Vec<_>>())
}

/// An underscore would make the name a pattern.
pub(crate) fn spelled_symbol(symbol: Symbol) -> Option<Expr> {
    let (stem, Some(index)) = greek::split_subscript(symbol.name()) else { return None };
    let reads_back =
        index.parse::<u32>().map_or(index.starts_with(char::is_alphabetic), |n| n.to_string() == index);
    let is_plain = [stem, index].iter().all(|part| Constant::named(part, super::Syntax::Wolfram).is_none());
    (symbol.name().contains('_') && reads_back && is_plain)
        .then(|| call("Subscript", &[&Expr::symbol(stem), &Expr::symbol(index)]))
}

/// An expression that prints as the Wolfram language writes this call, if that is not just its name.
pub(crate) fn spelled(function: Function, args: &[Expr]) -> Option<Expr> {
    let rule = |left: &Expr, right: &Expr| RULE.call([left, right]);
    Some(match args {
        [rows] if function == f::MATRIX => rows.clone(),
        _ if function == f::DICT => Expr::list(args),
        [.., last] if function == f::PIECEWISE && args.iter().all(|piece| piece.as_items().is_some()) => {
            match last.args() {
                [value, condition] if *condition == true.into() => {
                    call("Piecewise", &[&Expr::list(&args[..args.len() - 1]), value])
                }
                _ => call("Piecewise", &[&Expr::list(args), &Constant::Nan.into()]),
            }
        }
        [a, z] if function == f::LOWER_GAMMA => call("Gamma", &[a, &Expr::zero(), z]),
        [n] if function == f::BERNOULLI => call("BernoulliB", &[n, &Expr::one()]),
        [n] if function == f::IDENTITY => call("IdentityMatrix", &[n]),
        [_, _] if function == f::ZERO_MATRIX => call("ConstantArray", &[&Expr::zero(), &Expr::list(args)]),
        [body, x, point] if function == f::SUBS => call("ReplaceAll", &[body, &rule(x, point)]),
        [body, x, point] if function == f::LIMIT => call("Limit", &[body, &rule(x, point)]),
        [body, x, point, side] if function == f::LIMIT => {
            let names = [("+", "FromAbove"), ("-", "FromBelow"), ("+-", "TwoSided")];
            let direction = names.into_iter().find(|row| Some(row.0) == side.as_text())?.1;
            call("Limit", &[body, &rule(x, point), &rule(&Expr::symbol("Direction"), &Expr::text(direction))])
        }
        [polynomial, x, place] if function == f::ROOT_OF => {
            call("Root", &[&call("Function", &[x, polynomial]), &(place + 1)])
        }
        [size, point @ ..] if function == f::ORDER => {
            let (base, exponent) = size.base_and_exponent();
            let (unit, exponent) = match (base.view(), point.first().and_then(Expr::as_items)) {
                (View::Symbol(_), None) => (call("O", &[base]), exponent.clone()),
                (_, Some([x, at])) if base == x && at.has_infinity() => (call("O", &[x, at]), -exponent),
                (_, Some([x, at])) if *base == x - at => (call("O", &[x, at]), exponent.clone()),
                _ => return None,
            };
            if exponent.as_rational().is_none_or(|n| !n.is_integer() || !n.is_positive()) {
                return Some(call("Power", &[&unit, &exponent]));
            }
            Expr::node(Func::Pow, &[unit, exponent])
        }
        _ => return None,
    })
}
