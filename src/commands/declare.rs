//! Declarations of symbols and operations.

use cas_core::syntax::{Ast, Node};
use cas_core::{Error, Expr, Func, Function, Laws, Property, Result, Symbol};

use super::{Command, Run};
use crate::Session;

pub(super) const COMMANDS: &[Command] = &[Command {
    signature: "declare(name, property, ...)",
    wolfram: "",
    arity: 1..=usize::MAX,
    help: "Gives a symbol assumptions, or an operation its laws, in place of any before. The name may be a list.",
    example: ("declare(x, positive)\nsqrt(x^2)", "x"),
    run: Run::Action(declare),
}];

fn declare(session: &mut Session, args: &[Ast]) -> Result<()> {
    let usage = || Error::domain("write declare(name, property, ...)");
    let (targets, properties) = args.split_first().ok_or_else(usage)?;
    let targets = match &targets.node {
        Node::Apply(Func::Function(_), items) => items,
        _ => std::slice::from_ref(targets),
    };
    let names: Vec<&str> =
        targets.iter().map(|target| target.as_name().ok_or_else(usage)).collect::<Result<_>>()?;
    if properties.first().is_some_and(|first| with_law(Laws::default(), first).is_ok()) {
        let laws = properties.iter().try_fold(Laws::default(), with_law)?;
        session
            .operations
            .extend(names.iter().map(|name| ((*name).to_owned(), Function::operation(name, laws))));
        return Ok(());
    }
    let symbols = names.iter().map(|name| properties.iter().try_fold(Symbol::new(name), with_property));
    let symbols: Vec<Symbol> = symbols.collect::<Result<_>>()?;
    // Values that were assigned earlier speak of the same symbols.
    let mut values = session.values.clone();
    for value in values.values_mut() {
        *value = value.replace(|part| {
            let name = part.as_symbol()?.name();
            symbols.iter().find(|symbol| symbol.name() == name).map(|symbol| Expr::from(*symbol))
        });
    }
    values.extend(symbols.into_iter().map(|symbol| (symbol.name().to_owned(), symbol.into())));
    session.values = values;
    Ok(())
}

fn with_law(mut laws: Laws, law: &Ast) -> Result<Laws> {
    match law.as_name() {
        Some("associative") => laws.associative = true,
        Some("commutative") => laws.commutative = true,
        Some("one_identity") => laws.one_identity = true,
        _ => {
            return Err(
                Error::domain("expected associative, commutative or one_identity").at(law.span.clone())
            );
        }
    }
    Ok(laws)
}

fn with_property(symbol: Symbol, property: &Ast) -> Result<Symbol> {
    let refuse = |message: String| Error::domain(message).at(property.span.clone());
    let name = property.as_name().unwrap_or_default();
    match (name, Property::named(name)) {
        ("complex", _) => Ok(symbol),
        ("noncommutative", _) => Ok(symbol.noncommutative()),
        (_, Some(property)) => match symbol.assumptions().and(property) {
            Some(assumptions) => Ok(symbol.assuming(assumptions)),
            None => Err(refuse(format!("{name} contradicts the other properties of {symbol}"))),
        },
        (_, None) => {
            let known: Vec<&str> = Property::all().map(Property::name).collect();
            Err(refuse(format!("expected one of {} or noncommutative", known.join(", "))))
        }
    }
}
