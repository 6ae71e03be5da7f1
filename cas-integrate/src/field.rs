//! The field of an integral's parameters, in which the reducers calculate.

use std::rc::Rc;

use cas_core::Expr;
pub(crate) use cas_poly::{Element, Field, Prime, Univariate, sample_of, small_primes};

/// The generator that is the variable of integration.
pub(crate) const X: usize = Field::VARIABLE;

/// A field that is prepared for the radicals in `exprs`.
pub(crate) fn of(exprs: &[&Expr]) -> Rc<Field> {
    Field::new(crate::names::x(), exprs, cas_simplify::is_identically_zero)
}
