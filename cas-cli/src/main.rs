//! The `cas` command: arguments, scripts and the prompt. It holds no mathematics.

mod batch;
mod decode;
mod manual;
mod options;
mod picture;
mod plot;
mod progress;
mod prompt;
mod report;
mod script;
mod terminal;

use std::fs::File;
use std::io::{self, BufReader, IsTerminal, Write};
use std::path::Path;
use std::process::ExitCode;

use cas::{Budget, Charset, Layout, Session};
use options::{Format, Options};
use progress::Progress;
use report::Reporter;
use script::{Script, Statement};

const WRONG_CALL: u8 = 2;
/// Room for the deepest recursion. Only the pages that are touched take memory.
const STACK: usize = 64 << 20;

fn main() -> ExitCode {
    let options = Options::parse(std::env::args_os().skip(1)).unwrap_or_else(|error| error.exit());
    match stacker::grow(STACK, || run(&options)) {
        Ok(failed) => ExitCode::from(u8::from(failed)),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(error) => {
            _ = writeln!(io::stderr(), "error: {error}");
            ExitCode::from(WRONG_CALL)
        }
    }
}

/// A session with the commands that only the calculator has.
fn session(charset: Charset) -> Session {
    let mut session = Session::new();
    session.add_command(plot::SIGNATURE, plot::HELP, move |args| plot::plot(args, charset));
    session
}

fn open(path: &Path) -> io::Result<BufReader<File>> {
    let file = if path.is_dir() { Err(io::ErrorKind::IsADirectory.into()) } else { File::open(path) };
    file.map(BufReader::new)
        .map_err(|error| io::Error::other(format!("cannot read {}: {error}", path.display())))
}

/// Tells whether a statement failed.
fn run(options: &Options) -> io::Result<bool> {
    if let Some(document) = &options.document {
        return io::stdout().write_all(document).map(|()| false);
    }
    let mut session = session(options.charset);
    session.set_syntax(options.syntax);
    session.set_layout(match options.format {
        Format::Pretty => Layout::Pretty(options.charset),
        Format::Latex => Layout::Latex,
        _ => Layout::Text,
    });
    for group in Session::built_in_rules() {
        if let Some(folder) = std::env::var_os(format!("CAS_{}_RULES", group.to_uppercase())) {
            // Faulty copies are reported, and the packs in the program serve instead.
            session
                .read_built_in_rules(group, Path::new(&folder))
                .unwrap_or_else(|faults| eprintln!("{faults}"));
        }
    }
    for path in &options.packs {
        let lines: Vec<String> = decode::Lines::new(open(path)?).collect::<io::Result<_>>()?;
        session.load_rules(&path.display().to_string(), &lines.join("\n")).map_err(io::Error::other)?;
    }
    session.rule_warnings().iter().for_each(|warning| eprintln!("warning: {warning}"));
    let reporter = Reporter::new(options, Budget::new());
    if options.scripts.is_empty() && options.statements.is_empty() {
        if io::stdin().is_terminal() && !options.json {
            return prompt::run(session, options).map(|()| false);
        }
        let script = Script::new("<stdin>", BufReader::new(io::stdin()), options.syntax);
        return batch::run(
            session,
            script,
            &reporter,
            Progress::new(None).filter(|_| !io::stdin().is_terminal()),
        );
    }
    let script = |path: &Path| Ok(Script::new(&path.display().to_string(), open(path)?, options.syntax));
    let scripts: Vec<_> = options.scripts.iter().map(|path| script(path)).collect::<io::Result<_>>()?;
    let length = options.scripts.iter().map(|path| Some(path.metadata().ok()?.len())).sum::<Option<u64>>();
    let statements =
        scripts.into_iter().flatten().chain(options.statements.iter().map(Statement::from).map(Ok));
    batch::run(session, statements, &reporter, Progress::new(length.filter(|length| *length > 0)))
}
