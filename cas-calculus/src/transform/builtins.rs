//! The algebra that the packs of transforms call.

use cas_core::effort::briefly;
use cas_core::functions::{HEAVISIDE, INTEGRAL, LAPLACE_TRANSFORM, RE};
use cas_core::parts::{dummy, i, infinity, split_factors};
use cas_core::{Expr, Property, View};
use cas_rules::Builtin;
use cas_series::limit::{Side, one_sided};
use cas_simplify::polish::{expand, factor, normal, simplify};
use cas_simplify::tables::NAMES;
use cas_solve::polynomial::any_root;

use super::S;
use super::fractions::{over_quadratic, separated};

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin::new("halves", 1, |u| {
        let (first, rest) = u[0].args().split_at(u[0].args().len() / 2);
        Some(Expr::list([u[0].with_args(first), u[0].with_args(rest)]))
    }),
    // A condition on a parameter is taken to hold unless it is seen to fail.
    Builtin::new("possibly", 1, |u| Some((u[0] != false.into()).into())),
    Builtin::new("is_arbitrary", 1, |u| {
        Some(matches!(u[0].view(), View::Call(f, _) if f.is_arbitrary()).into())
    }),
    Builtin::new("linear_part", 1, |u| Some(linear_part(&u[0], &NAMES.variable))),
    Builtin::new("linear_in_s", 1, |u| Some(linear_part(&u[0], &S))),
    Builtin::new("derivative", 3, |u| {
        Some((0..u[2].as_i64().filter(|n| *n <= 200)?).fold(u[0].clone(), |last, _| last.diff(&u[1])))
    }),
    Builtin::new("regular", 2, |u| {
        let is_rough = |part: &Expr| {
            part.has(&NAMES.variable)
                && (part.is_by_cases() || crate::definite::has_impulse(part, &NAMES.variable))
        };
        Some((!u[0].any(is_rough) && !u[0].subs(&NAMES.variable, &u[1]).has_infinity()).into())
    }),
    Builtin::new("onset", 1, |u| {
        Some(if u[0].is(Property::Nonnegative).is_yes() { Expr::one() } else { HEAVISIDE.call(u) })
    }),
    Builtin::new("combined", 1, |u| Some(combined(&u[0]))),
    Builtin::new("collected", 1, |u| {
        let waves: Vec<Expr> = u[0]
            .postorder()
            .filter(|part| matches!(part.view(), View::Call(..)) && part.has(&NAMES.variable))
            .cloned()
            .collect();
        cas_simplify::collect(&expand(&u[0]), &waves).ok()
    }),
    Builtin::new("opened", 1, |u| Some(opened(&u[0]))),
    Builtin::new("integral_beyond", 1, |u| integral_beyond(&u[0])),
    Builtin::new("vanishes_at_start", 1, |u| {
        Some(limit(&u[0], &NAMES.variable, &Expr::zero())?.is_zero().into())
    }),
    Builtin::new("tends_to_zero", 1, |u| {
        // A transform does, and a delay would hide an impulse.
        let plain = u[0].replace(|part| part.args_of(LAPLACE_TRANSFORM).map(|_| S.recip()));
        let is_delay = |part: &Expr| {
            cas_core::parts::exponent_of(part).is_some_and(|u| !linear_part(u, &S).args()[1].is_zero())
        };
        let is_power =
            plain.base_and_exponent().1.has_symbols() && plain.base_and_exponent().1.has_minus_sign();
        Some(
            (!plain.any(is_delay)
                && (is_power || limit(&plain, &S, &infinity()).is_some_and(|value| value.is_zero())))
            .into(),
        )
    }),
    Builtin::new("rate_of", 1, |u| {
        let rate = limit(&(&u[0] / &NAMES.variable), &NAMES.variable, &infinity());
        Some(rate.map_or_else(infinity, |rate| if rate.has_infinity() { rate } else { RE.call([rate]) }))
    }),
    Builtin::new("convolved", 2, |u| convolved(&u[0], &u[1])),
    Builtin::new("convolution", 2, |u| convolution(&u[0], &u[1])),
    Builtin::new("separated", 1, |u| Some(separated(&u[0]))),
    Builtin::new("over_quadratic", 1, |u| over_quadratic(&u[0])),
    Builtin::new("root_of", 1, |u| Some(any_root(&u[0], 2))),
    Builtin::new("recentred", 2, |u| {
        Some(
            u[0].subs(&S, &(&*S + &u[1]))
                .map_bottom_up(|part| if part.is_sum() { normal(&part) } else { part }),
        )
    }),
    // The wave is even in its frequency `_s`, so either root of the square serves.
    Builtin::new("waves", 3, |u| {
        let lower = |last: Expr, k: i64| expand(&(-last.diff(&S) / (2 * k * &*S)));
        Some((1..u[2].as_i64()?).fold(u[0].clone(), lower).subs(&S, any_root(&u[1], 2)))
    }),
    Builtin::new("simpler_derivative", 1, |u| {
        let has_call = |expr: &Expr| expr.any(|part| matches!(part.view(), View::Call(..)) && part.has(&S));
        Some(normal(&u[0].diff(&S))).filter(|slope| has_call(&u[0]) && !has_call(slope))
    }),
];

/// The limit along the positive axis.
fn limit(f: &Expr, x: &Expr, point: &Expr) -> Option<Expr> {
    let t = dummy(&[Property::Positive], &[f]);
    one_sided(&f.subs(x, &t), &t, point, Side::Right)
}

/// `[a, b, rest]` of `a + b*x + rest`.
fn linear_part(expr: &Expr, x: &Expr) -> Expr {
    let mut parts = [(); 3].map(|()| Expr::zero());
    for term in expand(expr).terms() {
        match split_factors(term, x) {
            (constant, varying) if varying.is_one() => parts[0] += constant,
            (constant, varying) if varying == *x => parts[1] += constant,
            _ => parts[2] += term,
        }
    }
    Expr::list(parts)
}

/// Over one denominator, if that is no longer or if it removes `I`.
fn combined(sum: &Expr) -> Expr {
    let joined = briefly(|| Some(factor(&normal(&normal(sum))))).unwrap_or_else(|| sum.clone());
    if joined.size() <= sum.size() || sum.has(&i()) && !joined.has(&i()) { joined } else { sum.clone() }
}

fn opened(f: &Expr) -> Expr {
    let x = &NAMES.variable;
    let expanded = cas_simplify::apart(f, x).ok().filter(Expr::is_sum).unwrap_or_else(|| expand(f));
    if expanded.is_sum() { expanded } else { f.clone() }
}

/// The integral from `_s` to infinity.
fn integral_beyond(transform: &Expr) -> Option<Expr> {
    let antiderivative =
        cas_integrate::integrate(transform, &S).ok().filter(|found| !found.calls(INTEGRAL))?;
    // Beyond its singularities the antiderivative is continuous, on whichever side of a cut it runs.
    let far = limit(&antiderivative, &S, &infinity()).filter(|far| !far.has_infinity())?;
    Some(simplify(&(far - antiderivative)))
}

/// `[g, h]`, both in `_x`, for an integrand `g(t)*h(_x - t)`.
fn convolved(integrand: &Expr, t: &Expr) -> Option<Expr> {
    let x = &NAMES.variable;
    let (own, moving) = split_factors(integrand, x);
    let lagged = moving
        .subs(x, &(x + t))
        .map_bottom_up(|part| if part.is_sum() { expand(&part) } else { part.map_args(expand) });
    (!lagged.has(t)).then(|| Expr::list([own.subs(t, x), lagged]))
}

/// It stays an integral only if a function of the user's takes part.
fn convolution(f: &Expr, g: &Expr) -> Option<Expr> {
    let (x, all) = (&NAMES.variable, Expr::list([f, g]));
    let (t, end) = (Expr::fresh_symbol("tau", &[&all]), dummy(&[Property::Positive], &[&all]));
    let value =
        crate::definite_integral(&(f.subs(x, &(&end - &t)) * g.subs(x, &t)), &t, &Expr::zero(), &end).ok()?;
    let is_formal = all.any(|part| matches!(part.view(), View::Call(f, _) if f.is_arbitrary()));
    (!value.has_infinity() && (is_formal || !value.calls(INTEGRAL))).then(|| value.subs(&end, x))
}
