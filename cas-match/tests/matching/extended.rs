//! Alternatives, repetition, negation, heads, contexts, keys and partly commutative products.

use cas_match::{Keyed, Matcher, Net, Pattern};
use cas_match_testbed::spec::{filter, pattern, term};
use cas_match_testbed::tree::{Name, Tree};

use crate::{NONE, show};

/// The matches, which the net and the one-to-one matcher must agree on.
fn matches(pattern: Pattern<Tree>, subject: &str) -> Vec<String> {
    let mut net = Net::new();
    net.add(pattern.clone(), ()).unwrap();
    let found: Vec<_> = net.matches(&term(subject)).map(|(_, found)| show(&found)).collect();
    assert_eq!(found, crate::matches(pattern, subject));
    found
}

fn op<const N: usize>(head: &str, parts: [Pattern<Tree>; N]) -> Pattern<Tree> {
    Pattern::op(Name::new(head), parts)
}

#[test]
fn alternatives_bind_only_their_own_variables() {
    let either = || Pattern::any_of([pattern("sin(x_)"), pattern("cos(y_)")]);
    assert_eq!(matches(either(), "cos(a)"), ["y=a"]);
    assert_eq!(matches(op("add", [either(), pattern("___")]), "add(sin(a), cos(b), c)"), ["y=b", "x=a"]);
    assert_eq!(matches(Pattern::any_of([pattern("f(x_)"), pattern("f(x_, ___)")]), "f(a)"), ["x=a"]);
}

#[test]
fn patterns_and_sequences_repeat() {
    let calls = || op("f", [pattern("g(_)").repeated(1..).named("calls"), pattern("rest___")]);
    assert_eq!(
        matches(calls(), "f(g(a), g(b), c)"),
        ["calls=[g(a), g(b)] rest=[c]", "calls=[g(a)] rest=[g(b), c]"]
    );
    assert_eq!(matches(op("f", [pattern("g(x_)").repeated(..)]), "f(g(a), g(b))"), NONE);
    let pairs = || op("f", [Pattern::sequence([pattern("k_"), pattern("_?number")]).repeated(..)]);
    assert_eq!(matches(pairs(), "f(a, 1, a, 2)"), ["k=a"]);
    assert_eq!(matches(pairs(), "f(a, 1, a)"), NONE);
    assert_eq!(matches(op("f", [pattern("___").repeated(..)]), "f(a, b)"), [""]);
    let logs = op("add", [pattern("log(_)").repeated(2..).greedy().named("logs"), pattern("___")]);
    assert_eq!(matches(logs, "add(log(a), 1, log(b), log(c))"), ["logs=[log(a), log(b), log(c)]"]);
}

#[test]
fn negation_sees_variables_bound_after_it() {
    let different = || op("f", [Pattern::except(pattern("x_")).named("y"), pattern("x_")]);
    assert_eq!(matches(different(), "f(a, b)"), ["x=b y=a"]);
    assert_eq!(matches(different(), "f(a, a)"), NONE);
    assert_eq!(matches(Pattern::except(pattern("g(u_, u_)")), "g(a, b)"), [""]);
}

#[test]
fn heads_are_bound_and_compared() {
    assert_eq!(matches(pattern("F_(F_(x_))"), "f(f(a))"), ["F=f x=a"]);
    assert_eq!(matches(pattern("F_(F_(x_))"), "f(g(a))"), NONE);
    assert_eq!(matches(pattern("F_(b, x_)"), "add(a, b)"), ["F=add x=a"]);
    assert_eq!(matches(pattern("f(_(s___), g(s___))"), "f(add(A, B), g(B, A))"), ["s=[B, A]"]);
}

#[test]
fn a_context_can_be_filled() {
    let matcher = Matcher::new(Pattern::context("C", pattern("log(u_)"))).unwrap();
    let subject = term("f(log(a), g(b, log(c)))");
    let (mut found, mut filled) = (matcher.matches(&subject), Vec::new());
    while let Some(bindings) = found.advance() {
        filled.push(bindings.context("C").unwrap().fill(bindings.term("u").clone()).to_string());
    }
    assert_eq!(filled, ["f(a, g(b, log(c)))", "f(log(a), g(b, c))"]);
    let twice = || op("f", [Pattern::context("C", pattern("a")), Pattern::context("C", pattern("b"))]);
    assert_eq!(matches(twice(), "f(g(a, c), g(b, c))").len(), 1);
    assert_eq!(matches(twice(), "f(g(a, c), g(b, d))"), NONE);
}

#[test]
fn sequences_are_typed() {
    let numbers = op("f", [Pattern::plus("n").filter(filter("number")), pattern("r___")]);
    assert_eq!(matches(numbers, "f(1, 2, a, 3)"), ["n=[1] r=[2, a, 3]", "n=[1, 2] r=[a, 3]"]);
}

#[test]
fn children_are_found_by_key() {
    let [object, host, port, debug] = ["fc", "host", "port", "debug"].map(Name::new);
    let server =
        || Keyed::new(object).key(host, pattern("h_")).optional_key(port, "p", term("80")).without_key(debug);
    assert_eq!(matches(server().others("o"), "fc(user(me), port(22), host(a))"), ["h=a o=[user(me)] p=22"]);
    assert_eq!(matches(server().exact(), "fc(host(a))"), ["h=a p=80"]);
    assert_eq!(matches(server().exact(), "fc(host(a), user(me))"), NONE);
    assert_eq!(matches(server().others("_"), "fc(host(a), debug(1))"), NONE);
    assert_eq!(matches(server().others("_"), "fc(port(1))"), NONE);
}

#[test]
fn scalars_commute_and_matrices_do_not() {
    assert_eq!(matches(pattern("prod(A, 2, B)"), "prod(2, A, B)"), [""]);
    assert_eq!(matches(pattern("prod(B, A, 2)"), "prod(2, A, B)"), NONE);
    assert_eq!(matches(pattern("prod(A, C, r___)"), "prod(A, B, C)"), NONE);
    assert_eq!(matches(pattern("prod(c_.?number!, l___, B, r___)"), "prod(A, 2, B, C)"), ["c=2 l=[A] r=[C]"]);
    let chain = format!("prod({})", (0..40).map(|n| format!("M{n}")).collect::<Vec<_>>().join(", "));
    assert_eq!(matches(pattern("prod(___, X_s, Y_s, ___)"), &chain).len(), 39);
}

#[test]
fn a_named_run_is_compared_with_occurrences_inside_it() {
    let run = Pattern::sequence([pattern("fc(t___, ___)"), pattern("a")]).named("t");
    assert_eq!(matches(op("fc", [run, pattern("___")]), "fc(a, fc(b))"), NONE);
}
