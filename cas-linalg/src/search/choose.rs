//! Chooses one way for each value, so that the whole costs little.
//!
//! Without sharing, the cheapest ways are shortest paths in the graph (Knuth, 1977). Sharing is a local search over
//! a list of values that are computed first, and are free from then on.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use cas_core::budget;

use super::{Graph, Way};
use crate::values::Id;

/// The search for shared values ends after pricing so many ways for each unit of effort.
const SHARING_WORK: usize = 80;
/// Sharing a value that costs less than this part of the whole is not tried.
const NEGLIGIBLE: f64 = 1e-4;

#[derive(Clone)]
struct Choice {
    /// What each value costs, with every use of an operand paid anew. It is 0 once the value is computed.
    cost: Vec<f64>,
    way: Vec<u32>,
}

struct Chooser<'a> {
    ways: &'a [Way],
    roots: &'a [Id],
    /// The ways that need each value.
    users: Vec<Vec<u32>>,
    work: usize,
}

/// The ways to compute the roots, each after those that it needs.
pub(super) fn ways<'a>(graph: &'a Graph, roots: &[Id]) -> Option<Vec<&'a Way>> {
    let count = graph.values.count();
    let mut chooser = Chooser { ways: &graph.ways, roots, users: vec![Vec::new(); count], work: 0 };
    let mut start = Choice { cost: vec![f64::INFINITY; count], way: vec![0; count] };
    let mut given = Vec::new();
    for (index, way) in (0..).zip(&graph.ways) {
        way.needs.iter().for_each(|id| chooser.users[id.index()].push(index));
        if way.needs.is_empty() {
            (start.cost[way.result.index()], start.way[way.result.index()]) = (0.0, index);
            given.push(way.result);
        }
    }
    chooser.lower(&mut start, given);
    if roots.iter().any(|root| start.cost[root.index()].is_infinite()) {
        return None;
    }
    let best = chooser.share(&start, SHARING_WORK * graph.effort);
    Some(chooser.schedule(&best, roots).into_iter().map(|index| &graph.ways[index]).collect())
}

impl Chooser<'_> {
    /// Passes on that these values have become cheaper.
    fn lower(&mut self, choice: &mut Choice, values: Vec<Id>) {
        // Costs are not negative, so their bits are in their order.
        let mut queue: BinaryHeap<_> = values.into_iter().map(|id| Reverse((0, id))).collect();
        while let Some(Reverse((bits, id))) = queue.pop() {
            if bits != choice.cost[id.index()].to_bits() {
                continue;
            }
            budget::tick();
            self.work += self.users[id.index()].len();
            for &index in &self.users[id.index()] {
                let way = &self.ways[index as usize];
                let cost = way.needs.iter().fold(way.cost, |cost, need| cost + choice.cost[need.index()]);
                if cost < choice.cost[way.result.index()] {
                    (choice.cost[way.result.index()], choice.way[way.result.index()]) = (cost, index);
                    queue.push(Reverse((cost.to_bits(), way.result)));
                }
            }
        }
    }

    /// The chosen ways that lead to the goals, in an order in which they can run.
    fn schedule(&self, choice: &Choice, goals: &[Id]) -> Vec<usize> {
        let (mut order, mut seen) = (Vec::new(), rustc_hash::FxHashSet::default());
        let mut todo: Vec<(Id, bool)> = goals.iter().rev().map(|goal| (*goal, false)).collect();
        while let Some((id, is_ready)) = todo.pop() {
            let index = choice.way[id.index()] as usize;
            if is_ready {
                order.push(index);
            } else if seen.insert(id) {
                todo.push((id, true));
                todo.extend(self.ways[index].needs.iter().rev().map(|need| (*need, false)));
            }
        }
        order
    }

    /// Computes the value as now chosen, which fixes the ways of all that it needs and makes them free.
    fn compute(&mut self, choice: &mut Choice, id: Id) {
        let mut fixed: Vec<Id> =
            self.schedule(choice, &[id]).into_iter().map(|way| self.ways[way].result).collect();
        fixed.retain(|id| std::mem::replace(&mut choice.cost[id.index()], 0.0) > 0.0);
        self.lower(choice, fixed);
    }

    /// Computes the values and then the roots, and gives the true cost of what the roots need.
    fn finish(&mut self, choice: &mut Choice, values: &[Id]) -> f64 {
        for &id in values.iter().chain(&self.roots[..self.roots.len().saturating_sub(1)]) {
            self.compute(choice, id);
        }
        self.schedule(choice, self.roots).into_iter().map(|way| self.ways[way].cost).sum()
    }

    fn estimate(&self, choice: &Choice) -> f64 {
        self.roots.iter().map(|root| choice.cost[root.index()]).sum()
    }

    /// Keeps inserting into the list the value that saves most, at the end if possible, or else further ahead.
    /// The values of the best plan so far are tried before all others.
    fn share(&mut self, start: &Choice, limit: usize) -> Choice {
        let (mut shared, mut best) = (Vec::new(), start.clone());
        let mut least = self.finish(&mut best, &[]);
        let (mut place, mut tries_all) = (0, false);
        while self.work < limit {
            let mut before = start.clone();
            shared[..place].iter().for_each(|id| self.compute(&mut before, *id));
            let (estimate, mut winner) = (self.estimate(&before), None);
            let candidates: Vec<Id> = match tries_all {
                true => (0..before.cost.len()).map(Id::at).collect(),
                false => {
                    self.schedule(&best, self.roots).into_iter().map(|way| self.ways[way].result).collect()
                }
            };
            for id in candidates {
                let cost = before.cost[id.index()];
                if cost < least * NEGLIGIBLE || cost >= estimate || self.work >= limit {
                    continue;
                }
                let mut trial = before.clone();
                self.work += trial.cost.len() / 16;
                self.compute(&mut trial, id);
                // A value that is used once saves no more than it costs.
                if estimate - self.estimate(&trial) <= cost * (1.0 + NEGLIGIBLE) {
                    continue;
                }
                let total = self.finish(&mut trial, &shared[place..]);
                if total < least {
                    (least, best, winner) = (total, trial, Some(id));
                }
            }
            match winner {
                Some(id) => {
                    shared.insert(place, id);
                    (place, tries_all) = (shared.len(), false);
                }
                None if place > 0 => place -= 1,
                None if tries_all => break,
                None => (place, tries_all) = (shared.len(), true),
            }
        }
        best
    }
}
