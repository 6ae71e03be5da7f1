//! Python's dots. `sp.sin(x)` and `f.diff(x)` become plain calls before a statement is run.

use cas_core::functions::EQUAL;
use cas_core::syntax::{Ast, Node};
use cas_core::{Constant, Error, Expr, Func, Property, Result, Syntax};

use super::{Session, hints, nearest};
use crate::commands::Command;

/// They need no `import`.
const MODULES: [&str; 10] = ["Matrix", "sp", "sy", "sym", "smp", "sympy", "math", "np", "numpy", "S"];
const SUBMODULES: [&str; 8] =
    ["abc", "S", "core", "functions", "matrices", "solvers", "physics", "mechanics"];

const ATTRIBUTES: [(&str, &str); 8] = [
    ("T", "transpose"),
    ("n", "N"),
    ("p", "numer"),
    ("q", "denom"),
    ("real", "re"),
    ("imag", "im"),
    ("xreplace", "subs"),
    ("is_prime", "isprime"),
];

const CONSTANTS: [(&str, &str); 12] = [
    ("Zero", "0"),
    ("One", "1"),
    ("NegativeOne", "-1"),
    ("Half", "1/2"),
    ("Pi", "pi"),
    ("Exp1", "E"),
    ("e", "E"),
    ("ImaginaryUnit", "I"),
    ("NegativeInfinity", "-oo"),
    ("ComplexInfinity", "zoo"),
    ("true", "True"),
    ("false", "False"),
];

pub(super) fn no_member(name: &str) -> Error {
    let error = Error::unsupported(format!("there is no method {name}"));
    let meant = || {
        nearest(name, Command::all().map(|command| command.name))
            .map(|meant| format!("did you mean {meant}?"))
    };
    let general = "any command can be a method, as in f.diff(x), and a product is written with `*`";
    error.with_hint(hints::cure(name).map(str::to_owned).or_else(meant).unwrap_or_else(|| general.into()))
}

impl Session {
    /// Notes the names that an `import` gives to modules, and the letters that it takes from `sympy.abc`.
    pub(super) fn import(&mut self, statement: &str) {
        let words: Vec<&str> = statement
            .split(|c: char| !c.is_alphanumeric() && !"_.".contains(c))
            .filter(|word| !word.is_empty())
            .collect();
        match &words[..] {
            ["from", "sympy.abc", "import", letters @ ..] => {
                letters.iter().for_each(|letter| self.set(letter, Expr::symbol(letter)));
            }
            ["import", named @ ..] => {
                self.modules.extend(named.iter().filter(|word| **word != "as").map(|word| (*word).to_owned()))
            }
            _ => {}
        }
    }

    fn is_module(&self, ast: &Ast) -> bool {
        match &ast.node {
            Node::Name(name) => {
                (MODULES.contains(&name.as_str()) || self.modules.contains(name)) && self.get(name).is_none()
            }
            Node::Attribute(name, parts) => SUBMODULES.contains(&name.as_str()) && self.is_module(&parts[0]),
            _ => false,
        }
    }

    /// Turns members into calls and constants. Those that are only methods stay.
    pub(super) fn resolve_members(&self, ast: &mut Ast) -> Result<()> {
        let mut fault = None;
        ast.edit(&mut |part| {
            if let Err(error) = self.resolve_member(part) {
                fault.get_or_insert(error.at(part.span.clone()));
            }
            fault.is_none()
        });
        fault.map_or(Ok(()), Err)
    }

    fn resolve_member(&self, ast: &mut Ast) -> Result<()> {
        let is_call = matches!(ast.node, Node::Method(..));
        let (Node::Method(name, parts) | Node::Attribute(name, parts)) = &mut ast.node else { return Ok(()) };
        let word = |word: &str| Ast { span: 0..0, node: Node::Name(word.into()) };
        if self.is_module(&parts[0]) {
            let constant =
                CONSTANTS.iter().find(|row| row.0 == name).map_or(name.as_str(), |row| row.1).parse::<Expr>();
            ast.node = match constant.ok().filter(|value| !value.has_symbols()) {
                // Without a place in the text, it is the constant even where the user has taken its name.
                Some(value) if !is_call => Node::Apply(Func::Add, vec![Ast::literal(value, 0..0)]),
                _ if !is_call => Node::Name(name.clone()),
                _ if self.knows(name) => Node::Call(name.clone(), parts.split_off(1)),
                _ => {
                    let error = Error::unsupported(format!("there is no function {name}"));
                    return Err(error.with_hint(hints::cure(name).unwrap_or(hints::HELP_LISTS)));
                }
            };
            if let Node::Apply(_, parts) = &ast.node
                && let Node::Literal(truth) = &parts[0].node
                && matches!(truth.as_constant(), Some(Constant::True | Constant::False))
            {
                ast.node = Node::Literal(truth.clone());
            }
            return Ok(());
        }
        let property = name.strip_prefix("is_").filter(|own| !is_call && Property::named(own).is_some());
        let own = ATTRIBUTES.iter().find(|row| row.0 == name).map_or(name.as_str(), |row| row.1);
        if let Some(property) = property {
            parts.push(word(property));
            ast.node = Node::Call("ask".into(), std::mem::take(parts));
        } else if Command::method(own).is_none() {
            if !self.knows(own) {
                return Err(no_member(own));
            }
            let is_keyword = |part: &Ast| matches!(&part.node, Node::Assign(key, _) if key.as_name() == Some("simultaneous"));
            // SymPy's method takes a list of pairs one after the other.
            if name == "subs" && parts.len() == 2 && !parts.iter().any(is_keyword) {
                let sides = vec![word("simultaneous"), Ast::literal(false.into(), 0..0)];
                parts.push(Ast { span: 0..0, node: Node::Apply(Func::Function(EQUAL), sides) });
            }
            self.open_polynomial(own, parts);
            ast.node = Node::Call(own.to_owned(), std::mem::take(parts));
        }
        Ok(())
    }

    /// `Poly(f, x).degree()` is `degree(f, x)`.
    fn open_polynomial(&self, method: &str, parts: &mut Vec<Ast>) {
        let takes_variable = Command::named(method, Syntax::Sympy).is_some_and(Command::takes_main_variable);
        if let [object] = &parts[..]
            && let Node::Call(name, inner) | Node::Method(name, inner) = &object.node
            && name == "Poly"
            && takes_variable
        {
            *parts =
                inner.iter().skip(usize::from(matches!(object.node, Node::Method(..)))).cloned().collect();
        }
    }
}
