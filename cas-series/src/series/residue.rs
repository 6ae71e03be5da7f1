//! Residues at poles.

use cas_core::functions::{Family, ORDER, Singularity};
use cas_core::parts::split_factors;
use cas_core::require::require_variable;
use cas_core::{Error, Expr, Result, View, budget};
use cas_simplify::decide;
use cas_simplify::polish::tidy;

use super::{remove_order, series_from};
use crate::limit::{Side, one_sided, require_point};

/// The coefficient of `1/(x - point)` in the Laurent series of `f`, which may have a pole there.
pub fn residue(f: &Expr, x: &Expr, point: &Expr) -> Result<Expr> {
    require_variable(x)?;
    require_point(point, x)?;
    let unsupported = || Error::unsupported(format!("no Laurent series of {f} is known at {point}"));
    budget::guard(|| {
        let moved = f.subs(x, &(point + x));
        let is_not_analytic =
            |part: &Expr| part.has(x) && (is_branched_or_broken(part, x) || may_be_essential(part, x));
        if point.has_infinity() || moved.any(is_not_analytic) {
            return Err(unsupported());
        }
        // A factor such as `x^n` stands outside the order term, and may raise it.
        let from = |side| {
            let series = series_from(&moved, x, &Expr::zero(), 0, side)?;
            let is_scaled =
                series.is_product() && series.calls(ORDER) && split_factors(&series, x).1.is_product();
            if is_scaled { Err(unsupported()) } else { Ok(remove_order(&series)) }
        };
        let principal = from(Side::Right)?;
        let terms: Vec<_> = principal.terms().iter().map(|term| split_factors(term, x)).collect();
        let is_whole = |power: &Expr| {
            power.is_one() || power.base_and_exponent().0 == x && power.base_and_exponent().1.is_integer()
        };
        let is_laurent = terms.iter().all(|(_, power)| is_whole(power))
            && decide::is_zero(&(&principal - from(Side::Left)?)).is_yes();
        let simple =
            terms.iter().filter(|(_, power)| *power == x.recip()).map(|(coefficient, _)| coefficient);
        is_laurent.then(|| tidy(&Expr::sum(simple))).ok_or_else(unsupported)
    })
}

/// Whether the outermost operation has no complex derivative, or a branch point or cut at 0. A series along the
/// real line shows neither.
fn is_branched_or_broken(part: &Expr, x: &Expr) -> bool {
    matches!(part.view(), View::Call(f, _) if matches!(f.family(), Family::ComplexPart | Family::Stepped))
        || part.singularities().iter().flatten().any(|one| meets_cut(one, x))
}

fn meets_cut(singularity: &Singularity, x: &Expr) -> bool {
    let Singularity::Cut(u) = singularity else { return false };
    let there = one_sided(u, x, &Expr::zero(), Side::Right);
    u.has(x)
        && there
            .is_none_or(|there| there.has_infinity() || decide::sign(&there).is_some_and(|side| side.is_le()))
}

/// A series along the real line says nothing of `exp(-1/x^2)`, or of any function of what has a pole.
fn may_be_essential(part: &Expr, x: &Expr) -> bool {
    let arguments = match part.view() {
        View::Call(_, arguments) => arguments,
        View::Pow(_, exponent) => std::slice::from_ref(exponent),
        _ => return false,
    };
    let is_bounded =
        |z: &Expr| one_sided(z, x, &Expr::zero(), Side::Right).is_some_and(|at| !at.has_infinity());
    !arguments.iter().all(|z| !z.has(x) || is_bounded(z))
}
