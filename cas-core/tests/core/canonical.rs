//! Canonical forms.

use approx::assert_abs_diff_eq;
use cas_core::{Budget, Complex64, ErrorKind, Expr, Func, Property, Symbol};
use fastrand::Rng;

use crate::{assert_prints, expr, random};

#[test]
fn sums_and_products() {
    assert_prints(&[
        ("1 + x + x^2 + y*x + 2x", "x**2 + x*y + 3*x + 1"),
        ("x - x", "0"),
        ("2(x + 1)", "2*(x + 1)"),
        ("-(x + 1)", "-x - 1"),
        ("2(a + b) - 3(a + b) + a", "-b"),
        ("-(a + b)*c", "-c*(a + b)"),
        ("x*x^a/x^2", "x**(a - 1)"),
        ("exp(a)*exp(b)*x", "x*exp(a + b)"),
        ("sqrt(a*b)*sqrt(a*b)*a", "a**2*b"),
        ("1/(2x*(y + 1)^2)", "1/(2*x*(y + 1)**2)"),
        ("1 - x", "1 - x"),
        ("0.1x + 0.2x + 1/4", "0.3*x + 1/4"),
    ]);
}

#[test]
fn powers_keep_their_branch() {
    assert_prints(&[
        ("sqrt(x^2)", "sqrt(x**2)"),
        ("sqrt(x)^2", "x"),
        ("sqrt(1/x)", "sqrt(1/x)"),
        ("sqrt(x*y)", "sqrt(x*y)"),
        ("sqrt(-4x)", "2*sqrt(-x)"),
        ("sqrt(12)*sqrt(1/2)", "sqrt(6)"),
        ("1/sqrt(2)", "sqrt(2)/2"),
        ("(-8)^(1/3)", "2*(-1)**(1/3)"),
        ("sqrt(-1)*I^7", "1"),
        ("(-1)^(10^30 + 1)", "-1"),
        ("sqrt(1000003^2)", "1000003"),
        ("exp(2log(x) + I*pi)", "-x**2"),
        ("log(exp(x))", "log(exp(x))"),
    ]);
    let x = Expr::from(Symbol::new("x").assuming(Property::Real.into()));
    assert_eq!(x.pow(2).sqrt().to_string(), "Abs(x)");
}

#[test]
fn infinities() {
    assert_prints(&[
        ("1/0", "zoo"),
        ("0/0", "nan"),
        ("oo - oo", "nan"),
        ("oo + oo + 1", "oo"),
        ("-2*pi*oo", "-oo"),
        ("0*oo", "nan"),
        ("x/oo", "0"),
        ("exp(-oo)", "0"),
        ("1^oo", "nan"),
        ("(-oo)^2", "oo"),
        ("x + nan", "nan"),
    ]);
}

#[test]
fn noncommuting_factors_keep_their_order() {
    let [a, b] = ["A", "B"].map(|name| Expr::from(Symbol::new(name).noncommutative()));
    assert_eq!((&b * expr("x") * &a * &a * 2).to_string(), "2*x*B*A**2");
    assert!(!(&a * &b - &b * &a).is_zero());
    assert_eq!(&b * &a * a.recip() * &b, b.pow(2));
}

#[test]
fn a_vast_power_is_refused() {
    assert_eq!(Budget::new().run(|| "9^9^9^9".parse::<Expr>()).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn the_order_of_construction_does_not_matter() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..3000 {
        let mut parts: Vec<Expr> = (0..4).map(|_| random::expression(&mut rng, 3)).collect();
        for func in [Func::Add, Func::Mul] {
            let whole = func.apply(&parts);
            rng.shuffle(&mut parts);
            assert_eq!(func.apply(&parts), whole, "{parts:?}");
            // Where a step multiplies -1 into a sum, or opens a power of a product, grouping shows.
            let opens = |part: &Expr| {
                part.is_sum() || part.base_and_exponent().0.func().is_some() && part.func() == Some(Func::Pow)
            };
            if !whole.has_infinity()
                && !parts.iter().flat_map(Expr::terms).any(|part| part.factors().iter().any(opens))
                && (func == Func::Add || !parts.iter().any(Expr::is_sum))
            {
                let stepwise = parts.iter().cloned().reduce(|a, b| func.apply(&[a, b]));
                assert_eq!(stepwise, Some(whole), "{parts:?}");
            }
        }
    }
}

#[test]
fn normalising_keeps_the_value() {
    let (mut rng, x) = (Rng::with_seed(4), Complex64::new(-1.2, -0.5));
    for _ in 0..3000 {
        let (a, b) = (random::expression(&mut rng, 2), random::expression(&mut rng, 2));
        let third = Expr::fraction(1, 3);
        let (Some(u), Some(v)) = (random::value_at(&a, x), random::value_at(&b, x)) else { continue };
        let on_a_cut = u.re <= 0.0 && u.im.abs() < 1e-9;
        for (built, value) in [(&a + &b, u + v), (&a * &b, u * v), (a.pow(third), u.cbrt())] {
            if let Some(got) = random::value_at(&built, x).filter(|_| !on_a_cut) {
                assert_abs_diff_eq!((got - value).norm(), 0.0, epsilon = 1e-9 * (1.0 + value.norm()));
            }
        }
    }
}

#[test]
fn the_order_is_total() {
    let mut rng = Rng::with_seed(5);
    let mut all: Vec<Expr> = (0..300).map(|_| random::expression(&mut rng, 3)).collect();
    all.sort();
    all.dedup();
    for (place, first) in all.iter().enumerate() {
        assert!(all[place + 1..].iter().all(|later| first < later && later.cmp(first).is_gt()), "{first}");
    }
}
