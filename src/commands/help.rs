//! Help on commands and functions.

use std::collections::HashSet;

use cas_core::syntax::Ast;
use cas_core::{Error, Result};

use super::types::Held;
use crate::Topic;
use crate::session::{Evaluator, nearest};

const WIDTH: usize = 78;
const INTRODUCTION: &str = "\
Type an expression, name = value, or f(x) = formula. ans is the last result.
help name explains any of these, with an example. variables lists your own names.";

commands! {
    /// Explains a command or a function. Without a name, it lists them all.
    fn help(&mut evaluator, name: Option<Held>) -> String { help(evaluator, name.as_ref()) }
        .wolfram(&["Information"]).example("help(sin)", "sin(z)\n  The sine.\n>>> diff(sin(z), z)\ncos(z)");
}

fn help(evaluator: &mut Evaluator, asked: Option<&Ast>) -> Result<String> {
    let topics = evaluator.session.topics();
    let Some(asked) = asked else { return Ok(overview(&topics)) };
    let name = asked.as_name().map_or_else(
        || asked.evaluate(evaluator).map(|name| super::plain_text(&name)),
        |name| Ok(name.into()),
    )?;
    let other = super::Command::named(&name, evaluator.session.syntax()).map(|command| command.name);
    let name = other.or_else(|| crate::session::renamed(&name)).map_or(name, str::to_owned);
    let is_asked = |topic: &&Topic| topic.name == name || topic.signature.split('(').next() == Some(&name);
    let entries: Vec<String> = topics.iter().filter(is_asked).map(Topic::to_string).collect();
    if entries.is_empty() {
        let meant = nearest(&name, topics.iter().map(|topic| topic.name));
        let hint = meant.map_or(crate::session::cure(&name).unwrap_or("help lists them").into(), |meant| {
            format!("did you mean {meant}?")
        });
        return Err(Error::domain(format!("there is no command or function {name}"))
            .at(asked.span.clone())
            .with_hint(hint));
    }
    Ok(entries.join("\n"))
}

fn overview(topics: &[Topic]) -> String {
    let mut lines: Vec<String> = vec![INTRODUCTION.into()];
    for group in topics.chunk_by(|a, b| a.group == b.group) {
        lines.extend([format!("\n{}", group[0].group), " ".into()]);
        let mut listed = HashSet::new();
        for name in group.iter().map(|topic| topic.name).filter(|name| listed.insert(*name)) {
            match lines.last_mut().filter(|line| line.len() + name.len() < WIDTH) {
                Some(line) => *line += &format!(" {name}"),
                None => lines.push(format!("  {name}")),
            }
        }
    }
    lines.join("\n")
}
