//! Cases as they look at the prompt: statements after `>>> `, each followed by what it prints.

use cas::{Session, Syntax};

pub fn printed(session: &mut Session, statement: &str) -> String {
    shown(session.execute(statement), session.syntax())
}

/// The value, and then each hint.
fn with_hints(session: &mut Session, statement: &str) -> String {
    let reply = session.respond(statement);
    let hints = reply.hints.iter().map(|hint| format!("\nhint: {hint}"));
    hints
        .fold(shown(reply.value, session.syntax()), |text, hint| text + &hint)
        .trim_start_matches('\n')
        .to_owned()
}

fn shown(outcome: cas::Result<Option<cas::Expr>>, syntax: Syntax) -> String {
    match outcome {
        Ok(Some(value)) => value.as_text().map_or_else(|| value.to_text(syntax), String::from),
        Ok(None) => String::new(),
        Err(error) => format!("{} error: {error}", error.kind().name()),
    }
}

/// Runs the statements, and fails with each one that prints something else.
pub fn check(place: &str, transcript: &str, mut session: Session) {
    let lines: String =
        transcript.lines().filter(|line| !line.starts_with("# ")).flat_map(|line| ["\n", line]).collect();
    let mut differences = Vec::new();
    let shows_hints =
        ["habits", "hints", "scripts", "wolfram"].contains(&place) || transcript.contains("\nhint: ");
    for case in lines.split("\n>>> ").skip(1) {
        let (statement, expected) = case.split_once('\n').unwrap_or((case, ""));
        let printed = if shows_hints { with_hints } else { printed }(&mut session, statement);
        if printed.trim_end() != expected.trim_end() {
            differences.push(format!(">>> {statement}\n{printed}\n    instead of\n{expected}"));
        }
    }
    assert!(lines.contains("\n>>> "), "{place} has no statement");
    assert!(differences.is_empty(), "in {place}:\n{}", differences.join("\n"));
}

/// A test for each file of `tests/transcripts`, in which each paragraph is a new session.
macro_rules! transcripts {
    ($($name:ident),+) => {$(
        #[test]
        fn $name() {
            let text = include_str!(concat!("../transcripts/", stringify!($name), ".txt"));
            let mut session = Session::new();
            session.set_syntax(if stringify!($name) == "wolfram" { Syntax::Wolfram } else { Syntax::Sympy });
            text.split("\n\n").for_each(|paragraph| check(stringify!($name), paragraph, session.clone()));
        }
    )+};
}

transcripts!(definite, derivations, equations, limits, odes, proofs, statements, sums, transforms);
transcripts!(habits, hints, scripts, wolfram);
