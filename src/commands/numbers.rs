//! Commands on digits, primes and what the assumptions imply.

use cas_core::functions::{BINOMIAL, DICT, FLOOR, RULE};
use cas_core::number_theory::{factor_integer, is_prime, next_prime};
use cas_core::syntax::Ast;
use cas_core::{Error, ErrorKind, Expr, Integer, Property, Result, Truth, View, budget};

use super::types::{Digits, Held};

commands! {
    /// The value as a decimal number with this many correct digits.
    fn N(&mut evaluator, f: Held, digits: Digits = "15"; subs: Option<Held>) -> Expr {
        match subs {
            Some(values) => {
                let f = f.evaluate(evaluator)?;
                decimals(&super::substitution::substitute(evaluator, &f, &[values], true)?, digits)
            }
            None => evaluator.picking(&f, |f| decimals(f, digits)),
        }
    }
        .aliases(&["evalf", "float"]).ignoring(&["chop", "maxn"]).example("N(pi, 30)", "3.14159265358979323846264338328");

    /// The nearest integer, the even one of two; or the nearest decimal with so many digits after the point.
    pub fn round(x: Expr, ndigits: Option<i64>) -> Expr { super::each_item(&x, &mut |x| rounded(x, ndigits)) }
        .example("[round(5/2), round(pi, 2)]", "[2, 3.14]");

    /// True, False or Unknown: whether f is zero, or has a property that declare knows.
    fn ask(&mut evaluator, f: Expr, property: Held) -> Expr {
        let session = evaluator.session;
        session.pointwise("ask", &[f], |f| Ok(super::types::Outcome::deliver(ask_by_name(&f[0], &property)?, evaluator)))
    }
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
    pub fn totient(n: Integer) -> Integer { Ok(cas_core::number_theory::totient(nonzero(&n)?)) }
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
    // Simplification reads a binomial as gamma functions, which it is not where its top is a negative integer.
    let may_be_at_pole = |part: &Expr| {
        part.args_of(BINOMIAL)
            .is_some_and(|args| !(args[0].is(Property::Negative) & args[0].is(Property::Integer)).is_no())
    };
    match expr.equals_zero() {
        Truth::Unknown if !expr.any(may_be_at_pole) && cancels(expr) => Truth::Yes,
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

/// Like [`approximate`], where the left sides of rules, which are unknowns, stay as they are.
pub(super) fn decimals(f: &Expr, digits: u32) -> Result<Expr> {
    match (f.args_of(RULE), f.as_items().or(f.args_of(DICT))) {
        (Some([unknown, value]), _) => Ok(RULE.call([unknown.clone(), approximate(value, digits)?])),
        (_, Some(items)) if f.calls(RULE) => Ok(f.with_args(
            &items
                .iter()
                .map(|item| budget::deeper(|| decimals(item, digits)))
                .collect::<Result<Vec<_>>>()?,
        )),
        _ => approximate(f, digits),
    }
}

/// Of two that are equally near, the even one.
pub(super) fn nearest_integer(x: &Expr) -> Result<Expr> {
    let x = if let View::Float(value) = x.view() { value.to_rational().into() } else { x.clone() };
    let raised = &x + Expr::fraction(1, 2);
    let nearest = FLOOR.call([&raised]);
    if nearest.calls(FLOOR) {
        return Err(Error::domain(format!("expected a number, found {x}")));
    }
    Ok(if nearest == raised && nearest.is(Property::Odd).is_yes() { nearest - 1 } else { nearest })
}

fn rounded(x: &Expr, places: Option<i64>) -> Result<Expr> {
    let Some(places) = places else { return nearest_integer(x) };
    let unit = Expr::from(10).pow(-Expr::from(places));
    let count = nearest_integer(&(x / &unit))?;
    match places > 0 && !x.is_integer() {
        true => approximate(&count * unit, (count.to_string().len() as u32).max(15)),
        false => Ok(count * unit),
    }
}

/// Whether `f` has the property.
pub fn ask(f: impl Into<Expr>, property: Property) -> Result<Truth> {
    let f = f.into();
    budget::guard(|| Ok(if property == Property::Nonzero { !is_zero(&f) } else { f.is(property) }))
}

fn ask_by_name(expr: &Expr, property: &Ast) -> Result<Truth> {
    let name = property.as_name().unwrap_or_default();
    Ok(match Property::named(name) {
        _ if name == "zero" => is_zero(expr),
        Some(property) => ask(expr, property)?,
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
