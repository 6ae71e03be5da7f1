//! A borrowed view of the variables of a search in progress.

use crate::machine::{Bound, Cell, Items, Order};
use crate::pattern::Name;
use crate::substitution::Entry;
use crate::{Context, Operation, Substitution, Value};

/// Picks a variable: its name, or its index in [`Pattern::variables`](crate::Pattern::variables) (inside
/// a constraint, in the constraint's own list).
pub trait Variable: sealed::Find {}

impl<V: sealed::Find> Variable for V {}

mod sealed {
    use super::Name;

    pub trait Find {
        fn find(self, names: &[Name]) -> Option<usize>;
    }

    impl Find for usize {
        #[inline]
        fn find(self, names: &[Name]) -> Option<usize> {
            (self < names.len()).then_some(self)
        }
    }

    impl Find for &str {
        #[inline]
        fn find(self, names: &[Name]) -> Option<usize> {
            // Most names differ in their first byte or have no other, which saves a call to compare them.
            let first = self.as_bytes().first();
            names.iter().position(|name| {
                name.as_bytes().first() == first
                    && name.len() == self.len()
                    && (self.len() == 1 || **name == *self)
            })
        }
    }

    impl Find for &String {
        fn find(self, names: &[Name]) -> Option<usize> {
            Find::find(self.as_str(), names)
        }
    }
}

/// The variables of a match, or of a constraint being tested. A value made of several arguments is built
/// when it is first asked for, and kept as long as the variable keeps it.
pub struct Bindings<'b, T: Operation> {
    pub(crate) names: &'b [Name],
    /// The cell of each name, unless it is the name's own index.
    pub(crate) slots: Option<&'b [usize]>,
    pub(crate) cells: &'b [Cell<'b, T>],
    pub(crate) built: &'b [std::cell::OnceCell<Value<T>>],
    pub(crate) words: &'b [u64],
}

impl<T: Operation> Clone for Bindings<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: Operation> Copy for Bindings<'_, T> {}

impl<'b, T: Operation> Bindings<'b, T> {
    #[inline]
    fn slot(&self, variable: impl Variable) -> Option<usize> {
        let index = variable.find(self.names)?;
        Some(self.slots.map_or(index, |slots| slots[index]))
    }

    fn value_in(&self, slot: usize) -> Option<&'b Value<T>> {
        let bound = self.cells[slot].as_ref()?;
        Some(self.built[slot].get_or_init(|| bound.to_value(self.words)))
    }

    /// The value of `variable`, if it is bound.
    pub fn value(&self, variable: impl Variable) -> Option<&'b Value<T>> {
        self.value_in(self.slot(variable)?)
    }

    /// The value of `variable`, if it is bound to a term.
    #[inline]
    pub fn get(&self, variable: impl Variable) -> Option<&'b T> {
        let slot = self.slot(variable)?;
        match self.cells[slot].as_ref()? {
            Bound::Term(term) => Some(term),
            Bound::Group(..) => self.value_in(slot)?.terms().first(),
            _ => None,
        }
    }

    /// The term that `variable` is bound to.
    ///
    /// # Panics
    /// If it is unbound or no term; [`get`](Self::get) does not.
    #[inline]
    pub fn term(&self, variable: impl Variable) -> &'b T {
        self.get(variable).expect("the variable is bound to a term")
    }

    /// The terms of a sequence variable, a term alone, or else nothing.
    #[inline]
    pub fn sequence(&self, variable: impl Variable) -> &'b [T] {
        let Some(slot) = self.slot(variable) else { return &[] };
        match &self.cells[slot] {
            Some(Bound::Term(term)) => std::slice::from_ref(term),
            Some(Bound::Sequence(Items { args, mask: None, .. }, _)) => args,
            _ => self.value_in(slot).map_or(&[], Value::terms),
        }
    }

    /// Appends the value to `terms`. A group under the head `flattens` is spliced in without being built.
    #[inline(always)]
    pub(crate) fn append(
        &self,
        variable: &str,
        flattens: Option<&T::Head>,
        terms: &mut Vec<T>,
    ) -> Option<()> {
        match self.cells[self.slot(variable)?]? {
            Bound::Term(term) => terms.push(term.clone()),
            Bound::Sequence(items, _) => terms.extend(items.iter(self.words).cloned()),
            Bound::Group(parent, items) if parent.head().as_ref() == flattens => {
                terms.extend(items.iter(self.words).cloned());
            }
            _ => terms.push(self.get(variable)?.clone()),
        }
        Some(())
    }

    /// If `variable` is a group of the freely commuting arguments of `parent`: the index of its first one.
    pub(crate) fn first_grouped(&self, variable: usize, parent: &T) -> Option<usize> {
        let Bound::Group(whole, items) = self.cells[variable]? else { return None };
        let commutes = items.mask.is_some() && parent.children().iter().all(T::commutes);
        items.next_index(self.words, 0).filter(|_| std::ptr::eq(whole, parent) && commutes)
    }

    /// The head that `variable` is bound to.
    pub fn head(&self, variable: impl Variable) -> Option<T::Head> {
        match self.cells[self.slot(variable)?] {
            Some(Bound::Head(term)) => term.head(),
            Some(Bound::Given(Value::Head(head))) => Some(head.clone()),
            _ => None,
        }
    }

    /// The context that `variable` is bound to.
    pub fn context(&self, variable: impl Variable) -> Option<&'b Context<T>> {
        match self.value(variable)? {
            Value::Context(context) => Some(context),
            _ => None,
        }
    }

    /// The names of the variables, by index.
    pub fn names(&self) -> impl ExactSizeIterator<Item = &'b str> + use<'b, T> {
        self.names.iter().map(|name| &**name)
    }

    /// An owned copy of all bound variables.
    pub fn to_substitution(&self) -> Substitution<T> {
        let entry = |(index, name): (usize, &Name)| {
            let slot = self.slot(index)?;
            let bound = self.cells[slot].as_ref()?;
            let value = self.built[slot].get().cloned().unwrap_or_else(|| bound.to_value(self.words));
            Some(Entry {
                name: name.clone(),
                value,
                is_multiset: matches!(bound, Bound::Sequence(_, Order::Free)),
            })
        };
        Substitution::from_entries(self.names.iter().enumerate().filter_map(entry).collect())
    }
}
