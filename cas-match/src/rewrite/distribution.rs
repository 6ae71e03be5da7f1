//! Rules that carry something over an associative operation, such as `x*(y + z) -> x*y + x*z` or
//! `not(and(y, z)) -> or(not(y), not(z))`. Repeating one on `n` arguments ends in `n` copies, which can as
//! well be made at once.

use smallvec::SmallVec;

use crate::machine::{Bound, Cell};
use crate::pattern::{Kind, Name, Node};
use crate::program::Slot;
use crate::{Bindings, Laws, Operation, Pattern};

/// The rule `C[g(y, z)] -> h(C[y], C[z])`, where `g` and `h` are associative.
#[derive(Clone, Copy)]
pub(super) struct Distribution {
    /// `y` and `z`
    halves: [Slot; 2],
}

impl Distribution {
    /// `names` are the variables of `pattern`.
    pub fn of<T: Operation>(pattern: &Pattern<T>, template: &Pattern<T>, names: &[String]) -> Option<Self> {
        let (_, [first, second]) = associative_pair(template)?;
        let mut splits = Vec::new();
        let mut kept = Vec::new();
        if !is_copied(pattern, [first, second], &mut splits, &mut kept) {
            return None;
        }
        let [[y, z]] = splits[..] else { return None };
        let slot = |name: &Name| names.iter().position(|known| **known == **name);
        let halves = [slot(y)?, slot(z)?];
        (y != z && !kept.contains(&y) && !kept.contains(&z)).then_some(Self { halves })
    }

    /// Pushes `copy`, which is `C[y]`, for each argument of `g`.
    pub fn push_copies<T: Operation>(
        self,
        copy: &Pattern<T>,
        bindings: &Bindings<'_, T>,
        stack: &mut Vec<T>,
    ) -> Option<()> {
        let mut cells: SmallVec<[Cell<'_, T>; 8]> = SmallVec::from_slice(bindings.cells);
        let mut copy_for = |argument| {
            cells[self.halves[0]] = Some(Bound::Term(argument));
            let copy = copy.spell_term(Some(&Bindings { cells: &cells, ..*bindings }), stack)?;
            stack.push(copy);
            Some(())
        };
        for half in self.halves {
            match bindings.cells[half]? {
                Bound::Group(_, items) => items.iter(bindings.words).try_for_each(&mut copy_for)?,
                Bound::Term(argument) => copy_for(argument)?,
                _ => return None,
            }
        }
        Some(())
    }
}

fn associative_pair<T: Operation>(pattern: &Pattern<T>) -> Option<(&T::Head, &[Pattern<T>; 2])> {
    let Node::Apply(head, parts) = &pattern.0 else { return None };
    T::laws(head).has(Laws::ASSOCIATIVE).then_some(head).zip(parts.as_slice().try_into().ok())
}

/// Whether both `copies` are `pattern` again, except at `splits`: there it has `g(y, z)`, the first has `y`
/// and the second `z`. The other variables are collected in `kept`.
fn is_copied<'p, T: Operation>(
    pattern: &'p Pattern<T>,
    copies: [&'p Pattern<T>; 2],
    splits: &mut Vec<[&'p Name; 2]>,
    kept: &mut Vec<&'p Name>,
) -> bool {
    let dots = |pair: [&'p Pattern<T>; 2]| {
        Some([pair[0].plain_wildcard(&Kind::Dot)?, pair[1].plain_wildcard(&Kind::Dot)?])
    };
    if let Some(split) = associative_pair(pattern).and_then(|(_, pair)| dots(pair.each_ref()))
        && dots(copies) == Some(split)
    {
        splits.push(split);
        return true;
    }
    match (&pattern.0, &copies[0].0, &copies[1].0) {
        (Node::Term(term), Node::Term(first), Node::Term(second)) => term == first && term == second,
        (Node::Apply(head, parts), Node::Apply(f, first), Node::Apply(g, second)) => {
            (head == f && head == g && parts.len() == first.len() && parts.len() == second.len())
                && (0..parts.len()).all(|at| is_copied(&parts[at], [&first[at], &second[at]], splits, kept))
        }
        _ => [Kind::Dot, Kind::Plus, Kind::Star].iter().any(|kind| {
            let name = pattern.plain_wildcard(kind);
            kept.extend(name);
            name.is_some() && copies.iter().all(|copy| copy.plain_wildcard(kind) == name)
        }),
    }
}
