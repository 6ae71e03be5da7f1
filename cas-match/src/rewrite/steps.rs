//! Counts rewriting steps, and says which rules are to blame when they do not end.

use std::fmt;

use rustc_hash::FxHashMap;

use crate::Replacement;
use crate::pattern::Name;

/// A spent limit is blamed on the rules of this many last steps.
const RECENT_STEPS: usize = 100;

/// Why rewriting stopped without a result.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RewriteError {
    /// A term led back to itself, so rewriting would never end.
    Cycle {
        /// The rules applied on the way round.
        rules: Vec<String>,
    },
    /// More steps were needed than allowed.
    StepLimit {
        /// The number allowed.
        limit: usize,
        /// The rules applied in the last steps.
        rules: Vec<String>,
    },
    /// A rule put a sequence where there is no argument list to splice it into.
    SplicedRoot {
        /// That rule.
        rule: String,
    },
}

impl fmt::Display for RewriteError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Cycle { rules } => write!(f, "these rules run in a circle: {}", rules.join(", ")),
            Self::StepLimit { limit, rules } => {
                write!(f, "rewriting did not end in {limit} steps; the last rules were: {}", rules.join(", "))
            }
            Self::SplicedRoot { rule } => write!(f, "the rule {rule} turned the whole term into a sequence"),
        }
    }
}

impl std::error::Error for RewriteError {}

pub(crate) struct Steps {
    limit: usize,
    /// The steps taken on earlier terms.
    start: usize,
    pub done: usize,
    /// For each rule, by the address of its name: when it was last applied.
    last_use: FxHashMap<usize, (usize, Name)>,
}

impl Steps {
    pub fn new(limit: usize) -> Self {
        Self { limit, start: 0, done: 0, last_use: FxHashMap::default() }
    }

    /// Grants the whole limit again, for another term.
    pub fn renew(&mut self) {
        self.start = self.done;
    }

    #[inline]
    pub fn record(&mut self, rule: &Name) -> Result<(), RewriteError> {
        self.last_use.entry(rule.as_ptr().addr()).or_insert_with(|| (0, rule.clone())).0 = self.done;
        self.done += 1;
        if self.done - self.start <= self.limit {
            return Ok(());
        }
        let rules = self.rules_since(self.done.saturating_sub(RECENT_STEPS));
        Err(RewriteError::StepLimit { limit: self.limit, rules })
    }

    fn rules_since(&self, step: usize) -> Vec<String> {
        let mut uses: Vec<_> =
            self.last_use.values().filter(|(last, _)| *last >= step.max(self.start)).collect();
        uses.sort();
        uses.into_iter().map(|(_, name)| name.to_string()).collect()
    }

    /// The error for meeting again the term that was there after `step` steps.
    pub fn cycle_since(&self, step: usize) -> RewriteError {
        RewriteError::Cycle { rules: self.rules_since(step) }
    }

    /// The result of the last step as a whole term.
    pub fn whole<T>(&self, replacement: Replacement<T>) -> Result<T, RewriteError> {
        let last_rule = || self.rules_since(self.done.saturating_sub(1)).pop().unwrap_or_default();
        replacement.into_term().ok_or_else(|| RewriteError::SplicedRoot { rule: last_rule() })
    }
}
