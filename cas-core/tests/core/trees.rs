//! The structure of expressions: heads, arguments, traversal and substitution.

use cas_core::functions::{COS, SIN};
use cas_core::{Expr, Func};

use crate::expr;

#[test]
fn repr_shows_the_tree() {
    for (input, tree) in [
        ("x*y + x**2", "Add(Pow(Symbol('x'), Integer(2)), Mul(Symbol('x'), Symbol('y')))"),
        ("x*y", "Mul(Symbol('x'), Symbol('y'))"),
        ("x**2", "Pow(Symbol('x'), Integer(2))"),
        ("x - y", "Add(Symbol('x'), Mul(Integer(-1), Symbol('y')))"),
        ("x/y", "Mul(Symbol('x'), Pow(Symbol('y'), Integer(-1)))"),
        ("x/2", "Mul(Rational(1, 2), Symbol('x'))"),
    ] {
        assert_eq!(expr(input).repr(), tree);
        assert_eq!(expr(tree), expr(input));
    }
}

#[test]
fn heads_build_expressions() {
    let (x, y) = (expr("x"), expr("y"));
    let (product, square) = (Func::Mul.apply(&[x.clone(), y]), Func::Pow.apply(&[x.clone(), 2.into()]));
    assert_eq!(Func::Add.apply(&[square, product]), expr("x*y + x**2"));
    assert_eq!(Func::Add.apply(&[x.clone(), x]).func(), Some(Func::Mul));
}

#[test]
fn func_and_args_rebuild() {
    let sum = expr("2 + x*y");
    assert_eq!((sum.func(), sum.args()), (Some(Func::Add), &[expr("2"), expr("x*y")][..]));
    assert_eq!(sum.func().unwrap().apply(sum.args()), sum);
    assert!(expr("x").args().is_empty() && expr("2").args().is_empty());
}

#[test]
fn traversals_and_positions() {
    let sum = expr("2 + x*y");
    assert_eq!(Expr::list(sum.preorder()), expr("[x*y + 2, 2, x*y, x, y]"));
    assert_eq!(Expr::list(sum.postorder()), expr("[2, x, y, x*y, x*y + 2]"));
    assert!(sum.positions().all(|(position, part)| sum.at(&position) == Some(part)));
    assert_eq!(sum.replace_at(&[1, 1], expr("x")), Some(expr("x^2 + 2")));
    assert_eq!(sum.replace_at(&[5], expr("x")), None);
}

#[test]
fn a_picture_shares_nodes() {
    let picture = expr("x*y + x**2").to_dot();
    assert_eq!((picture.matches("label=").count(), picture.matches(" -> ").count()), (6, 6));
    assert!(picture.contains("n0 [label=\"Add\"]"));
}

#[test]
fn substitution() {
    for (subject, old, new, result) in [
        ("x^2 + x", "x", "2", "6"),
        ("a + b + c", "a + b", "u", "u + c"),
        ("2*a*b*c", "a*b", "u", "2*u*c"),
        ("x^4 + x^3", "x^2", "u", "u^2 + x^3"),
        ("exp(2x)", "exp(x)", "u", "u^2"),
        ("x*Integral(x*y, (x, 0, x))", "x", "2", "2*Integral(x*y, (x, 0, 2))"),
        ("Sum(k*y, (k, 1, n))", "y", "k", "Sum(k1*k, (k1, 1, n))"),
        ("Derivative(f(x), x)", "x", "0", "Subs(Derivative(f(t), t), t, 0)"),
    ] {
        assert_eq!(expr(subject).subs(&expr(old), expr(new)), expr(result), "{subject}");
    }
    assert_eq!(
        expr("Integral(f(x), x)").subs(&expr("x"), expr("1")).to_string(),
        "Subs(Integral(f(x), x), x, 1)"
    );
    assert_eq!(format!("{:?}", expr("Sum(k*y, (k, 1, n))").free_symbols()), "[n, y]");
}

#[test]
fn work_follows_the_dag_and_depth_does_not_overflow() {
    let tower = |leaf: Expr| (0..3000).fold(leaf, |inner, _| SIN.call([&inner]) + COS.call([&inner]));
    let (x, long) = (expr("x"), expr("long_name"));
    assert_eq!(tower(x.clone()).postorder().count(), 9001);
    assert!(tower(x.clone()).subs(&x, &long) == tower(long.clone()));
    assert!(tower(long.clone()).diff(&long).has(&long));
}
