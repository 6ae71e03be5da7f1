//! Derivations, as text, in two dimensions or in LaTeX.

use std::fmt::Write;

use cas_core::functions::{EQUAL, INTEGRAL};
use cas_core::syntax::{Ast, Scope};
use cas_core::{Charset, Error, Expr, Result, Syntax};
use cas_rules::{Step, context};

use super::types::{Held, Text};
use crate::session::Evaluator;

const PRETTY_WIDTH: usize = 100;

commands! {
    /// The derivation of an integral, a simplification or a rewrite, step by step. The format is 'text', 'pretty' or 'latex'.
    fn steps(&mut evaluator, call: Held, format: Option<Text>) -> String { steps(evaluator, &call, format.as_deref()) }
        .example("steps(rewrite(f(a), f(u_) -> u^2))", "1. f(u_) -> u**2\n   f(a) = a**2\nResult: a**2");
}

/// How a session writes its derivations, unless a call says otherwise.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub enum Layout {
    /// A line for each equation, in the session's syntax.
    #[default]
    Text,
    /// In two dimensions, with these characters.
    Pretty(Charset),
    /// As a LaTeX environment.
    Latex,
}

fn steps(evaluator: &mut Evaluator, call: &Ast, format: Option<&str>) -> Result<String> {
    let layout = match format {
        None => evaluator.session.layout,
        Some("text") => Layout::Text,
        Some("pretty") => Layout::Pretty(Charset::Unicode),
        Some("latex") => Layout::Latex,
        Some(other) => {
            return Err(Error::domain(format!("expected 'text', 'pretty' or 'latex', found '{other}'")));
        }
    };
    let outer = evaluator.steps.replace(Vec::new());
    let (result, recorded) = context::with_steps(|| call.evaluate(evaluator));
    let mut steps = std::mem::replace(&mut evaluator.steps, outer).unwrap_or_default();
    steps.extend(recorded);
    // A step without a name continues the one before it.
    let groups: Vec<&[Step]> =
        steps.chunk_by(|_, next| next.rule.is_empty() && next.explanation.is_empty()).collect();
    let (result, syntax) = (result?, evaluator.syntax());
    Ok(match layout {
        Layout::Text => as_lines(&groups, &result, |parts| joined_text(parts, syntax)),
        Layout::Pretty(charset) => as_lines(&groups, &result, |parts| side_by_side(parts, charset)),
        Layout::Latex => as_latex(&groups, &result),
    })
}

/// The names of the rules for integrals would mean nothing to a reader.
fn title(group: &[Step]) -> String {
    let (step, is_integral) = (&group[0], group.iter().any(|step| step.before.args_of(INTEGRAL).is_some()));
    match (step.explanation.is_empty(), is_integral || step.rule.is_empty()) {
        (true, _) => step.rule.to_string(),
        (false, true) => step.explanation.to_string(),
        (false, false) => format!("{}: {}", step.rule, step.explanation),
    }
}

/// Expressions, each after some plain text.
type Row<'a> = Vec<(&'static str, &'a Expr)>;

/// A step on an equation leads to its solution.
fn link(step: &Step) -> &'static str {
    if step.before.args_of(EQUAL).is_some() { " gives " } else { " = " }
}

/// The definitions of a step in one row, and its equation in another.
fn rows(group: &[Step]) -> Vec<Row<'_>> {
    let (definitions, equation) = group.split_at(group.len() - 1);
    let row = |steps| -> Row {
        let equations = <[Step]>::iter(steps).filter(|step| step.before != step.after).enumerate();
        equations
            .flat_map(|(at, step)| {
                [(if at > 0 { ",  " } else { "" }, &step.before), (link(step), &step.after)]
            })
            .collect()
    };
    [definitions, equation].into_iter().map(row).filter(|row| !row.is_empty()).collect()
}

fn joined_text(row: &[(&str, &Expr)], syntax: Syntax) -> String {
    row.iter().map(|(text, expr)| text.to_string() + &expr.to_text(syntax)).collect()
}

/// Equations are drawn whole, so that their sides line up; several stand one below the other.
fn side_by_side(row: &[(&str, &Expr)], charset: Charset) -> String {
    let draw = |sides: &[(&str, &Expr)]| match sides {
        [(_, left), (" = ", right)] => EQUAL.call([*left, *right]).to_pretty(PRETTY_WIDTH, charset),
        _ => sides.iter().map(|side| side.1.to_pretty(PRETTY_WIDTH, charset)).collect::<Vec<_>>().join(
            "
gives
",
        ),
    };
    let drawn: Vec<String> = row.chunks(2).map(draw).collect();
    if drawn.iter().any(|block| block.contains('\n')) { drawn.join("\n\n") + "\n" } else { drawn.join(",  ") }
}

fn as_lines(groups: &[&[Step]], result: &Expr, write: impl Fn(&[(&str, &Expr)]) -> String) -> String {
    let mut text = String::new();
    for (number, group) in (1..).zip(groups) {
        let label = format!("{}{number}. ", "  ".repeat(group[0].depth));
        _ = writeln!(text, "{label}{}", title(group));
        for line in
            rows(group).iter().flat_map(|row| write(row).split('\n').map(str::to_owned).collect::<Vec<_>>())
        {
            _ = writeln!(text, "{}", format!("{}{line}", " ".repeat(label.len())).trim_end());
        }
    }
    let result = write(&[("", result)]);
    format!("{text}Result:{}{}", if result.contains('\n') { "\n" } else { " " }, result.trim_end())
}

fn as_latex(groups: &[&[Step]], result: &Expr) -> String {
    let mut text = String::from("\\begin{aligned}\n");
    for (number, group) in (1..).zip(groups) {
        let indent = "\\quad ".repeat(group[0].depth);
        _ = writeln!(
            text,
            "& {indent}{} \\\\",
            Expr::text(&format!("{number}. {}", title(group))).to_latex()
        );
        for row in rows(group) {
            let parts = row.iter().map(|(text, expr)| {
                text.replace(",  ", ", \\quad ").replace(" gives ", " \\text{ gives } ") + &expr.to_latex()
            });
            _ = writeln!(text, "& {indent}\\quad {} \\\\", parts.collect::<String>());
        }
    }
    format!("{text}& \\text{{Result: }} {}\n\\end{{aligned}}", result.to_latex())
}
