//! The command line.

use std::io::IsTerminal;
use std::path::PathBuf;
use std::time::Duration;

use cas::{Charset, Syntax};

pub struct Flag {
    pub short: Option<char>,
    pub long: &'static str,
    /// The name of its value, or its choices with `|` between them. Empty if it takes none.
    pub value: &'static str,
    pub help: &'static str,
}

const fn flag(short: Option<char>, long: &'static str, value: &'static str, help: &'static str) -> Flag {
    Flag { short, long, value, help }
}

/// The help, the manual page and the completions are written from this.
pub const FLAGS: [Flag; 12] = [
    flag(Some('f'), "file", "FILE", "run a script: one statement a line, continued while a bracket is open"),
    flag(None, "syntax", "sympy|wolfram", "the syntax that is read and written"),
    flag(
        None,
        "format",
        "text|pretty|latex|repr|dot",
        "how results look: pretty at a terminal and text elsewhere",
    ),
    flag(None, "ascii", "", "draw with ASCII characters only"),
    flag(None, "json", "", "print one JSON object for each statement"),
    flag(None, "timeout", "SECONDS", "bound the time of each statement"),
    flag(None, "rules", "FILE", "load a rule pack; may be repeated"),
    flag(None, "jobs", "N", "evaluate independent statements on N threads, or with 0 on all cores"),
    flag(None, "completions", "bash|zsh|fish", "print a completion script for a shell"),
    flag(None, "man", "", "print the manual page"),
    flag(Some('h'), "help", "", "show the options"),
    flag(Some('V'), "version", "", "show the version"),
];

const MOST_JOBS: usize = 256;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Format {
    #[default]
    Text,
    Pretty,
    Latex,
    Repr,
    Dot,
}

#[derive(Default)]
pub struct Options {
    pub statements: Vec<String>,
    pub scripts: Vec<PathBuf>,
    pub packs: Vec<PathBuf>,
    pub syntax: Syntax,
    pub format: Format,
    pub charset: Charset,
    pub json: bool,
    pub timeout: Option<Duration>,
    pub jobs: usize,
    /// What to print instead of evaluating anything.
    pub document: Option<String>,
}

impl Options {
    /// An argument that starts with one hyphen and is no option is a statement, such as `-x + 1`.
    pub fn parse(mut arguments: impl Iterator<Item = String>) -> Result<Self, String> {
        let format = if std::io::stdout().is_terminal() { Format::Pretty } else { Format::Text };
        let mut options = Self { format, charset: crate::terminal::charset(), jobs: 1, ..Self::default() };
        while let Some(argument) = arguments.next() {
            let (name, attached) = match argument.split_once('=') {
                Some((name, value)) if name.starts_with("--") => (name, Some(value.to_owned())),
                _ => (argument.as_str(), None),
            };
            match FLAGS.iter().find(|flag| flag.spellings().any(|spelling| spelling == name)) {
                Some(flag) if flag.value.is_empty() && attached.is_none() => options.set(flag, "")?,
                Some(flag) if flag.value.is_empty() => return Err(format!("{name} takes no value")),
                Some(flag) => options.set(
                    flag,
                    &attached.or_else(|| arguments.next()).ok_or(format!("{name} needs a value"))?,
                )?,
                None if name == "--" => options.statements.extend(arguments.by_ref()),
                None if name.starts_with("--") => {
                    return Err(format!("there is no option {name}; see cas --help"));
                }
                None => options.statements.push(argument),
            }
        }
        if options.json {
            options.format = Format::Text;
        }
        Ok(options)
    }

    fn set(&mut self, flag: &Flag, value: &str) -> Result<(), String> {
        let refuse = |wanted: &str| format!("--{} takes {wanted}, not {value}", flag.long);
        let choice = || {
            let place = flag.choices().position(|choice| choice == value);
            place.ok_or_else(|| refuse(&format!("one of {}", flag.value.replace('|', ", "))))
        };
        match flag.long {
            "file" => self.scripts.push(value.into()),
            "rules" => self.packs.push(value.into()),
            "syntax" => self.syntax = [Syntax::Sympy, Syntax::Wolfram][choice()?],
            "format" => {
                self.format =
                    [Format::Text, Format::Pretty, Format::Latex, Format::Repr, Format::Dot][choice()?]
            }
            "ascii" => self.charset = Charset::Ascii,
            "json" => self.json = true,
            "timeout" => {
                let duration =
                    value.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
                self.timeout =
                    Some(duration.filter(|time| !time.is_zero()).ok_or_else(|| refuse("a positive number"))?);
            }
            "jobs" => {
                self.jobs = match value.parse().map_err(|_| refuse("a number"))? {
                    0 => std::thread::available_parallelism().map_or(1, usize::from),
                    count => MOST_JOBS.min(count),
                }
            }
            "completions" => self.document = Some(crate::manual::COMPLETIONS[choice()?]()),
            "man" => self.document = Some(crate::manual::page()),
            "help" => self.document = Some(crate::manual::usage()),
            _ => self.document = Some(concat!("cas ", env!("CARGO_PKG_VERSION")).into()),
        }
        Ok(())
    }
}

impl Flag {
    pub fn spellings(&self) -> impl Iterator<Item = String> {
        self.short.map(|letter| format!("-{letter}")).into_iter().chain([format!("--{}", self.long)])
    }

    pub fn choices(&self) -> impl Iterator<Item = &str> {
        self.value.split('|').filter(|_| self.value.contains('|'))
    }
}
