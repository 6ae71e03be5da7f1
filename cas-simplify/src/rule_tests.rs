//! Tests every rule of every pack: its wildcards get random values until it applies, and then both
//! sides are evaluated at points that the assumptions allow, the branch cuts among them.

use cas_core::pattern::wildcard;
use cas_core::sample::Sample;
use cas_core::{Assumptions, Expr, Property, Symbol};
use cas_rules::{PlainHost, Rule, RuleSet};
use fastrand::Rng;

use crate::logic::is_connective;
use crate::packs;

const TRIES: usize = 100_000;
/// A rule with a wrong or missing condition shows it in a good share of the instances that it takes.
const INSTANCES: usize = 12;

/// `p` is positive, `m` negative, `r` real, `k` an integer, `e` even and `o` odd.
const VALUES: &str =
    "[z, w, -z, z + 1, 1 - z, 2 - z, z + 1/2, z + 2, z + 3, z - 1, z - 2, -z - 1, 2*z + 2, z*w, 1/z, z + w,
    p, 1/p, -p, p + 1, p + 2, m, 1/m, r, 1/r, -r, r^2 + 2*r + 1, r + I*p, k, -k, k + 1, e, o, -e,
    0, 1, -1, 2, -2, 3, 4, 5, 12, -8, 1/2, -1/2, 1/3, -3/2, 7/4, I, -I, 1 + I, -5 + 12*I, pi/2,
    z + 1/3, z + 2/3, 1 - tan(z), cos(z) - sin(z), log(z), 3 - 2*sqrt(2), 5 + 2*sqrt(6), 4 + 3*sqrt(2), -8 - 3*sqrt(7), 1 - sqrt(2), sqrt(z) + 1]";
const CONDITIONS: &str = "[a, b, c, ~a, ~b, a & b, a | c, Xor(b, c)]";

fn values(text: &str) -> Vec<Expr> {
    use Property::{Even, Integer, Negative, Odd, Positive, Real};
    let declared = [("p", Positive), ("m", Negative), ("r", Real), ("k", Integer), ("e", Even), ("o", Odd)]
        .map(|(name, property)| {
            (
                Expr::symbol(name),
                Symbol::new(name).assuming(Assumptions::default().and(property).unwrap()).into(),
            )
        });
    text.parse::<Expr>().unwrap().subs_all(&declared).args().to_vec()
}

/// The left side with values for its wildcards. Conditions often relate these, so many values are
/// made from earlier ones.
fn instance(rule: &Rule, values: &[Expr], rng: &mut Rng) -> Expr {
    let mut pairs: Vec<(Expr, Expr)> = Vec::new();
    let mut symbols = rule.left().free_symbols();
    rng.shuffle(&mut symbols);
    for symbol in symbols.into_iter().filter(|symbol| wildcard(symbol.name()).is_some()) {
        let fresh = values[rng.usize(..values.len())].clone();
        let mut earlier =
            || pairs.get(rng.usize(..=pairs.len())).map_or(fresh.clone(), |pair| pair.1.clone());
        let (a, b) = (earlier(), earlier());
        let value = match rng.usize(..12) {
            _ if is_connective(rule.left()) => fresh,
            0..=3 | 6..=8 if symbol.name().ends_with('.') => rng.choice([1, -1, 2]).unwrap().into(),
            2 | 3 if symbol.name().starts_with("rest") => {
                a * [Expr::one(), (-1).into(), Expr::fraction(-1, 2), b.clone(), -b][rng.usize(..5)].clone()
            }
            4 => -a,
            8 => values[0].clone(),
            7 if pairs.len() > 1 => &a + Expr::fraction(rng.i64(-2..=2), 3),
            6 if !a.is_number() && !b.is_number() => a + b,
            5 => [a.clone(), &a + 1, &a - 1, &a + b, a * cas_core::Constant::I][rng.usize(..5)].clone(),
            _ => fresh,
        };
        pairs.push((symbol.into(), value));
    }
    rule.left().subs_all(&pairs)
}

/// Whether the sides could be compared anywhere. Panics where they differ.
fn compare(name: &str, before: &Expr, after: &Expr) -> bool {
    if is_connective(before) {
        for row in 0..8 {
            let pairs = [("a", 1), ("b", 2), ("c", 4)]
                .map(|(atom, bit)| (Expr::symbol(atom), (row & bit != 0).into()));
            let truth = |side: &Expr| crate::to_nnf(&side.subs_all(&pairs), None).unwrap();
            assert_eq!(truth(before), truth(after), "{name}: {before} -> {after}");
        }
        return true;
    }
    assert!(!after.has_infinity(), "{name}: {before} -> {after}");
    let agrees = |point: &u64| {
        let value = |side: &Expr| {
            cas_core::budget::attempt(300_000, || {
                side.evaluate_at(|symbol| Sample::complex(*point as usize).double(symbol))
            })
            .flatten()
        };
        let Some((left, right)) = value(before).and_then(|left| Some((left, value(after)?))) else {
            return false;
        };
        assert!(
            (left - right).norm() <= 1e-10 * left.norm() + 1e-20,
            "{name}: {before} -> {after}: {left} and {right} at point {point}"
        );
        true
    };
    (2..6).filter(agrees).count() > 0
}

fn is_exercised(rules: &RuleSet, rule: &Rule, values: &[Expr]) -> bool {
    let (mut rng, mut compared) = (Rng::with_seed(1), 0);
    for attempt in 0..TRIES {
        let before = instance(rule, values, &mut rng);
        if !before.has_infinity()
            && let Some(after) = rules.apply_named(rule.name(), &before, &mut PlainHost::default())
        {
            compared += usize::from(compare(rule.name(), &before, &after));
        }
        if compared == INSTANCES || (compared > 0 && attempt > TRIES / 100) {
            break;
        }
    }
    compared > 0
}

#[test]
fn every_rule_keeps_the_value() {
    let (numbers, conditions) = (values(VALUES), values(CONDITIONS));
    let mut idle = Vec::new();
    for rules in packs::ALL {
        for rule in rules.rules() {
            assert!(rule.explanation().ends_with('.'), "{} has no explanation", rule.name());
            if !is_exercised(rules, rule, if is_connective(rule.left()) { &conditions } else { &numbers }) {
                idle.push(rule.name());
            }
        }
    }
    assert!(idle.is_empty(), "no values were found for {idle:?}");
}
