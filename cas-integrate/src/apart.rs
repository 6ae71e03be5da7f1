//! Undoes spellings that hide an integrand's parts: sums over one denominator, and expanded arguments.

use cas_core::{Expr, View};

use crate::field::{self, Element};
use crate::names::varies;
use crate::polynomial::normal;
use crate::shape::{degree, is_rational};
use crate::trig::Ratio;

const MOST_FUNCTIONS: usize = 8;

/// The integrand in lowest terms and factored, with partial fractions in its angles and exponents.
pub(crate) fn factored(integrand: &Expr) -> Expr {
    let spread = |argument: &Expr| {
        let is_fraction = is_rational(argument) && degree(argument).is_none();
        is_fraction
            .then(|| crate::algebraic::partial_fractions(argument))
            .flatten()
            .unwrap_or_else(|| argument.clone())
    };
    normal(&integrand.map_bottom_up(|part| match part.view() {
        View::Pow(base, exponent) if varies(exponent) => base.pow(spread(exponent)),
        View::Pow(base, exponent) if varies(base) && !exponent.is_integer() => {
            std::cmp::min_by_key(base.clone(), normal(base), Expr::size).pow(exponent)
        }
        View::Call(function, [angle]) if Ratio::call(&part).is_some() => function.call([spread(angle)]),
        _ => part,
    }))
}

/// Fractions whose sum is the integrand. With `finely` they are its partial fractions in every function of
/// `x`; otherwise those are added up again that share a function or an angle.
pub(crate) fn summands(integrand: &Expr, finely: bool) -> Option<Vec<Expr>> {
    let field = field::of(&[integrand]);
    let mut parts = vec![field.read(integrand)];
    let functions: Vec<usize> =
        (1..field.generator_count()).filter(|t| varies(&field.generator(*t)) && parts[0].has(*t)).collect();
    if functions.is_empty() || functions.len() > MOST_FUNCTIONS {
        return None;
    }
    for (done, &t) in functions.iter().rev().enumerate() {
        // A fraction whose denominator has two of the functions is already one of the parts.
        let is_settled = |part: &Element| {
            let mut below = part.powers().iter().filter(|power| power.1 < 0 && power.0.has(t));
            below.any(|power| functions.iter().rev().take(done).any(|other| power.0.has(*other)))
        };
        let split = |part: Element| {
            if is_settled(&part) { Some(vec![part]) } else { field.partial_fractions(&part, t) }
        };
        parts = parts.into_iter().map(split).collect::<Option<Vec<_>>>()?.concat();
    }
    let family = |t: &usize| {
        let function = field.generator(*t);
        Ratio::call(&function).map_or_else(|| function.clone(), |(_, angle)| Expr::list([angle]))
    };
    let mut groups: Vec<(Vec<Expr>, Vec<Element>)> = Vec::new();
    for part in parts {
        let mut group =
            (functions.iter().filter(|t| part.has(**t)).map(family).collect::<Vec<_>>(), vec![part]);
        let shares = |known: &[Expr], own: &[Expr]| {
            known == own && own.is_empty() || !finely && own.iter().any(|f| known.contains(f))
        };
        while let Some(place) = groups.iter().position(|known| shares(&known.0, &group.0)) {
            let (families, members) = groups.remove(place);
            group.0.extend(families);
            group.1.extend(members);
        }
        groups.push(group);
    }
    Some(groups.iter().map(|group| field.render(&Element::sum(&group.1))).collect())
        .filter(|all: &Vec<_>| all.len() > 1)
}
