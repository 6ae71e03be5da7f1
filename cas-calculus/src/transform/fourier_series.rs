//! Fourier series, as a constant and a `Sum` over the harmonics.

use cas_core::functions::{COS, EQUAL, PIECEWISE, SIN, SUM};
use cas_core::parts::{infinity, pi};
use cas_core::{Assumptions, Error, Expr, Property, Result, budget};
use cas_simplify::polish::{expand, tidy};

use crate::{definite_integral, evaluate};

/// So many harmonics in a row may vanish before a series is taken to have ended.
const LONGEST_GAP: usize = 200;

/// The series of the function that is `f` from `low` to `high`, and has that period.
pub fn fourier_series(f: &Expr, x: &Expr, low: &Expr, high: &Expr) -> Result<Expr> {
    if low.has_infinity() || high.has_infinity() || low == high {
        return Err(Error::domain("the period must be finite, and not 0"));
    }
    budget::guard(|| {
        let name =
            Expr::fresh_symbol("n", &[f, x, low, high]).as_symbol().expect("a fresh symbol is a symbol");
        let n = Expr::from(
            name.assuming(Assumptions::from(Property::Positive).and(Property::Integer).unwrap_or_default()),
        );
        let (period, mean) = (high - low, |g: &Expr| Ok(definite_integral(g, x, low, high)? / (high - low)));
        let angle = 2 * pi() * &n * x / period;
        let harmonic = |angle: &Expr| {
            let part = |wave: Expr| Ok::<_, Error>(tidy(&(2 * mean(&(f * &wave))?)) * wave);
            Ok::<_, Error>(part(COS.call([angle]))? + part(SIN.call([angle]))?)
        };
        let term = harmonic(&angle)?;
        let (general, places) = resonances(&term, &n);
        let own = |place: &Expr| harmonic(&angle.subs(&n, place));
        let waves = if general.is_zero() {
            places.iter().map(own).sum::<Result<Expr>>()?
        } else {
            let piece = |place: &Expr| Ok(Expr::tuple([own(place)?, EQUAL.call([&n, place])]));
            let mut pieces = places.iter().map(piece).collect::<Result<Vec<_>>>()?;
            pieces.push(Expr::tuple([general, true.into()]));
            SUM.call([PIECEWISE.call(pieces), Expr::tuple([n.clone(), Expr::one(), infinity()])])
        };
        Ok(tidy(&mean(f)?) + waves)
    })
}

/// The general form of a harmonic, and the numbers `n` at which it fails: those of its cases and of its poles.
fn resonances(term: &Expr, n: &Expr) -> (Expr, Vec<Expr>) {
    let mut places = Vec::new();
    let general = term.replace(|part| match part.args_of(EQUAL) {
        Some([left, place]) if left == n && place.is_integer() => {
            places.push(place.clone());
            Some(false.into())
        }
        _ => None,
    });
    for (base, exponent) in general.postorder().map(Expr::base_and_exponent) {
        if exponent.has_minus_sign() && base.has(n) {
            places.extend(cas_solve::polynomial_roots(base, n).ok().flatten().unwrap_or_default());
        }
    }
    places.retain(|place| place.as_i64().is_some_and(|place| place > 0));
    places.sort_by_key(Expr::as_i64);
    places.dedup();
    (general, places)
}

/// The first `count` terms of a series that are not 0. What stands beside its infinite `Sum` is the first.
pub fn truncate(series: &Expr, count: usize) -> Result<Expr> {
    let is_endless =
        |part: &&Expr| part.args_of(SUM).is_some_and(|args| args[1].args().get(2) == Some(&infinity()));
    let mut sums = series.postorder().filter(is_endless);
    let Some(sum) = sums.next() else { return Ok(if count == 0 { Expr::zero() } else { series.clone() }) };
    let ([term, range], None) = (sum.args(), sums.next()) else {
        return Err(Error::unsupported("a series can be truncated only if it has one infinite Sum"));
    };
    budget::guard(|| {
        let constant = series.subs(sum, Expr::zero());
        let (mut kept, mut gap) = (Vec::from_iter((!constant.is_zero()).then(|| constant.clone())), 0);
        for step in 0.. {
            if kept.len() >= count || gap > LONGEST_GAP {
                break;
            }
            let own = evaluate(&term.subs(&range.args()[0], &(&range.args()[1] + step)))?;
            if own.has_infinity() {
                return Err(Error::unsupported(format!(
                    "the general term has no value for {} = {}",
                    range.args()[0],
                    &range.args()[1] + step
                )));
            }
            let own = expand(&(series.subs(sum, &own) - &constant));
            gap = if own.is_zero() { gap + 1 } else { 0 };
            kept.extend((!own.is_zero()).then_some(own));
        }
        Ok(Expr::sum(kept.iter().take(count)))
    })
}
