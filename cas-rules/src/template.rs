//! The compiled conditions, definitions and right side of a rule, and their evaluation.
//!
//! A part that has no value, such as a question whose answer is unknown, makes the rule fail.

use cas_core::pattern::value_to_expr;
use cas_core::{Constant, Expr, Func, Function, budget};
use cas_match::{Bindings, Value};
use smallvec::SmallVec;

use crate::{Host, RuleSet};

type Values = SmallVec<[Expr; 6]>;

pub(crate) enum Template {
    Constant(Expr),
    /// A wildcard's value, or after those a local definition's.
    Slot(usize),
    /// A sequence wildcard's terms, spliced into the arguments around it.
    Splice(usize),
    Apply(Func, Vec<Template>),
    /// The head in a slot applied to arguments, or the context in a slot filled with one.
    Call(usize, Vec<Template>),
    Builtin(fn(&[Expr]) -> Option<Expr>, Vec<Template>),
    /// A call of a function that the packs define.
    Hosted(Function, Vec<Template>),
    Control(Control, Vec<Template>),
}

/// Forms that decide for themselves which arguments to evaluate.
#[derive(Clone, Copy)]
pub(crate) enum Control {
    All,
    Any,
    Not,
    When,
    First,
    Smallest,
}

pub(crate) enum Statement {
    Require(Template),
    Define(Template),
    /// Defines so many names as the items of a list.
    Unpack(usize, Template),
}

pub(crate) struct Body {
    pub statements: Vec<Statement>,
    /// What to call each statement in an explanation.
    pub sources: Vec<String>,
    pub right: Template,
}

pub(crate) struct Frame<'a> {
    bindings: &'a Bindings<'a, Expr>,
    wildcards: usize,
    locals: Values,
    host: Option<(&'a RuleSet, &'a mut dyn Host)>,
}

impl<'a> Frame<'a> {
    pub(crate) fn new(
        bindings: &'a Bindings<'a, Expr>,
        wildcards: usize,
        host: Option<(&'a RuleSet, &'a mut dyn Host)>,
    ) -> Self {
        Self { bindings, wildcards, locals: Values::new(), host }
    }
}

impl Body {
    /// Every template in the statements and the right side.
    pub(crate) fn parts(&self) -> impl Iterator<Item = &Template> {
        let templates = self
            .statements
            .iter()
            .map(|(Statement::Require(own) | Statement::Define(own) | Statement::Unpack(_, own))| own);
        templates.chain([&self.right]).flat_map(Template::parts)
    }

    pub(crate) fn run(&self, frame: Frame) -> Option<Expr> {
        self.attempt(frame).ok()
    }

    /// The right side's value, or how many statements succeeded before something failed.
    pub(crate) fn attempt(&self, mut frame: Frame) -> Result<Expr, usize> {
        for (at, statement) in self.statements.iter().enumerate() {
            statement.run(&mut frame).ok_or(at)?;
        }
        self.right.value(&mut frame).ok_or(self.statements.len())
    }
}

impl Statement {
    fn run(&self, frame: &mut Frame) -> Option<()> {
        match self {
            Self::Require(condition) => condition.truth(frame).filter(|holds| *holds).map(drop)?,
            Self::Define(value) => {
                let value = value.value(frame)?;
                frame.locals.push(value);
            }
            Self::Unpack(count, list) => {
                let list = list.value(frame)?;
                frame.locals.extend(list.as_items().filter(|items| items.len() == *count)?.iter().cloned());
            }
        }
        Some(())
    }
}

impl Template {
    pub(crate) fn truth(&self, frame: &mut Frame) -> Option<bool> {
        match self.value(frame)?.as_constant()? {
            Constant::True => Some(true),
            Constant::False => Some(false),
            _ => None,
        }
    }

    fn value(&self, frame: &mut Frame) -> Option<Expr> {
        match self {
            Self::Constant(value) => Some(value.clone()),
            Self::Slot(slot) => match slot.checked_sub(frame.wildcards) {
                Some(local) => Some(frame.locals[local].clone()),
                None => frame
                    .bindings
                    .get(*slot)
                    .cloned()
                    .or_else(|| frame.bindings.value(*slot).map(value_to_expr)),
            },
            Self::Splice(slot) => Some(Expr::list(frame.bindings.sequence(*slot))),
            Self::Apply(func, args) => Some(func.apply(&values(args, frame)?)),
            Self::Call(slot, args) => match (frame.bindings.value(*slot)?, &values(args, frame)?[..]) {
                (Value::Head(head), args) => Some(head.apply(args)),
                (Value::Context(context), [filling]) => Some(context.fill(filling.clone())),
                _ => None,
            },
            Self::Builtin(run, args) => run(&values(args, frame)?),
            Self::Hosted(function, args) => {
                let call = function.call(values(args, frame)?);
                let (rules, host) = frame.host.as_mut()?;
                host.call(rules, &call)
            }
            Self::Control(control, args) => control.value(args, frame),
        }
    }

    /// It and all the templates in it.
    pub(crate) fn parts(&self) -> Vec<&Self> {
        let mut parts = vec![self];
        let mut next = 0;
        while let Some(part) = parts.get(next) {
            if let Self::Apply(_, args)
            | Self::Call(_, args)
            | Self::Builtin(_, args)
            | Self::Hosted(_, args)
            | Self::Control(_, args) = part
            {
                parts.extend(args);
            }
            next += 1;
        }
        parts
    }

    /// Whether it can be evaluated during matching, where there is no host.
    pub(crate) fn is_pure(&self) -> bool {
        match self {
            Self::Hosted(..) => false,
            Self::Apply(_, args) | Self::Call(_, args) | Self::Builtin(_, args) | Self::Control(_, args) => {
                args.iter().all(Self::is_pure)
            }
            _ => true,
        }
    }
}

fn values(args: &[Template], frame: &mut Frame) -> Option<Values> {
    let mut values = Values::new();
    for arg in args {
        match arg {
            Template::Splice(slot) => values.extend(frame.bindings.sequence(*slot).iter().cloned()),
            _ => values.push(budget::deeper(|| arg.value(frame))?),
        }
    }
    Some(values)
}

impl Control {
    fn value(self, args: &[Template], frame: &mut Frame) -> Option<Expr> {
        match self {
            Self::All | Self::Any => {
                let (deciding, mut known) = (matches!(self, Self::Any), true);
                for arg in args {
                    match arg.truth(frame) {
                        Some(holds) if holds == deciding => return Some(deciding.into()),
                        answer => known &= answer.is_some(),
                    }
                }
                known.then(|| (!deciding).into())
            }
            Self::Not => Some((!args[0].truth(frame)?).into()),
            Self::When => args[if args[0].truth(frame) == Some(true) { 1 } else { 2 }].value(frame),
            Self::First => args.iter().find_map(|arg| arg.value(frame)),
            Self::Smallest => smallest(args, frame),
        }
    }
}

fn smallest(args: &[Template], frame: &mut Frame) -> Option<Expr> {
    let progress = |frame: &Frame| frame.host.as_ref().map_or(0, |(_, host)| host.progress());
    let (start, mut options) = (progress(frame), SmallVec::<[_; 4]>::new());
    for arg in args {
        let before = progress(frame);
        options.extend(arg.value(frame).map(|value| (value, before..progress(frame))));
    }
    let Some((_, host)) = &mut frame.host else {
        return options.into_iter().map(|option| option.0).min_by_key(Expr::size);
    };
    let (best, work) = if options.len() > 1 {
        options.into_iter().min_by_key(|option| host.cost(&option.0))?
    } else {
        options.pop()?
    };
    host.discard(start..work.start);
    host.discard(work.end..host.progress());
    Some(best)
}
