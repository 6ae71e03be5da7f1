//! Every place in a formula where a kernel applies as it stands.

use cas_core::functions::{IDENTITY, INVERSE, TRANSPOSE};
use cas_core::{Expr, Rational, Result, budget};

use super::{Kernels, Routine};
use crate::formula::{infer, shape};
use crate::values::{Term, Values};

/// The most factors that a kernel multiplies.
const WIDEST_KERNEL: usize = 3;

/// A place where a kernel applies.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct KernelMatch {
    /// The routine's name.
    pub routine: &'static str,
    /// What it would compute, or factor.
    pub place: Expr,
    /// What that would cost.
    pub flops: Rational,
}

/// Whether `expr` is a stored matrix, perhaps transposed or inverted.
fn is_operand(expr: &Expr) -> bool {
    match expr.args_of(TRANSPOSE).or(expr.args_of(INVERSE)) {
        Some(inner) => is_operand(&inner[0]),
        None => shape(expr).is_some() && (expr.as_symbol().is_some() || expr.args_of(IDENTITY).is_some()),
    }
}

/// The scale of a term, and its matrices with powers written out as far as a kernel can use them.
fn split(term: &Expr) -> (Expr, Vec<Expr>) {
    let (scalars, matrices): (Vec<&Expr>, Vec<&Expr>) =
        term.factors().iter().partition(|factor| factor.is_commutative());
    let repeated = |factor: &Expr| match factor.base_and_exponent() {
        (base, count) if let Some(count @ 1..) = count.as_i64() => {
            vec![base.clone(); WIDEST_KERNEL.min(count as usize)]
        }
        _ => vec![factor.clone()],
    };
    (Expr::product(scalars), matrices.into_iter().flat_map(repeated).collect())
}

/// The sums, as their terms, that a kernel might compute of `expr` itself.
fn places(expr: &Expr) -> Vec<Vec<Expr>> {
    let mut places = Vec::new();
    if expr.is_sum() {
        let is_flat =
            |term: &&Expr| split(term).1.len() <= WIDEST_KERNEL && split(term).1.iter().all(is_operand);
        let terms: Vec<&Expr> = expr.terms().iter().filter(is_flat).collect();
        for (i, &a) in terms.iter().enumerate() {
            for (j, &b) in terms.iter().enumerate().skip(i + 1) {
                budget::spend(terms.len() as u64);
                places.push(vec![a.clone(), b.clone()]);
                places.extend(terms[j + 1..].iter().map(|&c| vec![a.clone(), b.clone(), c.clone()]));
            }
        }
        return places;
    }
    let (scale, matrices) = split(expr);
    for width in 1..=WIDEST_KERNEL {
        for window in matrices.windows(width).filter(|window| window.iter().all(is_operand)) {
            let product = Expr::product(window);
            places.extend([vec![&scale * &product], vec![product]]);
        }
    }
    places
}

impl Kernels {
    /// Every routine that applies to operands of the formula as it is written, with its place.
    pub fn find(&self, formula: &Expr) -> Result<Vec<KernelMatch>> {
        budget::guard(|| {
            let (mut values, mut found) = (Values::default(), Vec::new());
            values.read(formula)?;
            let mut add = |place: &Expr, routines: Vec<Routine>| {
                for Routine { name: routine, flops, .. } in routines {
                    let new = KernelMatch { routine, place: place.clone(), flops };
                    if !found.contains(&new) {
                        found.push(new);
                    }
                }
            };
            for part in formula.preorder().filter(|part| shape(part).is_some()) {
                for place in places(part) {
                    let mut terms = Vec::new();
                    for (scale, matrices) in place.iter().map(split) {
                        let operand = |matrix| values.read(matrix).map(|value| values.bracket(value));
                        terms.push(Term {
                            scale,
                            chain: matrices.iter().map(operand).collect::<Result<_>>()?,
                        });
                    }
                    let sum = Expr::sum(&place);
                    add(&sum, self.routines(&self.signature(&values, infer(&sum)?, &terms)));
                }
                if let Some([inverted]) = part.args_of(INVERSE).filter(|_| is_operand(part)) {
                    add(inverted, self.factorizations(infer(part)?));
                }
            }
            Ok(found)
        })
    }
}
