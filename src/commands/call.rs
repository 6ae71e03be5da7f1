//! One call of a command: its arguments are sorted to the parameters, and then read by their types.

use cas_core::functions::{EQUAL, RULE};
use cas_core::syntax::{Ast, Node, Scope};
use cas_core::{Constant, Error, Expr, Func, Result, Syntax};

use super::types::{Count, Type};
use super::{Command, Parameter};
use crate::Session;
use crate::session::{Evaluator, as_lists, nearest};

/// Other names of keywords. An option of the Wolfram language is otherwise the keyword with a capital.
const SYNONYMS: [(&str, &str); 8] = [
    ("n", "digits"),
    ("prec", "digits"),
    ("WorkingPrecision", "digits"),
    ("z0", "point"),
    ("Direction", "dir"),
    ("GaussianIntegers", "gaussian"),
    ("MonomialOrder", "order"),
    ("cols", "columns"),
];

/// Options of the Wolfram language that only choose how a result is reached.
const METHOD_OPTIONS: [&str; 5] =
    ["Method", "MaxIterations", "MaxRecursion", "AccuracyGoal", "PrecisionGoal"];

pub(crate) struct Call<'a, 'session> {
    pub evaluator: &'a mut Evaluator<'session>,
    /// The values of the arguments that have been read.
    pub values: Vec<Expr>,
    /// The parameters that are still to be read, each with its arguments.
    slots: std::vec::IntoIter<(&'a Parameter, Vec<&'a Ast>)>,
}

/// An argument that looks like `name = value`.
struct Named<'a> {
    name: &'a str,
    value: &'a Ast,
    /// Written as a keyword is, and not with `==`.
    is_explicit: bool,
}

impl<'a> Named<'a> {
    fn of(arg: &'a Ast, syntax: Syntax) -> Option<Self> {
        let name = |left: &'a Ast| match &left.node {
            Node::Literal(value) => Some(value.as_symbol()?.name()),
            _ => left.as_name(),
        };
        match &arg.node {
            Node::Assign(left, value) => Some(Self { name: name(left)?, value, is_explicit: true }),
            Node::Apply(Func::Function(head), sides) if *head == EQUAL => {
                Some(Self { name: name(&sides[0])?, value: &sides[1], is_explicit: false })
            }
            Node::Apply(Func::Function(head), sides) if *head == RULE && syntax == Syntax::Wolfram => {
                let is_option = |name: &&str| name.len() > 3 && name.starts_with(char::is_uppercase);
                Some(Self { name: name(&sides[0]).filter(is_option)?, value: &sides[1], is_explicit: true })
            }
            _ => None,
        }
    }

    fn names(&self, parameter: &Parameter) -> bool {
        let is_option = self.name.len() > 3 && self.name.eq_ignore_ascii_case(parameter.name);
        self.name == parameter.name || is_option || SYNONYMS.contains(&(self.name, parameter.name))
    }

    /// `colour=True` is no equation, even where equations are expected.
    fn is_setting(&self) -> bool {
        let is_setting = |value: &Expr| {
            value.as_text().is_some() || matches!(value.as_constant(), Some(Constant::True | Constant::False))
        };
        self.name.len() > 3 && matches!(&self.value.node, Node::Literal(value) if is_setting(value))
    }
}

impl Command {
    /// The value of the call on these arguments.
    pub(crate) fn run(&self, evaluator: &mut Evaluator, args: &[Ast]) -> Result<Expr> {
        const UNDER_STANDING_ASSUMPTIONS: [&str; 7] =
            ["Simplify", "Refine", "Integrate", "Limit", "Series", "Sum", "Product"];
        if evaluator.syntax() == Syntax::Sympy {
            return self.run_plainly(evaluator, args);
        }
        let is_condition =
            |arg: &&Ast| Named::of(arg, Syntax::Wolfram).is_some_and(|named| named.name == "Assumptions");
        let standing = evaluator
            .session
            .get("$Assumptions")
            .filter(|_| UNDER_STANDING_ASSUMPTIONS.contains(&self.name_in(Syntax::Wolfram)));
        let given = args.iter().find(is_condition).and_then(|option| option.node.parts().last().cloned());
        match given.or_else(|| Some(Ast::literal(standing?.clone(), 0..0))) {
            Some(condition) => {
                let args: Vec<Ast> = args.iter().filter(|arg| !is_condition(arg)).cloned().collect();
                evaluator.assuming(&condition, |inner| self.run_plainly(inner, &args))
            }
            None => self.run_plainly(evaluator, args),
        }
    }

    fn run_plainly(&self, evaluator: &mut Evaluator, args: &[Ast]) -> Result<Expr> {
        let slots = self.sort(args, evaluator.syntax())?.into_iter();
        let mut call = Call { evaluator, values: Vec::new(), slots };
        let value = (self.run)(&mut call)?;
        // In the Wolfram language a matrix is a list of rows, unless the user has asked for a `Matrix`.
        let is_list = call.syntax() == Syntax::Wolfram
            && self.name != "Matrix"
            && call.values.iter().all(Expr::is_commutative);
        Ok(if is_list && !call.values.is_empty() { as_lists(&value) } else { value })
    }

    fn sort<'a>(&self, args: &'a [Ast], syntax: Syntax) -> Result<Vec<(&'a Parameter, Vec<&'a Ast>)>> {
        let mut slots: Vec<_> =
            self.positional.iter().chain(self.keywords).map(|own| (own, Vec::new())).collect();
        let wrong_count = || {
            let plural = if args.len() == 1 { "" } else { "s" };
            let message = format!("{} does not take {} argument{plural}", self.name_in(syntax), args.len());
            Error::domain(message).with_hint(format!("write {}", self.signature()))
        };
        let mut next = 0;
        for (place, arg) in args.iter().enumerate() {
            let named = Named::of(arg, syntax).filter(|_| place > 0 || self.positional.is_empty());
            if let Some(named) = named {
                if let Some(slot) = self.slot_of(&named) {
                    if !slots[slot].1.is_empty() {
                        return Err(
                            Error::domain(format!("{} is given twice", named.name)).at(arg.span.clone())
                        );
                    }
                    slots[slot].1.push(named.value);
                    continue;
                } else if named.is_explicit
                    && (self.ignored.contains(&named.name) || METHOD_OPTIONS.contains(&named.name))
                {
                    continue;
                } else if named.is_explicit
                    && (!self.takes_equations()
                        || named.is_setting() && !self.positional.iter().any(|own| own.takes_settings))
                {
                    return Err(self.no_keyword(named.name, syntax).at(arg.span.clone()));
                }
            }
            let is_free = |slot: &usize| slots[*slot].1.is_empty() || slots[*slot].0.count == Count::Any;
            next = (next..self.positional.len()).find(is_free).ok_or_else(wrong_count)?;
            slots[next].1.push(arg);
        }
        if slots.iter().any(|(parameter, given)| given.is_empty() && parameter.is_required()) {
            return Err(wrong_count());
        }
        Ok(slots)
    }

    fn takes_equations(&self) -> bool {
        self.positional.iter().any(|parameter| parameter.takes_equations)
    }

    fn slot_of(&self, named: &Named) -> Option<usize> {
        let may_be_named = |parameter: &Parameter| {
            let has_default = !parameter.default.is_empty();
            parameter.count != Count::Any && (has_default || (named.is_explicit && !self.takes_equations()))
        };
        let keyword = self.keywords.iter().position(|parameter| named.names(parameter));
        let positional = || self.positional.iter().position(|own| named.names(own) && may_be_named(own));
        keyword.map(|place| self.positional.len() + place).or_else(positional)
    }

    pub(super) fn no_keyword(&self, name: &str, syntax: Syntax) -> Error {
        let optional = self.positional.iter().filter(|parameter| !parameter.default.is_empty());
        let known: Vec<&str> = optional.chain(self.keywords).map(|parameter| parameter.name).collect();
        let hint = match nearest(name, known.iter().copied()) {
            Some(meant) => format!("did you mean {meant}?"),
            None => format!("write {}", self.signature()),
        };
        Error::domain(format!("{} has no keyword {name}", self.name_in(syntax))).with_hint(hint)
    }
}

impl Parameter {
    fn read<T: Type>(&self, given: &[&Ast], call: &mut Call) -> Result<T::Value> {
        if given.is_empty() && !self.default.is_empty() {
            return T::read(&[&Ast { span: 0..0, node: Node::Literal(self.default.parse()?) }], call);
        }
        T::read(given, call)
    }

    /// What the parameter is when no argument is given.
    pub(crate) fn default_value<T: Type>(&self) -> Result<T::Value> {
        let session = Session::new();
        let evaluator = &mut Evaluator::new(&session);
        self.read::<T>(&[], &mut Call { evaluator, values: Vec::new(), slots: Vec::new().into_iter() })
    }
}

impl Call<'_, '_> {
    /// The value of the next parameter.
    pub(crate) fn next<T: Type>(&mut self) -> Result<T::Value> {
        let (parameter, given) = self.slots.next().expect("an entry reads each of its parameters once");
        parameter.read::<T>(&given, self)
    }

    pub(super) fn syntax(&self) -> Syntax {
        self.evaluator.syntax()
    }

    pub(super) fn value(&mut self, arg: &Ast) -> Result<Expr> {
        let value = arg.evaluate(self.evaluator)?;
        self.values.push(value.clone());
        Ok(value)
    }

    /// Points the error at the argument that has the wrong type.
    pub(super) fn blame(&self, error: Error, arg: &Ast) -> Error {
        if arg.span.is_empty() { error } else { error.at(arg.span.clone()) }
    }
}
