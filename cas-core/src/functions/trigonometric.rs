//! The circular and hyperbolic functions.

use num_complex::Complex64 as C;

use super::Singularity::Pole;
use super::angles::{circular, hyperbolic};
use super::{Definition as D, Family};
use crate::assume::Values;
use crate::code::Code;

table! {
    SIN = D::new("sin(z)", "Sin", "The sine.")
        .code(Code::unary(f64::sin, "sin($0)", "f64::sin($0)"))
        .family(Family::Circular).entire()
        .odd().reflects().derivatives(&["cos(z)"]).double(C::sin).ball(|z| z[0].sin()).values(wave)
        .exact(|z| circular(SIN, &z[0]));
    COS = D::new("cos(z)", "Cos", "The cosine.")
        .code(Code::unary(f64::cos, "cos($0)", "f64::cos($0)"))
        .family(Family::Circular).entire()
        .even().reflects().derivatives(&["-sin(z)"]).double(C::cos).ball(|z| z[0].cos()).values(wave)
        .exact(|z| circular(COS, &z[0]));
    TAN = D::new("tan(z)", "Tan", "The tangent.")
        .code(Code::unary(f64::tan, "tan($0)", "f64::tan($0)"))
        .family(Family::Circular).singular(|z| vec![Pole(COS.call(z))])
        .odd().reflects().derivatives(&["tan(z)^2 + 1"]).double(C::tan).ball(|z| z[0].tan()).real()
        .exact(|z| circular(TAN, &z[0]));
    COT = D::new("cot(z)", "Cot", "The cotangent.")
        .code(Code::unary(|a| 1.0 / a.tan(), "1.0 / tan($0)", "1.0 / f64::tan($0)"))
        .family(Family::Circular).singular(|z| vec![Pole(SIN.call(z))])
        .odd().reflects().derivatives(&["-cot(z)^2 - 1"]).double(|z| z.tan().inv()).real()
        .ball(|z| if z[0].is_real() { z[0].cos() / z[0].sin() } else { 1 / z[0].tan() })
        .exact(|z| circular(COT, &z[0]));
    SEC = D::new("sec(z)", "Sec", "The secant.")
        .code(Code::unary(|a| 1.0 / a.cos(), "1.0 / cos($0)", "1.0 / f64::cos($0)"))
        .family(Family::Circular).singular(|z| vec![Pole(COS.call(z))])
        .even().reflects().derivatives(&["sec(z)*tan(z)"]).double(|z| z.cos().inv()).ball(|z| 1 / z[0].cos())
        .values(reciprocal).exact(|z| circular(SEC, &z[0]));
    CSC = D::new("csc(z)", "Csc", "The cosecant.")
        .code(Code::unary(|a| 1.0 / a.sin(), "1.0 / sin($0)", "1.0 / f64::sin($0)"))
        .family(Family::Circular).singular(|z| vec![Pole(SIN.call(z))])
        .odd().reflects().derivatives(&["-csc(z)*cot(z)"]).double(|z| z.sin().inv()).ball(|z| 1 / z[0].sin())
        .values(reciprocal).exact(|z| circular(CSC, &z[0]));

    SINH = D::new("sinh(z)", "Sinh", "The hyperbolic sine.")
        .code(Code::unary(f64::sinh, "sinh($0)", "f64::sinh($0)"))
        .family(Family::Hyperbolic).entire()
        .odd().reflects().derivatives(&["cosh(z)"]).double(C::sinh).ball(|z| z[0].sinh())
        .values(|z| z[0].rising(f64::sinh))
        .at(&[("0", "0"), ("oo", "oo")]).exact(|z| hyperbolic(SINH, &z[0]));
    COSH = D::new("cosh(z)", "Cosh", "The hyperbolic cosine.")
        .code(Code::unary(f64::cosh, "cosh($0)", "f64::cosh($0)"))
        .family(Family::Hyperbolic).entire()
        .even().reflects().derivatives(&["sinh(z)"]).double(C::cosh).ball(|z| z[0].cosh())
        .values(|z| z[0].abs().rising(f64::cosh).when(z[0].is_real()))
        .at(&[("0", "1"), ("oo", "oo")]).exact(|z| hyperbolic(COSH, &z[0]));
    TANH = D::new("tanh(z)", "Tanh", "The hyperbolic tangent.")
        .code(Code::unary(f64::tanh, "tanh($0)", "f64::tanh($0)"))
        .family(Family::Hyperbolic).singular(|z| vec![Pole(COSH.call(z))])
        .odd().reflects().derivatives(&["1 - tanh(z)^2"]).double(C::tanh).ball(|z| z[0].tanh())
        .values(|z| z[0].rising(f64::tanh))
        .at(&[("0", "0"), ("oo", "1")]).exact(|z| hyperbolic(TANH, &z[0]));
    COTH = D::new("coth(z)", "Coth", "The hyperbolic cotangent.")
        .code(Code::unary(|a| 1.0 / a.tanh(), "1.0 / tanh($0)", "1.0 / f64::tanh($0)"))
        .family(Family::Hyperbolic).singular(|z| vec![Pole(SINH.call(z))])
        .odd().reflects().derivatives(&["-1/sinh(z)^2"]).double(|z| z.tanh().inv()).ball(|z| 1 / z[0].tanh())
        .values(|z| z[0].same_sign())
        .at(&[("0", "zoo"), ("oo", "1")]).exact(|z| hyperbolic(COTH, &z[0]));
    SECH = D::new("sech(z)", "Sech", "The hyperbolic secant.")
        .code(Code::unary(|a| 1.0 / a.cosh(), "1.0 / cosh($0)", "1.0 / f64::cosh($0)"))
        .family(Family::Hyperbolic).singular(|z| vec![Pole(COSH.call(z))])
        .even().reflects().derivatives(&["-sech(z)*tanh(z)"]).double(|z| z.cosh().inv()).ball(|z| 1 / z[0].cosh())
        .values(|z| Values::between(0.0, 1.0).when(z[0].is_real()).and(Values::nonzero()))
        .at(&[("0", "1"), ("oo", "0")]).exact(|z| hyperbolic(SECH, &z[0]));
    CSCH = D::new("csch(z)", "Csch", "The hyperbolic cosecant.")
        .code(Code::unary(|a| 1.0 / a.sinh(), "1.0 / sinh($0)", "1.0 / f64::sinh($0)"))
        .family(Family::Hyperbolic).singular(|z| vec![Pole(SINH.call(z))])
        .odd().reflects().derivatives(&["-csch(z)*coth(z)"]).double(|z| z.sinh().inv()).ball(|z| 1 / z[0].sinh())
        .values(|z| z[0].same_sign())
        .at(&[("0", "zoo"), ("oo", "0")]).exact(|z| hyperbolic(CSCH, &z[0]));
}

fn wave(z: &[Values]) -> Values {
    Values::between(-1.0, 1.0).when(z[0].is_real())
}

fn reciprocal(z: &[Values]) -> Values {
    Values::REAL.when(z[0].is_real()).and(Values::nonzero())
}
