//! Real and imaginary parts along the real line.

use cas_core::functions::{IM, RE};
use cas_core::parts::exponent_of;
use cas_core::{Expr, Property, View, budget};

use crate::decide::number;

/// The real and imaginary parts for a real `x`. A function of `x` with real arguments counts as real:
/// the caller knows that they are not on its branch cut.
pub fn complex_parts(expr: &Expr, x: &Expr) -> Option<(Expr, Expr)> {
    use cas_core::functions::{COS, SIN};
    let real = || Some((expr.clone(), Expr::zero()));
    let times = |(a, b): (Expr, Expr), (c, d): (Expr, Expr)| (&a * &c - &b * &d, a * d + b * c);
    if expr == x || expr.is(Property::Real).is_yes() || expr.as_text().is_some() {
        return real();
    }
    if let Some(value) = (!expr.has_symbols()).then(|| number(expr)).flatten() {
        return if value.im == 0.0 { real() } else { Some((RE.call([expr]), IM.call([expr]))) };
    }
    if expr.as_symbol().is_some() {
        return Some((RE.call([expr]), IM.call([expr])));
    }
    let args =
        if expr.args_of(crate::tables::NAMES.powers).is_some() { &expr.args()[1..] } else { expr.args() };
    let parts: Vec<_> =
        budget::deeper(|| args.iter().map(|arg| complex_parts(arg, x)).collect::<Option<_>>())?;
    match expr.view() {
        View::Add(_) => Some((Expr::sum(parts.iter().map(|p| &p.0)), Expr::sum(parts.iter().map(|p| &p.1)))),
        View::Mul(_) => parts.into_iter().reduce(times),
        View::Pow(..) if exponent_of(expr).is_some() => {
            let (size, angle) = (parts[1].0.exp(), &parts[1].1);
            Some((&size * COS.call([angle]), size * SIN.call([angle])))
        }
        View::Pow(_, exponent) if exponent.is_integer() && !parts[0].1.is_zero() => {
            let (count, (a, b)) = (exponent.as_i64().filter(|n| n.abs() <= 64)?, parts[0].clone());
            let norm = a.pow(2) + b.pow(2);
            let base = if count < 0 { (a / &norm, -b / norm) } else { (a, b) };
            std::iter::repeat_n(base, count.unsigned_abs() as usize).reduce(times)
        }
        _ if parts.iter().all(|part| part.1.is_zero())
            && (expr.has(x) || expr.base_and_exponent().1.as_i64().is_some_and(|n| n != 1)) =>
        {
            real()
        }
        _ => (!expr.has(x)).then(|| (RE.call([expr]), IM.call([expr]))),
    }
}
