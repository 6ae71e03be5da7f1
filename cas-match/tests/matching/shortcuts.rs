//! Templates take shortcuts that closures cannot, so each is compared with a closure that does the same.

use cas_match::{Operation, Replacer, Rule, Traversal};
use cas_match_testbed::spec::{pattern, term};
use cas_match_testbed::tree::{Name, Tree};
use fastrand::Rng;

/// The rules as templates, and as closures.
fn twins(texts: &[String], on_part: bool) -> [Replacer<Tree>; 2] {
    [true, false].map(|is_template| {
        let rules = texts.iter().map(|text| {
            let (left, right) = text.split_once("->").unwrap();
            let (left, right) = (pattern(left), pattern(right));
            let rule = if is_template {
                Rule::template(text, left, right).unwrap()
            } else {
                Rule::new(text, left, move |bindings| right.instantiate(bindings))
            };
            if on_part { rule.on_part() } else { rule }
        });
        Replacer::new(rules).unwrap()
    })
}

/// A left side that is mostly simple. `variables` collects those that it has.
fn left_side(rng: &mut Rng, depth: usize, variables: &mut Vec<String>) -> String {
    let head = ["add", "add", "mul", "fac", "f", "times", "prod"][rng.usize(..7)];
    let mut parts: Vec<String> = Vec::new();
    for _ in 0..rng.usize(1..4) {
        let part = match rng.usize(..9) {
            0..2 => ["a", "1", "f(a)"][rng.usize(..3)].into(),
            2..4 if depth > 0 => left_side(rng, depth - 1, variables),
            4 if !parts.is_empty() => parts[parts.len() - 1].clone(),
            kind => {
                variables.push(format!("v{}{}", variables.len(), if kind > 6 { "___" } else { "_" }));
                variables[variables.len() - 1].clone()
            }
        };
        parts.push(part);
    }
    format!("{head}({})", parts.join(", "))
}

fn subject(rng: &mut Rng, depth: usize, heads: &[&str], leaves: &[&str]) -> Tree {
    if depth == 0 {
        return term(leaves[rng.usize(..leaves.len())]);
    }
    let head = Name::new(heads[rng.usize(..heads.len())]);
    let count = if head.as_str() == "f" { rng.usize(1..3) } else { rng.usize(2..4) };
    let mut child = || {
        let depth = rng.usize(..depth);
        subject(rng, depth, heads, leaves)
    };
    Tree::build(&head, (0..count).map(|_| child()).collect())
}

#[test]
fn simple_rules_take_the_first_match_of_the_net() {
    let mut replaced = 0;
    for seed in 0..1500 {
        let mut rng = Rng::with_seed(seed);
        let rule = |_| {
            let mut variables = Vec::new();
            let left = left_side(&mut rng, 1, &mut variables);
            let values: Vec<_> = variables.iter().map(|variable| format!("g({variable})")).collect();
            if rng.usize(..8) == 0 {
                format!("{left} -> {left}")
            } else {
                format!("{left} -> g({})", values.join(", "))
            }
        };
        let texts: Vec<_> = (0..3).map(rule).collect();
        let [fast, plain] = twins(&texts, seed % 4 == 0);
        for _ in 0..20 {
            let subject = subject(&mut rng, 2, &["add", "add", "mul", "fac", "f"], &["a", "a", "b", "1"]);
            let step = plain.replace_root(&subject);
            assert_eq!(fast.replace_root(&subject), step, "seed {seed}: {texts:?} on {subject}");
            replaced += usize::from(step.is_some());
        }
    }
    assert!(replaced > 5000, "only {replaced} subjects matched");
}

#[test]
fn simple_rules_match_any_number_of_arguments() {
    let texts = ["f(add(x_, x_, r___)) -> x_", "f(add(y_, z_)) -> g(y_, z_)", "f(x_) -> x_"];
    let [fast, plain] = twins(&texts.map(String::from), false);
    for count in [62, 63, 64, 65, 130] {
        for repeated in [None, Some(count - 1)] {
            let sum = Tree::build(&Name::new("add"), (0..count).chain(repeated).map(Tree::Int).collect());
            let subject = Tree::build(&Name::new("f"), vec![sum]);
            let step = fast.replace_root(&subject);
            assert_eq!(step, plain.replace_root(&subject));
            assert_eq!(step.unwrap().0, texts[usize::from(repeated.is_none())]);
        }
    }
}

#[test]
fn distributing_at_once_gives_the_normal_form_of_single_steps() {
    let systems: [&[&str]; 6] = [
        &["mul(x_, add(y_, z_)) -> add(mul(x_, y_), mul(x_, z_))"],
        &["f(add(y_, z_)) -> mul(f(y_), f(z_))", "f(times(y_, z_)) -> times(f(y_), f(z_))"],
        &["times(p___, add(y_, z_), q__) -> add(times(p___, y_, q__), times(p___, z_, q__))"],
        // These only look as if they distributed.
        &["f(times(y_, z_)) -> times(f(z_), f(y_))"],
        &["f(times(y_, z_)) -> add(g(y_), g(z_))"],
        &["f(y_, times(y_, z_)) -> add(f(y_, y_), f(y_, z_))"],
    ];
    let mut rng = Rng::with_seed(1);
    for texts in systems {
        let [fast, plain] = twins(&texts.iter().map(|text| text.to_string()).collect::<Vec<_>>(), false);
        let mut changed = 0;
        for _ in 0..1000 {
            let subject = subject(&mut rng, 3, &["add", "mul", "times", "f"], &["a", "b"]);
            let normal = plain.replace_all(&subject, Traversal::Innermost, 100_000);
            assert_eq!(
                fast.replace_all(&subject, Traversal::Grouped, 100_000),
                normal,
                "{texts:?} on {subject}"
            );
            changed += usize::from(normal != Ok(subject));
        }
        assert!(changed > 0, "{texts:?}");
    }
}

#[test]
fn a_long_sum_is_distributed_in_one_step() {
    let [rules, _] = twins(&["f(add(y_, z_)) -> add(f(y_), f(z_))".into()], false);
    let sum = |terms| Tree::build(&Name::new("add"), terms);
    let image = |term| Tree::build(&Name::new("f"), vec![term]);
    let numbers = || (0..500).map(Tree::Int);
    let outcome = rules.replace_all(&image(sum(numbers().collect())), Traversal::Grouped, 1);
    assert_eq!(outcome, Ok(sum(numbers().map(image).collect())));
}

#[test]
fn a_template_that_changes_nothing_gives_way() {
    let [rules, _] = twins(&["f(g(x_)) -> f(g(x_))".into(), "f(g(a)) -> b".into()], false);
    assert_eq!(
        rules.replace_all(&term("h(f(g(a)), f(g(c)))"), Traversal::Grouped, 9),
        Ok(term("h(b, f(g(c)))"))
    );
}
