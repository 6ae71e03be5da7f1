//! Turns a checked pattern into a program.
//!
//! Each constraint is placed at the first point where its variables are certain to have their final values.

mod arguments;

use smallvec::SmallVec;

use self::arguments::{List, Parts};
use crate::pattern::{Kind, Node};
use crate::program::{Check, Instruction, Label, Program, Register, Slot};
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
    while !compiler.deferred.is_empty() {
        let (list, parts) = compiler.deferred.remove(0);
        compiler.deal_out(list, parts);
    }
    for constraint in std::mem::take(&mut compiler.waiting) {
        compiler.check(constraint);
    }
    compiler.code.push(Instruction::Accept);
    let is_syntactic = compiler.code.iter().all(Instruction::is_syntactic);
    Program {
        is_syntactic,
        code: compiler.code,
        registers: compiler.registers,
        may_repeat: compiler.may_repeat,
    }
}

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
}
