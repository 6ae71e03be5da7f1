//! The integrals in a solution, and exponentials of them.

use cas_core::functions::{
    ABS, APPELL_F1, ELLIPTIC_E, ELLIPTIC_F, ELLIPTIC_PI, HYP2F1, HYPER, INTEGRAL, LOG, MAX, MIN, ROOT_OF,
    ROOT_SUM, SIGN, SUBS,
};
use cas_core::parts::{exponent_of, split_factors};
use cas_core::{Expr, View, budget};
use cas_poly::RationalFunction;
use cas_rules::context::{self, Cache};
use cas_simplify::polish::expand;

use super::forms::{Fraction, collected, compact, factored, free_of, kernels, normal};
use super::jet::{self, x, y};
use super::{packs, sample};

/// The work for one antiderivative, after which it stays a quadrature.
const STEPS: u64 = 700_000;
/// A closed form may be this many times as long as its integrand, and so much more.
const GROWTH: (usize, usize) = (12, 150);

static INTEGRALS: Cache<(Expr, Expr), Expr> = Cache::new();

/// An antiderivative, in which what has no handy closed form is an `Integral`.
pub fn integral(f: &Expr, variable: &Expr) -> Expr {
    if !f.has(variable) {
        return f * variable;
    }
    if let Some(found) = super::switches::across_doublet(f, variable) {
        return found;
    }
    INTEGRALS.remembered(&(f.clone(), variable.clone()), || {
        let f = compact(f);
        let (scale, core) = split_factors(&f, variable);
        let closed = || context::quietly(|| antiderivative(&core, variable));
        let found =
            if is_hopeless(&core, variable) { None } else { budget::attempt(STEPS, closed).flatten() };
        let is_handy = |found: &Expr| {
            let is_new = |head| found.calls(head) && !core.calls(head);
            found.size() <= GROWTH.0 * core.size() + GROWTH.1
                && (found.size() <= 2 * core.size() + 40
                    || ![ELLIPTIC_F, ELLIPTIC_E, ELLIPTIC_PI, HYP2F1].into_iter().any(is_new))
                && (jet::constants(&core).is_empty() || !is_new(HYP2F1))
                && ![APPELL_F1, ROOT_SUM, ROOT_OF].into_iter().any(is_new)
                && !super::continuity::is_distrusted(found, variable)
        };
        // The integrator may spell a quadrature inside `core` differently.
        let respelled = |part: &Expr| {
            let own = part.args_of(INTEGRAL)?;
            let is_same = |given: &&Expr| {
                given
                    .args_of(INTEGRAL)
                    .is_some_and(|given| given[1] == own[1] && super::forms::vanishes(&(&given[0] - &own[0])))
            };
            core.postorder().find(is_same).cloned()
        };
        scale
            * found
                .map(|found| found.replace(respelled))
                .filter(is_handy)
                .unwrap_or_else(|| INTEGRAL.call([&core, variable]))
    })
}

/// A kink means that the variable is real.
fn antiderivative(f: &Expr, variable: &Expr) -> Option<Expr> {
    if !f.any(|part| {
        [ABS, SIGN, MAX, MIN].iter().any(|kink| part.args_of(*kink).is_some()) && part.has(variable)
    }) {
        return cas_integrate::integrate(f, variable).ok();
    }
    let real = cas_core::parts::dummy(&[cas_core::Property::Real], &[f]);
    Some(cas_integrate::integrate(&f.subs(variable, &real), &real).ok()?.subs(&real, variable))
}

/// Whether `f` holds a function that the integrator is known not to undo.
fn is_hopeless(f: &Expr, variable: &Expr) -> bool {
    f.any(|part| [HYPER, HYP2F1, SUBS].iter().any(|head| part.args_of(*head).is_some()) && part.has(variable))
}

/// `exp(u)`, with multiples of logarithms as powers.
pub fn exponential(u: &Expr) -> Expr {
    let has_logarithm = |part: &Expr| part.args_of(LOG).is_some() || as_logarithms(part).is_some();
    if !u.any(has_logarithm) {
        return u.exp();
    }
    let of_term = |term: &Expr| {
        let (varying, steady): (Vec<_>, Vec<_>) =
            term.factors().iter().partition(|factor| jet::varies(factor));
        match varying[..] {
            [call] if call.args_of(LOG).is_some() => call.args()[0].pow(Expr::product(steady)),
            _ => term.exp(),
        }
    };
    let written =
        super::forms::on_surface(u, &mut |part| as_logarithms(part).unwrap_or_else(|| part.clone()));
    Expr::product(terms(&written).iter().map(of_term))
}

fn as_logarithms(part: &Expr) -> Option<Expr> {
    matches!(part.view(), View::Call(_, [_])).then(|| packs::call("by_logarithms", &[part])).flatten()
}

/// The terms of `expr`, with constant factors multiplied into sums.
fn terms(expr: &Expr) -> Vec<Expr> {
    let of = |term: &Expr| {
        let (varying, steady): (Vec<_>, Vec<_>) =
            term.factors().iter().partition(|factor| jet::varies(factor));
        match varying[..] {
            [sum] if sum.is_sum() => {
                terms(sum).iter().map(|inner| inner * Expr::product(steady.iter().copied())).collect()
            }
            _ => vec![term.clone()],
        }
    };
    expr.terms().iter().flat_map(of).collect()
}

/// A function of `variable` whose logarithmic derivative is `rate`.
pub fn growth(rate: &Expr, variable: &Expr) -> Expr {
    let Some(fraction) = Fraction::of(rate).filter(|fraction| !fraction.value.is_zero()) else {
        return if rate.has_infinity() { rate.clone() } else { Expr::one() };
    };
    let (powers, rest) = simple_poles(&fraction, variable).unwrap_or_else(|| (Expr::one(), rate.clone()));
    up_to_a_constant(&(powers * exponential(&integral(&rest, variable))))
}

/// The product of powers that accounts for the simple poles of a rational function whose residues need no root, and
/// the rest of that function.
fn simple_poles(fraction: &Fraction, variable: &Expr) -> Option<(Expr, Expr)> {
    let (above, below) = (fraction.value.numerator(), fraction.value.denominator());
    let place = fraction.generators.variable(variable).filter(|_| kernels(&fraction.expr()).is_empty())?;
    let (mut powers, mut rest) = (Expr::one(), fraction.value.clone());
    for (factor, _) in
        below.factor().factors.into_iter().filter(|(f, count)| *count == 1 && f.has_variable(place))
    {
        let remainder = |poly: &cas_poly::Poly| {
            let (_, remainder, power) = poly.pseudo_divide(&factor, place);
            RationalFunction::new(remainder, factor.leading_coefficient_in(place).pow(power))
        };
        let residue = remainder(above)? * remainder(&below.derivative(place))?.recip()?;
        if !residue.numerator().has_variable(place) && !residue.denominator().has_variable(place) {
            powers *= fraction.generators.expr(&factor).pow(fraction.generators.expanded(&residue));
            rest -= residue * RationalFunction::new(factor.derivative(place), factor)?;
        }
    }
    Some((powers, fraction.generators.quotient(&rest)))
}

/// A short multiple of `expr`, by a factor that is constant wherever `expr` is analytic.
pub fn up_to_a_constant(expr: &Expr) -> Expr {
    let mut powers: Vec<(Expr, Expr)> = Vec::new();
    let mut pending: Vec<(Expr, Expr)> = vec![(expr.clone(), Expr::one())];
    while let Some((product, outer)) = pending.pop() {
        for factor in product.factors().iter().filter(|factor| jet::varies(factor)) {
            let (base, exponent) = factor.base_and_exponent();
            let exponent = exponent * &outer;
            let is_splittable =
                base.is_sum() && base.size() < 40 && !base.any(|part| matches!(part.view(), View::Call(..)));
            let finer = if is_splittable { factored(base) } else { base.clone() };
            if !finer.is_sum()
                && matches!(finer.view(), View::Mul(_) | View::Pow(..))
                && !jet::varies(&exponent)
            {
                pending.push((finer, exponent));
            } else if let Some(known) =
                powers.iter_mut().find(|known| known.0 == finer || finer.is_sum() && known.0 == -&finer)
            {
                known.1 += exponent;
            } else {
                powers.push((finer, exponent));
            }
        }
    }
    let mut groups: Vec<(Expr, Expr)> = Vec::new();
    for (base, exponent) in powers {
        let exponent = std::cmp::min_by_key(compact(&exponent), expand(&exponent), Expr::size);
        let exponent = if jet::varies(&base) {
            exponent
        } else {
            Expr::sum(exponent.terms().iter().filter(|term| jet::varies(term)))
        };
        let joined = |known: &Expr| {
            Some(expand(&(known * &base))).filter(|both| both.size() < known.size() + base.size())
        };
        let is_kin = |group: &&mut (Expr, Expr)| {
            group.1 == exponent && base.is_sum() && group.0.is_sum() && joined(&group.0).is_some()
        };
        match groups.iter_mut().find(is_kin) {
            Some(group) => group.0 = expand(&(&group.0 * &base)),
            None => groups.push((base, exponent)),
        }
    }
    Expr::product(groups.iter().map(|(base, exponent)| base.pow(exponent)))
}

/// `a(x)` and `g(y)` whose product is `f`.
pub fn separated(f: &Expr) -> Option<[Expr; 2]> {
    if sample::is_seen_entangled(f) {
        return None;
    }
    let by_factors = split(f).or_else(|| split(&factored(&super::roots::formal(f))));
    by_factors.or_else(|| {
        let of_y = growth(&free_of(&(f.diff(y()) / f), x())?, y());
        Some([free_of(&(f / &of_y), y())?, of_y])
    })
}

fn split(f: &Expr) -> Option<[Expr; 2]> {
    if !f.has(x()) || !f.has(y()) {
        let (of_x, of_y) = split_factors(f, y());
        return Some([of_x, of_y]);
    }
    match f.view() {
        View::Mul(factors) => factors.iter().try_fold([Expr::one(), Expr::one()], |[a, g], factor| {
            split(factor).map(|[b, h]| [a * b, g * h])
        }),
        _ if let Some(u) = exponent_of(f) => {
            let (of_x, of_y) = cas_core::parts::split_terms(&expand(u), y());
            (!of_y.has(x())).then(|| [of_x.exp(), of_y.exp()])
        }
        View::Pow(base, exponent) if !jet::varies(exponent) => {
            let parts = split(base).or_else(|| split(&factored(base)))?;
            Some(parts.map(|part| part.pow(exponent)))
        }
        _ => None,
    }
}

/// An antiderivative by `variable` in which no quadrature holds another variable.
pub fn partial_integral(f: &Expr, variable: &Expr) -> Option<Expr> {
    let is_other = |part: &Expr| part != variable && jet::is_variable(part);
    let is_sound = |found: &Expr| {
        !found.any(|part| matches!(part.args_of(INTEGRAL), Some([f, v]) if v == variable && f.any(is_other)))
    };
    Some(integral(f, variable)).filter(is_sound).or_else(|| {
        let of_term = |term: &Expr| Some(integral(term, variable)).filter(is_sound);
        let other = f.postorder().find(|part| is_other(part))?;
        Some(collected(f, other)?).filter(Expr::is_sum)?.terms().iter().map(of_term).sum()
    })
}

/// A function whose derivatives by `x` and `y` are `m` and `n`.
pub fn potential(m: &Expr, n: &Expr) -> Option<Expr> {
    let along = |(m, first): (&Expr, &Expr), (n, second): (&Expr, &Expr)| {
        let partial = partial_integral(m, first)?;
        Some(integral(&free_of(&(n - partial.diff(second)), first)?, second) + partial)
    };
    let (across, up) = ((m, x()), (n, y()));
    let (first, second) = if normal(n).size() < normal(m).size() { (up, across) } else { (across, up) };
    along(first, second).or_else(|| along(second, first))
}

/// The equation `level == C` for the constant `C`, without logarithms if `unknown` is only inside those.
pub fn level_curve(level: &Expr, unknown: &Expr, constant: &Expr) -> Expr {
    let turned = |term: Expr| match split_factors(&term, unknown) {
        (scale, call)
            if !jet::varies(&scale)
                && call.args_of(LOG).is_some_and(|u| u[0].terms().iter().all(Expr::has_minus_sign)) =>
        {
            scale * LOG.call([-&call.args()[0]])
        }
        _ => term,
    };
    let all: Vec<Expr> = terms(level).into_iter().filter(jet::varies).map(turned).collect();
    // A single inverse hyperbolic function is better undone as it is, if it has radicals and stands beside no logarithm.
    let is_radical = |part: &Expr| !part.base_and_exponent().1.is_integer() && !jet::varies(part);
    let is_single = all.iter().filter(|term| term.has(unknown)).count() == 1 && !level.calls(LOG);
    let is_kept = is_single && (level.any(is_radical) || !level.calls(cas_core::functions::ATANH));
    let written = |term: &Expr| {
        super::forms::on_surface(term, &mut |part| as_logarithms(part).unwrap_or_else(|| part.clone()))
    };
    let as_product = || {
        let all: Vec<Expr> = all
            .iter()
            .flat_map(|term| if is_kept { vec![term.clone()] } else { terms(&written(term)) })
            .collect();
        let (of_y, rest): (Vec<&Expr>, Vec<&Expr>) = all.iter().partition(|term| term.has(unknown));
        let logs: Vec<(Expr, Expr)> = of_y.iter().map(|term| split_factors(term, unknown)).collect();
        let unit = &logs.iter().find(|term| !term.0.has_minus_sign()).or(logs.first())?.0;
        if logs.iter().any(|(scale, call)| jet::varies(scale) || call.args_of(LOG).is_none()) {
            return None;
        }
        let ratios: Vec<Expr> = logs.iter().map(|(scale, _)| normal(&(scale / unit))).collect();
        let common = ratios
            .iter()
            .filter_map(Expr::as_rational)
            .fold(cas_core::Integer::ONE, |all, q| all.lcm(q.denominator()));
        let common = Expr::from(common);
        let product = Expr::product(
            logs.iter().zip(&ratios).map(|((_, call), ratio)| call.args()[0].pow(ratio * &common)),
        );
        let other = exponential(&Expr::sum(rest.iter().map(|term| compact(&(-*term * &common / unit)))));
        Some(super::curve::equation(&product, &(constant * up_to_a_constant(&other))))
    };
    as_product().unwrap_or_else(|| super::curve::equation(&Expr::sum(&all), constant))
}
