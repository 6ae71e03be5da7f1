//! The planner. It builds a graph of values and the ways to compute each, and then chooses among the ways.
//!
//! Its limits count work and not time, so a plan is the same on every run.

mod choose;
mod rewrite;
mod split;

use std::collections::BTreeSet;

use cas_core::functions::{INVERSE, TRANSPOSE};
use cas_core::{Error, Expr, Result, Symbol, budget};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::formula::naive_flops;
use crate::kernels::{Routine, Signature};
use crate::values::{Id, Term, Values};
use crate::{Kernels, Plan};

/// So many calls are tried before no more identities are applied. The other limits are multiples of it.
pub(crate) const EFFORT: usize = 80_000;

/// One way to compute a value.
pub(crate) struct Way {
    pub result: Id,
    pub needs: SmallVec<[Id; 4]>,
    pub cost: f64,
    pub action: Action,
}

pub(crate) enum Action {
    /// An input, an identity or a zero.
    Given,
    /// It equals the value that it needs.
    Same,
    /// It comes out of the factorization that yields the value that it needs.
    Beside,
    /// The routine with this index computes these terms, or factors their one operand.
    Call(usize, Box<[Term]>),
}

pub(crate) struct Graph<'a> {
    kernels: &'a Kernels,
    pub values: Values,
    pub ways: Vec<Way>,
    pub routines: Vec<Routine>,
    /// The cheapest routine for each kind of call.
    cheapest: FxHashMap<Signature, Option<usize>>,
    /// The values that some way needs, in the order in which they came up.
    needed: Vec<Id>,
    is_needed: Vec<bool>,
    work: usize,
    effort: usize,
    /// The inputs that the formulas add in transposed form.
    added_transposes: Vec<Symbol>,
}

impl Graph<'_> {
    fn need(&mut self, id: Id) {
        self.is_needed.resize(self.values.count(), false);
        if !std::mem::replace(&mut self.is_needed[id.index()], true) {
            self.needed.push(id);
        }
    }

    fn add(&mut self, result: Id, needs: SmallVec<[Id; 4]>, action: Action) {
        /// Prefers fewer calls where the flops are equal.
        const COST_OF_A_CALL: f64 = 1.0 / 64.0;
        if needs.contains(&result) {
            return;
        }
        needs.iter().for_each(|id| self.need(*id));
        let cost = match action {
            Action::Call(routine, _) => self.routines[routine].flops.to_f64() + COST_OF_A_CALL,
            _ => 0.0,
        };
        self.ways.push(Way { result, needs, cost, action });
    }

    /// Every needed value gets its ways. Identities are applied to the oldest values first, while the work lasts.
    fn grow(&mut self) {
        let (mut split, mut rewritten) = (0, 0);
        loop {
            budget::tick();
            if let Some(&id) = self.needed.get(split) {
                self.split(id);
                split += 1;
            } else if rewritten < split && self.work < self.effort {
                self.rewrite(self.needed[rewritten]);
                rewritten += 1;
            } else {
                return;
            }
        }
    }
}

fn added_transposes(formula: &Expr) -> impl Iterator<Item = Symbol> {
    let terms = formula.postorder().filter(|part| part.is_sum()).flat_map(Expr::terms);
    terms.filter_map(|term| term.factors().last()?.args_of(TRANSPOSE)?[0].as_symbol())
}

impl Kernels {
    /// The cheapest sequence of calls that the search finds for these assignments, each a symbol and a formula.
    ///
    /// In later formulas, the symbol of an assignment stands for its result; give it a matrix type for that.
    pub fn plan(&self, assignments: &[(Expr, Expr)]) -> Result<Plan> {
        self.plan_within(assignments, EFFORT)
    }

    pub(crate) fn plan_within(&self, assignments: &[(Expr, Expr)], effort: usize) -> Result<Plan> {
        budget::guard(|| {
            let mut values = Values::default();
            let mut inputs = BTreeSet::new();
            for (place, (_, formula)) in assignments.iter().enumerate() {
                let is_input = |symbol: &Symbol| {
                    assignments[..place].iter().all(|(target, _)| target.as_symbol() != Some(*symbol))
                };
                inputs.extend(formula.free_symbols().into_iter().filter(is_input));
                let inverted = formula.postorder().filter_map(|part| part.args_of(INVERSE)?[0].as_symbol());
                values.nonsingular.extend(inverted.filter(is_input));
            }
            let mut outputs: Vec<(&'static str, Id)> = Vec::new();
            for (target, formula) in assignments {
                let name = target
                    .as_symbol()
                    .ok_or_else(|| Error::domain(format!("{target} is not a name")))?
                    .name();
                if outputs.iter().any(|output| output.0 == name) {
                    return Err(Error::domain(format!("{name} is assigned twice")));
                }
                let value = values.read(formula)?;
                values.named.insert(target.clone(), value);
                outputs.push((name, value));
            }
            let scalars = values.scalars.iter().map(|scalar| scalar.1);
            let roots: Vec<Id> = scalars.chain(outputs.iter().map(|output| output.1)).collect();
            let mut graph = Graph {
                kernels: self,
                values,
                ways: Vec::new(),
                routines: Vec::new(),
                cheapest: FxHashMap::default(),
                needed: Vec::new(),
                is_needed: Vec::new(),
                work: 0,
                effort,
                added_transposes: assignments
                    .iter()
                    .flat_map(|(_, formula)| added_transposes(formula))
                    .collect(),
            };
            roots.iter().for_each(|root| graph.need(*root));
            graph.grow();
            let ways =
                choose::ways(&graph, &roots).ok_or_else(|| Error::unsupported("no kernels compute this"))?;
            let naive = Expr::sum(assignments.iter().map(|(_, formula)| naive_flops(formula)));
            Plan::new(
                &graph,
                &ways,
                inputs.into_iter().collect(),
                &outputs,
                naive.as_rational().cloned().unwrap_or_default(),
            )
        })
    }
}
