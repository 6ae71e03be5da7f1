//! Solves differential equations, checks each answer at sample points, and reports by chapter.

mod suite;

use std::collections::BTreeMap;
use std::error::Error;
use std::path::Path;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use cas::{Budget, Expr};
use serde_json::Value;
use suite::{Grade, Problem};

const USAGE: &str = "usage: cargo bench --bench odes -- [DIR] [--unsolved]";
const TIMEOUT: Duration = Duration::from_secs(2);

/// A line of JSON, as `docs/differential-equations.md` describes it.
fn problem(chapter: &str, line: &str) -> Result<Problem, Box<dyn Error>> {
    let row: Value = serde_json::from_str(line)?;
    let text = |value: &Value| value.as_str().map(String::from).ok_or("expected a string");
    let items = |key: &str| row[key].as_array().cloned().unwrap_or_default();
    let read = |text: String| text.replace("diff(", "Derivative(").parse::<Expr>();
    let equation = read(text(&row["equation"])?)?;
    let mut names: Vec<String> = items("unknowns").iter().map(text).collect::<Result<_, _>>()?;
    names.extend(names.is_empty().then(|| "y".to_owned()));
    let condition = |row: &Value| -> Result<Expr, Box<dyn Error>> {
        Ok(read(format!(
            "Derived('{}', [{}], {}) == {}",
            text(&row[0])?,
            row[1],
            text(&row[2])?,
            text(&row[3])?
        ))?)
    };
    Ok(Problem {
        chapter: chapter.into(),
        name: text(&row["id"])?,
        equations: equation.as_items().map_or_else(|| vec![equation.clone()], <[Expr]>::to_vec),
        functions: names.iter().map(|name| read(format!("{name}(x)"))).collect::<Result<_, _>>()?,
        conditions: items("conditions").iter().map(condition).collect::<Result<_, _>>()?,
    })
}

fn read_folder(folder: &Path) -> Result<Vec<Problem>, Box<dyn Error>> {
    let mut problems = Vec::new();
    for entry in std::fs::read_dir(folder)? {
        let path = entry?.path();
        if path.extension().is_some_and(|extension| extension == "jsonl") {
            let chapter = path.file_stem().unwrap_or_default().to_string_lossy();
            for line in std::fs::read_to_string(&path)?.lines().filter(|line| !line.trim().is_empty()) {
                problems.push(problem(&chapter, line).map_err(|cause| format!("{cause}: {line}"))?);
            }
        }
    }
    if problems.is_empty() { Err("no problems in .jsonl files".into()) } else { Ok(problems) }
}

fn report(chapter: &str, outcomes: &[(Grade, f64)]) {
    let count = |grade| outcomes.iter().filter(|outcome| outcome.0 == grade).count();
    let mut times: Vec<f64> = outcomes.iter().map(|outcome| outcome.1).collect();
    times.sort_by(f64::total_cmp);
    let (total, quadratures) = (outcomes.len(), count(Grade::Quadratures));
    println!(
        "| {chapter} | {total} | {:.1}% | {quadratures} | {} | {} | {} | {:.1} | {:.1} |",
        100.0 * (count(Grade::Solved) + quadratures) as f64 / total as f64,
        count(Grade::Wrong),
        count(Grade::Unverified),
        count(Grade::Stopped),
        times[total / 2],
        times.iter().sum::<f64>() / total as f64,
    );
}

fn main() -> ExitCode {
    let (flags, folders): (Vec<String>, Vec<String>) =
        std::env::args().skip(1).partition(|word| word.starts_with("--"));
    let problems = match &folders[..] {
        _ if flags.iter().any(|flag| flag != "--bench" && flag != "--unsolved") => Err(USAGE.into()),
        [] => suite::own().map_err(Box::from),
        [folder] => read_folder(folder.as_ref()),
        _ => Err(USAGE.into()),
    };
    let Ok(problems) = problems.inspect_err(|cause| eprintln!("{cause}")) else { return ExitCode::from(2) };
    let mut chapters = BTreeMap::<&str, Vec<(Grade, f64)>>::new();
    for problem in &problems {
        let start = Instant::now();
        let answer = problem.solve(&Budget::new().timeout(TIMEOUT));
        let (milliseconds, grade) = (start.elapsed().as_secs_f64() * 1e3, problem.grade(&answer));
        let is_shown = if grade == Grade::Unsolved {
            flags.iter().any(|flag| flag == "--unsolved")
        } else {
            ![Grade::Solved, Grade::Quadratures].contains(&grade)
        };
        if is_shown {
            println!("{grade:?}: {}", problem.name);
        }
        chapters.entry(&problem.chapter).or_default().push((grade, milliseconds));
    }
    println!(
        "| chapter | problems | solved | with quadratures | wrong | unverified | stopped | median ms | mean ms |"
    );
    println!("{}|", "| --- ".repeat(9));
    chapters.iter().for_each(|(chapter, outcomes)| report(chapter, outcomes));
    let all: Vec<(Grade, f64)> = chapters.into_values().flatten().collect();
    report("all", &all);
    ExitCode::from(u8::from(all.iter().any(|outcome| outcome.0 == Grade::Wrong)))
}
