//! From text to operands and operators, by the pest grammars.

use std::ops::Range;

use pest::Parser;
use pest::error::{ErrorVariant, InputLocation};
use pest::iterators::Pair;

use super::precedence::{self, Token};
use super::{Ast, Node, Syntax, brackets, direct};
use crate::functions::{DERIVED, FACTORIAL, LIST, TUPLE};
use crate::{Constant, Error, Expr, Float, Func, Function, Integer, Result, budget};

#[derive(pest_derive::Parser)]
#[grammar = "syntax/sympy.pest"]
#[grammar = "syntax/wolfram.pest"]
struct Grammar;

/// A generous bound on the stack that the generated parser takes for one level of brackets.
const STACK_PER_LEVEL: usize = 8 << 10;

pub(super) fn parse(text: &str, syntax: Syntax) -> Result<Option<Ast>> {
    let nesting = brackets::scan(text, syntax)?;
    if let Some(at) = nesting.unclosed {
        return Err(Error::parse(at..at + 1, "this bracket is never closed"));
    }
    if syntax == Syntax::Sympy
        && let Some(ast) = direct::read(text)
    {
        return Ok(Some(ast));
    }
    by_grammar(text, syntax, nesting.depth)
}

pub(super) fn by_grammar(text: &str, syntax: Syntax, depth: usize) -> Result<Option<Ast>> {
    let stack = (depth + 4) * STACK_PER_LEVEL;
    let parsed = stacker::maybe_grow(stack + (64 << 10), stack + (1 << 20), || {
        Grammar::parse(syntax.pick(Rule::sympy, Rule::wolfram), text)
    });
    let mut pairs = parsed.map_err(|error| explain(&error, text))?;
    pairs.find(|pair| pair.as_rule() != Rule::EOI).map(|pair| expression(pair, syntax)).transpose()
}

fn explain(error: &pest::error::Error<Rule>, text: &str) -> Error {
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
    let after_operand = matches!(&error.variant, ErrorVariant::ParsingError { positives, .. }
        if positives.iter().any(|rule| matches!(rule, Rule::infix | Rule::w_infix)));
    let wanted = if after_operand { "an operator" } else { "an expression" };
    match text[at..].chars().next() {
        Some(found) => Error::parse(at..at + found.len_utf8(), format!("expected {wanted}, found `{found}`")),
        None => Error::parse(at..at, format!("expected {wanted}, but the text ends")),
    }
}

fn span_of(pair: &Pair<Rule>) -> Range<usize> {
    pair.as_span().start()..pair.as_span().end()
}

fn expression(pair: Pair<Rule>, syntax: Syntax) -> Result<Ast> {
    let parts = pair.into_inner();
    let mut tokens: Vec<Token> = Vec::with_capacity(parts.len());
    let (mut last, mut suffixes) = (Rule::infix, 0);
    for part in parts {
        let (rule, span) = (part.as_rule(), span_of(&part));
        let token = match rule {
            Rule::infix | Rule::w_infix => Token::Infix(part.as_str()),
            Rule::prefix | Rule::w_prefix => Token::Prefix(part.as_str(), span.start),
            Rule::arguments | Rule::w_arguments | Rule::index | Rule::postfix | Rule::primes => {
                suffixes += 1;
                match tokens.pop() {
                    Some(Token::Operand(operand)) if suffixes < 16 => {
                        Token::Operand(suffixed(operand, part, syntax)?)
                    }
                    _ => return Err(Error::parse(span, "too many marks follow one operand")),
                }
            }
            _ => {
                if let Some(Token::Operand(_)) = tokens.last() {
                    if syntax == Syntax::Sympy && (last == Rule::name || rule == Rule::number) {
                        let error = Error::parse(span, "an operator is missing before this");
                        return Err(error.with_hint("write a product with `*`, and a call with brackets"));
                    }
                    refuse_power_of_name(&tokens, rule, syntax)?;
                    tokens.push(Token::Infix("*"));
                }
                suffixes = 0;
                Token::Operand(operand(part, syntax).map_err(|error| error.at(span))?)
            }
        };
        tokens.push(token);
        last = rule;
    }
    precedence::resolve(tokens.into_iter())
}

/// `sin^2(x)` would be read as the square of a symbol, times `x`.
fn refuse_power_of_name(tokens: &[Token], next: Rule, syntax: Syntax) -> Result<()> {
    let negative = tokens.len().checked_sub(2).is_some_and(|at| matches!(tokens[at], Token::Prefix(..)));
    if let [.., Token::Operand(base), Token::Infix("^" | "**")] =
        &tokens[..tokens.len() - 1 - usize::from(negative)]
        && let Some(name) =
            base.as_name().filter(|name| next == Rule::group && !Function::named(name, syntax).is_empty())
    {
        let error = Error::parse(base.span.clone(), "a function's name cannot be raised to a power");
        return Err(error.with_hint(format!("write {name}(x)^2, or `*` before the bracket")));
    }
    Ok(())
}

fn items(pair: Pair<Rule>, syntax: Syntax) -> Result<Vec<Ast>> {
    let parts =
        pair.into_inner().filter(|part| matches!(part.as_rule(), Rule::expression | Rule::w_expression));
    budget::deeper(|| parts.map(|part| expression(part, syntax)).collect())
}

fn operand(pair: Pair<Rule>, syntax: Syntax) -> Result<Ast> {
    let (span, text) = (span_of(&pair), pair.as_str());
    let node = match pair.as_rule() {
        Rule::number | Rule::w_number => number(text)?,
        Rule::text => Node::Literal(Expr::text(&unescape(&text[1..text.len() - 1]))),
        Rule::list | Rule::w_list => Node::Apply(Func::Function(LIST), items(pair, syntax)?),
        Rule::group | Rule::w_group => {
            let has_comma = pair.clone().into_inner().any(|part| part.as_rule() == Rule::comma);
            let mut inner = items(pair, syntax)?;
            match inner.pop_if(|_| !has_comma) {
                Some(only) => only.into_node(),
                None => Node::Apply(Func::Function(TUPLE), inner),
            }
        }
        _ => name(text, syntax),
    };
    Ok(Ast { span, node })
}

pub(super) fn number(text: &str) -> Result<Node> {
    Ok(Node::Literal(if text.bytes().all(|byte| byte.is_ascii_digit()) {
        text.parse::<Integer>()?.into()
    } else {
        text.replace("*^", "e").parse::<Float>()?.into()
    }))
}

pub(super) fn name(text: &str, syntax: Syntax) -> Node {
    Constant::named(text, syntax).map_or_else(|| Node::Name(text.to_owned()), |c| Node::Literal(c.into()))
}

fn unescape(text: &str) -> String {
    let mut characters = text.chars();
    let unescaped = std::iter::from_fn(|| match characters.next()? {
        '\\' => characters.next().map(|next| if next == 'n' { '\n' } else { next }),
        plain => Some(plain),
    });
    unescaped.collect()
}

fn suffixed(operand: Ast, suffix: Pair<Rule>, syntax: Syntax) -> Result<Ast> {
    let (span, own_span) = (operand.span.start..suffix.as_span().end(), span_of(&suffix));
    let at = |node| Ast { span: span.clone(), node };
    let list = |items| at(Node::Apply(Func::Function(LIST), items));
    // `Derivative[orders][f]` and `f'` wait for their arguments as a formal derivative with none.
    let derived = |name: &str, orders| {
        Node::Apply(Func::Function(DERIVED), vec![at(Node::Literal(Expr::text(name))), list(orders)])
    };
    let operand_span = operand.span.clone();
    let node = match (suffix.as_rule(), operand.into_node()) {
        (Rule::postfix, node) => {
            Node::Apply(Func::Function(FACTORIAL), vec![Ast { span: operand_span, node }])
        }
        (Rule::index, node) => {
            Node::Index([vec![Ast { span: operand_span, node }], items(suffix, syntax)?].concat())
        }
        (Rule::primes, Node::Name(name)) => {
            derived(&name, vec![at(Node::Literal(suffix.as_str().len().into()))])
        }
        (Rule::arguments | Rule::w_arguments, Node::Name(name)) => Node::Call(name, items(suffix, syntax)?),
        (Rule::arguments, Node::Literal(constant)) => match <[Ast; 1]>::try_from(items(suffix, syntax)?) {
            Ok([factor]) => Node::Apply(Func::Mul, vec![at(Node::Literal(constant)), factor]),
            Err(_) => {
                return Err(Error::parse(operand_span, format!("{constant} is a constant, not a function")));
            }
        },
        (Rule::w_arguments, Node::Call(head, orders)) if head == "Derivative" => {
            let function = items(suffix, syntax)?;
            let name = function.first().and_then(Ast::as_name);
            derived(name.ok_or_else(|| Error::parse(own_span, "expected a function's name"))?, orders)
        }
        (Rule::w_arguments, Node::Call(head, inner)) if head == "Defer" && inner.len() == 1 => {
            let name =
                inner[0].as_name().ok_or_else(|| Error::parse(own_span, "expected a function's name"))?;
            Node::Call(head, vec![at(Node::Call(name.into(), items(suffix, syntax)?))])
        }
        (Rule::w_arguments, Node::Apply(func, parts))
            if func == Func::Function(DERIVED) && parts.len() == 2 =>
        {
            Node::Apply(func, [parts, items(suffix, syntax)?].concat())
        }
        _ => return Err(Error::parse(own_span, "this can only follow a function's name")),
    };
    Ok(at(node))
}
