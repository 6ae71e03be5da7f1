//! Help on commands and functions.

use cas_core::syntax::{Ast, Scope};
use cas_core::{Error, Expr, Function, Result};

use super::{Command, Run};
use crate::session::Evaluator;

pub(super) const COMMANDS: &[Command] = &[Command {
    signature: "help(name)",
    wolfram: "",
    arity: 0..=1,
    help: "Explains a command or a function. Without a name, it lists the commands.",
    example: ("help(sin)", "sin(z)\n  The sine."),
    run: Run::Held(help),
}];

fn help(evaluator: &mut Evaluator, args: &[Ast]) -> Result<Expr> {
    let Some(topic) = args.first() else {
        return Ok(Expr::text(&Command::all().map(Command::name).collect::<Vec<_>>().join(", ")));
    };
    let (name, syntax) = (topic.as_name().unwrap_or_default(), evaluator.syntax());
    if let Some(Command { signature, help, example: (input, output), .. }) = Command::named(name, syntax) {
        return Ok(Expr::text(&format!(
            "{signature}\n  {help}\n>>> {}\n{output}",
            input.replace('\n', "\n>>> ")
        )));
    }
    let entries: Vec<String> =
        Function::named(name, syntax).iter().map(|f| format!("{}\n  {}", f.signature(), f.help())).collect();
    if entries.is_empty() {
        Err(Error::domain("there is no such command or function"))
    } else {
        Ok(Expr::text(&entries.join("\n")))
    }
}
