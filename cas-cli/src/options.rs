//! The command line.

use std::ffi::OsString;
use std::io::IsTerminal;
use std::path::PathBuf;
use std::time::Duration;

use cas::{Charset, Syntax};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, Command, ValueHint, value_parser};
use clap_complete::Shell;

const MOST_JOBS: usize = 256;
const SYNTAXES: &[(&str, Syntax)] = &[("sympy", Syntax::Sympy), ("wolfram", Syntax::Wolfram)];
const FORMATS: &[(&str, Format)] = &[
    ("text", Format::Text),
    ("pretty", Format::Pretty),
    ("latex", Format::Latex),
    ("repr", Format::Repr),
    ("dot", Format::Dot),
];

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
    pub document: Option<Vec<u8>>,
}

/// The help, the manual page and the completions are written from this.
pub fn command() -> Command {
    let flag = |name: &'static str, help: &'static str| {
        Arg::new(name).long(name).help(help).action(ArgAction::SetTrue)
    };
    let valued = |name, value: &'static str, help| {
        flag(name, help).action(ArgAction::Set).value_name(value).allow_hyphen_values(true)
    };
    let files = |name, help| {
        valued(name, "FILE", help)
            .action(ArgAction::Append)
            .value_parser(value_parser!(PathBuf))
            .value_hint(ValueHint::FilePath)
    };
    Command::new("cas")
        .version(env!("CARGO_PKG_VERSION"))
        .about("A computer algebra system. Evaluates each statement, or a script from standard input, or starts the calculator.")
        .after_help("Try cas 'integrate(x^2*sin(x), x)'. `cas help` lists the commands.")
        .args_override_self(true)
        .args([
            Arg::new("statements").value_name("STATEMENT").action(ArgAction::Append).help("What to evaluate; it may start with a minus"),
            files("file", "Run a script: one statement a line, continued while a bracket is open").short('f'),
            valued("syntax", "NAME", "The syntax that is read and written").value_parser(one_of(SYNTAXES)),
            valued("format", "NAME", "How results look: pretty at a terminal, and text elsewhere").value_parser(one_of(FORMATS)),
            flag("ascii", "Draw with ASCII characters only"),
            flag("json", "Print one JSON object for each statement"),
            valued("timeout", "SECONDS", "Bound the time of each statement").value_parser(seconds),
            files("rules", "Load a rule pack; may be repeated"),
            valued("jobs", "N", "Evaluate independent statements on N threads, or with 0 on all cores").value_parser(value_parser!(usize)),
            valued("completions", "SHELL", "Print a completion script").value_parser(value_parser!(Shell)),
            flag("man", "Print the manual page"),
        ])
}

fn one_of<T: Copy + Send + Sync + 'static>(
    choices: &'static [(&'static str, T)],
) -> impl TypedValueParser<Value = T> {
    let chosen = |name: String| {
        choices.iter().find(|choice| choice.0 == name).map(|choice| choice.1).ok_or("no such choice")
    };
    PossibleValuesParser::new(choices.iter().map(|choice| choice.0)).try_map(chosen)
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|time| !time.is_zero()).ok_or("expected a positive number")
}

/// The options with their values, and the statements. What starts with one hyphen and is not exactly an option
/// is a statement, such as `-x + 1` or `-f(x)`, which clap would take for a cluster of short options.
fn separated(
    command: &Command,
    mut arguments: impl Iterator<Item = OsString>,
) -> (Vec<OsString>, Vec<OsString>) {
    let (mut options, mut statements) = (vec![command.get_name().into()], Vec::new());
    while let Some(argument) = arguments.next() {
        let text = argument.to_string_lossy();
        let is_named = |own: &&Arg| {
            own.get_long().is_some_and(|long| text.strip_prefix("--") == Some(long))
                || own.get_short().is_some_and(|short| text == format!("-{short}"))
        };
        match command.get_arguments().find(is_named) {
            _ if text == "--" => statements.extend(arguments.by_ref()),
            Some(own) if own.get_action().takes_values() => {
                options.extend([argument].into_iter().chain(arguments.next()))
            }
            _ if text.starts_with("--") || text == "-h" || text == "-V" => options.push(argument),
            _ => statements.push(argument),
        }
    }
    (options, statements)
}

impl Options {
    pub fn parse(arguments: impl Iterator<Item = OsString>) -> Result<Self, clap::Error> {
        let command = command();
        let (given, statements) = separated(&command, arguments);
        let matches = command.try_get_matches_from(given)?;
        let paths = |name| matches.get_many(name).into_iter().flatten().cloned().collect();
        let json = matches.get_flag("json");
        let usual = if std::io::stdout().is_terminal() && !json { Format::Pretty } else { Format::Text };
        Ok(Self {
            statements: statements.iter().map(|statement| statement.to_string_lossy().into_owned()).collect(),
            scripts: paths("file"),
            packs: paths("rules"),
            syntax: matches.get_one("syntax").copied().unwrap_or_default(),
            format: matches.get_one("format").copied().unwrap_or(usual),
            charset: if matches.get_flag("ascii") { Charset::Ascii } else { crate::terminal::charset() },
            json,
            timeout: matches.get_one("timeout").copied(),
            jobs: match matches.get_one("jobs").copied().unwrap_or(1) {
                0 => std::thread::available_parallelism().map_or(1, usize::from),
                count => MOST_JOBS.min(count),
            },
            document: document(&matches)?,
        })
    }
}

fn document(matches: &ArgMatches) -> std::io::Result<Option<Vec<u8>>> {
    let mut document = Vec::new();
    match matches.get_one::<Shell>("completions") {
        Some(shell) => clap_complete::generate(*shell, &mut command(), "cas", &mut document),
        None if matches.get_flag("man") => crate::manual::write(&mut document)?,
        None => return Ok(None),
    }
    Ok(Some(document))
}
