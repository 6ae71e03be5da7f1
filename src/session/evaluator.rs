//! The evaluation of one statement: names, the user's functions and commands.

use cas_core::pattern::symbol_or_wildcard;
use cas_core::syntax::{Ast, Scope, call_checked};
use cas_core::{Error, ErrorKind, Expr, Func, Result, Syntax, budget};
use cas_linalg::formula;
use cas_simplify::pack::Step;

use super::{Definition, Session, advice};
use crate::commands::Command;

/// How deep the user's functions may call each other.
const DEEPEST_CALL: usize = 5000;
/// Deeper values are refused, so that no algorithm meets one.
const DEEPEST_VALUE: usize = 20_000;

fn shallow(value: Expr) -> Result<Expr> {
    if value.depth() > DEEPEST_VALUE {
        return Err(Error::limit(format!("the value is nested more than {DEEPEST_VALUE} deep")));
    }
    Ok(value)
}

pub(crate) struct Evaluator<'a> {
    pub session: &'a Session,
    syntax: Syntax,
    /// The arguments of the user's function that is running, or the results so far inside `kernels`.
    pub locals: Vec<(String, Expr)>,
    depth: usize,
    unnamed: u32,
    /// The derivation so far, inside `steps(...)`.
    pub steps: Option<Vec<Step>>,
    /// The session as a command has changed it.
    pub changed: Option<Box<Session>>,
}

impl<'a> Evaluator<'a> {
    pub(crate) fn new(session: &'a Session) -> Self {
        let syntax = session.syntax;
        Self { session, syntax, locals: Vec::new(), depth: 0, unnamed: 0, steps: None, changed: None }
    }

    pub(super) fn value(session: &'a Session, ast: &Ast) -> Result<Expr> {
        shallow(ast.evaluate(&mut Self::new(session))?)
    }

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
            changed: None,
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
            if !operation.accepts(args.len()) {
                return Err(Error::domain(format!("write {}", operation.signature())));
            }
            Ok(operation.call(Ast::evaluate_all(args, self)?))
        } else if let Some(extension) = session.extensions.get(name) {
            (extension.run)(&Ast::evaluate_all(args, self)?)
        } else if let Some(command) = Command::named(name, self.syntax) {
            if command.is_change {
                return Err(Error::domain(format!("{name} is a statement of its own")));
            }
            // A substitution may have put matrices into a sum or a product.
            formula::evaluate(&command.run(self, args)?)
        } else {
            advice::check_spelling(name, self.syntax)?;
            let value = call_checked(name, Ast::evaluate_all(args, self)?, self.syntax)?;
            // `exp` and `sqrt` make powers, which are worked out for explicit matrices.
            let is_explicit = |arg: &Expr| arg.args_of(cas_core::functions::MATRIX).is_some();
            match value.func() {
                Some(Func::Pow) if value.args().iter().any(is_explicit) => formula::evaluate(&value),
                _ => Ok(value),
            }
        }
    }

    fn apply(&mut self, func: Func, mut args: Vec<Expr>) -> Result<Expr> {
        if func == Func::Mul {
            args.extend(cas_calculus::left_by_cancellation(&args));
        }
        formula::apply(func, &args)
    }
}
