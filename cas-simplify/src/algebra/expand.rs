//! Multiplying out. Polynomial arithmetic does it, except where floats, infinities or order matter.

use cas_core::{Expr, Rational, Result, View, budget};
use cas_poly::Generators;
use rustc_hash::FxHashMap;

/// A term of a plain expansion, and the work of collecting it.
const BYTES_PER_TERM: f64 = 400.0;

/// Multiplies out products and whole powers of sums, in arguments and denominators too.
///
/// ```
/// let square = cas_simplify::expand(&"(x + sqrt(2))^2".parse()?)?;
/// assert_eq!(square, "x^2 + 2*sqrt(2)*x + 2".parse()?);
/// # Ok::<(), cas_core::Error>(())
/// ```
pub fn expand(expr: &Expr) -> Result<Expr> {
    budget::guard(|| Ok(expanded(expr)))
}

pub(crate) fn expanded(expr: &Expr) -> Expr {
    Expander::default().expand(expr)
}

#[derive(Default)]
struct Expander {
    /// Distributes term by term even where polynomials would serve.
    plain: bool,
    expanded: FxHashMap<Expr, Expr>,
    prepared: FxHashMap<Expr, Expr>,
}

impl Expander {
    fn expand(&mut self, expr: &Expr) -> Expr {
        if expr.depth() <= 2 {
            return expr.clone();
        }
        if let Some(known) = self.expanded.get(expr) {
            return known.clone();
        }
        let prepared = self.prepare(expr);
        let product =
            if prepared.terms().iter().any(has_sum_factor) { self.multiply(&prepared) } else { prepared };
        let terms = product.terms();
        let done = if terms.iter().any(is_unfinished) {
            Expr::sum(terms.iter().map(|term| budget::deeper(|| self.finish(term))))
        } else {
            product
        };
        self.expanded.insert(expr.clone(), done.clone());
        done
    }

    /// Expands inside everything that the polynomials will take for a variable.
    fn prepare(&mut self, expr: &Expr) -> Expr {
        let is_flat = |factor: &Expr| factor.depth() <= 2;
        if expr.terms().iter().all(|term| term.factors().iter().all(is_flat)) {
            return expr.clone();
        }
        if let Some(known) = self.prepared.get(expr) {
            return known.clone();
        }
        let prepared = match expr.view() {
            View::Add(_) | View::Mul(_) => expr.map_args(|arg| self.prepare(arg)),
            View::Pow(_, exponent) if is_natural(exponent) => expr.map_args(|arg| self.prepare(arg)),
            _ => expr.map_args(|arg| self.expand(arg)),
        };
        self.prepared.insert(expr.clone(), prepared.clone());
        prepared
    }

    fn multiply(&mut self, expr: &Expr) -> Expr {
        if !self.plain && !expr.has_float() {
            let mut generators = Generators::for_expansion(expr);
            if let Some(fraction) = generators.fraction(expr) {
                return generators.expanded(&fraction);
            }
        }
        distributed(expr)
    }

    /// Deals with what multiplying has left in a term: whole powers of radicands, and denominators.
    fn finish(&mut self, term: &Expr) -> Expr {
        if !is_unfinished(term) {
            return term.clone();
        }
        let (below, above): (Vec<_>, Vec<_>) =
            term.factors().iter().partition(|factor| is_denominator(factor));
        let (mut wholes, mut rest) = (Vec::new(), Vec::new());
        for factor in above {
            let (base, exponent) = factor.base_and_exponent();
            match whole_part(factor) {
                Some(whole) => {
                    rest.push(base.pow(exponent - &whole));
                    wholes.push(self.expand(&base.pow(whole)));
                }
                None => rest.push(factor.clone()),
            }
        }
        if !wholes.is_empty() {
            rest.extend(below.into_iter().cloned());
            let product = wholes.iter().fold(Expr::product(rest), |product, whole| cross(&product, whole));
            return self.expand(&product);
        }
        let denominator = self.expand(&Expr::product(below.into_iter().map(Expr::recip)));
        Expr::product(rest) / denominator
    }
}

fn is_natural(exponent: &Expr) -> bool {
    exponent.as_rational().is_some_and(|n| n.is_integer() && n.is_positive())
}

fn has_sum_factor(term: &Expr) -> bool {
    term.factors()
        .iter()
        .map(Expr::base_and_exponent)
        .any(|(base, exponent)| base.is_sum() && is_natural(exponent))
}

fn is_denominator(factor: &Expr) -> bool {
    let exponent = factor.base_and_exponent().1;
    exponent.as_i64().is_some_and(|n| n < 0) && factor.is_commutative() && !factor.has_infinity()
}

/// The whole part of the exponent of a power of a sum, if that is positive.
fn whole_part(factor: &Expr) -> Option<Expr> {
    let (base, exponent) = factor.base_and_exponent();
    let number =
        exponent.terms()[0].as_rational().filter(|number| base.is_sum() && **number >= Rational::ONE)?;
    // Splitting (x + 1)^(n + 1) is as right as splitting x^(n + 1), but neither is asked for.
    (!exponent.is_sum()).then(|| number.floor().into())
}

fn is_unfinished(term: &Expr) -> bool {
    let has_sum = term.factors().iter().any(|factor| factor.base_and_exponent().0.is_sum());
    has_sum && !term.has_infinity() && {
        let below: Vec<_> = term
            .factors()
            .iter()
            .filter(|factor| is_denominator(factor))
            .map(Expr::base_and_exponent)
            .collect();
        let opens = |(base, exponent): &(&Expr, &Expr)| {
            base.is_sum() && (below.len() > 1 || exponent.as_i64() != Some(-1))
        };
        below.iter().any(opens) || term.factors().iter().any(|factor| whole_part(factor).is_some())
    }
}

fn cross(left: &Expr, right: &Expr) -> Expr {
    budget::reserve(left.terms().len() as f64 * right.terms().len() as f64 * BYTES_PER_TERM, "the expansion");
    Expr::sum(left.terms().iter().flat_map(|a| right.terms().iter().map(move |b| a * b)))
}

/// The distributive law, term by term and in order.
fn distributed(expr: &Expr) -> Expr {
    budget::deeper(|| match expr.view() {
        View::Add(terms) => Expr::sum(terms.iter().map(distributed)),
        // An infinite factor would turn terms of opposite signs into `nan`.
        _ if expr.has_infinity() => expr.clone(),
        View::Mul(factors) => {
            factors.iter().fold(Expr::one(), |product, factor| cross(&product, &distributed(factor)))
        }
        View::Pow(base, exponent) if base.is_sum() && is_natural(exponent) => {
            let (base, count) = (distributed(base), exponent.as_i64().unwrap_or(i64::MAX));
            let (terms, power) = (base.terms().len() as f64, count as f64);
            let words = if base.is_commutative() {
                (1..base.terms().len()).map(|k| (power + k as f64) / k as f64).product()
            } else {
                terms.powf(power)
            };
            budget::reserve(
                words.min(power.powi(base.free_symbols().len() as i32 + 1)).max(power) * BYTES_PER_TERM,
                "the expansion",
            );
            (1..count).fold(base.clone(), |product, _| cross(&product, &base))
        }
        _ => expr.clone(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn polynomials_agree_with_the_distributive_law() {
        let leaves = [
            "x",
            "y",
            "1/x",
            "sqrt(x)",
            "2/3",
            "I",
            "sqrt(2)",
            "exp(x)",
            "exp(-2x + y)",
            "sin(y)",
            "x^n",
            "sqrt(6)",
        ];
        let leaves = leaves.map(|text| text.parse::<Expr>().unwrap());
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..150 {
            let mut sum = || {
                Expr::sum(
                    [(); 3].map(|()| &leaves[rng.usize(..leaves.len())] * &leaves[rng.usize(..leaves.len())]),
                )
            };
            let expr = sum().pow(3) * sum() + sum() * sum();
            assert_eq!(
                expanded(&expr),
                Expander { plain: true, ..Expander::default() }.expand(&expr),
                "{expr}"
            );
        }
    }
}
