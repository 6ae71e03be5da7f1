//! Compiles argument lists. Under a commutative operation the parts run most selective first.

use smallvec::SmallVec;

use super::Compiler;
use crate::pattern::{Kind, MANY, Node, total_width};
use crate::program::{Admission, Instruction, Open, Register, Stretch, Take, Target};
use crate::{Laws, Operation, Pattern};

/// An open argument list.
#[derive(Clone, Copy)]
pub(super) struct List {
    pub frame: Register,
    pub laws: Laws,
}

impl List {
    fn associative(self) -> bool {
        self.laws.has(Laws::ASSOCIATIVE)
    }

    fn commutative(self) -> bool {
        self.laws.has(Laws::COMMUTATIVE)
    }
}

/// Parts of an argument list, each with its place as written.
pub(super) type Parts<'p, T> = SmallVec<[(usize, &'p Pattern<T>); 4]>;

/// What follows a part in its list, if that is known.
type Later<'l, 'p, T> = Option<&'l [(usize, &'p Pattern<T>)]>;

impl<'p, T: Operation> Compiler<'p, T> {
    pub(super) fn application(&mut self, head: &T::Head, parts: &'p [Pattern<T>]) {
        let list = List { frame: self.register(), laws: T::laws(head) };
        let (min, max) = total_width(parts, list.associative());
        let wraps_others = list.laws.has(Laws::ONE_IDENTITY) && min <= 1 && max >= 1;
        // Wildcards already reach every argument of an associative operation through the flat reading.
        let is_structure = |part: &Pattern<T>| !part.is_run() && !matches!(part.bare().0, Node::Wildcard(_));
        let wraps_own = wraps_others
            && !list.laws.has(Laws::ONE_IDENTITY_UNLESS_HEADED)
            && (!list.associative() || parts.iter().any(is_structure));
        self.may_repeat |= wraps_own;
        let (frame, laws, head) = (list.frame, list.laws, head.clone());
        self.emit(Instruction::Open(Open { frame, head, laws, min, max, wraps_others, wraps_own }));
        self.arguments(list, parts);
    }

    pub(super) fn arguments(&mut self, list: List, parts: &'p [Pattern<T>]) {
        let mut parts: Parts<'p, T> = parts.iter().enumerate().collect();
        if !list.commutative() {
            for (at, &(place, part)) in parts.iter().enumerate() {
                self.argument(list, place, part, Some(&parts[at + 1..]));
            }
            self.emit(Instruction::Close(list.frame));
            return;
        }
        while let Some(at) =
            self.most_selective(list, &parts).filter(|&at| parts[at].1.takes_one(list.associative()))
        {
            let (place, part) = parts.remove(at);
            self.argument(list, place, part, None);
        }
        let is_shared = |part: &Pattern<T>| {
            self.slot_of(part.bare()).is_some_and(|slot| !self.bound[slot] && self.unseen[slot] > 1)
        };
        if self.nesting == 0 && parts.len() > 1 && parts.iter().any(|(_, part)| is_shared(part)) {
            self.deferred.push((list, parts));
        } else {
            self.deal_out(list, parts);
        }
    }

    pub(super) fn deal_out(&mut self, list: List, mut parts: Parts<'p, T>) {
        while let Some(at) = self.most_selective(list, &parts) {
            let (place, part) = parts.remove(at);
            self.argument(list, place, part, Some(&parts));
        }
        self.emit(Instruction::Close(list.frame));
    }

    fn most_selective(&self, list: List, parts: &[(usize, &'p Pattern<T>)]) -> Option<usize> {
        let rank = |part: &Pattern<T>| {
            let part = part.bare();
            let slot = self.slot_of(part);
            let bound = slot.is_some_and(|slot| self.bound[slot]);
            let copies = || parts.iter().filter(|(_, other)| other.bare().name() == part.name()).count();
            match &part.0 {
                Node::Term(_) => 0,
                _ if part.takes_one(list.associative()) => match &part.0 {
                    _ if bound => 1,
                    Node::Apply(head, _) if !T::laws(head).has(Laws::ONE_IDENTITY) => 2,
                    Node::Wildcard(wildcard) => 4 + usize::from(wildcard.filters.is_empty()),
                    _ => 3,
                },
                _ if is_greedy(part) => 6,
                Node::Wildcard(_) if bound => 7,
                Node::Wildcard(_) if slot.is_some() && copies() > 1 => 9,
                Node::Wildcard(wildcard) if !wildcard.filters.is_empty() => 10,
                Node::Wildcard(wildcard) => 11 + usize::from(wildcard.width(list.associative()).0 == 0),
                _ => 8,
            }
        };
        (0..parts.len()).min_by_key(|&at| rank(parts[at].1))
    }

    fn take_one(&mut self, list: List, place: usize, pattern: &'p Pattern<T>) {
        let frame = list.frame;
        self.emit(if list.commutative() {
            Instruction::Pick { frame, place }
        } else {
            Instruction::Next(frame)
        });
        self.term(pattern);
    }

    /// Matches `pattern` against some of the arguments left in `list`.
    fn argument(&mut self, list: List, place: usize, pattern: &'p Pattern<T>, later: Later<'_, 'p, T>) {
        if pattern.takes_one(list.associative()) {
            return self.take_one(list, place, pattern);
        }
        let (frame, laws, slot) = (list.frame, list.laws, self.slot_of(pattern));
        match &pattern.0 {
            Node::When(inner, constraints) => {
                self.require(constraints);
                self.argument(list, place, inner, later);
            }
            Node::Wildcard(wildcard) => {
                let target = match (slot, &wildcard.kind) {
                    (None, _) => Target::Nothing,
                    (Some(slot), Kind::Plus | Kind::Star) => Target::Sequence(slot),
                    (Some(slot), Kind::Optional(default)) => Target::Term(slot, Some(default.clone())),
                    (Some(slot), _) => Target::Term(slot, None),
                };
                let optional = matches!(wildcard.kind, Kind::Optional(_));
                self.may_repeat |= optional;
                let mut take = Self::take(list, pattern, target, later);
                take.most_first =
                    optional || take.copies > 1 || (list.commutative() && !wildcard.filters.is_empty());
                self.emit_take(list, place, take, later);
                self.note_bound(slot);
            }
            Node::Named(name, inner) => {
                let (mark, slot) = (self.register(), self.variables.slot(name));
                self.emit(Instruction::Mark { frame, mark });
                self.argument(list, place, inner, later);
                self.emit(Instruction::Capture { frame, mark, slot, laws });
                self.note_bound(Some(slot));
            }
            Node::AnyOf(parts) => {
                self.alternatives(parts.len(), |this, index| {
                    this.argument(list, place, &parts[index], later)
                });
            }
            Node::Sequence(parts) => parts.iter().for_each(|part| self.argument(list, place, part, None)),
            Node::Repeated { body, min, max, .. } if body.is_run() => {
                self.rounds(frame, *min, *max, |this| this.argument(list, place, body, None));
            }
            Node::Repeated { body, .. } => self.repeated_term(list, place, pattern, body, later),
            _ => unreachable!("all other patterns take one argument"),
        }
    }

    /// Takes arguments that could each match `body`, and then matches them one after another.
    fn repeated_term(
        &mut self,
        list: List,
        place: usize,
        pattern: &'p Pattern<T>,
        body: &'p Pattern<T>,
        later: Later<'_, 'p, T>,
    ) {
        let taken = self.register();
        let mut take = Self::take(list, pattern, Target::Frame(taken), later);
        take.most_first = true;
        // The probe sees no variable bound, so what it admits does not depend on the order of matching.
        let nothing_bound = SmallVec::from_elem(false, self.bound.len());
        let bound = std::mem::replace(&mut self.bound, nothing_bound);
        take.admission.probe = Some(self.subroutine(body));
        self.bound = bound;
        self.emit_take(list, place, take, later);
        self.rounds(taken, 0, MANY, |this| {
            this.emit(if list.commutative() {
                Instruction::PickFirst(taken)
            } else {
                Instruction::Next(taken)
            });
            this.term(body);
        });
        self.emit(Instruction::Close(taken));
    }

    fn rounds(&mut self, frame: Register, min: usize, max: usize, body: impl FnOnce(&mut Self)) {
        self.may_repeat = true;
        let counter = self.register();
        self.emit(Instruction::Reset(counter));
        let top = self.emit(Instruction::Round { frame, counter, min, max, exit: 0 });
        self.branch(body);
        self.emit(Instruction::Jump(top));
        self.land(top);
    }

    fn take(list: List, pattern: &Pattern<T>, target: Target<T>, later: Later<'_, 'p, T>) -> Take<T> {
        let admission = |pattern: &Pattern<T>| match &pattern.bare().0 {
            Node::Wildcard(wildcard) => Admission { filters: wildcard.filters.clone(), probe: None },
            _ => Admission { filters: SmallVec::new(), probe: None },
        };
        let (min, max) = pattern.width(list.associative());
        let mut take = Take {
            frame: list.frame,
            laws: list.laws,
            target,
            admission: admission(pattern),
            min,
            max,
            greedy: is_greedy(pattern),
            most_first: false,
            may_halve: false,
            later: (0, MANY),
            copies: 1,
            heirs: None,
        };
        let Some(parts) = later else { return take };
        take.later = total_width(parts.iter().map(|(_, part)| *part), list.associative());
        if list.commutative() {
            let is_copy = |other: &Pattern<T>| match (&pattern.0, &other.bare().0) {
                (Node::Wildcard(a), Node::Wildcard(b)) => {
                    a.name.is_some()
                        && a.name == b.name
                        && a.kind == b.kind
                        && !matches!(a.kind, Kind::Optional(_))
                }
                _ => false,
            };
            let heirs: Vec<_> =
                parts.iter().filter(|(_, part)| !is_copy(part)).map(|(_, part)| admission(part)).collect();
            let is_plain = |part: &Pattern<T>| matches!(&part.0, Node::Wildcard(dot) if dot.kind == Kind::Dot && dot.filters.is_empty() && !dot.greedy);
            take.may_halve =
                matches!(parts, [(_, other)] if is_plain(pattern) && is_plain(other) && !is_copy(other));
            take.copies += parts.len() - heirs.len();
            take.heirs = heirs.iter().all(|heir| !heir.filters.is_empty()).then_some(heirs);
        }
        take
    }

    fn emit_take(&mut self, list: List, place: usize, take: Take<T>, later: Later<'_, 'p, T>) {
        if list.laws.has(Laws::PARTLY_COMMUTATIVE) {
            let later = later.map(|parts| parts.iter().map(|(place, _)| *place).collect());
            self.emit(Instruction::Stretch(Box::new(Stretch { frame: list.frame, place, later })));
        }
        let take = Box::new(take);
        self.emit(if list.commutative() { Instruction::Deal(take) } else { Instruction::Run(take) });
    }
}

fn is_greedy<T: Operation>(pattern: &Pattern<T>) -> bool {
    match &pattern.0 {
        Node::Wildcard(wildcard) => wildcard.greedy,
        Node::Repeated { body, greedy, .. } => *greedy && !body.is_run(),
        Node::Named(_, inner) | Node::When(inner, _) => is_greedy(inner),
        _ => false,
    }
}
