//! The special integers at which a formula for a sum is finite and wrong, as 0 is for the sum of
//! `exp(2*pi*I*k/n)` up to `n`. They are the zeros of what the method divided by.

use cas_core::effort::{briefly, tried};
use cas_core::functions::{COS, EQUAL, SIN};
use cas_core::parts::{dummy, exponent_of, pi};
use cas_core::{Expr, Property, functions as f};
use cas_simplify::decide::is_zero;
use cas_simplify::polish::factor;
use cas_simplify::univariate::{Quotient, linear};

use super::{closed_form, summation};

/// Up to here, integers are tried one by one.
const MOST_TRIED: i64 = 60;

/// The pieces `(sum, condition)` that must come before `value`. `undone` stands for a sum that is not known.
pub(super) fn exceptions(
    value: &Expr,
    term: &Expr,
    k: &Expr,
    low: &Expr,
    high: &Expr,
    undone: &Expr,
) -> Vec<Expr> {
    let bounds = Expr::list([low, high]);
    let is_whole = |n: &Expr| n != k && (bounds.has(n) || n.is(Property::Integer).is_yes());
    let whole: Vec<Expr> =
        Expr::list([term, low, high]).free_symbols().into_iter().map(Expr::from).filter(is_whole).collect();
    let (mut special, mut pieces) = (Vec::new(), Vec::new());
    if let [n] = (high - low).free_symbols()[..] {
        // An identity between gamma functions can fail only while one of their arguments is small.
        let n = Expr::from(n);
        let constants =
            term.postorder().filter(|_| term.has(&n)).filter_map(Expr::as_i64).map(i64::saturating_abs);
        let last = constants.fold(0, i64::saturating_add).saturating_add(2).min(MOST_TRIED);
        special.extend((0..=last).map(|small| (n.clone(), Expr::from(small))));
    }
    for divisor in divisors(term, k, low, high, &whole) {
        match whole.iter().find_map(|n| Some((n, zeros(&divisor, n)?))) {
            Some((n, zeros)) => special.extend(zeros.into_iter().map(|zero| (n.clone(), zero))),
            None if value.has(&divisor) => {}
            None => pieces.push(Expr::tuple([undone.clone(), EQUAL.call([divisor, Expr::zero()])])),
        }
    }
    let piece = |(n, at): &(Expr, Expr)| {
        let [formula, term, low, high] = [value, term, low, high].map(|part| part.subs(n, at));
        let is_empty = (&high - &low).is(Property::Negative).is_yes();
        (!is_empty
            && (bounds.has(n) || !formula.has_infinity())
            && !term.has_infinity()
            && cas_solve::is_allowed(n, at))
        .then_some(())?;
        let sum = tried(|| summation(&term, k, &low, &high).ok())?;
        let sum = if sum.calls(f::SUM) { undone.clone() } else { cas_simplify::polish::tidy(&sum) };
        let gap = formula - &sum;
        let differs = gap.has_infinity()
            || if gap.has_symbols() { !is_zero(&gap).is_yes() } else { gap.equals_zero().is_no() };
        differs.then(|| Expr::tuple([sum, EQUAL.call([n, at])]))
    };
    special.sort();
    special.dedup();
    special.iter().filter_map(piece).chain(pieces).collect()
}

/// The factors, in whole parameters alone, by which the formula for a general upper bound divides. At the true
/// bound they may cancel.
fn divisors(term: &Expr, k: &Expr, low: &Expr, high: &Expr, whole: &[Expr]) -> Vec<Expr> {
    if high.has_infinity() || !whole.iter().any(|n| term.has(n)) {
        return Vec::new();
    }
    let last = dummy(&[Property::Integer], &[term, low, high]);
    let Some((general, _)) = closed_form(term, k, low, &last) else { return Vec::new() };
    let mut found = Vec::new();
    for (base, _) in
        general.postorder().map(Expr::base_and_exponent).filter(|(_, power)| power.has_minus_sign())
    {
        let factors = factor(base);
        found.extend(factors.factors().iter().map(|factor| factor.base_and_exponent().0.clone()));
    }
    found.retain(|divisor| {
        let symbols = divisor.free_symbols();
        !symbols.is_empty()
            && symbols.into_iter().all(|n| whole.contains(&n.into()))
            && !divisor.is(Property::Nonzero).is_yes()
    });
    found.sort();
    found.dedup();
    found
}

/// A finite list that holds every whole zero of `divisor` in `n`.
fn zeros(divisor: &Expr, n: &Expr) -> Option<Vec<Expr>> {
    if Quotient::of(divisor, n).is_some() {
        let mut roots = briefly(|| cas_solve::polynomial_roots(divisor, n).ok()?)?;
        roots.retain(|root| root.has_symbols() || root.is_integer());
        return Some(roots);
    }
    // A wave of `q*pi/n`, or its difference from 1 or -1, is not 0 once the angle is acute.
    let wave = divisor.postorder().find(|part| {
        part.has(n) && (exponent_of(part).is_some() || part.args_of(SIN).or(part.args_of(COS)).is_some())
    })?;
    let t = dummy(&[], &[divisor]);
    let (offset, slope) = linear(&divisor.replace(|part| (part == wave).then(|| t.clone())), &t)?;
    matches!((offset / slope).as_i64(), Some(-1..=1)).then_some(())?;
    let turns = f::ABS.call([wave.args().last()? * n * 2 / pi()]).as_rational()?.ceiling();
    let last = turns.to_i64().filter(|last| *last <= 2 * MOST_TRIED)?;
    Some((-last..=last).map(Expr::from).collect())
}
