//! The interactive calculator.

mod assistant;

use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use assistant::Assistant;
use cas::{Budget, Session};
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{ColorMode, CompletionType, Config, Editor};

use crate::options::Options;
use crate::report::Reporter;
use crate::script::{Script, Statement};

const PROMPT: &str = ">>> ";
const GREETING: &str =
    concat!("cas ", env!("CARGO_PKG_VERSION"), ". Type help for the commands, and Ctrl-D to leave.");
const LONGEST_HISTORY: usize = 10_000;

pub fn run(mut session: Session, options: &Options) -> io::Result<()> {
    let interrupt = Arc::new(AtomicBool::new(false));
    signal_hook::flag::register(signal_hook::consts::SIGINT, interrupt.clone())?;
    let reporter = Reporter::new(options, Budget::new().interrupt(interrupt.clone()));
    let (mut editor, mut history) = (editor().map_err(io::Error::other)?, history_file());
    // There is none yet on the first start.
    history.iter().for_each(|path| _ = editor.load_history(path));
    writeln!(io::stdout(), "{GREETING}")?;
    loop {
        editor.set_helper(Some(Assistant::new(&session)));
        let entry = match editor.readline(PROMPT) {
            Ok(entry) if ["exit", "quit", "exit()", "quit()"].contains(&entry.trim()) => return Ok(()),
            Ok(entry) => entry,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(()),
            Err(error) => return Err(io::Error::other(error)),
        };
        editor.add_history_entry(entry.trim()).map_err(io::Error::other)?;
        if let Some(Err(error)) = history.as_ref().map(|path| editor.append_history(path)) {
            writeln!(io::stderr(), "the history cannot be saved: {error}")?;
            history = None;
        }
        interrupt.store(false, Ordering::Relaxed);
        // Pasted text may hold several statements.
        for statement in Script::new("", entry.as_bytes(), options.syntax) {
            let report = reporter.execute(&Statement { origin: None, ..statement? }, &mut session);
            report.print()?;
            if report.failed && interrupt.load(Ordering::Relaxed) {
                break;
            }
        }
    }
}

fn editor() -> rustyline::Result<Editor<Assistant, FileHistory>> {
    let colours = if crate::terminal::has_colour() { ColorMode::Enabled } else { ColorMode::Disabled };
    let config = Config::builder().max_history_size(LONGEST_HISTORY)?.completion_type(CompletionType::List);
    Editor::with_config(config.color_mode(colours).build())
}

fn history_file() -> Option<PathBuf> {
    let variable = |name| std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    variable("CAS_HISTORY").or_else(|| {
        let state = variable("XDG_STATE_HOME").or_else(|| variable("LOCALAPPDATA"));
        let folder = state.or_else(|| Some(std::env::home_dir()?.join(".local/state")))?.join("cas");
        // If this fails, saving will say why.
        _ = std::fs::create_dir_all(&folder);
        Some(folder.join("history"))
    })
}
