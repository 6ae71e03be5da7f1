//! Declarations of symbols and operations.

use cas_core::syntax::{Ast, Node};
use cas_core::{Error, Expr, Func, Function, Laws, MatrixProperty, MatrixType, Property, Result, Symbol};

use super::types::{Change, Held, Rest};
use crate::Session;

commands! {
    /// Gives a symbol assumptions or a matrix type, or a function its laws, in place of any before. The name may be a list.
    fn declare(&mut evaluator, name: Held, property: Rest<Held>) -> Change {
        let mut session = evaluator.session.clone();
        declare(&mut session, &name, &property).map(|()| Change(session))
    }
        .example("declare(x, positive)\nsqrt(x^2)", "x");

    /// Takes away the names' values, declarations and definitions. It is also written del x, y.
    fn del(&mut evaluator, name: Held, further: Rest<Held>) -> Change {
        let mut session = evaluator.session.clone();
        [vec![name], further].concat().iter().try_for_each(|name| forget(&mut session, name)).map(|()| Change(session))
    }
        .wolfram(&["Clear", "ClearAll", "Remove", "del"]).example("x = 2\ndel x\ndiff(x^2, x)", "2*x");

    /// The names that have a value, a declaration or a definition. The word alone does it too, and so does who.
    fn variables(&mut evaluator,) -> String { Ok(listing(evaluator.session)) }
        .aliases(&["dir"]).example("a = 2x\ndeclare(n, integer)\nf(t) = t^2\nvariables", "a = 2*x\nf(t)\nn: integer");
}

fn forget(session: &mut Session, name: &Ast) -> Result<()> {
    let names: Vec<String> = match (&name.node, name.as_target(session.syntax())) {
        (_, Some(name)) => vec![name.into()],
        (Node::Literal(all), _) if all.as_text().is_some_and(|pattern| pattern.ends_with("`*")) => {
            session.names().map(String::from).collect()
        }
        _ => return Err(Error::domain("expected a name").at(name.span.clone())),
    };
    names.iter().for_each(|name| session.forget(name));
    Ok(())
}

fn listing(session: &Session) -> String {
    const LARGEST_SHOWN: usize = 60;
    let names: std::collections::BTreeSet<&str> =
        session.names().filter(|name| *name != cas_core::syntax::ANSWER).collect();
    let lines = names.into_iter().flat_map(|name| {
        let value = session.get(name).map(|value| match value.as_symbol().filter(|own| own.name() == name) {
            Some(own) if let Some(matrix) = own.matrix_type() => format!("{name}: a {matrix} matrix"),
            Some(_) => {
                let holds = |property: &Property| value.is(*property).is_yes();
                let is_implied = |weak: &Property| {
                    Property::all().filter(holds).any(|own| {
                        own != *weak && Expr::from(Symbol::new(name).assuming(own.into())).is(*weak).is_yes()
                    })
                };
                let known: Vec<&str> = Property::all()
                    .filter(holds)
                    .filter(|own| !is_implied(own))
                    .map(Property::name)
                    .collect();
                format!("{name}: {}", if known.is_empty() { "a symbol".into() } else { known.join(", ") })
            }
            None if value.size() > LARGEST_SHOWN => {
                format!("{name} = (an expression of {} parts)", value.size())
            }
            None => {
                format!("{name} = {}", value.to_text(session.syntax()).lines().next().unwrap_or_default())
            }
        });
        let function = session.parameters_of(name).map(|own| format!("{name}({})", own.join(", ")));
        [value, function, session.operations.get(name).map(|_| format!("{name}: a function"))]
            .into_iter()
            .flatten()
    });
    Some(lines.collect::<Vec<_>>().join("\n"))
        .filter(|text| !text.is_empty())
        .unwrap_or_else(|| "no name has a value".into())
}

fn declare(session: &mut Session, targets: &Ast, properties: &[Ast]) -> Result<()> {
    let usage = || Error::domain("write declare(name, property, ...)");
    let targets = match &targets.node {
        Node::Apply(Func::Function(_), items) => items,
        _ => std::slice::from_ref(targets),
    };
    let names: Vec<&str> = targets
        .iter()
        .map(|target| target.as_target(session.syntax()).ok_or_else(usage))
        .collect::<Result<_>>()?;
    if properties.first().is_some_and(|first| with_law(Laws::default(), first).is_ok()) {
        let laws = properties.iter().try_fold(Laws::default(), with_law)?;
        return session
            .add_operations(&names.iter().map(|name| Function::operation(name, laws)).collect::<Vec<_>>());
    }
    let matrix = matrix_type(session, properties)?;
    let symbols = names.iter().map(|name| match matrix {
        Some(matrix) => Ok(Symbol::new(name).matrix(matrix)),
        None => properties.iter().try_fold(Symbol::new(name), with_property),
    });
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

/// The type that the properties state, if one of them is `matrix(rows, columns)` or `vector(rows)`.
fn matrix_type(session: &Session, properties: &[Ast]) -> Result<Option<MatrixType>> {
    let is_shape = |property: &&Ast| matches!(&property.node, Node::Call(name, _) if name == "matrix" || name == "vector");
    let Some(shape @ Ast { node: Node::Call(form, sizes), .. }) = properties.iter().find(is_shape) else {
        return Ok(None);
    };
    let size = |size: &Ast| {
        cas_linalg::formula::size(&session.evaluate(size)?).map_err(|error| error.at(size.span.clone()))
    };
    let mut matrix = match (&**form, &sizes[..]) {
        ("matrix", [rows, columns]) => MatrixType::new(size(rows)?, size(columns)?),
        ("vector", [rows]) => MatrixType::new(size(rows)?, 1),
        _ => return Err(Error::domain("write matrix(rows, columns) or vector(rows)").at(shape.span.clone())),
    };
    for property in
        properties.iter().filter(|property| property.span != shape.span && property.as_name() != Some("real"))
    {
        let refuse = |message: String| Err(Error::domain(message).at(property.span.clone()));
        matrix = match property.as_name().and_then(MatrixProperty::named) {
            Some(known) if known.needs_square() && !matrix.is_square() => {
                return refuse(format!("a {matrix} matrix is not square, so it cannot be {}", known.name()));
            }
            Some(known) => matrix.with(known),
            None => {
                let known: Vec<&str> = MatrixProperty::all().map(MatrixProperty::name).collect();
                return refuse(format!("expected one of {}", known.join(", ")));
            }
        };
    }
    Ok(Some(matrix))
}

fn with_law(mut laws: Laws, law: &Ast) -> Result<Laws> {
    match law.as_name() {
        Some("function") => {}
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
        (_, None) if MatrixProperty::named(name).is_some() => Err(refuse(format!("only a matrix is {name}"))
            .with_hint("give its shape too, as in matrix(100, 100)")),
        (_, None) => {
            let known: Vec<&str> = Property::all().map(Property::name).collect();
            Err(refuse(format!("expected one of {} or noncommutative", known.join(", "))))
        }
    }
}
