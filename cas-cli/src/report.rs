//! Runs one statement within its bounds, and puts the outcome into words.

use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Instant;

use cas::{Budget, Charset, Error, Expr, Result, Session, View};
use serde_json::json;

use crate::options::{Format, Options};
use crate::script::Statement;
use crate::terminal::{self, Colour};

/// The decimal beside an exact number: its digits, and the work that it is worth.
const DIGITS: u32 = 15;
const STEPS_FOR_A_DECIMAL: u64 = 300_000;
const LARGEST_RESULT: u64 = 1 << 30;
/// How much of a long line an error shows on either side of its place.
const CONTEXT: usize = 60;

/// What a statement has to say.
#[derive(Default)]
pub struct Report {
    pub value: Option<Expr>,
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
        io::stderr().write_all(self.messages.as_bytes())
    }
}

pub struct Reporter<'a> {
    pub options: &'a Options,
    budget: Budget,
    has_colour: bool,
}

impl<'a> Reporter<'a> {
    pub fn new(options: &'a Options, budget: Budget) -> Self {
        let budget = options.timeout.into_iter().fold(budget, Budget::timeout);
        let budget =
            memory_cap().into_iter().fold(budget, |budget, cap| budget.size(LARGEST_RESULT.min(cap / 8)));
        Self { options, budget, has_colour: terminal::has_colour(&io::stderr()) }
    }

    /// Runs a statement that may change the session.
    pub fn execute(&self, statement: &Statement, session: &mut Session) -> Report {
        let report = self.run(statement, || session.execute(&statement.text));
        self.with_hints(report, statement, session)
    }

    /// Runs a statement that does not.
    pub fn query(&self, statement: &Statement, session: &Session) -> Report {
        self.with_hints(self.run(statement, || session.query(&statement.text)), statement, session)
    }

    fn with_hints(&self, mut report: Report, statement: &Statement, session: &Session) -> Report {
        const LONGEST_READ_TWICE: usize = 2000;
        if !self.options.json && statement.text.len() < LONGEST_READ_TWICE {
            for hint in session.hints(&statement.text) {
                report.messages += &(self.paint(Colour::Faint, &format!("hint: {hint}")) + "\n");
            }
        }
        report
    }

    fn run(&self, statement: &Statement, work: impl FnOnce() -> Result<Option<Expr>>) -> Report {
        let (start, input) = (Instant::now(), &statement.text);
        let mut report = Report { input_length: input.len(), ..Report::default() };
        let bounded = || {
            self.budget.run(|| {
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
            Err(error) => report.messages = self.explain(&error, statement),
        }
        report
    }

    fn render(&self, value: &Expr) -> String {
        match (value.as_text(), self.options.format) {
            (Some(text), _) => text.to_owned(),
            (None, Format::Text) => value.to_text(self.options.syntax),
            (None, Format::Pretty) => pretty(value, self.options.charset),
            (None, Format::Latex) => value.to_latex(),
            (None, Format::Repr) => value.repr(),
            (None, Format::Dot) => value.to_dot(),
        }
    }

    fn paint(&self, colour: Colour, text: &str) -> String {
        if self.has_colour { colour.paint(text) } else { text.to_owned() }
    }

    /// The message, the line at fault with its place underlined, and the hint.
    fn explain(&self, error: &Error, Statement { text, origin }: &Statement) -> String {
        let span = error.span().filter(|span| text.get(span.clone()).is_some());
        let before = &text[..span.as_ref().map_or(0, |span| span.start)];
        let place =
            origin.as_ref().map(|(name, line)| format!("{name}:{}: ", line + before.matches('\n').count()));
        let mut lines = vec![format!(
            "{}{} {}",
            place.unwrap_or_default(),
            self.paint(Colour::Fault, "error:"),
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
                self.paint(Colour::Fault, &"^".repeat(width))
            ));
        }
        lines.extend(error.hint().map(|hint| format!("hint: {hint}")));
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

/// The picture, and for an exact number that is not an integer also its decimal value.
fn pretty(value: &Expr, charset: Charset) -> String {
    let (width, decimal) = (terminal::width(), decimal(value));
    let picture = value.to_pretty(width, charset);
    let Some(decimal) = decimal.map(|decimal| decimal.to_pretty(width - 4.min(width), charset)) else {
        return picture;
    };
    let sign = if charset == Charset::Unicode { "≈" } else { "~" };
    let is_beside = !picture.contains('\n') && picture.chars().count() + decimal.chars().count() + 3 <= width;
    format!("{picture}{}{sign} {decimal}", if is_beside { " " } else { "\n" })
}

fn decimal(value: &Expr) -> Option<Expr> {
    let is_plain = |part: &Expr| {
        part.is_integer()
            || part.as_constant() == Some(cas::Constant::I)
            || matches!(part.view(), View::Add(_) | View::Mul(_))
    };
    if value.has_symbols() || value.has_float() || value.has_infinity() || !value.any(|part| !is_plain(part))
    {
        return None;
    }
    let decimal = Budget::new().steps(STEPS_FOR_A_DECIMAL).run(|| value.approximate(DIGITS)).ok()?;
    (decimal != *value && decimal.as_items().is_none_or(|items| items.len() < 10)).then_some(decimal)
}
