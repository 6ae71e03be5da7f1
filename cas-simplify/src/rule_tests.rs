//! Tests every rule of every pack: both sides have the same value.

use cas_core::{Expr, Truth};
use cas_rules::testing::{Harness, declared, same_value};

use crate::logic::is_connective;
use crate::packs;

const VALUES: &str =
    "[z, w, -z, z + 1, 1 - z, 2 - z, z + 1/2, z + 2, z + 3, z - 1, z - 2, -z - 1, 2*z + 2, z*w, 1/z, z + w,
    p, 1/p, -p, p + 1, p + 2, m, 1/m, r, 1/r, -r, r^2 + 2*r + 1, r + I*p, k, -k, k + 1, e, o, -e,
    0, 1, -1, 2, -2, 3, 4, 5, 12, -8, 1/2, -1/2, 1/3, -3/2, 7/4, I, -I, 1 + I, -5 + 12*I, pi/2,
    z + 1/3, z + 2/3, 1 - tan(z), cos(z) - sin(z), log(z), 3 - 2*sqrt(2), 5 + 2*sqrt(6), 4 + 3*sqrt(2), -8 - 3*sqrt(7), 1 - sqrt(2), sqrt(z) + 1]";
const CONDITIONS: &str = "[a, b, c, ~a, ~b, a & b, a | c, Xor(b, c)]";

fn is_equivalent(before: &Expr, after: &Expr) -> bool {
    (0..8).all(|row| {
        let pairs =
            [("a", 1), ("b", 2), ("c", 4)].map(|(atom, bit)| (Expr::symbol(atom), (row & bit != 0).into()));
        let truth = |side: &Expr| crate::to_nnf(&side.subs_all(&pairs), None).unwrap();
        truth(before) == truth(after)
    })
}

#[test]
fn every_rule_keeps_the_value() {
    let (numbers, conditions) = (declared(VALUES), declared(CONDITIONS));
    let judge = |before: &Expr, after: &Expr| match () {
        () if is_connective(before) => is_equivalent(before, after).into(),
        () if after.has_infinity() => Truth::No,
        () => same_value(before, after),
    };
    let values =
        |rule: &cas_rules::Rule| if is_connective(rule.left()) { &conditions } else { &numbers }.clone();
    let faults: Vec<String> =
        packs::ALL.iter().flat_map(|rules| Harness::new(rules, &[]).faults(values, judge)).collect();
    assert!(faults.is_empty(), "{faults:#?}");
}
