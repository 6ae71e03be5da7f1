//! Graphviz pictures.

use petgraph::dot::{Config, Dot};
use petgraph::graph::DiGraph;
use rustc_hash::FxHashMap;

use super::repr::label;
use crate::Expr;

impl Expr {
    /// The DAG in Graphviz's language: a shared subexpression is one node.
    pub fn to_dot(&self) -> String {
        let mut graph = DiGraph::<String, &str>::new();
        let nodes: FxHashMap<&Expr, _> =
            self.preorder().map(|part| (part, graph.add_node(label(part)))).collect();
        for part in self.preorder() {
            graph.extend_with_edges(part.args().iter().map(|arg| (nodes[part], nodes[arg])));
        }
        let content = Dot::with_config(&graph, &[Config::EdgeNoLabel, Config::GraphContentOnly]);
        format!("digraph {{\n    ordering=out;\n{content}}}")
    }
}
