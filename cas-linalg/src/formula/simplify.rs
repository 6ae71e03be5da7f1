//! Simplification of matrix formulas by the pack `matrices.rules`.

use std::sync::LazyLock;

use cas_core::functions::MATRIX;
use cas_core::{Expr, Result};
use cas_rules::{RuleSet, Step};

use super::{evaluate, shape, shaped};

static RULES: LazyLock<RuleSet> = LazyLock::new(|| {
    RuleSet::embedded(&[("matrices", include_str!("../../rules/matrices.rules"))], crate::BUILTINS)
});

/// Moves transposes and inverses inwards, and cancels what the declared properties allow.
pub fn simplify(expr: &Expr, steps: Option<&mut Vec<Step>>) -> Result<Expr> {
    let Some(own) = shape(expr).filter(|_| expr.args_of(MATRIX).is_none()) else { return Ok(expr.clone()) };
    evaluate(&shaped(RULES.rewrite(expr, steps)?, own))
}
