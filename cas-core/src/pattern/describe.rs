//! From the matcher's patterns, values and explanations back to expressions and text.

use cas_match::{Form, Mismatch, Pattern, Value};

use super::symbol_or_wildcard;
use crate::{Expr, Func, Function, Syntax};

fn head_name(head: Func) -> &'static str {
    match head {
        Func::Add => "Add",
        Func::Mul => "Mul",
        Func::Pow => "Pow",
        Func::Function(function) => function.name(),
    }
}

/// A variable's value: a sequence as a list, a head as its name, and a context with `_` in its hole.
pub fn value_to_expr(value: &Value<Expr>) -> Expr {
    match value {
        Value::Term(term) => term.clone(),
        Value::Head(head) => Expr::symbol(head_name(*head)),
        Value::Context(context) => context.fill(Expr::symbol("_")),
        sequence => Expr::list(sequence.terms()),
    }
}

/// The sentence that says why a pattern does not match.
pub fn explain(mismatch: &Mismatch<Expr>, syntax: Syntax) -> String {
    let pattern = |pattern: &Pattern<Expr>| written(pattern, &mut 0).to_text(syntax);
    mismatch.to_text(&|term| term.to_text(syntax), &|head| head_name(*head).into(), &pattern)
}

/// How `pattern` is written, without its tests. `unnamed` counts the wildcards without a name.
fn written(pattern: &Pattern<Expr>, unnamed: &mut u32) -> Expr {
    let parts: Vec<Expr> = pattern.parts().iter().map(|part| written(part, unnamed)).collect();
    // A name that cannot be typed was not written by the user.
    let mut variable = |name: &str, marks: &str| {
        symbol_or_wildcard(&format!("{}{marks}", if name.contains(' ') { "" } else { name }), unnamed)
    };
    let call = |name: &str, before: &[Expr], after: &[Expr]| {
        Function::undefined(name).call([before, &parts, after].concat())
    };
    match pattern.form() {
        Form::Term(term) => term.clone(),
        Form::Dot(name) | Form::Symbol(name) => variable(name, "_"),
        Form::Optional(name, _) => variable(name, "_."),
        Form::Plus(name) => variable(name, "__"),
        Form::Star(name) => variable(name, "___"),
        Form::Op(head) => head.apply(&parts),
        Form::AnyOp(name) => call(&format!("{name}_"), &[], &[]),
        Form::Named(name) => call("named", &[variable(name, "_")], &[]),
        Form::Context(name) => call("inside", &[variable(name, "_")], &[]),
        Form::AnyOf => call("either", &[], &[]),
        Form::AllOf => call("both", &[], &[]),
        Form::Except => call("except", &[], &[]),
        Form::Repeated(least, most) => {
            let bounds: Vec<Expr> =
                [least].into_iter().chain(most).map(|count| (count as i64).into()).collect();
            call("repeated", &[], &bounds)
        }
        Form::When => parts[0].clone(),
        _ => call("sequence", &[], &[]),
    }
}
