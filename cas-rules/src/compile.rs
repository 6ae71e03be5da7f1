//! From a parsed clause to a template, with every name resolved.

use cas_core::functions::{AND, NOT, OR};
use cas_core::pattern::{symbol_or_wildcard, wildcard};
use cas_core::syntax::{Ast, Node, Scope, call_checked};
use cas_core::{Error, Expr, Func, Function, Result, Syntax, budget};

use crate::RuleSet;
use crate::builtins::{STANDARD, relation};
use crate::template::{Control, Template};

/// A name that has a value in a rule.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Slot {
    pub name: String,
    pub is_sequence: bool,
    /// It is a head or a context, to which `name(...)` gives arguments.
    pub is_callable: bool,
}

pub(crate) struct Compiler<'a> {
    pub rules: &'a RuleSet,
    pub slots: &'a [Slot],
    /// The ordinary symbols that the clause may name: those of the left side.
    pub symbols: &'a dyn Fn(&str) -> bool,
}

const CONTROLS: [(&str, Control); 3] =
    [("when", Control::When), ("first", Control::First), ("smallest", Control::Smallest)];

impl Compiler<'_> {
    /// In a condition, relations and logic are decided; elsewhere they are built.
    pub(crate) fn template(&self, ast: &Ast, is_condition: bool) -> Result<Template> {
        budget::deeper(|| match &ast.node {
            Node::Literal(value) => Ok(Template::Constant(value.clone())),
            Node::Name(name) => self.name(name),
            Node::Call(name, args) => self.call(name, args),
            Node::Apply(func, args) => self.operator(*func, args, is_condition),
            _ => {
                Err(Error::domain("expected an expression")
                    .with_hint("compare with `==`, and define with `let`"))
            }
        })
        .map_err(|error| error.at(ast.span.clone()))
    }

    fn templates(&self, args: &[Ast], is_condition: bool) -> Result<Vec<Template>> {
        args.iter().map(|arg| self.template(arg, is_condition)).collect()
    }

    fn name(&self, text: &str) -> Result<Template> {
        let name = wildcard(text).map(|(name, _)| name).filter(|name| !name.is_empty()).unwrap_or(text);
        match self.slots.iter().rposition(|slot| slot.name == name) {
            Some(place) if self.slots[place].is_sequence => Ok(Template::Splice(place)),
            Some(place) => Ok(Template::Slot(place)),
            None if (self.symbols)(text) => Ok(Template::Constant(Expr::symbol(text))),
            None => Err(Error::domain(format!("the left side binds no `{name}`"))
                .with_hint(format!("for an ordinary symbol, add the line `symbols {name}`"))),
        }
    }

    fn operator(&self, func: Func, args: &[Ast], is_condition: bool) -> Result<Template> {
        if is_condition && let Func::Function(function) = func {
            let logic = [(AND, Control::All), (OR, Control::Any), (NOT, Control::Not)];
            if let Some((_, control)) = logic.into_iter().find(|row| row.0 == function) {
                return Ok(Template::Control(control, self.templates(args, true)?));
            }
            if let Some(relation) = relation(function) {
                return Ok(Template::Builtin(relation.run, one_value_each(self.templates(args, false)?)));
            }
        }
        Ok(folded(func, self.templates(args, false)?))
    }

    fn call(&self, name: &str, args: &[Ast]) -> Result<Template> {
        if let Some(place) = callable(name, self.slots) {
            return Ok(Template::Call(place, self.templates(args, false)?));
        }
        match (CONTROLS.iter().find(|row| row.0 == name), args) {
            (Some((_, Control::When)), [condition, yes, no]) => {
                let parts = vec![
                    self.template(condition, true)?,
                    self.template(yes, false)?,
                    self.template(no, false)?,
                ];
                return Ok(Template::Control(Control::When, parts));
            }
            (Some((_, Control::When)), _) => {
                return Err(Error::domain("write when(condition, then, otherwise)"));
            }
            (Some((_, control)), _) => return Ok(Template::Control(*control, self.templates(args, false)?)),
            (None, _) => {}
        }
        let args = self.templates(args, false)?;
        if let Some(function) = self.rules.functions.iter().find(|function| function.name() == name) {
            return Ok(Template::Hosted(*function, args));
        }
        let namesakes = || self.rules.builtins.iter().chain(STANDARD).filter(|builtin| builtin.name == name);
        if let Some(builtin) = namesakes().find(|builtin| builtin.arity == args.len()) {
            return Ok(Template::Builtin(builtin.run, one_value_each(args)));
        }
        if let Some(operation) = self.rules.operation(name, args.len()) {
            return Ok(folded(Func::Function(operation), args));
        }
        let known = Function::named(name, Syntax::Sympy);
        match known.iter().find(|function| function.accepts(args.len())) {
            Some(function) => Ok(folded(Func::Function(*function), args)),
            None if known.iter().all(|function| function.is_recent()) && namesakes().next().is_none() => {
                Ok(folded(Func::Function(Function::undefined(name)), args))
            }
            None => Err(Error::domain(format!("{name} does not take {} arguments", args.len()))),
        }
    }
}

fn is_recent(name: &str) -> bool {
    Function::named(name, Syntax::Sympy).iter().all(|function| function.is_recent())
}

fn callable(text: &str, slots: &[Slot]) -> Option<usize> {
    let name = wildcard(text).map_or(text, |(name, _)| name);
    slots.iter().position(|slot| slot.is_callable && slot.name == name)
}

/// A builtin has a fixed number of arguments, so it gets a sequence as one list.
fn one_value_each(args: Vec<Template>) -> Vec<Template> {
    let listed = |arg| Template::Apply(Func::Function(cas_core::functions::LIST), vec![arg]);
    args.into_iter().map(|arg| if matches!(arg, Template::Splice(_)) { listed(arg) } else { arg }).collect()
}

/// Works out now what does not depend on the match.
fn folded(func: Func, args: Vec<Template>) -> Template {
    let constant =
        |arg: &Template| if let Template::Constant(value) = arg { Some(value.clone()) } else { None };
    match args.iter().map(constant).collect::<Option<Vec<Expr>>>() {
        Some(values) => Template::Constant(func.apply(&values)),
        None => Template::Apply(func, args),
    }
}

/// The scope of a left side, in which each `_` is a wildcard of its own.
pub(crate) struct PatternScope<'a> {
    pub rules: &'a RuleSet,
    pub unnamed: u32,
}

impl Scope for PatternScope<'_> {
    fn syntax(&self) -> Syntax {
        Syntax::Sympy
    }

    fn name(&mut self, name: &str) -> Result<Expr> {
        Ok(symbol_or_wildcard(name, &mut self.unnamed))
    }

    fn call(&mut self, name: &str, args: &[Ast]) -> Result<Expr> {
        let args = Ast::evaluate_all(args, self)?;
        match self.rules.operation(name, args.len()) {
            Some(operation) => Ok(operation.call(args)),
            None if self.rules.functions.iter().any(|own| own.name() == name) && is_recent(name) => {
                Ok(Function::undefined(name).call(args))
            }
            None => call_checked(name, args, Syntax::Sympy),
        }
    }
}

/// A right side that is an expression already, in which symbols stand for the wildcards of their names.
pub(crate) fn from_expr(expr: &Expr, slots: &[Slot]) -> Template {
    let slot_of = |part: &Expr| {
        let text = part.as_symbol()?.name();
        slots.iter().position(|slot| slot.name == wildcard(text).map_or(text, |(name, _)| name))
    };
    let head_of = |part: &Expr| match part.func()? {
        Func::Function(function) if function.is_undefined() => callable(function.name(), slots),
        _ => None,
    };
    let args = || budget::deeper(|| expr.args().iter().map(|arg| from_expr(arg, slots)).collect());
    match (slot_of(expr), head_of(expr), expr.func()) {
        (Some(place), ..) if slots[place].is_sequence => Template::Splice(place),
        (Some(place), ..) => Template::Slot(place),
        (_, Some(place), _) => Template::Call(place, args()),
        (.., Some(func)) if expr.any(|part| slot_of(part).or(head_of(part)).is_some()) => {
            Template::Apply(func, args())
        }
        _ => Template::Constant(expr.clone()),
    }
}
