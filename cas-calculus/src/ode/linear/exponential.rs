//! Solutions whose logarithmic derivative is rational, of equations of any order with rational coefficients (Beke,
//! 1894; for the second order this is Kovacic's first case).
//!
//! At each singular point such a solution behaves like one of a few formal ones, which the Newton polygon gives. For
//! each choice of those, what is left of the solution is a polynomial of a known degree.

use cas_core::parts::{i, split_terms};
use cas_core::{Expr, budget};
use cas_poly::Poly;

use super::{Operator, falling};
use crate::ode::ansatz::{making_zero, unknowns};
use crate::ode::forms::{Fraction, canonical, compact, kernels, normal, split_by_i};
use crate::ode::jet::{t, x};
use crate::ode::quadrature::{growth, integral, up_to_a_constant};
use crate::ode::roots::{of_low_degree, simple_roots, square_root};

const HIGHEST_DEGREE: i64 = 40;
const MOST_CHOICES: usize = 2000;

/// A formal solution at a point: its logarithmic derivative there, and the degree that it takes up at infinity.
#[derive(Clone)]
struct Behaviour {
    rate: Expr,
    degree: Expr,
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Origin,
    Infinity,
}

/// The order of the zero at `place` in its local variable, and the leading coefficient.
fn leading_term(f: &Expr, place: Place) -> Option<(i64, Expr)> {
    let fraction = Fraction::of(f).filter(|fraction| !fraction.value.is_zero())?;
    let Some(variable) = fraction.generators.variable(x()) else { return Some((0, f.clone())) };
    let of = |poly: &Poly| {
        let degree = if place == Place::Origin { poly.low_degree(variable) } else { poly.degree(variable) };
        (i64::from(degree), fraction.generators.expr(&poly.coefficient(variable, degree)))
    };
    let ((m, above), (n, below)) = (of(fraction.value.numerator()), of(fraction.value.denominator()));
    Some((if place == Place::Origin { m - n } else { n - m }, canonical(&(above / below))))
}

/// Of the roots that differ by integers, the one whose solutions take in the others'.
fn extreme_roots(indicial: &Expr, place: Place) -> Vec<Expr> {
    let mut kept: Vec<Expr> = Vec::new();
    for root in simple_roots(indicial, t()) {
        match kept.iter_mut().find_map(|known| Some((normal(&(&root - &*known)).as_i64()?, known))) {
            Some((gap, known)) if (gap < 0) == (place == Place::Origin) => *known = root,
            Some(_) => {}
            None => kept.push(root),
        }
    }
    kept
}

/// The formal solutions without fractional powers in the exponential, whose rank is below `limit`.
fn behaviours(operator: &Operator, place: Place, limit: i64) -> Vec<Behaviour> {
    let sign = if place == Place::Origin { -1 } else { 1 };
    // The term of order k, on a solution of rank s, has a zero of the order `height - s*k`.
    let points = operator.0.iter().enumerate().filter_map(|(k, c)| {
        leading_term(c, place).map(|(order, lead)| (k as i64, order + sign * k as i64, lead))
    });
    let points: Vec<(i64, i64, Expr)> = points.collect();
    let edge = |rank: i64| {
        let lowest = points.iter().map(|(k, height, _)| height - rank * k).min().unwrap_or(0);
        points.iter().filter(move |(k, height, _)| height - rank * k == lowest)
    };
    let indicial = Expr::sum(edge(0).map(|(k, _, lead)| lead * falling(*k as usize)));
    let regular = |e: Expr| Behaviour { rate: &e / x(), degree: e };
    let mut found: Vec<Behaviour> = extreme_roots(&indicial, place).into_iter().map(regular).collect();
    let steepest = points.iter().map(|point| points[points.len() - 1].1 - point.1).max().unwrap_or(0);
    for rank in (1..limit.min(steepest + 1)).filter(|rank| edge(*rank).count() > 1) {
        let mut leads = simple_roots(&Expr::sum(edge(rank).map(|(k, _, lead)| lead * t().pow(*k))), t());
        leads.dedup();
        for lead in leads.iter().filter(|lead| !lead.is_zero()) {
            let term = lead * x().pow(sign * rank - 1);
            let rest = operator
                .transformed(&term, &Expr::one())
                .map(|rest| budget::deeper(|| behaviours(&rest, place, rank)));
            found
                .extend(rest.into_iter().flatten().map(|rest| Behaviour { rate: rest.rate + &term, ..rest }));
        }
    }
    found
}

fn at_point(operator: &Operator, point: &Expr) -> Vec<Behaviour> {
    let moved = Operator(operator.0.iter().map(|c| normal(&c.subs(x(), &(x() + point)))).collect());
    let back = |found: Behaviour| Behaviour { rate: found.rate.subs(x(), &(x() - point)), ..found };
    behaviours(&moved, Place::Origin, i64::MAX).into_iter().map(back).collect()
}

/// The powers of an irreducible polynomial that are formal solutions at all of its roots.
fn at_roots(operator: &Operator, factor: &Expr) -> Option<Vec<Behaviour>> {
    let (order, slope) = (operator.order(), factor.diff(x()));
    let terms =
        operator.0.iter().enumerate().map(|(k, c)| c * factor.pow(order - k) * slope.pow(k) * falling(k));
    let mut fraction = Fraction::of(&Expr::sum(terms))?;
    let (modulus, variable) =
        (fraction.generators.fraction(factor)?.into_parts().0, fraction.generators.variable(x())?);
    let indicial = fraction.value.numerator().pseudo_divide(&modulus, variable).1.content_in(variable);
    let power = |e: Expr| Behaviour { rate: &e * &slope / factor, degree: e * modulus.degree(variable) };
    Some(extreme_roots(&fraction.generators.expr(&indicial), Place::Origin).into_iter().map(power).collect())
}

/// The irreducible factors of the denominators, each with its coefficients.
pub fn singular_factors(functions: &[Expr]) -> Vec<(Expr, Vec<Expr>)> {
    let below = Expr::product(functions.iter().filter_map(|f| Some(Fraction::of(f)?.denominator())));
    let factors = crate::ode::forms::factors(&below, |factor| factor.has(x())).into_iter();
    factors
        .filter_map(|factor| cas_simplify::univariate::coefficients(&factor, x()).map(|all| (factor, all)))
        .collect()
}

/// Independent solutions with a rational logarithmic derivative. Conjugate ones are given as their real and
/// imaginary parts.
pub fn solutions(operator: &Operator) -> Option<Vec<Expr>> {
    if operator.0.iter().any(|c| !kernels(c).is_empty()) {
        return None;
    }
    let far = Some(behaviours(operator, Place::Infinity, i64::MAX)).filter(|far| !far.is_empty())?;
    let mut choices = vec![Behaviour { rate: Expr::zero(), degree: Expr::zero() }];
    for (factor, coefficients) in singular_factors(&operator.0) {
        let places = match of_low_degree(&coefficients) {
            Some(points) => points.iter().map(|point| at_point(operator, point)).collect(),
            None => vec![at_roots(operator, &factor)?],
        };
        for near in places {
            let join = |a: &Behaviour, b: &Behaviour| Behaviour {
                rate: &a.rate + &b.rate,
                degree: &a.degree + &b.degree,
            };
            choices = choices
                .iter()
                .flat_map(|a| near.iter().map(move |b| join(a, b)))
                .take(MOST_CHOICES)
                .collect();
        }
    }
    let (is_real, mut found, mut mirrors) = (!operator.equation().has(&i()), Vec::new(), Vec::new());
    for (near, far) in choices.iter().flat_map(|near| far.iter().map(move |far| (near, far))) {
        let Some(degree @ 0..=HIGHEST_DEGREE) = normal(&(&far.degree - &near.degree)).as_i64() else {
            continue;
        };
        let rate = canonical(&(&near.rate + &far.rate - &far.degree / x()));
        if mirrors.contains(&rate) || found.len() >= operator.order() {
            continue;
        }
        let waves = split_by_i(&rate).filter(|[_, turn]| is_real && !turn.is_zero());
        for polynomial in polynomials(&operator.transformed(&rate, &Expr::one())?, degree as usize)? {
            match (&waves, split_by_i(&polynomial)) {
                (Some([rate, turn]), Some([re, im])) => {
                    let (size, angle) = (growth(rate, x()), integral(turn, x()));
                    let [cos, sin] =
                        [cas_core::functions::COS, cas_core::functions::SIN].map(|wave| wave.call([&angle]));
                    found.extend([&re * &sin + &im * &cos, re * cos - im * sin].map(|wave| wave * &size));
                    mirrors.push(canonical(&(rate - i() * turn)));
                }
                _ => found.push(growth(&rate, x()) * polynomial),
            }
        }
    }
    (!found.is_empty()).then(|| found.iter().map(up_to_a_constant).collect())
}

/// A basis of the polynomial solutions up to a degree.
fn polynomials(operator: &Operator, degree: usize) -> Option<Vec<Expr>> {
    let unknowns = unknowns(degree + 1);
    let values =
        making_zero(&operator.apply(&cas_simplify::univariate::polynomial(&unknowns, x())), &unknowns)?;
    let general = cas_simplify::univariate::polynomial(&values, x());
    let each = unknowns.iter().map(|c| general.diff(c)).filter(|part| !part.is_zero());
    each.map(|part| Some(Fraction::of(&part)?.canonical()?.numerator())).collect()
}

/// Two solutions of `y'' = r*y` whose product has a rational logarithmic derivative: Kovacic's second case.
pub fn dihedral(r: &Expr) -> Option<Vec<Expr>> {
    let square = Operator(vec![normal(&(-2 * r.diff(x()))), -4 * r, Expr::zero(), Expr::one()]);
    solutions(&square)?.iter().find_map(|z| {
        let rate = normal(&(z.diff(x()) / z));
        let gap = normal(&(r - rate.diff(x()) / 2 - rate.pow(2) / 4));
        if gap.is_zero() || !kernels(&gap).is_empty() {
            return None;
        }
        // The root of `gap` is a constant over `z`, and `z` shows which radical to write.
        let scale = square_root(&crate::ode::forms::free_of(&(&gap * z.pow(2)), x())?);
        let (size, angle) = (growth(&(rate / 2), x()), integral(&z.recip(), x()));
        let pair = match split_terms(&scale, &i()) {
            (_, turn) if turn == scale && !(&scale / i()).has(&i()) => {
                [cas_core::functions::SIN, cas_core::functions::COS]
                    .map(|wave| wave.call([compact(&(&scale / i() * &angle))]))
            }
            _ => [1, -1].map(|sign| crate::ode::quadrature::exponential(&(&scale * &angle * sign))),
        };
        Some(pair.map(|part| part * &size).into())
    })
}
