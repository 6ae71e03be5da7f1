//! What every operation may need besides its arguments: the user's packs, caches, the derivation and hints.
//!
//! Like the budget, a context is put in force for a scope. Conditions run inside the matcher and constructors are
//! operators, so neither has an argument that could carry it. Nothing outlives the scope that made it.

use std::any::Any;
use std::cell::RefCell;
use std::hash::Hash;
use std::marker::PhantomData;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use crate::{Packs, Step};

/// The surroundings of a computation. One context serves any number of threads.
///
/// ```
/// use cas_rules::{Context, context};
///
/// let ((), hints) = Context::default().run(|| context::with_hints(|| context::hint("mind the gap")));
/// assert_eq!(hints, ["mind the gap"]);
/// ```
#[derive(Clone, Default)]
pub struct Context {
    packs: Option<Arc<Packs>>,
}

/// Each part is absent unless an enclosing scope has asked for it.
struct InForce {
    packs: Option<Arc<Packs>>,
    caches: Option<Vec<Option<Box<dyn Any>>>>,
    steps: Option<Vec<Step>>,
    hints: Option<Vec<String>>,
}

thread_local! {
    static IN_FORCE: RefCell<InForce> =
        const { RefCell::new(InForce { packs: None, caches: None, steps: None, hints: None }) };
}

/// Runs `work` with one part replaced, and returns that part as `work` left it.
fn scoped<P, T>(
    part: fn(&mut InForce) -> &mut Option<P>,
    inner: Option<P>,
    work: impl FnOnce() -> T,
) -> (T, Option<P>) {
    /// Restores the outer part, also when a spent budget unwinds.
    struct Restore<P>(fn(&mut InForce) -> &mut Option<P>, Option<P>);
    impl<P> Drop for Restore<P> {
        fn drop(&mut self) {
            IN_FORCE.with_borrow_mut(|all| std::mem::swap(self.0(all), &mut self.1));
        }
    }
    let _restore = Restore(part, IN_FORCE.with_borrow_mut(|all| std::mem::replace(part(all), inner)));
    let value = work();
    (value, IN_FORCE.with_borrow_mut(|all| part(all).take()))
}

impl Context {
    /// A context with the user's packs.
    pub fn new(packs: Packs) -> Self {
        Self { packs: Some(Arc::new(packs)) }
    }

    /// The context that is in force, to be carried to another thread.
    pub fn current() -> Self {
        Self { packs: IN_FORCE.with_borrow(|all| all.packs.clone()) }
    }

    /// The user's packs, if there are any.
    pub fn packs(&self) -> Option<&Packs> {
        self.packs.as_deref()
    }

    /// Runs `work` in this context.
    pub fn run<T>(&self, work: impl FnOnce() -> T) -> T {
        scoped(|all| &mut all.packs, self.packs.clone(), work).0
    }
}

/// Tells the user something about the result, such as that its digits are estimated.
pub fn hint(text: impl Into<String>) {
    let text = text.into();
    IN_FORCE.with_borrow_mut(|all| {
        if let Some(hints) = all.hints.as_mut().filter(|hints| !hints.contains(&text)) {
            hints.push(text);
        }
    });
}

/// The value of `work`, and the hints that it gave.
pub fn with_hints<T>(work: impl FnOnce() -> T) -> (T, Vec<String>) {
    let (value, hints) = scoped(|all| &mut all.hints, Some(Vec::new()), work);
    (value, hints.unwrap_or_default())
}

/// Whether a derivation is being kept.
pub fn is_recording() -> bool {
    IN_FORCE.with_borrow(|all| all.steps.is_some())
}

/// Adds a step to the derivation. It is only made if one is being kept.
pub fn record(step: impl FnOnce() -> Step) {
    if is_recording() {
        let step = step();
        IN_FORCE.with_borrow_mut(|all| all.steps.as_mut().map(|steps| steps.push(step)));
    }
}

/// The value of `work`, and the steps that it recorded.
pub fn with_steps<T>(work: impl FnOnce() -> T) -> (T, Vec<Step>) {
    let (value, steps) = scoped(|all| &mut all.steps, Some(Vec::new()), work);
    (value, steps.unwrap_or_default())
}

/// Runs a side calculation, whose steps and hints are of no interest to the user.
pub fn quietly<T>(work: impl FnOnce() -> T) -> T {
    scoped(|all| &mut all.steps, None, || scoped(|all| &mut all.hints, None, work).0).0
}

/// Runs `work` with empty caches, which are dropped afterwards. So the work that is counted for a problem, and
/// with it the answer, never depends on what came before.
pub fn with_caches<T>(work: impl FnOnce() -> T) -> T {
    scoped(|all| &mut all.caches, Some(Vec::new()), work).0
}

/// The name of one of the context's caches. It holds no values itself.
pub struct Cache<K, V> {
    place: OnceLock<usize>,
    types: PhantomData<fn(K) -> V>,
}

impl<K: Clone + Eq + Hash + 'static, V: Clone + 'static> Cache<K, V> {
    /// A new name, for a `static`.
    #[expect(clippy::new_without_default, reason = "only a constant constructor can fill a static")]
    pub const fn new() -> Self {
        Self { place: OnceLock::new(), types: PhantomData }
    }

    /// The value of `work`, which within [`with_caches`] runs once for each key.
    pub fn remembered(&self, key: &K, work: impl FnOnce() -> V) -> V {
        self.with_table(|table| table.get(key).cloned()).flatten().unwrap_or_else(|| {
            let value = work();
            self.with_table(|table| table.insert(key.clone(), value.clone()));
            value
        })
    }

    fn with_table<T>(&self, work: impl FnOnce(&mut FxHashMap<K, V>) -> T) -> Option<T> {
        static PLACES: AtomicUsize = AtomicUsize::new(0);
        let place = *self.place.get_or_init(|| PLACES.fetch_add(1, Ordering::Relaxed));
        IN_FORCE.with_borrow_mut(|all| {
            let caches = all.caches.as_mut()?;
            if caches.len() <= place {
                caches.resize_with(place + 1, || None);
            }
            caches[place]
                .get_or_insert_with(|| Box::new(FxHashMap::<K, V>::default()))
                .downcast_mut()
                .map(work)
        })
    }
}

#[cfg(test)]
mod tests {
    use cas_core::budget;

    use super::*;

    #[test]
    fn a_cache_lasts_for_its_scope() {
        static SQUARES: Cache<u32, u32> = Cache::new();
        let twice = || [SQUARES.remembered(&3, || 9), SQUARES.remembered(&3, || 0)];
        assert_eq!([with_caches(twice), twice()], [[9, 9], [9, 0]]);
    }

    #[test]
    fn a_spent_budget_restores_the_outer_scope() {
        let ((), hints) = with_hints(|| {
            budget::attempt(10, || quietly(|| budget::spend(100)));
            quietly(|| hint("unheard"));
            hint("heard");
        });
        assert_eq!(hints, ["heard"]);
    }
}
