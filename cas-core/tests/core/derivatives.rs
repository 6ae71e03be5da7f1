//! Derivatives.

use cas_core::{Complex64, Function};

use crate::{expr, random};

#[test]
fn formal_derivatives_and_binders() {
    for (input, derivative) in [
        ("x^x", "x^x*log(x) + x^x"),
        ("f(x^2)", "2*x*Subs(Derivative(f(t), t), t, x^2)"),
        ("Integral(f(x), x)", "f(x)"),
        ("Integral(exp(t*x), (t, 0, x^2))", "2*x*exp(x^3) + Integral(t*exp(t*x), (t, 0, x^2))"),
        ("Sum(x^k, (k, 1, n))", "Sum(k*x^(k - 1), (k, 1, n))"),
        ("hyper([a], [b], x)", "a*hyper([a + 1], [b + 1], x)/b"),
        ("[x^2, 1]", "[2*x, 0]"),
    ] {
        assert_eq!(expr(input).diff(&expr("x")), expr(derivative), "{input}");
    }
}

#[test]
fn the_table_agrees_with_difference_quotients() {
    let (x, step) = (expr("x"), 1e-6);
    let mut checked = 0;
    for call in Function::all().filter(|function| function.accepts(1)).map(|function| function.call([&x])) {
        for point in
            [(0.4, 0.3), (-1.4, 0.6), (-0.3, -1.7), (2.1, -0.2)].map(|(re, im)| Complex64::new(re, im))
        {
            let values = [(&call, point + step), (&call, point - step), (&call.diff(&x), point)];
            if let [Some(above), Some(below), Some(slope)] = values.map(|(f, at)| random::value_at(f, at)) {
                assert!(((above - below) / (2.0 * step) - slope).norm() < 1e-6, "{call} at {point}");
                checked += 1;
            }
        }
    }
    assert!(checked >= 100);
}

#[test]
fn a_long_chain_has_the_product_of_its_links() {
    let links = ["sin(x)", "a + x", "3*a*x", "sqrt(x)", "x^a", "f(a, x)", "atan2(a, x)", "2^x"];
    let (x, mut rng) = (expr("x"), fastrand::Rng::with_seed(3));
    for _ in 0..10 {
        let (mut chain, mut slope) = (x.clone(), expr("1"));
        for _ in 0..60 {
            // The wrapper keeps neighbours from merging.
            let link = expr(rng.choice(links).unwrap()).subs(&x, expr("tanh(x)"));
            let partial = link.diff(&x).subs(&x, &chain);
            (chain, slope) = (link.subs(&x, &chain), partial * slope);
        }
        assert!(chain.depth() > 100);
        assert!(chain.diff(&x) == slope);
    }
}
