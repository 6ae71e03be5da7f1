//! Derivatives at the joins of a `Piecewise`, as limits of difference quotients.

use cas_core::effort::tried;
use cas_core::functions::{DERIVATIVE, EQUAL, PIECEWISE};
use cas_core::{Constant, Expr, Property};
use cas_simplify::decide::is_zero;

use super::{Side, one_sided};

/// The expression with a value for each piece `(Derivative(f, x), x == point)`, where the limits are found.
pub fn settle_joins(expr: &Expr) -> Expr {
    if !expr.calls(PIECEWISE) || !expr.calls(DERIVATIVE) {
        return expr.clone();
    }
    expr.map_bottom_up(|part| {
        let Some(pieces) = part.args_of(PIECEWISE) else { return part };
        PIECEWISE.call(
            pieces.iter().flat_map(|piece| tried(|| settled(piece)).unwrap_or_else(|| vec![piece.clone()])),
        )
    })
}

fn settled(piece: &Expr) -> Option<Vec<Expr>> {
    let [undone, condition] = piece.args() else { return None };
    let ([f, x], [_, _]) = (undone.args_of(DERIVATIVE)?, condition.args_of(EQUAL)?) else { return None };
    // Where a join is one of infinitely many, the solver gives only a period's.
    cas_simplify::univariate::Quotient::of(&cas_solve::residual(condition).ok()?, x)?;
    let at = |point: &Expr| {
        let value = Some(f.subs(x, point)).filter(|value| !value.has_infinity())?;
        let quotient = (f - value) / (x - point);
        let [left, right] = [Side::Left, Side::Right].map(|side| one_sided(&quotient, x, point, side));
        let (left, right) = (left?, right?);
        let is_smooth = match left.has_infinity() || right.has_infinity() {
            true => false,
            false => Some(is_zero(&(&left - &right)))
                .filter(|verdict| {
                    verdict.is_yes() || !left.has_symbols() && !right.has_symbols() && verdict.is_no()
                })?
                .is_yes(),
        };
        Some(Expr::tuple([if is_smooth { right } else { Constant::Nan.into() }, EQUAL.call([x, point])]))
    };
    let points = cas_solve::solve(condition, x).ok()?;
    points.iter().map(|point| (!point.is(Property::Real).is_no()).then(|| at(point))?).collect()
}
