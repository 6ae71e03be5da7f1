//! Matching, rewriting and derivations.

use std::fmt::Write;

use cas_core::functions::RULE;
use cas_core::pattern::{explain, value_to_expr};
use cas_core::syntax::{Ast, Scope};
use cas_core::{Error, Expr, Result, budget};
use cas_simplify::pack::{PlainHost, RuleSet};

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
        signature: "why_not(subject, rule)",
        wolfram: "",
        arity: 2..=2,
        help: "Why a rule, a pattern or the loaded rule of this name does not apply to the whole subject.",
        example: ("why_not(f(a, g(b)), f(u_, g(u_)) -> u)", "u would have to be both a and b"),
        run: Run::Values(|evaluator, args| {
            why_not(evaluator, &args[0], &args[1]).map(|text| Expr::text(&text))
        }),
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
    let matcher = RuleSet::new(&[]).matcher(pattern)?;
    let mut found = Vec::new();
    for substitution in matcher.matches(subject) {
        budget::reserve(found.len() as f64 * BYTES_PER_MATCH, "the list of matches");
        found.push(Expr::list(
            substitution.iter().map(|(name, value)| RULE.call([Expr::symbol(name), value_to_expr(value)])),
        ));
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

fn why_not(evaluator: &Evaluator, subject: &Expr, rule: &Expr) -> Result<String> {
    let (syntax, mut given) = (evaluator.syntax(), RuleSet::new(&[]));
    let ask = |rules: &RuleSet, name| rules.why_not(name, subject, &mut PlainHost::default(), syntax);
    let name = rule.as_symbol().filter(|_| rule.as_wildcard().is_none()).map(|symbol| symbol.name());
    if let Some(name) = rule.as_text().or(name) {
        let unknown = || Error::domain(format!("no rule called `{name}` is loaded"));
        return ask(&evaluator.session.rules, name).ok_or_else(unknown);
    }
    if let Some([left, right]) = rule.args_of(RULE) {
        given.add("", left, right)?;
        return Ok(ask(&given, "").unwrap_or_default());
    }
    let mismatch = given.matcher(rule)?.why_not(subject);
    Ok(mismatch.map_or_else(|| "the pattern matches".into(), |mismatch| explain(&mismatch, syntax)))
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

#[cfg(test)]
mod tests {
    use crate::Session;

    fn answer(session: &mut Session, statement: &str) -> String {
        match session.execute(statement) {
            Ok(value) => value
                .map(|value| value.as_text().map_or_else(|| value.to_string(), str::to_owned))
                .unwrap_or_default(),
            Err(error) => error.to_string(),
        }
    }

    #[test]
    fn patterns_have_all_their_forms_in_the_calculator() {
        let mut session = Session::new();
        session.load_rules("my.rules", "root: f(n_) -> sqrt(n)  if n > 0").unwrap();
        for name in ["A", "B", "K"] {
            answer(&mut session, &format!("declare({name}, noncommutative)"));
        }
        for (statement, expected) in [
            ("matches(cos(y), either(sin(u_), cos(u_)))", "[[u -> y]]"),
            ("matches(f(1, 5, a, 3), f(___, each(n_, _ > 2), ___))", "[[n -> 5], [n -> 3]]"),
            ("matches(sin(sin(x)), F_(F_(u_)))", "[[F -> sin, u -> x]]"),
            ("matches(sin(log(x)), inside(C_, log(u_)))", "[[C -> sin(_), u -> x]]"),
            ("rewrite(g(-x), F_(-u_) -> F(u))", "g(x)"),
            ("rewrite(f(g(abs(x))), f(inside(C_, abs(u_))) -> [C(u), C(-u)])", "[g(x), g(-x)]"),
            ("rewrite(2*B*A*B*K, A*B -> K)", "2*B*K**2"),
            ("rewrite(B*A, A*B -> K)", "B*A"),
            ("rewrite(A + B + K, A + B -> 0)", "K"),
            ("rewrite(2*K*g(A)*f(B)*A, ordered(g(u_), f(v_)) -> u + v)", "2*K*(A + B)*A"),
            ("rewrite(f(B)*g(A), ordered(g(u_), f(v_)) -> 0)", "f(B)*g(A)"),
            ("why_not(f(a), f(each(n_, integer)))", "a fails the test integer of n_"),
            ("why_not(f(a), f(u_))", "the pattern matches"),
            ("why_not(f(a), f(u_) -> f(u))", "the right side is the subject itself for u = a"),
            ("why_not(f(-1), root)", "the condition n > 0 fails for n = -1"),
            ("why_not(f(1), 'other')", "no rule called `other` is loaded"),
        ] {
            assert_eq!(answer(&mut session, statement), expected, "{statement}");
        }
    }
}
