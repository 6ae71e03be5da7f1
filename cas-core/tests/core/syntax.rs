//! Parsing and printing.

use cas_core::{ErrorKind, Expr, Syntax};
use fastrand::Rng;

use crate::{assert_prints, expr, random};

#[test]
fn the_default_syntax() {
    assert_prints(&[
        ("2x^2 + 3(x + 1)(x - 1)  # a comment", "2*x**2 + 3*(x - 1)*(x + 1)"),
        ("-x^2 + 2^-1*y + 2^3^2", "-x**2 + y/2 + 512"),
        ("1e3 + .5", "1000.5"),
        ("2e", "2*e"),
        ("x_1 + v_max + a_.*b__", "a_.*b__ + v_max + x_1"),
        ("f(x = 1, [a, (b,)], 'it\\'s')", "f(Eq(x, 1), [a, (b,)], 'it\\'s')"),
        ("a < b <= c", "(b <= c) & (a < b)"),
        ("[a, b, c][-1]", "c"),
        ("Derivative(f(x, y), x, y, 2)", "Derivative(f(x, y), x, (y, 2))"),
        ("hyper((a, b), (c,), z)", "hyper([a, b], [c], z)"),
        ("RootSum(t^5 + t + a, Lambda(t, log(x - t)))", "RootSum(a + t**5 + t, Lambda(t, log(x - t)), t)"),
    ]);
}

#[test]
fn the_wolfram_syntax() {
    for (input, sympy, wolfram) in [
        ("a b Sin[x]^2 (* a (* nested *) note *)", "a*b*sin(x)**2", "a*b*Sin[x]^2"),
        ("E^x/Sqrt[3]", "sqrt(3)*exp(x)/3", "E^x/Sqrt[3]"),
        ("ArcTan[x, y] + Gamma[a, z]", "atan2(y, x) + uppergamma(a, z)", "ArcTan[x, y] + Gamma[a, z]"),
        ("f''[2 x]", "Subs(Derivative(f(xi), (xi, 2)), xi, 2*x)", "Derivative[2][f][2*x]"),
        ("Defer[g][x, 1]", "Defer(g(x, 1))", "Defer[g[x, 1]]"),
        ("Derivative[n][f][x]", "Derivative(f(x), (x, n))", "Derivative[n][f][x]"),
        ("{x!, Pi, 1.5*^-9}", "[factorial(x), pi, 1.5e-9]", "{Factorial[x], Pi, 1.5*^-9}"),
    ] {
        let parsed = Expr::parse(input, Syntax::Wolfram).unwrap();
        assert_eq!((parsed.to_string(), parsed.to_text(Syntax::Wolfram)), (sympy.into(), wolfram.into()));
        assert_eq!(expr(sympy), parsed);
    }
}

#[test]
fn errors_point_at_their_place() {
    for (input, place, message) in [
        ("sin(x", 3, "this bracket is never closed"),
        ("(a + b]", 6, "expected `)` here"),
        ("a + * b", 4, "expected an expression, found `*`"),
        ("a +", 3, "expected an expression, but the text ends"),
        ("a ? b", 2, "expected an operator, found `?`"),
        ("mass g", 5, "an operator is missing before this"),
        ("1 + sin(a, b)", 4, "sin does not take 2 arguments"),
    ] {
        let error = input.parse::<Expr>().unwrap_err();
        assert_eq!((error.span().unwrap().start, error.message()), (place, message), "{input}");
    }
}

#[test]
fn deep_text_is_refused_and_long_text_is_read() {
    for deep in ["(".repeat(100_000), "x^".repeat(100_000) + "x", "~".repeat(100_000) + "x"] {
        assert_eq!(deep.parse::<Expr>().unwrap_err().kind(), ErrorKind::Limit);
    }
    for [open, close] in [["f(", ")"], ["a[", "]"], ["a.b(", ")"], ["|a[", "]|"], ["a if (", ")"]] {
        assert!(format!("{}+{}", open.repeat(200), close.repeat(200)).parse::<Expr>().is_err());
    }
    assert_eq!(expr(&format!("{}x{}", "f(".repeat(900), ")".repeat(900))).depth(), 901);
    assert_eq!(expr(&("x + ".repeat(20_000) + "x")), expr("20001x"));
}

#[test]
fn print_then_parse_is_the_identity() {
    let mut rng = Rng::with_seed(6);
    for _ in 0..3000 {
        let original = random::expression(&mut rng, 4);
        for syntax in [Syntax::Sympy, Syntax::Wolfram] {
            assert_eq!(Expr::parse(&original.to_text(syntax), syntax).as_ref(), Ok(&original));
        }
        assert_eq!(expr(&original.repr()), original);
    }
}
