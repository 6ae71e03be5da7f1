//! Taking a run of arguments from an ordered operation.

use super::{Items, Machine};
use crate::Operation;
use crate::program::{Instruction, Label, Take};

impl<'a, T: Operation> Machine<'a, T> {
    /// An option is one more than the greatest length still to try if most come first, else than the least.
    pub(super) fn take_run(&mut self, take: &'a Take<T>, at: Label, option: usize) -> bool {
        let frame = self.frames[take.frame];
        let args = frame.left.args;
        let Some(room) = args.len().checked_sub(take.later.0) else { return false };
        let mut low = take.min.max(args.len().saturating_sub(take.later.1));
        let mut high = take.max.min(room);
        let (mut admitted, is_open) =
            (0, take.admission.filters.is_empty() && take.admission.probe.is_none());
        if option > 0 {
            admitted = option - 1;
            *(if take.most_first { &mut high } else { &mut low }) = option - 1;
        }
        if take.greedy || (take.most_first && option == 0) {
            let limit = if take.greedy { take.max } else { high };
            admitted = args.iter().take(limit).take_while(|arg| self.admits(&take.admission, arg)).count();
            high = high.min(admitted);
            low = if take.greedy { low.max(admitted) } else { low };
        }
        let followed = matches!(self.code[at + 1], Instruction::Next(next) if next == take.frame);
        let viable = |len: &usize| !followed || args.get(*len).is_some_and(|arg| !self.rejects(at + 2, arg));
        let Some(len) =
            (if take.most_first { (low..=high).rfind(viable) } else { (low..=high).find(viable) })
        else {
            return false;
        };
        let unchecked = admitted.saturating_sub(usize::from(!take.most_first)).min(len);
        if !is_open && !args[unchecked..len].iter().all(|arg| self.admits(&take.admission, arg)) {
            return false;
        }
        if take.most_first && len > low {
            self.offer(at, len);
        } else if !take.most_first && len < high {
            self.offer(at, len + 2);
        }
        let (taken, left) = args.split_at(len);
        self.hand_over(take, frame, Items::all(taken), Items::all(left))
    }
}
