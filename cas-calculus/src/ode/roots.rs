//! Undoing functions: the values of a symbol at which an expression is 0, and identities that hold near positive
//! values. A differential equation is a local matter, and each solution is checked afterwards.

use cas_core::functions::{COS, LOG, SIN, TAN};
use cas_core::parts::{exponent_of, i, log};
use cas_core::{Constant, Expr, View};
use cas_poly::Poly;

use super::forms::{Fraction, collected, compact, factored, linear_in, normal};
use super::{jet, packs};

/// The most roots of a binomial that are listed.
const MOST_ROOTS: u32 = 12;

/// `base^exponent` on some branch, with the factors taken out that then lose their radical or are single variables.
pub fn power(base: &Expr, exponent: &Expr) -> Expr {
    if exponent.is_integer() {
        return base.pow(exponent);
    }
    let (mut outside, mut inside) = (Vec::new(), Vec::new());
    for factor in factored(base).factors() {
        let (root, count) = factor.base_and_exponent();
        let total = count * exponent;
        if total.is_integer() && !root.is_number()
            || jet::is_variable(root)
            || exponent_of(factor).is_some()
            || !count.is_integer() && jet::varies(root)
        {
            outside.push(root.pow(total));
        } else {
            inside.push(factor.clone());
        }
    }
    if outside.is_empty() {
        return std::cmp::min_by_key(base.clone(), normal(base), Expr::size).pow(exponent);
    }
    Expr::product(outside) * compact(&Expr::product(inside)).pow(exponent)
}

/// One of the two square roots, with squares and a minus sign taken out.
pub fn square_root(radicand: &Expr) -> Expr {
    let (mut outside, mut inside) = (Vec::new(), Vec::new());
    for factor in factored(radicand).factors() {
        match factor.base_and_exponent() {
            _ if factor.is_number() => inside.push(factor.clone()),
            (base, count) if let Some(count) = count.as_i64() => {
                outside.push(base.pow(count.div_euclid(2)));
                inside.push(base.pow(count.rem_euclid(2)));
            }
            (base, count) => outside.push(base.pow(count / 2)),
        }
    }
    let (number, rest) = Expr::product(inside).coefficient_and_rest();
    let rest = if number.is_negative() { -rest } else { rest };
    let rest =
        if rest.factors().iter().any(Expr::is_sum) { cas_simplify::polish::expand(&rest) } else { rest };
    let is_negative = rest.terms().iter().all(Expr::has_minus_sign);
    Expr::product(outside)
        * Expr::from(number.abs()).sqrt()
        * if is_negative { i() * (-rest).sqrt() } else { rest.sqrt() }
}

/// Applies the laws of powers, logarithms and inverse functions as if all variables were small and positive.
pub fn formal(expr: &Expr) -> Expr {
    expr.map_bottom_up(|part| match part.view() {
        _ if part.args().is_empty() || part.is_sum() || part.is_product() || !jet::varies(&part) => part,
        View::Pow(base, exponent) if base.as_constant() == Some(Constant::E) => {
            super::quadrature::exponential(&std::cmp::min_by_key(
                exponent.clone(),
                normal(exponent),
                Expr::size,
            ))
        }
        View::Pow(base, exponent) if !exponent.is_integer() && !base.args().is_empty() => {
            power(base, exponent)
        }
        View::Call(function, [u]) if function == LOG => logarithm(u),
        View::Call(function, _) if function.is_undefined() || part.args().len() == 1 => {
            let part = part.map_args(|arg| std::cmp::min_by_key(arg.clone(), normal(arg), Expr::size));
            packs::call("undone", &[&part]).unwrap_or(part)
        }
        _ => part,
    })
}

fn logarithm(u: &Expr) -> Expr {
    let plain = std::cmp::min_by_key(u.clone(), factored(u), Expr::size);
    let is_simple = |factor: &&Expr| {
        jet::varies(factor)
            && (jet::is_variable(factor.base_and_exponent().0) || !factor.base_and_exponent().1.is_integer())
    };
    let (simple, rest): (Vec<_>, Vec<_>) = plain.factors().iter().partition(is_simple);
    let of = |factor: &Expr| factor.base_and_exponent().1 * log(factor.base_and_exponent().0);
    Expr::sum(simple.into_iter().map(of)) + log(&Expr::product(rest))
}

/// The roots of `a*z^2 + b*z + c` or of `b*z + c`, from the coefficients in rising order.
pub fn of_low_degree(coefficients: &[Expr]) -> Option<Vec<Expr>> {
    match coefficients {
        [c, b] => Some(vec![compact(&(-c / b))]),
        [c, b, a] => {
            let (middle, gap) = (compact(&(-b / (2 * a))), square_root(&(b * b - 4 * a * c)) / (2 * a));
            let gap = compact(&gap);
            Some(vec![&middle - &gap, middle + gap])
        }
        _ => None,
    }
}

/// The roots of those factors of a polynomial that have a degree of 1 or 2, each as often as it is one.
pub fn simple_roots(polynomial: &Expr, z: &Expr) -> Vec<Expr> {
    let Some(fraction) = Fraction::of(polynomial).filter(|fraction| !fraction.value.is_zero()) else {
        return Vec::new();
    };
    let Some(variable) = fraction.generators.variable(z) else { return Vec::new() };
    let of = |(factor, count): (Poly, u32)| {
        let coefficients: Vec<Expr> =
            factor.coefficients(variable).iter().map(|c| fraction.generators.expr(c)).collect();
        std::iter::repeat_n(of_low_degree(&coefficients).unwrap_or_default(), count as usize).flatten()
    };
    fraction.value.numerator().factor().factors.into_iter().flat_map(of).collect()
}

/// The values of `z` at which `expr` is 0, up to periods, where that takes no more than undoing functions and solving
/// quadratics. Some may belong to another branch of a radical.
pub fn solved_for(expr: &Expr, z: &Expr) -> Option<Vec<Expr>> {
    if let Some(values) = peeled(expr, z) {
        return values;
    }
    let fraction = Fraction::plain(expr)?;
    let mut values = Vec::new();
    let numerator = Some(fraction.value.numerator()).filter(|poly| !poly.is_zero())?;
    let is_linear = matches!(fraction.variables(numerator, |part| part.has(z))[..], [only] if numerator.degree(only) == 1);
    for (factor, _) in if is_linear { vec![(numerator.clone(), 1)] } else { numerator.factor().factors } {
        match fraction.variables(&factor, |part| part.has(z))[..] {
            [] => {}
            [only] => values.extend(in_one_kernel(&fraction, &factor, only, z)?),
            _ => values.extend(in_several_kernels(&fraction, &factor, z)?),
        }
    }
    values.retain(|value| !value.has_infinity());
    (!values.is_empty()).then_some(values)
}

/// Moves what is free of `z` to the other side without multiplying anything out, if `z` is in one place only.
fn peeled(expr: &Expr, z: &Expr) -> Option<Option<Vec<Expr>>> {
    let (rest, varying) = cas_core::parts::split_terms(expr, z);
    let (scale, core) = cas_core::parts::split_factors(&varying, z);
    let value = -rest / scale;
    match core.view() {
        _ if core == *z => Some(Some(vec![value])),
        _ if varying.is_sum() || core.is_product() || core.is_one() => None,
        View::Add(_) => peeled(&(core - value), z),
        View::Pow(base, exponent) if base.has(z) && exponent.has(z) => None,
        _ => Some(inverted(&core, &value, z).filter(|values| !values.is_empty())),
    }
}

fn in_one_kernel(fraction: &Fraction, poly: &Poly, variable: usize, z: &Expr) -> Option<Vec<Expr>> {
    let terms = poly.sparse_coefficients(variable);
    let stride = terms
        .iter()
        .fold(cas_core::Integer::from(0), |all, term| all.gcd(&i64::from(term.0).into()))
        .to_i64()? as u32;
    let degree = Some(poly.degree(variable) / stride).filter(|degree| *degree <= 2)?;
    let coefficient = |k| fraction.generators.expr(&poly.coefficient(variable, k * stride));
    let kernel = fraction.generators.expr(&Poly::monomial(1, [(variable, stride)]));
    let values = of_low_degree(&(0..=degree).map(coefficient).collect::<Vec<_>>())?;
    Some(values.iter().map(|value| inverted(&kernel, value, z)).collect::<Option<Vec<_>>>()?.concat())
}

/// A square root is squared away.
fn in_several_kernels(fraction: &Fraction, poly: &Poly, z: &Expr) -> Option<Vec<Expr>> {
    let (expr, parts): (_, Vec<&Expr>) =
        (fraction.generators.expr(poly), fraction.generators.exprs().collect());
    let variables = fraction.variables(poly, |part| part.has(z));
    let is_root = |variable: &&usize| *parts[**variable].base_and_exponent().1 == Expr::fraction(1, 2);
    if let [root] = variables.iter().filter(is_root).collect::<Vec<_>>()[..] {
        let base = parts[*root].base_and_exponent().0;
        let half = |parity: u32| {
            let terms = poly.sparse_coefficients(*root).into_iter().filter(|term| term.0 % 2 == parity);
            Expr::sum(terms.map(|(degree, c)| fraction.generators.expr(&c) * base.pow(degree / 2)))
        };
        let squared = if half(1).is_zero() { half(0) } else { half(0).pow(2) - half(1).pow(2) * base };
        return if base == z { None } else { solved_for(&squared, z) };
    }
    by_lambert(&expr, &variables.iter().map(|variable| parts[*variable]).collect::<Vec<_>>(), z)
        .or_else(|| by_tangent(&expr, z))
}

/// An equation in a linear function `t` of `z` and its exponential, or in its logarithm and itself.
fn by_lambert(expr: &Expr, kernels: &[&Expr], z: &Expr) -> Option<Vec<Expr>> {
    let [first, second] = *kernels else { return None };
    let kernel = if first == z { second } else { (second == z).then_some(first)? };
    let new = jet::private("w", 0);
    let (inner, outer, stands_for) = match kernel.args_of(LOG) {
        Some(args) => (&args[0], new.clone(), new.exp()),
        None => (exponent_of(kernel)?, new.exp(), new.clone()),
    };
    let [offset, slope] = linear_in(inner, z)?;
    let written = expr.subs(kernel, &outer).subs(z, &((stands_for - &offset) / &slope));
    // The tables know their variable as t, which a curve's parameter must make way for.
    let swap = |f: &Expr| f.subs_all(&[(new.clone(), jet::t().clone()), (jet::t().clone(), new.clone())]);
    let found = swap(&packs::call(
        "lambert",
        &[&collected(&Fraction::plain(&swap(&written))?.numerator(), jet::t())?],
    )?);
    Some(vec![compact(&((&found.args()[usize::from(kernel.args_of(LOG).is_some())] - offset) / slope))])
}

/// An equation in the sine and cosine of one angle is one in its tangent, or in that of half of it.
fn by_tangent(expr: &Expr, z: &Expr) -> Option<Vec<Expr>> {
    let expr = Fraction::of(expr)?.numerator();
    let sine = expr.postorder().find(|part| part.args_of(SIN).is_some() && part.has(z))?;
    let (angle, cosine) = (&sine.args()[0], COS.call(sine.args()));
    let (whole, half) = (TAN.call([angle]), TAN.call([angle / 2]));
    let by_whole = || {
        let product = Fraction::plain(&expr.subs(sine, &(&whole * &cosine)))?.factored();
        let rest =
            Expr::product(product.factors().iter().filter(|factor| *factor.base_and_exponent().0 != cosine));
        (!rest.has(&cosine)).then_some(rest)
    };
    let by_half = || {
        expr.subs_all(&[
            (sine.clone(), 2 * &half / (1 + half.pow(2))),
            (cosine.clone(), (1 - half.pow(2)) / (1 + half.pow(2))),
        ])
    };
    let (rest, name) = (by_whole().unwrap_or_else(by_half), jet::private("w", 0));
    let tangent = if rest.has(&whole) { &whole } else { &half };
    let values = solved_for(&Some(rest.subs(tangent, &name)).filter(|rest| !rest.has(z))?, &name)?;
    Some(values.iter().map(|value| inverted(tangent, value, z)).collect::<Option<Vec<_>>>()?.concat())
}

/// The values of `z` at which `kernel` is `value`.
fn inverted(kernel: &Expr, value: &Expr, z: &Expr) -> Option<Vec<Expr>> {
    let (inner, values) = match kernel.view() {
        _ if kernel == z => return Some(vec![value.clone()]),
        View::Pow(base, exponent) if !exponent.has(z) => (base.clone(), radicals(value, exponent)?),
        View::Pow(base, _) if base.has(z) => return None,
        View::Pow(..) if value.is_zero() => return Some(Vec::new()),
        View::Pow(base, exponent) => (exponent.clone(), vec![log(value) / log(base)]),
        View::Add(_) | View::Mul(_) => (kernel.clone(), vec![value.clone()]),
        _ => {
            let found = packs::call("preimages", &[kernel, value])?;
            (found.args()[0].clone(), found.args()[1..].to_vec())
        }
    };
    let values = values.iter().filter(|value| !value.has_infinity());
    Some(values.map(|value| solved_for(&(&inner - value), z)).collect::<Option<Vec<_>>>()?.concat())
}

/// The numbers whose power is `value`: all of them for a whole exponent, else the principal one.
fn radicals(value: &Expr, exponent: &Expr) -> Option<Vec<Expr>> {
    let count =
        exponent.as_rational().map_or(Some(1), |n| u32::try_from(n.numerator().to_i64()?.abs()).ok())?;
    let root = match exponent.as_i64() {
        Some(2) => std::cmp::min_by_key(square_root(value), value.sqrt(), Expr::size),
        _ => value.pow(exponent.recip()),
    };
    let turn = |k: u32| {
        if 2 * k == count {
            -Expr::one()
        } else {
            Expr::from(-1).pow(Expr::fraction(2 * i64::from(k), count.into()))
        }
    };
    let count = if exponent.is_integer() && !value.is_zero() { count } else { 1 };
    (count <= MOST_ROOTS).then(|| (0..count).map(|k| &root * turn(k)).collect())
}

pub fn looks_negative(f: &Expr) -> bool {
    factored(f).has_minus_sign()
}

/// A root of an odd degree that is real for a real radicand, as far as its form shows the sign.
pub fn odd_root(radicand: &Expr, degree: i64) -> Expr {
    let sign = if looks_negative(radicand) { -1 } else { 1 };
    power(&(radicand * sign), &Expr::fraction(1, degree)) * sign
}
