//! Matching, rewriting and derivations.

use std::fmt::Write;

use cas_core::functions::RULE;
use cas_core::syntax::{Ast, Scope};
use cas_core::{Error, Expr, Result, budget};
use cas_match::{Matcher, Value};
use cas_simplify::pack::RuleSet;

use super::{Command, Run};
use crate::session::Evaluator;

pub(super) const COMMANDS: &[Command] = &[
    Command {
        signature: "matches(subject, pattern)",
        wolfram: "",
        arity: 2..=2,
        help: "Every match of the whole subject, each as a list of the wildcards' values.",
        example: ("matches(x*y, a_*b_)", "[[a -> x, b -> y], [a -> y, b -> x]]"),
        run: Run::Values(|_, args| matches(&args[0], &args[1])),
    },
    Command {
        signature: "rewrite(expr, left -> right, ...)",
        wolfram: "ReplaceRepeated",
        arity: 1..=usize::MAX,
        help: "Applies the rules everywhere until none applies. Without rules, it applies the loaded packs.",
        example: ("rewrite(log(x*y*z), log(a_*b_) -> log(a) + log(b))", "log(x) + log(y) + log(z)"),
        run: Run::Values(rewrite),
    },
    Command {
        signature: "steps(call)",
        wolfram: "",
        arity: 1..=1,
        help: "The derivation of an integral, a simplification or a rewrite, rule by rule.",
        example: ("steps(rewrite(f(a), f(u_) -> u^2))", "1. f(u_) -> u**2\n   f(a) = a**2\nResult: a**2"),
        run: Run::Held(steps),
    },
];

fn matches(subject: &Expr, pattern: &Expr) -> Result<Expr> {
    const BYTES_PER_MATCH: f64 = 1000.0;
    let matcher = Matcher::new(pattern.to_pattern(&|_, wildcard| wildcard)?);
    let mut found = Vec::new();
    for substitution in matcher.map_err(|fault| Error::domain(fault.to_string()))?.matches(subject) {
        budget::reserve(found.len() as f64 * BYTES_PER_MATCH, "the list of matches");
        found.push(Expr::list(substitution.iter().map(|(name, value)| {
            let value = if let Value::Term(term) = value { term.clone() } else { Expr::list(value.terms()) };
            RULE.call([Expr::symbol(name), value])
        })));
    }
    Ok(Expr::list(found))
}

fn rewrite(evaluator: &mut Evaluator, args: &[Expr]) -> Result<Expr> {
    let mut given = RuleSet::new(&[]);
    for rule in args[1..].iter().flat_map(|arg| arg.as_items().unwrap_or(std::slice::from_ref(arg))) {
        let Some([left, right]) = rule.args_of(RULE) else {
            return Err(Error::domain(format!("expected a rule `left -> right`, found {rule}")));
        };
        given.add(&rule.to_text(evaluator.syntax()), left, right)?;
    }
    let rules = if args.len() > 1 { &given } else { &evaluator.session.rules };
    rules.rewrite(&args[0], evaluator.steps.as_mut())
}

fn steps(evaluator: &mut Evaluator, args: &[Ast]) -> Result<Expr> {
    let outer = evaluator.steps.replace(Vec::new());
    let result = args[0].evaluate(evaluator);
    let steps = std::mem::replace(&mut evaluator.steps, outer).unwrap_or_default();
    let (syntax, mut text) = (evaluator.syntax(), String::new());
    for (number, step) in (1..).zip(&steps) {
        let (indent, label) = ("  ".repeat(step.depth), format!("{number}. "));
        let separator = if step.explanation.is_empty() { "" } else { ": " };
        let (before, after) = (step.before.to_text(syntax), step.after.to_text(syntax));
        _ = writeln!(text, "{indent}{label}{}{separator}{}", step.rule, step.explanation);
        if before != after {
            _ = writeln!(text, "{indent}{}{before} = {after}", " ".repeat(label.len()));
        }
    }
    Ok(Expr::text(&format!("{text}Result: {}", result?.to_text(syntax))))
}
