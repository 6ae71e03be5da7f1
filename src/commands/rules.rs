//! Matching, rewriting and derivations.

use cas_core::functions::RULE;
use cas_core::pattern::{explain, value_to_expr};
use cas_core::syntax::Scope;
use cas_core::{Error, Expr, Result, budget};
use cas_simplify::pack::{PlainHost, RuleSet};

use super::flattened;
use super::types::Rest;
use crate::session::Evaluator;

commands! {
    /// Every match of the whole subject, each as a list of the wildcards' values.
    pub fn matches(subject: Expr, pattern: Expr) -> Vec<Expr> { all_matches(&subject, &pattern) }
        .example("matches(x*y, a_*b_)", "[[a -> x, b -> y], [a -> y, b -> x]]");

    /// Applies the rules left -> right everywhere until none applies. Without rules, it applies the loaded packs.
    pub fn rewrite(&mut evaluator, f: Expr, rule: Rest<Expr>) -> Expr { rewritten(evaluator, &f, &rule) }
        .wolfram(&["ReplaceRepeated"])
        .example("rewrite(log(x*y*z), log(a_*b_) -> log(a) + log(b))", "log(x) + log(y) + log(z)");

    /// Why a rule, a pattern or the loaded rule of this name does not apply to the whole subject.
    pub fn why_not(&mut evaluator, subject: Expr, rule: Expr) -> String { reason(evaluator, &subject, &rule) }
        .example("why_not(f(a, g(b)), f(u_, g(u_)) -> u)", "u would have to be both a and b");
}

fn all_matches(subject: &Expr, pattern: &Expr) -> Result<Vec<Expr>> {
    const BYTES_PER_MATCH: f64 = 1000.0;
    let matcher = RuleSet::new(&[]).matcher(pattern)?;
    let mut found = Vec::new();
    for substitution in matcher.matches(subject) {
        budget::reserve(found.len() as f64 * BYTES_PER_MATCH, "the list of matches");
        found.push(Expr::list(
            substitution.iter().map(|(name, value)| RULE.call([Expr::symbol(name), value_to_expr(value)])),
        ));
    }
    Ok(found)
}

fn rewritten(evaluator: &mut Evaluator, f: &Expr, rules: &[Expr]) -> Result<Expr> {
    let mut given = RuleSet::new(&[]);
    for rule in &flattened(rules) {
        let Some([left, right]) = rule.args_of(RULE) else {
            return Err(Error::domain(format!("expected a rule `left -> right`, found {rule}")));
        };
        given.add(&rule.to_text(evaluator.syntax()), left, right)?;
    }
    let rules = if !rules.is_empty() { &given } else { &evaluator.session.rules };
    rules.rewrite(f, evaluator.steps.as_mut())
}

fn reason(evaluator: &Evaluator, subject: &Expr, rule: &Expr) -> Result<String> {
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
