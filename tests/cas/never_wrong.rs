//! Seeded problems for each way in which an answer can be wrong and look right. A problem is solved with its
//! parameters as symbols. These then get large, negative and special values, and the result must agree with that
//! of the same problem in numbers, or with a direct calculation. Declining is allowed, but not always.

use cas::functions::{DERIVATIVE, INTEGRAL, LIMIT, SUM};
use cas::{ErrorKind, Expr, Result};
use fastrand::Rng;

use crate::calculus::{fill, rounds};
use crate::{expr, run};

/// The result, unless it was declined. A `domain` error or an infinity is `Some(None)`: there is no finite value.
fn answer(statements: &[&str]) -> Option<Option<Expr>> {
    let outcome: Result<Expr> = run(statements);
    match outcome {
        Ok(value) if [INTEGRAL, SUM, LIMIT, DERIVATIVE].into_iter().any(|head| value.calls(head)) => None,
        Ok(value) => Some(Some(value).filter(|value| !value.has_infinity())),
        Err(error) if error.kind() == ErrorKind::Domain => Some(None),
        Err(error) if error.kind() == ErrorKind::Unsupported => None,
        Err(error) => panic!("{statements:?}: {error}"),
    }
}

fn is_close(a: &Expr, b: &Expr, tolerance: f64) -> bool {
    let gap = ((a - b) / (cas::functions::ABS.call([b]) + 1)).evaluate_at(|_| None);
    gap.is_some_and(|gap| gap.norm() <= tolerance)
}

/// Whether there were two answers to compare. Panics if they differ.
fn compare(general: &[&str], special: &[&str], tolerance: f64) -> bool {
    let Some((found, wanted)) = answer(general).zip(answer(special)) else { return false };
    let agree = match (&found, &wanted) {
        (Some(found), Some(wanted)) => is_close(found, wanted, tolerance),
        // A formula may have a pole at a special value of a generic parameter.
        (found, _) => found.is_none(),
    };
    assert!(agree, "{general:?} gives {found:?}, and {special:?} gives {wanted:?}");
    true
}

/// Fails unless at least one in three of the problems had an answer to check.
fn often_answered(count: u64, problem: impl Fn(&mut Rng) -> bool) {
    let outcomes: Vec<bool> = rounds(count).map(|mut rng| problem(&mut rng)).collect();
    let answered = outcomes.iter().filter(|answered| **answered).count();
    assert!(3 * answered >= outcomes.len(), "only {answered} of {} were answered", outcomes.len());
}

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

#[test]
fn conditions_on_real_parameters_hold_far_from_any_sample() {
    often_answered(40, |rng| {
        let integral = fill(
            rng,
            &[
                "integrate(1/(x + ?*1000)^2, (x, 0, a))",
                "integrate(1/(x^2 - a*x + #*10^6), (x, 0, 10^4))",
                "integrate(1/(x - a + ?*10^5), (x, #, 0))",
                "integrate(sec(x/(#*500))^2, (x, 0, a))",
                "integrate(1/(2 + cos(x/(#*100))), (x, 0, a))",
                "integrate(Abs(x - ?*10^4), (x, 0, a))",
            ],
        );
        let value = pick(rng, &["1/3", "-2", "7000", "-7000", "10^5 + 1/2", "-10^5 + 1/2", "10^7"]);
        let declaration = if rng.bool() {
            "real"
        } else if value.starts_with('-') {
            "negative"
        } else {
            "positive"
        };
        let general = [&*format!("declare(a, {declaration})"), &format!("subs({integral}, a, {value})")];
        compare(&general, &[&format!("a = {value}"), &integral], 1e-12)
    });
}

#[test]
fn special_integers_get_their_own_values() {
    often_answered(50, |rng| {
        let problem = fill(
            rng,
            &[
                "summation(cos(2*#*#*pi*k/n), (k, 1, n))",
                "summation(exp(2*#*pi*I*k/n), (k, 0, n - 1))",
                "summation((-1)^k*binomial(n, k)*binomial(k, # + #), (k, 0, n))",
                "summation(sin(#*pi*k/n)^2, (k, 0, n))",
                "integrate(sin(#*n*x)*sin(12*x), (x, 0, pi))",
                "integrate(cos((n^2 - #^2)*x), (x, 0, 2pi))",
            ],
        );
        let value = rng.i32(1..13);
        let general = ["declare(n, integer)", &format!("subs({problem}, n, {value})")];
        compare(&general, &[&format!("n = {value}"), &problem], 1e-12)
    });
}

#[test]
fn nearly_whole_roots_are_not_whole() {
    often_answered(12, |rng| {
        let (size, offset) = (rng.i32(18..200), rng.i32(0..2));
        let side = fill(rng, &["n^2", "n^3 + #*n", "#*n^2 - n"]);
        let there = side.replace('n', &format!("(10^{size})"));
        let Some(Some(roots)) =
            answer(&["declare(n, integer, positive)", &format!("solve({side} == {there} + {offset}, n)")])
        else {
            return false;
        };
        assert_eq!(roots.args().len(), usize::from(offset == 0), "{side} at 10^{size}");
        true
    });
}

#[test]
fn a_planted_solution_is_in_the_list_up_to_the_period() {
    often_answered(40, |rng| {
        let (turns, size) = (rng.i32(-40..40), rng.i32(1..9));
        let (equations, wanted) = match rng.usize(..4) {
            0 => (
                format!("[sin(x) == 0, x^2 == ({turns}*pi)^2, y == {size}]"),
                format!("[{turns}*pi, {size}]"),
            ),
            1 => (
                format!("[exp(x) == 1, x + y == {size}, x*y == 2*I*pi*{turns}*({size} - 2*I*pi*{turns})]"),
                format!("[2*I*pi*{turns}, {size} - 2*I*pi*{turns}]"),
            ),
            2 => (format!("[sin(x) == 0, cos(x/{size}) == -1, y == 1]"), format!("[{size}*pi, 1]")),
            _ => (format!("[y*cos(x) == -{size}, y*sin(x) == {size}]"), format!("[3*pi/4, {size}*sqrt(2)]")),
        };
        let Some(found) = answer(&[&format!("solve({equations}, [x, y])")]) else { return false };
        let wanted = expr(&wanted);
        let is_wanted =
            |point: &Expr| point.args().iter().zip(wanted.args()).all(|(a, b)| is_close(a, b, 1e-12));
        assert!(
            found.as_ref().is_some_and(|found| found.args().iter().any(is_wanted)),
            "{equations}: {found:?} lacks {wanted}"
        );
        true
    });
}

#[test]
fn limits_at_cuts_and_singularities_are_approached() {
    often_answered(60, |rng| {
        let call = pick(
            rng,
            &[
                "log(z)",
                "sqrt(z)",
                "Ei(z)",
                "Ci(z)",
                "LambertW(z)",
                "LambertW(z, 1)",
                "asin(z)",
                "acosh(z)",
                "loggamma(z + 1/2)",
                "besselk(1, z)",
                "polylog(2, -z)",
                "elliptic_f(1, -z)",
                "atan(I*z)",
            ],
        );
        let path = fill(
            rng,
            &[
                "-1 - # + ?*x + ?*I*x^#",
                "-1 - #/(1 - x) + ?*I*x^(8 + #)",
                "-3 + ?*(-1)^(1/3)*x^#",
                "-2 + ?*x",
            ],
        );
        let f = call.replace('z', &format!("({path})"));
        compare(&[&format!("limit({f}, x, 0, '+')")], &[&format!("N(subs({f}, x, 1/10^8), 120)")], 1e-5)
    });
}

#[test]
fn guards_do_not_pass_on_ignorance() {
    often_answered(20, |rng| {
        let f = fill(
            rng,
            &[
                "binomial(n, #) - binomial(n, n - 2)",
                "binomial(n + #, n + 1)/binomial(n + 4, 2)",
                "beta(n, #)*n - 1/(n + 9)",
            ],
        );
        let value = pick(rng, &["-1", "-7", "-8", "2", "50"]);
        let general = ["declare(n, integer)", &format!("subs(simplify({f}), n, {value})")];
        compare(&general, &[&format!("subs({f}, n, {value})")], 1e-12)
    });
    for base in ["-1", "I", "-1/1000"] {
        let found = run(&[&format!("subs(summation(x^k*factorial(k), (k, 0, oo)), x, {base})")]);
        assert!(found.is_err() || found.is_ok_and(|sum| sum.calls(SUM)), "{base}");
    }
}

#[test]
fn no_limit_is_claimed_only_with_a_witness() {
    often_answered(30, |rng| {
        let f = fill(
            rng,
            &[
                "floor(floor(x)/#) - floor(x/2)",
                "floor(#*x) - floor(x) - floor(x + 1/2)",
                "ceiling(x/#) + floor(-x/2)",
                "(Mod(x, #) + x)/x",
                "floor(#*x)/floor(x)",
            ],
        );
        let Some(found) = answer(&[&format!("limit({f}, x, oo)")]) else { return false };
        let far: Vec<Expr> =
            (0..48).map(|step| run(&[&format!("subs({f}, x, 10^15 + {step}/4)")]).unwrap()).collect();
        let settles = far.iter().all(|value| is_close(value, &far[0], 1e-12))
            && is_close(&(&far[0] / Expr::from(10).pow(15)), &Expr::zero(), 1e-9);
        assert_eq!(found.is_some(), settles, "{f} has the limit {found:?}");
        assert!(found.is_none_or(|found| is_close(&found, &far[0], 1e-12)), "{f}");
        true
    });
}

#[test]
fn a_declaration_does_not_reach_a_bound_variable() {
    often_answered(24, |rng| {
        let body =
            fill(rng, &["Abs(x)", "sqrt(x^2) + #", "sign(x)*x^#", "floor(x)", "cos(pi*x)^#", "Max(x, 0)"]);
        let command = pick(rng, &["integrate", "summation", "doit(Integral", "doit(Sum"]);
        let problem = format!(
            "{command}({body}, (x, {}, {})){}",
            rng.i32(-9..0),
            rng.i32(1..5),
            if command.starts_with("doit") { ")" } else { "" }
        );
        let declaration = format!("declare(x, {})", pick(rng, &["positive", "negative", "integer", "even"]));
        compare(&[&declaration, &problem], &[&problem], 1e-12)
    });
}

#[test]
fn derivatives_at_joins_are_limits_of_difference_quotients() {
    often_answered(30, |rng| {
        let pieces = ["x^2", "#*x", "sin(#*x)", "0", "(exp(#*x) - 1)/x - 1", "(1 - cos(x))/x", "x + #"];
        let (left, right) = (fill(rng, &pieces), fill(rng, &pieces));
        let f = format!("Piecewise(({left}, x < 0), ({right}, x > 0), (0, True))");
        let general = ["declare(x, real)", &format!("subs(diff({f}, x), x, 0)")];
        compare(&general, &[&format!("limit({f}/x, x, 0)")], 1e-12)
    });
}

#[test]
fn antiderivatives_hold_in_any_spelling() {
    often_answered(20, |rng| {
        let plain = fill(rng, &["x/(x + #)^(3/2)", "x^#*sqrt(x + ?)", "x*log(x + #)", "(x + a)/(x^2 + #)"]);
        let disguise = pick(rng, &["exp(x)", "sin(x)", "(x + 1)"]);
        let f = format!("expand({plain}*(x + 1)*{disguise})/expand((x + 1)*{disguise})");
        let at = format!("[x == 7/3, a == {}]", pick(rng, &["10^9", "-5", "0"]));
        compare(
            &[&format!("subs(diff(integrate({f}, x), x), {at})")],
            &[&format!("subs({plain}, {at})")],
            1e-12,
        )
    });
}
