//! Runs statements and reports their results.

use std::io::{self, BufRead, Write};
use std::time::Instant;

use cas::{Budget, Error, Expr, Session};
use serde_json::json;

use crate::options::{Format, Options};

pub struct Runner<'a> {
    pub session: Session,
    pub options: &'a Options,
    pub failed: bool,
}

impl Runner<'_> {
    /// Runs each statement as soon as it is complete, so that a program can hold a dialogue.
    pub fn script(&mut self, mut input: impl BufRead, prompt: bool) -> io::Result<()> {
        let mut statement = Vec::new();
        loop {
            if prompt {
                eprint!("{}", if statement.is_empty() { ">>> " } else { "... " });
            }
            let ended = input.read_until(b'\n', &mut statement)? == 0;
            let text = String::from_utf8_lossy(&statement);
            if ended || !cas::is_incomplete(&text, self.session.syntax()) {
                if !text.trim().is_empty() && !text.trim().starts_with('#') {
                    self.statement(text.trim())?;
                }
                statement.clear();
            }
            if ended {
                return Ok(());
            }
        }
    }

    pub fn statement(&mut self, input: &str) -> io::Result<()> {
        let budget = self.options.timeout.map_or_else(Budget::new, |timeout| Budget::new().timeout(timeout));
        let start = Instant::now();
        let outcome = budget.run(|| Ok(self.session.execute(input)?.map(|value| self.render(&value))));
        let seconds = start.elapsed().as_secs_f64();
        self.failed |= outcome.is_err();
        match outcome {
            Ok(result) if self.options.json => {
                line(json!({"input": input, "result": result, "seconds": seconds}))
            }
            Err(error) if self.options.json => {
                let error = json!({"kind": error.kind().name(), "message": error.to_string()});
                line(json!({"input": input, "error": error, "seconds": seconds}))
            }
            Ok(result) => result.map_or(Ok(()), line),
            Err(error) => writeln!(io::stderr(), "{}", underlined(&error, input)),
        }
    }

    fn render(&self, value: &Expr) -> String {
        match (value.as_text(), if self.options.json { Format::Text } else { self.options.format }) {
            (Some(text), _) => text.to_owned(),
            (None, Format::Text) => value.to_text(self.session.syntax()),
            (None, Format::Repr) => value.repr(),
            (None, Format::Dot) => value.to_dot(),
        }
    }
}

fn line(text: impl ToString) -> io::Result<()> {
    io::stdout().write_all((text.to_string() + "\n").as_bytes())
}

fn underlined(error: &Error, input: &str) -> String {
    let Some(span) = error.span().filter(|span| input.get(span.clone()).is_some()) else {
        return format!("error: {error}");
    };
    let line_start = input[..span.start].rfind('\n').map_or(0, |at| at + 1);
    let line = input[line_start..].lines().next().unwrap_or_default();
    let column = input[line_start..span.start].chars().count();
    let width = input[span].lines().next().map_or(0, |part| part.chars().count()).max(1);
    format!("error: {error}\n  {line}\n  {}{}", " ".repeat(column), "^".repeat(width))
}
