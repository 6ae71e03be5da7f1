//! The constructs of scripts that stand inside an expression: comprehensions, methods, f-strings and the like.

use cas_core::syntax::{Ast, Form, Node, items};
use cas_core::{Error, ErrorKind, Expr, Func, Function, Result, budget};
use cas_rules::context;

use super::Evaluator;
use super::functions::{primes, written_function};
use crate::commands::Command;

const BYTES_PER_ITEM: f64 = 100.0;

/// Each name of `target`, which may be a tuple of them, with its part of the value.
pub(super) fn unpacked<'t>(target: &'t Ast, value: &Expr, parts: &mut Vec<(&'t Ast, Expr)>) -> Result<()> {
    match &target.node {
        Node::Apply(Func::Function(head), targets) if matches!(head.name(), "Tuple" | "List") => {
            let values = items::members(value).map_err(|error| error.at(target.span.clone()))?;
            if values.len() != targets.len() {
                let message = format!("there are {} names for {} values", targets.len(), values.len());
                return Err(Error::domain(message).at(target.span.clone()));
            }
            targets
                .iter()
                .zip(&values)
                .try_for_each(|(target, value)| budget::deeper(|| unpacked(target, value, parts)))
        }
        _ => {
            parts.push((target, value.clone()));
            Ok(())
        }
    }
}

impl Evaluator<'_> {
    pub(super) fn value_of_construct(&mut self, ast: &Ast) -> Result<Expr> {
        match (&ast.node, ast.node.parts()) {
            (Node::Method(name, _) | Node::Attribute(name, _), args) => {
                let command = Command::method(name).ok_or_else(|| super::modules::no_member(name))?;
                let args = self.spread(args)?;
                self.run_command(command, &args)
            }
            (Node::Form(Form::Comprehension, _), [body, clauses @ ..]) => {
                let mut values = Vec::new();
                self.comprehension(body, clauses, &mut values).map(|()| Expr::list(values))
            }
            (Node::Form(Form::Invoke, _), [function, args @ ..]) => {
                let args = Ast::evaluate_all(args, self)?;
                self.invoke(function, args)
            }
            (Node::Form(Form::Function, _), _)
                if let Some((parameters, body)) = written_function(ast, self.syntax) =>
            {
                self.lambda(&parameters, body)
            }
            (Node::Form(Form::Primes, _), [value, order]) => {
                Ok(primes(&value.evaluate(self)?, &order.evaluate(self)?)?.0)
            }
            (Node::Form(Form::Text, _), parts) => {
                let values = Ast::evaluate_all(parts, self)?;
                let fields =
                    values.chunks(2).map(|field| self.formatted(&field[0], field[1].as_text().unwrap_or("")));
                Ok(Expr::text(&fields.collect::<Result<String>>()?))
            }
            (Node::Form(Form::Sequence, _), steps) => {
                steps.iter().try_fold(Expr::zero(), |_, step| self.step(step))
            }
            _ => Err(Error::parse(ast.span.clone(), "this cannot stand here")),
        }
    }

    /// One step of `a; b` inside an expression, which may assign to a local name.
    pub(crate) fn step(&mut self, step: &Ast) -> Result<Expr> {
        let Node::Assign(target, value) = &step.node else { return step.evaluate(self) };
        let (value, mut parts) = (value.evaluate(self)?, Vec::new());
        unpacked(target, &value, &mut parts)?;
        for (target, part) in parts {
            let local = self.locals.iter_mut().find(|(name, _)| Some(name.as_str()) == target.as_name());
            let error = || Error::unsupported("inside an expression only a local name can be assigned to");
            local
                .ok_or_else(|| {
                    error().at(target.span.clone()).with_hint("list it in a Module, or assign in a statement")
                })?
                .1 = part;
        }
        Ok(value)
    }

    fn comprehension(&mut self, body: &Ast, clauses: &[Ast], values: &mut Vec<Expr>) -> Result<()> {
        let [target, source, condition, inner @ ..] = clauses else {
            budget::reserve(values.len() as f64 * BYTES_PER_ITEM, "the list");
            return body.evaluate(self).map(|value| values.push(value));
        };
        for member in
            items::members(&source.evaluate(self)?).map_err(|error| error.at(source.span.clone()))?
        {
            budget::tick();
            let mut parts = Vec::new();
            unpacked(target, &member, &mut parts)?;
            let locals =
                parts.into_iter().map(|(name, part)| (name.as_name().unwrap_or_default().to_owned(), part));
            self.with_locals(locals.collect(), |own| match own.holds(condition)? {
                true => budget::deeper(|| own.comprehension(body, inner, values)),
                false => Ok(()),
            })?;
        }
        Ok(())
    }

    /// Whether a condition holds, which must be decided. As in Python, a number holds unless it is 0.
    fn holds(&mut self, condition: &Ast) -> Result<bool> {
        condition.node.parts().iter().try_fold(true, |all, part| {
            match all.then(|| part.evaluate(self)).transpose()? {
                None => Ok(false),
                Some(value) if value.is_number() => Ok(!value.is_zero()),
                Some(value) if value == true.into() || value == false.into() => Ok(value == true.into()),
                Some(value) => {
                    let what = if value.as_text().is_some() { "this".into() } else { value.to_string() };
                    Err(Error::domain(format!("it is not known whether {what} holds")).at(part.span.clone()))
                }
            }
        })
    }

    /// The arguments, with the members of each `*items` in its place.
    pub(super) fn spread(&mut self, args: &[Ast]) -> Result<Vec<Ast>> {
        let mut spread = Vec::new();
        for arg in args {
            if let Node::Form(Form::Spread, _) = arg.node {
                let values = Ast::evaluate_all(std::slice::from_ref(arg), self)?;
                spread.extend(values.into_iter().map(|value| Ast::literal(value, 0..0)));
            } else {
                spread.push(arg.clone());
            }
        }
        Ok(spread)
    }

    /// The text of a value in one of Python's formats: none, `.3f`, `.3e` or `.3g`.
    pub(crate) fn formatted(&self, value: &Expr, format: &str) -> Result<String> {
        if format.is_empty() {
            return Ok(value.as_text().map_or_else(|| value.to_text(self.syntax), str::to_owned));
        }
        let unknown = || {
            Error::unsupported(format!("the format {format} is not known")).with_hint("write .3f, .3e or .3g")
        };
        let (digits, style) = format
            .strip_prefix('.')
            .and_then(|rest| rest.split_at_checked(rest.len().checked_sub(1)?))
            .ok_or_else(unknown)?;
        match (digits.parse::<u8>().map_err(|_| unknown())?, style) {
            (digits, "f") => Ok(format!("{:.*}", digits.into(), value.to_f64()?)),
            (digits, "e") => Ok(format!("{:.*e}", digits.into(), value.to_f64()?)),
            (digits, "g") => Ok(value.approximate(digits.max(1).into())?.to_string()),
            _ => Err(unknown()),
        }
    }

    /// A name that is new since the first release stays an undefined function of symbols that its command
    /// has no use for: an older script may mean that.
    pub(super) fn as_undefined(
        &mut self,
        name: &str,
        command: &Command,
        args: &[Ast],
        error: Error,
    ) -> Result<Expr> {
        let is_plain = |part: &Ast| {
            matches!(
                part.node,
                Node::Name(_) | Node::Literal(_) | Node::Apply(Func::Add | Func::Mul | Func::Pow, _)
            )
        };
        let may_be_older = error.kind() == ErrorKind::Domain
            && !Command::is_of_first_release(name)
            && command.may_be_a_function_name(name)
            && args.iter().flat_map(Ast::walk).all(is_plain);
        let values = may_be_older.then(|| Ast::evaluate_all(args, self).ok()).flatten().unwrap_or_default();
        let is_scalar = |value: &Expr| {
            cas_core::syntax::apply_checked(Func::Add, std::slice::from_ref(value)).is_ok()
                && value.is_commutative()
        };
        if !values.iter().any(Expr::has_symbols) || !values.iter().all(is_scalar) {
            return Err(error);
        }
        context::hint(format!("{name} stays an undefined function here: {}", error.message()));
        Ok(Function::undefined(name).call(values))
    }
}
