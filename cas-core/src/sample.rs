//! Values of symbols at which a claim is put to the test.

use crate::parts::i;
use crate::{Expr, Property, Symbol};

/// Values of the symbols for spot checks, the same on every run. Undeclared symbols are positive in the
/// even rounds, and the sizes spread as the rounds go on.
pub fn sample(symbols: &[Symbol], round: usize) -> Vec<(Expr, Expr)> {
    let value = |(place, symbol): (usize, &Symbol)| {
        let hash = ((round * 31 + place + 1) as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let hash = (hash ^ (hash >> 29)).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 24;
        let spread = Expr::from(4).pow(((hash >> 8) % (round as u64 / 4 * 2 + 1)) as i64 - round as i64 / 4);
        let (whole, symbol) = ((hash % 5) as i64 + 1, Expr::from(*symbol));
        let sizes =
            [Expr::fraction((hash % 23) as i64 * 2 + 3, 16) * spread, whole.into(), (whole + 1).into()];
        let sign = if round % 2 == 1 && (round == 1 || (hash >> 20).is_multiple_of(2)) { -1 } else { 1 };
        let is_allowed =
            |value: &Expr| Property::all().all(|p| !symbol.is(p).is_yes() || value.is(p).is_yes());
        let value = sizes.iter().flat_map(|size| [size * sign, size * -sign, size * i()]).find(is_allowed);
        (symbol, value.unwrap_or_else(Expr::zero))
    };
    symbols.iter().enumerate().map(value).collect()
}
