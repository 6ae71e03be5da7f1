//! Canonical sums: flat, sorted, like terms combined, the number first.

use cas_number::Number;
use smallvec::SmallVec;

use super::{Operands, unbounded};
use crate::expr::compare_monomials;
use crate::functions::ORDER;
use crate::{Constant, Expr, Func, budget};

pub(super) fn sum(args: &[Expr]) -> Expr {
    match args {
        [only] => return only.clone(),
        [zero, other] | [other, zero] if zero.is_zero() => return other.clone(),
        _ => {}
    }
    let mut number = Number::ZERO;
    let mut terms: SmallVec<[(&[Expr], &Expr); 8]> = SmallVec::new();
    for term in args.iter().flat_map(Expr::terms) {
        match term.as_number() {
            Some(value) => number = &number + value,
            None => terms.push((term.split_number().1, term)),
        }
    }
    budget::spend(terms.len() as u64 / 4);
    terms.sort_by(|a, b| compare_monomials(a.0, b.0));

    let mut combined = Operands::new();
    if !number.is_zero() {
        combined.push(Expr::number(number.clone()));
    }
    let mut nested = false;
    for like in terms.chunk_by(|a, b| a.0 == b.0) {
        let (monomial, first) = like[0];
        if like.len() == 1 {
            combined.push(first.clone());
            continue;
        }
        let coefficients = like.iter().map(|(_, term)| term.split_number().0.unwrap_or(&Number::ONE));
        if unbounded::is_infinite(first) {
            let opposed = like.iter().any(|(_, term)| *term != first);
            if opposed || monomial.contains(&Constant::ComplexInfinity.into()) {
                return Constant::Nan.into();
            }
            combined.push(first.clone());
            continue;
        }
        // Two order terms that look alike stand for different functions, and do not cancel.
        let coefficient = match monomial.iter().any(|factor| factor.args_of(ORDER).is_some()) {
            true => Number::ONE,
            false => coefficients.fold(Number::ZERO, |total, part| &total + part),
        };
        if coefficient.is_zero() {
            number = &number + &coefficient;
        } else {
            let term = super::product::scaled(coefficient, monomial);
            nested |= term.is_sum();
            combined.push(term);
        }
    }
    if nested {
        return sum(&combined);
    }
    if combined.iter().any(Expr::has_infinity) {
        unbounded::absorb_terms(&mut combined);
    }
    match &combined[..] {
        [] => Expr::number(number),
        [only] => only.clone(),
        all => Expr::node(Func::Add, all),
    }
}
