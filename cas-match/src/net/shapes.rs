//! The shared automaton over the shapes of patterns, that is, patterns with their names erased.
//!
//! A [`Switch`] maps one term to the shapes that it has. For an ordered operation it hands the arguments to
//! a chain of [`State`]s, each with a switch for the next argument. For a commutative one it hands them to
//! a [`Bag`], whose single switch is the sub-net that all its patterns share. The automaton may accept a
//! pattern that does not match, but never rejects one that does.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::{Filter, Operation};

pub(super) type ShapeId = u32;
pub(super) type SwitchId = u32;
pub(super) type StateId = u32;

/// The switch that sees the subject itself.
pub(super) const ROOT: SwitchId = 0;

pub(super) struct Shapes<T: Operation> {
    pub shapes: Vec<Shape>,
    pub switches: Vec<Switch<T>>,
    pub states: Vec<State>,
    pub bags: Vec<Bag>,
}

#[derive(Default)]
pub(super) struct Shape {
    /// Where an argument of this shape leads, if its switch belongs to a state.
    pub next: Option<StateId>,
    /// The alternatives that this shape is one of.
    pub implies: SmallVec<[ShapeId; 2]>,
    /// The patterns of this shape, if its switch is the root.
    pub patterns: SmallVec<[u32; 2]>,
}

pub(super) struct Switch<T: Operation> {
    pub constants: FxHashMap<T, ShapeId>,
    /// Hashing an application may cost its size, so it is done only if a constant is one.
    pub has_compound_constant: bool,
    pub has_alternatives: bool,
    pub any: Option<ShapeId>,
    pub tests: Vec<Test<T>>,
    pub operations: FxHashMap<T::Head, Arguments>,
    /// One-identity operations, which also see any term as their only argument.
    pub wrappers: Vec<Wrapper<T>>,
}

/// A tree of tests on a term, in pre-order.
pub(super) struct Test<T> {
    /// `None` asks for a leaf.
    pub filter: Option<Filter<T>>,
    /// How many of the tests that follow apply only if this one passes.
    pub dependants: usize,
    pub shape: Option<ShapeId>,
}

pub(super) struct Wrapper<T: Operation> {
    pub head: T::Head,
    pub wraps_own: bool,
    pub arguments: Arguments,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Arguments {
    Ordered(StateId),
    Commutative(u32),
}

#[derive(Default)]
pub(super) struct State {
    pub switch: Option<SwitchId>,
    /// The state after any number of further arguments.
    pub gap: Option<StateId>,
    /// Whether this state is such a gap, and so stays active.
    pub is_gap: bool,
    /// The shape of the whole term, if its arguments end here.
    pub end: Option<ShapeId>,
}

pub(super) struct Bag {
    pub switch: SwitchId,
    /// A trie of the sorted shapes that patterns require; the root comes first.
    pub demands: Vec<Demand>,
}

#[derive(Default)]
pub(super) struct Demand {
    /// Sorted by shape.
    pub more: Vec<(ShapeId, u32)>,
    pub ends: SmallVec<[(Remainder, ShapeId); 1]>,
}

/// What a commutative pattern takes beside the shapes that it requires.
#[derive(PartialEq)]
pub(super) struct Remainder {
    /// Bounds on the number of all arguments.
    pub min: usize,
    pub max: usize,
    /// Whether a variable takes some argument twice.
    pub repeats: bool,
    /// The shapes that further arguments may have; `None` if that is any.
    pub allowed: Option<SmallVec<[ShapeId; 2]>>,
}

impl<T: Operation> Switch<T> {
    pub fn new() -> Self {
        Self {
            constants: FxHashMap::default(),
            has_compound_constant: false,
            has_alternatives: false,
            any: None,
            tests: Vec::new(),
            operations: FxHashMap::default(),
            wrappers: Vec::new(),
        }
    }
}

impl<T: Operation> Shapes<T> {
    pub fn new() -> Self {
        Self { shapes: Vec::new(), switches: vec![Switch::new()], states: Vec::new(), bags: Vec::new() }
    }
}
