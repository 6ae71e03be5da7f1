//! Checks of an operation's arguments.

use crate::{Error, Expr, Result, Symbol};

/// Refuses what is not a symbol.
pub fn require_variable(expr: &Expr) -> Result<Symbol> {
    expr.as_symbol().ok_or_else(|| Error::domain(format!("expected a variable, found {expr}")))
}

/// Refuses lists, relations and what does not commute.
pub fn require_scalar(expr: &Expr) -> Result<()> {
    crate::syntax::apply_checked(crate::Func::Add, std::slice::from_ref(expr))?;
    if expr.as_items().is_some() || !expr.is_commutative() {
        return Err(Error::domain(format!("expected a scalar, found {expr}")));
    }
    Ok(())
}
