//! The `cas` command: arguments, scripts and the prompt. It holds no mathematics.

mod options;
mod runner;

use std::io::{self, IsTerminal};
use std::path::Path;
use std::process::ExitCode;

use cas::Session;
use options::{Options, USAGE};
use runner::Runner;

const WRONG_CALL: u8 = 2;

fn main() -> ExitCode {
    let arguments = std::env::args_os().skip(1).map(|argument| argument.to_string_lossy().into_owned());
    Options::parse(arguments).and_then(|options| run(&options)).unwrap_or_else(|message| {
        eprintln!("error: {message}");
        ExitCode::from(WRONG_CALL)
    })
}

fn read(path: &Path) -> Result<String, String> {
    std::fs::read_to_string(path).map_err(|error| format!("cannot read {}: {error}", path.display()))
}

fn run(options: &Options) -> Result<ExitCode, String> {
    if options.help || options.version {
        println!("{}", if options.help { USAGE } else { concat!("cas ", env!("CARGO_PKG_VERSION")) });
        return Ok(ExitCode::SUCCESS);
    }
    let mut session = Session::new();
    session.set_syntax(options.syntax);
    for path in &options.packs {
        session.load_rules(&path.display().to_string(), &read(path)?).map_err(|faults| faults.to_string())?;
    }
    let scripts: Vec<String> = options.scripts.iter().map(|path| read(path)).collect::<Result<_, _>>()?;
    let mut runner = Runner { session, options, failed: false };
    let outcome = if scripts.is_empty() && options.statements.is_empty() {
        runner.script(io::stdin().lock(), io::stdin().is_terminal())
    } else {
        let scripted = scripts.iter().try_for_each(|script| runner.script(script.as_bytes(), false));
        scripted
            .and_then(|()| options.statements.iter().try_for_each(|statement| runner.statement(statement)))
    };
    match outcome {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.to_string()),
        _ => Ok(ExitCode::from(u8::from(runner.failed))),
    }
}
