//! Commands on digits, primes and what the assumptions imply.

use cas_core::number_theory::{factor_integer, is_prime, next_prime};
use cas_core::syntax::Ast;
use cas_core::{Error, ErrorKind, Expr, Integer, Property, Result, Truth, budget};

use super::types::{Digits, Held};

commands! {
    /// The value as a decimal number with this many correct digits.
    fn N(f: Expr, digits: Digits = "15") -> Expr { approximate(f, digits) }
        .example("N(pi, 30)", "3.14159265358979323846264338328");

    /// True, False or Unknown: whether f is zero, or has a property that declare knows.
    fn ask(f: Expr, property: Held) -> Truth { ask(&f, &property) }
        .example("declare(x, real)\nask(2 + sin(x), positive)", "True");

    /// Whether an integer is prime.
    pub fn isprime(n: Integer) -> bool { Ok(is_prime(&n)) }
        .wolfram(&["PrimeQ"]).example("isprime(2^127 - 1)", "True");

    /// The least prime above an integer.
    pub fn nextprime(n: Integer) -> Integer { Ok(next_prime(&n)) }
        .wolfram(&["NextPrime"]).example("nextprime(100)", "101");

    /// The prime factors of an integer, each with its multiplicity.
    pub fn factorint(n: Integer) -> Vec<[Integer; 2]> {
        let unit = (!n.is_positive()).then(|| (Integer::from(-i32::from(n.is_negative())), 1));
        Ok(unit.into_iter().chain(factor_integer(&n)).map(|(p, count)| [p, i64::from(count).into()]).collect())
    }
        .wolfram(&["FactorInteger"]).example("factorint(-360)", "[[-1, 1], [2, 3], [3, 2], [5, 1]]");

    /// The positive divisors of an integer, in rising order.
    pub fn divisors(n: Integer) -> Vec<Integer> { Ok(all_divisors(nonzero(&n)?)) }
        .wolfram(&["Divisors"]).example("divisors(12)", "[1, 2, 3, 4, 6, 12]");

    /// Euler's totient: how many integers from 1 to n share no factor with n.
    pub fn totient(n: Integer) -> Integer {
        let factors = factor_integer(nonzero(&n)?).into_iter();
        Ok(factors.fold(Integer::ONE, |all, (p, count)| all * p.pow(count - 1) * (p - Integer::ONE)))
    }
        .wolfram(&["EulerPhi"]).example("totient(100)", "40");
}

fn nonzero(n: &Integer) -> Result<&Integer> {
    if n.is_zero() { Err(Error::domain("expected an integer other than 0")) } else { Ok(n) }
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

/// The value with this many correct digits, also of an `Integral`, a `Sum` or a `Limit`.
pub fn approximate(f: impl Into<Expr>, digits: u32) -> Result<Expr> {
    let f = f.into();
    budget::guard(|| match cas_calculus::approximate(&f, digits) {
        Err(error) if error.kind() == ErrorKind::Limit && cancels(&f) => Ok(Expr::zero()),
        outcome => outcome,
    })
}

fn ask(expr: &Expr, property: &Ast) -> Result<Truth> {
    let name = property.as_name().unwrap_or_default();
    Ok(match Property::named(name) {
        _ if name == "zero" => is_zero(expr),
        Some(Property::Nonzero) => !is_zero(expr),
        Some(property) => expr.is(property),
        None => {
            let names: Vec<_> = Property::all().map(Property::name).collect();
            let error = Error::domain("this is not a property").at(property.span.clone());
            return Err(error.with_hint(format!("write one of zero, {}", names.join(", "))));
        }
    })
}

fn all_divisors(n: &Integer) -> Vec<Integer> {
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
