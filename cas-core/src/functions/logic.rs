//! Relations and connectives become `True` or `False` where that is certain.

use super::{AND, EQUAL, Function, GREATER, GREATER_EQUAL, LESS, LESS_EQUAL, NOT, OR, UNEQUAL, XOR};
use crate::{Constant, Expr, Property, Truth, View};

/// 1 for `oo` and -1 for `-oo`.
pub(super) fn infinite_side(z: &Expr) -> Option<i64> {
    let (sign, rest) = z.has_infinity().then(|| z.coefficient_and_rest())?;
    sign.to_i64().filter(|_| rest.as_constant() == Some(Constant::Infinity))
}

fn is_scalar(z: &Expr) -> bool {
    match z.view() {
        View::Call(function, _) if function.definition().structural => false,
        View::Text(_) | View::Constant(Constant::True | Constant::False) => false,
        _ => z.is_commutative(),
    }
}

/// `a - b`, in which a lone float counts as the decimal that it shows.
fn gap(a: &Expr, b: &Expr) -> Expr {
    let exact = |z: &Expr| match z.view() {
        View::Float(x) if x.exponent().abs() < 10_000 => x.shown().to_rational().into(),
        _ => z.clone(),
    };
    exact(a) - exact(b)
}

pub(super) fn equal(a: &Expr, b: &Expr) -> Truth {
    let is_nan = |z: &Expr| z.as_constant() == Some(Constant::Nan);
    let is_plain = |z: &Expr| matches!(z.view(), View::Constant(_) | View::Text(_) | View::Rational(_));
    match (a.as_items(), b.as_items()) {
        _ if is_nan(a) || is_nan(b) => Truth::No,
        _ if a == b => Truth::Yes,
        _ if is_plain(a) && is_plain(b) => Truth::No,
        (Some(left), Some(right)) if !a.has_symbols() && !b.has_symbols() => {
            let lengths = Truth::from(left.len() == right.len());
            left.iter().zip(right).fold(lengths, |all, (a, b)| all & crate::budget::deeper(|| equal(a, b)))
        }
        _ if !is_scalar(a) || !is_scalar(b) => Truth::Unknown,
        _ if a.has_infinity() || b.has_infinity() => {
            if (less(a, b) | less(b, a)).is_yes() {
                Truth::No
            } else {
                Truth::Unknown
            }
        }
        _ => gap(a, b).equals_zero(),
    }
}

/// Whether `a < b`. It is decided only if both are real or infinite.
pub(super) fn less(a: &Expr, b: &Expr) -> Truth {
    let side = |z: &Expr| infinite_side(z).or_else(|| z.is(Property::Real).is_yes().then_some(0));
    match side(a).and_then(|left| Some((left, side(b)?))) {
        None => Truth::Unknown,
        Some((0, 0)) => {
            let gap = gap(b, a);
            match gap.is(Property::Positive) {
                Truth::Unknown if gap.equals_zero().is_yes() => Truth::No,
                truth => truth,
            }
        }
        Some((left, right)) => (left < right).into(),
    }
}

pub(super) fn is_at_most(a: &Expr, b: &Expr) -> bool {
    infinite_side(a) == Some(-1) || infinite_side(b) == Some(1) || less(b, a).is_no()
}

pub(super) fn decided(truth: Truth) -> Option<Expr> {
    (truth != Truth::Unknown).then(|| truth.is_yes().into())
}

/// `And` or `Or`, whose value is `decisive` as soon as one argument's is.
pub(super) fn connective(function: Function, args: &[Expr], decisive: bool) -> Option<Expr> {
    if args.contains(&decisive.into()) {
        return Some(decisive.into());
    }
    let neutral = Expr::from(!decisive);
    let mut kept: Vec<_> = args.iter().filter(|arg| **arg != neutral).collect();
    kept.dedup();
    if kept.is_empty() { Some(neutral) } else { (kept.len() < args.len()).then(|| function.call(kept)) }
}

pub(super) fn negation(condition: &Expr) -> Option<Expr> {
    match condition.view() {
        View::Constant(Constant::True) => Some(false.into()),
        View::Constant(Constant::False) => Some(true.into()),
        View::Call(function, [inner]) if function == NOT => Some(inner.clone()),
        View::Call(function, sides) => {
            let pairs = [[EQUAL, UNEQUAL], [LESS, GREATER_EQUAL], [GREATER, LESS_EQUAL]];
            let [one, other] = pairs.into_iter().find(|pair| pair.contains(&function))?;
            Some(if function == one { other } else { one }.call(sides))
        }
        _ => None,
    }
}

/// `Xor`, in which equal conditions cancel in pairs. `True` stays, as the 1 of the algebraic normal form.
pub(super) fn parity(args: &[Expr]) -> Option<Expr> {
    let unpaired = args.chunk_by(|a, b| a == b).filter(|run| run.len() % 2 == 1).map(|run| &run[0]);
    let kept: Vec<_> = unpaired.filter(|arg| **arg != false.into()).collect();
    if kept.is_empty() { Some(false.into()) } else { (kept.len() < args.len()).then(|| XOR.call(kept)) }
}

fn has_truth_value(args: &[Expr]) -> bool {
    args.iter().any(Expr::is_truth_value)
}

pub(super) fn implication(args: &[Expr]) -> Option<Expr> {
    has_truth_value(args).then(|| OR.call([&NOT.call([&args[0]]), &args[1]]))
}

pub(super) fn equivalence(args: &[Expr]) -> Option<Expr> {
    if args.iter().all(|arg| *arg == args[0]) {
        return Some(true.into());
    }
    has_truth_value(args).then(|| OR.call([AND.call(args), AND.call(args.iter().map(|arg| NOT.call([arg])))]))
}
