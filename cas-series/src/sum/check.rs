//! Compares a formula for a sum or product with its terms, at small values of the bounds.

use cas_core::Expr;
use cas_core::effort::briefly;
use cas_core::sample::sample;
use cas_simplify::decide;

use super::each_term;

/// Whether a formula with symbols in its bounds is right where those are small numbers.
pub(super) fn agrees(
    value: &Expr,
    term: &Expr,
    k: &Expr,
    low: &Expr,
    high: &Expr,
    combine: fn(Vec<Expr>) -> Expr,
) -> bool {
    let (in_bounds, others) = ((high - low).free_symbols(), Expr::list([term, low, high]).free_symbols());
    let others: Vec<_> = others.into_iter().filter(|symbol| Some(*symbol) != k.as_symbol()).collect();
    let differs = |round: usize| {
        let mut values: Vec<(Expr, Expr)> = in_bounds
            .iter()
            .map(|n| ((*n).into(), (round + if low.has(&(*n).into()) { 1 } else { 3 }).into()))
            .collect();
        values.extend(sample(&others, 2 * (round % 2)));
        if !values.iter().all(|(symbol, _)| cas_solve::is_allowed(symbol, &symbol.subs_all(&values))) {
            return None;
        }
        let count = (high - low + 1).subs_all(&values).as_i64().filter(|count| (0..100).contains(count))?;
        let direct = decide::number(&combine(
            each_term(&term.subs_all(&values), k, &low.subs_all(&values), count).ok()?,
        ))?;
        let formula = decide::number(&value.subs_all(&values));
        Some(formula.is_none_or(|formula| (formula - direct).norm() > 1e-10 * direct.norm().max(1e-10)))
    };
    high.has_infinity()
        || in_bounds.is_empty()
        || !(0..4).any(|round| briefly(|| differs(round)) == Some(true))
}
