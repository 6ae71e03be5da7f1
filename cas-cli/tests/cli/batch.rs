//! Arguments, scripts, JSON and exit statuses.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::{CAS, Outcome, cas, piped, scratch};

/// The result of each statement, or the kind of its error.
fn results(outcome: &Outcome) -> Value {
    let result = |line: &str| {
        let object: Value = serde_json::from_str(line).unwrap();
        assert!(object["input"].is_string() && object["seconds"].is_number(), "{line}");
        object.get("result").unwrap_or(&object["error"]["kind"]).clone()
    };
    outcome.output.lines().map(result).collect()
}

#[test]
fn arguments_are_statements() {
    assert_eq!(cas(&["-x + 1", "a = 2", "a^10"]).output, "1 - x\n2\n1024\n");
    assert_eq!(cas(&["--syntax", "wolfram", "Integrate[1/(1 + x^2), x]"]).output, "ArcTan[x]\n");
}

#[test]
fn the_status_tells_a_failed_statement_from_a_wrong_call() {
    let calls: [&[&str]; 6] =
        [&["1"], &["1 +", "2"], &["--frobnicate"], &["--timeout", "-1"], &["-f", "absent.cas"], &["--jobs"]];
    assert_eq!(calls.map(|arguments| cas(arguments).status), [0, 1, 2, 2, 2, 2]);
}

#[test]
fn json_goes_on_after_each_kind_of_error() {
    let script = "f(x) = x\n1 +\nlimit(1/x, x, 0)\n9^9^9^9\nfactorint(2^512 + 2^77 + 1)\nsolve(cos(x) == x, x)\nf(\n2)";
    let outcome = piped(&["--json", "--timeout", "2"], script);
    assert_eq!(results(&outcome), json!([null, "parse", "domain", "limit", "timeout", "unsupported", "2"]));
}

#[test]
fn json_answers_before_the_input_ends() {
    let mut child =
        Command::new(CAS).arg("--json").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    writeln!(child.stdin.as_ref().unwrap(), "6*7").unwrap();
    let line = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    assert!(line.contains(r#""result":"42""#), "{line}");
    assert!(child.wait().unwrap().success());
}

#[test]
fn threads_keep_order_and_definitions() {
    let block = |n| format!("integrate(x^{n}*sin(x)^2, x)\nk = {n}\nfactor(x^k - 1)\nans/x\n1/(\n{n} - 3)\n");
    let script: String = (1..20).map(block).collect();
    let alone = piped(&[], &script);
    assert_eq!(alone.output.lines().count(), 19 * 5);
    assert_eq!(piped(&["--jobs", "3"], &script), alone);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut command = Command::new(CAS);
    let mut child =
        command.args(["3^1000000"; 3]).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let ended = child.wait_with_output().unwrap();
    assert!(ended.status.success() && ended.stderr.is_empty(), "{ended:?}");
}

#[cfg(target_os = "linux")]
#[test]
fn under_a_cap_on_memory_vast_work_is_refused() {
    let script = "2^(2^31)\nexpand((a + b + c + d + e)^200)\nf(x) = f(x + 1)\nf(0)\nrewrite(g(x), g(u_) -> g([u, u]))\n1 + 1";
    let mut command = Command::new("sh");
    let outcome =
        crate::finish(command.args(["-c", "ulimit -v 1000000; exec \"$0\" --json", CAS]), script.as_bytes());
    assert_eq!(results(&outcome), json!(["limit", "limit", null, "limit", "limit", "2"]));
}

/// The text as editors save it. Its characters are all in Windows-1252.
fn saved_forms(text: &str) -> [Vec<u8>; 7] {
    let marked = format!("\u{feff}{text}");
    [
        marked.clone().into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.replace('\n', " \n\n").replace(' ', "\t").into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.chars().map(|c| u8::try_from(c).unwrap()).collect(),
    ]
}

#[test]
fn scripts_and_packs_open_however_they_were_saved() {
    let pack = "# Größe\nhalve: f(u_)\n    -> u ÷ 2\n";
    let script = "# café\na = 3 × x²\nrewrite(f(a +\n  a))\n";
    for (pack, script) in saved_forms(pack).iter().zip(saved_forms(script)) {
        fs::write(scratch("saved.rules"), pack).unwrap();
        let outcome = piped(&["--rules", "saved.rules"], script);
        assert_eq!(outcome.output, "3*x**2\n3*x**2\n", "{}", outcome.messages);
    }
}

#[test]
fn every_option_is_in_the_help_the_manual_and_the_completions() {
    let usage = cas(&["--help"]).output;
    let options: Vec<&str> = usage.split_whitespace().filter_map(|word| word.strip_prefix("--")).collect();
    assert!(options.contains(&"timeout"));
    for call in ["--man", "--completions=bash", "--completions=zsh", "--completions=fish"] {
        let document = cas(&[call]).output;
        assert!(options.iter().all(|option| document.contains(option)), "{call}");
    }
}
