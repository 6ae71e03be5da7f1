//! Forms of an expression for use inside an algorithm. None fails: at worst the expression stays as it is.

use cas_core::effort::briefly;
use cas_core::functions::LOG;
use cas_core::number_theory::factor_integer;
use cas_core::parts::log;
use cas_core::{Expr, Integer, budget};
use cas_poly::Generators;

/// The rational function of its parts in lowest terms, multiplied out if the denominator is one term.
pub fn normal(expr: &Expr) -> Expr {
    budget::tick();
    let is_plain = |factor: &Expr| factor.as_rational().is_some() || factor.as_symbol().is_some();
    if !expr.factors().iter().any(|factor| factor.base_and_exponent().0.is_sum())
        || expr.terms().iter().flat_map(Expr::factors).all(is_plain)
    {
        return expr.clone();
    }
    let mut generators = Generators::of([expr]);
    match generators.fraction(expr) {
        Some(value) if value.denominator().term_count() == 1 => generators.expanded(&value),
        Some(value) => generators.quotient(&value),
        None => expr.clone(),
    }
}

/// Multiplied out, where that can be done.
pub fn expand(expr: &Expr) -> Expr {
    crate::expand(expr).unwrap_or_else(|_| expr.clone())
}

/// Factored, if that is quick.
pub fn factor(expr: &Expr) -> Expr {
    briefly(|| crate::factor(expr).ok()).unwrap_or_else(|| expr.clone())
}

/// Simplified, if that is quick.
pub fn simplify(expr: &Expr) -> Expr {
    briefly(|| crate::simplify(expr, None).ok()).unwrap_or_else(|| expr.clone())
}

/// Writes the logarithms of positive fractions by those of primes, which are independent.
pub fn prime_logarithms(expr: &Expr) -> Expr {
    let of =
        |n: &Integer| Expr::sum(factor_integer(n).into_iter().map(|(p, k)| log(&p.into()) * i64::from(k)));
    expr.replace(|part| {
        let q = part.args_of(LOG)?[0].as_rational()?;
        let is_small = q.is_positive() && q.numerator().bits().max(q.denominator().bits()) < 100;
        is_small.then(|| of(q.numerator()) - of(q.denominator()))
    })
}

/// The shortest of a few forms of a result.
pub fn tidy(expr: &Expr) -> Expr {
    if expr.size() <= 2 || expr.has_infinity() {
        return expr.clone();
    }
    let plain = briefly(|| Some(normal(&prime_logarithms(expr)))).unwrap_or_else(|| expr.clone());
    let best = if plain.size() <= expr.size() { plain } else { expr.clone() };
    let simplified = simplify(&best);
    if simplified.size() < best.size() { simplified } else { best }
}
