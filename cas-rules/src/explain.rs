//! Says why a rule does not apply.

use cas_core::pattern::{explain, value_to_expr};
use cas_core::{Expr, Syntax};

use crate::template::Frame;
use crate::{Host, RuleSet};

impl RuleSet {
    /// In a sentence, why the rule called `name` does not change the whole of `subject`, or else what it
    /// gives. `None` if there is no such rule.
    pub fn why_not(&self, name: &str, subject: &Expr, host: &mut dyn Host, syntax: Syntax) -> Option<String> {
        let (matcher, rule) = self.with_matchers().find(|(_, rule)| rule.name() == name)?;
        if let Some(mismatch) = matcher.why_not(subject) {
            return Some(explain(&mismatch, syntax));
        }
        // Of all matches, the first of those that get furthest is the one to report.
        let mut furthest: Option<(usize, String)> = None;
        let mut matches = matcher.matches(subject);
        while let Some(bindings) = matches.advance() {
            let outcome =
                rule.body.attempt(Frame::new(&bindings, rule.variables.len(), Some((self, &mut *host))));
            host.abandon();
            let (reached, fault) = match outcome {
                Ok(result) if result != *subject => {
                    return Some(format!("the rule applies, and gives {}", result.to_text(syntax)));
                }
                Ok(_) => (usize::MAX, "the right side is the subject itself".into()),
                Err(at) => (
                    at,
                    rule.body
                        .sources
                        .get(at)
                        .map_or("the right side has no value".into(), |text| format!("{text} fails")),
                ),
            };
            if furthest.as_ref().is_none_or(|(earlier, _)| reached > *earlier) {
                let found = bindings.to_substitution();
                let written = found.iter().filter(|(name, _)| !name.contains(' '));
                let values: Vec<_> = written
                    .map(|(name, value)| format!("{name} = {}", value_to_expr(value).to_text(syntax)))
                    .collect();
                furthest = Some((
                    reached,
                    if values.is_empty() { fault } else { format!("{fault} for {}", values.join(", ")) },
                ));
            }
        }
        furthest.map(|(_, sentence)| sentence)
    }
}
