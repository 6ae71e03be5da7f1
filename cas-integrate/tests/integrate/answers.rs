//! The form of answers, and what happens where there is none.

use std::time::Duration;

use cas_core::{Budget, ErrorKind, Expr, Property, Symbol};
use cas_integrate::integrate;

use crate::{expr, integral};

#[test]
fn answers_look_as_a_person_would_write_them() {
    for (integrand, answer) in [
        ("x^2 + x", "x^3/3 + x^2/2"),
        ("(a + b*x)^9", "(a + b*x)^10/(10*b)"),
        ("1/((a + b*x)*(c + d*x))", "(log(a + b*x) - log(c + d*x))/(b*c - a*d)"),
        ("1/(x^2 + a^2)", "atan(x/a)/a"),
        ("sqrt(1 - x^2)", "x*sqrt(1 - x^2)/2 + asin(x)/2"),
        ("sec(x)*tan(x)", "sec(x)"),
        ("tan(x)", "-log(cos(x))"),
        ("sqrt(cos(x))", "2*elliptic_e(x/2, 2)"),
        ("x^2*sin(x)", "-x^2*cos(x) + 2*x*sin(x) + 2*cos(x)"),
        ("exp(-x^2)", "sqrt(pi)*erf(x)/2"),
        ("1/log(x)", "li(x)"),
        ("0.5*x^1.5", "0.2*x^2.5"),
        ("exp(x)*(sec(x) + sec(x)*tan(x))", "exp(x)*sec(x)"),
        ("(1 + x)/((x - 2)*sqrt(1 + x^3))", "-2*atanh(3*sqrt(x^3 + 1)/(x + 1)^2)/3"),
        ("1/(sinh(x) + 2*cosh(x))", "sqrt(3)*atan(sqrt(3)*(cosh(x) + 2*sinh(x))/3)/3"),
        ("x*besselj(0, x)", "x*besselj(1, x)"),
        ("(x + 1)*exp(x)", "x*exp(x)"),
        ("(x - 4)*exp(x)/x^5", "exp(x)/x^4"),
        ("x^2*sin(x)/(x^2*sin(x) + sin(x))", "x - atan(x)"),
        ("(1 + exp(x))/(1 + x^2 + 2*x*exp(x) + exp(2*x))", "atan(x + exp(x))"),
        ("1/sqrt(x^2 - 1)", "log(x + sqrt(x^2 - 1))"),
        ("1/(x*sqrt(x^2 + 1))", "-acoth(sqrt(x^2 + 1))"),
        ("cos(x)^4 - sin(x)^4", "sin(x)*cos(x)"),
        ("1/(1 - cos(x))", "sin(x)/(cos(x) - 1)"),
        ("1/(1 + tan(x))", "x/2 + log(sin(x) + cos(x))/2"),
        ("(x^2 + 1)/(x^4 - x^2 + 1)", "atan(x) + atan(x^3)"),
    ] {
        assert_eq!(integral(integrand), expr(answer), "{integrand}");
    }
}

#[test]
fn what_has_no_closed_form_stays() {
    for integrand in ["x^x", "sin(sin(x))", "exp(x)/log(x)", "f(x)", "oo*x", "Abs(x)"] {
        assert_eq!(integral(integrand), expr(&format!("Integral({integrand}, x)")));
    }
    assert_eq!(integral("x^x + cos(x)"), expr("sin(x) + Integral(x^x, x)"));
}

#[test]
fn any_symbol_can_be_the_variable() {
    assert_eq!(integrate(&expr("x*t + _h*_constant"), &expr("t")), Ok(expr("x*t^2/2 + _h*_constant*t")));
    let positive = Expr::from(Symbol::new("x").assuming(Property::Positive.into()));
    assert_eq!(integrate(&positive.recip(), &positive).unwrap().to_string(), "log(x)");
    assert_eq!(integrate(&expr("x"), &expr("2")).unwrap_err().kind(), ErrorKind::Domain);
    assert!(integral("t/(x^5 - x + t)").to_string().contains("Lambda(t1,"));
}

#[test]
fn a_hidden_zero_is_never_a_divisor() {
    for integrand in ["exp((log(4) - 2*log(2))*x)", "x^(sin(a)^2 + cos(a)^2 - 2)", "exp((a - sqrt(a^2))*x)"] {
        let answer = integral(integrand);
        let is_finite = answer.to_complex(|_| Some(0.7.into())).is_some_and(|value| value.norm() < 1e6);
        assert!(is_finite || answer.calls(cas_core::functions::INTEGRAL), "{integrand} gives {answer}");
    }
}

#[test]
fn a_number_in_disguise_is_seen() {
    for (integrand, answer) in [
        ("1/(x^2 + log(6) - log(2) - log(3))", "-1/x"),
        ("1/(x^2 + atan(1/2) + atan(1/3) - pi/4)", "-1/x"),
        ("1/(x^2*log(4) - 2*x^2*log(2) + x)", "log(x)"),
        ("1/(x^2 + (a + 1)^2 - a^2 - 2*a - 1)", "-1/x"),
        ("x^(sin(a)^2 + cos(a)^2 - 2)", "log(x)"),
        ("x^(1 - log(4)/log(2))", "log(x)"),
        ("1/((x + log(4))*(x + 2*log(2)))", "-1/(x + log(4))"),
        ("1/(x^2 + 2*log(2)*x + log(2)*log(4)/2)", "-1/(x + log(2))"),
    ] {
        assert_eq!(integral(integrand), expr(answer), "{integrand}");
    }
}

#[test]
fn a_root_beside_an_exponential_that_cancels_is_not_taken_for_a_linear_term() {
    let integrand = expr("x*exp(x)/(x*exp(x)*sqrt(1 + x) + exp(x)*sqrt(1 + x))");
    let answer = integrate(&integrand, &expr("x")).unwrap();
    assert!(cas_integrate::check(&integrand, &answer, &expr("x")).is_yes(), "{answer}");
}

#[test]
fn the_answer_to_a_smooth_periodic_integrand_is_real_and_does_not_jump() {
    for integrand in
        ["1/(1 + sin(x)^2)", "1/(3 + sin(x) + cos(x))", "1/(4*cos(x)^2 + 9*sin(x)^2)", "sin(x)^2*cos(x)^4"]
    {
        let answer = integral(integrand);
        let at = |k: i32| {
            answer.to_complex(|_| Some((f64::from(k) * std::f64::consts::PI / 40.0).into())).unwrap()
        };
        assert!(
            (-90..90).all(|k| at(k).im == 0.0 && (-1e-12..0.1).contains(&(at(k + 1) - at(k)).re)),
            "{answer}"
        );
    }
}

#[test]
fn a_factor_with_few_values_is_not_in_general_position() {
    let answer = integral("sqrt(1 + x*sqrt(x^2 + 4*x + 4))");
    let at = |point: f64| answer.to_complex(|_| Some(point.into())).unwrap();
    assert!((at(2.0) - at(1.0) - 2.5).norm() < 1e-12, "{answer}");
    assert_eq!(integral("1/(x*log(exp(x)))"), expr("Integral(1/(x*log(exp(x))), x)"));
}

#[test]
fn the_answer_is_continuous_at_a_kink_on_the_real_line() {
    let x = crate::real("x");
    for (integrand, area) in [
        ("Abs(x - 1)", 6.5),
        ("x*sign(x)", 6.5),
        ("Max(x, 1)", 7.0),
        ("Min(x, -x)", -6.5),
        ("Piecewise((1, (x > 0) & (x < 1)), (x, True))", 3.0),
        ("x*Heaviside(1 - x)", -1.5),
    ] {
        let answer = integrate(&expr(integrand).subs(&expr("x"), &x), &x).unwrap();
        let rise = answer.subs(&x, 3) - answer.subs(&x, -2);
        assert_eq!(rise.to_complex(|_| None), Some(area.into()), "{answer}");
    }
}

#[test]
fn cases_are_kept_apart_or_left_undone() {
    let answer = |integrand| integrate(&expr(integrand), &expr("x")).unwrap();
    assert_eq!(answer("Piecewise((1, a > 0), (x, True))"), expr("Piecewise((x, a > 0), (x^2/2, True))"));
    assert_eq!(
        answer("Piecewise((1, x^2 < 1), (0, True))"),
        expr("Integral(Piecewise((1, x^2 < 1), (0, True)), x)")
    );
}

#[test]
fn vast_integrands_end_within_the_budget() {
    for integrand in ["(1 + x^2)^1000000*(2 + x)^999999", "1/(x^1000000 + x + 1)", "sin(x)^100000"] {
        let outcome =
            Budget::new().timeout(Duration::from_secs(20)).run(|| integrate(&expr(integrand), &expr("x")));
        assert_eq!(outcome, Ok(expr(&format!("Integral({integrand}, x)"))));
    }
}
