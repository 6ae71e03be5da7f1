//! The arithmetic that the simplification packs call.

use cas_core::functions::LOG;
use cas_core::{Constant, Expr, Integer, Property, Rational, budget};
use cas_poly::Poly;
use cas_rules::Builtin;

use crate::algebra::{cancelled, expanded, factored};
use crate::radicals::{denested, rationalized};

/// Logarithms are not joined into numbers with more bits than this.
const MODEST_BITS: f64 = 256.0;
/// Logarithms of integers are split at the primes below this.
const SMALL_PRIMES: i64 = 10_000;

pub(crate) const BUILTINS: &[Builtin] = &[
    Builtin::new("expand", 1, |u| Some(expanded(&u[0]))),
    Builtin::new("factor", 1, |u| factored(&u[0]).ok()),
    Builtin::new("ratio", 2, |u| ratio(&u[0], &u[1])),
    Builtin::new("denested", 1, |u| denested(&u[0])),
    Builtin::new("rationalized_reciprocal", 1, |u| rationalized(&u[0].recip())),
    Builtin::new("has_term", 2, |u| Some(u[0].terms().contains(&u[1]).into())),
    Builtin::new("has_logarithm", 1, |u| Some(u[0].calls(LOG).into())),
    Builtin::new("constant_term", 1, |u| {
        Some(u[0].terms()[0].as_rational().cloned().unwrap_or_default().into())
    }),
    Builtin::new("is_multiple", 1, |u| Some((u[0].is_product() && u[0].factors()[0].is_integer()).into())),
    Builtin::new("is_known_integer", 1, |u| Some(u[0].is(Property::Integer).is_yes().into())),
    Builtin::new("is_pole", 1, |u| {
        Some((u[0].is(Property::Integer) & u[0].is(Property::Nonpositive)).is_yes().into())
    }),
    // What is not known to be whole is in general position.
    Builtin::new("may_be_pole", 1, |u| {
        Some((u[0].is(Property::Integer).is_yes() && !u[0].is(Property::Positive).is_yes()).into())
    }),
    Builtin::new("off_the_axes", 1, |u| {
        Some((!(&u[0] * 2 / Constant::Pi).is(Property::Integer).is_yes()).into())
    }),
    Builtin::new("is_modest_power", 2, |u| Some(is_modest_power(&u[0], &u[1]).into())),
    Builtin::new("whole_logarithm", 2, |u| {
        whole_logarithm(u[0].as_rational()?, u[1].as_rational()?.numerator())
    }),
    Builtin::new("perfect_power", 1, |u| perfect_power(u[0].as_rational()?.numerator())),
    Builtin::new("small_prime_power", 1, |u| small_prime_power(u[0].as_rational()?.numerator())),
    Builtin::new("chebyshev_t", 2, |u| chebyshev(&u[0], &u[1], 1)),
    Builtin::new("chebyshev_u", 2, |u| chebyshev(&u[0], &u[1], 2)),
];

/// `a/b`, if that is a rational number other than 0.
fn ratio(a: &Expr, b: &Expr) -> Option<Expr> {
    let is_plausible = a.terms().len() == b.terms().len() && !b.is_zero();
    is_plausible.then(|| cancelled(&(a / b)).ok())?.filter(|q| q.as_rational().is_some() && !q.is_zero())
}

fn is_modest_power(base: &Expr, exponent: &Expr) -> bool {
    let coefficient = base.coefficient_and_rest().0;
    let bits = (coefficient.numerator().bits() + coefficient.denominator().bits() - 2) as f64;
    exponent.as_rational().is_none_or(|k| k.to_f64().abs() * bits <= MODEST_BITS)
}

fn whole_logarithm(value: &Rational, base: &Integer) -> Option<Expr> {
    let [(top, above), (bottom, below)] =
        [value.numerator(), value.denominator()].map(|n| n.divide_out(base));
    (top.is_one() && bottom.is_one() && above != below)
        .then(|| Expr::from(Integer::from(above) - Integer::from(below)))
}

/// `[b, k]` for which `n = b^k` with a prime `k`.
fn perfect_power(n: &Integer) -> Option<Expr> {
    let primes = (2..=n.bits().min(1000) as u32).filter(|&k| (2..k).all(|d| k % d != 0));
    let (base, exponent) = primes.map(|k| (n.root(k), k)).find(|(root, k)| root.pow(*k) == *n)?;
    Some(Expr::list([Expr::from(base), exponent.into()]))
}

/// `[p, k]` for the least prime `p` that divides `n`, `k` times, if it is small and not `n` itself.
fn small_prime_power(n: &Integer) -> Option<Expr> {
    let last = n.root(2).to_i64().map_or(SMALL_PRIMES, |root| root.min(SMALL_PRIMES));
    let prime = (2..=last).map(Integer::from).find(|p| n.div_exact(p).is_some())?;
    Some(Expr::list([prime.clone(), n.divide_out(&prime).1.into()].map(Expr::from)))
}

/// Chebyshev's polynomial of the first or second `kind`, from their common recurrence.
fn chebyshev(degree: &Expr, x: &Expr, kind: i32) -> Option<Expr> {
    let degree = degree.as_rational()?.to_f64();
    budget::reserve(degree * degree * 16.0, "the expansion");
    let twice = Poly::monomial(2, [(0, 1)]);
    let start = (Poly::one(), Poly::monomial(kind, [(0, 1)]));
    let (poly, _) =
        (0..degree as u64).fold(start, |(before, last), _| (last.clone(), &twice * last - before));
    Some(Expr::sum(poly.terms().map(|term| x.pow(term.exponent(0)) * term.coefficient().clone())))
}
