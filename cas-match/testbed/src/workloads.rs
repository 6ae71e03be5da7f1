//! Seeded sets of patterns. The build script generates a matcher for each.

use crate::random::{Level, Random};
use crate::spec::Spec;
use crate::tree::Tree;

/// How many algebraic patterns are generated as code; more would slow every build of the tests.
pub const GENERATED_ALGEBRAIC: usize = 40;

/// Random patterns with every feature that generated code has.
pub fn assorted() -> Vec<Spec> {
    let mut random = Random::new(1, Level::Classic);
    let chosen = [
        "fc(s___, t__, t__)",
        "add(u_, u_, s___)",
        "f(fc(s___, u_), g(s___))",
        "f(u_, add(u_, v_.))",
        "add(u_.?free!, mul(v_.?free, x))",
        "fc(u_., s___, v_.)",
    ];
    chosen.into_iter().map(Spec::parse).chain((0..60).map(|_| random.spec())).collect()
}

fn drawn(count: usize, mut text: impl FnMut(&mut Random) -> String) -> Vec<Spec> {
    let mut random = Random::new(2, Level::Classic);
    (0..count).map(|_| Spec::parse(&text(&mut random))).collect()
}

fn expression(random: &mut Random, depth: usize) -> String {
    if depth == 0 || random.rng.usize(..4) == 0 {
        return random.pick(&["u_", "v_", "w_s", "0", "1", "nil"]);
    }
    match random.rng.usize(..3) {
        0 => format!("{}({})", random.pick(&["not", "len", "neg", "ref"]), expression(random, depth - 1)),
        _ => binary(random, depth),
    }
}

fn binary(random: &mut Random, depth: usize) -> String {
    let head = random.pick(&["and", "or", "eq", "lt", "call", "index"]);
    format!("{head}({}, {})", expression(random, depth - 1), expression(random, depth - 1))
}

/// Lint rules for a syntax tree: no laws and no sequences.
pub fn syntactic() -> Vec<Spec> {
    drawn(100, |random| binary(random, 2))
}

/// Peephole rules: a few neighbours anywhere in a list.
pub fn windows() -> Vec<Spec> {
    drawn(40, |random| {
        let mut step = |name: &str| {
            format!("{}({name}_)", random.pick(&["load", "store", "push", "pop", "jump", "test"]))
        };
        format!("block(s___, {}, {}, {}, t___)", step("u"), step("v"), step("u"))
    })
}

/// Integration rules: products of powers of linear forms and functions of them, with optional parts.
pub fn algebraic(count: usize) -> Vec<Spec> {
    drawn(count, |random| {
        let mut factor = |a: char, b: char, m: char| {
            let linear =
                format!("add({a}_.?free, mul({b}_.?free, {}))", random.pick(&["x", "x", "x", "pow(x, 2)"]));
            let head =
                random.pick(&["sin", "cos", "tan", "log", "exp", "asin", "atan", "sinh", "cosh", "erf", ""]);
            let base = if head.is_empty() { linear } else { format!("{head}({linear})") };
            format!("pow({base}, {m}_.?free)")
        };
        format!("mul(u_., {}, {})", factor('a', 'b', 'm'), factor('c', 'd', 'n'))
    })
}

/// `count` terms, each made to nearly match one of `specs`.
pub fn subjects(specs: &[Spec], count: usize) -> Vec<Tree> {
    let mut random = Random::new(3, Level::Classic);
    specs.iter().cycle().take(count).map(|spec| random.instance(spec)).collect()
}
