use num_complex::Complex64;

use super::Function;
use crate::{ErrorKind, Expr, Func, Property, Symbol, budget};

/// Reads an expression in which `n` is an integer, `r` and `s` are real, and `p` is positive.
fn parse(text: &str) -> Expr {
    let declared =
        [("n", Property::Integer), ("r", Property::Real), ("s", Property::Real), ("p", Property::Positive)];
    let pairs = declared
        .map(|(name, property)| (Expr::symbol(name), Symbol::new(name).assuming(property.into()).into()));
    text.parse::<Expr>().unwrap().subs_all(&pairs)
}

/// The table's functions that have a numeric value, each with its number of arguments.
fn numeric_functions() -> impl Iterator<Item = (Function, usize)> {
    let numeric = Function::all().filter(|function| function.definition().ball.is_some());
    numeric.map(|function| (function, function.definition().least_args))
}

fn value(expr: &Expr) -> Option<Complex64> {
    budget::attempt(1_000_000, || expr.evaluate_at(|_| None))?
}

#[test]
fn calls_take_their_known_forms() {
    let cases = include_str!("forms.txt").lines().filter_map(|line| line.split_once("  ->  "));
    let wrong: Vec<_> = cases
        .filter(|(call, form)| {
            parse(call) != parse(form) && !(parse(form).has_float() && parse(call).to_string() == *form)
        })
        .map(|(call, _)| (call, parse(call)))
        .collect();
    assert!(wrong.is_empty(), "{wrong:?}");
}

#[test]
fn exact_values_agree_with_numeric_ones() {
    let points = parse(
        "[0, 1, -1, 2, -2, 3, 1/2, -1/2, -5/2, I, -I, -2*I, I/2, 1 - I, sqrt(3), -sqrt(2)/2, pi, pi/2, -7*pi/5, \
         11*pi/8, 13*pi/12, 9*pi/7, 1 + 3*pi/2, 1 - 7*pi/3, I*pi/3, 1 + I*pi, exp(5*I), -exp(-1), sin(4), cos(4), \
         -cos(8), tan(2), cosh(-2), asin(1/3), acos(-3), acot(-2), asec(3), (-2)^(1/3), (1 + I)^I, tan(1 + I)]",
    );
    let mut rng = fastrand::Rng::with_seed(1);
    for (function, count) in numeric_functions() {
        for first in points.args() {
            let mut args = vec![first.clone()];
            args.extend((1..count).map(|_| points.args()[rng.usize(..9)].clone()));
            args.rotate_left(rng.usize(..count));
            let (plain, exact) = (Expr::node(Func::Function(function), &args), function.call(&args));
            if let Some(want) =
                (plain != exact).then(|| value(&plain)).flatten().filter(|_| !exact.has_infinity())
            {
                let got = value(&exact).unwrap_or(want);
                assert!((got - want).norm() <= 1e-13 * want.norm(), "{plain} is {want}, not {exact}");
            }
        }
    }
}

#[test]
fn odd_multiples_of_a_right_angle_keep_the_value() {
    let odd: Expr = Symbol::new("k").assuming(Property::Odd.into()).into();
    let angle = parse("pi/2") * &odd + 1;
    for function in [super::SIN, super::COS, super::TAN, super::COT, super::SEC, super::CSC] {
        let reduced = function.call([&angle]);
        assert!(!reduced.has(&parse("pi")), "{reduced}");
        for k in [-3, -1, 1, 3].map(Expr::from) {
            assert_eq!(reduced.subs(&odd, &k), function.call([angle.subs(&odd, &k)]));
        }
    }
}

#[test]
fn derivatives_agree_with_differences() {
    let (step, mut rng) = (parse("1/10^12"), fastrand::Rng::with_seed(2));
    for (function, count) in numeric_functions() {
        let mut part = || Expr::fraction(rng.i64(-90..90), 101);
        let mut args: Vec<_> = (0..count).map(|_| part() + part() * crate::Constant::I).collect();
        if function == super::POLYGAMMA || function == super::LAMBERT_W_BRANCH {
            args[usize::from(function != super::POLYGAMMA)] = 1.into();
        }
        // These have digits on a real interval only.
        if ["erfinv", "erfcinv"].contains(&function.name()) {
            args[0] = Expr::fraction(2, 7);
        }
        for place in 0..count {
            if function.definition().derivatives.get(place).is_none_or(|text| text.is_empty()) {
                continue;
            }
            let partial = function.partial(place, &args).unwrap();
            let mut moved = args.clone();
            moved[place] = &args[place] + &step;
            let slope = value(&((function.call(moved) - function.call(&args)) / &step))
                .unwrap_or_else(|| panic!("{function:?} has no value"));
            assert!(
                (value(&partial).unwrap() - slope).norm() <= 1e-8 * slope.norm(),
                "{function:?} by {place}"
            );
        }
    }
}

#[test]
fn huge_values_are_refused() {
    for text in ["factorial(10^12)", "fibonacci(10^30)", "binomial(10^12, 10^11)"] {
        assert_eq!(budget::guard(|| text.parse::<Expr>()).unwrap_err().kind(), ErrorKind::Limit, "{text}");
    }
}

#[test]
fn every_function_with_a_value_has_a_family_and_singularities() {
    for (function, _) in numeric_functions() {
        let entry = function.definition();
        assert!(entry.family != super::Family::Other && entry.singularities.is_some(), "{function:?}");
    }
}

/// A cut that is not listed shows as a gap between the values on its two sides.
#[test]
fn functions_are_continuous_off_their_listed_singularities() {
    use super::Singularity::{Cut, Poles, Unknown};
    let points = parse("[-7/3, -2/3, -1/5, 2/7, 5/3, 7*I/3, -7*I/3, I/3]");
    let fixed = parse("[2/5, 1/7, 3/11, 9/7, 1/13, 1/17]");
    let analytic = |(function, _): &(Function, usize)| function.family() != super::Family::Stepped;
    for (function, count) in numeric_functions().filter(analytic) {
        for (place, point) in
            (0..count).flat_map(|place| points.args().iter().map(move |point| (place, point)))
        {
            let at = |z: Expr| {
                let mut args = fixed.args()[..count].to_vec();
                args[place] = z;
                Expr::node(Func::Function(function), &args)
            };
            let is_listed = at(point.clone()).singularities().unwrap().iter().any(|one| match one {
                Cut(u) => u.is(Property::Nonpositive).is_yes(),
                Poles(u) => u.is_integer(),
                Unknown(u) => u == point,
                other => other.expr().is_zero(),
            });
            let step = parse("(1 + I)/10^9");
            let sides = (!is_listed).then(|| value(&at(point + &step)).zip(value(&at(point - &step))));
            if let Some((a, b)) = sides.flatten() {
                assert!((a - b).norm() <= 1e-5 * (1.0 + a.norm()), "{} jumps", at(point.clone()));
            }
        }
    }
}
