//! Taking arguments from a commutative operation.
//!
//! What is left of the arguments is a bit set. Equal arguments are neighbours, and are always taken from
//! the left, so each sub-multiset comes up once and no permutation ever does.

use super::{Bound, Frame, Items, Machine};
use crate::Operation;
use crate::program::{Label, Register, Take, Target};

/// Where a running enumeration of subsets keeps its state in the machine's words.
///
/// After four counts come the candidates (each an index, and the position of the next candidate that
/// differs from it), and then the positions of those now chosen.
#[derive(Clone, Copy)]
struct Subsets(usize);

impl Subsets {
    /// How many arguments every subset holds; their set lies just before the counts.
    const FORCED: usize = 0;
    const CANDIDATES: usize = 1;
    const SIZE: usize = 2;
    const LAST_SIZE: usize = 3;

    fn get(self, words: &[u64], field: usize) -> usize {
        words[self.0 + field] as usize
    }

    fn candidate(self, position: usize) -> usize {
        self.0 + 4 + 2 * position
    }

    fn chosen(self, words: &[u64]) -> usize {
        self.candidate(self.get(words, Self::CANDIDATES))
    }

    /// Chooses consecutive candidates from `position` on, for the places from `place` on.
    fn fill(self, words: &mut [u64], place: usize, position: usize) {
        let (chosen, size) = (self.chosen(words), self.get(words, Self::SIZE));
        for (word, position) in words[chosen + place..chosen + size].iter_mut().zip(position..) {
            *word = position as u64;
        }
    }

    /// Moves to the next subset of this size, or to the first of the next size.
    fn step(self, words: &mut [u64]) -> bool {
        let (chosen, size) = (self.chosen(words), self.get(words, Self::SIZE));
        for place in (0..size).rev() {
            let position = words[self.candidate(words[chosen + place] as usize) + 1] as usize;
            if position + size - place <= self.get(words, Self::CANDIDATES) {
                self.fill(words, place, position);
                return true;
            }
        }
        let last = self.get(words, Self::LAST_SIZE);
        if size != last {
            words[self.0 + Self::SIZE] = if size < last { size + 1 } else { size - 1 } as u64;
            self.fill(words, 0, 0);
        }
        size != last
    }
}

fn words_for(count: usize) -> usize {
    count.div_ceil(64)
}

impl<'a, T: Operation> Machine<'a, T> {
    #[inline]
    pub(super) fn full_set(&mut self, count: usize) -> u32 {
        let start = self.words.len();
        if count >= 64 {
            self.words.resize(start + count / 64, u64::MAX);
        }
        self.words.push((1 << (count % 64)) - 1);
        start as u32
    }

    #[inline]
    fn empty_set(&mut self, args: &'a [T]) -> Items<'a, T> {
        let start = self.words.len();
        (0..words_for(args.len())).for_each(|_| self.words.push(0));
        Items { args, mask: Some(start as u32), len: 0 }
    }

    #[inline]
    fn copy_set(&mut self, items: Items<'a, T>) -> Items<'a, T> {
        let (from, start) = (items.mask.unwrap_or_default() as usize, self.words.len());
        (0..words_for(items.args.len())).for_each(|word| self.words.push(self.words[from + word]));
        Items { mask: Some(start as u32), ..items }
    }

    #[inline]
    fn flip(&mut self, items: Items<'a, T>, index: usize) {
        self.words[items.mask.unwrap_or_default() as usize + index / 64] ^= 1 << (index % 64);
    }

    /// The items of `all` that are not in `part`, which is a subset of them or, if ordered, a suffix.
    pub(super) fn difference(&mut self, all: Items<'a, T>, part: Items<'a, T>) -> Items<'a, T> {
        let len = all.len - part.len;
        let (Some(whole), Some(removed)) = (all.mask, part.mask) else {
            return Items::all(&all.args[..len as usize]);
        };
        let start = self.words.len() as u32;
        for word in 0..words_for(all.args.len()) {
            self.words.push(self.words[whole as usize + word] & !self.words[removed as usize + word]);
        }
        Items { args: all.args, mask: Some(start), len }
    }

    #[inline]
    fn take_index(&mut self, register: Register, frame: Frame<'a, T>, index: usize) {
        let mut left = self.copy_set(frame.left);
        self.flip(left, index);
        left.len -= 1;
        self.current = &left.args[index];
        self.set_frame(register, Frame { left, ..frame });
    }

    pub(super) fn pick_first(&mut self, register: Register) -> bool {
        let frame = self.frames[register];
        frame.left.next_index(&self.words, 0).map(|index| self.take_index(register, frame, index)).is_some()
    }

    /// The first argument from `from` on that the code after `at` might match, and that differs from `tried`.
    #[inline]
    fn viable(&self, frame: Frame<'a, T>, at: Label, mut from: usize, tried: Option<&T>) -> Option<usize> {
        loop {
            let index = frame.left.next_index(&self.words, from)?;
            let arg = &frame.left.args[index];
            if !self.rejects(at + 1, arg) && tried != Some(arg) {
                return Some(index);
            }
            from = index + 1;
        }
    }

    /// An option is one more than the index of the argument to take.
    pub(super) fn pick(&mut self, register: Register, place: usize, at: Label, option: usize) -> bool {
        let frame = self.frames[register];
        let Some(index) = option.checked_sub(1).or_else(|| self.viable(frame, at, 0, None)) else {
            return false;
        };
        let arg = &frame.left.args[index];
        let ordered_among = frame.ordered_among.filter(|_| !arg.commutes());
        if let Some(next) = self.viable(frame, at, index + 1, ordered_among.is_none().then_some(arg)) {
            self.offer(at, next + 1);
        }
        self.take_index(register, frame, index);
        ordered_among.is_none_or(|name| self.claim(name, index, place))
    }

    /// An option is two more than where the enumeration lies; option 1 follows a shortcut.
    pub(super) fn deal(&mut self, take: &'a Take<T>, at: Label, option: usize) -> bool {
        let frame = self.frames[take.frame];
        if option > 1 {
            let subsets = Subsets(option - 2);
            return subsets.step(&mut self.words) && self.take_subset(take, frame, subsets, at);
        }
        if frame.ordered_among.is_none() {
            if take.later.1 == 0 {
                return self.take_rest(take, frame);
            }
            if let Target::Term(slot, _) | Target::Sequence(slot) = take.target
                && let Some(known) = self.cells[slot]
                && !take.greedy
            {
                return self.take_known(take, frame, known, at, option);
            }
            if self.halves_first && take.may_halve && option == 0 && frame.left.len >= 4 {
                return self.take_half(take, frame, at);
            }
        }
        self.enumerate(take, frame).is_some_and(|subsets| self.take_subset(take, frame, subsets, at))
    }

    fn take_rest(&mut self, take: &'a Take<T>, frame: Frame<'a, T>) -> bool {
        let all = frame.left;
        if !(take.min..=take.max).contains(&(all.len as usize)) {
            return false;
        }
        if !take.admission.filters.is_empty() || take.admission.probe.is_some() {
            let mut from = 0;
            while let Some(index) = all.next_index(&self.words, from) {
                if !self.admits(&take.admission, &all.args[index]) {
                    return false;
                }
                from = index + 1;
            }
        }
        let none = self.empty_set(all.args);
        self.hand_over(take, frame, all, none)
    }

    fn take_half(&mut self, take: &'a Take<T>, frame: Frame<'a, T>, at: Label) -> bool {
        self.offer(at, 1);
        self.may_repeat = true;
        let mut taken = self.empty_set(frame.left.args);
        let mut from = 0;
        while let Some(index) =
            frame.left.next_index(&self.words, from).filter(|_| taken.len < frame.left.len / 2)
        {
            self.flip(taken, index);
            (taken.len, from) = (taken.len + 1, index + 1);
        }
        let left = self.difference(frame.left, taken);
        self.hand_over(take, frame, taken, left)
    }

    /// Removes the value that the variable already has.
    fn take_known(
        &mut self,
        take: &'a Take<T>,
        frame: Frame<'a, T>,
        known: Bound<'a, T>,
        at: Label,
        option: usize,
    ) -> bool {
        if let Target::Term(_, Some(default)) = &take.target
            && option == 0
            && known.agrees_with(Bound::Term(default), &self.words)
        {
            self.offer(at, 1);
            return true;
        }
        let spreads =
            |term: &T| take.max > 1 && frame.left.args.len() > 1 && term.head() == frame.term.head();
        let wanted = match known {
            Bound::Sequence(items, _) => items,
            Bound::Group(parent, items) if spreads(parent) => items,
            Bound::Term(term) if spreads(term) && term.children().len() > 1 => Items::all(term.children()),
            Bound::Term(term) => Items::all(std::slice::from_ref(term)),
            _ => {
                let args =
                    frame.left.iter(&self.words).find(|arg| known.agrees_with(Bound::Term(arg), &self.words));
                let Some(arg) = args else { return false };
                Items::all(std::slice::from_ref(arg))
            }
        };
        if !(take.min..=take.max).contains(&(wanted.len as usize)) || wanted.len > frame.left.len {
            return false;
        }
        let mut left = self.copy_set(frame.left);
        let (mut from, mut resume) = (0, 0);
        while let Some(position) = wanted.next_index(&self.words, from) {
            let term = &wanted.args[position];
            // Both lists are usually in one order, so the search goes on where it last stopped.
            let found = self.find(left, term, resume).or_else(|| self.find(left, term, 0));
            let Some(index) = found.filter(|_| self.admits(&take.admission, term)) else { return false };
            self.flip(left, index);
            (from, resume) = (position + 1, index + 1);
        }
        left.len -= wanted.len;
        let taken = self.difference(frame.left, left);
        self.hand_over(take, frame, taken, left)
    }

    fn find(&self, items: Items<'a, T>, term: &T, mut from: usize) -> Option<usize> {
        loop {
            let index = items.next_index(&self.words, from)?;
            if items.args[index] == *term {
                return Some(index);
            }
            from = index + 1;
        }
    }

    /// Sorts the arguments into those that `take` must, may and cannot have, and starts on the subsets.
    fn enumerate(&mut self, take: &'a Take<T>, frame: Frame<'a, T>) -> Option<Subsets> {
        let (left, args) = (frame.left, frame.left.args);
        let is_mixed = frame.ordered_among.is_some();
        let mut forced = self.empty_set(args);
        let subsets = Subsets(self.words.len());
        self.words.extend([0; 4]);
        let mut candidates = 0;
        let mut next = left.next_index(&self.words, 0);
        let needs_copies = take.copies > 1 && take.heirs.is_none() && !take.greedy && !is_mixed;
        while let Some(first) = next {
            if needs_copies && args.get(first + 1) != Some(&args[first]) {
                let pair = args[first..].windows(2).position(|pair| pair[0] == pair[1]);
                next = pair.and_then(|offset| left.next_index(&self.words, first + offset));
                continue;
            }
            let arg = &args[first];
            let is_fixed = is_mixed && !arg.commutes();
            let mut count = 1;
            next = left.next_index(&self.words, first + 1);
            while let Some(index) = next.filter(|&index| !is_fixed && args[index] == *arg) {
                count += 1;
                next = left.next_index(&self.words, index + 1);
            }
            let copies = if is_fixed { 1 } else { take.copies };
            let admitted = self.admits(&take.admission, arg);
            let orphan = !is_fixed
                && take.heirs.as_ref().is_some_and(|heirs| !heirs.iter().any(|heir| self.admits(heir, arg)));
            let chosen = is_fixed && self.stretch.contains(&first);
            let must = orphan || chosen || (take.greedy && admitted);
            if must
                && (!admitted || count % copies != 0 || (is_fixed && !chosen) || (take.greedy && copies > 1))
            {
                return None;
            }
            let share = if admitted && (chosen || !is_fixed) { count / copies } else { 0 };
            let mut index = first;
            for _ in 0..share {
                if must {
                    self.flip(forced, index);
                } else {
                    self.words.extend([index as u64, (candidates + share) as u64]);
                }
                index = left.next_index(&self.words, index + 1).unwrap_or(index);
            }
            if must {
                forced.len += share as u32;
            } else {
                candidates += share;
            }
        }
        let (total, base) = (left.len as usize, forced.len as usize);
        let low = take.min.max(total.saturating_sub(take.later.1)).saturating_sub(base);
        let high = take.max.min(total.checked_sub(take.later.0)?).checked_sub(base)?.min(candidates);
        if low > high {
            return None;
        }
        let (first, last) = if take.most_first { (high, low) } else { (low, high) };
        self.words[subsets.0..subsets.0 + 4]
            .copy_from_slice(&[base, candidates, first, last].map(|n| n as u64));
        self.words.resize(self.words.len() + high, 0);
        subsets.fill(&mut self.words, 0, 0);
        Some(subsets)
    }

    fn take_subset(&mut self, take: &'a Take<T>, frame: Frame<'a, T>, subsets: Subsets, at: Label) -> bool {
        let args = frame.left.args;
        let size = subsets.get(&self.words, Subsets::SIZE);
        let is_only_one = size == 0 || size == subsets.get(&self.words, Subsets::CANDIDATES);
        if !is_only_one || size != subsets.get(&self.words, Subsets::LAST_SIZE) {
            self.offer(at, subsets.0 + 2);
        }
        let len = (subsets.get(&self.words, Subsets::FORCED) + size) as u32;
        let taken =
            self.copy_set(Items { args, mask: Some((subsets.0 - words_for(args.len())) as u32), len });
        let chosen = subsets.chosen(&self.words);
        for place in chosen..chosen + size {
            let index = self.words[subsets.candidate(self.words[place] as usize)];
            self.flip(taken, index as usize);
        }
        let left = self.difference(frame.left, taken);
        self.hand_over(take, frame, taken, left)
    }
}
