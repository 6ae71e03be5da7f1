//! Sums of hypergeometric terms to infinity, or as far as the terms go, as values of `pFq`.

use std::cmp::Ordering;

use cas_core::functions::{ABS, HYPER, LESS, LESS_EQUAL, RE};
use cas_core::parts::dummy;
use cas_core::{Expr, Property, budget};
use cas_simplify::decide::{compare, sign};
use cas_simplify::polish::normal;
use cas_simplify::univariate::coefficients;
use cas_solve::polynomial::{Radicals, any_root, roots};

use super::term::Ratio;
use crate::limit::{Side, one_sided};
use crate::packs::SUMS;

/// The series that starts with 1 and whose ratio at `j` is `z` times the `upper + j` over the `lower + j`.
#[derive(Clone)]
struct Parameters {
    upper: Vec<Expr>,
    lower: Vec<Expr>,
}

impl Parameters {
    fn shifted(&self, by: i64) -> Self {
        let shift = |all: &[Expr]| all.iter().map(|p| p + by).collect();
        Self { upper: shift(&self.upper), lower: shift(&self.lower) }
    }

    fn first_ratio(&self) -> Expr {
        Expr::product(&self.upper) / Expr::product(&self.lower)
    }

    /// The two lists of `pFq`, with `raise` added to each.
    fn lists(&self, raise: usize) -> [Expr; 2] {
        let (mut upper, mut lower) = (self.upper.clone(), self.lower.clone());
        upper.push(Expr::one());
        upper.retain(|p| lower.iter().position(|q| p == q).map(|place| lower.remove(place)).is_none());
        [upper, lower].map(|mut all| {
            all.sort_by_cached_key(|p| (p.as_rational().cloned(), p.clone()));
            Expr::list(all.iter().map(|p| p + raise))
        })
    }

    /// The table's function `name` at `r`, where the argument is `z`, if the series is in it up to a few terms.
    fn in_table(&self, name: &str, r: &Expr, z: &Expr) -> Option<Expr> {
        let look_up = |shifted: &Self| {
            let [upper, lower] = shifted.lists(0);
            SUMS.call(name, &[&upper, &lower, r]).or_else(|| {
                let (a, count) = (shifted.upper.first().filter(|_| r == z)?, shifted.upper.len());
                let is_lerch = shifted.upper.iter().all(|p| p == a) && shifted.lower == vec![a + 1; count];
                Some(a.pow(count) * SUMS.call("lerch", &[z, &count.into(), a]).filter(|_| is_lerch)?)
            })
        };
        let is_regular = |ratio: &Expr| !ratio.is_zero() && !ratio.has_infinity();
        let earlier = |back: i64| {
            let ratios: Vec<Expr> = (-back..0).map(|j| self.shifted(j).first_ratio()).collect();
            let whole = ratios.iter().all(is_regular).then(|| look_up(&self.shifted(-back)))??;
            Some(ratios.iter().fold(whole, |sum, ratio| (sum - 1) / (ratio * z)))
        };
        let later = |ahead: i64| {
            let tail = look_up(&self.shifted(ahead))?;
            Some((0..ahead).rev().fold(tail, |sum, j| 1 + self.shifted(j).first_ratio() * z * sum))
        };
        (0..12).find_map(earlier).or_else(|| (1..4).find_map(later))
    }

    /// The sum with the weights `c(j)`, which are those of a differential operator in `z`.
    fn by_closed_form(&self, z: &Expr, weights: &[Expr]) -> Option<Expr> {
        let r = dummy(&[], &[z, &Expr::list(&self.upper), &Expr::list(&self.lower), &Expr::list(weights)]);
        let (name, sign) = if z.has_minus_sign() { ("in_negative_square", -1) } else { ("in_square", 1) };
        let (form, point, degree) = match self.in_table("in_argument", &r, &r) {
            Some(form) => (form, z.clone(), 1),
            None => (self.in_table(name, &r, &(r.pow(2) * sign))?, any_root(&(z * sign), 2), 2),
        };
        let sum = weights
            .iter()
            .rev()
            .fold(Expr::zero(), |sum, weight| &r * sum.diff(&r) / degree + weight * &form);
        Some(sum.subs(&r, &point))
            .filter(|value| !value.has_infinity())
            .or_else(|| one_sided(&sum, &r, &point, Side::Left))
    }

    /// The same by falling factorials of `j`, each of which raises the parameters.
    fn by_values(&self, z: &Expr, c: &Expr, j: &Expr, degree: usize) -> Expr {
        let (mut difference, mut factor, mut sum) = (c.clone(), Expr::one(), Expr::zero());
        for order in 0..=degree {
            let ([upper, lower], weight) = (self.lists(order), normal(&difference.subs(j, Expr::zero())));
            let value = SUMS
                .call("at_value", &[&upper, &lower, z])
                .unwrap_or_else(|| HYPER.call([&upper, &lower, z]));
            if !weight.is_zero() {
                sum += weight * &factor * value;
            }
            factor *= z * Expr::product(upper.args()) / Expr::product(lower.args()) / (order + 1);
            difference = difference.subs(j, &(j + 1)) - difference;
        }
        sum
    }

    /// When the series with weights of this degree converges.
    fn convergence(&self, z: &Expr, degree: usize) -> Option<Expr> {
        let size = ABS.call([z]);
        let decay = RE.call([normal(&(Expr::sum(&self.lower) - Expr::sum(&self.upper) - degree))]);
        let is_summable = |least: i32| sign(&(&decay - least)) == Some(Ordering::Greater);
        match (self.upper.len().cmp(&self.lower.len()), compare(&size, &Expr::one())) {
            (Ordering::Less, _) | (Ordering::Equal, Some(Ordering::Less)) => Some(true.into()),
            (Ordering::Equal, Some(Ordering::Equal)) => is_summable(z.is_one().into()).then(|| true.into()),
            (Ordering::Equal, None) => {
                Some(if is_summable(1) { LESS_EQUAL } else { LESS }.call([size, 1.into()]))
            }
            _ => None,
        }
    }
}

/// The sum and the condition under which it converges.
pub(super) fn sum(term: &Expr, k: &Expr, low: &Expr, high: &Expr) -> Option<(Expr, Expr)> {
    let ratio = Ratio::of(term, k)?;
    let parameters = |factors: &[Expr]| {
        let each =
            factors.iter().map(|factor| roots(factor, k, Radicals::IfShort)).collect::<Option<Vec<_>>>()?;
        Some(each.concat().into_iter().map(|(root, _)| normal(&(low - root))).collect::<Vec<_>>())
    };
    let series = Parameters { upper: parameters(&ratio.above)?, lower: parameters(&ratio.below)? };
    let first = super::times_rational(term, &ratio.c.recip(), k).subs(k, low);
    let is_pole = |p: &Expr| p.as_i64().is_some_and(|p| (-50..=0).contains(&p));
    if series.lower.iter().any(is_pole) {
        let (rest, condition) = budget::deeper(|| sum(term, k, &(low + 1), high))?;
        return Some((term.subs(k, low) + rest, condition));
    }
    if first.is_zero()
        || first.has_infinity()
        || series.lower.iter().any(|p| p.as_i64().is_some_and(|p| p <= 0))
    {
        return None;
    }
    let (z, c) = (&ratio.scale, ratio.c.subs(k, &(k + low)));
    let weights = coefficients(&c, k)?;
    let ends = |p: &Expr| match high.has_infinity() {
        true => p.is(Property::Integer).is_yes() && p.is(Property::Nonpositive).is_yes(),
        false => normal(&(p + high - low)).as_i64().is_some_and(|spare| spare >= 0),
    };
    let condition = match series.upper.iter().any(ends) {
        true => true.into(),
        false => series.convergence(z, weights.len() - 1).filter(|_| high.has_infinity())?,
    };
    let value =
        series.by_closed_form(z, &weights).unwrap_or_else(|| series.by_values(z, &c, k, weights.len() - 1));
    let is_useful = !value.has_infinity() && (high.has_infinity() || !value.calls(HYPER));
    is_useful.then(|| (first * value, condition))
}
