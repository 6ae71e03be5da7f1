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
mod output;
mod rules;
mod simplify;
mod solve;

use std::ops::RangeInclusive;

use cas_core::syntax::{Ast, Scope};
use cas_core::{Error, Expr, Result, Syntax};

use crate::Session;
use crate::session::Evaluator;

const TABLES: &[(&str, &[Command])] = &[
    ("Expressions", expressions::COMMANDS),
    ("Declarations", declare::COMMANDS),
    ("Numbers", numbers::COMMANDS),
    ("Polynomials", algebra::COMMANDS),
    ("Simplification", simplify::COMMANDS),
    ("Calculus", integrate::COMMANDS),
    ("Calculus", calculus::COMMANDS),
    ("Equations", solve::COMMANDS),
    ("Matrices", matrices::COMMANDS),
    ("Kernels", kernels::COMMANDS),
    ("Patterns and rules", rules::COMMANDS),
    ("Output", output::COMMANDS),
    ("Other commands", help::COMMANDS),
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
        Self::groups().flat_map(|(_, commands)| commands)
    }

    /// The tables, each with its heading in the help.
    pub(crate) fn groups() -> impl Iterator<Item = (&'static str, &'static [Self])> {
        TABLES.iter().copied()
    }

    pub(crate) fn name_in(&self, syntax: Syntax) -> &'static str {
        if syntax == Syntax::Wolfram && !self.wolfram.is_empty() { self.wolfram } else { self.name() }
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
            let name = self.name_in(evaluator.syntax());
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

/// The arguments, with the items of each list in its place.
fn flattened(args: &[Expr]) -> Vec<Expr> {
    args.iter().flat_map(|arg| arg.as_items().unwrap_or(std::slice::from_ref(arg))).cloned().collect()
}

/// A name that may be written with or without quotes.
fn plain_text(name: &Expr) -> String {
    name.as_text().map_or_else(|| name.to_string(), str::to_owned)
}
