//! Adds a pattern's shape to the automaton, sharing all that is already there.

use smallvec::SmallVec;

use super::shapes::{
    Arguments, Bag, Demand, ROOT, Remainder, Shape, ShapeId, Shapes, State, StateId, Switch, SwitchId, Test,
    Wrapper,
};
use crate::constraint::{self, Constraint};
use crate::pattern::{Kind, Node, Wildcard, total_width};
use crate::{Filter, Laws, Operation, Pattern};

fn push<V>(arena: &mut Vec<V>, value: V) -> u32 {
    arena.push(value);
    u32::try_from(arena.len() - 1).expect("memory runs out before the ids do")
}

fn shape_in(place: &mut Option<ShapeId>, shapes: &mut Vec<Shape>) -> ShapeId {
    *place.get_or_insert_with(|| push(shapes, Shape::default()))
}

impl<T: Operation> Shapes<T> {
    pub fn add(&mut self, pattern: &Pattern<T>, index: usize) {
        let constraints = match &pattern.0 {
            Node::When(_, constraints) => &constraints[..],
            _ => &[],
        };
        let shape = self.insert(ROOT, pattern, constraints);
        self.shapes[shape as usize].patterns.push(index as u32);
    }

    /// The shape of `pattern` as one term. `constraints` hold for the whole match.
    fn insert(&mut self, switch: SwitchId, pattern: &Pattern<T>, constraints: &[Constraint<T>]) -> ShapeId {
        match &pattern.0 {
            Node::Term(term) => {
                let switch = &mut self.switches[switch as usize];
                switch.has_compound_constant |= term.head().is_some();
                *switch
                    .constants
                    .entry(term.clone())
                    .or_insert_with(|| push(&mut self.shapes, Shape::default()))
            }
            Node::Wildcard(wildcard) => self.insert_wildcard(switch, wildcard, constraints),
            Node::Apply(head, parts) => self.insert_application(switch, head, parts, constraints),
            Node::Named(_, inner) | Node::When(inner, _) => self.insert(switch, inner, constraints),
            Node::AllOf(parts) if !parts.is_empty() => self.insert(switch, &parts[0], constraints),
            Node::AnyOf(parts) => {
                let union = push(&mut self.shapes, Shape::default());
                self.switches[switch as usize].has_alternatives = true;
                for part in parts {
                    let shape = self.insert(switch, part, constraints);
                    self.shapes[shape as usize].implies.push(union);
                }
                union
            }
            _ => self.insert_any(switch),
        }
    }

    fn insert_any(&mut self, switch: SwitchId) -> ShapeId {
        shape_in(&mut self.switches[switch as usize].any, &mut self.shapes)
    }

    fn insert_wildcard(
        &mut self,
        switch: SwitchId,
        wildcard: &Wildcard<T>,
        constraints: &[Constraint<T>],
    ) -> ShapeId {
        let lifted = constraints.iter().filter_map(|constraint| match &constraint.test {
            constraint::Test::Filter(filter) if wildcard.name.as_ref() == constraint.variables.first() => {
                Some(filter)
            }
            _ => None,
        });
        let leaf = (wildcard.kind == Kind::Symbol).then_some(None);
        let tests = &mut self.switches[switch as usize].tests;
        let mut ancestors: SmallVec<[usize; 4]> = SmallVec::new();
        for filter in leaf.into_iter().chain(wildcard.filters.iter().chain(lifted).map(Some)) {
            let (mut at, end) = ancestors
                .last()
                .map_or((0, tests.len()), |&parent| (parent + 1, parent + 1 + tests[parent].dependants));
            while at < end && tests[at].filter.as_ref().map(Filter::identity) != filter.map(Filter::identity)
            {
                at += 1 + tests[at].dependants;
            }
            if at == end {
                tests.insert(at, Test { filter: filter.cloned(), dependants: 0, shape: None });
                ancestors.iter().for_each(|&ancestor| tests[ancestor].dependants += 1);
            }
            ancestors.push(at);
        }
        match ancestors.last() {
            Some(&at) => shape_in(&mut tests[at].shape, &mut self.shapes),
            None => self.insert_any(switch),
        }
    }

    fn insert_application(
        &mut self,
        switch: SwitchId,
        head: &T::Head,
        parts: &[Pattern<T>],
        constraints: &[Constraint<T>],
    ) -> ShapeId {
        let laws = T::laws(head);
        let associative = laws.has(Laws::ASSOCIATIVE);
        let arguments = match self.switches[switch as usize].operations.get(head) {
            Some(&arguments) => arguments,
            None if laws.has(Laws::COMMUTATIVE) => {
                let bag =
                    Bag { switch: push(&mut self.switches, Switch::new()), demands: vec![Demand::default()] };
                Arguments::Commutative(push(&mut self.bags, bag))
            }
            None => Arguments::Ordered(push(&mut self.states, State::default())),
        };
        let switch = &mut self.switches[switch as usize];
        switch.operations.insert(head.clone(), arguments);
        if laws.has(Laws::ONE_IDENTITY)
            && switch.wrappers.iter().all(|wrapper| wrapper.arguments != arguments)
            && total_width(parts, associative).0 <= 1
        {
            let wraps_own = !laws.has(Laws::ONE_IDENTITY_UNLESS_HEADED);
            switch.wrappers.push(Wrapper { head: head.clone(), wraps_own, arguments });
        }
        match arguments {
            Arguments::Ordered(start) => self.insert_ordered(start, parts, associative, constraints),
            Arguments::Commutative(bag) => {
                self.insert_commutative(bag as usize, parts, associative, constraints)
            }
        }
    }

    fn insert_ordered(
        &mut self,
        mut state: StateId,
        parts: &[Pattern<T>],
        associative: bool,
        constraints: &[Constraint<T>],
    ) -> ShapeId {
        for part in parts {
            if part.takes_one(associative) {
                state = self.transition(state, |this, switch| this.insert(switch, part, constraints));
                continue;
            }
            if part.width(associative).0 > 0 {
                state = self.transition(state, |this, switch| match &part.bare().0 {
                    Node::Wildcard(wildcard) => this.insert_wildcard(switch, wildcard, &[]),
                    _ => this.insert_any(switch),
                });
            }
            if !self.states[state as usize].is_gap {
                let known = self.states[state as usize].gap;
                let gap = known
                    .unwrap_or_else(|| push(&mut self.states, State { is_gap: true, ..State::default() }));
                self.states[state as usize].gap = Some(gap);
                state = gap;
            }
        }
        shape_in(&mut self.states[state as usize].end, &mut self.shapes)
    }

    fn transition(&mut self, from: StateId, insert: impl FnOnce(&mut Self, SwitchId) -> ShapeId) -> StateId {
        let switch =
            *self.states[from as usize].switch.get_or_insert_with(|| push(&mut self.switches, Switch::new()));
        let shape = insert(self, switch);
        *self.shapes[shape as usize].next.get_or_insert_with(|| push(&mut self.states, State::default()))
    }

    fn insert_commutative(
        &mut self,
        bag: usize,
        parts: &[Pattern<T>],
        associative: bool,
        constraints: &[Constraint<T>],
    ) -> ShapeId {
        let switch = self.bags[bag].switch;
        let (min, max) = total_width(parts, associative);
        let mut required: SmallVec<[ShapeId; 8]> = SmallVec::new();
        let (mut allowed, mut allows_any) = (SmallVec::new(), false);
        for part in parts {
            let is_one = part.takes_one(associative);
            match &part.bare().0 {
                Node::Wildcard(wildcard) if !is_one && !wildcard.filters.is_empty() => {
                    let shape = self.insert_wildcard(switch, wildcard, &[]);
                    allowed.push(shape);
                    required.extend((part.width(associative).0 > 0).then_some(shape));
                }
                _ if is_one => required.push(self.insert(switch, part, constraints)),
                _ => allows_any = true,
            }
        }
        required.sort_unstable();
        allowed.sort_unstable();
        let demands = &mut self.bags[bag].demands;
        let mut at = 0;
        for shape in required {
            at = match demands[at].more.binary_search_by_key(&shape, |edge| edge.0) {
                Ok(found) => demands[at].more[found].1,
                Err(place) => {
                    let next = push(demands, Demand::default());
                    demands[at].more.insert(place, (shape, next));
                    next
                }
            } as usize;
        }
        let repeats = parts.iter().enumerate().any(|(at, part)| {
            let is_taken = |part: &Pattern<T>| matches!(&part.0, Node::Wildcard(taker) if taker.width(associative).0 > 0);
            part.name().is_some()
                && is_taken(part)
                && parts[..at].iter().any(|other| is_taken(other) && other.name() == part.name())
        });
        let remainder = Remainder { min, max, repeats, allowed: (!allows_any).then_some(allowed) };
        if let Some(&(_, shape)) = demands[at].ends.iter().find(|(known, _)| *known == remainder) {
            return shape;
        }
        let shape = push(&mut self.shapes, Shape::default());
        demands[at].ends.push((remainder, shape));
        shape
    }
}
