//! Runs one statement within its bounds, and puts the outcome into words.

use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Instant;

use cas::{Budget, Error, Expr, Reply, Session};
use serde_json::json;

use crate::options::{Format, Options};
use crate::picture;
use crate::script::Statement;
use crate::terminal::Colour;

const LARGEST_RESULT: u64 = 1 << 30;
/// How much of a long line an error shows on either side of its place.
const CONTEXT: usize = 60;

/// What a statement has to say.
#[derive(Default)]
pub struct Report {
    pub reply: Option<Reply>,
    pub failed: bool,
    pub input_length: usize,
    output: String,
    messages: String,
}

impl Report {
    pub fn has_messages(&self) -> bool {
        !self.messages.is_empty()
    }

    pub fn print(&self) -> io::Result<()> {
        io::stdout().write_all(self.output.as_bytes())?;
        anstream::stderr().write_all(self.messages.as_bytes())
    }
}

pub struct Reporter<'a> {
    pub options: &'a Options,
    budget: Budget,
}

impl<'a> Reporter<'a> {
    pub fn new(options: &'a Options, budget: Budget) -> Self {
        let budget = options.timeout.into_iter().fold(budget, Budget::timeout);
        let budget =
            memory_cap().into_iter().fold(budget, |budget, cap| budget.size(LARGEST_RESULT.min(cap / 8)));
        Self { options, budget }
    }

    /// Runs a statement that may change the session.
    pub fn execute(&self, statement: &Statement, session: &mut Session) -> Report {
        self.run(statement, || session.respond(&statement.text))
    }

    /// Runs a statement that does not.
    pub fn query(&self, statement: &Statement, session: &Session) -> Report {
        self.run(statement, || session.respond_to_query(&statement.text))
    }

    fn run(&self, statement: &Statement, work: impl FnOnce() -> Reply) -> Report {
        let (start, input) = (Instant::now(), &statement.text);
        let mut report = Report { input_length: input.len(), ..Report::default() };
        let bounded = || {
            self.budget.run(|| {
                let reply = report.reply.insert(work());
                Ok(reply.value.clone()?.map(|value| self.render(&value, reply.labelled.as_ref())))
            })
        };
        let outcome = catch_unwind(AssertUnwindSafe(bounded))
            .unwrap_or_else(|_| Err(Error::unsupported("an internal fault stopped this statement")));
        let seconds = start.elapsed().as_secs_f64();
        report.failed = outcome.is_err();
        let remarks = report.reply.iter().flat_map(|reply| &reply.hints).map(String::as_str);
        let hints: Vec<&str> =
            outcome.as_ref().err().and_then(Error::hint).into_iter().chain(remarks).collect();
        if self.options.json {
            let mut object = json!({"input": input, "seconds": seconds});
            match &outcome {
                Ok(result) => object["result"] = json!(result),
                Err(error) => {
                    object["error"] = json!({"kind": error.kind().name(), "message": error.to_string()})
                }
            }
            if !hints.is_empty() {
                object["hints"] = json!(hints);
            }
            report.output = format!("{object}\n");
            return report;
        }
        let hints: String =
            hints.iter().map(|hint| Colour::Faint.paint(&format!("hint: {hint}")) + "\n").collect();
        match outcome {
            Ok(result) => report.output = result.map(|text| text + "\n").unwrap_or_default(),
            Err(error) => report.messages = self.explain(&error, statement),
        }
        report.messages += &hints;
        report
    }

    fn render(&self, value: &Expr, labelled: Option<&Expr>) -> String {
        let charset = self.options.charset;
        match (value.as_text(), self.options.format) {
            (Some(text), _) => text.to_owned(),
            (None, Format::Text) => value.to_text(self.options.syntax),
            (None, Format::Pretty) => labelled
                .and_then(|labelled| picture::of_solutions(labelled, charset))
                .unwrap_or_else(|| picture::of_value(value, charset)),
            (None, Format::Latex) => value.to_latex(),
            (None, Format::Repr) => value.repr(),
            (None, Format::Dot) => value.to_dot(),
        }
    }

    /// The message, and the line at fault with its place underlined.
    fn explain(&self, error: &Error, Statement { text, origin }: &Statement) -> String {
        let span = error.span().filter(|span| text.get(span.clone()).is_some());
        let before = &text[..span.as_ref().map_or(0, |span| span.start)];
        let place =
            origin.as_ref().map(|(name, line)| format!("{name}:{}: ", line + before.matches('\n').count()));
        let mut lines = vec![format!(
            "{}{} {}",
            place.unwrap_or_default(),
            Colour::Fault.paint("error:"),
            error.message()
        )];
        if let Some(span) = span {
            let lead: Vec<char> = before.chars().rev().take_while(|c| *c != '\n').take(CONTEXT).collect();
            let rest = text[span.start..].chars().take_while(|c| *c != '\n').take(2 * CONTEXT);
            let shown: String = lead
                .iter()
                .rev()
                .copied()
                .chain(rest)
                .map(|c| if c.is_control() { ' ' } else { c })
                .collect();
            let width = text[span].chars().take_while(|c| *c != '\n').take(2 * CONTEXT).count().max(1);
            lines.push(format!(
                "  {shown}\n  {}{}",
                " ".repeat(lead.len()),
                Colour::Fault.paint(&"^".repeat(width))
            ));
        }
        lines.join("\n") + "\n"
    }
}

/// What `ulimit -v` allows. A result must stay well below it, since running out of memory ends the process.
fn memory_cap() -> Option<u64> {
    #[cfg(target_os = "linux")]
    return rustix::process::getrlimit(rustix::process::Resource::As).current;
    #[cfg(not(target_os = "linux"))]
    None
}
