//! Commands on digits, primes and what the assumptions imply.

use cas_core::number_theory::{factor_integer, is_prime, next_prime};
use cas_core::syntax::Ast;
use cas_core::{Error, ErrorKind, Expr, Integer, Property, Rational, Result, Truth, budget};

use super::{Command, Run};
use crate::session::Evaluator;

const DEFAULT_DIGITS: u32 = 15;

pub(super) const COMMANDS: &[Command] = &[
    Command {
        signature: "N(f, digits)",
        wolfram: "N",
        arity: 1..=2,
        help: "The value as a decimal number with this many correct digits, 15 unless told.",
        example: ("N(pi, 30)", "3.14159265358979323846264338328"),
        run: Run::Values(|_, args| approximate(&args[0], args.get(1).map_or(Ok(DEFAULT_DIGITS), digits)?)),
    },
    Command {
        signature: "ask(f, property)",
        wolfram: "",
        arity: 2..=2,
        help: "True, False or Unknown: whether f is zero, or has a property that declare knows.",
        example: ("declare(x, real)\nask(2 + sin(x), positive)", "True"),
        run: Run::Held(ask),
    },
    Command {
        signature: "isprime(n)",
        wolfram: "PrimeQ",
        arity: 1..=1,
        help: "Whether an integer is prime.",
        example: ("isprime(2^127 - 1)", "True"),
        run: Run::Values(|_, args| Ok(is_prime(integer(&args[0])?).into())),
    },
    Command {
        signature: "nextprime(n)",
        wolfram: "NextPrime",
        arity: 1..=1,
        help: "The least prime above an integer.",
        example: ("nextprime(100)", "101"),
        run: Run::Values(|_, args| Ok(next_prime(integer(&args[0])?).into())),
    },
    Command {
        signature: "factorint(n)",
        wolfram: "FactorInteger",
        arity: 1..=1,
        help: "The prime factors of an integer, each with its multiplicity.",
        example: ("factorint(-360)", "[[-1, 1], [2, 3], [3, 2], [5, 1]]"),
        run: Run::Values(|_, args| Ok(factorint(integer(&args[0])?))),
    },
    Command {
        signature: "divisors(n)",
        wolfram: "Divisors",
        arity: 1..=1,
        help: "The positive divisors of an integer, in rising order.",
        example: ("divisors(12)", "[1, 2, 3, 4, 6, 12]"),
        run: Run::Values(|_, args| Ok(Expr::list(divisors(nonzero(&args[0])?).into_iter().map(Expr::from)))),
    },
    Command {
        signature: "totient(n)",
        wolfram: "EulerPhi",
        arity: 1..=1,
        help: "Euler's totient: how many integers from 1 to n share no factor with n.",
        example: ("totient(100)", "40"),
        run: Run::Values(|_, args| {
            let factors = factor_integer(nonzero(&args[0])?).into_iter();
            Ok(factors.map(|(p, count)| Expr::from(p.pow(count - 1) * (p - Integer::ONE))).product())
        }),
    },
];

fn integer(expr: &Expr) -> Result<&Integer> {
    let integer = expr.as_rational().filter(|q| q.is_integer()).map(Rational::numerator);
    integer.ok_or_else(|| Error::domain(format!("expected an integer, found {expr}")))
}

fn nonzero(expr: &Expr) -> Result<&Integer> {
    if expr.is_zero() { Err(Error::domain("expected an integer other than 0")) } else { integer(expr) }
}

/// A count out of range becomes one that `approximate` refuses for the same reason.
fn digits(expr: &Expr) -> Result<u32> {
    Ok(integer(expr)?.to_f64() as u32)
}

/// Whether the expression simplifies to 0, if that is quickly seen.
fn cancels(expr: &Expr) -> bool {
    const STEPS: u64 = 10_000_000;
    budget::attempt(STEPS, || cas_simplify::is_identically_zero(expr).is_yes()) == Some(true)
}

fn is_zero(expr: &Expr) -> Truth {
    match expr.equals_zero() {
        Truth::Unknown if cancels(expr) => Truth::Yes,
        truth => truth,
    }
}

fn approximate(expr: &Expr, digits: u32) -> Result<Expr> {
    match cas_calculus::approximate(expr, digits) {
        Err(error) if error.kind() == ErrorKind::Limit && cancels(expr) => Ok(Expr::zero()),
        outcome => outcome,
    }
}

fn ask(evaluator: &mut Evaluator, args: &[Ast]) -> Result<Expr> {
    let (expr, name) = (&Ast::evaluate_all(&args[..1], evaluator)?[0], args[1].as_name().unwrap_or_default());
    let truth = match Property::named(name) {
        _ if name == "zero" => is_zero(expr),
        Some(Property::Nonzero) => !is_zero(expr),
        Some(property) => expr.is(property),
        None => {
            let names: Vec<_> = Property::all().map(Property::name).collect();
            let error = Error::domain("this is not a property").at(args[1].span.clone());
            return Err(error.with_hint(format!("write one of zero, {}", names.join(", "))));
        }
    };
    Ok(if truth == Truth::Unknown { Expr::text("Unknown") } else { truth.is_yes().into() })
}

fn factorint(n: &Integer) -> Expr {
    let unit = (!n.is_positive()).then(|| (Integer::from(-i32::from(n.is_negative())), 1));
    let factors = unit.into_iter().chain(factor_integer(n));
    Expr::list(factors.map(|(p, count)| Expr::list([Expr::from(p), i64::from(count).into()])))
}

fn divisors(n: &Integer) -> Vec<Integer> {
    const BYTES_PER_NUMBER: f64 = 200.0;
    let factors = factor_integer(n);
    let count: f64 = factors.iter().map(|(_, count)| f64::from(count + 1)).product();
    budget::reserve(count * (BYTES_PER_NUMBER + n.bits() as f64 / 8.0), "the list of divisors");
    let mut divisors = vec![Integer::ONE];
    for (p, count) in factors {
        for smaller in 0..divisors.len() * count as usize {
            budget::tick();
            divisors.push(&divisors[smaller] * &p);
        }
    }
    divisors.sort();
    divisors
}
