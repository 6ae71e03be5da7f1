//! The reducers that the packs call. Each has a budget of its own, and has no value if it does not apply.

use cas_core::Expr;
use cas_rules::Builtin;
use cas_simplify::univariate::coefficients;

use super::forms::{self, free_of};
use super::jet::{self, x, y};
use super::linear::{self, Operator, constant, equivalence, exponential};
use super::packs::{self, bounded};
use super::{change, continuity, curve, guesses, implicit, quadrature, roots, symmetry};

fn list(items: impl IntoIterator<Item = Expr>) -> Expr {
    Expr::list(items)
}

fn operator(equation: &Expr) -> Operator {
    Operator::of(equation)
}

fn each(items: &Expr, map: impl Fn(&Expr) -> Expr) -> Option<Expr> {
    Some(list(items.as_items()?.iter().map(map)))
}

macro_rules! builtins {
    ($($name:ident($($arg:ident),+) => $body:expr;)+) => {
        &[$(Builtin::new(stringify!($name), [$(stringify!($arg)),+].len(), |args| {
            let [$($arg),+] = args else { return None };
            bounded(|| $body)
        })),+]
    };
}

pub const GENERAL: &[Builtin] = builtins! {
    order(f) => Some(jet::order(f).into());
    constant(k) => Some(jet::constant(usize::try_from(k.as_i64()?).ok()?));
    has(f, part) => Some(f.has(part).into());
    length(items) => Some(items.as_items()?.len().into());
    item(items, k) => items.as_items()?.get(usize::try_from(k.as_i64()?).ok()?).cloned();
    joined(first, second) => Some(Expr::list(first.as_items()?.iter().chain(second.as_items()?)));
    replaced(f, pairs) => Some(jet::substitute(f, &pairs.as_items()?.as_chunks().0.iter().cloned().map(|[a, b]| (a, b)).collect::<Vec<_>>()));
    vanishes(f) => Some(forms::vanishes(f).into());
    normal(f) => Some(forms::normal(f)).filter(|f| !f.has_infinity());
    compact(f) => Some(forms::compact(f));
    collected(f, z) => forms::collected(f, z);
    free_of(f, z) => free_of(f, z);
    steady(f) => free_of(&free_of(f, x())?, y()).filter(|k| !k.has_infinity());
    linear_in(f, z) => forms::linear_in(f, z).map(list);
    degree(f, z) => Some(coefficients(f, z)?.len().checked_sub(1)?.into());
    is_rational_function(f) => Some(forms::kernels(f).is_empty().into());
    has_quadrature(f) => Some(f.calls(cas_core::functions::INTEGRAL).into());
    has_radical(f, z) => Some(f.any(|part| !part.base_and_exponent().1.is_integer() && part.base_and_exponent().0.has(z)).into());
    looks_negative(f) => Some(roots::looks_negative(f).into());
    square_root(f) => Some(roots::square_root(f));
    cube_root(f) => Some(roots::odd_root(f, 3));
    solved_for(f, z) => roots::solved_for(f, z).map(list);
    exponential(f) => Some(quadrature::exponential(f));
    integral(f, z) => Some(quadrature::integral(f, z)).filter(|_| !f.has_infinity());
    partial_integral(f, z) => quadrature::partial_integral(f, z);
    growth(f, z) => Some(quadrature::growth(f, z)).filter(|_| !f.has_infinity());
    by_tangent(f) => continuity::by_tangent(f).map(list);
};

pub const NONLINEAR: &[Builtin] = builtins! {
    back(found, across, up) => Some(curve::in_old_variables(&packs::standing_for(found, across, up), across, up));
    standing_for(found, across, up) => Some(packs::standing_for(found, across, up));
    with_room(found, count) => Some(curve::with_room(found, usize::try_from(count.as_i64()?).ok()?));
    level(f) => Some(quadrature::level_curve(f, y(), &jet::constant(1))).filter(|_| f.has(y()));
    level_equation(f, c) => curve::relations(&quadrature::level_curve(f, &jet::derivative(jet::order(f)), c))?.pop().filter(|_| jet::order(f) > 0);
    integrated(branch) => curve::integrated(branch).map(list);
    integrated_by_height(branch) => curve::integrated_by_height(branch).map(list);
    invariant(found) => curve::invariant(found.as_items()?.first()?);
    separated(f) => quadrature::separated(f).map(list);
    potential(m, n) => quadrature::potential(m, n);
    sides(f) => Some(list(change::sides(f).into_iter().map(list)));
    lowest_sides(f) => change::sides(f).pop().map(list);
    inverse_slope(f) => Some(jet::substitute(&f.recip(), &[(x().clone(), y().clone()), (y().clone(), x().clone())])).filter(|_| !f.is_zero());
    over_linear(f) => change::over_linear(f).map(list);
    slope_of(f, u) => change::slope_of(f, u);
    candidates(f) => Some(list(change::candidates(f)));
    new_variables(f) => Some(list(change::new_variables(f).into_iter().map(list)));
    changed(f, across, up) => change::changed(f, across, up);
    in_canonical_coordinates(f, across, up) => change::in_canonical_coordinates(f, across, up);
    essential(f) => change::essential(f);
    lacking(f, z) => change::lacking(f, z);
    for_slope(f) => Some(change::for_slope(f));
    for_slope_by_height(f) => Some(change::for_slope_by_height(f));
    for_logarithmic_derivative(f, k) => Some(change::for_logarithmic_derivative(f, k));
    differential_factors(f) => implicit::differential_factors(f).map(list);
    solved_for_highest(f) => implicit::solved_for_highest(f).map(list);
    roots_or_curve(f) => Some(list(curve::explicit(&curve::equation(f, &Expr::zero()))));
    envelope(f) => Some(list(implicit::envelope(f).unwrap_or_default()));
    for_derivative(f, z) => implicit::for_derivative(f, z);
    with_slope(f, found) => implicit::with_slope(f, found.as_items()?).map(list);
    symmetries(f) => symmetry::symmetries(f).map(list);
    flow_time(xi, eta, invariant) => symmetry::flow_time(xi, eta, invariant);
    linear_invariant(f) => packs::briefly(|| symmetry::linear_invariant(f));
    integrating_factor(m, n) => symmetry::integrating_factor(m, n);
    first_integral(f) => symmetry::first_integral(f);
    exact_multiples(f) => symmetry::exact_multiples(f).map(list);
    particular_solution(f) => guesses::particular_solution(f);
    by_rational_solutions(f, g) => guesses::by_rational_solutions(f, g).map(list);
};

pub const LINEAR: &[Builtin] = builtins! {
    as_linear(f) => Operator::read(f).map(|(operator, force)| list([operator.equation(), force]));
    is_linear_or_slope(f) => Some((jet::order(f) == 1 && forms::linear_in(f, jet::p()).is_some() || Operator::read(f).is_some()).into());
    linear_part(f) => Operator::linear_part(f).map(|part| part.equation());
    coefficients_of(l) => operator(l).0.split_last().map(|(_, lower)| Expr::list(lower));
    invariant_of(a, b) => Some(forms::normal(&(a.diff(x()) / 2 + a * a / 4 - b)));
    general(basis) => Some(linear::general(basis.as_items()?));
    independent(basis) => (!linear::are_seen_dependent(basis.as_items()?)).then(|| basis.clone());
    varied(basis, force) => linear::varied(basis.as_items()?, force);
    scaled(factor, basis) => each(&packs::standing_for(basis, x(), &(y() / factor)), |f| quadrature::up_to_a_constant(&(factor * f)));
    composed(basis, z) => each(&packs::standing_for(basis, z, y()), |f| linear::composed(f, z));
    tidied(basis) => each(basis, linear::tidied);
    raised(u, basis) => each(basis, |f| linear::raised(u, f));
    logarithmic_derivative(u, v, scale) => Some(linear::logarithmic_derivative(u, v, scale));
    lowered(l, u) => Some(operator(l).lowered(u)?.equation());
    adjoint(l) => Some(operator(l).adjoint()?.equation());
    once_integrated(l, factor) => Some(operator(l).integrated(factor).equation());
    gauged(l, rate) => Some(operator(l).transformed(rate, &Expr::one())?.equation());
    steady_in(l, speed) => Some(operator(l).steady_in(speed)?.equation());
    steady_normal_form(l) => Some(operator(l).normal_form()?.steady()?.equation());
    without_second(l) => Some(list([quadrature::growth(&operator(l).gauge(), x()), operator(l).normal_form()?.equation()]));
    euler_variable(l) => operator(l).euler_variable();
    speed(l) => operator(l).speed();
    guessed_response(l, force, basis) => operator(l).guessed_response(force, basis.as_items()?);
    guessed(l) => Some(list(operator(l).guessed()));
    inner_functions(l) => Some(list(change::inner_functions(&Expr::sum(operator(l).0.iter().enumerate().map(|(k, c)| c * jet::derivative(k))), x())));
    in_variable(l, z) => Some(equivalence::in_variable(&operator(l), z)?.equation());
    characteristic_basis(l) => constant::basis(&operator(l)).map(list);
    response(l, force, basis) => constant::response(&operator(l), force, basis.as_items()?);
    exponential_solutions(l) => exponential::solutions(&operator(l)).map(list);
    dihedral(r) => exponential::dihedral(r).map(list);
    in_power(f) => equivalence::in_power(f).map(list);
    moebius_maps(r) => equivalence::moebius_maps(r).map(list);
    moved(r, z) => equivalence::moved(r, z);
    gauss_form(j) => equivalence::gauss_form(j).map(list);
    hypergeometric_basis(l) => equivalence::hypergeometric(&operator(l)).map(list);
    bessel_product(l) => equivalence::bessel_product(&operator(l)).map(list);
};
