//! An expression together with the steps that led to it.

use cas_core::{Expr, Result, View, budget};
use cas_rules::{PlainHost, RuleSet, Step};

#[derive(Clone)]
pub(crate) struct Derivation {
    pub expr: Expr,
    pub steps: Vec<Step>,
}

impl Derivation {
    pub fn of(expr: &Expr) -> Self {
        Self { expr: expr.clone(), steps: Vec::new() }
    }

    /// Runs a public entry point: within the budget, and with its steps added to `steps`.
    pub fn run(
        expr: &Expr,
        steps: Option<&mut Vec<Step>>,
        work: impl FnOnce(Self) -> Result<Self>,
    ) -> Result<Expr> {
        let done = budget::guard(|| work(Self::of(expr)))?;
        steps.into_iter().for_each(|steps| steps.extend_from_slice(&done.steps));
        Ok(done.expr)
    }

    /// Applies the rules to a fixed point in every part that commutes; they are not true of the others.
    pub fn rewrite(mut self, rules: &RuleSet) -> Result<Self> {
        let mut fault = None;
        self.expr = self.expr.replace(|part| {
            let result = part.is_commutative().then(|| rules.rewrite(part, Some(&mut self.steps)))?;
            Some(result.map_err(|error| fault = Some(error)).unwrap_or_else(|()| part.clone()))
        });
        fault.map_or(Ok(self), Err)
    }

    /// Applies the rules once to each part that is not inside a function or a radical.
    pub fn rewrite_surface(mut self, rules: &RuleSet) -> Self {
        self.expr = self.expr.replace(|part| {
            if part.is_commutative()
                && let Some((rule, result)) = rules.apply(part, &mut PlainHost::default())
            {
                self.steps.push(rule.step(part.clone(), result.clone()));
                return Some(result);
            }
            (!is_arithmetic(part)).then(|| part.clone())
        });
        self
    }

    /// Takes a step that an algorithm makes.
    pub fn step(mut self, name: &str, explanation: &str, result: Expr) -> Self {
        if result != self.expr {
            self.steps.push(Step::new(name, explanation, self.expr.clone(), result.clone()));
        }
        Self { expr: result, ..self }
    }

    /// Goes on with `next`, which starts from this one's expression.
    pub fn then(mut self, next: Self) -> Self {
        self.steps.extend(next.steps);
        Self { expr: next.expr, ..self }
    }
}

/// Whether `expr` is a sum, a product or a whole power.
pub(crate) fn is_arithmetic(expr: &Expr) -> bool {
    match expr.view() {
        View::Add(_) | View::Mul(_) => true,
        View::Pow(_, exponent) => exponent.is_integer(),
        _ => false,
    }
}
