//! The parts of simplification, each by itself. Every one adds its derivation to `steps`, if given.

use cas_core::functions::{COS, COSH, SIN, SINH};
use cas_core::{Expr, Func, Result};
use cas_rules::Step;

use crate::algebra::{each_value, expanded};
use crate::derivation::Derivation;
use crate::packs;

/// Opens circular and hyperbolic functions of sums and multiples.
pub fn expand_trig(expr: &Expr, steps: Option<&mut Vec<Step>>) -> Result<Expr> {
    Derivation::run(expr, steps, |mut derivation| {
        let mut fault = None;
        // What comes of one sine is multiplied out, but nothing around it is.
        let opened = derivation.expr.map_bottom_up(|part| {
            let Some(Func::Function(function)) = part.func().filter(|_| part.is_commutative()) else {
                return part;
            };
            let result = packs::EXPAND_TRIG.rewrite(&part, Some(&mut derivation.steps));
            match result.map_err(|error| fault = Some(error)) {
                Ok(result) if result != part && [SIN, COS, SINH, COSH].contains(&function) => {
                    expanded(&result)
                }
                result => result.unwrap_or(part),
            }
        });
        fault.map_or(Ok(Derivation { expr: opened, ..derivation }), Err)
    })
}

/// Joins powers with equal exponents, where the assumptions allow it.
pub fn powsimp(expr: &Expr, steps: Option<&mut Vec<Step>>) -> Result<Expr> {
    Derivation::run(expr, steps, |derivation| derivation.rewrite(&packs::POWERS))
}

/// Splits logarithms of products and powers, where the assumptions allow it.
pub fn expand_log(expr: &Expr, steps: Option<&mut Vec<Step>>) -> Result<Expr> {
    Derivation::run(expr, steps, |derivation| derivation.rewrite(&packs::EXPAND_LOG))
}

/// Joins sums and multiples of logarithms, where the assumptions allow it.
pub fn logcombine(expr: &Expr, steps: Option<&mut Vec<Step>>) -> Result<Expr> {
    Derivation::run(expr, steps, |derivation| derivation.rewrite(&packs::LOGCOMBINE))
}

/// Takes square roots out of square roots of constants, where that can be done.
///
/// ```
/// let root = cas_simplify::sqrtdenest(&"sqrt(5 + 2*sqrt(6))".parse()?, None)?;
/// assert_eq!(root, "sqrt(2) + sqrt(3)".parse()?);
/// # Ok::<(), cas_core::Error>(())
/// ```
pub fn sqrtdenest(expr: &Expr, steps: Option<&mut Vec<Step>>) -> Result<Expr> {
    Derivation::run(expr, steps, |derivation| derivation.rewrite(&packs::RADICALS))
}

/// Clears radicals from denominators.
pub fn radsimp(expr: &Expr, steps: Option<&mut Vec<Step>>) -> Result<Expr> {
    Derivation::run(expr, steps, |derivation| {
        let derivation = derivation.rewrite(&packs::RATIONALIZE)?;
        let tidy = each_value(&derivation.expr, &mut |value| {
            let opened = if derivation.steps.is_empty() { value.clone() } else { expanded(value) };
            Ok(if opened.size() < value.size() { opened } else { value.clone() })
        })?;
        Ok(derivation.step("expand", "Multiply out.", tidy))
    })
}
