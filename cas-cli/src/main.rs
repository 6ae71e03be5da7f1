//! The `cas` command: arguments, scripts and the prompt. It holds no mathematics.

mod batch;
mod options;
mod report;
mod script;

use std::io::{self, BufReader};
use std::path::Path;
use std::process::ExitCode;

use cas::Session;
use options::{Options, USAGE};
use report::Reporter;
use script::Script;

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
    let reporter = Reporter { options };
    let outcome = if scripts.is_empty() && options.statements.is_empty() {
        batch::run(session, Script::new(BufReader::new(io::stdin()), options.syntax), &reporter)
    } else {
        let scripted = scripts.iter().flat_map(|script| Script::new(script.as_bytes(), options.syntax));
        batch::run(session, scripted.chain(options.statements.iter().cloned().map(Ok)), &reporter)
    };
    match outcome {
        Ok(failed) => Ok(ExitCode::from(u8::from(failed))),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(ExitCode::SUCCESS),
        Err(error) => Err(error.to_string()),
    }
}
