//! Hints on statements that are well formed, but may not mean what they seem to. A correct one gets none.

use std::collections::BTreeSet;

use cas_core::syntax::{Ast, Form, Node};
use cas_core::{Constant, Expr, Func, Function, Syntax};
use cas_rules::context::hint;

use super::functions::is_callable;
use super::{Session, advice};
use crate::commands::Command;

pub(super) const HELP_LISTS: &str = "help lists what there is";
/// Longer statements are written by programs.
const LONGEST_READ: usize = 2000;
const COMMON_FUNCTIONS: [&str; 18] = [
    "arcsin", "arccos", "arctan", "asin", "acos", "atan", "sinh", "cosh", "tanh", "sqrt", "sin", "cos",
    "tan", "cot", "sec", "exp", "log", "ln",
];
/// The commands whose second argument is a variable of the first.
const BY_A_VARIABLE: [&str; 15] = [
    "D",
    "diff",
    "integrate",
    "limit",
    "series",
    "solve",
    "nsolve",
    "subs",
    "summation",
    "product",
    "apart",
    "collect",
    "coeff",
    "degree",
    "residue",
];

/// What to do without a well-known name that we lack. `None` if the name is not such.
pub(crate) fn cure(name: &str) -> Option<&'static str> {
    let mut lines = include_str!("missing.txt").lines().filter_map(|line| line.split_once(" => "));
    lines.find(|(names, _)| names.split(' ').any(|own| own == name)).map(|line| line.1)
}

/// What a statement does with its names.
struct Reading<'a> {
    session: &'a Session,
    text: &'a str,
    /// The bare names.
    names: BTreeSet<&'a str>,
    /// Those of them that it gives as a variable, a parameter or a keyword.
    bound: BTreeSet<&'a str>,
}

pub(super) fn give(ast: &Ast, session: &Session, text: &str) {
    let takes_words = |part: &Ast| match &part.node {
        Node::Call(name, _) => {
            Command::named(name, session.syntax).is_some_and(|own| own.is_change || own.name == "help")
        }
        _ => false,
    };
    if text.len() > LONGEST_READ || takes_words(ast) {
        return;
    }
    let names: BTreeSet<&str> = ast.walk().filter_map(Ast::as_name).collect();
    let is_pattern =
        session.syntax == Syntax::Sympy && names.iter().any(|name| name.trim_end_matches('.').ends_with('_'));
    let reading =
        Reading { session, text, names, bound: ast.walk().flat_map(|part| binds(part, session)).collect() };
    let defined = if let Node::Assign(target, _) = &ast.node { Some(&**target) } else { None };
    let own = |part: &Ast| {
        defined.is_some_and(
            |target| matches!((&target.node, &part.node), (Node::Call(a, _), Node::Call(b, _)) if a == b),
        )
    };
    for part in ast.walk().filter(|part| !is_pattern && !own(part)) {
        let found = match &part.node {
            Node::Name(name) if reading.is_free(name) => reading.on_name(name),
            Node::Call(name, args) if !session.knows(name) => reading.on_undefined(name, args),
            Node::Call(name, args) => {
                reading.on_variable(name, args).or_else(|| reading.on_argument(name, args))
            }
            Node::Apply(Func::Pow, sides) => reading.on_power(&sides[0], &sides[1]),
            Node::Apply(Func::Mul, factors) => {
                factors.windows(2).find_map(|pair| reading.on_neighbours(&pair[0], &pair[1], &factors[0]))
            }
            Node::Assign(target, body) if defined.is_some() => reading.on_definition(target, body),
            _ => None,
        };
        found.into_iter().for_each(hint);
    }
}

/// The name of the variable in `x`, `(x, 0, 1)`, `x -> 0` or `x = 0`.
fn variable_in(arg: &Ast) -> Option<&str> {
    match &arg.node {
        Node::Apply(Func::Function(_), parts) => parts.first()?.as_name(),
        Node::Assign(left, _) => left.as_name(),
        _ => arg.as_name(),
    }
}

fn binds<'a>(ast: &'a Ast, session: &Session) -> Vec<&'a str> {
    let all =
        |ast: &'a Ast| ast.walk().filter_map(|part| Some(part.as_name()?.trim_end_matches('_'))).collect();
    match (&ast.node, ast.node.parts()) {
        (Node::Assign(target, _), _) => all(target),
        (Node::Form(Form::Function, _), [parameters, _]) => all(parameters),
        (Node::Form(Form::Comprehension, _), [_, clauses @ ..]) => {
            clauses.iter().step_by(3).flat_map(all).collect()
        }
        (Node::Call(name, _), [first, _])
            if ["Lambda", "Function", "Module", "With", "Block"].contains(&name.as_str()) =>
        {
            all(first)
        }
        (Node::Call(name, _), [_, rest @ ..]) if session.knows(name) => {
            let listed = |arg: &'a Ast| {
                arg.node.parts().iter().filter(move |_| matches!(arg.node, Node::Apply(Func::Function(_), _)))
            };
            let is_command =
                Command::named(name, session.syntax).is_some() || session.extension(name).is_some();
            let items = rest.iter().filter(|_| is_command).flat_map(listed);
            rest.iter().chain(items).filter_map(variable_in).collect()
        }
        _ => Vec::new(),
    }
}

fn is_number(ast: &Ast) -> bool {
    matches!(&ast.node, Node::Literal(value) if value.is_number()) && !ast.span.is_empty()
}

impl Reading<'_> {
    /// Whether the name is a symbol that the user has neither declared nor given as a variable.
    fn is_free(&self, name: &str) -> bool {
        self.session.get(name).is_none() && !self.bound.contains(name)
    }

    fn is(&self, ast: &Ast, name: &str) -> bool {
        ast.as_name() == Some(name) && self.is_free(name)
    }

    fn written(&self, function: &str, argument: &str) -> String {
        self.session.syntax.pick(format!("{function}({argument})"), format!("{function}[{argument}]"))
    }

    fn on_name(&self, name: &str) -> Option<String> {
        let syntax = self.session.syntax;
        let is_alone = || {
            self.names.iter().all(|other| {
                *other == name || (!self.is_free(other) && other.len() > 1) || ["e", "i"].contains(other)
            })
        };
        let constant = Constant::all().find(|constant| {
            name.len() > 1
                && [Syntax::Sympy, Syntax::Wolfram]
                    .iter()
                    .any(|own| constant.name(*own).eq_ignore_ascii_case(name))
        });
        let run_together = COMMON_FUNCTIONS.iter().find_map(|function| {
            let argument = name
                .strip_prefix(function)
                .filter(|rest| !rest.is_empty() && name != "cost" && name != "sect")?;
            let letters = argument.trim_start_matches(|c: char| c.is_ascii_digit());
            (["", "x", "y", "z", "t", "theta", "phi", "pi"].contains(&letters) && syntax == Syntax::Sympy)
                .then_some((function, argument))
        });
        let letters: Vec<String> = name.chars().map(String::from).collect();
        let is_variable = |letter: &String| self.bound.contains(letter.as_str());
        let is_word = !(2..=3).contains(&name.len())
            || !name.bytes().all(|byte| byte.is_ascii_lowercase())
            || name.starts_with('d')
            || self.session.knows(name)
            || Expr::symbol(name).to_latex() == format!("\\{name}");
        let is_product = letters.iter().all(|letter| {
            self.names.contains(letter.as_str())
                || self.session.get(letter).is_some_and(|own| own.as_symbol().is_some())
        }) || (letters.iter().any(is_variable)
            && letters.iter().all(|letter| "abckxyz".contains(letter.as_str())));
        Some(match name {
            "e" if is_alone() && !self.text.contains("e^(") => {
                "e is an ordinary symbol; Euler's number is E".into()
            }
            "deg" | "degrees" => "angles are in radians; write radians(30) for 30 degrees".into(),
            "i" if is_alone() => IMAGINARY.into(),
            _ if let Some(constant) =
                constant.filter(|_| super::aliases::constant(name, syntax).is_none()) =>
            {
                format!("{name} is an ordinary symbol; the constant is {}", constant.name(syntax))
            }
            _ if let Some((function, argument)) = run_together => {
                format!("{name} is one symbol; a call is written {function}({argument})")
            }
            _ if !is_word && is_product => {
                format!("{name} is one symbol; a product is written {}", letters.join("*"))
            }
            "dx" | "dy" | "dt" if self.text.contains("ntegrate") && !self.text.contains('=') => {
                format!(
                    "{name} is an ordinary symbol; write {}",
                    self.written(syntax.pick("integrate", "Integrate"), &format!("f, {}", &name[1..]))
                )
            }
            _ => return None,
        })
    }

    fn on_undefined(&self, name: &str, args: &[Ast]) -> Option<String> {
        let syntax = self.session.syntax;
        let value = self.session.get(name);
        if value.is_some_and(is_callable)
            || self.session.has_rules_for(name)
            || self.bound.contains(name) && name.len() > 1
        {
            return None;
        }
        let is_factor = |arg: &Ast| {
            matches!(arg.node, Node::Apply(Func::Add, _))
                && self.text.starts_with("expand")
                && !"fgh".contains(name)
        };
        if let [only] = args
            && syntax == Syntax::Sympy
            && (self.names.contains(name) || value.is_some() || (name.len() == 1 && is_factor(only)))
        {
            return Some(match value.filter(|value| value.as_symbol().is_none() && value.has_symbols()) {
                Some(_) => format!(
                    "{name}(...) calls an undefined function; write {name}*(...) for a product, or subs({name}, x, ...) for a value"
                ),
                None => format!(
                    "{name}(...) calls an undefined function, which is not the {name} without brackets; a product is written {name}*(...)"
                ),
            });
        }
        if name == "int"
            && args.len() == 1
            && args[0].walk().all(|part| part.as_name().is_none_or(|own| !self.is_free(own)))
        {
            return None;
        }
        advice::check_spelling(name, syntax).ok()?;
        if let Some(meant) = advice::namesake(name, syntax).or_else(|| advice::near_miss(name, syntax)) {
            return Some(format!("{name} is an undefined function; did you mean {meant}?"));
        }
        let is_systems = syntax == Syntax::Wolfram
            && name.len() > 3
            && name.starts_with(char::is_uppercase)
            && !cas_core::syntax::wolfram::HEADS.contains(&name);
        let cure = cure(name).or(is_systems.then_some(HELP_LISTS))?;
        Some(format!("there is no {name} here, so it stays an undefined function; {cure}"))
    }

    /// On the variable of a command such as `diff`.
    fn on_variable(&self, name: &str, args: &[Ast]) -> Option<String> {
        let command =
            Command::named(name, self.session.syntax).filter(|own| BY_A_VARIABLE.contains(&own.name))?;
        let [formula, x, ..] = args else { return None };
        let x = x.as_name().or_else(|| variable_in(x).filter(|_| !matches!(x.node, Node::Assign(..))))?;
        if let Some(value) = self.session.get(x).filter(|value| value.is_number()) {
            return Some(advice::has_a_value(x, value, self.session.syntax));
        }
        let function = formula.as_name().filter(|own| {
            ["y", "f", "g", "u"].contains(own) && self.is_free(own) && ["diff", "D"].contains(&command.name)
        })?;
        Some(format!(
            "{function} is a symbol that does not depend on {x}; a function is written {}",
            self.written(function, x)
        ))
    }

    fn on_argument(&self, name: &str, args: &[Ast]) -> Option<String> {
        match (name, args) {
            ("ln" | "log" | "Log", [.., last])
                if last.as_name() == Some("e")
                    && self.session.get("e").is_none()
                    && self.names.len() <= args.len() =>
            {
                Some("e is an ordinary symbol; Euler's number is E".into())
            }
            ("exp" | "Exp", [exponent]) => self.on_exponent(exponent),
            _ => None,
        }
    }

    fn on_exponent(&self, exponent: &Ast) -> Option<String> {
        matches!(&exponent.node, Node::Apply(Func::Mul, factors) if factors.iter().any(|factor| self.is(factor, "i"))).then(|| IMAGINARY.into())
    }

    fn on_power(&self, base: &Ast, exponent: &Ast) -> Option<String> {
        let varies = exponent.walk().any(|part| part.as_name().is_some());
        if self.is(base, "e") && varies {
            self.on_exponent(exponent).into_iter().for_each(hint);
            return Some(format!(
                "e is an ordinary symbol; for the exponential function write {} or E^x",
                self.session.syntax.pick("exp(x)", "Exp[x]")
            ));
        }
        (base.as_target(self.session.syntax) == Some("E"))
            .then(|| self.on_exponent(exponent))
            .flatten()
            .or_else(|| self.on_function_name(base))
    }

    /// On a function's name where a value is due, as in `2*f` or the Wolfram syntax's `Sin(x)`.
    fn on_function_name(&self, factor: &Ast) -> Option<String> {
        let name = factor.as_name().filter(|name| self.is_free(name))?;
        let is_built_in = match self.session.syntax {
            Syntax::Wolfram => {
                name.len() > 2
                    && name.starts_with(char::is_uppercase)
                    && self.session.knows(name)
                    && !Function::named(name, Syntax::Wolfram).is_empty()
                    || COMMON_FUNCTIONS.contains(&name)
            }
            _ => COMMON_FUNCTIONS.contains(&name) && name != "sec",
        };
        let meant = advice::namesake(name, self.session.syntax).filter(|_| is_built_in).unwrap_or(name);
        (is_built_in || self.session.definitions.contains_key(name)).then(|| {
            format!("{name} without arguments is a symbol; a call is written {}", self.written(meant, "x"))
        })
    }

    /// On two factors of a product that starts with `first`.
    fn on_neighbours(&self, left: &Ast, right: &Ast, first: &Ast) -> Option<String> {
        let is_glued = left.span.end == right.span.start && !left.span.is_empty();
        let base = right
            .node
            .parts()
            .first()
            .filter(|_| matches!(right.node, Node::Apply(Func::Pow, _)))
            .unwrap_or(right);
        let (left_text, right_text) = (self.text.get(left.span.clone())?, self.text.get(right.span.clone())?);
        let is_below =
            |ast: &Ast| matches!(&ast.node, Node::Apply(Func::Pow, sides) if sides[1].span.is_empty());
        let is_differential = |name: &str| name.len() == 2 && name.starts_with('d') && self.is_free(name);
        let below = match &base.node {
            Node::Name(name) | Node::Call(name, _) if is_below(right) => name.as_str(),
            _ => "",
        };
        Some(match left.node.parts() {
            _ if is_differential(below)
                && (left_text == "d" || left.as_name().is_some_and(is_differential)) =>
            {
                format!(
                    "{left_text}/{below} is a quotient of symbols; a derivative is written diff(f, {})",
                    &below[1..]
                )
            }
            _ if is_number(left) && is_glued && self.is(base, "x10") => {
                format!("x10 is a symbol; write {left_text}*10^3 or {left_text}e3")
            }
            _ if is_number(left) && is_glued && (self.is(right, "i") || self.is(right, "j")) => {
                IMAGINARY.replacen('i', right_text, 1)
            }
            [number, _]
                if is_glued
                    && is_below(left)
                    && is_number(number)
                    && (!is_number(first) || right_text == "pi") =>
            {
                format!(
                    "only {left_text} is below the bar; to divide by the product write /({left_text}*{right_text})"
                )
            }
            [e, number]
                if is_glued
                    && is_number(number)
                    && matches!(e.as_target(self.session.syntax), Some("e" | "E"))
                    && !is_below(left) =>
            {
                let number = self.text.get(number.span.clone())?;
                format!(
                    "only {number} is in the exponent; for the exponential of the product write exp({number}*{right_text})"
                )
            }
            _ => return self.on_function_name(left).or_else(|| self.on_function_name(right)),
        })
    }

    /// On a parameter that a value in the body holds too, as a symbol that a call does not reach.
    fn on_definition(&self, target: &Ast, body: &Ast) -> Option<String> {
        let Node::Call(function, parameters) = &target.node else { return None };
        let named = |own: &&str| body.walk().any(|part| part.as_name() == Some(own));
        parameters.iter().filter_map(|own| Some(own.as_name()?.trim_end_matches('_'))).filter(named).find_map(|x| {
            let holds = |name: &&str| !self.bound.contains(name) && self.session.get(name).is_some_and(|value| value.has(&self.session.symbol(x)));
            let name = body.walk().filter_map(Ast::as_name).find(holds)?;
            Some(format!("the {x} in {name} is not the parameter of {function}; name the parameter t, and write subs({name}, {x}, t)"))
        })
    }
}

const IMAGINARY: &str = "i is an ordinary symbol; the imaginary unit is I";
