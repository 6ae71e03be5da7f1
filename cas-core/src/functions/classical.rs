//! The special functions that differential equations lead to.

use cas_number::special;

use super::Singularity::{Cut, Poles};
use super::{ATANH, Definition as D, Family, GAMMA};
use crate::{Constant, Expr, Integer, Rational, budget};

table! {
    AIRY_AI = D::new("airyai(z)", "AiryAi", "Airy's function, the solution of y'' = z*y that decays.")
        .latex(r"\operatorname{Ai}(#1)")
        .family(Family::Special).entire().real().reflects()
        .derivatives(&["airyaiprime(z)"]).ball(|z| special::airy(&z[0], false, false))
        .at(&[("0", "3^(1/3)/(3*gamma(2/3))"), ("oo", "0"), ("-oo", "0")]);
    AIRY_BI = D::new("airybi(z)", "AiryBi", "Airy's function of the second kind.")
        .latex(r"\operatorname{Bi}(#1)")
        .family(Family::Special).entire().real().reflects()
        .derivatives(&["airybiprime(z)"]).ball(|z| special::airy(&z[0], true, false))
        .at(&[("0", "3^(5/6)/(3*gamma(2/3))"), ("oo", "oo"), ("-oo", "0")]);
    AIRY_AI_PRIME = D::new("airyaiprime(z)", "AiryAiPrime", "The derivative of airyai.")
        .latex(r"\operatorname{Ai}'(#1)")
        .family(Family::Special).entire().real().reflects()
        .derivatives(&["z*airyai(z)"]).ball(|z| special::airy(&z[0], false, true))
        .at(&[("0", "-3^(2/3)/(3*gamma(1/3))"), ("oo", "0")]);
    AIRY_BI_PRIME = D::new("airybiprime(z)", "AiryBiPrime", "The derivative of airybi.")
        .latex(r"\operatorname{Bi}'(#1)")
        .family(Family::Special).entire().real().reflects()
        .derivatives(&["z*airybi(z)"]).ball(|z| special::airy(&z[0], true, true))
        .at(&[("0", "3^(1/6)/gamma(1/3)"), ("oo", "oo")]);
    HYPER_U = D::new("hyperu(a, b, z)", "HypergeometricU", "Tricomi's solution U of Kummer's equation.")
        .latex(r"U(#1, #2, #3)")
        .family(Family::Special).singular(|z| vec![Cut(z[2].clone())])
        .derivatives(&["", "", "-a*hyperu(a + 1, b + 1, z)"]).ball(|z| special::tricomi(&z[0], &z[1], &z[2]))
        .exact(|z| z[0].is_zero().then(Expr::one));
    HERMITE = D::new("hermite(n, z)", "HermiteH", "Hermite's polynomial, or his function of any degree.")
        .latex(r"H_{#1}(#2)")
        .family(Family::Special).entire().real()
        .derivatives(&["", "2*n*hermite(n - 1, z)"]).ball(|z| special::hermite(&z[0], &z[1]))
        .exact(|z| hermite(&z[0], &z[1]));
    LEGENDRE_P = D::new("legendre(n, z)", "LegendreP", "Legendre's polynomial, or his function P of any degree.")
        .latex(r"P_{#1}(#2)")
        .family(Family::Special).singular(|z| vec![Cut(&z[1] + 1)])
        .derivatives(&["", "(n + 1)*(legendre(n + 1, z) - z*legendre(n, z))/(z^2 - 1)"])
        .ball(|z| special::legendre_p(&z[0], &z[1])).exact(|z| legendre_p(&z[0], &z[1]));
    LEGENDRE_Q = D::new("legendre_q(n, z)", "LegendreQ", "Legendre's function Q, which is real between -1 and 1.")
        .latex(r"Q_{#1}(#2)")
        .family(Family::Special).singular(|z| vec![Poles(&z[0] + 1), Cut(1 - z[1].pow(2))])
        .derivatives(&["", "(n + 1)*(legendre_q(n + 1, z) - z*legendre_q(n, z))/(z^2 - 1)"])
        .ball(|z| special::legendre_q(&z[0], &z[1])).exact(|z| legendre_q(&z[0], &z[1]));
}

/// The polynomial of degree `n` that the recurrence `P[k + 1] = a*z*P[k] - b*P[k - 1]` gives, from the coefficients of
/// two polynomials and their first degree. `factors` gives `a` and `b` for each `k`.
fn by_recurrence(n: i64, z: &Expr, start: (i64, i64), factors: impl Fn(i64) -> (Rational, Rational)) -> Expr {
    budget::reserve((n as f64).powi(2) * 16.0, "the polynomial");
    let (mut before, mut last) = (Vec::new(), vec![Rational::from(start.1)]);
    for k in start.0..n {
        budget::spend(k.unsigned_abs());
        let (a, b) = factors(k);
        let mut next: Vec<Rational> =
            [Rational::ZERO].into_iter().chain(last.iter().map(|c| c * &a)).collect();
        next.iter_mut().zip(&before).for_each(|(c, earlier)| *c -= earlier * &b);
        before = std::mem::replace(&mut last, next);
    }
    Expr::sum(last.into_iter().enumerate().filter(|(_, c)| !c.is_zero()).map(|(k, c)| z.pow(k) * c))
}

/// The degree, if the call is to be written out. At a decimal number or infinity, the terms would cancel.
fn written_degree(n: &Expr, z: &Expr) -> Option<i64> {
    n.as_i64().filter(|_| !z.has_infinity() && (z.has_symbols() || !z.has_float()))
}

fn hermite(n: &Expr, z: &Expr) -> Option<Expr> {
    match written_degree(n, z) {
        Some(n @ 0..) => Some(by_recurrence(n, z, (0, 1), |k| (2.into(), (2 * k).into()))),
        _ => z
            .is_zero()
            .then(|| Expr::from(2).pow(n) * Expr::from(Constant::Pi).sqrt() / GAMMA.call([(1 - n) / 2])),
    }
}

fn legendre_factors(k: i64) -> (Rational, Rational) {
    (
        Rational::new(Integer::from(2 * k + 1), Integer::from(k + 1)),
        Rational::new(Integer::from(k), Integer::from(k + 1)),
    )
}

fn legendre_p(n: &Expr, z: &Expr) -> Option<Expr> {
    let polynomial = |n: i64| by_recurrence(n.max(-1 - n), z, (0, 1), legendre_factors);
    written_degree(n, z).map(polynomial).or_else(|| z.is_one().then(Expr::one))
}

/// `P*atanh(z)` less a polynomial, which obeys the same recurrence.
fn legendre_q(n: &Expr, z: &Expr) -> Option<Expr> {
    match written_degree(n, z) {
        _ if z.is_one() => Some(Constant::ComplexInfinity.into()),
        Some(0) => Some(ATANH.call([z])),
        Some(degree @ 1..) => {
            Some(legendre_p(n, z)? * ATANH.call([z]) + by_recurrence(degree, z, (1, -1), legendre_factors))
        }
        Some(_) => Some(Constant::ComplexInfinity.into()),
        None => None,
    }
}
