//! The block-triangular form of a sparse matrix, after Dulmage and Mendelsohn (1958).
//!
//! A matching of rows to columns puts entries that are not 0 on the diagonal. The blocks are then the strongly
//! connected components of the graph of the other entries.

use petgraph::algo::{kosaraju_scc, maximum_matching};
use petgraph::graph::{DiGraph, NodeIndex, UnGraph};

use super::field::Rows;

pub(super) struct Blocks {
    /// The square blocks on the diagonal.
    pub diagonal: Vec<Rows>,
    /// Whether the columns were permuted by an odd number of exchanges.
    pub is_odd: bool,
}

impl Blocks {
    /// `None` if the places of its zeros alone make the square matrix singular.
    pub fn of(rows: &Rows) -> Option<Self> {
        let order = rows.len();
        let places = (0..order).flat_map(|row| (0..order).map(move |column| (row, column)));
        let filled: Vec<(usize, usize)> =
            places.filter(|&(row, column)| !rows[row][column].is_zero()).collect();
        if filled.len() == order * order {
            return Some(Self { diagonal: vec![rows.clone()], is_odd: false });
        }
        let mut pairs =
            UnGraph::<(), (), usize>::from_edges(filled.iter().map(|&(row, column)| (row, order + column)));
        (pairs.node_count()..2 * order).for_each(|_| _ = pairs.add_node(()));
        let matching = maximum_matching(&pairs);
        let mate = |node: usize| Some(matching.mate(NodeIndex::new(node))?.index());
        let columns: Vec<usize> = (0..order).map(|row| Some(mate(row)? - order)).collect::<Option<_>>()?;
        let edges = filled.iter().filter_map(|&(row, column)| Some((row, mate(order + column)?)));
        let block = |members: Vec<NodeIndex<usize>>| {
            let row = |at: &NodeIndex<usize>| {
                members.iter().map(|other| rows[at.index()][columns[other.index()]].clone()).collect()
            };
            members.iter().map(row).collect()
        };
        let inversions = (0..order).flat_map(|row| {
            columns[..row].iter().filter({
                let own = columns[row];
                move |earlier| **earlier > own
            })
        });
        let diagonal =
            kosaraju_scc(&DiGraph::<(), (), usize>::from_edges(edges)).into_iter().map(block).collect();
        Some(Self { diagonal, is_odd: inversions.count() % 2 == 1 })
    }
}
