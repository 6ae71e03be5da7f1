//! The `cas` command as its users see it.

mod batch;
mod looks;
#[cfg(unix)]
mod prompt;

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

const CAS: &str = env!("CARGO_BIN_EXE_cas");

#[derive(Debug, PartialEq)]
struct Outcome {
    status: i32,
    output: String,
    messages: String,
}

fn finish(command: &mut Command, input: &[u8]) -> Outcome {
    command.env("LC_ALL", "C.UTF-8").env("COLUMNS", "60");
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let ended = std::thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(input));
        child.wait_with_output().unwrap()
    });
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Outcome { status: ended.status.code().unwrap(), output: text(ended.stdout), messages: text(ended.stderr) }
}

fn piped(arguments: &[&str], input: impl AsRef<[u8]>) -> Outcome {
    finish(Command::new(CAS).args(arguments).current_dir(env!("CARGO_TARGET_TMPDIR")), input.as_ref())
}

fn cas(arguments: &[&str]) -> Outcome {
    piped(arguments, "")
}

/// A file in the folder where the command runs.
fn scratch(name: &str) -> PathBuf {
    PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name)
}
