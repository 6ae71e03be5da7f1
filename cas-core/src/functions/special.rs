//! The special functions that integrals lead to, with the conventions that SymPy and the Wolfram language
//! share.

use cas_number::ball::Complex;
use cas_number::special;
use cas_number::special::Amplitude;

use super::Singularity::{BranchPoint, Cut, Poles, Unknown};
use super::singularity::cut_unless;
use super::{Definition as D, Family, Function, GAMMA, LOG, SIN, Singularity, ZETA};
use crate::assume::Values;
use crate::code::Code;
use crate::{Constant, Expr, Property, Rational};

table! {
    ERF = D::new("erf(z)", "Erf", "The error function.")
        .code(Code::OnlyInC("erf($0)"))
        .family(Family::Special).entire()
        .odd().reflects().derivatives(&["2*exp(-z^2)/sqrt(pi)"]).ball(|z| special::erf(&z[0]))
        .values(|z| z[0].same_sign().and(Values::between(-1.0, 1.0)).when(z[0].is_real()))
        .at(&[("0", "0"), ("oo", "1"), ("I*oo", "I*oo")]).exact(|z| inverted(&z[0]));
    ERFC = D::new("erfc(z)", "Erfc", "The complementary error function, 1 - erf(z).")
        .code(Code::OnlyInC("erfc($0)"))
        .family(Family::Special).entire()
        .reflects().derivatives(&["-2*exp(-z^2)/sqrt(pi)"]).ball(|z| special::erfc(&z[0]))
        .values(|z| Values::positive().and(Values::between(0.0, 2.0)).when(z[0].is_real()))
        .at(&[("0", "1"), ("oo", "0"), ("-oo", "2")]).exact(|z| Some(1 - inverted(&z[0])?));
    ERFI = D::new("erfi(z)", "Erfi", "The imaginary error function, erf(I*z)/I.")
        .family(Family::Special).entire()
        .odd().reflects().derivatives(&["2*exp(z^2)/sqrt(pi)"]).ball(|z| special::erfi(&z[0]))
        .values(|z| z[0].same_sign()).at(&[("0", "0"), ("oo", "oo"), ("I*oo", "I")]);
    FRESNEL_S = D::new("fresnels(z)", "FresnelS", "The integral of sin(pi*t^2/2) from 0 to z.")
        .latex(r"S(#1)")
        .family(Family::Special).entire()
        .odd().reflects().derivatives(&["sin(pi*z^2/2)"]).ball(|z| special::fresnel_s(&z[0]))
        .values(|z| z[0].same_sign()).at(&[("0", "0"), ("oo", "1/2")]);
    FRESNEL_C = D::new("fresnelc(z)", "FresnelC", "The integral of cos(pi*t^2/2) from 0 to z.")
        .latex(r"C(#1)")
        .family(Family::Special).entire()
        .odd().reflects().derivatives(&["cos(pi*z^2/2)"]).ball(|z| special::fresnel_c(&z[0]))
        .values(|z| z[0].same_sign()).at(&[("0", "0"), ("oo", "1/2")]);

    EI = D::new("Ei(z)", "ExpIntegralEi", "The exponential integral.")
        .family(Family::Special).singular(|z| vec![Cut(z[0].clone())])
        .real().derivatives(&["exp(z)/z"]).ball(|z| special::ei(&z[0]))
        .at(&[("0", "-oo"), ("oo", "oo"), ("-oo", "0")]);
    EXPINT = D::new("expint(n, z)", "ExpIntegralE", "The generalised exponential integral.")
        .latex(r"E_{#1}(#2)")
        .family(Family::Special).singular(|z| vec![Cut(z[1].clone())])
        .derivatives(&["", "-expint(n - 1, z)"]).ball(|z| special::expint(&z[0], &z[1]))
        .exact(|z| expint(&z[0], &z[1]));
    LI = D::new("li(z)", "LogIntegral", "The logarithmic integral.")
        .family(Family::Special).singular(|z| vec![Cut(&z[0] - 1), BranchPoint(z[0].clone())])
        .derivatives(&["1/log(z)"]).ball(|z| special::li(&z[0])).values(real_if_positive)
        .at(&[("0", "0"), ("1", "-oo"), ("oo", "oo")]);
    SI = D::new("Si(z)", "SinIntegral", "The sine integral.")
        .family(Family::Special).entire()
        .odd().reflects().derivatives(&["sin(z)/z"]).ball(|z| special::si(&z[0])).values(|z| z[0].same_sign())
        .at(&[("0", "0"), ("oo", "pi/2")]);
    CI = D::new("Ci(z)", "CosIntegral", "The cosine integral.")
        .family(Family::Special).singular(|z| vec![Cut(z[0].clone())])
        .derivatives(&["cos(z)/z"]).ball(|z| special::ci(&z[0])).values(real_if_positive)
        .at(&[("0", "zoo"), ("oo", "0"), ("-oo", "I*pi")]);
    SHI = D::new("Shi(z)", "SinhIntegral", "The hyperbolic sine integral.")
        .family(Family::Special).entire()
        .odd().reflects().derivatives(&["sinh(z)/z"]).ball(|z| special::shi(&z[0])).values(|z| z[0].same_sign())
        .at(&[("0", "0"), ("oo", "oo")]);
    CHI = D::new("Chi(z)", "CoshIntegral", "The hyperbolic cosine integral.")
        .family(Family::Special).singular(|z| vec![Cut(z[0].clone())])
        .derivatives(&["cosh(z)/z"]).ball(|z| special::chi(&z[0])).values(real_if_positive)
        .at(&[("0", "zoo"), ("oo", "oo")]);

    POLYLOG = D::new("polylog(s, z)", "PolyLog", "The polylogarithm, the sum of z^k/k^s.")
        .latex(r"\operatorname{Li}_{#1}(#2)")
        .family(Family::Special).singular(|z| vec![Cut(1 - &z[1])])
        .derivatives(&["", "polylog(s - 1, z)/z"]).ball(|z| special::polylog(&z[0], &z[1])).exact(polylog)
        .at(&[("2, 1/2", "pi^2/12 - log(2)^2/2"), ("2, 2", "pi^2/4 - I*pi*log(2)"),
            ("2, I", "I*Catalan - pi^2/48"), ("2, -I", "-I*Catalan - pi^2/48")]);
    LAMBERT_W = D::new("LambertW(z)", "ProductLog", "The principal solution w of w*exp(w) = z.")
        .latex(r"W(#1)")
        .family(Family::Inverse).singular(|z| vec![Cut(&z[0] + Expr::from(-1).exp())])
        .derivatives(&["LambertW(z)/(z*(1 + LambertW(z)))"]).ball(|z| special::lambert_w(&z[0], &Complex::ZERO))
        .values(|z| z[0].same_sign().when(z[0].is_within(-0.36, f64::INFINITY)))
        .at(&[("0", "0"), ("E", "1"), ("oo", "oo"), ("-pi/2", "I*pi/2"), ("-log(2)/2", "-log(2)")])
        .exact(|z| product_log(&z[0], 1));
    LAMBERT_W_BRANCH = D::new("LambertW(z, k)", "ProductLog", "The solution w of w*exp(w) = z on branch k.")
        .latex(r"W_{#2}(#1)")
        .family(Family::Inverse).singular(|z| vec![Cut(z[0].clone()), BranchPoint(&z[0] + Expr::from(-1).exp()), Unknown(z[1].clone())])
        .reversed_in_wolfram().derivatives(&["LambertW(z, k)/(z*(1 + LambertW(z, k)))"])
        .ball(|z| special::lambert_w(&z[0], &z[1]))
        .exact(|z| match z[1].as_i64()? {
            0 => Some(LAMBERT_W.call(&z[..1])),
            _ if z[0].is_zero() => Some(-Expr::from(Constant::Infinity)),
            -1 => product_log(&z[0], -1),
            _ => None,
        });

    ELLIPTIC_K = D::new("elliptic_k(m)", "EllipticK", "The complete elliptic integral of the first kind.")
        .latex(r"K(#1)")
        .family(Family::Special).singular(|z| vec![Cut(1 - &z[0])])
        .derivatives(&["(elliptic_e(m) - (1 - m)*elliptic_k(m))/(2*m*(1 - m))"])
        .ball(|z| special::complete_k(&z[0]))
        .at(&[("0", "pi/2"), ("1", "zoo"), ("oo", "0"), ("-oo", "0")]);
    COMPLETE_ELLIPTIC_E = D::new("elliptic_e(m)", "EllipticE", "The complete elliptic integral of the second kind.")
        .latex(r"E(#1)")
        .family(Family::Special).singular(|z| vec![Cut(1 - &z[0])])
        .derivatives(&["(elliptic_e(m) - elliptic_k(m))/(2*m)"]).ball(|z| special::complete_e(&z[0]))
        .at(&[("0", "pi/2"), ("1", "1")]);
    COMPLETE_ELLIPTIC_PI = D::new("elliptic_pi(n, m)", "EllipticPi", "The complete elliptic integral of the third kind.")
        .latex(r"\Pi(#1 \middle| #2)")
        .family(Family::Special).singular(|z| vec![Cut(1 - &z[0]), Cut(1 - &z[1])])
        .derivatives(&[
            "(elliptic_e(m) + (m - n)*elliptic_k(m)/n + (n^2 - m)*elliptic_pi(n, m)/n)/(2*(m - n)*(n - 1))",
            "(elliptic_e(m)/(m - 1) + elliptic_pi(n, m))/(2*(n - m))"])
        .ball(|z| special::complete_pi(&z[0], &z[1]))
        .exact(|z| match z.iter().any(Expr::is_one) {
            true => Some(Constant::ComplexInfinity.into()),
            false => z[0].is_zero().then(|| ELLIPTIC_K.call(&z[1..])),
        });
    ELLIPTIC_F = D::new("elliptic_f(phi, m)", "EllipticF", "The incomplete elliptic integral of the first kind.")
        .latex(r"F(#1 \middle| #2)")
        .family(Family::Special).singular(|z| elliptic_cuts(&z[0], &[&z[1]]))
        .derivatives(&["1/sqrt(1 - m*sin(phi)^2)",
            "elliptic_e(phi, m)/(2*m*(1 - m)) - elliptic_f(phi, m)/(2*m) - sin(2*phi)/(4*(1 - m)*sqrt(1 - m*sin(phi)^2))"])
        .ball(|z| Amplitude::of_angle(&z[0]).first_kind(&z[1]))
        .exact(|z| if z[1].is_zero() { Some(z[0].clone()) } else { completed(ELLIPTIC_K, &z[0], [&z[1]]) });
    ELLIPTIC_E = D::new("elliptic_e(phi, m)", "EllipticE", "The incomplete elliptic integral of the second kind.")
        .latex(r"E(#1 \middle| #2)")
        .family(Family::Special).singular(|z| elliptic_cuts(&z[0], &[&z[1]]))
        .derivatives(&["sqrt(1 - m*sin(phi)^2)", "(elliptic_e(phi, m) - elliptic_f(phi, m))/(2*m)"])
        .ball(|z| Amplitude::of_angle(&z[0]).second_kind(&z[1]))
        .exact(|z| if z[1].is_zero() { Some(z[0].clone()) } else { completed(COMPLETE_ELLIPTIC_E, &z[0], [&z[1]]) });
    ELLIPTIC_PI = D::new("elliptic_pi(n, phi, m)", "EllipticPi", "The incomplete elliptic integral of the third kind.")
        .latex(r"\Pi(#1; #2 \middle| #3)")
        .family(Family::Special).singular(|z| elliptic_cuts(&z[1], &[&z[0], &z[2]]))
        .derivatives(&["", "1/((1 - n*sin(phi)^2)*sqrt(1 - m*sin(phi)^2))"])
        .ball(|z| Amplitude::of_angle(&z[1]).third_kind(&z[0], &z[2]))
        .exact(|z| match z[0].is_zero() {
            true => Some(ELLIPTIC_F.call(&z[1..])),
            false => completed(COMPLETE_ELLIPTIC_PI, &z[1], [&z[0], &z[2]]),
        });

    HYPER = D::new("hyper(upper, lower, z)", "HypergeometricPFQ", "The hypergeometric function of two lists of parameters.")
        .family(Family::Special).singular(hyper_singularities)
        .exact(hyper);
    HYP2F1 = D::new("hyp2f1(a, b, c, z)", "Hypergeometric2F1", "Gauss's function, hyper([a, b], [c], z).")
        .latex(r"{}_{2}F_{1}(#1, #2; #3; #4)")
        .family(Family::Special).singular(|z| vec![Poles(z[2].clone()), Cut(1 - &z[3])])
        .derivatives(&["", "", "", "a*b*hyp2f1(a + 1, b + 1, c + 1, z)/c"])
        .ball(|z| special::hypergeometric(&z[..2], &z[2..3], &z[3])).exact(gauss);
    APPELL_F1 = D::new("appellf1(a, b1, b2, c, x, y)", "AppellF1", "Appell's first hypergeometric function.")
        .latex(r"F_{1}(#1; #2, #3; #4; #5, #6)")
        .family(Family::Special).singular(|z| vec![Poles(z[3].clone()), Cut(1 - &z[4]), Cut(1 - &z[5])])
        .derivatives(&["", "", "", "",
            "a*b1*appellf1(a + 1, b1 + 1, b2, c + 1, x, y)/c", "a*b2*appellf1(a + 1, b1, b2 + 1, c + 1, x, y)/c"])
        .ball(|z| z.try_into().map_or(Complex::UNKNOWN, special::appell_f1)).exact(appell);

    BESSEL_J = D::new("besselj(nu, z)", "BesselJ", "The Bessel function of the first kind.")
        .latex(r"J_{#1}(#2)").code(Code::OnlyInC("jn((int)$0, $1)"))
        .family(Family::Special).singular(|z| cut_unless(z[0].is_integer(), &z[1]))
        .derivatives(&["", "besselj(nu - 1, z)/2 - besselj(nu + 1, z)/2"]).ball(|z| special::bessel_j(&z[0], &z[1]))
        .exact(|z| bessel(BESSEL_J, z, -1, regular_at_zero, Expr::zero()));
    BESSEL_Y = D::new("bessely(nu, z)", "BesselY", "The Bessel function of the second kind.")
        .latex(r"Y_{#1}(#2)").code(Code::OnlyInC("yn((int)$0, $1)"))
        .family(Family::Special).singular(|z| vec![Cut(z[1].clone())])
        .derivatives(&["", "bessely(nu - 1, z)/2 - bessely(nu + 1, z)/2"]).ball(|z| special::bessel_y(&z[0], &z[1]))
        .exact(|z| bessel(BESSEL_Y, z, -1, |nu| singular_at_zero(nu, -1), Expr::zero()));
    BESSEL_I = D::new("besseli(nu, z)", "BesselI", "The modified Bessel function of the first kind.")
        .latex(r"I_{#1}(#2)")
        .family(Family::Special).singular(|z| cut_unless(z[0].is_integer(), &z[1]))
        .derivatives(&["", "besseli(nu - 1, z)/2 + besseli(nu + 1, z)/2"]).ball(|z| special::bessel_i(&z[0], &z[1]))
        .exact(|z| bessel(BESSEL_I, z, 1, regular_at_zero, Constant::Infinity.into()));
    BESSEL_K = D::new("besselk(nu, z)", "BesselK", "The modified Bessel function of the second kind.")
        .latex(r"K_{#1}(#2)")
        .family(Family::Special).singular(|z| vec![Cut(z[1].clone())])
        .derivatives(&["", "-besselk(nu - 1, z)/2 - besselk(nu + 1, z)/2"]).ball(|z| special::bessel_k(&z[0], &z[1]))
        .exact(|z| bessel(BESSEL_K, z, 1, |nu| singular_at_zero(nu, 1), Expr::zero()));
}

/// Beyond a right angle, an incomplete integral holds the complete one and has its cuts too.
fn elliptic_cuts(angle: &Expr, parameters: &[&Expr]) -> Vec<Singularity> {
    let is_acute = (Expr::from(Constant::Pi).pow(2) / 4 - angle.pow(2)).is(Property::Positive).is_yes();
    let cuts = |m: &&Expr| [Some(1 - *m * SIN.call([angle]).pow(2)), (!is_acute).then(|| 1 - *m)];
    parameters.iter().flat_map(cuts).flatten().map(Cut).collect()
}

fn hyper_singularities(args: &[Expr]) -> Vec<Singularity> {
    let (upper, lower, z) = (args[0].args(), args[1].args(), &args[2]);
    let ends = upper.iter().any(|a| a.as_i64().is_some_and(|a| a <= 0));
    let in_argument = match upper.len().saturating_sub(lower.len()) {
        0 => None,
        _ if ends => None,
        1 => Some(Cut(1 - z)),
        _ => Some(Unknown(Expr::list(args))),
    };
    lower.iter().cloned().map(Poles).chain(in_argument).collect()
}

/// The error function of one of its inverses.
fn inverted(z: &Expr) -> Option<Expr> {
    z.args_of(super::ERF_INVERSE)
        .map(|y| y[0].clone())
        .or_else(|| z.args_of(super::ERFC_INVERSE).map(|y| 1 - &y[0]))
}

fn real_if_positive(z: &[Values]) -> Values {
    Values::REAL.when(z[0].is_positive())
}

fn is_above_one(s: &Expr) -> bool {
    (s - 1).is(Property::Positive).is_yes()
}

fn expint(n: &Expr, z: &Expr) -> Option<Expr> {
    match z.as_constant() {
        Some(Constant::Infinity) => Some(Expr::zero()),
        _ if n.is_zero() => Some((-z).exp() / z),
        _ if z.is_zero() && is_above_one(n) => Some((n - 1).recip()),
        _ => (z.is_zero() && n.as_rational().is_some()).then(|| Constant::ComplexInfinity.into()),
    }
}

fn polylog(args: &[Expr]) -> Option<Expr> {
    let (s, z) = (&args[0], &args[1]);
    match (s.as_i64(), z.as_i64()) {
        (_, Some(0)) => Some(Expr::zero()),
        (Some(1), _) => Some(-LOG.call([1 - z])),
        (Some(0), _) => Some(z / (1 - z)),
        (Some(-1), _) => Some(z / (1 - z).pow(2)),
        (Some(..0), Some(1)) => Some(Constant::ComplexInfinity.into()),
        (_, Some(1)) => is_above_one(s).then(|| ZETA.call([s])),
        (Some(-1000..=1000), Some(-1)) => Some((Expr::from(2).pow(1 - s) - 1) * ZETA.call([s])),
        _ => None,
    }
}

/// `w`, where `z` is plainly `w*exp(w)` for a real constant on the given side of -1.
fn product_log(z: &Expr, side: i64) -> Option<Expr> {
    let candidate = |factor: &Expr| match factor.base_and_exponent() {
        (base, exponent) if base.as_constant() == Some(Constant::E) => Some(exponent.clone()),
        _ => factor.args_of(LOG).map(|_| factor.clone()),
    };
    let mut candidates = z.factors().iter().filter(|_| !z.has_symbols()).filter_map(candidate);
    candidates.find(|w| w * w.exp() == *z && ((w + 1) * side).is(Property::Nonnegative).is_yes())
}

/// A whole number of right angles gives as many complete integrals.
fn completed<const N: usize>(complete: Function, angle: &Expr, parameters: [&Expr; N]) -> Option<Expr> {
    let count = (!angle.has_symbols()).then(|| angle * 2 / Constant::Pi).filter(Expr::is_integer)?;
    Some(if count.is_zero() { count } else { count * complete.call(parameters) })
}

fn hyper(args: &[Expr]) -> Option<Expr> {
    match (args[0].as_items()?, args[1].as_items()?) {
        _ if args[2].is_zero() => Some(Expr::one()),
        ([a, b], [c]) => Some(HYP2F1.call([a, b, c, &args[2]])),
        (upper, lower)
            if let Some(shared) =
                upper.iter().find(|a| lower.contains(a) && !a.is(Property::Nonpositive).is_yes()) =>
        {
            let without = |all: &[Expr]| {
                let place = all.iter().position(|a| a == shared).unwrap_or_default();
                Expr::list(all[..place].iter().chain(&all[place + 1..]))
            };
            Some(HYPER.call([without(upper), without(lower), args[2].clone()]))
        }
        (upper, lower) => {
            let listed = [Expr::list(upper), Expr::list(lower), args[2].clone()];
            (listed != args).then(|| HYPER.call(listed))
        }
    }
}

fn gauss(args: &[Expr]) -> Option<Expr> {
    let [a, b, c, z] = args else { return None };
    if [a, b, z].into_iter().any(Expr::is_zero) {
        return Some(Expr::one());
    }
    let is_pole = c.as_i64().is_some_and(|c| c <= 0);
    let excess = (z.is_one() && !is_pole)
        .then(|| c - a - b)
        .filter(|excess| excess.is(Property::Positive).is_yes())?;
    Some(GAMMA.call([c]) * GAMMA.call([excess]) / (GAMMA.call([c - a]) * GAMMA.call([c - b])))
}

fn appell(args: &[Expr]) -> Option<Expr> {
    let [a, b1, b2, c, x, y] = args else { return None };
    match (b1.is_zero() || x.is_zero(), b2.is_zero() || y.is_zero()) {
        (true, _) => Some(HYP2F1.call([a, b2, c, y])),
        (_, true) => Some(HYP2F1.call([a, b1, c, x])),
        _ => a.is_zero().then(Expr::one),
    }
}

/// `reflection` is the sign by which each unit of a negative integer order differs from a positive one.
fn bessel(
    function: Function,
    args: &[Expr],
    reflection: i64,
    at_zero: fn(&Rational) -> Option<Expr>,
    at_infinity: Expr,
) -> Option<Expr> {
    let (order, z) = (&args[0], &args[1]);
    match z.as_constant() {
        _ if order.is_integer() && order.has_minus_sign() => {
            Some(Expr::from(reflection).pow(order) * function.call([&-order, z]))
        }
        Some(Constant::Infinity) => Some(at_infinity),
        _ => at_zero(order.as_rational().filter(|_| z.is_zero())?),
    }
}

fn regular_at_zero(order: &Rational) -> Option<Expr> {
    Some(if order.is_negative() {
        Constant::ComplexInfinity.into()
    } else {
        i64::from(order.is_zero()).into()
    })
}

fn singular_at_zero(order: &Rational, sign: i64) -> Option<Expr> {
    let pole = || order.is_positive().then(|| Constant::ComplexInfinity.into());
    if order.is_zero() { Some(Expr::from(Constant::Infinity) * sign) } else { pole() }
}
