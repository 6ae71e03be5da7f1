//! Sums and products.

mod check;
mod convergence;
mod exceptions;
mod hypergeometric;
mod product;
mod ranges;
pub mod rational;
pub(crate) mod term;

use cas_core::decimals::as_exact_as;
use cas_core::effort::tried;
use cas_core::functions::{AND, COS, Family, HYPER, PIECEWISE, SIN, SUM, Singularity};
use cas_core::parts::{dummy, infinite_sign, infinity, log, split_factors};
use cas_core::require::{require_scalar, require_variable};
use cas_core::{Error, Expr, Property, Result, View, budget, decimals, parts};
use cas_simplify::polish::{expand, factor, normal, tidy};
use cas_simplify::tables::NAMES;
use cas_simplify::univariate::Quotient;
use cas_simplify::{complex_parts, decide, polish};
use check::agrees;
use exceptions::exceptions;
use ranges::{by_residue_classes, by_tails};
use term::Ratio;

use crate::limit::{Approach, Side, approach, one_sided};
use crate::packs::SUMS;

pub use convergence::is_convergent;
pub use product::product;

/// So many terms are added without a look for a formula, and so many if there is none.
const FEW_TERMS: i64 = 500;
const MOST_TERMS: i64 = 1_000_000;

/// The sum of `term` for `k` from `low` to `high`, or an unevaluated `Sum`. A divergent sum is an infinity
/// or a `domain` error. If `high` is below `low - 1`, it is minus the sum over the numbers between them.
///
/// ```
/// use cas_core::Expr;
///
/// let sum = cas_series::summation(&"1/k^2".parse()?, &Expr::symbol("k"), &Expr::one(), &"oo".parse()?)?;
/// assert_eq!(sum.to_string(), "pi**2/6");
/// # Ok::<(), cas_core::Error>(())
/// ```
pub fn summation(term: &Expr, k: &Expr, low: &Expr, high: &Expr) -> Result<Expr> {
    let count = require_range(term, k, low, high)?;
    budget::guard(|| {
        let unevaluated = || SUM.call([term, &Expr::tuple([k, low, high])]);
        let directly = |count| Ok(Expr::sum(each_term(term, k, low, count)?));
        match count {
            Some(..0) => return Ok(-summation(term, k, &(high + 1), &(low - 1))?),
            Some(count @ 0..=FEW_TERMS) => return directly(count),
            _ if infinite_sign(low) == Some(1) || infinite_sign(high) == Some(-1) => return Ok(unevaluated()),
            _ if low.has_infinity() && ranges::by_delta(term, k, low, high).is_none() => {
                let middle = if high.has_infinity() { Expr::zero() } else { high.clone() };
                let halves = [
                    summation(&term.subs(k, &-k), k, &-&middle, &infinity())?,
                    summation(term, k, &(middle + 1), high)?,
                ];
                let sum = Expr::sum(&halves);
                return match infinite_sign(&sum) {
                    None if sum.has_infinity() && !sum.calls(SUM) => Err(diverges()),
                    _ => Ok(if sum.calls(SUM) { unevaluated() } else { tidy(&expand(&sum)) }),
                };
            }
            _ => {}
        }
        if let Some(value) = ranges::by_delta(term, k, low, high) {
            return Ok(value);
        }
        let j = index(term, low, high);
        let exact = decimals::exact(term).subs(k, &j);
        let is_regular = require_no_pole(&exact, &j, low, high, k)?;
        let found = is_regular
            .then(|| closed_form(&exact, &j, low, high))
            .flatten()
            .filter(|(value, _)| agrees(value, &exact, &j, low, high, Expr::sum));
        match (found, count) {
            (Some((value, condition)), _) => {
                let value = for_whole_bounds(shortest(&value), [low, high]);
                let mut pieces = exceptions(&value, &exact, &j, low, high, &unevaluated());
                let value = as_exact_as(value, term)?;
                pieces.extend([Expr::tuple([value, condition]), Expr::tuple([unevaluated(), true.into()])]);
                Ok(PIECEWISE.call(pieces))
            }
            (None, Some(count @ ..=MOST_TERMS)) => directly(count),
            (None, None) if high.has_infinity() => {
                divergence(&exact, &j).unwrap_or_else(|| Ok(unevaluated()))
            }
            (None, _) => Ok(unevaluated()),
        }
    })
}

/// The number of terms, if it is a number.
fn require_range(term: &Expr, k: &Expr, low: &Expr, high: &Expr) -> Result<Option<i64>> {
    require_variable(k)?;
    require_scalar(term)?;
    for bound in [low, high] {
        require_scalar(bound)?;
        if infinite_sign(bound).is_none()
            && (bound.has_infinity() || !bound.has_symbols() && !bound.is_integer())
        {
            return Err(Error::domain(format!("a bound must be an integer or infinite, unlike {bound}")));
        }
    }
    Ok((high - low + 1).as_i64())
}

fn index(term: &Expr, low: &Expr, high: &Expr) -> Expr {
    let signs = [Property::Positive, Property::Nonnegative].into_iter().filter(|sign| low.is(*sign).is_yes());
    dummy(&signs.chain([Property::Integer]).collect::<Vec<_>>(), &[term, low, high])
}

fn no_value(k: &Expr, at: &Expr) -> Error {
    Error::domain(format!("the term has no finite value at {k} = {at}"))
}

fn diverges() -> Error {
    Error::domain("the sum diverges")
}

pub fn each_term(term: &Expr, k: &Expr, low: &Expr, count: i64) -> Result<Vec<Expr>> {
    let at = |point: Expr| {
        budget::tick();
        let value = term.subs(k, &point);
        // An inner sum may have numbers for its bounds now.
        let value = value.replace(|part| {
            let [inner, range] = part.args_of(SUM)? else { return None };
            let [j, low, high] = range.as_items()? else { return None };
            summation(inner, j, low, high).ok()
        });
        if value.has_infinity() && !term.has_infinity() { Err(no_value(k, &point)) } else { Ok(value) }
    };
    (0..count).map(|step| at(low + step)).collect()
}

/// The whole roots of `expr` in the range; of a periodic one, those of the first periods. `None` if it cannot be
/// solved.
fn whole_roots(expr: &Expr, k: &Expr, low: &Expr, high: &Expr) -> Option<Vec<Expr>> {
    if expr.is(Property::Nonzero).is_yes() {
        return Some(Vec::new());
    }
    let offset = dummy(&[Property::Integer, Property::Nonnegative], &[expr]);
    let roots =
        cas_rules::context::quietly(|| cas_solve::solve(&expr.subs(k, &(low + &offset)), &offset)).ok()?;
    let mut roots: Vec<Expr> = roots.iter().map(|root| normal(&(root + low))).collect();
    let is_at_most = |a: &Expr, b: &Expr| decide::compare(a, b).is_some_and(|order| order.is_le());
    roots.retain(|root| {
        let is_whole = root.is_integer() || root == low || root == high;
        is_whole && (root == high || is_at_most(low, root)) && (is_at_most(root, high) || root == low)
    });
    Some(roots)
}

/// Whether the zeros move with a parameter or a function of the user's, so that in general none is whole.
fn is_generic(expr: &Expr, k: &Expr) -> bool {
    let is_free = |part: &Expr| match part.view() {
        View::Symbol(_) => part != k && !part.is(Property::Integer).is_yes(),
        View::Call(function, _) => function.is_arbitrary(),
        _ => false,
    };
    expr.any(is_free)
}

/// Refuses a term that has no value somewhere in the range. `false` if that could not be ruled out.
fn require_no_pole(term: &Expr, j: &Expr, low: &Expr, high: &Expr, k: &Expr) -> Result<bool> {
    // Far enough out for any argument that falls to have reached its poles, unless its start is vast.
    let last = if high.has_infinity() { low + 1000 } else { high.clone() };
    let (mut candidates, mut is_known) = (vec![low.clone()], true);
    for part in term.postorder().filter(|part| part.has(j) && !term.calls(PIECEWISE)) {
        let is_root =
            matches!(part.view(), View::Pow(_, exponent) if exponent.is(Property::Positive).is_yes());
        for singularity in part.singularities().iter().flatten() {
            let u = singularity.expr();
            match singularity {
                _ if !u.has(j) || u.is(Property::Positive).is_yes() => {}
                // A linear argument that meets a pole inside the range meets one at an end.
                Singularity::Poles(_) => candidates.push(last.clone()),
                Singularity::Pole(_) | Singularity::Cut(_) if !is_root => {
                    for factor in u.factors().iter().filter(|factor| factor.has(j)) {
                        let base = factor.base_and_exponent().0;
                        if matches!(base.view(), View::Call(g, _) if matches!(g.family(), Family::Gamma | Family::Factorial))
                        {
                            candidates.push(last.clone());
                            continue;
                        }
                        let roots = whole_roots(factor, j, low, high);
                        is_known &= roots.is_some() || is_generic(factor, j);
                        candidates.extend(roots.into_iter().flatten());
                    }
                }
                _ => {}
            }
        }
    }
    let pole =
        candidates.into_iter().find(|point| !term.has_infinity() && term.subs(j, point).has_infinity());
    pole.map_or(Ok(is_known), |point| Err(no_value(k, &point)))
}

fn shortest(value: &Expr) -> Expr {
    let tidied = tidy(value);
    let factored =
        if tidied.has_symbols() && !tidied.has_infinity() { factor(&tidied) } else { tidied.clone() };
    std::cmp::min_by_key(factored, tidied, Expr::size)
}

/// A shorter form that holds because the bounds are integers, such as 1 for `(1/p)^n*p^n`.
fn for_whole_bounds(value: Expr, bounds: [&Expr; 2]) -> Expr {
    let whole = |bound: &Expr| {
        let n = Expr::sum(bound.terms().iter().filter(|term| !term.is_integer())).as_symbol()?;
        let whole = n.assuming(n.assumptions().and(Property::Integer)?);
        (whole != n).then(|| (Expr::from(n), Expr::from(whole)))
    };
    let pairs: Vec<_> = bounds.into_iter().filter_map(whole).collect();
    if pairs.is_empty() {
        return value;
    }
    let back: Vec<_> = pairs.iter().map(|(n, whole)| (whole.clone(), n.clone())).collect();
    let shorter = polish::simplify(&value.subs_all(&pairs)).subs_all(&back);
    std::cmp::min_by_key(value, shorter, Expr::size)
}

/// `term*multiplier`, with the rational factors cancelled.
fn times_rational(term: &Expr, multiplier: &Expr, k: &Expr) -> Expr {
    let (rational, rest) = split_rational(term, k);
    factor(&normal(&(rational * multiplier))) * rest
}

fn split_rational(term: &Expr, k: &Expr) -> (Expr, Expr) {
    let (rational, rest): (Vec<_>, Vec<_>) =
        term.factors().iter().partition(|part| Quotient::of(part, k).is_some());
    (Expr::product(rational), Expr::product(rest))
}

/// A finite value, and the condition under which the sum has it.
fn closed_form(term: &Expr, k: &Expr, low: &Expr, high: &Expr) -> Option<(Expr, Expr)> {
    let (constant, term) = split_factors(term, k);
    if term.is_one() {
        let value = if constant.is_zero() {
            Some(constant)
        } else {
            (!high.has_infinity()).then(|| constant * (high - low + 1))
        };
        return Some((value?, true.into()));
    }
    let always = [
        from_table,
        from_partial_sums,
        by_gosper,
        rational::sum,
        by_pairs,
        by_telescoping,
        by_residue_classes,
    ];
    let value = always
        .into_iter()
        .find_map(|method| tried(|| method(&term, k, low, high)).filter(|value| !value.has_infinity()));
    let (value, condition) = value.map(|value| (value, true.into())).or_else(|| {
        let whole = tried(|| hypergeometric::sum(&term, k, low, high));
        let is_closed = |found: &(Expr, Expr)| !found.0.calls(HYPER);
        whole
            .clone()
            .filter(is_closed)
            .or_else(|| termwise(&term, k, low, high).filter(|found| whole.is_none() || is_closed(found)))
            .or(whole)
            .or_else(|| tried(|| Some((by_tails(&term, k, low, high)?, true.into()))))
            .or_else(|| {
                let entry = SUMS.call("conditional", &[&term.subs(k, &NAMES.variable)])?;
                (low.is_one() && high.has_infinity())
                    .then(|| (entry.args()[0].clone(), entry.args()[1].clone()))
            })
    })?;
    Some((constant * value, condition))
}

fn from_partial_sums(term: &Expr, k: &Expr, low: &Expr, high: &Expr) -> Option<Expr> {
    let partial = SUMS.call("partial", &[&term.subs(k, &NAMES.variable)]).filter(|_| !high.has_infinity())?;
    let divisor = cas_simplify::numerator_and_denominator(&partial).1;
    let at = |point: &Expr| partial.subs(&NAMES.variable, point);
    decide::is_zero(&divisor).is_no().then(|| at(high) - at(&(low - 1)))
}

fn termwise(term: &Expr, k: &Expr, low: &Expr, high: &Expr) -> Option<(Expr, Expr)> {
    let (rational, rest) = split_rational(term, k);
    let fractions = cas_simplify::apart(&rational, k).ok()?;
    let is_wave = |part: &Expr| part.has(k) && (part.args_of(SIN).is_some() || part.args_of(COS).is_some());
    let parts: Vec<Expr> = if fractions.is_sum() {
        fractions.terms().iter().map(|fraction| fraction * &rest).collect()
    } else if term.any(is_wave) && !rest.is_sum() {
        return by_exponentials(term, k, low, high);
    } else {
        let expanded = if rest.is_sum() { rest } else { expand(&rest) };
        expanded.is_sum().then(|| expanded.terms().iter().map(|part| part * &rational).collect())?
    };
    let sums = budget::deeper(|| {
        parts.iter().map(|part| closed_form(part, k, low, high)).collect::<Option<Vec<_>>>()
    })?;
    Some((Expr::sum(sums.iter().map(|sum| &sum.0)), AND.call(sums.iter().map(|sum| &sum.1))))
}

/// Sines and cosines are sums of geometric terms.
fn by_exponentials(term: &Expr, k: &Expr, low: &Expr, high: &Expr) -> Option<(Expr, Expr)> {
    let i = parts::i();
    let exponential = expand(&term.map_bottom_up(|part| match part.args_of(SIN).or(part.args_of(COS)) {
        Some([z]) if z.has(k) && part.args_of(SIN).is_some() => ((&i * z).exp() - (-&i * z).exp()) / 2 / &i,
        Some([z]) if z.has(k) => ((&i * z).exp() + (-&i * z).exp()) / 2,
        _ => part,
    }));
    let (value, condition) = closed_form(&exponential, k, low, high)?;
    let real = Expr::list([term, low, high])
        .free_symbols()
        .into_iter()
        .all(|s| Expr::from(s).is(Property::Real).is_yes());
    let plain = (real && !term.has(&i)).then(|| complex_parts(&value, k)).flatten().map(|(re, _)| tidy(&re));
    Some((
        plain.filter(|re| !re.calls(cas_core::functions::RE) && re.size() < value.size()).unwrap_or(value),
        condition,
    ))
}

fn from_table(term: &Expr, k: &Expr, low: &Expr, high: &Expr) -> Option<Expr> {
    let start = low.as_i64().filter(|start| start.abs() < FEW_TERMS && high.has_infinity())?;
    let from = |first: i64| {
        let (constant, varying) =
            split_factors(&term.subs(k, &(&NAMES.variable + (first - 1))), &NAMES.variable);
        let part = |from: i64, to: i64| each_term(term, k, &from.into(), to - from).ok().map(Expr::sum);
        Some(constant * SUMS.call("infinite", &[&varying])? + part(start, first)? - part(first, start)?)
    };
    from(1).or_else(|| from(start))
}

fn by_gosper(term: &Expr, k: &Expr, low: &Expr, high: &Expr) -> Option<Expr> {
    let certificate = Ratio::of(term, k)?.certificate(k)?;
    let (before, after) =
        (times_rational(term, &certificate, k), times_rational(term, &(certificate + 1), k));
    let finite = |value: Expr| (!value.has_infinity()).then_some(value);
    let start = finite(before.subs(k, low)).or_else(|| finite(after.subs(k, low) - term.subs(k, low)))?;
    let end = match high.has_infinity() {
        true => one_sided(&after, k, high, Side::Left),
        false => finite(after.subs(k, high)).or_else(|| Some(before.subs(k, &(high + 1)))),
    };
    Some(end? - start)
}

/// An alternating rational series, two terms at a time.
fn by_pairs(term: &Expr, k: &Expr, low: &Expr, high: &Expr) -> Option<Expr> {
    let (size, signs) = split_rational(term, k);
    let ratio = Ratio::of(&signs, k)
        .filter(|ratio| ratio.above.is_empty() && ratio.below.is_empty() && ratio.c.is_one())?;
    if !high.has_infinity() || ratio.scale.as_i64() != Some(-1) || rational::poles(&size, k)?.1 < 1 {
        return None;
    }
    let pair = size.subs(k, &(low + 2 * k)) - size.subs(k, &(low + 2 * k + 1));
    Some(signs.subs(k, low) * rational::sum(&pair, k, &Expr::zero(), high)?)
}

/// Terms that cancel against others a few steps on.
fn by_telescoping(term: &Expr, k: &Expr, low: &Expr, high: &Expr) -> Option<Expr> {
    let opened =
        term.replace(|part| Some(log(&factor(&normal(&part.args_of(cas_core::functions::LOG)?[0])))));
    let opened = cas_simplify::expand_log(&opened, None).ok()?;
    let opened = if opened.is_sum() { opened } else { expand(&cas_simplify::radsimp(&opened, None).ok()?) };
    // The term is the forward difference of `primitive`, plus the sum of `rest`.
    let (mut primitive, mut rest) = (Expr::zero(), Vec::<(Expr, Expr)>::new());
    for (factor, part) in expand(&opened).terms().iter().map(|part| split_factors(part, k)) {
        let at = |base: &Expr, shift: i64| expand(&base.subs(k, &(k + shift)));
        match rest
            .iter_mut()
            .find_map(|known| Some(((-6..=6).find(|shift| at(&known.1, *shift) == part)?, known)))
        {
            Some((shift, known)) => {
                let between = |range: std::ops::Range<i64>| Expr::sum(range.map(|j| at(&known.1, j)));
                primitive += &factor * (between(0..shift) - between(shift..0));
                known.0 += factor;
            }
            None => rest.push((factor, part)),
        }
    }
    if !rest.iter().all(|(factor, _)| factor.is_zero()) {
        return None;
    }
    let end = if high.has_infinity() {
        one_sided(&primitive, k, high, Side::Left)?
    } else {
        primitive.subs(k, &(high + 1))
    };
    Some(end - primitive.subs(k, low))
}

/// The infinity or error of a series whose terms do not vanish, or vanish no faster than `1/(k*log(k))`.
pub fn divergence(term: &Expr, k: &Expr) -> Option<Result<Expr>> {
    let far = |expr: &Expr| approach(expr, k, &infinity(), Side::Left);
    match far(&(term * k * log(k))) {
        Some(Approach::Tends(value)) if value.is_zero() => return None,
        Some(Approach::Tends(value)) => {
            return match decide::sign(&value) {
                Some(sign) => Some(Ok(infinity() * sign as i32)),
                None => (!value.has_symbols()).then(|| Err(diverges())),
            };
        }
        _ => {}
    }
    match far(term)? {
        Approach::Oscillates => Some(Err(diverges())),
        Approach::Tends(_) => None,
    }
}
