//! The names that other calculators have for our functions and constants. A user's own names come first.

use cas_core::functions as f;
use cas_core::syntax::call_checked;
use cas_core::{Constant, Expr, Float, Function, Result, Syntax};

use crate::commands::flattened;

const RENAMED: [(&str, &str); 18] = [
    ("rf", "RisingFactorial"),
    ("ff", "FallingFactorial"),
    ("ceil", "ceiling"),
    ("sgn", "sign"),
    ("conj", "conjugate"),
    ("mod", "Mod"),
    ("max", "Max"),
    ("min", "Min"),
    ("choose", "binomial"),
    ("comb", "binomial"),
    ("nCr", "binomial"),
    ("pow", "Pow"),
    ("cosec", "csc"),
    ("fabs", "Abs"),
    ("CRootOf", "RootOf"),
    ("rootof", "RootOf"),
    ("Order", "O"),
    ("Equality", "Eq"),
];

type Formula = fn(&[Expr]) -> Option<Expr>;

const FORMULAS: [(&str, Formula); 8] = [
    ("log10", |args| Some(f::LOG_TO_BASE.call([only(args)?, &10.into()]))),
    ("log2", |args| Some(f::LOG_TO_BASE.call([only(args)?, &2.into()]))),
    ("log1p", |args| Some(f::LOG.call([only(args)? + 1]))),
    ("expm1", |args| Some(only(args)?.exp() - 1)),
    ("radians", |args| Some(only(args)? * Constant::Pi / 180)),
    ("degrees", |args| Some(only(args)? * 180 / Constant::Pi)),
    ("hypot", |args| Some(f::SQRT.call([Expr::sum(args.iter().map(|side| side.pow(2)))]))),
    ("nPr", |args| Some(f::BINOMIAL.call(args.first_chunk::<2>()?) * f::FACTORIAL.call(&args[1..]))),
];

fn only(args: &[Expr]) -> Option<&Expr> {
    if let [only] = args { Some(only) } else { None }
}

/// Our name of the function that is also called `name`, as `arcsin` and `arsinh` are.
pub(crate) fn renamed(name: &str) -> Option<&'static str> {
    let inverse = |prefix| {
        let known = Function::named(&format!("a{}", name.strip_prefix(prefix)?), Syntax::Sympy).first()?;
        (known.family() == f::Family::Inverse || *known == f::ATAN2).then(|| known.name())
    };
    RENAMED
        .iter()
        .find(|row| row.0 == name)
        .map(|row| row.1)
        .or_else(|| inverse("arc"))
        .or_else(|| inverse("ar"))
}

pub(super) fn exists(name: &str) -> bool {
    renamed(name).is_some() || FORMULAS.iter().any(|row| row.0 == name)
}

/// The value of a call by another name, or in a loose form.
pub(super) fn call(name: &str, args: &[Expr]) -> Option<Result<Expr>> {
    let exact = |number: &Expr| match (number.as_text(), number.view()) {
        (Some(text), _) => text.parse::<Expr>().ok().filter(Expr::is_number),
        _ => number.is_number().then(|| number.clone()),
    };
    let fraction = |number: Expr| {
        if let cas_core::View::Float(value) = number.view() { value.to_rational().into() } else { number }
    };
    match (renamed(name).unwrap_or(name), args) {
        (own @ ("Max" | "Min"), _) => Some(call_checked(own, flattened(args), Syntax::Sympy)),
        ("Rational", [number]) => exact(number).map(fraction).map(Ok),
        ("Float", [number]) if number.as_text().is_none() => Some(number.approximate(15)),
        ("Float", [number, digits]) => {
            let (value, digits) = (fraction(exact(number)?), u32::try_from(digits.as_i64()?).ok()?);
            Some(Ok(Float::from_rational(value.as_rational()?, digits.clamp(1, 1_000_000)).into()))
        }
        ("int", [x]) if !x.has_symbols() && x.is(cas_core::Property::Real).is_yes() => {
            Some(
                Ok(if x.is(cas_core::Property::Negative).is_yes() { f::CEILING } else { f::FLOOR }.call([x])),
            )
        }
        ("Eq", [side]) => Some(Ok(f::EQUAL.call([side, &Expr::zero()]))),
        (own, _) if own != name => Some(call_checked(own, args.to_vec(), Syntax::Sympy)),
        _ => FORMULAS.iter().find(|row| row.0 == name)?.1(args).map(Ok),
    }
}

/// The value of a name that has not been given one.
pub(super) fn constant(name: &str, syntax: Syntax) -> Option<Expr> {
    match (syntax, name) {
        (Syntax::Sympy, "inf" | "Inf" | "infty" | "infinity" | "Infinity") => Some(Constant::Infinity.into()),
        (Syntax::Wolfram, "Degree") => Some(Expr::from(Constant::Pi) / 180),
        (_, "GoldenRatio") => Some((f::SQRT.call([Expr::from(5)]) + 1) / 2),
        _ => None,
    }
}
