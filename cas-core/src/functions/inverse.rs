//! The inverse circular and hyperbolic functions.

use cas_number::ball::Complex;
use num_complex::Complex64 as C;

use super::Singularity::{BranchPoint, Cut};
use super::angles::{KNOWN, Known, imaginary_constant};
use super::complex::distribute;
use super::{ABS, COS, COSH, Definition as D, Family, Function, SIGN, SIN, SINH, TAN, TANH};
use crate::assume::Values;
use crate::code::Code;
use crate::{Constant, Expr, Property, numeric};

const INFINITY: f64 = f64::INFINITY;

table! {
    ASIN = D::new("asin(z)", "ArcSin", "The inverse sine.")
        .latex(r"\arcsin(#1)").code(Code::unary(f64::asin, "asin($0)", "f64::asin($0)"))
        .family(Family::Inverse).singular(|z| vec![Cut(1 - z[0].pow(2))])
        .odd().derivatives(&["1/sqrt(1 - z^2)"]).double(C::asin).ball(|z| z[0].asin())
        .values(|z| z[0].rising_on(-1.0, 1.0, f64::asin))
        .at(&[("oo", "-I*oo"), ("zoo", "zoo")]).exact(|z| arcsine(&z[0]));
    ACOS = D::new("acos(z)", "ArcCos", "The inverse cosine.")
        .latex(r"\arccos(#1)").code(Code::unary(f64::acos, "acos($0)", "f64::acos($0)"))
        .family(Family::Inverse).singular(|z| vec![Cut(1 - z[0].pow(2))])
        .derivatives(&["-1/sqrt(1 - z^2)"]).double(C::acos).ball(|z| z[0].acos())
        .values(|z| -z[0].rising_on(-1.0, 1.0, |x| -x.acos()))
        .at(&[("oo", "I*oo"), ("-oo", "-I*oo"), ("zoo", "zoo")]).exact(|z| arccosine(&z[0]));
    ATAN = D::new("atan(z)", "ArcTan", "The inverse tangent.")
        .latex(r"\arctan(#1)").code(Code::unary(f64::atan, "atan($0)", "f64::atan($0)"))
        .family(Family::Inverse).singular(|z| vec![Cut(1 + z[0].pow(2))])
        .odd().derivatives(&["1/(1 + z^2)"]).double(C::atan).ball(|z| z[0].atan())
        .values(|z| z[0].rising(f64::atan))
        .at(&[("oo", "pi/2"), ("zoo", "nan")]).exact(|z| arctangent(&z[0]));
    ACOT = D::new("acot(z)", "ArcCot", "The inverse cotangent, atan(1/z).")
        .latex(r"\operatorname{arccot}(#1)").code(Code::unary(|a| a.recip().atan(), "atan(1.0 / $0)", "f64::atan(1.0 / $0)"))
        .family(Family::Inverse).singular(|z| vec![Cut(1 + z[0].pow(-2)), BranchPoint(z[0].clone())])
        .odd().derivatives(&["-1/(1 + z^2)"]).double(|z| z.inv().atan())
        .ball(|z| if z[0].is_zero() { Complex::pi().shift(-1) } else { (1 / &z[0]).atan() })
        .values(|z| if z[0].is_positive() { Values::positive() } else { Values::REAL.when(z[0].is_real()) })
        .at(&[("0", "pi/2")]).exact(|z| of_reciprocal(z, ATAN));
    ASEC = D::new("asec(z)", "ArcSec", "The inverse secant, acos(1/z).")
        .latex(r"\operatorname{arcsec}(#1)").code(Code::unary(|a| a.recip().acos(), "acos(1.0 / $0)", "f64::acos(1.0 / $0)"))
        .family(Family::Inverse).singular(|z| vec![Cut(1 - z[0].pow(-2)), BranchPoint(z[0].clone())])
        .derivatives(&["1/(z^2*sqrt(1 - 1/z^2))"]).double(|z| z.inv().acos()).ball(|z| (1 / &z[0]).acos())
        .exact(|z| of_reciprocal(z, ACOS));
    ACSC = D::new("acsc(z)", "ArcCsc", "The inverse cosecant, asin(1/z).")
        .latex(r"\operatorname{arccsc}(#1)").code(Code::unary(|a| a.recip().asin(), "asin(1.0 / $0)", "f64::asin(1.0 / $0)"))
        .family(Family::Inverse).singular(|z| vec![Cut(1 - z[0].pow(-2)), BranchPoint(z[0].clone())])
        .odd().derivatives(&["-1/(z^2*sqrt(1 - 1/z^2))"]).double(|z| z.inv().asin()).ball(|z| (1 / &z[0]).asin())
        .exact(|z| of_reciprocal(z, ASIN));
    ATAN2 = D::new("atan2(y, x)", "ArcTan", "The angle of the point (x, y).")
        .code(Code::binary(f64::atan2, "atan2($0, $1)", "f64::atan2($0, $1)"))
        .family(Family::Inverse).singular(|z| vec![Cut(&z[1] + &z[0] * Constant::I), Cut(z[0].pow(2) + z[1].pow(2))])
        .reversed_in_wolfram().derivatives(&["x/(x^2 + y^2)", "-y/(x^2 + y^2)"]).ball(|z| z[0].atan2(&z[1]))
        .real().exact(|z| angle_of_point(&z[0], &z[1]));

    ASINH = D::new("asinh(z)", "ArcSinh", "The inverse hyperbolic sine.")
        .latex(r"\operatorname{arsinh}(#1)").code(Code::unary(f64::asinh, "asinh($0)", "f64::asinh($0)"))
        .family(Family::Inverse).singular(|z| vec![Cut(1 + z[0].pow(2))])
        .odd().derivatives(&["1/sqrt(1 + z^2)"]).double(C::asinh).ball(|z| z[0].asinh())
        .values(|z| z[0].rising(|x| if x.abs() < 1e300 { x.asinh() } else { x.signum() * (x.abs().ln() + 2f64.ln()) }))
        .at(&[("0", "0"), ("oo", "oo"), ("zoo", "zoo")]).exact(|z| real_argument(&z[0], SINH).or_else(|| rotated(&z[0], ASIN)));
    ACOSH = D::new("acosh(z)", "ArcCosh", "The inverse hyperbolic cosine.")
        .latex(r"\operatorname{arcosh}(#1)").code(Code::unary(f64::acosh, "acosh($0)", "f64::acosh($0)"))
        .family(Family::Inverse).singular(|z| vec![Cut(&z[0] - 1), BranchPoint(&z[0] + 1)])
        .derivatives(&["1/(sqrt(z - 1)*sqrt(z + 1))"]).double(C::acosh).ball(|z| z[0].acosh())
        .values(|z| Values::between(0.0, INFINITY).when(z[0].is_within(1.0, INFINITY)))
        .at(&[("oo", "oo"), ("-oo", "oo"), ("zoo", "zoo")])
        .exact(|z| {
            let imaginary = || Some((right_angle() - signed_angle(&z[0], |known| &known.sine)?) * Constant::I);
            imaginary().or_else(|| Some(ABS.call([real_argument(&z[0], COSH)?])))
        });
    ATANH = D::new("atanh(z)", "ArcTanh", "The inverse hyperbolic tangent.")
        .latex(r"\operatorname{artanh}(#1)").code(Code::unary(f64::atanh, "atanh($0)", "f64::atanh($0)"))
        .family(Family::Inverse).singular(|z| vec![Cut(1 - z[0].pow(2))])
        .odd().derivatives(&["1/(1 - z^2)"]).double(C::atanh).ball(|z| z[0].atanh())
        .values(|z| z[0].same_sign().when(z[0].is_within(-1.0, 1.0)))
        .at(&[("0", "0"), ("1", "oo"), ("oo", "-I*pi/2")]).exact(|z| real_argument(&z[0], TANH).or_else(|| rotated(&z[0], ATAN)));
    ACOTH = D::new("acoth(z)", "ArcCoth", "The inverse hyperbolic cotangent, atanh(1/z).")
        .latex(r"\operatorname{arcoth}(#1)").code(Code::unary(|a| a.recip().atanh(), "atanh(1.0 / $0)", "f64::atanh(1.0 / $0)"))
        .family(Family::Inverse).singular(|z| vec![Cut(1 - z[0].pow(-2)), BranchPoint(z[0].clone())])
        .odd().derivatives(&["1/(1 - z^2)"]).double(|z| z.inv().atanh())
        .ball(|z| if z[0].is_zero() { Complex::pi().shift(-1).times_i() } else { (1 / &z[0]).atanh() })
        .at(&[("0", "I*pi/2")]).exact(|z| of_reciprocal(z, ATANH));
    ASECH = D::new("asech(z)", "ArcSech", "The inverse hyperbolic secant, acosh(1/z).")
        .latex(r"\operatorname{arsech}(#1)").code(Code::unary(|a| a.recip().acosh(), "acosh(1.0 / $0)", "f64::acosh(1.0 / $0)"))
        .family(Family::Inverse).singular(|z| vec![Cut(z[0].recip() - 1), BranchPoint(z[0].clone()), BranchPoint(&z[0] + 1)])
        .derivatives(&["-1/(z^2*sqrt(1/z - 1)*sqrt(1/z + 1))"]).double(|z| z.inv().acosh())
        .ball(|z| (1 / &z[0]).acosh())
        .at(&[("0", "oo")]).exact(|z| of_reciprocal(z, ACOSH));
    ACSCH = D::new("acsch(z)", "ArcCsch", "The inverse hyperbolic cosecant, asinh(1/z).")
        .latex(r"\operatorname{arcsch}(#1)").code(Code::unary(|a| a.recip().asinh(), "asinh(1.0 / $0)", "f64::asinh(1.0 / $0)"))
        .family(Family::Inverse).singular(|z| vec![Cut(1 + z[0].pow(-2)), BranchPoint(z[0].clone())])
        .odd().derivatives(&["-1/(z^2*sqrt(1 + 1/z^2))"]).double(|z| z.inv().asinh())
        .ball(|z| (1 / &z[0]).asinh()).values(|z| z[0].same_sign()).exact(|z| of_reciprocal(z, ASINH));
}

fn right_angle() -> Expr {
    Expr::from(Constant::Pi) / 2
}

/// The angle between -pi/2 and pi/2 at which an odd function of the table has this value, however written.
fn signed_angle(value: &Expr, column: fn(&Known) -> &Expr) -> Option<Expr> {
    if value.has_symbols() || value.has_float() || value.size() > 40 {
        return None;
    }
    let rough = value.to_complex(|_| None)?;
    let sign = if rough.re < 0.0 { -1 } else { 1 };
    let is_near = |known: &Expr| {
        known.to_complex(|_| None).is_some_and(|near| (near * sign as f64 - rough).norm() < 1e-9)
    };
    let known = KNOWN.iter().find(|known| is_near(column(known)))?;
    (column(known) * sign - value).equals_zero().is_yes().then(|| &known.half_turns * sign * Constant::Pi)
}

/// `x`, if `z` is `function(x)` and `x` is real.
fn real_argument(z: &Expr, function: Function) -> Option<Expr> {
    Some(z.args_of(function)?[0].clone()).filter(|x| x.is(Property::Real).is_yes())
}

/// For `z = function(x)` with a constant `x`: `x` less the nearest whole number of periods, and that number.
fn unwound(z: &Expr, function: Function, half_turns: i64) -> Option<(Expr, Expr)> {
    let (x, period) = (real_argument(z, function)?, Expr::from(Constant::Pi) * half_turns);
    let count = Expr::from(numeric::floor(&(&x / &period + Expr::fraction(1, 2)))?);
    Some((x - period * &count, count))
}

/// `I*function(z/I)` for an imaginary constant.
fn rotated(z: &Expr, function: Function) -> Option<Expr> {
    Some(function.call([imaginary_constant(z)?]) * Constant::I)
}

fn arcsine(z: &Expr) -> Option<Expr> {
    (!z.has_symbols()).then_some(())?;
    signed_angle(z, |known| &known.sine)
        .or_else(|| unwound(z, SIN, 1).map(|(rest, count)| Expr::from(-1).pow(count) * rest))
        .or_else(|| z.args_of(COS).and_then(|_| Some(right_angle() - arccosine(z)?)))
        .or_else(|| rotated(z, ASINH))
}

fn arccosine(z: &Expr) -> Option<Expr> {
    (!z.has_symbols()).then_some(())?;
    signed_angle(z, |known| &known.sine)
        .map(|angle| right_angle() - angle)
        .or_else(|| z.args_of(SIN).and_then(|_| Some(right_angle() - arcsine(z)?)))
        .or_else(|| unwound(z, COS, 2).map(|(rest, _)| ABS.call([rest])))
        .or_else(|| unwound(&-z, COS, 2).map(|(rest, _)| -ABS.call([rest]) + Constant::Pi))
}

fn arctangent(z: &Expr) -> Option<Expr> {
    (!z.has_symbols()).then_some(())?;
    signed_angle(z, |known| &known.tangent)
        .or_else(|| unwound(z, TAN, 1).map(|(rest, _)| rest))
        .or_else(|| rotated(z, ATANH))
}

fn of_reciprocal(args: &[Expr], function: Function) -> Option<Expr> {
    let value = (!args[0].has_symbols()).then(|| function.call([args[0].recip()]))?;
    (![ASIN, ACOS, ATAN, ASINH, ACOSH, ATANH].into_iter().any(|inverse| value.calls(inverse)))
        .then_some(value)
}

fn angle_of_point(y: &Expr, x: &Expr) -> Option<Expr> {
    let is_real = |z: &Expr| z.is(Property::Real).is_yes() || super::logic::infinite_side(z).is_some();
    (is_real(x) && is_real(y) && !x.has_float() && !y.has_float()).then_some(())?;
    let slope = || ATAN.call([distribute(y, &x.recip())]);
    let side = |z: &Expr| SIGN.call([z]).as_i64();
    Some(match (side(x)?, side(y)) {
        (1, _) => slope(),
        (0, Some(0)) => Constant::Nan.into(),
        (0, side) => right_angle() * side?,
        (_, Some(-1)) => slope() - Constant::Pi,
        (_, side) => {
            (side.is_some() || y.is(Property::Nonnegative).is_yes()).then(|| slope() + Constant::Pi)?
        }
    })
}
