//! Traversals and positions. A traversal visits each distinct subexpression once, however often it is shared.

use rustc_hash::{FxBuildHasher, FxHashSet};
use smallvec::SmallVec;

use super::Expr;
use crate::{Function, budget};

/// Up to this size, walking the tree is cheaper than remembering what was seen.
pub(super) const SMALL_TREE: usize = 64;

impl Expr {
    /// A set that the parts of a small expression fill without its growing.
    fn room_for_parts(&self) -> FxHashSet<&Expr> {
        FxHashSet::with_capacity_and_hasher(self.size().min(SMALL_TREE), FxBuildHasher)
    }

    /// The distinct subexpressions, each before its children.
    pub fn preorder(&self) -> impl Iterator<Item = &Expr> {
        let (mut pending, mut seen) = (SmallVec::<[_; 16]>::from_elem(self, 1), self.room_for_parts());
        std::iter::from_fn(move || {
            let next = std::iter::from_fn(|| pending.pop()).find(|expr| seen.insert(*expr))?;
            pending.extend(next.args().iter().rev());
            Some(next)
        })
    }

    /// The distinct subexpressions, each after its children.
    pub fn postorder(&self) -> impl Iterator<Item = &Expr> {
        let (mut path, mut seen) = (vec![(self, self.args().iter())], self.room_for_parts());
        std::iter::from_fn(move || {
            while let Some(child) = path.last_mut()?.1.find(|child| seen.insert(*child)) {
                path.push((child, child.args().iter()));
            }
            path.pop().map(|(expr, _)| expr)
        })
    }

    /// Every place in the tree, in pre-order, as the argument indices that lead to it. Shared
    /// subexpressions are listed at each of their places.
    pub fn positions(&self) -> impl Iterator<Item = (Vec<usize>, &Expr)> {
        let mut pending = vec![(Vec::new(), self)];
        std::iter::from_fn(move || {
            let (position, expr) = pending.pop()?;
            let children = expr.args().iter().enumerate().rev();
            pending.extend(children.map(|(index, child)| ([&position[..], &[index]].concat(), child)));
            Some((position, expr))
        })
    }

    /// The subexpression at a position.
    pub fn at(&self, position: &[usize]) -> Option<&Expr> {
        position.iter().try_fold(self, |expr, &index| expr.args().get(index))
    }

    /// The expression with `new` at a position, or `None` if there is no such position.
    pub fn replace_at(&self, position: &[usize], new: Expr) -> Option<Expr> {
        let Some((&index, below)) = position.split_first() else { return Some(new) };
        let mut args = self.args().to_vec();
        args[index] = budget::deeper(|| self.args().get(index)?.replace_at(below, new))?;
        Some(self.with_args(&args))
    }

    /// Whether `test` holds of this or of any subexpression.
    pub fn any(&self, mut test: impl FnMut(&Expr) -> bool) -> bool {
        fn in_tree(expr: &Expr, test: &mut dyn FnMut(&Expr) -> bool) -> bool {
            test(expr) || expr.args().iter().any(|arg| in_tree(arg, test))
        }
        if self.size() <= SMALL_TREE { in_tree(self, &mut test) } else { self.preorder().any(test) }
    }

    /// Whether `part` occurs as a node, bound or not. For a one-letter symbol this takes constant time.
    #[inline]
    pub fn has(&self, part: &Expr) -> bool {
        self.may_have(part)
            && (part.as_symbol().is_some_and(|symbol| symbol.owns_its_mask())
                || self.any(|expr| expr == part))
    }

    /// Whether `function` is called anywhere.
    pub fn calls(&self, function: Function) -> bool {
        self.any(|expr| expr.args_of(function).is_some())
    }

    /// False when the cached facts rule out that `part` occurs.
    #[inline]
    pub(crate) fn may_have(&self, part: &Expr) -> bool {
        part.0.symbols & !self.0.symbols == 0 && part.0.size <= self.0.size
    }
}
