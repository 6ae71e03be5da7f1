//! The statement interpreter.

use std::collections::{BTreeMap, HashMap};
use std::sync::{Arc, Mutex};

use cas_core::pattern::symbol_or_wildcard;
use cas_core::syntax::{Ast, Node, Scope, call_checked};
use cas_core::{Error, ErrorKind, Expr, Func, Function, Result, Syntax, budget};
use cas_integrate::Integrator;
use cas_linalg::{Kernels, Plan, formula};
use cas_simplify::pack::{RuleSet, Step};

use crate::commands::{Command, Run};

/// How deep the user's functions may call each other.
const DEEPEST_CALL: usize = 200;
/// Deeper values are refused, so that no algorithm meets one.
const DEEPEST_VALUE: usize = 2000;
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
    /// The names and texts of the user's packs.
    packs: Vec<(String, String)>,
    /// The user's packs, for rewriting.
    pub(crate) rules: Arc<RuleSet>,
    /// The user's packs before the built-in ones, if they have rules for integrals.
    integrator: Option<Arc<Integrator>>,
    definitions_read_answer: bool,
    /// Likewise, if they describe kernels.
    kernels: Option<Arc<Kernels>>,
    /// The plans made so far, under their listings.
    pub(crate) plans: Arc<Mutex<HashMap<Expr, Arc<Plan>>>>,
}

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

    /// Loads a rule pack, after any loaded before. `name` stands for it in error messages.
    pub fn load_rules(&mut self, name: &str, text: &str) -> Result<()> {
        let mut packs: Vec<(&str, &str)> = self.packs.iter().map(|(name, text)| (&**name, &**text)).collect();
        packs.push((name, text));
        let mut rules = RuleSet::new(&[cas_integrate::BUILTINS, cas_linalg::BUILTINS].concat());
        rules.load(&packs)?;
        if rules.rules().any(|rule| rule.left().args_of(Function::undefined("integrate")).is_some()) {
            self.integrator = Some(Arc::new(Integrator::new(&[&packs, cas_integrate::PACKS].concat())?));
        }
        self.kernels = Kernels::with_packs(&packs, cas_integrate::BUILTINS)?.map(Arc::new);
        self.rules = Arc::new(rules);
        self.packs.push((name.to_owned(), text.to_owned()));
        Ok(())
    }

    /// Runs one statement and returns its value, if it has one. Bound it with [`crate::Budget::run`].
    pub fn execute(&mut self, statement: &str) -> Result<Option<Expr>> {
        let value = budget::guard(|| {
            let Some(ast) = Ast::parse(statement, self.syntax)? else { return Ok(None) };
            match &ast.node {
                Node::Assign(target, value) => self.assign(target, value),
                Node::Call(name, args) if let Some(action) = Command::action(name, self.syntax) => {
                    action(self, args).map(|()| None).map_err(|error| error.at(ast.span.clone()))
                }
                _ => self.evaluate(&ast).map(Some),
            }
        })?;
        match &value {
            Some(value) if value.as_text().is_none() => self.set(ANSWER, value.clone()),
            Some(_) => {}
            None => self.definitions_read_answer |= reads_answer(statement),
        }
        Ok(value)
    }

    /// The value of a statement that assigns and declares nothing. Threads can share a session for this.
    pub fn query(&self, statement: &str) -> Result<Option<Expr>> {
        budget::guard(|| match Ast::parse(statement, self.syntax)? {
            Some(ast) if self.changes_session(&ast) => {
                Err(Error::domain("a query cannot assign or declare").at(ast.span))
            }
            ast => ast.map(|ast| self.evaluate(&ast)).transpose(),
        })
    }

    /// Whether a statement assigns and declares nothing and does not read `ans`, so that
    /// [`query`](Self::query) can run it beside others of its kind.
    pub fn is_independent(&self, statement: &str) -> bool {
        let is_action = |command: &&Command| matches!(command.run, Run::Action(_));
        let is_suspect = statement.contains('=')
            || Command::all().filter(is_action).any(|command| {
                statement.contains(command.name())
                    || (!command.wolfram.is_empty() && statement.contains(command.wolfram))
            });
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

    fn changes_session(&self, ast: &Ast) -> bool {
        match &ast.node {
            Node::Call(name, _) => Command::action(name, self.syntax).is_some(),
            node => matches!(node, Node::Assign(..)),
        }
    }

    pub(crate) fn integrator(&self) -> &Integrator {
        self.integrator.as_deref().unwrap_or_else(|| Integrator::standard())
    }

    pub(crate) fn kernels(&self) -> &Kernels {
        self.kernels.as_deref().unwrap_or_else(|| Kernels::standard())
    }

    pub(crate) fn evaluate(&self, ast: &Ast) -> Result<Expr> {
        let mut evaluator = Evaluator {
            session: self,
            syntax: self.syntax,
            locals: Vec::new(),
            depth: 0,
            unnamed: 0,
            steps: None,
        };
        shallow(ast.evaluate(&mut evaluator)?)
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

fn shallow(value: Expr) -> Result<Expr> {
    if value.depth() > DEEPEST_VALUE {
        return Err(Error::limit(format!("the value is nested more than {DEEPEST_VALUE} deep")));
    }
    Ok(value)
}

/// The evaluation of one statement.
pub(crate) struct Evaluator<'a> {
    pub session: &'a Session,
    syntax: Syntax,
    /// The arguments of the user's function that is running, or the results so far inside `kernels`.
    pub locals: Vec<(String, Expr)>,
    depth: usize,
    unnamed: u32,
    /// The derivation so far, inside `steps(...)`.
    pub steps: Option<Vec<Step>>,
}

impl Evaluator<'_> {
    /// Runs the body on the arguments. Where it needs its parameters as symbols, as `diff(x^2, x)` does,
    /// runs it on those and substitutes afterwards.
    fn call_defined(&mut self, name: &str, definition: &Definition, args: Vec<Expr>) -> Result<Expr> {
        if args.len() != definition.parameters.len() {
            return Err(Error::domain(format!("write {name}({})", definition.parameters.join(", "))));
        }
        if self.depth >= DEEPEST_CALL {
            return Err(Error::limit(format!("{name} calls itself more than {DEEPEST_CALL} deep")));
        }
        let outcome = match self.run_body(definition, &args) {
            Err(error) if error.kind() == ErrorKind::Domain => {
                let symbols: Vec<Expr> =
                    definition.parameters.iter().map(|name| Expr::symbol(name)).collect();
                let general = self.run_body(definition, &symbols).map_err(|_| error);
                general.map(|value| value.subs_all(&symbols.into_iter().zip(args).collect::<Vec<_>>()))
            }
            outcome => outcome,
        };
        // The body's places are in another statement's text.
        outcome.map_err(|error| Error::new(error.kind(), error.to_string()))
    }

    fn run_body(&mut self, definition: &Definition, args: &[Expr]) -> Result<Expr> {
        let locals = definition.parameters.iter().cloned().zip(args.iter().cloned()).collect();
        let mut inner = Evaluator {
            locals,
            syntax: definition.syntax,
            depth: self.depth + 1,
            steps: self.steps.take(),
            ..*self
        };
        let value = definition.body.evaluate(&mut inner);
        self.steps = inner.steps;
        shallow(value?)
    }
}

impl Scope for Evaluator<'_> {
    fn syntax(&self) -> Syntax {
        self.syntax
    }

    fn name(&mut self, name: &str) -> Result<Expr> {
        let local = self.locals.iter().find(|(local, _)| local == name).map(|(_, value)| value);
        let value = local.or_else(|| self.session.values.get(name)).cloned();
        Ok(value.unwrap_or_else(|| symbol_or_wildcard(name, &mut self.unnamed)))
    }

    /// The user's definitions come first, so that a name which a later release takes keeps its meaning.
    fn call(&mut self, name: &str, args: &[Ast]) -> Result<Expr> {
        budget::tick();
        let session = self.session;
        if let Some(definition) = session.definitions.get(name) {
            let args = Ast::evaluate_all(args, self)?;
            self.call_defined(name, definition, args)
        } else if let Some(operation) = session.operations.get(name) {
            Ok(operation.call(Ast::evaluate_all(args, self)?))
        } else if let Some(command) = Command::named(name, self.syntax) {
            // A substitution may have put matrices into a sum or a product.
            formula::evaluate(&command.run(self, args)?)
        } else {
            call_checked(name, Ast::evaluate_all(args, self)?, self.syntax)
        }
    }

    fn apply(&mut self, func: Func, args: Vec<Expr>) -> Result<Expr> {
        formula::apply(func, &args)
    }
}
