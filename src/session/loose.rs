//! Loose ways to write a call, completed before it is run: `dsolve(y' = y, y, x)`, or `diff(f, x)` for a defined `f`.

use cas_core::functions::{DERIVED, LIST};
use cas_core::syntax::{Ast, Node};
use cas_core::{Expr, Func, Syntax};

use super::Session;
use super::functions::function_name;
use crate::commands::Command;

/// The commands whose first argument is a formula in a variable.
const ON_FORMULAS: [&str; 10] =
    ["diff", "integrate", "limit", "series", "solve", "nsolve", "plot", "expand", "factor", "simplify"];

pub(super) fn complete(ast: &mut Ast, session: &Session, text: &str) {
    if session.definitions.is_empty() && !text.contains("dsolve") {
        return;
    }
    ast.edit(&mut |part| {
        if let Node::Call(name, args) = &mut part.node
            && !session.definitions.contains_key(name)
        {
            match name.as_str() {
                "dsolve" | "ndsolve" => complete_equation(args, session),
                own if ON_FORMULAS.contains(&own) => complete_function(args, session),
                _ => {}
            }
        }
        true
    });
}

fn call(function: &str, parameters: &[&str], at: &Ast) -> Node {
    let name = |name: &&str| Ast { span: at.span.clone(), node: Node::Name((*name).into()) };
    Node::Call(function.into(), parameters.iter().map(name).collect())
}

fn complete_function(args: &mut [Ast], session: &Session) {
    let [formula, rest @ ..] = args else { return };
    let Some(name) = formula.as_name().filter(|name| session.get(name).is_none()) else { return };
    let is_variable = rest.iter().flat_map(Ast::walk).any(|part| part.as_name() == Some(name));
    if let Some(definition) = session.definitions.get(name).filter(|_| !is_variable) {
        let given = rest.first().map(|x| x.node.parts().first().unwrap_or(x)).and_then(Ast::as_name);
        let parameters = definition.parameters();
        let only = given.filter(|_| parameters.len() == 1).map(|x| vec![x]);
        formula.node = call(name, &only.unwrap_or(parameters), formula);
    }
}

/// The name in `y'` or `y'(x)`.
fn primed(ast: &Ast) -> Option<&str> {
    match (&ast.node, ast.node.parts().first().map(|first| &first.node)) {
        (Node::Apply(func, _), Some(Node::Literal(name))) if *func == Func::Function(DERIVED) => {
            name.as_text()
        }
        _ => None,
    }
}

/// The function and the variable in `dy/dx`, and the place of `dy` among the factors.
fn leibniz(ast: &Ast) -> Option<(&str, &str, usize)> {
    let Node::Apply(Func::Mul, factors) = &ast.node else { return None };
    let differential = |ast| Ast::as_name(ast)?.strip_prefix('d').filter(|name| name.len() == 1);
    factors.windows(2).zip(0..).find_map(|(pair, place)| {
        let below = pair[1]
            .node
            .parts()
            .first()
            .filter(|_| pair[1].node.parts().last().is_some_and(|one| one.span.is_empty()));
        Some((differential(&pair[0])?, differential(below?)?, place))
    })
}

/// Gives each unknown function its argument.
fn complete_equation(args: &mut Vec<Ast>, session: &Session) {
    let is_free = |name: &str| {
        session.get(name).is_none_or(|value| value.as_symbol().is_some() || function_name(value).is_some())
    };
    let (mut functions, mut variable) = (Vec::<String>::new(), None);
    for part in args.iter().take(1).flat_map(Ast::walk) {
        let (function, x) = match (&part.node, part.node.parts()) {
            (_, parts) if let Some(name) = primed(part) => (Some(name), parts.get(2).and_then(Ast::as_name)),
            (Node::Call(name, _), [f, x, ..]) if name == "diff" || name == "Derivative" => match &f.node {
                Node::Call(function, _) if !session.knows(function) => (Some(function.as_str()), x.as_name()),
                _ => (f.as_name(), x.as_name()),
            },
            _ => leibniz(part).map(|(function, x, _)| (function, x)).unzip(),
        };
        functions.extend(function.filter(|name| is_free(name)).map(str::to_owned));
        variable = variable.or(x.map(str::to_owned));
    }
    let is_unknown = |name: &str| functions.iter().any(|function| function == name);
    let named = |place: usize| {
        args.get(place).and_then(Ast::as_name).filter(|name| !is_unknown(name) && is_free(name))
    };
    let given = (1..args.len()).find_map(|place| Some((place, named(place)?.to_owned())));
    let in_call = args.iter().skip(1).flat_map(Ast::walk).find_map(|part| match &part.node {
        Node::Call(name, inner) if is_unknown(name) => inner.first()?.as_name().map(str::to_owned),
        _ => None,
    });
    let has = |name| args.iter().flat_map(Ast::walk).any(|part| part.as_name() == Some(name));
    let usual = if is_unknown("x") || (has("t") && !has("x")) { "t" } else { "x" };
    let x = given.clone().map(|given| given.1).or(variable).or(in_call).unwrap_or_else(|| usual.into());
    if let Some((place, _)) = given.filter(|_| !functions.is_empty()) {
        args.remove(place);
    }
    let mut completed = |part: &mut Ast| {
        let variable = Ast { span: part.span.clone(), node: Node::Name(x.clone()) };
        if let Some((function, _, place)) = leibniz(part).filter(|own| is_unknown(own.0)) {
            let literal = |value| Ast::literal(value, part.span.clone());
            let orders = Ast {
                span: part.span.clone(),
                node: Node::Apply(Func::Function(LIST), vec![literal(Expr::one())]),
            };
            let parts = vec![literal(Expr::text(function)), orders, variable];
            let slope = Ast { span: part.span.clone(), node: Node::Apply(Func::Function(DERIVED), parts) };
            if let Node::Apply(_, factors) = &mut part.node {
                factors.splice(place..place + 2, [slope]);
            }
        } else if let Some(name) = part.as_name().filter(|name| is_unknown(name) && *name != x) {
            part.node = call(name, &[&x], part);
        } else if primed(part).is_some_and(is_unknown)
            && let Node::Apply(_, parts) = &mut part.node
            && parts.len() == 2
        {
            parts.push(variable);
        }
        true
    };
    args.iter_mut().for_each(|arg| arg.edit(&mut completed));
}

/// The names of commands that this statement plainly uses for functions of its own: in a pattern, or as the
/// function that is differentiated.
pub(super) fn own_heads(ast: &Ast, session: &Session) -> Vec<String> {
    let is_wildcard = |arg: &Ast| {
        arg.as_name().is_some_and(|name| name.len() > 1 && name.trim_end_matches('.').ends_with('_'))
    };
    let is_symbol = |arg: &Ast| {
        arg.as_name().is_some_and(|name| session.get(name).is_none_or(|own| own.as_symbol().is_some()))
    };
    let mut heads = Vec::new();
    for part in ast.walk() {
        match &part.node {
            Node::Call(name, args) if args.iter().any(is_wildcard) => heads.push(name.as_str()),
            // `S(1)` is SymPy's, and `S(t)` is the user's, with its `S(0)`.
            Node::Call(name, args) if name == "S" && session.syntax == Syntax::Sympy => {
                let own = cas_core::Function::undefined(name);
                let is_own = args.iter().flat_map(Ast::walk).any(is_symbol)
                    || session.values.values().any(|value| value.calls(own));
                heads.extend(is_own.then_some("S"));
            }
            _ => heads.extend(primed(part).filter(|name| Command::named(name, session.syntax).is_some())),
        }
    }
    heads.into_iter().map(str::to_owned).collect()
}
