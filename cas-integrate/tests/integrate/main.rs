//! Tests of the integrator through its public interface.

mod answers;
mod derivations;
mod random;
mod risch;
mod rules;

use cas_core::{Expr, Property, Symbol};

fn expr(text: &str) -> Expr {
    text.parse().unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn integral(text: &str) -> Expr {
    cas_integrate::integrate(&expr(text), &expr("x")).unwrap()
}

fn real(name: &str) -> Expr {
    Symbol::new(name).assuming(Property::Real.into()).into()
}
