//! Arithmetic on radicals: square roots within a field, conjugates, and algebraic numbers of low degree.

use cas_core::{Constant, Expr, Property, Truth, View, budget};
use cas_poly::{Generators, Poly};

use crate::algebra::expanded;

fn is_radical(expr: &Expr) -> bool {
    matches!(expr.view(), View::Pow(_, k) if k.as_rational().is_some_and(|k| !k.is_integer()))
}

/// How many radicals lie within one another.
pub(crate) fn nesting(expr: &Expr) -> usize {
    usize::from(is_radical(expr)) + budget::deeper(|| expr.args().iter().map(nesting).max()).unwrap_or(0)
}

/// The square root of a constant, if it can be written with no more levels of radicals than that has.
pub(crate) fn denested(radicand: &Expr) -> Option<Expr> {
    const DEEPEST_SPLIT: u32 = 5;
    const LARGEST_RADICAND: usize = 400;
    let radicand =
        (radicand.size() <= LARGEST_RADICAND && !radicand.has_float()).then(|| expanded(radicand))?;
    let root = square_root(&radicand, DEEPEST_SPLIT);
    (root != radicand.sqrt() && nesting(&root) <= nesting(&radicand).max(1)).then_some(root)
}

fn square_root(radicand: &Expr, fuel: u32) -> Expr {
    let split = || match radicand.is(Property::Negative) {
        Truth::Yes => Some(square_root(&-radicand, fuel - 1) * Constant::I),
        _ => split_root(radicand, fuel - 1),
    };
    (fuel > 0 && radicand.is_sum())
        .then(split)
        .flatten()
        .map_or_else(|| radicand.sqrt(), |root| expanded(&root))
}

/// With `d^2 = a^2 - b^2*r^2`, the square of `sqrt((a + d)/2) ± sqrt((a - d)/2)` is `a ± |b|*r`.
fn split_root(radicand: &Expr, fuel: u32) -> Option<Expr> {
    let mut generators = Generators::of([radicand]);
    let (poly, scale) = generators.fraction(radicand)?.into_parts();
    let i = Expr::from(Constant::I);
    let squares_away = |root: &Expr| *root == i || root.base_and_exponent().1 == &Expr::fraction(1, 2);
    let roots = generators
        .exprs()
        .enumerate()
        .filter(|(variable, root)| poly.degree(*variable) == 1 && squares_away(root));
    let (variable, root) = roots.max_by_key(|(_, root)| (**root == i, nesting(root)))?;
    let [a, b] = [0, 1].map(|exponent| {
        expanded(&(generators.expr(&poly.coefficient(variable, exponent)) / generators.expr(&scale)))
    });
    let is_real = |part: &Expr| part.is(Property::Real).is_yes();
    if !is_real(&a) || !is_real(&b) || (*root != i && !radicand.is(Property::Positive).is_yes()) {
        return None;
    }
    let norm = expanded(&(a.pow(2) - b.pow(2) * root.pow(2)));
    if norm.is(Property::Negative).is_yes() {
        // Taking out the fourth root turns the sign of the norm.
        let turned = expanded(&(radicand / root));
        return split_root(&turned, fuel.checked_sub(1)?)
            .filter(|_| nesting(root) == 1)
            .map(|rest| rest * root.sqrt());
    }
    let gap = square_root(&norm, fuel);
    let count = |exprs: &[&Expr]| Generators::of(exprs.iter().copied()).exprs().len();
    let square = root.pow(2);
    if !norm.is(Property::Nonnegative).is_yes() || gap.has(root) || nesting(&gap) > nesting(radicand) {
        return None;
    }
    let stays_in_field = gap.as_rational().is_some()
        || (nesting(&gap) <= nesting(&Expr::list([&a, &b, &square]))
            && count(&[&a, &b, &square, &gap]) <= count(&[&a, &b, &square]));
    let sign =
        [(Property::Positive, 1), (Property::Negative, -1)].into_iter().find(|row| b.is(row.0).is_yes())?.1;
    let half = |part: Expr| square_root(&expanded(&(part / 2)), fuel);
    stays_in_field.then(|| half(&a + &gap) + half(&a - &gap) * sign)
}

/// `expr` as one quotient with no radical below the bar, unless a conjugate may vanish.
pub(crate) fn rationalized(expr: &Expr) -> Option<Expr> {
    let mut generators = Generators::of([expr]);
    let fraction = generators.fraction(expr)?;
    let tower =
        generators.radicals().filter(|tower| tower.is_small() && tower.occurs_in(fraction.denominator()))?;
    let (numerator, denominator) = tower.rationalize(fraction)?.into_parts();
    let below = generators.expr(&denominator);
    let is_safe = denominator.is_constant() || crate::zero::has_witness(&below);
    is_safe.then(|| generators.expr(&numerator) / below)
}

/// `expr` as one quotient, in which no radical is raised to its own index.
pub(crate) fn reduced(expr: &Expr) -> Option<Expr> {
    let mut generators = Generators::of([expr]);
    let fraction = generators.fraction(expr)?;
    let fraction = generators.radicals()?.reduce(fraction)?;
    Some(generators.quotient(&fraction))
}

/// The value of an algebraic constant by square roots alone, if a factor of its characteristic
/// polynomial is linear, quadratic or biquadratic. `algebraic` is `constant` written with radicals.
pub(crate) fn by_square_roots(constant: &Expr, algebraic: &Expr) -> Option<Expr> {
    let value = constant.evaluate_at(|_| None)?;
    let mut generators = Generators::of([algebraic]);
    let fraction = generators.fraction(algebraic)?;
    let tower = generators.radicals()?;
    let unknown = generators.exprs().len();
    let characteristic = tower.characteristic(&fraction, unknown)?;
    let factors = characteristic.factor().factors;
    let is_near = |root: &Expr| {
        root.evaluate_at(|_| None).is_some_and(|near| (near - value).norm() <= 1e-12 * value.norm() + 1e-25)
    };
    let (own, root) = factors.iter().find_map(|(factor, _)| {
        let near: Vec<_> = roots(factor, unknown).into_iter().filter(is_near).collect();
        <[Expr; 1]>::try_from(near).ok().map(|[root]| (factor, root))
    })?;
    // The constant is a root of some factor, so it is enough to rule out the others.
    let misses = |factor: &Poly| {
        let terms =
            factor.terms().map(|term| constant.pow(term.exponent(unknown)) * term.coefficient().clone());
        crate::zero::has_witness(&Expr::sum(terms))
    };
    factors.iter().all(|(factor, _)| factor == own || misses(factor)).then_some(root)
}

fn roots(poly: &Poly, variable: usize) -> Vec<Expr> {
    let coefficient =
        |exponent| Expr::from(poly.coefficient(variable, exponent).leading_coefficient().clone());
    let quadratic = |step: u32| {
        let [c, b, a] = [0, step, 2 * step].map(coefficient);
        [1, -1].map(|sign| expanded(&(((b.pow(2) - &a * &c * 4).sqrt() * sign - &b) / (&a * 2))))
    };
    match poly.degree(variable) {
        1 => vec![-coefficient(0) / coefficient(1)],
        2 => quadratic(1).into(),
        4 if poly.terms().all(|term| term.exponent(variable) % 2 == 0) => {
            let root = |square: Expr| denested(&square).unwrap_or_else(|| square.sqrt());
            quadratic(2).map(root).into_iter().flat_map(|root| [-&root, root]).collect()
        }
        _ => Vec::new(),
    }
}
