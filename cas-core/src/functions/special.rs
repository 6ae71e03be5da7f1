//! The special functions, with the conventions that SymPy and the Wolfram language share.

use super::{Definition as D, LOG, tabulated};
use crate::Expr;

table! {
    ERF = D::new("erf(z)", "Erf", "The error function.")
        .odd().derivatives(&["2*exp(-z^2)/sqrt(pi)"]).exact(|z| tabulated(z, &[("0", "0"), ("oo", "1")]));
    ERFC = D::new("erfc(z)", "Erfc", "The complementary error function, 1 - erf(z).")
        .derivatives(&["-2*exp(-z^2)/sqrt(pi)"]).exact(|z| tabulated(z, &[("0", "1"), ("oo", "0"), ("-oo", "2")]));
    ERFI = D::new("erfi(z)", "Erfi", "The imaginary error function, erf(I*z)/I.")
        .odd().derivatives(&["2*exp(z^2)/sqrt(pi)"]).exact(|z| tabulated(z, &[("0", "0"), ("oo", "oo")]));
    FRESNEL_S = D::new("fresnels(z)", "FresnelS", "The integral of sin(pi*t^2/2) from 0 to z.")
        .odd().derivatives(&["sin(pi*z^2/2)"]).exact(|z| tabulated(z, &[("0", "0"), ("oo", "1/2")]));
    FRESNEL_C = D::new("fresnelc(z)", "FresnelC", "The integral of cos(pi*t^2/2) from 0 to z.")
        .odd().derivatives(&["cos(pi*z^2/2)"]).exact(|z| tabulated(z, &[("0", "0"), ("oo", "1/2")]));

    EI = D::new("Ei(z)", "ExpIntegralEi", "The exponential integral.").derivatives(&["exp(z)/z"]);
    EXPINT = D::new("expint(n, z)", "ExpIntegralE", "The generalised exponential integral.")
        .derivatives(&["", "-expint(n - 1, z)"]).exact(|z| z[0].is_zero().then(|| (-&z[1]).exp() / &z[1]));
    LI = D::new("li(z)", "LogIntegral", "The logarithmic integral.").derivatives(&["1/log(z)"]);
    SI = D::new("Si(z)", "SinIntegral", "The sine integral.")
        .odd().derivatives(&["sin(z)/z"]).exact(|z| tabulated(z, &[("0", "0"), ("oo", "pi/2")]));
    CI = D::new("Ci(z)", "CosIntegral", "The cosine integral.").derivatives(&["cos(z)/z"]);
    SHI = D::new("Shi(z)", "SinhIntegral", "The hyperbolic sine integral.").odd().derivatives(&["sinh(z)/z"]);
    CHI = D::new("Chi(z)", "CoshIntegral", "The hyperbolic cosine integral.").derivatives(&["cosh(z)/z"]);

    GAMMA = D::new("gamma(z)", "Gamma", "The gamma function.").derivatives(&["gamma(z)*polygamma(0, z)"]);
    UPPER_GAMMA = D::new("uppergamma(a, z)", "Gamma", "The upper incomplete gamma function.")
        .derivatives(&["", "-z^(a - 1)*exp(-z)"]);
    LOG_GAMMA = D::new("loggamma(z)", "LogGamma", "The logarithm of gamma, continued from the positive axis.")
        .derivatives(&["polygamma(0, z)"]);
    POLYGAMMA = D::new("polygamma(n, z)", "PolyGamma", "The derivative of order n + 1 of loggamma.")
        .derivatives(&["", "polygamma(n + 1, z)"]);
    FACTORIAL = D::new("factorial(n)", "Factorial", "The factorial, gamma(n + 1); also written n!.")
        .derivatives(&["gamma(n + 1)*polygamma(0, n + 1)"]);
    ZETA = D::new("zeta(s)", "Zeta", "Riemann's zeta function.");
    HURWITZ_ZETA = D::new("zeta(s, a)", "Zeta", "Hurwitz's zeta function.").derivatives(&["", "-s*zeta(s + 1, a)"]);
    POLYLOG = D::new("polylog(s, z)", "PolyLog", "The polylogarithm, the sum of z^k/k^s.")
        .derivatives(&["", "polylog(s - 1, z)/z"]).exact(polylog);
    LAMBERT_W = D::new("LambertW(z)", "ProductLog", "The principal solution w of w*exp(w) = z.")
        .derivatives(&["LambertW(z)/(z*(1 + LambertW(z)))"]).exact(|z| tabulated(z, &[("0", "0"), ("E", "1")]));

    ELLIPTIC_K = D::new("elliptic_k(m)", "EllipticK", "The complete elliptic integral of the first kind.")
        .derivatives(&["(elliptic_e(m) - (1 - m)*elliptic_k(m))/(2*m*(1 - m))"]);
    COMPLETE_ELLIPTIC_E = D::new("elliptic_e(m)", "EllipticE", "The complete elliptic integral of the second kind.")
        .derivatives(&["(elliptic_e(m) - elliptic_k(m))/(2*m)"]);
    ELLIPTIC_F = D::new("elliptic_f(phi, m)", "EllipticF", "The incomplete elliptic integral of the first kind.")
        .derivatives(&["1/sqrt(1 - m*sin(phi)^2)"]);
    ELLIPTIC_E = D::new("elliptic_e(phi, m)", "EllipticE", "The incomplete elliptic integral of the second kind.")
        .derivatives(&["sqrt(1 - m*sin(phi)^2)", "(elliptic_e(phi, m) - elliptic_f(phi, m))/(2*m)"]);
    ELLIPTIC_PI = D::new("elliptic_pi(n, phi, m)", "EllipticPi", "The incomplete elliptic integral of the third kind.")
        .derivatives(&["", "1/((1 - n*sin(phi)^2)*sqrt(1 - m*sin(phi)^2))"]);

    HYPER = D::new("hyper(upper, lower, z)", "HypergeometricPFQ", "The hypergeometric function of two lists of parameters.")
        .exact(hyper);
    HYP2F1 = D::new("hyp2f1(a, b, c, z)", "Hypergeometric2F1", "Gauss's function, hyper([a, b], [c], z).")
        .derivatives(&["", "", "", "a*b*hyp2f1(a + 1, b + 1, c + 1, z)/c"]);
    APPELL_F1 = D::new("appellf1(a, b1, b2, c, x, y)", "AppellF1", "Appell's first hypergeometric function.")
        .derivatives(&["", "", "", "",
            "a*b1*appellf1(a + 1, b1 + 1, b2, c + 1, x, y)/c", "a*b2*appellf1(a + 1, b1, b2 + 1, c + 1, x, y)/c"]);
}

fn polylog(args: &[Expr]) -> Option<Expr> {
    let z = &args[1];
    match args[0].as_i64() {
        _ if z.is_zero() => Some(Expr::zero()),
        Some(1) => Some(-LOG.call([1 - z])),
        Some(0) => Some(z / (1 - z)),
        _ => None,
    }
}

fn hyper(args: &[Expr]) -> Option<Expr> {
    match (args[0].as_items()?, args[1].as_items()?) {
        ([a, b], [c]) => Some(HYP2F1.call([a, b, c, &args[2]])),
        (upper, lower) => {
            let listed = [Expr::list(upper), Expr::list(lower), args[2].clone()];
            (listed != args).then(|| HYPER.call(listed))
        }
    }
}
