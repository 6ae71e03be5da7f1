//! What the reducers remember during one integral.

use std::rc::Rc;

use cas_core::Expr;
use cas_poly::Poly;
use cas_rules::context::Cache;

use crate::algebraic::Product;

pub(crate) static NORMAL_FORMS: Cache<Expr, Expr> = Cache::new();
pub(crate) static SIGNS: Cache<Expr, bool> = Cache::new();
pub(crate) static PRODUCTS: Cache<Expr, Option<Rc<Product>>> = Cache::new();
pub(crate) static FACTORS: Cache<Poly, Vec<(Poly, u32)>> = Cache::new();
