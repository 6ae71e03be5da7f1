//! Keeps the order of the arguments that do not commute under a partly commutative operation.
//!
//! The parts of the pattern still run most selective first. Each such argument that a part takes is
//! recorded as a claim, and the claims must rise with the parts' places as written.

use smallvec::SmallVec;

use super::{Frame, Machine, Order, Undo};
use crate::program::{Label, Stretch};
use crate::{Laws, Operation};

/// The argument at `index` of a frame went to the part at `place`.
pub(super) struct Claim {
    frame: u32,
    index: usize,
    place: usize,
}

/// How much order matters among arguments taken from `frame` by a part compiled for `laws`.
#[inline]
pub(super) fn order_in<T: Operation>(frame: Frame<'_, T>, laws: Laws) -> Order {
    match Order::under(laws) {
        // A head wildcard has one piece of code for both kinds of commutativity.
        Order::Partial => {
            frame.term.head().map_or(Order::Partial, |head| Order::under(T::laws(&head)).min(Order::Partial))
        }
        order => order,
    }
}

impl<T: Operation> Machine<'_, T> {
    /// Records a claim, and says whether the earlier ones allow it.
    pub(super) fn claim(&mut self, frame: u32, index: usize, place: usize) -> bool {
        let mut others = self.claims.iter().filter(|claim| claim.frame == frame);
        let in_order = others.all(|claim| (claim.index < index) == (claim.place <= place));
        self.record(Claim { frame, index, place });
        in_order
    }

    fn record(&mut self, claim: Claim) {
        self.claims.push(claim);
        self.trail.push(Undo::Claim);
    }

    /// Chooses a run of the arguments between the claims on either side; an option counts through them.
    #[inline(never)]
    pub(super) fn stretch(&mut self, stretch: &Stretch, at: Label, option: usize) -> bool {
        let (Frame { left, ordered_among, .. }, place) = (self.frames[stretch.frame], stretch.place);
        let Some(frame) = ordered_among else { return true };
        let claims = || self.claims.iter().filter(|claim| claim.frame == frame);
        let before = claims().filter(|claim| claim.place <= place).max_by_key(|claim| claim.index);
        let after = claims().filter(|claim| claim.place > place).min_by_key(|claim| claim.index);
        let window =
            before.map_or(0, |claim| claim.index + 1)..after.map_or(left.args.len(), |claim| claim.index);
        let open: SmallVec<[usize; 16]> = window
            .filter(|&index| {
                left.next_index(&self.words, index) == Some(index) && !left.args[index].commutes()
            })
            .collect();
        // Arguments may be left on one side only if a part that has yet to run belongs there.
        let has_part_in = |places: std::ops::Range<usize>| {
            stretch.later.as_ref().is_none_or(|later| later.iter().any(|other| places.contains(other)))
        };
        let last_start =
            if has_part_in(before.map_or(0, |claim| claim.place)..place) { open.len() } else { 0 };
        let first_end =
            if has_part_in(place..after.map_or(usize::MAX, |claim| claim.place)) { 0 } else { open.len() };
        let empty = (first_end <= last_start).then_some(0..0);
        let others = (0..=last_start)
            .flat_map(|start| (first_end.max(start + 1)..open.len() + 1).map(move |end| start..end));
        let mut runs = empty.into_iter().chain(others).skip(option);
        let Some(run) = runs.next().map(|run| &open[run]) else { return false };
        if runs.next().is_some() {
            self.offer(at, option + 1);
        }
        self.stretch = run.first().zip(run.last()).map_or(0..0, |(&first, &last)| first..last + 1);
        run.iter().for_each(|&index| self.record(Claim { frame, index, place }));
        true
    }
}
