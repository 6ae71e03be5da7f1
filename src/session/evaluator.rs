//! The evaluation of one statement: names, the user's functions and commands.

use std::collections::HashMap;

use cas_core::functions::{AND, DERIVED, INTEGRAL, MATRIX, OR, PRODUCT, SUM};
use cas_core::pattern::symbol_or_wildcard;
use cas_core::syntax::{Ast, Form, Node, Scope, call_checked, items};
use cas_core::{Assumptions, Constant, Error, Expr, Func, Function, Result, Syntax, budget};
use cas_linalg::formula;
use cas_rules::{Step, context};

use super::functions::{function_name, is_callable};
use super::{Session, advice, aliases, threading};
use crate::commands::Command;

/// Deeper values are refused, so that no algorithm meets one.
const DEEPEST_VALUE: usize = 20_000;
const DEEPEST_QUOTATION: usize = 100;

pub(crate) fn shallow(value: Expr) -> Result<Expr> {
    if value.depth() > DEEPEST_VALUE {
        return Err(Error::limit(format!("the value is nested more than {DEEPEST_VALUE} deep")));
    }
    Ok(value)
}

/// A value that came from solving, and the same with each root beside its unknown.
#[derive(Clone)]
pub(crate) struct Labelled {
    pub plain: Expr,
    pub labelled: Expr,
}

pub(crate) struct Evaluator<'a> {
    pub session: &'a Session,
    pub(super) syntax: Syntax,
    /// The parameters and loop variables in force, the innermost first.
    pub locals: Vec<(String, Expr)>,
    /// What stands for certain symbols in the session's values, as within a `Table` or under an assumption.
    pub rebound: Vec<(Expr, Expr)>,
    /// How deep the user's functions are calling each other, and what the recursive ones have given.
    pub(super) depth: usize,
    pub(super) known_calls: HashMap<Expr, Expr>,
    /// The names that this statement uses for functions of the user's.
    pub(super) own_heads: Vec<String>,
    unnamed: u32,
    /// The derivation so far, inside `steps(...)`.
    pub steps: Option<Vec<Step>>,
    /// The session as a command has changed it.
    pub changed: Option<Box<Session>>,
    pub printed: Vec<String>,
    /// What has been said of the values of undefined functions.
    pub function_assumptions: Vec<(String, Assumptions)>,
    /// The last solutions that were found, looked up or picked from.
    pub solutions: Option<Labelled>,
}

impl<'a> Evaluator<'a> {
    pub(crate) fn new(session: &'a Session) -> Self {
        Self {
            session,
            syntax: session.syntax,
            locals: Vec::new(),
            rebound: Vec::new(),
            depth: 0,
            known_calls: HashMap::new(),
            own_heads: Vec::new(),
            unnamed: 0,
            steps: None,
            changed: None,
            printed: Vec::new(),
            function_assumptions: Vec::new(),
            solutions: None,
        }
    }

    /// Runs `work` with further local names.
    pub(crate) fn with_locals<T>(
        &mut self,
        locals: Vec<(String, Expr)>,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = self.locals.len();
        self.locals.splice(..0, locals);
        let outcome = work(self);
        self.locals.drain(..self.locals.len() - outer);
        outcome
    }

    /// Like [`with_locals`](Self::with_locals), where the names also reach into the session's values.
    pub(crate) fn with_rebound<T>(
        &mut self,
        locals: Vec<(String, Expr)>,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = self.rebound.len();
        let pairs: Vec<_> =
            locals.iter().map(|(name, value)| (self.session.symbol(name), value.clone())).collect();
        self.rebound.splice(..0, pairs);
        let outcome = self.with_locals(locals, work);
        self.rebound.drain(..self.rebound.len() - outer);
        outcome
    }

    /// The value of `ast`, and the same with labels if it came from solving.
    pub(crate) fn with_labels(&mut self, ast: &Ast) -> Result<(Expr, Option<Expr>)> {
        self.solutions = None;
        let value = ast.evaluate(self)?;
        let labelled = self.solutions.take().filter(|found| found.plain == value);
        Ok((value, labelled.map(|found| found.labelled)))
    }

    /// Picks from a value. Where that came from solving, the labelled form follows along, and serves if need be.
    pub(crate) fn picking(&mut self, from: &Ast, pick: impl Fn(&Expr) -> Result<Expr>) -> Result<Expr> {
        let (value, labelled) = self.with_labels(from)?;
        match (pick(&value), labelled.map(|labelled| pick(&labelled))) {
            (Ok(plain), Some(Ok(labelled))) => {
                self.solutions = Some(Labelled { plain: plain.clone(), labelled });
                Ok(plain)
            }
            (Err(_), Some(Ok(labelled))) => Ok(labelled),
            (outcome, _) => outcome,
        }
    }

    /// The value of a formula in the default syntax.
    pub(crate) fn read(&mut self, text: &str) -> Result<Option<Expr>> {
        let Some(mut ast) = Ast::parse(text, Syntax::Sympy)? else { return Ok(None) };
        self.session.resolve_members(&mut ast)?;
        if self.depth > DEEPEST_QUOTATION {
            return Err(Error::limit("quoted formulas are nested too deep"));
        }
        self.depth += 1;
        let value = ast.evaluate(self);
        self.depth -= 1;
        value.map(Some)
    }

    /// The value that a name has been given.
    pub(super) fn bound(&mut self, name: &str) -> Option<Expr> {
        if let Some((_, value)) = self.locals.iter().find(|(local, _)| local == name) {
            return Some(value.clone());
        }
        let value = self.session.values.get(name)?;
        if let Some(solutions) = self.session.solutions.get(name) {
            self.solutions = Some(solutions.clone());
        }
        Some(if self.rebound.is_empty() { value.clone() } else { value.subs_all(&self.rebound) })
    }

    /// Whether a name that the first release lacked is in use as a function of the user's.
    fn is_users(&self, name: &str) -> bool {
        !Command::is_of_first_release(name)
            && (self.own_heads.iter().any(|own| own == name) || self.session.has_rules_for(name))
    }

    /// The call of a command, on arguments without `*items`.
    pub(super) fn run_command(&mut self, command: &Command, args: &[Ast]) -> Result<Expr> {
        if command.is_change {
            return Err(Error::domain(format!("{} is a statement of its own", command.name_in(self.syntax))));
        }
        // A substitution may have put matrices into a sum or a product.
        let run = |evaluator: &mut Self, args: &[Ast]| formula::evaluate(&command.run(evaluator, args)?);
        if command.binds { self.binding(args, &run) } else { run(self, args) }
    }

    fn call_function(&mut self, name: &str, args: &[Ast]) -> Result<Expr> {
        let (syntax, is_known) = (self.syntax, !Function::named(name, self.syntax).is_empty());
        if name == "Piecewise" {
            return self.piecewise(args);
        }
        let scalars =
            args.iter().map(|arg| if is_known { arg.evaluate_scalar(self) } else { arg.evaluate(self) });
        let values: Vec<Expr> = scalars.collect::<Result<_>>()?;
        if syntax == Syntax::Sympy
            && !self.is_users(name)
            && let Some(value) = aliases::call(name, &values)
        {
            return value;
        }
        if !is_known {
            advice::check_spelling(name, syntax)?;
        }
        if let (Some(derivative), [f, by @ ..]) = (Function::named(name, syntax).first(), &values[..])
            && *derivative == cas_core::functions::DERIVATIVE
            && by.iter().any(|by| by.func().is_some() && by.is_variable())
        {
            return crate::commands::expressions::derivative(f, by);
        }
        let call = |args: &[Expr]| {
            self.session.pointwise(name, args, |args| call_checked(name, args.to_vec(), syntax))
        };
        let value =
            if syntax == Syntax::Wolfram { threading::call(name, &values, &call) } else { call(&values) }?;
        // `exp` and `sqrt` make powers, which are worked out for explicit matrices.
        match value.func() {
            Some(Func::Pow) if value.args().iter().any(|arg| arg.args_of(MATRIX).is_some()) => {
                formula::evaluate(&value)
            }
            _ => Ok(value),
        }
    }

    fn arithmetic(&self, func: Func, args: &[Expr]) -> Result<Expr> {
        if let Some(function) = args.iter().find_map(function_name) {
            return Err(
                Error::domain(format!("{function} is a function")).with_hint(format!("write {function}(x)"))
            );
        }
        match (func, args) {
            (Func::Pow, [base, t])
                if !base.is_commutative() && t.as_symbol().is_some_and(|t| t.name() == "T") =>
            {
                context::hint(
                    "T is a symbol here, and this is a power; the transpose is transpose(M) or M.T",
                );
                formula::apply(func, args)
            }
            (Func::Pow, _) => self.session.pointwise("Pow", args, |args| formula::apply(func, args)),
            (Func::Add, [_, ..])
                if let Some(texts) = args.iter().map(Expr::as_text).collect::<Option<String>>() =>
            {
                Ok(Expr::text(&texts))
            }
            (Func::Mul, [text, count])
                if let (Some(text), Some(count @ 0..10_000)) = (text.as_text(), count.as_i64()) =>
            {
                budget::reserve(text.len() as f64 * count as f64, "the text");
                Ok(Expr::text(&text.repeat(count as usize)))
            }
            (Func::Mul, _)
                if let Some(left) = cas_calculus::left_by_cancellation(args).into_iter().next() =>
            {
                formula::apply(func, &[args, &[left]].concat())
            }
            _ => formula::apply(func, args),
        }
    }
}

impl Scope for Evaluator<'_> {
    fn syntax(&self) -> Syntax {
        self.syntax
    }

    fn name(&mut self, name: &str) -> Result<Expr> {
        let value = self.bound(name).or_else(|| aliases::constant(name, self.syntax));
        Ok(value.unwrap_or_else(|| {
            let symbol = symbol_or_wildcard(name, &mut self.unnamed);
            self.rebound.iter().find(|(old, _)| *old == symbol).map_or(symbol.clone(), |(_, new)| new.clone())
        }))
    }

    fn constant(&mut self, constant: Constant) -> Expr {
        self.bound(constant.name(self.syntax)).unwrap_or_else(|| constant.into())
    }

    /// The user's definitions come first, so that a name which a later release takes keeps its meaning.
    fn call(&mut self, name: &str, args: &[Ast]) -> Result<Expr> {
        budget::tick();
        if args.iter().any(|arg| matches!(arg.node, Node::Form(Form::Spread, _))) {
            let args = self.spread(args)?;
            return self.call(name, &args);
        }
        let session = self.session;
        let local = self.locals.iter().find(|(local, _)| local == name).map(|(_, value)| value);
        if let Some(function) =
            local.or_else(|| session.values.get(name)).filter(|value| is_callable(value)).cloned()
        {
            let args = Ast::evaluate_all(args, self)?;
            self.invoke_value(&function, args)
        } else if let Some(definition) = session.definitions.get(name) {
            let args = Ast::evaluate_all(args, self)?;
            self.call_defined(name, definition, args)
        } else if let Some(operation) = session.operations.get(name) {
            if !operation.accepts(args.len()) {
                return Err(Error::domain(format!("write {}", operation.signature())));
            }
            Ok(operation.call(Ast::evaluate_all(args, self)?))
        } else if let Some(extension) = session.extension(name) {
            (extension.run)(&Ast::evaluate_all(args, self)?)
        } else if let Some(command) = Command::named(name, self.syntax).filter(|_| !self.is_users(name)) {
            self.run_command(command, args).or_else(|error| self.as_undefined(name, command, args, error))
        } else if Function::named(name, self.syntax)
            .iter()
            .any(|head| [INTEGRAL, SUM, PRODUCT].contains(head))
        {
            self.binding(args, &|evaluator, args| evaluator.call_function(name, args))
        } else {
            self.call_function(name, args)
        }
    }

    fn index(&mut self, parts: &[Ast]) -> Result<Expr> {
        let indices = Ast::evaluate_all(&parts[1..], self)?;
        self.picking(&parts[0], |value| match value.as_items() {
            // SymPy gives the only solution of a system without a list around it.
            Some([only]) if indices.first().is_some_and(Expr::is_variable) => items::item(only, &indices),
            _ => items::item(value, &indices),
        })
    }

    fn construct(&mut self, ast: &Ast) -> Result<Expr> {
        self.value_of_construct(ast)
    }

    fn apply(&mut self, func: Func, args: Vec<Expr>) -> Result<Expr> {
        match func {
            Func::Function(function) if function == DERIVED => self.derived(&args),
            Func::Function(function) if function == AND || function == OR => {
                advice::check_conditions(&args).map(|()| func.apply(&args))
            }
            Func::Function(function) => {
                self.session.pointwise(function.name(), &args, |args| Ok(func.apply(args)))
            }
            _ if self.syntax == Syntax::Wolfram => {
                threading::apply(func, &args, &|args| self.arithmetic(func, args))
            }
            _ => self.arithmetic(func, &args),
        }
    }
}
