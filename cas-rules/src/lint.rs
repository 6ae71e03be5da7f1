//! What is suspect in packs that load without a fault: rules that never apply, and functions that nothing calls.

use cas_core::pattern::WildcardKind;
use cas_core::{Expr, Func, Function};
use cas_match::Matcher;
use petgraph::graphmap::DiGraphMap;
use petgraph::visit::{Dfs, Walker};

use crate::template::Template;
use crate::{Rule, RuleSet};

impl Rule {
    /// The function that the rule is for, if its left side is a call.
    fn head(&self) -> Option<Function> {
        if let Some(Func::Function(function)) = self.left.func() { Some(function) } else { None }
    }

    fn callees(&self) -> impl Iterator<Item = Function> {
        self.body
            .parts()
            .filter_map(|part| if let Template::Hosted(callee, _) = part { Some(*callee) } else { None })
    }

    /// Whether every match that passes the guards gives a result.
    fn is_total(&self) -> bool {
        let has_value = |part: &Template| {
            !matches!(part, Template::Builtin(..) | Template::Hosted(..) | Template::Control(..))
        };
        self.body.statements.is_empty()
            && self.body.parts().all(has_value)
            && !has_form(&self.left, &["either"])
    }

    /// Whether this rule, with its `matcher`, takes every subject that `later` takes.
    fn shadows(&self, matcher: &Matcher<Expr>, later: &Self) -> bool {
        if self.left == later.left {
            return self.guards.iter().all(|guard| later.guards.contains(guard));
        }
        // Where each of its wildcards stands for one term, the later left side is its own most general subject.
        let is_flexible = |part: &Expr| part.as_wildcard().is_some_and(|(_, kind)| kind != WildcardKind::One);
        self.guards.is_empty()
            && !has_form(&self.left, &["except", "each"])
            && !has_form(&later.left, &["sequence", "repeated", "default"])
            && !later.left.any(is_flexible)
            && matcher.is_match(&later.left)
    }
}

fn has_form(left: &Expr, forms: &[&str]) -> bool {
    left.any(|part| matches!(part.func(), Some(Func::Function(head)) if forms.contains(&head.name())))
}

impl RuleSet {
    /// A line `name:line: cause` for each rule that an earlier one shadows.
    /// Of the functions `exhaustive`, every match counts, so none is shadowed.
    pub fn warnings(&self, exhaustive: &[&str]) -> Vec<String> {
        let total: Vec<_> =
            self.with_matchers().enumerate().filter(|(_, (_, rule))| rule.is_total()).collect();
        let mut warnings = Vec::new();
        for (index, rule) in self.rules.iter().enumerate() {
            let mut warn =
                |cause: String| warnings.push(format!("{}:{}: {cause}", rule.place.0, rule.place.1));
            let mut earlier = total.iter().take_while(|(place, _)| *place < index).map(|(_, pair)| pair);
            if rule.head().is_none_or(|head| !exhaustive.contains(&head.name()))
                && let Some((_, first)) = earlier.find(|(matcher, first)| first.shadows(matcher, rule))
            {
                warn(format!("`{}` never applies, since `{}` comes first", rule.name, first.name));
            }
        }
        warnings
    }

    /// Which of the packs' functions call which.
    fn call_graph(&self) -> DiGraphMap<Function, (), rustc_hash::FxBuildHasher> {
        let calls = self
            .rules
            .iter()
            .filter_map(|rule| rule.head().map(|head| rule.callees().map(move |callee| (head, callee))));
        calls.flatten().collect()
    }

    /// The declared functions that no chain of calls from `entry_points` reaches.
    pub fn unreachable_from(&self, entry_points: &[&str]) -> Vec<&'static str> {
        let mut graph = self.call_graph();
        let roots: Vec<Function> =
            entry_points.iter().map(|name| graph.add_node(Function::undefined(name))).collect();
        let reached: Vec<Function> =
            roots.into_iter().flat_map(|root| Dfs::new(&graph, root).iter(&graph)).collect();
        self.functions
            .iter()
            .filter(|function| !reached.contains(function))
            .map(|function| function.name())
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_shadowed_rule_is_named() {
        let pack = "any: f(u_) -> u\nsine: f(sin(u_)) -> 0\nlong: f(u__) -> 1\nsome: g(u_) -> u if u > 0\n\
            other: g(u_) -> 1\nagain: g(u_) -> 2 if u > 0, real(u)\nfailing: h(u_) -> numerator(u)\nnext: h(u_) -> 0";
        assert_eq!(
            RuleSet::embedded(&[("own", pack)], &[]).warnings(&[]),
            [
                "own:2: `sine` never applies, since `any` comes first",
                "own:6: `again` never applies, since `some` comes first"
            ]
        );
    }

    #[test]
    fn a_function_that_nothing_calls_is_found() {
        let pack = "function f, g, h\nof_f: f(u_) -> g(u)\nof_g: g(u_) -> u\nof_h: h(u_) -> f(u)";
        assert_eq!(RuleSet::embedded(&[("own", pack)], &[]).unreachable_from(&["f"]), ["h"]);
    }
}
