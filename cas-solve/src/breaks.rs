//! The points of a real interval at which an expression may fail to be smooth.

use std::cmp::Ordering;

use cas_core::effort::briefly;
use cas_core::functions::Singularity;
use cas_core::parts::pi;
use cas_core::{Expr, Property, View, functions as f};
use cas_simplify::complex_parts;
use cas_simplify::decide::{compare, number, real_number};
use cas_simplify::polish::normal;

use crate::isolation::has_no_zero;
use crate::zeros_between;

/// A list that holds all of them, in no order, and may hold points outside the interval. `x` is real.
pub fn break_points(expr: &Expr, x: &Expr, low: &Expr, high: &Expr) -> Option<Vec<Expr>> {
    let window = (real_number(low).unwrap_or(f64::NEG_INFINITY), real_number(high).unwrap_or(f64::INFINITY));
    let (mut seen, mut points) = (Vec::new(), Vec::new());
    for part in expr.postorder().filter(|part| part.has(x)) {
        for critical in &critical(part, x)? {
            let Some(critical) = real_form(critical, x)? else { continue };
            if !seen.contains(&critical) {
                let none = || briefly(|| has_no_zero(&critical, x, low, high).then(Vec::new));
                points.extend(zeros_between(&critical, x, window.0, window.1).or_else(none)?);
                seen.push(critical);
            }
        }
    }
    Some(points)
}

/// Expressions that are 0 wherever the outermost operation is not smooth. A cut is crossed only where the
/// imaginary part of its expression is 0. The user's own functions count as smooth.
fn critical(part: &Expr, x: &Expr) -> Option<Vec<Expr>> {
    match part.view() {
        View::Call(relation, [a, b]) if relation.is_relation() => {
            let is_complex =
                |side: &&Expr| side.any(|part| !part.has_symbols() && part.is(Property::Real).is_no());
            return Some(
                [a, b].into_iter().filter(is_complex).map(|side| f::IM.call([side])).chain([a - b]).collect(),
            );
        }
        View::Call(function, _) if function.is_arbitrary() || [f::AND, f::OR, f::NOT].contains(&function) => {
            return Some(Vec::new());
        }
        _ if part.as_items().is_some() => return Some(Vec::new()),
        _ => {}
    }
    let zeros = |singularity: Singularity| match singularity {
        other if !other.expr().has(x) || other.expr().is(Property::Positive).is_yes() => Some(Vec::new()),
        Singularity::Poles(u) => Some(vec![f::SIN.call([u * pi()])]),
        Singularity::Cut(u) => Some(vec![f::IM.call([&u]), u]),
        Singularity::Pole(u) | Singularity::BranchPoint(u) | Singularity::Jump(u) => Some(vec![u]),
        _ => None,
    };
    Some(part.singularities()?.into_iter().map(zeros).collect::<Option<Vec<_>>>()?.concat())
}

/// Whether the expression is smooth on the whole line, because none of its parts has a critical point.
pub fn is_entire(expr: &Expr, x: &Expr) -> bool {
    let is_smooth = |part: &Expr| {
        !matches!(part.view(), View::Call(function, _) if function.is_arbitrary())
            && critical(part, x).is_some_and(|all| all.is_empty())
    };
    expr.postorder().filter(|part| part.has(x)).all(is_smooth)
}

/// The expression without `re` and `im`, or `Some(None)` if it has no isolated zeros. Parameters count as real.
fn real_form(critical: &Expr, x: &Expr) -> Option<Option<Expr>> {
    let mut is_known = true;
    let plain = critical.replace(|part| {
        let z = &part.args_of(f::RE).or(part.args_of(f::IM))?[0];
        let is_imaginary = part.args_of(f::IM).is_some();
        if !z.has(x) {
            return z.has_symbols().then(|| if is_imaginary { Expr::zero() } else { z.clone() });
        }
        if !z.any(|part| {
            !part.has_symbols() && part.as_rational().is_none() && number(part).is_some_and(|z| z.im != 0.0)
        }) {
            return Some(if is_imaginary { Expr::zero() } else { z.clone() });
        }
        let parts = complex_parts(z, x);
        is_known &= parts.is_some();
        parts.map(|(re, im)| if is_imaginary { im } else { re })
    });
    if is_known && plain != *critical && (plain.calls(f::RE) || plain.calls(f::IM)) {
        return real_form(&plain, x);
    }
    let plain = if plain == *critical { plain } else { normal(&plain) };
    is_known.then(|| (plain.has(x) && !plain.is(Property::Nonzero).is_yes()).then_some(plain))
}

/// The points strictly between the ends, rising and each once, if their order is known.
pub fn sorted_between(points: Vec<Expr>, low: &Expr, high: &Expr) -> Option<Vec<Expr>> {
    let mut sorted: Vec<Expr> = Vec::new();
    'points: for point in points {
        let sides = [compare(low, &point), compare(&point, high)];
        if sides.iter().flatten().any(|side| side.is_ge()) {
            continue;
        }
        sides[0].and(sides[1])?;
        let mut place = sorted.len();
        while place > 0 {
            match compare(&sorted[place - 1], &point)? {
                Ordering::Less => break,
                Ordering::Equal => continue 'points,
                Ordering::Greater => place -= 1,
            }
        }
        sorted.insert(place, point);
    }
    Some(sorted)
}

/// A point strictly between two, rational if they are numbers, and not a special one such as the middle.
pub fn between(low: &Expr, high: &Expr) -> Expr {
    let (a, b) = match (low.has_infinity(), high.has_infinity()) {
        (true, true) => (Expr::zero(), Expr::one()),
        (true, false) => (high - 1, high.clone()),
        (false, true) => (low.clone(), low + 1),
        (false, false) => (low.clone(), high.clone()),
    };
    let rounded = real_number(&a).zip(real_number(&b)).filter(|(a, b)| b - a > 1e-2 && a.abs() < 1e9);
    rounded.map_or_else(
        || (4 * a + 3 * b) / 7,
        |(a, b)| Expr::fraction(((4.0 * a + 3.0 * b) / 7.0 * 1009.0).round() as i64, 1009),
    )
}
