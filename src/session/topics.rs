//! The entries of the help, from the tables of commands and functions.

use std::fmt;

use cas_core::{Expr, Function, Syntax};

use super::Session;
use crate::commands::Command;

/// What `help` says of a command or a function.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Topic {
    /// The name in the session's syntax.
    pub name: &'static str,
    /// The heading under which it is listed.
    pub group: &'static str,
    /// The call with its parameters' names, in the default syntax.
    pub signature: &'static str,
    /// What it does.
    pub summary: &'static str,
    example: Example,
}

#[derive(Clone, Debug)]
enum Example {
    None,
    Written(&'static str, &'static str),
    Derivative(Function),
}

impl Topic {
    /// Statements in the default syntax, or for a command that it lacks in the Wolfram one, one a line, and what the last one prints.
    pub fn example(&self) -> Option<(String, String)> {
        match self.example {
            Example::None => None,
            Example::Written(statements, result) => Some((statements.into(), result.into())),
            Example::Derivative(function) => {
                let call: Expr = self.signature.parse().ok()?;
                let by = call.args_of(function)?.last()?;
                let slope = Some(call.diff(by).to_string()).filter(|slope| !slope.contains("Derivative"))?;
                (slope != "1" && slope != "0").then(|| (format!("diff({}, {by})", self.signature), slope))
            }
        }
    }
}

impl fmt::Display for Topic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const WIDTH: usize = 78;
        f.write_str(self.signature)?;
        let mut used = WIDTH;
        for word in self.summary.split(' ') {
            let fits = used + word.len() < WIDTH;
            write!(f, "{}{word}", if fits { " " } else { "\n  " })?;
            used = word.len() + if fits { used + 1 } else { 2 };
        }
        let example = self.example();
        example.map_or(Ok(()), |(statements, result)| {
            write!(f, "\n>>> {}\n{result}", statements.replace('\n', "\n>>> "))
        })
    }
}

impl Session {
    /// Every command and function, those that the program has added among them.
    pub fn topics(&self) -> Vec<Topic> {
        let commands = Command::groups(self.syntax).flat_map(|(group, commands)| {
            commands.iter().map(move |command| Topic {
                name: command.name_in(self.syntax),
                group,
                signature: command.signature(),
                summary: command.help(),
                example: Example::Written(command.example.0, command.example.1),
            })
        });
        let added = self.extensions.iter().map(|(name, extension)| Topic {
            name,
            group: "Other commands",
            signature: extension.signature,
            summary: extension.help,
            example: Example::None,
        });
        let is_listed = |function: &Function| {
            !function.is_undefined()
                && Command::named(function.name_in(self.syntax), self.syntax).is_none()
                && Command::named(function.name(), Syntax::Sympy).is_none()
        };
        let functions =
            Function::all().chain(self.operations.values().copied()).filter(is_listed).map(|function| {
                Topic {
                    name: function.name_in(self.syntax),
                    group: "Functions",
                    signature: function.signature(),
                    summary: function.help(),
                    example: Example::Derivative(function),
                }
            });
        commands.chain(added).chain(functions).collect()
    }
}
