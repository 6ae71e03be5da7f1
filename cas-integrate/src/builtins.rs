//! The tests and reducers that the integration packs call.

use cas_core::functions::{ELLIPTIC_E, ELLIPTIC_F, ELLIPTIC_PI, PIECEWISE};
use cas_core::{Expr, Function, budget};
use cas_rules::Builtin;

use crate::names::{NAMES, split_constant, varies, x};
use crate::parity::SquareRoot;
use crate::{
    algebraic, apart, check, exponential, measure, parity, polynomial, refute, risch, roots, shape,
    substitution, trig,
};

const BOUNDED_STEPS: u64 = 60_000;
const STEPS_FOR_RISCH: u64 = 5_000;
const STEPS_FOR_AN_ANSATZ: u64 = 4_000;

/// A reducer that gives up has no value.
fn tried(work: impl FnOnce() -> Option<Expr>) -> Option<Expr> {
    budget::guard(|| Ok(work())).ok().flatten()
}

/// For a reducer that seldom succeeds, and then soon.
fn bounded(work: impl FnOnce() -> Option<Expr>) -> Option<Expr> {
    budget::attempt(BOUNDED_STEPS, work)?
}

/// For a method that may take `steps` for each node of the integrand.
fn within(steps: u64, integrand: &Expr, method: fn(&Expr) -> Option<Expr>) -> Option<Expr> {
    budget::attempt(steps * integrand.size().clamp(20, 300) as u64, || method(integrand))?
}

fn truth(holds: bool) -> Option<Expr> {
    Some(holds.into())
}

fn small(expr: &Expr) -> Option<i32> {
    i32::try_from(expr.as_i64()?).ok()
}

fn separate(args: &[Expr], conjugates: bool) -> Option<Expr> {
    tried(|| SquareRoot { root: &args[1], square: &args[2], conjugates }.separate(&args[0]).map(Expr::list))
}

/// The sum of the pending integrals of the terms. Terms that differ by a constant share one.
fn termwise(sum: &Expr) -> Expr {
    let pending = |term: &Expr| {
        let (constant, part) = split_constant(term);
        constant * NAMES.pending.call([NAMES.integrate.call([&part, x()]), NAMES.h.clone()])
    };
    sum.terms().iter().map(pending).sum()
}

/// `expr` with its pending calls of the packs' function `old` sent to `new`.
fn renamed(expr: &Expr, old: &str, new: &str) -> Expr {
    let [old, new] = [old, new].map(Function::undefined);
    expr.replace(|part| Some(new.call(part.args_of(old)?)))
}

/// The terms or factors that pass `test`, and the others, each joined again by `join`.
fn partition(parts: &[Expr], test: fn(&Expr) -> bool, join: fn(Vec<Expr>) -> Expr) -> Option<Expr> {
    let (passing, others) = parts.iter().cloned().partition(test);
    Some(Expr::list([join(passing), join(others)]))
}

/// What integration packs may call, besides what every pack may.
pub const BUILTINS: &[Builtin] = &[
    // Tests of form.
    Builtin::new("linear", 1, |u| truth(shape::degree(&u[0]) == Some(1))),
    Builtin::new("quadratic", 1, |u| truth(shape::degree(&u[0]) == Some(2))),
    Builtin::new("polynomial", 1, |u| truth(shape::degree(&u[0]).is_some())),
    Builtin::new("rational", 1, |u| truth(shape::is_rational(&u[0]))),
    Builtin::new("power_product", 1, |u| truth(shape::is_power_product(&u[0]))),
    Builtin::new("algebraic", 1, |u| truth(shape::is_algebraic(&u[0]))),
    Builtin::new("has_trig", 1, |u| truth(trig::has_ratio(&u[0]))),
    Builtin::new("has_higher", 1, |u| truth(shape::has_higher_function(&u[0]))),
    Builtin::new("has_cases", 1, |u| truth(u[0].calls(PIECEWISE))),
    Builtin::new("has_formal", 1, |u| truth(u[0].calls(NAMES.formal))),
    Builtin::new("inverse_call", 1, |u| {
        truth(
            matches!(u[0].view(), cas_core::View::Call(function, _) if shape::is_logarithmic(function) && varies(&u[0])),
        )
    }),
    Builtin::new("exponential", 1, |u| truth(varies(&u[0]) && exponential::growth(&u[0]).is_some())),
    Builtin::new("class", 1, |u| Some(measure::class(&u[0]).into())),
    Builtin::new("zero", 1, |u| tried(|| truth(polynomial::is_zero(&u[0])))),
    Builtin::new("looks_negative", 1, |u| tried(|| truth(roots::looks_negative(&u[0])))),
    Builtin::new("plainly_negative", 1, |u| tried(|| truth(roots::plainly_negative(&u[0])))),
    Builtin::new("several_angles", 1, |u| truth(trig::has_several_angles(&u[0]))),
    Builtin::new("all_linear", 1, |u| truth(shape::all_linear(&u[0]))),
    Builtin::new("all_power_products", 1, |u| truth(u[0].terms().iter().all(shape::is_power_product))),
    Builtin::new("numeric", 1, |u| truth(shape::is_numeric(&u[0]))),
    Builtin::new("exp_log", 1, |u| truth(shape::is_exp_log(&u[0]))),
    Builtin::new("has_pole", 1, |u| truth(shape::has_pole(&u[0]))),
    Builtin::new("roundabout", 2, |u| truth(measure::is_roundabout(&u[0], &u[1]))),
    Builtin::new("refuted", 2, |u| truth(refute::is_refuted_anywhere(&u[1], &u[0]))),
    Builtin::new("defined_with", 2, |u| truth(check::is_defined_with(&u[0], &u[1]))),
    Builtin::new("has_elliptic", 1, |u| {
        truth([ELLIPTIC_F, ELLIPTIC_E, ELLIPTIC_PI].iter().any(|kind| u[0].calls(*kind)))
    }),
    // Parts of expressions.
    Builtin::new("base_and_exponent", 1, |u| Some(Expr::list(<[&Expr; 2]>::from(u[0].base_and_exponent())))),
    Builtin::new("higher_calls", 1, |u| {
        Some(u[0].preorder().filter(|part| shape::affine_call(part).as_ref() == Some(part)).count().into())
    }),
    Builtin::new("exponential_power", 1, |u| exponential::inner_power(&u[0])),
    Builtin::new("terms", 1, |u| Some(Expr::list(u[0].terms().iter().filter(|term| !term.is_zero())))),
    Builtin::new("first_and_rest", 1, |u| {
        u[0].as_items()?.split_first().map(|(first, rest)| Expr::list([first, &Expr::list(rest)]))
    }),
    Builtin::new("algebraic_factors", 1, |u| partition(u[0].factors(), shape::is_algebraic, Expr::product)),
    Builtin::new("affine_call", 1, |u| shape::affine_call(&u[0])),
    Builtin::new("order", 1, |u| Some(shape::order(&u[0]).unwrap_or_else(|| Expr::list::<Expr>([])))),
    Builtin::new("total_degree", 1, |u| shape::total_degree(&u[0])),
    Builtin::new("branch_points", 1, |u| shape::branch_points(&u[0]).map(Expr::from)),
    Builtin::new("common_power", 1, |u| shape::common_power(&u[0])),
    // Arithmetic.
    Builtin::new("bezout", 2, |u| {
        polynomial::bezout(small(&u[0])?.into(), small(&u[1])?.into()).map(Expr::list)
    }),
    Builtin::new("as_number", 1, |u| crate::constants::as_number(&u[0])),
    Builtin::new("steady", 1, |u| tried(|| substitution::steady(&u[0]))),
    Builtin::new("degree", 1, |u| shape::degree(&u[0]).map(Expr::from)),
    Builtin::new("coefficients", 1, |u| tried(|| polynomial::coefficients(&u[0]).map(Expr::list))),
    Builtin::new("coefficient", 2, |u| {
        tried(|| {
            Some(
                polynomial::coefficients(&u[0])?
                    .get(usize::try_from(small(&u[1])?).ok()?)
                    .cloned()
                    .unwrap_or_else(Expr::zero),
            )
        })
    }),
    Builtin::new("divide", 2, |u| tried(|| polynomial::divide(&u[0], &u[1]).map(Expr::list))),
    Builtin::new("polynomial_gcd", 2, |u| bounded(|| polynomial::gcd(&u[0], &u[1]))),
    Builtin::new("inverse_modulo", 2, |u| bounded(|| polynomial::inverse_modulo(&u[0], &u[1]))),
    Builtin::new("finite_part", 1, |u| Some(if u[0].has_infinity() { Expr::zero() } else { u[0].clone() })),
    Builtin::new("residues", 2, |u| bounded(|| polynomial::residues(&u[0], &u[1]).map(Expr::list))),
    Builtin::new("fraction", 1, |u| tried(|| polynomial::fraction(&u[0]).map(Expr::list))),
    Builtin::new("normal", 1, |u| tried(|| Some(polynomial::normal(&u[0])))),
    Builtin::new("compact", 1, |u| Some(polynomial::compact(&u[0]))),
    Builtin::new("by_powers", 1, |u| tried(|| Some(trig::by_powers(&u[0])))),
    Builtin::new("any_root", 2, |u| tried(|| Some(roots::any_root(&u[0], small(&u[1]).filter(|n| *n > 0)?)))),
    Builtin::new("factors", 1, |u| tried(|| algebraic::split_denominator(&u[0], false))),
    Builtin::new("even_factors", 1, |u| tried(|| algebraic::split_denominator(&u[0], true))),
    Builtin::new("partial_fractions", 1, |u| tried(|| algebraic::partial_fractions(&u[0]))),
    Builtin::new("multiply_out", 1, |u| tried(|| Some(polynomial::multiply_out(&u[0], &|_| true)))),
    Builtin::new("open_irrational", 1, |u| {
        tried(|| Some(polynomial::multiply_out(&u[0], &|sum| !shape::is_rational(sum))))
    }),
    Builtin::new("open_transcendental", 1, |u| {
        tried(|| Some(polynomial::multiply_out(&u[0], &|sum| !shape::is_algebraic(sum))))
    }),
    Builtin::new("distribute", 2, |u| Some(u[0].terms().iter().map(|term| term * &u[1]).sum())),
    Builtin::new("split_constant", 1, |u| partition(u[0].factors(), |factor| !varies(factor), Expr::product)),
    Builtin::new("split_higher", 1, |u| partition(u[0].terms(), shape::has_higher_function, Expr::sum)),
    Builtin::new("split_algebraic", 1, |u| partition(u[0].terms(), shape::is_algebraic, Expr::sum)),
    Builtin::new("factored", 1, |u| bounded(|| Some(apart::factored(&u[0])))),
    Builtin::new("summands", 1, |u| bounded(|| apart::summands(&u[0], false).map(Expr::list))),
    Builtin::new("fine_summands", 1, |u| bounded(|| apart::summands(&u[0], true).map(Expr::list))),
    Builtin::new("termwise", 1, |u| Some(termwise(&u[0]))),
    // Differential fields.
    Builtin::new("risch", 1, |u| within(STEPS_FOR_RISCH, &u[0], risch::elementary)),
    Builtin::new("risch_with_special_functions", 1, |u| {
        within(STEPS_FOR_RISCH, &u[0], risch::with_special_functions)
    }),
    Builtin::new("risch_norman", 1, |u| within(STEPS_FOR_AN_ANSATZ, &u[0], risch::by_ansatz)),
    // Products of powers.
    Builtin::new("reduce", 3, |u| {
        tried(|| algebraic::reduce(&u[0], &u[1], usize::try_from(small(&u[2])?).ok()?))
    }),
    Builtin::new("hermite", 1, |u| tried(|| algebraic::hermite_parts(&u[0]).map(Expr::list))),
    Builtin::new("radicals", 1, |u| tried(|| algebraic::shape(&u[0]))),
    Builtin::new("branch_and_rational", 1, |u| {
        tried(|| algebraic::branch_and_rational(&u[0]).map(Expr::list))
    }),
    Builtin::new("hidden_variable", 3, |u| {
        bounded(|| algebraic::hidden_variable(&u[0], &u[1], &u[2]).map(Expr::list))
    }),
    Builtin::new("inner_function", 1, |u| bounded(|| algebraic::inner_function(&u[0]).map(Expr::list))),
    Builtin::new("one_logarithm", 1, |u| bounded(|| algebraic::one_logarithm(&u[0]).map(Expr::list))),
    Builtin::new("renamed", 3, |u| Some(renamed(&u[0], u[1].as_symbol()?.name(), u[2].as_symbol()?.name()))),
    Builtin::new("clear_root", 2, |u| bounded(|| parity::clear_root(&u[0], &u[1]))),
    Builtin::new("plain_powers", 1, |u| tried(|| algebraic::plain_powers(&u[0]))),
    Builtin::new("one_series", 1, |u| tried(|| algebraic::as_series(&u[0], false))),
    Builtin::new("series_by_terms", 1, |u| tried(|| algebraic::as_series(&u[0], true))),
    Builtin::new("separate", 3, |u| separate(u, false)),
    Builtin::new("separate_by_conjugates", 3, |u| separate(u, true)),
    // Circular, hyperbolic and exponential functions.
    Builtin::new("in_one_angle", 1, |u| tried(|| trig::in_one_angle(&u[0]))),
    Builtin::new("linearise", 1, |u| tried(|| trig::linearise(&u[0]))),
    Builtin::new("shorten", 1, |u| Some(trig::shorten(&u[0]))),
    Builtin::new("in_one_exponential", 1, |u| tried(|| exponential::in_one_exponential(&u[0]))),
    Builtin::new("to_exponentials", 1, |u| Some(exponential::to_exponentials(&u[0]))),
    Builtin::new("to_waves", 1, |u| bounded(|| exponential::to_waves(&u[0]))),
    Builtin::new("prime_bases", 1, |u| exponential::prime_bases(&u[0])),
    Builtin::new("growth", 1, |u| exponential::growth(&u[0])),
    // Changes of variable.
    Builtin::new("slope", 1, |u| Some(polynomial::compact(&substitution::slope(&u[0])))),
    Builtin::new("replace", 2, |u| Some(substitution::replace(&u[0], u[1].as_items()?))),
    Builtin::new("change", 2, |u| tried(|| Some(substitution::change(&u[0], &u[1], &|_| None)))),
    Builtin::new("change", 3, |u| {
        let pairs = u[2].as_items()?;
        let known =
            |part: &Expr| pairs.chunks_exact(2).find(|pair| pair[0] == *part).map(|pair| pair[1].clone());
        tried(|| Some(substitution::change(&u[0], &u[1], &known)))
    }),
    Builtin::new("replace_powers", 3, |u| Some(substitution::replace_powers(&u[0], &u[1], &u[2]))),
    Builtin::new("fresh", 1, |u| Some(Expr::fresh_symbol("K", &[&u[0]]))),
    Builtin::new("map_bases", 2, |u| tried(|| Some(substitution::map_bases(&u[0], &u[1])))),
    Builtin::new("monomial_root", 1, |u| substitution::monomial_root(&u[0])),
    Builtin::new("locally_linear_call", 1, |u| tried(|| substitution::locally_linear_call(&u[0]))),
    Builtin::new("common_exponent", 1, |u| tried(|| substitution::common_exponent(&u[0]))),
    Builtin::new("deflate", 2, |u| tried(|| Some(substitution::deflate(&u[0], &u[1])))),
    Builtin::new("inner_linear_forms", 1, |u| Some(Expr::list(substitution::inner_linear_forms(&u[0])))),
    Builtin::new("radicands", 1, |u| Some(Expr::list(substitution::radicands(&u[0])))),
    Builtin::new("rationalise", 4, |u| tried(|| Some(substitution::rationalise(&u[0], &u[1], &u[2], &u[3])))),
    Builtin::new("inner_functions", 1, |u| tried(|| Some(Expr::list(substitution::inner_functions(&u[0]))))),
    Builtin::new("in_terms_of", 2, |u| tried(|| substitution::in_terms_of(&u[0], &u[1]))),
    Builtin::new("calls", 1, |u| {
        Some(Expr::list(
            u[0].postorder().filter(|part| matches!(part.view(), cas_core::View::Call(..)) && varies(part)),
        ))
    }),
];
