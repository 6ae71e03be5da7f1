//! What the reducers remember during one integral.

use std::rc::Rc;

use cas_core::Expr;
use cas_rules::context::Cache;

use crate::algebraic::Product;

pub(crate) static NORMAL_FORMS: Cache<Expr, Expr> = Cache::new();
pub(crate) static SIGNS: Cache<Expr, bool> = Cache::new();
pub(crate) static PRODUCTS: Cache<Expr, Option<Rc<Product>>> = Cache::new();

/// Runs `work` with empty caches, so that its outcome never depends on what came before.
pub(crate) fn afresh<T>(work: impl FnOnce() -> T) -> T {
    cas_rules::context::with_caches(|| cas_poly::remembering_factors(work))
}
