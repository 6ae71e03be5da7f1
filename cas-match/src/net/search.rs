//! Runs the automaton on a subject.

use smallvec::SmallVec;

use super::Candidates;
use super::shapes::{Arguments, Bag, ROOT, Remainder, ShapeId, Shapes, StateId, SwitchId};
use crate::Operation;

/// A stack of the shapes found so far; each call leaves its own on top.
type Found = Vec<ShapeId>;

/// Arguments are told apart by the bits of a word; longer lists get only a coarser test.
const TRACKED_ARGUMENTS: usize = 64;

impl<T: Operation> Shapes<T> {
    pub fn candidates(&self, subject: &T) -> Candidates {
        let mut found = Found::with_capacity(64);
        self.classify(ROOT, subject, &mut found);
        let mut candidates = Candidates::new();
        for &shape in &found {
            candidates.extend_from_slice(&self.shapes[shape as usize].patterns);
        }
        if found.len() > 1 {
            candidates.sort_unstable();
            candidates.dedup();
        }
        candidates
    }

    #[inline(always)]
    fn classify(&self, switch: SwitchId, term: &T, found: &mut Found) {
        let switch = &self.switches[switch as usize];
        let (start, head) = (found.len(), term.head());
        if let Some(shape) = switch.any {
            found.push(shape);
        }
        if (head.is_none() || switch.has_compound_constant)
            && let Some(&shape) = switch.constants.get(term)
        {
            found.push(shape);
        }
        let mut at = 0;
        while let Some(test) = switch.tests.get(at) {
            at += 1;
            if !test.filter.as_ref().map_or(head.is_none(), |filter| filter.accepts(term)) {
                at += test.dependants;
            } else if let Some(shape) = test.shape {
                found.push(shape);
            }
        }
        if let Some(&arguments) = head.as_ref().and_then(|head| switch.operations.get(head)) {
            self.arguments(arguments, term.children(), found);
        }
        for wrapper in &switch.wrappers {
            if wrapper.wraps_own || head.as_ref() != Some(&wrapper.head) {
                self.arguments(wrapper.arguments, std::slice::from_ref(term), found);
            }
        }
        if switch.has_alternatives {
            let mut at = start;
            while let Some(&shape) = found.get(at) {
                found.extend_from_slice(&self.shapes[shape as usize].implies);
                at += 1;
            }
        }
    }

    #[inline]
    fn arguments(&self, arguments: Arguments, args: &[T], found: &mut Found) {
        match arguments {
            Arguments::Ordered(start) => self.ordered(start, args, found),
            Arguments::Commutative(bag) => self.commutative(&self.bags[bag as usize], args, found),
        }
    }

    /// Follows all chains at once, so that gaps cost no backtracking.
    #[inline(never)]
    fn ordered(&self, start: StateId, args: &[T], found: &mut Found) {
        // Above `base` lie the active states, and above them the shapes of one argument.
        let base = found.len();
        found.push(start);
        found.extend(self.states[start as usize].gap);
        for arg in args {
            let shapes = found.len();
            let mut kept = base;
            for at in base..shapes {
                let state = &self.states[found[at] as usize];
                if let Some(switch) = state.switch {
                    self.classify(switch, arg, found);
                }
                found[kept] = found[at];
                kept += usize::from(state.is_gap);
            }
            let next_states = found.len();
            for at in shapes..next_states {
                let Some(next) = self.shapes[found[at] as usize].next else { continue };
                let state = &self.states[next as usize];
                if (state.switch.is_some() || state.end.is_some()) && !found[next_states..].contains(&next) {
                    found.push(next);
                }
                found.extend(
                    state.gap.filter(|gap| {
                        !found[base..kept].contains(gap) && !found[next_states..].contains(gap)
                    }),
                );
            }
            for at in next_states..found.len() {
                found[kept] = found[at];
                kept += 1;
            }
            found.truncate(kept);
            if kept == base {
                return;
            }
        }
        let mut kept = base;
        for at in base..found.len() {
            if let Some(shape) = self.states[found[at] as usize].end {
                found[kept] = shape;
                kept += 1;
            }
        }
        found.truncate(kept);
    }

    #[inline(never)]
    fn commutative(&self, bag: &Bag, args: &[T], found: &mut Found) {
        let mut offers: SmallVec<[(ShapeId, u64); 16]> = SmallVec::new();
        let base = found.len();
        for (index, arg) in args.iter().enumerate() {
            let bit = 1 << (index % TRACKED_ARGUMENTS);
            self.classify(bag.switch, arg, found);
            while let Some(shape) = (found.len() > base).then(|| found.pop()).flatten() {
                match offers.binary_search_by_key(&shape, |offer| offer.0) {
                    Ok(at) => offers[at].1 |= bit,
                    Err(at) => offers.insert(at, (shape, bit)),
                }
            }
        }
        let has_repeat = args.windows(2).any(|pair| pair[0] == pair[1] || !pair[0].commutes());
        Supply { bag, offers: &offers, count: args.len(), has_repeat, demanded: SmallVec::new() }
            .visit(0, 0, found);
    }
}

/// A walk through the demands of a bag that some arguments can meet.
struct Supply<'s> {
    bag: &'s Bag,
    /// Each shape that occurs, in order, with the set of the arguments that have it.
    offers: &'s [(ShapeId, u64)],
    count: usize,
    has_repeat: bool,
    /// For each demand on the way here, the arguments that can meet it.
    demanded: SmallVec<[u64; 8]>,
}

impl Supply<'_> {
    fn visit(&mut self, demand: u32, first_offer: usize, found: &mut Found) {
        let demand = &self.bag.demands[demand as usize];
        for (remainder, shape) in &demand.ends {
            if self.fits(remainder) {
                found.push(*shape);
            }
        }
        let offers = &self.offers[first_offer..];
        if demand.more.len() < offers.len() {
            for &(shape, next) in &demand.more {
                if let Ok(at) = offers.binary_search_by_key(&shape, |offer| offer.0) {
                    self.meet(first_offer + at, next, found);
                }
            }
        } else {
            for (at, (shape, _)) in offers.iter().enumerate() {
                if let Ok(edge) = demand.more.binary_search_by_key(shape, |edge| edge.0) {
                    self.meet(first_offer + at, demand.more[edge].1, found);
                }
            }
        }
    }

    fn meet(&mut self, offer: usize, next: u32, found: &mut Found) {
        self.demanded.push(self.offers[offer].1);
        if self.count > TRACKED_ARGUMENTS || has_matching(&self.demanded) {
            self.visit(next, offer, found);
        }
        self.demanded.pop();
    }

    fn fits(&self, remainder: &Remainder) -> bool {
        if !(remainder.min..=remainder.max).contains(&self.count) || (remainder.repeats && !self.has_repeat) {
            return false;
        }
        let Some(allowed) =
            remainder.allowed.as_ref().filter(|_| (1..=TRACKED_ARGUMENTS).contains(&self.count))
        else {
            return true;
        };
        let offered = self.offers.iter().filter(|offer| allowed.contains(&offer.0));
        let strays = offered.fold(u64::MAX >> (64 - self.count), |strays, offer| strays & !offer.1);
        strays.count_ones() as usize <= self.demanded.len()
            && self.demanded.iter().fold(strays, |strays, set| strays & !set) == 0
    }
}

/// Whether each set can be given a member of its own: bipartite matching by augmenting paths.
fn has_matching(sets: &[u64]) -> bool {
    fn augment(sets: &[u64], set: usize, owners: &mut [Option<u8>; 64], visited: &mut u64) -> bool {
        while sets[set] & !*visited != 0 {
            let member = (sets[set] & !*visited).trailing_zeros() as usize;
            *visited |= 1 << member;
            if owners[member].is_none_or(|owner| augment(sets, owner.into(), owners, visited)) {
                owners[member] = Some(set as u8);
                return true;
            }
        }
        false
    }
    let mut used = 0u64;
    let first_free_suffices = sets.iter().all(|set| {
        let free = set & !used;
        used |= free & free.wrapping_neg();
        free != 0
    });
    first_free_suffices || {
        let mut owners = [None; 64];
        (0..sets.len()).all(|set| augment(sets, set, &mut owners, &mut 0))
    }
}
