//! Canonical products: flat, one coefficient, powers of one base combined, commuting factors sorted.

use cas_number::Number;
use smallvec::SmallVec;

use super::power::power;
use super::sum::sum;
use super::{Operands, radical, unbounded};
use crate::expr::compare_bases;
use crate::{Expr, Func, View};

type Factors<'a> = SmallVec<[&'a Expr; 8]>;

pub(super) fn product(args: &[Expr]) -> Expr {
    match args {
        [only] => return only.clone(),
        [one, other] | [other, one] if one.is_one() => return other.clone(),
        _ => {}
    }
    let mut coefficient = Number::ONE;
    let (mut commuting, mut ordered, mut radicals) = (Factors::new(), Factors::new(), Factors::new());
    for factor in args.iter().flat_map(Expr::factors) {
        match factor.as_number() {
            Some(value) => coefficient = &coefficient * value,
            None if !factor.is_commutative() => ordered.push(factor),
            None if radical::parts(factor).is_some() => radicals.push(factor),
            None => commuting.push(factor),
        }
    }
    if args.iter().any(Expr::has_infinity)
        && let Some(infinite) = unbounded::product(args, &coefficient)
    {
        return infinite;
    }
    if coefficient.is_zero() {
        return Expr::number(coefficient);
    }
    commuting.sort_by(|a, b| compare_bases(a.base_and_exponent().0, b.base_and_exponent().0));

    let mut factors = Operands::new();
    let mut settled = merge_powers(&commuting, &mut factors);
    if !radicals.is_empty() {
        if let [only] = radicals[..] {
            factors.push(only.clone());
        } else {
            let whole =
                radical::product(radicals.iter().filter_map(|factor| radical::parts(factor)), &mut factors);
            coefficient = &coefficient * &Number::Exact(whole);
        }
        factors.sort();
    }
    settled &= merge_powers(&ordered, &mut factors);
    if settled {
        return scaled(coefficient, &factors);
    }
    factors.push(Expr::number(coefficient));
    product(&factors)
}

/// Joins neighbouring powers of one base. False if a result has another base and so may join others.
fn merge_powers(factors: &[&Expr], merged: &mut Operands) -> bool {
    let mut settled = true;
    let joins = |a: &&Expr, b: &&Expr| {
        let ((a, m), (b, n)) = (a.base_and_exponent(), b.base_and_exponent());
        // exp(A)*exp(B) is exp(A + B) only if the exponents commute.
        a == b && (m == n || m.is_commutative() && n.is_commutative())
    };
    for run in factors.chunk_by(joins) {
        if let [only] = run {
            merged.push((*only).clone());
            continue;
        }
        let base = run[0].base_and_exponent().0;
        let exponents: Operands = run.iter().map(|factor| factor.base_and_exponent().1.clone()).collect();
        let joined = power(base, &sum(&exponents));
        let rebased = joined.base_and_exponent().0 != base;
        settled &=
            !(rebased || joined.is_product() || joined.is_number() || radical::parts(&joined).is_some());
        merged.push(joined);
    }
    settled
}

/// A nonzero coefficient times factors that are in canonical order.
pub(super) fn scaled(coefficient: Number, factors: &[Expr]) -> Expr {
    match factors {
        [] => Expr::number(coefficient),
        [only] if coefficient.is_one() => only.clone(),
        _ if coefficient.is_one() => Expr::node(Func::Mul, factors),
        [only] if coefficient.is_minus_one() && matches!(only.view(), View::Add(_)) => {
            only.args().iter().map(|term| -term).sum()
        }
        _ => {
            let all: Operands =
                std::iter::once(Expr::number(coefficient)).chain(factors.iter().cloned()).collect();
            Expr::node(Func::Mul, &all)
        }
    }
}
