//! The command line.

use std::path::PathBuf;
use std::time::Duration;

use cas::Syntax;

pub const USAGE: &str = "\
Usage: cas [OPTIONS] [STATEMENT]...

Evaluates each statement, or a script from standard input, or starts the calculator.

  -f, --file FILE        run a script: one statement a line, continued while a bracket is open
      --syntax SYNTAX    sympy (the default) or wolfram
      --format FORMAT    text, repr or dot
      --json             one JSON object for each statement
      --timeout SECONDS  bound each statement
      --rules FILE       load a rule pack; may be repeated
      --jobs N           evaluate independent statements on N threads
  -h, --help             show this help
  -V, --version          show the version";

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Format {
    #[default]
    Text,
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
    pub json: bool,
    pub timeout: Option<Duration>,
    pub jobs: usize,
    pub help: bool,
    pub version: bool,
}

impl Options {
    /// An argument that starts with one hyphen and is no option is a statement, such as `-x + 1`.
    pub fn parse(mut arguments: impl Iterator<Item = String>) -> Result<Self, String> {
        let mut options = Self::default();
        while let Some(argument) = arguments.next() {
            let (flag, attached) = match argument.split_once('=') {
                Some((flag, value)) if flag.starts_with("--") => (flag, Some(value.to_owned())),
                _ => (argument.as_str(), None),
            };
            let value = || attached.or_else(|| arguments.next()).ok_or(format!("{flag} needs a value"));
            match flag {
                "-f" | "--file" => options.scripts.push(value()?.into()),
                "--rules" => options.packs.push(value()?.into()),
                "--syntax" => {
                    options.syntax =
                        choice(flag, &value()?, &[("sympy", Syntax::Sympy), ("wolfram", Syntax::Wolfram)])?
                }
                "--format" => {
                    options.format = choice(
                        flag,
                        &value()?,
                        &[("text", Format::Text), ("repr", Format::Repr), ("dot", Format::Dot)],
                    )?;
                }
                "--timeout" => options.timeout = Some(seconds(&value()?)?),
                "--jobs" => options.jobs = value()?.parse().map_err(|_| "--jobs takes a number")?,
                "--json" => options.json = true,
                "-h" | "--help" => options.help = true,
                "-V" | "--version" => options.version = true,
                "--" => options.statements.extend(arguments.by_ref()),
                _ if flag.starts_with("--") => return Err(format!("there is no option {flag}")),
                _ => options.statements.push(argument),
            }
        }
        Ok(options)
    }
}

fn choice<T: Copy>(flag: &str, value: &str, choices: &[(&str, T)]) -> Result<T, String> {
    let names: Vec<&str> = choices.iter().map(|choice| choice.0).collect();
    let chosen = choices.iter().find(|choice| choice.0 == value);
    chosen
        .map(|choice| choice.1)
        .ok_or_else(|| format!("{flag} takes one of {}, not {value}", names.join(", ")))
}

fn seconds(text: &str) -> Result<Duration, String> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration
        .filter(|duration| !duration.is_zero())
        .ok_or_else(|| format!("--timeout takes a positive number, not {text}"))
}
