//! Replacing by position and by rule.

use std::collections::BTreeSet;

use cas_match::{
    Constraint, Operation, PatternError, Replacement, Replacer, RewriteError, Rule, Traversal, replace,
    replace_many, subterm,
};
use cas_match_testbed::spec::{pattern, term};
use cas_match_testbed::tree::{Name, Tree};

const TRAVERSALS: [Traversal; 3] = [Traversal::Innermost, Traversal::Grouped, Traversal::Outermost];

fn rule(text: &str) -> Rule<Tree> {
    let (left, right) = text.split_once("->").unwrap();
    Rule::template(text, pattern(left), pattern(right)).unwrap()
}

fn replacer(rules: &[&str]) -> Replacer<Tree> {
    Replacer::new(rules.iter().map(|text| rule(text))).unwrap()
}

/// The outcome, which must be the same in every order.
fn rewritten(replacer: &Replacer<Tree>, subject: &str) -> Result<String, RewriteError> {
    let outcomes = TRAVERSALS.map(|traversal| replacer.replace_all(&term(subject), traversal, 200));
    assert!(outcomes.iter().all(|outcome| *outcome == outcomes[0]), "{outcomes:?}");
    outcomes[0].clone().map(|term| term.to_string())
}

fn spliced(terms: &[&str]) -> Replacement<Tree> {
    Replacement::Sequence(terms.iter().map(|text| term(text)).collect())
}

#[test]
fn positions_are_replaced_at_once() {
    let one = |text| Some(Replacement::Term(term(text)));
    assert_eq!(subterm(&term("f(a, g(b))"), &[1, 0]), Some(&term("b")));
    assert_eq!(replace(&term("f(a)"), &[0], spliced(&["b", "c"])), one("f(b, c)"));
    assert_eq!(replace(&term("a"), &[], term("b").into()), one("b"));
    assert_eq!(replace(&term("a"), &[], spliced(&["b", "c"])), Some(spliced(&["b", "c"])));
    assert_eq!(
        replace_many(&term("f(a, b)"), [([0], spliced(&["c", "c"])), ([1], term("a").into())]),
        one("f(c, c, a)")
    );
    let edits =
        [(vec![0, 0], spliced(&[])), (vec![2, 0, 0], term("z").into()), (vec![1], spliced(&["p", "q"]))];
    assert_eq!(replace_many(&term("f(g(a, b), c, g(h(d)))"), edits), one("f(g(b), p, q, g(h(z)))"));
    assert_eq!(replace(&term("f(a)"), &[1], spliced(&[])), None);
    assert_eq!(replace(&term("f(a)"), &[0, 0], spliced(&[])), None);
    assert_eq!(replace_many(&term("f(g(a))"), [(vec![0], spliced(&[])), (vec![0, 0], spliced(&[]))]), None);
}

#[test]
fn one_rule_sorts_a_list() {
    let unsorted = Constraint::<Tree>::new(["a", "b"], |v| v.term("a") < v.term("b"));
    let swap = Rule::template(
        "swap",
        pattern("list(h___, b_, a_, t___)").when(unsorted),
        pattern("list(h___, a_, b_, t___)"),
    );
    assert_eq!(rewritten(&Replacer::new(swap).unwrap(), "list(1, 4, 3, 2)").unwrap(), "list(1, 2, 3, 4)");
}

#[test]
fn inverses_cancel() {
    let rules = replacer(&[
        "times(p__, x_, inv(x_), q___) -> times(p__, q___)",
        "times(p___, x_, inv(x_), q__) -> times(p___, q__)",
        "times(x_, inv(x_)) -> I",
        "inv(times(x_, y_)) -> times(inv(y_), inv(x_))",
    ]);
    for (subject, expected) in [
        ("times(M1, inv(M1), M2)", "M2"),
        ("times(M1, inv(M1))", "I"),
        ("times(M1, M1, M2, inv(times(M1, M2)), M2)", "times(M1, M2)"),
        ("times(M1, M2, inv(times(M3, M1, M2)))", "inv(M3)"),
        ("times(M1, M2, inv(times(M3, M2)))", "times(M1, inv(M3))"),
    ] {
        assert_eq!(rewritten(&rules, subject).unwrap(), expected);
    }
}

#[test]
fn the_traversal_decides_between_overlapping_rules() {
    let (rules, subject) = (replacer(&["f(g(x_)) -> outer", "g(x_) -> inner"]), term("h(f(g(a)))"));
    assert_eq!(rules.replace_all(&subject, Traversal::Innermost, 9), Ok(term("h(f(inner))")));
    assert_eq!(rules.replace_all(&subject, Traversal::Outermost, 9), Ok(term("h(outer)")));
    assert_eq!(rules.replace_root(&term("g(a)")), Some(("g(x_) -> inner", term("inner").into())));
}

#[test]
fn sequences_are_spliced_into_the_parent() {
    let rules = replacer(&["seq(s___) -> s___", "a -> b"]);
    assert_eq!(rewritten(&rules, "f(seq(a, seq(), seq(c, a)), d)").unwrap(), "f(b, c, b, d)");
    assert_eq!(rewritten(&rules, "seq(a)").unwrap(), "b");
    assert_eq!(
        rewritten(&rules, "seq(c, d)"),
        Err(RewriteError::SplicedRoot { rule: "seq(s___) -> s___".into() })
    );
}

#[test]
fn rules_apply_to_part_of_a_sum_or_product() {
    let texts = ["add(sin2(u_), cos2(u_)) -> 1", "times(A, B) -> C", "prod(A, B) -> C", "f(a) -> b"];
    let rules = Replacer::new(texts.map(|text| rule(text).on_part())).unwrap();
    assert_eq!(rewritten(&rules, "add(sin2(x), y, cos2(x))").unwrap(), "add(1, y)");
    assert_eq!(rewritten(&rules, "add(sin2(x), cos2(x))").unwrap(), "1");
    assert_eq!(rewritten(&rules, "times(B, A, B, A, D, B)").unwrap(), "times(B, C, A, D, B)");
    assert_eq!(rewritten(&rules, "prod(D, A, 2, B, E)").unwrap(), "prod(2, D, C, E)");
    assert_eq!(rewritten(&rules, "f(a, a)").unwrap(), "f(a, a)");
}

#[test]
fn endless_rewriting_names_its_rules() {
    let Err(RewriteError::Cycle { mut rules }) = replacer(&["s -> a", "a -> b", "b -> c", "c -> a"])
        .replace_all(&term("f(s)"), Traversal::Innermost, 99)
    else {
        panic!("no cycle found");
    };
    rules.sort();
    assert_eq!(rules, ["a -> b", "b -> c", "c -> a"]);
    assert!(matches!(
        replacer(&["a -> b", "b -> a"]).replace_all(&term("a"), Traversal::Outermost, 99),
        Err(RewriteError::Cycle { .. })
    ));
    let growing = rewritten(&replacer(&["f(x_) -> f(g(x_))"]), "f(a)").unwrap_err();
    assert_eq!(
        growing.to_string(),
        "rewriting did not end in 200 steps; the last rules were: f(x_) -> f(g(x_))"
    );
    let unbound = Rule::template("bad", pattern("f(x_)"), pattern("y_"));
    assert_eq!(unbound.err(), Some(PatternError::UnknownVariable("y".into())));
}

#[test]
fn a_normalizer_survives_an_error() {
    let rules = replacer(&["a -> b", "b -> c", "c -> d"]);
    let mut normalizer = rules.normalizer(Traversal::Innermost, 2);
    assert!(matches!(normalizer.normalize(&term("f(a)")), Err(RewriteError::StepLimit { .. })));
    assert_eq!(normalizer.normalize(&term("f(b)")), Ok(term("f(d)")));
    assert_eq!(normalizer.normalize(&term("f(a)")), Ok(term("f(d)")));
}

/// Polynomials over GF(2) in idempotent variables, as sets of monomials.
#[test]
fn all_traversals_expand_boolean_polynomials_correctly() {
    fn formula(rng: &mut fastrand::Rng, depth: usize) -> Tree {
        if depth == 0 {
            return term(["p", "q", "r", "s", "t", "1"][rng.usize(..6)]);
        }
        Tree::build(
            &Name::new(["mul", "add"][depth % 2]),
            (0..rng.usize(2..4)).map(|_| formula(rng, depth - 1)).collect(),
        )
    }
    fn value(term: &Tree, trues: &BTreeSet<Tree>) -> bool {
        let values = || term.children().iter().map(|child| value(child, trues));
        match term.head() {
            None => *term == Tree::Int(1) || trues.contains(term),
            Some(head) if head.as_str() == "mul" => values().all(|value| value),
            Some(_) => values().fold(false, |sum, value| sum ^ value),
        }
    }
    let rules = replacer(&[
        "mul(x_, 1) -> x_",
        "mul(x_, 0) -> 0",
        "mul(x_, x_, r___) -> mul(x_, r___)",
        "add(x_, 0) -> x_",
        "add(x_, x_, r___) -> add(0, r___)",
        "mul(x_, add(y_, z_)) -> add(mul(x_, y_), mul(x_, z_))",
    ]);
    let mut rng = fastrand::Rng::with_seed(5);
    for depth in [2, 4].repeat(15) {
        let subject = formula(&mut rng, depth);
        // Outermost multiplies out before anything cancels, which only small formulas allow.
        let traversals =
            TRAVERSALS.into_iter().filter(|&traversal| depth == 2 || traversal != Traversal::Outermost);
        let forms: Vec<_> =
            traversals.map(|traversal| rules.replace_all(&subject, traversal, 100_000).unwrap()).collect();
        assert!(forms.iter().all(|form| *form == forms[0]), "{subject}: {forms:?}");
        let trues = ["p", "q", "r", "s", "t"].into_iter().filter(|_| rng.bool()).map(term).collect();
        assert_eq!(value(&forms[0], &trues), value(&subject, &trues), "{subject}");
    }
}
