//! Walking and editing terms. A position is the list of child indices that leads to a subterm.

use crate::Operation;

/// What takes the place of a term.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Replacement<T> {
    /// Another term.
    Term(T),
    /// Any number of terms, spliced into the arguments of the parent.
    Sequence(Vec<T>),
}

impl<T> Replacement<T> {
    /// The terms, however many.
    pub fn terms(&self) -> &[T] {
        match self {
            Self::Term(term) => std::slice::from_ref(term),
            Self::Sequence(terms) => terms,
        }
    }

    /// The term, if there is exactly one.
    pub fn into_term(self) -> Option<T> {
        match self {
            Self::Term(term) => Some(term),
            Self::Sequence(mut terms) => terms.pop().filter(|_| terms.is_empty()),
        }
    }

    pub(crate) fn as_term(&self) -> Option<&T> {
        if let Self::Term(term) = self { Some(term) } else { None }
    }

    pub(crate) fn from_terms(mut terms: Vec<T>) -> Self {
        if terms.len() == 1 { Self::Term(terms.remove(0)) } else { Self::Sequence(terms) }
    }
}

impl<T> From<T> for Replacement<T> {
    fn from(term: T) -> Self {
        Self::Term(term)
    }
}

/// The children of `term`.
pub fn tree_children<T: Operation>(term: &T) -> std::slice::Iter<'_, T> {
    term.children().iter()
}

/// `term` with `map` applied to each child. It is built anew only if a child changed.
pub fn tree_map<T: Operation>(term: &T, map: impl FnMut(&T) -> T) -> T {
    with_children(term, tree_children(term).map(map).collect())
}

pub(crate) fn with_children<T: Operation>(term: &T, children: Vec<T>) -> T {
    match term.head() {
        Some(head) if children != term.children() => T::build(&head, children),
        _ => term.clone(),
    }
}

/// The subterm at `position`, if there is one.
pub fn subterm<'t, T: Operation>(term: &'t T, position: &[usize]) -> Option<&'t T> {
    position.iter().try_fold(term, |term, &index| term.children().get(index))
}

/// `term` with `replacement` at `position`, or `None` if there is no such position.
pub fn replace<T: Operation>(
    term: &T,
    position: &[usize],
    replacement: Replacement<T>,
) -> Option<Replacement<T>> {
    replace_many(term, [(position, replacement)])
}

/// `term` with several replacements made at once: all positions refer to `term` as it is. `None` if a
/// position does not exist or lies at or below another.
pub fn replace_many<T: Operation, P: AsRef<[usize]>>(
    term: &T,
    replacements: impl IntoIterator<Item = (P, Replacement<T>)>,
) -> Option<Replacement<T>> {
    let mut edits: Vec<_> = replacements.into_iter().collect();
    edits.sort_by(|a, b| b.0.as_ref().cmp(a.0.as_ref()));
    if edits.windows(2).any(|pair| pair[0].0.as_ref().starts_with(pair[1].0.as_ref())) {
        return None;
    }
    // The open ancestors, each with its children so far edited. Editing from the right keeps indices valid.
    let mut open = vec![(term, vec![term.clone()])];
    let mut path: Vec<usize> = Vec::new();
    let close = |open: &mut Vec<(&T, Vec<T>)>, path: &mut Vec<usize>| {
        let ((parent, children), index) = (open.pop()?, path.pop()?);
        open.last_mut()?.1[index] = with_children(parent, children);
        Some(())
    };
    for (position, replacement) in &edits {
        let position: Vec<usize> = [0].iter().chain(position.as_ref()).copied().collect();
        let (&last, parents) = position.split_last()?;
        while !parents.starts_with(&path) {
            close(&mut open, &mut path)?;
        }
        for &index in &parents[path.len()..] {
            let parent = if path.is_empty() { term } else { open.last()?.0.children().get(index)? };
            open.push((parent, parent.children().to_vec()));
            path.push(index);
        }
        let (parent, children) = open.last_mut()?;
        if !path.is_empty() && last >= parent.children().len() {
            return None;
        }
        children.splice(last..=last, replacement.terms().iter().cloned());
    }
    while !path.is_empty() {
        close(&mut open, &mut path)?;
    }
    Some(Replacement::from_terms(open.pop()?.1))
}

/// A pre-order walk that knows its position.
pub(crate) struct Walk<'t, T> {
    current: Option<&'t T>,
    ancestors: Vec<&'t T>,
    pub position: Vec<usize>,
}

impl<'t, T: Operation> Walk<'t, T> {
    pub fn new(root: &'t T) -> Self {
        Self { current: Some(root), ancestors: Vec::new(), position: Vec::new() }
    }

    pub fn current(&self) -> Option<&'t T> {
        self.current
    }

    /// Moves on, into the children if `descend`, and tells `leave` of each term that is done with.
    pub fn step(&mut self, descend: bool, mut leave: impl FnMut(&'t T)) {
        T::tick();
        let Some(mut term) = self.current.take() else { return };
        if let Some(first) = term.children().first().filter(|_| descend) {
            self.ancestors.push(term);
            self.position.push(0);
            self.current = Some(first);
            return;
        }
        while let (Some(&parent), Some(index)) = (self.ancestors.last(), self.position.last_mut()) {
            leave(term);
            *index += 1;
            self.current = parent.children().get(*index);
            if self.current.is_some() {
                return;
            }
            self.ancestors.pop();
            self.position.pop();
            term = parent;
        }
    }
}

/// What `search` finds at each subterm, lazily and in pre-order, with the position.
pub(crate) fn anywhere<'t, T: Operation, I: Iterator>(
    root: &'t T,
    search: impl Fn(&'t T) -> I,
) -> impl Iterator<Item = (Vec<usize>, I::Item)> {
    let mut walk = Walk::new(root);
    let mut found = search(root);
    std::iter::from_fn(move || {
        loop {
            walk.current()?;
            if let Some(item) = found.next() {
                return Some((walk.position.clone(), item));
            }
            walk.step(true, |_| {});
            found = search(walk.current()?);
        }
    })
}
