//! A proof in ball arithmetic that a function has no zero inside an interval, for those that cannot be solved.

use cas_core::{Expr, Symbol};
use cas_number::ball::{Complex, Real, with_precision};
use cas_simplify::decide::is_zero;

const MOST_CELLS: usize = 2000;
const DEEPEST: u32 = 40;

/// `true` is a proof. The function may vanish at an end, if its slope does not.
pub(crate) fn has_no_zero(f: &Expr, x: &Expr, low: &Expr, high: &Expr) -> bool {
    x.as_symbol().is_some_and(|symbol| with_precision(96, || search(f, symbol, [low, high])).is_some())
}

fn search(f: &Expr, x: Symbol, ends: [&Expr; 2]) -> Option<()> {
    let [low, high] = ends.map(|end| Some(end.enclosure(x, &Complex::UNKNOWN).filter(Complex::is_real)?.re));
    let slope = f.diff(&x.into());
    let vanishes = ends.map(|end| is_zero(&f.subs(&x.into(), end)).is_yes());
    let mut cells: Vec<([Real; 2], [bool; 2], u32)> = vec![([low?, high?], vanishes, 0)];
    for _ in 0..MOST_CELLS {
        let Some(([left, right], vanishes, depth)) = cells.pop() else { return Some(()) };
        let cell = Complex::from(left.union(&right));
        let avoids_zero =
            |g: &Expr| g.enclosure(x, &cell).map(|ball| ball.is_finite() && !ball.contains_zero());
        let is_continuous = || f.enclosure(x, &cell).is_some_and(|ball| ball.is_real() && ball.is_finite());
        if avoids_zero(f)? || vanishes[0] != vanishes[1] && is_continuous() && avoids_zero(&slope)? {
            continue;
        }
        let middle = Some((&left + &right).shift(-1).midpoint()).filter(|_| depth < DEEPEST)?;
        cells.push(([left, middle.clone()], [vanishes[0], false], depth + 1));
        cells.push(([middle, right], [false, vanishes[1]], depth + 1));
    }
    None
}
