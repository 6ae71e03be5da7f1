//! Rewriting everywhere, children first, until no rule applies.

use cas_core::{Error, Expr, Result, budget};
use rustc_hash::FxHashMap;

use crate::{PlainHost, RuleSet, Step};

const MOST_STEPS: usize = 100_000;
/// How many rewrites may wait for one another; a rule that keeps growing its subject gets here soon.
const DEEPEST: usize = 2_000;

impl RuleSet {
    /// The fixed point of the rules on `subject`. Each application is added to `steps`.
    ///
    /// Rules that go round in a cycle, or on without end, are a `limit` error that names them.
    pub fn rewrite(&self, subject: &Expr, steps: Option<&mut Vec<Step>>) -> Result<Expr> {
        let (normal, open) = (FxHashMap::default(), Vec::new());
        budget::guard(|| Rewriter { rules: self, steps, normal, open, count: 0 }.normalise(subject))
    }
}

struct Rewriter<'a> {
    rules: &'a RuleSet,
    steps: Option<&'a mut Vec<Step>>,
    normal: FxHashMap<Expr, Expr>,
    /// The terms whose replacements are being rewritten, with the rules that replaced them.
    open: Vec<(Expr, &'a str)>,
    count: usize,
}

impl Rewriter<'_> {
    fn normalise(&mut self, subject: &Expr) -> Result<Expr> {
        if let Some(known) = self.normal.get(subject) {
            return Ok(known.clone());
        }
        let args = budget::deeper(|| {
            subject.args().iter().map(|arg| self.normalise(arg)).collect::<Result<Vec<_>>>()
        })?;
        let rebuilt = subject.with_args(&args);
        let normal = if rebuilt == *subject {
            self.at_root(subject)?
        } else {
            budget::deeper(|| self.normalise(&rebuilt))?
        };
        self.normal.insert(subject.clone(), normal.clone());
        Ok(normal)
    }

    fn at_root(&mut self, subject: &Expr) -> Result<Expr> {
        let Some((rule, result)) = self.rules.apply(subject, &mut PlainHost::default()) else {
            return Ok(subject.clone());
        };
        if let Some(start) = self.open.iter().position(|(earlier, _)| earlier == subject) {
            return Err(self.endless(start, &format!("come back to {subject}")));
        }
        self.open.push((subject.clone(), rule.name()));
        self.count += 1;
        if self.count > MOST_STEPS || self.open.len() > DEEPEST {
            return Err(self.endless(self.open.len().saturating_sub(16), "reach no fixed point"));
        }
        if let Some(steps) = &mut self.steps {
            steps.push(rule.step(subject.clone(), result.clone()));
        }
        let normal = budget::deeper(|| self.normalise(&result));
        self.open.pop();
        normal
    }

    fn endless(&self, start: usize, what: &str) -> Error {
        let mut names: Vec<&str> = self.open[start..].iter().map(|(_, name)| *name).collect();
        names.sort_unstable();
        names.dedup();
        Error::limit(format!("the rules {what}: {}", names.join(", ")))
    }
}
