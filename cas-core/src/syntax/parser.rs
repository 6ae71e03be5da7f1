//! From text to operands and operators, by the pest grammars.

use std::ops::Range;

use pest::Parser;
use pest::error::{ErrorVariant, InputLocation};
use pest::iterators::Pair;

use super::precedence::{self, Token};
use super::{ANSWER, Ast, Form, Node, Syntax, brackets, direct, habits, literals};
use crate::functions::{ABS, DERIVED, DICT, FACTORIAL, FACTORIAL2, LIST, RULE, TUPLE};
use crate::{Error, Expr, Func, Function, Result, budget};

#[derive(pest_derive::Parser)]
#[grammar = "syntax/sympy.pest"]
#[grammar = "syntax/wolfram.pest"]
struct Grammar;

/// A generous bound on the stack that the generated parser takes for one level of brackets.
const STACK_PER_LEVEL: usize = 16 << 10;
const MOST_SUFFIXES: usize = 200;

pub(super) fn parse(text: &str, syntax: Syntax) -> Result<Option<Ast>> {
    let nesting = brackets::scan(text, syntax)?;
    if let Some(at) = nesting.unclosed {
        let what = if text[at..].starts_with(['"', '\'']) { "quotation" } else { "bracket" };
        return Err(Error::parse(at..at + 1, format!("this {what} is never closed")));
    }
    direct::read(text, syntax).map_or_else(|| by_grammar(text, syntax, nesting.depth), |ast| Ok(Some(ast)))
}

pub(super) fn by_grammar(text: &str, syntax: Syntax, depth: usize) -> Result<Option<Ast>> {
    let stack = (depth + 4) * STACK_PER_LEVEL;
    let parsed = stacker::maybe_grow(stack + (64 << 10), stack + (1 << 20), || {
        Grammar::parse(syntax.pick(Rule::sympy, Rule::wolfram), text)
    });
    let pairs = parsed.map_err(|error| explain(&error, text))?.filter(|pair| pair.as_rule() != Rule::EOI);
    let mut statements: Vec<Ast> = pairs.map(|pair| statement(pair, syntax)).collect::<Result<_>>()?;
    let is_docstring =
        statements.len() == 1 && ["\"\"\"", "'''"].iter().any(|marks| text.trim().starts_with(marks));
    Ok(match &statements[..] {
        [first, .., last] => {
            Some(Ast { span: first.span.start..last.span.end, node: Node::Form(Form::Sequence, statements) })
        }
        _ => statements.pop().filter(|only| !(is_docstring && matches!(only.node, Node::Literal(_)))),
    })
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

/// The names in a list of them, where a constant's is a name too.
fn names(pair: Pair<Rule>) -> Vec<Ast> {
    let name = |part: Pair<Rule>| {
        let span = span_of(&part);
        match part.as_rule() {
            Rule::name | Rule::w_name => Some(Ast { span, node: Node::Name(part.as_str().into()) }),
            Rule::targets => Some(match <[Ast; 1]>::try_from(budget::deeper(|| names(part))) {
                Ok([only]) => only,
                Err(several) => Ast { span, node: call_of(TUPLE, several) },
            }),
            _ => None,
        }
    };
    pair.into_inner().filter_map(name).collect()
}

fn call_of(function: Function, args: Vec<Ast>) -> Node {
    Node::Apply(Func::Function(function), args)
}

fn statement(pair: Pair<Rule>, syntax: Syntax) -> Result<Ast> {
    let (span, text) = (span_of(&pair), pair.as_str());
    let node = match pair.as_rule() {
        Rule::import => Node::Form(Form::Import, vec![Ast::literal(Expr::text(text), span.clone())]),
        Rule::order => Node::Call(if text.starts_with("help") { "help" } else { "del" }.into(), names(pair)),
        Rule::question | Rule::w_question => Node::Call("help".into(), names(pair)),
        _ => return expression(pair, syntax),
    };
    Ok(Ast { span, node })
}

fn expression(pair: Pair<Rule>, syntax: Syntax) -> Result<Ast> {
    let (text, parts) = (pair.get_input(), pair.into_inner());
    let mut tokens: Vec<Token> = Vec::with_capacity(parts.len());
    let mut suffixes = 0;
    for part in parts {
        let (rule, span) = (part.as_rule(), span_of(&part));
        let token = match rule {
            Rule::infix | Rule::comma => habits::operator(text, span)?,
            Rule::w_infix | Rule::w_dangling => Token::Infix(part.as_str()),
            Rule::w_unset => Token::Infix("=."),
            Rule::ampersand => Token::Ampersand(span.end),
            Rule::prefix | Rule::w_prefix => Token::Prefix(part.as_str(), span.start),
            Rule::lambda => Token::Lambda(Ast { span, node: call_of(TUPLE, names(part)) }),
            Rule::for_clause => Token::For(names(part).remove(0)),
            Rule::absent | Rule::w_absent => Token::Operand(Ast::absent(span.start)),
            Rule::arguments
            | Rule::w_arguments
            | Rule::index
            | Rule::w_part
            | Rule::member
            | Rule::postfix
            | Rule::primes => {
                suffixes += 1;
                match tokens.pop() {
                    Some(Token::Operand(operand)) if suffixes < MOST_SUFFIXES => {
                        Token::Operand(suffixed(operand, part, syntax)?)
                    }
                    _ => return Err(Error::parse(span, "too many marks follow one operand")),
                }
            }
            Rule::group
                if let Some(Token::Operand(callee)) = tokens.pop_if(|last| habits::is_callable(last)) =>
            {
                let parts = [callee].into_iter().chain(items(part, syntax)?).collect::<Vec<_>>();
                Token::Operand(Ast {
                    span: parts[0].span.start..span.end,
                    node: Node::Form(Form::Invoke, parts),
                })
            }
            _ => {
                if let Some(Token::Operand(_) | Token::Ampersand(_)) = tokens.last() {
                    tokens.push(Token::Infix(syntax.pick(habits::BESIDE, "*")));
                }
                suffixes = 0;
                Token::Operand(operand(part, syntax).map_err(|error| {
                    error.moved(|own| if own.is_empty() { span.clone() } else { own }).at(span)
                })?)
            }
        };
        tokens.push(token);
    }
    if syntax == Syntax::Sympy {
        tokens = habits::side_by_side(tokens, text)?;
    }
    precedence::with_loops(tokens)
}

fn items(pair: Pair<Rule>, syntax: Syntax) -> Result<Vec<Ast>> {
    let item = |part: Pair<Rule>| match part.as_rule() {
        Rule::expression | Rule::w_expression => Some(expression(part, syntax)),
        Rule::slice => Some(slice(part)),
        Rule::entry => Some(entry(part)),
        Rule::spread => {
            let span = span_of(&part);
            Some(items(part, syntax).map(|inner| Ast { span, node: Node::Form(Form::Spread, inner) }))
        }
        _ => None,
    };
    budget::deeper(|| pair.into_inner().filter_map(item).collect())
}

/// An index, or `start:stop:step` with any part absent.
fn slice(pair: Pair<Rule>) -> Result<Ast> {
    let (span, mut parts) = (span_of(&pair), vec![Ast::absent(0)]);
    for part in pair.into_inner() {
        let next = if part.as_rule() == Rule::colon {
            Ast::absent(0)
        } else {
            parts.pop();
            expression(part, Syntax::Sympy)?
        };
        parts.push(next);
    }
    match parts.len() {
        1 => Ok(parts.remove(0)),
        2 | 3 => Ok(Ast { span, node: call_of(super::items::slice(), parts) }),
        _ => Err(Error::parse(span, "a slice is start:stop:step")),
    }
}

/// A member of a set, or `key: value`, which may be the body of a comprehension.
fn entry(pair: Pair<Rule>) -> Result<Ast> {
    let span = span_of(&pair);
    let rule = |key, value| Ast { span: span.clone(), node: call_of(RULE, vec![key, value]) };
    Ok(match <[Ast; 2]>::try_from(items(pair, Syntax::Sympy)?) {
        Err(mut alone) => alone.remove(0),
        Ok([key, mut value]) if is_bare_comprehension(&value) => {
            let body = &mut value.node.parts_mut()[0];
            *body = rule(key, std::mem::replace(body, Ast::absent(0)));
            value.span = span;
            value
        }
        Ok([key, value]) => rule(key, value),
    })
}

/// The list of these items. A comprehension without brackets of its own is that list.
fn list(mut items: Vec<Ast>) -> Node {
    let count = items.len();
    items
        .pop_if(|only| count == 1 && is_bare_comprehension(only))
        .map_or_else(|| call_of(LIST, items), Ast::into_node)
}

fn is_bare_comprehension(ast: &Ast) -> bool {
    matches!(&ast.node, Node::Form(Form::Comprehension, parts) if parts[0].span.start == ast.span.start)
}

fn operand(pair: Pair<Rule>, syntax: Syntax) -> Result<Ast> {
    let (span, text) = (span_of(&pair), pair.as_str());
    let node = match pair.as_rule() {
        Rule::number | Rule::w_number => literals::number(text)?,
        Rule::text | Rule::w_text => literals::quotation(text, &span)?,
        Rule::answer => Node::Name(ANSWER.into()),
        Rule::slot => Node::Name(if text == "#" { "#1" } else { text }.into()),
        Rule::bars => call_of(ABS, vec![expression(pair, syntax)?]),
        Rule::list | Rule::w_list => list(items(pair, syntax)?),
        Rule::braces => {
            let has_colon = |entry: Pair<Rule>| entry.into_inner().any(|part| part.as_rule() == Rule::colon);
            let is_dictionary = pair.clone().into_inner().any(has_colon);
            let entries = Ast { span: span.clone(), node: list(items(pair, syntax)?) };
            match entries.node.parts() {
                [_, ..] if !is_dictionary => entries.into_node(),
                _ => call_of(
                    DICT,
                    vec![Ast { span: span.clone(), node: Node::Form(Form::Spread, vec![entries]) }],
                ),
            }
        }
        Rule::group | Rule::w_group => {
            let has_comma = pair.clone().into_inner().any(|part| part.as_rule() == Rule::comma);
            let mut inner = items(pair, syntax)?;
            inner.pop_if(|_| !has_comma).map_or_else(|| call_of(TUPLE, inner), Ast::into_node)
        }
        _ => literals::name(text, syntax),
    };
    Ok(Ast { span, node })
}

fn suffixed(operand: Ast, suffix: Pair<Rule>, syntax: Syntax) -> Result<Ast> {
    let (span, own_span) = (operand.span.start..suffix.as_span().end(), span_of(&suffix));
    let (rule, marks, operand_span) = (suffix.as_rule(), suffix.as_str().len(), operand.span.clone());
    let at = |node| Ast { span: span.clone(), node };
    let then =
        |node, rest: Vec<Ast>| [Ast { span: operand_span.clone(), node }].into_iter().chain(rest).collect();
    // `Derivative[orders][f]` and `f'` wait for their arguments as a formal derivative with none.
    let derived = |name: &str, orders| {
        call_of(
            DERIVED,
            vec![Ast::literal(Expr::text(name), operand_span.clone()), at(call_of(LIST, orders))],
        )
    };
    let no_name = || Error::parse(own_span.clone(), "expected a function's name");
    let node = match (rule, operand.into_node()) {
        (Rule::postfix, _) if marks > 2 => return Err(Error::parse(own_span, "a factorial is n! or n!!")),
        (Rule::postfix, node) => {
            call_of(if marks == 1 { FACTORIAL } else { FACTORIAL2 }, then(node, Vec::new()))
        }
        (Rule::index, node) => Node::Index(then(node, items(suffix, syntax)?)),
        (Rule::w_part, node) => Node::Call("Part".into(), then(node, items(suffix, syntax)?)),
        (Rule::member, node) => {
            let mut parts = suffix.into_inner();
            let name = parts.next().ok_or_else(no_name)?.as_str().to_owned();
            match parts.next() {
                Some(arguments) => Node::Method(name, then(node, items(arguments, syntax)?)),
                None => Node::Attribute(name, then(node, Vec::new())),
            }
        }
        (Rule::primes, Node::Name(name)) => derived(&name, vec![Ast::literal(marks.into(), own_span)]),
        (Rule::primes, node) => {
            Node::Form(Form::Primes, then(node, vec![Ast::literal(marks.into(), own_span)]))
        }
        (_, Node::Name(name)) => Node::Call(name, items(suffix, syntax)?),
        (Rule::arguments, Node::Literal(constant)) => match <[Ast; 1]>::try_from(items(suffix, syntax)?) {
            Ok([factor]) => Node::Apply(Func::Mul, then(Node::Literal(constant), vec![factor])),
            Err(_) => {
                return Err(Error::parse(operand_span, format!("{constant} is a constant, not a function")));
            }
        },
        (_, Node::Call(head, orders)) if head == "Derivative" => {
            derived(items(suffix, syntax)?.first().and_then(Ast::as_name).ok_or_else(no_name)?, orders)
        }
        (_, Node::Call(head, inner)) if head == "Defer" && inner.len() == 1 => {
            let name = inner[0].as_name().ok_or_else(no_name)?;
            Node::Call(head, vec![at(Node::Call(name.into(), items(suffix, syntax)?))])
        }
        (_, Node::Apply(func, mut parts)) if func == Func::Function(DERIVED) && parts.len() == 2 => {
            parts.extend(items(suffix, syntax)?);
            Node::Apply(func, parts)
        }
        (_, node @ (Node::Call(..) | Node::Form(Form::Function, _))) => {
            Node::Form(Form::Invoke, then(node, items(suffix, syntax)?))
        }
        _ => return Err(Error::parse(own_span, "this can only follow a function's name")),
    };
    Ok(at(node))
}
