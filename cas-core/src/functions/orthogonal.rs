//! The orthogonal polynomials, with their continuations in the degree, and the kin of Bessel's functions.

use cas_number::ball::Complex;
use cas_number::special;

use super::Singularity::{Cut, Poles};
use super::singularity::cut_unless;
use super::{BINOMIAL, COS, Definition as D, FACTORIAL, Family, GAMMA, LEGENDRE_P, RISING_FACTORIAL};
use crate::parts::{dummy, pi};
use crate::{Constant, Expr, Property, budget};

table! {
    CHEBYSHEV_T = D::new("chebyshevt(n, x)", "ChebyshevT", "Chebyshev's polynomial of the first kind, cos(n*acos(x)).")
        .latex(r"T_{#1}(#2)")
        .family(Family::Special).singular(|z| cut_unless(is_whole(&z[0]), &(&z[1] + 1)))
        .derivatives(&["", "n*chebyshevu(n - 1, x)"]).ball(|z| (&z[0] * z[1].acos()).cos())
        .exact(|z| match z[0].as_i64().and_then(|n| degree(&n.checked_abs()?.into())) {
            Some(0) => Some(Expr::one()),
            Some(n) => Some(by_halves(n, &z[1], |k| FACTORIAL.call([Expr::from(n - k - 1)]) * n / 2)),
            None if z[1].is_zero() => Some(COS.call([pi() * &z[0] / 2])),
            None => z[1].is_one().then(Expr::one),
        });
    CHEBYSHEV_U = D::new("chebyshevu(n, x)", "ChebyshevU", "Chebyshev's polynomial of the second kind.")
        .latex(r"U_{#1}(#2)")
        .family(Family::Special).singular(|z| cut_unless(is_whole(&z[0]), &(&z[1] + 1)))
        .derivatives(&["", "((n + 1)*chebyshevt(n + 1, x) - x*chebyshevu(n, x))/(x^2 - 1)"])
        .ball(|z| ((&z[0] + 1) * z[1].acos()).sin() / z[1].acos().sin())
        .exact(|z| match z[0].as_i64() {
            Some(-1) => Some(Expr::zero()),
            Some(..-1) => Some(-CHEBYSHEV_U.call([-2 - &z[0], z[1].clone()])),
            _ if z[1].is_one() => Some(&z[0] + 1),
            _ if z[1].is_zero() => Some(COS.call([pi() * &z[0] / 2])),
            _ => degree(&z[0]).map(|n| by_halves(n, &z[1], |k| FACTORIAL.call([Expr::from(n - k)]))),
        });
    GEGENBAUER = D::new("gegenbauer(n, a, x)", "GegenbauerC", "Gegenbauer's ultraspherical polynomial.")
        .latex(r"C_{#1}^{(#2)}(#3)")
        .family(Family::Special).singular(|z| [vec![Poles(&z[0] + 2 * &z[1]), Poles(&z[1] + Expr::fraction(1, 2))], cut_unless(is_whole(&z[0]), &(&z[2] + 1))].concat())
        .derivatives(&["", "", "2*a*gegenbauer(n - 1, a + 1, x)"])
        .ball(|z| special::binomial(&(&z[0] + z[1].shift(1) - 1), &z[0]) * gauss(&z[0], &z[0] + z[1].shift(1), &z[1] + Complex::half(), &z[2]))
        .exact(|z| match degree(&z[0]) {
            Some(n) => Some(by_halves(n, &z[2], |k| RISING_FACTORIAL.call([z[1].clone(), (n - k).into()]))),
            None if z[1].is_one() => Some(CHEBYSHEV_U.call([&z[0], &z[2]])),
            None if z[1] == Expr::fraction(1, 2) => Some(LEGENDRE_P.call([&z[0], &z[2]])),
            None => z[2].is_one().then(|| BINOMIAL.call([&z[0] + 2 * &z[1] - 1, z[0].clone()])),
        });
    JACOBI = D::new("jacobi(n, a, b, x)", "JacobiP", "Jacobi's polynomial.")
        .latex(r"P_{#1}^{(#2, #3)}(#4)")
        .family(Family::Special).singular(|z| [vec![Poles(&z[0] + &z[1] + 1), Poles(&z[1] + 1)], cut_unless(is_whole(&z[0]), &(&z[3] + 1))].concat())
        .derivatives(&["", "", "", "(n + a + b + 1)*jacobi(n - 1, a + 1, b + 1, x)/2"])
        .ball(|z| special::binomial(&(&z[0] + &z[1]), &z[0]) * gauss(&z[0], &z[0] + &z[1] + &z[2] + 1, &z[1] + 1, &z[3]))
        .exact(jacobi);
    LAGUERRE = D::new("laguerre(n, x)", "LaguerreL", "Laguerre's polynomial.")
        .latex(r"L_{#1}(#2)")
        .family(Family::Special).entire().real().derivatives(&["", "-assoc_laguerre(n - 1, 1, x)"])
        .ball(|z| special::hypergeometric(&[-&z[0]], &[Complex::ONE], &z[1]))
        .exact(|z| laguerre(&z[0], &Expr::zero(), &z[1]));
    ASSOCIATED_LAGUERRE = D::new("assoc_laguerre(n, a, x)", "LaguerreL", "The generalised Laguerre polynomial.")
        .latex(r"L_{#1}^{(#2)}(#3)")
        .family(Family::Special).singular(|z| vec![Poles(&z[0] + &z[1] + 1), Poles(&z[1] + 1)])
        .derivatives(&["", "", "-assoc_laguerre(n - 1, a + 1, x)"])
        .ball(|z| special::binomial(&(&z[0] + &z[1]), &z[0]) * special::hypergeometric(&[-&z[0]], &[&z[1] + 1], &z[2]))
        .exact(|z| if z[1].is_zero() { Some(LAGUERRE.call([&z[0], &z[2]])) } else { laguerre(&z[0], &z[1], &z[2]) });
    ASSOCIATED_LEGENDRE = D::new("assoc_legendre(n, m, x)", "LegendreP", "Ferrers's associated Legendre function.")
        .latex(r"P_{#1}^{#2}(#3)")
        .family(Family::Special).singular(|z| vec![Cut(1 - z[2].pow(2)), Poles(1 - &z[1])])
        .derivatives(&["", "", "(n*x*assoc_legendre(n, m, x) - (n + m)*assoc_legendre(n - 1, m, x))/(x^2 - 1)"])
        .ball(|z| {
            let turn = ((1 + &z[2]).log() - (1 - &z[2]).log()) * z[1].shift(-1);
            turn.exp() * gauss(&z[0], &z[0] + 1, 1 - &z[1], &z[2]) / special::gamma(&(1 - &z[1]))
        })
        .exact(associated_legendre);

    SPHERICAL_J = D::new("jn(n, z)", "SphericalBesselJ", "The spherical Bessel function of the first kind.")
        .latex(r"j_{#1}(#2)")
        .family(Family::Special).singular(|z| cut_unless(is_whole(&z[0]) && !z[0].has_minus_sign(), &z[1]))
        .derivatives(&["", "jn(n - 1, z) - (n + 1)*jn(n, z)/z"]).ball(|z| spherical(special::bessel_j, z))
        .exact(|z| match z[0].as_i64() {
            Some(n @ 0..) if z[1].is_zero() => Some(i64::from(n == 0).into()),
            _ => spherical_at_ends(z),
        });
    SPHERICAL_Y = D::new("yn(n, z)", "SphericalBesselY", "The spherical Bessel function of the second kind.")
        .latex(r"y_{#1}(#2)")
        .family(Family::Special).singular(|z| vec![Cut(z[1].clone())])
        .derivatives(&["", "yn(n - 1, z) - (n + 1)*yn(n, z)/z"]).ball(|z| spherical(special::bessel_y, z))
        .exact(|z| match z[0].as_i64() {
            Some(n @ ..0) if z[1].is_zero() => Some(i64::from(n == -1).into()),
            _ => spherical_at_ends(z),
        });
    HANKEL_1 = D::new("hankel1(nu, z)", "HankelH1", "Hankel's function besselj + I*bessely.")
        .latex(r"H_{#1}^{(1)}(#2)")
        .family(Family::Special).singular(|z| vec![Cut(z[1].clone())])
        .derivatives(&["", "hankel1(nu - 1, z)/2 - hankel1(nu + 1, z)/2"])
        .ball(|z| special::bessel_j(&z[0], &z[1]) + special::bessel_y(&z[0], &z[1]).times_i());
    HANKEL_2 = D::new("hankel2(nu, z)", "HankelH2", "Hankel's function besselj - I*bessely.")
        .latex(r"H_{#1}^{(2)}(#2)")
        .family(Family::Special).singular(|z| vec![Cut(z[1].clone())])
        .derivatives(&["", "hankel2(nu - 1, z)/2 - hankel2(nu + 1, z)/2"])
        .ball(|z| special::bessel_j(&z[0], &z[1]) - special::bessel_y(&z[0], &z[1]).times_i());
}

/// A higher degree stays a call.
const HIGHEST_DEGREE: i64 = 2000;

fn is_whole(n: &Expr) -> bool {
    n.is(Property::Integer).is_yes()
}

fn degree(n: &Expr) -> Option<i64> {
    n.as_i64().filter(|n| (0..=HIGHEST_DEGREE).contains(n))
}

fn factorial(n: i64) -> Expr {
    FACTORIAL.call([Expr::from(n)])
}

/// Gauss's function with the parameters `-n`, `b` and `c`, at `(1 - x)/2`.
fn gauss(n: &Complex, b: Complex, c: Complex, x: &Complex) -> Complex {
    // There a pole of the series meets a zero, and only the limit in the parameters is right.
    if c.as_nonpositive_integer().is_some() {
        return Complex::UNKNOWN;
    }
    special::hypergeometric(&[-n, b], &[c], &(1 - x).shift(-1))
}

/// The sum of the terms for a stand-in, at `x`. A decimal number goes in exactly, as the terms cancel.
fn polynomial(x: &Expr, terms: impl FnOnce(&Expr) -> Expr) -> Expr {
    let t = dummy(&[], &[x]);
    let general = terms(&t);
    if x.has_infinity() {
        let degree = |term: &&Expr| {
            term.factors().iter().find_map(|factor| {
                (*factor.base_and_exponent().0 == t).then(|| factor.base_and_exponent().1.as_i64())
            })
        };
        return general.terms().iter().max_by_key(degree).map_or(general.clone(), |lead| lead.subs(&t, x));
    }
    let value = general.subs(&t, &if x.has_symbols() { x.clone() } else { crate::decimals::exact(x) });
    if x.has_symbols() { value } else { crate::decimals::as_exact_as(value.clone(), x).unwrap_or(value) }
}

/// The sum of `(-1)^k*weight(k)*(2x)^(n - 2k)/(k!*(n - 2k)!)`.
fn by_halves(n: i64, x: &Expr, weight: impl Fn(i64) -> Expr) -> Expr {
    budget::spend(n.unsigned_abs().pow(2));
    let term = |t: &Expr, k: i64| {
        weight(k) * (2 * t).pow(n - 2 * k) * (1 - k % 2 * 2) / (factorial(k) * factorial(n - 2 * k))
    };
    polynomial(x, |t| Expr::sum((0..=n / 2).map(|k| term(t, k))))
}

fn laguerre(n: &Expr, a: &Expr, x: &Expr) -> Option<Expr> {
    let Some(n) = degree(n) else {
        return x
            .is_zero()
            .then(|| if a.is_zero() { Expr::one() } else { BINOMIAL.call([n + a, n.clone()]) });
    };
    let weight =
        |k: i64| RISING_FACTORIAL.call([a + k + 1, (n - k).into()]) / (factorial(n - k) * factorial(k));
    Some(polynomial(x, |t| Expr::sum((0..=n).map(|k| weight(k) * (-t).pow(k)))))
}

fn jacobi(args: &[Expr]) -> Option<Expr> {
    let [n, a, b, x] = args else { return None };
    let rising = |start: Expr, count: &Expr| RISING_FACTORIAL.call([&start, count]);
    let Some(n) = degree(n).filter(|n| *n <= HIGHEST_DEGREE / 10) else {
        let ultraspherical =
            || rising(a + 1, n) / rising(2 * a + 1, n) * GEGENBAUER.call([n, &(a + Expr::fraction(1, 2)), x]);
        return match () {
            () if x.is_one() => Some(rising(a + 1, n) / FACTORIAL.call([n])),
            () if a != b => None,
            () if *a == Expr::fraction(-1, 2) => {
                Some(rising(a + 1, n) / FACTORIAL.call([n]) * CHEBYSHEV_T.call([n, x]))
            }
            () => (!(2 * a + 1).is(Property::Nonpositive).is_yes()).then(ultraspherical),
        };
    };
    // In powers of (x - 1)/2, each of which is then multiplied out.
    let weight = |m: i64| {
        rising(a + b + n + 1, &m.into()) * rising(a + m + 1, &(n - m).into())
            / (factorial(m) * factorial(n - m) * Expr::from(2).pow(m))
    };
    let weights: Vec<Expr> = (0..=n).map(weight).collect();
    let coefficient =
        |k: i64| {
            Expr::sum((k..=n).map(|m| {
                &weights[m as usize] * BINOMIAL.call([m, k].map(Expr::from)) * (1 - (m - k) % 2 * 2)
            }))
        };
    Some(polynomial(x, |t| Expr::sum((0..=n).map(|k| coefficient(k) * t.pow(k)))))
}

fn associated_legendre(args: &[Expr]) -> Option<Expr> {
    let [n, m, x] = args else { return None };
    match (degree(n), m.as_i64()) {
        (_, Some(0)) => Some(LEGENDRE_P.call([n, x])),
        (Some(n), Some(m)) if m > n => Some(Expr::zero()),
        (Some(n), Some(m)) if m >= -n => {
            let order = m.abs();
            let slope =
                polynomial(x, |t| (0..order).fold(LEGENDRE_P.call([&n.into(), t]), |last, _| last.diff(t)));
            let scale =
                if m < 0 { factorial(n + m) / factorial(n - m) } else { Expr::from(1 - order % 2 * 2) };
            Some(scale * (1 - x.pow(2)).pow(Expr::fraction(order, 2)) * slope)
        }
        _ if x.is_zero() => Some(
            Expr::from(2).pow(m) * pi().sqrt()
                / (GAMMA.call([(1 - m - n) / 2]) * GAMMA.call([(2 - m + n) / 2])),
        ),
        _ => None,
    }
}

fn spherical(cylindrical: fn(&Complex, &Complex) -> Complex, z: &[Complex]) -> Complex {
    let root = |z: &Complex| z.pow(&Complex::half());
    let at = |point: &Complex| {
        root(&Complex::pi().shift(-1)) * cylindrical(&(&z[0] + Complex::half()), point) / root(point)
    };
    at(&z[1]).real_if(z[0].to_i64().is_some() && z[1].is_real())
}

/// At 0, where the function is not regular, and at either end of the real line.
fn spherical_at_ends(z: &[Expr]) -> Option<Expr> {
    match () {
        () if z[1].is_zero() && z[0].is_integer() => Some(Constant::ComplexInfinity.into()),
        () => crate::parts::infinite_sign(&z[1]).map(|_| Expr::zero()),
    }
}
