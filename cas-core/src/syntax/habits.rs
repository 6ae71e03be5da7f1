//! What operands side by side mean in the default syntax: `2pi r`, `sin x`, `sin^2(x)`. What is unclear is refused.

use std::ops::Range;

use super::precedence::Token;
use super::{Ast, Form, Node, Syntax};
use crate::{Error, Func, Function, Result, greek};

/// The operator between operands that have none.
pub(super) const BESIDE: &str = "";
pub(super) const KEYWORDS: [&str; 7] = ["and", "or", "not", "if", "else", "for", "in"];

/// Whether the word names a function, and is not also a usual symbol such as `beta`.
pub(super) fn is_function(word: &str) -> bool {
    let is_known = word.starts_with("arc") || ["log2", "log10"].contains(&word);
    word.len() > 1
        && (is_known || !Function::named(word, Syntax::Sympy).is_empty())
        && greek::letter_of(word).is_none()
}

/// Whether a name is short enough to be taken for a factor, as `r`, `x1`, `omega` and `v_max` are.
fn is_short(name: &str) -> bool {
    let stem = greek::split_subscript(name).0;
    stem.chars().count() == 1 || stem == "hbar" || greek::letter_of(stem).is_some()
}

/// Whether a bracket after this operand holds its arguments, and not a factor.
pub(super) fn is_callable(token: &Token) -> bool {
    match token {
        Token::Operand(Ast { node: Node::Call(name, _) | Node::Method(name, _), .. }) => {
            ["Function", "Lambda"].contains(&name.as_str())
        }
        Token::Operand(operand) => matches!(operand.node, Node::Form(Form::Function, _)),
        _ => false,
    }
}

/// The token for the operator at `span`, unless it is a habit that would be misread.
pub(super) fn operator(text: &str, span: Range<usize>) -> Result<Token<'_>> {
    let is_digit = |character: char| character.is_ascii_digit();
    let (follows_digit, after) = (text[..span.start].ends_with(is_digit), &text[span.end..]);
    match &text[span.clone()] {
        "," if follows_digit && after.starts_with(is_digit) => {
            Err(Error::parse(span, "expected an operator, found `,`"))
        }
        "%" if follows_digit && after.starts_with([' ', '+', '-']) => {
            Err(Error::parse(span, "`%` is the remainder").with_hint("write a percentage as 5/100"))
        }
        "//" => Ok(Token::Infix("div")),
        "@" => Ok(Token::Infix("*")),
        other => Ok(Token::Infix(other)),
    }
}

/// The tokens with each [`BESIDE`] turned into a product or a call.
pub(super) fn side_by_side<'a>(tokens: Vec<Token<'a>>, text: &str) -> Result<Vec<Token<'a>>> {
    let (mut read, mut rest) = (Vec::with_capacity(tokens.len()), tokens.into_iter().peekable());
    while let Some(token) = rest.next() {
        let Token::Infix(BESIDE) = token else {
            read.push(token);
            continue;
        };
        let (Some(Token::Operand(left)), Some(Token::Operand(right))) = (read.last(), rest.peek()) else {
            read.push(Token::Infix("*"));
            continue;
        };
        let (left_text, right_text) = (&text[left.span.clone()], &text[right.span.clone()]);
        let is_bracketed = right_text.starts_with('(');
        let name = left.as_name().filter(|_| !left_text.starts_with('('));
        if let Some(length) = function_before(&read, is_bracketed)? {
            let Some(Token::Operand(argument)) = rest.next() else { continue };
            let is_whole = is_bracketed
                || match rest.peek() {
                    Some(Token::Infix(next)) => ![BESIDE, "*", "/", "^", "**", "%", "div"].contains(next),
                    _ => true,
                };
            let call = called(read.split_off(read.len() - length), argument, is_whole)?;
            read.push(Token::Operand(call));
        } else if right_text.starts_with(|first: char| first.is_ascii_digit() || first == '.')
            || name.is_some_and(|name| !is_short(name) || right_text.starts_with(['\'', '"', '{']))
        {
            let error = Error::parse(right.span.clone(), "an operator is missing before this");
            return Err(error.with_hint("write a product with `*`, and a call with brackets"));
        } else {
            read.push(Token::Infix("*"));
        }
    }
    Ok(read)
}

/// How many of the last tokens make `sin` or `sin^2`, if they do.
fn function_before(read: &[Token], is_bracketed: bool) -> Result<Option<usize>> {
    let names_function = |ast: &Ast| ast.as_name().is_some_and(is_function);
    match read {
        [.., Token::Operand(name)] if names_function(name) && !is_bracketed => Ok(Some(1)),
        [.., Token::Operand(name), Token::Infix("^" | "**"), Token::Operand(_)] if names_function(name) => {
            Ok(Some(3))
        }
        [.., Token::Operand(name), Token::Infix("^" | "**"), Token::Prefix(..), _]
            if names_function(name) =>
        {
            Err(unclear_power(name))
        }
        _ => Ok(None),
    }
}

fn unclear_power(function: &Ast) -> Error {
    let name = function.as_name().unwrap_or_default();
    let error = Error::parse(function.span.clone(), "this power of a function's name is unclear");
    match Function::named(&format!("a{name}"), Syntax::Sympy) {
        [] => error.with_hint(format!("write {name}(x)^n")),
        _ => error.with_hint(format!("write a{name}(x) for the inverse, or {name}(x)^n for a power")),
    }
}

fn called(head: Vec<Token>, argument: Ast, is_whole: bool) -> Result<Ast> {
    let mut operands =
        head.into_iter().filter_map(|token| if let Token::Operand(ast) = token { Some(ast) } else { None });
    let (function, exponent) = (operands.next().unwrap_or_else(|| Ast::absent(0)), operands.next());
    let (name, span) = (function.as_name().unwrap_or_default(), function.span.start..argument.span.end);
    if !is_whole {
        let error = Error::parse(span, format!("it is unclear how far the argument of {name} goes"));
        return Err(error.with_hint(format!("write it in brackets, as in {name}(x)")));
    }
    let call = Ast { span: span.clone(), node: Node::Call(name.into(), vec![argument]) };
    match exponent {
        None => Ok(call),
        Some(exponent) if matches!(exponent.node, Node::Literal(_) | Node::Name(_)) => {
            Ok(Ast { span, node: Node::Apply(Func::Pow, vec![call, exponent]) })
        }
        Some(_) => Err(unclear_power(&function)),
    }
}
