//! Conditions on single arguments and on variables.

use std::sync::Arc;

use crate::pattern::Name;
use crate::{Bindings, Operation};

/// A cheap test of one term. Clones are recognised as the same test, so a net runs them once.
pub struct Filter<T> {
    test: Arc<dyn Fn(&T) -> bool + Send + Sync>,
    label: Option<Name>,
}

impl<T> Filter<T> {
    /// Wraps `test`, which must give the same answer each time it sees a term during one search.
    pub fn new(test: impl Fn(&T) -> bool + Send + Sync + 'static) -> Self {
        Self { test: Arc::new(test), label: None }
    }

    /// Names the filter, for explanations and pictures.
    #[must_use]
    pub fn labelled(self, label: &str) -> Self {
        Self { label: Some(label.into()), ..self }
    }

    /// The name given by [`labelled`](Self::labelled).
    pub fn label(&self) -> Option<&str> {
        self.label.as_deref()
    }

    /// Runs the test.
    #[inline]
    pub fn accepts(&self, term: &T) -> bool {
        (self.test)(term)
    }

    pub(crate) fn identity(&self) -> usize {
        Arc::as_ptr(&self.test).cast::<()>().addr()
    }
}

impl<T> Clone for Filter<T> {
    fn clone(&self) -> Self {
        Self { test: self.test.clone(), label: self.label.clone() }
    }
}

/// A condition on named variables, tested as soon as they are all bound.
///
/// Give clones of one constraint to several patterns, and a net tests it once for the same subterms.
/// It fails if a match leaves one of its variables unbound.
#[derive(Clone)]
pub struct Constraint<T: Operation> {
    pub(crate) variables: Arc<[Name]>,
    pub(crate) test: Test<T>,
    label: Option<Name>,
}

type Predicate<T> = dyn Fn(&Bindings<'_, T>) -> bool + Send + Sync;

#[derive(Clone)]
pub(crate) enum Test<T: Operation> {
    Filter(Filter<T>),
    Closure(Arc<Predicate<T>>),
}

impl<T: Operation> Constraint<T> {
    /// A condition on `variables`. `test` sees those alone, by name or by their index in this list.
    pub fn new<N: AsRef<str>>(
        variables: impl IntoIterator<Item = N>,
        test: impl Fn(&Bindings<'_, T>) -> bool + Send + Sync + 'static,
    ) -> Self {
        let variables = variables.into_iter().map(|name| name.as_ref().into()).collect();
        Self { variables, test: Test::Closure(Arc::new(test)), label: None }
    }

    /// The whole value of `variable` (its default too), or each term of a sequence, passes `filter`.
    /// A net uses such a condition to tell patterns apart before it binds anything.
    pub fn on(variable: &str, filter: Filter<T>) -> Self {
        Self { variables: [variable.into()].into(), label: filter.label.clone(), test: Test::Filter(filter) }
    }

    /// Names the constraint, for explanations.
    #[must_use]
    pub fn labelled(self, label: &str) -> Self {
        Self { label: Some(label.into()), ..self }
    }

    /// The name given by [`labelled`](Self::labelled).
    pub fn label(&self) -> Option<&str> {
        self.label.as_deref()
    }

    pub(crate) fn description(&self) -> String {
        self.label().map_or_else(|| format!("on {}", self.variables.join(", ")), String::from)
    }

    pub(crate) fn holds(&self, bindings: &Bindings<'_, T>) -> bool {
        match &self.test {
            Test::Filter(filter) => bindings.sequence(0).iter().all(|term| filter.accepts(term)),
            Test::Closure(test) => test(bindings),
        }
    }
}
