//! The library as its users see it.

mod api;
mod arithmetic;
mod calculus;
mod code;
mod examples;
mod factorisations;
mod limits;
mod manual;
mod never_wrong;
mod odes;
mod packs;
mod stored;
mod transcript;

use cas::{Expr, Result, Session};

/// The value of the last of the statements, in a new session.
fn run(statements: &[&str]) -> Result<Expr> {
    let mut session = Session::new();
    let values: Vec<_> =
        statements.iter().map(|statement| session.execute(statement)).collect::<Result<_>>()?;
    Ok(values.into_iter().flatten().last().expect("a statement has a value"))
}

fn expr(text: &str) -> Expr {
    text.parse().unwrap()
}
