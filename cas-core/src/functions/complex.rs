//! The size, direction and parts of a complex number.

use std::f64::consts::PI;

use super::Singularity::{Cut, Jump};
use super::{ATAN2, COS, COSH, Definition as D, Family, Function, LOG, SIN, SINH, TAN, TANH};
use crate::assume::Values;
use crate::code::Code;
use crate::{Constant, Expr, Func, Property, View, budget};

table! {
    ABS = D::new("Abs(z)", "Abs", "The absolute value.")
        .latex(r"\left|#1\right|").code(Code::unary(f64::abs, "fabs($0)", "f64::abs($0)"))
        .family(Family::ComplexPart).singular(|z| vec![Jump(z[0].clone())])
        .even().exact(|z| absolute(&z[0])).double(|z| z.norm().into()).ball(|z| z[0].abs().into())
        .values(|z| z[0].abs());
    LOWERCASE_ABS = D::new("abs(z)", "abs", "Another name for Abs.").exact(|z| Some(ABS.call(z)));
    SIGN = D::new("sign(z)", "Sign", "z/Abs(z), and 0 at 0.")
        .latex(r"\operatorname{sgn}(#1)").code(Code::unary(|a| if a == 0.0 { a } else { a.signum() }, "$0 > 0 ? 1.0 : $0 < 0 ? -1.0 : $0",
            "if $0 == 0.0 { 0.0 } else { f64::signum($0) }"))
        .family(Family::ComplexPart).singular(|z| vec![Jump(z[0].clone())])
        .odd().at(&[("I", "I"), ("oo", "1"), ("zoo", "nan")]).exact(|z| sign(&z[0]))
        .double(|z| if z.norm() == 0.0 { z } else { z / z.norm() })
        .ball(|z| z[0].sign())
        .values(|z| z[0].same_sign().and(Values::between(-1.0, 1.0)).and(Values::integer()).when(z[0].is_real()));
    RE = D::new("re(z)", "Re", "The real part.")
        .latex(r"\operatorname{Re}(#1)").code(Code::Formula(|z| z[0].clone()))
        .family(Family::ComplexPart).entire()
        .exact(|z| part(RE, &z[0])).double(|z| z.re.into()).ball(|z| z[0].re.clone().into())
        .values(|_| Values::REAL);
    IM = D::new("im(z)", "Im", "The imaginary part.")
        .latex(r"\operatorname{Im}(#1)").code(Code::unary(|a| if a.is_nan() { a } else { 0.0 }, "isnan($0) ? NAN : 0.0",
            "if f64::is_nan($0) { f64::NAN } else { 0.0 }"))
        .family(Family::ComplexPart).entire()
        .exact(|z| part(IM, &z[0])).double(|z| z.im.into()).ball(|z| z[0].im.clone().into())
        .values(|_| Values::REAL);
    CONJUGATE = D::new("conjugate(z)", "Conjugate", "The complex conjugate.")
        .latex(r"\overline{#1}").code(Code::Formula(|z| z[0].clone()))
        .family(Family::ComplexPart).entire()
        .exact(|z| conjugate(&z[0])).double(|z| z.conj()).ball(|z| z[0].conjugate());
    ARG = D::new("arg(z)", "Arg", "The angle of a complex number, above -pi and at most pi.")
        .code(Code::unary(|a| f64::atan2(0.0, a + 0.0), "atan2(0.0, $0 + 0.0)", "f64::atan2(0.0, $0 + 0.0)"))
        .family(Family::ComplexPart).singular(|z| vec![Cut(z[0].clone())])
        .exact(|z| argument(&z[0])).double(|z| z.arg().into()).ball(|z| z[0].arg().into())
        .values(|_| Values::between(-PI.next_up(), PI.next_up()));
}

/// Larger expressions are not split into parts.
const LARGEST: usize = 2000;

type Parts = (Expr, Expr);

fn is_real(z: &Expr) -> bool {
    z.is(Property::Real).is_yes()
}

/// The product, multiplied out.
pub(crate) fn distribute(a: &Expr, b: &Expr) -> Expr {
    a.terms().iter().flat_map(|left| b.terms().iter().map(move |right| left * right)).sum()
}

fn multiply((a, b): &Parts, (c, d): &Parts) -> Option<Parts> {
    let is_small = (a.size() + b.size()) * (c.size() + d.size()) <= 50 * LARGEST;
    is_small.then(|| (distribute(a, c) - distribute(b, d), distribute(a, d) + distribute(b, c)))
}

fn norm((re, im): &Parts) -> Expr {
    let is_constant = !re.has_symbols() && !im.has_symbols();
    if is_constant { distribute(re, re) + distribute(im, im) } else { re.pow(2) + im.pow(2) }
}

fn polar(size: &Expr, angle: &Expr) -> Parts {
    (size * COS.call([angle]), size * SIN.call([angle]))
}

/// The real and imaginary parts, where they can be written without `re` and `im`.
pub(super) fn explicit_parts(z: &Expr) -> Option<Parts> {
    if is_real(z) {
        return Some((z.clone(), Expr::zero()));
    }
    if z.size() > LARGEST || !z.is_commutative() {
        return None;
    }
    budget::deeper(|| match z.view() {
        View::Constant(Constant::I) => Some((Expr::zero(), Expr::one())),
        View::Constant(Constant::Infinity) => Some((z.clone(), Expr::zero())),
        View::Add(terms) => {
            let (re, im): (Vec<_>, Vec<_>) = terms.iter().map(explicit_parts).collect::<Option<_>>()?;
            Some((Expr::sum(re), Expr::sum(im)))
        }
        View::Mul(_) if z.has_infinity() => {
            let is_infinite = |z: &Expr| super::logic::infinite_side(z).is_some();
            let upright = Some(z / Constant::I).filter(is_infinite).map(|height| (Expr::zero(), height));
            upright.or_else(|| is_infinite(z).then(|| (z.clone(), Expr::zero())))
        }
        View::Mul(factors) => {
            factors.iter().map(explicit_parts).reduce(|all, factor| multiply(&all?, &factor?))?
        }
        View::Pow(base, exponent) => parts_of_power(base, exponent),
        View::Call(function, [inner]) => parts_of_call(function, inner),
        _ => None,
    })
}

fn parts_of_power(base: &Expr, exponent: &Expr) -> Option<Parts> {
    let parts = explicit_parts(base)?;
    if let Some(n) = exponent.as_i64() {
        let mut power = (Expr::one(), Expr::zero());
        for bit in (0..=n.unsigned_abs().checked_ilog2().filter(|bits| *bits < 16)?).rev() {
            power = multiply(&power, &power)?;
            if n.unsigned_abs() >> bit & 1 == 1 {
                power = multiply(&power, &parts)?;
            }
        }
        let scale = if n < 0 { norm(&parts).pow(n) } else { return Some(power) };
        return Some((power.0 * &scale, -power.1 * scale));
    }
    base.is(Property::Nonzero).is_yes().then_some(())?;
    let ((re, im), (size, angle)) = (explicit_parts(exponent)?, polar_form(base, &parts));
    Some(polar(&(size.pow(&re) * (-&angle * &im).exp()), &(re * angle + im * LOG.call([size]))))
}

fn polar_form(z: &Expr, parts: &Parts) -> (Expr, Expr) {
    (if parts.1.is_zero() { ABS.call([z]) } else { norm(parts).sqrt() }, ATAN2.call([&parts.1, &parts.0]))
}

fn parts_of_call(function: Function, inner: &Expr) -> Option<Parts> {
    [LOG, SIN, COS, TAN, SINH, COSH, TANH].contains(&function).then_some(())?;
    let parts = explicit_parts(inner)?;
    let (x, y) = &parts;
    let pair = |first: Function, second: Function| first.call([x]) * second.call([y]);
    let doubled = |[sin, cos, sinh, cosh]: [Function; 4]| {
        let below = cos.call([x * 2]) + cosh.call([y * 2]);
        (sin.call([x * 2]) / &below, sinh.call([y * 2]) / below)
    };
    Some(match function {
        _ if function == SIN => (pair(SIN, COSH), pair(COS, SINH)),
        _ if function == COS => (pair(COS, COSH), -pair(SIN, SINH)),
        _ if function == SINH => (pair(SINH, COS), pair(COSH, SIN)),
        _ if function == COSH => (pair(COSH, COS), pair(SINH, SIN)),
        _ if function == TAN => doubled([SIN, COS, SINH, COSH]),
        _ if function == TANH => doubled([SINH, COSH, SIN, COS]),
        _ => {
            let (size, angle) = polar_form(inner, &parts);
            (LOG.call([size]), angle)
        }
    })
}

/// `re` or `im`: they are additive, and known factors come out.
fn part(which: Function, z: &Expr) -> Option<Expr> {
    let pick = |(re, im): Parts| if which == RE { re } else { im };
    if let Some(parts) = explicit_parts(z) {
        return Some(pick(parts));
    }
    match z.view() {
        _ if z.has_infinity() || !z.is_commutative() => None,
        View::Add(terms) => Some(terms.iter().map(|term| which.call([term])).sum()),
        View::Mul(factors) => {
            let (known, others): (Vec<_>, Vec<_>) =
                factors.iter().cloned().partition(|factor| explicit_parts(factor).is_some());
            let rest = Some(Expr::product(&others)).filter(|_| !known.is_empty() && !others.is_empty())?;
            Some(pick(multiply(
                &explicit_parts(&Expr::product(known))?,
                &(RE.call([&rest]), IM.call([&rest])),
            )?))
        }
        View::Call(function, [inner]) if function == CONJUGATE => {
            Some(pick((RE.call([inner]), -IM.call([inner]))))
        }
        _ => None,
    }
}

/// A multiplicative function of a product, with the factors taken out on which it has a value.
fn of_factors(function: Function, factors: &[Expr], value: fn(&Expr) -> Option<Expr>) -> Option<Expr> {
    let (mut outside, mut inside) = (Vec::new(), Vec::new());
    for factor in factors {
        match budget::deeper(|| value(factor)) {
            Some(known) => outside.push(known),
            None => inside.push(factor),
        }
    }
    (!outside.is_empty()).then(|| Expr::product(outside) * function.call([Expr::product(inside)]))
}

fn absolute(z: &Expr) -> Option<Expr> {
    match z.view() {
        _ if z.is(Property::Nonnegative).is_yes() => Some(z.clone()),
        _ if z.is(Property::Nonpositive).is_yes() => Some(-z),
        _ if !z.is_commutative() => None,
        View::Constant(Constant::Infinity | Constant::ComplexInfinity) => Some(Constant::Infinity.into()),
        View::Mul(factors) => of_factors(ABS, factors, absolute),
        View::Pow(base, exponent) if base.is(Property::Positive).is_yes() => {
            Some(base.pow(RE.call([exponent])))
        }
        View::Pow(base, exponent) if is_real(exponent) => {
            Some(budget::deeper(|| absolute(base))?.pow(exponent))
        }
        View::Call(function, [inner]) if function == SIGN => {
            inner.is(Property::Nonzero).is_yes().then(Expr::one)
        }
        View::Call(function, inner) if function == CONJUGATE => Some(ABS.call(inner)),
        _ => explicit_parts(z).filter(|(_, im)| !im.is_zero()).map(|parts| norm(&parts).sqrt()),
    }
}

fn sign(z: &Expr) -> Option<Expr> {
    match z.view() {
        _ if z.is(Property::Positive).is_yes() => Some(Expr::one()),
        _ if z.is(Property::Negative).is_yes() => Some((-1).into()),
        _ if z.equals_zero().is_yes() => Some(Expr::zero()),
        _ if !z.is_commutative() => None,
        View::Constant(_) => SIGN.definition().special_value(std::slice::from_ref(z)),
        View::Mul(factors) => of_factors(SIGN, factors, sign),
        View::Call(function, _) if function == SIGN => Some(z.clone()),
        _ if z.has_symbols() || !z.is(Property::Real).is_no() => None,
        _ => Some(z / absolute(z)?),
    }
}

fn conjugate(z: &Expr) -> Option<Expr> {
    let each = || z.map_args(|part| budget::deeper(|| CONJUGATE.call([part])));
    let is_off_cut = |z: &Expr| z.is(Property::Negative).is_no();
    match z.view() {
        _ if is_real(z) => Some(z.clone()),
        _ if !z.is_commutative() => None,
        View::Constant(Constant::I) => Some(-z),
        View::Constant(Constant::Infinity | Constant::ComplexInfinity) => Some(z.clone()),
        View::Add(_) | View::Mul(_) => Some(each()),
        View::Pow(base, exponent) if exponent.is(Property::Integer).is_yes() || is_off_cut(base) => {
            Some(each())
        }
        View::Call(function, [inner]) if function == CONJUGATE => Some(inner.clone()),
        View::Call(function, [inner]) if function == LOG && is_off_cut(inner) => Some(each()),
        View::Call(function, _) if function.definition().reflects => Some(each()),
        _ => explicit_parts(z).map(|(re, im)| re - im * Constant::I),
    }
}

fn argument(z: &Expr) -> Option<Expr> {
    let directed: Vec<_> =
        z.factors().iter().filter(|factor| !factor.is(Property::Positive).is_yes()).collect();
    if directed.is_empty() {
        return Some(Expr::zero());
    }
    if directed.len() < z.factors().len() {
        return Some(ARG.call([Expr::product(directed)]));
    }
    if z.func() == Some(Func::Pow) && !z.has_symbols() {
        let (base, exponent) = z.base_and_exponent();
        let turned = if base.as_constant() == Some(Constant::E) {
            z.clone()
        } else {
            (LOG.call([base]) * exponent).exp()
        };
        let log = LOG.call([turned]);
        if let Some((_, angle)) = log.args_of(LOG).is_none().then(|| explicit_parts(&log)).flatten() {
            return Some(angle);
        }
    }
    let (re, im) = explicit_parts(z)?;
    Some(ATAN2.call([&im, &re])).filter(|angle| !im.is_zero() || !angle.calls(ATAN2))
}
