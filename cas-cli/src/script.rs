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
}

impl<R: BufRead> Script<R> {
    pub fn new(name: &str, input: R, syntax: Syntax) -> Self {
        Self { name: name.into(), lines: Lines::new(input), lines_read: 0, syntax }
    }

    fn statement(&mut self) -> io::Result<Option<Statement>> {
        let (mut text, mut first) = (String::new(), 0);
        while let Some(line) = self.lines.next().transpose()? {
            self.lines_read += 1;
            let is_start = text.is_empty();
            if is_start && (line.trim().is_empty() || line.trim_start().starts_with('#')) {
                continue;
            }
            first = if is_start { self.lines_read } else { first };
            text += &line;
            if (is_start || may_close(&line)) && !cas::is_incomplete(&text, self.syntax) {
                break;
            }
            text.push('\n');
        }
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
