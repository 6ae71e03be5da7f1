//! Roots, exponentials and logarithms.

use num_complex::Complex64;

use super::Singularity::Cut;
use super::{Definition as D, Family};
use crate::code::Code;
use crate::{Constant, Expr, Property, Rational, View};

table! {
    SQRT = D::new("sqrt(z)", "Sqrt", "The principal square root, z^(1/2).").exact(|z| Some(z[0].sqrt()));
    CBRT = D::new("cbrt(z)", "cbrt", "The principal cube root, z^(1/3).")
        .exact(|z| Some(z[0].pow(Expr::fraction(1, 3))));
    ROOT = D::new("root(z, n)", "root", "The principal n-th root, z^(1/n).")
        .exact(|z| Some(z[0].pow(z[1].recip())));
    EXP = D::new("exp(z)", "Exp", "The exponential function, E^z.").exact(|z| Some(z[0].exp()));
    LOG = D::new("log(z)", "Log", "The principal natural logarithm.")
        .code(Code::unary(f64::ln, "log($0)", "f64::ln($0)"))
        .family(Family::Logarithm).singular(|z| vec![Cut(z[0].clone())])
        .at(&[("oo", "oo"), ("-oo", "oo"), ("I*oo", "oo"), ("-I*oo", "oo"), ("zoo", "zoo")])
        .exact(logarithm).derivatives(&["1/z"]).double(Complex64::ln).ball(|z| z[0].log())
        .values(|z| z[0].rising_on(0.0, f64::INFINITY, f64::ln));
    LN = D::new("ln(z)", "ln", "Another name for log.").exact(|z| Some(LOG.call(z)));
    LOG_TO_BASE = D::new("log(z, base)", "Log", "The logarithm to a base.")
        .reversed_in_wolfram().exact(logarithm_to_base);
}

fn logarithm(args: &[Expr]) -> Option<Expr> {
    let z = &args[0];
    let half_turn = || Expr::from(Constant::I) * Constant::Pi;
    match z.view() {
        View::Pow(base, exponent) if base.as_constant() == Some(Constant::E) => {
            let in_strip = || {
                let (_, height) = super::complex::explicit_parts(exponent)?;
                let turns =
                    crate::numeric::floor(&((-height + Constant::Pi) / (Expr::from(Constant::Pi) * 2)))?;
                Some(exponent + half_turn() * turns * 2)
            };
            if exponent.is(Property::Real).is_yes() { Some(exponent.clone()) } else { in_strip() }
        }
        _ if z.has_symbols() || z.has_infinity() => None,
        _ if z.is_one() => Some(Expr::zero()),
        _ if z.is_zero() => Some(Constant::ComplexInfinity.into()),
        View::Constant(Constant::E) => Some(Expr::one()),
        View::Rational(q) if q.is_positive() => q.numerator().is_one().then(|| -LOG.call([z.recip()])),
        View::Pow(base, exponent) if base.as_rational().is_some_and(Rational::is_positive) => {
            exponent.as_rational().map(|_| exponent * LOG.call([base]))
        }
        _ if z.has_float() => None,
        _ if z.is(Property::Negative).is_yes() => Some(LOG.call([-z]) + half_turn()),
        _ if z.is(Property::Imaginary).is_yes() => {
            let height = z / Constant::I;
            let side = super::SIGN.call([&height]).as_i64()?;
            Some(LOG.call([height * side]) + half_turn() * side / 2)
        }
        _ => None,
    }
}

fn logarithm_to_base(args: &[Expr]) -> Option<Expr> {
    let exact = || {
        let (z, base) = (args[0].as_rational()?, args[1].as_rational()?);
        rational_logarithm(z, base).map(Expr::from)
    };
    exact().or_else(|| Some(LOG.call([&args[0]]) / LOG.call([&args[1]])))
}

/// The logarithm where both are powers of one number, by Euclid's algorithm on their exponents.
fn rational_logarithm(z: &Rational, base: &Rational) -> Option<Rational> {
    const LONGEST: u64 = 1 << 16;
    let height = |q: &Rational| q.numerator().max(q.denominator()).clone();
    if !z.is_positive() || !base.is_positive() || base.is_one() || height(z).bits() > LONGEST {
        return None;
    }
    let (mut rest, mut whole) = (z.clone(), 0);
    let sign = if (*z > Rational::ONE) == (*base > Rational::ONE) { 1 } else { -1 };
    let step = base.pow(-sign);
    while height(&rest) >= height(base) {
        let next = &rest * &step;
        if height(&next) * height(base) != height(&rest) {
            return None;
        }
        (rest, whole) = (next, whole + sign);
    }
    let fraction = if rest.is_one() { Rational::ZERO } else { rational_logarithm(base, &rest)?.recip() };
    Some(fraction + Rational::from(whole))
}
