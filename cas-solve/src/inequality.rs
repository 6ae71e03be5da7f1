//! Conditions on one real unknown. Their truth can change only at finitely many points, so one value of
//! each interval between those decides.

use cas_core::functions::{ABS, AND, EQUAL, LESS, LESS_EQUAL, OR};
use cas_core::parts::{dummy, infinity};
use cas_core::{Constant, Expr, Property, Truth, View, parts};
use cas_simplify::decide;
use cas_simplify::decide::sign;

use crate::breaks::{between, break_points, sorted_between};
use crate::check::{is_allowed, is_defined, is_root};

/// The condition as a union of intervals and points.
pub fn intervals(condition: &Expr, x: &Expr) -> Option<Expr> {
    let t = dummy(&[Property::Real], &[condition]);
    let (condition, low, high) = (condition.subs(x, &t), -infinity(), infinity());
    let mut found = break_points(&condition, &t, &low, &high)?;
    let mut signs = vec![Property::Nonnegative, Property::Nonpositive, Property::Nonzero];
    signs.retain(|property| x.is(*property).is_yes());
    let signed = dummy(&signs, &[]);
    if !signs.is_empty() {
        found.push(Expr::zero());
    }
    let ends = [vec![low.clone()], sorted_between(found, &low, &high)?, vec![high]].concat();
    // The open intervals and the points between them, in turn: the ends, and whether the condition holds.
    let mut cells = Vec::new();
    for pair in ends.windows(2) {
        for (left, right) in [(&pair[0], &pair[0]), (&pair[0], &pair[1])] {
            if left != right || !left.has_infinity() {
                let point = if left == right { left.clone() } else { between(left, right) };
                cells.push((
                    left,
                    right,
                    is_allowed(&signed, &point) && settled(&condition, &t, &point, true)?,
                ));
            }
        }
    }
    let runs = cells.chunk_by(|a, b| a.2 == b.2).filter(|run| run[0].2).map(|run| {
        let (first, last) = (run[0], run[run.len() - 1]);
        if first.0 == last.1 {
            return EQUAL.call([x, first.0]);
        }
        let relation = |cell: (&Expr, &Expr, bool)| if cell.0 == cell.1 { LESS_EQUAL } else { LESS };
        let lower = (!first.0.has_infinity()).then(|| relation(first).call([first.0, x]));
        let upper = (!last.1.has_infinity()).then(|| relation(last).call([x, last.1]));
        AND.call(lower.into_iter().chain(upper).chain([true.into()]))
    });
    Some(OR.call(runs.chain([false.into()])))
}

/// A relation is false where a side is infinite, and an order also where a side is not real.
pub fn holds(condition: &Expr, x: &Expr, point: &Expr) -> Option<bool> {
    settled(condition, x, point, false)
}

/// Where a real function leaves its domain inside `Abs`, the changes of the condition are not all known. It
/// is then false if `in_domain`, and else undecided.
fn settled(condition: &Expr, x: &Expr, point: &Expr, in_domain: bool) -> Option<bool> {
    let settled = condition.replace(|part| match part.view() {
        View::Call(relation, [a, b]) if relation.is_relation() => {
            let (gap, at) = (a - b, [(x.clone(), point.clone())]);
            let value = gap.subs_all(&at);
            let is_order = ![EQUAL, cas_core::functions::UNEQUAL].contains(&relation);
            let is_complex = |side: &Expr| decide::is_real(&side.subs_all(&at)).is_no();
            if value.has_infinity()
                || is_defined(part, &at).is_no()
                || is_order && (is_complex(a) || is_complex(b))
            {
                return Some(false.into());
            }
            let is_outside = |inner: &Expr| inner.has(x) && !inner.has(&parts::i()) && is_complex(inner);
            if gap.any(|inner| inner.args_of(ABS).is_some_and(|z| z[0].any(is_outside))) {
                return Some(if in_domain { false.into() } else { part.clone() });
            }
            let side = match sign(&value) {
                Some(side) => side as i32,
                None if !value.has_symbols() && is_root(&gap, &at, false) == Truth::Yes => 0,
                None if !is_order && decide::is_zero(&value).is_no() => 1,
                None => return Some(part.clone()),
            };
            Some(relation.call([Expr::from(side), Expr::zero()]))
        }
        _ => None,
    });
    settled.as_constant().map(|truth| truth == Constant::True)
}
