//! Single solutions of `y' = f`, which lead to the general one of Riccati's and Abel's equations.

use cas_core::Expr;
use cas_poly::Poly;

use super::forms::{Fraction, compact, factored, factors, kernels, linear_in, normal, vanishes};
use super::jet::{self, x, y};
use super::roots::{of_low_degree, simple_roots};

const MOST_DIVISORS: usize = 150;

/// The solutions that are `shape` times a constant other than 0.
fn multiples(f: &Expr, shape: &Expr) -> Vec<Expr> {
    let k = jet::private("k", 0);
    let rest = &k * shape.diff(x()) - jet::at(f, y(), &(&k * shape));
    let simplest_condition = || {
        let fraction = Fraction::of(&rest)?.reduced_numerator()?;
        let rows = fraction.collected(jet::varies).into_iter().map(|(_, row)| row);
        Some(fraction.generators.expr(&rows.min_by_key(Poly::term_count)?))
    };
    let mut roots = simple_roots(&simplest_condition().unwrap_or_else(Expr::one), &k);
    roots.dedup();
    roots
        .iter()
        .filter(|root| !root.is_zero() && vanishes(&rest.subs(&k, *root)))
        .map(|root| root * shape)
        .collect()
}

/// A solution among the roots of parts of `f`, and the multiples of powers of `x` and of the functions in `f`.
pub fn particular_solution(f: &Expr) -> Option<Expr> {
    let fraction = Fraction::of(f)?;
    let by_kernel = fraction.collected(|part| part.as_symbol().is_none() && part.has(x()));
    let mut parts: Vec<Expr> = by_kernel.iter().map(|(_, part)| fraction.generators.expr(part)).collect();
    parts.extend([
        f.clone(),
        f - jet::at(f, y(), &Expr::zero()),
        f.diff(y()),
        f - y().pow(2) * f.diff(y()).diff(y()) / 2,
    ]);
    let roots = parts
        .iter()
        .flat_map(|part| factors(part, |factor| factor.has(y())))
        .filter_map(|factor| linear_in(&factor, y()));
    let root = roots
        .map(|[rest, scale]| -rest / scale)
        .find(|guess| vanishes(&(guess.diff(x()) - jet::at(f, y(), guess))));
    let mut shapes = kernels(f).into_iter().chain([x().clone(), x().recip()]);
    let is_plain = |found: &Expr| {
        !found.has(&cas_core::parts::i())
            && !found.any(|part| !part.base_and_exponent().1.is_integer() && !jet::varies(part))
    };
    root.or_else(|| shapes.find_map(|shape| multiples(f, &shape).into_iter().find(is_plain)))
        .map(|found| compact(&found))
}

/// The factors of a rational function with their exponents, the quadratic ones split.
fn linear_factors(f: &Expr) -> Vec<(Expr, i64)> {
    let of = |factor: &Expr| {
        let (base, count) = factor.base_and_exponent();
        let roots = cas_simplify::univariate::coefficients(base, x())
            .filter(|all| all.len() == 3)
            .and_then(|all| of_low_degree(&all));
        let bases =
            roots.map_or_else(|| vec![base.clone()], |roots| roots.iter().map(|root| x() - root).collect());
        Some(bases.into_iter().zip(std::iter::repeat(count.as_i64()?)))
    };
    factored(f).factors().iter().filter(|factor| factor.has(x())).filter_map(of).flatten().collect()
}

/// New unknowns for `(y + g)*y' = ...`, in which two of its rational solutions, or one, are constant.
///
/// For `v = y + g` the equation is `v*v' = a*v^2 + b*v + c`, so the zeros of a solution `v` are among those of `c`.
pub fn by_rational_solutions(f: &Expr, g: &Expr) -> Option<Vec<Expr>> {
    let slope = normal(&(jet::at(f, y(), &(y() - g)) + g.diff(x())));
    let free =
        Some(jet::at(&normal(&(&slope * y())), y(), &Expr::zero())).filter(|_| kernels(&slope).is_empty())?;
    let divisors = linear_factors(&free).iter().fold(vec![Expr::one()], |all, (base, count)| {
        let exponents = if *count > 0 { 0..=*count } else { count.div_euclid(2)..=0 };
        exponents.flat_map(|n| all.iter().map(move |other| other * base.pow(n))).take(MOST_DIVISORS).collect()
    });
    let found: Vec<Expr> = divisors.iter().flat_map(|shape| multiples(&slope, shape)).collect();
    let between = |a: &Expr, b: &Expr| {
        let (middle, gap) = (super::forms::canonical(&((a + b) / 2)), super::forms::canonical(&(a - b)));
        (y() + g - middle) / super::quadrature::up_to_a_constant(&factored(&gap))
    };
    let pairs =
        found.iter().enumerate().flat_map(|(at, a)| found[at + 1..].iter().map(move |b| between(a, b)));
    Some(pairs.chain(found.iter().map(|v| (y() + g) / v)).take(4).collect())
}
