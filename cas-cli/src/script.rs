//! Joins lines into statements.

use std::io::{self, BufRead};
use std::sync::Arc;

use cas::Syntax;

use crate::decode::Lines;

pub struct Statement {
    pub text: String,
    /// The script's name and the line on which the statement begins.
    pub origin: Option<(Arc<str>, usize)>,
}

impl From<&String> for Statement {
    fn from(text: &String) -> Self {
        Self { text: text.clone(), origin: None }
    }
}

pub struct Script<R> {
    name: Arc<str>,
    lines: Lines<R>,
    lines_read: usize,
    syntax: Syntax,
    /// The last statement opened a block of Python, which is refused. Its lines must not run by themselves.
    is_in_block: bool,
}

impl<R: BufRead> Script<R> {
    pub fn new(name: &str, input: R, syntax: Syntax) -> Self {
        Self { name: name.into(), lines: Lines::new(input), lines_read: 0, syntax, is_in_block: false }
    }

    fn statement(&mut self) -> io::Result<Option<Statement>> {
        let (mut text, mut first, mut is_continued) = (String::new(), 0, false);
        while let Some(line) = self.lines.next().transpose()? {
            self.lines_read += 1;
            let is_start = text.is_empty();
            let is_comment = line
                .trim_start()
                .strip_prefix('#')
                .is_some_and(|rest| self.syntax == Syntax::Sympy || !rest.contains('&'));
            let is_body = self.is_in_block && line.starts_with([' ', '\t']);
            if is_start && (line.trim().is_empty() || is_comment || is_body) {
                continue;
            }
            first = if is_start { self.lines_read } else { first };
            text += &line;
            if (is_start || is_continued || may_close(&line)) && !cas::is_incomplete(&text, self.syntax) {
                break;
            }
            is_continued |= line.trim_end().ends_with(
                self.syntax.pick(&['\\'][..], &['+', '-', '*', '/', '^', '=', '>', '.', '&', '|', '@']),
            );
            text.push('\n');
        }
        self.is_in_block = self.syntax == Syntax::Sympy
            && text.split('#').next().is_some_and(|code| code.trim_end().ends_with(':'));
        let origin = Some((self.name.clone(), first));
        Ok((!text.is_empty()).then(|| Statement { text: text.trim().to_owned(), origin }))
    }
}

/// False of most lines inside a long statement, which is then not scanned again.
fn may_close(line: &str) -> bool {
    line.contains(['#', '\'', '"'])
        || line.matches([')', ']', '}']).count() > line.matches(['(', '[', '{']).count()
}

impl<R: BufRead> Iterator for Script<R> {
    type Item = io::Result<Statement>;

    fn next(&mut self) -> Option<Self::Item> {
        self.statement().transpose()
    }
}
