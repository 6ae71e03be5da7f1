//! The fast path for Taylor series at 0 whose coefficients are all rational.

use cas_core::parts::exponent_of;
use cas_core::{Expr, Function, Rational, View, budget, functions as f};
use cas_poly::PowerSeries;

pub(super) fn taylor(expr: &Expr, x: &Expr, length: usize) -> Option<PowerSeries> {
    let of = |part: &Expr| budget::deeper(|| taylor(part, x, length));
    match expr.view() {
        _ if expr == x => Some(PowerSeries::linear(Rational::ZERO, Rational::ONE, length)),
        View::Rational(value) => Some(PowerSeries::linear(value.clone(), Rational::ZERO, length)),
        View::Add(terms) => terms[1..].iter().try_fold(of(&terms[0])?, |sum, term| Some(&sum + &of(term)?)),
        View::Mul(factors) => {
            factors[1..].iter().try_fold(of(&factors[0])?, |all, next| Some(&all * &of(next)?))
        }
        View::Pow(_, exponent) if exponent_of(expr).is_some() => of(exponent)?.exp(),
        View::Pow(base, exponent) => {
            let base = of(base)?;
            base.pow(exponent.as_rational()?).or_else(|| {
                let count = usize::try_from(exponent.as_i64()?).ok()?.min(length);
                Some((1..count).fold(base.clone(), |power, _| &power * &base))
            })
        }
        View::Call(function, [z]) => call(function, &of(z)?),
        _ => None,
    }
}

fn call(function: Function, z: &PowerSeries) -> Option<PowerSeries> {
    let (first, minus_one) = (&z.coefficients()[0], Rational::from(-1));
    if function == f::LOG {
        return first.is_one().then(|| Some(z.integral_of(&z.pow(&minus_one)?)))?;
    }
    let inverses = [(f::ATAN, 1, 1), (f::ATANH, -1, 1), (f::ASIN, -1, 2), (f::ASINH, 1, 2)];
    if let Some((_, sign, root)) = inverses.into_iter().find(|row| row.0 == function && first.is_zero()) {
        let one = PowerSeries::linear(Rational::ONE, Rational::ZERO, z.coefficients().len());
        return Some(z.integral_of(&(&one + &(z * z).scale(&sign.into())).pow(&Rational::new(-1, root))?));
    }
    let ratios = [f::SIN, f::COS, f::SEC, f::TAN, f::SINH, f::COSH, f::SECH, f::TANH];
    let place = ratios.iter().position(|ratio| *ratio == function)?;
    let hyperbolic = place >= 4;
    match place % 4 {
        0 => z.sine(hyperbolic),
        1 => z.cosine(hyperbolic),
        2 => z.cosine(hyperbolic)?.pow(&minus_one),
        _ => z.tangent(hyperbolic),
    }
}
