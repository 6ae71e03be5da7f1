//! The table of commands. An entry holds a command's names, help, example and code.

mod algebra;
mod calculus;
mod declare;
mod expressions;
mod help;
mod integrate;
mod kernels;
mod matrices;
mod numbers;
mod rules;
mod simplify;
mod solve;

use std::ops::RangeInclusive;

use cas_core::syntax::{Ast, Scope};
use cas_core::{Error, Expr, Result, Syntax};

use crate::Session;
use crate::session::Evaluator;

const TABLES: &[&[Command]] = &[
    expressions::COMMANDS, // One table a line.
    integrate::COMMANDS,
    calculus::COMMANDS,
    solve::COMMANDS,
    declare::COMMANDS,
    numbers::COMMANDS,
    algebra::COMMANDS,
    simplify::COMMANDS,
    matrices::COMMANDS,
    kernels::COMMANDS,
    rules::COMMANDS,
    help::COMMANDS,
];

pub(crate) struct Command {
    /// The call with its parameters' names.
    pub signature: &'static str,
    /// The name in the Wolfram syntax, where the default name works too. It may be empty.
    pub wolfram: &'static str,
    pub arity: RangeInclusive<usize>,
    pub help: &'static str,
    /// Statements, one a line, and the text of the last one's value. The tests run it.
    pub example: (&'static str, &'static str),
    pub run: Run,
}

type Action = fn(&mut Session, &[Ast]) -> Result<()>;

pub(crate) enum Run {
    /// On the values of the arguments.
    Values(fn(&mut Evaluator, &[Expr]) -> Result<Expr>),
    /// On the arguments as they are written.
    Held(fn(&mut Evaluator, &[Ast]) -> Result<Expr>),
    /// A statement of its own that changes the session and has no value.
    Action(Action),
}

impl Command {
    pub(crate) fn all() -> impl Iterator<Item = &'static Self> {
        TABLES.iter().copied().flatten()
    }

    pub(crate) fn name(&self) -> &'static str {
        self.signature.split('(').next().unwrap_or_default()
    }

    pub(crate) fn named(name: &str, syntax: Syntax) -> Option<&'static Self> {
        let is_named =
            |command: &&Self| command.signature.strip_prefix(name).is_some_and(|rest| rest.starts_with('('));
        Self::all()
            .find(|command| is_named(command) || (syntax == Syntax::Wolfram && command.wolfram == name))
    }

    pub(crate) fn action(name: &str, syntax: Syntax) -> Option<Action> {
        if let Run::Action(action) = Self::named(name, syntax)?.run { Some(action) } else { None }
    }

    pub(crate) fn run(&self, evaluator: &mut Evaluator, args: &[Ast]) -> Result<Expr> {
        if !self.arity.contains(&args.len()) {
            let name = evaluator
                .syntax()
                .pick(self.name(), if self.wolfram.is_empty() { self.name() } else { self.wolfram });
            let error = Error::domain(format!("{name} does not take {} arguments", args.len()));
            return Err(error.with_hint(format!("write {}", self.signature)));
        }
        match self.run {
            Run::Values(run) => Ast::evaluate_all(args, evaluator).and_then(|args| run(evaluator, &args)),
            Run::Held(run) => run(evaluator, args),
            Run::Action(_) => Err(Error::domain(format!("{} is a statement of its own", self.name()))),
        }
    }
}

/// `expr`, which must be a symbol to serve as a variable.
fn variable(expr: &Expr) -> Result<&Expr> {
    match expr.as_symbol() {
        Some(_) => Ok(expr),
        None => Err(Error::domain(format!("expected a variable, found {expr}"))),
    }
}

/// The only symbol of `expr`, for a call that names no variable.
fn only_variable(expr: &Expr) -> Result<Expr> {
    match expr.free_symbols()[..] {
        [only] => Ok(only.into()),
        _ => Err(Error::domain(format!("name the variable: {expr} does not have exactly one"))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_example_runs() {
        for command in Command::all() {
            let ((statements, wanted), mut session) = (command.example, Session::new());
            let values = statements
                .lines()
                .map(|line| session.execute(line).unwrap_or_else(|e| panic!("{line}: {e}")));
            let value = values.last().flatten().unwrap();
            assert_eq!(
                value.as_text().map_or_else(|| value.to_string(), str::to_owned),
                wanted,
                "{statements}"
            );
            assert!(statements.contains(command.name()) && command.help.ends_with('.'), "{}", command.name());
        }
    }
}
