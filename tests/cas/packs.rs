//! The user's rule packs: those of format 1 keep their meaning, and they reach every operation.

use cas::Session;

use crate::transcript;

/// Every kind of entry, clause and pattern of format 1. What was stored in it must load in every later release.
const FORMAT_ONE: &str = "\u{feff}format 1
# A comment.
symbols y
function twice, hankel
given a, b: free(_, x)

## An explanation.
linear: g(a_. + b_.*x)
    if b != 1
    let scaled = twice(b), [p, q] = [a, y]
    -> p + scaled*g(x)*q
doubling: twice(u_) -> 2*u
own_name: hankel(u_) -> when(is_integer(u) and not u < 0, first(numerator(u), 0), smallest(u + u*u, u))
part_of_sum: sin(u_)^2 + cos(u_)^2 -> 1
sequences: pack(u_, rest___) -> packed(rest, u)
forms: pick(either(f(u_), h(u_)), named(all_, repeated(each(_, integer), 2))) -> picked(u, all)
any_head: apply(F_(u_), except(0)) -> F(u + 1)
context: lift(inside(C_, Abs(u_))) -> C(u)
record: port(Record(default(key -> v_, 80), ___)) -> v
of_g: integrate(g(x), x) -> x*g(x)
own_kernel: kernel(times(1, transpose(A_), D_, A_), R_) if diagonal(D), is_symbol(D) -> weighted_gram(rows(R)*entries(A))
";

fn with_pack(text: &str) -> Session {
    let mut session = Session::new();
    session.load_rules("own.rules", text).unwrap();
    session
}

#[test]
fn format_one_keeps_its_meaning() {
    let cases = "
>>> rewrite([g(c + 3x), hankel(3), z + sin(t)^2 + cos(t)^2, pack(1, 2, 3), pick(h(t), 1, 2)])
[c + 6*y*g(x), 3, z + 1, packed(2, 3, 1), picked(t, 1, 2)]
>>> rewrite([apply(f(t), 1), lift(f(Abs(t))), port(Record(host -> 1))])
[f(t + 1), f(t), 80]
>>> integrate(g(t), t)
t*g(t)";
    transcript::check("format 1", cases, with_pack(FORMAT_ONE));
}

#[test]
fn a_rule_for_integrals_serves_every_operation() {
    let cases = "
>>> doit(Integral(g(t), t))
G(t)
>>> integrate(g(t), (t, 0, 1))
-G(0) + G(1)
>>> dsolve(diff(y(t), t) == g(t), y(t))
Eq(y(t), C1 + G(t))";
    transcript::check("integrals", cases, with_pack("of_g: integrate(g(x), x) -> G(x)"));
}

#[test]
fn a_shadowed_rule_is_warned_of() {
    let session = with_pack("any: f(u_) -> u\nsine: f(sin(u_)) -> 0");
    assert_eq!(session.rule_warnings(), ["own.rules:2: `sine` never applies, since `any` comes first"]);
    assert!(with_pack(FORMAT_ONE).rule_warnings().is_empty());
}
