//! The instructions that a pattern is compiled to.
//!
//! The machine holds a current term, and a frame for each argument list that it has opened. An instruction
//! succeeds or fails; some leave a choice to come back to.

use smallvec::SmallVec;

use crate::{Constraint, Filter, Laws, Operation};

/// The index of a variable.
pub(crate) type Slot = usize;
/// The index of a frame.
pub(crate) type Register = usize;
/// The index of an instruction.
pub(crate) type Label = usize;

pub(crate) struct Program<T: Operation> {
    pub code: Vec<Instruction<T>>,
    pub registers: usize,
    /// Whether two paths through the code can end in the same substitution.
    pub may_repeat: bool,
    /// Whether the code never leaves a choice.
    pub is_syntactic: bool,
}

pub(crate) enum Instruction<T: Operation> {
    /// The current term is this one.
    Equal(T),
    /// The current term is a leaf.
    Leaf,
    /// The current term passes the filter.
    Test(Filter<T>),
    /// Binds the variable to the current term, or compares the two.
    Bind(Slot),
    /// The constraint holds.
    Check(Box<Check<T>>),
    /// Opens the arguments of the current term.
    Open(Open<T>),
    /// Opens the current term whatever its head, if that is as commutative as said.
    OpenAny {
        frame: Register,
        slot: Option<Slot>,
        commutative: bool,
    },
    /// Takes the first argument of an ordered frame.
    Next(Register),
    /// Takes any argument of a commutative frame, for the part at `place` in the pattern.
    Pick {
        frame: Register,
        place: usize,
    },
    /// Takes the first argument of a commutative frame.
    PickFirst(Register),
    /// Takes a prefix of an ordered frame.
    Run(Box<Take<T>>),
    /// Chooses the arguments that keep their order for the `Deal` that follows.
    Stretch(Box<Stretch>),
    /// Takes a sub-multiset of a commutative frame.
    Deal(Box<Take<T>>),
    /// The frame is used up.
    Close(Register),
    /// Goes on, and on failure to the label.
    Fork(Label),
    Jump(Label),
    Fail,
    /// Keeps the current term.
    Save(Register),
    /// Makes a kept term the current one.
    Load(Register),
    /// Copies a frame.
    Mark {
        frame: Register,
        mark: Register,
    },
    /// Binds the variable to what has left the frame since the mark.
    Capture {
        frame: Register,
        mark: Register,
        slot: Slot,
        laws: Laws,
    },
    /// Starts a count of rounds, or a path, at the current term.
    Reset(Register),
    /// Starts another round of the code that follows, or leaves for `exit`.
    Round {
        frame: Register,
        counter: Register,
        min: usize,
        max: usize,
        exit: Label,
    },
    /// Stays at the current term, or moves to any term below it.
    Descend {
        path: Register,
    },
    /// Binds the variable to the way from the `Reset` to the current term.
    BindContext {
        path: Register,
        slot: Slot,
    },
    /// The subroutine has no match at the current term.
    Refute(Label),
    /// The subroutine must succeed at the current term once all else has.
    Postpone(Label),
    /// The end of the pattern or of a subroutine.
    Accept,
}

impl<T: Operation> Instruction<T> {
    /// Whether it has one way to succeed at most, and needs no law.
    pub fn is_syntactic(&self) -> bool {
        match self {
            Self::Open(open) => open.laws == Laws::NONE,
            Self::Equal(_) | Self::Leaf | Self::Test(_) | Self::Bind(_) | Self::Check(_) => true,
            Self::Next(_) | Self::Close(_) | Self::Accept => true,
            _ => false,
        }
    }
}

pub(crate) struct Check<T: Operation> {
    pub constraint: Constraint<T>,
    pub slots: SmallVec<[Slot; 4]>,
}

pub(crate) struct Open<T: Operation> {
    pub frame: Register,
    pub head: T::Head,
    pub laws: Laws,
    pub min: usize,
    pub max: usize,
    /// Whether a term with another head is read as the only argument.
    pub wraps_others: bool,
    /// Whether a term with this head is also read so.
    pub wraps_own: bool,
}

pub(crate) struct Stretch {
    pub frame: Register,
    pub place: usize,
    /// The places of the parts that run later, if they are known.
    pub later: Option<Vec<usize>>,
}

/// What a single argument must satisfy to be taken.
#[derive(Clone)]
pub(crate) struct Admission<T> {
    pub filters: SmallVec<[Filter<T>; 1]>,
    /// A subroutine that must match it.
    pub probe: Option<Label>,
}

/// What becomes of the arguments taken.
pub(crate) enum Target<T> {
    Nothing,
    /// One term: the default for none, and the frame's operation for several.
    Term(Slot, Option<T>),
    Sequence(Slot),
    /// They make up another frame.
    Frame(Register),
}

/// Takes a varying number of arguments.
pub(crate) struct Take<T: Operation> {
    pub frame: Register,
    pub laws: Laws,
    pub target: Target<T>,
    pub admission: Admission<T>,
    pub min: usize,
    pub max: usize,
    pub greedy: bool,
    pub most_first: bool,
    /// Whether it and one other plain dot wildcard share what is left.
    pub may_halve: bool,
    /// The least and the most that the later parts take from the frame.
    pub later: (usize, usize),
    /// How often the variable is still to be taken from this commutative frame, this time included.
    pub copies: usize,
    /// What the later parts admit, other copies aside; `None` if that is anything.
    pub heirs: Option<Vec<Admission<T>>>,
}
