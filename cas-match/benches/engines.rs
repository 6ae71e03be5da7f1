//! Compares the engines on seeded workloads: `cargo bench -p cas-match --bench engines`.
//!
//! Each figure is the best of several runs. An engine breaks even with one-to-one matching after the number
//! of subjects at which it has won back its longer set-up.

use std::hint::black_box;
use std::ops::ControlFlow;
use std::time::Instant;

use cas_match::{DiscriminationNet, Matcher, Net, NetMatches, Pattern, SequenceMatcher};
use cas_match_testbed::spec::Spec;
use cas_match_testbed::tree::Tree;
use cas_match_testbed::{generated, workloads};

const RUNS: usize = 15;
const SUBJECTS: usize = 1000;

struct Workload {
    patterns: Vec<Pattern<Tree>>,
    subjects: Vec<Tree>,
    /// The set-up time, time for a subject, and number of matches of one-to-one matching.
    baseline: Option<(f64, f64, usize)>,
}

fn microseconds<R>(work: impl FnOnce() -> R) -> (R, f64) {
    let start = Instant::now();
    (black_box(work()), start.elapsed().as_secs_f64() * 1e6)
}

fn count<L>(mut matches: NetMatches<'_, Tree, L>) -> usize {
    std::iter::from_fn(|| matches.advance().map(drop)).count()
}

impl Workload {
    fn new(name: &str, specs: &[Spec]) -> Self {
        println!("\n{name}: {} patterns, {SUBJECTS} subjects", specs.len());
        println!(
            "{:<16}{:>12}{:>14}{:>12}{:>10}",
            "engine", "set-up µs", "µs a subject", "break-even", "matches"
        );
        let patterns = specs.iter().map(Spec::pattern).collect();
        let mut workload = Self { patterns, subjects: workloads::subjects(specs, SUBJECTS), baseline: None };
        workload.measure(
            "one-to-one",
            |patterns| patterns.into_iter().map(|pattern| Matcher::new(pattern).unwrap()).collect::<Vec<_>>(),
            |matchers, subject| {
                let each = matchers.iter().map(|matcher| matcher.matches(subject));
                each.map(|mut matches| std::iter::from_fn(|| matches.advance().map(drop)).count()).sum()
            },
        );
        let net = |patterns: Vec<_>| {
            let mut net = Net::new();
            for pattern in patterns {
                net.add(pattern, ()).unwrap();
            }
            net
        };
        workload.measure("net", net, |net, subject| count(net.matches(subject)));
        workload
    }

    fn measure<E>(
        &mut self,
        name: &str,
        build: impl Fn(Vec<Pattern<Tree>>) -> E,
        run: impl Fn(&E, &Tree) -> usize,
    ) {
        let (mut setup, mut each, mut matches) = (f64::MAX, f64::MAX, 0);
        for _ in 0..RUNS {
            let patterns = self.patterns.clone();
            let (engine, building) = microseconds(|| build(patterns));
            let (found, matching) =
                microseconds(|| self.subjects.iter().map(|subject| run(&engine, subject)).sum());
            (setup, each, matches) = (setup.min(building), each.min(matching / SUBJECTS as f64), found);
        }
        let (base_setup, base_each, expected) = *self.baseline.get_or_insert((setup, each, matches));
        assert_eq!(matches, expected, "{name} disagrees with one-to-one matching");
        let break_even = ((setup - base_setup).max(0.0) / (base_each - each)).ceil();
        let break_even = if each < base_each { break_even.to_string() } else { "-".into() };
        println!("{name:<16}{setup:>12.0}{each:>14.2}{break_even:>12}{matches:>10}");
    }
}

macro_rules! measure_generated {
    ($workload:expr, $matcher:ty) => {
        $workload.measure(
            "generated",
            |patterns| (<$matcher>::new(), patterns),
            |(matcher, _), subject| {
                let mut count = 0;
                matcher.for_each_match(subject, |_, found| {
                    black_box(found);
                    count += 1;
                    ControlFlow::Continue(())
                });
                count
            },
        )
    };
}

fn main() {
    let labelled = |patterns: Vec<Pattern<Tree>>| patterns.into_iter().map(|pattern| (pattern, ()));

    let mut syntactic = Workload::new("syntactic", &workloads::syntactic());
    let build = |patterns| DiscriminationNet::new(labelled(patterns)).unwrap();
    syntactic.measure("deterministic", build, |net, subject| count(net.matches(subject)));
    measure_generated!(syntactic, generated::Syntactic);

    let mut windows = Workload::new("windows", &workloads::windows());
    let build = |patterns| SequenceMatcher::new(labelled(patterns)).unwrap();
    windows.measure("deterministic", build, |matcher, subject| count(matcher.matches(subject)));
    measure_generated!(windows, generated::Windows);

    let mut algebraic = Workload::new("algebraic", &workloads::algebraic(workloads::GENERATED_ALGEBRAIC));
    measure_generated!(algebraic, generated::Algebraic);
    Workload::new("algebraic", &workloads::algebraic(500));
}
