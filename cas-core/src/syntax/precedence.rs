//! From a flat list of operands and operators to a tree. Sums and products stay flat.

use std::iter::Peekable;

use smallvec::SmallVec;

use super::brackets::{DEEPEST, too_deep};
use super::{Ast, Form, Node};
use crate::functions::{
    AND, EQUAL, FLOOR, GREATER, GREATER_EQUAL, LESS, LESS_EQUAL, MOD, NOT, OR, RULE, TUPLE, UNEQUAL,
};
use crate::{Error, Func, Result, budget};

pub(super) enum Token<'a> {
    Operand(Ast),
    /// The default syntax's `//` is `div` here.
    Infix(&'a str),
    /// With its place in the text.
    Prefix(&'a str, usize),
    /// `lambda x, y:`, as the tuple of the parameters.
    Lambda(Ast),
    /// `for target in`
    For(Ast),
    /// The `&` that ends a function, with its end in the text.
    Ampersand(usize),
}

/// From the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Else,
    Sequence,
    Assignment,
    Tuple,
    Afterthought,
    Function,
    Conditional,
    Replacement,
    Rule,
    Guard,
    Or,
    And,
    Relation,
    Span,
    Sum,
    Product,
    Dot,
    Power,
    Application,
}

fn level(operator: &str) -> Level {
    match operator {
        "+" | "-" => Level::Sum,
        "*" | "/" | "%" | "div" => Level::Product,
        "^" | "**" => Level::Power,
        "=" | ":=" | "=." | "+=" | "-=" | "*=" | "/=" => Level::Assignment,
        "->" | ":>" => Level::Rule,
        "|" | "||" | "or" => Level::Or,
        "&" | "&&" | "and" => Level::And,
        "," => Level::Tuple,
        ";" => Level::Sequence,
        ";;" => Level::Span,
        "//" => Level::Afterthought,
        "if" => Level::Conditional,
        "else" => Level::Else,
        "/." | "//." => Level::Replacement,
        "/;" => Level::Guard,
        "." => Level::Dot,
        "@" | "@@" | "/@" | "?" => Level::Application,
        _ => Level::Relation,
    }
}

pub(super) fn resolve<'a>(tokens: impl Iterator<Item = Token<'a>>) -> Result<Ast> {
    let mut resolver = Resolver { tokens: tokens.peekable(), held: None, depth: 0 };
    let ast = resolver.at_least(Level::Sequence)?;
    match resolver.tokens.next() {
        None => Ok(ast),
        Some(_) => Err(Error::parse(ast.span.clone(), "an `else` follows this, but no `if` comes before")),
    }
}

/// Like [`resolve`], where `for` and `if` may make a comprehension.
pub(super) fn with_loops(mut tokens: Vec<Token>) -> Result<Ast> {
    let mut parts = Vec::new();
    while let Some(place) = tokens.iter().rposition(|token| matches!(token, Token::For(_))) {
        let mut clause = tokens.split_off(place);
        let mut conditions = Vec::new();
        while let Some(place) = clause.iter().rposition(|token| matches!(token, Token::Infix("if"))) {
            conditions.insert(0, resolve(clause.drain(place..).skip(1))?);
        }
        let items = resolve(clause.drain(1..))?;
        let end = items.span.end;
        conditions
            .push(Ast::literal(true.into(), conditions.last().map_or(end..end, |last| last.span.clone())));
        parts.extend([apply(Func::Function(AND), conditions), items]);
        parts.extend(
            clause.pop().and_then(|token| if let Token::For(target) = token { Some(target) } else { None }),
        );
    }
    let body = resolve(tokens.into_iter())?;
    if parts.is_empty() {
        return Ok(body);
    }
    parts.push(body);
    parts.reverse();
    Ok(joined(parts, |parts| Node::Form(Form::Comprehension, parts)))
}

struct Resolver<Tokens: Iterator> {
    tokens: Peekable<Tokens>,
    /// An operand that comes before the tokens.
    held: Option<Ast>,
    depth: usize,
}

fn joined(parts: Vec<Ast>, node: impl FnOnce(Vec<Ast>) -> Node) -> Ast {
    let (first, last) = (&parts[0].span, &parts[parts.len() - 1].span);
    Ast { span: first.start.min(last.start)..last.end.max(first.end), node: node(parts) }
}

fn named(name: &str, args: Vec<Ast>) -> Ast {
    joined(args, |args| Node::Call(name.into(), args))
}

fn invoked(function: Ast, argument: Ast) -> Ast {
    joined(vec![function, argument], |mut parts| match parts[0].as_name().map(str::to_owned) {
        Some(name) => Node::Call(name, parts.split_off(1)),
        None => Node::Form(Form::Invoke, parts),
    })
}

fn assignment(left: Ast, operator: &str, right: Ast) -> Ast {
    let minus = minus_one(right.span.start);
    let right = match operator {
        "=." => return named("del", vec![left]),
        "+=" => apply(Func::Add, vec![left.clone(), right]),
        "-=" => apply(Func::Add, vec![left.clone(), apply(Func::Mul, vec![minus, right])]),
        "*=" => apply(Func::Mul, vec![left.clone(), right]),
        "/=" => apply(Func::Mul, vec![left.clone(), apply(Func::Pow, vec![right, minus])]),
        _ => right,
    };
    Ast { span: left.span.start..right.span.end, node: Node::Assign(left.into(), right.into()) }
}

fn apply(func: Func, operands: Vec<Ast>) -> Ast {
    joined(operands, |operands| Node::Apply(func, operands))
}

/// Without room to grow, which in a long sum of products would double the tree.
fn exactly(factors: SmallVec<[Ast; 4]>) -> Vec<Ast> {
    let mut exact = Vec::with_capacity(factors.len());
    exact.extend(factors);
    exact
}

fn minus_one(at: usize) -> Ast {
    Ast { span: at..at, node: Node::Literal((-1).into()) }
}

impl<'a, Tokens: Iterator<Item = Token<'a>>> Resolver<Tokens> {
    fn next_infix(&mut self, wanted: impl Fn(Level) -> bool) -> Option<&'a str> {
        match self.tokens.next_if(|token| matches!(token, Token::Infix(operator) if wanted(level(operator))))
        {
            Some(Token::Infix(operator)) => Some(operator),
            _ => None,
        }
    }

    fn nested(&mut self, read: impl FnOnce(&mut Self) -> Result<Ast>) -> Result<Ast> {
        self.depth += 1;
        let ast = if self.depth > DEEPEST { Err(too_deep()) } else { budget::deeper(|| read(self)) };
        self.depth -= 1;
        ast
    }

    fn right(&mut self, loosest: Level) -> Result<Ast> {
        self.nested(|rest| rest.at_least(loosest))
    }

    /// Reads as far as operators of `loosest` or a tighter level reach.
    fn at_least(&mut self, loosest: Level) -> Result<Ast> {
        let mut left = self.product(false)?;
        for _ in 0..DEEPEST {
            let ends_function =
                |token: &Token| loosest <= Level::Function && matches!(token, Token::Ampersand(_));
            if let Some(Token::Ampersand(end)) = self.tokens.next_if(ends_function) {
                self.held =
                    Some(Ast { span: left.span.start..end, node: Node::Form(Form::Function, vec![left]) });
                left = self.product(false)?;
            } else if let Some(operator) = self.next_infix(|level| level >= loosest) {
                left = self.operation(left, operator)?;
            } else {
                return Ok(left);
            }
        }
        Err(too_deep())
    }

    fn operation(&mut self, left: Ast, operator: &'a str) -> Result<Ast> {
        let call = |function, parts| apply(Func::Function(function), parts);
        Ok(match level(operator) {
            Level::Sequence => {
                let steps = self.chain(left, operator, |rest, _| rest.at_least(Level::Assignment))?;
                joined(steps, |steps| Node::Form(Form::Sequence, steps))
            }
            Level::Assignment => assignment(left, operator, self.right(Level::Assignment)?),
            Level::Tuple => {
                let mut items = self.chain(left, operator, |rest, _| rest.at_least(Level::Function))?;
                items.pop_if(|last| last.is_absent());
                call(TUPLE, items)
            }
            Level::Afterthought => invoked(self.right(Level::Function)?, left),
            Level::Conditional => {
                let condition = self.right(Level::Rule)?;
                if self.next_infix(|level| level == Level::Else).is_none() {
                    return Err(Error::parse(condition.span.clone(), "an `else` must follow this condition"));
                }
                let other = self.right(Level::Conditional)?;
                let always = Ast::literal(true.into(), other.span.clone());
                named("Piecewise", vec![call(TUPLE, vec![left, condition]), call(TUPLE, vec![other, always])])
            }
            Level::Replacement => {
                let name = if operator == "/." { "ReplaceAll" } else { "ReplaceRepeated" };
                named(name, vec![left, self.right(Level::Rule)?])
            }
            Level::Rule => call(RULE, vec![left, self.right(Level::Rule)?]),
            Level::Guard => named("Condition", vec![left, self.right(Level::Or)?]),
            Level::Or => call(OR, self.chain(left, operator, |rest, _| rest.at_least(Level::And))?),
            Level::And => call(AND, self.chain(left, operator, |rest, _| rest.at_least(Level::Relation))?),
            Level::Relation => self.relations(left, operator)?,
            Level::Span => named("Span", self.chain(left, operator, |rest, _| rest.at_least(Level::Sum))?),
            _ => apply(Func::Add, self.chain(left, operator, |rest, sign| rest.product(sign == "-"))?),
        })
    }

    /// The operands that operators of one level join.
    fn chain(
        &mut self,
        first: Ast,
        operator: &'a str,
        read: fn(&mut Self, &str) -> Result<Ast>,
    ) -> Result<Vec<Ast>> {
        let (mut operands, mut next, own) = (vec![first], Some(operator), level(operator));
        while let Some(current) = next {
            operands.push(read(self, current)?);
            next = self.next_infix(|other| other == own);
        }
        Ok(operands)
    }

    /// `a < b < c` is `a < b & b < c`.
    fn relations(&mut self, mut left: Ast, operator: &'a str) -> Result<Ast> {
        let (mut relations, mut next) = (Vec::new(), Some(operator));
        while let Some(operator) = next {
            let right = self.at_least(Level::Span)?;
            next = self.next_infix(|level| level == Level::Relation);
            let shared = next.map_or_else(|| Ast::absent(0), |_| right.clone());
            let sides = vec![std::mem::replace(&mut left, shared), right];
            relations.push(match operator {
                "==" => apply(Func::Function(EQUAL), sides),
                "!=" => apply(Func::Function(UNEQUAL), sides),
                "<" => apply(Func::Function(LESS), sides),
                "<=" => apply(Func::Function(LESS_EQUAL), sides),
                ">" => apply(Func::Function(GREATER), sides),
                ">=" => apply(Func::Function(GREATER_EQUAL), sides),
                "===" => named("SameQ", sides),
                "=!=" => apply(Func::Function(NOT), vec![named("SameQ", sides)]),
                _ => named("Element", sides),
            });
        }
        Ok(if relations.len() == 1 { relations.remove(0) } else { apply(Func::Function(AND), relations) })
    }

    /// Signs are factors of the whole product, so that `-(a + b)*c` keeps its sum.
    fn product(&mut self, is_subtracted: bool) -> Result<Ast> {
        fn finished(mut factors: SmallVec<[Ast; 4]>, negative: bool, start: usize) -> Ast {
            if negative {
                factors.insert(0, minus_one(start));
            }
            if factors.len() == 1 { factors.remove(0) } else { apply(Func::Mul, exactly(factors)) }
        }
        let (mut factors, mut next, mut start) = (SmallVec::<[Ast; 4]>::new(), Some("*"), usize::MAX);
        let (mut negative, mut divisions) = (false, 0);
        while let Some(operator) = next {
            if let Some(Token::Prefix(_, at)) = self.tokens.peek() {
                start = start.min(*at);
            }
            let is_negative = self.signs();
            let factor = self.dot_product()?;
            start = start.min(factor.span.start);
            let (at, end) = (factor.span.start, factor.span.end);
            let reciprocal = |factor| apply(Func::Pow, vec![factor, minus_one(end)]);
            if let "*" | "/" = operator {
                negative ^= is_negative;
                factors.push(if operator == "/" { reciprocal(factor) } else { factor });
            } else {
                // A remainder or a whole quotient takes all that stands before it, with its sign.
                let dividend = finished(std::mem::take(&mut factors), std::mem::take(&mut negative), start);
                let divisor = finished(SmallVec::from_iter([factor]), is_negative, at);
                factors.push(match operator {
                    "%" => apply(Func::Function(MOD), vec![dividend, divisor]),
                    _ => apply(
                        Func::Function(FLOOR),
                        vec![apply(Func::Mul, vec![dividend, reciprocal(divisor)])],
                    ),
                });
                divisions += 1;
            }
            if divisions > DEEPEST {
                return Err(too_deep());
            }
            next = self.next_infix(|level| level == Level::Product);
        }
        Ok(finished(factors, negative ^ is_subtracted, start))
    }

    fn dot_product(&mut self) -> Result<Ast> {
        let first = self.power()?;
        match self.next_infix(|level| level == Level::Dot) {
            Some(dot) => Ok(named("Dot", self.chain(first, dot, |rest, _| rest.power())?)),
            None => Ok(first),
        }
    }

    /// Reads leading signs, and tells whether they come to a minus.
    fn signs(&mut self) -> bool {
        let signs =
            std::iter::from_fn(|| self.tokens.next_if(|token| matches!(token, Token::Prefix("+" | "-", _))));
        signs.filter(|token| matches!(token, Token::Prefix("-", _))).count() % 2 == 1
    }

    /// An operand, with what `f@x` and its kin apply it to.
    fn application(&mut self) -> Result<Ast> {
        let operand = match self.held.take().map(Token::Operand).or_else(|| self.tokens.next()) {
            Some(Token::Operand(operand)) => operand,
            Some(Token::Prefix("-" | "+", at)) => {
                return Err(Error::parse(at..at + 1, "a sign needs brackets here"));
            }
            Some(Token::Prefix(_, at)) => {
                let negated = apply(Func::Function(NOT), vec![self.right(Level::Relation)?]);
                return Ok(Ast { span: at..negated.span.end, node: negated.into_node() });
            }
            Some(Token::Lambda(parameters)) => {
                let parts = vec![parameters, self.right(Level::Conditional)?];
                return Ok(joined(parts, |parts| Node::Form(Form::Function, parts)));
            }
            _ => return Err(Error::parse(0..0, "expected an expression")),
        };
        let Some(operator) = self.next_infix(|level| level == Level::Application) else { return Ok(operand) };
        let argument = self.nested(Self::application)?;
        Ok(match operator {
            "@" => invoked(operand, argument),
            "@@" => named("Apply", vec![operand, argument]),
            "/@" => named("Map", vec![operand, argument]),
            _ => named("PatternTest", vec![operand, argument]),
        })
    }

    fn power(&mut self) -> Result<Ast> {
        let base = self.application()?;
        if self.next_infix(|level| level == Level::Power).is_none() {
            return Ok(base);
        }
        let negative = self.signs();
        let exponent = self.nested(Self::power)?;
        let exponent = if negative {
            apply(Func::Mul, vec![minus_one(exponent.span.start), exponent])
        } else {
            exponent
        };
        Ok(apply(Func::Pow, vec![base, exponent]))
    }
}
