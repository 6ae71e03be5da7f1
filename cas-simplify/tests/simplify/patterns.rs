//! The further forms of a left side, and explanations of why a rule does not apply.

use cas_core::{Expr, Syntax};
use cas_rules::{PlainHost, RuleSet};

use crate::expr;

fn loaded(pack: &str) -> RuleSet {
    let mut rules = RuleSet::new(&[]);
    rules.load(&[("my.rules", pack)]).unwrap_or_else(|fault| panic!("{fault}"));
    rules
}

#[test]
fn each_form_works_in_a_pack() {
    for (rule, subject, expected) in [
        ("f(either(sin(u_), g(v_))) -> first(u, v)", "[f(sin(a)), f(g(b)), f(c)]", "[a, b, f(c)]"),
        ("f(both(u_, g(___))) -> u", "[f(g(a, b)), f(a)]", "[g(a, b), f(a)]"),
        ("f(named(v_, except(u_)), u_) -> v", "[f(a, b), f(a, a)]", "[a, f(a, a)]"),
        ("f(named(s_, repeated(g(_), 2, 3))) -> [s]", "[f(g(a), g(b)), f(g(a))]", "[[g(a), g(b)], f(g(a))]"),
        ("f(repeated(sequence(k_, _))) -> k", "[f(a, 1, a, 2), f(a, 1, b, 2)]", "[a, f(a, 1, b, 2)]"),
        ("F_(F_(u_)) -> F(u, 2)", "[g(g(a)), g(h(a))]", "[g(a, 2), g(h(a))]"),
        ("f(F_(u_)) -> F", "f(sin(a))", "sin"),
        ("f(inside(C_, log(u_))) -> C(u)", "f(1 + sin(log(a)))", "1 + sin(a)"),
        (
            "f(each(n__, integer), each(r__, not is_number(_))) -> Add(n)",
            "[f(1, 2, a), f(a, 1)]",
            "[3, f(a, 1)]",
        ),
        ("f(u_, default(v_, 7)) -> u + v", "[f(a), f(a, 1)]", "[a + 7, a + 1]"),
        (
            "Record(host -> h_, default(port -> p_, 80), ___) -> [h, p]",
            "[Record(port -> 22, user -> me, host -> a), Record(host -> b), Record(port -> 1)]",
            "[[a, 22], [b, 80], Record(port -> 1)]",
        ),
    ] {
        assert_eq!(
            loaded(&format!("rule: {rule}")).rewrite(&expr(subject), None),
            Ok(expr(expected)),
            "{rule}"
        );
    }
}

#[test]
fn malformed_forms_are_reported() {
    for (rule, cause) in [
        ("f(repeated(u_, 3, 2)) -> 1", "write repeated(pattern)"),
        ("f(named(a, b)) -> 1", "write named(name_, pattern)"),
        ("f(each(u_, postive)) -> 1", "there is no test `postive`"),
        ("F__(u_) -> 1", "write F_(...)"),
        ("f(except(u_)) -> u", "the left side binds no `u`"),
        ("sequence(u_, v_) -> 1", "must be an argument of an operation"),
    ] {
        let fault =
            RuleSet::new(&[]).load(&[("my.rules", &format!("rule: {rule}"))]).unwrap_err().to_string();
        assert!(fault.starts_with("my.rules:1: ") && fault.contains(cause), "{rule}: {fault}");
    }
}

#[test]
fn why_not_names_the_part_or_clause_that_fails() {
    let rules = loaded(
        "given a: free(_, x)
        function half
        halving: half(n_) -> n/2  if even(n)
        big: f(n_)  if n > 0  let h = half(n)  if h > 2  -> g(h)
        lazy: f(n_) -> half(n)
        linear: sin(a_.*x) -> a
        pythagoras: sin(u_)^2 + cos(u_)^2 -> 1",
    );
    let ask = |name, subject: Expr| rules.why_not(name, &subject, &mut PlainHost::default(), Syntax::Sympy);
    for (name, subject, expected) in [
        ("big", "g(1)", "g(1) does not match f(n_)"),
        ("big", "f(-1)", "the condition n > 0 fails for n = -1"),
        ("big", "f(3)", "the definition h = half(n) fails for n = 3"),
        ("big", "f(4)", "the condition h > 2 fails for n = 4"),
        ("big", "f(8)", "the rule applies, and gives g(4)"),
        ("lazy", "f(3)", "the right side has no value for n = 3"),
        ("linear", "sin(x*log(x))", "nothing in a_.*x takes log(x)"),
        ("pythagoras", "sin(x)^2 + cos(y)^2", "u would have to be both y and x"),
    ] {
        assert_eq!(ask(name, expr(subject)).as_deref(), Some(expected));
    }
    assert_eq!(ask("absent", expr("x")), None);
}
