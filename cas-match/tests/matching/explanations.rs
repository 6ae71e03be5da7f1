//! `why_not` names the part or the condition that fails.

use cas_match::{Constraint, Matcher, Pattern};
use cas_match_testbed::spec::{pattern, term};
use cas_match_testbed::tree::{Name, Tree};

fn why_not(pattern: Pattern<Tree>, subject: &str) -> String {
    let mismatch = Matcher::new(pattern).unwrap().why_not(&term(subject));
    mismatch.map_or("it matches".into(), |mismatch| format!("{:?} {mismatch}", mismatch.position))
}

#[test]
fn the_smallest_failing_part_is_named() {
    for (text, subject, expected) in [
        ("f(x_)", "f(a)", "it matches"),
        ("f(x_)", "g(a)", "[] g(a) does not match f(x_)"),
        ("f(x_, g(a))", "f(b, g(c))", "[1, 0] c does not match a"),
        ("f(s___, a)", "f(a, b)", "[1] b does not match a"),
        ("f(x_, y_)", "f(a)", "[] f(a) has the wrong number of arguments: f(x_, y_) takes 2"),
        ("f(n_?number)", "f(a)", "[0] a fails the test number of n_?number"),
        ("add(sin(u_), v_)", "add(a, cos(b))", "[] no argument of add(a, cos(b)) matches sin(u_)"),
        ("add(sin(1), v_)", "add(a, sin(2))", "[1, 0] 2 does not match 1"),
        ("add(a_.?free, x)", "add(x, f(x))", "[1] nothing in add(a_.?free, x) takes f(x)"),
        ("pow(sin(u_), m_.)", "cos(a)", "[] cos(a) does not match sin(u_)"),
        (
            "fc(a, a, x_)",
            "fc(a, b, c)",
            "[] the arguments of fc(a, b, c) cannot all be placed in fc(a, a, x_) at once",
        ),
        ("f(y_, x_, g(x_))", "f(c, a, g(b))", "[] x would have to be both a and b"),
    ] {
        assert_eq!(why_not(pattern(text), subject), expected, "{text} on {subject}");
    }
}

#[test]
fn the_first_failing_condition_is_named() {
    let less = |a, b| Constraint::<Tree>::new([a, b], |v| v.term(0) < v.term(1));
    let sorted = || pattern("f(x_, y_, z_)").when(less("x", "y")).when(less("y", "z").labelled("y < z"));
    assert_eq!(why_not(sorted(), "f(1, 3, 2)"), "[] the condition y < z fails for y = 3, z = 2");
    assert_eq!(why_not(sorted(), "f(4, 3, 2)"), "[] the condition on x, y fails for x = 4, y = 3");
    let negated = Pattern::op(Name::new("f"), [pattern("x_"), Pattern::except(pattern("g(x_)"))]);
    assert_eq!(why_not(negated, "f(a, g(a))"), "[1] g(a) is ruled out by !g(x_)");
}
