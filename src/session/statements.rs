//! Statements: how one is read, and what it does to the session.

use std::sync::Arc;

use cas_core::syntax::{ANSWER, Ast, Form, Node, items};
use cas_core::{Assumptions, Constant, Error, Expr, Result, Syntax};
use cas_rules::context;

use super::evaluator::{Labelled, shallow};
use super::forms::unpacked;
use super::functions::{Clause, function_name, is_callable, written_function};
use super::{Evaluator, Session, hints, loose};
use crate::commands::Command;

/// What a statement leaves.
#[derive(Default)]
pub(super) struct Outcome {
    pub value: Option<Expr>,
    pub labelled: Option<Expr>,
    pub printed: Vec<String>,
    pub function_assumptions: Vec<(String, Assumptions)>,
}

impl Outcome {
    pub(super) fn solutions(&self) -> Option<Labelled> {
        Some(Labelled { plain: self.value.clone()?, labelled: self.labelled.clone()? })
    }
}

/// Words that are commands when they stand alone.
const BARE_COMMANDS: [(&str, &str); 5] = [
    ("help", "help"),
    ("variables", "variables"),
    ("vars", "variables"),
    ("who", "variables"),
    ("whos", "variables"),
];

impl Session {
    /// The tree as it is to be run, after any hints on it.
    pub(super) fn prepared(&self, mut ast: Ast, text: &str) -> Result<Ast> {
        if text.contains('.') {
            self.resolve_members(&mut ast)?;
        }
        let bare = BARE_COMMANDS.iter().find(|row| ast.as_name() == Some(row.0) && self.get(row.0).is_none());
        if let Some((_, command)) = bare {
            ast.node = Node::Call((*command).into(), Vec::new());
        }
        loose::complete(&mut ast, self, text);
        hints::give(&ast, self, text);
        Ok(ast)
    }

    pub(super) fn changes_session(&self, ast: &Ast) -> bool {
        match &ast.node {
            Node::Call(name, args) | Node::Method(name, args) => {
                self.change_named(name).is_some() || (name == "var" && args.iter().any(is_text))
            }
            node => matches!(node, Node::Assign(..) | Node::Form(Form::Sequence | Form::Import, _)),
        }
    }

    fn change_named(&self, name: &str) -> Option<&'static Command> {
        let is_own = self.definitions.contains_key(name) && !Command::is_of_first_release(name);
        Command::named(name, self.syntax).filter(|command| command.is_change && !is_own)
    }

    /// The outcome of a prepared statement that changes nothing.
    pub(super) fn outcome_of(&self, ast: &Ast) -> Result<Outcome> {
        let mut evaluator = Evaluator::new(self);
        evaluator.own_heads = loose::own_heads(ast, self);
        let (value, labelled) = self.context.run(|| evaluator.with_labels(ast))?;
        for constant in [Constant::E, Constant::I] {
            let name = constant.name(self.syntax);
            if self.get(name).is_some_and(|own| *own != constant.into())
                && value.any(|part| shows(part, constant))
            {
                context::hint(format!("this value holds the constant {name}, which is not your {name}"));
            }
        }
        let is_printed =
            value.as_text().is_some() && evaluator.printed.last().map(String::as_str) == value.as_text();
        let is_null =
            self.syntax == Syntax::Wolfram && (value.as_symbol().is_some_and(|own| own.name() == "Null"));
        Ok(Outcome {
            value: Some(shallow(value)?).filter(|_| !is_printed && !is_null),
            labelled,
            printed: evaluator.printed,
            function_assumptions: evaluator.function_assumptions,
        })
    }

    /// Runs a statement. If it fails, it may have done a part of its work.
    pub(super) fn perform(&mut self, ast: Ast, text: &str) -> Result<Outcome> {
        if let Node::Form(Form::Sequence, steps) = &ast.node {
            let mut all = Outcome::default();
            for step in steps {
                let next =
                    if step.is_absent() { Outcome::default() } else { self.perform(step.clone(), text)? };
                all = Outcome { printed: [all.printed, next.printed].concat(), ..next };
            }
            return Ok(all);
        }
        let ast = self.prepared(ast, text)?;
        let outcome = match &ast.node {
            Node::Form(Form::Import, parts) => {
                self.import(text.get(parts[0].span.clone()).unwrap_or_default());
                Outcome::default()
            }
            Node::Assign(target, value) => self.assign(target, value, text)?,
            Node::Call(name, args) if let Some(command) = self.change_named(name) => {
                let mut evaluator = Evaluator::new(self);
                self.context
                    .run(|| command.run(&mut evaluator, args))
                    .map_err(|error| error.at(ast.span.clone()))?;
                if let Some(changed) = evaluator.changed {
                    *self = *changed;
                }
                Outcome::default()
            }
            Node::Call(_, args) if self.changes_session(&ast) => {
                let made = self.evaluate(&Ast {
                    span: ast.span.clone(),
                    node: Node::Call("symbols".into(), args.clone()),
                })?;
                for value in made.as_items().unwrap_or(std::slice::from_ref(&made)) {
                    self.set(
                        &function_name(value).map_or_else(|| value.to_string(), str::to_owned),
                        value.clone(),
                    );
                }
                Outcome::default()
            }
            _ => self.outcome_of(&ast)?,
        };
        if let Some(value) = outcome.value.as_ref().filter(|value| value.as_text().is_none()) {
            self.bind(ANSWER, value.clone(), outcome.solutions());
        }
        Ok(outcome)
    }

    pub(super) fn bind(&mut self, name: &str, value: Expr, solutions: Option<Labelled>) {
        if is_callable(&value) {
            self.definitions.remove(name);
        }
        match solutions {
            Some(solutions) => self.solutions.insert(name.to_owned(), solutions),
            None => self.solutions.remove(name),
        };
        self.set(name, value);
    }

    fn assign(&mut self, target: &Ast, value: &Ast, text: &str) -> Result<Outcome> {
        let function = written_function(value, self.syntax).filter(|_| matches!(value.node, Node::Form(..)));
        match (&target.node, function) {
            (Node::Name(name), Some((parameters, body))) => {
                let clause = Clause::new(name, &parameters, body, self, text)?;
                self.forget(name);
                self.define(name, clause);
            }
            (Node::Call(name, parameters), _) if name != "Part" || self.syntax == Syntax::Sympy => {
                let mut body = value.clone();
                // `f[x_] /; x > 0 := body` has its condition on the other side.
                let (name, parameters) = match (name.as_str(), &parameters[..]) {
                    ("Condition", [Ast { node: Node::Call(name, parameters), .. }, guard]) => {
                        body.node = Node::Call("Condition".into(), vec![value.clone(), guard.clone()]);
                        (name, parameters)
                    }
                    _ => (name, parameters),
                };
                if name == "Subscript" && self.syntax == Syntax::Wolfram {
                    return Err(Error::unsupported("a subscript cannot be assigned to")
                        .at(target.span.clone())
                        .with_hint("write a name such as x1"));
                }
                let clause = Clause::new(name, parameters, &body, self, text)?;
                self.define(name, clause);
            }
            _ => return self.assign_value(target, value),
        }
        Ok(Outcome::default())
    }

    fn define(&mut self, name: &str, mut clause: Clause) {
        if let Some(answer) = self.get(ANSWER).filter(|_| clause.takes_answer()).cloned() {
            let kept = format!("{ANSWER} {}", self.values.len());
            clause.keep_answer(&kept);
            self.set(&kept, answer);
        }
        if self.get(name).is_some_and(is_callable) {
            self.values.remove(name);
        }
        Arc::make_mut(self.definitions.entry(name.to_owned()).or_default()).add(clause);
    }

    fn assign_value(&mut self, target: &Ast, written: &Ast) -> Result<Outcome> {
        let refuse = |target: &Ast| {
            Error::domain("only a name or a function can be assigned to; write an equation with `==`")
                .at(target.span.clone())
        };
        let is_target = |part: &Ast| {
            part.as_target(self.syntax).is_some()
                || matches!(&part.node, Node::Apply(cas_core::Func::Function(head), _) if matches!(head.name(), "Tuple" | "List"))
        };
        if !is_target(target) && !matches!(target.node, Node::Index(_) | Node::Call(..)) {
            return Err(refuse(target));
        }
        let mut outcome = self.outcome_of(written)?;
        let value = outcome
            .value
            .clone()
            .unwrap_or_else(|| Expr::text(outcome.printed.last().map_or("", String::as_str)));
        let (mut parts, mut changes) = (Vec::new(), Vec::new());
        unpacked(target, &value, &mut parts)?;
        for (target, part) in parts {
            changes.push(match target.as_target(self.syntax) {
                Some(name) => (name.to_owned(), part),
                None => self.with_item(target, &part)?.ok_or_else(|| refuse(target))?,
            });
        }
        self.function_assumptions.extend(outcome.function_assumptions.drain(..));
        let is_one_name = target.as_target(self.syntax).is_some();
        for (name, part) in changes {
            self.bind(&name, part, outcome.solutions().filter(|_| is_one_name));
        }
        let is_declaration = match &written.node {
            Node::Call(name, args) => {
                ["symbols", "Function", "dynamicsymbols", "MatrixSymbol"].contains(&name.as_str())
                    || (name == "Symbol" && args.len() > 1)
            }
            _ => false,
        };
        outcome.value.take_if(|_| is_declaration || !is_one_name);
        Ok(outcome)
    }

    /// The name in `name[index, ...] = new`, and its value after that.
    fn with_item(&self, target: &Ast, new: &Expr) -> Result<Option<(String, Expr)>> {
        let (mut indices, mut whole) = (Vec::new(), target);
        while let [inner, own @ ..] = whole.node.parts() {
            let offset = match &whole.node {
                Node::Index(_) => 0,
                Node::Call(name, _) if name == "Part" => 1,
                _ => return Ok(None),
            };
            let counted = |index: Expr| {
                if index.as_i64().is_some_and(|place| place > 0) { index - offset } else { index }
            };
            let own: Vec<Expr> =
                own.iter().map(|index| self.evaluate(index).map(counted)).collect::<Result<_>>()?;
            indices.splice(..0, own);
            whole = inner;
        }
        let Some(name) = whole.as_name() else { return Ok(None) };
        let changed = items::with_item(&self.evaluate(whole)?, &indices, new)
            .map_err(|error| error.at(target.span.clone()))?;
        Ok(Some((name.to_owned(), changed)))
    }
}

fn is_text(ast: &Ast) -> bool {
    matches!(&ast.node, Node::Literal(value) if value.as_text().is_some())
}

/// Whether this node prints the constant's name, which `exp(x)` does not.
fn shows(part: &Expr, constant: Constant) -> bool {
    let is_exponential = constant == Constant::E && part.func() == Some(cas_core::Func::Pow);
    part.args().iter().skip(usize::from(is_exponential)).any(|arg| arg.as_constant() == Some(constant))
}
