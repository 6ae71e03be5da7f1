//! Problems, and the grade of an answer to one.

use cas::{Budget, ErrorKind, Expr, Result, Truth};

pub struct Problem {
    pub chapter: String,
    pub name: String,
    pub equations: Vec<Expr>,
    pub functions: Vec<Expr>,
    pub conditions: Vec<Expr>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Grade {
    Solved,
    /// Solved, with integrals left.
    Quadratures,
    Unsolved,
    Unverified,
    Wrong,
    Stopped,
}

/// Reads `y`, `y'` and `y''(0)` as a textbook does.
fn with_primes(text: &str) -> Result<Expr> {
    let mut pieces = text.split('y');
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let rest = piece.trim_start_matches('\'');
        let call = format!("Derived('y', [{}], ", piece.len() - rest.len());
        plain += &rest
            .strip_prefix('(')
            .map_or_else(|| format!("{call}x){rest}"), |point| format!("{call}{point}"));
    }
    plain.parse()
}

/// The project's own problems. A line holds an equation and its conditions, with semicolons between them.
pub fn own() -> Result<Vec<Problem>> {
    let (mut chapter, mut problems) = ("", Vec::new());
    for line in include_str!("problems.txt").lines() {
        if let Some(heading) = line.strip_prefix("# ") {
            chapter = heading;
            continue;
        }
        let mut equations: Vec<Expr> = line.split("; ").map(with_primes).collect::<Result<_>>()?;
        let (conditions, functions) = (equations.split_off(1), vec!["y(x)".parse()?]);
        problems.push(Problem {
            chapter: chapter.into(),
            name: line.into(),
            equations,
            functions,
            conditions,
        });
    }
    Ok(problems)
}

impl Problem {
    /// The branches of the solution, each with an equation for every function.
    pub fn solve(&self, budget: &Budget) -> Result<Vec<Vec<Expr>>> {
        budget.run(|| match (&self.equations[..], &self.functions[..]) {
            ([equation], [function]) => Ok(cas_calculus::dsolve(equation, function, &self.conditions)?
                .into_iter()
                .map(|branch| vec![branch])
                .collect()),
            (equations, functions) => {
                Ok(vec![cas_calculus::dsolve_system(equations, functions, &self.conditions)?])
            }
        })
    }

    pub fn grade(&self, answer: &Result<Vec<Vec<Expr>>>) -> Grade {
        let branches = match answer {
            Ok(branches) => branches,
            Err(error) if matches!(error.kind(), ErrorKind::Timeout | ErrorKind::Limit) => {
                return Grade::Stopped;
            }
            Err(_) => return Grade::Unsolved,
        };
        let check = |branch: &Vec<Expr>| {
            cas_calculus::check_dsolve(&self.equations, &self.functions, &self.conditions, branch)
        };
        match branches.iter().map(check).fold(Truth::Yes, |all, next| all & next.unwrap_or(Truth::Unknown)) {
            Truth::No => Grade::Wrong,
            Truth::Unknown => Grade::Unverified,
            Truth::Yes if branches.iter().flatten().any(|branch| branch.calls(cas::functions::INTEGRAL)) => {
                Grade::Quadratures
            }
            Truth::Yes => Grade::Solved,
        }
    }
}
