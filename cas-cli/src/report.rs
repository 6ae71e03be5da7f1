//! Runs one statement within its bounds, and puts the outcome into words.

use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Instant;

use cas::{Budget, Error, Expr, Result};
use serde_json::json;

use crate::options::{Format, Options};

/// What a statement has to say.
#[derive(Default)]
pub struct Report {
    pub value: Option<Expr>,
    pub failed: bool,
    output: String,
    messages: String,
}

impl Report {
    pub fn print(&self) -> io::Result<()> {
        io::stderr().write_all(self.messages.as_bytes())?;
        io::stdout().write_all(self.output.as_bytes())
    }
}

pub struct Reporter<'a> {
    pub options: &'a Options,
}

impl Reporter<'_> {
    pub fn run(&self, input: &str, work: impl FnOnce() -> Result<Option<Expr>>) -> Report {
        let budget = self.options.timeout.map_or_else(Budget::new, |timeout| Budget::new().timeout(timeout));
        let (start, mut report) = (Instant::now(), Report::default());
        let bounded = || {
            budget.run(|| {
                report.value = work()?;
                Ok(report.value.as_ref().map(|value| self.render(value)))
            })
        };
        let outcome = catch_unwind(AssertUnwindSafe(bounded))
            .unwrap_or_else(|_| Err(Error::unsupported("an internal fault stopped this statement")));
        let seconds = start.elapsed().as_secs_f64();
        report.failed = outcome.is_err();
        match outcome {
            Ok(result) if self.options.json => {
                report.output =
                    json!({"input": input, "result": result, "seconds": seconds}).to_string() + "\n";
            }
            Err(error) if self.options.json => {
                let error = json!({"kind": error.kind().name(), "message": error.to_string()});
                report.output =
                    json!({"input": input, "error": error, "seconds": seconds}).to_string() + "\n";
            }
            Ok(result) => report.output = result.map(|text| text + "\n").unwrap_or_default(),
            Err(error) => report.messages = underlined(&error, input) + "\n",
        }
        report
    }

    fn render(&self, value: &Expr) -> String {
        match (value.as_text(), if self.options.json { Format::Text } else { self.options.format }) {
            (Some(text), _) => text.to_owned(),
            (None, Format::Text) => value.to_text(self.options.syntax),
            (None, Format::Repr) => value.repr(),
            (None, Format::Dot) => value.to_dot(),
        }
    }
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
