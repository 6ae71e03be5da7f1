//! The exact forms that the algebra gives.

use cas_core::{ErrorKind, Expr, Result};
use cas_simplify as algebra;

use crate::expr;

fn check(transform: impl Fn(&Expr) -> Result<Expr>, cases: &[(&str, &str)]) {
    for (input, wanted) in cases {
        assert_eq!(transform(&expr(input)), Ok(expr(wanted)), "{input}");
    }
}

#[test]
fn expand() {
    check(
        algebra::expand,
        &[
            ("(x + 1/x)^2", "x^2 + 2 + 1/x^2"),
            ("1/(x*(x + 1))", "1/(x^2 + x)"),
            ("(sqrt(x + 1) + 1)^3", "x*sqrt(x + 1) + 4*sqrt(x + 1) + 3*x + 4"),
            ("(1 + sqrt(2))^10", "3363 + 2378*sqrt(2)"),
            ("(1.5*x + 2)^2", "2.25*x^2 + 6.0*x + 4"),
            ("[sin(x*(x + 1)), (x + 1)*oo]", "[sin(x^2 + x), (x + 1)*oo]"),
        ],
    );
    for huge in [
        "(a + b + c + d + e + f + g)^200",
        "(x + 1)^(10^30)",
        "(1 + sqrt(2))^(10^9)",
        "(1.5*x + y + z)^100000",
    ] {
        assert_eq!(algebra::expand(&expr(huge)).unwrap_err().kind(), ErrorKind::Limit, "{huge}");
    }
}

#[test]
fn factor() {
    check(
        algebra::factor,
        &[
            ("x^2 - 1/4", "(2*x - 1)*(2*x + 1)/4"),
            ("(x + 1)^1000 + y*(x + 1)^999", "(x + 1)^999*(x + y + 1)"),
            ("4^x - 2^x", "2^x*(2^x - 1)"),
            ("x^2 + 2*I*x - 1", "(x + I)^2"),
            ("2*x + y + 2^(1/6) + I*z + I", "2*x + y + 2^(1/6) + I*z + I"),
            ("1/(x^2 - 1) + 1/(x + 1)", "x/((x - 1)*(x + 1))"),
        ],
    );
    check(
        |f| algebra::factor_over(f, &[expr("sqrt(2)"), expr("I")]),
        &[
            ("x^2 + 2*y^2", "(x + sqrt(2)*I*y)*(x - sqrt(2)*I*y)"),
            ("3*(x^4 - 4*x^2 + 4)", "3*(x + sqrt(2))^2*(x - sqrt(2))^2"),
        ],
    );
    check(|f| algebra::factor_modulo(f, &5.into()), &[("2*x^5 + 2", "2*(x + 1)^5")]);
}

#[test]
fn quotients() {
    check(
        algebra::cancel,
        &[
            ("(x^2 + 1)/(x + I)", "x - I"),
            ("(0^y*x + 0^y)/(x + 1)", "0^y"),
            ("(x^1.5*y + x^1.5)/(y + 1)", "x^1.5"),
            ("(x^(10^30)*y + x^(10^30))/(y + 1)", "x^(10^30)"),
            ("(x - 1)/(sqrt(x) + 1)", "sqrt(x) - 1"),
            ("(x/2 + 1/3)/(x/5 + 1)", "(15*x + 10)/(6*x + 30)"),
        ],
    );
    assert_eq!(
        algebra::cancel(&expr("1/((x + 1)^2 - x^2 - 2*x - 1)")).unwrap_err().kind(),
        ErrorKind::Domain
    );
    check(
        algebra::together,
        &[("1/(2*x + 2) + 1/(x + 1)^2", "(x + 3)/(2*(x + 1)^2)"), ("1/(1 + 1/x)", "x/(x + 1)")],
    );
    check(
        |f| algebra::apart(f, &expr("x")),
        &[
            ("x^3/(x - 1)^2", "x + 2 + 3/(x - 1) + 1/(x - 1)^2"),
            ("1/((x - I)*(x^2 + 1))", "1/(4*(x - I)) - I/(2*(x - I)^2) - 1/(4*(x + I))"),
        ],
    );
}

#[test]
fn polynomials() {
    let (x, y) = (expr("x"), expr("y"));
    check(
        |f| algebra::collect(f, &[x.clone(), y.clone()]),
        &[("a*x*y + b*x*y + c*x + x^n*a + x^n*b", "x*(c + y*(a + b)) + x^n*(a + b)")],
    );
    check(|f| algebra::coeff(f, &x, &0.into()), &[("(x + y)^2 + sin(x)", "y^2")]);
    check(
        |f| algebra::degree(f, &x),
        &[("(x + 1)^1000000*(x - y)", "1000001"), ("0", "-oo"), ("(x^2 - 1)/(x - 1)", "1")],
    );
    check(
        |f| algebra::gcd(f, &expr("2*x^4 - 2")),
        &[("4*x + 4", "2*x + 2"), ("x/2 + 1/2", "x + 1"), ("x^2 + 2*I*x - 1", "x + I")],
    );
    check(|f| algebra::lcm(f, &expr("2*x")), &[("3*x*y", "6*x*y"), ("0", "0")]);
    check(|f| algebra::resultant(f, &expr("x/3 - 1"), &x), &[("x^2/2 - 1", "7/18")]);
    check(|f| algebra::discriminant(f, &x), &[("x^3 + p*x + q", "-4*p^3 - 27*q^2"), ("x^2/2 - 1", "2")]);
    assert_eq!(
        algebra::div(&expr("x^2"), &expr("x*y + 1"), Some(&x)),
        Ok((expr("(x*y - 1)/y^2"), expr("1/y^2")))
    );
    assert_eq!(
        algebra::div(&expr("x^2*y + y"), &expr("2*x*y + 1"), None),
        Ok((expr("x/2"), expr("y - x/2")))
    );
}

#[test]
fn parts_of_simplify() {
    check(
        |f| algebra::expand_trig(f, None),
        &[
            ("sin(3*x)*(y + 1)^2", "(3*sin(x) - 4*sin(x)^3)*(y + 1)^2"),
            ("tan(2*x)", "2*tan(x)/(1 - tan(x)^2)"),
        ],
    );
    check(
        |f| algebra::sqrtdenest(f, None),
        &[
            ("sqrt(12 + 2*sqrt(6) + 2*sqrt(14) + 2*sqrt(21))", "sqrt(2) + sqrt(3) + sqrt(7)"),
            ("sqrt(-8 - sqrt(63))", "3*sqrt(2)*I/2 + sqrt(14)*I/2"),
            ("sqrt(4 + 3*sqrt(2))", "2^(1/4) + 2^(3/4)"),
            ("sqrt(2 + sqrt(2))", "sqrt(2 + sqrt(2))"),
        ],
    );
    check(
        |f| algebra::radsimp(f, None),
        &[("1/(a + sqrt(b))", "(a - sqrt(b))/(a^2 - b)"), ("1/(x + sqrt(x^2))", "1/(x + sqrt(x^2))")],
    );
    check(|f| algebra::logcombine(f, None), &[("log(x) + log(y) - log(2)", "log(x/2) + log(y)")]);
    check(|f| algebra::powsimp(f, None), &[("x^a*y^a", "x^a*y^a"), ("4*2^x", "2^(x + 2)")]);
}

#[test]
fn logarithms_join_into_a_positive_multiple() {
    check(|f| algebra::logcombine(f, None), &[("log(2) + log(3) - log(5)", "log(6/5)")]);
}

#[test]
fn dependent_radicals_are_left_as_they_are() {
    let sum = expr("I*y - (-1)^(1/4)*(2*x + sqrt(2))");
    let product = algebra::factor(&sum).unwrap();
    assert!(
        algebra::expand(&(product - sum)).and_then(|gap| algebra::simplify(&gap, None)).unwrap().is_zero()
    );
}

#[test]
fn what_does_not_commute_keeps_its_order() {
    let pairs = ["a", "b"].map(|name| (expr(name), cas_core::Symbol::new(name).noncommutative().into()));
    let [square, sine] = ["(a + b)^2 - a^2 - b^2", "sin(a + b)"].map(expr).map(|f| f.subs_all(&pairs));
    let (a, b) = (&pairs[0].1, &pairs[1].1);
    assert_eq!(algebra::simplify(&square, None), Ok(a * b + b * a));
    assert_eq!(algebra::expand_trig(&sine, None), Ok(sine));
    assert_ne!(algebra::simplify(&(a.exp() * b.exp()), None), Ok((a + b).exp()));
}
