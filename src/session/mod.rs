//! The statement interpreter.

mod advice;
mod evaluator;
mod packs;
mod topics;

use std::collections::{BTreeMap, HashMap};
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

pub(crate) use advice::nearest;
use cas_core::functions::EQUAL;
use cas_core::syntax::{Ast, Node};
use cas_core::{Error, Expr, Func, Function, Result, Syntax, budget};
use cas_linalg::{Kernels, Plan};
use cas_rules::{Context, RuleSet};
pub(crate) use evaluator::Evaluator;
pub use topics::Topic;

use crate::commands::Command;

/// The name of the last value.
const ANSWER: &str = "ans";

/// Runs statements and remembers what they define. A failed statement changes nothing.
#[derive(Clone, Default)]
pub struct Session {
    pub(crate) syntax: Syntax,
    /// Assigned values, and declared symbols under their names.
    pub(crate) values: BTreeMap<String, Expr>,
    definitions: BTreeMap<String, Arc<Definition>>,
    pub(crate) operations: BTreeMap<String, Function>,
    extensions: BTreeMap<&'static str, Extension>,
    /// The names and texts of the user's packs.
    packs: Vec<(String, String)>,
    /// The user's packs, for rewriting.
    pub(crate) rules: Arc<RuleSet>,
    /// Where groups of built-in packs are read from, if not from the program.
    rule_folders: Vec<(String, PathBuf)>,
    context: Context,
    definitions_read_answer: bool,
    /// The user's packs before the built-in one, if they describe kernels.
    kernels: Option<Arc<Kernels>>,
    /// The plans made so far, under their listings.
    pub(crate) plans: Arc<Mutex<HashMap<Expr, Arc<Plan>>>>,
}

/// A command that the program has added.
#[derive(Clone)]
struct Extension {
    signature: &'static str,
    help: &'static str,
    run: Arc<Operation>,
}

type Operation = dyn Fn(&[Expr]) -> Result<Expr> + Send + Sync;

/// `f(parameters) = body`.
struct Definition {
    parameters: Vec<String>,
    body: Ast,
    syntax: Syntax,
}

impl Session {
    /// A session in the default syntax.
    pub fn new() -> Self {
        Self::default()
    }

    /// The syntax in which statements are read.
    pub fn syntax(&self) -> Syntax {
        self.syntax
    }

    /// Changes the syntax in which statements are read.
    pub fn set_syntax(&mut self, syntax: Syntax) {
        self.syntax = syntax;
    }

    /// Adds a command that `run` works out from the values of its arguments. `signature` is its call, such
    /// as `"double(x)"`, and `help` one sentence on it.
    pub fn add_command(
        &mut self,
        signature: &'static str,
        help: &'static str,
        run: impl Fn(&[Expr]) -> Result<Expr> + Send + Sync + 'static,
    ) {
        let name = signature.split('(').next().unwrap_or_default();
        self.extensions.insert(name, Extension { signature, help, run: Arc::new(run) });
    }

    /// The value of any command or function, or of one that a statement has defined, on these arguments.
    /// A keyword is given as the equation of its name and its value.
    pub fn call(&self, name: &str, args: &[Expr]) -> Result<Expr> {
        let tree = |node| Ast { span: 0..0, node };
        let literal = |value: &Expr| tree(Node::Literal(value.clone()));
        let argument = |arg: &Expr| match arg.args_of(EQUAL) {
            Some(sides) => tree(Node::Apply(Func::Function(EQUAL), sides.iter().map(literal).collect())),
            None => literal(arg),
        };
        let args = args.iter().map(argument).collect();
        let value = budget::guard(|| self.evaluate(&tree(Node::Call(name.to_owned(), args))));
        value.map_err(|error| Error::new(error.kind(), error.to_string()))
    }

    /// The names that have been assigned, declared or defined.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.values.keys().chain(self.definitions.keys()).chain(self.operations.keys()).map(String::as_str)
    }

    /// Runs one statement and returns its value, if it has one. Bound it with [`crate::Budget::run`].
    pub fn execute(&mut self, statement: &str) -> Result<Option<Expr>> {
        let value = budget::guard(|| {
            let Some(ast) = Ast::parse(statement, self.syntax)? else { return Ok(None) };
            match &ast.node {
                Node::Assign(target, value) => self.assign(target, value),
                Node::Call(name, args) if let Some(command) = self.change_named(name) => {
                    let mut evaluator = Evaluator::new(self);
                    command.run(&mut evaluator, args).map_err(|error| error.at(ast.span.clone()))?;
                    if let Some(changed) = evaluator.changed {
                        *self = *changed;
                    }
                    Ok(None)
                }
                _ => self.value_of_statement(&ast).map(Some),
            }
        });
        let value = value.map_err(|error| advice::advise(error, statement, self.syntax))?;
        match &value {
            Some(value) if value.as_text().is_none() => self.set(ANSWER, value.clone()),
            Some(_) => {}
            None => self.definitions_read_answer |= reads_answer(statement),
        }
        Ok(value)
    }

    /// The value of a statement that assigns and declares nothing. Threads can share a session for this.
    pub fn query(&self, statement: &str) -> Result<Option<Expr>> {
        let value = budget::guard(|| match Ast::parse(statement, self.syntax)? {
            Some(ast) if self.changes_session(&ast) => {
                Err(Error::domain("a query cannot assign or declare").at(ast.span.clone()))
            }
            ast => ast.map(|ast| self.value_of_statement(&ast)).transpose(),
        });
        value.map_err(|error| advice::advise(error, statement, self.syntax))
    }

    /// Whether a statement assigns and declares nothing and does not read `ans`, so that
    /// [`query`](Self::query) can run it beside others of its kind.
    pub fn is_independent(&self, statement: &str) -> bool {
        let is_named =
            |command: &'static Command| command.names(self.syntax).any(|name| statement.contains(name));
        let is_suspect =
            statement.contains('=') || Command::all().filter(|command| command.is_change).any(is_named);
        let changes = || {
            let ast = budget::guard(|| Ast::parse(statement, self.syntax));
            ast.ok().flatten().is_some_and(|ast| self.changes_session(&ast))
        };
        !(reads_answer(statement) || self.definitions_read_answer || (is_suspect && changes()))
    }

    /// Gives `name` a value, as an assignment does.
    pub fn set(&mut self, name: &str, value: Expr) {
        self.values.insert(name.to_owned(), value);
    }

    /// The value that `name` was assigned, or the symbol that it was declared to be.
    pub fn get(&self, name: &str) -> Option<&Expr> {
        self.values.get(name)
    }

    fn value_of_statement(&self, ast: &Ast) -> Result<Expr> {
        let asks_for_help = ast.as_name() == Some("help") && self.get("help").is_none();
        if asks_for_help { self.call("help", &[]) } else { self.evaluate(ast) }
    }

    /// Whether a call of `name` is more than one of an undefined function.
    fn knows(&self, name: &str) -> bool {
        self.definitions.contains_key(name)
            || self.operations.contains_key(name)
            || self.extensions.contains_key(name)
            || Command::named(name, self.syntax).is_some()
            || !Function::named(name, self.syntax).is_empty()
    }

    fn change_named(&self, name: &str) -> Option<&'static Command> {
        Command::named(name, self.syntax).filter(|command| command.is_change)
    }

    fn changes_session(&self, ast: &Ast) -> bool {
        match &ast.node {
            Node::Call(name, _) => self.change_named(name).is_some(),
            node => matches!(node, Node::Assign(..)),
        }
    }

    pub(crate) fn kernels(&self) -> &Kernels {
        self.kernels.as_deref().unwrap_or_else(|| Kernels::standard())
    }

    pub(crate) fn evaluate(&self, ast: &Ast) -> Result<Expr> {
        self.context.run(|| Evaluator::value(self, ast))
    }

    fn assign(&mut self, target: &Ast, value: &Ast) -> Result<Option<Expr>> {
        let refuse = |message: String| Err(Error::domain(message).at(target.span.clone()));
        match &target.node {
            Node::Name(name) => {
                let value = self.evaluate(value)?;
                self.values.insert(name.clone(), value.clone());
                Ok(Some(value))
            }
            Node::Call(name, parameters) => {
                let names =
                    parameters.iter().map(|name| Some(name.as_name()?.trim_end_matches('_').to_owned()));
                let Some(parameters) = names.collect() else {
                    return refuse(format!("the parameters of {name} must be names"));
                };
                let definition = Definition { parameters, body: value.clone(), syntax: self.syntax };
                self.definitions.insert(name.clone(), Arc::new(definition));
                Ok(None)
            }
            _ => refuse("only a name or a function can be assigned to; write an equation with `==`".into()),
        }
    }
}

fn reads_answer(statement: &str) -> bool {
    statement.contains(ANSWER) && statement.split(|c: char| !c.is_alphabetic()).any(|word| word == ANSWER)
}
