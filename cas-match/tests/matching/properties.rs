//! Every engine against brute force, on seeded random patterns. `MATCH_SEEDS` multiplies their number.

use cas_match::{DiscriminationNet, Net, Operation, SequenceMatcher, Substitution};
use cas_match_testbed::random::{Level, Random};
use cas_match_testbed::spec::Spec;
use cas_match_testbed::tree::Tree;
use cas_match_testbed::{generated, workloads};

use crate::brute_force::{Answer, all_matches, plain};

fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("MATCH_SEEDS").map_or(1, |factor| factor.parse().unwrap())
}

/// Whether brute force can afford the subject.
fn is_small(subject: &Tree) -> bool {
    fn size(term: &Tree) -> usize {
        if term.children().len() > 4 { 100 } else { 1 + term.children().iter().map(size).sum::<usize>() }
    }
    size(subject) <= 10
}

fn net_of(specs: &[Spec]) -> Net<Tree, usize> {
    let mut net = Net::new();
    for (index, spec) in specs.iter().enumerate() {
        net.add(spec.pattern(), index).unwrap();
    }
    net
}

fn owned<'a>(
    matches: impl Iterator<Item = (&'a usize, Substitution<Tree>)>,
) -> Vec<(usize, Substitution<Tree>)> {
    matches.map(|(&index, found)| (index, found)).collect()
}

fn sorted(matches: &[(usize, Substitution<Tree>)]) -> Vec<(usize, Answer)> {
    let mut answers: Vec<_> = matches.iter().map(|(index, found)| (*index, plain(found))).collect();
    answers.sort();
    answers
}

fn agree_with_brute_force(level: Level, rounds: u64) {
    let mut total = 0;
    for seed in seeds(rounds) {
        let mut random = Random::new(seed, level);
        let specs: Vec<Spec> = (0..4).map(|_| random.spec()).collect();
        let net = net_of(&specs);
        for subject in specs.iter().map(|spec| random.instance(spec)).filter(is_small) {
            let mut one_by_one = Vec::new();
            for ((matcher, &index), spec) in net.iter().zip(&specs) {
                let case = format!("seed {seed}: {} on {subject}\n{spec:?}", matcher.pattern());
                let found: Vec<_> = matcher.matches(&subject).map(|found| (index, found)).collect();
                let expected: Vec<_> =
                    all_matches(spec, &subject).into_iter().map(|answer| (index, answer)).collect();
                assert_eq!(sorted(&found), expected, "{case}");
                assert_eq!(matcher.why_not(&subject).is_some(), found.is_empty(), "{case}");
                for (_, given) in found.iter().take(2) {
                    assert!(
                        matcher.matches_given(&subject, given).next().is_some(),
                        "{case}\ngiven {given:?}"
                    );
                }
                one_by_one.extend(found);
            }
            assert_eq!(owned(net.matches(&subject)), one_by_one, "seed {seed}: the net on {subject}");
            total += one_by_one.len();
        }
    }
    assert!(total as u64 > rounds, "only {total} matches");
}

#[test]
fn classic_patterns_agree_with_brute_force() {
    agree_with_brute_force(Level::Classic, 1000);
}

#[test]
fn extended_patterns_agree_with_brute_force() {
    agree_with_brute_force(Level::Extended, 1500);
}

#[test]
fn the_deterministic_net_agrees_with_brute_force() {
    for seed in seeds(200) {
        let mut random = Random::new(seed, Level::Syntactic);
        let specs: Vec<Spec> = (0..8).map(|_| random.spec()).collect();
        let net = DiscriminationNet::new(specs.iter().map(Spec::pattern).zip(0..)).unwrap();
        for subject in specs.iter().map(|spec| random.instance(spec)) {
            assert_eq!(
                sorted(&owned(net.matches(&subject))),
                brute_force(&specs, &subject),
                "seed {seed}: {subject}"
            );
        }
    }
}

fn brute_force(specs: &[Spec], subject: &Tree) -> Vec<(usize, Answer)> {
    let each = specs.iter().enumerate();
    each.flat_map(|(index, spec)| all_matches(spec, subject).into_iter().map(move |answer| (index, answer)))
        .collect()
}

#[test]
fn the_sequence_matcher_agrees_with_brute_force() {
    for seed in seeds(200) {
        let mut random = Random::new(seed, Level::Syntactic);
        let window = |_| {
            let Spec::Apply(head, ends) =
                Spec::parse(&random.pick(&["f(p___, q___)", "times(p___, q___)", "fi(p___, p___)"]))
            else {
                unreachable!()
            };
            let middle: Vec<_> = (0..random.rng.usize(1..3)).map(|_| random.spec()).collect();
            Spec::Apply(head, [&ends[..1], &middle, &ends[1..]].concat())
        };
        let specs: Vec<Spec> = (0..4).map(window).collect();
        let matcher = SequenceMatcher::new(specs.iter().map(Spec::pattern).zip(0..)).unwrap();
        for subject in specs.iter().map(|spec| random.instance(spec)) {
            assert_eq!(
                sorted(&owned(matcher.matches(&subject))),
                brute_force(&specs, &subject),
                "seed {seed}: {subject}"
            );
        }
    }
}

fn agrees_with_the_net(specs: &[Spec], generated: impl Fn(&Tree) -> Vec<(usize, Substitution<Tree>)>) {
    let net = net_of(specs);
    let mut total = 0;
    for subject in workloads::subjects(specs, seeds(1000).end as usize) {
        let found = generated(&subject);
        assert!(found.is_sorted_by_key(|(index, _)| index));
        assert_eq!(sorted(&found), sorted(&owned(net.matches(&subject))), "{subject}");
        total += found.len();
    }
    assert!(total > 400, "only {total} matches");
}

#[test]
fn generated_code_agrees_with_the_net() {
    let (assorted, syntactic) = (generated::Assorted::new(), generated::Syntactic::new());
    let (windows, algebraic) = (generated::Windows::new(), generated::Algebraic::new());
    agrees_with_the_net(&workloads::assorted(), |subject| assorted.matches(subject));
    agrees_with_the_net(&workloads::syntactic(), |subject| syntactic.matches(subject));
    agrees_with_the_net(&workloads::windows(), |subject| windows.matches(subject));
    agrees_with_the_net(&workloads::algebraic(workloads::GENERATED_ALGEBRAIC), |subject| {
        algebraic.matches(subject)
    });
}

#[test]
fn generated_code_agrees_with_brute_force() {
    let (specs, matcher) = (workloads::assorted(), generated::Assorted::new());
    for subject in workloads::subjects(&specs, 200).into_iter().filter(is_small) {
        assert_eq!(sorted(&matcher.matches(&subject)), brute_force(&specs, &subject), "{subject}");
    }
}

#[test]
fn long_argument_lists_match_alike_in_the_net_and_alone() {
    let texts = [
        "add(f(u_), g(u_), s___)",
        "add(u_, u_, s___?free)",
        "add(u_?number!, f(7), s___)",
        "add(f(u_), v_?free)",
    ];
    let specs = texts.map(Spec::parse);
    let net = net_of(&specs);
    for count in [62, 63, 64, 65, 127, 128, 129] {
        let numbers: Vec<String> = (5..count).map(|n: i32| n.to_string()).collect();
        let subject =
            cas_match_testbed::spec::term(&format!("add({}, a, a, f(7), g(7), f(8))", numbers.join(",")));
        let indices: Vec<usize> = net.matches(&subject).map(|(&index, _)| index).collect();
        assert_eq!(indices, [0, 1, 2, 3, 3], "{count} arguments");
    }
}
