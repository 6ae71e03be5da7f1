//! The backtracking machine that runs a compiled pattern.
//!
//! All of its state is in vectors, so it can stop at a match and go on later, and the depth of the subject
//! never becomes the depth of the stack. Writes are logged on a trail, to be undone on backtracking.

mod deal;
mod extended;
mod partial;
mod run;
mod values;

use std::cell::OnceCell;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use self::partial::{Claim, order_in};
pub(crate) use self::values::{Bound, Cell, Items, Order, same_reordered};
use self::values::{Snapshot, address_of, copy_for_any_term};
use crate::constraint::Test;
use crate::pattern::Name;
use crate::program::{Admission, Check, Instruction, Label, Open, Program, Register, Slot, Take, Target};
use crate::{Bindings, Laws, Operation, Value};

/// Backtracking steps between two calls of [`Operation::tick`].
const TICK_INTERVAL: u32 = 64;
/// Verdicts are remembered for constraints of up to this many variables.
const REMEMBERED_VARIABLES: usize = 4;

/// The arguments of `term` that are not yet taken. Counters and paths borrow the fields.
struct Frame<'a, T> {
    term: &'a T,
    left: Items<'a, T>,
    /// If two or more arguments must keep their order: where the frame's first set lies, which names it.
    ordered_among: Option<u32>,
}

copy_for_any_term!(Frame);

/// An instruction to run again, and the state to run it in.
struct Choice<'a, T> {
    at: Label,
    /// Which of its options comes next; 0 is the first visit.
    option: usize,
    current: &'a T,
    trail: usize,
    words: usize,
}

enum Undo<'a, T: Operation> {
    Cell(Slot, Cell<'a, T>),
    Frame(Register, Frame<'a, T>),
    Postponed,
    Claim,
}

/// The memory of a machine between two subjects.
pub(crate) struct Spare<'a, T: Operation> {
    frames: Vec<Frame<'a, T>>,
    cells: Vec<Cell<'a, T>>,
    built: Vec<OnceCell<Value<T>>>,
    words: Vec<u64>,
    choices: Vec<Choice<'a, T>>,
    trail: Vec<Undo<'a, T>>,
}

pub(crate) struct Machine<'a, T: Operation> {
    code: &'a [Instruction<T>],
    names: &'a [Name],
    current: &'a T,
    frames: Vec<Frame<'a, T>>,
    cells: Vec<Cell<'a, T>>,
    built: Vec<OnceCell<Value<T>>>,
    /// Bit sets, paths and the state of enumerations. Backtracking cuts it short.
    words: Vec<u64>,
    choices: Vec<Choice<'a, T>>,
    trail: Vec<Undo<'a, T>>,
    postponed: Vec<(Label, &'a T)>,
    claims: Vec<Claim>,
    /// The arguments that the last `Stretch` chose.
    stretch: std::ops::Range<usize>,
    /// Set while a probe runs, in which conditions on unbound variables are left open.
    probing: bool,
    /// Whether an even split is tried first where two dot wildcards share many arguments, so that a rule
    /// such as distribution takes `n log n` work on `n` arguments, not `n^2`.
    pub halves_first: bool,
    fresh: bool,
    may_repeat: bool,
    seen: FxHashSet<Vec<Option<Snapshot<'a, T>>>>,
    /// Verdicts of constraints, when several patterns are tried on one subject.
    verdicts: Option<FxHashMap<(usize, [usize; REMEMBERED_VARIABLES]), bool>>,
    steps: u32,
}

impl<'a, T: Operation> Machine<'a, T> {
    pub fn new(subject: &'a T, remember_verdicts: bool) -> Self {
        Self {
            code: &[],
            names: &[],
            current: subject,
            frames: Vec::new(),
            cells: Vec::new(),
            built: Vec::new(),
            words: Vec::new(),
            choices: Vec::new(),
            trail: Vec::new(),
            postponed: Vec::new(),
            claims: Vec::new(),
            stretch: 0..0,
            probing: false,
            halves_first: false,
            fresh: false,
            may_repeat: false,
            seen: FxHashSet::default(),
            verdicts: remember_verdicts.then(FxHashMap::default),
            steps: 0,
        }
    }

    /// Takes over the memory of an earlier machine.
    pub fn adopt(&mut self, spare: Spare<'a, T>) {
        Spare {
            frames: self.frames,
            cells: self.cells,
            built: self.built,
            words: self.words,
            choices: self.choices,
            trail: self.trail,
        } = spare;
    }

    /// Gives up its memory, for a machine that may outlive this one's subject.
    pub fn release<'any>(&mut self) -> Spare<'any, T> {
        /// Collecting reuses the allocation, since the items differ only in a lifetime.
        fn emptied<A, B>(items: &mut Vec<A>) -> Vec<B> {
            items.clear();
            std::mem::take(items).into_iter().map(|_| unreachable!("it is empty")).collect()
        }
        Spare {
            frames: emptied(&mut self.frames),
            cells: emptied(&mut self.cells),
            built: std::mem::take(&mut self.built),
            words: std::mem::take(&mut self.words),
            choices: emptied(&mut self.choices),
            trail: emptied(&mut self.trail),
        }
    }

    /// Starts a search for `program`, which has `slots` variables of which `names` are visible.
    pub fn start(&mut self, program: &'a Program<T>, names: &'a [Name], slots: usize, subject: &'a T) {
        (self.code, self.names, self.current) = (&program.code, names, subject);
        (self.fresh, self.may_repeat) = (true, program.may_repeat);
        if self.words.capacity() == 0 && !program.is_syntactic {
            (self.words, self.choices, self.trail) =
                (Vec::with_capacity(64), Vec::with_capacity(16), Vec::with_capacity(16));
        }
        if self.frames.len() < program.registers {
            let blank = Frame { term: subject, left: Items::all(&[]), ordered_among: None };
            self.frames.resize(program.registers + 2, blank);
        }
        if self.built.len() < slots {
            self.built = (0..slots + 2).map(|_| OnceCell::new()).collect();
            self.cells.reserve(slots + 2);
        }
        self.cells.clear();
        self.cells.resize(slots, None);
        self.words.clear();
        self.choices.clear();
        self.trail.clear();
        self.postponed.clear();
        self.claims.clear();
        if !self.seen.is_empty() {
            self.seen.clear();
        }
    }

    /// Gives a variable its value before the search begins.
    pub fn assume(&mut self, slot: Slot, value: Bound<'a, T>) {
        self.unify(slot, value);
    }

    /// Finds the next match that differs from the earlier ones.
    pub fn advance(&mut self) -> bool {
        if std::mem::take(&mut self.fresh) {
            return self.run(Some(0), 0, 0);
        }
        if self.choices.is_empty() {
            return false;
        }
        // The last match is noted only now, so a caller that wants one match pays nothing for it.
        if self.may_repeat && self.seen.is_empty() {
            self.seen.insert(self.snapshot());
        }
        while self.run(None, 0, 0) {
            if !self.may_repeat || self.seen.insert(self.snapshot()) {
                return true;
            }
        }
        false
    }

    fn snapshot(&self) -> Vec<Option<Snapshot<'a, T>>> {
        self.cells[..self.names.len()]
            .iter()
            .map(|cell| cell.map(|bound| bound.snapshot(&self.words)))
            .collect()
    }

    pub fn bindings(&self) -> Bindings<'_, T> {
        Bindings {
            names: self.names,
            slots: None,
            cells: &self.cells,
            built: &self.built,
            words: &self.words,
        }
    }

    /// Runs from `start`, or from the last choice, to an `Accept`. The first `floor` choices and the first
    /// `settled` postponed tests belong to the caller.
    fn run(&mut self, start: Option<Label>, floor: usize, settled: usize) -> bool {
        let code = self.code;
        let Some((mut at, mut option)) = start.map(|at| (at, 0)).or_else(|| self.backtrack(floor)) else {
            return false;
        };
        loop {
            let mut next = at + 1;
            let succeeded = match &code[at] {
                Instruction::Equal(term) => self.current == term,
                Instruction::Leaf => self.current.head().is_none(),
                Instruction::Test(filter) => filter.accepts(self.current),
                Instruction::Bind(slot) => self.unify(*slot, Bound::Term(self.current)),
                Instruction::Check(check) => self.check(check),
                Instruction::Open(open) => self.open(open, at, option),
                Instruction::Next(frame) => self.next(*frame),
                Instruction::Pick { frame, place } => self.pick(*frame, *place, at, option),
                Instruction::Run(take) => self.take_run(take, at, option),
                Instruction::Stretch(stretch) => self.stretch(stretch, at, option),
                Instruction::Deal(take) => self.deal(take, at, option),
                Instruction::Close(frame) => self.frames[*frame].left.len == 0,
                Instruction::Accept => {
                    if self.postponed.len() == settled || self.postponed_hold(settled) {
                        return true;
                    }
                    false
                }
                rare => self.extended(rare, at, option, &mut next),
            };
            if succeeded {
                (at, option) = (next, 0);
            } else if let Some(choice) = self.backtrack(floor) {
                (at, option) = choice;
            } else {
                return false;
            }
        }
    }

    #[inline]
    fn offer(&mut self, at: Label, option: usize) {
        let (trail, words) = (self.trail.len(), self.words.len());
        self.choices.push(Choice { at, option, current: self.current, trail, words });
    }

    #[inline]
    fn count_step(&mut self) {
        self.steps = self.steps.wrapping_add(1);
        if self.steps.is_multiple_of(TICK_INTERVAL) {
            T::tick();
        }
    }

    #[inline]
    fn backtrack(&mut self, floor: usize) -> Option<(Label, usize)> {
        if self.choices.len() == floor {
            return None;
        }
        self.count_step();
        let choice = self.choices.pop()?;
        while self.trail.len() > choice.trail {
            match self.trail.pop()? {
                Undo::Cell(slot, former) => {
                    self.cells[slot] = former;
                    if former.is_some() {
                        self.built[slot].take();
                    }
                }
                Undo::Frame(register, former) => self.frames[register] = former,
                Undo::Postponed => drop(self.postponed.pop()),
                Undo::Claim => drop(self.claims.pop()),
            }
        }
        self.words.truncate(choice.words);
        self.current = choice.current;
        Some((choice.at, choice.option))
    }

    #[inline]
    fn admits(&mut self, admission: &Admission<T>, term: &'a T) -> bool {
        admission.filters.iter().all(|filter| filter.accepts(term))
            && admission.probe.is_none_or(|probe| self.probe(probe, term))
    }

    #[inline]
    fn set_frame(&mut self, register: Register, frame: Frame<'a, T>) {
        let former = std::mem::replace(&mut self.frames[register], frame);
        if !self.choices.is_empty() {
            self.trail.push(Undo::Frame(register, former));
        }
    }

    #[inline]
    fn unify(&mut self, slot: Slot, value: Bound<'a, T>) -> bool {
        let former = self.cells[slot];
        if let Some(known) = former {
            if !known.agrees_with(value, &self.words) {
                return false;
            }
            // The occurrence that cares most about a sequence's order decides it.
            if !matches!((known, value), (Bound::Sequence(_, old), Bound::Sequence(_, new)) if new > old) {
                return true;
            }
        }
        self.cells[slot] = Some(value);
        self.built[slot].take();
        if !self.choices.is_empty() {
            self.trail.push(Undo::Cell(slot, former));
        }
        true
    }

    fn check(&mut self, check: &Check<T>) -> bool {
        let mut addresses =
            Some([0; REMEMBERED_VARIABLES]).filter(|_| check.slots.len() <= REMEMBERED_VARIABLES);
        for (index, &slot) in check.slots.iter().enumerate() {
            match (self.cells[slot], &mut addresses) {
                (None, _) => return self.probing,
                (Some(Bound::Term(term)), Some(addresses)) => addresses[index] = address_of(term),
                _ => addresses = None,
            }
        }
        let bindings = Bindings {
            names: &check.constraint.variables,
            slots: Some(&check.slots),
            cells: &self.cells,
            built: &self.built,
            words: &self.words,
        };
        match (&check.constraint.test, &mut self.verdicts, addresses) {
            (Test::Closure(test), Some(verdicts), Some(addresses)) => {
                let key = (Arc::as_ptr(test).cast::<()>().addr(), addresses);
                *verdicts.entry(key).or_insert_with(|| test(&bindings))
            }
            _ => check.constraint.holds(&bindings),
        }
    }

    /// Option 0 reads the term's own arguments if it can; option 1 reads it as the only argument.
    #[inline]
    fn open(&mut self, open: &Open<T>, at: Label, option: usize) -> bool {
        let term = self.current;
        let own = option == 0 && term.head().as_ref() == Some(&open.head);
        let args = if own && (open.min..=open.max).contains(&term.children().len()) {
            if open.wraps_own {
                self.offer(at, 1);
            }
            term.children()
        } else if if own { open.wraps_own } else { open.wraps_others } {
            std::slice::from_ref(term)
        } else {
            return false;
        };
        self.open_frame(open.frame, args, open.laws);
        true
    }

    #[inline]
    fn open_frame(&mut self, register: Register, args: &'a [T], laws: Laws) {
        let mut frame = Frame { term: self.current, left: Items::all(args), ordered_among: None };
        if laws.has(Laws::COMMUTATIVE) {
            frame.left.mask = Some(self.full_set(args.len()));
            if laws.has(Laws::PARTLY_COMMUTATIVE)
                && args.iter().filter(|arg| !arg.commutes()).nth(1).is_some()
            {
                frame.ordered_among = frame.left.mask;
                self.may_repeat = true;
            }
        }
        self.set_frame(register, frame);
    }

    #[inline]
    fn next(&mut self, register: Register) -> bool {
        let frame = self.frames[register];
        let Some((first, rest)) = frame.left.args.split_first() else { return false };
        self.current = first;
        self.set_frame(register, Frame { left: Items::all(rest), ..frame });
        true
    }

    /// Whether the instruction at `at` is sure to fail on `term`; it saves leaving a choice.
    #[inline]
    fn rejects(&self, at: Label, term: &T) -> bool {
        match &self.code[at] {
            Instruction::Equal(wanted) => term != wanted,
            Instruction::Leaf => term.head().is_some(),
            Instruction::Open(open) => !open.wraps_others && term.head().as_ref() != Some(&open.head),
            Instruction::Bind(slot) => matches!(self.cells[*slot], Some(Bound::Term(known)) if known != term),
            _ => false,
        }
    }

    /// Gives `taken` to the target of `take`, and leaves `left` in its frame.
    #[inline]
    fn hand_over(
        &mut self,
        take: &'a Take<T>,
        frame: Frame<'a, T>,
        taken: Items<'a, T>,
        left: Items<'a, T>,
    ) -> bool {
        self.set_frame(take.frame, Frame { left, ..frame });
        match &take.target {
            Target::Nothing => true,
            Target::Sequence(slot) => self.unify(*slot, Bound::Sequence(taken, order_in(frame, take.laws))),
            Target::Frame(register) => {
                self.set_frame(*register, Frame { left: taken, ..frame });
                true
            }
            Target::Term(slot, default) => {
                let value = match taken.len as usize {
                    0 => default.as_ref().map(Bound::Term),
                    1 => taken.next_index(&self.words, 0).map(|index| Bound::Term(&taken.args[index])),
                    len if len == frame.term.children().len() => Some(Bound::Term(frame.term)),
                    _ => Some(Bound::Group(frame.term, taken)),
                };
                value.is_some_and(|value| self.unify(*slot, value))
            }
        }
    }
}
