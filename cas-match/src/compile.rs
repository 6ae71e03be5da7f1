//! Turns a checked pattern into a program.
//!
//! Under a commutative operation the parts run most selective first, and each constraint is placed at the
//! first point where its variables are certain to have their final values.

use smallvec::SmallVec;

use crate::pattern::{Kind, MANY, Node, total_width};
use crate::program::{Admission, Check, Instruction, Label, Open, Program, Register, Slot, Take, Target};
use crate::variables::{Sort, Variables};
use crate::{Constraint, Laws, Operation, Pattern};

pub(crate) fn compile<T: Operation>(pattern: &Pattern<T>, variables: &Variables) -> Program<T> {
    let mut compiler = Compiler {
        variables,
        code: Vec::with_capacity(24),
        registers: 0,
        may_repeat: false,
        bound: SmallVec::from_elem(false, variables.names.len()),
        unseen: variables.usage.iter().map(|usage| usage.occurrences).collect(),
        waiting: Vec::new(),
        deferred: Vec::new(),
        nesting: 0,
        negated: false,
    };
    compiler.term(pattern);
    for (list, parts) in std::mem::take(&mut compiler.deferred) {
        compiler.deal_out(list, parts);
    }
    for constraint in std::mem::take(&mut compiler.waiting) {
        compiler.check(constraint);
    }
    compiler.code.push(Instruction::Accept);
    Program { code: compiler.code, registers: compiler.registers, may_repeat: compiler.may_repeat }
}

/// An open argument list.
#[derive(Clone, Copy)]
struct List {
    frame: Register,
    laws: Laws,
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
type Parts<'p, T> = SmallVec<[(usize, &'p Pattern<T>); 4]>;

/// What follows a part in its list, if that is known.
type Later<'l, 'p, T> = Option<&'l [(usize, &'p Pattern<T>)]>;

struct Compiler<'p, T: Operation> {
    variables: &'p Variables,
    code: Vec<Instruction<T>>,
    registers: usize,
    may_repeat: bool,
    /// The variables that are bound on every path to here.
    bound: SmallVec<[bool; 16]>,
    /// How many occurrences of each variable are still to be compiled.
    unseen: SmallVec<[u32; 16]>,
    /// Constraints of the present branch whose variables are not all bound yet.
    waiting: Vec<&'p Constraint<T>>,
    /// Wildcards whose subsets are tried last, because another occurrence may settle them.
    deferred: Vec<(List, Parts<'p, T>)>,
    /// The number of branches, loops and subroutines around here.
    nesting: usize,
    negated: bool,
}

impl<'p, T: Operation> Compiler<'p, T> {
    fn emit(&mut self, instruction: Instruction<T>) -> Label {
        self.code.push(instruction);
        self.code.len() - 1
    }

    /// Points the jump at `from` to the next instruction.
    fn land(&mut self, from: Label) {
        let here = self.code.len();
        if let Instruction::Jump(to) | Instruction::Fork(to) | Instruction::Round { exit: to, .. } =
            &mut self.code[from]
        {
            *to = here;
        }
    }

    fn register(&mut self) -> Register {
        self.registers += 1;
        self.registers - 1
    }

    fn slot_of(&self, pattern: &Pattern<T>) -> Option<Slot> {
        pattern.name().map(|name| self.variables.slot(name))
    }

    fn note_bound(&mut self, slot: Option<Slot>) {
        let Some(slot) = slot else {
            self.may_repeat = true;
            return;
        };
        self.bound[slot] = true;
        if !self.negated {
            self.unseen[slot] = self.unseen[slot].saturating_sub(1);
        }
        self.release_constraints();
    }

    /// A later occurrence of a sequence may still fix its order.
    fn is_final(&self, slot: Slot) -> bool {
        self.bound[slot] && (self.variables.usage[slot].sort != Sort::Sequence || self.unseen[slot] == 0)
    }

    fn release_constraints(&mut self) {
        let mut at = 0;
        while let Some(&constraint) = self.waiting.get(at) {
            if constraint.variables.iter().all(|name| self.is_final(self.variables.slot(name))) {
                self.waiting.remove(at);
                self.check(constraint);
            } else {
                at += 1;
            }
        }
    }

    fn check(&mut self, constraint: &Constraint<T>) {
        let slots = constraint.variables.iter().map(|name| self.variables.slot(name)).collect();
        self.emit(Instruction::Check(Box::new(Check { constraint: constraint.clone(), slots })));
    }

    fn require(&mut self, constraints: &'p [Constraint<T>]) {
        self.waiting.extend(constraints);
        self.release_constraints();
    }

    /// Compiles code that a match may pass by, and returns the variables bound at its end.
    fn branch(&mut self, body: impl FnOnce(&mut Self)) -> SmallVec<[bool; 16]> {
        let (waiting, bound) = (std::mem::take(&mut self.waiting), self.bound.clone());
        self.nesting += 1;
        body(self);
        self.nesting -= 1;
        for constraint in std::mem::replace(&mut self.waiting, waiting) {
            let start = self.out_of_line(|this| this.check(constraint));
            self.emit(Instruction::Postpone(start));
        }
        std::mem::replace(&mut self.bound, bound)
    }

    fn out_of_line(&mut self, body: impl FnOnce(&mut Self)) -> Label {
        let over = self.emit(Instruction::Jump(0));
        body(self);
        self.emit(Instruction::Accept);
        self.land(over);
        over + 1
    }

    /// Code that tests the current term and leaves no binding behind.
    fn subroutine(&mut self, pattern: &'p Pattern<T>) -> Label {
        let negated = std::mem::replace(&mut self.negated, true);
        let start = self.out_of_line(|this| drop(this.branch(|this| this.term(pattern))));
        self.negated = negated;
        start
    }

    fn alternatives(&mut self, count: usize, mut body: impl FnMut(&mut Self, usize)) {
        self.may_repeat = true;
        let mut exits = Vec::new();
        let mut common: SmallVec<[bool; 16]> = SmallVec::from_elem(true, self.bound.len());
        for index in 0..count {
            let fork = (index + 1 < count).then(|| self.emit(Instruction::Fork(0)));
            let bound = self.branch(|this| body(this, index));
            common.iter_mut().zip(bound).for_each(|(all, this)| *all &= this);
            if let Some(fork) = fork {
                exits.push(self.emit(Instruction::Jump(0)));
                self.land(fork);
            }
        }
        if count == 0 {
            self.emit(Instruction::Fail);
        }
        exits.into_iter().for_each(|exit| self.land(exit));
        self.bound = common;
        self.release_constraints();
    }

    /// Matches `pattern` against the current term.
    fn term(&mut self, pattern: &'p Pattern<T>) {
        let slot = self.slot_of(pattern);
        match &pattern.0 {
            Node::Term(term) => self.code.push(Instruction::Equal(term.clone())),
            Node::Wildcard(wildcard) => {
                if wildcard.kind == Kind::Symbol {
                    self.emit(Instruction::Leaf);
                }
                self.code.extend(wildcard.filters.iter().cloned().map(Instruction::Test));
                self.code.extend(slot.map(Instruction::Bind));
                self.note_bound(slot);
            }
            Node::Named(_, inner) => {
                self.code.extend(slot.map(Instruction::Bind));
                self.note_bound(slot);
                self.term(inner);
            }
            Node::When(inner, constraints) => {
                self.require(constraints);
                self.term(inner);
            }
            Node::Apply(head, parts) => self.application(head, parts),
            Node::AnyHead(_, parts) => self.alternatives(2, |this, index| {
                let (frame, commutative) = (this.register(), index == 1);
                let unseen = this.unseen.clone();
                this.emit(Instruction::OpenAny { frame, slot, commutative });
                this.note_bound(slot);
                let laws = if commutative { Laws::PARTLY_COMMUTATIVE } else { Laws::NONE };
                this.arguments(List { frame, laws }, parts);
                if !commutative {
                    this.unseen = unseen;
                }
            }),
            Node::AnyOf(parts) => self.alternatives(parts.len(), |this, index| this.term(&parts[index])),
            Node::AllOf(parts) => {
                let kept = self.register();
                self.may_repeat |= parts.is_empty();
                self.emit(Instruction::Save(kept));
                for part in parts {
                    self.emit(Instruction::Load(kept));
                    self.term(part);
                }
            }
            Node::Not(inner) => self.negation(inner),
            Node::Context(_, inner) => {
                let path = self.register();
                self.emit(Instruction::Reset(path));
                self.emit(Instruction::Descend { path });
                self.code.extend(slot.map(|slot| Instruction::BindContext { path, slot }));
                self.note_bound(slot);
                self.term(inner);
            }
            Node::Sequence(_) | Node::Repeated { .. } => unreachable!("the pattern was checked"),
        }
    }

    fn negation(&mut self, inner: &'p Pattern<T>) {
        self.may_repeat = true;
        let start = self.subroutine(inner);
        if self.is_settled(inner) {
            self.emit(Instruction::Refute(start));
        } else {
            let refutation = self.out_of_line(|this| this.code.push(Instruction::Refute(start)));
            self.emit(Instruction::Postpone(refutation));
        }
    }

    /// Whether nothing that runs later can change whether `pattern` matches.
    fn is_settled(&self, pattern: &Pattern<T>) -> bool {
        let settled = |name: &str| {
            let slot = self.variables.slot(name);
            self.is_final(slot) || (!self.negated && self.variables.usage[slot].occurrences == 0)
        };
        let own = match &pattern.0 {
            Node::When(_, constraints) => constraints
                .iter()
                .flat_map(|constraint| constraint.variables.iter())
                .all(|name| settled(name)),
            _ => pattern.name().is_none_or(|name| settled(name)),
        };
        own && pattern.parts().iter().all(|part| self.is_settled(part))
    }

    fn application(&mut self, head: &T::Head, parts: &'p [Pattern<T>]) {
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

    fn arguments(&mut self, list: List, parts: &'p [Pattern<T>]) {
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

    fn deal_out(&mut self, list: List, mut parts: Parts<'p, T>) {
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
                self.emit_take(list, place, take);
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
        self.emit_take(list, place, take);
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
            take.copies += parts.len() - heirs.len();
            take.heirs = heirs.iter().all(|heir| !heir.filters.is_empty()).then_some(heirs);
        }
        take
    }

    fn emit_take(&mut self, list: List, place: usize, take: Take<T>) {
        if list.laws.has(Laws::PARTLY_COMMUTATIVE) {
            self.emit(Instruction::Stretch { frame: list.frame, place });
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
