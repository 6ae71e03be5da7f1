//! Relations between the logarithms of fractions.

use crate::functions::{LOG, distribute};
use crate::{Expr, Integer, Rational, budget};

fn argument(expr: &Expr) -> Option<&Rational> {
    expr.args_of(LOG)?[0].as_rational().filter(|q| q.is_positive())
}

/// Pairwise coprime numbers of which all the given ones are products. It takes only gcds to find them.
fn coprime_base(mut pending: Vec<Integer>) -> Vec<Integer> {
    let mut base: Vec<Integer> = Vec::new();
    while let Some(n) = pending.pop() {
        budget::spend(1 + base.len() as u64);
        match base.iter().position(|known| !known.gcd(&n).is_one()) {
            Some(place) => {
                let known = base.swap_remove(place);
                let common = known.gcd(&n);
                pending.extend([known / &common, n / &common, common]);
            }
            None if n.is_one() => {}
            None => base.push(n),
        }
    }
    base
}

/// The expression with its logarithms of fractions written over independent ones, so that like terms cancel.
pub(super) fn over_independent_logarithms(expr: &Expr) -> Option<Expr> {
    let fractions = expr.postorder().filter_map(argument);
    let base =
        coprime_base(fractions.flat_map(|q| [q.numerator().clone(), q.denominator().clone()]).collect());
    let expanded = |q: &Rational| -> Expr {
        let count =
            |factor| q.numerator().divide_out(factor).1 as i64 - q.denominator().divide_out(factor).1 as i64;
        base.iter().map(|factor| LOG.call([Expr::from(factor.clone())]) * count(factor)).sum()
    };
    (!base.is_empty()).then(|| {
        let split = expr.replace(|part| argument(part).map(expanded));
        split.map_bottom_up(|part| match part.factors() {
            [number, sum] if number.is_number() => distribute(number, sum),
            _ => part,
        })
    })
}
