//! Reads the Rubi suite in its published format: lines of `{integrand, variable, steps, optimal}`.

use std::path::{Path, PathBuf};

use cas::{Expr, Func, Syntax};

pub struct Problem {
    pub chapter: String,
    pub integrand: Expr,
    pub variable: Expr,
    /// The best known antiderivative, if there is a closed form.
    pub optimal: Option<Expr>,
}

/// The chapter and the text of each problem under `root`.
pub fn lines(root: &Path) -> std::io::Result<Vec<(String, String)>> {
    let mut lines = Vec::new();
    for path in files(root)? {
        let below =
            path.strip_prefix(root).ok().and_then(|below| below.iter().next()).unwrap_or(root.as_os_str());
        let text = without_comments(&String::from_utf8_lossy(&std::fs::read(&path)?));
        let problems = text.lines().map(str::trim).filter(|line| line.starts_with('{'));
        lines.extend(problems.map(|line| (below.to_string_lossy().into_owned(), line.to_owned())));
    }
    Ok(lines)
}

fn files(path: &Path) -> std::io::Result<Vec<PathBuf>> {
    if !std::fs::metadata(path)?.is_dir() {
        return Ok(path
            .extension()
            .filter(|extension| *extension == "m")
            .map(|_| path.to_owned())
            .into_iter()
            .collect());
    }
    let mut entries: Vec<PathBuf> =
        path.read_dir()?.map(|entry| Ok(entry?.path())).collect::<std::io::Result<_>>()?;
    entries.sort();
    Ok(entries.iter().map(|entry| files(entry)).collect::<Result<Vec<_>, _>>()?.concat())
}

/// Comments nest, and may hold whole problems.
fn without_comments(text: &str) -> String {
    let (mut kept, mut depth, mut rest) = (String::new(), 0usize, text);
    while let Some(next) = rest.chars().next() {
        let (opens, closes) = (rest.starts_with("(*"), depth > 0 && rest.starts_with("*)"));
        if opens || closes {
            depth = if opens { depth + 1 } else { depth - 1 };
            rest = &rest[2..];
            continue;
        }
        if depth == 0 || next == '\n' {
            kept.push(next);
        }
        rest = &rest[next.len_utf8()..];
    }
    kept
}

/// Reads a problem, and checks that it prints back to itself in both syntaxes.
pub fn problem(chapter: &str, line: &str) -> Result<Problem, String> {
    let list = Expr::parse(line, Syntax::Wolfram).map_err(|error| error.to_string())?;
    let Some([integrand, variable, _, optimal, ..]) = list.as_items() else {
        return Err("expected four items".into());
    };
    for part in [integrand, optimal].into_iter().map(newest) {
        for syntax in [Syntax::Wolfram, Syntax::Sympy] {
            if Expr::parse(&part.to_text(syntax), syntax).as_ref() != Ok(&part) {
                return Err(format!("{} does not read back", part.to_text(syntax)));
            }
        }
    }
    let is_open =
        optimal.any(|part| ["Unintegrable", "CannotIntegrate", "Int"].iter().any(|name| is_call(part, name)));
    Ok(Problem {
        chapter: chapter.to_owned(),
        integrand: integrand.replace(|part| is_call(part, "Expand").then(|| part.args()[0].clone())),
        variable: variable.clone(),
        optimal: (!is_open).then(|| newest(optimal)),
    })
}

fn is_call(expr: &Expr, name: &str) -> bool {
    matches!(expr.func(), Some(Func::Function(function)) if function.name() == name)
}

/// Some answers are `If[$VersionNumber >= 8, new, old]`, or the other way round.
fn newest(expr: &Expr) -> Expr {
    expr.replace(|part| match part.args() {
        [test, yes, no] if is_call(part, "If") => {
            Some(newest(if is_call(test, "Ge") || is_call(test, "Gt") { yes } else { no }))
        }
        _ => None,
    })
}
