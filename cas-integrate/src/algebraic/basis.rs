//! Square-free, pairwise coprime polynomials of which some given rational functions are products.
//!
//! Irreducible factors that always occur together stay multiplied together: `1 - x^4` is one member.

use std::rc::Rc;

use cas_core::Expr;

use crate::field::{Element, Field, Prime, Univariate, X};

pub(super) struct Member {
    pub poly: Univariate,
    pub expr: Expr,
    /// The member's exponent in each of the given functions.
    pub counts: Vec<i32>,
}

/// The members, and the constant that is left of each function. `x` itself is kept apart from the other
/// factors of a function unless `keeps_x` holds of that function's place.
pub(super) fn coprime_basis(
    field: &Rc<Field>,
    functions: &[Expr],
    keeps_x: impl Fn(usize) -> bool,
) -> (Vec<Member>, Vec<Element>) {
    let elements: Vec<Element> = functions.iter().map(|function| field.read(function).factored()).collect();
    let mut primes: Vec<(Prime, Vec<i32>)> = Vec::new();
    for (place, element) in elements.iter().enumerate() {
        for (prime, exponent) in element.powers().iter().filter(|(prime, _)| prime.has(X)) {
            let at = primes.iter().position(|(known, _)| known == prime).unwrap_or_else(|| {
                primes.push((prime.clone(), vec![0; functions.len()]));
                primes.len() - 1
            });
            primes[at].1[place] = *exponent;
        }
    }
    let mut groups: Vec<(cas_poly::Poly, Vec<i32>, bool)> = Vec::new();
    for (prime, counts) in primes {
        let apart = matches!(prime, Prime::Generator(_))
            && !(0..counts.len()).any(|place| counts[place] != 0 && keeps_x(place));
        match groups.iter_mut().find(|group| group.1 == counts && !group.2) {
            Some(group) => group.0 = &group.0 * &prime.to_poly(),
            None => groups.push((prime.to_poly(), counts, apart)),
        }
    }
    let mut parts: Vec<_> =
        groups.into_iter().map(|(poly, counts, _)| (field.dense_of_poly(&poly, X), counts)).collect();
    let mut leading: Vec<Element> = elements.iter().map(|element| element.without(X)).collect();
    let include = |leading: &mut [Element], poly: &Univariate, counts: &[i32], sign: i32| {
        leading
            .iter_mut()
            .zip(counts)
            .for_each(|(constant, count)| *constant *= poly.leading_coefficient().pow(sign * count));
    };
    parts.iter().for_each(|(poly, counts)| include(&mut leading, poly, counts, 1));
    if field.may_have_relations() {
        refine(&mut parts);
    }
    let members: Vec<Member> =
        parts.into_iter().map(|(poly, counts)| spelled(field, poly, counts, functions, &elements)).collect();
    members.iter().for_each(|member| include(&mut leading, &member.poly, &member.counts, -1));
    (
        members,
        leading
            .iter()
            .map(
                |constant| {
                    if field.may_have_relations() { constant.multiplied_out() } else { constant.clone() }
                },
            )
            .collect(),
    )
}

/// Finds the common factors that relations among the generators cause: `1 + I*x` divides `1 + x^2`.
fn refine(parts: &mut Vec<(Univariate, Vec<i32>)>) {
    let mut pending: Vec<_> = std::mem::take(parts).into_iter().rev().collect();
    while let Some((poly, counts)) = pending.pop() {
        if poly.degree() == 0 {
            continue;
        }
        let divided = |whole: &Univariate, part: &Univariate| whole.div_rem(part).0.primitive().1;
        let repeated = poly.gcd(&poly.derivative());
        if repeated.degree() > 0 {
            pending.extend([(divided(&poly, &repeated), counts.clone()), (repeated.primitive().1, counts)]);
            continue;
        }
        let shared = parts
            .iter()
            .enumerate()
            .map(|(place, (other, _))| (place, poly.gcd(other)))
            .find(|(_, gcd)| gcd.degree() > 0);
        match shared {
            None => parts.push((poly, counts)),
            Some((place, common)) => {
                let (other, other_counts) = parts.remove(place);
                let common =
                    if common.degree() == other.degree() { other.clone() } else { common.primitive().1 };
                let both = counts.iter().zip(&other_counts).map(|(a, b)| a + b).collect();
                pending.extend([
                    (divided(&poly, &common), counts),
                    (divided(&other, &common), other_counts),
                    (common, both),
                ]);
            }
        }
    }
}

/// The member with the sign, and if possible the spelling, that it has in one of the functions.
fn spelled(
    field: &Rc<Field>,
    poly: Univariate,
    counts: Vec<i32>,
    functions: &[Expr],
    elements: &[Element],
) -> Member {
    let mut negative = poly.terms().next().is_some_and(|(_, lowest)| lowest.number().is_negative());
    for (place, element) in elements.iter().enumerate().rev().filter(|(place, _)| counts[*place] == 1) {
        let degree = |(prime, count): &(Prime, i32)| i64::from(prime.to_poly().degree(X)) * i64::from(*count);
        let is_whole = element.powers().iter().map(degree).sum::<i64>() == poly.degree() as i64;
        let Some(whole) = is_whole.then(|| field.dense(element)).flatten() else {
            continue;
        };
        let ratio = (whole.leading_coefficient() / poly.leading_coefficient()).factored();
        if ratio.as_i32().is_some_and(|ratio| ratio.abs() == 1) {
            return Member { poly: whole, expr: functions[place].clone(), counts };
        }
        negative = ratio.number().is_negative();
    }
    let poly = if negative { poly.scale(&(-1).into()) } else { poly };
    Member { expr: poly.render(field), poly, counts }
}
