//! What the user may have meant: near misses of names, and habits from other notations.

use cas_core::syntax::{Ast, Node};
use cas_core::{Error, ErrorKind, Func, Function, Syntax};

use super::Session;
use crate::commands::Command;

/// Shorter names are too likely to be the user's own.
const SHORTEST_MISSPELT: usize = 5;

/// How many characters must be inserted, dropped, changed or swapped with a neighbour, whatever their case.
fn distance(a: &str, b: &str) -> usize {
    let [a, b] = [a, b].map(|word| word.to_ascii_lowercase().into_bytes());
    let mut table: Vec<Vec<usize>> = (0..=a.len()).map(|row| (row..=row + b.len()).collect()).collect();
    for (i, j) in (1..=a.len()).flat_map(|i| (1..=b.len()).map(move |j| (i, j))) {
        let changed = table[i - 1][j - 1] + usize::from(a[i - 1] != b[j - 1]);
        let is_swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
        let swapped = if is_swapped { table[i - 2][j - 2] + 1 } else { changed };
        table[i][j] = changed.min(swapped).min(table[i - 1][j] + 1).min(table[i][j - 1] + 1);
    }
    table[a.len()][b.len()]
}

/// The closest of the known names, if it is close.
pub(crate) fn nearest<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let allowed = if name.len() > 8 { 2 } else { usize::from(name.len() > 3) };
    let close = known.filter(|known| known.len().abs_diff(name.len()) <= allowed);
    close
        .map(|known| (distance(name, known), known))
        .filter(|(distance, _)| *distance <= allowed)
        .min()
        .map(|best| best.1)
}

/// Refuses an unknown function whose name is nearly a command's.
pub(super) fn check_spelling(name: &str, syntax: Syntax) -> Result<(), Error> {
    let may_be_misspelt =
        name.len() >= SHORTEST_MISSPELT && name.bytes().all(|byte| byte.is_ascii_alphabetic());
    if !may_be_misspelt || !Function::named(name, syntax).is_empty() {
        return Ok(());
    }
    let commands = Command::all().map(|command| command.name_in(syntax));
    nearest(name, commands.filter(|known| known.len() >= SHORTEST_MISSPELT)).map_or(Ok(()), |meant| {
        let hint =
            format!("did you mean {meant}? For a function of your own, write declare({name}, function)");
        Err(Error::domain(format!("there is no command {name}")).with_hint(hint))
    })
}

/// The name in `syntax` of the command or function that another syntax, or another case, spells as `name`.
fn namesake(name: &str, syntax: Syntax) -> Option<&'static str> {
    let commands =
        Command::all().map(|command| [Syntax::Sympy, Syntax::Wolfram].map(|own| command.name_in(own)));
    let functions =
        Function::all().map(|function| [Syntax::Sympy, Syntax::Wolfram].map(|own| function.name_in(own)));
    let found =
        commands.chain(functions).find(|names| names.iter().any(|known| known.eq_ignore_ascii_case(name)));
    found.map(|[sympy, wolfram]| syntax.pick(sympy, wolfram)).filter(|_| name.len() > 2)
}

/// The error with a better hint, if the text at fault shows a habit from elsewhere.
pub(super) fn advise(error: Error, statement: &str, syntax: Syntax) -> Error {
    let Some(span) = error.span().filter(|_| matches!(error.kind(), ErrorKind::Parse | ErrorKind::Domain))
    else {
        return error;
    };
    let (Some(before), Some(part)) = (statement.get(..span.start), statement.get(span.clone())) else {
        return error;
    };
    let around = &statement.as_bytes()[span.start.saturating_sub(1)..statement.len().min(span.end + 1)];
    let has_decimal_comma = around.windows(3).any(|three| matches!(three, [b'0'..=b'9', b',', b'0'..=b'9']));
    let is_about_commas =
        part == "," || ["does not take", "no arithmetic"].iter().any(|words| error.message().contains(words));
    let indexed = part.split_once('[').and_then(|(name, _)| Some((name, namesake(name, syntax)?)));
    match indexed {
        Some((name, own)) if syntax == Syntax::Sympy && error.message().contains("not a list") => {
            let error = Error::parse(span, format!("{name}[...] is a call in the Wolfram syntax"));
            error.with_hint(format!("write {own}(...), or start with --syntax wolfram"))
        }
        _ if has_decimal_comma && is_about_commas => error.with_hint(
            "a comma separates arguments: write a decimal with a point, and thousands with no mark",
        ),
        _ if part == "." && !before.is_empty() => {
            error.with_hint("there are no methods: write diff(f, x) for f.diff(x)")
        }
        _ if part == ";" => error.with_hint("write one statement a line"),
        _ if part == "°" => error.with_hint("angles are in radians: write 30*pi/180"),
        _ if part == "\\" => {
            error.with_hint("LaTeX is not read; a statement goes on in the next line while a bracket is open")
        }
        _ => error,
    }
}

impl Session {
    /// Remarks on a statement that is well formed but may not mean what it seems to, such as `e^x`.
    pub fn hints(&self, statement: &str) -> Vec<String> {
        let ast = cas_core::budget::guard(|| Ast::parse(statement, self.syntax)).ok().flatten();
        let mut hints: Vec<String> =
            ast.iter().flat_map(Ast::walk).filter_map(|part| self.hint(part)).collect();
        hints.sort();
        hints.dedup();
        hints
    }

    fn hint(&self, ast: &Ast) -> Option<String> {
        match &ast.node {
            Node::Apply(Func::Pow, parts) if parts[0].as_name() == Some("e") && self.get("e").is_none() => {
                let varies = parts[1].walk().any(|part| part.as_name().is_some());
                let meant = self.syntax.pick("exp(x)", "Exp[x]");
                varies.then(|| {
                    format!("e is an ordinary symbol; for the exponential function write {meant} or E^x")
                })
            }
            Node::Call(name, _) if name.len() > 2 && !self.knows(name) => {
                let meant = namesake(name, self.syntax)?;
                Some(format!("{name} is an undefined function; did you mean {meant}?"))
            }
            _ => None,
        }
    }
}
