//! One step with simple templates, which are tried in turn, and with closures, which go through the net:
//! `cargo bench -p cas-match --bench rewriting`. It sets how many rules of one operation are tried in turn.

use std::hint::black_box;
use std::time::Instant;

use cas_match::{Replacer, Rule};
use cas_match_testbed::spec::{pattern, term};
use cas_match_testbed::tree::Tree;

const RUNS: usize = 15;
const SUBJECTS: usize = 1000;

fn nanoseconds_a_step(rules: impl Iterator<Item = Rule<Tree>>, subjects: &[Tree]) -> f64 {
    let replacer = Replacer::new(rules).unwrap();
    let run = |_| {
        let start = Instant::now();
        subjects.iter().for_each(|subject| drop(black_box(replacer.replace_root(subject))));
        start.elapsed().as_secs_f64() * 1e9 / subjects.len() as f64
    };
    (0..RUNS).map(run).fold(f64::INFINITY, f64::min)
}

fn main() {
    println!("{:>6}{:>14}{:>14}", "rules", "in turn, ns", "net, ns");
    for count in [1, 2, 4, 8, 16, 32] {
        // Every other subject matches no rule.
        let subjects: Vec<_> =
            (0..SUBJECTS).map(|at| term(&format!("add(a, b, c, f{}(d))", at % (2 * count)))).collect();
        let lefts = || (0..count).map(|at| pattern(&format!("add(f{at}(x_), rest_)")));
        let templates = lefts().map(|left| Rule::template("", left, pattern("x_")).unwrap());
        let closures = lefts().map(|left| Rule::new("", left, |found| Some(found.get("x")?.clone().into())));
        let times = (nanoseconds_a_step(templates, &subjects), nanoseconds_a_step(closures, &subjects));
        println!("{count:>6}{:>14.0}{:>14.0}", times.0, times.1);
    }
}
