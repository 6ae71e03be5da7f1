//! The roots of polynomials: by radicals where a formula is known, else as `RootOf`.

use std::cmp::Ordering;

use cas_core::effort::briefly;
use cas_core::functions::{ACOS, COS, ROOT_OF, SIN};
use cas_core::parts::{dummy, i, pi};
use cas_core::{Expr, Property, Result, Symbol, budget};
use cas_poly::Poly;
use cas_simplify::decide::{is_zero, sign};
use cas_simplify::polish::{factor, normal};
use cas_simplify::univariate::{Quotient, coefficients, polynomial};

/// Whether the long formulas for cubics and quartics are wanted where `RootOf` would do.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Radicals {
    Always,
    IfShort,
}

/// The roots of the numerator of a rational function, with their multiplicities.
pub fn roots(expr: &Expr, x: &Expr, radicals: Radicals) -> Option<Vec<(Expr, u32)>> {
    let quotient = Quotient::of(expr, x).filter(|quotient| !quotient.value.is_zero())?;
    let mut found: Vec<(Expr, u32)> = Vec::new();
    for (part, count) in irreducible_factors(&quotient) {
        budget::reserve(f64::from(part.degree(quotient.variable)) * 4096.0, "the list of roots");
        let mut all = quotient.coefficients(&part);
        while all.last().is_some_and(|lead| is_zero(lead).is_yes()) {
            all.pop();
        }
        for root in of_factor(&all, x, radicals)? {
            match found.iter_mut().find(|(known, _)| *known == root) {
                Some((_, total)) => *total += count,
                None => found.push((root, count)),
            }
        }
    }
    Some(found)
}

/// The factors of the numerator over the numbers that it holds, so that a root such as `I` is not hidden in
/// Cardano's formula.
fn irreducible_factors(quotient: &Quotient) -> Vec<(Poly, u32)> {
    let field = quotient.generators.number_field();
    let split = |(part, count): (Poly, u32)| {
        let is_worth =
            (3..=12).contains(&part.degree(quotient.variable)) && field.occurs_in(&part) && field.is_small();
        let finer = is_worth
            .then(|| briefly(|| Some(field.factors(&part))))
            .flatten()
            .filter(|all| all.len() > 1 || all[0].1 > 1);
        finer
            .unwrap_or_else(|| vec![(part, 1)])
            .into_iter()
            .map(move |(factor, power)| (factor, count * power))
    };
    quotient.value.numerator().factor().factors.into_iter().flat_map(split).collect()
}

/// The roots of a polynomial, each as often as it is one: by radicals if these are short or there are
/// parameters, else as `RootOf`. `None` if neither serves.
pub fn polynomial_roots(polynomial: &Expr, x: &Expr) -> Result<Option<Vec<Expr>>> {
    let repeated = |(root, count): (Expr, u32)| vec![root; count as usize];
    budget::guard(|| {
        Ok(roots(polynomial, x, Radicals::IfShort).map(|all| all.into_iter().flat_map(repeated).collect()))
    })
}

fn distinct(all: &[Expr], radicals: Radicals) -> Option<Vec<Expr>> {
    let y = dummy(&[], &all.iter().collect::<Vec<_>>());
    Some(roots(&polynomial(all, &y), &y, radicals)?.into_iter().map(|(root, _)| root).collect())
}

fn of_factor(c: &[Expr], x: &Expr, radicals: Radicals) -> Option<Vec<Expr>> {
    match c {
        [] => return None,
        [_] => return Some(Vec::new()),
        [b, a] => return Some(vec![normal_quotient(&-b, a)]),
        [c, b, a] => return Some(quadratic(a, b, c).into()),
        _ => {}
    }
    let is_numeric = c.iter().all(|c| !c.has_symbols());
    let by_formula = || match c.len() - 1 {
        _ if is_numeric && radicals == Radicals::IfShort => None,
        3 => Some(cubic(c)),
        4 => quartic(c),
        _ => None,
    };
    of_unity(c)
        .or_else(|| of_composition(c, radicals))
        .or_else(|| palindromic(c, radicals))
        .or_else(by_formula)
        .or_else(|| {
            let name: Expr = Symbol::new(
                x.as_symbol().map(Symbol::name).filter(|name| !name.starts_with('_')).unwrap_or("x"),
            )
            .into();
            let at = |k: usize| ROOT_OF.call([polynomial(c, &name), name.clone(), k.into()]);
            is_numeric.then(|| (0..c.len() - 1).map(at).collect())
        })
}

fn normal_quotient(above: &Expr, below: &Expr) -> Expr {
    let plain = above / below;
    if plain.has_symbols() { plain } else { cas_simplify::polish::tidy(&plain) }
}

/// Some root of the given degree, with perfect powers taken out.
pub fn any_root(radicand: &Expr, degree: i64) -> Expr {
    if !radicand.has_symbols() {
        let root = match sign(radicand) {
            Some(Ordering::Less) if degree % 2 == 1 => -(-radicand).pow(Expr::fraction(1, degree)),
            Some(Ordering::Less) if degree == 2 => i() * (-radicand).sqrt(),
            _ => radicand.pow(Expr::fraction(1, degree)),
        };
        return if radicand.is_sum() { cas_simplify::sqrtdenest(&root, None).unwrap_or(root) } else { root };
    }
    let (mut outside, mut inside) = (Expr::one(), Expr::one());
    for part in factor(radicand).factors() {
        let (base, exponent) = part.base_and_exponent();
        let whole = exponent.as_i64().map_or(0, |n| n / degree);
        outside *= base.pow(whole);
        inside *= base.pow(exponent - whole * degree);
    }
    if !inside.has_symbols() {
        return outside * any_root(&inside, degree);
    }
    let (scale, rest) = inside.coefficient_and_rest();
    let rest = rest * if scale.is_negative() { -1 } else { 1 };
    outside
        * (Expr::from(scale.abs()) * std::cmp::min_by_key(normal(&rest), rest, Expr::size))
            .pow(Expr::fraction(1, degree))
}

fn quadratic(a: &Expr, b: &Expr, c: &Expr) -> [Expr; 2] {
    if b.is_zero() {
        let root = any_root(&normal(&(-c / a)), 2);
        return [-&root, root];
    }
    let root = any_root(&normal(&(b.pow(2) - 4 * a * c)), 2);
    [-1, 1].map(|side| {
        let value = (side * &root - b) / (2 * a);
        if a.has_symbols() { value } else { cas_simplify::polish::expand(&value) }
    })
}

/// `exp(2*pi*I*turns)`, by radicals where the cosine is known.
fn turned(turns: Expr) -> Expr {
    let angle = 2 * pi() * turns;
    let plain = COS.call([&angle]) + i() * SIN.call([&angle]);
    if plain.calls(COS) || plain.calls(SIN) { (i() * angle).exp() } else { plain }
}

/// All roots of `y^degree = value`.
pub fn all_roots(value: &Expr, degree: i64) -> Vec<Expr> {
    let is_negative = degree % 2 == 0 && value.is(Property::Negative).is_yes();
    let root = any_root(&if is_negative { -value } else { value.clone() }, degree);
    let unit = |k: i64| turned(Expr::fraction(2 * k + i64::from(is_negative), 2 * degree));
    (0..degree).map(|k| Expr::sum(unit(k).terms().iter().map(|term| term * &root))).collect()
}

/// The roots of a cyclotomic polynomial.
fn of_unity(c: &[Expr]) -> Option<Vec<Expr>> {
    let (whole, degree) = (c.iter().map(Expr::as_i64).collect::<Option<Vec<_>>>()?, c.len() - 1);
    if whole[0] != 1 || whole[degree] != 1 {
        return None;
    }
    // The powers of x modulo the polynomial, until 1 comes back.
    let mut power = vec![0i64; degree];
    power[0] = 1;
    for order in 1..=8 * degree as i64 {
        budget::spend(degree as u64);
        let top = power.pop()?;
        power.insert(0, 0);
        for (entry, c) in power.iter_mut().zip(&whole) {
            *entry = entry.checked_sub(top.checked_mul(*c)?)?;
        }
        if power[0] == 1 && power[1..].iter().all(|entry| *entry == 0) {
            let turns = (1..order).map(|k| cas_core::Rational::new(k, order));
            let found: Vec<Expr> =
                turns.filter(|q| q.denominator().to_i64() == Some(order)).map(|q| turned(q.into())).collect();
            return (found.len() == degree).then_some(found);
        }
    }
    None
}

/// The polynomial in `y = x + shift` that is monic and has no second term, and that shift.
fn depressed(c: &[Expr]) -> Option<(Vec<Expr>, Expr)> {
    let (degree, y) = (c.len() - 1, dummy(&[], &c.iter().collect::<Vec<_>>()));
    let shift = normal(&(&c[degree - 1] / &c[degree] / degree));
    Some((coefficients(&(polynomial(c, &(&y - &shift)) / &c[degree]), &y)?, shift))
}

/// The roots of a polynomial in a power of `x + shift`.
fn of_composition(c: &[Expr], radicals: Radicals) -> Option<Vec<Expr>> {
    let (c, shift) = depressed(c)?;
    let divides = |step: &usize| c.iter().enumerate().all(|(k, c)| k.is_multiple_of(*step) || c.is_zero());
    let step = (2..c.len()).rev().find(divides)?;
    let outer = distinct(&c.iter().step_by(step).cloned().collect::<Vec<_>>(), radicals)?;
    let inner = outer.iter().flat_map(|value| all_roots(value, step as i64)).map(|root| root - &shift);
    outer.iter().all(|value| !value.calls(ROOT_OF)).then(|| inner.collect())
}

/// The roots of a polynomial in `x + 1/x`, times a power of `x`.
fn palindromic(c: &[Expr], radicals: Radicals) -> Option<Vec<Expr>> {
    let half = (c.len() % 2 == 1 && c.iter().eq(c.iter().rev())).then_some(c.len() / 2)?;
    let y = dummy(&[], &c.iter().collect::<Vec<_>>());
    let (mut previous, mut current, mut sum) = (Expr::from(2), y.clone(), c[half].clone());
    for coefficient in &c[half + 1..] {
        sum += coefficient * &current;
        (previous, current) = (current.clone(), normal(&(&y * current - previous)));
    }
    let outer = distinct(&coefficients(&sum, &y)?, radicals)?;
    let inner = outer.iter().flat_map(|value| quadratic(&Expr::one(), &-value, &Expr::one()));
    outer.iter().all(|value| !value.calls(ROOT_OF)).then(|| inner.collect())
}

/// By Viete's cosines if all roots are real, else by Cardano's formula.
fn cubic(c: &[Expr]) -> Vec<Expr> {
    let shift = normal(&(&c[2] / &c[3] / 3));
    let p = normal(&(&c[1] / &c[3] / 3 - shift.pow(2)));
    let q = normal(&((&c[0] - &c[1] * &shift) / &c[3] / 2 + shift.pow(3)));
    let gap = normal(&(q.pow(2) + p.pow(3)));
    if sign(&gap) == Some(Ordering::Less) {
        let (size, angle) = ((-&p).sqrt(), ACOS.call([normal(&(&q / &p / (-&p).sqrt()))]));
        return (0..3)
            .map(|k| 2 * &size * COS.call([normal(&((&angle + 2 * k * pi()) / 3))]) - &shift)
            .collect();
    }
    let root = if q.is(Property::Positive).is_yes() && q.has_symbols() { -gap.sqrt() } else { gap.sqrt() };
    let u = match root - &q {
        cube if cube.has_symbols() => cube.pow(Expr::fraction(1, 3)),
        cube => any_root(&cube, 3),
    };
    let v = -p / &u;
    let (middle, side) = (-&u / 2 - &v / 2 - &shift, Expr::from(3).sqrt() * i() * (&u - &v) / 2);
    vec![u + v - shift, &middle - &side, middle + side]
}

/// Ferrari's method, for a quartic that is not one in a square.
fn quartic(c: &[Expr]) -> Option<Vec<Expr>> {
    let (c, shift) = depressed(c)?;
    let [r, q, p, ..] = &c[..] else { return None };
    let resolvent = [-q.pow(2), normal(&(p.pow(2) - 4 * r)), 2 * p, Expr::one()];
    let squares = distinct(&resolvent, Radicals::Always)?;
    let square = squares.into_iter().min_by_key(|z| (sign(z) != Some(Ordering::Greater), z.size()))?;
    let pair = |side: i64| {
        let root = side * square.sqrt();
        let radicand = -&square - 2 * p - 2 * q / &root;
        let rest =
            if sign(&radicand) == Some(Ordering::Less) { i() * (-radicand).sqrt() } else { radicand.sqrt() };
        [-1, 1].map(|way| &root / 2 + way * &rest / 2 - &shift)
    };
    Some([pair(-1), pair(1)].concat())
}
