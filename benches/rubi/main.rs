//! Integrates the Rubi test suite, checks each answer by differentiating it, and reports by chapter.

mod grade;
mod suite;

use std::collections::{BTreeMap, BTreeSet};
use std::io::IsTerminal;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use cas::{Budget, Expr};
use cas_integrate::{BUILTINS, Integrator, PACKS};
use cas_rules::RuleSet;
use grade::Grade;
use suite::Problem;

const USAGE: &str =
    "usage: cargo bench --bench rubi -- [DIR] [--every N] [--one-to-one] [--unused-rules] [--read-only]";
const WHERE_TO_GET: &str = "These are the project's own few problems. The Rubi test suite, by Albert Rich and contributors,\n\
    is at https://rulebasedintegration.org/testProblems.html: unpack its Mathematica form, and name the folder.\n";
const TIMEOUT: Duration = Duration::from_secs(2);

#[derive(Default)]
struct Options {
    folder: Option<String>,
    every: usize,
    one_to_one: bool,
    unused_rules: bool,
    /// Only checks that every problem parses and prints back.
    read_only: bool,
}

struct Outcome {
    grade: Grade,
    has_closed_form: bool,
    size_ratio: Option<f64>,
    milliseconds: f64,
}

fn options() -> Option<Options> {
    let (mut options, mut arguments) = (Options { every: 1, ..Options::default() }, std::env::args().skip(1));
    while let Some(argument) = arguments.next() {
        match argument.as_str() {
            "--bench" => {}
            "--every" => options.every = arguments.next()?.parse().ok().filter(|every| *every > 0)?,
            "--one-to-one" => options.one_to_one = true,
            "--unused-rules" => options.unused_rules = true,
            "--read-only" => options.read_only = true,
            _ if argument.starts_with("--") => return None,
            _ => options.folder = Some(argument),
        }
    }
    Some(options)
}

/// The problems of the integrator's tests, which come with no answers to compare sizes with.
fn own_problems() -> Vec<(String, String)> {
    let lines = include_str!("../../cas-integrate/tests/integrate/problems.txt").lines();
    let (mut chapter, mut problems) = ("", Vec::new());
    for line in lines.filter(|line| !line.is_empty()) {
        match (line.strip_prefix("# "), line.parse::<Expr>()) {
            (Some(heading), _) => chapter = heading,
            (None, Ok(integrand)) => problems.push((
                chapter.to_owned(),
                format!("{{{}, x, 0, Int[]}}", integrand.to_text(cas::Syntax::Wolfram)),
            )),
            (None, Err(error)) => panic!("{line}: {error}"),
        }
    }
    problems
}

fn main() -> ExitCode {
    let Some(options) = options() else {
        eprintln!("{USAGE}");
        return ExitCode::from(2);
    };
    let lines = match options.folder.as_ref().map(|folder| suite::lines(folder.as_ref())) {
        Some(Ok(lines)) if !lines.is_empty() => lines,
        Some(outcome) => {
            eprintln!(
                "cannot read the suite: {}",
                outcome.map_or_else(|error| error.to_string(), |_| "no problems in .m files".into())
            );
            return ExitCode::from(2);
        }
        None => {
            println!("{WHERE_TO_GET}");
            own_problems()
        }
    };
    let one_to_one = options.one_to_one.then(Integrator::one_to_one);
    let integrator = one_to_one.as_ref().unwrap_or_else(|| Integrator::standard());
    let (mut chapters, mut used, mut faults) = (BTreeMap::<String, Vec<Outcome>>::new(), BTreeSet::new(), 0);
    for (number, (chapter, line)) in lines.iter().enumerate().step_by(options.every) {
        if std::io::stderr().is_terminal() {
            eprint!("\r{number} of {}\r", lines.len());
        }
        match suite::problem(chapter, line) {
            Ok(_) if options.read_only => {}
            Ok(problem) => {
                let mut outcome = attempt(integrator, &problem, options.unused_rules.then_some(&mut used));
                outcome.has_closed_form |= options.folder.is_none();
                faults += usize::from(outcome.grade == Grade::Wrong);
                chapters.entry(problem.chapter).or_default().push(outcome);
            }
            Err(cause) => {
                println!("unreadable: {cause}: {line}");
                faults += 1;
            }
        }
    }
    if options.read_only {
        println!("{faults} of {} problems do not read back", lines.len().div_ceil(options.every));
        return ExitCode::from(u8::from(faults > 0));
    }
    println!(
        "| chapter | problems | solved | A | wrong | unverified | stopped | size | median ms | mean ms |"
    );
    println!("{}|", "| --- ".repeat(10));
    chapters.iter().for_each(|(chapter, outcomes)| report(chapter, &outcomes.iter().collect::<Vec<_>>()));
    report("all", &chapters.values().flatten().collect::<Vec<_>>());
    if options.unused_rules {
        let rules = RuleSet::embedded(PACKS, BUILTINS);
        let unused: Vec<&str> =
            rules.rules().map(|rule| rule.name()).filter(|name| !used.contains(*name)).collect();
        println!(
            "\n{} of {} rules took part in no answer: {}",
            unused.len(),
            rules.rules().len(),
            unused.join(", ")
        );
    }
    ExitCode::from(u8::from(faults > 0))
}

fn attempt(integrator: &Integrator, problem: &Problem, used: Option<&mut BTreeSet<String>>) -> Outcome {
    let (budget, start) = (Budget::new().timeout(TIMEOUT), Instant::now());
    let answer = budget.run(|| integrator.integrate(&problem.integrand, &problem.variable, None));
    let milliseconds = 1000.0 * start.elapsed().as_secs_f64();
    if let Some(used) = used {
        let steps = budget.run(|| integrator.trace(&problem.integrand, &problem.variable));
        used.extend(steps.iter().flatten().map(|step| step.rule.to_string()));
    }
    let (grade, size_ratio) = grade::grade(problem, answer.as_ref().ok());
    if grade == Grade::Wrong {
        println!("wrong: {}", problem.integrand);
    }
    Outcome { grade, has_closed_form: problem.optimal.is_some(), size_ratio, milliseconds }
}

fn median(values: impl Iterator<Item = f64>) -> String {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).map_or_else(|| "-".into(), |middle| format!("{middle:.2}"))
}

/// Shares are of the problems with a known closed form; the size is the median ratio to the best answer.
fn report(name: &str, outcomes: &[&Outcome]) {
    let closed = || outcomes.iter().filter(|outcome| outcome.has_closed_form);
    let share = |grades: &[Grade]| {
        100.0 * closed().filter(|outcome| grades.contains(&outcome.grade)).count() as f64
            / closed().count().max(1) as f64
    };
    let [wrong, unverified, stopped] = [Grade::Wrong, Grade::Unverified, Grade::Stopped]
        .map(|grade| outcomes.iter().filter(|outcome| outcome.grade == grade).count());
    let times = || outcomes.iter().map(|outcome| outcome.milliseconds);
    println!(
        "| {name} | {} | {:.1}% | {:.1}% | {wrong} | {unverified} | {stopped} | {} | {} | {:.2} |",
        outcomes.len(),
        share(&[Grade::A, Grade::B, Grade::C]),
        share(&[Grade::A]),
        median(outcomes.iter().filter_map(|outcome| outcome.size_ratio)),
        median(times()),
        times().sum::<f64>() / outcomes.len().max(1) as f64,
    );
}
