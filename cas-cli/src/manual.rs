//! The usage text, the manual page and the shells' completion scripts.

use crate::options::{FLAGS, Flag};

const SUMMARY: &str = "Evaluates each statement, or a script from standard input, or starts the calculator.";
const EXAMPLE: &str = "cas 'integrate(x^2*sin(x), x)'";

/// In the order of the choices of `--completions`.
pub const COMPLETIONS: [fn() -> String; 3] = [bash, zsh, fish];

fn call(flag: &Flag) -> String {
    format!("{} {}", flag.spellings().collect::<Vec<_>>().join(", "), flag.value).trim_end().to_owned()
}

fn each_flag(line: impl Fn(&Flag) -> String) -> String {
    FLAGS.iter().map(line).collect()
}

fn choices(flag: &Flag) -> String {
    flag.choices().collect::<Vec<_>>().join(" ")
}

pub fn usage() -> String {
    let flags = each_flag(|flag| match call(flag) {
        call if call.len() > 18 => format!("  {call}\n{:22}{}\n", "", flag.help),
        call => format!("  {call:20}{}\n", flag.help),
    });
    format!(
        "Usage: cas [OPTIONS] [STATEMENT]...\n\n{SUMMARY}\n\n{flags}\nTry {EXAMPLE}. `cas help` lists the commands."
    )
}

pub fn page() -> String {
    let flags = each_flag(|flag| format!(".TP\n.B {}\n{}\n", call(flag).replace('-', "\\-"), flag.help));
    let topics = crate::session(Default::default()).topics();
    let entries: String =
        topics.iter().map(|topic| format!(".TP\n.B {}\n{}\n", topic.signature, topic.summary)).collect();
    format!(
        ".TH CAS 1 \"\" \"cas {}\"\n.SH NAME\ncas \\- a computer algebra system\n\
         .SH SYNOPSIS\n.B cas\n[OPTIONS] [STATEMENT]...\n.SH DESCRIPTION\n{SUMMARY}\n.PP\n{EXAMPLE}\n\
         .SH OPTIONS\n{flags}.SH EXIT STATUS\n0 if all statements succeeded, 1 if one failed, 2 for a wrong call.\n\
         .SH ENVIRONMENT\n.TP\n.B NO_COLOR\nTurns colours off.\n.TP\n.B CAS_HISTORY\n\
         The file that keeps the calculator's history, in place of cas/history in the user's state folder.\n\
         .SH COMMANDS AND FUNCTIONS\n{}",
        env!("CARGO_PKG_VERSION"),
        entries.trim_end(),
    )
}

fn bash() -> String {
    let cases = each_flag(|flag| {
        let words = match flag.value {
            "" => return String::new(),
            "FILE" => "-f".into(),
            _ => format!("-W '{}'", choices(flag)),
        };
        let spellings = flag.spellings().collect::<Vec<_>>().join("|");
        format!("        {spellings}) mapfile -t COMPREPLY < <(compgen {words} -- \"$2\") ;;\n")
    });
    let all = each_flag(|flag| format!("--{} ", flag.long));
    format!(
        "_cas() {{\n    case \"$3\" in\n{cases}        *) mapfile -t COMPREPLY < <(compgen -W '{all}' -- \"$2\") ;;\n    \
         esac\n}}\ncomplete -o filenames -F _cas cas"
    )
}

fn zsh() -> String {
    let flags = each_flag(|flag| {
        let value = match flag.value {
            "" => String::new(),
            "FILE" => ":file:_files".into(),
            _ => format!(":value:({})", choices(flag)),
        };
        flag.spellings()
            .map(|name| format!("    '*{name}[{}]{value}' \\\n", flag.help.replace(':', "\\:")))
            .collect()
    });
    format!("#compdef cas\n_arguments \\\n{flags}    '*:statement:'")
}

fn fish() -> String {
    let flags = each_flag(|flag| {
        let value = match flag.value {
            "" => String::new(),
            "FILE" => " -r -F".into(),
            _ => format!(" -x -a '{}'", choices(flag)),
        };
        let short = flag.short.map(|letter| format!(" -s {letter}")).unwrap_or_default();
        format!("\ncomplete -c cas -l {}{short}{value} -d '{}'", flag.long, flag.help)
    });
    format!("complete -c cas -f{flags}")
}
