//! Seeded random patterns, and subjects that nearly match them.

use cas_match::{Laws, Operation};
use fastrand::Rng;

use crate::spec::{Condition, Kind, Spec, Wildcard};
use crate::tree::{Name, Tree};

/// Which patterns are drawn; each level adds to the one before.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Level {
    Syntactic,
    /// Laws, sequences and optionals.
    Classic,
    /// Alternatives, repetition, negation, heads, contexts and partial commutativity.
    Extended,
}

pub struct Random {
    pub rng: Rng,
    level: Level,
    contexts: usize,
    rounds: usize,
}

const HEADS: [&str; 13] =
    ["f", "g", "add", "add", "times", "pow", "fa", "fc", "fi", "fac", "fci", "prod", "prod"];
const TERM_NAMES: [&str; 4] = ["u", "v", "w", "_"];
const SEQUENCE_NAMES: [&str; 3] = ["s", "t", "_"];
const FILTERS: [&str; 4] = ["free", "free", "number", "matrix"];

impl Random {
    pub fn new(seed: u64, level: Level) -> Self {
        Self { rng: Rng::with_seed(seed), level, contexts: 0, rounds: 0 }
    }

    pub fn pick(&mut self, words: &[&str]) -> String {
        words[self.rng.usize(..words.len())].into()
    }

    fn one_in(&mut self, n: usize) -> bool {
        self.rng.usize(..n) == 0
    }

    fn head(&mut self) -> Name {
        Name::new(&self.pick(&HEADS[..[2, 11, 13][self.level as usize]]))
    }

    fn leaf(&mut self) -> Tree {
        let word = self.pick(&["a", "a", "x", "1", "A", "B"]);
        word.parse().map_or_else(|_| Tree::Symbol(Name::new(&word)), Tree::Int)
    }

    /// Applies `head`, to two arguments at least if it is associative.
    fn apply(&mut self, head: Name, mut args: Vec<Tree>) -> Tree {
        let laws = Tree::laws(&head);
        let collapses = laws.has(Laws::ONE_IDENTITY) && args.len() == 1;
        while laws.has(Laws::ASSOCIATIVE) && args.len() < 2 && !collapses {
            args.push(self.leaf());
        }
        Tree::build(&head, args)
    }

    pub fn term(&mut self, depth: usize) -> Tree {
        if depth == 0 || !self.one_in(3) {
            return self.leaf();
        }
        let (head, args) = (self.head(), (0..self.rng.usize(..3)).map(|_| self.term(depth - 1)).collect());
        self.apply(head, args)
    }

    fn wildcard(&mut self, kind: Kind) -> Wildcard {
        let name =
            self.pick(if matches!(kind, Kind::Plus | Kind::Star) { &SEQUENCE_NAMES } else { &TERM_NAMES });
        let filter = self.one_in(5).then(|| self.pick(&FILTERS));
        Wildcard { name, kind, filter, single: self.one_in(8), greedy: false }
    }

    /// A well-formed pattern.
    pub fn spec(&mut self) -> Spec {
        loop {
            let mut spec = self.application(2, None);
            if self.level == Level::Extended && self.one_in(4) {
                spec = self.single(3, None);
            }
            while self.one_in(4) {
                spec = Spec::When(Box::new(spec), self.condition());
            }
            if spec.pattern().variables().is_ok() {
                return spec;
            }
        }
    }

    fn condition(&mut self) -> Condition {
        match self.rng.usize(..3) {
            0 => Condition::Less(self.pick(&TERM_NAMES[..3]), self.pick(&TERM_NAMES[..3])),
            1 => Condition::Short(self.pick(&SEQUENCE_NAMES[..2])),
            _ => Condition::Passes(self.pick(&["u", "v", "s"]), self.pick(&FILTERS)),
        }
    }

    fn application(&mut self, depth: usize, parent: Option<Name>) -> Spec {
        let head = std::iter::repeat_with(|| self.head())
            .find(|head| Some(*head) != parent || !Tree::laws(head).has(Laws::ASSOCIATIVE))
            .unwrap();
        Spec::Apply(head, self.arguments(depth, Some(head)))
    }

    fn arguments(&mut self, depth: usize, parent: Option<Name>) -> Vec<Spec> {
        let mut parts: Vec<_> = (0..self.rng.usize(1..4)).map(|_| self.argument(depth - 1, parent)).collect();
        for part in &mut parts {
            if let Spec::Wildcard(wildcard) = part {
                wildcard.greedy = self.level > Level::Syntactic
                    && self.one_in(if wildcard.filter.is_some() { 3 } else { 30 });
            }
        }
        parts
    }

    /// A pattern for one term.
    fn single(&mut self, depth: usize, parent: Option<Name>) -> Spec {
        let inner = |this: &mut Self| this.single(depth - 1, None);
        match self.rng.usize(..[7, 12, 19][if depth == 0 { 0 } else { 1 + self.level as usize / 2 }]) {
            0..2 => Spec::Term(self.leaf()),
            2..6 => Spec::Wildcard(self.wildcard(Kind::Dot)),
            6 => Spec::Wildcard(self.wildcard(Kind::Symbol)),
            7..11 => self.application(depth, parent),
            11 => Spec::Named(self.pick(&TERM_NAMES[..3]), Box::new(self.application(depth, None))),
            12 | 13 => Spec::AnyOf(vec![inner(self), self.single(depth, None)]),
            14 => Spec::AllOf(vec![inner(self), inner(self)]),
            15 => Spec::Not(Box::new(self.single(depth, None))),
            16 => Spec::AnyHead(self.pick(&["F", "_"]), self.arguments(depth, None)),
            17 => Spec::When(Box::new(Spec::AllOf(vec![inner(self)])), self.condition()),
            _ => {
                self.contexts += 1;
                let name = if self.rounds > 0 || self.one_in(2) {
                    "_".into()
                } else {
                    format!("C{}", self.contexts)
                };
                Spec::Context(name, Box::new(inner(self)))
            }
        }
    }

    fn argument(&mut self, depth: usize, parent: Option<Name>) -> Spec {
        let inner = |this: &mut Self| this.argument(depth - 1, parent);
        let level = if depth == 0 { (self.level as usize).min(1) } else { self.level as usize };
        match self.rng.usize(..[9, 14, 19][level]) {
            0..9 => self.single(depth, parent),
            9 | 10 => Spec::Wildcard(self.wildcard(Kind::Star)),
            11 => Spec::Wildcard(self.wildcard(Kind::Plus)),
            12 | 13 => Spec::Wildcard(self.wildcard(Kind::Optional(Tree::Int(1)))),
            14 => Spec::AnyOf(vec![inner(self), Spec::Sequence(vec![inner(self), inner(self)])]),
            15 => Spec::Named(
                self.pick(&SEQUENCE_NAMES[..2]),
                Box::new(Spec::Sequence(vec![inner(self), inner(self)])),
            ),
            kind => {
                self.rounds += 1;
                let body = if kind == 16 {
                    Spec::Sequence(vec![inner(self), inner(self)])
                } else {
                    self.single(depth, None)
                };
                self.rounds -= 1;
                Spec::Repeated(Box::new(body), self.rng.usize(..2), self.rng.usize(2..4))
            }
        }
    }

    /// A term that is likely to match `spec`.
    pub fn instance(&mut self, spec: &Spec) -> Tree {
        self.instances(spec, &mut Vec::new()).pop().unwrap_or_else(|| self.leaf())
    }

    fn instances(&mut self, spec: &Spec, values: &mut Vec<(String, Vec<Tree>)>) -> Vec<Tree> {
        let mut all = |this: &mut Self, parts: &[Spec]| -> Vec<Tree> {
            parts.iter().flat_map(|part| this.instances(part, values)).collect()
        };
        match spec {
            _ if self.one_in(25) => vec![self.term(1)],
            Spec::Term(term) => vec![term.clone()],
            Spec::Wildcard(Wildcard { name, kind, filter, .. }) => {
                if let Some((_, known)) = values.iter().find(|(known, _)| known == name && name != "_") {
                    return known.clone();
                }
                let count = match kind {
                    Kind::Dot | Kind::Symbol => 1..2,
                    Kind::Optional(_) => 0..2,
                    Kind::Plus => 1..3,
                    Kind::Star => 0..3,
                };
                let passes = |term: &Tree| {
                    filter.as_ref().is_none_or(|label| crate::spec::filter(label).accepts(term))
                };
                let (count, depth) = (self.rng.usize(count), usize::from(*kind != Kind::Symbol));
                let terms: Vec<_> =
                    std::iter::repeat_with(|| self.term(depth)).filter(passes).take(count).collect();
                values.push((name.clone(), terms.clone()));
                terms
            }
            Spec::Apply(head, parts) => {
                let args = all(self, parts);
                vec![self.apply(*head, args)]
            }
            Spec::AnyHead(_, parts) => {
                let (head, args) = (self.head(), all(self, parts));
                vec![self.apply(head, args)]
            }
            Spec::Context(..) => {
                let (head, args) = (self.head(), [all(self, spec.parts()), vec![self.leaf()]].concat());
                vec![self.apply(head, args)]
            }
            Spec::AnyOf(parts) | Spec::AllOf(parts) => {
                let chosen = self.rng.usize(..parts.len());
                all(self, &parts[chosen..=chosen])
            }
            Spec::Not(_) => vec![self.term(1)],
            Spec::Repeated(..) => (0..self.rng.usize(..3)).flat_map(|_| all(self, spec.parts())).collect(),
            Spec::Named(..) | Spec::When(..) | Spec::Sequence(_) => all(self, spec.parts()),
        }
    }
}
