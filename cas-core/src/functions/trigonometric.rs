//! The circular and hyperbolic functions and their inverses.

use num_complex::Complex64 as C;

use super::{Definition as D, Function, tabulated};
use crate::{Constant, Expr, Rational};

table! {
    SIN = D::new("sin(z)", "Sin", "The sine.").odd().derivatives(&["cos(z)"]).double(C::sin)
        .exact(|z| undone(z, ASIN).or_else(|| sine(&z[0], 0)));
    COS = D::new("cos(z)", "Cos", "The cosine.").even().derivatives(&["-sin(z)"]).double(C::cos)
        .exact(|z| undone(z, ACOS).or_else(|| sine(&z[0], 6)));
    TAN = D::new("tan(z)", "Tan", "The tangent.").odd().derivatives(&["tan(z)^2 + 1"]).double(C::tan)
        .exact(|z| undone(z, ATAN).or_else(|| tangent(twelfths(&z[0])?)));
    COT = D::new("cot(z)", "Cot", "The cotangent.").odd().derivatives(&["-cot(z)^2 - 1"]).double(|z| z.tan().inv())
        .exact(|z| undone(z, ACOT).or_else(|| tangent(6 - twelfths(&z[0])?)));
    SEC = D::new("sec(z)", "Sec", "The secant.").even().derivatives(&["sec(z)*tan(z)"]).double(|z| z.cos().inv())
        .exact(|z| undone(z, ASEC).or_else(|| Some(sine(&z[0], 6)?.recip())));
    CSC = D::new("csc(z)", "Csc", "The cosecant.").odd().derivatives(&["-csc(z)*cot(z)"]).double(|z| z.sin().inv())
        .exact(|z| undone(z, ACSC).or_else(|| Some(sine(&z[0], 0)?.recip())));

    SINH = D::new("sinh(z)", "Sinh", "The hyperbolic sine.").odd().derivatives(&["cosh(z)"]).double(C::sinh)
        .exact(|z| undone(z, ASINH).or_else(|| tabulated(z, &[("0", "0"), ("oo", "oo")])));
    COSH = D::new("cosh(z)", "Cosh", "The hyperbolic cosine.").even().derivatives(&["sinh(z)"]).double(C::cosh)
        .exact(|z| undone(z, ACOSH).or_else(|| tabulated(z, &[("0", "1"), ("oo", "oo")])));
    TANH = D::new("tanh(z)", "Tanh", "The hyperbolic tangent.").odd().derivatives(&["1 - tanh(z)^2"]).double(C::tanh)
        .exact(|z| undone(z, ATANH).or_else(|| tabulated(z, &[("0", "0"), ("oo", "1")])));
    COTH = D::new("coth(z)", "Coth", "The hyperbolic cotangent.")
        .odd().derivatives(&["-1/sinh(z)^2"]).double(|z| z.tanh().inv())
        .exact(|z| undone(z, ACOTH).or_else(|| tabulated(z, &[("0", "zoo"), ("oo", "1")])));
    SECH = D::new("sech(z)", "Sech", "The hyperbolic secant.")
        .even().derivatives(&["-sech(z)*tanh(z)"]).double(|z| z.cosh().inv())
        .exact(|z| undone(z, ASECH).or_else(|| tabulated(z, &[("0", "1"), ("oo", "0")])));
    CSCH = D::new("csch(z)", "Csch", "The hyperbolic cosecant.")
        .odd().derivatives(&["-csch(z)*coth(z)"]).double(|z| z.sinh().inv())
        .exact(|z| undone(z, ACSCH).or_else(|| tabulated(z, &[("0", "zoo"), ("oo", "0")])));

    ASIN = D::new("asin(z)", "ArcSin", "The inverse sine.").odd().derivatives(&["1/sqrt(1 - z^2)"]).double(C::asin)
        .exact(|z| angle(&z[0], &SINES));
    ACOS = D::new("acos(z)", "ArcCos", "The inverse cosine.").derivatives(&["-1/sqrt(1 - z^2)"]).double(C::acos)
        .exact(|z| Some(Expr::from(Constant::Pi) / 2 - angle(&z[0], &SINES).or_else(|| Some(-angle(&-&z[0], &SINES)?))?));
    ATAN = D::new("atan(z)", "ArcTan", "The inverse tangent.").odd().derivatives(&["1/(1 + z^2)"]).double(C::atan)
        .exact(|z| angle(&z[0], &TANGENTS).or_else(|| tabulated(z, &[("oo", "pi/2")])));
    ACOT = D::new("acot(z)", "ArcCot", "The inverse cotangent, atan(1/z).")
        .odd().derivatives(&["-1/(1 + z^2)"]).double(|z| z.inv().atan()).exact(|z| of_reciprocal(z, ATAN));
    ASEC = D::new("asec(z)", "ArcSec", "The inverse secant, acos(1/z).")
        .derivatives(&["1/(z^2*sqrt(1 - 1/z^2))"]).double(|z| z.inv().acos()).exact(|z| of_reciprocal(z, ACOS));
    ACSC = D::new("acsc(z)", "ArcCsc", "The inverse cosecant, asin(1/z).")
        .odd().derivatives(&["-1/(z^2*sqrt(1 - 1/z^2))"]).double(|z| z.inv().asin()).exact(|z| of_reciprocal(z, ASIN));
    ATAN2 = D::new("atan2(y, x)", "ArcTan", "The angle of the point (x, y).")
        .reversed_in_wolfram().derivatives(&["x/(x^2 + y^2)", "-y/(x^2 + y^2)"]);

    ASINH = D::new("asinh(z)", "ArcSinh", "The inverse hyperbolic sine.")
        .odd().derivatives(&["1/sqrt(1 + z^2)"]).double(C::asinh).exact(|z| tabulated(z, &[("0", "0"), ("oo", "oo")]));
    ACOSH = D::new("acosh(z)", "ArcCosh", "The inverse hyperbolic cosine.")
        .derivatives(&["1/(sqrt(z - 1)*sqrt(z + 1))"]).double(C::acosh)
        .exact(|z| tabulated(z, &[("1", "0"), ("0", "I*pi/2"), ("-1", "I*pi"), ("oo", "oo")]));
    ATANH = D::new("atanh(z)", "ArcTanh", "The inverse hyperbolic tangent.")
        .odd().derivatives(&["1/(1 - z^2)"]).double(C::atanh).exact(|z| tabulated(z, &[("0", "0"), ("1", "oo")]));
    ACOTH = D::new("acoth(z)", "ArcCoth", "The inverse hyperbolic cotangent, atanh(1/z).")
        .odd().derivatives(&["1/(1 - z^2)"]).double(|z| z.inv().atanh()).exact(|z| of_reciprocal(z, ATANH));
    ASECH = D::new("asech(z)", "ArcSech", "The inverse hyperbolic secant, acosh(1/z).")
        .derivatives(&["-1/(z^2*sqrt(1/z - 1)*sqrt(1/z + 1))"]).double(|z| z.inv().acosh())
        .exact(|z| of_reciprocal(z, ACOSH));
    ACSCH = D::new("acsch(z)", "ArcCsch", "The inverse hyperbolic cosecant, asinh(1/z).")
        .odd().derivatives(&["-1/(z^2*sqrt(1 + 1/z^2))"]).double(|z| z.inv().asinh())
        .exact(|z| of_reciprocal(z, ASINH));
}

/// At 0 to 6 twelfths of pi.
const SINES: [&str; 7] =
    ["0", "sqrt(6)/4 - sqrt(2)/4", "1/2", "sqrt(2)/2", "sqrt(3)/2", "sqrt(6)/4 + sqrt(2)/4", "1"];
const TANGENTS: [&str; 6] = ["0", "2 - sqrt(3)", "sqrt(3)/3", "1", "sqrt(3)", "2 + sqrt(3)"];

fn undone(args: &[Expr], inverse: Function) -> Option<Expr> {
    Some(args[0].args_of(inverse)?[0].clone())
}

fn of_reciprocal(args: &[Expr], function: Function) -> Option<Expr> {
    let value = (!args[0].has_symbols()).then(|| function.call([args[0].recip()]))?;
    (!value.calls(function)).then_some(value)
}

/// The angle in twelfths of pi, within one turn.
fn twelfths(angle: &Expr) -> Option<i64> {
    let multiple = (!angle.has_symbols()).then(|| angle / Constant::Pi)?;
    Some((multiple.as_rational()? * Rational::from(12)).to_i64()?.rem_euclid(24))
}

fn sine(angle: &Expr, shift: i64) -> Option<Expr> {
    let turn = (twelfths(angle)? + shift) % 24;
    let size: Expr = SINES[(turn % 12).min(12 - turn % 12) as usize].parse().ok()?;
    Some(if turn < 12 { size } else { -size })
}

fn tangent(twelfths: i64) -> Option<Expr> {
    match twelfths.rem_euclid(12) {
        6 => Some(Constant::ComplexInfinity.into()),
        turn @ ..6 => TANGENTS[turn as usize].parse().ok(),
        turn => Some(-tangent(12 - turn)?),
    }
}

fn angle(value: &Expr, table: &[&str]) -> Option<Expr> {
    if value.has_symbols() {
        return None;
    }
    let twelfths = table.iter().position(|text| text.parse::<Expr>().is_ok_and(|known| known == *value))?;
    Some(Expr::from(Constant::Pi) * twelfths / 12)
}
