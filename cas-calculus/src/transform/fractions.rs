//! Partial fractions of a transform, in the forms that the pack of inverse Laplace transforms knows.

use cas_core::functions::{IM, RE};
use cas_core::parts::{dummy, split_factors};
use cas_core::{Expr, Property};
use cas_series::sum::rational::{Pole, poles};
use cas_simplify::decide::number;
use cas_simplify::polish::{expand, normal};
use cas_simplify::univariate::{Quotient, coefficients};

use super::S;

/// A sum of simpler transforms, or the transform itself.
pub(super) fn separated(transform: &Expr) -> Expr {
    let (rational, others): (Vec<_>, Vec<_>) =
        transform.factors().iter().partition(|factor| Quotient::of(factor, &S).is_some());
    let found = match (others.is_empty(), others.iter().find(|factor| factor.is_sum())) {
        _ if transform.is_sum() && Quotient::of(transform, &S).is_none() => None,
        (true, _) => of_rational(transform),
        (false, sum) => in_square_root(transform).or_else(|| {
            let sum = sum.map_or_else(
                || cas_simplify::apart(&Expr::product(rational.iter().copied()), &S).ok(),
                |sum| Some((*sum).clone()),
            )?;
            let rest =
                if others.contains(&&sum) { transform / &sum } else { Expr::product(others.iter().copied()) };
            sum.is_sum().then(|| Expr::sum(sum.terms().iter().map(|term| term * &rest)))
        }),
    };
    found.unwrap_or_else(|| transform.clone())
}

/// Linear and quadratic denominators. Those of a higher degree are split at their roots.
fn of_rational(transform: &Expr) -> Option<Expr> {
    let split = |term: &Expr| {
        let is_high = |factor: &Expr| {
            let (base, power) = factor.base_and_exponent();
            power.has_minus_sign() && coefficients(base, &S).is_some_and(|all| all.len() > 3)
        };
        if term.factors().iter().any(is_high) { at_roots(term) } else { Some(term.clone()) }
    };
    cas_simplify::apart(transform, &S).ok()?.terms().iter().map(split).sum()
}

/// Simple conjugate poles of a real fraction make one quadratic.
fn at_roots(fraction: &Expr) -> Option<Expr> {
    let (poles, _) = poles(fraction, &S)?;
    let is_real = fraction.free_symbols().len() == 1
        && !fraction.has(&cas_core::parts::i())
        && poles.iter().all(|pole| pole.order == 1);
    let term = |Pole { root, order, coefficient }: &Pole| match number(root).filter(|_| is_real).map(|z| z.im)
    {
        Some(..0.0) => Expr::zero(),
        Some(height) if height > 0.0 => {
            let centred = &*S - RE.call([root]);
            2 * (RE.call([coefficient]) * &centred - IM.call([coefficient]) * IM.call([root]))
                / (centred.pow(2) + IM.call([root]).pow(2))
        }
        _ => coefficient / (&*S - root).pow(*order),
    };
    Some(Expr::sum(poles.iter().map(term)))
}

/// The partial fractions of a rational function of `sqrt(_s)`.
fn in_square_root(transform: &Expr) -> Option<Expr> {
    let u = dummy(&[Property::Positive], &[transform]);
    let (poles, _) = poles(&transform.subs(&S, u.pow(2)), &u).filter(|(_, decay)| *decay > 0)?;
    let terms =
        poles.iter().map(|pole| &pole.coefficient * (S.sqrt() - &pole.root).pow(-i64::from(pole.order)));
    Some(Expr::sum(terms))
        .filter(|sum| sum.is_sum() || split_factors(sum, &S).1.size() < split_factors(transform, &S).1.size())
}

/// `[q, r, c, w, n]` of `(q + r*(_s - c))/((_s - c)^2 + w)^n`, where `w` is not 0.
pub(super) fn over_quadratic(fraction: &Expr) -> Option<Expr> {
    let below = fraction
        .factors()
        .iter()
        .find(|factor| factor.base_and_exponent().1.has_minus_sign() && factor.has(&S))?;
    let (base, power) = below.base_and_exponent();
    let ([c, b, a], count) = (<[Expr; 3]>::try_from(coefficients(base, &S)?).ok()?, -power.as_i64()?);
    let above = coefficients(&(fraction / below / a.pow(count)), &S).filter(|above| above.len() <= 2)?;
    let (centre, slope) = (normal(&(-b / (2 * &a))), above.get(1).cloned().unwrap_or_else(Expr::zero));
    let square = Some(normal(&expand(&(c / a - centre.pow(2))))).filter(|square| !square.is_zero())?;
    Some(Expr::list([normal(&(&above[0] + &slope * &centre)), slope, centre, square, count.into()]))
}
