//! Splits a stream into statements.

use std::io::{self, BufRead};

use cas::Syntax;

/// Yields each statement as soon as it is complete, so that a program can hold a dialogue.
pub struct Script<R> {
    input: R,
    syntax: Syntax,
}

impl<R: BufRead> Script<R> {
    pub fn new(input: R, syntax: Syntax) -> Self {
        Self { input, syntax }
    }

    fn statement(&mut self) -> io::Result<Option<String>> {
        let mut statement = Vec::new();
        loop {
            let ended = self.input.read_until(b'\n', &mut statement)? == 0;
            let text = String::from_utf8_lossy(&statement);
            if ended || !cas::is_incomplete(&text, self.syntax) {
                if !text.trim().is_empty() && !text.trim().starts_with('#') {
                    return Ok(Some(text.trim().to_owned()));
                }
                statement.clear();
            }
            if ended {
                return Ok(None);
            }
        }
    }
}

impl<R: BufRead> Iterator for Script<R> {
    type Item = io::Result<String>;

    fn next(&mut self) -> Option<Self::Item> {
        self.statement().transpose()
    }
}
