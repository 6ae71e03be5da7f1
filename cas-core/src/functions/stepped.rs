//! Functions with jumps and corners: rounding, remainders, extremes and definitions by cases.

use cas_number::ball::Complex;

use super::Singularity::{Jump, Unknown};
use super::complex::explicit_parts;
use super::logic::is_at_most;
use super::{Definition as D, Family, Function, SIN, Singularity};
use crate::assume::Values;
use crate::code::{Code, keeping_nan};
use crate::{Constant, Expr, Property, Rational, View, numeric};

table! {
    FLOOR = D::new("floor(x)", "Floor", "The greatest integer that is not above x.")
        .latex(r"\left\lfloor #1\right\rfloor").code(Code::unary(f64::floor, "floor($0)", "f64::floor($0)"))
        .family(Family::Stepped).singular(|z| at_integers(&z[0]))
        .exact(|z| rounded(FLOOR, &z[0])).ball(|z| z[0].floor()).values(|z| z[0].floor())
        .double(|z| crate::Complex64::new(z.re.floor(), z.im.floor()));
    CEILING = D::new("ceiling(x)", "Ceiling", "The least integer that is not below x.")
        .latex(r"\left\lceil #1\right\rceil").code(Code::unary(f64::ceil, "ceil($0)", "f64::ceil($0)"))
        .family(Family::Stepped).singular(|z| at_integers(&z[0]))
        .exact(|z| rounded(CEILING, &z[0])).ball(|z| -(-&z[0]).floor()).values(|z| -(-z[0]).floor())
        .double(|z| crate::Complex64::new(z.re.ceil(), z.im.ceil()));
    MOD = D::new("Mod(a, b)", "Mod", "The remainder a - b*floor(a/b), which has the sign of b.")
        .code(Code::Formula(|z| &z[0] - &z[1] * FLOOR.call([&z[0] / &z[1]])))
        .family(Family::Stepped).singular(|z| at_integers(&(&z[0] / &z[1])))
        .exact(|z| remainder(&z[0], &z[1])).ball(|z| &z[0] - &z[1] * (&z[0] / &z[1]).floor())
        .values(|z| {
            let whole = Values::integer().when(z[0].is_integer() && z[1].is_integer());
            (z[1] * Values::between(0.0, 1.0)).when(z[0].is_real()).and(whole)
        });
    MAX = D::new("Max(a, ...)", "Max", "The greatest of real values.")
        .latex(r"\max(#*)").code(Code::Binary(keeping_nan!(|a, b| a.max(b), "fmax($0, $1)", "f64::max($0, $1)")))
        .family(Family::Stepped).singular(at_ties)
        .like_a_sum().exact(|z| extreme(MAX, z, is_at_most))
        .ball(|z| z.iter().cloned().fold(z[0].clone(), Complex::max))
        .values(|z| z.iter().copied().fold(z[0], Values::max));
    MIN = D::new("Min(a, ...)", "Min", "The least of real values.")
        .latex(r"\min(#*)").code(Code::Binary(keeping_nan!(|a, b| a.min(b), "fmin($0, $1)", "f64::min($0, $1)")))
        .family(Family::Stepped).singular(at_ties)
        .like_a_sum().exact(|z| extreme(MIN, z, |a, b| is_at_most(b, a)))
        .ball(|z| -z.iter().fold(-&z[0], |most, next| most.max(-next)))
        .values(|z| -z.iter().fold(-z[0], |most, next| most.max(-*next)));
    HEAVISIDE = D::new("Heaviside(x)", "HeavisideTheta", "The unit step: 0 below 0, 1/2 at 0 and 1 above.")
        .latex(r"\theta(#1)").code(Code::Formula(|z| (super::SIGN.call(z) + 1) / 2))
        .family(Family::Stepped).singular(|z| vec![Jump(z[0].clone())])
        .exact(|z| Some(Expr::fraction(side(&z[0])? + 1, 2))).derivatives(&["DiracDelta(x)"])
        .ball(|z| (Complex::from(z[0].re.clone()).sign() + Complex::from(1)) / Complex::from(2))
        .values(|_| Values::between(0.0, 1.0));
    DIRAC_DELTA = D::new("DiracDelta(x)", "DiracDelta", "The unit impulse, which is the derivative of Heaviside.")
        .latex(r"\delta(#1)")
        .family(Family::Stepped).singular(|z| vec![Jump(z[0].clone())])
        .even().exact(|z| side(&z[0]).filter(|side| *side != 0).map(|_| Expr::zero()))
        .ball(|z| if z[0].re.contains_zero() { Complex::UNKNOWN } else { Complex::ZERO });
    PIECEWISE = D::new("Piecewise(piece, ...)", "Piecewise",
        "The value of the first pair (value, condition) whose condition holds.")
        .family(Family::Stepped).singular(at_joins).exact(piecewise);
}

fn at_integers(z: &Expr) -> Vec<Singularity> {
    vec![Jump(SIN.call([z * Constant::Pi]))]
}

fn at_ties(args: &[Expr]) -> Vec<Singularity> {
    args.iter().enumerate().flat_map(|(at, a)| args[at + 1..].iter().map(move |b| Jump(a - b))).collect()
}

/// Where the two sides of a relation in a condition are equal.
fn at_joins(pieces: &[Expr]) -> Vec<Singularity> {
    let (mut pending, mut joins): (Vec<_>, Vec<_>) =
        (pieces.iter().filter_map(|piece| piece.args().get(1)).collect(), Vec::new());
    while let Some(condition) = pending.pop() {
        match condition.view() {
            View::Call(relation, [a, b]) if relation.is_relation() => joins.push(Jump(a - b)),
            View::Call(connective, parts) if connective.definition().structural => pending.extend(parts),
            View::Constant(_) => {}
            _ => joins.push(Unknown(condition.clone())),
        }
    }
    joins
}

fn side(z: &Expr) -> Option<i64> {
    super::SIGN.call([z]).as_i64()
}

fn rounded(function: Function, z: &Expr) -> Option<Expr> {
    let sign = if function == FLOOR { 1 } else { -1 };
    let is_whole = |term: &Expr| {
        term.is(Property::Integer).is_yes() || term.args_of(FLOOR).or(term.args_of(CEILING)).is_some()
    };
    if let Some(q) = z.as_rational() {
        return Some(if function == FLOOR { q.floor() } else { q.ceiling() }.into());
    }
    if is_whole(z)
        || z.has_infinity() && !z.has_symbols() && z.size() <= 4 && z.func().is_none_or(|_| z.is_product())
    {
        return Some(z.clone());
    }
    if let Some(whole) = numeric::floor(&(z * sign)) {
        return Some(Expr::from(whole) * sign);
    }
    if let Some((re, im)) = explicit_parts(z).filter(|(_, im)| !im.is_zero() && !z.has_symbols()) {
        return Some(function.call([re]) + function.call([im]) * Constant::I);
    }
    let whole_part = |term: &Expr| match term.view() {
        View::Rational(q) => q.floor().into(),
        _ if is_whole(term) => term.clone(),
        _ => Expr::zero(),
    };
    let whole: Expr = z.terms().iter().map(whole_part).sum();
    (!whole.is_zero()).then(|| function.call([z - &whole]) + whole)
}

fn remainder(a: &Expr, b: &Expr) -> Option<Expr> {
    if b.equals_zero().is_yes() {
        return Some(Constant::Nan.into());
    }
    if a.has_infinity() || b.has_infinity() {
        return None;
    }
    // A fraction of long integers would first be reduced, which takes far longer than dividing them.
    if let Some((a, b)) =
        a.as_rational().zip(b.as_rational()).filter(|(a, b)| a.is_integer() && b.is_integer())
    {
        return Some(a.numerator().div_mod_floor(b.numerator()).1.into());
    }
    let exact = |z: &Expr| {
        if let View::Float(x) = z.view()
            && x.exponent().abs() < 10_000
        {
            x.to_rational().into()
        } else {
            z.clone()
        }
    };
    let quotient = exact(a) / exact(b);
    let whole = FLOOR.call([&quotient]);
    if !whole.calls(FLOOR) {
        return Some(if whole == quotient {
            Expr::zero()
        } else {
            a - super::complex::distribute(b, &whole)
        });
    }
    if b.as_i64() == Some(2) && a.is(Property::Odd).is_yes() {
        return Some(Expr::one());
    }
    let multiples = |term: &Expr| match term / b {
        ratio if ratio.is(Property::Integer).is_yes() => term.clone(),
        ratio => b * ratio.as_rational().map_or(crate::Integer::ZERO, Rational::floor),
    };
    let removed: Expr = a.terms().iter().map(multiples).sum();
    (!removed.is_zero()).then(|| MOD.call([&(a - removed), b]))
}

/// Drops each argument that `yields` to another.
fn extreme(function: Function, args: &[Expr], yields: fn(&Expr, &Expr) -> bool) -> Option<Expr> {
    let mut kept: Vec<&Expr> = Vec::new();
    for arg in args {
        if !kept.iter().any(|other| *other == arg || yields(arg, other)) {
            kept.retain(|other| !yields(other, arg));
            kept.push(arg);
        }
    }
    (kept.len() < args.len()).then(|| function.call(kept))
}

fn piecewise(args: &[Expr]) -> Option<Expr> {
    // The Wolfram form is a list of the pieces, and a default that is otherwise 0.
    let is_listed =
        |pieces: &&[Expr]| pieces.iter().all(|piece| piece.as_items().is_some()) && args.len() <= 2;
    if let Some(pieces) = args[0].as_items().filter(is_listed) {
        let default = Expr::tuple([args.get(1).cloned().unwrap_or_else(Expr::zero), true.into()]);
        return Some(PIECEWISE.call(pieces.iter().chain([&default])));
    }
    let mut kept: Vec<[&Expr; 2]> = Vec::new();
    for piece in args {
        let [value, condition] = piece.as_items()? else { return None };
        if condition.as_constant() == Some(Constant::True) {
            while kept.pop_if(|[last, _]| *last == value).is_some() {}
            if kept.is_empty() {
                return Some(value.clone());
            }
            kept.push([value, condition]);
            break;
        }
        if condition.as_constant() != Some(Constant::False)
            && kept.iter().all(|[_, earlier]| *earlier != condition)
        {
            kept.push([value, condition]);
        }
    }
    let pieces: Vec<Expr> = kept.into_iter().map(Expr::tuple).collect();
    if pieces.is_empty() {
        Some(Constant::Nan.into())
    } else {
        (pieces != args).then(|| PIECEWISE.call(pieces))
    }
}
