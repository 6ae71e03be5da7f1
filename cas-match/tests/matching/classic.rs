//! Laws, wildcards, constraints and substitutions. The cases follow the examples of MatchPy's manual and papers.

use cas_match::{Constraint, Filter, Matcher, Net, Pattern, PatternError, Substitution, Value};
use cas_match_testbed::spec::{pattern, term};
use cas_match_testbed::tree::{Name, Tree};

use crate::{NONE, matches, show};

#[test]
fn wildcards_take_terms_and_sequences() {
    assert_eq!(matches(pattern("f(x_, y_)"), "f(a, b)"), ["x=a y=b"]);
    assert_eq!(matches(pattern("f(_, _)"), "f(a, b)"), [""]);
    assert_eq!(matches(pattern("f(x_, x_)"), "f(a, b)"), NONE);
    assert_eq!(matches(pattern("f(z__)"), "f(a, b)"), ["z=[a, b]"]);
    assert_eq!(matches(pattern("f(z__)"), "f()"), NONE);
    assert_eq!(matches(pattern("list(x_, 1)"), "list(0, 1)"), ["x=0"]);
    assert_eq!(matches(pattern("list(x_, y___)"), "list(1, 2, 3)"), ["x=1 y=[2, 3]"]);
    assert_eq!(matches(pattern("f(_, a)").named("y"), "f(b, a)"), ["y=f(b, a)"]);
}

#[test]
fn laws_regroup_and_reorder_arguments() {
    assert_eq!(matches(pattern("fac(b, x_)"), "fac(a, fac(b, a))"), ["x=fac(a, a)"]);
    assert_eq!(matches(pattern("h(b, x_)"), "h(a, a, b)"), NONE);
    assert_eq!(matches(pattern("fa(x_, 2)"), "fa(0, 1, 2)"), ["x=fa(0, 1)"]);
    assert_eq!(matches(pattern("fc(x_, z_)"), "fc(1, 2)"), ["x=1 z=2", "x=2 z=1"]);
    assert_eq!(matches(pattern("add(1, x_)"), "add(1, a, b)"), ["x=add(a, b)"]);
    assert_eq!(matches(pattern("fc(x___, y__, y__)"), "fc(a, b, b, b)"), ["x=[a, b] y=[b]"]);
}

#[test]
fn optional_wildcards_make_one_pattern_serve_many_forms() {
    let power = || pattern("pow(add(a_.?free, mul(b_.?free, x)), m_.?free)");
    assert_eq!(matches(power(), "x"), ["a=0 b=1 m=1"]);
    assert_eq!(matches(power(), "mul(2, x)"), ["a=0 b=2 m=1"]);
    assert_eq!(matches(power(), "pow(x, 3)"), ["a=0 b=1 m=3"]);
    assert_eq!(matches(power(), "pow(add(1, p, x), n)"), ["a=add(1, p) b=1 m=n"]);
    assert_eq!(matches(pattern("pow(u_, m_.)"), "pow(x, 3)"), ["m=3 u=x"]);
    assert_eq!(matches(pattern("mul(x_., y_)"), "a"), ["x=1 y=a"]);
}

#[test]
fn symbol_wildcards_tell_kinds_apart() {
    assert_eq!(matches(pattern("_s?matrix"), "a"), NONE);
    assert_eq!(matches(pattern("times(x_, _s?matrix)"), "times(a, V)"), ["x=a"]);
    assert_eq!(matches(pattern("x_s"), "f()"), NONE);
}

#[test]
fn constraints_see_their_variables() {
    let ascending = || Constraint::<Tree>::new(["x", "y"], |v| v.term("x") < v.term("y"));
    assert_eq!(matches(pattern("f(x_, y_)").when(ascending()), "f(a, b)"), ["x=a y=b"]);
    assert_eq!(matches(pattern("f(x_, y_)").when(ascending()), "f(b, a)"), NONE);
    let equal = Constraint::<Tree>::new(["x", "y"], |v| v.term(0) == v.term(1));
    assert_eq!(matches(pattern("f(x_, y_)").when(equal), "f(a, a)"), ["x=a y=a"]);
    let starts_with_a = || Constraint::on("x", Filter::new(|term: &Tree| term.to_string().starts_with('a')));
    assert_eq!(matches(pattern("x_").when(starts_with_a()), "a1"), ["x=a1"]);
    assert_eq!(matches(pattern("x_").when(starts_with_a()), "b1"), NONE);
    let local = Pattern::op(Name::new("f"), [Pattern::dot("x").when(ascending()), Pattern::dot("y")]);
    assert_eq!(matches(local, "f(b, a)"), NONE);

    let value = |term: &Tree| if let Tree::Int(value) = term { *value } else { 0 };
    let sums_to_five = Constraint::new(["x"], move |v| v.sequence("x").iter().map(value).sum::<i64>() == 5);
    let runs = matches(pattern("list(___, x__, ___)").when(sums_to_five), "list(1, 2, 3, 1, 1, 2)");
    assert_eq!(runs, ["x=[2, 3]", "x=[3, 1, 1]"]);
}

#[test]
fn a_net_finds_every_triangular_product() {
    let triangular = Constraint::on("A", Filter::new(|matrix: &Tree| *matrix == term("M3")));
    let mut net = Net::new();
    for (index, pair) in ["A_s, B_s", "trans(A_s), B_s", "B_s, A_s", "B_s, trans(A_s)"].iter().enumerate() {
        net.add(pattern(&format!("times(___, {pair}, ___)")).when(triangular.clone()), index).unwrap();
    }
    let subject = term("times(trans(M3), M1, M3, M2)");
    let found: Vec<_> =
        net.matches(&subject).map(|(index, found)| format!("{index}: {}", show(&found))).collect();
    assert_eq!(found, ["0: A=M3 B=M2", "1: A=M3 B=M1", "2: A=M3 B=M1"]);
}

#[test]
fn matches_are_found_anywhere() {
    let (matcher, subject) = (Matcher::new(pattern("f(x_)")).unwrap(), term("g(f(f(a)), b, f(c))"));
    let found: Vec<_> =
        matcher.match_anywhere(&subject).map(|(at, found)| format!("{at:?} {}", show(&found))).collect();
    assert_eq!(found, ["[0] x=f(a)", "[0, 0] x=a", "[2] x=c"]);
    let mut net = Net::new();
    net.add(pattern("c"), "c").unwrap();
    net.add(pattern("g(___)"), "g").unwrap();
    let found: Vec<_> = net.match_anywhere(&subject).map(|(at, label, _)| (at, *label)).collect();
    assert_eq!(found, [(vec![], "g"), (vec![2, 0], "c")]);
}

#[test]
fn substitutions_unite_and_rename() {
    let [a, b, c] = ["a", "b", "c"].map(term);
    let mut first = Substitution::from_iter([("z", Value::Term(a.clone()))]);
    first.insert_multiset("x", vec![a.clone(), b.clone()]);
    let second = Substitution::from_iter([
        ("x", Value::Sequence(vec![b.clone(), a])),
        ("y", Value::Sequence(vec![c])),
    ]);
    let union = first.union(&second).unwrap();
    assert_eq!(show(&union), "x=[b, a] y=[c] z=a");
    assert_eq!(second.union(&first), Some(union.clone()));
    assert!(!union.is_multiset("x"));
    assert_eq!(first.union(&Substitution::from_iter([("z", Value::Term(b))])), None);
    assert_eq!(show(&first.renamed(|name| name.to_uppercase()).unwrap()), "X=[a, b] Z=a");
    assert_eq!(first.renamed(|_| "one"), None);
}

#[test]
fn a_match_can_extend_a_substitution() {
    let (matcher, subject) = (Matcher::new(pattern("fc(x_, y_)")).unwrap(), term("fc(a, b)"));
    let given = Substitution::from_iter([("x", Value::Term(term("b")))]);
    assert_eq!(
        matcher.matches_given(&subject, &given).map(|found| show(&found)).collect::<Vec<_>>(),
        ["x=b y=a"]
    );
    assert_eq!(matcher.matches_given(&term("fc(a, c)"), &given).count(), 0);
}

#[test]
fn substitute_splices_sequences_and_keeps_other_wildcards() {
    let values = Substitution::from_iter([
        ("x", Value::Term(term("a"))),
        ("s", Value::Sequence(vec![term("a"), term("b")])),
    ]);
    assert_eq!(pattern("f(x_)").substitute(&values).to_term(), Some(term("f(a)")));
    assert_eq!(pattern("f(s__, c)").substitute(&values).to_term(), Some(term("f(a, b, c)")));
    assert_eq!(pattern("f(x_, y_)").substitute(&values).to_string(), "f(a, y_)");
    assert_eq!(pattern("f(x_, y_)").substitute(&values).to_term(), None);
}

#[test]
fn malformed_patterns_are_refused() {
    let fault = |pattern: Pattern<Tree>| Matcher::new(pattern).err();
    assert_eq!(fault(pattern("x__")), Some(PatternError::MisplacedSequence));
    assert_eq!(fault(Pattern::except(pattern("x_."))), Some(PatternError::MisplacedSequence));
    assert_eq!(fault(pattern("f(x_, x__)")), Some(PatternError::MixedKinds("x".into())));
    assert_eq!(fault(pattern("inv(a, b)")), Some(PatternError::Arity));
    let unknown = pattern("f(x_)").when(Constraint::new(["y"], |_| true));
    assert_eq!(fault(unknown), Some(PatternError::UnknownVariable("y".into())));
    let heads = (0..40).fold(pattern("a"), |inner, _| Pattern::any_op("F", [inner]));
    assert_eq!(fault(heads), Some(PatternError::TooLarge));
    let deep = (0..300).fold(pattern("a"), |inner, _| Pattern::op(Name::new("f"), [inner]));
    assert_eq!(fault(deep), Some(PatternError::TooLarge));
}
