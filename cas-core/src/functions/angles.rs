//! Exact values of the circular and hyperbolic functions, and their periods.

use std::sync::LazyLock;

use super::complex::distribute;
use super::{
    ACOS, ACOSH, ACOT, ACOTH, ACSC, ACSCH, ASEC, ASECH, ASIN, ASINH, ATAN, ATANH, COS, COSH, COT, COTH, CSC,
    CSCH, Function, SEC, SECH, SIN, SINH, TAN, TANH,
};
use crate::{Constant, Expr, Property, Rational, View, budget};

/// A circular function's relatives.
struct Family {
    function: Function,
    inverse: Function,
    /// `function(z + pi/2)` is this sign times this function of `z`.
    shifted: (i64, Function),
    /// `function(I*z)` is `I` to this power times this function of `z`.
    rotated: (i64, Function),
    hyperbolic_inverse: Function,
}

static FAMILIES: LazyLock<[Family; 6]> = LazyLock::new(|| {
    [
        (SIN, ASIN, (1, COS), (1, SINH), ASINH),
        (COS, ACOS, (-1, SIN), (0, COSH), ACOSH),
        (TAN, ATAN, (-1, COT), (1, TANH), ATANH),
        (COT, ACOT, (-1, TAN), (-1, COTH), ACOTH),
        (SEC, ASEC, (-1, CSC), (0, SECH), ASECH),
        (CSC, ACSC, (1, SEC), (-1, CSCH), ACSCH),
    ]
    .map(|(function, inverse, shifted, rotated, hyperbolic_inverse)| Family {
        function,
        inverse,
        shifted,
        rotated,
        hyperbolic_inverse,
    })
});

/// An angle of the first quadrant as a multiple of pi, with its functions in radicals.
pub(super) struct Known {
    pub half_turns: Expr,
    pub sine: Expr,
    pub tangent: Expr,
    pub cosecant: Expr,
}

pub(super) static KNOWN: LazyLock<Vec<Known>> = LazyLock::new(|| {
    let rows = [
        ["0", "0", "0", "zoo"],
        ["1/12", "sqrt(6)/4 - sqrt(2)/4", "2 - sqrt(3)", "sqrt(6) + sqrt(2)"],
        ["1/10", "sqrt(5)/4 - 1/4", "sqrt(1 - 2*sqrt(5)/5)", "sqrt(5) + 1"],
        ["1/8", "sqrt(2 - sqrt(2))/2", "sqrt(2) - 1", "sqrt(4 + 2*sqrt(2))"],
        ["1/6", "1/2", "sqrt(3)/3", "2"],
        ["1/5", "sqrt(5/8 - sqrt(5)/8)", "sqrt(5 - 2*sqrt(5))", "sqrt(2 + 2*sqrt(5)/5)"],
        ["1/4", "sqrt(2)/2", "1", "sqrt(2)"],
        ["3/10", "sqrt(5)/4 + 1/4", "sqrt(1 + 2*sqrt(5)/5)", "sqrt(5) - 1"],
        ["1/3", "sqrt(3)/2", "sqrt(3)", "2*sqrt(3)/3"],
        ["3/8", "sqrt(2 + sqrt(2))/2", "sqrt(2) + 1", "sqrt(4 - 2*sqrt(2))"],
        ["2/5", "sqrt(5/8 + sqrt(5)/8)", "sqrt(5 + 2*sqrt(5))", "sqrt(2 - 2*sqrt(5)/5)"],
        ["5/12", "sqrt(6)/4 + sqrt(2)/4", "2 + sqrt(3)", "sqrt(6) - sqrt(2)"],
        ["1/2", "1", "zoo", "1"],
    ];
    let known = |row: [&str; 4]| {
        let [half_turns, sine, tangent, cosecant] = row.map(|text| text.parse().ok());
        Some(Known { half_turns: half_turns?, sine: sine?, tangent: tangent?, cosecant: cosecant? })
    };
    budget::suspended(|| rows.into_iter().filter_map(known).collect())
});

fn family(function: Function) -> Option<&'static Family> {
    FAMILIES.iter().find(|family| family.function == function || family.rotated.1 == function)
}

fn has_factor(term: &Expr, constant: Constant) -> bool {
    term.factors().iter().any(|factor| factor.as_constant() == Some(constant))
}

/// `z / I`, for a constant that is written with a factor `I`.
pub(super) fn imaginary_constant(z: &Expr) -> Option<Expr> {
    (!z.has_symbols() && has_factor(z, Constant::I)).then(|| z / Constant::I)
}

pub(super) fn circular(function: Function, z: &Expr) -> Option<Expr> {
    if z.is_zero() || z.terms().iter().any(|term| has_factor(term, Constant::Pi)) && !z.has_infinity() {
        let shifted = by_periods(function, z);
        if shifted.is_some() {
            return shifted;
        }
    }
    match z.view() {
        View::Call(inner, [x]) if inner == family(function)?.inverse => Some(x.clone()),
        _ if z.has_symbols() => None,
        View::Call(inner, [x]) => of_inverse(function, inner, x),
        View::Constant(Constant::ComplexInfinity) => Some(Constant::Nan.into()),
        _ => {
            let (height, (power, hyperbolic)) = (imaginary_constant(z)?, family(function)?.rotated);
            Some(Expr::from(Constant::I).pow(power) * hyperbolic.call([height]))
        }
    }
}

pub(super) fn hyperbolic(function: Function, z: &Expr) -> Option<Expr> {
    let is_turn = |term: &Expr| has_factor(term, Constant::Pi) && has_factor(term, Constant::I);
    let as_circular = |angle: &Expr| {
        let family = family(function)?;
        Some(Expr::from(Constant::I).pow(family.rotated.0) * family.function.call([angle]))
    };
    match z.view() {
        View::Call(inner, [x]) if inner == family(function)?.hyperbolic_inverse => Some(x.clone()),
        View::Constant(Constant::ComplexInfinity) => Some(Constant::Nan.into()),
        _ if is_turn(z) && z.has_symbols() => {
            as_circular(&(z / Constant::I)).filter(|value| !value.has(&Constant::Pi.into()))
        }
        View::Add(terms) => {
            let turn = terms.iter().find(|term| is_turn(term))?;
            let half_turns = turn / Constant::I / Constant::Pi;
            let sign = if [TANH, COTH].contains(&function) { 1 } else { -1 };
            half_turns
                .is(Property::Integer)
                .is_yes()
                .then(|| Expr::from(sign).pow(half_turns) * function.call([z - turn]))
        }
        _ => as_circular(&imaginary_constant(z)?),
    }
}

/// A circular function of an inverse one, from the sides of a right triangle.
fn of_inverse(function: Function, inverse: Function, x: &Expr) -> Option<Expr> {
    let x = if [ACSC, ASEC, ACOT].contains(&inverse) { x.recip() } else { x.clone() };
    let (opposite, adjacent, hypotenuse) = match inverse {
        _ if inverse == ASIN || inverse == ACSC => (x.clone(), (1 - x.pow(2)).sqrt(), Expr::one()),
        _ if inverse == ACOS || inverse == ASEC => ((1 - x.pow(2)).sqrt(), x, Expr::one()),
        _ if inverse == ATAN || inverse == ACOT => (x.clone(), Expr::one(), (1 + x.pow(2)).sqrt()),
        _ => return None,
    };
    let ratio = match function {
        _ if function == SIN || function == CSC => opposite / hypotenuse,
        _ if function == COS || function == SEC => adjacent / hypotenuse,
        _ => opposite / adjacent,
    };
    Some(if [CSC, SEC, COT].contains(&function) { ratio.recip() } else { ratio })
}

/// Takes whole right angles out of the argument.
fn by_periods(function: Function, z: &Expr) -> Option<Expr> {
    let half_turn_sign = Expr::from(if function == TAN || function == COT { 1 } else { -1 });
    let multiples = z.terms().iter().filter(|term| has_factor(term, Constant::Pi)).map(|term| {
        let factors = term.factors().iter().filter(|factor| factor.as_constant() != Some(Constant::Pi));
        factors.fold(Expr::one(), |product, factor| distribute(&product, factor))
    });
    let multiple: Expr = multiples.sum();
    let fraction = multiple.terms()[0].as_rational().cloned().unwrap_or(Rational::ZERO);
    let whole: Expr = multiple
        .terms()
        .iter()
        .filter(|term| !term.is_number() && term.is(Property::Integer).is_yes())
        .cloned()
        .sum();
    let rest = || {
        let others = z.terms().iter().filter(|term| !has_factor(term, Constant::Pi));
        Expr::sum(others) + distribute(&(&multiple - &whole - fraction.clone()), &Constant::Pi.into())
    };
    let turned = |fraction: Rational| rest() + Expr::from(Constant::Pi) * fraction;
    if !whole.is_zero() {
        return Some(half_turn_sign.pow(&whole) * function.call([turned(fraction.clone())]));
    }
    if multiple.has_symbols() && (&multiple * 2).is(Property::Odd).is_yes() {
        let ((sign, shifted), half) = (family(function)?.shifted, Expr::fraction(1, 2));
        let others = z.terms().iter().filter(|term| !has_factor(term, Constant::Pi));
        return Some(half_turn_sign.pow(&multiple - half) * sign * shifted.call([Expr::sum(others)]));
    }
    if multiple.as_rational().is_some() && rest().is_zero() {
        return at_fraction(function, &fraction, &half_turn_sign);
    }
    let (floor, above) = (fraction.floor(), fraction.fraction());
    let is_right = above == Rational::new(1, 2);
    if fraction.is_zero() || !is_right && fraction.abs() < Rational::ONE {
        return None;
    }
    if is_right {
        let (sign, shifted) = family(function)?.shifted;
        return Some(half_turn_sign.pow(floor) * sign * shifted.call([rest()]));
    }
    // Rounding towards 0 agrees with the symmetries, so that the two never undo each other.
    let towards_zero = if fraction.is_negative() { fraction.ceiling() } else { floor };
    let left = &fraction - &Rational::from(towards_zero.clone());
    Some(half_turn_sign.pow(towards_zero) * function.call([turned(left)]))
}

/// The value at a rational multiple of pi, in radicals or by an angle of the first quadrant.
fn at_fraction(function: Function, half_turns: &Rational, half_turn_sign: &Expr) -> Option<Expr> {
    let (right, mut acute) = (Rational::new(1, 2), half_turns.fraction());
    let mut sign = half_turn_sign.pow(half_turns.floor());
    if acute > right {
        acute = Rational::ONE - acute;
        sign = if function == SIN || function == CSC { sign } else { -sign };
    }
    let angle = Expr::from(if [COS, COT, SEC].contains(&function) { right - &acute } else { acute.clone() });
    let value = match KNOWN.iter().find(|known| known.half_turns == angle) {
        Some(known) if function == SIN || function == COS => known.sine.clone(),
        Some(known) if function == TAN || function == COT => known.tangent.clone(),
        Some(known) => known.cosecant.clone(),
        None if acute == *half_turns => return None,
        None => function.call([Expr::from(Constant::Pi) * acute]),
    };
    Some(sign * value)
}
