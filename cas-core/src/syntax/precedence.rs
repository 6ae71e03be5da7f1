//! From a flat list of operands and operators to a tree. Sums and products stay flat.

use std::iter::Peekable;

use smallvec::SmallVec;

use super::brackets::{DEEPEST, too_deep};
use super::{Ast, Node};
use crate::functions::{AND, EQUAL, GREATER, GREATER_EQUAL, LESS, LESS_EQUAL, NOT, OR, RULE, UNEQUAL};
use crate::{Error, Func, Result, budget};

pub(super) enum Token<'a> {
    Operand(Ast),
    Infix(&'a str),
    /// With its place in the text.
    Prefix(&'a str, usize),
}

/// From the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Assignment,
    Rule,
    Or,
    And,
    Relation,
    Sum,
    Product,
    Power,
}

fn level(operator: &str) -> Level {
    match operator {
        "+" | "-" => Level::Sum,
        "*" | "/" => Level::Product,
        "^" | "**" => Level::Power,
        "=" | ":=" => Level::Assignment,
        "->" => Level::Rule,
        "|" | "||" | "or" => Level::Or,
        "&" | "&&" | "and" => Level::And,
        _ => Level::Relation,
    }
}

pub(super) fn resolve<'a>(tokens: impl Iterator<Item = Token<'a>>) -> Result<Ast> {
    Resolver { tokens: tokens.peekable(), depth: 0 }.at_least(Level::Assignment)
}

struct Resolver<Tokens: Iterator> {
    tokens: Peekable<Tokens>,
    depth: usize,
}

fn apply(func: Func, operands: Vec<Ast>) -> Ast {
    Ast {
        span: operands[0].span.start..operands[operands.len() - 1].span.end,
        node: Node::Apply(func, operands),
    }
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

    /// Reads as far as operators of `loosest` or a tighter level reach.
    fn at_least(&mut self, loosest: Level) -> Result<Ast> {
        let mut left = self.product(false)?;
        while let Some(operator) = self.next_infix(|level| level >= loosest) {
            left = match level(operator) {
                Level::Assignment => {
                    let right = self.nested(|rest| rest.at_least(Level::Assignment))?;
                    Ast {
                        span: left.span.start..right.span.end,
                        node: Node::Assign(left.into(), right.into()),
                    }
                }
                Level::Rule => {
                    apply(Func::Function(RULE), vec![left, self.nested(|rest| rest.at_least(Level::Rule))?])
                }
                Level::Or => {
                    self.chain(left, operator, Func::Function(OR), |rest, _| rest.at_least(Level::And))?
                }
                Level::And => {
                    self.chain(left, operator, Func::Function(AND), |rest, _| rest.at_least(Level::Relation))?
                }
                Level::Relation => self.relations(left, operator)?,
                _ => self.chain(left, operator, Func::Add, |rest, sign| rest.product(sign == "-"))?,
            };
        }
        Ok(left)
    }

    fn chain(
        &mut self,
        first: Ast,
        operator: &'a str,
        func: Func,
        read: fn(&mut Self, &str) -> Result<Ast>,
    ) -> Result<Ast> {
        let (mut operands, mut next) = (vec![first], Some(operator));
        while let Some(current) = next {
            operands.push(read(self, current)?);
            next = self.next_infix(|other| other == level(operator));
        }
        Ok(apply(func, operands))
    }

    /// `a < b < c` is `a < b & b < c`.
    fn relations(&mut self, mut left: Ast, operator: &'a str) -> Result<Ast> {
        let (mut relations, mut next) = (Vec::new(), Some(operator));
        while let Some(operator) = next {
            let relation = match operator {
                "==" => EQUAL,
                "!=" => UNEQUAL,
                "<" => LESS,
                "<=" => LESS_EQUAL,
                ">" => GREATER,
                _ => GREATER_EQUAL,
            };
            let right = self.at_least(Level::Sum)?;
            relations.push(apply(Func::Function(relation), vec![left, right.clone()]));
            (left, next) = (right, self.next_infix(|level| level == Level::Relation));
        }
        Ok(if relations.len() == 1 { relations.remove(0) } else { apply(Func::Function(AND), relations) })
    }

    /// Signs are factors of the whole product, so that `-(a + b)*c` keeps its sum.
    fn product(&mut self, mut negative: bool) -> Result<Ast> {
        let (mut factors, mut next, mut start) = (SmallVec::<[Ast; 4]>::new(), Some("*"), usize::MAX);
        while let Some(operator) = next {
            if let Some(Token::Prefix(_, at)) = self.tokens.peek() {
                start = start.min(*at);
            }
            negative ^= self.signs();
            let factor = self.power()?;
            start = start.min(factor.span.start);
            let end = factor.span.end;
            factors.push(if operator == "/" {
                apply(Func::Pow, vec![factor, minus_one(end)])
            } else {
                factor
            });
            next = self.next_infix(|level| level == Level::Product);
        }
        if negative {
            factors.insert(0, minus_one(start));
        }
        Ok(if factors.len() == 1 { factors.remove(0) } else { apply(Func::Mul, exactly(factors)) })
    }

    /// Reads leading signs, and tells whether they come to a minus.
    fn signs(&mut self) -> bool {
        let signs =
            std::iter::from_fn(|| self.tokens.next_if(|token| matches!(token, Token::Prefix("+" | "-", _))));
        signs.filter(|token| matches!(token, Token::Prefix("-", _))).count() % 2 == 1
    }

    fn power(&mut self) -> Result<Ast> {
        let base = match self.tokens.next() {
            Some(Token::Operand(operand)) => operand,
            Some(Token::Prefix(_, at)) => {
                let negated =
                    apply(Func::Function(NOT), vec![self.nested(|rest| rest.at_least(Level::Relation))?]);
                return Ok(Ast { span: at..negated.span.end, node: negated.into_node() });
            }
            _ => return Err(Error::parse(0..0, "expected an expression")),
        };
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
