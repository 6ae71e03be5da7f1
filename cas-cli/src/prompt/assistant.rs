//! Completes and colours the line as it is typed, and keeps it open while a bracket is.

use std::borrow::Cow;
use std::collections::BTreeMap;

use cas::{Constant, Session, Syntax};
use rustyline::completion::Completer;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::Hinter;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{Context, Helper};

use crate::terminal::Colour;

pub struct Assistant {
    names: BTreeMap<String, Option<Colour>>,
    syntax: Syntax,
}

fn is_word_part(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

impl Assistant {
    pub fn new(session: &Session) -> Self {
        let syntax = session.syntax();
        let known = session.topics().into_iter().map(|topic| (topic.name, Some(Colour::Known)));
        let constants = Constant::all().map(|constant| (constant.name(syntax), Some(Colour::Constant)));
        let names = known.chain(constants).chain(session.names().map(|name| (name, None)));
        Self { names: names.map(|(name, colour)| (name.to_owned(), colour)).collect(), syntax }
    }

    /// The length and the colour of the token with which `rest` starts.
    fn token(&self, before: &str, rest: &str, first: char) -> (usize, Option<Colour>) {
        let until = |ends: &dyn Fn(char) -> bool| rest.find(ends).unwrap_or(rest.len());
        match first {
            '#' if self.syntax == Syntax::Sympy => (until(&|next| next == '\n'), Some(Colour::Faint)),
            '\'' if before.ends_with(|last| is_word_part(last) || "')".contains(last)) => (1, None),
            '"' | '\'' if first == '"' || self.syntax == Syntax::Sympy => {
                (rest[1..].find(first).map_or(rest.len(), |end| end + 2), Some(Colour::Text))
            }
            '0'..='9' => (until(&|next| !next.is_ascii_digit() && next != '.'), Some(Colour::Number)),
            _ if is_word_part(first) => {
                let length = until(&|next| !is_word_part(next));
                (length, self.names.get(&rest[..length]).copied().flatten())
            }
            _ => (first.len_utf8(), None),
        }
    }
}

impl Completer for Assistant {
    type Candidate = String;

    fn complete(&self, line: &str, at: usize, _: &Context) -> rustyline::Result<(usize, Vec<String>)> {
        let word =
            line[line[..at].trim_end_matches(is_word_part).len()..at].trim_start_matches(char::is_numeric);
        let candidates = self.names.keys().filter(|name| !word.is_empty() && name.starts_with(word));
        Ok((at - word.len(), candidates.cloned().collect()))
    }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, _: usize) -> Cow<'l, str> {
        let (mut rest, mut coloured) = (line, String::new());
        while let Some(first) = rest.chars().next() {
            let (length, colour) = self.token(&line[..line.len() - rest.len()], rest, first);
            coloured +=
                &colour.map_or_else(|| rest[..length].to_owned(), |colour| colour.paint(&rest[..length]));
            rest = &rest[length..];
        }
        coloured.into()
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        kind != CmdKind::MoveCursor
    }
}

impl Validator for Assistant {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        let is_open = cas::is_incomplete(context.input(), self.syntax);
        Ok(if is_open { ValidationResult::Incomplete } else { ValidationResult::Valid(None) })
    }
}

impl Hinter for Assistant {
    type Hint = String;
}

impl Helper for Assistant {}
