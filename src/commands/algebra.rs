//! Commands on polynomials and rational functions.

use cas_core::functions::{EQUAL, LOG};
use cas_core::{Constant, Error, Expr, Result};
use cas_simplify as algebra;

use super::{Command, Run, flattened, only_variable};
use crate::session::Evaluator;

pub(super) const COMMANDS: &[Command] = &[
    Command {
        signature: "expand(f)",
        wolfram: "Expand",
        arity: 1..=2,
        help: "Multiplies out, and splits logarithms where that is right. With trig=True, it opens sines too.",
        example: ("expand((x + 1)^2)", "x**2 + 2*x + 1"),
        run: Run::Values(expand),
    },
    Command {
        signature: "factor(f, option)",
        wolfram: "Factor",
        arity: 1..=usize::MAX,
        help: "The irreducible factors. The options are extension=sqrt(2), gaussian=True and modulus=5.",
        example: ("factor(x^3 - x)", "x*(x - 1)*(x + 1)"),
        run: Run::Values(|_, args| factor(&args[0], &args[1..])),
    },
    Command {
        signature: "sqf(f)",
        wolfram: "FactorSquareFree",
        arity: 1..=1,
        help: "The square-free decomposition.",
        example: ("sqf(x^4 - 2x^2 + 1)", "(x**2 - 1)**2"),
        run: Run::Values(|_, args| algebra::square_free(&args[0])),
    },
    Command {
        signature: "cancel(f)",
        wolfram: "Cancel",
        arity: 1..=1,
        help: "One quotient of expanded polynomials, in lowest terms.",
        example: ("cancel((x^2 - 1)/(x - 1))", "x + 1"),
        run: Run::Values(|_, args| algebra::cancel(&args[0])),
    },
    Command {
        signature: "together(f)",
        wolfram: "Together",
        arity: 1..=1,
        help: "One quotient, with nothing expanded.",
        example: ("together(1/x + 1/y)", "(x + y)/(x*y)"),
        run: Run::Values(|_, args| algebra::together(&args[0])),
    },
    Command {
        signature: "apart(f, x)",
        wolfram: "Apart",
        arity: 1..=2,
        help: "Partial fractions.",
        example: ("apart(1/(x^2 + x), x)", "1/x - 1/(x + 1)"),
        run: Run::Values(|_, args| algebra::apart(&args[0], &named_or_only(args, 1)?)),
    },
    Command {
        signature: "numer(f)",
        wolfram: "Numerator",
        arity: 1..=1,
        help: "The factors that are written above the bar.",
        example: ("numer(2x/(3y))", "2*x"),
        run: Run::Values(|_, args| Ok(algebra::numerator_and_denominator(&args[0]).0)),
    },
    Command {
        signature: "denom(f)",
        wolfram: "Denominator",
        arity: 1..=1,
        help: "The factors that are written below the bar.",
        example: ("denom(2x/(3y))", "3*y"),
        run: Run::Values(|_, args| Ok(algebra::numerator_and_denominator(&args[0]).1)),
    },
    Command {
        signature: "collect(f, x)",
        wolfram: "Collect",
        arity: 2..=2,
        help: "Gathers the terms with equal powers of x, which may be any expression or a list of them.",
        example: ("collect(a*x + b*x + c, x)", "c + x*(a + b)"),
        run: Run::Values(|_, args| algebra::collect(&args[0], args[1].as_items().unwrap_or(&args[1..]))),
    },
    Command {
        signature: "coeff(f, x, n)",
        wolfram: "Coefficient",
        arity: 2..=3,
        help: "The coefficient of x^n in the expansion; n is 1 unless given.",
        example: ("coeff((x + y)^3, x, 2)", "3*y"),
        run: Run::Values(|_, args| algebra::coeff(&args[0], &args[1], args.get(2).unwrap_or(&Expr::one()))),
    },
    Command {
        signature: "degree(f, x)",
        wolfram: "Exponent",
        arity: 1..=2,
        help: "The degree of a polynomial; -oo for 0.",
        example: ("degree((x^2 + y)^3, x)", "6"),
        run: Run::Values(|_, args| algebra::degree(&args[0], &named_or_only(args, 1)?)),
    },
    Command {
        signature: "div(f, g, x)",
        wolfram: "PolynomialQuotientRemainder",
        arity: 2..=3,
        help: "The quotient and the remainder of polynomials.",
        example: ("div(x^2 + 1, x - 1)", "(x + 1, 2)"),
        run: Run::Values(|_, args| Ok(Expr::tuple(<[Expr; 2]>::from(divide(args)?)))),
    },
    Command {
        signature: "quo(f, g, x)",
        wolfram: "PolynomialQuotient",
        arity: 2..=3,
        help: "The quotient of polynomials.",
        example: ("quo(x^2 + 1, x - 1)", "x + 1"),
        run: Run::Values(|_, args| Ok(divide(args)?.0)),
    },
    Command {
        signature: "rem(f, g, x)",
        wolfram: "PolynomialRemainder",
        arity: 2..=3,
        help: "The remainder of polynomials.",
        example: ("rem(x^2 + 1, x - 1)", "2"),
        run: Run::Values(|_, args| Ok(divide(args)?.1)),
    },
    Command {
        signature: "gcd(f, g, ...)",
        wolfram: "PolynomialGCD",
        arity: 1..=usize::MAX,
        help: "The greatest common divisor of numbers or polynomials.",
        example: ("gcd(x^2 - 1, x^2 + x)", "x + 1"),
        run: Run::Values(|_, args| {
            flattened(args).iter().try_fold(Expr::zero(), |all, next| algebra::gcd(&all, next))
        }),
    },
    Command {
        signature: "lcm(f, g, ...)",
        wolfram: "PolynomialLCM",
        arity: 1..=usize::MAX,
        help: "The least common multiple of numbers or polynomials.",
        example: ("lcm(x^2 - 1, x^2 + x)", "x**3 - x"),
        run: Run::Values(|_, args| {
            let first = flattened(args).first().map_or_else(Expr::one, Expr::clone);
            flattened(args).iter().try_fold(first, |all, next| algebra::lcm(&all, next))
        }),
    },
    Command {
        signature: "resultant(f, g, x)",
        wolfram: "Resultant",
        arity: 2..=3,
        help: "The resultant, which is 0 exactly when the polynomials share a root.",
        example: ("resultant(x^2 - y, x - 2, x)", "4 - y"),
        run: Run::Values(|_, args| algebra::resultant(&args[0], &args[1], &named_or_only(args, 2)?)),
    },
    Command {
        signature: "discriminant(f, x)",
        wolfram: "Discriminant",
        arity: 1..=2,
        help: "The discriminant, which is 0 exactly when the polynomial has a multiple root.",
        example: ("discriminant(x^2 + p*x + q, x)", "p**2 - 4*q"),
        run: Run::Values(|_, args| algebra::discriminant(&args[0], &named_or_only(args, 1)?)),
    },
];

/// The argument at `place`, or else the only symbol of those before it. Any symbol serves for constants.
fn named_or_only(args: &[Expr], place: usize) -> Result<Expr> {
    match args.get(place) {
        Some(named) => Ok(named.clone()),
        None if args.iter().all(|arg| !arg.has_symbols()) => Ok(Expr::symbol("x")),
        None if place == 1 => only_variable(&args[0]),
        None => only_variable(&Expr::list(args)),
    }
}

fn expand(evaluator: &mut Evaluator, args: &[Expr]) -> Result<Expr> {
    let mut expr = args[0].clone();
    if flag(args.get(1), "trig")? {
        expr = algebra::expand_trig(&expr, evaluator.steps.as_mut())?;
    }
    if expr.calls(LOG) {
        expr = algebra::expand_log(&expr, evaluator.steps.as_mut())?;
    }
    crate::operations::expand(&expr)
}

/// Whether `option` is `name=True`. It may be absent, or `name=False`.
pub(super) fn flag(option: Option<&Expr>, name: &str) -> Result<bool> {
    let Some(option) = option else { return Ok(false) };
    let value = option
        .args_of(EQUAL)
        .filter(|sides| sides[0].to_string() == name)
        .and_then(|sides| sides[1].as_constant());
    match value {
        Some(Constant::True) => Ok(true),
        Some(Constant::False) => Ok(false),
        _ => Err(Error::domain(format!("expected {name}=True, found {option}"))),
    }
}

fn divide(args: &[Expr]) -> Result<(Expr, Expr)> {
    algebra::div(&args[0], &args[1], args.get(2))
}

fn factor(expr: &Expr, options: &[Expr]) -> Result<Expr> {
    // SymPy takes the variables here, which change nothing but the order.
    let options: Vec<_> = options.iter().filter(|option| option.as_symbol().is_none()).collect();
    let unknown = || Error::domain("factor takes one option: extension=..., gaussian=True or modulus=...");
    let (name, value) = match options[..] {
        [] => return algebra::factor(expr),
        [option] => match option.args_of(EQUAL) {
            Some([name, value]) => (name.as_symbol().ok_or_else(unknown)?.name(), value),
            _ => return Err(unknown()),
        },
        _ => return Err(unknown()),
    };
    match (name, value.as_constant(), value.as_rational()) {
        ("gaussian" | "extension", Some(Constant::False), _) => algebra::factor(expr),
        ("gaussian", Some(Constant::True), _) => algebra::factor_over(expr, &[Constant::I.into()]),
        ("extension", Some(Constant::True), _) => algebra::factor_over(expr, &[]),
        ("extension", ..) => {
            algebra::factor_over(expr, value.as_items().unwrap_or(std::slice::from_ref(value)))
        }
        ("modulus", _, Some(prime)) if prime.is_integer() => algebra::factor_modulo(expr, prime.numerator()),
        _ => Err(unknown()),
    }
}
