//! Equivalence to the hypergeometric equations (after Chan and Cheb-Terrab, 2004).
//!
//! With `y = sqrt(x)*w` and `theta = x*d/dx`, the normal form `y'' = r*y` is `theta^2 w = J*w`, where
//! `J = x^2*r + 1/4`. A power `t = x^k` only divides `J` by `k^2`, and a Moebius map first moves two points to 0 and
//! infinity. The pack tabulates `J`.

use cas_core::Expr;
use cas_core::functions::HYPER;
use cas_simplify::univariate::coefficients;

use super::exponential::singular_factors;
use super::{Operator, falling};
use crate::ode::change::{common_power, eliminated};
use crate::ode::forms::{Fraction, canonical, collected, compact, kernels, normal};
use crate::ode::jet::{self, t, x};
use crate::ode::roots::{of_low_degree, simple_roots};

const MOST_POINTS: usize = 5;

/// `k`, and `f` as a function of `t = x^k`, with `k` as large as can be. If `f` has its only pole at 0, that is moved
/// to infinity.
pub fn in_power(f: &Expr) -> Option<[Expr; 2]> {
    let f = normal(f);
    let k = common_power(&f, x())?;
    let as_power = |k: &Expr| {
        let found = normal(&f.replace(|part| {
            let (base, exponent) = part.base_and_exponent();
            (base == x()).then(|| t().pow(normal(&(exponent / k))))
        }));
        (!found.has(x()) && kernels(&found).is_empty()).then_some(found)
    };
    let (rising, falling) = (as_power(&k)?, as_power(&-&k)?);
    Some(if coefficients(&falling, t()).is_some() { [-k, falling] } else { [k, rising] })
}

/// Moebius maps that take singular points of `y'' = r*y`, or their centre, to 0 and infinity.
pub fn moebius_maps(r: &Expr) -> Option<Vec<Expr>> {
    let fraction = Fraction::of(r).filter(|_| kernels(r).is_empty())?;
    let factors = singular_factors(std::slice::from_ref(r));
    let centre = |polynomial: &Expr| match &coefficients(polynomial, x())?[..] {
        all @ [.., next, lead] => Some(normal(&(-next / (lead * (all.len() - 1))))),
        _ => None,
    };
    let of_degree = |degree: usize| {
        let chosen = factors.iter().filter(move |factor| factor.1.len() == degree + 1);
        chosen.filter_map(|factor| of_low_degree(&factor.1)).flatten()
    };
    let points: Vec<Expr> = of_degree(1).chain(of_degree(2)).take(MOST_POINTS).collect();
    let whole = if factors.is_empty() {
        fraction.numerator()
    } else {
        Expr::product(factors.iter().map(|factor| &factor.0))
    };
    let shifts = centre(&whole).into_iter().chain(points.iter().cloned()).filter(|point| !point.is_zero());
    let mut maps: Vec<Expr> = shifts.map(|point| x() - point).collect();
    for (at, zero) in points.iter().enumerate() {
        maps.extend(points[at + 1..].iter().map(|pole| (x() - zero) / (x() - pole)));
    }
    maps.dedup();
    Some(maps)
}

/// The normal form in the variable `z(x)`, which is a Moebius map.
pub fn moved(r: &Expr, z: &Expr) -> Option<Expr> {
    let new = jet::private("r", 0);
    let inverse = crate::ode::roots::solved_for(&(z - &new), x())?.pop()?;
    Some(canonical(&(r.subs(x(), &inverse) * inverse.diff(&new).pow(2)).subs(&new, x())))
}

/// The operator in the variable `z(x)`, if that leaves fewer functions in it.
pub fn in_variable(operator: &Operator, z: &Expr) -> Option<Operator> {
    let (new, count) = (jet::private("r", 0), kernels(&operator.equation()).len());
    let rewritten = |c: &Expr| {
        let direct = jet::at(&eliminated(c, x(), z, &new)?, &new, x());
        Some(normal(&crate::ode::roots::formal(&direct)))
    };
    let all = operator
        .transformed(&Expr::zero(), &z.diff(x()))?
        .0
        .iter()
        .map(rewritten)
        .collect::<Option<_>>()
        .map(Operator)?;
    let left = kernels(&all.equation());
    (left.iter().all(|part| part.base_and_exponent().0 == x()) && (left.len() < count || !left.is_empty()))
        .then_some(all)
}

/// `c` and the numerator's coefficients of `(n0 + n1*t + n2*t^2)/(1 - c*t)^2`.
pub fn gauss_form(j: &Expr) -> Option<Vec<Expr>> {
    let pole = simple_roots(&Fraction::of(j)?.denominator(), t()).pop().filter(|pole| !pole.is_zero())?;
    let mut all =
        coefficients(&canonical(&(j * (1 - t() / &pole).pow(2))), t()).filter(|all| all.len() <= 3)?;
    all.resize(3, Expr::zero());
    all.insert(0, compact(&pole.recip()));
    Some(all)
}

/// An equation `P(theta)*y = c*x^k*Q(theta)*y` with a monic `P` of the full order: `k`, `c`, and the roots of both.
pub fn two_terms(operator: &Operator) -> Option<(Expr, Expr, Vec<Expr>, Vec<Expr>)> {
    let symbol = Expr::sum(operator.0.iter().enumerate().map(|(k, c)| c * falling(k) / x().pow(k)));
    let sum = collected(&Fraction::of(&symbol)?.numerator(), x())?;
    let (steady, varying) = cas_core::parts::split_terms(&sum, x());
    let split = |term: &Expr| cas_core::parts::split_factors(term, x());
    let mut terms: Vec<(Expr, Expr)> = varying.terms().iter().map(split).collect();
    terms.extend((!steady.is_zero()).then(|| (steady, Expr::one())));
    let [first, second] = &terms[..] else { return None };
    let (a, b) = (coefficients(&first.0, t())?, coefficients(&second.0, t())?);
    let ((main, all), (other, rest)) =
        if a.len() > b.len() { ((first, a), (second, b)) } else { ((second, b), (first, a)) };
    let ratio = &other.1 / &main.1;
    let (base, k) = ratio.base_and_exponent();
    let (own, others) = (simple_roots(&main.0, t()), simple_roots(&other.0, t()));
    let is_complete = base == x() && own.len() == operator.order() && others.len() + 1 == rest.len();
    is_complete.then(|| (k.clone(), compact(&(-&rest[rest.len() - 1] / &all[all.len() - 1])), own, others))
}

/// The basis of generalised hypergeometric functions at 0 or at infinity, where that has no logarithm.
pub fn hypergeometric(operator: &Operator) -> Option<Vec<Expr>> {
    let (k, c, own, others) = two_terms(operator)?;
    let z = c * (x().pow(&k)) / k.pow(own.len() - others.len());
    let solution = |(at, e): (usize, &Expr)| {
        let upper = others.iter().map(|root| compact(&((e - root) / &k)));
        let rest = own.iter().enumerate().filter(|(place, _)| *place != at);
        let lower: Vec<Expr> = rest.map(|(_, root)| compact(&(1 + (e - root) / &k))).collect();
        let is_sound = lower.iter().all(|b| b.as_i64().is_none());
        is_sound.then(|| x().pow(e) * HYPER.call([&Expr::list(upper), &Expr::list(lower), &z]))
    };
    own.iter().enumerate().map(solution).collect()
}

/// `h`, `n` and `z`, if the solutions of a fourth order equation are `h` times the four Bessel functions of order `n`
/// at `z`. In `z^4`, the exponents at 0 are then those of `h` plus `n/4`, `-n/4`, `1/2 + n/4` and `1/2 - n/4`.
pub fn bessel_product(operator: &Operator) -> Option<[Expr; 3]> {
    let (k, c, own, _) = two_terms(operator).filter(|found| found.2.len() == 4 && found.3.is_empty())?;
    let centre = normal(&(Expr::sum(&own) / 4 - &k / 4));
    let product = Expr::product(own.iter().map(|e| t() - e));
    own.iter().find_map(|e| {
        let gap = normal(&(e - &centre));
        let expected =
            Expr::product([&gap, &-&gap].map(|gap| (t() - &centre - gap) * (t() - &centre - gap - &k / 2)));
        let z = || 4 * crate::ode::roots::power(&c, &Expr::fraction(1, 4)) * x().pow(&k / 4) / &k;
        let order = || Some(compact(&(4 * &gap / &k))).map(|n| if n.has_minus_sign() { -n } else { n });
        crate::ode::forms::vanishes(&(&product - expected))
            .then(|| Some([x().pow(&centre), order()?, z()]))?
    })
}
