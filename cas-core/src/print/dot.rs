//! Graphviz pictures.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::quoted;
use super::repr::label;
use crate::Expr;

impl Expr {
    /// The DAG in Graphviz's language: a shared subexpression is one node.
    pub fn to_dot(&self) -> String {
        let numbers: FxHashMap<&Expr, usize> = self.preorder().zip(0..).collect();
        let mut out = String::from("digraph {\n  ordering=out;\n");
        for (number, expr) in self.preorder().enumerate() {
            _ = writeln!(out, "  n{number} [label={}];", quoted(&label(expr), '"'));
            for arg in expr.args() {
                _ = writeln!(out, "  n{number} -> n{};", numbers[arg]);
            }
        }
        out + "}"
    }
}
