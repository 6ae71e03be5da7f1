//! What the reducers remember during one integral. It is forgotten before the next, so that the work counted
//! for an integral, and with it the answer, never depends on what came before.

use std::cell::RefCell;
use std::hash::Hash;
use std::rc::Rc;
use std::thread::LocalKey;

use cas_core::Expr;
use cas_poly::Poly;
use rustc_hash::FxHashMap;

use crate::algebraic::Product;

type Cache<K, V> = RefCell<FxHashMap<K, V>>;

thread_local! {
    pub(crate) static NORMAL_FORMS: Cache<Expr, Expr> = Cache::default();
    pub(crate) static SIGNS: Cache<Expr, bool> = Cache::default();
    pub(crate) static PRODUCTS: Cache<Expr, Option<Rc<Product>>> = Cache::default();
    pub(crate) static FACTORS: Cache<Poly, Vec<(Poly, u32)>> = Cache::default();
}

pub(crate) fn clear() {
    NORMAL_FORMS.take();
    SIGNS.take();
    PRODUCTS.take();
    FACTORS.take();
}

pub(crate) fn remembered<K: Clone + Eq + Hash, V: Clone>(
    cache: &'static LocalKey<Cache<K, V>>,
    key: &K,
    work: impl FnOnce() -> V,
) -> V {
    cache.with_borrow(|known| known.get(key).cloned()).unwrap_or_else(|| {
        let value = work();
        cache.with_borrow_mut(|known| known.insert(key.clone(), value.clone()));
        value
    })
}
