//! The combinators, on the cases with which Oryx documents its own.

use cas_match::combinators::{
    Strategy, bottom_up, in_order, iterated, make_rule, rewrite_subexpressions, rule_list, term_rewriter,
    top_down,
};
use cas_match::{Filter, Pattern, RewriteError, tree_children, tree_map};
use cas_match_testbed::spec::{pattern, term};
use cas_match_testbed::tree::Tree;

fn value(term: &Tree) -> i64 {
    if let Tree::Int(value) = term { *value } else { 0 }
}

fn turn(from: i64, to: i64) -> Strategy<Tree> {
    make_rule(&format!("{from} to {to}"), Pattern::term(Tree::Int(from)), move |_| Tree::Int(to)).unwrap()
}

fn add_if(step: i64, test: fn(i64) -> bool) -> Strategy<Tree> {
    let number = pattern("x_?number").filter(Filter::new(move |term| test(value(term))));
    make_rule("add", number, move |v| Tree::Int(value(v.term("x")) + step)).unwrap()
}

fn swap() -> Strategy<Tree> {
    rule_list([turn(1, 3), turn(3, 1)])
}

#[track_caller]
fn check(rule: &Strategy<Tree>, cases: &[(&str, &str)]) {
    for (subject, expected) in cases {
        assert_eq!(rule.apply(&term(subject)), Ok(term(expected)), "{subject}");
    }
}

#[test]
fn children_are_listed_and_mapped() {
    assert_eq!(tree_children(&term("t(1, 2)")).map(value).sum::<i64>(), 3);
    assert_eq!(tree_map(&term("t(1, 2)"), |child| Tree::Int(value(child) * 2)), term("t(2, 4)"));
    assert_eq!(tree_map(&term("1"), |_| unreachable!()), term("1"));
}

#[test]
fn a_rule_leaves_other_terms_alone() {
    check(&turn(1, 2), &[("1", "2"), ("3", "3")]);
    check(&add_if(1, |_| true), &[("1", "2"), ("2", "3")]);
    let choice = Pattern::any_of([pattern("1"), pattern("2")]).named("x");
    check(
        &make_rule("maybe", choice, |v| Tree::Int(value(v.term("x")) + 1)).unwrap(),
        &[("1", "2"), ("2", "3"), ("3", "3")],
    );
}

#[test]
fn rules_are_tried_or_chained() {
    check(&swap(), &[("1", "3"), ("3", "1"), ("2", "2")]);
    check(&rule_list([turn(0, 0), iterated(turn(7, 8)), add_if(1, |_| true)]), &[("0", "1"), ("7", "8")]);
    check(&in_order([turn(1, 3), turn(3, 1)]), &[("1", "1"), ("3", "1"), ("2", "2")]);
    check(&iterated(add_if(1, |x| x < 5)), &[("1", "5"), ("-10", "5"), ("7", "7")]);
}

#[test]
fn rules_reach_into_terms() {
    check(
        &rewrite_subexpressions(swap()),
        &[("1", "1"), ("t(1, 3)", "t(3, 1)"), ("t(t(1, 3))", "t(t(1, 3))")],
    );
    for everywhere in [bottom_up(swap()), top_down(swap())] {
        check(&everywhere, &[("1", "3"), ("t(1, 3)", "t(3, 1)"), ("t(t(1, 3))", "t(t(3, 1))")]);
    }
    let total =
        make_rule("total", pattern("t(s___)"), |v| Tree::Int(v.sequence("s").iter().map(value).sum()))
            .unwrap();
    check(&bottom_up(in_order([add_if(1, |_| true), total.clone()])), &[("t(1, 2, 3)", "9")]);
    check(&top_down(in_order([total, add_if(1, |_| true)])), &[("t(1, 2, 3)", "7")]);
    let to_zero = term_rewriter([add_if(-1, |x| x > 0)]);
    check(&to_zero, &[("1", "0"), ("5", "0"), ("t(2, 3)", "t(0, 0)"), ("t(t(1, 2), 3)", "t(t(0, 0), 0)")]);
}

#[test]
fn a_cycle_or_a_spent_limit_names_the_rules() {
    for endless in [iterated(swap()), term_rewriter([swap()])] {
        let Err(RewriteError::Cycle { mut rules }) = endless.apply(&term("1")) else {
            panic!("no cycle found")
        };
        rules.sort();
        assert_eq!(rules, ["1 to 3", "3 to 1"]);
    }
    let counting = iterated(add_if(1, |_| true)).apply_within(&term("0"), 50);
    assert_eq!(counting, Err(RewriteError::StepLimit { limit: 50, rules: vec!["add".into()] }));
    let nesting = top_down(make_rule("nest", pattern("a"), |_| term("f(a)")).unwrap());
    assert_eq!(nesting.apply(&term("a")), Err(RewriteError::Cycle { rules: vec!["nest".into()] }));
}
