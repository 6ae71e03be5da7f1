//! Rewriting everywhere, children first, until no rule applies.

use cas_core::{Error, Expr, Result, budget};
use cas_match::{Bindings, RewriteError, Traversal};

use crate::{PlainHost, RuleSet, Step};

const MOST_STEPS: usize = 100_000;
/// A rule that keeps growing its subject is stopped when it has added so many levels, or written so many
/// operands. It would take far too long to reach the limit on steps.
const MOST_LEVELS: usize = 2_000;
const MOST_OPERANDS: usize = 20_000_000;

impl RuleSet {
    /// The fixed point of the rules on `subject`. Each application is added to `steps`.
    ///
    /// Rules that go round in a cycle, or on without end, are a `limit` error that names them.
    pub fn rewrite(&self, subject: &Expr, mut steps: Option<&mut Vec<Step>>) -> Result<Expr> {
        let (mut operands, mut last) = (0, None);
        let right_side = |index: usize, term: &Expr, bindings: &Bindings<'_, Expr>| {
            let rule = &self.rules[index];
            let result =
                rule.fire(bindings, self, &mut PlainHost::default()).filter(|result| result != term)?;
            operands += result.args().iter().map(|arg| 1 + arg.args().len()).sum::<usize>();
            if operands > MOST_OPERANDS || result.depth() > subject.depth() + MOST_LEVELS {
                budget::refuse(endless("reach no fixed point", vec![rule.name().into()]));
            }
            steps.iter_mut().for_each(|steps| steps.push(rule.step(term.clone(), result.clone())));
            Some(last.insert(result).clone())
        };
        let mut normalizer = self.replacer.normalizer(Traversal::Innermost, MOST_STEPS);
        budget::guard(|| Ok(normalizer.normalize_with(subject, right_side)))?.map_err(|fault| {
            match (fault, last) {
                (RewriteError::Cycle { rules }, Some(last)) => {
                    endless(&format!("come back to {last}"), rules)
                }
                (RewriteError::StepLimit { rules, .. }, _) => endless("reach no fixed point", rules),
                (other, _) => Error::limit(other.to_string()),
            }
        })
    }
}

fn endless(what: &str, mut rules: Vec<String>) -> Error {
    rules.sort_unstable();
    rules.dedup();
    Error::limit(format!("the rules {what}: {}", rules.join(", ")))
}
