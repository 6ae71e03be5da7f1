//! What the user may have meant: near misses of names, and habits that end in an error.

use cas_core::syntax::{Ast, Node};
use cas_core::{Error, ErrorKind, Expr, Function, Syntax};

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

fn misspelt(name: &str, syntax: Syntax, among: impl Fn(&str) -> bool) -> Option<&'static str> {
    if name.len() < SHORTEST_MISSPELT || !name.bytes().all(|byte| byte.is_ascii_alphabetic() || byte == b'_')
    {
        return None;
    }
    let commands = Command::in_syntax(syntax).map(|command| command.name_in(syntax));
    nearest(name, commands.filter(|known| known.len() >= SHORTEST_MISSPELT && among(known)))
        .filter(|meant| *meant != name)
}

/// Refuses an unknown function whose name is nearly that of a command of the first release. A later
/// command must not make a name of the user's an error.
pub(super) fn check_spelling(name: &str, syntax: Syntax) -> Result<(), Error> {
    let is_refused = !name.contains('_')
        && super::hints::cure(name).is_none()
        && !cas_core::syntax::wolfram::HEADS.contains(&name);
    misspelt(name, syntax, Command::is_of_first_release).filter(|_| is_refused).map_or(Ok(()), |meant| {
        let hint =
            format!("did you mean {meant}? For a function of your own, write declare({name}, function)");
        Err(Error::domain(format!("there is no command {name}")).with_hint(hint))
    })
}

/// The command whose name is so long, and so near, that it was probably meant.
pub(super) fn near_miss(name: &str, syntax: Syntax) -> Option<&'static str> {
    misspelt(name, syntax, |known| known.len() > 6).filter(|_| super::hints::cure(name).is_none())
}

pub(super) fn check_conditions(parts: &[Expr]) -> Result<(), Error> {
    match parts
        .iter()
        .find(|part| part.is_number() || (part.is_sum() && !part.any(|own| own.as_wildcard().is_some())))
    {
        Some(other) => Err(Error::domain(format!("`&` and `|` join conditions, and {other} is none"))
            .with_hint("write abs(x) for |x| after a factor, and put each relation in brackets")),
        None => Ok(()),
    }
}

pub(super) fn has_a_value(name: &str, value: &Expr, syntax: Syntax) -> String {
    let cure = syntax.pick(format!("del {name}"), format!("Clear[{name}]"));
    format!("{name} has the value {}; {cure} makes it a symbol again", value.to_text(syntax))
}

/// The name in `syntax` of the command or function that another syntax, or another case, spells as `name`.
pub(super) fn namesake(name: &str, syntax: Syntax) -> Option<&'static str> {
    let is_old = |command: &&Command| Command::is_of_first_release(command.name) || command.name.len() > 6;
    let commands = Command::in_syntax(syntax)
        .filter(is_old)
        .map(|command| [Syntax::Sympy, Syntax::Wolfram].map(|own| command.name_in(own)));
    let functions =
        Function::all().map(|function| [Syntax::Sympy, Syntax::Wolfram].map(|own| function.name_in(own)));
    let found =
        commands.chain(functions).find(|names| names.iter().any(|known| known.eq_ignore_ascii_case(name)));
    found.map(|[sympy, wolfram]| syntax.pick(sympy, wolfram)).filter(|meant| name.len() > 2 && *meant != name)
}

/// The error with a better hint, if the text at fault shows a habit from elsewhere.
pub(super) fn advise(error: Error, statement: &str, session: &Session) -> Error {
    const BLOCKS: [&str; 11] =
        ["for", "while", "def", "class", "if", "elif", "else", "try", "except", "with", "return"];
    let (syntax, first) =
        (session.syntax, statement.trim_start().split([' ', ':']).next().unwrap_or_default());
    if error.kind() == ErrorKind::Parse && syntax == Syntax::Sympy && BLOCKS.contains(&first) {
        return Error::unsupported(format!("the calculator has no `{first}` statement")).with_hint(
            "such scripts belong in the Python package symcas; here write [f(k) for k in range(5)] or f(x) = formula",
        );
    }
    if let Some(hint) = valued_variable(&error, statement, session) {
        return error.with_hint(hint);
    }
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
        _ if part.starts_with("10") && before.trim_end().ends_with(['x', 'X']) => {
            error.with_hint("write 1.5*10^3 or 1.5e3")
        }
        _ if statement.trim_end().ends_with('%') => {
            error.with_hint("`%` is the remainder; write a percentage as 5/100")
        }
        _ if error.kind() == ErrorKind::Parse
            && statement.matches('|').count() > 1
            && syntax == Syntax::Sympy =>
        {
            error.with_hint("write abs(x) for |x|")
        }
        _ if error.message().starts_with("an operator is missing") && session.knows(before.trim()) => error
            .with_hint(format!(
                "a call takes brackets: write {}({})",
                before.trim(),
                &statement[span.start..]
            )),
        _ if error.message().starts_with("there is no arithmetic on [") && error.hint().is_none() => {
            error.with_hint("take an item, as in roots[0], or write a Matrix or [2*r for r in roots]")
        }
        _ if error.message().starts_with("there is no arithmetic on Eq") => {
            error.with_hint("work on its sides, lhs and rhs")
        }
        _ if part == "°" => error.with_hint("angles are in radians: write 30*pi/180 or radians(30)"),
        _ if part == "\\" => error.with_hint("LaTeX is not read"),
        _ => error,
    }
}

/// The cure, if the call at fault was given as its variable a name that has a value.
fn valued_variable(error: &Error, statement: &str, session: &Session) -> Option<String> {
    let span =
        error.span().filter(|_| error.kind() == ErrorKind::Domain && error.message().contains("variable"))?;
    let ast = cas_core::budget::guard(|| Ast::parse(statement, session.syntax)).ok()??;
    let is_at_fault = |part: &&Ast| {
        matches!(part.node, Node::Call(..) | Node::Method(..))
            && part.span.start <= span.start
            && span.end <= part.span.end
    };
    let args = ast.walk().filter(is_at_fault).last()?.node.parts();
    let given = args.iter().skip(usize::from(args.len() > 1)).flat_map(Ast::walk).filter_map(Ast::as_name);
    given.into_iter().find_map(|name| {
        let value = session
            .get(name)
            .filter(|value| !value.is_variable() && (args.len() > 1 || value.is_number()))?;
        Some(has_a_value(name, value, session.syntax))
    })
}
