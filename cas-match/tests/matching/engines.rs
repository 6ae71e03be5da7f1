//! What the engines promise beside the right matches: order, laziness, sharing, limits and pictures.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use cas_match::codegen::{GenerateError, Generator};
use cas_match::{
    BuildError, Constraint, DiscriminationNet, Filter, Laws, Matcher, Net, Operation, Pattern,
    SequenceMatcher,
};
use cas_match_testbed::spec::{pattern, term};
use cas_match_testbed::tree::{Name, Tree};

use crate::{matches, show};

fn net_of(texts: &[&'static str]) -> Net<Tree, &'static str> {
    let mut net = Net::new();
    for text in texts {
        net.add(pattern(text), *text).unwrap();
    }
    net
}

fn sum(count: usize, summand: impl Fn(usize) -> String) -> String {
    format!("add({})", (0..count).map(summand).collect::<Vec<_>>().join(", "))
}

#[test]
fn patterns_match_in_order_of_addition_even_if_added_later() {
    let (mut net, subject) = (net_of(&["f(a, x_)", "f(y_, b)", "g(x_)"]), term("f(a, b)"));
    assert_eq!(net.matches(&subject).count(), 2);
    net.add(pattern("f(a, b)"), "exact").unwrap();
    net.add(pattern("f(x_, y_)"), "any").unwrap();
    let found: Vec<_> =
        net.matches(&subject).map(|(label, found)| format!("{label}: {}", show(&found))).collect();
    assert_eq!(found, ["f(a, x_): x=b", "f(y_, b): y=a", "exact: ", "any: x=a y=b"]);
}

#[test]
fn matches_that_are_not_asked_for_cost_nothing() {
    let (net, subject) =
        (net_of(&["add(u_, v_)", "add(0, u_)", "add(p___, q___, r___)"]), term(&sum(200, |n| n.to_string())));
    let mut found = net.matches(&subject);
    assert_eq!(found.advance().map(|found| found.index), Some(0));
    found.skip_pattern();
    assert_eq!(found.take(3).map(|(label, _)| &label[..5]).collect::<Vec<_>>(), ["add(0", "add(p", "add(p"]);
}

#[test]
fn filters_prune_before_subsets_are_tried() {
    let subject = sum(60, |n| if n == 0 { "c".into() } else { format!("f({n}, x)") });
    assert_eq!(matches(pattern("add(a_.?free, _)"), &subject), ["a=c", "a=0"]);
    let subject = sum(60, |n| if n == 0 { "x".into() } else { n.to_string() });
    assert_eq!(matches(pattern("add(_.?free!, u_)"), &subject), ["u=x"]);
    assert_eq!(matches(pattern("add(___?free, u_?matrix)"), &subject).len(), 0);
    let one = Pattern::op(Name::new("add"), [Pattern::dot("u").single(), Pattern::star("_")]);
    assert_eq!(matches(one, &subject).len(), 60);
}

#[test]
fn a_shared_constraint_is_tested_once_for_a_binding() {
    let calls = Arc::new(AtomicUsize::new(0));
    let counter = calls.clone();
    let counted = Constraint::new(["x"], move |_| counter.fetch_add(1, Ordering::Relaxed) == 0);
    let mut net = Net::new();
    for text in ["f(x_, y_)", "f(x_, b)", "f(x_, s___)"] {
        net.add(pattern(text).when(counted.clone()), ()).unwrap();
    }
    assert_eq!(net.matches(&term("f(a, b)")).count(), 3);
    assert_eq!(calls.load(Ordering::Relaxed), 1);
}

#[test]
fn a_constraint_is_tested_before_later_variables_are_dealt() {
    let never = Constraint::new(["x"], |_| false);
    let subject = format!("f(a, {})", sum(100, |n| n.to_string()));
    assert_eq!(matches(pattern("f(x_, add(p___, q___))").when(never), &subject).len(), 0);
}

#[test]
fn a_net_is_shared_between_threads_and_may_be_reentered() {
    let net = net_of(&["add(f(u_), s___)", "f(u_)"]);
    let nested = || {
        let subject = term("add(f(f(a)), f(b), f(f(c)))");
        let (mut outer, mut count) = (net.matches(&subject), 0);
        while let Some(found) = outer.advance() {
            count += net.matches(found.bindings.term("u")).count();
        }
        count
    };
    std::thread::scope(|scope| {
        for thread in [scope.spawn(nested), scope.spawn(nested)] {
            assert_eq!(thread.join().unwrap(), 4);
        }
    });
}

#[test]
fn the_tick_hook_can_interrupt_a_search() {
    #[derive(Clone, PartialEq, Eq, Hash)]
    struct Bag(usize, Vec<Bag>);

    thread_local!(static TICKS: Cell<usize> = const { Cell::new(0) });

    impl Operation for Bag {
        type Head = ();

        fn head(&self) -> Option<()> {
            (!self.1.is_empty()).then_some(())
        }

        fn children(&self) -> &[Self] {
            &self.1
        }

        fn build((): &(), children: Vec<Self>) -> Self {
            Self(0, children)
        }

        fn laws((): &()) -> Laws {
            Laws::COMMUTATIVE
        }

        fn tick() {
            if TICKS.replace(TICKS.get() + 1) == 10 {
                std::panic::resume_unwind(Box::new(()));
            }
        }
    }

    let hopeless =
        Pattern::op((), [Pattern::star("p"), Pattern::star("q")]).when(Constraint::new(["q"], |_| false));
    let (matcher, subject) =
        (Matcher::new(hopeless).unwrap(), Bag(0, (0..80).map(|n| Bag(n, Vec::new())).collect()));
    assert!(std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| matcher.is_match(&subject))).is_err());
}

#[test]
fn deterministic_matchers_refuse_what_they_cannot_do() {
    let one = |text| [(pattern("f(p___, a, q___)"), ()), (pattern(text), ())];
    assert_eq!(DiscriminationNet::new(one("a")).err(), Some(BuildError::NotSyntactic(0)));
    assert_eq!(SequenceMatcher::new(one("fc(p___, a, q___)")).err(), Some(BuildError::NotSyntactic(1)));
    // Each pattern looks at another argument, so a state must remember which of them were `a`.
    let looking_at =
        |at| format!("f({})", (0..30).map(|n| if n == at { "a" } else { "_" }).collect::<Vec<_>>().join(","));
    let error = DiscriminationNet::with_max_states((0..30).map(|at| (pattern(&looking_at(at)), ())), 1000)
        .err()
        .unwrap();
    assert_eq!(error.to_string(), "a deterministic net would outgrow its limit of 1000 states; use a Net");
}

#[test]
fn the_generator_refuses_what_it_cannot_write() {
    let generator = Generator::new("Tree", &Tree::to_string, &Name::to_string);
    let unlabelled = Pattern::dot("x").filter(Filter::new(|_| true));
    assert_eq!(generator.generate("M", [pattern("a"), unlabelled]), Err(GenerateError::Unlabelled(1)));
    assert_eq!(generator.generate("M", [pattern("F_(a)")]), Err(GenerateError::Unsupported(0)));
}

#[test]
fn nets_are_drawn() {
    let picture = net_of(&["f(a, s___)", "add(g(x_?free), u_)"]).to_dot();
    for part in [
        "digraph net {",
        "label=\"f(\"",
        "label=\"add{\"",
        "label=\"_?free\"",
        "label=\"1: add(g(x_?free), u_)\"",
    ] {
        assert!(picture.contains(part), "{part} is not in {picture}");
    }
    let net = DiscriminationNet::new([(pattern("f(a, x_)"), ()), (pattern("f(y_, b)"), ())]).unwrap();
    assert_eq!(net.states(), 7);
    assert!(net.to_dot().contains("q0 -> q1 [style=solid, label=\"f/2\"]"));
    assert!(SequenceMatcher::new([(pattern("f(___, g(a), ___)"), ())]).unwrap().to_dot().contains("g/1"));
}
