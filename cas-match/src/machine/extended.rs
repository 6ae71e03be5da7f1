//! Alternatives, repetition, negation, heads and contexts, kept out of the machine's main loop.

use super::{Bound, Frame, Items, Machine, Undo, order_in};
use crate::program::{Instruction, Label, Register};
use crate::{Laws, Operation};

impl<'a, T: Operation> Machine<'a, T> {
    #[inline(never)]
    pub(super) fn extended(
        &mut self,
        instruction: &Instruction<T>,
        at: Label,
        option: usize,
        next: &mut Label,
    ) -> bool {
        let holding = |term| Frame { term, left: Items::all(&[]), ordered_among: None };
        match *instruction {
            Instruction::OpenAny { frame, slot, commutative } => {
                let term = self.current;
                let Some(laws) = term.head().map(|head| T::laws(&head)) else { return false };
                if laws.has(Laws::COMMUTATIVE) != commutative {
                    return false;
                }
                self.open_frame(frame, term.children(), laws);
                return slot.is_none_or(|slot| self.unify(slot, Bound::Head(term)));
            }
            Instruction::PickFirst(frame) => return self.pick_first(frame),
            Instruction::Fork(other) => self.offer(other, 0),
            Instruction::Jump(to) => *next = to,
            Instruction::Save(kept) | Instruction::Reset(kept) => self.set_frame(kept, holding(self.current)),
            Instruction::Load(kept) => self.current = self.frames[kept].term,
            Instruction::Mark { frame, mark } => self.set_frame(mark, self.frames[frame]),
            Instruction::Capture { frame, mark, slot, laws } => {
                let taken = self.difference(self.frames[mark].left, self.frames[frame].left);
                return self.unify(slot, Bound::Sequence(taken, order_in(self.frames[frame], laws)));
            }
            Instruction::Round { frame, counter, min, max, exit } => {
                // The counter holds the rounds done, and how many arguments were left before the last one.
                let (mut state, left) = (self.frames[counter], self.frames[frame].left.len);
                let done = state.left.len as usize;
                if done > min && state.left.mask == Some(left) {
                    return false;
                }
                if done == max {
                    *next = exit;
                    return true;
                }
                if done >= min {
                    self.offer(exit, 0);
                }
                (state.left.len, state.left.mask) = (state.left.len + 1, Some(left));
                self.set_frame(counter, state);
                self.count_step();
            }
            Instruction::Descend { path } => self.descend(path, at, option),
            Instruction::BindContext { path, slot } => {
                let Frame { term, left, .. } = self.frames[path];
                return self.unify(slot, Bound::Context(term, left.mask));
            }
            // A probe cannot know the variables that a negation depends on.
            Instruction::Refute(start) => return self.probing || !self.succeeds(start, self.current),
            Instruction::Postpone(start) => {
                self.postponed.push((start, self.current));
                self.trail.push(Undo::Postponed);
            }
            _ => return false,
        }
        true
    }

    /// Option 0 stays at the current term; option `n` enters child `n - 1`, and so on in pre-order.
    fn descend(&mut self, path: Register, at: Label, option: usize) {
        if option > 0 {
            if option < self.current.children().len() {
                self.offer(at, option + 1);
            }
            let mut state = self.frames[path];
            let link = self.words.len() as u32;
            self.words.extend([state.left.mask.map_or(u64::MAX, u64::from), option as u64 - 1]);
            state.left.mask = Some(link);
            self.set_frame(path, state);
            self.current = &self.current.children()[option - 1];
        }
        if !self.current.children().is_empty() {
            self.offer(at, 1);
        }
    }

    /// Whether the subroutine matches `term`. It leaves no trace.
    fn succeeds(&mut self, start: Label, term: &'a T) -> bool {
        self.without_trace(|this, floor| {
            this.current = term;
            this.run(Some(start), floor, this.postponed.len())
        })
    }

    fn without_trace(&mut self, test: impl FnOnce(&mut Self, usize) -> bool) -> bool {
        self.offer(0, 0);
        let (floor, stretch) = (self.choices.len(), self.stretch.clone());
        let outcome = test(self, floor);
        self.choices.truncate(floor);
        self.backtrack(floor - 1);
        self.stretch = stretch;
        outcome
    }

    pub(super) fn postponed_hold(&mut self, settled: usize) -> bool {
        (settled..self.postponed.len()).all(|index| {
            let (start, term) = self.postponed[index];
            self.succeeds(start, term)
        })
    }

    /// Whether the subroutine could match `term`, whatever is bound.
    #[inline(never)]
    pub(super) fn probe(&mut self, start: Label, term: &'a T) -> bool {
        let probing = std::mem::replace(&mut self.probing, true);
        let outcome = self.without_trace(|this, _| {
            for slot in 0..this.cells.len() {
                if let Some(former) = this.cells[slot].take() {
                    this.trail.push(Undo::Cell(slot, Some(former)));
                }
            }
            this.succeeds(start, term)
        });
        self.probing = probing;
        outcome
    }
}
