//! A fast path for the common part of either syntax: numbers, names, calls, brackets and operators.
//!
//! It keeps no list of tokens, which for a long sum is larger than the tree. At anything else, errors
//! included, it gives up and the grammar reads the text.

use super::habits::KEYWORDS;
use super::literals::{name, number};
use super::precedence::{self, Token};
use super::{Ast, Node, Syntax};
use crate::functions::{LIST, TUPLE};
use crate::{Func, budget};

/// Each stands before those that it starts with.
const OPERATORS: [&str; 16] =
    ["+", "**", "*", "^", "->", "-", "/", "==", "!=", "<=", ">=", "=", "<", ">", "&", "|"];
/// Those of them that mean something else in the Wolfram syntax.
const NOT_IN_WOLFRAM: [&str; 3] = ["**", "&", "|"];

/// The tree that the grammar would give, for a text whose nesting is known to be bounded.
pub(super) fn read(text: &str, syntax: Syntax) -> Option<Ast> {
    let mut reader = Reader { text, at: 0, syntax, has_function_name: false };
    reader.expression().filter(|_| reader.at == text.len())
}

struct Reader<'a> {
    text: &'a str,
    at: usize,
    syntax: Syntax,
    /// Whether a function's name has stood without arguments.
    has_function_name: bool,
}

impl<'a> Reader<'a> {
    fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    fn take(&mut self, wanted: impl Fn(u8) -> bool) -> bool {
        let found = self.peek().is_some_and(wanted);
        self.at += usize::from(found);
        found
    }

    fn take_all(&mut self, wanted: impl Fn(u8) -> bool) -> bool {
        let start = self.at;
        while self.take(&wanted) {}
        self.at > start
    }

    fn skip_gap(&mut self) {
        self.take_all(|byte| matches!(byte, b' ' | b'\t' | b'\n' | b'\r'));
    }

    /// Stops before the first thing that cannot follow an operand.
    fn expression(&mut self) -> Option<Ast> {
        let mut after_operand = false;
        let tokens = std::iter::from_fn(|| {
            let token = if after_operand { self.infix() } else { self.sign_or_operand() }?;
            after_operand = matches!(token, Token::Operand(_));
            Some(token)
        });
        precedence::resolve(tokens).ok()
    }

    fn infix(&mut self) -> Option<Token<'a>> {
        // A name takes all its letters, so this follows a number or a bracket.
        if self.peek()?.is_ascii_alphabetic() && !self.text[..self.at].ends_with("_.") {
            // `0x1f` is a number, and `sin^2x` a call.
            let is_plain = !self.text[..self.at].ends_with('0')
                || self.text[..self.at - 1].ends_with(|c: char| c.is_ascii_digit());
            return (is_plain && !self.has_function_name).then_some(Token::Infix("*"));
        }
        self.skip_gap();
        let operator = OPERATORS.into_iter().find(|operator| self.text[self.at..].starts_with(operator))?;
        if self.syntax == Syntax::Wolfram && NOT_IN_WOLFRAM.contains(&operator) {
            return None;
        }
        self.at += operator.len();
        Some(Token::Infix(operator))
    }

    fn sign_or_operand(&mut self) -> Option<Token<'a>> {
        self.skip_gap();
        let start = self.at;
        if self.take(is_sign) {
            return Some(Token::Prefix(&self.text[start..self.at], start));
        }
        if self.syntax == Syntax::Sympy && self.text[start..].starts_with("not ") {
            self.at += "not".len();
            return Some(Token::Prefix("not", start));
        }
        let node = match self.peek()? {
            b'0'..=b'9' => self.number()?,
            b'[' if self.syntax == Syntax::Sympy => Node::Apply(Func::Function(LIST), self.items(b']')?),
            b'{' if self.syntax == Syntax::Wolfram => Node::Apply(Func::Function(LIST), self.items(b'}')?),
            b'(' => match <[Ast; 1]>::try_from(self.items(b')')?) {
                Ok([only]) => only.into_node(),
                Err(items) => self.syntax.pick(Some(Node::Apply(Func::Function(TUPLE), items)), None)?,
            },
            _ => self.name_or_call()?,
        };
        Some(Token::Operand(Ast { span: start..self.at, node }))
    }

    fn number(&mut self) -> Option<Node> {
        let (start, is_digit) = (self.at, |byte: u8| byte.is_ascii_digit());
        self.take_all(is_digit);
        if self.take(|byte| byte == b'.') {
            self.take_all(is_digit);
        }
        let before_exponent = self.at;
        if self.syntax == Syntax::Sympy && self.take(|byte| matches!(byte, b'e' | b'E')) {
            self.take(is_sign);
            if !self.take_all(is_digit) {
                self.at = before_exponent;
            }
        }
        number(&self.text[start..self.at]).ok()
    }

    fn name_or_call(&mut self) -> Option<Node> {
        let start = self.at;
        self.take_all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        if self.text[start..self.at].ends_with('_') {
            self.take(|byte| byte == b'.');
        }
        let word =
            Some(&self.text[start..self.at]).filter(|word| !word.is_empty() && !KEYWORDS.contains(word))?;
        let [opener, closer] = self.syntax.pick(*b"()", *b"[]");
        match name(word, self.syntax) {
            Node::Name(function) if self.peek() == Some(opener) => {
                Some(Node::Call(function, self.items(closer)?))
            }
            node => {
                self.has_function_name |= word.len() > 1 && super::habits::is_function(word);
                Some(node)
            }
        }
    }

    /// One or more expressions, from the opening bracket to the closing one.
    fn items(&mut self, closer: u8) -> Option<Vec<Ast>> {
        let mut items = Vec::with_capacity(1);
        while items.is_empty() || self.peek() == Some(b',') {
            self.at += 1;
            items.push(budget::deeper(|| self.expression())?);
        }
        self.take(|byte| byte == closer).then_some(items)
    }
}

fn is_sign(byte: u8) -> bool {
    matches!(byte, b'+' | b'-')
}

#[cfg(test)]
mod tests {
    use super::super::parser::by_grammar;
    use super::*;

    #[test]
    fn what_it_reads_the_grammar_reads_alike() {
        const OPERANDS: &str = "x y2 _ _. a_ a_. b__. e E pi sin and or not android 0 0x1 0b 1_0 for if In 12 1. 1.5 .5 2e3 2e-3 2E+ 'a'";
        const MARKS: [&str; 19] = [
            "{", "}", ";", "(", ")", "[", "]", ",", " ", " ", "\t", "\r\n", "!", "~", ".", "#", "é", "-", "",
        ];
        fn text(rng: &mut fastrand::Rng, depth: usize) -> String {
            let written = match rng.usize(..if depth == 0 { 1 } else { 7 }) {
                0 => rng.choice(OPERANDS.split(' ').collect::<Vec<_>>()).unwrap().to_owned(),
                1 => format!("{}({})", text(rng, 0), text(rng, depth - 1)),
                2 => format!("({}){}", text(rng, depth - 1), rng.choice(["", "", "x", "2"]).unwrap()),
                3 => format!("[{}, ({}, 2{})]", text(rng, depth - 1), text(rng, 0), text(rng, 0)),
                _ => [&text(rng, depth - 1), rng.choice(OPERATORS).unwrap(), &text(rng, depth - 1)].concat(),
            };
            let mut mark = || if rng.usize(..8) == 0 { rng.choice(MARKS).unwrap() } else { "" };
            [mark(), &written, mark()].concat()
        }
        let (mut rng, mut accepted) = (fastrand::Rng::with_seed(9), 0);
        for _ in 0..40_000 {
            let text = text(&mut rng, 3);
            let in_wolfram = text.replace('[', "{").replace(']', "}").replace("x(", "x[").replacen(
                ')',
                "]",
                rng.usize(..2),
            );
            for (text, syntax) in [(text, Syntax::Sympy), (in_wolfram, Syntax::Wolfram)] {
                if let Some(fast) = read(&text, syntax) {
                    let plain = by_grammar(&text, syntax, 20).ok().flatten();
                    assert_eq!(format!("{:?}", Some(fast)), format!("{plain:?}"), "{text}");
                    accepted += 1;
                }
            }
        }
        assert!(accepted > 7000, "only {accepted} texts took the fast path");
    }
}
