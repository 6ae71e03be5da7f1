//! The compiled conditions, definitions and right side of a rule, and their evaluation.
//!
//! A part that has no value, such as a question whose answer is unknown, makes the rule fail.

use cas_core::{Constant, Expr, Func, Function, budget};
use cas_match::Bindings;
use smallvec::SmallVec;

use super::{Host, RuleSet};

type Values = SmallVec<[Expr; 6]>;

pub(super) enum Template {
    Constant(Expr),
    /// A wildcard's value, or after those a local definition's.
    Slot(usize),
    /// A sequence wildcard's terms, spliced into the arguments around it.
    Splice(usize),
    Apply(Func, Vec<Template>),
    Builtin(fn(&[Expr]) -> Option<Expr>, Vec<Template>),
    /// A call of a function that the packs define.
    Hosted(Function, Vec<Template>),
    Control(Control, Vec<Template>),
}

/// Forms that decide for themselves which arguments to evaluate.
#[derive(Clone, Copy)]
pub(super) enum Control {
    All,
    Any,
    Not,
    When,
    First,
    Smallest,
}

pub(super) enum Statement {
    Require(Template),
    Define(Template),
    /// Defines so many names as the items of a list.
    Unpack(usize, Template),
}

pub(super) struct Body {
    pub statements: Vec<Statement>,
    pub right: Template,
}

pub(super) struct Frame<'a> {
    bindings: &'a Bindings<'a, Expr>,
    wildcards: usize,
    locals: Values,
    host: Option<(&'a RuleSet, &'a mut dyn Host)>,
}

impl<'a> Frame<'a> {
    pub(super) fn new(
        bindings: &'a Bindings<'a, Expr>,
        wildcards: usize,
        host: Option<(&'a RuleSet, &'a mut dyn Host)>,
    ) -> Self {
        Self { bindings, wildcards, locals: Values::new(), host }
    }
}

impl Body {
    pub(super) fn run(&self, mut frame: Frame) -> Option<Expr> {
        for statement in &self.statements {
            match statement {
                Statement::Require(condition) => {
                    condition.truth(&mut frame).filter(|holds| *holds).map(drop)?
                }
                Statement::Define(value) => {
                    let value = value.value(&mut frame)?;
                    frame.locals.push(value);
                }
                Statement::Unpack(count, list) => {
                    let list = list.value(&mut frame)?;
                    frame
                        .locals
                        .extend(list.as_items().filter(|items| items.len() == *count)?.iter().cloned());
                }
            }
        }
        self.right.value(&mut frame)
    }
}

impl Template {
    pub(super) fn truth(&self, frame: &mut Frame) -> Option<bool> {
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
                None => frame.bindings.sequence(*slot).first().cloned(),
            },
            Self::Splice(slot) => Some(Expr::list(frame.bindings.sequence(*slot))),
            Self::Apply(func, args) => Some(func.apply(&values(args, frame)?)),
            Self::Builtin(run, args) => run(&values(args, frame)?),
            Self::Hosted(function, args) => {
                let call = function.call(values(args, frame)?);
                let (rules, host) = frame.host.as_mut()?;
                host.call(rules, &call)
            }
            Self::Control(control, args) => control.value(args, frame),
        }
    }

    /// Whether it can be evaluated during matching, where there is no host.
    pub(super) fn is_pure(&self) -> bool {
        match self {
            Self::Hosted(..) => false,
            Self::Apply(_, args) | Self::Builtin(_, args) | Self::Control(_, args) => {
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
            Self::Smallest => {
                let values: Values = args.iter().filter_map(|arg| arg.value(frame)).collect();
                values.into_iter().min_by_key(|value| {
                    frame.host.as_ref().map_or(value.size(), |(_, host)| host.cost(value))
                })
            }
        }
    }
}
