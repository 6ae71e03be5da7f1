//! The plain twin of every engine: it tries all orders and all splits, and compares variables at the end.

use std::collections::{BTreeMap, BTreeSet};

use cas_match::{Laws, Operation, Substitution, Value};
use cas_match_testbed::spec::{Condition, Kind, Spec, Wildcard, filter};
use cas_match_testbed::tree::{Name, Tree, sort_under};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Plain {
    Term(Tree),
    Sequence(Vec<Tree>),
    Head(Name),
    Context(Tree, Vec<usize>),
}

pub type Answer = BTreeMap<String, Plain>;

pub fn plain(substitution: &Substitution<Tree>) -> Answer {
    let convert = |name: &str, value: &Value<Tree>| match value {
        Value::Term(term) => Plain::Term(term.clone()),
        Value::Head(head) => Plain::Head(*head),
        Value::Context(context) => Plain::Context(context.whole().clone(), context.position().to_vec()),
        other if substitution.is_multiset(name) => sorted(Laws::COMMUTATIVE, other.terms()),
        other => Plain::Sequence(other.terms().to_vec()),
    };
    substitution.iter().map(|(name, value)| (name.to_string(), convert(name, value))).collect()
}

fn sorted(laws: Laws, terms: &[Tree]) -> Plain {
    let mut terms = terms.to_vec();
    sort_under(laws, &mut terms);
    Plain::Sequence(terms)
}

/// Something that must hold for a way of matching to count.
#[derive(Clone)]
enum Claim<'s> {
    /// The laws are those of the operation that holds a sequence.
    Bind(&'s str, Plain, Laws),
    Holds(&'s Condition),
    Fails(&'s Spec, Tree),
}

type Ways<'s> = Vec<Vec<Claim<'s>>>;

pub fn all_matches(spec: &Spec, subject: &Tree) -> BTreeSet<Answer> {
    ways(spec, subject).iter().filter_map(|claims| settle(claims)).collect()
}

fn strictness(laws: Laws) -> u8 {
    if laws.has(Laws::PARTLY_COMMUTATIVE) { 1 } else { 2 * u8::from(!laws.has(Laws::COMMUTATIVE)) }
}

fn settle(claims: &[Claim<'_>]) -> Option<Answer> {
    let binds: Vec<_> = claims.iter().filter(|claim| matches!(claim, Claim::Bind(..))).cloned().collect();
    let mut values: BTreeMap<&str, (&Plain, Laws)> = BTreeMap::new();
    for claim in &binds {
        let Claim::Bind(name, value, laws) = claim else { continue };
        let known = values.entry(name).or_insert((value, *laws));
        let loosest = std::cmp::min_by_key(known.1, *laws, |laws| strictness(*laws));
        match (known.0, value) {
            (Plain::Sequence(a), Plain::Sequence(b)) if sorted(loosest, a) == sorted(loosest, b) => {}
            (a, b) if a == b => {}
            _ => return None,
        }
        if strictness(*laws) > strictness(known.1) {
            *known = (value, *laws);
        }
    }
    let terms = |name: &str| match values.get(name)?.0 {
        Plain::Term(term) => Some(std::slice::from_ref(term)),
        Plain::Sequence(terms) => Some(&terms[..]),
        _ => None,
    };
    let holds = claims.iter().all(|claim| match claim {
        Claim::Bind(..) => true,
        Claim::Holds(Condition::Less(a, b)) => terms(a).zip(terms(b)).is_some_and(|(a, b)| a < b),
        Claim::Holds(Condition::Short(name)) => terms(name).is_some_and(|terms| terms.len() < 2),
        Claim::Holds(Condition::Passes(name, label)) => {
            terms(name).is_some_and(|terms| terms.iter().all(|term| filter(label).accepts(term)))
        }
        Claim::Fails(spec, term) => {
            ways(spec, term).iter().all(|way| settle(&[&binds[..], way].concat()).is_none())
        }
    });
    holds.then(|| values.into_iter().map(|(name, (value, _))| (name.to_string(), value.clone())).collect())
}

fn both<'s>(first: Ways<'s>, second: impl FnOnce() -> Ways<'s>) -> Ways<'s> {
    let second = if first.is_empty() { Vec::new() } else { second() };
    first.iter().flat_map(|a| second.iter().map(move |b| [&a[..], b].concat())).collect()
}

fn provided<'s>(condition: bool) -> Ways<'s> {
    if condition { vec![Vec::new()] } else { Vec::new() }
}

fn bind<'s>(name: &'s str, value: Plain, laws: Laws) -> Ways<'s> {
    if name == "_" { provided(true) } else { vec![vec![Claim::Bind(name, value, laws)]] }
}

fn passes(wildcard: &Wildcard, term: &Tree) -> bool {
    wildcard.filter.as_ref().is_none_or(|label| filter(label).accepts(term))
        && (wildcard.kind != Kind::Symbol || term.head().is_none())
}

fn ways<'s>(spec: &'s Spec, term: &Tree) -> Ways<'s> {
    let name = |name| bind(name, Plain::Term(term.clone()), Laws::NONE);
    match spec {
        Spec::Term(constant) => provided(constant == term),
        Spec::Wildcard(wildcard) => both(provided(passes(wildcard, term)), || name(&wildcard.name)),
        Spec::Named(own, inner) => both(name(own), || ways(inner, term)),
        Spec::When(inner, condition) => both(ways(inner, term), || vec![vec![Claim::Holds(condition)]]),
        Spec::AnyOf(parts) => parts.iter().flat_map(|part| ways(part, term)).collect(),
        Spec::AllOf(parts) => {
            parts.iter().fold(provided(true), |so_far, part| both(so_far, || ways(part, term)))
        }
        Spec::Not(inner) => vec![vec![Claim::Fails(inner, term.clone())]],
        Spec::Context(own, inner) => {
            let (mut places, mut all) = (vec![(term, Vec::new())], Vec::new());
            while let Some((here, position)) = places.pop() {
                places.extend(
                    here.children()
                        .iter()
                        .zip(0..)
                        .map(|(child, at)| (child, [&position[..], &[at]].concat())),
                );
                all.extend(both(ways(inner, here), || {
                    bind(own, Plain::Context(term.clone(), position), Laws::NONE)
                }));
            }
            all
        }
        Spec::AnyHead(own, parts) => term.head().map_or(Vec::new(), |head| {
            let laws = [Laws::PARTLY_COMMUTATIVE, Laws::COMMUTATIVE]
                .into_iter()
                .find(|laws| Tree::laws(&head).has(*laws));
            let list = List { head, laws: laws.unwrap_or_default() };
            both(bind(own, Plain::Head(head), Laws::NONE), || list.any_order(parts, term.children()))
        }),
        Spec::Apply(head, parts) => {
            let list = List { head: *head, laws: Tree::laws(head) };
            let is_own = term.head() == Some(*head);
            let has_structure = parts.iter().any(|part| !is_run(part) && !matches!(part, Spec::Wildcard(_)));
            let wraps_own =
                !list.laws.has(Laws::ONE_IDENTITY_UNLESS_HEADED) && (!list.associative() || has_structure);
            let wraps = list.laws.has(Laws::ONE_IDENTITY) && (!is_own || wraps_own);
            let flat = both(provided(is_own), || list.any_order(parts, term.children()));
            [flat, both(provided(wraps), || list.any_order(parts, std::slice::from_ref(term)))].concat()
        }
        Spec::Sequence(_) | Spec::Repeated(..) => unreachable!("not a term"),
    }
}

fn is_run(spec: &Spec) -> bool {
    match spec {
        Spec::Wildcard(wildcard) => !matches!(wildcard.kind, Kind::Dot | Kind::Symbol),
        Spec::Sequence(_) | Spec::Repeated(..) => true,
        Spec::Named(..) | Spec::AnyOf(_) => spec.parts().iter().any(is_run),
        _ => false,
    }
}

#[derive(Clone, Copy)]
struct List {
    head: Name,
    laws: Laws,
}

impl List {
    fn associative(self) -> bool {
        self.laws.has(Laws::ASSOCIATIVE)
    }

    fn most(self, wildcard: &Wildcard) -> usize {
        let spreads = self.associative() && !wildcard.single && wildcard.kind != Kind::Symbol;
        if spreads || matches!(wildcard.kind, Kind::Plus | Kind::Star) { usize::MAX } else { 1 }
    }

    fn takes_one(self, spec: &Spec) -> bool {
        !is_run(spec) && !matches!(spec, Spec::Wildcard(wildcard) if self.most(wildcard) > 1)
    }

    /// Every order of `args` that the laws allow.
    fn orders(self, args: &[Tree]) -> BTreeSet<Vec<Tree>> {
        if !self.laws.has(Laws::COMMUTATIVE) || args.len() < 2 {
            return [args.to_vec()].into();
        }
        let partly = self.laws.has(Laws::PARTLY_COMMUTATIVE);
        let may_lead = |&at: &usize| !partly || args[at].commutes() || args[..at].iter().all(Tree::commutes);
        let led_by = |at: usize| {
            let rests = self.orders(&[&args[..at], &args[at + 1..]].concat());
            rests.into_iter().map(move |rest| [&args[at..=at], &rest].concat())
        };
        (0..args.len()).filter(may_lead).flat_map(led_by).collect()
    }

    fn any_order<'s>(self, parts: &'s [Spec], args: &[Tree]) -> Ways<'s> {
        let mut all = Vec::new();
        for order in self.orders(args) {
            for shares in
                splits(&order, parts.len()).into_iter().filter(|shares| self.is_greedy_enough(parts, shares))
            {
                all.extend(self.each(parts.iter().zip(shares)));
            }
        }
        all
    }

    fn is_greedy_enough(self, parts: &[Spec], shares: &[&[Tree]]) -> bool {
        let greedy = |at: usize| match &parts[at] {
            Spec::Wildcard(wildcard) if wildcard.greedy && !self.takes_one(&parts[at]) => Some(wildcard),
            _ => None,
        };
        (0..parts.len()).all(|at| {
            let Some(wildcard) = greedy(at) else { return true };
            if !self.laws.has(Laws::COMMUTATIVE) {
                let next = shares[at + 1..].iter().find_map(|share| share.first());
                return shares[at].len() == self.most(wildcard)
                    || next.is_none_or(|next| !passes(wildcard, next));
            }
            let comes_later =
                |&other: &usize| !self.takes_one(&parts[other]) && (other > at || greedy(other).is_none());
            (0..parts.len())
                .filter(comes_later)
                .flat_map(|other| shares[other])
                .all(|arg| !passes(wildcard, arg))
        })
    }

    fn each<'s, 't>(self, pairs: impl Iterator<Item = (&'s Spec, &'t [Tree])>) -> Ways<'s> {
        pairs.fold(provided(true), |so_far, (part, share)| both(so_far, || self.run(part, share)))
    }

    /// The ways in which `spec` takes exactly `args`.
    fn run<'s>(self, spec: &'s Spec, args: &[Tree]) -> Ways<'s> {
        let sequence = |name| bind(name, sorted(self.laws, args), self.laws);
        match spec {
            _ if self.takes_one(spec) => both(provided(args.len() == 1), || ways(spec, &args[0])),
            Spec::Wildcard(wildcard) => {
                let fits = args.len() <= self.most(wildcard) && args.iter().all(|arg| passes(wildcard, arg));
                let term = |value| bind(&wildcard.name, Plain::Term(value), Laws::NONE);
                both(provided(fits), || match (&wildcard.kind, args) {
                    (Kind::Star, _) | (Kind::Plus, [_, ..]) => sequence(&wildcard.name),
                    (Kind::Optional(default), []) => term(default.clone()),
                    (_, []) => Vec::new(),
                    (_, [only]) => term(only.clone()),
                    _ => term(Tree::build(&self.head, args.to_vec())),
                })
            }
            Spec::Named(name, inner) => both(self.run(inner, args), || sequence(name)),
            Spec::AnyOf(parts) => parts.iter().flat_map(|part| self.run(part, args)).collect(),
            Spec::Sequence(parts) => splits(args, parts.len())
                .into_iter()
                .flat_map(|shares| self.each(parts.iter().zip(shares)))
                .collect(),
            Spec::Repeated(body, min, max) if is_run(body) => (*min..=*max)
                .flat_map(|rounds| splits(args, rounds))
                .filter(|shares| shares[*min..].iter().all(|share| !share.is_empty()))
                .flat_map(|shares| self.each(std::iter::repeat(&**body).zip(shares)))
                .collect(),
            Spec::Repeated(body, min, max) => {
                let allowed = provided((*min..=*max).contains(&args.len()));
                args.iter().fold(allowed, |so_far, arg| both(so_far, || ways(body, arg)))
            }
            _ => unreachable!("takes one argument"),
        }
    }
}

/// Every way to cut `args` into `count` runs.
fn splits(args: &[Tree], count: usize) -> Vec<Vec<&[Tree]>> {
    if count == 0 {
        return if args.is_empty() { vec![Vec::new()] } else { Vec::new() };
    }
    let after = |cut| {
        splits(&args[cut..], count - 1).into_iter().map(move |rest| [vec![&args[..cut]], rest].concat())
    };
    (0..=args.len()).flat_map(after).collect()
}
