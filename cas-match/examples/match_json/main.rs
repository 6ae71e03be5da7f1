//! Matches patterns written in JSON, for comparing this matcher with others. `docs/matching.md` has the format.
//!
//! ```text
//! match_json [--one-to-one] CASES.jsonl    prints every match of each case
//! match_json --time WORKLOAD.json          times a workload and checks its outcome
//! ```

mod encoding;
mod term;

use std::error::Error;
use std::hint::black_box;
use std::io::{BufWriter, Write};
use std::process::ExitCode;
use std::time::Instant;

use cas_match::{Matcher, Net, Replacer, Rule, Traversal};
use serde_json::{Value, json};

use crate::encoding::{Signature, items};
use crate::term::Term;

type Outcome<T> = Result<T, Box<dyn Error>>;

const STEP_LIMIT: usize = 100_000_000;

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let outcome = match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["--time", path] => time(path),
        ["--one-to-one", path] => answer(path, one_by_one),
        [path] if !path.starts_with('-') => answer(path, all_at_once),
        _ => Err("usage: match_json [--one-to-one] CASES.jsonl | --time WORKLOAD.json".into()),
    };
    outcome.map_or_else(
        |error| {
            eprintln!("match_json: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn read(path: &str) -> Outcome<String> {
    std::fs::read_to_string(path).map_err(|error| format!("{path}: {error}").into())
}

fn answer(path: &str, engine: fn(&Value) -> Outcome<Vec<Value>>) -> Outcome<()> {
    let mut output = BufWriter::new(std::io::stdout().lock());
    for (index, line) in read(path)?.lines().enumerate().filter(|(_, line)| !line.trim().is_empty()) {
        let locate = |error: &dyn Error| format!("{path}:{}: {error}", index + 1);
        let case: Value = serde_json::from_str(line).map_err(|error| locate(&error))?;
        let matches = engine(&case).map_err(|error| locate(&*error))?;
        writeln!(output, "{}", json!({"id": case["id"], "matches": matches}))?;
    }
    Ok(output.flush()?)
}

fn net_of<'j>(signature: &mut Signature<'j>, case: &'j Value) -> Outcome<Net<Term, usize>> {
    let mut net = Net::new();
    for (index, entry) in items(&case["patterns"]).iter().enumerate() {
        net.add(signature.constrained(entry)?, index)?;
    }
    Ok(net)
}

fn all_at_once(case: &Value) -> Outcome<Vec<Value>> {
    let mut signature = Signature::new(case)?;
    let (net, subject) = (net_of(&mut signature, case)?, signature.term(&case["subject"])?);
    Ok(net.matches(&subject).map(|(&index, found)| signature.encode_match(index, &found)).collect())
}

fn one_by_one(case: &Value) -> Outcome<Vec<Value>> {
    let mut signature = Signature::new(case)?;
    let subject = signature.term(&case["subject"])?;
    let mut matches = Vec::new();
    for (index, entry) in items(&case["patterns"]).iter().enumerate() {
        let matcher = Matcher::new(signature.constrained(entry)?)?;
        matches.extend(matcher.matches(&subject).map(|found| signature.encode_match(index, &found)));
    }
    Ok(matches)
}

fn timed<R>(work: impl FnOnce() -> Outcome<R>) -> Outcome<(R, f64)> {
    let start = Instant::now();
    Ok((work()?, start.elapsed().as_secs_f64()))
}

fn time(path: &str) -> Outcome<()> {
    let workload: Value = serde_json::from_str(&read(path)?)?;
    let mut signature = Signature::new(&workload)?;
    let subjects = signature.terms(items(&workload["subjects"]))?;
    let expected = &workload["expected"];
    let (setup, matching, ok) = if let Some(rules) = workload["rules"].as_array() {
        let (replacer, setup) = timed(|| {
            let mut replacer = Replacer::default();
            for (index, rule) in rules.iter().enumerate() {
                let (left, right) = (signature.constrained(rule)?, signature.pattern(&rule["rhs"])?);
                replacer.add(Rule::template(&index.to_string(), left, right)?)?;
            }
            Ok(replacer)
        })?;
        let mut normalizer = replacer.normalizer(Traversal::Grouped, STEP_LIMIT);
        let normalize = |subject| Ok(normalizer.normalize(subject)?);
        let (forms, matching) = timed(|| subjects.iter().map(normalize).collect::<Outcome<Vec<_>>>())?;
        (setup, matching, forms == signature.terms(items(&expected["normal_forms"]))?)
    } else {
        let (net, setup) = timed(|| net_of(&mut signature, &workload).inspect(Net::precompile))?;
        let (counts, matching) =
            timed(|| Ok(subjects.iter().map(|subject| count(&net, subject)).collect::<Vec<_>>()))?;
        (
            setup,
            matching,
            expected["total"] == counts.iter().sum::<usize>() && expected["per_subject"] == json!(counts),
        )
    };
    println!(r#"{{"setup": {setup:.6}, "match": {matching:.6}, "ok": {ok}}}"#);
    Ok(())
}

/// Counts the matches, and reads every value of each, as a caller would.
fn count(net: &Net<Term, usize>, subject: &Term) -> usize {
    let (mut matches, mut count) = (net.matches(subject), 0);
    while let Some(found) = matches.advance() {
        for variable in 0..found.bindings.names().len() {
            black_box(found.bindings.sequence(variable));
        }
        count += 1;
    }
    count
}
