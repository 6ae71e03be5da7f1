//! Tests every rule in the tables of equations, expansions, sums and integrals against numbers.

use cas_core::functions::{BESSEL_J, COS, HYP2F1, HYPER, POLYGAMMA, SIN};
use cas_core::parts::{i, infinite_sign, infinity};
use cas_core::sample::Sample;
use cas_core::{Complex64, Constant, Expr, Func, Truth};
use cas_rules::Library;
use cas_rules::testing::{Harness, declared, same_value};
use cas_simplify::decide::{is_real, number, real_number};
use cas_simplify::tables::NAMES;

use crate::numeric::quadrature::agrees;

/// `judge` gets the name of a pack's function, its arguments and the result.
fn assert_sound(
    library: &Library,
    entry_points: &[&str],
    values: &str,
    judge: fn(&str, &[Expr], &Expr) -> Truth,
) {
    let (rules, values) = (library.whole(), declared(values));
    let faults = Harness::new(&rules, library.packs()).effort(2, 400).faults(
        |_| values.clone(),
        |before, after| match before.func() {
            Some(Func::Function(head)) => judge(head.name(), before.args(), after),
            _ => Truth::Unknown,
        },
    );
    assert!(faults.is_empty(), "{faults:#?}");
    assert_eq!(rules.unreachable_from(entry_points), [""; 0]);
}

fn is_near(a: Option<Complex64>, b: Option<Complex64>, tolerance: f64) -> Truth {
    a.zip(b).map_or(Truth::Unknown, |(a, b)| ((a - b).norm() <= tolerance * a.norm() + 1e-25).into())
}

fn rising(a: &Expr, count: &Expr) -> Option<Expr> {
    count.as_i64().filter(|count| *count >= 0).map(|count| Expr::product((0..count).map(|j| a + j)))
}

#[test]
fn inverses_undo_their_functions() {
    assert_sound(
        &cas_solve::packs::INVERSES,
        &["undo", "basic", "without_arcs"],
        "[z, w, r]",
        |name, args, result| {
            let (call, point) = (&args[0], Expr::fraction(1, 2));
            match (name, args.get(1), &call.free_symbols()[..]) {
                ("basic", ..) => same_value(call, result),
                ("without_arcs", ..)
                    if call.subs(&NAMES.variable, &point).evaluate_at(|_| None) == Some(0.0.into()) =>
                {
                    same_value(&result.subs(&NAMES.variable, &point), &Expr::zero())
                }
                // A special value is taken at each point that is listed.
                ("undo", Some(value), _) if value.is_number() => {
                    result.args().iter().fold(Truth::Yes, |all, case| {
                        all & same_value(&call.subs(&case.args()[0], &case.args()[1]), value)
                    })
                }
                // Every argument is listed for its own value, up to the period.
                ("undo", Some(value), [u]) if !call.has(value) => (0..6).fold(Truth::Yes, |all, round| {
                    let point = Sample::complex(round).value(*u) * 3;
                    let is_listed = |case: &Expr| {
                        let gap = (&case.args()[1] - &point).subs(value, call.subs(&(*u).into(), &point));
                        let turns =
                            case.args().get(2).map_or(gap.clone(), |period| gap * Constant::Pi / period);
                        let rest = if case.args().len() == 3 { SIN.call([turns]) } else { turns };
                        number(&rest).is_some_and(|rest| rest.norm() < 1e-20)
                    };
                    all & result.args().iter().any(is_listed).into()
                }),
                _ => Truth::Unknown,
            }
        },
    );
}

/// Whether an expansion, cut off after some terms, is near the call when its last argument is near `point`.
fn approximates(call: &Expr, point: &Expr, expansion: &Expr) -> Truth {
    let Some(z) = call.args().last().filter(|z| z.has_symbols() && !point.has_symbols()) else {
        return Truth::Unknown;
    };
    if call.args().iter().rev().skip(1).any(Expr::has_symbols) {
        return Truth::Unknown;
    }
    let (Some(variable), mut is_rough) = (z.free_symbols().first().copied(), false) else {
        return Truth::Unknown;
    };
    let cut_off = expansion.map_bottom_up(|part| {
        let Some([coefficient, u]) = part.args_of(NAMES.powers) else { return part };
        let all = (0..10).map(|k| coefficient.subs(&NAMES.index, k) * u.pow(k));
        let known: Vec<Expr> = all.take_while(|term| !term.has_infinity()).collect();
        is_rough |= known.len() < 10;
        Expr::sum(known)
    });
    let scale = Expr::from(if is_rough { 10 } else { 1 }).pow(if *point == infinity() { 2 } else { 4 })
        * Expr::fraction(283, 7);
    let near = match infinite_sign(point) {
        Some(side) => scale * side,
        None if point.has_infinity() => scale * i(),
        None => point + (2 + i()) / scale,
    };
    let value = near - z + Expr::from(variable);
    let ratio =
        z.diff(&variable.into()).is_one().then(|| number(&(cut_off / call).subs(&variable.into(), &value)));
    is_near(Some(Complex64::ONE), ratio.flatten(), if is_rough { 0.05 } else { 1e-7 })
}

#[test]
fn expansions_approximate_their_functions() {
    assert_sound(
        &cas_series::packs::EXPANSIONS,
        &["plain", "near"],
        "[z, z, 3, -2, 0]",
        |name, args, result| match (name, args) {
            ("plain", [call]) if call.is_by_cases() && !call.args().iter().all(|z| is_real(z).is_yes()) => {
                Truth::Unknown
            }
            ("plain" | "logarithmic", [call]) => same_value(call, result),
            ("near", [call, point]) => approximates(call, point, result),
            ("gauss", [a, b, c, excess, z]) if c - a - b == *excess && !c.is_integer() => {
                approximates(&HYP2F1.call([a, b, c, z]), &Expr::one(), result)
            }
            ("rising", [a, count]) => {
                rising(a, count).map_or(Truth::Unknown, |product| same_value(&product, result))
            }
            ("hankel", [n, k]) => k.as_i64().filter(|k| *k >= 0).map_or(Truth::Unknown, |k| {
                same_value(
                    &Expr::product((1..=k).map(|j| (4 * n.pow(2) - (2 * j - 1).pow(2)) / (8 * j))),
                    result,
                )
            }),
            _ => Truth::Unknown,
        },
    );
}

/// Falls smoothly from 1 to 0, so that what oscillates cancels.
fn taper(t: f64) -> f64 {
    (-t.powi(8)).exp()
}

/// The limit of what `tapered` gives for longer and longer tapers, if the rest falls like a power of the length.
fn extrapolated(tapered: impl Fn(f64) -> Option<Complex64>) -> Option<Complex64> {
    let [a, b, c] = [tapered(40.0)?, tapered(80.0)?, tapered(160.0)?];
    Some(if (c - b).norm() < 1e-9 { c } else { c - (c - b).powi(2) / (c - 2.0 * b + a) })
}

fn at_double(f: &Expr, point: f64) -> Option<Complex64> {
    f.to_complex(|_| Some(point.into())).or_else(|| f.evaluate_at(|_| Some(point.into())))
}

fn sums_to(term: &Expr, value: &Expr) -> Truth {
    let terms: Option<Vec<Complex64>> = (1..300).map(|k| number(&term.subs(&NAMES.variable, k))).collect();
    let tapered = |length: f64| {
        Some((1..).zip(terms.as_ref()?).map(|(k, term)| term * taper(f64::from(k) / length)).sum())
    };
    is_near(number(value), extrapolated(tapered), 1e-3)
}

#[test]
fn known_sums_agree_with_their_terms() {
    let entry_points = [
        "infinite",
        "conditional",
        "partial",
        "in_argument",
        "in_square",
        "in_negative_square",
        "at_value",
        "lerch",
        "polygamma_value",
        "real_ratio",
    ];
    assert_sound(&cas_series::packs::SUMS, &entry_points, "[1/3, 2/5, 3/2, -3, 2]", |name, args, result| {
        let x = &NAMES.variable;
        let series = |upper: &Expr, lower: &Expr, z: Expr| match number(&z) {
            Some(size) if size.norm() > 0.9 && name != "at_value" => Truth::Unknown,
            _ => same_value(&HYPER.call([upper, lower, &z]), result),
        };
        match (name, args) {
            ("infinite", [term]) => sums_to(term, result),
            ("conditional", [term]) => {
                let [term, value] = [term, &result.args()[0]].map(|part| part.subs(&Expr::symbol("z"), -3));
                sums_to(&term, &value)
            }
            ("partial", [term]) => same_value(&term.subs(x, 7), &(result.subs(x, 7) - result.subs(x, 6))),
            ("in_argument" | "at_value", [upper, lower, z]) => series(upper, lower, z.clone()),
            ("in_square", [upper, lower, r]) => series(upper, lower, r.pow(2)),
            ("in_negative_square", [upper, lower, r]) => series(upper, lower, -r.pow(2)),
            ("lerch", [z, s, a]) if z.pow(2).as_rational().is_some_and(|size| size.to_f64() < 1.0) => {
                sums_to(&(z.pow(x - 1) / (x - 1 + a).pow(s)), result)
            }
            ("polygamma_value", [_, q]) if q.as_rational().is_some_and(|q| q.floor().is_zero()) => {
                same_value(&POLYGAMMA.call(args), result)
            }
            ("real_ratio", [ratio]) => same_value(ratio, result),
            ("rising", [a, count]) => {
                rising(a, count).map_or(Truth::Unknown, |product| same_value(&product, result))
            }
            _ => Truth::Unknown,
        }
    });
}

fn integrates_to(f: &Expr, low: &Expr, high: &Expr, value: &Expr) -> Truth {
    let (Some(low), Some(high), Some(value)) = (real_number(low), real_number(high), number(value)) else {
        return Truth::Unknown;
    };
    let has_step_at_one = low == 0.0 && high > 1.0 && f.any(Expr::is_by_cases);
    let points = if has_step_at_one { vec![low, 1.0, high] } else { vec![low, high] };
    match agrees(f, &NAMES.variable, &points, value) {
        // An endless wave is tapered. The nodes crowd at 0, which makes a singularity there mild.
        Truth::Unknown if low == 0.0 && high.is_infinite() => {
            let nodes = (0..3000).map(|place| (f64::from(place) + 0.5) / 190.0);
            let term = |u: f64| {
                let x = u.powi(12) / (1.0 + u * u).powi(5);
                Some((x, at_double(f, x)? * x * (12.0 / u - 10.0 * u / (1.0 + u * u)) / 190.0))
            };
            let terms: Option<Vec<_>> = nodes.map(term).collect();
            let tapered =
                |length: f64| Some(terms.as_ref()?.iter().map(|(x, term)| term * taper(x / length)).sum());
            is_near(Some(value), extrapolated(tapered), 1e-3)
        }
        verdict => verdict,
    }
}

/// A wave that quickens is beyond the grid of the test.
fn has_wave(f: &Expr) -> bool {
    [SIN, COS, BESSEL_J, cas_core::functions::BESSEL_Y].into_iter().any(|wave| f.calls(wave))
}

#[test]
fn known_integrals_agree_with_quadrature() {
    assert_sound(
        &crate::packs::DEFINITE,
        &["over", "mellin", "on_unit"],
        "[2, 1/3, -1/2]",
        |name, args, result| {
            let (x, s, zero) = (&NAMES.variable, Expr::symbol("_s"), Expr::zero());
            match (name, args, result.args()) {
                ("over", [f, low, high], _) => integrates_to(f, low, high, result),
                ("schafheitlin", [n, p], _) if real_number(&(n + p)).is_some_and(|sum| sum > 1.0) => {
                    let product = BESSEL_J.call([n, x]) * BESSEL_J.call([p, x]) / x.pow(2);
                    integrates_to(&product, &zero, &infinity(), &result.subs(&s, -1))
                }
                ("gaussian", [u], _) => integrates_to(&u.exp(), &-infinity(), &infinity(), result),
                ("on_unit", [g], [transform, _]) => integrates_to(
                    &(g * x.sqrt()),
                    &zero,
                    &Expr::one(),
                    &transform.subs(&s, Expr::fraction(3, 2)),
                ),
                ("mellin", [g], [transform, low, high, a, m])
                    if m.is_one() || m.as_i64().is_some_and(|m| m > 1) && !has_wave(g) =>
                {
                    let inside = |at: &Expr| {
                        [at - low, high - at].iter().all(|gap| real_number(gap).is_some_and(|gap| gap > 0.0))
                    };
                    let Some(at) =
                        [1, -1, 3, 5].map(|halves| Expr::fraction(halves, 2)).into_iter().find(inside)
                    else {
                        return Truth::Unknown;
                    };
                    // The taper needs waves of a known length.
                    let stretch = if has_wave(g) { 2 / a } else { Expr::one() };
                    let (g, a) = (g.subs(x, &(x * &stretch)), a * stretch);
                    integrates_to(
                        &(g * x.pow(&at * m - 1)),
                        &zero,
                        &infinity(),
                        &(transform.subs(&s, &at) * a.pow(-&at) / m),
                    )
                }
                _ => Truth::Unknown,
            }
        },
    );
}
