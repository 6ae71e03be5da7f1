//! Roots, exponentials, logarithms, and the functions of a number's size and sign.

use num_complex::Complex64;

use super::{Definition as D, tabulated};
use crate::{Constant, Expr, Property, View};

table! {
    SQRT = D::new("sqrt(z)", "Sqrt", "The principal square root, z^(1/2).").exact(|z| Some(z[0].sqrt()));
    CBRT = D::new("cbrt(z)", "cbrt", "The principal cube root, z^(1/3).")
        .exact(|z| Some(z[0].pow(Expr::fraction(1, 3))));
    ROOT = D::new("root(z, n)", "root", "The principal n-th root, z^(1/n).").exact(|z| Some(z[0].pow(z[1].recip())));
    EXP = D::new("exp(z)", "Exp", "The exponential function, E^z.").exact(|z| Some(z[0].exp()));
    LOG = D::new("log(z)", "Log", "The principal natural logarithm.")
        .exact(logarithm).derivatives(&["1/z"]).double(Complex64::ln);
    LN = D::new("ln(z)", "ln", "Another name for log.").exact(|z| Some(LOG.call(z)));
    LOG_TO_BASE = D::new("log(z, base)", "Log", "The logarithm to a base.")
        .reversed_in_wolfram().exact(|z| Some(LOG.call([&z[0]]) / LOG.call([&z[1]])));
    ABS = D::new("Abs(z)", "Abs", "The absolute value.").even().exact(absolute).double(|z| z.norm().into());
    SIGN = D::new("sign(z)", "Sign", "z/Abs(z), and 0 at 0.")
        .odd().exact(sign).double(|z| if z.norm() == 0.0 { z } else { z / z.norm() });
}

fn logarithm(args: &[Expr]) -> Option<Expr> {
    let z = &args[0];
    match z.view() {
        View::Pow(base, exponent) if base.as_constant() == Some(Constant::E) => {
            exponent.is(Property::Real).is_yes().then(|| exponent.clone())
        }
        View::Rational(q) if q.is_negative() => Some(LOG.call([-z]) + Expr::from(Constant::I) * Constant::Pi),
        View::Rational(q) if !q.is_integer() && q.numerator().is_one() => Some(-LOG.call([z.recip()])),
        _ => tabulated(
            args,
            &[
                ("1", "0"),
                ("0", "zoo"),
                ("E", "1"),
                ("I", "I*pi/2"),
                ("-I", "-I*pi/2"),
                ("oo", "oo"),
                ("nan", "nan"),
            ],
        ),
    }
}

fn absolute(args: &[Expr]) -> Option<Expr> {
    let z = &args[0];
    let negated = || z.is(Property::Nonpositive).is_yes().then(|| -z);
    z.is(Property::Nonnegative).is_yes().then(|| z.clone()).or_else(negated)
}

fn sign(args: &[Expr]) -> Option<Expr> {
    let z = &args[0];
    let signs =
        [(z.is_zero(), 0), (z.is(Property::Positive).is_yes(), 1), (z.is(Property::Negative).is_yes(), -1)];
    signs.into_iter().find(|(holds, _)| *holds).map(|(_, sign)| sign.into())
}
