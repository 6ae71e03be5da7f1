//! Changes of variable.

use cas_core::{Expr, Integer, Rational, View};

use crate::names::{NAMES, split_constant, varies, x};
use crate::polynomial::{compact, normal};
use crate::shape::{degree, is_rational};
use crate::trig::{by_powers, shorten};

/// Makes the replacements `[old, new, old, new, ...]` at once, of whole nodes only.
pub(crate) fn replace(expr: &Expr, pairs: &[Expr]) -> Expr {
    expr.replace(|part| pairs.chunks_exact(2).find(|pair| pair[0] == *part).map(|pair| pair[1].clone()))
}

/// Puts `new` for `x` after the replacements, and brings each rational part that had a bare `x` to its
/// normal form.
pub(crate) fn change(expr: &Expr, new: &Expr, known: &dyn Fn(&Expr) -> Option<Expr>) -> Expr {
    expr.replace(|part| {
        if !varies(part) {
            return Some(part.clone());
        }
        known(part).or_else(|| {
            let is_plain = is_rational(part) && !part.is_product() && !matches!(part.view(), View::Pow(..));
            is_plain.then(|| {
                let mut is_mixed = false;
                let changed = part.replace(|inner| {
                    known(inner).or_else(|| (inner == x()).then(|| new.clone()).inspect(|_| is_mixed = true))
                });
                if is_mixed && part != x() { tidy_rational(&changed) } else { changed }
            })
        })
    })
}

fn tidy_rational(expr: &Expr) -> Expr {
    if !is_rational(expr) {
        return expr.clone();
    }
    let factored = normal(expr);
    if degree(expr).is_some() {
        std::cmp::min_by_key(by_powers(expr), factored, Expr::size)
    } else {
        factored
    }
}

/// The exponents with which `x` occurs.
fn exponents(expr: &Expr, found: &mut Vec<Expr>) {
    let (base, exponent) = expr.base_and_exponent();
    if base == x() && !varies(exponent) {
        found.extend((!found.contains(exponent)).then(|| exponent.clone()));
    } else if varies(expr) {
        cas_core::budget::tick();
        cas_core::budget::deeper(|| expr.args().iter().for_each(|arg| exponents(arg, found)));
    }
}

/// The greatest `k` such that `expr` is a function of integer powers of `x^k`; negative if all of them are.
pub(crate) fn common_exponent(expr: &Expr) -> Option<Expr> {
    let mut found = Vec::new();
    exponents(expr, &mut found);
    let unit = found.iter().min_by_key(|exponent| (exponent.size(), exponent.has_minus_sign()))?;
    let ratios: Vec<Rational> = found
        .iter()
        .map(|exponent| normal(&(exponent / unit)).as_rational().cloned())
        .collect::<Option<_>>()?;
    let common = unit * ratios.iter().fold(Rational::ZERO, |all, ratio| all.gcd(ratio));
    Some(if common.has_minus_sign() && ratios.iter().any(Rational::is_negative) { -common } else { common })
}

/// Puts `x` for `x^k`.
pub(crate) fn deflate(expr: &Expr, k: &Expr) -> Expr {
    expr.replace(|part| {
        let (base, exponent) = part.base_and_exponent();
        if base == x() && !varies(exponent) {
            Some(x().pow(normal(&(exponent / k))))
        } else {
            (!varies(part)).then(|| part.clone())
        }
    })
}

/// The linear sums inside `expr` that are more than a factor or its base, those in a function or a root first.
pub(crate) fn inner_linear_forms(expr: &Expr) -> Vec<Expr> {
    let is_linear = |part: &&Expr| degree(part) == Some(1) && part.is_sum();
    let inner = expr.factors().iter().filter(|factor| !is_linear(&factor.base_and_exponent().0));
    let mut found: Vec<Expr> = Vec::new();
    for factor in inner {
        for part in factor
            .preorder()
            .filter(|part| is_linear(part) && !found.contains(part))
            .cloned()
            .collect::<Vec<_>>()
        {
            found.push(part);
        }
    }
    found
}

/// The radicands in `expr`, innermost first, each with the common denominator of its exponents.
pub(crate) fn radicands(expr: &Expr) -> Vec<Expr> {
    let mut found: Vec<(&Expr, Integer)> = Vec::new();
    for part in expr.postorder() {
        if let View::Pow(base, exponent) = part.view()
            && let Some(exponent) =
                exponent.as_rational().filter(|exponent| !exponent.is_integer() && varies(base))
        {
            match found.iter_mut().find(|(known, _)| *known == base) {
                Some((_, order)) => *order = order.lcm(exponent.denominator()),
                None => found.push((base, exponent.denominator().clone())),
            }
        }
    }
    found.into_iter().map(|(base, order)| Expr::list([base.clone(), order.into()])).collect()
}

/// Puts `x^order` for `radicand`, also under its roots, and `inverse` for any other `x`.
pub(crate) fn rationalise(expr: &Expr, radicand: &Expr, order: &Expr, inverse: &Expr) -> Expr {
    change(expr, inverse, &|part| {
        let (base, exponent) = if part == radicand { (part, &Expr::one()) } else { part.base_and_exponent() };
        let count = (base == radicand).then(|| exponent * order)?;
        count.is_integer().then(|| x().pow(count))
    })
}

/// The derivative, with `sec(u)^2` for `1 + tan(u)^2` and the like.
pub(crate) fn slope(expr: &Expr) -> Expr {
    use cas_core::functions::{COT, CSC, SEC, SECH, TAN, TANH};
    let derivative = expr.diff(x());
    let mut pairs = Vec::new();
    for part in expr.preorder().filter(|part| varies(part)) {
        for (function, other, sign, inner) in [(TAN, SEC, 1, 1), (COT, CSC, -1, 1), (TANH, SECH, 1, -1)] {
            if let Some(angle) = part.args_of(function) {
                let (sum, square) = (part.pow(2) * inner + 1, other.call(angle).pow(2));
                pairs.extend([(&sum * sign, &square * sign), (&sum * -sign, &square * -sign)]);
            }
        }
    }
    if pairs.is_empty() { derivative } else { derivative.subs_all(&pairs) }
}

/// Every `[g, u]` found such that `expr` is `g(u)*u'`, the shortest `g` first.
pub(crate) fn inner_functions(expr: &Expr) -> Vec<Expr> {
    const MOST_CANDIDATES: usize = 24;
    let is_candidate =
        |part: &&Expr| varies(part) && degree(part).is_none_or(|degree| degree > 1) && *part != expr;
    let mut candidates: Vec<Expr> =
        expr.preorder().filter(is_candidate).take(MOST_CANDIDATES).cloned().collect();
    let roots: Vec<Expr> =
        candidates.iter().filter(|part| part.is_product()).filter_map(monomial_base).collect();
    candidates.extend(roots);
    for factor in expr.factors() {
        let (base, exponent) = factor.base_and_exponent();
        if base == x() && !varies(exponent) && exponent.as_i64() != Some(-1) {
            candidates.push(x().pow(exponent + 1));
        }
        // Divided by one of its two terms, a denominator is a function of their quotient.
        if let View::Add([a, b]) = base.view()
            && exponent.has_minus_sign()
            && varies(a)
            && varies(b)
        {
            candidates.extend(monomial_base(&(a / b)));
        }
    }
    let mut found: Vec<[Expr; 2]> =
        candidates.into_iter().filter_map(|inner| Some([in_terms_of(expr, &inner)?, inner])).collect();
    found.sort_by_key(|[outer, inner]| (outer.size(), inner.size()));
    found.into_iter().filter(|[outer, _]| outer != expr).map(Expr::list).collect()
}

/// The product of which the varying part of `product` is the highest whole power, if that is something new.
fn monomial_base(product: &Expr) -> Option<Expr> {
    let (_, varying) = split_constant(product);
    let multiples =
        varying.factors().iter().map(|factor| factor.base_and_exponent().1.coefficient_and_rest().0);
    let common =
        Some(multiples.fold(Rational::ZERO, |all, own| all.gcd(&own))).filter(Rational::is_integer)?;
    let root =
        |factor: &Expr| factor.base_and_exponent().0.pow(factor.base_and_exponent().1 / common.clone());
    Some(varying.factors().iter().map(root).product())
        .filter(|base: &Expr| base.is_product() && base != product)
}

/// The `g` for which `expr` is `g(inner)*inner'`.
pub(crate) fn in_terms_of(expr: &Expr, inner: &Expr) -> Option<Expr> {
    let derivative = slope(inner);
    let marked = |expr: &Expr| expr.subs(inner, &NAMES.h);
    let quotient = marked(expr) / marked(&derivative);
    let finished = |quotient: Expr| {
        (!varies(&quotient) && !quotient.has_infinity()).then(|| quotient.subs(&NAMES.h, x()))
    };
    // Only factors that are rational in what is left of `x` can still cancel.
    let can_cancel = quotient
        .factors()
        .iter()
        .all(|factor| !factor.has(&NAMES.h) || !varies(factor) || factor.base_and_exponent().1.is_integer());
    // A product may also hide in its factors: one of them is then the whole over the others.
    let solved = |expr: &Expr| match inner.factors().iter().rfind(|factor| varies(factor)) {
        Some(factor) if inner.is_product() => expr.subs(factor, &(&NAMES.h * factor / inner)),
        _ => expr.clone(),
    };
    finished(quotient.clone()).or_else(|| finished(marked(&shorten(&(expr / &derivative))))).or_else(|| {
        let short = (quotient.size() < 150 && (can_cancel || inner.is_product()))
            .then(|| marked(&compact(&quotient)))?;
        finished(short.clone()).or_else(|| finished(solved(&short)))
    })
}

/// Puts `new` for `root`, and powers of `new` for the powers of `root`'s base that are whole powers of `root`.
pub(crate) fn replace_powers(expr: &Expr, root: &Expr, new: &Expr) -> Expr {
    let (own_base, own) = root.base_and_exponent();
    expr.replace(|part| {
        let View::Pow(base, exponent) = part.view() else { return None };
        let count = (base == own_base).then(|| exponent / own)?;
        count.is_integer().then(|| new.pow(count))
    })
}

/// `[r, k]` for a power `r` of a monomial in `expr`, other than a power of `x`, that grows like `x^k`.
pub(crate) fn monomial_root(expr: &Expr) -> Option<Expr> {
    expr.postorder().find_map(|part| {
        let View::Pow(base, exponent) = part.view() else { return None };
        let (_, monomial) = split_constant(base);
        let (variable, inner) = monomial.base_and_exponent();
        let is_root = base != x() && variable == x() && !varies(inner) && !varies(exponent);
        let unit = exponent / exponent.coefficient_and_rest().0.numerator().clone();
        is_root.then(|| Expr::list([base.pow(&unit), inner * unit]))
    })
}

/// `[F, F']` for a call of a higher function in `expr` whose derivative is constant, like `atanh(tanh(x))`.
pub(crate) fn locally_linear_call(expr: &Expr) -> Option<Expr> {
    let is_candidate = |part: &&Expr| {
        let View::Call(function, [inner]) = part.view() else { return false };
        let is_wave =
            crate::trig::Ratio::call(inner).is_some() || crate::exponential::growth(inner).is_some();
        crate::shape::is_logarithmic(function) && varies(inner) && is_wave
    };
    expr.postorder().filter(is_candidate).find_map(|call| {
        let derivative = Some(call.diff(x())).filter(|derivative| !is_clearly_varying(derivative))?;
        let plain = crate::exponential::in_one_exponential(&derivative)
            .map_or(derivative, |parts| parts.args()[0].clone());
        let rate = normal(&plain);
        (!varies(&rate) && !rate.has(&NAMES.h)).then(|| Expr::list([call, &rate]))
    })
}

/// The product with `new` for `x` in each base, and the powers of `x` that this puts below the bases dropped.
pub(crate) fn map_bases(product: &Expr, new: &Expr) -> Expr {
    let mapped = |factor: &Expr| {
        let (base, exponent) = factor.base_and_exponent();
        by_powers(&normal(&(base.subs(x(), new) * x()))).pow(exponent)
    };
    product.factors().iter().map(mapped).product()
}

/// `expr`, in a short form, if its derivative is 0.
pub(crate) fn steady(expr: &Expr) -> Option<Expr> {
    let expr = shorten(expr);
    if !varies(&expr) {
        return Some(expr);
    }
    if is_clearly_varying(&expr) {
        return None;
    }
    match crate::algebraic::branch_and_rational(&expr) {
        Some([branch, rational]) => rational.is_one().then_some(branch),
        None => Some(compact(&expr)).filter(|short| !varies(short)),
    }
}

/// A quick look at two points close together, which spares most exact tests.
fn is_clearly_varying(expr: &Expr) -> bool {
    let [here, there] = [0.0, 1e-3].map(|step| {
        expr.to_complex(|symbol| {
            let offset = if symbol.name() == "x" { step } else { 0.0 };
            Some(crate::field::sample_of(symbol) + offset)
        })
    });
    let has_lone_call =
        || expr.factors().iter().filter(|factor| crate::shape::has_higher_function(factor)).count() == 1;
    here.zip(there).map_or_else(has_lone_call, |(here, there)| (here - there).norm() > 1e-8 * here.norm())
}
